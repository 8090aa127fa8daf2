import { spawnSync } from 'node:child_process';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { Repo } from '../support/repo.js';
import { CONFIG, lines } from '../support/sources.js';
import {
  changed,
  commonJsPackage,
  esPackage,
  loadFindings,
  loadsInNode,
  loadsInPython,
  verdictsOf,
} from './support.js';

// Entered by pot.js, lid.js runs first. Entered by lid.js, pot.js does.
const loop = {
  ...esPackage,
  'main.js': lines("import './pot.js';", "import './lid.js';"),
  'pot.js': lines(
    "import { lid } from './lid.js';",
    'export const SIZE = 1;',
    'export const pot = () => lid;',
  ),
  'lid.js': lines("import { SIZE } from './pot.js';", 'export const lid = () => SIZE;'),
};
const eagerLid = {
  'lid.js': lines(
    "import { SIZE } from './pot.js';",
    'const double = () => SIZE * 2;',
    'export const lid = double();',
  ),
};
const lidFirst = { 'main.js': lines("import './lid.js';", "import './pot.js';") };

describe('ES modules', () => {
  test('a new read in an old cycle gives the entry, the order, both lines and a mend', async () => {
    const repo = changed(loop, eagerLid);
    expect(loadsInNode(repo)).toBe(false);
    expect(await verdictsOf(repo)).toEqual(['error load-crash']);
    expect((await loadFindings(repo))[0]).toMatchObject({
      message: 'Importing main.js throws: lid.js reads `SIZE` before pot.js has set it.',
      evidence: [
        { path: 'lid.js', line: 2, detail: 'reads SIZE' },
        { path: 'pot.js', line: 2, detail: 'sets it, too late' },
        { path: 'main.js', line: 1, detail: '1. loads pot.js' },
        { path: 'pot.js', line: 1, detail: '2. loads lid.js' },
        { path: 'lid.js', line: 3, detail: 'calls, on the way to the read' },
      ],
      hint: 'Move the import at main.js:L1 below the one at line 2.',
    });
    expect(loadsInNode(repo.write(lidFirst))).toBe(true);
    expect(await verdictsOf(repo)).toEqual([]);
  });

  test('a reordering outside the cycle arms a read', async () => {
    const repo = changed({ ...loop, ...eagerLid, ...lidFirst }, { 'main.js': loop['main.js'] });
    expect([loadsInNode(repo), await verdictsOf(repo)]).toEqual([false, ['error load-crash']]);
  });

  test('so does another entry in the manifest', async () => {
    const manifest = { 'package.json': { ...esPackage['package.json'], main: 'pot.js' } };
    const repo = changed({ ...loop, ...eagerLid, ...lidFirst }, manifest);
    expect(await verdictsOf(repo)).toEqual(['error load-crash']);
  });

  test('a test is an entry, unless it mocks modules', async () => {
    const before = { ...loop, ...eagerLid, ...lidFirst };
    const repo = changed(before, { 'pot.test.js': "import './pot.js';\n" });
    expect(loadsInNode(repo, 'pot.test.js')).toBe(false);
    expect((await loadFindings(repo))[0].message).toMatch(/^Loading the test pot.test.js throws/);
    repo.write({ 'pot.test.js': "import './pot.js';\nvi.mock('./lid.js');\n" });
    expect(await loadFindings(repo)).toEqual([]);
  });

  test('a crash that the base had counts only with --all, even after a move', async () => {
    const repo = Repo.create({ ...loop, ...eagerLid });
    repo.git('mv', 'lid.js', 'cover.js');
    for (const file of ['main.js', 'pot.js'])
      repo.edit(file, (text) => text.replace('lid.js', 'cover.js'));
    expect(await verdictsOf(repo)).toEqual([]);
    expect(await loadFindings(repo, { all: true })).toHaveLength(1);
  });

  test('past a barrel, the mend is a direct import', async () => {
    const repo = changed(
      {
        ...esPackage,
        'main.js': lines("export * from './lid.js';", "export * from './pot.js';"),
        'pot.js': 'export class Pot {}\n',
        'lid.js': 'export class Lid {}\n',
      },
      { 'lid.js': lines("import { Pot } from './main.js';", 'export class Lid extends Pot {}') },
    );
    expect((await loadFindings(repo))[0].hint).toBe(
      'In lid.js, import `Pot` straight from pot.js, and not from "./main.js".',
    );
  });

  test('but a file outside the cycle may have loaded what the barrel offers', async () => {
    const repo = changed(
      {
        ...esPackage,
        'main.js': lines("export * from './lid.js';", "export * from './pot.js';"),
        'pot.js': 'export class Pot {}\n',
        'shelf.js': "import './pot.js';\n",
        'lid.js': lines("import './shelf.js';", "import { Pot } from './main.js';"),
      },
      {
        'lid.js': lines(
          "import './shelf.js';",
          "import { Pot } from './main.js';",
          'export class Lid extends Pot {}',
        ),
      },
    );
    expect([loadsInNode(repo), await verdictsOf(repo)]).toEqual([true, []]);
  });

  test('a file can read its own name too early', async () => {
    const repo = changed(esPackage, {
      'main.js': lines('const area = () => SIZE ** 2;', 'area();', 'export const SIZE = 2;'),
    });
    expect(loadsInNode(repo)).toBe(false);
    expect((await loadFindings(repo))[0].hint).toBe('Move the definition of `SIZE` above line 2.');
  });

  test.each([
    ['behind a condition', 'export const lid = process.env.DEBUG ? SIZE : 0;'],
    ['in a handler', 'export let lid; try { lid = SIZE; } catch {}'],
    ['in a callback', 'export const lid = setTimeout(() => SIZE, 0);'],
    ['in an instance field', 'export class lid { size = SIZE; }'],
  ])('a read %s is no crash', async (_, line) => {
    const repo = changed(loop, { 'lid.js': lines("import { SIZE } from './pot.js';", line) });
    expect([loadsInNode(repo), await verdictsOf(repo)]).toEqual([true, []]);
  });

  test.each([
    ['by a name that sounds like a worker', 'worker-panel.js', "import './pot.js';\n"],
    [
      'as a file that starts a server',
      'serve.js',
      lines(
        "import './pot.js';",
        "import { createServer } from 'node:http';",
        'createServer().listen(0, "127.0.0.1").close();',
      ),
    ],
  ])('a file that the program imports is no entry, %s', async (_, file, text) => {
    const load = file === 'serve.js' ? `import './${file}';` : `import('./${file}');`;
    const repo = changed(
      { ...loop, ...eagerLid, ...lidFirst },
      { [file]: text, 'main.js': lines("import './lid.js';", load) },
    );
    expect([loadsInNode(repo), await verdictsOf(repo)]).toEqual([true, []]);
  });

  test('a deferred import that crashes warns, since something else may load first', async () => {
    const before = { ...loop, ...eagerLid, 'main.js': "import('./lid.js');\n" };
    const repo = changed(before, { 'main.js': "import('./pot.js');\n" });
    expect([loadsInNode(repo), await verdictsOf(repo)]).toEqual([false, ['warning load-crash']]);
    repo.write({ 'main.js': "await import('./pot.js');\n" });
    expect([loadsInNode(repo), await verdictsOf(repo)]).toEqual([false, ['error load-crash']]);
  });

  test('where no edit of an import helps, the mend names the one that is new', async () => {
    const before = {
      ...esPackage,
      'main.js': "import './lid.js';\n",
      'lid.js': lines("import { Pot } from './pot.js';", 'export class Lid extends Pot {}'),
      'pot.js': 'export class Pot {}\n',
    };
    const repo = changed(before, {
      'pot.js': lines("import { Lid } from './lid.js';", 'export class Pot { static lid = Lid; }'),
    });
    expect((await loadFindings(repo))[0].hint).toBe(
      'Move `Lid` into a file outside the cycle, or drop the new import at pot.js:L1.',
    );
  });

  test('a helper outside the cycle may call what it is handed', async () => {
    const repo = changed(
      { ...loop, 'run.js': 'export const now = (work) => work();\n' },
      {
        'lid.js': lines(
          "import { SIZE } from './pot.js';",
          "import { now } from './run.js';",
          'export const lid = now(() => SIZE);',
        ),
      },
    );
    expect([loadsInNode(repo), await verdictsOf(repo)]).toEqual([false, ['error load-crash']]);
  });
});

describe('TypeScript', () => {
  const project = (compilerOptions, lid) => ({
    'package.json': { name: 'kiln', type: 'module', main: 'pot.ts' },
    'tsconfig.json': {
      compilerOptions: {
        target: 'es2022',
        module: 'esnext',
        experimentalDecorators: true,
        ...compilerOptions,
      },
    },
    'pot.ts': lines(
      "import { Lid } from './lid.js';",
      'export enum Shape { Round }',
      'export const enum Heat { Low }',
      'export const mark = (...args: any[]): any => {};',
      'export class Pot { lid() { return Lid; } }',
    ),
    'lid.ts': lines(
      "import { Heat, mark, Pot, Shape } from './pot.js';",
      'const own = (...args: any[]): any => {};',
      'export const keep = () => Pot;',
      lid,
    ),
  });
  const compile = (repo, { compilerOptions }) => {
    const { options } = ts.convertCompilerOptionsFromJson(
      { ...compilerOptions, noLib: true, types: [] },
      repo.dir,
    );
    ts.createProgram([repo.path('pot.ts')], options).emit();
    repo.write({
      'run.js': lines('Reflect.metadata = () => () => {};', "await import('./pot.js');"),
    });
  };

  test.each([
    ['an enum', false, {}, 'export class Lid { static shape = Shape.Round; }'],
    ['a const enum', true, {}, 'export class Lid { static heat = Heat.Low; }'],
    ['a decorator', false, {}, '@mark export class Lid {}'],
    [
      'a decorator that is given a function',
      true,
      {},
      'export class Lid { @(own(() => Pot) ?? own) pot: any; }',
    ],
    ['a decorated type', true, {}, 'export class Lid { @own pot: Pot; }'],
    ['its metadata', false, { emitDecoratorMetadata: true }, 'export class Lid { @own pot: Pot; }'],
    [
      "a constructor's metadata",
      false,
      { emitDecoratorMetadata: true },
      '@own export class Lid { constructor(pot: Pot) {} }',
    ],
    [
      'metadata of a list',
      true,
      { emitDecoratorMetadata: true },
      'export class Lid { @own pots: Pot[]; }',
    ],
  ])('%s, where loading works: %s', async (_, loads, options, lid) => {
    const files = project(options, lid);
    const repo = changed(project(options, 'export class Lid {}'), files);
    expect(await verdictsOf(repo)).toEqual(loads ? [] : ['error load-crash']);
    compile(repo, files['tsconfig.json']);
    expect(loadsInNode(repo, 'run.js')).toBe(loads);
  });

  test('compiled to CommonJS, an early read gives undefined', async () => {
    const options = { module: 'commonjs', emitDecoratorMetadata: true };
    const repo = changed(
      project(options, 'export class Lid {}'),
      project(options, '@own export class Lid { constructor(pot: Pot) {} }'),
    );
    expect((await loadFindings(repo))[0]).toMatchObject({
      severity: 'error',
      message: expect.stringContaining('leaves lid.ts with `undefined`'),
    });
  });
});

describe('CommonJS', () => {
  const before = {
    ...commonJsPackage,
    'main.js': lines(
      "const lid = require('./lid.js');",
      'class Pot {}',
      'module.exports = { Pot, lid: () => lid };',
    ),
    'lid.js': 'exports.size = 1;\n',
    [CONFIG]: 'rules: { cycle: off }\n',
  };

  test('half-filled exports crash where they are used at once', async () => {
    const repo = changed(before, {
      'lid.js': lines(
        "const { Pot } = require('./main.js');",
        'exports.Lid = class extends Pot {};',
      ),
    });
    expect(loadsInNode(repo)).toBe(false);
    expect(await loadFindings(repo)).toMatchObject([
      { severity: 'error', hint: 'Move the import at main.js:L1 below the definition of `Pot`.' },
    ]);
  });

  test('exports that are kept for later, and then replaced, only warn', async () => {
    const repo = changed(before, {
      'lid.js': lines("const main = require('./main.js');", 'exports.make = () => new main.Pot();'),
    });
    expect([loadsInNode(repo), await verdictsOf(repo)]).toEqual([true, ['warning load-crash']]);
  });
});

describe('Python', () => {
  const kiln = {
    'pyproject.toml': '[project]\nname = "kiln"\n',
    'kiln/__init__.py': 'from kiln.pot import Pot\n',
  };

  test('a loop through a package that is loaded unasked is found, although it is no cycle', async () => {
    const repo = changed(
      {
        ...kiln,
        'kiln/pot.py': 'class Pot: pass\n',
        'kiln/parts/__init__.py': 'from kiln.parts.lid import Lid\n',
        'kiln/parts/lid.py': lines('from kiln.pot import Pot', 'class Lid(Pot): pass'),
        'kiln/parts/sizes.py': 'SMALL = 1\n',
      },
      { 'kiln/pot.py': lines('from kiln.parts.sizes import SMALL', 'class Pot: pass') },
    );
    expect([loadsInPython(repo, 'kiln'), await verdictsOf(repo)]).toEqual([
      false,
      ['error load-crash'],
    ]);
  });

  test.each([
    [
      'def make(): return Pot()',
      'Move the import at kiln/lid.py:L1 into the functions that need it.',
    ],
    [
      'def fit(onto: Pot): pass',
      'Move the import at kiln/pot.py:L1 into the functions that need it.',
    ],
  ])('the mend for `%s` defers an import that the load does not need', async (use, hint) => {
    const before = {
      ...kiln,
      'kiln/pot.py': lines('from kiln import lid', 'class Pot: pass'),
      'kiln/lid.py': '',
    };
    const repo = changed(before, { 'kiln/lid.py': lines('from kiln.pot import Pot', use) });
    expect(await loadFindings(repo)).toMatchObject([{ hint }]);
  });

  const blueprint = (...order) =>
    lines(...order.map((at) => ['bp = object()', 'from app.auth import routes'][at]));
  test.each([
    [
      'a factory in the package',
      { 'app/__init__.py': 'def create_app():\n    from app.auth import bp\n' },
    ],
    [
      'a conditional import',
      {
        'app/__init__.py': 'def create_app(): pass\n',
        'other.py': 'import os\nif os.name:\n    import app.auth\n',
      },
    ],
    [
      'a handler that raises again',
      {
        'app/__init__.py':
          'try:\n    import app.auth\nexcept ImportError as error:\n    raise RuntimeError() from error\n',
      },
    ],
  ])('a subpackage that cannot load fails, behind %s', async (_, files) => {
    const before = {
      ...files,
      'app/auth/__init__.py': blueprint(0, 1),
      'app/auth/routes.py': 'from app.auth import bp\n',
    };
    const repo = changed(before, { 'app/auth/__init__.py': blueprint(1, 0) });
    expect([loadsInPython(repo, 'app.auth'), await verdictsOf(repo)]).toEqual([
      false,
      ['error load-crash'],
    ]);
  });

  test('a script that is imported back runs twice', async () => {
    const script = lines(
      'db = 1',
      'from models import User',
      'if __name__ == "__main__":',
      '    pass',
    );
    const repo = changed(
      { 'app.py': script, 'models.py': 'class User: pass\n' },
      { 'models.py': lines('from app import db', 'class User: pass') },
    );
    expect(spawnSync('python3', ['-B', 'app.py'], { cwd: repo.dir }).status).toBe(1);
    expect((await loadFindings(repo))[0].message).toMatch(/^Starting app.py throws/);
  });

  test('an annotation is read, unless the project asks for Python 3.14', async () => {
    const before = {
      ...kiln,
      'kiln/pot.py': lines('from kiln import lid', 'class Pot: pass'),
      'kiln/lid.py': 'from kiln import pot\n',
    };
    const repo = changed(before, {
      'kiln/lid.py': lines('from kiln import pot', 'def fit(onto: pot.Pot): pass'),
    });
    expect(await verdictsOf(repo)).toEqual(['error load-crash']);
    repo.write({ '.python-version': '3.14\n' });
    expect(await verdictsOf(repo)).toEqual([]);
  });

  test('Django loads the models before any test', async () => {
    const before = {
      'pyproject.toml': '[project]\nname = "site"\ndependencies = ["django"]\n',
      'shop/__init__.py': '',
      'shop/models.py': lines('class Cart: pass', 'from shop.prices import total'),
      'shop/prices.py': lines('from shop.models import Cart', 'def total(): pass'),
    };
    const addedTest = { 'tests/test_prices.py': 'from shop.prices import total\n' };
    expect(await verdictsOf(changed(before, addedTest))).toEqual([]);
    const plain = { ...before, 'pyproject.toml': '[project]\nname = "site"\n' };
    expect(await verdictsOf(changed(plain, addedTest))).toEqual(['error load-crash']);
  });
});

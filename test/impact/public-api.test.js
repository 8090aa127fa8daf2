import { expect, test } from 'vitest';
import { review } from '../../src/commands/review.ts';
import { whatBroke, whoElse } from '../../src/report/contract-wording.ts';
import { brokenContracts } from '../../src/report/news.ts';
import { Repo } from '../support/repo.js';
import { lines } from '../support/sources.js';

const shown = async (before, after) =>
  brokenContracts(await review({ cwd: Repo.create(before).write(after).dir, base: 'HEAD' }));
const said = async (before, after) =>
  (await shown(before, after)).map((row) => whatBroke(row, String));

const functions = (...names) => lines(...names.map((name) => `def ${name}(a): pass`));
const PROGRAM = '[project.scripts]\nkiln = "kiln.cli:main"\n';
const LIBRARY = 'classifiers = ["Topic :: Software Development :: Libraries"]\n';
const kiln = (manifest = '', name = 'kiln') => ({
  'pyproject.toml': `[project]\nname = "${name}"\n${manifest}`,
  'kiln/__init__.py': lines('from kiln import log', 'def start(a): log.write(a)'),
  'kiln/log.py': functions('write'),
  'kiln/oven.py': functions('bake', 'cool'),
});

/** The functions that are public, found by giving each one more parameter. */
async function publicIn(files) {
  const modules = Object.entries(files).filter(([path]) => path.endsWith('.py'));
  const broken = modules.map(([path, text]) => [path, text.replaceAll('(a):', '(a, b):')]);
  const rows = await shown(files, Object.fromEntries(broken));
  return rows.flatMap(({ name, isPublic }) => (isPublic ? name : [])).sort();
}

const EXAMPLE = '```python\n>>> from kiln.oven import (\n    bake as fire,\n)\n```\n';

test.each([
  ['its top package, without the modules that it only uses', kiln(), ['start']],
  ['a top package with a shorter name', kiln('', 'kiln-orm'), ['start']],
  ['nothing of a program', kiln(PROGRAM), []],
  ['a library that has a program too', kiln(LIBRARY + PROGRAM), ['start']],
  ["what a program's manual names", { ...kiln(PROGRAM), 'docs/plugins.md': EXAMPLE }, ['bake']],
  [
    'a module that the README imports from',
    { ...kiln(PROGRAM), 'README.md': EXAMPLE },
    ['bake', 'cool', 'start'],
  ],
  ['nothing for a changelog', { ...kiln(), 'docs/changelog.md': EXAMPLE }, ['start']],
  [
    'nothing of a private project',
    { ...kiln('classifiers = ["Private :: Do Not Upload"]\n'), 'README.md': EXAMPLE },
    [],
  ],
  [
    'what a reference lists',
    {
      ...kiln(),
      'docs/api.rst': lines(
        '.. automodule:: kiln.log',
        '   :members:',
        '.. automodule:: kiln.oven',
        '.. autofunction:: cool',
      ),
    },
    ['cool', 'start', 'write'],
  ],
  [
    'the members that a reference picks',
    { ...kiln(), 'docs/api.md': '```{automodule} kiln.oven\n:members: bake\n```\n' },
    ['bake', 'start'],
  ],
  [
    '`__all__`, but not that of a private module',
    {
      ...kiln(),
      'kiln/oven.py': `__all__ = ["bake"]\n__all__ += ("heat",)\n${functions('bake', 'cool', 'heat')}`,
      'kiln/_core.py': `__all__ = ["spin"]\n${functions('spin')}`,
    },
    ['bake', 'heat', 'start'],
  ],
  [
    'what a subpackage passes on',
    {
      ...kiln(),
      'kiln/fields/__init__.py': lines('from ._data import text, tidy', 'def own(a): tidy(a)'),
      'kiln/fields/_data.py': functions('text', 'tidy', 'other'),
    },
    ['start', 'text'],
  ],
  [
    'a module that its package passes on',
    { ...kiln(), 'kiln/__init__.py': 'from . import oven\n' },
    ['bake', 'cool'],
  ],
])('Python offers %s', async (_, files, expected) => {
  expect(await publicIn(files)).toEqual(expected);
});

const python = (source) => ({
  'pyproject.toml': '[project]\nname = "kiln"\n',
  'kiln/__init__.py': source,
});
const oven = (...members) => lines('class Oven(ABC):', ...members.map((text) => `    ${text}`));

test.each([
  [
    oven('def heat(self): pass'),
    oven('@abstractmethod', 'def heat(self): pass'),
    ['Oven.heat became abstract, so subclasses must implement it'],
  ],
  [
    oven('pass'),
    oven('@abstractmethod', 'def _heat(self): pass'),
    ['Oven._heat must now be implemented by subclasses: _heat(self)'],
  ],
  [oven('@abstractmethod', 'def _heat(self): pass'), oven('def _heat(self): pass'), []],
  [oven('def heat(self): self.step = 1'), oven('def heat(self): pass'), []],
  ['def bake(): pass', 'serve_lazily({"bake": "kiln.oven"})', []],
  [
    lines(
      '@dataclass',
      'class _Base:',
      '    a: int',
      '@dataclass',
      'class Oven(_Base):',
      '    c: int = 1',
    ),
    lines(
      '@dataclass',
      'class _Base:',
      '    a: int',
      '    b: int',
      '@dataclass',
      'class Oven(_Base):',
      '    c: int = 1',
    ),
    [
      'Oven.__init__ has a new signature: Oven(a, c=…) → Oven(a, b, c=…), so what is passed by position for c now goes to b',
    ],
  ],
  [
    oven('def __init__(self, heat: int, fan: int): pass'),
    `@define\n${oven('_heat: int', '_blower: int = field(alias="fan")')}`,
    [],
  ],
  ['def bake(a, _depth=0): pass', 'def bake(a): pass', []],
  ['def bake(a: int | str): pass', 'def bake(a: int): pass', []],
  [
    lines('class _Base:', '    def heat(self): pass', 'class Oven(_Base): pass'),
    lines('class _Base: pass', 'class Oven(_Base): pass'),
    ['Oven.heat was removed'],
  ],
])('in a Python library, %j to %j', async (before, after, expected) => {
  expect(await said(python(before), python(after))).toEqual(expected);
});

const manifest = (exports, more) => ({ 'package.json': { name: 'kiln', exports, ...more } });
const SOURCES = { 'index.js': 'export const a = 1;', 'lid.js': 'export const b = 1;' };
const TWO = { '.': './index.js', './lid': './lid.js' };
const dual = (name) => ({ import: `./${name}.mjs`, require: `./${name}.cjs` });
const NO_REQUIRE = ['kiln is no longer exported for require'];

test.each([
  ['a dropped subpath', TWO, './index.js', ['kiln/lid was removed']],
  ['a blocked subpath', TWO, { ...TWO, './lid': null }, ['kiln/lid was removed']],
  ['a subpath that a pattern serves', TWO, { '.': './index.js', './*': './*.js' }, []],
  ['a way round the main entry', { ...TWO, './dist/*': './dist/*' }, TWO, []],
  ['a dropped condition', dual('a'), { import: './a.mjs' }, NO_REQUIRE],
  [
    'a dropped CommonJS build',
    { '.': dual('a'), './lid': dual('lid') },
    { '.': './a.mjs', './lid': './lid.mjs' },
    NO_REQUIRE,
  ],
  ['one build that serves both', dual('a'), './a.cjs', []],
  ['a condition with a fallback', { browser: './b.js', default: './a.js' }, './a.js', []],
  ['a malformed map', { '.': 1, './lid': [[]] }, './a.js', []],
])('exports: %s', async (_, before, after, expected) => {
  expect(await said({ ...SOURCES, ...manifest(before) }, manifest(after))).toEqual(expected);
});

test('a private package has no exports to drop, and a deleted entry is one row', async () => {
  const hidden = (exports) => manifest(exports, { private: true });
  expect(await said({ ...SOURCES, ...hidden(TWO) }, hidden('./index.js'))).toEqual([]);
  expect(
    await said({ ...SOURCES, ...manifest(TWO) }, { ...manifest('./index.js'), 'lid.js': null }),
  ).toEqual(['the file was deleted']);
});

const typed = (source, more) => ({ ...manifest('./index.ts'), 'index.ts': source, ...more });
const abstract = (members) => `export abstract class Oven { ${members} }`;
const driver = (method) =>
  `export interface Driver { ${method} }\nexport function use(driver: Driver) {}`;
const made = (method) =>
  `export interface Driver { ${method} }\nexport function make(): Driver { return it; }`;
const STUB = ['Oven is now only declared, and is gone at run time'];

test.each([
  ['export const Oven = 1;', 'export declare const Oven: number;', STUB],
  ['export class Oven {}', 'export interface Oven {}', STUB],
  ["export * from './oven';", 'export declare class Oven {}', STUB],
  ['export declare const Oven: 1;', 'export declare const Oven: 1, b: 2;', []],
  [
    abstract(''),
    abstract('protected abstract heat(): void;'),
    ['Oven.heat must now be implemented by subclasses: heat(): void'],
  ],
  [
    abstract('protected heat() {}'),
    abstract('protected abstract heat(): void;'),
    ['Oven.heat became abstract, so subclasses must implement it'],
  ],
  [
    abstract('protected abstract heat(a: 1): void;'),
    abstract('protected abstract heat(a: 1 | 2): void;'),
    ['Oven.heat has a new signature: heat(a: 1): void → heat(a: 1 | 2): void'],
  ],
  [
    abstract('protected abstract heat(): void;'),
    abstract('protected abstract heat(a: 1): void;'),
    [],
  ],
  [abstract('protected heat() {}'), abstract(''), []],
  [driver('run(a?: 1): 1 | 2'), driver('run(a: 1, b: 2): 1 | 2 | 3'), []],
  [
    driver('run(): 1 | 2'),
    driver('run(): 1'),
    ['Driver.run has a new signature: run(): 1 | 2 → run(): 1'],
  ],
  [driver('size: number | undefined'), driver('size?: number'), []],
  [made('run(): 1 | 2'), made('run(): 1'), []],
  [
    made('run(): 1'),
    made('run(a: 1): 1'),
    ['Driver.run has a new signature: run(): 1 → run(a: 1): 1'],
  ],
  [driver('baseUrl: string'), driver('base: string'), ['Driver.baseUrl was renamed to base']],
  [
    abstract('heat(a: 1, b: 2) {}'),
    abstract('warm(a: 1, b: 2) {}'),
    ['Oven.heat was renamed to warm'],
  ],
  [driver('minSize?: number'), driver('maxSize?: number'), ['Driver.minSize was removed']],
  [
    'interface Base { a?: 1 }\nexport interface Options extends Base {}',
    'interface Base {}\nexport interface Options extends Base {}',
    ['Options.a was removed'],
  ],
])('in a typed library, %j to %j', async (before, after, expected) => {
  const start = typed(before, { 'oven.ts': 'export class Oven {}' });
  expect(await said(start, { 'index.ts': after })).toEqual(expected);
});

test.each([
  ['interface Options extends Base {}', true],
  ['type Options = Partial<Middle> & { b: 2 }', true],
  ["interface Options extends Pick<Base, 'a'> {}", true],
  ["interface Options extends Omit<Base, 'a' | 'b'> {}", false],
  ['interface Options extends Base { a?: 1 }', false],
  ['interface Options { b: keyof Base }', false],
])('%s inherits a break: %s', async (declaration, isHeir) => {
  const base = (members) => ({
    'base.ts': `export type Base = { ${members} };\nexport interface Middle extends Base {}`,
  });
  const entry = `import type { Base, Middle } from './base';\nexport ${declaration}`;
  const rows = await shown(typed(entry, base('a?: 1')), base(''));
  expect(rows.map((row) => [row.name, ...whoElse(row)])).toEqual(
    isHeir ? [['Base.a', 'part of the public API through Options']] : [],
  );
});

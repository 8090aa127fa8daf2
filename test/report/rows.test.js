import { expect, test } from 'vitest';
import { review } from '../../src/commands/review.ts';
import { whatBroke } from '../../src/report/contract-wording.ts';
import { reviewMarkdown } from '../../src/report/markdown/review.ts';
import { brokenContracts } from '../../src/report/news.ts';
import { Repo } from '../support/repo.js';
import { lines } from '../support/sources.js';

const reviewed = (before, after, message) =>
  review({ cwd: Repo.create(before).commit(after, { message }).dir, base: 'HEAD~1' });
const said = async (...change) =>
  brokenContracts(await reviewed(...change)).map((row) => whatBroke(row, String));
const page = async (...change) => reviewMarkdown(await reviewed(...change), { rows: 10 });
const NPM = { 'package.json': { name: 'kiln', main: 'index.ts' } };
const PYTHON = { 'pyproject.toml': '[project]\nname = "kiln"\n' };

test.each([
  [
    'index.ts',
    'export function findPots() { return 1; }',
    'export function find_pots(a = 1) { return a; }',
    ['findPots was renamed to find_pots'],
  ],
  [
    'index.ts',
    'export function fire(heat, time) { return 1; }',
    'export function bake(heat, time) { return 2; }',
    ['fire was renamed to bake'],
  ],
  [
    'index.ts',
    'export type Temprature = 1;',
    'export type Temperature = 1 | 2;',
    ['Temprature was renamed to Temperature'],
  ],
  [
    'index.ts',
    'export function getPotSize() { return 1; }',
    'export function setLid(a) { return a; }',
    ['getPotSize was removed'],
  ],
  ['index.ts', 'export const low = 1;', 'export const high = 2;', ['low was removed']],
  [
    'kiln/__init__.py',
    lines(
      'class Oven:',
      '    def set_heat(self, a, b): return 1',
      '    def set_end(self, a): return 2',
    ),
    lines(
      'class Oven:',
      '    def with_heat(self, a, b): return 1',
      '    def with_end(self, a): return 3',
    ),
    ['Oven.set_heat was renamed to with_heat', 'Oven.set_end was renamed to with_end'],
  ],
])('a rename with a new body, in %s: %j to %j', async (path, before, after, expected) => {
  expect(await said({ ...NPM, ...PYTHON, [path]: before }, { [path]: after })).toEqual(expected);
});

const LAZY = 'fire is now a generator, so a call does nothing until its result is iterated';

test.each([
  [
    'index.ts',
    'export function fire(a) { a.go(); }',
    'export function* fire(a) { yield a.go(); }',
    [LAZY],
  ],
  [
    'index.ts',
    'export function fire(a) { return [a]; }',
    'export function* fire(a) { yield a; }',
    [],
  ],
  ['kiln/__init__.py', 'def fire(a):\n    a.go()\n', 'def fire(a):\n    yield a.go()\n', [LAZY]],
  ['kiln/__init__.py', 'def fire(a):\n    return [a]\n', 'def fire(a):\n    yield a\n', []],
  ['kiln/__init__.py', 'def fire(a):\n    raise TypeError\n', 'def fire(a):\n    yield a\n', []],
  [
    'kiln/__init__.py',
    'def fire(a):\n    a.go()\n',
    'def fire(a):\n    def each():\n        yield a\n    a.go(each)\n',
    [],
  ],
])('a generator in %s: %j to %j', async (path, before, after, expected) => {
  expect(await said({ ...NPM, ...PYTHON, [path]: before }, { [path]: after })).toEqual(expected);
});

test('the callers of what became a generator are its users', async () => {
  const result = await reviewed(
    {
      'fire.js': 'export function fire(a) { a.go(); }',
      'run.js': "import { fire } from './fire.js';\nfire({});",
    },
    { 'fire.js': 'export function* fire(a) { yield a.go(); }' },
  );
  expect(brokenContracts(result)).toMatchObject([
    { cause: 'generator', users: [{ path: 'run.js', line: 2 }] },
  ]);
});

test.each([
  ['export function watch(options: { onFire(report: Report): void }) {}', []],
  ['export function file(report: Report) {}', ['Report.id is new and required: id: string']],
])('a file outside the change shows who builds a type: %s', async (use, expected) => {
  const before = {
    ...NPM,
    'index.ts': "export * from './report';\nexport * from './use';",
    'report.ts': 'export interface Report { heat: number }',
    'use.ts': `import type { Report } from './report';\n${use}`,
  };
  expect(
    await said(before, { 'report.ts': 'export interface Report { heat: number; id: string }' }),
  ).toEqual(expected);
});

test('a type that is handed to a callback is built by the library', async () => {
  const source = (members) =>
    lines(
      `export interface Order { ${members} }`,
      'export type Resolver = (order: Order) => void;',
      'export type Plugin = (resolver: Resolver) => void;',
      'export interface KilnOptions { plugins: Plugin[]; resolver: Resolver }',
    );
  expect(
    await said({ ...NPM, 'index.ts': source('a: 1') }, { 'index.ts': source('a: 1; b: 2') }),
  ).toEqual([]);
});

test.each([
  ["import { glaze } from 'kiln/lib/glaze'", ['glaze was removed']],
  ["import { bake } from 'kiln'", []],
])('a deep import is public where the README has %j', async (readme, expected) => {
  const before = {
    'package.json': { name: 'kiln', main: 'lib/index.js' },
    'tsconfig.json': { compilerOptions: { outDir: 'lib' }, include: ['src'] },
    'README.md': readme,
    'src/index.ts': 'export const bake = 1;',
    'src/glaze.ts': 'export const glaze = 1;\nexport const kept = 2;',
  };
  expect(await said(before, { 'src/glaze.ts': 'export const kept = 2;' })).toEqual(expected);
});

test('a module that replaces itself does not offer what built its stand-in', async () => {
  const lazy = lines(
    'import sys',
    'origins = {}',
    'class module: pass',
    'sys.modules[__name__] = module()',
  );
  expect(
    await said({ ...PYTHON, 'kiln/__init__.py': lazy }, { 'kiln/__init__.py': 'import sys\n' }),
  ).toEqual([]);
});

test('a shift of parameters says where an argument now lands', async () => {
  const module = (parameters) => ({ 'kiln/__init__.py': `def fire(${parameters}): return 1\n` });
  expect(await said({ ...PYTHON, ...module('a, time=1') }, module('a, heat=2, time=1'))).toEqual([
    'fire has a new signature: fire(a, time=1) → fire(a, heat=2, time=1), so what is passed by position for time now goes to heat',
  ]);
});

test.each([
  ['Removes the mistyped thermometer request types', []],
  ['Tidy the thermometer request types', ['ThermomteerRequest was removed']],
  ['Remove the thermometer', ['ThermomteerRequest was removed']],
])('a message can announce a loss in plain words: %s', async (message, expected) => {
  const kept = 'export const kept = 1;';
  const before = { ...NPM, 'index.ts': `${kept}\nexport type ThermomteerRequest = 1;` };
  expect(await said(before, { 'index.ts': kept }, message)).toEqual(expected);
});

test('one cause that breaks one user in several functions is one row', async () => {
  const source = (type) => ({
    'a.ts': `export function first(): ${type} { throw 1; }`,
    'b.ts': `export function second(): ${type} { throw 1; }`,
  });
  const user = lines(
    "import { first } from './a';",
    "import { second } from './b';",
    'first().trim();',
    'second().trim();',
  );
  const text = await page({ ...source('string'), 'user.ts': user }, source('number'));
  expect(text.split('<details>')[0].match(/has a new signature/g)).toHaveLength(1);
  expect(text).toContain('and likewise in `second`');
});

test.each([
  ['src/a.js', '// eslint-disable-next-line max-len, react/destructuring-assignment', 0],
  ['src/a.js', '// eslint-disable-next-line max-len, no-eval', 1],
  ['src/a.js', '// eslint-disable-next-line', 1],
  ['src/test-events.js', '// eslint-disable-next-line no-eval', 0],
  ['src/a.py', '# noqa: E501', 0],
  ['src/a.py', '# noqa: F821', 1],
  ['src/a.py', '# pylint: disable=too-many-locals', 0],
])('in %s, %j gives %i remarks', async (path, comment, amount) => {
  const { remarks } = await reviewed({ [path]: 'a = 1\n' }, { [path]: `${comment}\na = 2\n` });
  expect(remarks.filter(({ rule }) => rule === 'new-suppression')).toHaveLength(amount);
});

test.each([
  ['examples/use.py', true],
  ['kiln/use.py', false],
])('a lost name that %s imports is a load crash, and passes: %s', async (path, passed) => {
  const result = await reviewed(
    { 'kiln/__init__.py': '', 'kiln/a.py': 'old = 1\n', [path]: 'from kiln.a import old\n' },
    { 'kiln/a.py': 'new = 2\n' },
  );
  expect(result.passed).toBe(passed);
  expect(result.findings.map((finding) => finding.rule)).toContain('load-crash');
});

test('a new cycle through a file that sets the order offers an entry that accepts it', async () => {
  const member = (name, other) =>
    `import { ${other} } from './internal.js';\nexport function ${name}() { return ${other}(); }`;
  const cycle = {
    'src/internal.js': lines(...['a', 'b', 'c'].map((name) => `export * from './${name}.js';`)),
    'src/a.js': member('a', 'b'),
    'src/b.js': member('b', 'c'),
    'src/c.js': member('c', 'a'),
  };
  const failed = await reviewed({ 'a.txt': '' }, cycle);
  const [, entry] = /add `(\{.*?\})`/.exec(
    failed.findings.find(({ rule }) => rule === 'cycle').hint,
  );
  expect(failed.passed).toBe(false);
  expect((await reviewed({ '.toolkit/config.yml': `accept:\n  - ${entry}\n` }, cycle)).passed).toBe(
    true,
  );
});

test('a documented file that moves is a loss to the public, and another is none', async () => {
  const preset = 'export const preset = [1, 2, 3];\n';
  const inner = 'export function inner() { return "within"; }\n';
  const before = {
    'package.json': { name: 'kiln', main: 'index.js' },
    'README.md': "require('kiln/presets/old')",
    'index.js': 'export const bake = 1;',
    'presets/old.js': preset,
    'inner.js': inner,
  };
  const after = {
    'presets/old.js': null,
    'presets/new.js': preset,
    'inner.js': null,
    'other.js': inner,
  };
  expect(await said(before, after)).toEqual(['the file was moved to presets/new.js']);
});

test.each([
  ['for _, name, _ in pkgutil.iter_modules(__path__):\n    exec(f"from .{name} import {name}")', 1],
  ['', 0],
])('a package that gathers its modules with %j offers them', async (gathering, amount) => {
  const before = {
    ...PYTHON,
    'kiln/__init__.py': '',
    'kiln/fx/__init__.py': `import pkgutil\n${gathering}\n`,
    'kiln/fx/glaze.py': 'def glaze(a): return a\n',
  };
  expect(await said(before, { 'kiln/fx/glaze.py': 'def glaze(a, b): return a\n' })).toHaveLength(
    amount,
  );
});

test.each([
  ['- *Backwards-incompatible*: ``fire_pot`` receives ``many``.', 0],
  ['- ``fire_pot`` is faster.', 1],
])('a new signature under the changelog line %j has %i rows', async (line, amount) => {
  const module = (parameters) => ({
    'kiln/__init__.py': `def fire_pot(${parameters}): return 1\n`,
  });
  expect(
    await said({ ...PYTHON, ...module('a') }, { ...module('a, many'), 'CHANGELOG.rst': line }),
  ).toHaveLength(amount);
});

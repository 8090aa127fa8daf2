import { expect, test } from 'vitest';
import { review } from '../../src/commands/review.ts';
import { whatBroke } from '../../src/report/contract-wording.ts';
import { reviewMarkdown } from '../../src/report/markdown/review.ts';
import { brokenContracts, hasNews } from '../../src/report/news.ts';
import { Repo } from '../support/repo.js';
import { lines } from '../support/sources.js';

const reviewed = (before, after, message) =>
  review({ cwd: Repo.create(before).commit(after, { message }).dir, base: 'HEAD~1' });
const said = async (...change) =>
  brokenContracts(await reviewed(...change)).map((row) => whatBroke(row, String));
const library = (text) => ({
  'package.json': { name: 'kiln', main: 'index.ts' },
  'index.ts': text,
});
const script = (options, head = '') => ({
  'setup.py': lines('from setuptools import setup', head, `setup(${options})`),
});

test.each([
  [script('name="kiln"'), 'kiln', true],
  [script('name=about["title"], packages=find_packages("src")'), 'src/oven', true],
  [script('packages=ALL, package_dir={"": "py"}', 'ALL = ["oven"]'), 'py/oven', true],
  [{ 'setup.cfg': '[metadata]\nname = PyKiln\n[options]\npackages = find:\n' }, 'kiln', true],
  [{ ...script('name="kiln"'), 'pyproject.toml': '[tool.black]\n' }, 'kiln', true],
  [script('name="kiln", packages=["kiln"]'), 'oven', false],
  [script('name="kiln", entry_points={"console_scripts": ["k = kiln:main"]}'), 'kiln', false],
  [script('name="kiln", classifiers=["Private :: Do Not Upload"]'), 'kiln', false],
  [{ 'setup.cfg': '[flake8]\nmax-line-length = 99\n' }, 'kiln', false],
  [{ 'setup.py': 'import django\ndjango.setup()\n' }, 'kiln', false],
])('%j publishes %s: %s', async (manifests, folder, isPublic) => {
  const module = (name) => ({ [`${folder}/__init__.py`]: `def ${name}(): pass\n` });
  expect(await said({ ...manifests, ...module('bake') }, module('fire'))).toEqual(
    isPublic ? ['bake was renamed to fire'] : [],
  );
});

const options = (members) => `export interface Options<T> { ${members} }`;
const built = (type) =>
  `interface A { a: 1; b: 2 }\ninterface B { a: 1 }\nexport type Options = ${type};`;

test.each([
  [options('a: 1; steps?: T[]'), options('a: 1; use?: T[]'), ['Options.steps was renamed to use']],
  [options('a: 1; steps?: T[]'), options('use?: T[]; a: 1'), ['Options.steps was removed']],
  [options('steps?: T'), options('use?: T; also?: T'), ['Options.steps was removed']],
  [built('Partial<A>'), built('Partial<B>'), ['Options.b was removed']],
  [built('Partial<A> & { c: 3 }'), built('Partial<B> & { c: 3 }'), ['Options.b was removed']],
  [built("Pick<A, 'a' | 'b'>"), built("Pick<A, 'a'>"), ['Options.b was removed']],
  [built('Partial<A>'), built('Partial<B> & { b?: 2 }'), []],
  [built('Partial<A>'), built('Partial<Installed>'), []],
])('%j to %j', async (before, after, expected) => {
  expect(await said(library(before), { 'index.ts': after })).toEqual(expected);
});

test.each([
  ['makeOven', 'Tidy up\n\nmakeOven is gone.', {}, true],
  ['makeOven', 'Tidy up', { '.changeset/a.md': 'No more makeOven.\n' }, true],
  ['makeOven', 'Tidy up', { 'CHANGELOG.md': 'Tidy up\nAdd `makeOven`\n' }, false],
  ['makeOven', 'Remove makeOvenDoor', {}, false],
  ['close', 'Tidy up, and close #3', {}, false],
  ['close', 'No more `close`', {}, true],
  ['close', 'Remove close', {}, true],
  ['close', "Rename 'read/close'", {}, true],
])('the loss of %s is announced by %j and %j: %s', async (name, message, notes, isKnown) => {
  const kept = 'export const kept = 1;\n';
  const result = await reviewed(
    { ...library(`${kept}export function ${name}() {}`), 'CHANGELOG.md': 'Add `makeOven`\n' },
    { 'index.ts': kept, ...notes },
    message,
  );
  const page = reviewMarkdown(result, { rows: 10 });
  expect(result.impact.contracts.map((row) => row.name)).toEqual([name]);
  expect(hasNews(result)).toBe(!isKnown);
  expect(page.split('<details>')[0].includes(name)).toBe(!isKnown);
  expect(page).not.toContain('all clear');
});

const FULL_MANUAL = 'Call `bake`, `cool` and `Oven`, then `oven.heat()`.';
const oven = (...members) =>
  lines(
    'export function bake() {}',
    'export function cool() {}',
    `export class Oven { ${members.map((name) => `${name}() {}`).join(' ')} }`,
  );

test.each([
  ['tidy', FULL_MANUAL, false],
  ['heat', FULL_MANUAL, true],
  ['tidy', 'See the site for `bake` and the rest.', true],
])('the loss of Oven.%s under the manual %j is news: %s', async (lost, manual, isNews) => {
  const kept = ['heat', 'tidy'].filter((name) => name !== lost);
  const result = await reviewed(
    { ...library(oven('heat', 'tidy')), 'README.md': manual },
    { 'index.ts': oven(...kept) },
    'Simplify',
  );
  expect(hasNews(result)).toBe(isNews);
  expect(reviewMarkdown(result, { rows: 10 })).toContain(`\`Oven.${lost}\` was removed`);
  expect(reviewMarkdown(result, { rows: 10 })).not.toContain('all clear');
});

test.each([
  ['', '', []],
  ['Use soak.', '', ['soak was removed']],
  ['', '__all__ = ["soak", "kept"]', ['soak was removed']],
])('an inner Python module that the reference lists whole: %j %j', async (prose, list, rows) => {
  const functions = (...names) => lines(...names.map((name) => `def ${name}(): pass`));
  const before = {
    ...script('name="kiln"'),
    'docs/api.rst': `bake, cool and fire. ${prose}\n\n.. automodule:: kiln.clay\n   :members:\n`,
    'kiln/__init__.py': functions('bake', 'cool', 'fire'),
    'kiln/clay.py': `${list}\n${functions('soak', 'kept')}`,
  };
  expect(await said(before, { 'kiln/clay.py': functions('kept') }, 'Simplify')).toEqual(rows);
});

const JEST = {
  'jest.config.js': "module.exports = { moduleNameMapper: { kiln: '<rootDir>/index.js' } };",
};

test.each([
  ['latest', '', {}, []],
  ['0.1.0', '', JEST, []],
  [
    'latest',
    '',
    {
      'tsconfig.json': {
        include: ['index.js'],
        compilerOptions: { paths: { kiln: ['./index.js'] } },
      },
    },
    [],
  ],
  ['file:../..', '', {}, ['load-crash']],
  ['latest', 'libs/kiln/', {}, ['dangling-import']],
  ['latest', 'libs/kiln/', { 'package.json': { workspaces: ['libs/*'] } }, []],
  ['latest', 'libs/kiln/', { 'package.json': { workspaces: ['*/*'] } }, ['load-crash']],
])('an example that wants %s of the package at "%s", with %j', async (range, home, more, rules) => {
  const { findings } = await reviewed(
    {
      [`${home}package.json`]: { name: 'kiln', version: '1.0.0', type: 'module', main: 'index.js' },
      [`${home}index.js`]: 'export const bake = 1;\nexport const kept = 2;\n',
      'examples/a/package.json': { name: 'a', type: 'module', dependencies: { kiln: range } },
      'examples/a/index.js': "import { bake } from 'kiln';\nconsole.log(bake);\n",
      ...more,
    },
    { [`${home}index.js`]: 'export const kept = 2;\n' },
  );
  expect(findings.map(({ rule }) => rule).filter((rule) => rule !== 'no-index')).toEqual(rules);
});

test.each([
  ['a.ts', ['import {', '  b,', '  c,', "} from './b';", 'if (b) c();']],
  ['a.js', ['const {', '  b,', '  c,', "} = require('./b');", 'if (b) c();']],
  ['a.py', ['from b import (', '  b,', '  c,  # why', ')', 'if b: c()']],
])('the place to look at in %s lies outside its imports', async (path, text) => {
  const { editSizes } = await reviewed({ 'README.md': '' }, { [path]: lines(...text) });
  expect(editSizes).toEqual([{ path, newLines: 1, line: 5 }]);
});

test('a main file that moves is no loss to the public, and one that goes is', async () => {
  const before = library('export const heat = 1;');
  const moved = {
    'package.json': { name: 'kiln', main: 'kiln.ts' },
    'index.ts': null,
    'kiln.ts': "export { heat } from './parts';",
    'parts.ts': lines(
      '// The parts of a kiln.',
      'export const heat = 1 + 0;',
      'export const fan = 2;',
    ),
  };
  expect(await said(before, moved)).toEqual([]);
  expect(await said(before, { 'index.ts': null })).not.toEqual([]);
});

const distribution = (text) => ({ ...script('name="kiln"'), 'kiln/__init__.py': text });
const errors = (type) =>
  lines(
    `export class Failure extends Error { constructor(name: string, at: ${type}) { super(); } }`,
    `export class Warning extends Failure { constructor(at: ${type}) { super('a', at); } }`,
  );

test.each([
  [
    'attributes that are now set together',
    distribution('class Oven:\n    def __init__(self):\n        self.low = 1\n'),
    {
      'kiln/__init__.py':
        'class Oven:\n    def __init__(self):\n        self.low, self.high = 1, 2\n',
    },
    [],
  ],
  [
    'an option that moves from one part of a type to another',
    library('interface A { a?: 1; b?: 2 }\ninterface B { c?: 3 }\nexport type Options = A & B;'),
    {
      'index.ts':
        'interface A { a?: 1 }\ninterface B { b?: 2; c?: 3 }\nexport type Options = A & B;',
    },
    [],
  ],
  [
    'a parameter that takes more options',
    library('export interface A { a?: 1 | null }\nexport function bake(options: A) {}'),
    { 'index.ts': 'export interface A { a?: 1 }\nexport function bake(options: A & { b?: 2 }) {}' },
    ['A.a has a new signature: a?: 1 | null → a?: 1'],
  ],
  [
    'a module that its package no longer imports',
    {
      'kiln/__init__.py': 'from kiln import clay\n',
      'kiln/clay.py': 'def soak(): pass\n',
      'kiln/use.py': 'import kiln\ndef use():\n    kiln.clay.soak()\n',
    },
    { 'kiln/__init__.py': '' },
    [],
  ],
  [
    'a deleted fixture whose folder a test names',
    { 'test/fixtures/a.txt': 'a', 'test/a.test.js': "list(join(here, 'fixtures'));" },
    { 'test/fixtures/a.txt': null },
    [],
  ],
  [
    'an attribute that a later call no longer sets',
    {
      'clip.py': 'class Clip:\n    def cut(self):\n        self.fps = 1\n',
      'use.py': 'from clip import Clip\ndef rate(clip: Clip):\n    return clip.fps\n',
    },
    { 'clip.py': 'class Clip:\n    def cut(self):\n        pass\n' },
    [],
  ],
  [
    'a helper that its class had deleted',
    distribution('class Oven:\n    def make(): pass\n    del make\n'),
    { 'kiln/__init__.py': 'class Oven:\n    pass\n' },
    [],
  ],
  [
    'an option among the late ones',
    distribution('def bake(a, b=1, c=1, d=1, e=1): pass\n'),
    { 'kiln/__init__.py': 'def bake(a, b=1, c=1, d=1, new=1, e=1): pass\n' },
    [],
  ],
  [
    'an option among the first',
    distribution('def bake(a, b=1): pass\n'),
    { 'kiln/__init__.py': 'def bake(a, new=1, b=1): pass\n' },
    [
      'bake has a new signature: bake(a, b=1) → bake(a, new=1, b=1), so what is passed by position for b now goes to new',
    ],
  ],
  [
    "a package's file whose name a test only writes",
    {
      'tests/old/__init__.py': '',
      'tests/test_a.py': 'def test_a(tmp):\n    tmp.join("__init__.py")\n',
    },
    { 'tests/old/__init__.py': null },
    [],
  ],
  [
    'a member of an error',
    library('export class Failure extends Error { name = "a"; offset = 1; }'),
    { 'index.ts': 'export class Failure extends Error {}' },
    ['Failure.offset was removed'],
  ],
  [
    'a script that becomes TypeScript',
    { 'heat.js': 'export const heat = 1;', 'use.ts': "import { heat } from './heat.js';\nheat;" },
    {
      'heat.js': null,
      'heat.ts': lines('/** In degrees, as a whole number. */', 'export const heat: number = 900;'),
    },
    [],
  ],
  [
    'a subpath that leads to another file',
    {
      'package.json': { name: 'kiln', exports: { '.': './a.js', './util': './util.mjs' } },
      'a.js': 'export const a = 1;',
      'util.mjs': "export * from './a.js';",
    },
    {
      'package.json': { name: 'kiln', exports: { '.': './a.js', './util': './a.js' } },
      'util.mjs': null,
    },
    [],
  ],
])('%s', async (_, before, after, rows) => {
  expect(await said(before, after, 'Tidy up')).toEqual(rows);
});

test('one change to a class and its heirs is said once', async () => {
  const result = await reviewed(
    library(errors('number')),
    { 'index.ts': errors('string') },
    'Tidy',
  );
  const [open] = reviewMarkdown(result, { rows: 10 }).split('<details>');
  expect(open.match(/new signature/g)).toHaveLength(1);
  expect(open).toContain('and likewise in `Warning`');
});

test.each([
  ['feat!: Take places as text', false],
  ['Take places as text\n\nBREAKING CHANGE: no more numbers', false],
  ['feat: Take places as text, with no breaking change', true],
])('under %j a public break is news: %s', async (message, isNews) => {
  const result = await reviewed(
    library(errors('number')),
    { 'index.ts': errors('string') },
    message,
  );
  expect(hasNews(result)).toBe(isNews);
});

test('a changed file that still names what is gone is a user', async () => {
  const user = (more) => `import feeds\ndef plan():\n    return [feeds.run${more}]\n`;
  const { impact } = await reviewed(
    { 'feeds.py': 'def run(): pass\ndef stop(): pass\n', 'plan.py': user('') },
    { 'feeds.py': 'def stop(): pass\n', 'plan.py': user(', feeds.stop') },
  );
  expect(impact.contracts).toMatchObject([{ name: 'run', users: [{ path: 'plan.py', line: 3 }] }]);
});

test('a name that Python now serves lazily does not dangle', async () => {
  const { findings } = await reviewed(
    { 'errors.py': 'class Old: pass\n', 'use.py': 'from errors import Old\nOld()\n' },
    { 'errors.py': 'from lazy import offer\noffer(globals(), {"Old": "legacy"})\n' },
  );
  expect(findings.map(({ rule }) => rule)).toEqual(['no-index']);
});

test.each([
  ['Drop `verbose` from bake', 0],
  ['Make bake faster', 1],
])('a lost parameter under %j gives %i rows', async (message, rows) => {
  const before = distribution('def bake(clay, verbose=False): pass\n');
  const after = { 'kiln/__init__.py': 'def bake(clay): pass\n' };
  expect(await said(before, after, message)).toHaveLength(rows);
});

test('what a decorator has registered is not left unused', async () => {
  const { remarks } = await reviewed(
    {
      'users.py': 'from app import login\n@login.loader\ndef load_user(): pass\n',
      'web.py': 'from users import load_user\nload_user()\n',
    },
    { 'web.py': 'import users\n' },
  );
  expect(remarks).toEqual([]);
});

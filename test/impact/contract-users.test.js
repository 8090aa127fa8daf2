import { expect, test } from 'vitest';
import { Repo } from '../support/repo.js';
import { lines } from '../support/sources.js';

const contractsOf = async (before, after) =>
  (await Repo.create(before).write(after).run('impact', { base: 'HEAD' })).contracts;

/** Each row as its name, whether it is public, and the lines of its users. */
const rowsOf = async (before, after) =>
  (await contractsOf(before, after)).map(({ name, path, isPublic, users }) =>
    [
      name ?? path,
      ...(isPublic ? ['public'] : []),
      ...users.map((user) => `${user.path}:${[user.line, ...(user.again ?? [])]}`),
    ].join(' '),
  );

test('a method is named after its class, and its users are its callers', async () => {
  const oven = (more) =>
    lines('export default class Oven {', `  heat(degrees: number${more}) {}`, '  cool() {}', '}');
  const repo = Repo.create({
    'oven.ts': oven(''),
    'index.ts': "export { default as Oven } from './oven';",
    'kitchen.ts': lines("import { Oven } from './index';", 'export const make = () => new Oven();'),
    'firing.ts': lines("import { make } from './kitchen';", 'make().cool();', 'make().heat(1);'),
    'other.ts': lines("import './oven';", '({ heat(a: number) {} }).heat(1);'),
  }).write({ 'oven.ts': oven(', minutes: number') });
  expect((await repo.run('impact', { base: 'HEAD' })).contracts).toEqual([
    {
      path: 'oven.ts',
      symbol: 'default',
      name: 'Oven.heat',
      change: 'signature',
      line: 2,
      detail: 'heat',
      before: 'heat(degrees: number)',
      after: 'heat(degrees: number, minutes: number)',
      users: [{ path: 'firing.ts', line: 3 }],
    },
  ]);
  expect(repo.cli('impact', '--base', 'HEAD', '--format', 'markdown').stdout).toContain(
    '- `oven.ts:L2`: `Oven.heat` has a new signature: `heat(degrees: number)` → `heat(degrees: number, minutes: number)`. 1 user outside this change: `firing.ts:L3`\n',
  );
});

test('an object is built where it is passed, though its type is not named there', async () => {
  const size = (more) => `export interface Size { wide: number${more} }`;
  const before = {
    'size.ts': size(''),
    'pot.ts': lines(
      "import type { Size } from './size';",
      'export const pot = (a: Size) => a.wide;',
    ),
    'shelf.ts': lines("import { pot } from './pot';", 'pot({ wide: 1 });'),
  };
  expect(await rowsOf(before, { 'size.ts': size('; tall: number') })).toEqual([
    'Size.tall shelf.ts:2',
  ]);
});

test('a type may move behind an alias in another file', async () => {
  const moved = (type) => ({
    'pot.ts': lines("import type { Size } from './size';", 'export function pot(a: Size) {}'),
    'size.ts': `export type Size = ${type};`,
  });
  const before = { 'pot.ts': 'export function pot(a: 1 | 2) {}' };
  expect(await rowsOf(before, moved('2 | 1'))).toEqual([]);
  expect(await rowsOf(before, moved('1'))).toEqual(['pot']);
});

test('in JavaScript, arguments are counted and `await` is looked for', async () => {
  const before = {
    'pot.js': lines(
      'function fill(a) {}',
      'function save() {}',
      'function swap(a, b) {}',
      'function drop(a, b) {}',
      'function pass() { return other(); }',
      'module.exports = { fill, save, swap, drop, pass };',
    ),
    'lid.js': 'export default function (a) {}',
    'shelf.js': lines(
      "const pot = require('./pot'), { save } = require('./pot');",
      'pot.fill(1, 2);',
      'pot.fill(1);',
      'async function later() { await save(); }',
      'save();',
      'pot.swap(1, 2);',
      'pot.drop(1, 2); pot.pass();',
    ),
  };
  const after = {
    'pot.js': before['pot.js']
      .replace('fill(a)', 'fill(a, b)')
      .replace('function save', 'async function save')
      .replace('swap(a, b)', 'swap(b, a)')
      .replace('drop(a, b)', 'drop(a)')
      .replace('function pass', 'async function pass'),
    'lid.js': 'export default function (a, b) {}',
  };
  expect(await rowsOf(before, after)).toEqual([
    'lid',
    'fill shelf.js:3',
    'save shelf.js:5',
    'swap shelf.js:6',
  ]);
});

test('a class with an installed base may lose an override, and no method of its own', async () => {
  const oven = (members) =>
    `import { Base } from 'base';\nexport class Oven extends Base { ${members} }`;
  const before = {
    'oven.ts': oven('heat() {} on() { super.on(); } unused() {}'),
    'shelf.ts': lines("import { Oven } from './oven';", 'new Oven().on();', 'new Oven().heat();'),
  };
  expect(await rowsOf(before, { 'oven.ts': oven('') })).toEqual(['Oven.heat shelf.ts:3']);
});

test('components are users, in their scripts and their markup', async () => {
  const pot = (more) => `export const pot = (a: { wide: number${more} }) => null;`;
  const before = {
    'pot.tsx': pot(''),
    'shelf.tsx': lines(
      "import { pot as Pot } from './pot';",
      'export const shelf = <Pot wide={1} />;',
    ),
    'rack.vue': lines(
      '<script setup lang="ts">',
      "import { pot } from './pot';",
      'pot({ wide: 1 });',
      '</script>',
      '<template>{{ pot({ wide: 2 }) }}</template>',
    ),
  };
  expect(await rowsOf(before, { 'pot.tsx': pot('; tall: number') })).toEqual([
    'pot rack.vue:3,5 shelf.tsx:2',
  ]);
});

test('a re-export is a user of a removed name, unless the barrel still gets it', async () => {
  const before = {
    'pot.ts': 'export const pot = 1, lid = 2;',
    'more.ts': 'export const more = 1;',
    'all.ts': lines("export * from './pot';", "export * from './more';"),
    'named.ts': "export { lid } from './pot';",
    'shelf.ts': lines("import { lid } from './all';", 'console.log(lid);'),
    'whole.ts': lines("import * as pot from './pot';", 'console.log(pot);'),
  };
  const after = { 'pot.ts': 'export const pot = 1;' };
  expect(await rowsOf(before, after)).toEqual(['lid named.ts:1 shelf.ts:2']);
  expect(await rowsOf(before, { ...after, 'more.ts': 'export const more = 1, lid = 2;' })).toEqual([
    'lid named.ts:1',
  ]);
});

const library = (manifest) => ({
  'package.json': {
    name: 'kiln',
    exports: { '.': './index.ts', './lid': './lid.ts' },
    ...manifest,
  },
  'index.ts': "export { pot as jar, hidden } from './pot';",
  'pot.ts': lines(
    'export function pot() {}',
    'export function inner() {}',
    '/** @internal */',
    'export function hidden() {}',
  ),
  'lid.ts': 'export function lid() {}',
});

test('a name is public where an entry point of a published package offers it', async () => {
  const { 'pot.ts': pot, 'lid.ts': lid } = library();
  const after = { 'pot.ts': pot.replaceAll('()', '(a: 1)'), 'lid.ts': lid.replace('()', '(a: 1)') };
  expect(await rowsOf(library(), after)).toEqual(['lid public', 'pot public', 'inner', 'hidden']);
  expect(await rowsOf(library({ private: true }), after)).toEqual([
    'lid',
    'pot',
    'inner',
    'hidden',
  ]);
});

test('a public name that is gone has one row, and one that only moved is not public', async () => {
  const gone = { 'index.ts': "export { hidden } from './pot';" };
  const withoutPot = { 'pot.ts': library()['pot.ts'].replace('export function pot() {}', '') };
  const moved = { 'index.ts': `${gone['index.ts']}\nexport function jar() {}` };
  expect(await rowsOf(library(), { 'lid.ts': null })).toEqual(['lid.ts public']);
  expect(await rowsOf(library(), gone)).toEqual(['jar public']);
  expect(await rowsOf(library(), { ...gone, ...withoutPot })).toEqual(['pot public']);
  expect(await rowsOf(library(), { ...moved, ...withoutPot })).toEqual(['pot']);
});

test('a type that its own package makes may gain a member, and one that users make may not', async () => {
  const source = (more) =>
    lines(
      `export interface Options { a: 1${more} }`,
      `export interface StartEvent { a: 1${more} }`,
      `export interface EventMap { a: 1${more} }`,
      `export interface Server { a: 1${more} }`,
      'export function serve(options: Options): Server { return options; }',
    );
  const before = { 'package.json': { name: 'kiln', main: 'index.ts' }, 'index.ts': source('') };
  expect(await rowsOf(before, { 'index.ts': source('; b: 2') })).toEqual(['Options.b public']);
});

const dataclass = (...fields) =>
  lines('@dataclass', 'class it:', ...fields.map((text) => `    ${text}`));
const method = (signature) => lines('class it:', `    def ${signature}: pass`);

// The lines of the user start at 2.
test.each([
  ['def it(a): pass', 'def it(a, b): pass', ['it(1)', 'it(*both)'], ['it user.py:2']],
  ['def it(a): pass', 'def it(b): pass', ['it(1)', 'it(a=1)'], ['it user.py:3']],
  ['def it(a=1): pass', 'def it(*, a=1): pass', ['it(a=1)', 'it(1)'], ['it user.py:3']],
  ['def it(a, /): pass', 'def it(b, /): pass', ['it(1)'], []],
  ['def it(a): pass', 'def it(a: int, b=1, **more) -> int: pass', ['it(1)'], []],
  ['def it(a: Optional[List[int]]): pass', 'def it(a: list[int] | None): pass', ['it(a)'], []],
  ['def it(a: int | None): pass', 'def it(a: int): pass', ['it(1)', 'it(None)'], ['it user.py:3']],
  ['def it() -> int: pass', 'def it() -> int | None: pass', ['it()', 'it() + 1'], ['it user.py:3']],
  ['def it(): pass', 'async def it(): pass', ['it()'], ['it user.py:2']],
  [
    dataclass('a: int'),
    dataclass('a: int', 'b: int'),
    ['def read(given: it): return given.a', 'it(1)'],
    ['it.__init__ user.py:3'],
  ],
  [
    dataclass('a: int'),
    dataclass('a: int', 'b: list = field(default_factory=list)'),
    ['it(1)'],
    [],
  ],
  [
    method('heat(self, a)'),
    method('heat(self, a, b)'),
    ['oven = it()', 'oven.heat(1)', 'Other().heat(1)', 'def use(given: it): given.heat(1)'],
    ['it.heat user.py:3,5'],
  ],
  [
    lines('class it(Model):', '    def total(self): pass', '    def save(self): super().save()'),
    lines('class it(Model):', '    pass'),
    ['it().save()', 'it().total()'],
    ['it.total user.py:3'],
  ],
  ['def it() -> int: pass', 'def it() -> int | str: pass', ['print(it())'], []],
  [
    lines('class it:', '    size: int'),
    lines('class it:', '    size: int | None'),
    ['print(it().size)'],
    [],
  ],
  [
    method('heat(self)'),
    lines(
      'class it:',
      '    if NEW:',
      '        def heat(self, a=1): pass',
      '    else:',
      '        def heat(self): pass',
    ),
    ['it().heat()'],
    [],
  ],
  [
    method('heat(self)'),
    method('cool(self)'),
    ['os.big_it.heat()', 'it().heat()'],
    ['it.heat user.py:3'],
  ],
  [method('_heat(self)'), method('cool(self)'), ['it()._heat()'], []],
  [method('__init__(self)'), method('cool(self)'), ['it()'], []],
  [
    method('__init__(self)'),
    method('__init__(self, a)'),
    ['class Heir(it):', '    def __init__(self): super().__init__()', 'Heir()'],
    ['it.__init__ user.py:3'],
  ],
  [
    lines('class it(Enum):', '    A = 1', '    B = 2'),
    lines('class it(Enum):', '    A = 1'),
    ['it.A', 'it.B'],
    ['it.B user.py:3'],
  ],
])('Python: %j to %j', async (before, after, use, expected) => {
  const start = { 'own.py': before, 'user.py': lines('from own import it', ...use) };
  expect(await rowsOf(start, { 'own.py': after })).toEqual(expected);
});

test('Python: a class that is imported only for annotations tells the receiver', async () => {
  const before = {
    'own.py': method('heat(self)'),
    'user.py': lines('if TYPE_CHECKING:', '    from own import it', 'def use(a: "it"): a.heat()'),
  };
  expect(await rowsOf(before, { 'own.py': method('cool(self)') })).toEqual(['it.heat user.py:3']);
});

test('Python: a module is not all of its names, and its package says which are public', async () => {
  const before = {
    'pyproject.toml': '[project]\nname = "kiln"\n',
    'kiln/__init__.py': 'from .sizes import HUGE\n',
    'kiln/sizes.py': lines('import os', 'SMALL = 1', 'LARGE = 2', 'HUGE = 3'),
    'kiln/pot.py': lines('from kiln import sizes', 'print(sizes.SMALL)'),
    'kiln/lid.py': lines('from kiln import sizes', 'print(sizes.LARGE)'),
  };
  expect(await rowsOf(before, { 'kiln/sizes.py': 'SMALL = 1\n', 'kiln/__init__.py': '' })).toEqual([
    'HUGE public',
    'LARGE kiln/lid.py:2',
  ]);
});

test.each([
  ['a field', 'size = 1;', 'readonly size: number = 1;'],
  ['an accessor', 'get size() { return 1; } set size(to) {}', 'get size() { return 1; }'],
  ['a parameter', 'constructor(public size = 1) {}', 'constructor(public readonly size = 1) {}'],
])('%s that becomes read-only breaks those who assign it', async (_, was, is) => {
  const pot = (member) => ({ 'pot.ts': `export class Pot { ${member} }\n` });
  const user = lines(
    "import { Pot } from './pot';",
    'const pot = new Pot();',
    'export const size = pot.size;',
    'pot.size = 2;',
    'pot.size++;',
    '[pot.size] = [3];',
  );
  expect(await rowsOf({ ...pot(was), 'shelf.ts': user }, pot(is))).toEqual([
    'Pot.size shelf.ts:4,5,6',
  ]);
  expect(await rowsOf({ ...pot(is), 'shelf.ts': user }, pot(was))).toEqual([]);
});

const GETTER = ['    @property', '    def size(self): return 1'];
const pythonPot = (body) => ({ 'kiln/pot.py': lines('class Pot:', ...body) });
const pythonShelf = {
  'kiln/__init__.py': '',
  'kiln/shelf.py': lines(
    'from kiln.pot import Pot',
    'pot = Pot()',
    'print(pot.size)',
    'pot.size = 2',
    'pot.size += 1',
    'a, pot.size = 1, 2',
  ),
};

test.each([
  ['a setter', [...GETTER, '    @size.setter', '    def size(self, to): pass']],
  ['a plain attribute', ['    def __init__(self): self.size = 1']],
  ['a cached property', ['    @cached_property', GETTER[1]]],
])('a Python getter in the place of %s breaks those who assign it', async (_, was) => {
  expect(await contractsOf({ ...pythonShelf, ...pythonPot(was) }, pythonPot(GETTER))).toMatchObject(
    [
      {
        name: 'Pot.size',
        cause: 'read-only',
        users: [{ path: 'kiln/shelf.py', line: 4, again: [5, 6] }],
      },
    ],
  );
});

test('a Python property that never had a setter loses none', async () => {
  const was = pythonPot(['    size = property(lambda self: 1)']);
  expect(await rowsOf({ ...pythonShelf, ...was }, pythonPot(GETTER))).toEqual([]);
});

test('a Python class of the same name is no user', async () => {
  const namesake = lines(
    'import kiln.pot',
    'print(kiln.pot.Pot)',
    'class Pot:',
    '    def __init__(self): self.size = 1',
  );
  const before = { ...pythonShelf, ...pythonPot(['    size = 1']), 'kiln/other.py': namesake };
  expect(await rowsOf(before, pythonPot(GETTER))).toEqual(['Pot.size kiln/shelf.py:4,5,6']);
});

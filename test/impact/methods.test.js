import { expect, test } from 'vitest';
import { lines } from '../support/sources.js';
import { impactOf, testsIn, testsOf, usersOf } from './support.js';

const withOven = (call) => `import { Oven } from './oven';\ntest('oven', () => ${call});\n`;
const kitchen = (oven, more) => ({
  'oven.js': oven,
  'heat.test.js': withOven('new Oven().heat'),
  'door.test.js': withOven('new Oven().open()'),
  ...more,
});
const oven = (start = 'export class Oven {') =>
  lines(start, "  get heat() { return 'BEFORE'; }", '  open() {}', '}');

test('a changed getter reaches only the tests that name it, and --safe all that hold the class', async () => {
  const files = kitchen(oven(), {
    'sun.test.js': "import { sun } from './sun';\ntest('sun', () => sun.heat);",
    'sun.js': 'export const sun = {};',
  });
  expect(await testsOf(files)).toEqual(['heat.test.js']);
  expect((await impactOf(files, undefined, { safe: true })).tests).toMatchObject([
    { path: 'heat.test.js', reason: 'uses' },
    { path: 'door.test.js', reason: 'safe' },
  ]);
});

test('a function that one method calls reaches the callers of that method', async () => {
  const files = kitchen(
    "import { gas } from './gas';\nexport class Oven {\n  get heat() { return this.#burn(); }\n  #burn() { return gas(); }\n  open() {}\n}",
    { 'gas.js': "export const gas = () => 'BEFORE';" },
  );
  expect(await testsOf(files)).toEqual(['heat.test.js']);
});

test.each([
  ['code that never imports the class', 'read(new Oven())', 'export const read = (x) => x.heat;'],
  ['destructuring', 'read(new Oven())', 'export const read = ({ heat }) => heat;'],
  ['a string', "read(new Oven(), 'heat')", 'export const read = (x, key) => x[key];'],
])('a method is reached through %s', async (_, call, reader) => {
  const files = kitchen(oven(), {
    'read.js': reader,
    'read.test.js': `import { read } from './read';\n${withOven(call)}`,
  });
  expect(await testsOf(files)).toEqual(['heat.test.js', 'read.test.js']);
});

test('a base in the repository calls an override, and only from where it names it', async () => {
  const files = kitchen(oven("import { Base } from './base';\nexport class Oven extends Base {"), {
    'base.js': 'export class Base {\n  bake() { return this.heat; }\n}',
    'bake.test.js': withOven('new Oven().bake()'),
  });
  expect(await testsOf(files)).toEqual(['bake.test.js', 'heat.test.js']);
});

test.each([
  ['an installed base', "import { Base } from 'base';\nexport class Oven extends Base {"],
  ['a mixin', 'export class Oven extends mix(Object) {'],
  ['a computed member', 'export class Oven {\n  run(name) { return this[name]; }'],
  ['a constructor that uses it', 'export class Oven {\n  constructor() { this.was = this.heat; }'],
])('with %s, every user of the class is reached', async (_, start) => {
  expect(await testsOf(kitchen(oven(start)))).toEqual(['door.test.js', 'heat.test.js']);
});

const pyUser = (call) => `from oven import Oven\n\ndef test_it():\n    assert Oven().${call}\n`;
const pyKitchen = (base = '') => ({
  'oven.py': `import lib\n\nclass Oven${base}:\n    size = 1\n\n    @property\n    def heat(self):\n        return 'BEFORE'\n\n    def open(self):\n        return 1\n`,
  'test_heat.py': pyUser('heat'),
  'test_door.py': pyUser('open()'),
});

test('in Python too, unless a base is unknown or the body of the class changed as well', async () => {
  const both = ['test_door.py', 'test_heat.py'];
  const files = pyKitchen();
  const impact = await impactOf(files);
  expect([testsIn(impact), usersOf(impact)]).toEqual([['test_heat.py'], ['test_heat.py']]);
  expect(await testsOf(pyKitchen('(lib.Model)'))).toEqual(both);
  const edit = files['oven.py'].replace('BEFORE', 'AFTER').replace('size = 1', 'size = 2');
  expect(await testsOf(files, { 'oven.py': edit })).toEqual(both);
});

test('a matcher reads the getters that it expects', async () => {
  const files = kitchen(oven(), {
    'match.test.js': withOven('expect(new Oven()).toMatchObject({ heat: 1 })'),
  });
  expect(await testsOf(files)).toEqual(['heat.test.js', 'match.test.js']);
});

test('a method that a template names may run for any user of the class', async () => {
  const files = { ...pyKitchen(), 'templates/oven.html': '{{ oven.heat }}' };
  expect(await testsOf(files)).toEqual(['test_door.py', 'test_heat.py']);
});

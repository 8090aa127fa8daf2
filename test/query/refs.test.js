import { expect, test } from 'vitest';
import { Repo } from '../support/repo.js';
import { lines } from '../support/sources.js';

const usesOf = ({ uses }) => uses.map(({ path, line, kind }) => `${path}:${line} ${kind}`);

test('uses are followed through barrels, renames and namespaces, and a namesake is none', async () => {
  const repo = Repo.create({
    'types.ts': 'export interface Money { cents: number }\n',
    'tax.ts': lines(
      "import type { Money } from './types';",
      'export function tax(m: Money) { return m; }',
      'export const twice = (m) => tax(tax(m));',
    ),
    'index.ts': lines(
      "export * from './tax';",
      "export { tax as vat } from './tax';",
      "export * as all from './tax';",
    ),
    'a.ts': lines(
      'import {',
      '  twice,',
      '  vat,',
      "} from './index';",
      'export function a() {',
      '  vat(1);',
      '  return vat(twice(2));',
      '}',
    ),
    'b.ts': lines("import * as lib from './index';", 'lib.twice(1);', 'lib.tax(1);'),
    'c.ts': lines(
      "import { all, tax } from './index';",
      '// tax',
      'export const c = (tax) => tax;',
      'export const d = all.tax(1);',
      'export const e = all.twice;',
    ),
    'other.ts': lines('function tax() {}', 'tax();'),
  });
  const { definitions } = await repo.run('refs', { symbol: 'tax' });
  expect(definitions.map(({ path }) => path)).toEqual(['other.ts', 'tax.ts']);
  expect(usesOf(definitions[0])).toEqual(['other.ts:2 use']);
  expect(usesOf(definitions[1])).toEqual([
    'a.ts:3 import',
    'a.ts:6 use',
    'a.ts:7 use',
    'b.ts:3 use',
    'c.ts:1 import',
    'c.ts:4 use',
    'index.ts:2 export',
    'tax.ts:3 use',
  ]);
  expect(definitions[1]).toMatchObject({
    relatedTypes: [{ name: 'Money', path: 'types.ts' }],
    searched: { method: 'names', files: 5 },
  });
  expect((await repo.run('refs', { symbol: 'tax', path: 'other.ts' })).definitions).toHaveLength(1);
});

test('default exports and CommonJS are followed', async () => {
  const repo = Repo.create({
    'a.js': 'export default function first() {}\n',
    'b.js': lines("import one from './a.js';", 'one();'),
    'c.cjs': lines('function second() {}', 'module.exports = second;'),
    'd.cjs': lines("const two = require('./c.cjs');", '', 'two();'),
  });
  expect(usesOf((await repo.run('refs', { symbol: 'first' })).definitions[0])).toEqual([
    'b.js:1 import',
    'b.js:2 use',
  ]);
  expect(usesOf((await repo.run('refs', { symbol: 'second' })).definitions[0])).toContain(
    'd.cjs:3 use',
  );
});

test('Python names are followed through packages and aliases', async () => {
  const repo = Repo.create({
    'app/__init__.py': 'from .money import tax\n',
    'app/money.py': 'def tax(): pass\n',
    'a.py': lines('import app', 'app.tax()'),
    'b.py': lines('from app.money import tax as vat', 'def b(tax):', '    tax()', '    vat()'),
  });
  expect(usesOf((await repo.run('refs', { symbol: 'tax' })).definitions[0])).toEqual([
    'a.py:2 use',
    'app/__init__.py:1 import',
    'b.py:1 import',
    'b.py:4 use',
  ]);
});

test('members and other languages are found by their word, and the answer says so', async () => {
  const repo = Repo.create({
    'cart.ts': 'export class Cart {\n  add() {}\n}\n',
    'a.ts': lines("import { Cart } from './cart';", 'new Cart().add();'),
    'unrelated.ts': 'new Set().add(1);\n',
    'a.go': lines('package a', '// Total sums.', 'func Total() {}', 'func Subtotal() { Total() }'),
  });
  const [add] = (await repo.run('refs', { symbol: 'Cart.add' })).definitions;
  expect([usesOf(add), add.searched.method]).toEqual([['a.ts:2 text'], 'text']);
  expect(usesOf((await repo.run('refs', { symbol: 'Total' })).definitions[0])).toEqual([
    'a.go:4 text',
  ]);
  await expect(repo.run('refs', { symbol: 'Totl' })).rejects.toMatchObject({
    hint: 'The nearest is Total.',
  });
});

test('a use in the markup of a component is found, and so is a call of a function by itself', async () => {
  const repo = Repo.create({
    'A.vue': lines(
      '<template>',
      '<p @click="add" />',
      '</template>',
      '<script setup>',
      'function add() {}',
      '</script>',
    ),
    'b.ts': lines('function walk(n) {', '  walk(n - 1);', '}'),
  });
  expect(usesOf((await repo.run('refs', { symbol: 'add' })).definitions[0])).toEqual([
    'A.vue:2 text',
  ]);
  expect(usesOf((await repo.run('refs', { symbol: 'walk' })).definitions[0])).toEqual([
    'b.ts:2 text',
  ]);
});

test('a function that is a whole CommonJS module is followed through a file that passes it on', async () => {
  const repo = Repo.create({
    'lib/app.js': 'exports = module.exports = create;\nfunction create() {}\n',
    'index.js': "module.exports = require('./lib/app');\n",
    'user.js': "const app = require('./');\napp();\napp.other();\n",
  });
  expect(repo.cli('refs', 'create').stdout.match(/user\.js:L\d/g)).toEqual(['user.js:L2']);
});

import { expect, test } from 'vitest';
import { lines, uses, value } from '../support/sources.js';
import { impactOf, usersOf } from './support.js';

const money = lines("export const round = () => 'BEFORE';", "export const format = () => 'same';");

test('a dependent has its line, its distance and the chain back to the change', async () => {
  const impact = await impactOf({
    'lib/money.ts': lines(
      "const step = () => 'BEFORE';",
      'export function round() {',
      '  return step();',
      '}',
      value('format'),
    ),
    'lib/index.ts': "\nexport { round as nearest, format } from './money';",
    'bill.ts': lines(
      "import { nearest, format } from './lib';",
      'export const title = () => format();',
      'export const bill = () => nearest();',
    ),
    'title.test.ts': "import { title } from './bill'; title();",
    'bill.test.ts': "import { bill } from './bill';\nbill();",
  });
  expect(impact.changed).toEqual([
    { path: 'lib/money.ts', status: 'modified', symbols: ['step'], members: [], effect: 'runtime' },
  ]);
  expect(impact.dependents.find(({ path }) => path === 'bill.ts')).toEqual({
    path: 'bill.ts',
    line: 3,
    distance: 1,
    reach: 'runtime',
    symbols: ['bill'],
    chain: [
      { path: 'bill.ts', line: 3, symbol: 'bill' },
      { path: 'lib/index.ts', line: 2, symbol: 'nearest' },
      { path: 'lib/money.ts', line: 3, symbol: 'round' },
      { path: 'lib/money.ts', line: 1, symbol: 'step' },
    ],
  });
  expect(impact.tests).toEqual([{ path: 'bill.test.ts', distance: 2, reason: 'uses' }]);
});

test.each([
  ['a name', {}, "import { NAME } from './money'; export const use = () => NAME();"],
  [
    'another local name',
    {},
    "import { NAME as f } from './money'; export const use = () => ({ f });",
  ],
  ['a namespace', {}, "import * as all from './money'; export const use = () => all.NAME();"],
  [
    'a destructured namespace',
    {},
    "import * as all from './money'; export function use() { const { NAME: f } = all; f(); }",
  ],
  ['JSX', {}, "import * as All from './money'; export const use = () => <All.NAME />;"],
  [
    'export *',
    { 'via.ts': "export * from './money';" },
    "import { NAME } from './via'; export const use = () => NAME();",
  ],
  [
    'export * as',
    { 'via.ts': "export * as all from './money';" },
    "import { all } from './via'; export const use = () => all.NAME();",
  ],
  [
    'an import exported again',
    { 'via.ts': "import { round, format } from './money'; export { round, format };" },
    "import { NAME } from './via'; NAME();",
  ],
  ['require', {}, "const { NAME } = require('./money'); exports.use = () => NAME();"],
  ['a required module', {}, "const all = require('./money'); exports.use = () => all.NAME();"],
  [
    'a require in a function',
    {},
    "exports.use = () => { const all = require('./money'); return all.NAME(); };",
  ],
  [
    'a forwarding CommonJS file',
    { 'via.js': "module.exports = require('./money');" },
    "exports.use = () => require('./via').NAME();",
  ],
  [
    'an awaited import',
    {},
    "export async function use() { const all = await import('./money'); all.NAME(); }",
  ],
  ['then', {}, "export const use = () => import('./money').then(({ NAME }) => NAME());"],
  [
    'an object of imports',
    { 'via.ts': "import { round, format } from './money'; export default { round, format };" },
    "import all from './via'; all.NAME();",
  ],
])('only the changed name is followed through %s', async (_, more, user) => {
  const files = {
    'money.ts': money,
    ...more,
    'yes.tsx': user.replaceAll('NAME', 'round'),
    'no.tsx': user.replaceAll('NAME', 'format'),
  };
  expect(usersOf(await impactOf(files)).filter((path) => !path.startsWith('via'))).toEqual([
    'yes.tsx',
  ]);
});

test.each([
  ['exports.name', "exports.round = () => 'BEFORE'; exports.format = () => 1;"],
  [
    'an exported object',
    "function round() { return 'BEFORE'; } module.exports = { round, format() {} };",
  ],
  [
    'one export using another',
    "exports.step = () => 'BEFORE'; exports.round = function () { return this.step(); }; exports.format = () => 1;",
  ],
  ['a default object', "export default { round: () => 'BEFORE', format: () => 1 };"],
])('and from %s', async (_, source) => {
  const user = (name) => `import all from './money.js'; export const use = () => all.${name}();`;
  expect(
    usersOf(
      await impactOf({ 'money.js': source, 'yes.js': user('round'), 'no.js': user('format') }),
    ),
  ).toEqual(['yes.js']);
});

test.each([
  [
    'a default export',
    "export default function () { return 'BEFORE'; }",
    "import f from './a'; f();",
  ],
  [
    'a module that is one function',
    "module.exports = () => 1; module.exports.extra = () => 'BEFORE';",
    "require('./a').extra();",
  ],
  [
    'a namespace that is passed on',
    money,
    "import * as all from './a'; export const use = () => register(all);",
  ],
  [
    'a lazy component',
    "export default () => 'BEFORE';",
    "export const Page = lazy(() => import('./a'));",
  ],
  [
    'a property set later',
    "export function f() {} f.extra = () => 'BEFORE';",
    "import { f } from './a'; f.extra();",
  ],
  [
    'a variable set later',
    "export let f; if (globalThis.x) { f = () => 'BEFORE'; }",
    "import { f } from './a'; f();",
  ],
  [
    'an object that uses this',
    "export const o = { a() { return 'BEFORE'; }, b() { return this.a(); } };",
    "import { o } from './a'; o.b();",
  ],
  [
    'an object that names itself',
    "export const o = { a: () => 'BEFORE', b: () => o.a() };",
    "import { o } from './a'; o.b();",
  ],
  [
    'an injected class',
    "export class Db { q() { return 'BEFORE'; } }",
    "import { Db } from './a'; @Injectable() export class S { constructor(db: Db) {} }",
  ],
  [
    'a const enum',
    "export const enum E { A = 'BEFORE' }",
    "import { E } from './a'; export const e = E.A;",
  ],
  [
    'a worker',
    "onmessage = () => 'BEFORE';",
    "export const w = () => new Worker(new URL('./a.ts', import.meta.url));",
  ],
  ['a glob', money, "export const all = import.meta.glob('./a*.ts');"],
])('a change reaches the user of %s', async (_, source, user) => {
  expect((await impactOf({ 'a.ts': source, 'user.ts': user })).dependents).toMatchObject([
    { path: 'user.ts', reach: 'runtime' },
  ]);
});

test('a local of the same name, a property and a hidden re-export are no uses', async () => {
  const files = {
    'money.ts': money,
    'shadow.ts':
      "import { round } from './money'; export const f = (round) => round() + Math.round(1);",
    'barrel.ts': "export * from './money'; export const round = () => 1;",
    'user.ts': uses('round', './barrel', 'use'),
  };
  expect((await impactOf(files)).dependents).toEqual([]);
});

test('a component is reached through its template, and by its own markup', async () => {
  const page = (name, text = 'Total') =>
    `<script setup>\nimport { round, format } from './money'\n</script>\n<template>${text} {{ ${name}() }}</template>`;
  const files = {
    'money.ts': money,
    'Yes.vue': page('round'),
    'No.vue': page('format'),
    'app.ts': "import Page from './No.vue'; mount(Page);",
  };
  expect((await impactOf(files)).dependents).toMatchObject([{ path: 'Yes.vue', line: 4 }]);
  expect(usersOf(await impactOf(files, { 'No.vue': page('format', 'Sum') }))).toEqual(['app.ts']);
  expect(
    usersOf(await impactOf(files, { 'No.vue': page('format', '<!-- note -->\n  Total') })),
  ).toEqual([]);
});

const view = {
  'view.tsx': lines(
    "import { b, a } from './ab';",
    'export const View = (p: { n: number }) => <p title="t">Sum of {a(p.n)}</p>;',
    "export const table = { 'k': (b + 1) };",
  ),
  'ab.ts': 'export const a = (n) => n, b = 1;',
  'view.test.ts': "import { View, table } from './view'; View(table);",
};

test('comments, formatting and order reach nothing', async () => {
  const reformatted = lines(
    '// A note',
    'import { a } from "./ab.js"',
    'import { b } from "./ab"',
    'export const table = {',
    '  k: b + 1, // another',
    '}',
    'export const View = (p: { n: number; }) => (',
    "  <p title='t'>",
    "    Sum of{' '}",
    '    {/* why */}',
    '    {a(p.n)}',
    '  </p>',
    ')',
  );
  expect(await impactOf(view, { 'view.tsx': reformatted })).toMatchObject({
    changed: [{ symbols: [], effect: 'none' }],
    dependents: [],
    tests: [],
    packages: [],
  });
});

test.each([
  ['Sum of', 'Sum  of'],
  ['b + 1', 'b - 1'],
  ['b + 1', "b + '1'"],
  ['{ b, a }', '{ b as a, a as b }'],
  ['p.n)', 'p?.n)'],
])('but %j to %j is a change', async (from, to) => {
  expect(
    (await impactOf(view, { 'view.tsx': view['view.tsx'].replace(from, to) })).tests,
  ).toHaveLength(1);
});

test('a type edit reaches the users of the type, and no test at run time', async () => {
  const impact = await impactOf({
    'model.ts': lines(
      "export interface Cart { kind: 'BEFORE' }",
      'export interface Other {}',
      value('make'),
    ),
    'total.ts':
      "import type { Cart } from './model'; export const total = (cart: Cart) => 1; export const log = () => ({}) as Cart;",
    'caller.ts': uses('total', './total', 'call'),
    'logger.ts': uses('log', './total', 'call'),
    'other.ts': "import { type Other, make } from './model'; export const other: Other = make();",
    'total.test.ts': "import { total } from './total'; total();",
  });
  expect([impact.changed[0].effect, usersOf(impact), impact.tests, impact.untested]).toEqual([
    'type',
    ['caller.ts', 'total.test.ts', 'total.ts'],
    [],
    [],
  ]);
  expect(new Set(impact.dependents.map(({ reach }) => reach))).toEqual(new Set(['type']));
});

test('a body edit does not reach those who use only the type', async () => {
  const files = {
    'a.ts': "export class A { m() { return 'BEFORE'; } }",
    'typed.ts': "import { A } from './a'; export let a: A;",
  };
  expect((await impactOf(files)).dependents).toEqual([]);
});

test('code that runs on load counts for the whole file, and says so', async () => {
  const files = {
    'boot.ts': lines("configure('BEFORE');", value('one')),
    'named.ts': uses('one', './boot', 'use') + value('unrelated'),
    'bare.ts': "import './boot';",
    'far.test.ts': "import { unrelated } from './named'; unrelated();",
  };
  expect(await impactOf(files)).toMatchObject({
    changed: [{ wholeFile: 'code that runs as it loads changed' }],
    dependents: [
      { path: 'bare.ts', wholeFile: 'it uses the change as it loads' },
      { path: 'named.ts' },
    ],
    tests: [{ path: 'far.test.ts', reason: 'loads' }],
  });
});

test('a file that cannot be parsed counts whole, changed or on the way', async () => {
  const files = {
    'money.ts': money,
    'wip.ts': `${uses('round', './money', 'use')}${value('other')}function open() {`,
    'end.ts': uses('other', './wip', 'end'),
  };
  expect((await impactOf(files)).dependents).toMatchObject([
    { path: 'wip.ts', wholeFile: 'it could not be parsed' },
    { path: 'end.ts' },
  ]);
  expect(await impactOf(files, { 'wip.ts': `${files['wip.ts']} 1` })).toMatchObject({
    changed: [{ wholeFile: 'it could not be parsed' }],
    dependents: [{ path: 'end.ts' }],
  });
});

test('a new line in a barrel, and a move with its imports mended, reach nobody else', async () => {
  const files = {
    'money.ts': money,
    'index.ts': "export * from './money';",
    'bill.ts': uses('round', './index', 'bill'),
  };
  expect(
    (
      await impactOf(files, {
        'new.ts': value('fresh'),
        'index.ts': `${files['index.ts']} export * from './new';`,
      })
    ).dependents,
  ).toEqual([]);
  expect(
    (
      await impactOf(files, {
        'money.ts': null,
        'lib/money.ts': money,
        'index.ts': "export * from './lib/money';",
      })
    ).dependents,
  ).toEqual([]);
});

test('a chain of thousands of files is followed, and each is cited in a few steps', async () => {
  const chain = Array.from({ length: 3000 }, (_, n) => [
    `f${n + 1}.ts`,
    uses(`f${n}`, `./f${n}`, `f${n + 1}`),
  ]);
  const { dependents } = await impactOf({
    'f0.ts': "export const f0 = () => 'BEFORE';",
    ...Object.fromEntries(chain),
  });
  expect([
    dependents.length,
    dependents.at(-1).distance,
    dependents.at(-1).chain.length,
    dependents.at(-1).chain.at(-1).path,
  ]).toEqual([3000, 3000, 12, 'f0.ts']);
});

const cart = (heritage = '') => ({
  'cart.ts': `export class Cart ${heritage} {\n  total() { return this.sum(); }\n  sum() { return 'BEFORE'; }\n  clear() {}\n}`,
  'typed.ts':
    "import type { Cart } from './cart';\nexport const bill = (cart: Cart) =>\n  cart.total();",
  'shaped.ts':
    "import { Cart } from './cart'; export const pay = (due: { total(): string } = new Cart()) => due.total();",
  'clears.ts':
    "import { Cart } from './cart'; class Sheet { total() {} } export const reset = () => [new Cart().clear(), new Sheet().total()];",
  'bill.test.ts':
    "import { bill } from './typed'; import { Cart } from './cart'; bill(new Cart());",
  'reset.test.ts': "import { reset } from './clears'; reset();",
});

test('--precise follows a changed method to its callers, and drops the other users of the class', async () => {
  expect(usersOf(await impactOf(cart()))).toEqual([
    'bill.test.ts',
    'clears.ts',
    'reset.test.ts',
    'shaped.ts',
    'typed.ts',
  ]);
  const impact = await impactOf(cart(), undefined, { precise: true });
  expect([impact.changed[0].members, usersOf(impact), impact.untested]).toEqual([
    ['Cart.sum'],
    ['bill.test.ts', 'shaped.ts', 'typed.ts'],
    [],
  ]);
  expect(impact.dependents.find(({ path }) => path === 'typed.ts')).toMatchObject({
    line: 3,
    distance: 1,
    chain: [{ symbol: 'bill' }, { symbol: 'Cart.sum', line: 3 }],
  });
});

test('--precise keeps every user of a class whose base may call the method', async () => {
  expect(
    usersOf(await impactOf(cart('extends HTMLElement'), undefined, { precise: true })),
  ).toEqual(['bill.test.ts', 'clears.ts', 'reset.test.ts', 'shaped.ts', 'typed.ts']);
});

test("--precise cites the use of an interface's member", async () => {
  const files = {
    'model.ts': "export interface Order { state: 'BEFORE' }",
    'load.ts': "import type { Order } from './model'; export declare const load: () => Order;",
    'page.ts':
      "import { load } from './load';\nexport function page() {\n  const order = load();\n  return order.state;\n}",
  };
  expect((await impactOf(files, undefined, { precise: true })).dependents).toContainEqual(
    expect.objectContaining({ path: 'page.ts', line: 4, reach: 'type' }),
  );
});

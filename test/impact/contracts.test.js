import { expect, test } from 'vitest';
import { Repo } from '../support/repo.js';
import { CONFIG, lines, uses, value } from '../support/sources.js';

const files = {
  'money.ts': lines('export function round(n: number) { return n; }', value('format', 7)),
  'index.ts': "export * from './money';",
  'bill.ts': uses('round', './index', 'bill'),
  'label.ts': uses('format', './money', 'label'),
};
const changed = (edit, start = files) => Repo.create(start).write(edit);
const impactOf = (edit, start) => changed(edit, start).run('impact', { base: 'HEAD' });
const withoutRound = { 'money.ts': value('format', 7) };

test('a removed export names its users, and the import that dangles is an error', async () => {
  const { contracts, findings } = await impactOf(withoutRound);
  expect(contracts).toEqual([
    {
      path: 'money.ts',
      symbol: 'round',
      name: 'round',
      change: 'removed',
      before: 'round(n: number)',
      users: [{ path: 'bill.ts', line: 2 }],
    },
  ]);
  expect(findings).toMatchObject([
    {
      rule: 'dangling-import',
      severity: 'error',
      message: 'index.ts no longer exports round, and 1 import still needs it.',
      evidence: [{ path: 'bill.ts', line: 1 }],
    },
  ]);
});

test('in check it only advises, and it can be accepted', async () => {
  const repo = changed(withoutRound);
  expect(await repo.verdicts()).toEqual(['warning dangling-import']);
  expect(
    await repo
      .write({
        [CONFIG]: 'accept: [{ rule: dangling-import, paths: [bill.ts], reason: Generated. }]',
      })
      .verdicts(),
  ).toEqual([]);
});

test('a rename is recognised, and users that the change mends are not listed', async () => {
  const impact = await impactOf({
    'money.ts': files['money.ts'].replace('round', 'nearest'),
    'bill.ts': uses('nearest', './index', 'bill'),
  });
  expect([impact.contracts, impact.findings]).toEqual([
    [
      {
        path: 'money.ts',
        symbol: 'round',
        name: 'round',
        change: 'renamed',
        before: 'round(n: number)',
        after: 'nearest(n: number)',
        detail: 'nearest',
        line: 1,
        users: [],
      },
    ],
    [],
  ]);
});

test.each([
  ['export function f(a: number) {}', 'export function f(a: number, b: string) {}', true],
  ['export function f(a: number) {}', 'export async function f(a: number) {}', true],
  ['export const f = (a): string => a;', 'export const f = (a): number => a;', true],
  ['function f(a) {} module.exports = { f };', 'function f(a, b) {} module.exports = { f };', true],
  ['export class f { m(a: 1) {} }', 'export class f { m(a: 2) {} }', true],
  ['export interface f { a: 1 }', 'export interface f { a: 2 }', true],
  ['export function f(a?: 1) {}', 'export function f() {}', true],
  ['export function f(a: 1) {}', 'export function f(a: 1, b = 2) {}', false],
  ['export enum f { A, B }', 'export enum f { A }', true],
  ['export function f(a: number) {}', 'export const f = (renamed: number) => { run(); };', false],
  ['export function f(a = 1) {}', 'export function f(a = 2) {}', false],
  ['export const f = 1;', 'export const f = 2;', false],
  [
    'export class f { m() {} private p() {} }',
    'export class f { m() { run(); } added() {} }',
    false,
  ],
  ['export interface f { a: 1 }', 'export interface f { a: 1; b(): 2 }', true],
  ['export interface f { a: 1 }', 'export interface f { a: 1; b?(): 2 }', false],
  ['export function f(a) {}', 'export function f(a: number): void {}', false],
  ['export function f(a: number): 1 {}', 'export function f(a) {}', false],
  ['export class f { _m() {} }', 'export class f {}', false],
  ['export type f = 1 | 2;', 'export type f = 3 | 2 | 1;', false],
  ['export function f(a: Theirs) {}', 'export function f(a: Others) {}', false],
])('%s to %s can break a user: %s', async (before, after, expected) => {
  const { contracts } = await impactOf({ 'a.ts': after }, { 'a.ts': before });
  expect(contracts.map(({ symbol, change }) => [symbol, change])).toEqual(
    expected ? [['f', 'signature']] : [],
  );
});

test('a deleted or moved file names those who still import it', async () => {
  const importers = [
    { path: 'index.ts', line: 1 },
    { path: 'label.ts', line: 1 },
  ];
  const deleted = await impactOf({ 'money.ts': null });
  expect(deleted.contracts).toEqual([{ path: 'money.ts', change: 'deleted', users: importers }]);
  expect(deleted.findings).toMatchObject([
    { message: 'money.ts is gone, and 2 imports still need it.', evidence: importers },
  ]);
  expect((await impactOf({ 'money.ts': null, 'cash.ts': files['money.ts'] })).contracts).toEqual([
    { path: 'money.ts', change: 'moved', detail: 'cash.ts', users: importers },
  ]);
});

test('a file that moved away from what it imports dangles too', async () => {
  const { findings } = await impactOf({ 'label.ts': null, 'ui/label.ts': files['label.ts'] });
  expect(findings).toMatchObject([
    { rule: 'dangling-import', evidence: [{ path: 'ui/label.ts', line: 1 }] },
  ]);
});

test.each([
  [
    'the name moved behind export *',
    { 'money.ts': `export * from './round';\n${value('format', 7)}`, 'round.ts': value('round') },
  ],
  ['a package may now supply it', { 'money.ts': `export * from 'maths';\n${value('format', 7)}` }],
  [
    'the module builds its exports at run time',
    { 'money.ts': 'Object.assign(module.exports, build());' },
  ],
  ['the file is being edited', { 'money.ts': `${value('format', 7)}export function round(n {` }],
  ['the import never resolved', { 'new.ts': "import './generated/client';" }],
])('nothing dangles where %s', async (_, edit) => {
  const { findings } = await impactOf(edit);
  expect(findings.filter(({ message }) => !message.includes('no longer parses'))).toEqual([]);
});

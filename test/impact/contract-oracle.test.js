import ts from 'typescript';
import { beforeAll, expect, test } from 'vitest';
import { Repo } from '../support/repo.js';

// TypeScript says which lines of a user break. Each case is the old code, the new code, and the
// lines of one user, of which only some are meant to break.
const cases = {
  'a new required parameter': [
    'export function it(a: number) {}',
    'export function it(a: number, b: string) {}',
    ['it(1);'],
  ],
  'an optional parameter that becomes required': [
    'export function it(a: number, b?: string) {}',
    'export function it(a: number, b: string) {}',
    ["it(1, 'b');", 'it(1);'],
  ],
  'a dropped parameter': [
    'export function it(a: number, b?: string) {}',
    'export function it(a: number) {}',
    ['it(1);', "it(1, 'b');"],
  ],
  'a narrowed parameter': [
    'export function it(a: string | number) {}',
    'export function it(a: string) {}',
    ["it('a');", 'it(1);', '[1].forEach(it);'],
  ],
  'a widened parameter and a narrowed result': [
    "export function it(a: string[]): string | null { return ''; }",
    "export function it(renamed: readonly string[] | number, b = 1): string { return ''; }",
    ["it(['a'])?.length;"],
  ],
  'a widened result': [
    "export function it(): string { return ''; }",
    "export function it(): string | undefined { return ''; }",
    ['it();', 'it()?.length;', 'it().length;', 'export const text: string = it();'],
  ],
  'a widened result in a promise': [
    'export async function it(): Promise<number> { return 1; }',
    'export async function it(): Promise<number | null> { return 1; }',
    ['await it();', '(await it()).toFixed();'],
  ],
  'sync to async': [
    'export function it(): number { return 1; }',
    'export async function it(): Promise<number> { return 1; }',
    ['await it();', 'it().toFixed();'],
  ],
  'an equal alias and a reordered union': [
    "export function it(a: 'x' | 'y', b: { c: number }) {}",
    "type A = 'y' | 'x';\nexport interface B { c: number }\nexport function it(a: A, b: B) {}",
    ["it('x', { c: 1 });"],
  ],
  'a changed alias that is not exported': [
    'type A = { a: number };\nexport function it(a: A) {}',
    'type A = { a: number; b: number };\nexport function it(a: A) {}',
    ['it({ a: 1 });', 'const both = { a: 1, b: 2 }; it(both);'],
  ],
  'a new overload': [
    'export function it(a: string) {}',
    'export function it(a: string): void;\nexport function it(a: 1, b: 2): void;\nexport function it() {}',
    ["it('a');"],
  ],
  'a removed overload': [
    'export function it(a: string): void;\nexport function it(a: 1): void;\nexport function it() {}',
    'export function it(a: string) {}',
    ["it('a');", 'it(1);'],
  ],
  'a callback that is given more, and one that is given less': [
    'export const it = { more(f: (a: 1) => void) {}, less(f: (a: 1, b: 2) => void) {} };',
    'export const it = { more(f: (a: 1, b: 2) => void) {}, less(f: (a: 1) => void) {} };',
    ['it.more((a) => a);', 'it.less((a) => a);', 'it.less((a, b) => b);'],
  ],
  'a new required property': [
    'export interface it { a: number }',
    'export interface it { a: number; b: number; c?: number }',
    [
      'export const read = (given: it) => given.a;',
      'export const built: it = { a: 1 };',
      'export const copy = (given: it): it => ({ ...given, a: 2 });',
      'export class Built implements it { a = 1; }',
    ],
  ],
  'a property that becomes required': [
    'export type it = { a?: number };',
    'export type it = { a: number };',
    ['export const full: it = { a: 1 };', 'export const empty: it = {};'],
  ],
  'a property that becomes optional': [
    'export interface it { a: number }',
    'export interface it { a?: number }',
    ['export const full: it = { a: 1 };', 'export const read = (given: it) => given.a.toFixed();'],
  ],
  'a removed property': [
    'export interface it { a: number; b?: number }',
    'export interface it { a: number }',
    [
      'export const a = (given: it) => given.a;',
      'export const b = ({ b }: it) => b;',
      'export const built: it = { a: 1, b: 2 };',
      'export const other = { b: 1 }.b;',
    ],
  ],
  'a narrowed union': [
    "export type it = 'a' | 'b';",
    "export type it = 'a' | 'c';",
    ["export const a: it = 'a';", "export const b: it = 'b';"],
  ],
  'a removed enum member': [
    'export enum it { A, B }',
    'export enum it { A, C }',
    ['it.A;', 'it.B;', 'export type B = it.B;'],
  ],
  'a removed method, and one that moved to a base': [
    'export class it { gone() {} moved() {} static made() {} }',
    'class Base { moved() {} }\nexport class it extends Base {}',
    ['new it().moved();', 'new it().gone();', 'it.made();', '({ gone() {} }).gone();'],
  ],
  'a method that becomes private': [
    'export class it { m() {} }',
    'export class it { private m() {} }',
    ['new it();', 'new it().m();'],
  ],
  'a removed empty constructor and a private member': [
    'export class it { constructor() {} private p(a: 1) {} }',
    'export class it { private p(a: 2) {} }',
    ['new it();'],
  ],
  'a new constructor': [
    'export class it {}',
    'export class it { constructor(a: number) {} }',
    [
      'export const typed = (given: it) => given;',
      'new it();',
      'class Heir extends it {}',
      'new Heir();',
      'export class Other extends it { constructor() { super(); } }',
    ],
  ],
  'a new abstract method': [
    'export abstract class it {}',
    'export abstract class it { abstract m(): void; }',
    ['export class Has extends it { m() {} }', 'export class Lacks extends it {}'],
  ],
  'a narrowed result of a method that users implement': [
    'export interface it { m(): string | number }',
    'export interface it { m(): string }',
    ["export const a: it = { m: () => 'a' };", 'export const b: it = { m: () => 1 };'],
  ],
  'a type argument of an alias': [
    'export function it(a: { value: string }) {}',
    'type Box<T> = { value: T };\nexport function it(a: Box<number>) {}',
    ["it({ value: 'a' });"],
  ],
};

const all = Object.entries(cases).map(([title, [before, after, lines]], at) => ({
  title,
  before,
  after,
  lines,
  own: `own${at}.ts`,
  user: `user${at}.ts`,
  use: [`import { it } from './own${at}';`, ...lines].join('\n'),
}));

function errorLines(repo) {
  const program = ts.createProgram(
    all.map(({ user }) => repo.path(user)),
    {
      strict: true,
      target: ts.ScriptTarget.ESNext,
      module: ts.ModuleKind.Preserve,
      lib: ['lib.es2022.d.ts'],
      types: [],
    },
  );
  const linesOf = ({ user }) => {
    const file = program.getSourceFile(repo.path(user));
    const errors = program.getSemanticDiagnostics(file);
    return [
      ...new Set(errors.map(({ start }) => file.getLineAndCharacterOfPosition(start).line + 1)),
    ];
  };
  return new Map(all.map((item) => [item.title, linesOf(item)]));
}

let atBase;
let atHead;
let contracts;
beforeAll(async () => {
  const repo = Repo.create({
    ...Object.fromEntries(all.map(({ own, before }) => [own, before])),
    ...Object.fromEntries(all.map(({ user, use }) => [user, use])),
  });
  atBase = errorLines(repo);
  repo.write(Object.fromEntries(all.map(({ own, after }) => [own, after])));
  atHead = errorLines(repo);
  contracts = (await repo.run('impact', { base: 'HEAD' })).contracts;
}, 60_000);

test.each(all)('$title hurts the lines that TypeScript rejects', ({ title, own }) => {
  const rows = contracts.filter(({ path }) => path === own);
  const lines = rows.flatMap(({ users }) =>
    users.flatMap(({ line, again = [] }) => [line, ...again]),
  );
  expect(atBase.get(title)).toEqual([]);
  expect(new Set(lines)).toEqual(new Set(atHead.get(title)));
  expect(rows.length > 0).toBe(atHead.get(title).length > 0);
});

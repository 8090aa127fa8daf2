import { expect, test } from 'vitest';
import { extractFacts } from '../../../src/code/parsers/extract.ts';
import { scriptReader } from '../../../src/plugins/languages/javascript/reader.ts';
import { lines } from '../../support/sources.js';

const facts = (text, dialect = 'js') => extractFacts(Buffer.from(text), scriptReader(dialect));
const imports = (text, dialect) =>
  facts(text, dialect).imports.map(({ line, kind, specifier }) => `${line} ${kind} ${specifier}`);

// biome-ignore-start lint/suspicious/noTemplateCurlyInString: these strings are source code
test.each([
  ["const a = require('./a');", 'load ./a'],
  ["if (x) { try { require('./a') } catch {} }", 'load ./a'],
  ["(function () { require('./a') })();", 'load ./a'],
  ["(function () { require('./a') }).call(this);", 'load ./a'],
  ["class A { static a = require('./a') }", 'load ./a'],
  ["class A { a = require('./a') }", 'deferred ./a'],
  ["function open() { return require('./a') }", 'deferred ./a'],
  ["module.exports = { get a() { return require('./a') } }", 'deferred ./a'],
  ["define(function (require) { require('./a') })", 'deferred ./a'],
  ["const require = createRequire(import.meta.url); require('./a');", 'load ./a'],
  ["require(path.join(__dirname, '../a'))", 'load ../a'],
  ["require(__dirname + '/a')", 'load ./a'],
  ["import('./a')", 'deferred ./a'],
  ['import(`./a`)', 'deferred ./a'],
  ["await import('./a')", 'load ./a'],
  ["(async () => { await import('./a') })()", 'deferred ./a'],
  ["import defer * as a from './a'", 'deferred ./a'],
  ['import(`./locales/${name}.js`)', 'deferred ./locales/*.js'],
  ['require(`./plugins/${name}`)', 'deferred ./plugins/*'],
  ["import.meta.glob('./p/*.js')", 'deferred ./p/*.js'],
  ["import.meta.glob('./p/*.js', { eager: true })", 'load ./p/*.js'],
  ["import.meta.glob('./p/*.js', { eager: true, query: '?raw' })", 'asset ./p/*.js'],
  ["new Worker(new URL('./a.js', import.meta.url))", 'deferred ./a.js'],
  ["new SharedWorker(fileURLToPath(new URL('a.js', import.meta.url)))", 'deferred ./a.js'],
  ["new URL('./logo.png', import.meta.url)", 'asset ./logo.png'],
  ["read(path.join(__dirname, 'rates.csv'))", 'asset ./rates.csv'],
  ["require.resolve('./a')", 'asset ./a'],
  ["vi.mock('./a')", 'deferred ./a'],
  ["/** @type {Map<string, import('@x/a').A>} */ let a;", 'type @x/a'],
  ["/** @import { A } from './a' */", 'type ./a'],
  ["/// <reference path='./a.d.ts' />", 'type ./a.d.ts'],
  ["import typeof A from './a'", 'type ./a'],
  ["import { type A } from './a'; function f(a: ?A) {}", 'type ./a'],
])('%s', (text, expected) => {
  expect(imports(text)).toEqual([`1 ${expected}`]);
});

test.each([
  "// import a from './a'",
  "const text = `import a from './a'; require('./a')`;",
  "const help = <p>import rows from 'sheet'</p>;",
  "/** Call import('./a') first.\n * @example import('./a') */",
  "function require(name) {} require('./a');",
  "bundle(function (module, require) { require('./a') });",
  "loader.require('./a');",
  "new URL('.', import.meta.url); new URL('./a.js', base); path.join(__dirname, 'src');",
])('no import in %j', (text) => {
  expect(imports(text)).toEqual([]);
});

test('a target that only the running program knows is listed', () => {
  expect(
    facts(lines('require(name);', "import(ok ? './a' : other);", 'import(`./${name}`);')),
  ).toMatchObject({
    imports: [{ specifier: './a' }],
    computedImports: [1, 2, 3],
  });
});
// biome-ignore-end lint/suspicious/noTemplateCurlyInString: see above

test('imports in types, decorators and ambient modules', () => {
  const text = lines(
    "type A = import('./a').A;",
    "declare module './b' { interface B {} }",
    "@Component({ templateUrl: 'c.html', styleUrls: ['./c.css'] })",
    "class C { m(@Inject(require('./d')) d: typeof import('./e')) {} }",
  );
  expect(imports(text, 'ts')).toEqual([
    '1 type ./a',
    '2 type ./b',
    '3 asset c.html',
    '3 asset ./c.css',
    '4 deferred ./d',
    '4 type ./e',
  ]);
});

test('Flow keeps its value imports and exports', () => {
  const text = lines(
    '// @flow',
    "import type { A } from './a';",
    "import { b } from './b';",
    'export opaque type Id = string;',
    'export const c = (b: any);',
  );
  expect(imports(text)).toEqual(['2 type ./a', '3 load ./b']);
  expect(facts(text).exports.map(({ name, kind }) => `${kind} ${name}`)).toEqual([
    'type Id',
    'value c',
  ]);
  expect(facts(text).problem).toBeUndefined();
});

test('old and loose JavaScript is read in full', () => {
  const text = lines(
    '#!/usr/bin/env node',
    "var package = require('./meta');",
    'with (package) { mode = 0755 }',
    'return;',
  );
  expect([imports(text), facts(text).problem]).toEqual([['2 load ./meta'], undefined]);
});

test.each([
  [
    'an unclosed brace',
    lines("import './a';", 'function open() {', "import './b';"),
    ['1 load ./a', '3 load ./b'],
  ],
  ['a broken statement after an import', lines("import './a';", 'open(;'), ['1 load ./a']],
  [
    'prose in a template',
    lines('const s = `', "import './prose';", '`;', "import './a';", '}'),
    ['4 load ./a'],
  ],
  [
    'conflict markers',
    lines('<<<<<<< HEAD', "import './a';", '=======', "import './b';", '>>>>>>> topic'),
    ['2 load ./a', '4 load ./b'],
  ],
])('a file with %s is partly read', (_, text, expected) => {
  expect(imports(text, 'ts')).toEqual(expected);
  expect(facts(text, 'ts').problem.message).toMatch(/partly read/);
});

test('every way of saving a file gives the same facts', () => {
  const text = lines('// größe', "import './a';", 'export const maß = 1;');
  const utf16 = Buffer.from(`\uFEFF${text}`, 'utf16le');
  const variants = [
    `\uFEFF${text}`,
    text.replaceAll('\n', '\r\n'),
    utf16,
    Buffer.from(utf16).swap16(),
    Buffer.from(text, 'latin1'),
    text.replace('größe', '😀'.repeat(20)),
  ];
  for (const variant of variants) expect(facts(variant, 'ts')).toEqual(facts(text, 'ts'));
});

test('exports of both module systems', () => {
  const names = (text, dialect) => facts(text, dialect).exports.map(({ name }) => name);
  const esm =
    "export const { a, b: [c] } = x; export default 1; export { d as 'e f' }; export * from './g'; export * as h from './h'; export type I = 1;";
  expect(names(esm, 'ts')).toEqual(['a', 'c', 'default', 'e f', '*', 'h', 'I']);
  const commonJs =
    "module.exports = { a, b() {} }; exports.c = 1; Object.defineProperty(exports, 'd', {}); function later() { exports.no = 1 }";
  expect(names(commonJs)).toEqual(['a', 'b', 'c', 'd']);
  expect(names('module.exports = function () {}')).toEqual(['default']);
});

test('complexity is one plus the branches', () => {
  const text =
    'function f(a) { if (a && b) for (;;) x ? 1 : 2; switch (a) { case 1: default: } try {} catch {} }';
  expect(facts(text).complexity).toBe(7);
});

import { expect, test } from 'vitest';
import { Repo } from '../support/repo.js';
import { lines, tsconfig, uses, value } from '../support/sources.js';

const pathsOf = (items) => items.map(({ path }) => path).sort();
const impactOf = (files, edit) => Repo.create(files).write(edit).run('impact', { base: 'HEAD' });
const testsOf = async (files, edit) => pathsOf((await impactOf(files, edit)).tests);
const dependentsOf = async (files, edit) => pathsOf((await impactOf(files, edit)).dependents);

const runs = (before = '') => `${before}\nimport { send } from './send';\nsend();\n`;
const mail = (runner, manifest = {}) => ({
  'package.json': { devDependencies: { [runner]: '1' }, ...manifest },
  'src/smtp.ts': value('smtp'),
  'src/send.ts': `import 'got';\nimport 'fs';\n${uses('smtp', './smtp', 'send')}`,
  'src/__mocks__/smtp.js': value('smtp'),
  '__mocks__/got.js': value('got'),
  '__mocks__/fs.js': value('fs'),
  'src/plain.test.ts': runs(),
  'src/apart.test.ts': 'test();',
});

test('a manual mock reaches the tests that ask for it without a factory', async () => {
  const files = {
    ...mail('jest'),
    'src/asks.test.ts': runs("jest.mock('other').mock('./smtp');"),
    'src/promise.test.ts': runs("vi.mock(import('./smtp'));"),
    'src/factory.test.ts': runs("jest.mock('./smtp', () => ({}));"),
  };
  const asking = ['src/asks.test.ts', 'src/promise.test.ts'];
  expect(await testsOf(files, { 'src/__mocks__/smtp.js': value('smtp', 2) })).toEqual(asking);
  expect(await testsOf(files, { 'src/__mocks__/smtp.js': null })).toEqual(asking);
});

test.each([
  ['jest', 'got', ['src/asks.test.ts', 'src/plain.test.ts']],
  ['jest', 'fs', ['src/asks.test.ts']],
  ['vitest', 'got', ['src/asks.test.ts']],
])('under %s, the mock of %s reaches %j', async (runner, name, expected) => {
  const files = {
    ...mail(runner),
    'src/asks.test.ts': runs("vi.mock('got'); vi.mock('node:fs');"),
  };
  expect(await testsOf(files, { [`__mocks__/${name}.js`]: value(name, 2) })).toEqual(expected);
});

test.each([
  ['the manifest', mail('jest', { jest: { automock: true } })],
  ['the config', { ...mail('jest'), 'jest.config.js': 'module.exports = { automock: true };' }],
  [
    'a config that builds on another',
    {
      ...mail('jest'),
      'jest.config.js': "module.exports = { ...require('./shared') };",
      'shared.js': 'module.exports = { automock: !false };',
    },
  ],
  ['a call', { ...mail('jest'), 'src/plain.test.ts': runs('jest.enableAutomock();') }],
])('automock from %s serves each test that loads the module', async (_, files) => {
  const edit = { 'src/__mocks__/smtp.js': value('smtp', 2) };
  expect(await testsOf(files, edit)).toEqual(['src/plain.test.ts']);
});

test.each([
  ['a pragma', '/** @jsxImportSource ./ui */', {}],
  ['the tsconfig', '', { jsxImportSource: 'ui', paths: { 'ui/*': ['./ui/*'] } }],
  ['a classic pragma', "/** @jsx jsx */ import { jsx } from './ui/jsx-runtime';", {}],
  ['jsxFactory', "import { jsx as h } from './ui/jsx-runtime';", { jsxFactory: 'h' }],
])('the JSX runtime that %s names reaches the code with JSX', async (_, head, options) => {
  const files = {
    'tsconfig.json': tsconfig(options),
    'ui/jsx-runtime.ts': value('jsx'),
    'view.tsx': lines(head, 'export const View = () => <p />;', 'export const size = () => 1;'),
    'view.test.ts': "import { View } from './view'; View();",
    'size.test.ts': "import { size } from './view'; size();",
  };
  expect(await testsOf(files, { 'ui/jsx-runtime.ts': value('jsx', 2) })).toEqual(['view.test.ts']);
});

test('a Sass partial reaches the code behind its stylesheets, edited or deleted', async () => {
  const files = {
    'theme/_colors.scss': '$ink: red;',
    'theme/_index.scss': "@forward 'colors';",
    'card.module.scss': "@use 'theme' as t;",
    'card.js': "import styles from './card.module.scss';\nexport const card = () => styles.a;",
    'other.scss': "// @use 'theme';\n/* @import 'theme'; */ a { content: \"@use 'theme'\"; }",
  };
  const reached = ['card.js', 'card.module.scss', 'theme/_index.scss'];
  expect(await dependentsOf(files, { 'theme/_colors.scss': '$ink: blue;' })).toEqual(reached);
  expect(await dependentsOf(files, { 'theme/_colors.scss': null })).toEqual(reached);
});

/** The file that refers, its text, and the file that it means. */
const REFERENCES = [
  ['a.css', '@import url("x/b.css") screen;', 'x/b.css'],
  ['a.css', 'a { background: url(//cdn.test/x.png), url(img/b%20c.png?v=1#top) }', 'img/b c.png'],
  ['a.module.css', '.a { composes: b c from "./b.module.css" }', 'b.module.css'],
  ['a.scss', "@import 'one',\n  'parts/b';", 'parts/_b.scss'],
  ['a.scss', "@use '@/styles/b';", 'src/styles/_b.scss'],
  ['a.scss', "@use '~kit/b';", 'kit/_b.scss'],
  ['x/a.scss', "@use 'b';", 'src/styles/_b.scss'],
  ['a.scss', "@include meta.load-css('b');", 'b.scss'],
  ['a.sass', '@import parts/b\na\n  top: 0', 'parts/_b.sass'],
  ['a.less', '@import (reference, optional) "b";', 'b.less'],
  ['a.styl', "@require 'parts/*'", 'parts/b.styl'],
  ['a.vue', '<template><p /></template><style lang="scss">@use "@/b";</style>', 'src/_b.scss'],
  ['a.vue', '<template><img src="@/b.png"></template>', 'src/b.png'],
  ['a.svelte', '<style>@import "./b.css";</style>', 'b.css'],
  ['a.ts', "@Component({ templateUrl: './b.html' }) export class A {}", 'b.html'],
  ['a.ts', "@Component({ styleUrls: ['b.scss'] }) export class A {}", 'b.scss'],
  ['a.html', '<script type="module" src="/src/b.js"></script>', 'src/b.js'],
  ['a.html', '<script type="module">import "./b.js"</script>', 'b.js'],
  ['a.html', '<LINK rel=stylesheet href="%PUBLIC_URL%/b.css">', 'public/b.css'],
  ['a.graphql', '#import "./b.graphql"\nquery { ...B }', 'b.graphql'],
  ['a.json', '{ "items": [{ "$ref": "defs/b.json#/x" }] }', 'defs/b.json'],
  ['a.yaml', 'paths:\n  /a:\n    $ref: ./b.yaml', 'b.yaml'],
  ['api/v1/a.proto', 'import public "v2/b.proto";', 'api/v2/b.proto'],
  ['shop/templates/shop/a.html', '{% extends "base.html" %}', 'templates/base.html'],
  ['templates/a.html', `<img src="{% static 'x/b.png' %}">`, 'shop/static/x/b.png'],
  ['views/a.njk', '{%- from "b.njk" import field -%}', 'views/b.njk'],
  ['templates/a.twig', "{{ include('@Shop/b.twig') }}", 'templates/b.twig'],
  ['sections/a.liquid', "{% render 'b', x: 'c' %}", 'snippets/b.liquid'],
  ['a.html', '{% include b.html x=1 %}', '_includes/b.html'],
  ['views/a.hbs', '{{~#> nav/b title="x"}}{{/nav/b}}', 'views/partials/nav/b.hbs'],
  ['views/x/a.ejs', "<%- include('../b', { x }) -%>", 'views/b.ejs'],
  ['views/a.pug', 'html\n  include parts/b', 'views/parts/b.pug'],
  [
    'views/a.blade.php',
    "@includeWhen($x['y'], 'parts.b', ['c' => 'd'])",
    'views/parts/b.blade.php',
  ],
  ['views/a.blade.php', '<x-form.b />', 'views/components/form/b.blade.php'],
  ['views/x/a.html.erb', "<%= render partial: 'y/b' %>", 'views/y/_b.html.erb'],
  ['views/x/a.html.erb', "<%= render 'b' %>", 'views/x/_b.html.erb'],
];

test.each(REFERENCES)('%s with %s is reached from %s', async (from, text, to) => {
  const files = {
    'package.json': { workspaces: ['kit'] },
    'kit/package.json': { name: 'kit', exports: {} },
    'tsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'] } }),
    [from]: text,
    [to]: 'one()',
  };
  expect(await dependentsOf(files, { [to]: 'two()' })).toEqual([from]);
});

test.each([
  ['a.html', '<!-- <script src="b.html"></script> --><a href="b.html"><link rel=next href=b.html>'],
  ['a.html', '{# {% include "b.html" %} #}{% comment %}{% include "b.html" %}{% endcomment %}'],
  ['a.html', '{% include "c.html" with page="b.html" %}'],
  ['a.hbs', '{{!-- {{> b.html }} --}}'],
  ['a.ejs', "<%# include('b.html') %>"],
  ['a.pug', '//\n  include b.html'],
  ['a.mdx', "```js\nimport b from './b.html';\n```"],
  ['a.json', `${'['.repeat(50_000)}{ "$ref": "c.json" }`],
  ['a.html', '<div>'.repeat(150_000)],
  ['a.css', '\\"'.repeat(300_000)],
  ['a.yaml', '$ref: [: {"b'],
  ['a.scss', '@import ( "b.html'],
])('%s that only seems to name a file is not reached (%#)', async (from, text) => {
  expect(await dependentsOf({ [from]: text, 'b.html': 'one' }, { 'b.html': 'two' })).toEqual([]);
});

test('a document is reached by the names that it imports', async () => {
  const files = {
    'parts.js': value('Chart') + value('Table'),
    'chart.mdx': "# Sales\n\nimport {\n  Chart as Plot,\n} from './parts'\n\n<Plot />\n",
    'table.mdx': "import { Table } from './parts'\n",
  };
  const edit = { 'parts.js': value('Chart', 2) + value('Table') };
  expect(await dependentsOf(files, edit)).toEqual(['chart.mdx']);
});

test('a schema is found by its id', async () => {
  const item = (type) => ({ $id: 'https://schemas.test/item', type });
  const files = { 'x/item.json': item('string'), 'a.json': { $ref: 'https://schemas.test/item' } };
  expect(await dependentsOf(files, { 'x/item.json': item('number') })).toEqual(['a.json']);
});

test('a template of another project is not meant', async () => {
  const files = {
    'one/templates/base.html': '',
    'one/templates/page.html': '{% extends "base.html" %}',
    'two/templates/base.html': '',
    'two/templates/page.html': '{% extends "base.html" %}',
  };
  const edit = { 'one/templates/base.html': '<p>' };
  expect(await dependentsOf(files, edit)).toEqual(['one/templates/page.html']);
});

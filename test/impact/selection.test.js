import { expect, test } from 'vitest';
import { lines, value } from '../support/sources.js';
import { impactOf, pyTestOf, testOf, testsOf } from './support.js';

const bystander = { 'clock.js': value('now'), 'clock.test.js': testOf('now', './clock') };

test('a change of types reaches the tests of types, and no other', async () => {
  const user = (call) => `import type { Size } from './size';\ntest('size', () => ${call});`;
  const files = {
    'size.ts': "export type Size = 'BEFORE';",
    'size.test-d.ts': user('check<Size>()'),
    'size.tst.ts': user('check<Size>()'),
    'asserts.test.ts': user('expectTypeOf<Size>()'),
    'plain.test.ts': user('run({} as Size)'),
  };
  expect(await testsOf(files)).toEqual(['asserts.test.ts', 'size.test-d.ts', 'size.tst.ts']);
});

test.each([
  ['one reads the other', 'const a = 1;', 'export const b = a + 1;', true],
  ['one reads the other through a call', 'const a = 1;', 'export const b = read();', true],
  ['both call one function', 'const a = read();', 'export const b = read();', true],
  ['one reads the other later', 'const a = 1;', 'export const b = () => a;', false],
  ['one is hoisted', 'function a() {}', 'export const b = a();', false],
])('swapping declarations where %s', async (_, first, second, matters) => {
  const file = (...parts) => lines('function read() { return a; }', ...parts);
  const files = { 'b.js': file(first, second), 'b.test.js': testOf('b', './b') };
  expect(await testsOf(files, { 'b.js': file(second, first) })).toEqual(
    matters ? ['b.test.js'] : [],
  );
});

test('a function that is called on load reaches all that load the caller', async () => {
  const files = {
    ...bystander,
    'make.js': "export const make = () => 'BEFORE';",
    'parts.js':
      "import { make } from './make';\nexport const a = make();\nexport const b = () => 1;",
    'b.test.js': testOf('b', './parts'),
  };
  expect((await impactOf(files)).tests).toMatchObject([{ path: 'b.test.js', reason: 'loads' }]);
});

test.each([
  "import { b } from './parts';\ntest('b', b);",
  "test('b', async () => { const { b } = await import('./parts'); b(); });",
])('an import of types does not hide the import after it: %s', async (use) => {
  const { tests } = await impactOf({
    ...bystander,
    'make.ts': "export const make = () => 'BEFORE';",
    'parts.ts':
      "import { make } from './make';\nexport const a = make();\nexport const b = () => 1;\nexport type B = 1;",
    'b.test.ts': `import type { B } from './parts';\n${use}`,
  });
  expect(tests).toMatchObject([{ path: 'b.test.ts', reason: 'loads' }]);
});

test('data that is read on load reaches all that load the reader, and a function does not', async () => {
  const withTable = (table) => ({
    ...bystander,
    'table.js': `export const table = ${table};`,
    'parts.js':
      "import { table } from './table';\nexport const a = Object.keys(table);\nexport const b = () => 1;",
    'b.test.js': testOf('b', './parts'),
  });
  const loads = [{ path: 'b.test.js', reason: 'loads' }];
  expect((await impactOf(withTable("{ rows: ['BEFORE'] }"))).tests).toMatchObject(loads);
  expect((await impactOf(withTable("{ row: () => 'BEFORE' }"))).tests).toEqual([]);
  const inPython = await impactOf({
    'table.py': "TABLE = {'row': 'BEFORE'}\n",
    'parts.py': 'from table import TABLE\n\nNAMES = sorted(TABLE)\n\ndef b():\n    return 1\n',
    'test_b.py': 'from parts import b\n\ndef test_b():\n    assert b()\n',
  });
  expect(inPython.tests).toMatchObject([{ path: 'test_b.py', reason: 'loads' }]);
});

const program = {
  ...bystander,
  'package.json': { name: 'tool', bin: 'bin/run.js', devDependencies: { '@playwright/test': '1' } },
  'bin/run.js': "import { work } from '../work.js';\nwork();",
  'work.js': "export const work = () => 'BEFORE';",
  'test/helpers.js':
    "import { execSync } from 'node:child_process';\nexport const run = () => execSync('tool');\nexport const other = () => 1;",
  'test/cli.test.js': testOf('run', './helpers'),
  'test/other.test.js': testOf('other', './helpers'),
  'e2e/page.spec.js': "import { test } from '@playwright/test';\ntest('page', () => {});",
};

test('tests that start a program or drive a browser are selected as from outside', async () => {
  expect((await impactOf(program)).tests).toMatchObject([
    { path: 'e2e/page.spec.js', reason: 'outside' },
    { path: 'test/cli.test.js', reason: 'outside' },
  ]);
  expect(await testsOf(program, { 'clock.js': value('now', 2) })).toEqual([
    'clock.test.js',
    'e2e/page.spec.js',
  ]);
});

test('a template that code names reaches that code, also once it is deleted', async () => {
  const files = {
    ...bystander,
    'views/shop/item.html': 'BEFORE',
    'page.js': "export const item = () => render('shop/item.html');\nexport const home = () => 1;",
    'item.test.js': testOf('item', './page'),
    'home.test.js': testOf('home', './page'),
  };
  for (const edit of [undefined, { 'views/shop/item.html': null }]) {
    const { tests, blindSpots } = await impactOf(files, edit);
    expect([tests[0], blindSpots]).toMatchObject([{ path: 'item.test.js', reason: 'uses' }, []]);
  }
  expect(await testsOf(files)).toEqual(['item.test.js']);
});

test('a view goes by its name alone', async () => {
  const files = {
    ...bystander,
    'views/shop/item.ejs': 'BEFORE',
    'page.js': "export const item = (response) => response.render('shop/item');",
    'item.test.js': testOf('item', './page'),
  };
  expect(await testsOf(files)).toEqual(['item.test.js']);
});

const BOOTED = {
  Django: [
    'shop/templates/shop/item_list.html',
    'tests/test_page.py',
    'from django.test import TestCase\n',
    { 'shop/a.py': '', 'tests/test_a.py': 'import shop.a\n' },
  ],
  Nuxt: [
    'plugins/money.ts',
    'test/card.test.ts',
    "import { mountSuspended } from '@nuxt/test-utils/runtime';",
    { 'package.json': { dependencies: { nuxt: '4' } }, ...bystander },
  ],
  Rails: [
    'config/locales/en.yml',
    'spec/requests/page_spec.rb',
    "require 'rails_helper'\n",
    { 'spec/lib/a_spec.rb': "require 'a'\n", 'lib/a.rb': '' },
  ],
  Spring: [
    'src/main/resources/application.yml',
    'src/test/java/AppTest.java',
    '@SpringBootTest class AppTest {}',
    { 'src/test/java/PlainTest.java': 'class PlainTest {}' },
  ],
};

test.each(Object.entries(BOOTED))(
  'what %s finds by place reaches the tests that boot it, with no blind spot',
  async (_, [placed, booting, text, others]) => {
    const impact = await impactOf({ ...others, [placed]: 'BEFORE', [booting]: text });
    expect(impact).toMatchObject({ tests: [{ path: booting, reason: 'outside' }], blindSpots: [] });
  },
);

test('browser tests keep to their own application, unless shared code changes', async () => {
  const application = (name) => ({
    [`${name}/package.json`]: { name },
    [`${name}/page.js`]: value('page'),
    [`${name}/page.spec.js`]: program['e2e/page.spec.js'],
  });
  const files = { ...application('shop'), ...application('blog'), 'api/a.js': value('a') };
  expect(await testsOf(files, { 'shop/page.js': value('page', 2) })).toEqual(['shop/page.spec.js']);
  expect(await testsOf(files, { 'api/a.js': value('a', 2) })).toHaveLength(2);
});

test('a story is a test where something runs it', async () => {
  const files = { 'a.js': "export const a = () => 'BEFORE';", 'a.stories.js': testOf('a', './a') };
  const manifest = { 'package.json': { devDependencies: { '@storybook/addon-vitest': '9' } } };
  expect([await testsOf(files), await testsOf({ ...files, ...manifest })]).toEqual([
    [],
    ['a.stories.js'],
  ]);
});

test.each([
  ['tests/__snapshots__/test_page/test_home.svg', 'tests/test_page.py'],
  ['tests/__snapshots__/test_page.ambr', 'tests/test_page.py'],
  ['tests/cassettes/test_page/test_home.yaml', 'tests/test_page.py'],
  ['tests/test_page/test_home.txt', 'tests/test_page.py'],
  ['page.spec.js-snapshots/home.png', 'page.spec.js'],
])('%s belongs to its test', async (snapshot, path) => {
  const impact = await impactOf({ ...bystander, [path]: '', [snapshot]: 'BEFORE' });
  expect(impact).toMatchObject({
    tests: [{ path, reason: 'changed' }],
    blindSpots: [],
    unfollowed: [],
  });
});

test.each([
  [{ 'bunfig.toml': '[test]\npreload = ["./before.js"]\n' }, ['a.test.js']],
  [{ 'package.json': { scripts: { test: 'bun test --preload ./before.js' } } }, ['a.test.js']],
  [{ 'bunfig.toml': '[install]\nexact = true\n' }, []],
])('what Bun preloads by %j serves %j', async (settings, tests) => {
  const files = {
    'package.json': {},
    'before.js': "import { open } from './db.js';\nopen();\n",
    'db.js': "export function open() { return 'BEFORE'; }\n",
    'clock.js': 'export const now = () => 1;\n',
    'a.test.js': testOf('now', './clock.js'),
    ...settings,
  };
  expect(await testsOf(files)).toEqual(tests);
});

test.each([
  [
    'js',
    'features/step_definitions/pay.js',
    "import { tax } from '../../tax.js';\nGiven('a', () => tax());\n",
    "export function tax() { return 'BEFORE'; }\n",
  ],
  [
    'py',
    'features/steps/pay.py',
    'from behave import given\nfrom tax import tax\n@given("a")\ndef step(c):\n    tax()\n',
    "def tax():\n    return 'BEFORE'\n",
  ],
])('features are the tests of their steps in %s', async (extension, steps, text, tax) => {
  const impact = await impactOf({
    'features/pay.feature': 'Feature: Pay\n',
    'shop/features/other.feature': 'Feature: Other\n',
    [steps]: text,
    [`tax.${extension}`]: tax,
  });
  expect(impact.tests.map(({ path }) => path)).toEqual(['features/pay.feature']);
  expect(impact.blindSpots).toEqual([]);
});

test('a fixture reaches the tests whose code names its folder', async () => {
  const impact = await impactOf({
    'tests/static/party.ics': 'BEFORE',
    'tests/helpers.py': 'def read(name):\n    return open(join(HERE, "static", name))\n',
    'tests/test_read.py': pyTestOf('read', 'tests.helpers'),
    'tests/test_all.py': 'def test_all():\n    assert glob("static/*")\n',
    'tests/test_other.py': 'def test_other():\n    assert open("static/other.ics")\n',
  });
  expect(impact.tests.map(({ path }) => path).sort()).toEqual([
    'tests/test_all.py',
    'tests/test_read.py',
  ]);
  expect(impact.blindSpots).toEqual([]);
});

const djangoShop = {
  'site1/urls.py': 'from shop import views\nurlpatterns = [path("", views.home)]\n',
  'shop/views.py': "def home(request):\n    return 'HOME'\n",
  'shop/templatetags/dates.py': "@register.filter\ndef short(day):\n    return 'TAG'\n",
  'shop/templates/home.html': '<p>{{ day|short }}</p>\n',
  'shop/test_page.py': 'from django.test import TestCase\nclass Page(TestCase):\n    pass\n',
  'shop/test_urls.py': pyTestOf('urlpatterns', 'site1.urls'),
  'shop/test_dates.py': pyTestOf('short', 'shop.templatetags.dates'),
};

test.each(['shop/views.py', 'shop/templatetags/dates.py'])(
  '%s reaches the tests that boot Django, although another test imports it',
  async (path) => {
    const edit = { [path]: djangoShop[path].replace(/HOME|TAG/, 'OTHER') };
    expect(await testsOf(djangoShop, edit)).toContain('shop/test_page.py');
  },
);

test('a template that holds a renamed filter is a blind spot', async () => {
  const path = 'shop/templatetags/dates.py';
  const { blindSpots } = await impactOf(djangoShop, {
    [path]: djangoShop[path].replace('short', 'brief'),
  });
  expect(blindSpots).toMatchObject([{ path: 'shop/templates/home.html', line: 1 }]);
});

test('a fixture that one test names still reaches those that list its folder', async () => {
  expect(
    await testsOf({
      'test/cases/party.txt': 'BEFORE',
      'test/one.test.js': "test('a', () => read('cases/party.txt'));",
      'test/all.test.js': "test('a', () => list(join(here, 'cases')));",
      'test/cases/beside.test.js': "test('a', () => readdirSync(__dirname));",
      'test/other.test.js': "test('a', () => read(join(here, 'cases', 'other.txt')));",
    }),
  ).toEqual(['test/all.test.js', 'test/cases/beside.test.js', 'test/one.test.js']);
});

test("a bundler's config reaches the tests in a browser", async () => {
  expect(
    await testsOf({
      ...bystander,
      'package.json': { devDependencies: { vitest: '1', '@playwright/test': '1' } },
      'vite.config.js':
        "export default { define: { MODE: 'BEFORE' }, test: { include: ['*.test.js'] } };",
      'e2e/home.spec.js': "import { test } from '@playwright/test';\ntest('a', () => {});",
    }),
  ).toEqual(['clock.test.js', 'e2e/home.spec.js']);
});

test('a stylesheet that the config injects reaches the others', async () => {
  expect(
    await testsOf({
      ...bystander,
      'vite.config.js': `export default { css: { scss: { additionalData: '@use "./styles/vars" as *;' } } };`,
      'styles/_vars.scss': '$gap: BEFORE;',
      'card.module.scss': '.card { gap: $gap; }',
      'card.test.js': "import styles from './card.module.scss';\ntest('a', () => styles);",
    }),
  ).toEqual(['card.test.js']);
});

test('a method reaches the code that computes its name from a fixed start', async () => {
  const script = (use) =>
    `import { Sheet } from './sheet.js';\ntest('a', () => new Sheet()${use}());`;
  const module = (use) => `from sheet import Sheet\ndef test_a(kind):\n    ${use}()\n`;
  expect(
    await testsOf({
      'sheet.js': "export class Sheet {\n  toCsv() { return 'BEFORE'; }\n  size() {}\n}",
      'named.test.js': script('.toCsv'),
      'computed.test.js': script("['to' + kind]"),
      'other.test.js': script('.size'),
      'sheet.py': "class Sheet:\n    def to_csv(self):\n        return 'BEFORE'\n",
      'test_named.py': module('Sheet().to_csv'),
      'test_computed.py': module("getattr(Sheet(), f'to_{kind}')"),
      'test_other.py': module('Sheet().size'),
    }),
  ).toEqual(['computed.test.js', 'named.test.js', 'test_computed.py', 'test_named.py']);
});

test("a script that Flask's url_for names is used by that template", async () => {
  const impact = await impactOf({
    'shop/static/js/cart.js': "alert('BEFORE');",
    'shop/templates/cart.html': `<script src="{{ url_for('static', filename='js/cart.js') }}"></script>`,
    'shop/views.py': 'def cart():\n    return render_template("cart.html")\n',
    'test_cart.py': pyTestOf('cart', 'shop.views'),
  });
  expect([impact.tests.map(({ path }) => path), impact.blindSpots]).toEqual([['test_cart.py'], []]);
});

test.each([
  ['@command\n', ['test_cli.py']],
  ['', []],
])('the docstring of a function under %j reaches %j', async (decorator, tests) => {
  const cli = `${decorator}def main():\n    """BEFORE"""\n    return 1\n`;
  expect(await testsOf({ 'cli.py': cli, 'test_cli.py': pyTestOf('main', 'cli') })).toEqual(tests);
});

test.each([
  ['bin/fill.sh', "test('a', () => run('sh bin/fill.sh --all'));"],
  ['babel-plugin-macros.config.js', "test('a', () => {});"],
])('%s reaches its test', async (path, text) => {
  expect(await testsOf({ [path]: "use('BEFORE');", 'a.test.js': text })).toEqual(['a.test.js']);
});

test("a module's __getattr__ serves the names that the module lacks", async () => {
  expect(
    await testsOf({
      'oven.py':
        "def _heat():\n    return 'BEFORE'\ndef cool():\n    pass\ndef __getattr__(name):\n    return _heat\n",
      'test_old.py': pyTestOf('heat', 'oven'),
      'test_cool.py': pyTestOf('cool', 'oven'),
    }),
  ).toEqual(['test_old.py']);
});

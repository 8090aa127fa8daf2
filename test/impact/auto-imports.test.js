import { expect, test } from 'vitest';
import { Repo } from '../support/repo.js';
import { lines, value } from '../support/sources.js';

const nuxt = (options = '{}', version = '^4.0.0') => ({
  'package.json': { name: 'site', dependencies: { nuxt: version } },
  'nuxt.config.ts': `export default defineNuxtConfig(${options});`,
});
const template = (markup) => `<template>${markup}</template>\n`;
const script = (code) => `<script setup lang="ts">\n${code}\n</script>\n`;
const blank = template('<p />');

async function edgesOf(files) {
  const repo = files instanceof Repo ? files : Repo.create(files);
  const { edges } = await repo.run('graph');
  return edges
    .filter(({ from }) => !from.endsWith('.d.ts'))
    .map(({ from, to }) => `${from} > ${to}`)
    .filter((edge, at, all) => all.indexOf(edge) === at)
    .sort();
}

async function dependentsOf(repo, edit) {
  const { dependents } = await repo.write(edit).run('impact', { base: 'HEAD' });
  return dependents.map(({ path }) => path).sort();
}

const site = {
  ...nuxt(),
  'composables/money.ts': value('usePrice') + value('useTax'),
  'composables/cart.ts': lines(
    'export const useTotal = () => usePrice();',
    'export const useCount = () => 1;',
  ),
  'components/PriceTag.vue': blank,
  'pages/total.vue': script('const total = useTotal();'),
  'pages/count.vue': script('const count = useCount();'),
  'pages/tax.vue': template('{{ useTax() }}'),
  'pages/tag.vue': template('<price-tag />'),
};
const usersOfPrice = ['composables/cart.ts', 'pages/total.vue'];

test('a changed composable reaches those who use it by name, and no others', async () => {
  const edit = { 'composables/money.ts': value('usePrice', 2) + value('useTax') };
  expect(await dependentsOf(Repo.create(site), edit)).toEqual(usersOfPrice);
});

test('a changed component reaches those who have its tag', async () => {
  const edit = { 'components/PriceTag.vue': template('<b />') };
  expect(await dependentsOf(Repo.create(site), edit)).toEqual(['pages/tag.vue']);
});

test('a renamed composable reaches its former users, even one that is edited too', async () => {
  const rename = { 'composables/money.ts': value('useCost') + value('useTax') };
  expect(await dependentsOf(Repo.create(site), rename)).toEqual(usersOfPrice);
  const comment = { 'composables/cart.ts': `// A note.\n${site['composables/cart.ts']}` };
  expect(await dependentsOf(Repo.create(site), { ...rename, ...comment })).toEqual(usersOfPrice);
});

test('a deleted component reaches its former users', async () => {
  const edit = { 'components/PriceTag.vue': null };
  expect(await dependentsOf(Repo.create(site), edit)).toEqual(['pages/tag.vue']);
});

test('a stored graph follows a name that moves between unedited users', async () => {
  const repo = Repo.create({
    ...nuxt(),
    'utils/a.ts': value('tax'),
    'utils/b.ts': value('fee'),
    'app.vue': script('tax();'),
  });
  expect(await edgesOf(repo)).toEqual(['app.vue > utils/a.ts']);
  const moved = { 'utils/a.ts': value('fee'), 'utils/b.ts': value('tax') };
  expect(await edgesOf(repo.commit(moved))).toEqual(['app.vue > utils/b.ts']);
  expect(await dependentsOf(repo, { 'utils/b.ts': value('tax', 2) })).toEqual(['app.vue']);
});

test.each([
  ['a call', script('tax();'), true],
  ['a shorthand property', script('const all = { tax };'), true],
  ['a type', script('let rate: typeof tax;'), true],
  ['a name from #imports', script("import { tax as levy } from '#imports';\nlevy();"), true],
  ['an interpolation with a comparison', template('{{ 1 <tax() }}'), true],
  ['a bound attribute', template('<p :title="a + tax()" />'), true],
  ['a same-name binding', template('<p :tax />'), true],
  ['statements in a handler', template('<p @click="a = 1; tax()" />'), true],
  ['the list of a loop', template('<p v-for="tax in tax()" />'), true],
  ['a use after a loop', template('<input v-for="tax in all"><p v-if="tax" />'), true],
  ['a Pug template', '<template lang="pug">\np {{ tax() }}\n</template>', true],
  ['a script with a syntax error', script('const = tax();'), true],
  ['a parameter', script('const f = (tax) => tax;'), false],
  ['a property', script('a.tax; const b = { tax: 1 };'), false],
  ['an import', script("import { tax } from 'other';") + template('{{ tax }}'), false],
  ['a variable of the script', script('const tax = 1;') + template('{{ tax }}'), false],
  ['a loop variable', template('<p v-for="(tax, i) in all" :key="tax">{{ tax }}</p>'), false],
  ['a slot property', template('<List #row="{ tax }">{{ tax }}</List>'), false],
  ['prose and comments', template('<p title="tax">tax<!-- {{ tax }} --></p>'), false],
])('%s', async (_, page, isUse) => {
  const edges = await edgesOf({ ...nuxt(), 'utils/tax.ts': value('tax'), 'app.vue': page });
  expect(edges).toEqual(isUse ? ['app.vue > utils/tax.ts'] : []);
});

test.each([
  ['components/base/form/FormField.vue', '<BaseFormField />'],
  ['components/base/Button.vue', '<lazy-base-button />'],
  ['components/user-card/index.vue', '<UserCard />'],
  ['components/global/Logo.client.vue', '<logo />'],
  ['components/URLField.vue', `<component :is="on ? 'URLField' : 'p'" />`],
  [
    'components/a/Card.vue',
    '<Card />',
    "{ components: [{ path: '~/components', pathPrefix: false }] }",
  ],
  ['ui/Card.vue', '<UiCard />', "{ components: { dirs: [{ path: 'ui', prefix: 'ui' }] } }"],
  ['layouts/default.vue', '<NuxtLayout />'],
  ['layouts/wide/Dark.vue', '<NuxtLayout name="wide-dark" />'],
])('%s is %s', async (path, tag, options) => {
  const edges = await edgesOf({ ...nuxt(options), [path]: blank, 'app.vue': template(tag) });
  expect(edges).toEqual([`app.vue > ${path}`]);
});

test('a native tag, or one that the script imports, is no auto-import', async () => {
  const edges = await edgesOf({
    ...nuxt(),
    'components/Button.vue': blank,
    'components/MyCard.vue': blank,
    'app.vue': script("import MyCard from 'cards';") + template('<button /><my-card />'),
  });
  expect(edges).toEqual([]);
});

test('Nuxt 4 has names for the application, for the server and for both', async () => {
  const code = 'useCart(); useUser(); useDeep(); query(); slug(); formatDate(); hidden();';
  const edges = await edgesOf({
    ...nuxt("{ imports: { dirs: ['~/state/**'] } }"),
    'app/composables/index.ts': "export * from './cart/use';",
    'app/composables/cart/use.ts': value('useCart'),
    'app/composables/cart/hidden.ts': value('hidden'),
    'app/stores/user.ts': value('useUser'),
    'app/state/a/deep.ts': value('useDeep'),
    'app/utils/format-date.ts': 'export default () => 1;',
    'app/middleware/signedIn.ts': 'export default () => 1;',
    'app/layouts/wide.vue': blank,
    'server/utils/db/query.ts': value('query'),
    'shared/utils/slug.ts': value('slug'),
    'app/pages/a.vue': script(
      `definePageMeta({ layout: 'wide', middleware: ['signed-in'] }); ${code}`,
    ),
    'server/api/a.ts': code,
  });
  expect(edges).toEqual([
    'app/composables/index.ts > app/composables/cart/use.ts',
    'app/pages/a.vue > app/composables/index.ts',
    'app/pages/a.vue > app/layouts/wide.vue',
    'app/pages/a.vue > app/middleware/signedIn.ts',
    'app/pages/a.vue > app/state/a/deep.ts',
    'app/pages/a.vue > app/stores/user.ts',
    'app/pages/a.vue > app/utils/format-date.ts',
    'app/pages/a.vue > shared/utils/slug.ts',
    'server/api/a.ts > server/utils/db/query.ts',
    'server/api/a.ts > shared/utils/slug.ts',
  ]);
});

test('an application overrides its layers, and another application sees neither', async () => {
  const config = (options) => `export default defineNuxtConfig(${options});`;
  const edges = await edgesOf({
    'shop/nuxt.config.ts': config("{ extends: ['../base'], srcDir: 'src' }"),
    'shop/src/utils/a.ts': value('theme'),
    'shop/src/app.vue': script('theme(); brand(); pay();'),
    'shop/layers/pay/nuxt.config.ts': config('{}'),
    'shop/layers/pay/utils/a.ts': value('pay'),
    'base/nuxt.config.ts': config("{ extends: '../shop' + missing }"),
    'base/utils/brand.ts': value('brand'),
    'base/utils/theme.ts': value('theme'),
    'base/app.vue': script('theme();'),
    'blog/nuxt.config.ts': config('{}'),
    'blog/app.vue': script('theme(); brand();'),
  });
  expect(edges).toEqual([
    'base/app.vue > base/utils/theme.ts',
    'base/app.vue > shop/src/utils/a.ts',
    'shop/src/app.vue > base/utils/brand.ts',
    'shop/src/app.vue > shop/layers/pay/utils/a.ts',
    'shop/src/app.vue > shop/src/utils/a.ts',
  ]);
});

test('Nuxt 2 imports components alone', async () => {
  const edges = await edgesOf({
    ...nuxt('{ components: true }', '^2.17.0'),
    'utils/tax.ts': value('tax'),
    'components/Card.vue': blank,
    'pages/a.vue': template('<Card>{{ tax }}</Card>'),
  });
  expect(edges).toEqual(['pages/a.vue > components/Card.vue']);
});

test('the plugins of a bundler provide what their options name', async () => {
  const edges = await edgesOf({
    'package.json': {
      devDependencies: { 'unplugin-auto-import': '1', 'unplugin-vue-components': '1' },
    },
    'vite.config.ts': lines(
      "import Auto from 'unplugin-auto-import/vite';",
      "import Tags from 'unplugin-vue-components/vite';",
      'export default () => ({ plugins: [',
      "  Auto({ dirs: ['./src/hooks'], imports: ['vue', { './src/api': [['get', 'load']] }] }),",
      '  Tags({ directoryAsNamespace: true, collapseSamePrefixes: true }),',
      '] });',
    ),
    'src/api.ts': value('get'),
    'src/hooks/dark.ts': value('useDark'),
    'src/components/nav/NavBar.vue': blank,
    'src/App.vue': script('useDark(); load();') + template('<NavBar />'),
  });
  expect(edges).toEqual([
    'src/App.vue > src/api.ts',
    'src/App.vue > src/components/nav/NavBar.vue',
    'src/App.vue > src/hooks/dark.ts',
  ]);
});

test('computed options are followed, and so is an edit to a file that they come from', async () => {
  const repo = Repo.create({
    ...nuxt(),
    'nuxt.config.ts': lines(
      "import { createResolver } from '@nuxt/kit';",
      "import { folders } from './folders';",
      'const { resolve } = createResolver(import.meta.url);',
      'const imports = { dirs: folders.map((name) => resolve(name)) };',
      "export default defineNuxtConfig({ imports, components: process.env.X ? ['~/x'] : ['~/y'] });",
    ),
    'folders.ts': "export const folders = ['one'];",
    'one/a.ts': value('pick'),
    'two/a.ts': value('pick'),
    'x/Left.vue': blank,
    'y/Right.vue': blank,
    'app.vue': script('pick();') + template('<Left /><Right />'),
  });
  const others = ['app.vue > x/Left.vue', 'app.vue > y/Right.vue', 'nuxt.config.ts > folders.ts'];
  expect(await edgesOf(repo)).toEqual(['app.vue > one/a.ts', ...others]);
  repo.write({ 'folders.ts': "export const folders = ['two'];" });
  expect(await edgesOf(repo)).toEqual(['app.vue > two/a.ts', ...others]);
});

test.each([
  [
    'a helper that is given its options',
    {
      'vite.config.ts':
        "import { auto } from './build/auto'; export default { plugins: auto('hooks') };",
      'build/auto.ts': lines(
        "import Auto from 'unplugin-auto-import/vite';",
        "export const auto = (name) => [Auto({ dirs: [__dirname + '/../src/' + name] })];",
      ),
    },
  ],
  [
    'a hook',
    {
      'vue.config.js': lines(
        "const Auto = require('unplugin-auto-import/webpack').default;",
        "module.exports = { configureWebpack(c) { c.plugins.push(Auto({ dirs: ['src/hooks'] })); } };",
        'module.exports.self = module.exports;',
      ),
    },
  ],
])('a plugin is found in %s', async (_, configs) => {
  const edges = await edgesOf({
    'package.json': { devDependencies: { 'unplugin-auto-import': '1' } },
    'src/hooks/dark.ts': value('useDark'),
    'src/App.vue': script('useDark();'),
    ...configs,
  });
  expect(edges).toContain('src/App.vue > src/hooks/dark.ts');
});

test('~ leads to srcDir alone, also in a glob', async () => {
  const edges = await edgesOf({
    ...nuxt("{ srcDir: ['cli', 'ent'].join('') }"),
    'utils/a.ts': value('a'),
    'utils/b.ts': value('b'),
    'client/utils/a.ts': value('a'),
    'client/texts/en.ts': value('en'),
    'client/main.ts': "import '~/utils/a'; import '~/utils/b'; import.meta.glob('~/texts/*.ts');",
  });
  expect(edges).toEqual([
    'client/main.ts > client/texts/en.ts',
    'client/main.ts > client/utils/a.ts',
  ]);
});

test('committed declarations stand in for options that are computed', async () => {
  const edges = await edgesOf({
    'src/auto-imports.d.ts': lines(
      '// Generated by unplugin-auto-import',
      'export {}',
      'declare global {',
      "  const useA: typeof import('./a')['useA']",
      "  const useB: typeof import('./b').b",
      "  export type { Size } from './size'",
      '}',
    ),
    'src/components.d.ts': lines(
      "declare module 'vue' { export interface GlobalComponents {",
      "  TheBar: typeof import('./Bar.vue')['default']",
      '} }',
    ),
    'src/a.ts': value('useA'),
    'src/b.ts': value('b'),
    'src/size.ts': 'export type Size = 1;',
    'src/Bar.vue': blank,
    'src/App.vue': script('const size: Size = useA(useB);') + template('<the-bar />'),
  });
  expect(edges).toEqual(
    ['Bar.vue', 'a.ts', 'b.ts', 'size.ts'].map((to) => `src/App.vue > src/${to}`),
  );
});

test('names that use each other make no cycle and no load crash', async () => {
  const repo = Repo.create({ ...nuxt(), 'utils/a.ts': 'export const a = () => b();' });
  repo.write({ 'utils/b.ts': "import { a } from './a';\nexport const b = () => a();\nb();" });
  expect((await repo.run('cycles')).cycles).toEqual([]);
  const { findings } = await repo.run('check', { base: 'HEAD' });
  expect(findings.filter(({ rule }) => ['cycle', 'load-crash'].includes(rule))).toEqual([]);
});

import fs from 'node:fs';
import { expect, test } from 'vitest';
import { loadLayout } from '../../src/code/graph/layout.ts';
import { loadUnreadSettings } from '../../src/code/unread-settings.ts';
import { Repo } from '../support/repo.js';
import { ask } from '../support/settings.js';
import { lines, tsconfig } from '../support/sources.js';

const importing = (...specifiers) => lines(...specifiers.map((text) => `import '${text}';`));
const empty = (...paths) => Object.fromEntries(paths.map((path) => [path, '']));
const withAlias = (alias) => `export default { resolve: { alias: ${alias} } };`;

/** Where the imports of the files named `main` lead, or `? specifier` where nowhere. */
async function targets(files) {
  const repo = files instanceof Repo ? files : Repo.create(files);
  const { edges, unresolved } = await repo.run('graph');
  const isMain = ({ from }) => from.includes('main.');
  return [
    ...edges.filter(isMain).map(({ to }) => to),
    ...unresolved.filter(isMain).map(({ specifier }) => `? ${specifier}`),
  ];
}

const shop = {
  'package.json': { name: 'shop' },
  'src/parts/cart.js': '',
  'src/main.js': importing('@parts/cart'),
};

test.each([
  ['path.resolve', "import path from 'node:path';", "path.resolve(__dirname, 'src/parts')"],
  [
    'a URL',
    "import { fileURLToPath, URL } from 'node:url';",
    "fileURLToPath(new URL('./src/parts', import.meta.url))",
  ],
  ['the path of a URL', '', "new URL('src/parts', import.meta.url).pathname"],
  [
    'the working folder',
    "const { join } = require('path');",
    "join(process.cwd(), 'src', 'parts')",
  ],
  ['a sum', "const name = 'parts' as const;", "import.meta.dirname + '/src/' + name"],
  [
    'a helper',
    "import * as p from 'path'; const r = (...parts) => p.resolve(__dirname, ...parts);",
    "r('src', 'parts')",
  ],
  ['an imported constant', "import { folders } from './tools';", 'folders.parts'],
  ['a JSON file', "import places from './places.json';", 'places.parts'],
  [
    'require.resolve',
    "import { dirname } from 'path'; import { createRequire } from 'module'; const need = createRequire(import.meta.url);",
    "dirname(need.resolve('./src/parts/cart'))",
  ],
  ['a path from the root', '', "'/src/parts'"],
])('an alias is folded from %s', async (_, before, target) => {
  const repo = Repo.create({
    ...shop,
    'tools/index.js': "export * from './folders.js';",
    'tools/folders.js':
      "exports.folders = { parts: require('path').join(__dirname, '../src/parts') };",
    'places.json': { parts: './src/parts' },
    'vite.config.ts': lines(before, withAlias(`{ '@parts': ${target} }`)),
  });
  expect(await targets(repo)).toEqual(['src/parts/cart.js']);
  expect(await ask(repo, loadUnreadSettings)).toEqual([]);
});

const PARTS = "__dirname + '/src/parts'";
const TABLE = `{ '@parts': ${PARTS} }`;

test.each([
  [
    'vite.config.js',
    `import { defineConfig, mergeConfig } from 'vite';
     export default defineConfig(async ({ mode }) => {
       const own = { resolve: { alias: [{ find: /^@(\\w+)\\//, replacement: '/src/$1/' }] } };
       if (mode === 'production') return mergeConfig(own, { base: '/shop' });
       return own;
     });`,
  ],
  [
    'vitest.config.js',
    `import fs from 'fs';
     const alias = {};
     for (const name of fs.readdirSync('src')) alias['@' + name] = './src/' + name;
     export default { test: { alias } };`,
  ],
  [
    'config/webpack.common.js',
    `const pairs = ['parts'].map((name) => ['@' + name, __dirname + '/../src/' + name]);
     module.exports = (env) => [{ resolve: { alias: Object.fromEntries(pairs) } }];`,
  ],
  ['rspack.config.js', withAlias(`{ '@parts/cart$': ${PARTS} + '/cart.js' }`)],
  ['webpack.mix.js', `require('laravel-mix').js('a', 'b').alias(${TABLE});`],
  ['craco.config.js', `module.exports = { webpack: { alias: ${TABLE} } };`],
  [
    'vue.config.js',
    `module.exports = { chainWebpack(c) { c.resolve.alias.set('a', 'b').set('@parts', ${PARTS}); } };`,
  ],
  [
    'next.config.js',
    `const withStats = require('stats')({ enabled: true });
     module.exports = withStats({ webpack(config) { config.resolve.alias['@parts'] = ${PARTS}; return config; } });`,
  ],
  ['nuxt.config.ts', `export default defineNuxtConfig({ alias: ${TABLE} });`],
  ['svelte.config.js', "export default { kit: { alias: { '@parts/*': 'src/parts/*' } } };"],
  ['astro.config.mjs', `export default { vite: { resolve: { alias: ${TABLE} } } };`],
  [
    'rollup.config.js',
    `import alias from '@rollup/plugin-alias'; export default { plugins: [alias({ entries: ${TABLE} })] };`,
  ],
  [
    'metro.config.js',
    `const config = require('expo/metro-config').getDefaultConfig(__dirname);
     config.resolver.extraNodeModules = ${TABLE};
     module.exports = config;`,
  ],
  ['.babelrc', { plugins: [['module-resolver', { alias: { '^@(\\w+)/(.+)': './src/\\1/\\2' } }]] }],
  ['jest.config.js', "exports.moduleNameMapper = { '^@parts/(.*)$': '<rootDir>/src/parts/$1' };"],
  ['package.json', { jest: { moduleNameMapper: { '^@parts/(.*)$': '<rootDir>/src/parts/$1' } } }],
  ['deno.json', { imports: { '@parts/': './src/parts/', '@': './elsewhere' } }],
])('the aliases of %s are read', async (name, config) => {
  expect(await targets({ ...shop, [name]: config })).toEqual(['src/parts/cart.js']);
});

test('an import map has exact names, scopes and packages', async () => {
  const files = {
    'deno.jsonc': { importMap: './maps/all.json' },
    'maps/all.json': {
      imports: { tax: '../src/tax.ts', paint: 'jsr:@a/paint@1' },
      scopes: { '../old/': { tax: '../old/tax.ts' } },
    },
    ...empty('src/tax.ts', 'old/tax.ts', 'paint.ts'),
    'main.ts': importing('tax', 'paint'),
    'old/main.ts': importing('tax'),
  };
  expect(await targets(files)).toEqual(['src/tax.ts', 'old/tax.ts']);
});

test('roots and extensions find files, but never in the place of a dependency', async () => {
  const files = {
    'package.json': { dependencies: { redux: '5' } },
    'webpack.config.js':
      "module.exports = { resolve: { modules: ['src', 'node_modules'], extensions: ['.js', '.coffee'] } };",
    ...empty('src/redux/index.js', 'src/utils/tax.js', 'src/old.coffee'),
    'src/main.js': importing('redux', 'utils/tax', './old'),
  };
  expect(await targets(files)).toEqual(['src/utils/tax.js', 'src/old.coffee']);
});

test('a config serves only its own files', async () => {
  const app = (folder) => ({
    [`${folder}/package.json`]: {},
    [`${folder}/src/tax.js`]: '',
    [`${folder}/src/main.js`]: importing('@/tax'),
  });
  const config = withAlias("{ '@': '/src' }");
  const files = { ...app('a'), ...app('b'), ...app('c') };
  expect(
    await targets({ ...files, 'a/vite.config.js': config, 'b/vite.config.js': config }),
  ).toEqual(['a/src/tax.js', 'b/src/tax.js', '? @/tax']);
});

test('a mock hides neither the real file nor its absence', async () => {
  const moduleNameMapper = {
    '\\.css$': 'identity-obj-proxy',
    '^@/db$': '<rootDir>/mocks/db.js',
    '^@/(.*)$': '<rootDir>/src/$1',
  };
  const repo = Repo.create({
    'package.json': { jest: { moduleNameMapper } },
    ...empty('mocks/db.js', 'src/db.js', 'src/a.css'),
    'src/main.js': importing('@/db', '@/a.css'),
  });
  expect(await targets(repo)).toEqual(['src/db.js', 'src/a.css']);
  expect(await targets(repo.write({ 'src/db.js': null }))).toEqual(['src/a.css', '? @/db']);
});

test('where the compiler and the bundler disagree, both files count', async () => {
  const repo = Repo.create({
    'tsconfig.json': tsconfig({ paths: { store: ['./src/store.ts'] } }),
    'vite.config.js': withAlias("{ store: '/src/web-store.ts' }"),
    ...empty('src/store.ts', 'src/web-store.ts'),
    'src/main.ts': importing('store'),
  });
  expect(await targets(repo)).toEqual(['src/store.ts', 'src/web-store.ts']);
});

test('an import leads to the file of each platform', async () => {
  const files = { ...empty('pay.js', 'pay.ios.js', 'pay.web.js'), 'main.js': importing('./pay') };
  expect(await targets(files)).toEqual(['pay.js']);
  expect(
    await targets({ ...files, 'package.json': { dependencies: { 'react-native': '*' } } }),
  ).toEqual(['pay.js', 'pay.ios.js', 'pay.web.js']);
  const repo = Repo.create({
    ...files,
    'package.json': { browser: { './pay.js': './pay.web.js' } },
  });
  expect(await targets(repo)).toEqual(['pay.js', 'pay.web.js']);
  repo.write(
    Object.fromEntries(['pay.js', 'pay.ios.js', 'pay.web.js'].map((path) => [path, null])),
  );
  expect(await repo.verdicts({ base: 'HEAD' })).toEqual(['error load-crash']);
});

test('the layout follows what a config says, and a warm answer is a cold one', async () => {
  const config = (port) =>
    `import { parts } from './places.js'; export default { server: { port: ${port} }, resolve: { alias: { '@parts': parts } } };`;
  const repo = Repo.create({
    ...shop,
    'src/new/cart.js': importing('../main.js'),
    'places.js': "export const parts = '/src/parts';",
    'vite.config.js': config(1),
  });
  const keyOf = async () => (await ask(repo, loadLayout)).key;
  const key = await keyOf();
  expect(await targets(repo)).toEqual(['src/parts/cart.js']);
  repo.write({ 'vite.config.js': config(2) });
  expect(await keyOf()).toBe(key);

  repo.write({ 'places.js': "export const parts = '/src/new';" });
  expect(await targets(repo)).toEqual(['src/new/cart.js']);
  expect(await repo.verdicts({ base: 'HEAD' })).toEqual(['error cycle']);
  fs.rmSync(repo.path('.git/toolkit'), { recursive: true });
  expect(await repo.verdicts({ base: 'HEAD' })).toEqual(['error cycle']);
});

test('what cannot be folded is named with its line, and the rest is kept', async () => {
  const repo = Repo.create({
    'web/package.json': {},
    'web/src/tax.js': '',
    'web/main.js': importing('@/tax'),
    'web/vite.config.js': lines(
      "import { more, plugin } from 'somewhere';",
      'export default { plugins: [plugin()], resolve: { alias: {',
      "  '@': '/src',",
      '  ...more(),',
      '} }, test: { include: [process.env.ONLY],',
      '  setupFiles: more.setUp } };',
    ),
  });
  expect(await targets(repo)).toEqual(['web/src/tax.js']);
  const place = { path: 'web/vite.config.js', folder: 'web' };
  expect(await ask(repo, loadUnreadSettings)).toEqual([
    { ...place, line: 4, subject: 'aliases' },
    { ...place, line: 5, subject: 'tests' },
    { ...place, line: 6, subject: 'set-up' },
  ]);
});

test.each([
  ['a syntax error', 'export default {{'],
  ['endless recursion', 'const f = () => [f(), f(), f()]; export default f();'],
  ['a config that returns itself', 'const f = () => f; export default f;'],
  ['a list that doubles', `let a = [1]; ${'a = [...a, ...a];'.repeat(60)} export default a;`],
  [
    'an object that holds itself',
    "import { mergeConfig } from 'vite'; const a = {}; a.a = a; export default mergeConfig(a, a);",
  ],
])('%s is unread, and no failure', async (_, config) => {
  const repo = Repo.create({ ...shop, 'vite.config.js': config });
  expect(await targets(repo)).toEqual([]);
  expect(await ask(repo, loadUnreadSettings)).toContainEqual({
    path: 'vite.config.js',
    line: 1,
    subject: 'aliases',
    folder: '',
  });
});

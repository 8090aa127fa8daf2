import { expect, test } from 'vitest';
import { Repo, scratchFolder } from '../support/repo.js';
import { CONFIG, lines, tsconfig } from '../support/sources.js';

const importing = (...specifiers) =>
  lines(...specifiers.map((specifier) => `import '${specifier}';`));
const empty = (...paths) => Object.fromEntries(paths.map((path) => [path, '']));

/** The target of each import, or `? specifier` where it has none. */
async function targets(files) {
  const { edges, unresolved } = await (files instanceof Repo ? files : Repo.create(files)).run(
    'graph',
  );
  return [...edges.map(({ to }) => to), ...unresolved.map(({ specifier }) => `? ${specifier}`)];
}

test('a .js specifier means a TypeScript file, and JavaScript finds one too', async () => {
  const files = {
    ...empty('db.ts', 'view.tsx', 'job.mts', 'old.cts'),
    'main.ts': importing('./db.js', './view.js', './job.mjs', './old.cjs'),
    'legacy.js': importing('./db'),
  };
  expect(await targets(files)).toEqual(['db.ts', 'db.ts', 'view.tsx', 'job.mts', 'old.cts']);
});

test('a file beats a folder, unless the specifier ends in a slash', async () => {
  expect(
    await targets({
      ...empty('b.ts', 'b/index.ts'),
      'a.ts': importing('./b', './b/'),
      'b/c.ts': importing('.'),
    }),
  ).toEqual(['b.ts', 'b/index.ts', 'b/index.ts']);
});

test('JavaScript with a declaration file has an edge to each', async () => {
  const repo = Repo.create({
    ...empty('lib.js', 'lib.d.ts'),
    'a.ts': lines("import './lib';", "import type { T } from './lib';"),
  });
  expect(await repo.edges()).toEqual([
    'a.ts:1 load lib.js',
    'a.ts:1 type lib.d.ts',
    'a.ts:2 type lib.d.ts',
  ]);
});

test('assets, queries and workers', async () => {
  const repo = Repo.create({
    ...empty('a.css', 'w.ts', 'c#.ts'),
    'd.json': '{}',
    'main.ts': importing(
      './a.css',
      './d.json',
      './w?worker',
      './w.ts?raw',
      'style-loader!./a.css',
      './c#',
    ),
  });
  expect(await repo.edges()).toEqual(
    [
      '1 asset a.css',
      '2 asset d.json',
      '3 deferred w.ts',
      '4 asset w.ts',
      '5 asset a.css',
      '6 load c#.ts',
    ].map((edge) => `main.ts:${edge}`),
  );
});

test('packages, built-ins and virtual modules are external, and an unknown alias is not', async () => {
  expect(
    await targets({
      'a.ts': importing(
        'zod',
        '@x/y/z',
        'fs',
        'node:fs',
        'virtual:icons',
        'https://example.test/m.js',
        '@/api',
      ),
    }),
  ).toEqual(['? @/api']);
});

test('glob imports', async () => {
  const repo = Repo.create({
    ...empty('[id]/p/a.ts', '[id]/p/b.ts', '[id]/p/deep/c.ts', '[id]/p/d.css'),
    '[id]/main.ts': lines(
      "import.meta.glob(['./p/*.ts', '!**/b.ts'], { eager: true });",
      "require.context('./p', true, /c\\.ts$/);",
    ),
  });
  expect(await repo.edges()).toEqual([
    '[id]/main.ts:1 load [id]/p/a.ts',
    '[id]/main.ts:2 deferred [id]/p/deep/c.ts',
  ]);
});

test('a module that exists only per platform leads to each variant', async () => {
  expect(
    await targets({
      ...empty('Button.ios.js', 'Button.android.js'),
      'a.js': importing('./Button'),
    }),
  ).toEqual(['Button.ios.js', 'Button.android.js']);
});

test('comments and trailing commas do not cost the aliases, and a broken config is named', async () => {
  const repo = Repo.create({
    'tsconfig.json':
      '\uFEFF{ // note\n"compilerOptions": { "paths": { "~/*": ["./app/*"] }, },\n"include": ["app/**/*"] }',
    'broken/tsconfig.json': '{\n"compilerOptions": {{',
    'app/x.ts': importing('~/y'),
    'app/y.ts': '',
  });
  expect(await targets(repo)).toEqual(['app/y.ts']);
  expect((await repo.run('graph')).warnings).toMatchObject([
    { path: 'broken/tsconfig.json', line: 2 },
  ]);
});

test("paths start at the config that declares them, and a child's replace the parent's", async () => {
  expect(
    await targets({
      'config/base.json': tsconfig({ paths: { '@lib/*': ['../lib/*'] } }),
      'apps/site/tsconfig.json': { extends: '../../config/base' },
      'apps/own/tsconfig.json': tsconfig(
        { paths: { '#own': ['./own.ts'] } },
        { extends: '../../config/base.json' },
      ),
      'apps/site/a.ts': importing('@lib/date'),
      'apps/own/a.ts': importing('@lib/date', '#own'),
      ...empty('lib/date.ts', 'apps/own/own.ts'),
    }),
  ).toEqual(['apps/own/own.ts', 'lib/date.ts']);
});

test('one alias means something else in each package, from any folder', async () => {
  const app = (name, config) => ({
    [`${name}/${config}`]: tsconfig({ paths: { '@/*': ['./src/*'] } }),
    [`${name}/src/api.js`]: '',
    [`${name}/src/main.js`]: importing('@/api'),
  });
  const repo = Repo.create({ ...app('admin', 'jsconfig.json'), ...app('shop', 'tsconfig.json') });
  expect(await repo.edges({ cwd: repo.path('shop/src') })).toEqual([
    'admin/src/main.js:1 load admin/src/api.js',
    'shop/src/main.js:1 load shop/src/api.js',
  ]);
});

test("a test that its package's config leaves out keeps that package's aliases", async () => {
  expect(
    await targets({
      'tsconfig.json': {},
      'tsconfig.base.json': tsconfig({ paths: { '@/*': ['./wrong/*'] } }),
      'app/tsconfig.json': tsconfig(
        { paths: { '@/*': ['./src/*'] } },
        { exclude: ['**/*.test.ts'] },
      ),
      'app/a.test.ts': importing('@/api'),
      ...empty('app/src/api.ts', 'wrong/api.ts'),
    }),
  ).toEqual(['app/src/api.ts']);
});

test('a config extends one in the workspace; one outside it, or a loop, does no harm', async () => {
  const repo = Repo.create({
    'package.json': { workspaces: ['*'] },
    'settings/package.json': { name: '@x/settings' },
    'settings/base.json': tsconfig(
      // biome-ignore lint/suspicious/noTemplateCurlyInString: TypeScript's own placeholder
      { paths: { '~/*': ['${configDir}/src/*'] } },
      { extends: '../app/tsconfig.json' },
    ),
    'app/tsconfig.json': { extends: ['@tsconfig/strictest', '@x/settings/base.json'] },
    'app/a.ts': importing('~/b'),
    'app/src/b.ts': '',
  });
  expect(await targets(repo)).toEqual(['app/src/b.ts']);
  expect((await repo.run('graph')).warnings).toMatchObject([
    { path: 'app/tsconfig.json', message: expect.stringContaining('@tsconfig/strictest') },
  ]);
});

const workspace = (money, rest) => ({
  'package.json': { workspaces: ['packages/*'] },
  'packages/money/package.json': { name: '@x/money', version: '2.1.0', ...money },
  ...empty('packages/money/src/index.ts', 'packages/money/src/tax/rate.ts'),
  'packages/app/a.ts': importing('@x/money'),
  ...rest,
});
const INDEX = 'packages/money/src/index.ts';
const RATE = 'packages/money/src/tax/rate.ts';

test.each([
  ['main', workspace({ main: 'dist/index.js' }), INDEX],
  ['no entry point', workspace({}), INDEX],
  ['a bundle named after the package', workspace({ main: 'dist/money.cjs.js' }), INDEX],
  ['a format folder', workspace({ exports: { import: './build/esm/tax/rate.mjs' } }), RATE],
  [
    'wildcard exports',
    workspace(
      { exports: { './*': './dist/*.js' } },
      { 'packages/app/a.ts': importing('@x/money/tax/rate') },
    ),
    RATE,
  ],
  [
    'a source condition',
    workspace({ exports: { source: './src/tax/rate.ts', default: './dist/index.js' } }),
    RATE,
  ],
  [
    'a deep import',
    workspace({}, { 'packages/app/a.ts': importing('@x/money/lib/tax/rate') }),
    RATE,
  ],
  [
    'a relative path into the output',
    workspace({}, { 'packages/app/a.ts': importing('../money/dist/tax/rate.js') }),
    RATE,
  ],
  [
    'its own name',
    workspace(
      { main: 'dist/index.js' },
      { 'packages/app/a.ts': '', [RATE]: importing('@x/money') },
    ),
    INDEX,
  ],
  [
    'pnpm',
    workspace({}, { 'package.json': {}, 'pnpm-workspace.yaml': 'packages:\n  - "packages/**"\n' }),
    INDEX,
  ],
  [
    "yarn's long form",
    workspace({}, { 'package.json': { workspaces: { packages: ['./packages/*/'] } } }),
    INDEX,
  ],
  ['no workspace file', workspace({}, { 'package.json': {} }), INDEX],
  [
    'a range that fits',
    workspace({}, { 'packages/app/package.json': { dependencies: { '@x/money': '>=2 <3' } } }),
    INDEX,
  ],
  [
    'a file: dependency',
    workspace(
      {},
      {
        'packages/app/package.json': { dependencies: { cash: 'file:../money' } },
        'packages/app/a.ts': importing('cash'),
      },
    ),
    INDEX,
  ],
  [
    'outDir in a referenced config',
    workspace(
      { main: 'compiled/rate.js' },
      {
        'packages/money/tsconfig.json': { references: [{ path: './config/build.json' }] },
        'packages/money/config/build.json': tsconfig({
          outDir: '../compiled/',
          rootDir: '../src/tax',
        }),
      },
    ),
    RATE,
  ],
])('a workspace package resolves to its source: %s', async (_, files, expected) => {
  expect(await targets(files)).toEqual([expected]);
});

test('installing and building change no edge', async () => {
  const repo = Repo.create(workspace({ main: 'dist/index.js', types: 'dist/index.d.ts' }));
  const before = await repo.edges();
  repo.write({
    ...empty('packages/money/dist/index.js', 'packages/money/dist/index.d.ts'),
    'node_modules/@x/money': { link: '../../packages/money' },
  });
  expect(await repo.edges()).toEqual(before);
});

test.each([
  ['another version', { 'packages/app/package.json': { dependencies: { '@x/money': '^1.0.0' } } }],
  [
    'an alias of the registry',
    { 'packages/app/package.json': { dependencies: { '@x/money': 'npm:cash@2' } } },
  ],
  [
    'a package that the workspace leaves out',
    { 'package.json': { workspaces: ['packages/*', '!packages/money'] } },
  ],
])('%s is not the local package', async (_, rest) => {
  expect(await targets(workspace({}, rest))).toEqual([]);
});

test('what exports does not offer is unresolved', async () => {
  const files = workspace(
    { exports: { '.': './src/index.ts' } },
    { 'packages/app/a.ts': importing('@x/money/tax/rate') },
  );
  expect(await targets(files)).toEqual(['? @x/money/tax/rate']);
});

test('import and require take their own conditions', async () => {
  const files = workspace(
    { exports: { import: './src/index.ts', require: './src/tax/rate.ts' } },
    { 'packages/app/a.ts': lines("import '@x/money';", "require('@x/money');") },
  );
  expect(await targets(files)).toEqual([INDEX, RATE]);
});

test('hand-written files are not taken for built output', async () => {
  const files = {
    'package.json': { name: 'app' },
    ...empty(
      'types.ts',
      'lib/util.js',
      'build/task.js',
      'src/index.ts',
      'src/util.ts',
      'src/task.ts',
      'src/gone.ts',
    ),
    'a.ts': importing('./types', './lib/util', './build/task', './lib/gone', './main'),
  };
  expect(await targets(files)).toEqual([
    'types.ts',
    'lib/util.js',
    'build/task.js',
    '? ./lib/gone',
    '? ./main',
  ]);
});

test('# imports go through the nearest package.json', async () => {
  const repo = Repo.create({
    'package.json': { imports: { '#core/*': './elsewhere/*.js' } },
    'app/package.json': { imports: { '#core/*': './src/core/*.js', '#dep': 'zod' } },
    'app/src/core/a.ts': importing('#core/b', '#dep', '#none'),
    'app/src/core/b.ts': importing('#core/a'),
  });
  expect(await targets(repo)).toEqual(['app/src/core/b.ts', 'app/src/core/a.ts', '? #none']);
});

test('aliases from the config, and those that SvelteKit sets', async () => {
  const files = {
    [CONFIG]: 'aliases:\n  "@": ./src\n  "icon:*": art/*.svg\n',
    ...empty('src/api.ts', 'art/up.svg', 'svelte.config.js', 'src/lib/db.ts'),
    'package.json': {},
    'a.ts': importing('@/api', 'icon:up', '$lib/db', '$app/stores', '@scope/pkg', '@/gone'),
  };
  expect(await targets(files)).toEqual(['src/api.ts', 'art/up.svg', 'src/lib/db.ts', '? @/gone']);
});

test('a mistake in letter case gives a notice and no second node', async () => {
  const graph = await Repo.create({ 'NavBar.tsx': '', 'app.tsx': importing('./Navbar') }).run(
    'graph',
  );
  expect(graph).toMatchObject({
    files: ['NavBar.tsx', 'app.tsx'],
    edges: [{ to: 'NavBar.tsx' }],
    warnings: [{ path: 'app.tsx', line: 1, message: expect.stringContaining('letter case') }],
  });
});

test('links are followed inside the repository, and never out of it or in circles', async () => {
  const outside = new Repo(scratchFolder()).write({ 'secret.ts': importing('./more') });
  const repo = Repo.create({
    'src/real.ts': '',
    'src/again': { link: '.' },
    'src/self.ts': { link: 'self.ts' },
    'src/dead.ts': { link: 'nowhere' },
    'src/alias.ts': { link: 'real.ts' },
    'src/out.ts': { link: outside.path('secret.ts') },
    'main.ts': importing(
      './src/alias',
      './src/again/again/real',
      './src/self',
      './src/dead',
      './src/out',
      '../above',
    ),
  });
  expect((await repo.run('graph')).files).toEqual(['main.ts', 'src/real.ts']);
  expect(await targets(repo)).toEqual([
    'src/real.ts',
    'src/real.ts',
    '? ./src/self',
    '? ./src/dead',
    '? ./src/out',
    '? ../above',
  ]);
});

test('an import into a submodule is external', async () => {
  const repo = Repo.create({ 'a.ts': importing('./sub/lib') });
  repo.git('update-index', '--add', '--cacheinfo', `160000,${repo.id()},sub`);
  expect(await targets(repo)).toEqual([]);
});

test("an alias to a package's declarations does not hide the code that runs", async () => {
  const repo = Repo.create({
    'package.json': { workspaces: ['packages/*'] },
    'tsconfig.json': tsconfig({ paths: { core: ['./packages/core/types'] } }),
    'packages/core/package.json': { name: 'core', main: 'src/index.js' },
    'packages/core/src/index.js': 'export const log = 1;\n',
    'packages/core/types/index.d.ts': 'export declare const log: number;\n',
    'packages/app/a.js': "import { log } from 'core';\n",
  });
  expect(await repo.edges()).toEqual([
    'packages/app/a.js:1 load packages/core/src/index.js',
    'packages/app/a.js:1 type packages/core/types/index.d.ts',
  ]);
});

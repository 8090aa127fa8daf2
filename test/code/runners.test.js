import { expect, test } from 'vitest';
import { effectiveSettings } from '../../src/code/settings/effective.ts';
import { loadTests } from '../../src/code/testing/tests.ts';
import { Repo } from '../support/repo.js';
import { ask } from '../support/settings.js';
import { lines, value } from '../support/sources.js';

const empty = (...paths) => Object.fromEntries(paths.map((path) => [path, '']));
const vitest = (options) => `export default { test: ${JSON.stringify(options)} };`;

/** Each test with its runner, and then the files that run before it. */
async function testsOf(files) {
  const { files: tests, setUp, runnerOf } = await ask(Repo.create(files), loadTests);
  const before = (path) =>
    [...setUp].filter(([, served]) => served.has(path)).map(([file]) => file);
  return Object.fromEntries(
    [...tests].map((path) => [path, [runnerOf(path) ?? '?', ...before(path)].join(' ')]),
  );
}

test('Jest takes each file in __tests__ that is no helper', async () => {
  expect(
    await testsOf({
      'package.json': { devDependencies: { jest: '29' } },
      ...empty('__tests__/tax.test.js', '__tests__/build.js'),
      '__tests__/cart.js': "require('./build');",
    }),
  ).toEqual({ '__tests__/cart.js': 'Jest', '__tests__/tax.test.js': 'Jest' });
});

test("Jest's projects have their own patterns, presets, environments and mocks", async () => {
  expect(
    await testsOf({
      'jest.config.js':
        "module.exports = { globalSetup: './up.js', projects: ['<rootDir>/apps/*'] };",
      'jest.preset.js': "module.exports = { setupFiles: [__dirname + '/env.js'] };",
      'apps/api/jest.config.js':
        "module.exports = { preset: '../../jest.preset.js', testRegex: '/checks/', testEnvironment: './db.js' };",
      'apps/web/package.json': { jest: { moduleNameMapper: { '\\.svg$': '<rootDir>/image.js' } } },
      ...empty('up.js', 'env.js', 'apps/api/db.js', 'apps/api/checks/pay.js'),
      ...empty('apps/web/image.js', 'apps/web/page.test.js'),
    }),
  ).toEqual({
    'apps/api/checks/pay.js': 'Jest up.js apps/api/db.js env.js',
    'apps/web/page.test.js': 'Jest up.js apps/web/image.js',
  });
});

test('a set-up file of Vitest serves its own project, and those that extend its config', async () => {
  const files = {
    'vitest.config.js': vitest({
      setupFiles: 'all.js',
      projects: [
        { extends: true, test: { include: ['api/**/*.test.js'], setupFiles: ['./api/db.js'] } },
        { test: { root: 'web' } },
        'libs/*',
      ],
    }),
    'libs/tax/vitest.config.js': vitest({ setupFiles: ['rates.js'] }),
    ...empty('all.js', 'api/db.js', 'api/a.test.js', 'web/b.test.js'),
    ...empty('libs/tax/rates.js', 'libs/tax/c.test.js'),
  };
  expect(await testsOf(files)).toEqual({
    'api/a.test.js': 'Vitest all.js api/db.js',
    'web/b.test.js': 'Vitest',
    'libs/tax/c.test.js': 'Vitest libs/tax/rates.js',
  });
  const newer = await testsOf({ ...files, 'package.json': { devDependencies: { vitest: '^5' } } });
  expect(newer['web/b.test.js']).toBe('Vitest all.js');

  const repo = Repo.create(files).write({ 'api/db.js': 'connect();' });
  const { tests } = await repo.run('impact', { base: 'HEAD' });
  expect(tests.map(({ path }) => path)).toEqual(['api/a.test.js']);
});

test('Vitest runs tests of types, and tests in the source', async () => {
  expect(
    await testsOf({
      'vite.config.js': vitest({ includeSource: ['src/*.ts'], typecheck: { enabled: true } }),
      'src/tax.ts': 'if (import.meta.vitest) {}',
      'src/cart.ts': value('cart'),
      ...empty('size.test-d.ts', 'rate.spec-d.ts'),
    }),
  ).toEqual({ 'src/tax.ts': 'Vitest', 'size.test-d.ts': 'Vitest', 'rate.spec-d.ts': 'Vitest' });
});

test('a test is left out only if it is surely excluded, and nothing else may run it', async () => {
  const files = { ...empty('a.test.js', 'old/b.test.js'), 'package.json': {} };
  const pathsWith = async (more) => Object.keys(await testsOf({ ...files, ...more }));
  const excluding = { 'vitest.config.js': vitest({ exclude: ['old'] }) };
  const both = ['a.test.js', 'old/b.test.js'];
  expect(await pathsWith(excluding)).toEqual(['a.test.js']);
  for (const more of [
    { ...excluding, 'package.json': { scripts: { 'test:old': 'nightwatch old' } } },
    { ...excluding, 'old/b.test.js': "import 'node:test';" },
    { 'vitest.config.js': "export default { test: { exclude: process.env.CI ? [] : ['old'] } };" },
    { 'vitest.config.js': 'export default { test: { include: find() } };' },
  ])
    expect(await pathsWith(more)).toEqual(both);
});

test.each([
  ['Mocha', { '.mocharc.yml': lines('spec: checks', 'recursive: true', 'require: [./boot.js]') }],
  ['Mocha', { 'package.json': { scripts: { test: "nyc mocha -t 5 -r ./boot 'checks/**/*.js'" } } }],
  ['AVA', { 'package.json': { ava: { files: ['checks/**/*'], require: ['./boot.js'] } } }],
  [
    'node:test',
    { 'package.json': { scripts: { ci: 'tsc && node --import ./boot.js --test checks/' } } },
  ],
  [
    'Jest',
    {
      'package.json': { scripts: { test: 'jest -c tools/unit.json' } },
      'tools/unit.json': {
        rootDir: '..',
        testMatch: ['<rootDir>/checks/**'],
        setupFiles: ['<rootDir>/boot'],
      },
    },
  ],
  [
    'Playwright',
    {
      'playwright.config.ts':
        "export default { testDir: 'checks', testMatch: /\\.js$/, globalSetup: require.resolve('./boot') };",
    },
  ],
  [
    'Cypress',
    { 'cypress.config.js': "exports.e2e = { specPattern: 'checks/**', supportFile: 'boot.js' };" },
  ],
])('%s finds tests by its own patterns', async (runner, config) => {
  expect(
    await testsOf({ ...config, ...empty('boot.js', 'checks/pay/card.js', 'src/a.js') }),
  ).toEqual({
    'checks/pay/card.js': `${runner} boot.js`,
  });
});

test('what a test imports decides between two runners, and a project prepares another', async () => {
  expect(
    await testsOf({
      'vitest.config.js': vitest({ setupFiles: 'boot.js' }),
      'playwright.config.js': `export default { testDir: 'e2e', projects: [
        { name: 'door', testMatch: '*.door.js' }, { name: 'shop', dependencies: ['door'] }] };`,
      ...empty('boot.js', 'a.test.js', 'e2e/in.door.js'),
      'e2e/buy.spec.js': "import '@playwright/test';",
    }),
  ).toEqual({
    'a.test.js': 'Vitest boot.js',
    'e2e/buy.spec.js': 'Playwright e2e/in.door.js',
    'e2e/in.door.js': 'Playwright',
  });
});

test.each([
  [
    'pyproject.toml',
    lines(
      '[project.entry-points.pytest11]',
      'shop = "shop.entry:hook"',
      '[tool.pytest.ini_options]',
      'python_files = ["check_*.py"]',
      'testpaths = ["checks"]',
      'pythonpath = ["lib"]',
      'addopts = "-p no:warnings -p clock"',
    ),
  ],
  [
    'setup.cfg',
    lines(
      '[options.entry_points]',
      'pytest11 =',
      '    shop = shop.entry',
      '[tool:pytest]',
      'python_files = check_*.py',
      'testpaths =',
      '    checks',
      'pythonpath = lib',
      'addopts = -pclock',
    ),
  ],
])("pytest's patterns, paths and plugins are read from %s", async (name, text) => {
  expect(
    await testsOf({
      [name]: text,
      'conftest.py':
        'pytest_plugins = [\n  "installed",  # first\n]\npytest_plugins += ["shop.db"]\n',
      'shop/db.py': 'pytest_plugins = "shop.rows"\n',
      ...empty('shop/__init__.py', 'shop/entry.py', 'shop/rows.py', 'shop/check_card.py'),
      ...empty('lib/clock.py', 'checks/check_tax.py'),
    }),
  ).toEqual({
    'checks/check_tax.py': 'pytest shop/entry.py lib/clock.py conftest.py shop/db.py shop/rows.py',
  });
});

test("Django's tests run after its settings", async () => {
  expect(
    await testsOf({
      'manage.py':
        'import os, django\nos.environ.setdefault("DJANGO_SETTINGS_MODULE", "site_.conf")\n',
      ...empty('site_/conf.py', 'shop/tests.py', 'shop/tests_api.py', 'shop/testimonials.py'),
    }),
  ).toEqual({
    'shop/tests.py': 'Django site_/conf.py',
    'shop/tests_api.py': 'Django site_/conf.py',
  });
});

test('the digest of a config changes only with what can matter to a test', async () => {
  const repo = Repo.create({ 'base.js': "export default { test: { environment: 'jsdom' } };" });
  const digestOf = (fields, before = '') =>
    ask(
      repo.write({
        'vite.config.js': `import base from './base.js'; ${before} export default { ...base, ${fields} };`,
      }),
      (project) => effectiveSettings(project, 'vite.config.js'),
    );
  const plain = await digestOf('plugins: [vue()]');
  for (const same of [
    'plugins: [\n vue(), // a remark\n ],',
    'server: { port: port() }, plugins: [vue()]',
  ])
    expect(await digestOf(same)).toBe(plain);
  expect(
    await digestOf(
      "plugins: [vue()], resolve: { alias: { '@': path.resolve('src') } }",
      "import path from 'node:path';",
    ),
  ).toBe(plain);
  for (const other of [
    'plugins: [vue({ jsx: true })]',
    "plugins: [vue()], resolve: { alias: { react: 'preact' } }",
    'plugins: [vue()], test: { coverage: {} }',
  ])
    expect(await digestOf(other)).not.toBe(plain);
  expect(await digestOf('plugins: [vue()]', "process.env.TZ = 'UTC';")).not.toBe(plain);
  repo.write({ 'base.js': "export default { test: { environment: 'node' } };" });
  expect(await digestOf('plugins: [vue()]')).not.toBe(plain);
});

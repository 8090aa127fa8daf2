import { expect, test } from 'vitest';
import { tsconfig, uses, value } from '../support/sources.js';
import { impactOf, pyTestOf, testOf, testsOf } from './support.js';

const manifest = {
  name: 'site',
  dependencies: { slug: '^1', pg: '^1' },
  devDependencies: { eslint: '^1', vitest: '^1' },
};
const site = {
  'package.json': manifest,
  'link.js': uses('slug', 'slug/fast', 'link'),
  'link.test.js': testOf('link', './link'),
  'clock.js': value('now'),
  'clock.test.js': testOf('now', './clock'),
  'api/ask.py': 'import yaml\n\ndef ask():\n    return yaml.load()\n',
  'api/test_ask.py': pyTestOf('ask', 'ask'),
  'api/test_other.py': 'def test_it():\n    pass\n',
};
const SCRIPT_TESTS = ['clock.test.js', 'link.test.js'];

/** `slug` needs `unicode`, whose version is given. */
const NPM_LOCKS = {
  'package-lock.json': (version) => ({
    packages: {
      'node_modules/slug': { version: '1.0.0', dependencies: { unicode: '*' } },
      'node_modules/unicode': { version },
    },
  }),
  'pnpm-lock.yaml': (version) =>
    `packages:\n  slug@1.0.0: {}\n  unicode@${version}: {}\nsnapshots:\n  slug@1.0.0:\n    dependencies:\n      unicode: ${version}\n`,
  'yarn.lock': (version) =>
    `slug@^1:\n  version "1.0.0"\n  dependencies:\n    unicode "*"\n\nunicode@*:\n  version "${version}"\n`,
  'bun.lock': (version) =>
    JSON.stringify({
      packages: {
        slug: ['slug@1.0.0', '', { dependencies: { unicode: '*' } }],
        unicode: [`unicode@${version}`, '', {}],
      },
    }),
};

test.each(Object.entries(NPM_LOCKS))(
  'in %s, a new version reaches the users of what needs it',
  async (name, lock) => {
    const impact = await impactOf({ ...site, [name]: lock('1.0.0') }, { [name]: lock('2.0.0') });
    expect(impact).toMatchObject({ tests: [{ path: 'link.test.js' }], broad: [], blindSpots: [] });
    expect(impact.dependents[0].chain.map(({ path }) => path)).toEqual(['link.js', name]);
  },
);

test.each([
  ['an imported package', { dependencies: { slug: '^2', pg: '^1' } }, ['link.test.js']],
  ['a driver that nothing imports', { dependencies: { slug: '^1', pg: '^2' } }, SCRIPT_TESTS],
  ['the runner', { devDependencies: { eslint: '^1', vitest: '^2' } }, SCRIPT_TESTS],
  ['a linter', { devDependencies: { eslint: '^2', vitest: '^1' } }, []],
  ['the command that runs the tests', { scripts: { test: 'vitest --dom' } }, SCRIPT_TESTS],
  ['the kind of modules', { type: 'module' }, SCRIPT_TESTS],
])('a manifest changes %s', async (_, fields, tests) => {
  expect(await testsOf(site, { 'package.json': { ...manifest, ...fields } })).toEqual(tests);
});

test('a lockfile that cannot be read reaches all of its own ecosystem', async () => {
  const edit = { 'bun.lockb': 'b' };
  expect(await testsOf({ ...site, 'bun.lockb': 'a' }, edit)).toEqual(SCRIPT_TESTS);
});

const PYTHON_TESTS = ['api/test_ask.py', 'api/test_other.py'];

test.each([
  ['requirements.txt', 'PyYAML==BEFORE\n', ['api/test_ask.py']],
  ['requirements/dev.txt', 'ruff==BEFORE\n', []],
  ['requirements.txt', 'psycopg==BEFORE\n', PYTHON_TESTS],
  ['uv.lock', '[[package]]\nname = "pyyaml"\nversion = "BEFORE"\n', ['api/test_ask.py']],
  ['pyproject.toml', '[project]\nversion = "BEFORE"\n[tool.ruff]\nx = 1\n', []],
  ['pyproject.toml', '[tool.pytest.ini_options]\naddopts = "BEFORE"\n', PYTHON_TESTS],
])('in Python, %s with %j', async (name, text, tests) => {
  expect(await testsOf({ ...site, [name]: text })).toEqual(tests);
});

test('in Go, a module reaches the packages that import it', async () => {
  const files = {
    'go.mod': 'module site\n\nrequire example.test/slug vBEFORE\n',
    'link/link.go': 'package link\n\nimport "example.test/slug/fast"\n\nvar A = fast.A\n',
    'link/link_test.go': 'package link\n',
    'clock/clock_test.go': 'package clock\n',
  };
  expect(await testsOf(files)).toEqual(['link/link_test.go']);
});

test.each([
  ['a check of types', 'tsconfig.json', tsconfig({}), tsconfig({ noUnusedLocals: true }), false],
  ['the target', 'tsconfig.json', tsconfig({}), tsconfig({ target: 'es5' }), true],
  [
    'a port',
    'vite.config.js',
    'export default { server: { port: 1 } };',
    'export default { server: { port: 2 } };',
    false,
  ],
  [
    'a definition',
    'vite.config.js',
    'export default { define: { A: 1 } };',
    'export default { define: { A: 2 } };',
    true,
  ],
])('a config changes %s', async (_, name, before, after, matters) => {
  const files = { 'a.ts': value('a'), 'a.test.ts': testOf('a', './a'), [name]: before };
  expect(await testsOf(files, { [name]: after })).toEqual(matters ? ['a.test.ts'] : []);
});

test('a config runs the plugin that it imports, and not the file that its alias points at', async () => {
  const files = {
    'vite.config.js':
      "import path from 'node:path';\nimport { plugin } from './plugin.js';\nexport default { plugins: [plugin()], resolve: { alias: { b: path.resolve(__dirname, './b.js') } } };",
    'plugin.js': value('plugin'),
    'b.js': value('b'),
    'a.test.js': "import './a.js';",
    'a.js': '',
  };
  expect(await testsOf(files, { 'b.js': value('b', 2) })).toEqual([]);
  expect(await testsOf(files, { 'plugin.js': value('plugin', 2) })).toEqual(['a.test.js']);
});

import { expect, test } from 'vitest';
import { Repo } from '../support/repo.js';
import { uses, value } from '../support/sources.js';
import { edited, impactOf, pyTestOf, testOf, testsIn } from './support.js';

const changed = (name) => `export function ${name}() { return 'BEFORE'; }\n`;
const base = {
  'package.json': { name: 'site', private: true },
  'src/clock.js': value('now'),
  'src/clock.test.js': testOf('now', './clock'),
};
const behindAlias = {
  ...base,
  'vite.config.js': 'export default { resolve: { alias: JSON.parse(process.env.ALIASES) } };',
  'src/parts/lid.js': changed('lid'),
  'src/pot.js': uses('lid', '@/parts/lid', 'pot'),
  'src/pot.test.js': testOf('pot', './pot'),
};
const POT = ['src/pot.test.js'];
const ALL = ['src/clock.test.js', 'src/pot.test.js'];
const withPot = (pot, more) => ({
  ...base,
  'src/pot.js': pot,
  'src/pot.test.js': testOf('pot', './pot'),
  ...more,
});

test.each([
  ['an unknown alias', behindAlias, 'src/pot.js', /"@\/parts\/lid" leads to no known file/, POT],
  [
    'an undeclared package that looks like a folder',
    withPot(uses('lid', 'parts/lid', 'pot'), { 'src/parts/lid.js': changed('lid') }),
    'src/pot.js',
    /"parts\/lid"/,
    POT,
  ],
  [
    'an unknown alias with the name of a declared package',
    {
      ...behindAlias,
      'package.json': { private: true, dependencies: { parts: '1' } },
      'src/pot.js': uses('lid', 'parts/lid', 'pot'),
    },
    'src/pot.js',
    /"parts\/lid" fits both a package and a file/,
    POT,
  ],
  [
    'a name that a page hands to a template',
    withPot(uses('hotLid', './lid', 'pot'), {
      'src/lid.js': changed('hotLid'),
      'site/a.html': '<p>See hotLid.</p>\n<p>{{ hotLid() }}</p>',
    }),
    'site/a.html',
    /names hotLid of src\/lid.js/,
    ALL,
  ],
  [
    'built output',
    withPot(uses('lid', '../dist/bundle.js', 'pot'), { 'src/lid.js': changed('lid') }),
    'src/pot.js',
    /built output/,
    POT,
  ],
  [
    'a name that is used with no import',
    withPot('export const pot = () => lid();', {
      'magic/lid.js': changed('lid'),
      'magic/lid.test.js': testOf('lid', './lid'),
    }),
    'src/pot.js',
    /names lid of magic\/lid.js/,
    ['magic/lid.test.js', ...POT],
  ],
  [
    'a computed import',
    withPot('export const pot = (name) => import(name);', {
      'src/plugins/lid.js': changed('lid'),
      'src/plugins/lid.test.js': testOf('lid', './lid'),
    }),
    'src/pot.js',
    /computed.*src\/plugins\/lid.js/,
    ['src/plugins/lid.test.js', ...POT],
  ],
  [
    'a file that nothing uses',
    withPot(value('pot'), { 'src/hooks/lid.js': changed('lid') }),
    'src/hooks/lid.js',
    /Nothing is seen to use/,
    ALL,
  ],
  [
    'data that code names',
    withPot("export const pot = () => read('data/prices.csv');", { 'data/prices.csv': 'BEFORE' }),
    'src/pot.js',
    /names "data\/prices.csv"/,
    ALL,
  ],
  [
    'data whose folder code names',
    withPot("export const pot = (x) => read('rates/' + x);", { 'rates/eur.csv': 'BEFORE' }),
    'src/pot.js',
    /may load rates\/eur.csv/,
    ALL,
  ],
  [
    'a helper of a file whose folder code names',
    withPot("export const pot = () => mount(join(import.meta.dirname, 'routes'));", {
      'src/routes/lid.js': uses('help', '../help', 'lid'),
      'src/help.js': changed('help'),
    }),
    'src/pot.js',
    /names "routes", and so may load src\/routes\/lid.js/,
    ALL,
  ],
  [
    'a file that a glob fits, although its own test imports it',
    withPot("export const pot = () => open({ load: '/**/*.plug.js' });", {
      'src/a/lid.plug.js': changed('lid'),
      'src/a/lid.test.js': testOf('lid', './lid.plug.js'),
    }),
    'src/pot.js',
    /may load src\/a\/lid.plug.js/,
    ['src/a/lid.test.js', ...ALL],
  ],
  [
    'imported data that a path with a hole fits',
    withPot("export const pot = () => start('words/{{lng}}.json');", {
      'words/en.json': '"BEFORE"',
      'src/en.js': "import en from '../words/en.json';",
    }),
    'src/pot.js',
    /may load words\/en.json/,
    ALL,
  ],
  [
    'a schema that an installed tool reads',
    withPot(value('pot'), { 'db/schema.prisma': 'BEFORE' }),
    'db/schema.prisma',
    /Nothing is seen to use/,
    ALL,
  ],
  [
    'content in Markdown',
    withPot("export const pot = (x) => readFile(join('posts', x));", { 'posts/a.md': 'BEFORE' }),
    'src/pot.js',
    /may load posts\/a.md/,
    ALL,
  ],
  [
    'a folder on the path of Python',
    {
      'plugins/lid.py': "def lid():\n    return 'BEFORE'\n",
      'others/lid.py': 'def lid():\n    pass\n',
      'tests/test_lid.py': pyTestOf('lid', 'lid'),
      'clock.py': 'def now():\n    pass\n',
      'tests/test_clock.py': pyTestOf('now', 'clock'),
    },
    'tests/test_lid.py',
    /"lid" leads to no known file/,
    ['tests/test_lid.py'],
  ],
])('%s is admitted, and --safe covers it', async (_, files, path, reason, tests) => {
  const impact = await impactOf(files, undefined, { safe: true });
  expect(impact.blindSpots).toEqual([
    expect.objectContaining({
      path,
      reason: expect.stringMatching(reason),
      hint: expect.any(String),
    }),
  ]);
  expect(testsIn(impact)).toEqual(tests);
});

test.each([
  ['a change elsewhere than behind the alias', behindAlias, { 'src/clock.js': value('now', 2) }],
  ['prose', base, { 'README.md': 'Hello', 'docs/logo.svg': '<svg/>', Dockerfile: 'FROM a' }],
  [
    'a name in the prose of a page',
    withPot(uses('hotLid', './lid', 'pot'), {
      'src/lid.js': changed('hotLid'),
      'site/a.html': '<p>Call <code>hotLid</code> first.</p>',
    }),
  ],
  [
    "a folder's name in a comment",
    withPot("// We open the 'plugins' later.\nexport const pot = 1;", {
      'plugins/lid.js': uses('help', '../src/help', 'lid'),
      'src/help.js': changed('help'),
    }),
  ],
  ['a program', { ...base, 'package.json': { bin: { a: 'a.js' } }, 'a.js': changed('a') }],
  [
    'what a Dockerfile starts',
    { ...base, Dockerfile: 'CMD node src/job.js', 'src/job.js': changed('job') },
  ],
  [
    'a subpath that the package offers, beside a build script with a glob',
    {
      ...base,
      'package.json': { name: 'site', exports: { './lid': './src/lid.js' } },
      'src/lid.js': changed('lid'),
      'build/all.js': "compile('src/**/*.js');",
    },
  ],
  [
    'a tested module that a build script lists',
    { ...base, 'build/all.js': "compile('src/**/*.js');" },
    { 'src/clock.js': value('now', 2) },
  ],
  [
    'a manual and an example that code happens to name',
    { ...base, 'src/a.js': "open('README.md', join(at, 'tool'));" },
    { 'README.md': 'Hello', 'man/tool.1': 'Hello', 'config.example.yml': 'a: 1' },
  ],
  [
    'a fixture with a name that the product says, and its test',
    {
      ...base,
      'src/a.js': "open('list.txt');",
      'src/b.test.js': "open('fixtures/list.txt');",
      'fixtures/list.txt': 'BEFORE',
    },
  ],
  ['a script', { ...base, 'scripts/release.js': changed('release') }],
  [
    'a name that others declare or take from an object',
    { ...base, 'src/a.js': 'export const a = (now, b) => now + b.now;' },
    { 'src/clock.js': value('now', 2) },
  ],
  [
    'a file that goes with its only use',
    withPot(uses('lid', './lid', 'pot'), { 'src/lid.js': value('lid') }),
    { 'src/lid.js': null, 'src/pot.js': value('pot') },
  ],
])('%s has no blind spot', async (_, files, edit = undefined) => {
  const repo = edited(files, edit);
  for (const command of ['impact', 'check'])
    expect((await repo.run(command, { base: 'HEAD' })).blindSpots).toEqual([]);
});

test('no format gives an all-clear in the dark', () => {
  const repo = edited({ ...behindAlias, '.toolkit/config.yml': 'index: { track: false }' });
  const run = (...args) => repo.cli(...args, '--base', 'HEAD');
  const gate = run('check');
  expect([gate.status, gate.stdout]).toEqual([0, expect.stringContaining('1 blind spot')]);
  expect(gate.stdout).not.toContain('no new');
  expect(run('check', '--format', 'markdown').stdout).toMatch(/^### ❔.*1 blind spot.*pot\.js/s);
  expect(run('check', '--format', 'sarif').stderr).toContain('@/parts/lid');
  expect(run('impact').stdout).toContain('an unknown number of tests');
  expect(run('impact', '--format', 'markdown').stdout).toContain('### Blind spots');
  expect(run('impact', '--format', 'tests')).toMatchObject({
    stdout: '',
    stderr: expect.stringMatching(/@\/parts\/lid.*--safe/s),
  });
  expect(run('impact', '--format', 'tests', '--safe').stdout).toBe('src/pot.test.js\n');
});

test.each([['refs', 'lid'], ['audit'], ['cycles'], ['init', '--dry-run'], ['check', '--all']])(
  '%s admits an unknown alias, as text and as JSON',
  (...args) => {
    const repo = Repo.create(behindAlias);
    const { blindSpots } = JSON.parse(repo.cli(...args, '--format', 'json').stdout);
    expect(blindSpots[0]).toMatchObject({ path: 'src/pot.js', line: 1 });
    const { stdout } = repo.cli(...args);
    expect(stdout).toMatch(/Blind spots\n.*@\/parts\/lid/);
    expect(stdout).not.toMatch(/No cycles\.|No use found/);
  },
);

test('the gate admits that a removed export is still named somewhere', async () => {
  const files = withPot('export const pot = () => lid();', { 'magic/lid.js': value('lid') });
  const repo = edited(files, { 'magic/lid.js': value('cover') });
  expect((await repo.run('check', { base: 'HEAD' })).blindSpots).toMatchObject([
    { path: 'src/pot.js', line: 1 },
  ]);
});

test('under aliases that cannot be read, an import that fits no file may mean any', async () => {
  const files = {
    ...behindAlias,
    'src/pot.js': "import any from 'store';\nexport const pot = () => any;",
  };
  const impact = await impactOf(files, { 'src/clock.js': value('now', 2) }, { safe: true });
  expect([impact.blindSpots, testsIn(impact)]).toMatchObject([[{ path: 'src/pot.js' }], ALL]);
});

test('the gate admits a new import of something undeclared, and not an old one', async () => {
  const repo = edited(base, { 'src/clock.js': uses('tick', 'mystery', 'now') });
  const spots = async () => (await repo.run('check', { base: 'HEAD' })).blindSpots;
  expect(await spots()).toMatchObject([{ path: 'src/clock.js', line: 1 }]);
  repo.commit().edit('src/clock.js', (text) => `${text}\nexport const more = 1;`);
  expect(await spots()).toEqual([]);
});

test('the gate admits that a component is still used where it was imported automatically', async () => {
  const files = {
    'package.json': { dependencies: { nuxt: '4' } },
    'nuxt.config.ts': 'export default defineNuxtConfig({});',
    'components/base/Dial.vue': '<template><b /></template>',
    'pages/oven.vue': '<template><lazy-base-dial /></template>',
  };
  const repo = edited(files, { 'components/base/Dial.vue': null });
  expect((await repo.run('check', { base: 'HEAD' })).blindSpots).toMatchObject([
    { path: 'pages/oven.vue', reason: expect.stringContaining('imported automatically') },
  ]);
});

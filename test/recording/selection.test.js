import { expect, test } from 'vitest';
import { Repo } from '../support/repo.js';
import { lines } from '../support/sources.js';
import {
  impactOfEdit,
  namesIn,
  nodeTestOf,
  picked,
  record,
  recorded,
  shop,
  taxes,
} from './support.js';

const TAX = 'src/tax.js';
const ALL = ['abroad', 'free', 'home'];
const vatEdit = (repo, options, path = TAX) => impactOfEdit(repo, path, '19', '20', options);

test('each test says what picked it, and the answer names the recording with its age', async () => {
  const repo = recorded(shop);
  const commit = repo.id();
  repo.wait(3).commit({ 'test/new.test.js': nodeTestOf("tax('free');") });
  const { tests, recording } = await vatEdit(repo);
  expect(tests).toMatchObject([
    {
      path: 'test/home.test.js',
      reason: 'ran',
      evidence: 'recording',
      detail: 'it ran vat (src/tax.js:L5)',
    },
    {
      path: 'test/new.test.js',
      reason: 'uses',
      evidence: 'code',
      detail: 'it is not in the recording',
    },
  ]);
  expect(recording).toEqual({
    file: '.toolkit/local/recording.json',
    commit,
    age: { commits: 1, days: 3 },
    tests: 3,
    notRun: [],
  });
  const { stdout } = repo
    .edit(TAX, (text) => text.replace('19', '20'))
    .cli('impact', '--base', 'HEAD');
  expect(stdout).toMatch(/home\.test\.js +recorded: it ran vat/);
  expect(stdout).toContain('1 commit and 3 days old');
});

test('it survives new lines, a new order, a moved file and a shallow clone', async () => {
  const repo = recorded(shop, undefined, '--output', '../recording.json');
  const [, vat] = /(function vat[^}]*}\n)/.exec(taxes());
  repo.commit({
    [TAX]: "export * from './money/rates.js';\n",
    'src/money/rates.js': `// Rates.\n\n${vat}${taxes().replace(vat, '')}`,
  });
  const clone = repo.clone('--depth=1');
  const impact = await vatEdit(
    clone,
    { recording: repo.path('../recording.json') },
    'src/money/rates.js',
  );
  expect([namesIn(impact), impact.recording.age.commits]).toEqual([['home'], null]);
});

test('a test whose way has changed since, and may now lead there, is picked', async () => {
  const files = {
    ...shop,
    [TAX]: `${taxes().replace(': 0', ': none()')}function none() {\n  return 0;\n}\n`,
  };
  const repo = recorded(files)
    .edit(TAX, (text) => text.replace('return 0', 'return 0 * vat()'))
    .commit();
  expect((await vatEdit(repo)).tests).toMatchObject([
    {
      path: 'test/free.test.js',
      evidence: 'code',
      detail: 'src/tax.js has changed since the recording, at none',
    },
    { path: 'test/home.test.js', evidence: 'recording' },
  ]);
});

test.each([
  ['a condition', "kind === 'home'", "kind !== 'abroad'"],
  ['a constant', "'home';", "'free';"],
])('so is one that %s may now send down another branch', async (_, from, to) => {
  const text = `const HOME = 'home';\n${taxes().replace("=== 'home'", "=== 'home' || kind === HOME")}`;
  const repo = recorded({ ...shop, [TAX]: text }).commit({ [TAX]: text.replace(from, to) });
  expect(await picked(repo, TAX, '19', '20')).toContain('free');
});

test('so is an edited test, and with --safe any whose way has changed at all', async () => {
  const repo = recorded(shop).commit({ 'test/free.test.js': nodeTestOf("tax('home');") });
  expect(namesIn(await vatEdit(repo, { safe: true }))).toEqual(['free', 'home']);
  repo.edit(TAX, (text) => text.replace('return 5', 'return 6')).commit();
  expect(namesIn(await vatEdit(repo))).toEqual(['free', 'home']);
  expect(namesIn(await vatEdit(repo, { safe: true }))).toEqual(ALL);
});

test('a function that is newer than the recording has the tests of its callers', async () => {
  const repo = recorded(shop).commit({
    [TAX]: `${taxes().replace('5', 'extra()')}function extra() {\n  return 7;\n}\n`,
  });
  expect(await picked(repo, TAX, '7', '8')).toEqual(['abroad']);
});

test('code that runs on load reaches what the code says', async () => {
  const repo = recorded({
    ...shop,
    [TAX]: `const RATE = 19;\nexport const LIMIT = 100;\nglobalThis.mode = 'a';\n${taxes().replace('19', 'RATE')}`,
    'test/limit.test.js': nodeTestOf('LIMIT;', "import { LIMIT } from '../src/tax.js';"),
  });
  expect(await picked(repo, TAX, '19', '20')).toEqual(['home']);
  expect(await picked(repo, TAX, '100', '101')).toEqual(['limit']);
  expect(await picked(repo, TAX, "'a'", "'b'")).toEqual([...ALL, 'limit']);
  expect(await picked(repo, TAX, 'export const LIMIT', 'const LIMIT')).toEqual(['limit']);
});

test('handlers without a name are told apart, and so is their order', async () => {
  const app = lines(
    'const routes = {};',
    'const steps = [];',
    'const get = (path, handler) => { routes[path] = handler; };',
    "get('/home', () => 'HOME');",
    "get('/abroad', () => 'ABROAD');",
    "steps.push(() => 'FIRST', () => 'SECOND');",
    'export const ask = (path) => (routes[path] ?? steps[0])();',
  );
  const tests = ALL.map((name) => [
    `test/${name}.test.js`,
    nodeTestOf(`ask('/${name}');`, "import { ask } from '../src/app.js';"),
  ]);
  const repo = recorded({ ...shop, 'src/app.js': app, ...Object.fromEntries(tests) });
  expect(await picked(repo, 'src/app.js', 'HOME', 'OTHER')).toEqual(['home']);
  expect(await picked(repo, 'src/app.js', 'SECOND', 'OTHER')).toEqual([]);
  expect(
    await picked(repo, 'src/app.js', "'FIRST', () => 'SECOND'", "'SECOND', () => 'FIRST'"),
  ).toEqual(['free']);
  expect(await picked(repo, 'src/app.js', "'/home'", "'/house'")).toEqual(ALL);
});

test('an import that leads elsewhere changes the functions that use it', async () => {
  const repo = recorded({
    ...shop,
    'src/a.js': 'export const rate = () => 1;\n',
    'src/b.js': 'export const rate = () => 2;\n',
    [TAX]: `import { rate } from './a.js';\n${taxes().replace('19', 'rate()')}`,
  });
  expect(await picked(repo, TAX, './a.js', './b.js')).toEqual(['home']);
});

test('a blind spot is lifted while the recording has every test behind it', async () => {
  const head = "import { run } from '../src/run.js';";
  const repo = recorded({
    ...shop,
    'src/run.js':
      'const pathOf = (name) => [".", "plugins", name + ".js"].join("/");\nexport const run = async (name) => (await import(pathOf(name))).default();\n',
    'src/plugins/vat.js': 'export default function () {\n  return 19;\n}\n',
    'src/plugins/duty.js': 'export default function () {\n  return 5;\n}\n',
    'test/home.test.js': nodeTestOf("await run('vat');", head),
    'test/abroad.test.js': nodeTestOf("await run('duty');", head),
  });
  const edit = (options) => vatEdit(repo, options, 'src/plugins/vat.js');
  expect(await edit({ recording: false })).toMatchObject({
    tests: [],
    blindSpots: [{ path: 'src/run.js' }],
  });
  expect(await edit()).toMatchObject({
    tests: [{ path: 'test/home.test.js' }],
    blindSpots: [],
    untested: [],
  });
  repo.commit({ 'test/new.test.js': nodeTestOf("await run('vat');", head) });
  expect((await edit()).blindSpots).toMatchObject([{ path: 'src/run.js' }]);
  expect(namesIn(await edit({ safe: true }))).toEqual(['home', 'new']);
});

test('a new file reaches the tests that listed its folder, and may change their way', async () => {
  const repo = recorded({
    ...shop,
    'words/en.txt': 'a',
    'test/free.test.js': nodeTestOf(
      "tax(readdirSync(['wor', 'ds'].join('')));",
      "import { readdirSync } from 'node:fs';\nimport { tax } from '../src/tax.js';",
    ),
  });
  expect(
    namesIn(await repo.write({ 'words/de.txt': 'b' }).run('impact', { base: 'HEAD' })),
  ).toEqual(['free']);
  expect(await picked(repo.commit(), 'words/de.txt', 'b', 'c')).toEqual(['free']);
  expect(await picked(repo, TAX, '19', '20')).toEqual(['free', 'home']);
});

test('the review names the changed functions that no test ran', () => {
  const repo = record(Repo.create(shop).commit({ 'test/abroad.test.js': null }));
  const { stdout } = repo
    .commit({ [TAX]: taxes().replace('return 5', 'return 6') })
    .cli('check', '--base', 'HEAD~1', '--format', 'markdown');
  expect(stdout).toContain(
    '**Changed functions that no recorded test ran**\n\n- `src/tax.js:L8`: `duty`',
  );
});

test('a new parameter shows without a call', async () => {
  const repo = recorded({ ...shop, 'test/count.test.js': nodeTestOf('tax.length;') });
  expect(await picked(repo, TAX, 'tax(kind)', 'tax(kind, more)')).toContain('count');
});

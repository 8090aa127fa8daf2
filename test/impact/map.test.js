import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { Repo } from '../support/repo.js';
import { lines, tsconfig, uses, value } from '../support/sources.js';

const impactOf = (repo, edit) => repo.write(edit).run('impact', { base: 'HEAD' });
const testOf = (name, specifier) => `import { ${name} } from '${specifier}'; ${name}();`;

const workspace = {
  'package.json': { workspaces: ['*'] },
  'pnpm-lock.yaml': 'a',
  'tsconfig.base.json': {},
  'app/package.json': { name: 'app', version: '1.0.0' },
  'app/tsconfig.json': { extends: '../tsconfig.base.json' },
  'app/config/jest.config.js':
    "module.exports = { setupFilesAfterEnv: ['<rootDir>/support/boot'] };",
  'app/support/boot.ts': testOf('fake', './fakes'),
  'app/support/fakes.ts': value('fake'),
  'app/src/a.test.ts': '',
  'app/src/__snapshots__/a.test.ts.snap': 'a',
  'lib/package.json': { name: 'lib' },
  'lib/tsconfig.json': {},
  'lib/b.test.ts': '',
};

test.each([
  ['a lockfile', { 'pnpm-lock.yaml': 'b' }, '.', ['app/src/a.test.ts', 'lib/b.test.ts']],
  [
    'a dependency',
    { 'app/package.json': { name: 'app', dependencies: { zod: '4' } } },
    'app',
    ['app/src/a.test.ts'],
  ],
  [
    'a config that another extends',
    { 'tsconfig.base.json': tsconfig({ strict: true }) },
    'app',
    ['app/src/a.test.ts'],
  ],
  [
    'a test config',
    { 'app/config/jest.config.js': 'module.exports = {};' },
    'app',
    ['app/src/a.test.ts'],
  ],
  [
    'what a set-up file runs',
    { 'app/support/fakes.ts': value('fake', 1) },
    'app',
    ['app/src/a.test.ts'],
  ],
])('a change to %s says how far it may reach', async (_, edit, scope, tests) => {
  expect(await impactOf(Repo.create(workspace), edit)).toMatchObject({
    broad: [{ scope }],
    tests: tests.map((path) => ({ path, reason: 'settings' })),
    unfollowed: [],
    untested: [],
  });
});

test('a version bump reaches nothing, and a snapshot reaches its test', async () => {
  const edit = {
    'app/package.json': { name: 'app', version: '2.0.0' },
    'app/src/__snapshots__/a.test.ts.snap': 'b',
  };
  expect(await impactOf(Repo.create(workspace), edit)).toMatchObject({
    broad: [],
    tests: [{ path: 'app/src/a.test.ts', reason: 'changed' }],
    unfollowed: [],
  });
});

const shop = {
  'money.ts': value('round') + value('format'),
  'bill.ts': uses('round', './money', 'bill'),
  'a bill.test.ts': testOf('bill', './bill'),
  'cart.test.ts': testOf('round', './money'),
  'money.test.ts': testOf('round', './money'),
};
const bothEdited = { 'money.ts': value('round', 1) + value('format', 1) };

test('tests come nearest first, also as a list for xargs, and untested exports are named', async () => {
  const repo = Repo.create(shop);
  expect((await impactOf(repo, bothEdited)).untested).toEqual([
    { path: 'money.ts', symbol: 'format', line: 2 },
  ]);
  const { stdout } = spawnSync('xargs', ['printf', '[%s]'], {
    input: repo.cli('impact', '--format', 'tests').stdout,
    encoding: 'utf8',
  });
  expect(stdout).toBe('[money.test.ts][cart.test.ts][a bill.test.ts]');
});

test('an export counts as changed when the private code that it runs does', async () => {
  const source = (n) => ({
    'a.ts': `const step = () => ${n};\nexport const run = () => step();\nexport const idle = () => 0;`,
  });
  expect((await impactOf(Repo.create(source(1)), source(2))).untested).toEqual([
    { path: 'a.ts', symbol: 'run', line: 2 },
  ]);
});

test('hotspots touched, owners by CODEOWNERS and then by history, and a reading order', async () => {
  const owners = lines(
    '# Rules',
    '* @org/all',
    '/*.ts @org/code dev@example.test',
    'docs/* @org/docs',
    '*.test.ts',
  );
  const repo = Repo.create({ ...shop, '.github/CODEOWNERS': owners, 'docs/deep/a.md': '' });
  for (const n of [1, 2, 3, 4, 5])
    repo.commit(
      { 'money.ts': value('round', -n) + value('format') },
      { name: n < 5 ? 'regular' : 'visitor' },
    );
  const impact = await impactOf(repo, {
    ...bothEdited,
    'bill.ts': `${shop['bill.ts']}export const more = 1;`,
    'a bill.test.ts': 'run();',
    'docs/deep/a.md': 'a',
  });
  expect(impact.hotspots).toMatchObject([{ path: 'money.ts', rank: 1, commits: 6 }]);
  expect(impact.readingOrder).toEqual(['money.ts', 'bill.ts', 'a bill.test.ts', 'docs/deep/a.md']);
  expect(impact.owners.map(({ name, source, files }) => [name, source, files.length])).toEqual([
    ['@org/code', 'CODEOWNERS', 2],
    ['dev', 'CODEOWNERS', 2],
    ['@org/all', 'CODEOWNERS', 1],
    ['dev', 'history', 4],
    ['regular', 'history', 1],
    ['visitor', 'history', 1],
  ]);
});

test('`/*` in CODEOWNERS owns the files at the root, and no others', async () => {
  const repo = Repo.create({ ...shop, CODEOWNERS: '/* @org/root', 'docs/a.md': '' });
  const { owners } = await impactOf(repo, { 'money.ts': value('round', 1), 'docs/a.md': 'a' });
  expect(owners.filter(({ source }) => source === 'CODEOWNERS')).toMatchObject([
    { files: ['money.ts'] },
  ]);
});

test('the map as text, Markdown and Mermaid', () => {
  const repo = Repo.create(shop).write({ 'money.ts': value('round', 1) });
  expect(repo.cli('impact').stdout).toMatch(
    /Contracts\n {2}money\.ts {2}format was removed\n\nDependents, nearest first\n {2}1 {2}bill\.ts:L2 {2}bill uses round\n/,
  );
  const diagram = lines(
    'flowchart LR',
    '  n0["money.ts#58; format#44; round"]:::changed',
    '  n0 --> n1["bill.ts"]',
    '  rest(["3 tests"])',
    '  classDef changed stroke-width:3px',
  );
  expect(repo.cli('impact', '--format', 'mermaid').stdout).toBe(diagram);
  const markdown = repo.cli('impact', '--format', 'markdown').stdout;
  expect(markdown).toContain(`\`\`\`mermaid\n${diagram}\`\`\``);
  expect(markdown).toContain(
    '### Dependents, nearest first\n\n- `bill.ts:L2`: `bill` uses `round`\n',
  );
});

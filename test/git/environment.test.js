import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Repo, scratchFolder } from '../support/repo.js';
import { loopingTax, shop, value } from '../support/sources.js';

const answers = (repo) =>
  [
    ['graph'],
    ['hotspots'],
    ['cochange'],
    ['impact', '--base', 'HEAD~2'],
    ['check'],
    ['status'],
  ].map((args) => JSON.parse(repo.cli(...args, '--json').stdout));

function busyRepo() {
  const repo = Repo.create({ ...shop, 'src/größe.ts': value('size') });
  for (const n of [1, 2])
    repo.commit({ 'src/tax.ts': value('tax', n), 'src/größe.ts': value('size', n) });
  repo.git('mv', 'src/größe.ts', 'src/size.ts');
  return repo.commit();
}

test('with no git on PATH every command gives the same answer', async () => {
  const repo = (await busyRepo().commitIndex()).write(loopingTax);
  const expected = answers(repo);
  repo.write({ '.git/toolkit': null }).env.PATH = scratchFolder();
  expect(answers(repo)).toEqual(expected);
  expect(expected[4].findings.map(({ rule }) => rule)).toEqual(['stale-index', 'cycle']);
});

test('personal git config, locale and time zone change nothing', () => {
  const repo = busyRepo();
  const expected = answers(repo);
  const settings = `[diff]\nrenames = false\nrenameLimit = 1\nalgorithm = patience\nnoprefix = true\nrelative = true
[log]\nshowRoot = false\nshowSignature = true\ndate = relative\n[color]\nui = always\n[core]\nquotePath = true\nabbrev = 5
[i18n]\nlogOutputEncoding = UTF-16\n[format]\npretty = oneline\n[status]\nshowUntrackedFiles = no\n`;
  const home = new Repo(scratchFolder()).write({ config: settings });
  repo.write({ '.git/toolkit': null }).env = {
    GIT_CONFIG_GLOBAL: home.path('config'),
    TZ: 'Pacific/Kiritimati',
    LC_ALL: 'tr_TR.UTF-8',
  };
  expect(answers(repo)).toEqual(expected);
});

test("a hook's variables do not redirect -C to the hook's repository", () => {
  const [hooked, other] = [Repo.create({ 'only-here.ts': '' }), Repo.create(shop)];
  hooked.env = { GIT_DIR: hooked.path('.git'), GIT_INDEX_FILE: hooked.path('.git/index') };
  expect(
    JSON.parse(hooked.cli('graph', '--staged', '--json', '-C', other.dir).stdout).files,
  ).toEqual(['src/cart.ts', 'src/tax.ts']);
});

test('--staged reads the temporary index of a commit in progress', () => {
  const repo = Repo.create(shop);
  fs.copyFileSync(repo.path('.git/index'), repo.path('.git/next-index'));
  repo.env.GIT_INDEX_FILE = '.git/next-index';
  repo.write(loopingTax).git('add', '-A');
  expect(repo.cli('cycles', '--staged', '-C', 'src').status).toBe(1);
  repo.env = {};
  expect(repo.cli('cycles', '--staged').status).toBe(0);
});

test('a repository with SHA-256 ids', async () => {
  const repo = await Repo.create(shop, '--object-format=sha256').commitIndex();
  expect(await repo.verdicts()).toEqual([]);
  expect(await repo.write(loopingTax).verdicts()).toEqual(['error stale-index', 'error cycle']);
});

const hasReftable =
  Repo.create().tryGit(['init', '--ref-format=reftable', scratchFolder()]).status === 0;

test.skipIf(!hasReftable)('a repository with a reftable', async () => {
  const repo = Repo.create(shop, '--ref-format=reftable');
  await repo.run('cycles');
  repo.commit(loopingTax);
  expect(await repo.run('cycles', { ref: 'HEAD' })).toMatchObject({
    commit: repo.id(),
    passed: false,
  });
});

test('history gets past a blob that a mirror lacks', async () => {
  const repo = Repo.create({ 'a.ts': value('a'), 'big.bin': 'x'.repeat(100) });
  const id = repo.id('HEAD:big.bin');
  repo
    .commit({ 'big.bin': null, 'other.bin': 'y'.repeat(100), 'a.ts': value('a', 1) })
    .commit({ 'a.ts': value('a', 2) });
  fs.rmSync(join(repo.dir, '.git/objects', id.slice(0, 2), id.slice(2)));
  expect((await repo.run('hotspots')).hotspots).toMatchObject([
    { path: 'a.ts', commits: 3, linesAdded: null },
  ]);
});

test('a failure of git is an error, not an empty answer', async () => {
  const repo = Repo.create(shop).write({
    '.git/index': 'not an index, but long enough to pass for one at first',
  });
  await expect(repo.run('cycles')).rejects.toThrow(/git ls-files failed/);
});

import { expect, test } from 'vitest';
import { Repo } from '../support/repo.js';
import { CONFIG, shop, value } from '../support/sources.js';

const pinAfter = async (repo, options) => (await repo.run('writeIndex', options)).pin.commit;

test('on a branch the pin is the newest commit shared with the default branch', async () => {
  const repo = Repo.create(shop).branch('topic').commit({ 'src/new.ts': '' });
  expect(await pinAfter(repo)).toBe(repo.id('main'));
  expect(JSON.parse(repo.read('PROJECT_INDEX.json'))).toMatchObject({
    pin: { totals: { sourceFiles: 2 } },
    structure: { directories: { src: { files: { 'src/new.ts': {} } } } },
  });
});

let edits = 0;
const editAfter = (repo, days) => repo.wait(days).commit({ 'src/tax.ts': value('tax', ++edits) });

test('the pin moves on --repin, or on the default branch once the code has gone on for long enough', async () => {
  const repo = await Repo.create(shop).commitIndex();
  const first = repo.id('HEAD~1');
  expect(await pinAfter(editAfter(editAfter(repo, 1), 6))).toBe(first);
  expect(await pinAfter(repo.branch('topic').commit(), { repin: true })).toBe(repo.id('main'));
  repo.git('checkout', '--force', 'main');
  expect(await pinAfter(editAfter(repo, 2))).toBe(repo.id('main'));
});

test('an old pin warns, then fails, and never fails a pull request', async () => {
  const repo = editAfter(await Repo.create(shop).commitIndex(), 0);
  expect(await editAfter(repo, 8).verdicts()).toEqual(['warning stale-index']);
  expect(await repo.verdicts({ base: 'HEAD~1' })).toEqual([]);
  expect(await repo.run('status')).toMatchObject({
    tier: 'aging',
    score: 100,
    daysSince: 8,
    commitsSince: 3,
    pin: { commit: repo.id('HEAD~3') },
  });
  expect(await editAfter(editAfter(repo, 12), 11).verdicts()).toEqual(['error stale-index']);
  expect((await repo.run('check')).findings[0]).toMatchObject({
    message: expect.stringContaining('32 days of work'),
    hint: expect.stringContaining('index --repin'),
  });
  expect(await repo.verdicts({ base: 'HEAD~1' })).toEqual(['warning stale-index']);
  expect(await (await repo.commitIndex()).verdicts()).toEqual([]);
});

test('time counts only while the code moves on', async () => {
  const repo = await Repo.create(shop).wait(100).commitIndex();
  expect(await repo.verdicts()).toEqual([]);
  for (const files of [
    { 'README.md': 'a' },
    { 'package.json': { ...shop['package.json'], version: '2.0.0' } },
  ])
    expect(await repo.wait(100).commit(files).verdicts()).toEqual([]);
  expect(await editAfter(repo, 100).verdicts()).toEqual([]);
  // One pause, however long, is not enough to fail.
  expect(await editAfter(repo, 400).verdicts()).toEqual(['warning stale-index']);
});

test("a branch's own commits do not age the pin", async () => {
  const repo = (await Repo.create(shop).commitIndex()).branch('topic');
  for (const days of [0, 15, 15, 15]) editAfter(repo, days);
  expect(await repo.verdicts()).toEqual([]);
});

test.each([
  ['a merge', (repo) => repo.git('merge', '--no-ff', 'late')],
  ['a rebase', (repo) => repo.git('cherry-pick', 'late')],
  [
    "GitHub's squash",
    (repo) =>
      repo.git('merge', '--squash', 'late') && repo.commit({}, { email: 'noreply@github.com' }),
  ],
])('%s of a change that passed does not turn the default branch red', async (_, land) => {
  const repo = await Repo.create(shop).commitIndex();
  repo.branch('late').commit({ 'src/cart.ts': `${shop['src/cart.ts']}// late\n` });
  editAfter(editAfter(editAfter(repo.checkout('main'), 0), 15), 14.5).wait(19);
  land(repo);
  expect([(await repo.run('status')).tier, await repo.verdicts()]).toEqual([
    'stale',
    ['warning stale-index'],
  ]);
  const release = { 'package.json': { ...shop['package.json'], version: '2.0.0' } };
  expect(await repo.commit(release).verdicts()).toEqual(['warning stale-index']);
});

test('a merged pull request counts for a day at most, however long it came after the last', async () => {
  const repo = await Repo.create(shop).commitIndex();
  const tiers = [];
  for (let n = 1; n <= 9; n++) {
    repo.wait(30).commit({ 'src/tax.ts': value('tax', ++edits) }, { email: 'noreply@github.com' });
    tiers.push((await repo.run('status')).tier);
  }
  expect(tiers).toEqual([...Array(8).fill('fresh'), 'aging']);
});

test('one renewal on a branch catches up with a pin that was left for a year', async () => {
  const repo = await Repo.create(shop).commitIndex();
  for (let n = 0; n < 24; n++) editAfter(repo, 15);
  expect(await (await repo.branch('topic').commitIndex()).verdicts()).toEqual([]);
});

test('the commit that stores a pin is no reason for a new one, but a new config still shows', async () => {
  const repo = await Repo.create(shop).commitIndex();
  await repo.run('writeIndex', { repin: true });
  expect(repo.git('status', '--porcelain')).toBe('');
  repo.commit({ [CONFIG]: 'index: { purposes: { src: All the code } }' });
  expect([await pinAfter(repo, { repin: true }), repo.read('PROJECT_INDEX.md')]).toEqual([
    repo.id('HEAD~2'),
    expect.stringContaining('All the code'),
  ]);
});

test('a shallow clone says that it cannot tell the age of an old pin', async () => {
  const repo = editAfter(editAfter(await Repo.create(shop).commitIndex(), 0), 50);
  expect(await repo.clone('--depth', '1').run('status')).toMatchObject({
    tier: 'unknown',
    reasons: [expect.stringContaining('cannot be told')],
  });
});

test('the limits are settings, also in commits', async () => {
  const repo = await Repo.create({
    ...shop,
    [CONFIG]: 'index: { warnAfterDays: 90, failAfterDays: 99, failAfterCommits: 2 }',
  }).commitIndex();
  expect(await repo.wait(50).commit().verdicts()).toEqual([]);
  expect(await repo.commit().verdicts()).toEqual(['error stale-index']);
  expect(await repo.clone('--depth', '1').run('status')).toMatchObject({
    tier: 'unknown',
    commitsSince: null,
    daysSince: 50,
  });
});

test('a squash merge does not orphan the pin', async () => {
  const repo = await Repo.create(shop).branch('topic').commit({ 'src/new.ts': '' }).commitIndex();
  repo.checkout('main').git('merge', '--squash', 'topic');
  repo.commit().git('branch', '-D', 'topic');
  expect(await repo.clone().run('status')).toMatchObject({ tier: 'fresh', commitsSince: 1 });
  expect((await repo.clone('--depth', '1').run('status')).tier).toBe('fresh');
});

test('a pin that was amended away is unknown, and index renews it', async () => {
  const repo = Repo.create(shop);
  await repo.run('writeIndex');
  repo.write({ 'src/tax.ts': value('tax', 1) }).git('commit', '-a', '--amend', '--no-edit');
  repo.git('reflog', 'expire', '--expire=now', '--all');
  repo.git('gc', '--prune=now');
  expect([(await repo.run('status')).tier, await repo.verdicts()]).toEqual([
    'unknown',
    ['warning stale-index'],
  ]);
  expect(await pinAfter(repo)).toBe(repo.id());
});

test('an index from a later commit is stale, although it is no commit behind', async () => {
  const repo = Repo.create(shop).commit({ 'src/new.ts': '' });
  await repo.run('writeIndex');
  expect(await repo.checkout('HEAD~1').run('status')).toMatchObject({
    tier: 'stale',
    drifted: [{ path: 'src/new.ts', change: 'removed' }],
  });
});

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

test('the pin moves on --repin, or on the default branch once it is past its threshold', async () => {
  const repo = await Repo.create(shop).commitIndex();
  const first = repo.id('HEAD~1');
  expect(await pinAfter(repo.wait(6).commit())).toBe(first);
  expect(await pinAfter(repo.wait(2).commit().branch('topic').commit())).toBe(first);
  expect(await pinAfter(repo, { repin: true })).toBe(repo.id('main'));
  repo.git('checkout', '--force', 'main');
  expect(await pinAfter(repo)).toBe(repo.id('main'));
});

test('an old pin warns, then fails, and never fails a pull request', async () => {
  const repo = await Repo.create(shop).commitIndex();
  expect(await repo.wait(8).commit().verdicts()).toEqual(['warning stale-index']);
  expect(await repo.run('status')).toMatchObject({
    tier: 'aging',
    score: 100,
    daysSince: 8,
    commitsSince: 2,
    pin: { commit: repo.id('HEAD~2') },
  });
  expect(await repo.wait(23).commit().verdicts()).toEqual(['error stale-index']);
  expect((await repo.run('check')).findings[0]).toMatchObject({
    message: expect.stringContaining('31 days older'),
    hint: expect.stringContaining('index --repin'),
  });
  expect(await repo.verdicts({ base: 'HEAD~1' })).toEqual(['warning stale-index']);
  expect(await (await repo.commitIndex()).verdicts()).toEqual([]);
});

test('a repository that lay idle passes on the day that it gets its index', async () => {
  const onMain = await Repo.create(shop).wait(100).commitIndex();
  const onBranch = (await Repo.create(shop).wait(100).branch('set-up').commitIndex()).commit();
  for (const repo of [onMain, onBranch]) expect(await repo.verdicts()).toEqual(['warning stale-index']);
  expect(await onMain.commit().verdicts()).toEqual(['error stale-index']);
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
  expect([(await repo.run('status')).tier, await repo.verdicts()]).toEqual(['unknown', ['warning stale-index']]);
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

import { beforeAll, expect, test } from 'vitest';
import { executable } from '../support/hooked.js';
import { Repo } from '../support/repo.js';
import { checkOut, openPullRequest, runAction } from '../support/runner.js';
import { shop, value } from '../support/sources.js';
import { node24 } from '../support/tools.js';

beforeAll(() => void node24(), 600_000);

const COMMIT = { 'commit-index': 'true' };

/** A pull request that was made with no hooks, on a base that has moved since. */
async function webEdit() {
  const origin = await Repo.create(shop).commitIndex();
  origin
    .branch('topic')
    .commit({ 'src/tax.ts': value('tax') + value('rate'), 'src/cart.ts': null });
  await origin.checkout('main').commitIndex({ 'lib/other.ts': value('other') });
  origin.checkout('topic').git('config', 'receive.denyCurrentBranch', 'updateInstead');
  return { origin, ...(await openPullRequest(origin)) };
}

const patchIn = (summary) => /^(`{3,})diff\n([\s\S]*?)^\1$/m.exec(summary)?.[2];

test('the job summary has a patch for the head commit, after which the pull request passes', async () => {
  const { origin, github, run } = await webEdit();
  const head = origin.id('topic');
  const { status, summary } = await run();
  expect([status, origin.id('topic'), github.comments[0].body]).toEqual([
    1,
    head,
    expect.stringContaining('apply the patch'),
  ]);
  expect(origin.tryGit(['apply'], { input: patchIn(summary) }).status).toBe(0);
  expect(await origin.commit().verdicts()).toEqual([]);
  expect(await run()).toMatchObject({ status: 0, summary: expect.not.stringContaining('Mend') });
});

test('with commit-index the branch gets one commit, which changes the index alone', async () => {
  const { origin, github, run } = await webEdit();
  const head = origin.id('topic');
  await run({ inputs: COMMIT });
  expect([
    origin.id('topic~1'),
    origin.git('show', '--name-only', '--format=%an', 'topic'),
  ]).toEqual([head, 'github-actions[bot]\n\nPROJECT_INDEX.json']);
  expect(github.comments[0].body).toContain(
    `${origin.id('topic').slice(0, 9)}\` on this branch has mended it`,
  );
  expect([(await run({ inputs: COMMIT })).status, origin.id('topic~1')]).toEqual([0, head]);
});

test('a fork gets no commit, and a refused push is told; both get the patch', async () => {
  const { origin, run } = await webEdit();
  const head = origin.id('topic');
  const ofFork = await run({ inputs: COMMIT, from: 'stranger/shop' });
  executable(origin, '.git/hooks/pre-receive', '#!/bin/sh\necho protected branch\nexit 1\n');
  const refused = await run({ inputs: COMMIT });
  expect([origin.id('topic'), ofFork.status, refused.status]).toEqual([head, 1, 1]);
  expect([patchIn(ofFork.summary), patchIn(refused.summary)]).toEqual(
    Array(2).fill(expect.stringContaining('"rate"')),
  );
  expect(refused.commands).toContainEqual(
    expect.stringMatching(/could not be committed.*protected branch/),
  );
});

test('a push is mended on its own branch', async () => {
  const origin = (await Repo.create(shop).commitIndex())
    .commit({ 'src/new.ts': '' })
    .clone('--bare');
  const payload = { before: origin.id('main~1') };
  await runAction({
    workspace: checkOut(origin, 'main'),
    event: 'push',
    ref: 'refs/heads/main',
    payload,
    inputs: COMMIT,
  });
  expect([origin.id('main~2'), await origin.verdicts({ ref: 'main' })]).toEqual([
    payload.before,
    [],
  ]);
});

test('a branch from before the index is told to merge its base first, and gets no index of its own', async () => {
  const origin = Repo.create(shop).branch('topic').commit({ 'src/new.ts': '' });
  await origin.checkout('main').commitIndex();
  const { github, run } = await openPullRequest(origin.checkout('topic'));
  const { status, commands, summary } = await run({ inputs: COMMIT });
  expect([status, patchIn(summary), origin.git('ls-tree', '--name-only', 'topic')]).toEqual([
    1,
    undefined,
    'package.json\nsrc',
  ]);
  for (const text of [commands[0], github.comments[0].body])
    expect(text).toContain('First merge the base branch');
});

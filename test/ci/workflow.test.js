import fs from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { parse } from 'yaml';
import { ownTarball } from '../../src/setup/tarball.ts';
import { listening } from '../support/loopback.js';
import { Repo, scratchFolder } from '../support/repo.js';
import { checkOut, openPullRequest, runAction } from '../support/runner.js';
import { lines } from '../support/sources.js';
import { node24 } from '../support/tools.js';

// What `init` generates, run step by step in a fresh checkout with nothing installed.

beforeAll(() => void node24(), 600_000);

const service = {
  'shop/__init__.py': '',
  'shop/cart.py': lines('from shop.tax import tax', 'cart = tax'),
  'shop/tax.py': 'tax = 1\n',
};
const looped = { 'shop/tax.py': lines('from shop.cart import cart', 'tax = cart') };

function adopted(files = service) {
  const repo = Repo.create(files);
  expect(repo.cli('init').status).toBe(0);
  return repo.commit().clone();
}

const runOn = (origin, branch, event, payload) =>
  runAction({
    workspace: checkOut(origin, branch),
    event,
    payload,
    ref: `refs/heads/${branch}`,
    workflow: true,
  });

test("a pull request gets the cited review, and none of the project's dependencies is installed", async () => {
  const manifest = {
    name: 'shop',
    dependencies: { missing: 'file:./nowhere' },
    scripts: { prepare: 'exit 1' },
  };
  const origin = adopted({
    ...service,
    'package.json': manifest,
    '.npmrc': 'offline=true\ncache=.git/empty\n',
  });
  const { github, run, link } = await openPullRequest(
    await origin.branch('topic').commitIndex(looped),
  );
  const { status, workspace } = await run({ workflow: true });
  expect([status, github.comments, github.reviewComments]).toMatchObject([
    1,
    [{ body: expect.stringContaining(link('shop/tax.py#L1')) }],
    [{ path: 'shop/tax.py', line: 1 }],
  ]);
  expect(workspace.git('status', '--porcelain', '--ignored')).toBe('');
});

test('for a fork the gate holds, and the job summary has the review', async () => {
  const { github, run } = await openPullRequest(
    await adopted().branch('topic').commitIndex(looped),
  );
  github.readOnly = true;
  const { status, summary } = await run({ workflow: true, from: 'stranger/shop' });
  expect([status, summary, github.comments]).toEqual([
    1,
    expect.stringContaining('shop/tax.py:L1'),
    [],
  ]);
});

test.skipIf(process.getuid?.() !== 0)(
  "in a container it leaves nothing of root's in the checkout",
  async () => {
    const { run } = await openPullRequest(await adopted().branch('topic').commitIndex(looped));
    const prepare = (checkout) => checkout.sh('chown -R 1001 .');
    const { outputs, workspace } = await run({
      workflow: true,
      prepare,
      env: { TMPDIR: scratchFolder() },
    });
    expect([outputs.verdict, workspace.sh('find . -user root')]).toEqual(['failed', '']);
  },
);

test('a merge group fails for the cycle that it brings', async () => {
  const origin = await adopted().branch('queue').commitIndex(looped);
  const { status, commands } = await runOn(origin, 'queue', 'merge_group', {
    merge_group: { base_sha: origin.id('main') },
  });
  expect([status, commands]).toEqual([
    1,
    [expect.stringContaining('title=Load crash'), expect.stringContaining('title=Import cycle')],
  ]);
});

test('the push that adopts the toolkit passes, and one that brings a cycle to the default branch fails', async () => {
  const origin = adopted();
  expect(
    (await runOn(origin, 'main', 'push', { before: origin.id('HEAD~1') })).outputs.verdict,
  ).toBe('passed');
  const before = origin.id();
  (await origin.commitIndex(looped)).commit({ 'README.md': '' });
  const { status, commands } = await runOn(origin, 'main', 'push', { before });
  expect([status, commands]).toEqual([
    1,
    [expect.stringContaining('title=Load crash'), expect.stringContaining('title=Import cycle')],
  ]);
});

test('the GitLab job fails a branch for what it adds, and its report has all findings', async () => {
  const older = { 'a.js': "import './b.js';", 'b.js': "import './a.js';" };
  const origin = adopted({ ...service, ...older, '.gitlab-ci.yml': 'theirs:\n  script: echo\n' });
  const { script, artifacts } = parse(origin.read('.toolkit/gitlab-ci.yml'))['freshness-toolkit'];
  origin.branch('topic').commit(looped);
  const workspace = checkOut(origin, 'topic');
  const runJob = (branch, variables) => {
    const env = {
      GITLAB_CI: 'true',
      CI_PROJECT_DIR: workspace.dir,
      CI_DEFAULT_BRANCH: 'main',
      ...variables,
    };
    workspace.env = { ...process.env, ...env, CI_COMMIT_SHA: origin.id(branch) };
    return workspace.trySh(script.join('\n'));
  };

  for (const variables of [
    { CI_COMMIT_BRANCH: 'topic' },
    { CI_MERGE_REQUEST_TARGET_BRANCH_NAME: 'main' },
  ]) {
    expect(runJob('topic', variables)).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('Failed: 3 errors'),
    });
    const report = JSON.parse(workspace.read(artifacts.reports.codequality));
    expect(report.map(({ check_name }) => check_name).sort()).toEqual([
      'cycle',
      'cycle',
      'load-crash',
      'stale-index',
    ]);
  }
  origin.git('apply', '--index', workspace.path(artifacts.paths[0]));
  expect(await origin.verdicts({ staged: true })).toEqual(['error load-crash', 'error cycle']);
  expect(
    runJob('main', { CI_COMMIT_BRANCH: 'main', CI_COMMIT_BEFORE_SHA: origin.id('main~1') }).status,
  ).toBe(0);
});

test('with a hosted source, CI installs from there', async () => {
  const tarball = ownTarball().pack();
  const { url } = await listening((_, response) => response.end(tarball));
  const origin = adopted({
    ...service,
    'package.json': { devDependencies: { 'freshness-toolkit': `${url}/toolkit.tgz` } },
  });
  expect(fs.readdirSync(origin.path('.toolkit')).join()).not.toContain('.tgz');
  expect(
    (await runOn(origin, 'main', 'push', { before: origin.id('HEAD~1') })).outputs.verdict,
  ).toBe('passed');
});

import { execFileSync } from 'node:child_process';
import { connect } from 'node:net';
import { beforeAll, expect, test } from 'vitest';
import { TOKEN } from '../support/github-server.js';
import { executable } from '../support/hooked.js';
import { listening } from '../support/loopback.js';
import { Repo, scratchFolder, sourceRepository } from '../support/repo.js';
import { checkOut, openPullRequest, runAction } from '../support/runner.js';
import { loopingTax, shop } from '../support/sources.js';
import { node24 } from '../support/tools.js';

// Runners are set up in many ways, and none of them may change the verdict.

beforeAll(() => void node24(), 600_000);

const isRoot = process.getuid?.() === 0;
const RUNNER_USER = 1001;
const REVIEWED = { status: 1, outputs: { verdict: 'failed', errors: '1' } };

async function loopedPullRequest(...initFlags) {
  const origin = await Repo.create(shop, ...initFlags).commitIndex();
  return openPullRequest(await origin.branch('topic').commitIndex(loopingTax));
}

const withGitConfig = (text) => ({
  GIT_CONFIG_GLOBAL: new Repo(scratchFolder()).write({ config: text }).path('config'),
});

test.skipIf(!isRoot)(
  "in a container the checkout is another user's, and that user gets all that is left",
  async () => {
    const { run } = await loopedPullRequest();
    const temporary = scratchFolder();
    const action = sourceRepository();
    const handOver = (...folders) => execFileSync('chown', ['-R', `${RUNNER_USER}`, ...folders]);
    const prepare = (workspace) => handOver(workspace.dir, temporary, action.dir);
    const result = await run({
      prepare,
      actionRoot: action.dir,
      env: { RUNNER_TEMP: temporary },
      inputs: { sarif: 'true' },
    });
    expect(result.workspace.tryGit(['status']).stderr).toContain('dubious ownership');
    expect(result).toMatchObject(REVIEWED);
    expect(
      execFileSync('find', [temporary, action.dir, '-user', 'root'], { encoding: 'utf8' }),
    ).toBe('');
  },
);

test.each([
  [
    'bare repositories that must be named',
    [],
    () => withGitConfig('[safe]\nbareRepository = explicit\n'),
  ],
  ['SHA-256 as the default', [], () => ({ GIT_DEFAULT_HASH: 'sha256' })],
  ['a repository in SHA-256', ['--object-format=sha256'], () => ({})],
])('it runs with %s', async (_, initFlags, environment) => {
  const { run } = await loopedPullRequest(...initFlags);
  expect(await run({ env: environment() })).toMatchObject(REVIEWED);
});

test('an image with no git is told to get one', async () => {
  const workspace = new Repo(scratchFolder()).write(shop);
  const env = { PATH: scratchFolder(), GITHUB_SHA: 'a'.repeat(40) };
  const { status, commands } = await runAction({
    workspace,
    event: 'push',
    ref: 'refs/heads/main',
    env,
  });
  expect([status, commands]).toEqual([2, [expect.stringMatching(/no git program.*Install git/)]]);
});

test('git gets the token although it ignores GIT_CONFIG_COUNT, as it did before 2.31', async () => {
  const seen = [];
  const { url } = await listening((request, response) => {
    seen.push(request.headers.authorization);
    response.writeHead(404).end();
  });
  const real = execFileSync('sh', ['-c', 'command -v git'], { encoding: 'utf8' }).trim();
  const old = executable(
    new Repo(scratchFolder()),
    'git',
    `#!/bin/sh\nunset GIT_CONFIG_COUNT\nexec ${real} "$@"\n`,
  );
  const workspace = checkOut(Repo.create(shop), 'main');
  workspace.git('remote', 'set-url', 'origin', `${url}/team/shop`);
  const env = { PATH: `${old.dir}:${process.env.PATH}` };
  await runAction({ workspace, event: 'push', ref: 'refs/heads/main', api: url, env });
  expect(new Set(seen)).toEqual(new Set([`basic ${btoa(`x-access-token:${TOKEN}`)}`]));
});

test('the API is reached through the proxy of the environment, unless no_proxy excepts it', async () => {
  const { github, run } = await loopedPullRequest();
  const apiPort = new URL(github.url).port;
  let tunnels = 0;
  const { server, url } = await listening();
  server.on('connect', (_, client) => {
    tunnels += 1;
    const upstream = connect(apiPort, '127.0.0.1', () => client.write('HTTP/1.1 200 OK\r\n\r\n'));
    client
      .on('error', () => {})
      .pipe(upstream)
      .pipe(client);
  });
  const proxies = { http_proxy: url, https_proxy: url, NO_PROXY: '' };
  await run({ env: { ...proxies, no_proxy: '127.0.0.1' } });
  expect([tunnels, github.comments.splice(0).length]).toEqual([0, 1]);
  await run({ env: { ...proxies, no_proxy: '' } });
  expect([tunnels > 0, github.comments.length]).toEqual([true, 1]);
});

test('outside CI the command says what to run instead', () => {
  expect(Repo.create(shop).cli('ci')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('`toolkit check`'),
  });
});

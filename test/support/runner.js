import { execFile } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { parse } from 'yaml';
import { startGitHub, TOKEN } from './github-server.js';
import { projectRoot, Repo, scratchFolder } from './repo.js';
import { node24 } from './tools.js';

export const manifest = parse(fs.readFileSync(join(projectRoot, 'action.yml'), 'utf8'));

/** What actions/checkout leaves with its defaults: one commit, detached, with no branch. */
export function checkOut(origin, ref) {
  const workspace = Repo.create();
  workspace.git('remote', 'add', 'origin', `file://${origin.dir}`);
  workspace.git('fetch', '--depth=1', '--no-tags', 'origin', ref);
  workspace.git('checkout', '--detach', 'FETCH_HEAD');
  return workspace;
}

/** Starts the Action as the runner does. */
export async function runAction({
  workspace,
  event,
  payload = {},
  ref,
  inputs = {},
  api = 'http://127.0.0.1:1',
  actionRoot = projectRoot,
}) {
  const temporary = new Repo(scratchFolder()).write({
    'event.json': { repository: { default_branch: 'main' }, ...payload },
    output: '',
    summary: '',
  });
  const defaults = Object.entries(manifest.inputs).map(([name, input]) => [name, input.default]);
  const given = Object.entries({ ...Object.fromEntries(defaults), token: TOKEN, ...inputs }).map(([name, value]) => [
    `INPUT_${name.toUpperCase()}`,
    value,
  ]);
  const env = {
    ...process.env,
    ...Object.fromEntries(given),
    GITHUB_EVENT_NAME: event,
    GITHUB_EVENT_PATH: temporary.path('event.json'),
    GITHUB_OUTPUT: temporary.path('output'),
    GITHUB_STEP_SUMMARY: temporary.path('summary'),
    GITHUB_SHA: workspace.id(),
    GITHUB_REF: ref,
    GITHUB_REPOSITORY: 'team/shop',
    GITHUB_WORKSPACE: workspace.dir,
    GITHUB_SERVER_URL: api,
    GITHUB_API_URL: `${api}/api/v3`,
    GITHUB_GRAPHQL_URL: `${api}/api/graphql`,
    RUNNER_TEMP: temporary.dir,
  };
  const { status, log } = await new Promise((resolve) => {
    execFile(
      node24(),
      [join(actionRoot, manifest.runs.main)],
      { cwd: workspace.dir, env, maxBuffer: 2 ** 28 },
      (error, stdout, stderr) => resolve({ status: error?.code ?? 0, log: stdout + stderr }),
    );
  });
  const outputs = Object.fromEntries(
    [...temporary.read('output').matchAll(/^([\w-]+)<<(.*)\n([\s\S]*?)\n\2$/gm)].map(([, name, , value]) => [
      name,
      value,
    ]),
  );
  const summary = temporary.read('summary');
  expect(log + summary + temporary.read('output')).not.toContain(TOKEN);
  // What the runner would obey.
  const commands = log
    .replace(/^::stop-commands::(.*)\n[\s\S]*?^::\1::$/gm, '')
    .split('\n')
    .filter((line) => /^\s*::|##\[/.test(line));
  return { status, log, commands, outputs, summary };
}

/** Pull request 7, from the branch `topic` of `origin`, which is checked out there. */
export async function openPullRequest(origin) {
  const patches = () => {
    const paths = origin.git('diff', '--name-only', '-z', 'main...topic').split('\0').filter(Boolean);
    return Object.fromEntries(
      paths
        .filter((path) => !github.hidden?.includes(path))
        .map((path) => [path, origin.git('diff', 'main...topic', '--', path)]),
    );
  };
  const github = await startGitHub(patches);
  onTestFinished(github.close);
  const baseAtOpening = origin.id('main');

  async function run({ event = 'pull_request', prepare = () => {}, ...options } = {}) {
    origin.git('checkout', '--detach', 'main');
    origin.git('merge', '--no-ff', 'topic');
    origin.git('update-ref', 'refs/pull/7/merge', 'HEAD');
    origin.checkout('topic').git('update-ref', 'refs/pull/7/head', 'topic');
    const ref = event === 'pull_request' ? 'refs/pull/7/merge' : 'refs/heads/main';
    const workspace = checkOut(origin, ref);
    prepare(workspace);
    const payload = {
      pull_request: { number: 7, head: { sha: origin.id('topic') }, base: { ref: 'main', sha: baseAtOpening } },
    };
    github.calls.length = 0;
    const result = await runAction({ workspace, event, payload, ref, api: github.url, ...options });
    expect(github.problems).toEqual([]);
    return { ...result, workspace, writes: github.calls.filter((name) => !name.includes('/list-')) };
  }
  return { github, run, link: (place) => `${github.url}/team/shop/blob/${origin.id('topic')}/${place}` };
}

import { execFile } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { parse } from 'yaml';
import { startGitHub, TOKEN } from './github-server.js';
import { projectRoot, Repo, scratchFolder } from './repo.js';
import { node24, pathWith } from './tools.js';

export const manifest = parse(fs.readFileSync(join(projectRoot, 'action.yml'), 'utf8'));

/** What actions/checkout leaves with its defaults: one commit, detached, with no branch. */
export function checkOut(origin, ref) {
  const workspace = Repo.create(
    null,
    `--object-format=${origin.git('rev-parse', '--show-object-format')}`,
  );
  workspace.git('remote', 'add', 'origin', `file://${origin.dir}`);
  workspace.git('fetch', '--depth=1', '--no-tags', 'origin', ref);
  workspace.git('checkout', '--detach', 'FETCH_HEAD');
  return workspace;
}

function run(program, args, options) {
  return new Promise((resolve) => {
    execFile(program, args, { ...options, maxBuffer: 2 ** 28 }, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, log: stdout + stderr }),
    );
  });
}

function startAction(cwd, env, inputs, actionRoot) {
  const defaults = Object.entries(manifest.inputs).map(([name, input]) => [name, input.default]);
  const given = Object.entries({ ...Object.fromEntries(defaults), token: TOKEN, ...inputs }).map(
    ([name, value]) => [`INPUT_${name.toUpperCase()}`, value],
  );
  return run(node24(), [join(actionRoot, manifest.runs.main)], {
    cwd,
    env: { ...env, ...Object.fromEntries(given) },
  });
}

/**
 * The steps of the workflow that the checkout holds. `checkOut` and `node24` stand for its two
 * actions.
 */
async function startWorkflow(workspace, env) {
  const [{ steps }] = Object.values(parse(workspace.read('.github/workflows/toolkit.yml')).jobs);
  expect(steps.flatMap(({ uses }) => uses?.split('@')[0] ?? [])).toEqual([
    'actions/checkout',
    'actions/setup-node',
  ]);
  const result = { status: 0, log: '' };
  for (const step of steps.filter(({ uses }) => !uses)) {
    const own = JSON.parse(
      JSON.stringify(step.env ?? {}).replace(/\$\{\{ github\.token \}\}/g, TOKEN),
    );
    const options = { cwd: workspace.dir, env: { ...env, PATH: pathWith(), CI: 'true', ...own } };
    const { status, log } = await run('bash', ['-e', '-c', step.run], options);
    Object.assign(result, { status, log: result.log + log });
    if (status !== 0) break;
  }
  return result;
}

/** Starts the Action, or with `workflow` the generated workflow, as the runner does. */
export async function runAction({
  workspace,
  event,
  payload = {},
  ref,
  inputs = {},
  api = 'http://127.0.0.1:1',
  actionRoot = projectRoot,
  workflow = false,
  env: extra = {},
}) {
  const temporary = new Repo(scratchFolder()).write({
    'event.json': { repository: { default_branch: 'main' }, ...payload },
    output: '',
    summary: '',
  });
  const env = {
    ...process.env,
    GITHUB_EVENT_NAME: event,
    GITHUB_EVENT_PATH: temporary.path('event.json'),
    GITHUB_OUTPUT: temporary.path('output'),
    GITHUB_STEP_SUMMARY: temporary.path('summary'),
    GITHUB_SHA: extra.GITHUB_SHA ?? workspace.id(),
    GITHUB_REF: ref,
    GITHUB_REPOSITORY: 'team/shop',
    GITHUB_WORKSPACE: workspace.dir,
    GITHUB_SERVER_URL: api,
    GITHUB_API_URL: `${api}/api/v3`,
    GITHUB_GRAPHQL_URL: `${api}/api/graphql`,
    RUNNER_TEMP: temporary.dir,
    // The machine's own proxy must not be asked for the server on loopback.
    no_proxy: [process.env.no_proxy, '127.0.0.1'].filter(Boolean).join(),
    ...extra,
  };
  const { status, log } = await (workflow
    ? startWorkflow(workspace, env)
    : startAction(workspace.dir, env, inputs, actionRoot));
  const outputs = Object.fromEntries(
    [...temporary.read('output').matchAll(/^([\w-]+)<<(.*)\n([\s\S]*?)\n\2$/gm)].map(
      ([, name, , value]) => [name, value],
    ),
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
    const paths = origin
      .git('diff', '--name-only', '-z', 'main...topic')
      .split('\0')
      .filter(Boolean);
    return Object.fromEntries(
      paths
        .filter((path) => !github.hidden?.includes(path))
        .map((path) => [path, origin.git('diff', 'main...topic', '--', path)]),
    );
  };
  const github = await startGitHub(patches);
  onTestFinished(github.close);
  const baseAtOpening = origin.id('main');

  async function review({
    event = 'pull_request',
    prepare = () => {},
    from = 'team/shop',
    ...options
  } = {}) {
    origin.git('checkout', '--detach', 'main');
    origin.git('merge', '--no-ff', 'topic');
    origin.git('update-ref', 'refs/pull/7/merge', 'HEAD');
    origin.checkout('topic').git('update-ref', 'refs/pull/7/head', 'topic');
    const ref = event === 'pull_request' ? 'refs/pull/7/merge' : 'refs/heads/main';
    const workspace = checkOut(origin, ref);
    const env = { GITHUB_SHA: workspace.id(), ...options.env };
    prepare(workspace);
    const payload = {
      pull_request: {
        number: 7,
        head: { sha: origin.id('topic'), ref: 'topic', repo: { full_name: from } },
        base: { ref: 'main', sha: baseAtOpening },
      },
    };
    github.calls.length = 0;
    const result = await runAction({
      workspace,
      event,
      payload,
      ref,
      api: github.url,
      ...options,
      env,
    });
    expect(github.problems).toEqual([]);
    return {
      ...result,
      workspace,
      writes: github.calls.filter((name) => !name.includes('/list-')),
    };
  }
  return {
    github,
    run: review,
    link: (place) => `${github.url}/team/shop/blob/${origin.id('topic')}/${place}`,
  };
}

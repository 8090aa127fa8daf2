import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { contentsOf, executable } from '../support/hooked.js';
import { bin, Repo, scratchFolder } from '../support/repo.js';
import { CONFIG, shop } from '../support/sources.js';
import { workflowProblems } from '../support/workflow-schema.js';

const WORKFLOW = '.github/workflows/toolkit.yml';
const init = (repo, ...flags) => JSON.parse(repo.cli('init', '--json', ...flags).stdout);
const commandsOf = (repo, job) => parse(repo.read(WORKFLOW)).jobs[job].steps.flatMap(({ run }) => run ?? []);

test('a dry run shows the plan, a real run does just that, and a second changes nothing', async () => {
  const repo = Repo.create(shop);
  const untouched = contentsOf(repo);
  const plan = init(repo, '--dry-run');
  expect([contentsOf(repo), repo.has('.git/toolkit')]).toEqual([untouched, false]);

  expect(init(repo).actions).toEqual(plan.actions);
  const done = contentsOf(repo);
  const changed = Object.keys(done).filter(
    (name) => done[name] !== untouched[name] && !/^\.toolkit\/local|^\.git\/config/.test(name),
  );
  expect(changed.sort()).toEqual(
    plan.actions
      .map(({ target }) => target)
      .filter((target) => !target.startsWith('git config'))
      .sort(),
  );
  expect(changed).toEqual(expect.arrayContaining([CONFIG, 'PROJECT_INDEX.json', '.git/hooks/pre-commit', WORKFLOW]));
  expect(changed.join()).not.toMatch(/AGENTS|\.claude|pre-push/);

  expect([init(repo).actions, contentsOf(repo)]).toEqual([[], done]);
  expect([await repo.commit({ 'src/new.ts': '' }).verdicts(), repo.git('status', '--porcelain')]).toEqual([[], '']);
});

test("the user's config and workflow are left as they are", () => {
  const repo = Repo.create({ ...shop, [CONFIG]: 'exclude: [x]', [WORKFLOW]: 'mine' });
  init(repo);
  expect([repo.read(CONFIG), repo.read(WORKFLOW)]).toEqual(['exclude: [x]', 'mine']);
});

test('it works before the first commit, and says when the package is not a dependency', () => {
  const repo = Repo.create().write(shop);
  expect(init(repo).notes).toEqual([expect.stringContaining("not among this repository's dependencies")]);
  expect(init(repo.write({ 'package.json': { devDependencies: { 'freshness-toolkit': '*' } } })).notes).toEqual([]);
  expect(repo.commit().cli('check').status).toBe(0);
});

test.each([
  [{ 'package-lock.json': '' }, 'npm ci', 'npx --no toolkit'],
  [{ 'pnpm-lock.yaml': '' }, 'pnpm install', 'pnpm exec toolkit'],
  [{ 'yarn.lock': '' }, 'yarn install', 'yarn run toolkit'],
  [{ [CONFIG]: 'index: { track: false }' }, 'npm install', 'npx --no toolkit'],
])('the workflow for %j is valid, and installs before it runs', (files, install, run) => {
  const repo = Repo.create({ ...shop, ...files }, '-b', 'trunk');
  init(repo);
  const { on, jobs } = parse(repo.read(WORKFLOW));
  expect(workflowProblems(repo.read(WORKFLOW))).toEqual([]);
  expect(commandsOf(repo, 'check')).toEqual([
    expect.stringContaining(install),
    expect.stringContaining(`${run} check`),
  ]);
  expect([on.push.branches, 'pull_request' in on, 'schedule' in on, 'pin' in jobs]).toEqual([
    ['trunk'],
    true,
    !files[CONFIG],
    !files[CONFIG],
  ]);
});

test('the weekly job pushes a new pin and opens one pull request', async () => {
  const repo = Repo.create(shop);
  init(repo);
  const origin = repo.commit().wait(3).commit().clone('--bare');
  const tools = new Repo(scratchFolder());
  executable(tools, 'npx', `#!/bin/sh\nshift 2\nexec "${process.execPath}" "${bin}" "$@"\n`);
  executable(
    tools,
    'gh',
    '#!/bin/sh\ntouch "$0.log"\nif [ "$2" = list ]; then grep -c create "$0.log" || :; else echo "$2" >>"$0.log"; fi\n',
  );
  for (const runner of [origin.clone(), origin.clone()]) {
    const script = commandsOf(runner, 'pin').slice(1).join('\n');
    const env = { ...process.env, PATH: `${tools.dir}:${process.env.PATH}` };
    expect(spawnSync('bash', ['-e', '-c', script], { cwd: runner.dir, env }).status).toBe(0);
  }
  expect([(await origin.run('status', { ref: 'toolkit/pin' })).pin.commit, tools.read('gh.log')]).toEqual([
    origin.id('main'),
    'create\n',
  ]);
});

test('a repository on another host gets advice and no workflow', () => {
  const repo = Repo.create(shop);
  repo.git('remote', 'add', 'origin', 'git@gitlab.example.test:team/shop.git');
  expect([init(repo).notes[0], repo.has(WORKFLOW)]).toEqual([expect.stringContaining('gitlab'), false]);
});

import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { contentsOf } from '../support/hooked.js';
import { projectRoot, Repo } from '../support/repo.js';
import { CONFIG, lines, shop } from '../support/sources.js';
import { workflowProblems } from '../support/workflow-schema.js';

const WORKFLOW = '.github/workflows/toolkit.yml';
const init = (repo, ...flags) => JSON.parse(repo.cli('init', '--json', ...flags).stdout);
const tarballsOf = (repo) =>
  fs.readdirSync(repo.path('.toolkit')).filter((name) => name.endsWith('.tgz'));
const declaring = (specifier) => ({ devDependencies: { 'freshness-toolkit': specifier } });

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
  expect(changed).toEqual(
    expect.arrayContaining([CONFIG, 'PROJECT_INDEX.json', '.git/hooks/pre-commit', WORKFLOW]),
  );
  expect(changed.join()).not.toMatch(/AGENTS|\.claude|pre-push/);

  expect([init(repo).actions, contentsOf(repo)]).toEqual([[], done]);
  expect([
    await repo.commit({ 'src/new.ts': '' }).verdicts(),
    repo.git('status', '--porcelain'),
  ]).toEqual([[], '']);
});

test("the user's config and workflow are left as they are", () => {
  const repo = Repo.create({ ...shop, [CONFIG]: 'exclude: [x]', [WORKFLOW]: 'mine' });
  init(repo);
  expect([repo.read(CONFIG), repo.read(WORKFLOW)]).toEqual(['exclude: [x]', 'mine']);
});

test('it works before the first commit', () => {
  const repo = Repo.create().write(shop);
  init(repo);
  expect(repo.commit().cli('check').status).toBe(0);
});

test('the workflow is valid, and gives each push a concurrency group of its own', () => {
  const repo = Repo.create(shop, '-b', 'trunk');
  init(repo);
  const { on, concurrency } = parse(repo.read(WORKFLOW));
  expect(workflowProblems(repo.read(WORKFLOW))).toEqual([]);
  expect([on, concurrency.group]).toEqual([
    { pull_request: null, merge_group: null, push: { branches: ['trunk'] } },
    expect.stringContaining('github.event.pull_request.number || github.run_id'),
  ]);
});

test('what git would leave out of the commit is pointed out', () => {
  const { notes } = init(Repo.create({ ...shop, '.gitignore': '.*\n!.git*\n' }));
  expect(notes.at(-1)).toMatch(/^Git ignores \.toolkit\/, which CI needs/);
});

test('a repository that ignores every config.yml gets ours all the same, and is warned until then', async () => {
  const repo = Repo.create({ ...shop, '.gitignore': 'config.yml\nhooks\n' }).write({
    [CONFIG]: 'exclude: [x]',
  });
  expect((await repo.run('check')).warnings).toEqual([
    { path: CONFIG, message: expect.stringContaining('not applied') },
  ]);
  init(repo);
  expect([repo.commit().git('ls-files', CONFIG), (await repo.run('check')).warnings]).toEqual([
    CONFIG,
    [],
  ]);
});

test('pre-push is kept from the lines of a hook manager, and named to teammates who install by hand', () => {
  const config = lines(
    'pre-push:',
    '  commands:',
    '    toolkit:',
    '      run: npx --no toolkit hooks run pre-push',
  );
  const managed = Repo.create({ ...shop, 'lefthook.yml': config });
  init(managed);
  const teammate = managed
    .commit({ 'lefthook.yml': managed.read('lefthook.yml').replace(config, '') })
    .clone();
  teammate.cli('hooks', 'install', '--local');
  expect(teammate.has('.git/hooks/pre-push')).toBe(true);
  expect(init(Repo.create(shop), '--pre-push').notes.at(-1)).toContain('hooks install --pre-push`');
});

test('an ESLint that reads JSON is pointed out, until its config names the index', () => {
  const repo = Repo.create({
    'package.json': { devDependencies: { '@eslint/json': '1' } },
    'eslint.config.js': '',
  });
  const advice = () => init(repo).notes.filter((note) => note.includes('ESLint'));
  expect(advice()).toEqual([expect.stringContaining(WORKFLOW)]);
  repo.write({ 'eslint.config.js': "export default [{ ignores: ['PROJECT_INDEX.*'] }];" });
  expect(advice()).toEqual([]);
});

test('a workflow that posts no review is pointed out', () => {
  const repo = Repo.create({
    ...shop,
    [WORKFLOW]: '- run: npx --no toolkit check --format github',
  });
  expect(init(repo).notes).toContainEqual(expect.stringContaining('posts no review'));
});

test.each([
  ['git+https://git.example.test/tools/freshness-toolkit.git#v1', [], 0],
  ['git+https://git.example.test/tools/freshness-toolkit.git#v1', ['--vendor'], 1],
  ['git+ssh://git@git.example.test/tools/freshness-toolkit.git', [], 1],
  ['^0.1.0', [], 1],
])(
  'the source %s stays, and with %j the repository keeps %i tarballs',
  (specifier, flags, tarballs) => {
    const repo = Repo.create({ ...shop, 'package.json': declaring(specifier) });
    init(repo, ...flags);
    expect([
      JSON.parse(repo.read('package.json')),
      tarballsOf(repo).length,
      init(repo).actions,
    ]).toEqual([expect.objectContaining(declaring(specifier)), tarballs, []]);
  },
);

test('an upgrade replaces the tarball, also for a package in a subfolder', () => {
  const old = '.toolkit/freshness-toolkit-0.0.1-00000000.tgz';
  const repo = Repo.create({
    'web/package.json': declaring('file:/downloads/toolkit.tgz'),
    [old]: '',
  });
  init(repo);
  const [name, ...others] = tarballsOf(repo);
  expect([repo.has(old), others, JSON.parse(repo.read('web/package.json'))]).toEqual([
    false,
    [],
    {
      ...declaring(`file:../.toolkit/${name}`),
      scripts: { prepare: 'toolkit hooks install --local || exit 0' },
    },
  ]);
  expect(repo.read('.toolkit/run')).toContain(name);
});

test.each([
  ['git@gitlab.example.test:team/shop.git', {}, 'test'],
  [
    'https://code.example.test/team/shop',
    { '.gitlab-ci.yml': lines('stages: [lint, ship]', 'include:', '- local: a.yml') },
    'lint',
  ],
])('with origin %s, a GitLab job is included in the pipeline', (origin, files, stage) => {
  const repo = Repo.create({ ...shop, ...files });
  repo.git('remote', 'add', 'origin', origin);
  init(repo);
  const { local } = parse(repo.read('.gitlab-ci.yml')).include.at(-1);
  expect([
    parse(repo.read(local))['freshness-toolkit'].stage,
    repo.has(WORKFLOW),
    init(repo).actions,
  ]).toEqual([stage, false, []]);
});

test.each([
  ['test:\n  rules:\n    - if: $CI_PIPELINE_SOURCE == "merge_request_event"\n', 2],
  ['workflow:\n  rules:\n    - if: $CI_MERGE_REQUEST_IID\n', undefined],
  ['test:\n  script: echo\n', undefined],
])('beside the GitLab pipeline %j, the job has %s rules', (pipeline, rules) => {
  const repo = Repo.create({ ...shop, '.gitlab-ci.yml': pipeline });
  init(repo);
  expect(parse(repo.read('.toolkit/gitlab-ci.yml'))['freshness-toolkit'].rules?.length).toBe(rules);
});

test('a Dockerfile that would lack the tarball is pointed out, and a published package does not hold it', () => {
  const repo = Repo.create({
    'package.json': { name: 'shop', version: '1.0.0', ...declaring('file:/downloads/toolkit.tgz') },
    'deploy/Dockerfile': lines('FROM node', 'COPY package*.json ./', 'RUN npm ci'),
    'Dockerfile.whole': lines('FROM node', 'COPY . .', 'RUN npm ci'),
  });
  expect(init(repo).notes.filter((note) => note.includes('Dockerfile'))).toEqual([
    expect.stringMatching(/^deploy\/Dockerfile:L2 /),
  ]);
  expect(repo.sh('npm pack --dry-run --ignore-scripts')).not.toContain('.toolkit/');
});

test('a repository on another host gets advice and no workflow', () => {
  const repo = Repo.create(shop);
  repo.git('remote', 'add', 'origin', 'git@bitbucket.example.test:team/shop.git');
  expect([init(repo).notes[0], repo.has(WORKFLOW)]).toEqual([
    expect.stringContaining('bitbucket'),
    false,
  ]);
});

test('nothing that is shipped tells anyone to run the bare npx, which would fetch a stranger', () => {
  const shipped = ['README.md', 'action.yml', 'action', 'docs', 'src', 'templates'];
  const project = new Repo(projectRoot);
  expect(shipped.every((path) => fs.existsSync(join(projectRoot, path)))).toBe(true);
  expect(project.trySh(`grep -rnE 'npx( +(-y|--yes))? +toolkit' ${shipped.join(' ')}`).stdout).toBe(
    '',
  );
});

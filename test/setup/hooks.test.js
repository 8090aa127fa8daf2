import fs from 'node:fs';
import { expect, test } from 'vitest';
import {
  contentsOf,
  executable,
  hooked,
  install,
  linkToolkit,
  runHusky,
} from '../support/hooked.js';
import { Repo, scratchFolder } from '../support/repo.js';
import { shop } from '../support/sources.js';

const HOOK = '.git/hooks/pre-commit';
const indexed = (files) =>
  Repo.create({ ...shop, '.gitignore': 'node_modules', ...files }).commitIndex();
const stateOf = (repo) => JSON.parse(repo.cli('hooks', 'status', '--json').stdout).hooks[0].state;

function commitsIndex(repo, name = 'src/added.ts') {
  return repo
    .commit({ [name]: '' })
    .git('show', 'HEAD:PROJECT_INDEX.json')
    .includes(name);
}

test.each([
  ['ends in exit 0', '#!/bin/sh\necho ran >>.git/log\nexit 0'],
  [
    'ends in exec',
    '#!/usr/bin/env bash\nset -eu\n# gr\xf6\xdfe\nexec sh -c "echo ran >>.git/log"\n',
  ],
  ['has no #! line', 'echo ran >>.git/log\n'],
  [
    'is in another language',
    "#!/usr/bin/env node\nrequire('fs').appendFileSync('.git/log', 'ran\\n');\n",
  ],
])(
  'beside a hook that %s, both run once, and uninstalling restores every byte',
  async (_, text) => {
    const repo = executable(await indexed(), HOOK, Buffer.from(text, 'latin1'));
    const before = contentsOf(repo);
    install(install(repo)).cli('hooks', 'uninstall');
    expect(contentsOf(repo)).toEqual(before);
    expect([commitsIndex(install(repo)), repo.read('.git/log')]).toEqual([true, 'ran\n']);
  },
);

test('a hook that is a link to a tracked script keeps working, and the script is not edited', async () => {
  const repo = executable(await indexed(), 'check.sh', '#!/bin/sh\necho ran >>.git/log\n')
    .commit()
    .write({ [HOOK]: { link: '../../check.sh' } });
  expect([
    commitsIndex(install(repo)),
    repo.read('.git/log'),
    repo.git('diff', 'HEAD~1', '--', 'check.sh'),
  ]).toEqual([true, 'ran\n', '']);
  repo.cli('hooks', 'uninstall');
  expect(fs.readlinkSync(repo.path(HOOK))).toBe('../../check.sh');
});

test('a failing hook still blocks the commit, and a disabled one stays disabled', async () => {
  const failing = install(executable(await indexed(), HOOK, '#!/bin/sh\nexit 1\n'));
  expect(() => commitsIndex(failing)).toThrow();
  expect(commitsIndex(install((await indexed()).write({ [HOOK]: '#!/bin/sh\nexit 1\n' })))).toBe(
    true,
  );
});

test('the index includes what an earlier hook staged', async () => {
  const repo = install(
    executable(await indexed(), HOOK, '#!/bin/sh\n: >src/made.ts\nexec git add src/made.ts\n'),
  );
  expect(repo.commit().git('show', 'HEAD:PROJECT_INDEX.json')).toContain('src/made.ts');
});

test('a hook that cannot be moved is declined, and nothing is changed', async () => {
  const repo = executable(
    await indexed(),
    '.git/hooks/post-merge',
    '#!/usr/bin/env ruby\nrun File.basename($0)\n',
  );
  const before = contentsOf(repo);
  expect(repo.cli('hooks', 'install')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('toolkit hooks run post-merge'),
  });
  expect(contentsOf(repo)).toEqual(before);
});

test('lines added to a hook of ours survive uninstalling', async () => {
  const repo = (await hooked()).edit(HOOK, (text) => `${text}echo mine\n`);
  repo.cli('hooks', 'uninstall');
  expect([
    repo.read(HOOK).endsWith('echo mine\n'),
    repo.read(HOOK).includes('toolkit'),
    repo.has('.git/hooks/post-commit'),
  ]).toEqual([true, false, false]);
});

test("with husky they go into .husky, survive its reinstall, and reach a teammate's clone", async () => {
  const repo = runHusky(await indexed({ '.husky/pre-commit': 'echo ran >>.git/log\n' }));
  expect(commitsIndex(runHusky(install(repo)))).toBe(true);
  expect([
    repo.git('config', 'core.hooksPath'),
    repo.read('.git/log'),
    stateOf(repo),
    repo.has(HOOK),
  ]).toEqual(['.husky/_', 'ran\n', 'active', false]);
  expect(repo.git('grep', '-c', '', '--', '.husky').split('\n')).toHaveLength(6);
  expect(repo.tryGit(['grep', '-F', process.execPath]).stdout).toBe('');

  const teammate = linkToolkit(repo.clone());
  expect(stateOf(teammate)).toBe('bypassed');
  expect(commitsIndex(runHusky(teammate), 'src/theirs.ts')).toBe(true);
  expect(JSON.parse(teammate.cli('hooks', 'status', '--json').stdout).mergeDriver).toBe(true);

  repo.cli('hooks', 'uninstall');
  expect([repo.read('.husky/pre-commit'), fs.readdirSync(repo.path('.husky'))]).toEqual([
    'echo ran >>.git/log\n',
    ['_', 'pre-commit'],
  ]);
});

test("husky's own rule holds: the first failing line stops the commit", async () => {
  const repo = install(runHusky(await indexed({ '.husky/pre-commit': 'false\ntrue\n' })));
  expect(() => commitsIndex(repo)).toThrow();
});

test('a husky project that is not yet set up gets them in .husky, with a note', async () => {
  const repo = await indexed({ 'package.json': { scripts: { prepare: 'husky' } } });
  expect(repo.cli('hooks', 'install').stdout).toMatch(
    /\.husky\/pre-commit[\s\S]*husky is not set up/,
  );
  expect(commitsIndex(runHusky(repo))).toBe(true);
});

test('where husky does not run the hooks, installing names the command that makes it', async () => {
  const old = await indexed({ '.husky/pre-commit': '#!/bin/sh\n' });
  old.git('config', 'core.hooksPath', '.husky');
  const [, command] = /`(chmod .*)`/.exec(old.cli('hooks', 'install').stdout);
  old.sh(command);
  expect([stateOf(old), commitsIndex(old)]).toEqual(['active', true]);

  const linked = install(runHusky(await indexed()))
    .commit()
    .worktree('-b', 'topic');
  expect(linked.cli('hooks', 'install').stdout).toContain('Run `npx --no husky`');
  expect([stateOf(linked), stateOf(runHusky(linked))]).toEqual(['bypassed', 'active']);
});

test('status tells absent from bypassed from outdated', async () => {
  const repo = await indexed();
  expect([stateOf(repo), stateOf(install(repo))]).toEqual(['absent', 'active']);
  expect(stateOf(repo.edit('.git/hooks/toolkit.sh', (text) => `${text}\n`))).toBe('outdated');
  expect([stateOf(runHusky(repo)), stateOf(install(repo))]).toEqual(['bypassed', 'active']);
});

test('a hooks folder that repositories share is untouched without --shared', async () => {
  const shared = executable(new Repo(scratchFolder()), 'hooks/pre-commit', '#!/bin/sh\n');
  shared.write({ config: `[core]\nhooksPath = ${shared.path('hooks')}\n` });
  const [repo, other] = [await indexed(), Repo.create(shop)].map((each) =>
    Object.assign(each, { env: { GIT_CONFIG_GLOBAL: shared.path('config') } }),
  );
  const before = contentsOf(shared);
  expect(repo.cli('hooks', 'install')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--shared'),
  });
  expect(repo.cli('init')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('--shared'),
  });
  expect(contentsOf(shared)).toEqual(before);

  expect(commitsIndex(install(repo, '--shared'))).toBe(true);
  expect([
    other.tryGit(['commit', '--allow-empty', '-m', 'x']).stderr,
    other.git('status', '--porcelain', '--ignored'),
  ]).toEqual(['', '']);
});

test('two packages in subfolders install side by side, and either one serves', async () => {
  const repo = await Repo.create({
    'web/package.json': {},
    "api's/package.json": {},
    '.gitignore': 'node_modules',
  }).commitIndex();
  install(install(repo, '-C', 'web'), '-C', "api's").git(
    'config',
    'toolkit.bin',
    '/gone/toolkit.js',
  );
  expect(commitsIndex(linkToolkit(repo, "api's"), 'web/page.ts')).toBe(true);
  repo.cli('hooks', 'uninstall', '-C', 'web');
  expect(stateOf(repo)).toBe('active');
  repo.cli('hooks', 'uninstall', '-C', "api's");
  expect(stateOf(repo)).toBe('absent');
});

test('a stale index says when the hooks are missing, to a person and only then', async () => {
  const repo = (await indexed()).write({ 'src/added.ts': '' });
  const advice = (...args) => repo.cli(...args).stderr.includes('`npx --no toolkit hooks install`');
  expect([advice('check'), advice('status'), advice('check', '--ref', 'HEAD')]).toEqual([
    true,
    true,
    false,
  ]);
  expect(JSON.parse(repo.cli('check', '--json').stdout).warnings).toEqual([]);
  install(repo);
  expect(advice('check')).toBe(false);
});

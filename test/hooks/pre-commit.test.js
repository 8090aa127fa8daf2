import { expect, test } from 'vitest';
import { barePath, hooked, install, linkToolkit } from '../support/hooked.js';
import { Repo } from '../support/repo.js';
import { CONFIG, shop, value } from '../support/sources.js';

const withExports = (...names) => ({
  'src/tax.ts': ['tax', ...names].map((name) => value(name)).join(''),
});
const committedIndex = (repo) => repo.git('show', 'HEAD:PROJECT_INDEX.json');
const statusOf = (repo) => repo.tryGit(['status', '--porcelain']).stdout;

function commitQuietly(repo, ...args) {
  expect(repo.tryGit(['commit', '-m', 'work', ...args])).toMatchObject({ status: 0, stderr: '' });
}

test.each([
  ['a plain commit', true, []],
  ['commit -a', false, ['-a']],
  ['commit -- path', false, ['--', 'src/tax.ts']],
  ['commit --include', false, ['--include', 'src/tax.ts']],
  ['commit --amend', true, ['--amend']],
])('%s carries its own index and leaves the tree clean', async (_, addFirst, args) => {
  const repo = (await hooked()).write(withExports('rate'));
  if (addFirst) repo.git('add', '-A');
  commitQuietly(repo, ...args);
  expect(committedIndex(repo)).toContain('"rate"');
  expect([statusOf(repo), await repo.verdicts({ ref: 'HEAD' }), await repo.settled()]).toEqual([
    '',
    [],
    repo.id(),
  ]);
});

test('unstaged and untracked work stays out, and stays as it was', async () => {
  const repo = (await hooked()).write(withExports('staged'));
  repo.git('add', '-A');
  commitQuietly(repo.write({ ...withExports('staged', 'unfinished'), 'src/draft.ts': '' }));
  expect(committedIndex(repo).match(/staged|unfinished|draft/g)).toEqual(['staged']);
  expect(statusOf(repo)).toBe(' M src/tax.ts\n?? src/draft.ts\n');
});

test('commit -- path leaves other staged work for the next commit', async () => {
  const repo = (await hooked()).write({ 'src/later.ts': '' });
  repo.git('add', '-A');
  commitQuietly(repo.write(withExports('rate')), '--', 'src/tax.ts');
  expect([committedIndex(repo).includes('later'), statusOf(repo)]).toEqual([
    false,
    'A  src/later.ts\n',
  ]);
  commitQuietly(repo);
  expect([committedIndex(repo).includes('later'), statusOf(repo)]).toEqual([true, '']);
});

test("an unstaged note in the user's section is neither committed nor lost", async () => {
  const repo = (await hooked()).edit('PROJECT_INDEX.md', (text) => `${text}Half a thought\n`);
  repo.git('rm', 'src/tax.ts');
  commitQuietly(repo);
  expect(repo.git('show', 'HEAD:PROJECT_INDEX.md')).not.toMatch(/tax\.ts|thought/);
  expect(repo.read('PROJECT_INDEX.md')).toBe(
    `${repo.git('show', 'HEAD:PROJECT_INDEX.md')}\nHalf a thought\n`,
  );
});

test('a body edit and an empty commit do not touch the index', async () => {
  const repo = (await hooked()).commit({ 'src/tax.ts': value('tax', 1) }).commit();
  expect([repo.git('diff', '--name-only', 'HEAD~2'), statusOf(repo)]).toEqual(['src/tax.ts', '']);
});

test('the first commit of a repository, and a commit that forgets a new index, include it', async () => {
  const repo = Repo.create().write(shop);
  await repo.run('writeIndex');
  install(repo).git('add', 'src', 'package.json');
  commitQuietly(repo);
  expect([statusOf(repo), (await repo.run('check', { ref: 'HEAD' })).passed]).toEqual(['', true]);
});

test('an index that is being removed, or is kept local, is not put back', async () => {
  const removed = await hooked();
  removed.git('rm', '--cached', 'PROJECT_INDEX.json', 'PROJECT_INDEX.md');
  commitQuietly(removed);
  const local = (await hooked({ ...shop, [CONFIG]: 'index: { track: false }' })).commit(
    withExports('rate'),
  );
  for (const repo of [removed, local]) expect(repo.git('ls-files')).not.toContain('PROJECT_INDEX');
  await local.settled();
  expect(local.read('.toolkit/local/PROJECT_INDEX.json')).toContain('"rate"');
});

test('in a linked worktree it works on that worktree, and the main one is unchanged', async () => {
  const repo = await Repo.create(shop).commitIndex();
  const linked = install(repo.worktree('-b', 'topic'));
  const before = [repo.read('.git/config'), repo.git('ls-files', '--stage'), repo.id()];
  commitQuietly(linked.write(withExports('rate')), '--', 'src/tax.ts');
  expect([
    committedIndex(linked).includes('rate'),
    statusOf(linked),
    await linked.settled(),
  ]).toEqual([true, '', linked.id()]);
  expect([repo.read('.git/config'), repo.git('ls-files', '--stage'), repo.id()]).toEqual(before);
});

test('with no node on PATH the recorded one is used; with neither, one line says so', async () => {
  const repo = await hooked();
  repo.env.PATH = barePath();
  commitQuietly(repo.write(withExports('rate')), '-a');
  expect(committedIndex(repo)).toContain('"rate"');
  repo.git('config', 'toolkit.node', '/gone/node');
  const { status, stderr } = repo.write(withExports('other')).tryGit(['commit', '-am', 'work']);
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/^toolkit: the index was not updated, because node is not on PATH.*\n$/),
  ]);
});

test('a new worktree with nothing installed can be made and committed in', async () => {
  const repo = linkToolkit(await hooked({ ...shop, '.gitignore': 'node_modules' }));
  repo.git('config', 'toolkit.bin', '/gone/toolkit.js');
  const { status, stderr } = repo
    .worktree('-b', 'topic')
    .write(withExports('rate'))
    .tryGit(['commit', '-am', 'work']);
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/^toolkit: .*not installed here.*\n$/),
  ]);
  commitQuietly(repo.write(withExports('rate')), '-a');
  expect(committedIndex(repo)).toContain('"rate"');
});

test('a mistake in the config is named in one line, and the commit goes through', async () => {
  const repo = (await hooked()).write({ [CONFIG]: 'layer: []' });
  repo.git('add', '-A');
  expect(repo.tryGit(['commit', '-m', 'work'])).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^toolkit: .*config\.yml:1: unknown key.*\n$/),
  });
});

test('post-commit speaks up only when pre-commit was skipped for code', async () => {
  const repo = await hooked();
  commitQuietly(repo.write({ 'package.json': { name: 'renamed' } }), '-a');
  repo.write({ 'notes.txt': '' }).git('add', '-A');
  commitQuietly(repo, '--no-verify');
  const { status, stderr } = repo
    .write(withExports('rate'))
    .tryGit(['commit', '--no-verify', '-am', 'work']);
  expect([status, stderr, statusOf(repo)]).toEqual([
    0,
    expect.stringMatching(/^toolkit: .*skipped pre-commit.*stale.*toolkit index.*\n$/),
    '',
  ]);
});

test('post-commit speaks up when a rebase commits a resolved conflict', async () => {
  const repo = (await hooked()).branch('topic').commit(withExports('ours'));
  repo.checkout('main').commit(withExports('theirs')).checkout('topic');
  expect(repo.tryGit(['rebase', 'main']).status).toBe(1);
  repo.write(withExports('ours')).git('add', '-A');
  repo.env.GIT_EDITOR = 'true';
  expect(repo.tryGit(['rebase', '--continue']).stderr).toContain('the index may be stale');
  expect(await repo.verdicts()).toEqual(['error stale-index']);
});

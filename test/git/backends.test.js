import { describe, expect, test } from 'vitest';
import { findDefaultBranch } from '../../src/git/default-branch.ts';
import { openWithoutProgram } from '../../src/git/isomorphic/open.ts';
import { openWithProgram } from '../../src/git/program/open.ts';
import { readFile, takeSnapshot } from '../../src/git/snapshot.ts';
import { Repo, scratchFolder } from '../support/repo.js';

const long = (word) => Array.from({ length: 20 }, (_, n) => `line ${n} of ${word}\n`).join('');

async function contents(repository, choice = {}) {
  const snapshot = await takeSnapshot(repository, choice);
  const read = async ({ path, kind }) => [
    path,
    kind === 'file' ? String(await readFile(snapshot, path)) : kind,
  ];
  return Object.fromEntries(await Promise.all([...snapshot.entries.values()].map(read)));
}

describe.each([
  ['git', (folder) => openWithProgram(folder, false)],
  ['isomorphic-git', openWithoutProgram],
])('%s', (_, open) => {
  test('the commit, the staged tree and the work tree are three snapshots', async () => {
    const repo = Repo.create({
      'a.txt': '1',
      'gone.txt': 'x',
      'süß/ä b.txt': 'u',
      '.gitignore': '*.log\n',
      'keep/.gitignore': '!*.log\n',
    });
    repo.write({ 'a.txt': '2', 'staged.txt': 's' }).git('add', '-A');
    repo.write({
      'a.txt': '3',
      'gone.txt': null,
      'new.txt': 'n',
      'x.log': '',
      'keep/y.log': 'y',
      'node_modules/p/i.js': '',
      link: { link: 'a.txt' },
    });
    const repository = await open(repo.dir);
    const shared = { 'süß/ä b.txt': 'u', '.gitignore': '*.log\n', 'keep/.gitignore': '!*.log\n' };

    expect(await contents(repository, { ref: 'HEAD' })).toEqual({
      ...shared,
      'a.txt': '1',
      'gone.txt': 'x',
    });
    expect(await contents(repository, { staged: true })).toEqual({
      ...shared,
      'a.txt': '2',
      'gone.txt': 'x',
      'staged.txt': 's',
    });
    expect(await contents(repository)).toEqual({
      ...shared,
      'a.txt': '3',
      'staged.txt': 's',
      'new.txt': 'n',
      'keep/y.log': 'y',
      link: 'symlink',
    });
  });

  test('a file announced with add -N is in the work tree and not in the staged tree', async () => {
    const repo = Repo.create({ 'empty.txt': '' }).write({ 'later.txt': 'l' });
    repo.git('add', '-N', 'later.txt');
    const repository = await open(repo.dir);
    expect(await contents(repository, { staged: true })).toEqual({ 'empty.txt': '' });
    expect(await contents(repository)).toEqual({ 'empty.txt': '', 'later.txt': 'l' });
  });

  test('files outside a sparse checkout come from the object store', async () => {
    const repo = Repo.create({ 'in/a.txt': 'a', 'out/b.txt': 'b' });
    repo.git('sparse-checkout', 'set', 'in');
    expect(repo.has('out/b.txt')).toBe(false);
    expect(await contents(await open(repo.dir))).toEqual({ 'in/a.txt': 'a', 'out/b.txt': 'b' });
  });

  test('a checkout with CRLF has the ids of the commit', async () => {
    const repo = Repo.create({ 'a.txt': 'one\ntwo\n' }).write({ 'a.txt': 'one\r\ntwo\r\n' });
    const { entries } = await takeSnapshot(await open(repo.dir), {});
    expect(entries.get('a.txt').id).toBe(repo.id('HEAD:a.txt'));
  });

  test('a tracked folder replaced by a link is not followed', async () => {
    const outside = new Repo(scratchFolder()).write({ 'a.txt': 'secret' });
    const repo = Repo.create({ 'src/a.txt': 'ours' })
      .write({ src: null })
      .write({ src: { link: outside.dir } });
    expect(await contents(await open(repo.dir))).toEqual({ src: 'symlink' });
  });

  test('a repository with no commit', async () => {
    const repository = await open(Repo.create().write({ 'a.txt': 'a' }).dir);
    expect((await takeSnapshot(repository, {})).commit).toBeNull();
    expect(await contents(repository)).toEqual({ 'a.txt': 'a' });
    expect(await contents(repository, { staged: true })).toEqual({});
  });

  test('a subfolder of a linked worktree has its own HEAD and the shared git folder', async () => {
    const repo = Repo.create({ 'src/a.txt': 'a' });
    const linked = repo.worktree('-b', 'topic').commit({ 'src/a.txt': 'b' });
    const repository = await open(linked.path('src'));
    expect([repository.root, repository.commonDir]).toEqual([linked.dir, repo.path('.git')]);
    expect((await repository.findCommit('HEAD')).id).toBe(linked.id());
    expect((await repository.listBranches()).current).toBe('refs/heads/topic');
    expect(await contents(repository)).toEqual({ 'src/a.txt': 'b' });
  });

  test('a bare repository is read at HEAD', async () => {
    const repository = await open(Repo.create({ 'a.txt': 'a' }).clone('--bare').dir);
    expect(repository.root).toBeNull();
    expect(await contents(repository)).toEqual({ 'a.txt': 'a' });
    await expect(takeSnapshot(repository, { staged: true })).rejects.toThrow(
      'bare repository has no staged tree',
    );
  });

  test('outside a repository there is none', async () => {
    expect(await open(scratchFolder())).toBeNull();
  });

  test('revisions, merge bases and counts', async () => {
    const repo = Repo.create({ a: '1' })
      .commit({ a: '2' })
      .branch('topic')
      .commit({ b: '1' })
      .checkout('main')
      .commit({ a: '3' });
    repo.git('tag', '-a', 'v1', '-m', 'v1', 'HEAD~1');
    repo.git('merge', '--no-ff', 'topic');
    repo.checkout('topic').commit({ b: '2' }).git('checkout', '--detach', 'main');
    repo.git('gc');
    const repository = await open(repo.dir);
    for (const revision of [
      'HEAD',
      'HEAD^2',
      'main~2',
      'v1',
      'v1^',
      'refs/heads/topic',
      repo.id('topic').slice(0, 8),
    ]) {
      expect((await repository.findCommit(revision)).id, revision).toBe(
        repo.id(`${revision}^{commit}`),
      );
    }
    for (const revision of ['nothing', 'HEAD~9', '--all', repo.id('HEAD:a')]) {
      expect(await repository.findCommit(revision), revision).toBeNull();
    }
    expect((await repository.listBranches()).current).toBeNull();
    expect(await repository.mergeBase(repo.id(), repo.id('topic'))).toBe(repo.id('topic~1'));
    expect(await repository.countCommits(repo.id('v1^{commit}'), repo.id())).toBe(3);
    expect((await repository.listCommits(repo.id(), 4)).map(({ id }) => id)).toEqual(
      repo.git('rev-list', '-4', 'HEAD').split('\n'),
    );
  });

  test('commits with their changes, renames and line counts', async () => {
    const repo = Repo.create({
      'a.txt': long('a'),
      'b.txt': long('b'),
      'c.txt': 'c\n',
      'd.txt': 'd\n',
    });
    const edits = {
      'a.txt': null,
      'dir/é.txt': `${long('a')}more\n`,
      'b.txt': null,
      'same.txt': long('b'),
      'c.txt': 'x\ny\n',
      'd.txt': null,
      ':odd\n.bin': '\0',
    };
    repo.commit(edits, { message: 'Move\nthings\n\nBody', name: 'Zoë', email: 'z@example.test' });
    const repository = await open(repo.dir);
    const { changes, ...rest } = (await repository.describeCommits([repo.id()])).get(repo.id());
    expect(rest).toEqual({
      authorName: 'Zoë',
      authorEmail: 'z@example.test',
      subject: 'Move things',
    });
    expect(changes).toEqual([
      { status: 'added', path: ':odd\n.bin', edited: true },
      { status: 'modified', path: 'c.txt', edited: true },
      { status: 'deleted', path: 'd.txt', edited: true },
      { status: 'renamed', path: 'dir/é.txt', oldPath: 'a.txt', edited: true },
      { status: 'renamed', path: 'same.txt', oldPath: 'b.txt', edited: false },
    ]);
    expect((await repository.countLines([repo.id()])).get(repo.id())).toEqual([
      ['c.txt', 2, 1],
      ['d.txt', 0, 1],
      ['dir/é.txt', 1, 0],
      ['same.txt', 0, 0],
    ]);
    expect([
      await repository.everHad(repo.id(), 'd.txt'),
      await repository.everHad(repo.id(), 'e.txt'),
    ]).toEqual([true, false]);
  });

  test('a shallow clone knows that its oldest commit had a parent', async () => {
    const origin = Repo.create({ a: '1' }).commit({ a: '2' });
    const repository = await open(origin.clone('--depth', '1').dir);
    expect(repository.shallow).toBe(true);
    expect((await repository.listCommits(origin.id(), 10)).map(({ parents }) => parents)).toEqual([
      [],
    ]);
    expect((await repository.findCommit('HEAD')).parents).toEqual([origin.id('HEAD~1')]);
  });

  test('a partial clone gives the blobs that it has and fetches none', async () => {
    const origin = Repo.create({ a: 'old' }).commit({ a: 'new' });
    const clone = origin.clone('--filter=blob:none');
    const before = clone.git('count-objects', '-v');
    const repository = await open(clone.dir);
    const received = [];
    await repository.readBlobs([origin.id('HEAD~1:a'), origin.id('HEAD:a')], (_, content) =>
      received.push(String(content)),
    );
    expect([
      received,
      await repository.isPartial(),
      (await repository.countLines([origin.id()])).size,
    ]).toEqual([['new'], true, 0]);
    expect(clone.git('count-objects', '-v')).toBe(before);
  });

  test("the default branch is the remote's, whatever its name", async () => {
    const origin = Repo.create({ a: '1' }).branch('stable').commit({ a: '2' });
    const clone = origin.clone().commit({ a: '3' });
    expect(await findDefaultBranch(await open(clone.dir))).toEqual({
      name: 'origin/stable',
      localName: 'stable',
      tip: origin.id(),
      checkedOut: true,
    });
    expect(await findDefaultBranch(await open(origin.dir))).toEqual({
      name: 'main',
      localName: 'main',
      tip: origin.id('main'),
      checkedOut: false,
    });
    await expect(findDefaultBranch(await open(origin.dir), 'typo')).rejects.toThrow(
      'no such branch',
    );
  });
});

import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { hooked, install, recordNodeStarts } from '../support/hooked.js';
import { bin, LOCAL_INDEX, Repo } from '../support/repo.js';
import { loopingTax, shop, value } from '../support/sources.js';

const LOCK = '.toolkit/local/index.lock';

test('checkouts and merges refresh the local index, and touch no tracked file', async () => {
  const repo = (await hooked()).branch('topic').commit({ 'src/new.ts': '' });
  await repo.settled();
  await repo.checkout('main').settled();
  expect(repo.read(LOCAL_INDEX)).not.toContain('new.ts');
  repo.git('merge', '--no-ff', 'topic');
  await repo.settled();
  expect([repo.read(LOCAL_INDEX).includes('new.ts'), repo.git('status', '--porcelain')]).toEqual([
    true,
    '',
  ]);
});

test.each([[[]], [['--apply']]])(
  'a rebase %j of five commits refreshes once, at its end',
  async (flags) => {
    const repo = await Repo.create(shop).commitIndex();
    repo.commit({ 'notes.txt': '' }).branch('topic', 'HEAD~1');
    for (const n of [1, 2, 3, 4, 5]) await repo.commitIndex({ [`src/part${n}.ts`]: '' });
    const starts = recordNodeStarts(install(repo));
    expect(repo.tryGit(['rebase', ...flags, 'main'])).toMatchObject({
      status: 0,
      stderr: expect.not.stringContaining('toolkit'),
    });
    await repo.settled();
    expect([starts(), repo.git('status', '--porcelain')]).toEqual([['refresh'], '']);
  },
);

test('a rebase that only moves forward refreshes too', async () => {
  const repo = await Repo.create(shop).commitIndex();
  install(repo.commit({ 'notes.txt': '' }).branch('topic', 'HEAD~1')).git('rebase', 'main');
  expect(await repo.settled()).toBe(repo.id('main'));
});

test('an amend refreshes once, and a checkout of a file not at all', async () => {
  const repo = await hooked();
  const starts = recordNodeStarts(repo);
  repo.git('checkout', '--', 'src');
  repo.git('commit', '--amend', '-m', 'reworded');
  await repo.settled();
  expect(starts()).toEqual(['pre-commit', 'refresh']);
});

test('commits do not wait for a slow rebuild, and when its holder is killed the last one gets indexed', async () => {
  const repo = await hooked();
  const slow = spawn('sleep', ['600']);
  repo.write({ [LOCK]: `${slow.pid} ${hostname()}` });
  const before = repo.read(LOCAL_INDEX);
  for (const n of [1, 2, 3]) repo.commit({ [`src/part${n}.ts`]: '' });
  expect(repo.read(LOCAL_INDEX)).toBe(before);
  slow.kill('SIGKILL');
  await repo.settled();
  expect(repo.read(LOCAL_INDEX)).toContain('part3.ts');
});

test('runs that overlap or are killed leave valid files and the user section', async () => {
  const files = Object.fromEntries(
    Array.from({ length: 300 }, (_, n) => [`src/f${n}.ts`, value(`f${n}`)]),
  );
  const repo = (await Repo.create(files).commitIndex()).edit(
    'PROJECT_INDEX.md',
    (text) => `${text}Mine\n`,
  );
  const expectValid = () => {
    expect([
      JSON.parse(repo.read('PROJECT_INDEX.json')).formatVersion,
      JSON.parse(repo.read(LOCAL_INDEX)).commit.length,
    ]).toEqual([1, 40]);
    expect(repo.read('PROJECT_INDEX.md')).toMatch(/<!-- USER -->\nMine\n$/);
  };
  for (let round = 0; round < 4; round++) {
    repo.commit({ [`src/new${round}.ts`]: '' });
    const runs = Array.from({ length: 4 }, () =>
      spawn(process.execPath, [bin, 'index', '--repin'], { cwd: repo.dir, stdio: 'ignore' }),
    );
    let exits;
    void Promise.all(runs.map((run) => once(run, 'exit'))).then((all) => {
      exits = all;
    });
    while (!exits) {
      expectValid();
      // Whoever holds the lock is in the middle of a rebuild.
      const holder = Number.parseInt(
        fs.readdirSync(repo.path('.toolkit/local')).includes('index.lock')
          ? spawnSync('cat', [repo.path(LOCK)]).stdout
          : '',
        10,
      );
      runs
        .slice(1)
        .find(({ pid }) => pid === holder)
        ?.kill('SIGKILL');
      await sleep(2);
    }
    expect([exits[0], JSON.parse(repo.read(LOCAL_INDEX)).commit]).toEqual([[0, null], repo.id()]);
  }
  expect(await repo.verdicts()).toEqual([]);
  expect(repo.git('status', '--porcelain')).not.toContain('??');
});

test('a push of nothing passes, whatever is checked out', async () => {
  const repo = install((await Repo.create(shop).commitIndex()).clone(), '--pre-push');
  repo.branch('looped').commit(loopingTax);
  expect(repo.tryGit(['push', 'origin', 'main']).status).toBe(0);
  const direct = (input) =>
    repo.trySh(`${input} "${process.execPath}" "${bin}" hooks run pre-push`).status;
  expect([direct(': |'), direct('</dev/null')]).toEqual([0, 1]);
});

test('pre-push is opt-in, judges what is pushed, and passes its input on', async () => {
  const origin = (await Repo.create(shop).commitIndex()).clone('--bare');
  const repo = origin.clone().write({ '.git/hooks/pre-push': '#!/bin/sh\ncat >>.git/pushed\n' });
  fs.chmodSync(repo.path('.git/hooks/pre-push'), 0o755);
  install(repo).branch('looped').commit(loopingTax).git('push', 'origin', 'looped:unchecked');

  install(repo, '--pre-push').checkout('main').commit({ 'src/new.ts': '' }).write(loopingTax);
  expect(repo.tryGit(['push', 'origin', 'looped'])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('error  cycle'),
  });
  expect(repo.tryGit(['push', 'origin', 'main', ':unchecked'])).toMatchObject({
    status: 0,
    stdout: '',
  });
  expect(repo.read('.git/pushed')).toContain(`refs/heads/main ${repo.id()} refs/heads/main`);
});

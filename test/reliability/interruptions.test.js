import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bin, LOCAL_INDEX, Repo } from '../support/repo.js';
import { shop, value } from '../support/sources.js';

// Long, so that writing it takes a while.
const OWN_TEXT = 'A line of my own, with an é.\n'.repeat(20_000);
const KILLS = 200;

async function withUserSection() {
  const repo = await Repo.create(shop).commitIndex();
  return repo.edit('PROJECT_INDEX.md', (text) => text + OWN_TEXT).commit();
}

function startIndex(repo) {
  const child = spawn(process.execPath, [bin, 'index', '--repin'], {
    cwd: repo.dir,
    env: repo.environment(),
    stdio: 'ignore',
  });
  return { child, ended: once(child, 'close') };
}

function expectWhole(repo) {
  const [generated, own] = repo.read('PROJECT_INDEX.md').split('<!-- USER -->\n');
  expect(own === OWN_TEXT).toBe(true);
  expect(generated).toContain('# Project index');
  expect(
    JSON.parse(repo.read('PROJECT_INDEX.json')).structure.directories.src.files,
  ).toHaveProperty(['src/tax.ts']);
  expect(JSON.parse(repo.read(LOCAL_INDEX)).files).toHaveProperty(['src/tax.ts']);
  expect(repo.git('ls-files', '--others', '--exclude-standard')).toBe('');
}

test(`index is killed ${KILLS} times, and leaves no torn file and loses no text`, {
  timeout: 600_000,
}, async () => {
  const moments = fc.sample(fc.noBias(fc.nat(999)), { seed: 1, numRuns: KILLS });
  let killed = 0;
  const lane = async () => {
    const repo = await withUserSection();
    const started = performance.now();
    await startIndex(repo.commit({ 'src/tax.ts': value('first') })).ended;
    const duration = performance.now() - started;
    // A run that ends before its moment does not count.
    for (let round = 0; killed < KILLS; round++) {
      const moment = moments[(killed + round) % KILLS] / 1000;
      const { child, ended } = startIndex(repo.commit({ 'src/tax.ts': value(`tax${round}`) }));
      const kill = () => child.kill('SIGKILL');
      // Writing is a small part of a run, so every other kill waits for one of the first files that
      // it touches.
      let events = Math.floor(moment * 20);
      const watcher = fs.watch(
        repo.path('.toolkit/local'),
        () => round % 2 === 1 && events-- === 0 && kill(),
      );
      const timer = round % 2 === 0 && setTimeout(kill, moment * duration);
      const [, signal] = await ended;
      watcher.close();
      clearTimeout(timer);
      if (signal === 'SIGKILL') killed += 1;
      expectWhole(repo);
    }
    expect(await startIndex(repo).ended).toEqual([0, null]);
    expect(await repo.commit().verdicts()).toEqual([]);
  };
  await Promise.all([lane(), lane()]);
});

test('eight runs at once all succeed, and write what one run does', async () => {
  const repo = await withUserSection();
  for (let round = 0; round < 3; round++) {
    repo.commit({ 'src/tax.ts': value(`tax${round}`) }).write({ '.git/toolkit': null });
    const alone = repo.clone();
    const runs = Promise.all(
      [alone, ...Array(8).fill(repo)].map((target) => startIndex(target).ended),
    );
    for (let isOver = false; !isOver; ) {
      expectWhole(repo);
      isOver = await Promise.race([runs, new Promise((resolve) => setTimeout(resolve, 100))]);
    }
    expect(await runs).toEqual(Array(9).fill([0, null]));
    for (const name of ['PROJECT_INDEX.json', 'PROJECT_INDEX.md', LOCAL_INDEX])
      expect(repo.read(name) === alone.read(name), name).toBe(true);
  }
});

import { expect, test } from 'vitest';
import { hooked, install } from '../support/hooked.js';
import { CONFIG, shop, uses, value } from '../support/sources.js';

// A team whose members have the hooks, and whose host merges with no hook and no merge driver.

const parts = Object.fromEntries(['a', 'b', 'c'].map((name) => [`${name}/part.ts`, value(name)]));
const pinOf = (repo, revision = 'HEAD') =>
  JSON.parse(repo.git('show', `${revision}:PROJECT_INDEX.json`)).pin;

let edits = 0;
const edit = (name) => ({ [`${name}/part.ts`]: value(name) + value(`more${++edits}`) });

async function team() {
  const host = (await hooked({ ...shop, ...parts })).clone();
  const member = install(host.clone());
  const at = (day) => {
    host.minutes = Math.max(host.minutes, member.minutes, day * 24 * 60);
    member.minutes = host.minutes;
  };
  return {
    host,
    member,
    open(day, branch, files, from = 'origin/main') {
      at(day);
      member.git('fetch');
      member.branch(branch, from).commit(files).git('push', 'origin', branch);
    },
    squash(day, branch) {
      at(day);
      host.git('merge', '--squash', branch);
      host.commit();
    },
  };
}

/** The pin falls due with the last of these commits. */
async function teamWithDuePin() {
  const opened = await team();
  for (const day of [1, 9]) {
    opened.open(day, `day-${day}`, edit('a'));
    opened.squash(day, `day-${day}`);
  }
  return opened;
}

test('branches that fork at different commits renew the pin alike, and merge cleanly in any order', async () => {
  const { host, open, squash } = await teamWithDuePin();
  const due = host.id();
  open(10, 'first', edit('b'));
  host.commit({ 'README.md': 'A later commit' });
  open(11, 'second', {
    ...edit('c'),
    [CONFIG]: 'index: { purposes: { a: Changed on this branch } }',
  });
  expect([pinOf(host, 'first').commit, pinOf(host, 'second')]).toEqual([due, pinOf(host, 'first')]);
  squash(12, 'second');
  squash(13, 'first');
  expect([pinOf(host).commit, await host.verdicts()]).toEqual([due, []]);
});

test('a branch leaves the pin alone where the default branch has renewed it already', async () => {
  const { host, open, squash } = await teamWithDuePin();
  const [fork, old] = [host.id(), pinOf(host)];
  open(10, 'first', edit('b'));
  squash(10, 'first');
  open(11, 'late', edit('c'), fork);
  expect(pinOf(host, 'late')).toEqual(old);
});

test('a file that goes while another branch pins it leaves the merge fresh, and the next commit drops its row', async () => {
  const { host, member, open, squash } = await team();
  open(1, 'grow', { 'z/new.ts': value('z'), 'a/part.ts': uses('z', '../z/new', 'a') });
  squash(1, 'grow');
  open(2, 'shrink', { 'z/new.ts': null, 'a/part.ts': value('a') });
  open(9, 'due', edit('b'));
  squash(9, 'due');
  open(10, 'renew', edit('c'));
  squash(10, 'renew');
  squash(11, 'shrink');
  expect([host.read('PROJECT_INDEX.md').includes('z/new.ts'), await host.verdicts()]).toEqual([
    true,
    [],
  ]);
  open(12, 'next', edit('b'));
  expect(member.read('PROJECT_INDEX.md')).not.toContain('z/new.ts');
});

test('a branch that renews the pin and deletes a file that it names merges with one that keeps the file', async () => {
  const { host, member, open, squash } = await teamWithDuePin();
  open(10, 'keeps', edit('b'));
  open(10, 'deletes', { 'a/part.ts': null });
  member.commit(edit('c')).git('push', 'origin', 'deletes');
  squash(11, 'keeps');
  squash(12, 'deletes');
  expect([host.read('PROJECT_INDEX.md').includes('a/part.ts'), await host.verdicts()]).toEqual([
    true,
    [],
  ]);
});

test('over half a year of overlapping pull requests, the default branch is never stale', async () => {
  const { host, open, squash } = await team();
  const tiers = new Set();
  open(0, 'work-0', edit('a'));
  for (let n = 1; n <= 30; n++) {
    open(n * 6 - 1, `work-${n}`, edit('abc'[n % 3]));
    squash(n * 6, `work-${n - 1}`);
    tiers.add((await host.run('status')).tier);
  }
  expect([...tiers].sort()).toEqual(['aging', 'fresh']);
});

test('someone who commits to the default branch now and then never makes it stale', async () => {
  const repo = await hooked({ ...shop, ...parts });
  for (const days of [1, 6, 400, 9, 25, 29, 3]) {
    expect((await repo.wait(days).commit(edit('a')).run('status')).tier).toMatch(/fresh|aging/);
  }
});

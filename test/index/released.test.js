import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { executable } from '../support/hooked.js';
import { bin, projectRoot, Repo } from '../support/repo.js';
import { value } from '../support/sources.js';

// What commit 04aaa5b wrote for two small projects. These files must never be written anew.
const RELEASED = join(projectRoot, 'fixtures/released');

function adoptedEarlier(name = 'format-1') {
  const repo = Repo.fromFixture(`released/${name}/project`);
  fs.cpSync(join(RELEASED, name, 'written'), repo.dir, { recursive: true });
  return repo.commit();
}

test('an index of the first release passes in every language, also without its history', async () => {
  const repo = adoptedEarlier('languages');
  for (const clone of [repo, repo.clone('--depth=1')]) {
    expect((await clone.run('check')).passed).toBe(true);
    clone.edit('php/Cart.php', (text) => `${text}class Order {}\n`);
    expect((await clone.run('check')).passed).toBe(false);
  }
});

test('a pin says that it does not count C# until it is renewed', async () => {
  const repo = adoptedEarlier('languages');
  const uncounted = () => /not counting (.*)/.exec(repo.read('PROJECT_INDEX.md'))[1];
  expect(uncounted()).toContain('C#');
  await repo.run('writeIndex', { repin: true });
  expect([uncounted(), await repo.verdicts()]).toEqual(['Kotlin', []]);
});

test('the index, the config and the notes of the first release open as they are', async () => {
  const repo = adoptedEarlier();
  expect([await repo.verdicts(), (await repo.run('status')).tier]).toEqual([[], 'fresh']);
  expect((await repo.run('notes', { action: 'list' })).notes).toMatchObject([
    { text: 'Amounts are in cents', state: 'current' },
  ]);
  expect(await repo.write({ 'src/new.ts': value('added') }).verdicts()).toEqual([
    'error stale-index',
  ]);
});

test('the hooks of the first release work with this version, and are reported as outdated', async () => {
  const repo = adoptedEarlier().clone();
  for (const name of fs.readdirSync(join(RELEASED, 'format-1/hooks')))
    executable(repo, `.git/hooks/${name}`, fs.readFileSync(join(RELEASED, 'format-1/hooks', name)));
  repo.git('config', 'toolkit.bin', bin);
  repo.branch('topic').commit({ 'src/new.ts': value('added') });
  expect(await repo.verdicts({ ref: 'HEAD' })).toEqual([]);
  expect(['topic', 'main'].map((branch) => repo.tryGit(['push', 'origin', branch]).status)).toEqual(
    [0, 0],
  );
  expect(JSON.parse(repo.cli('hooks', 'status', '--json').stdout).hooks[0].state).toBe('outdated');
});

import { expect, test } from 'vitest';
import { hooked } from '../support/hooked.js';
import { lines, shop, value } from '../support/sources.js';

const spaced = (...names) => names.map((name) => value(name) + lines('', '', '')).join('');

async function diverged(ours, theirs) {
  const repo = await hooked({
    ...shop,
    'src/tax.ts': spaced('tax', 'middle'),
    'src/mail.ts': value('mail'),
    'src/all.ts': "import './mail'; import './cart';",
  });
  await theirs(repo.branch('theirs'));
  await ours(repo.commit().checkout('main'));
  return repo.commit();
}

async function expectMended(repo, command = 'merge') {
  expect(repo.tryGit([command, 'theirs']).status).toBe(0);
  await repo.run('writeIndex');
  expect([repo.git('status', '--porcelain'), await repo.verdicts()]).toEqual(['', []]);
}

const neighbours = [
  (repo) => repo.write({ 'src/n1.ts': '' }),
  (repo) => repo.write({ 'src/n2.ts': '' }),
];

test.each(['merge', 'rebase'])(
  'a %s of neighbouring new files equals a rebuild',
  async (command) => {
    await expectMended(await diverged(...neighbours), command);
  },
);

test('so does one where both sides changed one block', async () => {
  const withExports =
    (...names) =>
    (repo) =>
      repo.write({ 'src/tax.ts': spaced(...names) });
  await expectMended(
    await diverged(withExports('zone', 'tax', 'middle'), withExports('tax', 'middle', 'zip')),
  );
});

test('and one where each side dropped a row of the Markdown', async () => {
  await expectMended(
    await diverged(
      (repo) => repo.write({ 'src/mail.ts': null }),
      (repo) => repo.write({ 'src/cart.ts': null }),
    ),
  );
});

test('of two moved pins the newer wins, in both files', async () => {
  const repo = await diverged(
    (main) => main.wait(1).commit({ 'src/new.ts': '' }).run('writeIndex', { repin: true }),
    (theirs) => theirs.run('writeIndex', { repin: true }),
  );
  const newer = repo.id('main~1');
  await expectMended(repo);
  expect((await repo.run('status')).pin.commit).toBe(newer);
});

test("a conflict in the user's section stays a conflict", async () => {
  const note = (text) => (repo) => repo.edit('PROJECT_INDEX.md', (page) => page + text);
  const repo = await diverged(note('Ours\n'), note('Theirs\n'));
  expect(repo.tryGit(['merge', 'theirs']).status).toBe(1);
  expect(repo.read('PROJECT_INDEX.md')).toMatch(
    /<!-- USER -->\n<<<<<<< ours\nOurs\n=======\nTheirs\n>>>>>>> theirs\n$/,
  );
});

test('where the toolkit cannot run, git merges as usual, and committing mends the markers', async () => {
  const repo = await diverged(...neighbours);
  const bin = repo.git('config', 'toolkit.bin');
  repo.git('config', 'toolkit.bin', '/gone/toolkit.js');
  expect(repo.tryGit(['merge', 'theirs']).status).toBe(1);
  expect(repo.read('PROJECT_INDEX.json')).toMatch(/<<<<<<<[\s\S]*n1\.ts[\s\S]*n2\.ts/);
  repo.git('config', 'toolkit.bin', bin);
  expect([
    await repo.commit().verdicts({ ref: 'HEAD' }),
    repo.git('status', '--porcelain'),
  ]).toEqual([[], '']);
});

import { expect, test } from 'vitest';
import { Repo } from '../support/repo.js';
import { uses, value } from '../support/sources.js';

const start = {
  'package.json': { name: 'shop' },
  'a/one.ts': value('one'),
  'm/gone.ts': value('gone'),
  'm/kept.ts': value('kept'),
  'y/last.ts': value('last'),
};

async function merged(ours, theirs, editBoth = () => {}) {
  const repo = await Repo.create(start).commitIndex();
  for (const [name, files] of Object.entries({ theirs, ours })) {
    await repo.branch(name, 'main').write(files).run('writeIndex');
    await editBoth(repo, name);
    repo.commit();
  }
  return { repo, isClean: repo.tryGit(['merge', '--no-edit', 'theirs']).status === 0 };
}

test.each([
  [
    'files added and deleted apart',
    { 'a/two.ts': '' },
    { 'z/a.ts': '', 'z/b.ts': '', 'm/gone.ts': null },
  ],
  [
    'edits to neighbouring blocks',
    { 'm/gone.ts': uses('one', '../a/one', 'gone') },
    { 'm/kept.ts': value('added') + value('kept') },
  ],
  [
    'a file added after one that is edited',
    { 'y/last.ts': uses('one', '../a/one', 'last') },
    { 'z/new.ts': '' },
  ],
  [
    'a file added before one that is edited',
    { 'a/one.ts': value('added') + value('one') },
    { 'a/a.ts': '' },
  ],
  [
    'a dependency and a package',
    { 'package.json': { name: 'shop', devDependencies: { zod: '4' } } },
    { 'z/package.json': { name: 'z' } },
  ],
])('%s merge with no driver, and the result is fresh', async (_, ours, theirs) => {
  const { repo, isClean } = await merged(ours, theirs);
  expect([isClean, await repo.verdicts()]).toEqual([true, []]);
  await repo.run('writeIndex');
  expect(repo.git('status', '--porcelain')).toBe('');
});

test('index mends a conflict, and keeps the pin', async () => {
  const { repo, isClean } = await merged(
    { 'n/left.ts': value('left') },
    { 'n/right.ts': value('right') },
  );
  expect([isClean, (await repo.run('check')).findings[0].message]).toEqual([
    false,
    'PROJECT_INDEX.json has conflict markers.',
  ]);
  expect((await repo.run('writeIndex')).pin.commit).toBe(repo.id('main~1'));
  expect(await repo.commit().verdicts()).toEqual([]);
});

test("a conflict in the user's own text is left to the user", async () => {
  const { repo } = await merged({}, {}, (side, name) =>
    side.edit('PROJECT_INDEX.md', (text) => `${text}Note from ${name}\n`),
  );
  const { warnings } = await repo.run('writeIndex');
  expect(repo.read('PROJECT_INDEX.md')).toMatch(
    /<!-- USER -->\n<<<<<<< HEAD\nNote from ours\n=======\nNote from theirs\n>>>>>>> theirs\n$/,
  );
  expect(warnings).toMatchObject([{ path: 'PROJECT_INDEX.md' }]);
});

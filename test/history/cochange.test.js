import { expect, test } from 'vitest';
import { Repo } from '../support/repo.js';

function together(repo, paths, times, options) {
  for (let n = 0; n < times; n++)
    repo.commit(
      Object.fromEntries(paths.map((path) => [path, `{"${path}": ${repo.minutes}}\n`])),
      options,
    );
  return repo;
}

test('chores, releases and sweeping commits make no pairs', async () => {
  const repo = together(
    Repo.create(),
    ['package.json', 'app/package.json', 'package-lock.json', 'CHANGELOG.md'],
    8,
  );
  together(repo, ['version.ts', 'docs.md'], 8, { message: 'release: v1.0.0' });
  together(repo, ['schema.sql', 'form.ts', 'CHANGELOG.md'], 3);
  const shared = repo.git('rev-list', '-3', 'HEAD').split('\n');
  together(repo, ['form.ts', ...Array.from({ length: 40 }, (_, n) => `f${n}.ts`)], 2);
  expect((await repo.run('cochange')).partners).toEqual([
    { of: 'form.ts', path: 'schema.sql', score: 0.75, together: 3, outOf: 3, commits: shared },
  ]);
});

test('partners come best first, follow a move, and are found from a subfolder', async () => {
  const repo = together(
    together(Repo.create(), ['src/a.ts', 'old.css', 'b.md'], 2),
    ['src/a.ts', 'old.css'],
    1,
  );
  together(repo, ['src/a.ts', 'once.ts'], 1).git('mv', 'old.css', 'new.css');
  const options = { cwd: repo.commit().path('src'), files: ['a.ts'] };
  expect(
    (await repo.run('cochange', options)).partners.map(({ path, together, outOf }) => [
      path,
      together,
      outOf,
    ]),
  ).toEqual([
    ['new.css', 3, 4],
    ['b.md', 2, 4],
    ['once.ts', 1, 4],
  ]);
  expect(await repo.run('cochange', { ...options, limit: 1 })).toMatchObject({
    total: 3,
    partners: [{ path: 'new.css' }],
  });
  expect(
    (await repo.run('cochange', { ...options, files: ['src/a.ts', '../new.css'] })).partners,
  ).toMatchObject([{ path: 'b.md', of: 'new.css' }, { path: 'once.ts' }]);
});

test('of equally frequent partners, the recent one and the one named alike come first', async () => {
  const repo = together(
    together(Repo.create({}), ['cart.ts', 'early.md'], 2),
    ['cart.ts', 'late.md'],
    2,
  );
  together(repo, ['tax.ts', 'a.md', 'tax.test.ts'], 2);
  const partners = async (file) =>
    (await repo.run('cochange', { files: [file] })).partners.map(({ path }) => path);
  expect([await partners('cart.ts'), await partners('tax.ts')]).toEqual([
    ['late.md', 'early.md'],
    ['tax.test.ts', 'a.md'],
  ]);
});

test('files that only a first commit added together are no pair', async () => {
  expect(
    (await Repo.create({ 'x.ts': '', 'y.ts': '' }).run('cochange', { files: ['x.ts'] })).partners,
  ).toEqual([]);
});

test('an unknown file is refused with the nearest one', async () => {
  await expect(
    Repo.create({ 'src/cart.ts': '' }).run('cochange', { files: ['src/crat.ts'] }),
  ).rejects.toMatchObject({
    hint: 'The nearest is src/cart.ts.',
  });
});

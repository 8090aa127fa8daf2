import { expect, test } from 'vitest';
import { Repo } from '../support/repo.js';

function together(repo, paths, times, options) {
  for (let n = 0; n < times; n++)
    repo.commit(Object.fromEntries(paths.map((path) => [path, `{"${path}": ${repo.minutes}}\n`])), options);
  return repo;
}

test('chores, releases and sweeping commits make no pairs', async () => {
  const repo = together(Repo.create(), ['package.json', 'app/package.json', 'package-lock.json', 'CHANGELOG.md'], 8);
  together(repo, ['version.ts', 'docs.md'], 8, { message: 'release: v1.0.0' });
  together(repo, ['schema.sql', 'form.ts', 'CHANGELOG.md'], 3);
  const shared = repo.git('rev-list', '-3', 'HEAD').split('\n');
  together(repo, ['form.ts', ...Array.from({ length: 40 }, (_, n) => `f${n}.ts`)], 2);
  expect((await repo.run('cochange')).partners).toEqual([
    { of: 'form.ts', path: 'schema.sql', score: 1, together: 3, outOf: 3, commits: shared },
  ]);
});

test('partners come best first, follow a move, and are found from a subfolder', async () => {
  const repo = together(together(Repo.create(), ['src/a.ts', 'old.css', 'b.md'], 2), ['src/a.ts', 'old.css'], 1);
  together(repo, ['src/a.ts', 'once.ts'], 1).git('mv', 'old.css', 'new.css');
  const options = { cwd: repo.commit().path('src'), files: ['a.ts'] };
  expect((await repo.run('cochange', options)).partners.map(({ path, score }) => [path, score])).toEqual([
    ['new.css', 0.75],
    ['b.md', 0.5],
  ]);
  expect(await repo.run('cochange', { ...options, limit: 1 })).toMatchObject({
    total: 2,
    partners: [{ path: 'new.css' }],
  });
  expect((await repo.run('cochange', { ...options, files: ['src/a.ts', '../new.css'] })).partners).toMatchObject([
    { path: 'b.md', of: 'new.css' },
  ]);
});

test('an unknown file is refused with the nearest one', async () => {
  await expect(Repo.create({ 'src/cart.ts': '' }).run('cochange', { files: ['src/crat.ts'] })).rejects.toMatchObject({
    hint: 'The nearest is src/cart.ts.',
  });
});

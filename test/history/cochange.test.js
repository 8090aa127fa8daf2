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
    together(Repo.create({}), ['src/a.ts', 'once.ts'], 1),
    ['src/a.ts', 'old.css', 'b.md'],
    2,
  );
  together(repo, ['src/a.ts', 'old.css'], 1).git('mv', 'old.css', 'new.css');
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

/** Each file is added by a commit of its own, so that none has a partner yet. */
function apart(...paths) {
  const repo = Repo.create({ 'README.md': '' });
  for (const path of paths) together(repo, [path], 1);
  return repo;
}

const partnersOf = async (repo, file) => (await repo.run('cochange', { files: [file] })).partners;
const guess = (path, of, outOf, reason) => ({
  path,
  of,
  score: expect.any(Number),
  together: 0,
  outOf,
  commits: [],
  reason,
});

test('a namesake is suggested without a shared commit, and a file that is only busy is not', async () => {
  const repo = together(apart('src/tax.ts', 'test/tax.test.ts'), ['docs/news.md'], 5);
  expect(await partnersOf(repo, 'src/tax.ts')).toEqual([
    guess('test/tax.test.ts', 'src/tax.ts', 1, { kind: 'name' }),
  ]);
  expect(repo.cli('cochange', 'src/tax.ts').stdout).toMatch(
    /- +0 of 1 +- +test\/tax.test.ts \(named alike\)/,
  );
});

test('a new file is given what came with the others of its folder', async () => {
  const repo = apart('app/registry.ts');
  for (const name of ['cycle', 'layer', 'stale'])
    together(repo, [`rules/${name}.ts`, 'app/registry.ts'], 1);
  const commits = repo.git('rev-list', '-3', 'HEAD').split('\n');
  repo.write({ 'rules/long.ts': '' }).git('add', '-A');
  const partners = await partnersOf(repo, 'rules/long.ts');
  expect(partners.filter(({ path }) => !path.startsWith('rules/'))).toEqual([
    guess('app/registry.ts', 'rules/long.ts', 0, { kind: 'folder', commits }),
  ]);
  expect(repo.cli('cochange', 'rules/long.ts').stdout).toContain(
    'app/registry.ts (changed with other files of rules/ in 3 commits)',
  );
});

test('a neighbour is suggested in a folder, but not at the root', async () => {
  const repo = apart('cart/add.ts', 'cart/remove.ts', 'x.ts', 'y.ts');
  expect(await partnersOf(repo, 'cart/add.ts')).toEqual([
    guess('cart/remove.ts', 'cart/add.ts', 1, { kind: 'neighbour' }),
  ]);
  expect(await partnersOf(repo, 'x.ts')).toEqual([]);
});

test('a steady partner leaves no room for guesses', async () => {
  const repo = apart('src/cart.ts', 'src/user.ts', 'src/mail.ts');
  together(repo, ['src/tax.ts', 'db/rates.sql'], 12);
  expect((await partnersOf(repo, 'src/tax.ts')).map(({ path }) => path)).toEqual(['db/rates.sql']);
});

test('a namesake is known by its present name, and is not suggested once it is gone', async () => {
  const repo = apart('src/tax.ts', 'test/levy.test.ts', 'docs/tax.md');
  repo.git('mv', 'test/levy.test.ts', 'test/tax.test.ts');
  repo.commit({ 'docs/tax.md': null });
  expect(await partnersOf(repo, 'src/tax.ts')).toEqual([
    guess('test/tax.test.ts', 'src/tax.ts', 1, { kind: 'name' }),
  ]);
});

test('the backtest does not know a name before the commit that gave it', async () => {
  const repo = apart('src/tax.ts', 'test/levy.test.ts');
  together(repo, ['src/tax.ts', 'test/levy.test.ts'], 1);
  repo.git('mv', 'test/levy.test.ts', 'test/tax.test.ts');
  const { backtest } = await repo.commit().run('cochange', { backtest: true });
  expect([backtest.trials, backtest.hitRate]).toEqual([1, 0]);
});

test('who asks makes no difference', () => {
  const repo = together(apart('src/tax.ts'), ['src/tax.ts', 'a.md'], 2, { name: 'ann' });
  together(repo, ['src/tax.ts', 'b.md'], 2, { name: 'bob' });
  const askedBy = (name) => {
    repo.git('config', 'user.email', `${name}@example.test`);
    return JSON.parse(repo.cli('cochange', 'src/tax.ts', '--json').stdout);
  };
  expect(askedBy('ann')).toEqual(askedBy('bob'));
});

test('an unknown file is refused with the nearest one', async () => {
  await expect(
    Repo.create({ 'src/cart.ts': '' }).run('cochange', { files: ['src/crat.ts'] }),
  ).rejects.toMatchObject({
    hint: 'The nearest is src/cart.ts.',
  });
});

import fs from 'node:fs';
import { expect, test } from 'vitest';
import { isFix, isRelease } from '../../src/history/commit-kinds.ts';
import { Repo } from '../support/repo.js';
import { CONFIG, lines, value } from '../support/sources.js';

function edited(repo, path, times, who) {
  for (let n = 0; n < times; n++)
    repo.commit(
      { [path]: `${repo.has(path) ? repo.read(path) : ''}// ${path} at ${repo.minutes}\n` },
      who,
    );
  return repo;
}

function moved(repo, from, to) {
  repo.write({ [to]: repo.read(from), [from]: null });
  return repo.commit();
}

test('a row shows the figures behind its rank', async () => {
  const repo = Repo.create({ 'pay.ts': value('pay') }).wait(100);
  repo.commit({ 'pay.ts': value('pay', 1) }, { message: 'fix(pay): round down' }).wait(40);
  repo.commit({ 'pay.ts': value('pay', 2) + value('refund') }, { name: 'other' });
  repo.git('revert', '--no-edit', 'HEAD');
  expect((await repo.run('hotspots')).hotspots).toEqual([
    {
      path: 'pay.ts',
      score: 4.2,
      commits: 3,
      complexity: 2,
      commitsWithin: { days30: 2, days90: 3, days180: 4 },
      linesAdded: 4,
      linesDeleted: 4,
      fixes: 1,
      reverts: 1,
      authors: 2,
      mainAuthor: { name: 'dev', share: 0.67 },
      recentCommits: repo.git('rev-list', '-3', 'HEAD').split('\n'),
    },
  ]);
  expect([await repo.churn({ days: 10 }), await repo.churn({ days: 365 })]).toEqual([
    { 'pay.ts': 2 },
    { 'pay.ts': 4 },
  ]);
});

test('complexity breaks a tie in churn, and prose, data and generated files are not ranked', async () => {
  const repo = Repo.create({
    'flat.ts': '',
    'knotted.ts': value('a') + value('b'),
    'tool.sh': '',
    'README.md': '',
    'gen.ts': '// @generated',
  });
  expect(
    (await repo.run('hotspots')).hotspots.map(({ path, complexity }) => [path, complexity]),
  ).toEqual([
    ['knotted.ts', 3],
    ['flat.ts', 1],
    ['tool.sh', null],
  ]);
});

test('history follows renames, and a reused name starts anew', async () => {
  const repo = edited(edited(Repo.create(), 'a.ts', 5), 'tmp.ts', 9);
  moved(edited(moved(repo, 'a.ts', 'b.ts'), 'b.ts', 1), 'b.ts', 'lib/c.ts');
  repo.commit({ 'a.ts': value('unrelated') }).commit({ 'tmp.ts': null });
  expect(await repo.churn()).toEqual({ 'lib/c.ts': 6, 'a.ts': 1 });
  repo.git('mv', 'lib/c.ts', 'lib/d.ts');
  expect(await repo.churn()).toEqual({ 'lib/d.ts': 6, 'a.ts': 1 });
});

test.each(['before', 'after'])(
  'an edit on a branch, made %s the rename on main, counts for the renamed file',
  async (when) => {
    const repo = edited(Repo.create(), 'a.ts', 5);
    repo.git('branch', 'topic');
    const onBranch = () => edited(repo.checkout('topic'), 'a.ts', 1).checkout('main');
    if (when === 'before') onBranch();
    moved(repo, 'a.ts', 'c.ts').commit({ 'a.ts': value('unrelated') });
    if (when === 'after') onBranch();
    repo.git('merge', '--no-ff', '--strategy=ours', 'topic');
    expect(await repo.churn()).toEqual({ 'c.ts': 6, 'a.ts': 1 });
  },
);

test('an edit on main counts for a file that a branch renamed', async () => {
  const repo = edited(Repo.create(), 'a.ts', 3);
  edited(moved(repo.branch('topic'), 'a.ts', 'b.ts').checkout('main'), 'a.ts', 1).git(
    'merge',
    '--no-ff',
    'topic',
  );
  expect(await repo.churn()).toEqual({ 'b.ts': 4 });
});

test('a merge neither hides nor doubles its branch', async () => {
  const repo = edited(edited(Repo.create({}).branch('topic'), 'x.ts', 3), 'y.ts', 1).checkout(
    'main',
  );
  repo.git('merge', '--no-ff', 'topic');
  expect(await repo.churn()).toEqual({ 'x.ts': 3, 'y.ts': 1 });
  expect((await repo.run('cochange')).partners).toEqual([]);
});

test("a shallow clone's oldest commit adds nothing, and the output says so", async () => {
  const origin = edited(Repo.create({ 'a.ts': '', 'b.ts': '', 'c.ts': '' }), 'a.ts', 2);
  expect(await origin.clone('--depth', '2').run('hotspots')).toMatchObject({
    history: { complete: false },
    hotspots: [{ path: 'a.ts', commits: 1 }],
  });
  expect((await origin.clone('--depth', '3').run('hotspots')).history.complete).toBe(true);
  const { stdout, stderr } = origin.clone('--depth', '1').cli('hotspots');
  expect([stdout, stderr]).toEqual([
    expect.stringMatching(/^No history/),
    expect.stringContaining('shallow clone'),
  ]);
});

test('a partial clone counts commits, marks lines unavailable and fetches nothing', async () => {
  const origin = moved(edited(Repo.create(), 'a.ts', 3), 'a.ts', 'b.ts');
  const [blobless, treeless] = [
    origin.clone('--filter=blob:none'),
    origin.clone('--filter=tree:0'),
  ];
  fs.renameSync(origin.dir, `${origin.dir}-away`);
  expect(await blobless.run('hotspots')).toMatchObject({
    history: { complete: true },
    hotspots: [{ path: 'b.ts', commits: 3, linesAdded: null }],
  });
  expect((await treeless.run('hotspots')).history.complete).toBe(false);
});

test('one person is one author, by the mailmap of the analysed commit', async () => {
  const repo = edited(edited(Repo.create(), 'a.ts', 2, { email: 'dev@old.test' }), 'a.ts', 2, {
    email: 'dev@new.test',
  });
  repo.commit({ '.mailmap': '# joined\nDev <dev@new.test> <DEV@old.test>\n' });
  expect((await repo.run('hotspots')).hotspots).toMatchObject([{ commits: 4, authors: 1 }]);
  expect((await repo.run('hotspots', { ref: 'HEAD~1' })).hotspots).toMatchObject([
    { commits: 4, authors: 2 },
  ]);
});

test('bots are left out of every figure, and people with such names are not', async () => {
  const repo = edited(edited(Repo.create(), 'pay.ts', 2), 'pay.ts', 1, { name: 'Abbot' });
  for (const name of ['updater[bot]', 'updater[bot]', 'deploy-bot', 'nightly']) {
    repo.commit(
      { 'versions.ts': `// ${repo.minutes}`, 'pay.ts': `${repo.read('pay.ts')}\n` },
      { name },
    );
  }
  repo.write({ [CONFIG]: 'history: { bots: [nightly] }' });
  expect(await repo.run('hotspots')).toMatchObject({
    history: { commits: 3 },
    hotspots: [{ path: 'pay.ts', commits: 3, authors: 2 }],
  });
  expect((await repo.run('cochange')).partners).toEqual([]);
});

test('one commit with a wrong date does not end the window', async () => {
  const repo = edited(
    edited(edited(Repo.create(), 'a.ts', 2), 'a.ts', 1, { date: '2001-01-01T00:00:00Z' }),
    'a.ts',
    1,
  );
  expect(await repo.churn()).toEqual({ 'a.ts': 3 });
});

test('a log of several MiB with multi-byte names is counted exactly', async () => {
  const names = Array.from(
    { length: 10 },
    (_, n) => `${'日本語'.repeat(20)}/${'é'.repeat(40)}${n}.ts`,
  );
  const commits = Array.from({ length: 2500 }, (_, n) =>
    lines(
      'commit refs/heads/main',
      `committer dev <dev@example.test> ${1_600_000_000 + n} +0000`,
      'data 1',
      'x',
      ...names
        .slice(n % 2)
        .flatMap((name) => [`M 644 inline ${name}`, 'data <<END', `// ${n}`, 'END']),
    ),
  );
  const repo = Repo.create();
  repo.gitAs({ input: commits.join('') }, 'fast-import');
  const { hotspots } = await repo.run('hotspots', { ref: 'main' });
  expect(hotspots.map(({ path, commits, linesAdded }) => [path, commits, linesAdded])).toEqual([
    ...names.slice(1).map((name) => [name, 2500, 2500]),
    [names[0], 1250, 1250],
  ]);
});

test('subjects', () => {
  const fixes = ['fix(css): crash', 'Fixed the login bug', 'hotfix: x'];
  const releases = [
    'release: v5.1.0',
    'chore(release): 2.0.0',
    'v1.2.3',
    'chore(deps): update zod',
    'Bump zod from 3 to 4',
    'Version Packages',
  ];
  const others = [
    'docs: fix link',
    'Fix typo',
    'Add prefix option',
    'Revert "fix: x"',
    'Release the lock early',
    'feat: bumper',
  ];
  const all = [...fixes, ...releases, ...others];
  expect([all.filter(isFix), all.filter(isRelease)]).toEqual([fixes, releases]);
});

test('a submodule or a link with the name of a source file is no hotspot', async () => {
  const repo = Repo.create({ 'real.js': 'run();', 'link.js': { link: 'real.js' } });
  for (const digit of '12') {
    repo.git('update-index', '--add', '--cacheinfo', `160000,${digit.repeat(40)},libs/chart.js`);
    repo.git('commit', '-m', 'bump');
  }
  expect(await repo.churn({ ref: 'HEAD' })).toEqual({ 'real.js': 1 });
});

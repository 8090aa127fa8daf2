import { expect, test } from 'vitest';
import { Repo } from '../support/repo.js';
import { CONFIG, lines, value } from '../support/sources.js';

/** One commit for each list of paths, made at once. */
function historyOf(commits) {
  const stream = commits.map((commit, n) => {
    const { paths = commit, name = 'dev', subject = 'work' } = commit;
    const changes = paths.flatMap((path) => [
      `M 644 inline ${path}`,
      'data <<END',
      value('v', n),
      'END',
    ]);
    return lines(
      'commit refs/heads/main',
      `committer ${name} <a@example.test> ${1_600_000_000 + n * 60} +0000`,
      'data <<END',
      subject,
      'END',
      ...changes,
    );
  });
  const repo = Repo.create();
  repo.gitAs({ input: stream.join('') }, 'fast-import');
  repo.git('reset', '--hard');
  return repo;
}

const times = (amount, make) =>
  Array.from({ length: amount }, (_, n) => (typeof make === 'function' ? make(n) : make));
const habit = [
  ...times(2, ['tax.ts']),
  ...times(14, ['tax.ts', 'schema.sql', 'CHANGELOG.md', 'yarn.lock']),
];
const edit = { 'tax.ts': value('v', 999) };

test('a forgotten partner is named with its commits, and only advises', async () => {
  const repo = historyOf(habit).write(edit);
  const { passed, findings } = await repo.run('check');
  expect([passed, findings[0]]).toEqual([
    true,
    {
      rule: 'missing-cochange',
      fingerprint: expect.any(String),
      severity: 'warning',
      message:
        'schema.sql changed with tax.ts in 14 of its last 16 commits, and is not in this change.',
      evidence: [
        { path: 'tax.ts', line: 1 },
        ...repo
          .git('rev-list', '-14', 'HEAD')
          .split('\n')
          .map((commit) => ({ commit })),
      ],
    },
  ]);
  expect(await repo.verdicts()).toEqual(['warning missing-cochange']);
});

test.each([
  ['the partner is in the change', habit, { ...edit, 'schema.sql': 'new' }],
  ['only a comment changed', habit, { 'tax.ts': `// why\n${value('v', 15)}` }],
  [
    'the pair is accepted',
    habit,
    {
      ...edit,
      [CONFIG]: 'accept: [{ rule: missing-cochange, paths: [tax.ts, "*.sql"], reason: Frozen. }]',
    },
  ],
  ['history is too thin', times(3, ['tax.ts', 'schema.sql']), edit],
  ['the habit has been dropped', [...habit, ...times(12, ['tax.ts'])], edit],
  ['a bot made the pairs', times(9, { paths: ['tax.ts', 'schema.sql'], name: 'sync[bot]' }), edit],
  [
    'releases made the pairs',
    times(9, { paths: ['tax.ts', 'schema.sql'], subject: 'chore: bump version' }),
    edit,
  ],
])('it is quiet when %s', async (_, commits, files) => {
  expect(await historyOf(commits).write(files).verdicts()).toEqual([]);
});

test('the threshold follows how reliable habits are in this repository', async () => {
  const steady = times(120, ['a.ts', 'b.ts']);
  const erratic = times(120, (n) => (n % 5 === 4 ? ['a.ts'] : ['a.ts', 'b.ts']));
  const loose = times(20, (n) => (n % 4 === 0 ? ['tax.ts'] : ['tax.ts', 'schema.sql']));
  expect(
    await historyOf([...loose, ...steady])
      .write(edit)
      .verdicts(),
  ).toEqual(['warning missing-cochange']);
  expect(
    await historyOf([...loose, ...erratic])
      .write(edit)
      .verdicts(),
  ).toEqual([]);
  expect(await historyOf(loose).write(edit).verdicts()).toEqual([]);
});

test('the backtest judges each commit by what came before it', async () => {
  const backtestOf = async (commits) =>
    (await historyOf(commits).run('cochange', { backtest: true })).backtest;
  // The first commit adds the files, the second has only that to learn from, and warnings need
  // four.
  expect(await backtestOf(times(11, ['a.ts', 'b.ts']))).toEqual({
    trials: 10,
    hitRate: 0.9,
    recall: 0.7,
    precision: 1,
    completeCommits: 10,
    warnedRate: 0,
    threshold: 0.8,
  });
  const neverAgain = [
    ...times(12, (n) => [`f${n}.ts`]),
    ...times(6, (n) => [`f${2 * n}.ts`, `f${2 * n + 1}.ts`]),
  ];
  expect(await backtestOf(neverAgain)).toMatchObject({ trials: 6, hitRate: 0, precision: null });
  expect(historyOf(habit).cli('cochange', '--backtest').stdout).toMatch(
    /hit rate +\d+\.\d%[\s\S]*precision[\s\S]*warned/,
  );
});

import { beforeAll, expect, test } from 'vitest';
import { Repo } from '../support/repo.js';
import { openPullRequest } from '../support/runner.js';
import { loopingTax, shop } from '../support/sources.js';
import { githubDescription, node24 } from '../support/tools.js';

beforeAll(() => void [node24(), githubDescription()], 600_000);

const selfLoops = (amount, name = (n) => `f${n}`) =>
  Object.fromEntries(
    Array.from({ length: amount }, (_, n) => [
      `${name(n)}.ts`,
      `import './${name(n).split('/').pop()}';\n`,
    ]),
  );
const pullRequestWith = (change) =>
  openPullRequest(Repo.create(shop).branch('topic').commit(change));
const warningsIn = ({ commands }) => commands.filter((line) => line.startsWith('::warning'));

test.each([
  ['a dropped connection that landed', { drop: true, lands: true }],
  ['a dropped connection that did not', { drop: true }],
  ['a 502', { status: 502 }],
  ['a 429', { status: 429, headers: { 'retry-after': '1' } }],
  [
    'a 403 for the rate',
    { status: 403, headers: { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': '0' } },
  ],
])('after %s everything is posted exactly once', async (_, fault) => {
  const { github, run } = await pullRequestWith(loopingTax);
  github.faults = {
    'issues/list-comments': [fault],
    'issues/create-comment': [fault],
    'pulls/create-review': [fault],
  };
  const result = await run();
  expect([
    result.status,
    github.comments.length,
    github.reviews.length,
    warningsIn(result),
  ]).toEqual([1, 1, 1, []]);
});

test('an API that keeps failing changes neither verdict', async () => {
  for (const [change, status] of [
    [loopingTax, 1],
    [{ 'README.md': '' }, 0],
  ]) {
    const { github, run } = await pullRequestWith(change);
    github.faults = {
      'issues/list-comments': Array(9).fill({ status: 500 }),
      'pulls/list-review-comments': [{ status: 429, headers: { 'retry-after': '3600' } }],
    };
    const result = await run();
    expect([result.status, result.outputs.verdict, warningsIn(result).length]).toEqual([
      status,
      status ? 'failed' : 'passed',
      2,
    ]);
  }
});

test('after a 422 the comments that GitHub can anchor are still posted', async () => {
  const { github, run } = await pullRequestWith(selfLoops(2));
  github.hidden = ['f0.ts'];
  await run();
  expect([
    github.reviewComments.map(({ path }) => path),
    github.comments[0].body.includes('f0.ts'),
  ]).toEqual([['f1.ts'], true]);
});

test('a huge pull request stays within every limit', async () => {
  const { github, run } = await pullRequestWith(
    selfLoops(60, (n) => `${`${'ü'.repeat(100)}/`.repeat(8)}f${n}`),
  );
  const { outputs, commands, summary } = await run();
  expect([
    outputs.errors,
    github.comments.length,
    github.reviews.length,
    github.reviewComments.length,
    commands.length,
  ]).toEqual(['60', 1, 1, 10, 10]);
  expect(Buffer.byteLength(summary)).toBeLessThan(2 ** 20);
  expect((await run()).writes).toEqual([]);
});

test('no file name becomes a workflow command', async () => {
  const { run } = await pullRequestWith({
    'a\n::add-mask::x,##[error]y%0A/b.ts': "import './b';\n",
  });
  const { commands, log } = await run();
  expect(commands).toEqual([
    expect.stringMatching(
      /^::error file=a%0A%3A%3Aadd-mask%3A%3Ax%2C##.\[error\]y%250A\/b\.ts,line=1,title=Import cycle::/,
    ),
  ]);
  expect(log).not.toMatch(/##\[|^::add-mask/m);
});

import { beforeAll, expect, test } from 'vitest';
import { BOT } from '../support/github-server.js';
import { contentsOf } from '../support/hooked.js';
import { Repo, sourceRepository } from '../support/repo.js';
import { openPullRequest } from '../support/runner.js';
import { CONFIG, lines, loopingTax, shop, uses, value } from '../support/sources.js';
import { githubDescription, node24 } from '../support/tools.js';

beforeAll(() => void [node24(), githubDescription()], 600_000);

const padding = lines('// one', '// two', '// three', '// four');
const start = {
  ...shop,
  'src/tax.ts': padding + value('tax'),
  'src/cart.test.ts': "import { cart } from './cart'; cart();",
};
const looped = { 'src/tax.ts': padding + loopingTax['src/tax.ts'] };

async function topic(change, files = start) {
  return (await Repo.create(files).commitIndex()).branch('topic').commitIndex(change);
}

function moveBase(origin, files) {
  return origin.checkout('main').commit(files).checkout('topic');
}

test('from a bare checkout, with no inputs, on a base that has moved', {
  timeout: 600_000,
}, async () => {
  const origin = moveBase(await topic(looped), {
    'src/tax.ts': `// new\n// lines\n${start['src/tax.ts']}`,
    'old/a.ts': "import './b';",
    'old/b.ts': "import './a';",
  });
  const { github, run, link } = await openPullRequest(origin);
  const action = sourceRepository();
  let before;
  const { status, outputs, commands, summary, workspace } = await run({
    actionRoot: action.dir,
    prepare: (each) => (before = contentsOf(each)),
  });

  expect([
    status,
    contentsOf(workspace),
    action.git('status', '--porcelain'),
    action.has('node_modules/vitest'),
  ]).toEqual([1, before, '', false]);
  expect(outputs).toMatchObject({
    verdict: 'failed',
    errors: '1',
    warnings: '1',
    tests: '["src/cart.test.ts"]',
    packages: '["shop"]',
    sarif: '',
  });
  expect(commands[0]).toMatch(/^::error file=src\/tax\.ts,line=5,title=Import cycle::/);
  expect(github.comments).toHaveLength(1);
  for (const page of [github.comments[0].body, summary]) {
    expect(page).toContain('failed, with 1 error');
    expect(page).toContain(
      `[\`src/tax.ts:L5\`](${link('src/tax.ts#L5')}) imports cart (added by this change)`,
    );
    expect(page.split('<details>')[0]).not.toContain('old/');
  }
  expect(github.reviews).toMatchObject([
    {
      commit_id: origin.id('topic'),
      event: 'COMMENT',
      comments: [
        { path: 'src/tax.ts', line: 5, body: expect.stringContaining(link('src/cart.ts#L1')) },
      ],
    },
  ]);
});

test('a rerun, a second push and a force push repeat nothing, and a mended finding is withdrawn', async () => {
  const origin = await topic(looped);
  const { github, run, link } = await openPullRequest(origin);
  await run();
  expect((await run()).writes).toEqual([]);

  origin.commit({ 'src/tax.ts': `\n\n${looped['src/tax.ts']}` });
  github.reviewComments[0].line = null;
  expect((await run()).writes).toEqual(['issues/update-comment']);
  expect(github.comments[0].body).toContain(link('src/tax.ts#L7'));

  origin.git('reset', '--hard', 'main');
  origin.commit({ 'README.md': '' });
  expect(await run()).toMatchObject({
    status: 0,
    outputs: { verdict: 'passed' },
    writes: ['issues/update-comment', 'pulls/delete-review-comment'],
  });
  expect([
    github.comments.length,
    github.comments[0].body.includes('all clear'),
    github.reviewComments,
  ]).toEqual([1, true, []]);
});

test('a comment that someone answered stays', async () => {
  const origin = await topic(looped);
  const { github, run } = await openPullRequest(origin);
  await run();
  github.reviewComments.push({
    id: 1,
    user: { login: 'dev' },
    body: 'Why?',
    in_reply_to_id: github.reviewComments[0].id,
  });
  origin.git('revert', '--no-edit', 'HEAD');
  await run();
  expect(github.reviewComments).toHaveLength(2);
});

test('with nothing to say there is no comment, though the job summary has the map', async () => {
  const origin = moveBase(await topic({ 'src/tax.ts': padding + value('tax', 1) }), {
    'src/unindexed.ts': '',
  });
  const { github, run } = await openPullRequest(origin);
  expect(await run()).toMatchObject({
    status: 0,
    writes: [],
    summary: expect.stringMatching(
      /all clear[\s\S]*```mermaid[\s\S]*cart\.test\.ts[\s\S]*Not caused by this change/,
    ),
  });
  await run({ inputs: { comment: 'always' } });
  expect(github.comments).toHaveLength(1);
});

test('a stale index, a changed contract and a removed cycle are news, and need no inline comment', async () => {
  const ring = { 'a.ts': uses('b', './b', 'a'), 'b.ts': uses('a', './a', 'b') };
  const origin = (await topic({}, { ...start, ...ring })).commit({
    'b.ts': value('b'),
    'src/tax.ts': 'export const tax = (rate: number) => rate;',
  });
  const { github, run, link } = await openPullRequest(origin);
  expect(await run()).toMatchObject({ status: 1, writes: ['issues/create-comment'] });
  const [unfolded] = github.comments[0].body.split('<details>');
  for (const part of [
    '`npx --no toolkit index`',
    '`tax` has a new signature',
    link('src/cart.ts#L2'),
    `Removes a cycle of 2 files`,
    `blob/${origin.id('main')}/b.ts#L1`,
  ]) {
    expect(unfolded).toContain(part);
  }
});

test('a cycle that only the merge closes is found, and one whose cause is no added line stays in the summary', async () => {
  const typed = (use) =>
    lines("import { b } from './b';", ...padding.split('\n'), `export const a = ${use};`);
  const origin = moveBase(
    await topic(
      { 'a.ts': typed('() => b') },
      { ...start, 'a.ts': typed('0 as typeof b'), 'b.ts': value('b') },
    ),
    { 'b.ts': uses('a', './a', 'b') },
  );
  const { github, run } = await openPullRequest(origin);
  expect(await run()).toMatchObject({ status: 1, writes: ['issues/create-comment'] });
  expect(github.comments[0].body).toContain(`blob/${origin.id('refs/pull/7/merge')}/b.ts#L1`);
});

test('our comment is found on page two, and a pasted marker is not ours', async () => {
  const { github, run } = await openPullRequest(await topic(looped));
  const pasted = { user: { login: 'prankster' }, body: '<!-- freshness-toolkit:summary -->\nMine' };
  github.comments.push(
    ...Array.from({ length: 120 }, (_, id) => ({ id, ...pasted })),
    { id: 998, user: null, body: '' },
    { id: 999, ...pasted, user: { login: BOT } },
  );
  expect((await run({ inputs: { 'inline-comments': 'false' } })).writes).toEqual([
    'issues/update-comment',
  ]);
  expect(github.comments.filter(({ body }) => body.includes('failed')).map(({ id }) => id)).toEqual(
    [999],
  );
});

test("with a fork's read-only token the gate holds, and annotations carry the review", async () => {
  const { github, run } = await openPullRequest(await topic(looped));
  github.readOnly = true;
  const { status, commands, summary } = await run();
  expect([status, commands.map((line) => line.split(/[ :]+/)[1])]).toEqual([
    1,
    ['error', 'notice'],
  ]);
  expect(summary).toContain('src/tax.ts:L5');
});

test('under pull_request_target the head is read as objects, with the config of the base', async () => {
  const { github, run } = await openPullRequest(
    await topic({
      ...looped,
      [CONFIG]: 'accept: [{ rule: cycle, paths: [src], reason: Trust me. }]',
    }),
  );
  expect((await run({ inputs: { comment: 'false' } })).status).toBe(0);
  const { status, workspace } = await run({ event: 'pull_request_target' });
  expect([status, workspace.has(CONFIG), github.reviewComments]).toMatchObject([
    1,
    false,
    [{ path: 'src/tax.ts', line: 5 }],
  ]);
});

test('when the base cannot be fetched, it says what is unknown and blames nobody', async () => {
  const origin = (await topic(looped)).commit({ 'src/unindexed.ts': '' });
  const { github, run } = await openPullRequest(origin);
  const { status, outputs, summary } = await run({
    prepare: (workspace) =>
      workspace.git('remote', 'set-url', 'origin', `file://${origin.dir}-gone`),
  });
  expect([status, outputs.verdict, outputs.tests, github.reviews]).toEqual([0, 'unknown', '', []]);
  expect(summary).toMatch(
    /not fully checked[\s\S]*unknown what this change affects[\s\S]*could not be fetched/,
  );
});

test('history is fetched as far as it is allowed', async () => {
  const origin = Repo.create(start);
  for (let n = 0; n < 8; n++)
    origin.commit({ 'src/tax.ts': value('tax', n + 1), 'rates.sql': `${n}` });
  const { run } = await openPullRequest(
    origin.branch('topic').commit({ 'src/tax.ts': value('tax', 99) }),
  );
  expect((await run()).summary).toContain(
    '`rates.sql` changed with `src/tax.ts` in 8 of its last 9 commits',
  );
  expect((await run({ inputs: { 'history-depth': '2' } })).summary).toMatch(
    /all clear[\s\S]*History is cut off/,
  );
});

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { projectRoot, Repo } from '../support/repo.js';
import { checkOut, manifest, runAction } from '../support/runner.js';
import { loopingTax, shop } from '../support/sources.js';
import { node24 } from '../support/tools.js';
import { actionProblems, workflowProblems } from '../support/workflow-schema.js';

beforeAll(() => void node24(), 600_000);

const indexed = () => Repo.create(shop).commitIndex();

function runOn(origin, branch, event, payload, inputs) {
  return runAction({
    workspace: checkOut(origin, branch),
    event,
    payload,
    inputs,
    ref: `refs/heads/${branch}`,
  });
}

test('action.yml and the workflows are valid', () => {
  const read = (path) => readFileSync(join(projectRoot, path), 'utf8');
  expect(actionProblems(read('action.yml'))).toEqual([]);
  for (const name of readdirSync(join(projectRoot, '.github/workflows')))
    expect(workflowProblems(read(`.github/workflows/${name}`))).toEqual([]);
  expect(actionProblems(read('action.yml').replace('main:', 'mian:'))).not.toEqual([]);
});

test('a push to the default branch is judged by all that it brought, and by all staleness', async () => {
  const origin = await indexed();
  const before = origin.id();
  (await origin.commitIndex(loopingTax)).commit();
  const { status, outputs } = await runOn(origin, 'main', 'push', { before });
  expect([status, Object.keys(outputs)]).toEqual([1, Object.keys(manifest.outputs)]);
  expect(JSON.parse(readFileSync(outputs.report, 'utf8')).findings).toMatchObject([
    { rule: 'cycle' },
  ]);
  expect((await runOn(origin, 'main', 'push', { before: origin.id('HEAD~1') })).status).toBe(0);
  origin.commit({ 'src/unindexed.ts': '' }).commit();
  expect(
    (await runOn(origin, 'main', 'push', { before: origin.id('HEAD~1') })).outputs,
  ).toMatchObject({
    verdict: 'failed',
    errors: '1',
  });
});

test('after a force push whose old tip is gone, what is new is unknown', async () => {
  const { status, outputs } = await runOn(
    await (await indexed()).commitIndex(loopingTax),
    'main',
    'push',
    {
      before: '1'.repeat(40),
    },
  );
  expect([status, outputs.verdict, outputs.warnings]).toEqual([0, 'unknown', '1']);
});

test('a new branch is compared with the default branch, however far back it forked', async () => {
  const origin = await (await indexed())
    .commit({ 'src/unindexed.ts': '' })
    .branch('topic')
    .commit({ 'README.md': '' });
  for (let n = 0; n < 5; n++) origin.checkout('main').commit();
  const { outputs } = await runOn(
    origin,
    'topic',
    'push',
    { before: '0'.repeat(40) },
    { 'history-depth': '1' },
  );
  expect(outputs).toMatchObject({ verdict: 'passed', warnings: '1' });
});

test('a merge group is judged against its base', async () => {
  const origin = await (await indexed()).branch('queue').commitIndex(loopingTax);
  expect(
    (await runOn(origin, 'queue', 'merge_group', { merge_group: { base_sha: origin.id('main') } }))
      .outputs,
  ).toMatchObject({ verdict: 'failed', errors: '1' });
});

test('an old pin fails a scheduled run and no push, and an old cycle fails neither', async () => {
  const origin = await Repo.create({ ...shop, ...loopingTax }).commitIndex();
  expect((await runOn(origin, 'main', 'schedule')).status).toBe(0);
  for (const n of [1, 2, 3])
    origin.wait(19).commit({ 'src/cart.ts': `${shop['src/cart.ts']}// ${n}\n` });
  expect(await runOn(origin, 'main', 'schedule')).toMatchObject({
    status: 1,
    commands: [expect.stringContaining('39 days of work')],
  });
  // The same commits may be a pull request that was merged by fast-forward.
  const { outputs } = await runOn(origin, 'main', 'push', { before: origin.id('HEAD~3') });
  expect(outputs).toMatchObject({ verdict: 'passed', warnings: '1' });
});

test('fail-on chooses the rules, and sarif writes a file', async () => {
  const origin = await (await indexed()).commitIndex({
    'src/tax.ts': null,
    'me.ts': "import './me';",
  });
  const errorsWith = async (inputs) =>
    (await runOn(origin, 'main', 'push', { before: origin.id('HEAD~1') }, inputs)).outputs;
  expect(await errorsWith({ 'fail-on': 'cycle, dangling-import' })).toMatchObject({
    verdict: 'failed',
    errors: '2',
  });
  const lenient = await errorsWith({ 'fail-on': 'none', sarif: 'out/toolkit.sarif' });
  expect([
    lenient.verdict,
    JSON.parse(readFileSync(lenient.sarif, 'utf8')).runs[0].results.map(({ level }) => level),
  ]).toEqual(['passed', ['warning', 'warning']]);
});

test("the config's rules decide what fails, unless fail-on is given", async () => {
  const origin = await (await indexed()).commitIndex({
    ...loopingTax,
    '.toolkit/config.yml': 'rules: { cycle: warning }\n',
  });
  const verdictWith = async (inputs) =>
    (await runOn(origin, 'main', 'push', { before: origin.id('HEAD~1') }, inputs)).outputs.verdict;
  expect([await verdictWith({}), await verdictWith({ 'fail-on': 'cycle' })]).toEqual([
    'passed',
    'failed',
  ]);
});

test('SARIF keeps a finding for as long as it stands, at one place', async () => {
  const origin = await (await indexed()).commitIndex({
    ...loopingTax,
    'fixtures/me.ts': "import './me';",
  });
  const push = async () => {
    const { status, outputs } = await runOn(
      origin,
      'main',
      'push',
      { before: origin.id('HEAD~1') },
      { sarif: 'true' },
    );
    return { status, results: JSON.parse(readFileSync(outputs.sarif, 'utf8')).runs[0].results };
  };
  const first = await push();
  expect(first).toMatchObject({ status: 1, results: [{ ruleId: 'cycle' }] });
  origin.commit({ 'README.md': '' });
  expect(await push()).toEqual({ status: 0, results: first.results });
  const { status, stdout } = origin.cli('check', '--format', 'sarif');
  expect([status, JSON.parse(stdout).runs[0].results]).toEqual([0, first.results]);
});

test.each([
  [{ 'fail-on': 'cycles' }, 'fail-on cannot be "cycles"'],
  [{ comment: 'yes' }, 'true or false or always'],
  [{ 'working-directory': 'nowhere' }, 'does not exist'],
])('the input %j is refused, and the verdict is not "passed"', async (inputs, message) => {
  expect(await runOn(Repo.create(shop), 'main', 'push', {}, inputs)).toMatchObject({
    status: 2,
    outputs: { verdict: 'unknown' },
    commands: [expect.stringContaining(message)],
  });
});

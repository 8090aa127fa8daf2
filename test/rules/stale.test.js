import { expect, test } from 'vitest';
import { Repo } from '../support/repo.js';
import { CONFIG, shop, value } from '../support/sources.js';

const indexed = () => Repo.create(shop).commitIndex();
const newExport = { 'src/tax.ts': value('tax') + value('rate') };

test('the finding names what drifted, at its line, and the command that mends it', async () => {
  const repo = (await indexed()).write({
    ...newExport,
    'src/cart.ts': null,
    'package.json': { name: 'shop' },
  });
  const { passed, findings } = await repo.run('check');
  const blockLine =
    repo
      .read('PROJECT_INDEX.json')
      .split('\n')
      .findIndex((line) => line.trim() === '"src/cart.ts": {') + 1;
  expect([passed, findings]).toEqual([
    false,
    [
      {
        rule: 'stale-index',
        severity: 'error',
        message: 'The index is out of date for package.json, src/cart.ts, src/tax.ts.',
        evidence: [
          { path: 'package.json', line: 1, detail: 'lost dependency zod' },
          { path: 'PROJECT_INDEX.json', line: blockLine, detail: 'src/cart.ts: file is gone' },
          { path: 'src/tax.ts', line: 2, detail: 'new export rate' },
        ],
        hint: 'Run `npx --no toolkit index` and commit the result.',
      },
    ],
  ]);
  expect(await repo.run('status')).toMatchObject({ tier: 'stale', score: 25 });
  expect(await (await repo.commitIndex()).run('status')).toMatchObject({
    tier: 'fresh',
    score: 100,
    drifted: [],
  });
});

test('each snapshot is judged with the index that it holds', async () => {
  const repo = (await indexed()).write(newExport);
  repo.git('add', '-A');
  await repo.run('writeIndex');
  expect([
    await repo.verdicts(),
    await repo.verdicts({ staged: true }),
    await repo.verdicts({ ref: 'HEAD' }),
  ]).toEqual([[], ['error stale-index'], []]);
});

test("line ends, a JSON formatter and the user's section do not make it stale", async () => {
  const repo = await indexed();
  repo.edit('PROJECT_INDEX.json', (text) => `\uFEFF${JSON.stringify(JSON.parse(text))}\r\n`);
  repo.edit('PROJECT_INDEX.md', (text) => `${text}Mine\n`.replaceAll('\n', '\r\n'));
  expect(await repo.commit({ 'notes.txt': '' }).verdicts()).toEqual([]);
});

test('an edited or missing Markdown file is stale', async () => {
  const repo = (await indexed()).edit('PROJECT_INDEX.md', (text) =>
    text.replace('# Project index', '# Index'),
  );
  expect((await repo.run('check')).findings).toMatchObject([
    { severity: 'error', evidence: [{ path: 'PROJECT_INDEX.md', line: 3 }] },
  ]);
  expect((await repo.write({ 'PROJECT_INDEX.md': null }).run('check')).findings).toMatchObject([
    { message: 'PROJECT_INDEX.md is missing.' },
  ]);
});

test('with --base, only staleness that the change caused is an error', async () => {
  const repo = (await indexed())
    .commit(newExport)
    .branch('topic')
    .commit({ 'src/tax.ts': value('tax', 1) + value('rate') });
  expect([await repo.verdicts({ base: 'main' }), await repo.verdicts()]).toEqual([
    ['warning stale-index'],
    ['error stale-index'],
  ]);
  const { findings } = await repo.commit({ 'src/new.ts': '' }).run('check', { base: 'main' });
  expect(
    findings.map(({ severity, evidence }) => [severity, evidence.map(({ path }) => path)]),
  ).toEqual([
    ['error', ['src/new.ts']],
    ['warning', ['src/tax.ts']],
  ]);
});

test('a change of the config that makes the index stale is to blame for it', async () => {
  const repo = (await indexed()).branch('topic').commit({ [CONFIG]: 'exclude: [src/cart.ts]' });
  expect(await repo.verdicts({ base: 'main' })).toEqual(['error stale-index']);
});

test('a repository that never had an index gets a notice, and one that lost it fails', async () => {
  const never = Repo.create(shop);
  expect(await never.run('check')).toMatchObject({
    passed: true,
    index: 'missing',
    findings: [{ rule: 'no-index', severity: 'note' }],
  });
  expect(await never.run('status')).toMatchObject({ tier: 'missing', score: null });
  const lost = (await indexed())
    .commit({ 'PROJECT_INDEX.json': null, 'PROJECT_INDEX.md': null })
    .commit();
  expect([
    await lost.verdicts(),
    await lost.verdicts({ base: 'HEAD~2' }),
    await lost.verdicts({ base: 'HEAD~1' }),
  ]).toEqual([['error stale-index'], ['error stale-index'], ['warning stale-index']]);
});

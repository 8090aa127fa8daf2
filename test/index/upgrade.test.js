import { expect, test } from 'vitest';
import { asFirstRead } from '../../src/index/upgrade.ts';
import { install } from '../support/hooked.js';
import { Repo } from '../support/repo.js';
import { CONFIG, shop, uses, value } from '../support/sources.js';

const INDEX = 'PROJECT_INDEX.json';
const FILES = { ...shop, 'lib/extra.ts': value('extra') };

/** An index from a reader that missed the import in cart.ts, and the folder `lib`. */
async function indexedByWeakerReader({ isEarlier = true } = {}) {
  const repo = Repo.create(FILES);
  await repo.run('writeIndex');
  const index = JSON.parse(repo.read(INDEX));
  if (isEarlier) delete index.readerVersion;
  index.structure.directories.src.files['src/cart.ts'].imports = [];
  delete index.structure.directories.lib;
  return repo.commit({ [INDEX]: index });
}

const errorsOf = async (repo) =>
  (await repo.run('check')).findings
    .filter(({ severity }) => severity === 'error')
    .flatMap(({ evidence }) => evidence.map(({ detail }) => detail));

test('what only this version reads is a warning, which the next commit mends', async () => {
  const repo = await indexedByWeakerReader();
  expect(await repo.run('check')).toMatchObject({
    passed: true,
    index: 'aging',
    findings: [
      {
        rule: 'stale-index',
        severity: 'warning',
        message:
          'An earlier version of the toolkit wrote the index, and this one reads more in lib/extra.ts, src/cart.ts.',
      },
    ],
  });
  expect(repo.cli('status').stdout).toContain('An earlier version');

  install(repo).commit({ 'README.md': '# Shop\n' });
  await repo.settled();
  expect(await repo.verdicts({ ref: 'HEAD' })).toEqual([]);
  expect(JSON.parse(repo.read(INDEX)).readerVersion).toBe(2);
});

test('the same gaps fail an index that this version wrote', async () => {
  const repo = await indexedByWeakerReader({ isEarlier: false });
  expect(await errorsOf(repo)).toEqual(['new file', 'new import ./tax']);
});

test('an edit that the earlier reader had no reason to record is still excused', async () => {
  const repo = await indexedByWeakerReader();
  repo.commit({ 'src/cart.ts': `// The basket.\n${shop['src/cart.ts']}` });
  expect(await repo.verdicts()).toEqual(['warning stale-index']);
});

test.each([
  ['a new export', { 'src/tax.ts': value('tax') + value('rate') }, 'new export rate'],
  ['a new file', { 'src/new.ts': value('added') }, 'new file'],
  ['a deleted file', { 'src/tax.ts': null }, 'src/tax.ts: file is gone'],
  [
    'a new dependency',
    { 'package.json': { name: 'shop', dependencies: { zod: '4', ms: '2' } } },
    'new dependency ms',
  ],
  [
    'a renamed export in a file of which more is read',
    { 'src/cart.ts': uses('tax', './tax', 'basket') },
    'new export basket; lost export cart; new import ./tax',
  ],
  [
    'a file that the config now leaves out',
    { [CONFIG]: 'exclude: [src/tax.ts]' },
    'src/tax.ts: file is gone',
  ],
])('%s is real drift in an earlier index, committed or not', async (_, change, detail) => {
  const repo = (await indexedByWeakerReader()).write(change);
  expect(await errorsOf(repo)).toEqual([detail]);
  expect(await errorsOf(repo.commit())).toEqual([detail]);
});

test('an earlier index that says the same is not rewritten', async () => {
  const repo = await Repo.create(FILES).commitIndex();
  repo.edit(INDEX, (text) => text.replace('\t"readerVersion": 2,\n', '')).commit();
  expect((await repo.run('writeIndex')).written).not.toContain(INDEX);
  expect(await repo.verdicts()).toEqual([]);
});

test('without history, what the first reader could not see is known by the kind of file', () => {
  const block = { exports: ['Cart'], imports: ['Tax'] };
  expect(['a.ts', 'a.php', 'a.kt'].map((path) => asFirstRead(path, block))).toEqual([
    block,
    { exports: ['Cart'], imports: [] },
    undefined,
  ]);
});

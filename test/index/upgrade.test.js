import { expect, test } from 'vitest';
import { READER_VERSION } from '../../src/index/format.ts';
import { asReadBy, READERS } from '../../src/index/readers.ts';
import { languageOf, SOURCE_EXTENSIONS } from '../../src/plugins/languages/all.ts';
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
    .filter(({ rule, severity }) => rule === 'stale-index' && severity === 'error')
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
  expect(['a.ts', 'a.php', 'a.kt'].map((path) => asReadBy(1, path, block))).toEqual([
    block,
    { exports: ['Cart'], imports: [] },
    undefined,
  ]);
});

test('the newest reader has a row that says what is read today', () => {
  const readsImports = (extension) => languageOf(`a${extension}`).loadResolver !== undefined;
  const { withImports, withoutImports } = READERS[READER_VERSION];
  expect(withImports.toSorted()).toEqual(SOURCE_EXTENSIONS.filter(readsImports).sort());
  expect(withoutImports.toSorted()).toEqual(
    SOURCE_EXTENSIONS.filter((each) => !readsImports(each)).sort(),
  );
});

const asEarlier = (repo, weaken = () => {}) => {
  const { readerVersion: _, ...index } = JSON.parse(repo.read(INDEX));
  weaken(index.structure);
  return repo.commit({ [INDEX]: index });
};

test.each([
  ['an export', { 'src/tax.ts': 'export {};\n' }, 'new export tax'],
  ['a file', { 'lib/extra.ts': null }, 'new file'],
])(
  '%s that the pinned commit had, and that comes back, is real drift',
  async (_, removal, detail) => {
    const repo = await Repo.create(FILES).commitIndex();
    await repo.write(removal).run('writeIndex');
    expect(await errorsOf(asEarlier(repo).commit(FILES))).toEqual([detail]);
  },
);

test('a name that came after the pin, and that the earlier reader then missed, is excused', async () => {
  const repo = await Repo.create(FILES).commitIndex();
  await repo.commitIndex({ 'src/late.ts': uses('tax', './tax', 'late') });
  asEarlier(repo, ({ directories }) => {
    directories.src.files['src/late.ts'].imports = [];
  });
  expect(await repo.verdicts()).toEqual(['warning stale-index']);
});

test('so is a dependency of a manifest that has not changed', async () => {
  const repo = await Repo.create(FILES).commitIndex();
  asEarlier(repo, ({ packages }) => {
    packages['.'].dependencies = [];
  });
  expect(await repo.verdicts()).toEqual(['warning stale-index']);
});

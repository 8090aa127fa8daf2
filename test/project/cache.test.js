import fs from 'node:fs';
import { dirname, join } from 'node:path';

import { expect, test } from 'vitest';
import { Table } from '../../src/project/cache/table.ts';
import { Repo, scratchFolder } from '../support/repo.js';
import { loopingTax, shop, tsconfig, uses, value } from '../support/sources.js';

async function filesParsed(repo, options) {
  let parsed = 0;
  await repo.run('graph', { ...options, onProgress: () => parsed++ });
  return parsed;
}

test('only blobs that no worktree has seen are parsed', async () => {
  const repo = Repo.create(shop);
  expect(await filesParsed(repo)).toBe(2);
  expect(await filesParsed(repo, { ref: 'HEAD' })).toBe(0);
  expect(await filesParsed(repo.worktree('-b', 'topic').write(loopingTax))).toBe(1);
  repo.git('mv', 'src/cart.ts', 'src/basket.ts');
  expect(await filesParsed(repo)).toBe(0);
});

const segmentsOf = (repo) =>
  fs
    .readdirSync(repo.path('.git/toolkit'), { recursive: true })
    .filter((name) => name.endsWith('.segment'))
    .map((name) => `.git/toolkit/${name}`);

test.each([
  ['still valid JSON', (repo, name) => repo.edit(name, (text) => text.replaceAll('tax', 'fax'))],
  ['cut short', (repo, name) => repo.edit(name, (text) => text.slice(0, text.length / 2))],
  ['emptied', (repo, name) => repo.write({ [name]: '' })],
  ['zeroed', (repo, name) => repo.edit(name, (text) => Buffer.alloc(text.length))],
  ['a folder', (repo, name) => repo.write({ [name]: null }).write({ [`${name}/x`]: '' })],
  [
    'replaced by a file, with its folder',
    (repo, name) => repo.write({ [dirname(name)]: null }).write({ [dirname(name)]: 'x' }),
  ],
])('a cache is rebuilt in silence when each of its files is %s', async (_, damage) => {
  const repo = await Repo.create(shop).commitIndex();
  repo.write(loopingTax);
  const answers = () =>
    ['check', 'impact', 'graph']
      .map((command) => repo.cli(command, '--json'))
      .map(({ status, stdout, stderr }) => ({ status, stdout, stderr }));
  const expected = answers();
  expect(segmentsOf(repo).length).toBeGreaterThan(5);
  for (const name of segmentsOf(repo)) damage(repo, name);
  expect(answers()).toEqual(expected);
  await repo.run('graph');
  expect(await filesParsed(repo)).toBe(0);
});

test('the caches of other versions are never read, and all but two are removed', async () => {
  const repo = Repo.create(shop);
  for (const version of ['a', 'b', 'c', 'd'])
    repo.write({ [`.git/toolkit/cache/${version}/facts/old.json`]: '[["x", 1]]' });
  expect(await filesParsed(repo)).toBe(2);
  expect(fs.readdirSync(repo.path('.git/toolkit/cache'))).toHaveLength(3);
  expect(await filesParsed(repo)).toBe(0);
});

test('the cache stops growing while files keep coming and going', async () => {
  const repo = Repo.create(shop);
  const sizes = [];
  for (let step = 0; step < 60; step++) {
    await repo.write({ [`src/new${step}.ts`]: uses('tax', './tax', `n${step}`) }).run('cycles');
    repo.write({ [`src/new${step}.ts`]: null });
    sizes.push(segmentsOf(repo).length);
  }
  expect(Math.max(...sizes.slice(30))).toBeLessThanOrEqual(Math.max(...sizes.slice(0, 30)));
});

test('a table can be read after another run has compacted it away', () => {
  const folder = join(scratchFolder(), 'table');
  const writer = new Table(folder);
  writer.set('key', { kept: true });
  writer.save(5);
  const reader = new Table(folder);
  fs.rmSync(folder, { recursive: true });
  expect(reader.get('key')).toEqual({ kept: true });
});

test('a cache that cannot be written costs no answer', async () => {
  const repo = Repo.create(shop).write({ '.git/toolkit': 'a file in the way' });
  expect(await repo.edges()).toEqual(['src/cart.ts:1 load src/tax.ts']);
});

test('a table stays bounded and keeps what is in use', () => {
  const folder = join(scratchFolder(), 'table');
  for (let run = 0; run < 100; run++) {
    const table = new Table(folder);
    if (!table.get('steady')) table.set('steady', `from run ${run}`);
    table.set(`passing ${run}`, 'x');
    table.save(5);
  }
  const table = new Table(folder);
  expect([table.get('steady'), table.get('passing 99'), table.get('passing 0')]).toEqual([
    'from run 0',
    'x',
    undefined,
  ]);
  expect(fs.readdirSync(folder).length).toBeLessThanOrEqual(25);
});

test('an import follows the tree while its own file never changes', async () => {
  const repo = Repo.create({
    'a.ts': `${uses('b', './b', 'a')}import '~/c';\n`,
    'one/c.ts': '',
    'two/c.ts': '',
  });
  expect(await repo.edges()).toEqual([]);
  expect(await repo.write({ 'b/index.ts': value('b') }).edges()).toEqual([
    'a.ts:1 load b/index.ts',
  ]);
  expect(await repo.write({ 'b.ts': value('b') }).edges()).toEqual(['a.ts:1 load b.ts']);
  expect(await repo.write({ 'b.ts': null, b: null }).edges()).toEqual([]);
  for (const folder of ['one', 'two']) {
    repo.write({ 'tsconfig.json': tsconfig({ paths: { '~/*': [`./${folder}/*`] } }) });
    expect(await repo.edges()).toEqual([`a.ts:3 load ${folder}/c.ts`]);
  }
});

test('what a shallow clone could not see is not remembered', async () => {
  const origin = (await Repo.create(shop).commitIndex()).commit({
    'PROJECT_INDEX.json': null,
    'PROJECT_INDEX.md': null,
  });
  const repo = origin.clone('--depth', '1');
  expect(await repo.verdicts()).toEqual([]);
  repo.git('fetch', '--unshallow');
  expect(await repo.verdicts()).toEqual(['error stale-index']);
});

test("line counts follow neither today's attributes nor yesterday's", async () => {
  const repo = Repo.create(shop).commit({
    'src/tax.ts': `${shop['src/tax.ts']}// more\n`,
    '.gitattributes': '*.ts -diff',
  });
  const added = async () => (await repo.run('hotspots')).hotspots[0].linesAdded;
  expect(await added()).toBe(2);
  // This file is the clone's own, and git always reads it.
  repo.write({ '.git/info/attributes': '*.ts -diff' });
  expect(await added()).toBe(null);
  repo.write({ '.git/info/attributes': null, '.gitattributes': null });
  expect(await added()).toBe(2);
});

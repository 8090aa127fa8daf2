import fs from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Table } from '../../src/cache/table.ts';
import { Repo, scratchFolder } from '../support/repo.js';
import { CONFIG, loopingTax, shop, tsconfig, uses, value } from '../support/sources.js';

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

test('a damaged cache is rebuilt, even where it is still valid JSON', async () => {
  const repo = Repo.create(shop);
  const expected = await repo.run('graph');
  const segments = fs
    .readdirSync(repo.path('.git/toolkit'), { recursive: true })
    .filter((name) => name.endsWith('.segment'));
  expect(segments.length).toBeGreaterThan(0);
  for (const name of segments) repo.edit(`.git/toolkit/${name}`, (text) => text.replaceAll('tax', 'fax'));
  expect(await repo.run('graph')).toEqual(expected);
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
  const repo = Repo.create({ 'a.ts': `${uses('b', './b', 'a')}import '~/c';\n`, 'one/c.ts': '', 'two/c.ts': '' });
  expect(await repo.edges()).toEqual([]);
  expect(await repo.write({ 'b/index.ts': value('b') }).edges()).toEqual(['a.ts:1 load b/index.ts']);
  expect(await repo.write({ 'b.ts': value('b') }).edges()).toEqual(['a.ts:1 load b.ts']);
  expect(await repo.write({ 'b.ts': null, b: null }).edges()).toEqual([]);
  for (const folder of ['one', 'two']) {
    repo.write({ 'tsconfig.json': tsconfig({ paths: { '~/*': [`./${folder}/*`] } }) });
    expect(await repo.edges()).toEqual([`a.ts:3 load ${folder}/c.ts`]);
  }
});

test('after any edits, the incremental, cold, staged and committed answers agree', async () => {
  const sourcePath = fc.constantFrom('a.ts', 'b.ts', 'b.js', 'b/index.ts', 'pkg/src/index.ts', 'pkg/lib.ts');
  const statement = fc.tuple(
    fc.constantFrom('import', 'export * from', 'export { T } from'),
    fc.constantFrom('./a', './b', '../b', '~', 'pkg'),
  );
  const source = fc.tuple(
    fc.array(statement, { maxLength: 3 }),
    fc.constantFrom('export type T = 1;', 'export const T = 1;', ''),
  );
  const edit = fc.oneof(
    {
      weight: 4,
      arbitrary: fc.tuple(
        sourcePath,
        fc.option(source.map(([imports, rest]) => imports.map(([how, what]) => `${how} '${what}';\n`).join('') + rest)),
      ),
    },
    fc.tuple(
      fc.constant('tsconfig.json'),
      fc.constantFrom(
        null,
        tsconfig({ paths: { '~': ['./a'] } }),
        tsconfig({ paths: { '~': ['./b'] }, verbatimModuleSyntax: true }),
      ),
    ),
    fc.tuple(
      fc.constant('pkg/package.json'),
      fc.constantFrom(null, { name: 'pkg', main: 'dist/index.js' }, { name: 'pkg', main: 'lib.ts' }),
    ),
    fc.tuple(fc.constant(CONFIG), fc.constantFrom(null, 'aliases: { "~": pkg/lib }', 'exclude: [pkg]')),
    fc.tuple(
      fc.constant('.gitattributes'),
      fc.constantFrom(null, 'b.ts linguist-generated', 'pkg/** linguist-vendored'),
    ),
  );
  const property = fc.asyncProperty(fc.array(edit, { minLength: 8, maxLength: 12 }), async (edits) => {
    const repo = Repo.create({ 'a.ts': '' });
    const graphOf = async (target, options) => ({
      ...(await target.run('graph', options)),
      commit: null,
      snapshot: null,
    });
    for (const [path, content] of edits) {
      if (content !== null || repo.has(path)) repo.write({ [path]: content });
      await repo.run('graph');
    }
    const incremental = await graphOf(repo);
    repo.git('add', '-A');
    expect(await graphOf(repo, { staged: true })).toEqual(incremental);
    expect(await graphOf(repo.commit().clone(), { ref: 'HEAD' })).toEqual(incremental);
  });
  await fc.assert(property, { seed: 2, numRuns: 15 });
});

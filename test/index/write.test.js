import { createHash } from 'node:crypto';
import fs from 'node:fs';
import Ajv from 'ajv';
import { encode } from 'gpt-tokenizer';
import { expect, test } from 'vitest';
import schema from '../../schemas/index.schema.json' with { type: 'json' };
import { Repo, scratchFolder } from '../support/repo.js';
import { CONFIG, lines, shop, uses, value } from '../support/sources.js';

const JSON_FILE = 'PROJECT_INDEX.json';
const MARKDOWN = 'PROJECT_INDEX.md';
const indexOf = (repo) => JSON.parse(repo.read(JSON_FILE));

test('the index has a pin and a structure, and fits its schema', async () => {
  const repo = Repo.create({
    ...shop,
    'test/cart.test.ts': "export * from '../src/cart';\nimport 'vitest';",
  });
  await repo.run('writeIndex');
  const index = indexOf(repo);
  expect(index.structure).toEqual({
    packages: { '.': { name: 'shop', dependencies: ['zod'], devDependencies: [] } },
    directories: {
      src: {
        roles: ['source'],
        files: {
          'src/cart.ts': { exports: ['cart'], imports: ['./tax'] },
          'src/tax.ts': { exports: ['tax'], imports: [] },
        },
      },
      test: {
        roles: ['tests'],
        files: {
          'test/cart.test.ts': {
            exports: ['* from ../src/cart'],
            imports: ['../src/cart', 'vitest'],
          },
        },
      },
    },
  });
  expect(index.pin).toMatchObject({
    commit: repo.id(),
    date: '2021-03-01T00:00:00Z',
    staleness: { warnAfterDays: 7, failAfterDays: 30 },
    totals: { files: 4, sourceFiles: 3, testFiles: 1, lines: 5, imports: 2, cycles: 0 },
    packages: [{ name: 'shop', version: '1.0.0', dependencies: { zod: '^4.0.0' } }],
    keyFiles: [{ path: 'src/tax.ts', importers: 1, exports: ['tax'] }],
  });
  const validate = new Ajv({ validateFormats: false }).compile(schema);
  expect([validate(index), validate({ ...index, formatVersion: 0 })]).toEqual([true, false]);
});

test('the local index describes HEAD, with lines and history, and ignores itself', async () => {
  const repo = await Repo.create(shop).commitIndex();
  await repo.write({ 'src/draft.ts': '' }).run('writeIndex');
  const local = JSON.parse(repo.read('.toolkit/local/index.json'));
  expect([local.commit, Object.keys(local.files)]).toEqual([
    repo.id(),
    ['src/cart.ts', 'src/tax.ts'],
  ]);
  expect(local.files['src/tax.ts']).toMatchObject({
    exports: [{ name: 'tax', line: 1 }],
    importedBy: [{ from: 'src/cart.ts', line: 1 }],
    history: { authors: 1 },
  });
  expect(repo.git('status', '--porcelain', '--untracked-files=all')).not.toContain('.toolkit');
});

test('two clones write the same bytes', async () => {
  const origin = Repo.create(shop).commit({ 'src/tax.ts': value('tax', 1) });
  const clone = origin.clone();
  clone.env = { TZ: 'Asia/Tokyo' };
  await origin.run('writeIndex');
  clone.cli('index', '-C', 'src');
  for (const name of [JSON_FILE, MARKDOWN]) expect(clone.read(name)).toBe(origin.read(name));
});

test('body edits, version bumps, other files and empty commits leave it as it is', async () => {
  const repo = await Repo.create(shop).commitIndex();
  const manifest = { name: 'shop', version: '2.0.0', dependencies: { zod: '^5.0.0' } };
  repo
    .commit({
      'src/tax.ts': `\n\n${value('tax', 7)}`,
      'package.json': manifest,
      'docs/notes.txt': '',
    })
    .commit();
  expect((await repo.run('writeIndex')).written).toEqual(['.toolkit/local/index.json']);
  expect((await repo.run('writeIndex')).written).toEqual([]);
  expect(repo.git('status', '--porcelain')).toBe('');
});

test('the Markdown stays within 2,000 real tokens, even with names that no tokenizer knows', async () => {
  for (const encoding of ['hex', 'base64url']) {
    const name = (n) =>
      `x${createHash('sha256').update(String(n)).digest(encoding).replaceAll('-', '_')}`;
    const files = {
      'package.json': { name: name(0), description: '日本語'.repeat(200), workspaces: ['*'] },
    };
    for (let n = 1; n <= 40; n++) {
      files[`${name(n)}/package.json`] = { name: name(n) };
      files[`${name(n)}/src/index.ts`] = uses(name((n % 40) + 1), name((n % 40) + 1), name(n));
    }
    const repo = await Repo.create(files).commitIndex();
    const tokens = encode(repo.read(MARKDOWN)).length;
    expect(tokens).toBeGreaterThan(800);
    expect(tokens).toBeLessThanOrEqual(2000);
  }
});

test('the Markdown drops a file that is gone', async () => {
  const repo = await Repo.create(shop).commitIndex();
  expect(repo.read(MARKDOWN)).toContain('src/tax.ts');
  await repo.commitIndex({ 'src/tax.ts': null });
  expect(repo.read(MARKDOWN)).not.toContain('src/tax.ts');
});

test('no credential or e-mail address gets in', async () => {
  const repo = Repo.create().commit(
    {
      'package.json': {
        name: 'a',
        dependencies: { b: 'git+https://me:hunter2@example.test/b.git' },
      },
      'a.ts': "import 'https://example.test/m.js?token=hunter2';",
    },
    { message: 'Thanks to someone@example.test' },
  );
  await repo.run('writeIndex');
  for (const name of [JSON_FILE, MARKDOWN, '.toolkit/local/index.json'])
    expect(repo.read(name)).not.toMatch(/hunter2|@example/);
});

test("the user's section and line ends are kept", async () => {
  const repo = await Repo.create(shop).commitIndex();
  const mine = lines('', '## Größe', 'Text that quotes <!-- USER --> and has no end');
  repo.edit(MARKDOWN, (text) => (text + mine).replaceAll('\n', '\r\n'));
  await repo.commit({ 'src/more.ts': '' }).run('writeIndex', { repin: true });
  expect(repo.read(MARKDOWN)).toContain('3 source files');
  expect(repo.read(MARKDOWN).endsWith(`<!-- USER -->\n${mine}`.replaceAll('\n', '\r\n'))).toBe(
    true,
  );
});

test('text in a Markdown file without the marker moves under it', async () => {
  const handWritten = await Repo.create({
    ...shop,
    [MARKDOWN]: '# Mine\n\nKeep this.\n',
  }).commitIndex();
  expect(handWritten.read(MARKDOWN)).toMatch(/<!-- USER -->\n\n# Mine\n\nKeep this.\n$/);
  const unmarked = (await Repo.create(shop).commitIndex()).edit(MARKDOWN, (text) =>
    text.replace('<!-- USER -->', 'Keep this.'),
  );
  await unmarked.commit({ 'src/more.ts': '' }).run('writeIndex', { repin: true });
  expect(unmarked.read(MARKDOWN)).toMatch(/<!-- USER -->\n\nKeep this.\n$/);
});

test.each([
  ['a newer format', '{ "formatVersion": 99 }', /format 99/],
  ["another program's file", '{ "files": [] }', /another program/],
])('%s is refused and left alone', async (_, content, message) => {
  const repo = Repo.create({ ...shop, [JSON_FILE]: content });
  await expect(repo.run('writeIndex')).rejects.toThrow(message);
  expect(repo.read(JSON_FILE)).toBe(content);
});

test('a damaged index is mended and keeps its pin', async () => {
  const repo = await Repo.create(shop).commitIndex();
  const sound = repo.read(JSON_FILE);
  expect(await repo.write({ [JSON_FILE]: sound.slice(0, -40) }).verdicts()).toEqual([
    'error stale-index',
  ]);
  await repo.run('writeIndex');
  expect(repo.read(JSON_FILE)).toBe(sound);
});

test.each([MARKDOWN, '.toolkit'])('a link at %s is not written through', async (name) => {
  const outside = new Repo(scratchFolder()).write({ file: 'theirs' });
  const repo = Repo.create({
    ...shop,
    [name]: { link: name === MARKDOWN ? outside.path('file') : outside.dir },
  });
  await expect(repo.run('writeIndex')).rejects.toThrow('symbolic link');
  expect([fs.readdirSync(outside.dir), outside.read('file')]).toEqual([['file'], 'theirs']);
});

test('with index.track off, everything stays local and check ignores it', async () => {
  const repo = Repo.create({ ...shop, [CONFIG]: 'index: { track: false }' });
  await repo.run('writeIndex');
  expect([repo.git('status', '--porcelain'), repo.has(`.toolkit/local/${MARKDOWN}`)]).toEqual([
    '',
    true,
  ]);
  repo.write({ 'src/new.ts': '' });
  expect([(await repo.run('status')).tier, (await repo.run('check')).findings]).toEqual([
    'stale',
    [],
  ]);
});

test('before the first commit there is no pin, and the next run sets one', async () => {
  const repo = await Repo.create().commitIndex(shop);
  expect([indexOf(repo).pin, await repo.verdicts()]).toEqual([null, ['note stale-index']]);
  expect((await repo.run('writeIndex')).pin.commit).toBe(repo.id());
});

test('a bare repository can be checked but not written to', async () => {
  const bare = (await Repo.create(shop).commitIndex()).clone('--bare');
  expect(await bare.run('check')).toMatchObject({ passed: true, index: 'fresh' });
  await expect(bare.run('writeIndex')).rejects.toThrow('bare repository');
});

test('in a sparse, partial clone the absent files keep their blocks and count as unknown', async () => {
  const origin = await Repo.create({ ...shop, 'far/away.ts': value('away') }).commitIndex();
  const clone = origin.clone('--filter=blob:none', '--sparse');
  clone.git('sparse-checkout', 'set', 'src');
  await clone.write({ 'src/new.ts': '' }).run('writeIndex');
  expect(
    Object.values(indexOf(clone).structure.directories).flatMap(({ files }) => Object.keys(files)),
  ).toEqual(['far/away.ts', 'src/cart.ts', 'src/new.ts', 'src/tax.ts']);
  expect([(await clone.run('status')).tier, await clone.verdicts()]).toEqual([
    'unknown',
    ['warning stale-index'],
  ]);
});

import { join } from 'node:path';
import fc from 'fast-check';
import { parse } from 'jsonc-parser';
import { beforeAll, expect, test } from 'vitest';
import { withJsonValue } from '../../src/setup/files/json.ts';
import { hooked } from '../support/hooked.js';
import { projectRoot, Repo } from '../support/repo.js';
import { lines, shop, value } from '../support/sources.js';
import { pathWith } from '../support/tools.js';

const BIOME = join(projectRoot, 'node_modules/.bin/biome');

let env;
beforeAll(() => {
  env = { PATH: pathWith('prettier', '@biomejs/biome') };
}, 600_000);

const prettier = { write: 'prettier --write .', check: 'prettier --check .' };
const biome = { write: `${BIOME} format --write .`, check: `${BIOME} ci --error-on-warnings .` };
const declaring = (name, version) => ({
  'package.json': { name: 'shop', devDependencies: { [name]: version } },
});

test.each([
  ['Prettier by default', declaring('prettier', '3'), prettier],
  [
    'Prettier with its own settings, beside lefthook and agent settings',
    {
      '.prettierrc': { tabWidth: 4, singleQuote: true, proseWrap: 'always' },
      '.prettierignore': '*\n!*.*\n!*/',
      'lefthook.yml': lines('pre-commit:', '  commands:', '    lint:', '      run: echo'),
      '.mcp.json': { mcpServers: { other: { command: 'other', args: ['serve'] } } },
      '.claude/settings.json': { permissions: { allow: ['Bash(ls)'] } },
    },
    prettier,
  ],
  [
    'Prettier beside pre-commit',
    {
      '.prettierrc': {},
      '.pre-commit-config.yaml': lines('repos:', '- repo: meta', '  hooks:', '  - id: identity'),
    },
    prettier,
  ],
  ['Biome with no config', declaring('@biomejs/biome', '2'), biome],
  ['Biome with a list of files', { 'biome.json': { files: { includes: ['**', '!dist'] } } }, biome],
  [
    'Biome with comments',
    { 'biome.jsonc': '{\n"formatter": { "indentStyle": "space" } // ours\n}' },
    biome,
  ],
  [
    'Biome that extends a config',
    { 'biome.json': { extends: ['./base.json'] }, 'base.json': {} },
    biome,
  ],
  [
    'Biome 1',
    { ...declaring('@biomejs/biome', '^1.9.4'), 'biome.json': { linter: { enabled: false } } },
    { write: 'biome format --write .', check: 'biome ci .' },
  ],
])('%s passes after init, and after a commit', async (_, files, { write, check }) => {
  const repo = Object.assign(Repo.create({ ...shop, ...files }), { env });
  repo.sh(write);
  expect(repo.commit().cli('init', '--agents').status).toBe(0);
  await repo.commit({ 'src/empty.ts': '' }).settled();
  const { status, stdout, stderr } = repo.trySh(check);
  expect(status, stdout + stderr).toBe(0);
  expect(JSON.parse(repo.cli('init', '--agents', '--json').stdout).actions).toEqual([]);
});

test('a repository with no formatter gets no file for one', () => {
  const repo = Repo.create(shop);
  repo.cli('init');
  expect([repo.has('.prettierignore'), repo.has('biome.json')]).toEqual([false, false]);
});

const sortedKeys = (_, item) =>
  item?.constructor === Object ? Object.fromEntries(Object.entries(item).sort()) : item;

test.each([
  [
    'Prettier',
    (repo) => repo.sh('prettier --prose-wrap always --print-width 40 --write PROJECT_INDEX.*'),
  ],
  [
    'sorted keys',
    (repo) =>
      repo.edit('PROJECT_INDEX.json', (text) => JSON.stringify(JSON.parse(text), sortedKeys, 2)),
  ],
])(
  'an index laid out by %s is fresh, and is rewritten only when its data changes',
  async (_, format) => {
    const repo = Object.assign(await hooked(), { env });
    format(repo);
    expect(repo.commit().git('show', '--name-only', '--format=')).toContain('PROJECT_INDEX.json');
    expect(
      repo.commit({ 'src/tax.ts': value('tax', 1) }).git('show', '--name-only', '--format='),
    ).toBe('src/tax.ts');
    await repo.run('writeIndex');
    expect([await repo.verdicts(), repo.git('status', '--porcelain')]).toEqual([[], '']);
    expect(repo.commit({ 'src/new.ts': '' }).git('show', 'HEAD:PROJECT_INDEX.json')).toContain(
      'src/new.ts',
    );
  },
);

test('an edit to JSON changes just that value, in any layout', () => {
  const leaf = fc.oneof(
    fc.string({ unit: 'grapheme' }),
    fc.array(fc.string()),
    fc.constant({}),
    fc.integer(),
  );
  const key = fc.constantFrom('a', 'b', 'c');
  const data = fc.dictionary(key, fc.dictionary(key, leaf, { noNullPrototype: true }), {
    noNullPrototype: true,
  });
  const layout = fc.constantFrom(
    (item) => JSON.stringify(item),
    (item) => JSON.stringify(item, null, '\t').replaceAll('\n', '\r\n'),
    (item) => JSON.stringify(item, null, 2).replaceAll('\n', ' // a comment, [ {\n'),
    (item) => JSON.stringify(item, null, 4).replace(/([^,[{])\n/g, '$1,\n'),
  );
  const property = fc.property(
    data,
    layout,
    key,
    key,
    leaf,
    (before, print, outer, inner, added) => {
      const errors = [];
      const after = parse(withJsonValue(print(before), [outer, inner], added), errors, {
        allowTrailingComma: true,
      });
      expect([after, errors]).toEqual([
        { ...before, [outer]: { ...before[outer], [inner]: added } },
        [],
      ]);
    },
  );
  fc.assert(property, { seed: 3, numRuns: 500 });
});

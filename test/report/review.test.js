import { expect, test } from 'vitest';
import { review } from '../../src/commands/review.ts';
import { reviewMarkdown } from '../../src/report/markdown/review.ts';
import { hasNews } from '../../src/report/news.ts';
import { Repo } from '../support/repo.js';
import { lines, loopingTax, shop } from '../support/sources.js';

async function reviewed(repo, change) {
  const result = await review({ cwd: repo.write(change).dir, base: 'HEAD' });
  return { page: reviewMarkdown(result, { rows: 10 }), opens: hasNews(result) };
}

const filesFrom = (amount, make) =>
  Object.fromEntries(Array.from({ length: amount }, (_, at) => make(at)));
const branchy = (name, branches) =>
  lines(
    `export function ${name}(size: number) {`,
    ...Array.from({ length: branches }, (_, at) => `  if (size === ${at}) return ${at};`),
    '}',
  );

function withHotspot(files) {
  const repo = Repo.create(files);
  for (let round = 0; round < 6; round++)
    repo.edit('src/price.ts', (text) => `${text}// ${round}\n`).commit();
  return repo;
}

test('it opens with what to do, and has no note on the missing index', async () => {
  const { page } = await reviewed(Repo.create(shop), loopingTax);
  expect(page.split('\n\n')[1]).toBe('**Before merging,** break the cycle (`src/tax.ts:L1`).');
  expect(page).not.toContain('no-index');
});

test('a wide reach is summed up with the product first', async () => {
  const user = (path) => [
    path,
    lines("import { price } from '../../src/price';", 'export const total = () => price(1);'),
  ];
  const repo = Repo.create({
    'src/price.ts': branchy('price', 1),
    ...filesFrom(9, (at) => user(`bench/cases/b${at}.ts`)),
    ...filesFrom(6, (at) => user(`src/shop/s${at}.ts`)),
  });
  const { page, opens } = await reviewed(repo, { 'src/price.ts': branchy('price', 2) });
  expect(page).not.toContain('Look first at');
  expect(page).toContain('**Reach**\n\n- `src/shop`: 6 files\n- `bench/cases`: 9 files');
  expect(page).toContain('**The nearest dependents**\n\n- `src/shop/s0.ts:L2`');
  expect(opens).toBe(false);
});

test('complexity is remarked on where it grows in a hotspot', async () => {
  const files = { 'src/price.ts': branchy('price', 14), 'src/calm.ts': branchy('calm', 14) };
  const grown = await reviewed(withHotspot(files), {
    'src/price.ts': branchy('price', 22),
    'src/calm.ts': branchy('calm', 22),
  });
  expect(grown.page).toContain(
    '**What got worse**\n\n- `src/price.ts:L1`: `price` grows from 14 to 22 branches, in a hotspot.\n\n',
  );
  expect(grown.opens).toBe(true);
  const renamed = await reviewed(withHotspot({ 'src/price.ts': branchy('price', 20) }), {
    'src/price.ts': branchy('cost', 20),
  });
  expect(renamed.page).not.toContain('What got worse');
});

test('a new suppression is shown, a moved or quoted one is not, and neither opens a comment', async () => {
  const silenced = lines('// eslint-disable-next-line no-eval', 'export const run = eval;');
  const { page, opens } = await reviewed(
    Repo.create({ 'src/a.ts': silenced, 'src/b.ts': 'export {};\n' }),
    {
      'src/a.ts': "export const help = 'write // @ts-nocheck';\n",
      'src/b.ts': `${silenced}// @ts-ignore: the types are wrong\nexport const size: number = '1';\n`,
    },
  );
  expect(page).toContain('- `src/b.ts:L3`: 1 new comment switches a check off: `@ts-ignore`.');
  expect(opens).toBe(false);
});

test('an export that lost its last user is remarked on, unless something still names it', async () => {
  const files = {
    'src/tools.ts': lines(
      'export const round = 1;',
      'export const clamp = 2;',
      'export const neverUsed = 3;',
    ),
    'src/cart.ts': lines(
      "import { clamp, round } from './tools';",
      'export const cart = clamp + round;',
    ),
    'src/view.html': '<p>{{ round }}</p>\n',
  };
  const { page } = await reviewed(Repo.create(files), {
    'src/cart.ts': 'export const cart = 3;\n',
  });
  expect(page).toContain('- `src/tools.ts:L2`: Nothing in the repository uses `clamp` any more.');
});

test('a cycle that shrank gets credit', async () => {
  const files = {
    'a.ts': "import './b';\nimport './c';\n",
    'b.ts': "import './a';\n",
    'c.ts': "import './a';\n",
  };
  const { page } = await reviewed(Repo.create(files), { 'c.ts': 'export {};\n' });
  expect(page).toContain(
    '**What got better**\n\n- Shrinks a cycle from 3 to 2 files. No longer in it: `c.ts`',
  );
});

test('prose, the settings of a forge, and bots are left out', async () => {
  const files = {
    'docs/guide.txt': 'a',
    'README.md': 'a',
    LICENSE: 'a',
    '.github/workflows/ci.yml': 'a',
    'src/mail.txt': 'a',
    'test/fixtures/page.md': 'a',
  };
  const repo = Repo.create({ ...files, CODEOWNERS: '* @release-bot @abbott @Copilot\n' });
  repo.write(Object.fromEntries(Object.keys(files).map((path) => [path, 'b'])));
  const { unfollowed, owners } = await repo.run('impact', { base: 'HEAD' });
  expect(unfollowed).toEqual(['src/mail.txt', 'test/fixtures/page.md']);
  expect(owners.filter(({ source }) => source === 'CODEOWNERS').map(({ name }) => name)).toEqual([
    '@abbott',
  ]);
});

test('it points at a large edit in a hotspot, and not at new, moved or tabular code alone', async () => {
  const repo = withHotspot({
    'src/price.ts': branchy('price', 1),
    'src/old.ts': branchy('moved', 90).replaceAll('===', '<'),
    'src/tiny.ts': branchy('tiny', 1),
  });
  const { page } = await reviewed(repo, {
    'src/price.ts': branchy('price', 21),
    'src/large.ts': branchy('large', 29).replaceAll('===', '>'),
    'src/old.ts': branchy('rest', 1),
    'src/texts.ts': lines(
      ...Array.from({ length: 99 }, (_, at) => `export const text${at} = 'a';`),
    ),
    'src/new.ts': repo.read('src/old.ts'),
    'src/tiny.ts': branchy('tiny', 2).replace('=== 1', '!== 1'),
  });
  expect(page).toContain(
    lines(
      '**Look first at**',
      '',
      '- `src/price.ts:L3`: 20 new lines of code; hotspot no. 1, with 7 commits in 90 days',
      '',
    ),
  );
});

test('an edit that outweighs the one in a hotspot is looked at first', async () => {
  const { page } = await reviewed(withHotspot({ 'src/price.ts': branchy('price', 1) }), {
    'src/price.ts': branchy('price', 21),
    'src/large.ts': branchy('large', 60).replaceAll('===', '>'),
    'src/tiny.ts': branchy('tiny', 2).replace('=== 1', '!== 1'),
    'src/small.ts': branchy('small', 2).replace('=== 1', '< 1'),
  });
  expect(page).toMatch(/Look first at\*\*\n\n- `src\/large.ts.*\n- `src\/price.ts/);
});

test('a cycle that only annoys opens no comment', async () => {
  const repo = Repo.create({ '.toolkit/config.yml': 'cycles: { strict: false }\n' });
  const { page, opens } = await reviewed(repo, {
    'test/a.ts': "import './b';\n",
    'test/b.ts': "import './a';\n",
  });
  expect([opens, page.split('\n\n')[1]]).toEqual([false, '**Nothing has to be done.**']);
});

test('a changed file that cannot be parsed is no all-clear', async () => {
  const { page } = await reviewed(Repo.create(shop), { 'src/new.ts': 'export const = 1;\n' });
  expect(page).toMatch(/^### ❔ Toolkit: not fully checked/);
});

test("a published type's members make one row, a grown union none, and a long signature shows its difference", async () => {
  const filler = Array.from({ length: 14 }, (_, at) => `option${at}: string`).join(', ');
  const source = (members, kinds, last) =>
    lines(
      `export class Oven { ${members} }`,
      `export type Kind = ${kinds};`,
      'export const kindOf = (): Kind => "a";',
      `export function bake(${filler}, last: ${last}) {}`,
    );
  const repo = Repo.create({
    'package.json': { name: 'kiln', exports: './index.ts' },
    'index.ts': source('heat() {} cool() {}', '"a"', 'string'),
  });
  const { page } = await reviewed(repo, { 'index.ts': source('', '"a" | "b"', 'number') });
  const [unfolded] = page.split('<details>');
  expect(unfolded).toContain(
    '2 members of the public API changed\n  - `Oven.heat` was removed\n  - `Oven.cool` was removed',
  );
  expect(unfolded).toMatch(/`….{20,30}last: string\)` → `….{20,30}last: number\)`/);
  expect(unfolded).not.toContain('Kind');
});

test('a reworded suppression is not new', async () => {
  const silenced = (rule) =>
    lines(`// eslint-disable-next-line ${rule}`, 'export const run = eval;');
  const { page } = await reviewed(Repo.create({ 'src/a.ts': silenced('no-eval') }), {
    'src/a.ts': silenced('core/no-eval'),
  });
  expect(page).toContain('all clear');
});

test('a pattern that offers all built files makes nothing public', async () => {
  const manifest = { name: 'kiln', exports: { '.': './index.js', './dist/*': './dist/*.js' } };
  const repo = Repo.create({
    'package.json': manifest,
    'index.js': 'exports.kiln = 1;\n',
    'helper.js': 'exports.help = 1;\n',
  });
  expect((await reviewed(repo, { 'helper.js': null })).opens).toBe(false);
});

const RUFF = (rules, version = 1) =>
  `[project]\nversion = "${version}"\n[tool.ruff.lint]\nselect = ${JSON.stringify(rules)}\n`;
const NOQA = { 'src/a.py': 'import os  # noqa: TC001\n' };
const TS_IGNORE = { 'src/a.ts': '// @ts-ignore\nexport const a = 1;\n' };
const NO_EVAL = '// eslint-disable-next-line no-eval\nexport const run = eval;\n';

test.each([
  ['its rule is turned on', { ...NOQA, 'pyproject.toml': RUFF(['E', 'TC']) }, false],
  ['the manifest changes elsewhere', { ...NOQA, 'pyproject.toml': RUFF(['E'], 2) }, true],
  ['an INI section is new', { ...NOQA, 'setup.cfg': '[flake8]\nselect = TC\n' }, false],
  ['the settings are not valid', { ...NOQA, 'src/pyproject.toml': '[[' }, true],
  ['the settings are those of another folder', { ...NOQA, 'lib/ruff.toml': '' }, true],
  ['another linter is set up', { ...NOQA, 'eslint.config.js': 'export default [];' }, true],
  [
    'the compiler gets stricter',
    { ...TS_IGNORE, 'tsconfig.json': { compilerOptions: { strict: true } } },
    false,
  ],
  [
    'the compiler gets another target',
    { ...TS_IGNORE, 'tsconfig.json': { compilerOptions: { target: 'es2022' } } },
    true,
  ],
  ['it is the custom', { 'src/d.ts': NO_EVAL }, false],
])('a suppression is remarked on where %s: %#', async (_, change, isShown) => {
  const files = { 'pyproject.toml': RUFF(['E']), 'src/b.ts': NO_EVAL, 'src/c.ts': NO_EVAL };
  const { page } = await reviewed(Repo.create(files), change);
  expect(page.includes('a check off')).toBe(isShown);
});

test('a function that was huge already may grow a little', async () => {
  const repo = withHotspot({ 'src/price.ts': branchy('price', 46) });
  expect((await reviewed(repo, { 'src/price.ts': branchy('price', 58) })).opens).toBe(false);
});

test('a renamed function is not new, though its file gains branches', async () => {
  const repo = withHotspot({ 'src/price.ts': branchy('price', 30) });
  const renamed = branchy('cost', 30) + branchy('tax', 8) + branchy('fee', 8);
  expect((await reviewed(repo, { 'src/price.ts': renamed })).opens).toBe(false);
});

test('the tasks come in the order of the rows', async () => {
  const repo = withHotspot({
    'package.json': { name: 'kiln', exports: './src/price.ts' },
    'src/price.ts': `${branchy('price', 14)}export const tax = 1;\n`,
    'src/old.ts': 'export const old = 1;\n',
    'src/cart.ts': "export const cart = () => import('./old');\n",
  });
  const { page } = await reviewed(repo, {
    'src/price.ts': branchy('price', 22),
    'src/old.ts': null,
  });
  const [, tasks, ...rows] = page.split('\n\n');
  expect(tasks).toMatch(/src\/cart.ts.*public API.*splitting/);
  expect(rows.join('\n')).toMatch(/dangling-import.*`tax` was removed.*`price` grows/s);
});

test('a function that gets its first branches is not new', async () => {
  const repo = withHotspot({ 'src/price.ts': branchy('price', 0) });
  const { page } = await reviewed(repo, { 'src/price.ts': branchy('price', 16) });
  expect(page).toContain('`price` grows from 0 to 16 branches');
});

test.each([
  ['src', 3, false],
  ['src', 1, true],
  ['test', 3, true],
])('a blanket suppression, where two files of %s have %i each', async (folder, amount, isShown) => {
  const text = '// @ts-ignore\nrun();\n'.repeat(amount);
  const repo = Repo.create({ [`${folder}/b.ts`]: text, [`${folder}/c.ts`]: text });
  expect((await reviewed(repo, TS_IGNORE)).page.includes('a check off')).toBe(isShown);
});

test('the new code of a file does not start at a __future__ import', async () => {
  const code = lines('def heat(size):', '    if size:', '        return 1');
  const repo = Repo.create({ 'src/a.py': '' });
  repo.write({ 'src/a.py': `from __future__ import annotations\n${code}` });
  const { editSizes } = await review({ cwd: repo.dir, base: 'HEAD' });
  expect(editSizes).toEqual([{ path: 'src/a.py', newLines: 3, line: 2 }]);
});

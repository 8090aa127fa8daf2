import Ajv from 'ajv';
import fc from 'fast-check';
import markdownIt from 'markdown-it';
import { expect, test } from 'vitest';
import { findingItem, PLAIN_CITER } from '../../src/report/markdown/parts.ts';
import { Repo } from '../support/repo.js';
import { CONFIG, loopingTax, shop, uses, value } from '../support/sources.js';
import { sarifSchema } from '../support/tools.js';

const markdown = markdownIt({ html: true, linkify: true });

/** What a page shows outside code, where GitHub would find mentions, links and markup. */
const outsideCode = (page) => markdown.render(page).replace(/<code[^>]*>[^<]*<\/code>/g, '');

function failing() {
  const layers = 'layers: [{ name: low, paths: ["a b"] }, { name: high, paths: [src] }]';
  return Repo.create({ ...shop, [CONFIG]: layers }).write({
    ...loopingTax,
    'a b/[id].ts': "import '../src/cart';\nimport '../src/cart';",
  });
}

test('SARIF passes its schema, also when all is clear', { timeout: 600_000 }, () => {
  // It is written for draft 4, of which it uses only what later drafts kept.
  const { $schema, id, ...schema } = sarifSchema();
  const validate = new Ajv({ strict: false, validateFormats: false, unicodeRegExp: false }).compile(
    schema,
  );
  const [dirty, clean] = [failing(), Repo.create(shop)].map((repo) =>
    repo.cli('check', '--format', 'sarif'),
  );
  for (const { stdout } of [dirty, clean])
    expect([validate(JSON.parse(stdout)), validate.errors]).toEqual([true, null]);
  const places = ({ stdout }) =>
    JSON.parse(stdout).runs[0].results.map(
      ({ ruleId, locations: [{ physicalLocation: at }] }) =>
        `${ruleId} ${at.artifactLocation.uri} ${at.region.startLine}`,
    );
  expect([dirty.status, places(dirty), places(clean)]).toEqual([
    1,
    ['cycle src/tax.ts 1', 'layer a%20b/%5Bid%5D.ts 1', 'layer a%20b/%5Bid%5D.ts 2'],
    [],
  ]);
});

test("GitLab's report has fingerprints that are distinct and survive a shifted line", () => {
  const repo = failing();
  const report = () => JSON.parse(repo.cli('check', '--format', 'gitlab').stdout);
  const before = report();
  expect(before[0]).toMatchObject({
    check_name: 'cycle',
    severity: 'major',
    location: { path: 'src/tax.ts', lines: { begin: 1 } },
  });
  expect(new Set(before.map(({ fingerprint }) => fingerprint)).size).toBe(3);
  repo.edit('src/tax.ts', (text) => `\n${text}`);
  expect(report()[0]).toMatchObject({
    fingerprint: before[0].fingerprint,
    location: { lines: { begin: 2 } },
  });
});

test('annotations and the Markdown review come from the command line too', () => {
  expect(failing().cli('check', '--format', 'github').stdout).toMatch(
    /^::error file=src\/tax\.ts,line=1,title=Import cycle::src\/tax\.ts → .*%0A.*\n::error file=a b/,
  );
  expect(failing().cli('check', '--format', 'markdown')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^### ❌ Toolkit: failed, with 3 errors\n/),
  });
});

test('names from the repository stay text in a whole review', () => {
  const name = '@team `x` <img src=x> ```"] #1 <b>\n# h www.example.test';
  const files = {
    [`${name}/a.ts`]: value('a'),
    [`${name}/b.ts`]: uses('a', './a', 'b'),
    [`${name}/c.ts`]: uses('b', './b', 'c'),
    CODEOWNERS: '* @team',
  };
  const repo = Repo.create()
    .commit(files, { name: '@team' })
    .write({ [`${name}/a.ts`]: `${uses('b', './b', 'a')}export { a as '@team </details>' };` });
  const page = repo.cli('check', '--format', 'markdown').stdout;
  expect(page).toContain('@team');
  expect(outsideCode(page)).not.toMatch(/@team|<img|#1|<b>|<h1|example\.test|<a /);
  expect(/```mermaid\n([\s\S]*?)\n```\n/.exec(page)[1].replace(/"[^"\n]*"/g, '')).not.toMatch(
    /team|img|`/,
  );
});

test('and so does any text in a finding', () => {
  const piece = fc.constantFrom(
    '@a',
    '#1',
    'GH-1',
    '`',
    '``',
    ' ',
    '\n',
    '<b>',
    '*',
    '_',
    '[a](b)',
    'http://a.test',
    'a',
    '\\',
    '.',
    ':',
    '&lt;',
    '$x$',
    'deadbeef',
  );
  const property = fc.property(fc.array(piece, { maxLength: 8 }), (pieces) => {
    const text = pieces.join('');
    const item = findingItem(
      {
        rule: 'cycle',
        severity: 'error',
        message: text,
        hint: text,
        evidence: [{ path: `p${text}`, line: 1, detail: text }],
      },
      PLAIN_CITER,
      5,
    );
    expect(outsideCode(`- ${item}`).replace(/<\/?(ul|li|strong)>/g, '')).not.toMatch(
      /[@#<>&*_[$`]|GH-|http|deadbeef/,
    );
  });
  fc.assert(property, { seed: 5, numRuns: 2000 });
});

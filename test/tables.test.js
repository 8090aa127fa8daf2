// Files that cannot import a table must still agree with it.
import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { FRAMEWORKS } from '../src/plugins/frameworks/all.ts';
import { LANGUAGES, SOURCE_EXTENSIONS } from '../src/plugins/languages/all.ts';
import { RULES, RULES_THAT_MAY_FAIL } from '../src/rules/all.ts';
import { assembleScript } from '../src/setup/hooks/scripts.ts';
import { projectRoot } from './support/repo.js';

const read = (path) => fs.readFileSync(join(projectRoot, path), 'utf8');
const namesIn = (folder) =>
  fs.readdirSync(join(projectRoot, folder)).map((name) => name.replace('.ts', ''));
const without = (names, ...others) => names.filter((name) => !others.includes(name)).sort();
const idsOf = (rows) => rows.map(({ id }) => id).sort();

/** The cells of each row of the tables on a page whose first heading is `heading`. */
function rowsOf(page, heading) {
  const cellsOf = (row) =>
    row
      .split('|')
      .slice(1, -1)
      .map((cell) => cell.trim());
  return read(page)
    .split('\n\n')
    .map((block) => block.trim().split('\n').map(cellsOf))
    .filter(([head]) => head[0] === heading)
    .flatMap((rows) => rows.slice(2));
}

function documentedRules(page) {
  return rowsOf(page, 'Rule')
    .flatMap(([ids, severity]) =>
      ids.split(', ').map((id) => `${id.replaceAll('`', '')} ${severity}`),
    )
    .sort();
}

test('each rule has one file or folder, and each of those a row', () => {
  expect(without(namesIn('src/rules'), 'all', 'judge', 'rule', 'shared')).toEqual(idsOf(RULES));
});

test.each(RULES)('the code of $id has the parts that its row calls for', async (row) => {
  const { rule } = await row.load();
  expect({ judge: 'judge' in rule, suspects: 'suspects' in rule, audit: 'audit' in rule }).toEqual({
    judge: Boolean(row.checks && !row.lastsAs),
    suspects: Boolean(row.lastsAs),
    audit: Boolean(row.audits),
  });
});

test('the docs list every rule with its severity', () => {
  const inCheck = ({ id, severity, fails }) =>
    `${id} ${severity === 'error' && fails !== 'by default' ? 'warning' : severity}`;
  const inAudit = ({ id, severity }) => `${id} ${severity}`;
  expect(documentedRules('docs/commands.md')).toEqual(
    RULES.filter(({ checks }) => checks)
      .map(inCheck)
      .sort(),
  );
  expect(documentedRules('docs/audit.md')).toEqual(
    RULES.filter(({ audits }) => audits)
      .map(inAudit)
      .sort(),
  );
});

test("the Action's fail-on names the rules that may fail, and by default leaves it to the config", () => {
  const input = parse(read('action.yml')).inputs['fail-on'];
  const words = input.description.split(/[ ,.]+/);
  expect(idsOf(RULES).filter((id) => words.includes(id))).toEqual(RULES_THAT_MAY_FAIL.toSorted());
  expect(input.default).toBe('');
  const row = read('docs/action.md')
    .split('\n')
    .find((line) => line.startsWith('| `fail-on`'));
  expect(RULES_THAT_MAY_FAIL.filter((id) => !row.includes(`\`${id}\``))).toEqual([]);
});

test('each extension belongs to one language, and the hook knows those of source files', () => {
  const extensions = LANGUAGES.flatMap(({ fileTypes }) =>
    fileTypes.flatMap((type) => type.extensions),
  );
  expect(new Set(extensions).size).toBe(extensions.length);
  const script = assembleScript('git-hook', []).toString();
  expect([...script.matchAll(/'\*(\.\w+)'/g)].map((match) => match[1])).toEqual(SOURCE_EXTENSIONS);
});

test('the docs list every language that is parsed, and say whether its imports are read', () => {
  const documented = rowsOf('docs/languages.md', 'Language')
    .filter(([, , complexity]) => complexity === 'Yes')
    .flatMap(([names, , , imports]) => names.split(', ').map((name) => [name, imports !== '']));
  const parsed = LANGUAGES.filter(({ loadReader }) => loadReader).flatMap(
    ({ fileTypes, loadResolver }) =>
      fileTypes.map(({ name }) => [name, loadResolver !== undefined]),
  );
  expect(Object.fromEntries(documented)).toEqual(Object.fromEntries(parsed));
});

test('each file of a framework is loaded by a row, and the docs name those that are read', async () => {
  const table = read('src/plugins/frameworks/all.ts');
  const files = without(namesIn('src/plugins/frameworks'), 'all', 'framework', 'shared');
  expect(files.filter((name) => !new RegExp(`'./${name}(/definition)?.ts'`).test(table))).toEqual(
    [],
  );

  const loaded = await Promise.all(
    FRAMEWORKS.map(async (row) => ({ ...row, code: await row.load?.() })),
  );
  const unnamed = loaded
    .filter(({ code, enablers }) => enablers.length > 0 && (code?.wiring || code?.routesByPlace))
    .map(({ title }) => title.split(' ')[0].toLowerCase())
    .filter((title) => !read('docs/map.md').toLowerCase().includes(title));
  expect(unnamed).toEqual([]);
});

test('the layers allow no import that the picture in the docs does not', () => {
  const picture = /```text\n([^`]*)```/.exec(read('docs/architecture.md'))[1];
  const levels = picture
    .trim()
    .split('\n')
    .map((line) => line.split(/ {3,}/)[0].split(' '));
  const levelOf = (name) => levels.findIndex((names) => names.includes(name));
  const { layers } = parse(read('.toolkit/config.yml'));
  const folders = layers.filter(({ name }) => name !== 'entry');

  expect(levels.flat().sort()).toEqual(without(namesIn('src'), 'library', 'main', 'toolkit'));
  expect(folders.map(({ name }) => name).sort()).toEqual(levels.flat().sort());
  const upward = folders.flatMap(({ name, mayImport = [] }) =>
    mayImport
      .filter((other) => levelOf(other) <= levelOf(name))
      .map((other) => `${name} → ${other}`),
  );
  expect(upward).toEqual([]);
});

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { indexJsonSchema } from '../../src/index/schema.ts';
import { DEFAULT_CONFIG } from '../../src/project/config/config.ts';
import { parseConfig } from '../../src/project/config/parse.ts';
import { configJsonSchema } from '../../src/project/config/schema.ts';
import { RULE_IDS } from '../../src/rules/all.ts';
import { projectRoot, Repo } from '../support/repo.js';
import { CONFIG, lines, shop } from '../support/sources.js';

const readProjectFile = (path) => readFileSync(join(projectRoot, path), 'utf8');

test.each(['', '# nothing yet\n', 'layers:\n# - name: ui\nindex:\n'])(
  '%j means the defaults',
  (text) => {
    expect(parseConfig(text, RULE_IDS)).toEqual(DEFAULT_CONFIG);
  },
);

test.each([
  ['exclude: []\nlayer: []', '2: unknown key "layer". The nearest valid key is "layers".'],
  [
    'index:\n  track: true\n  failAfterDay: 3',
    '3: unknown key "failAfterDay". The nearest valid key is "failAfterDays".',
  ],
  [
    'layers:\n  - name: ui\n    paths: [ui]\n    may_import: []',
    '4: unknown key "may_import". The nearest valid key is "mayImport".',
  ],
  [
    'layers:\n  - name: ui\n    paths: [ui]\n    mayImport:\n      - uu',
    '5: there is no layer "uu". The nearest is "ui".',
  ],
  [
    'layers:\n  - { name: ui, paths: [a] }\n  - { name: ui, paths: [b] }',
    '3: there is already a layer named "ui".',
  ],
  ['\nindex:\n  warnAfterDays: soon', '3: "index.warnAfterDays" must be a number, not "soon".'],
  ['index:\n  warnAfterDays: -1', '2: "index.warnAfterDays" must be at least 0.'],
  [
    'cycles: { strict: "false" }',
    '1: "cycles.strict" is in quotes, which makes it text. Write false without them.',
  ],
  ['cycles: { strict: no }', '1: "cycles.strict" must be true or false, not "no".'],
  [
    'accept:\n  - { rule: layer, paths: [a], through: b, reason: r }',
    '2: "through" is only for the rule cycle.',
  ],
  ['exclude: dist', '1: "exclude" must be a list, not "dist".'],
  ['accept:\n  - rule: cycle\n    paths: [a]', '2: "accept[0].reason" is missing.'],
  ['accept:\n  - rule: loop\n    paths: [a]\n    reason: r', '2: "accept[0].rule" must be one of'],
  ['- a', '1: the config must be a set of keys and values'],
  ['index:\n\ttrack: true', '2: this is not valid YAML.'],
  ['exclude:\n  - a\n  - **/gen', '3: this is not valid YAML.'],
])('%j is refused at its line', (text, message) => {
  expect(() => parseConfig(text, RULE_IDS)).toThrow(`${CONFIG}:${message}`);
});

test('the config is read as people save it', async () => {
  const text = lines('# größe', 'exclude:', '  - src/tax.ts').replaceAll('\n', '\r\n');
  for (const bytes of [
    Buffer.from(`\uFEFF${text}`),
    Buffer.from(`\uFEFF${text}`, 'utf16le'),
    Buffer.from(text, 'latin1'),
  ]) {
    expect((await Repo.create({ ...shop, [CONFIG]: bytes }).run('graph')).files).toEqual([
      'src/cart.ts',
    ]);
  }
});

test('the config belongs to the snapshot', async () => {
  const repo = Repo.create(shop).write({ [CONFIG]: 'exclude: [src]' });
  expect((await repo.run('graph')).files).toEqual([]);
  expect((await repo.run('graph', { ref: 'HEAD' })).files).toHaveLength(2);
});

test('a config under the other spelling is not ignored in silence', async () => {
  await expect(Repo.create({ '.toolkit/config.yaml': '' }).run('check')).rejects.toThrow(
    'config.yaml would be ignored',
  );
});

test('the published schemas are current; `npm run schemas` renews them', () => {
  expect(JSON.parse(readProjectFile('schemas/config.schema.json'))).toEqual(
    configJsonSchema(RULE_IDS),
  );
  expect(JSON.parse(readProjectFile('schemas/index.schema.json'))).toEqual(indexJsonSchema());
});

test('the published schema takes the documented examples and refuses an unknown key', () => {
  const validate = new Ajv().compile(JSON.parse(readProjectFile('schemas/config.schema.json')));
  const examples = [...readProjectFile('docs/config.md').matchAll(/```yaml\n([\s\S]*?)```/g)].map(
    (match) => match[1],
  );
  expect(examples.length).toBeGreaterThan(0);
  for (const example of examples) {
    expect(validate(parse(example)), example).toBe(true);
    expect(() => parseConfig(example, RULE_IDS)).not.toThrow();
  }
  expect(validate({ layer: [] })).toBe(false);
});

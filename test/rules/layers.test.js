import { expect, test } from 'vitest';
import { Repo } from '../support/repo.js';
import { CONFIG, lines, uses, value } from '../support/sources.js';

const layers = (core = 'core', extra = '') =>
  lines(
    'layers:',
    '  - { name: ui, paths: ["ui/**"], mayImport: [core] }',
    `  - { name: core, paths: [${core}, "!**/*.test.ts"], reason: It runs on the server.${extra} }`,
  );
const app = {
  [CONFIG]: layers(),
  'ui/page.ts': uses('sum', '../core/sum', 'page'),
  'ui/theme.ts': value('theme'),
  'core/sum.ts': value('sum'),
};
const violation = { 'core/sum.ts': `\n${uses('theme', '../ui/theme', 'sum')}` };

test('a violation is a finding at the import line, with the reason', async () => {
  expect((await Repo.create(app).write(violation).run('check')).findings[0]).toEqual({
    rule: 'layer',
    fingerprint: expect.any(String),
    severity: 'error',
    message: 'core must not import ui: core/sum.ts → ui/theme.ts',
    evidence: [{ path: 'core/sum.ts', line: 2, detail: 'imports theme' }],
    hint: 'It runs on the server.',
  });
});

test('files in no layer are free', async () => {
  const repo = Repo.create(app).write({
    'core/sum.test.ts': "import '../ui/page';",
    'main.ts': "import './ui/page';",
    'core/b.ts': "import '../main';",
  });
  expect(await repo.verdicts()).toEqual([]);
});

test('types count unless the layer allows them', async () => {
  const repo = Repo.create(app).write({ 'core/b.ts': "import type { T } from '../ui/theme';" });
  expect(await repo.verdicts()).toEqual(['error layer']);
  expect(await repo.write({ [CONFIG]: layers('core', ', allowTypes: true') }).verdicts()).toEqual(
    [],
  );
});

test('a new rule does not fail old code', async () => {
  const repo = Repo.create({ ...app, ...violation, [CONFIG]: '' }).write({
    [CONFIG]: layers(),
    'other.ts': '',
  });
  expect([await repo.verdicts(), await repo.verdicts({ all: true })]).toEqual([
    [],
    ['error layer'],
  ]);
});

test('moving a file into a layer that it breaks is new, and moving a layer is not', async () => {
  const entering = Repo.create({ ...app, 'ui/label.ts': uses('theme', '../ui/theme', 'label') });
  entering.git('mv', 'ui/label.ts', 'core/label.ts');
  expect(await entering.verdicts()).toEqual(['error layer']);
  const renamed = Repo.create({ ...app, ...violation });
  renamed.git('mv', 'core', 'domain');
  for (const path of Object.keys(app).filter((name) => name.startsWith('ui/')))
    renamed.edit(path, (text) => text.replace('../core', '../domain'));
  expect(await renamed.write({ [CONFIG]: layers('domain') }).run('check')).toMatchObject({
    passed: true,
    existing: { layer: 1 },
  });
});

test('a violation can be accepted', async () => {
  const accept =
    'accept:\n  - { rule: layer, paths: [core/sum.ts, ui/theme.ts], reason: Only colours. }\n';
  const repo = Repo.create(app).write({ ...violation, [CONFIG]: layers() + accept });
  expect(await repo.verdicts()).toEqual([]);
  expect(await repo.write({ 'core/b.ts': "import '../ui/theme';" }).verdicts()).toEqual([
    'error layer',
  ]);
});

test('a layer that holds no file is reported', async () => {
  const { warnings } = await Repo.create({ ...app, [CONFIG]: layers('croe') }).run('check');
  expect(warnings).toMatchObject([
    { path: CONFIG, message: expect.stringContaining('"core" holds no file') },
  ]);
});

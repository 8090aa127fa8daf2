import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { Repo } from '../support/repo.js';
import { CONFIG, lines } from '../support/sources.js';
import { changed, esPackage, loadsInNode, verdictsOf } from './support.js';

const SIBLINGS = ['clock', 'meter', 'timer'];
const RELAXED = 'cycles:\n  strict: false\n';
const ENTRY =
  'accept:\n  - { rule: cycle, paths: [widgets], through: widgets/all.js, reason: Plugins. }\n';

const widget = (name, ...more) =>
  lines("import { draw } from '../screen.js';", ...more, `export const ${name} = () => draw;`);
const barrel = (...names) => lines(...names.map((name) => `export * from './${name}.js';`));
const screen = lines("import * as all from './widgets/all.js';", 'export const draw = () => all;');

const panel = (names = SIBLINGS) => ({
  ...esPackage,
  'main.js': "import './screen.js';\n",
  'screen.js': screen,
  'widgets/all.js': barrel(...names),
  ...Object.fromEntries(names.map((name) => [`widgets/${name}.js`, widget(name)])),
});
const dial = { 'widgets/all.js': barrel(...SIBLINGS, 'dial'), 'widgets/dial.js': widget('dial') };

describe('init', () => {
  test('writes an entry for a registry, says so, and a sibling may then join', async () => {
    const repo = Repo.create(panel());
    expect(repo.cli('init').stdout).toContain('widgets: 3 files, through widgets/all.js');
    expect(parse(repo.read(CONFIG)).accept).toMatchObject([
      { rule: 'cycle', paths: ['widgets'], through: 'widgets/all.js' },
    ]);
    const { findings, accepted } = await repo.commit().write(dial).run('check', { base: 'HEAD' });
    expect(findings.filter(({ rule }) => rule === 'cycle')).toEqual([]);
    expect(accepted).toMatchObject([{ rule: 'cycle' }]);
  });

  test('writes none for two files', () => {
    const repo = Repo.create(panel(['clock', 'meter']));
    repo.cli('init');
    expect(parse(repo.read(CONFIG)).accept).toBeUndefined();
  });
});

describe('without an entry', () => {
  const packages = (...names) => ({
    'app/__init__.py': '',
    'app/config.py': `from app import ${names.join(', ')}\n`,
    ...Object.fromEntries(
      names.map((name) => [`app/${name}/__init__.py`, 'from app import config\n']),
    ),
  });
  const inBrackets = (files) =>
    Object.fromEntries(
      Object.entries(files).map(([path, text]) => [
        path.replace('widgets', '[ui]'),
        typeof text === 'string' ? text.replace('widgets', '[ui]') : text,
      ]),
    );

  test.each([
    ['a file', panel(), dial],
    ['a file in a folder named like a glob', inBrackets(panel()), inBrackets(dial)],
    ['a package', packages(...SIBLINGS), packages(...SIBLINGS, 'dial')],
  ])('%s fails, and the entry that is offered lets it pass', async (_, before, after) => {
    const repo = changed({ ...before, [CONFIG]: RELAXED }, after);
    const [{ severity, hint }] = (await repo.run('check', { base: 'HEAD' })).findings;
    expect(severity).toBe('error');
    expect(hint).toContain('joins the cycle as its 3 siblings do.');
    repo.write({ [CONFIG]: `${RELAXED}accept:\n  - ${hint.split('`')[1]}\n` });
    expect(await verdictsOf(repo)).toEqual([]);
  });
});

describe('with an entry', () => {
  const before = { ...panel(), [CONFIG]: RELAXED + ENTRY };
  const dialWith = (statement, files) => ({
    ...dial,
    'widgets/dial.js': widget('dial', statement),
    ...files,
  });

  test('a sibling may bring a helper in its folder', async () => {
    const after = dialWith("import './parts/hand.js';", {
      'widgets/parts/hand.js': "import '../../screen.js';\n",
    });
    expect(await verdictsOf(changed(before, after))).toEqual([]);
  });

  test.each([
    [
      'a file of another folder',
      dialWith("import '../hand.js';", { 'hand.js': "import './screen.js';\n" }),
    ],
    [
      'a loop between siblings',
      dialWith("import './clock.js';", {
        'widgets/clock.js': widget('clock', "import './dial.js';"),
      }),
    ],
    [
      'a cycle of its own in the folder',
      { 'widgets/a.js': "import './b.js';\n", 'widgets/b.js': "import './a.js';\n" },
    ],
    [
      'a file that is not registered',
      { 'widgets/dial.js': widget('dial'), 'screen.js': `import './widgets/dial.js';\n${screen}` },
    ],
  ])('%s still fails', async (_, after) => {
    expect(await verdictsOf(changed(before, after))).toEqual(['error cycle']);
  });

  test('so does a sibling that crashes', async () => {
    const repo = changed(before, dialWith('draw();'));
    expect(loadsInNode(repo)).toBe(false);
    expect(await verdictsOf(repo)).toEqual(['error load-crash', 'error cycle']);
  });

  test.each([
    [RELAXED, 'warning cycle'],
    ['', 'error cycle'],
  ])('an import between old members is judged as ever, under %j', async (config, verdict) => {
    const after = { ...dial, 'widgets/clock.js': widget('clock', "import './meter.js';") };
    expect(await verdictsOf(changed({ ...before, [CONFIG]: config + ENTRY }, after))).toEqual([
      verdict,
    ]);
  });

  test('the cycle is still listed, and counts with --all', async () => {
    const repo = changed(before, dial);
    expect(await repo.cycles()).toHaveLength(1);
    expect(await repo.verdicts({ base: 'HEAD', all: true })).toEqual(['error cycle']);
  });
});

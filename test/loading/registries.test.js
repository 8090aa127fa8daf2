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

describe('what is said beside an entry', () => {
  const before = { ...panel(), [CONFIG]: RELAXED + ENTRY };
  const findingOf = async (repo, options) =>
    (await repo.run('check', { base: 'HEAD', ...options })).findings.find(
      ({ rule }) => rule === 'cycle',
    );

  test('a loop between two widgets is cut there, and nowhere else', async () => {
    const { message, hint } = await findingOf(
      changed(before, {
        'widgets/all.js': barrel(...SIBLINGS, 'dial', 'knob'),
        'widgets/dial.js': widget('dial', "import './knob.js';"),
        'widgets/knob.js': widget('knob', "import './dial.js';"),
      }),
    );
    expect(message).toBe('widgets/dial.js → widgets/knob.js → widgets/dial.js');
    expect(hint).toContain('only loops that pass widgets/all.js');
    expect(hint).not.toContain('Also cut');
  });

  test('a file from outside is named', async () => {
    const { message, hint } = await findingOf(
      changed(before, {
        ...dial,
        'widgets/dial.js': widget('dial', "import '../hand.js';"),
        'hand.js': "import './screen.js';\n",
      }),
    );
    expect(message).toContain('hand.js');
    expect(hint).toMatch(/^hand\.js may not join/);
    expect(hint).not.toMatch(/cut:? widgets\/all\.js/);
  });

  test.each([
    ['all.js', 'al.js', '"through" names no file: widgets/al.js'],
    ['[widgets]', '[wigets]', '"paths" matches no file, in the entry through widgets/all.js'],
  ])('a mistyped %s gets a warning', async (right, wrong, message) => {
    const repo = changed(before, { [CONFIG]: ENTRY.replace(right, wrong) });
    expect((await repo.run('check', { base: 'HEAD' })).warnings).toEqual([
      { path: CONFIG, message },
    ]);
  });

  test('--all mentions the entry', async () => {
    const { hint } = await findingOf(Repo.create(before), { all: true });
    expect(hint).toContain('The entry through widgets/all.js only lets files join.');
  });

  test('the first file of a folder has no siblings', async () => {
    const { hint } = await findingOf(
      changed(panel(), {
        'widgets/all.js': barrel(...SIBLINGS, 'round/dial'),
        'widgets/round/dial.js': "import '../../screen.js';\n",
      }),
    );
    expect(hint).toContain('joins the cycle as 3 files of widgets do.');
  });
});

describe('a new widget with a new job', () => {
  const JOBS = '  - { rule: cycle, paths: [jobs], through: widgets/clock.js, reason: Jobs. }\n';
  const job = (...more) => lines("import '../screen.js';", ...more);
  const before = (config) => ({
    ...panel(),
    'widgets/clock.js': widget('clock', "import '../jobs/tick.js';"),
    'jobs/tick.js': job(),
    'jobs/idle.js': job(),
    [CONFIG]: RELAXED + config,
  });
  const dialWith = (name, text) => ({
    ...dial,
    'widgets/dial.js': widget('dial', `import '../jobs/${name}.js';`),
    [`jobs/${name}.js`]: text,
  });

  test('may join where both folders have an entry', async () => {
    expect(await verdictsOf(changed(before(ENTRY + JOBS), dialWith('turn', job())))).toEqual([]);
  });

  test.each([
    ['no entry for the jobs', ENTRY, dialWith('turn', job())],
    ['an old job that is pulled in', ENTRY + JOBS, dialWith('idle', job())],
    ['a loop between the two', ENTRY + JOBS, dialWith('turn', job("import '../widgets/dial.js';"))],
    ['a crash', ENTRY + JOBS, dialWith('turn', "import { draw } from '../screen.js';\ndraw();\n")],
  ])('fails with %s', async (_, config, after) => {
    expect(await verdictsOf(changed(before(config), after))).toContain('error cycle');
  });
});

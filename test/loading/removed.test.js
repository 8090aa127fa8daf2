import { expect, test } from 'vitest';
import { Repo } from '../support/repo.js';
import { CONFIG, lines } from '../support/sources.js';
import {
  changed,
  commonJsPackage,
  esPackage,
  loadsInNode,
  loadsInPython,
  verdictsOf,
} from './support.js';

const lid = { 'lid.js': 'export const lid = 1, knob = 2;\n' };
const noKnob = { 'lid.js': 'export const lid = 1;\n' };
const usesKnob = {
  ...esPackage,
  ...lid,
  'main.js': lines("import { knob } from './lid.js';", 'console.log(knob);'),
};
const required = { ...commonJsPackage, 'lid.js': 'exports.lid = 1;\nexports.knob = 2;\n' };

test.each([
  ['an export', usesKnob, noKnob],
  ['a file', usesKnob, { 'lid.js': null }],
  ['a required file', { ...required, 'main.js': "require('./lid.js');\n" }, { 'lid.js': null }],
])('%s that is gone, and imported on load, is shown once', async (_, before, after) => {
  const repo = changed(before, after);
  expect([loadsInNode(repo), await verdictsOf(repo)]).toEqual([false, ['error load-crash']]);
});

test.each([
  [
    'in a function',
    { ...required, 'main.js': "exports.run = () => require('./lid.js');\n" },
    { 'lid.js': null },
  ],
  [
    'in a try',
    { ...required, 'main.js': "try { require('./lid.js'); } catch {}\n" },
    { 'lid.js': null },
  ],
  [
    'of a CommonJS name',
    { ...required, 'main.js': "const { knob } = require('./lid.js');\n" },
    { 'lid.js': 'exports.lid = 1;\n' },
  ],
  [
    'of a type',
    {
      'lid.ts': 'export type Lid = 1;\n',
      'pot.ts': "import { Lid } from './lid';\nexport let lid: Lid;\n",
    },
    { 'lid.ts': null },
  ],
  ['of a file that may now be generated', usesKnob, { 'lid.js': null, '.gitignore': 'lid.js\n' }],
])('an import %s only dangles', async (_, before, after) => {
  expect(await verdictsOf(changed(before, after))).toEqual(['warning dangling-import']);
});

test.each([
  ['a name', 'from kiln.lid import KNOB', { 'kiln/lid.py': 'LID = 1\n' }],
  ['a module', 'import kiln.lid', { 'kiln/lid.py': null }],
  ['a module of a package', 'from . import lid', { 'kiln/lid.py': null }],
  ['a module beside the package', 'import helpers', { 'helpers.py': null }],
])('Python: %s that is gone', async (_, statement, after) => {
  const before = {
    'kiln/__init__.py': '',
    'kiln/lid.py': 'LID = 1\nKNOB = 2\n',
    'helpers.py': 'HELP = 1\n',
    'kiln/pot.py': `${statement}\n`,
  };
  const repo = changed(before, after);
  expect([loadsInPython(repo, 'kiln.pot'), await verdictsOf(repo)]).toEqual([
    false,
    ['error load-crash'],
  ]);
});

test('it stays a dangling import for those who have accepted one, or for whom crashes do not fail', async () => {
  const accept = 'accept:\n  - { rule: dangling-import, paths: [main.js], reason: Known }\n';
  expect(await verdictsOf(changed({ ...usesKnob, [CONFIG]: accept }, noKnob))).toEqual([]);
  const repo = changed({ ...usesKnob, [CONFIG]: 'rules: { load-crash: off }\n' }, noKnob);
  expect(await verdictsOf(repo)).toEqual(['warning dangling-import']);
  const { findings } = await changed(usesKnob, noKnob).run('impact', { base: 'HEAD' });
  expect(findings.map(({ rule }) => rule)).toEqual(['dangling-import']);
});

test.each([
  [
    'a global statement',
    { 'kiln/lid.py': lines('def start():', '    global KNOB', '    KNOB = 2', 'start()') },
  ],
  [
    'an alias in sys.modules',
    {
      'kiln/lid.py': null,
      'kiln/cover.py': 'KNOB = 2\n',
      'kiln/__init__.py': lines(
        'import sys',
        'from kiln import cover',
        'sys.modules["kiln.lid"] = cover',
      ),
    },
  ],
])('Python: what %s keeps is no crash', async (_, after) => {
  const repo = changed(
    {
      'kiln/__init__.py': '',
      'kiln/lid.py': 'KNOB = 2\n',
      'kiln/pot.py': 'from kiln.lid import KNOB\n',
    },
    after,
  );
  expect([loadsInPython(repo, 'kiln.pot'), await verdictsOf(repo)]).toEqual([
    true,
    ['warning dangling-import'],
  ]);
});

const underJest = { 'package.json': { name: 'kiln', devDependencies: { jest: '29' } }, ...lid };
const importsKnob = "import { knob } from './lid.js';\n";
const readsKnob = `${importsKnob}console.log(knob);\n`;
const noLid = { 'lid.js': null };
const [DANGLES, CRASHES] = ['warning dangling-import', 'error load-crash'];

test.each([
  ['a rewritten test reads a lost name', { 'lid.test.js': readsKnob }, noKnob, DANGLES],
  ['a rewritten test uses nothing of a lost file', { 'lid.test.js': importsKnob }, noLid, DANGLES],
  ['a rewritten test reads from a lost file', { 'lid.test.js': readsKnob }, noLid, CRASHES],
  ['a rewritten test runs a lost file', { 'lid.test.js': "import './lid.js';\n" }, noLid, CRASHES],
  ['compiled code never uses a lost name', { 'pot.jsx': importsKnob }, noKnob, DANGLES],
  ['compiled code reads a lost name', { 'pot.jsx': readsKnob }, noKnob, CRASHES],
  [
    'compiled code passes a lost name on',
    { 'pot.jsx': "export { knob } from './lid.js';\n" },
    noKnob,
    CRASHES,
  ],
  ['Node links a lost name that is never used', { 'pot.mjs': importsKnob }, noKnob, CRASHES],
])('%s', async (_, importer, after, verdict) => {
  expect(await verdictsOf(changed({ ...underJest, ...importer }, after))).toEqual([verdict]);
});

test.each([
  ['web.py', 'TITLE = "Books"\n', 'TITLE = "Books\n'],
  ['web.js', 'export const title = "Books";\n', 'export const title = "Books;\n'],
])('%s that no longer parses is a warning, once', async (path, whole, broken) => {
  const repo = Repo.create({ [path]: whole }).write({ [path]: broken });
  expect((await repo.run('check', { base: 'HEAD' })).findings[0]).toMatchObject({
    rule: 'load-crash',
    severity: 'warning',
    evidence: [{ path, line: 1 }],
  });
  repo.commit({ [path]: broken }).write({ [path]: `${broken}\n` });
  expect(await repo.verdicts({ base: 'HEAD' })).toEqual([]);
});

import fs from 'node:fs';
import { expect, test } from 'vitest';
import { Repo } from '../support/repo.js';
import { CONFIG, lines, tsconfig } from '../support/sources.js';
import { esPackage } from './support.js';

const kiln = {
  ...esPackage,
  'main.js': "import './start.js';\n",
  'start.js': "import './pot.js';\n",
  'pot.js': lines("import { lid } from './lid.js';", 'export const SIZE = 1, pot = () => lid;'),
  'lid.js': lines(
    "import { SIZE } from './pot.js';",
    "import { run } from './run.js';",
    'export const lid = run(() => SIZE);',
  ),
  'run.js': 'export const run = (work) => work();\n',
  'other.js': 'export const other = 1;\n',
};

const gradesOf = async (repo) => (await repo.run('cycles')).cycles.map(({ load }) => load);

function storedStages(repo) {
  return fs
    .readdirSync(repo.path('.git/toolkit/cache'), { recursive: true })
    .filter((path) => /load-(trials|mishaps)./.test(path))
    .sort();
}

test('an unrelated edit or a new file examines nothing again', async () => {
  const repo = Repo.create(kiln);
  expect(await gradesOf(repo)).toEqual(['crashes']);
  const stored = storedStages(repo);
  expect(stored).toHaveLength(2);
  repo.write({ 'other.js': "import './run.js';\n", 'new.js': 'export {};\n' });
  expect([await gradesOf(repo), storedStages(repo)]).toEqual([['crashes'], stored]);
});

const safeStart = { ...kiln, 'start.js': "import './lid.js';\n" };
const annotated = {
  'app/__init__.py': '',
  'app/pot.py': lines('import app.lid', 'class Pot: pass'),
  'app/lid.py': lines('from app import pot', 'def fit(onto: pot.Pot): pass'),
};
const decorated = {
  'pot.ts': lines("import { Lid } from './lid';", 'export class Pot { lid = () => new Lid(); }'),
  'lid.ts': lines(
    "import { Pot } from './pot';",
    'declare const inject: any;',
    '@inject export class Lid { constructor(pot: Pot) { new Pot(); } }',
  ),
};

test.each([
  ['a member', kiln, { 'lid.js': kiln['lid.js'].replace('run(() => SIZE)', '() => SIZE') }],
  ['a helper outside the cycle', kiln, { 'run.js': 'export const run = (work) => work;\n' }],
  ['a file on the way in', kiln, safeStart],
  ['the manifest', kiln, { 'package.json': { name: 'kiln', type: 'module', main: 'lid.js' } }],
  ['a new test', safeStart, { 'pot.test.js': "import './pot.js';\n" }],
  ['the entries of the config', safeStart, { [CONFIG]: 'entries: [pot.js]\n' }],
  ["Python's version", annotated, { '.python-version': '3.14\n' }],
  [
    'a compiler option',
    decorated,
    { 'tsconfig.json': tsconfig({ experimentalDecorators: true, emitDecoratorMetadata: true }) },
  ],
])('after an edit to %s, the grade changes as it does in a cold run', async (_, before, after) => {
  const repo = Repo.create(before);
  const former = await gradesOf(repo);
  const warm = await repo.write(after).run('cycles');
  fs.rmSync(repo.path('.git/toolkit'), { recursive: true });
  expect(warm).toEqual(await repo.run('cycles'));
  expect(warm.cycles.map(({ load }) => load)).not.toEqual(former);
});

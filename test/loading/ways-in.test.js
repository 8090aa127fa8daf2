import { describe, expect, test } from 'vitest';
import { openChange } from '../../src/change/change.ts';
import { answer } from '../../src/commands/answer.ts';
import { mendedCrashes } from '../../src/loading/mended-crashes.ts';
import { Repo } from '../support/repo.js';
import { CONFIG, lines } from '../support/sources.js';
import {
  changed,
  commonJsPackage,
  esPackage,
  loadFindings,
  loadsInNode,
  loadsInPython,
} from './support.js';

const pot = lines("import { lid } from './lid.js';", 'export const SIZE = 1, pot = () => lid;');
const lid = (value) => lines("import { SIZE } from './pot.js';", `export const lid = ${value};`);
const kiln = (first, value) => ({
  ...esPackage,
  'main.js': `import './${first}.js';\n`,
  'pot.js': pot,
  'lid.js': lid(value),
});

describe('a loop through a package that is loaded on the way', () => {
  const app = (client) => ({
    'pyproject.toml': lines(
      '[project]',
      'name = "app"',
      '[project.scripts]',
      'app = "app.cli:main"',
    ),
    'app/__init__.py': '',
    'app/cli.py': lines('from app.effort import LEVELS', 'def main(): pass'),
    'app/effort.py': lines('from app.models.errors import Refusal', 'LEVELS = 1'),
    'app/models/__init__.py': 'from app.models import client\n',
    'app/models/errors.py': 'class Refusal(Exception): pass\n',
    'app/models/client.py': client,
  });

  test('is listed by cycles where it crashes, and leaves the exit code alone', async () => {
    const repo = Repo.create(app('from app.effort import LEVELS\n'));
    expect(loadsInPython(repo, 'app.cli')).toBe(false);
    expect((await repo.run('cycles')).hiddenLoops).toMatchObject([
      {
        load: 'crashes',
        files: ['app/effort.py', 'app/models/__init__.py', 'app/models/client.py'],
      },
    ]);
    const { status, stdout } = repo.cli('cycles');
    expect(stdout).toContain('No cycles, but 1 hidden loop that can crash.');
    expect(status).toBe(0);
  });

  test('is not listed where nothing is read early', async () => {
    const repo = Repo.create(app('from app import effort\n'));
    expect(loadsInPython(repo, 'app.cli')).toBe(true);
    expect((await repo.run('cycles')).hiddenLoops).toEqual([]);
  });
});

const WRAPPERS = {
  'asks for module': (take) =>
    `(function (make) { if (typeof module === 'object' && module.exports) module.exports = make(${take}); })`,
  'asks for AMD first': (take) =>
    `(function (make) { if (typeof define === 'function' && define.amd) define([], make); else if (typeof exports == 'object') module.exports = make(${take}); else this.tools = make(); })`,
  'is an expression': (take) =>
    `!function (make) { 'object' == typeof exports && typeof module !== 'undefined' ? module.exports = make(${take}) : make(); }`,
};

describe.each(Object.entries(WRAPPERS))('a UMD wrapper that %s', (_, wrap) => {
  test.each([
    ['tools.id.bind(tools)', false],
    ['1', true],
  ])('with %s, where loading works: %s', async (value, works) => {
    const tools = (take) => `${wrap(take)}(function () { return { id() {} }; });\n`;
    const before = {
      ...commonJsPackage,
      'main.js': "require('./tools');\n",
      'tools.js': tools(''),
      'file.js': lines("var tools = require('./tools');", `exports.go = ${value};`),
    };
    const repo = changed(before, { 'tools.js': tools("require('./file')") });
    expect([loadsInNode(repo), (await loadFindings(repo)).length]).toEqual([works, works ? 0 : 1]);
  });
});

describe('entries in the config', () => {
  test('a crash from one fails', async () => {
    const repo = changed(kiln('lid', '() => SIZE'), { 'lid.js': lid('SIZE') });
    expect(await loadFindings(repo)).toEqual([]);
    expect(loadsInNode(repo, 'pot.js')).toBe(false);
    expect(await loadFindings(repo.write({ [CONFIG]: 'entries: ["p*.js"]\n' }))).toMatchObject([
      { severity: 'error', message: expect.stringMatching(/^Importing pot.js throws/) },
    ]);
  });

  test('a list that matches nothing gets a warning', async () => {
    const repo = Repo.create({ ...kiln('lid', '1'), [CONFIG]: 'entries: [pots]\n' });
    expect((await repo.run('check')).warnings).toEqual([
      { path: CONFIG, message: '"entries" matches no source file' },
    ]);
  });
});

test.each([
  ['deferring the read', ['SIZE'], { 'lid.js': lid('() => SIZE') }],
  ['another order outside the cycle', ['SIZE'], { 'main.js': "import './lid.js';\n" }],
  ['an edit that leaves the crash', [], { 'lid.js': `\n${lid('SIZE + 1')}` }],
  ['a syntax error that hides it', [], { 'lid.js': lid('= SIZE') }],
])('%s is credited with mending %j', async (_, names, after) => {
  const repo = changed(kiln('pot', 'SIZE'), after);
  const { mended } = await answer({ cwd: repo.dir }, async (project) => ({
    mended: await mendedCrashes(await openChange(project, 'HEAD')),
    warnings: [],
  }));
  expect(mended.map(({ name }) => name)).toEqual(names);
  expect(loadsInNode(repo)).toBe(names.length > 0);
});

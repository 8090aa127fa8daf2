import { describe, expect, test } from 'vitest';
import { Repo } from '../support/repo.js';
import { CONFIG, lines } from '../support/sources.js';
import { changed, esPackage, verdictsOf } from './support.js';

function pair(folder, lidValue) {
  return {
    [`${folder}/pot.js`]: lines(
      "import { lid } from './lid.js';",
      'export const SIZE = 1;',
      'export const pot = () => lid;',
    ),
    [`${folder}/lid.js`]: lines(
      "import { SIZE } from './pot.js';",
      `export const lid = ${lidValue};`,
    ),
  };
}

const graded = {
  ...esPackage,
  ...pair('a-calm', '() => SIZE'),
  ...pair('b-doubtful', 'process.env.DEBUG && SIZE'),
  ...pair('c-lucky', 'SIZE'),
  ...pair('d-broken', 'SIZE'),
  'main.js': lines(
    ...['a-calm/pot', 'b-doubtful/pot', 'c-lucky/lid', 'd-broken/pot'].map(
      (file) => `import './${file}.js';`,
    ),
  ),
};

test('cycles grades every group, worst first', async () => {
  const { cycles } = await Repo.create(graded).run('cycles');
  expect(cycles.map(({ files, load, earlyRead }) => [files[0], load, earlyRead?.entry])).toEqual([
    ['d-broken/lid.js', 'crashes', 'main.js'],
    ['c-lucky/lid.js', 'depends-on-entry', 'c-lucky/pot.js'],
    ['b-doubtful/lid.js', 'unknown', 'b-doubtful/pot.js'],
    ['a-calm/lid.js', 'harmless', undefined],
  ]);
});

test('so does the audit', async () => {
  const { findings } = await Repo.create(graded).run('audit');
  const ofLoading = findings.filter(({ rule }) => rule === 'load-crash' || rule === 'cycle');
  expect(
    ofLoading.map(({ rule, hint }) => (rule === 'cycle' ? hint.split(' ', 3).join(' ') : rule)),
  ).toEqual([
    'load-crash',
    'It crashes when',
    'It would crash',
    'It may crash',
    'Harmless today: nothing',
  ]);
});

test('a large group is graded from the doors that matter', async () => {
  const ring = Array.from({ length: 60 }, (_, at) => [
    `m${at}.js`,
    lines(
      `import { value as next } from './m${(at + 1) % 60}.js';`,
      `export const value = ${at === 40 ? 'next' : '() => next'};`,
    ),
  ]);
  const { cycles } = await Repo.create({
    ...esPackage,
    ...Object.fromEntries(ring),
    'main.js': "import './m0.js';\n",
  }).run('cycles');
  expect(cycles).toMatchObject([{ load: 'depends-on-entry', earlyRead: { entry: 'm41.js' } }]);
});

test.each([
  [
    'a loop of awaited imports',
    { 'a.js': "await import('./b.js');\nexport {};\n", 'b.js': "import './a.js';\n" },
  ],
  [
    'a language whose loading is not followed',
    { 'a.h': '#include "b.h"\n', 'b.h': '#include "a.h"\n' },
  ],
  [
    'a file with a syntax error',
    {
      ...pair('src', '() => SIZE'),
      'src/lid.js': "import { SIZE } from './pot.js';\nconst = SIZE;\n",
    },
  ],
])('%s is never called harmless', async (_, files) => {
  expect((await Repo.create(files).run('cycles')).cycles).toMatchObject([{ load: 'unknown' }]);
});

describe('cycles.strict', () => {
  const relaxed = { ...esPackage, [CONFIG]: 'cycles:\n  strict: false\n' };
  const group = {
    'main.js': lines("export * from './lid.js';", "export * from './pot.js';"),
    'pot.js': lines("import { lid } from './main.js';", 'export const pot = () => lid;'),
    'lid.js': lines("import { pot } from './main.js';", 'export const lid = () => pot;'),
  };
  const shortcut = { 'pot.js': group['pot.js'].replace('main', 'lid') };

  test('without the key a harmless cycle fails, and says how to keep it', async () => {
    const { findings } = await changed({ ...esPackage, ...group }, shortcut).run('check', {
      base: 'HEAD',
    });
    expect(findings[0]).toMatchObject({ rule: 'cycle', severity: 'error' });
    expect(findings[0].hint).toMatch(/^Harmless today.*`accept`.*`cycles: { strict: false }`/);
  });

  test.each([
    ['a harmless import inside an old group', 'warning', shortcut],
    ['a harmless cycle among tests', 'warning', pair('test/models', '() => SIZE')],
    [
      'an import inside an old group that is read early',
      'error',
      { 'pot.js': shortcut['pot.js'].replace('() => lid', 'lid') },
    ],
    ['a new group in the product', 'error', pair('src', '() => SIZE')],
    [
      'a larger group',
      'error',
      { 'knob.js': "import './main.js';\n", 'lid.js': `import './knob.js';\n${group['lid.js']}` },
    ],
  ])('with false, %s is a(n) %s', async (_, severity, after) => {
    expect(await verdictsOf(changed({ ...relaxed, ...group }, after))).toEqual([
      `${severity} cycle`,
    ]);
  });

  test('with false, a group that trades one file for another only warns', async () => {
    const after = {
      'main.js': group['main.js'].replace('./lid', './knob'),
      'pot.js': group['pot.js'].replace('{ lid }', '{ knob as lid }'),
      'knob.js': lines("import * as all from './main.js';", 'export const knob = () => [all];'),
    };
    const { findings } = await changed({ ...relaxed, ...group }, after).run('check', {
      base: 'HEAD',
    });
    expect(findings[0]).toMatchObject({
      severity: 'warning',
      hint: expect.stringContaining('no larger than before'),
    });
  });

  test('with false, a cycle that crashes a test still fails', async () => {
    const after = {
      ...pair('test/models', 'SIZE'),
      'test/pot.test.js': "import './models/pot.js';\n",
    };
    expect(await verdictsOf(changed(relaxed, after))).toEqual(['error load-crash', 'error cycle']);
  });
});

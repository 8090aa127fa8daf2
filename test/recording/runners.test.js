import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { projectRoot, Repo } from '../support/repo.js';
import { lines } from '../support/sources.js';
import { installedWith, node24 } from '../support/tools.js';
import { nodeTestOf, picked, record, taxes } from './support.js';

const READER = "rates() { return readFileSync('data/rates.csv', 'utf8'); }";
const BODIES = {
  home: "tax('home');",
  abroad: "tax('abroad');",
  free: "tax('free'); rates();",
};
const typed = (code) =>
  `interface Unused {\n  a: 1;\n}\n${code.replace('tax(kind)', 'tax(kind: string): number')}`;
const esSource = `import { readFileSync } from 'node:fs';\n${taxes()}export function ${READER}\n`;
const commonSource = lines(
  "const { readFileSync } = require('node:fs');",
  taxes('function'),
  `function ${READER}`,
  'module.exports = { tax, rates };',
);
const IMPORT = "import { tax, rates } from '../src/tax';";
const REQUIRE = "const { tax, rates } = require('../src/tax');";
const globalTest = (head) => (body) => `${head}\ntest('it', () => { ${body} });\n`;

const vitest = (modules, ...flags) => ({
  modules,
  source: ['src/tax.ts', typed(esSource)],
  testOf: globalTest(IMPORT),
  manifest: { type: 'module' },
  command: ['node_modules/.bin/vitest', 'run', '--globals', ...flags],
});
const ownModules = () => join(projectRoot, 'node_modules');
const jest = (version, manifest) => ({
  modules: () => installedWith('jest', version),
  source: ['src/tax.js', commonSource],
  testOf: globalTest(REQUIRE),
  manifest: { scripts: { test: 'jest --runInBand' }, ...manifest },
  command: ['npm', 'test'],
});
const nodeTest = (program) => ({
  source: ['src/tax.js', esSource.replaceAll('\n', '\r\n')],
  testOf: (body) => nodeTestOf(body, IMPORT.replace("tax'", "tax.js'")),
  manifest: { type: 'module' },
  command: () => [program(), '--test'],
});

const SET_UPS = {
  'Vitest in processes': vitest(ownModules),
  'Vitest in threads, where the command asks for coverage': vitest(
    ownModules,
    '--pool=threads',
    '--coverage',
  ),
  'Vitest in a vm': vitest(ownModules, '--pool=vmThreads'),
  'Vitest without isolation': vitest(ownModules, '--no-isolate', '--maxWorkers=1'),
  'Vitest 5': {
    ...vitest(() => installedWith('vitest', '5')),
    command: () => [node24(), 'node_modules/vitest/vitest.mjs', 'run', '--globals'],
  },
  'Vitest 2': vitest(() => installedWith('vitest', '2')),
  'Jest 27': jest('27'),
  'Jest through Babel': jest('30'),
  'Jest 29 in workers, with no transform': jest('29', {
    scripts: { test: 'jest --maxWorkers=2' },
    jest: { transform: {} },
  }),
  'Jest with ES modules, from a script that sets NODE_OPTIONS': {
    ...jest('30', {
      type: 'module',
      scripts: { test: 'NODE_OPTIONS=--experimental-vm-modules jest' },
    }),
    source: ['src/tax.js', esSource],
    testOf: globalTest(IMPORT),
  },
  'node:test': nodeTest(() => 'node'),
  'node:test on Node 24': nodeTest(node24),
};

function projectOf({ modules, source: [path, text], testOf, manifest }, bodies = BODIES) {
  const tests = Object.entries(bodies).map(([name, body]) => [
    `test/${name}.test.js`,
    testOf(body),
  ]);
  const repo = Repo.create({
    'package.json': manifest,
    '.gitignore': 'node_modules\ncoverage\n',
    'data/rates.csv': 'home,19\n',
    [path]: text,
    ...Object.fromEntries(tests),
  });
  return modules ? repo.write({ node_modules: { link: modules() } }) : repo;
}

const commandOf = ({ command }) => (typeof command === 'function' ? command() : command);

test.each(Object.entries(SET_UPS))('%s', async (_, setUp) => {
  const repo = record(projectOf(setUp), commandOf(setUp));
  const [path] = setUp.source;
  expect(await picked(repo, path, '19', '20', { recording: false })).toEqual([
    'abroad',
    'free',
    'home',
  ]);
  expect(await picked(repo, path, '19', '20')).toEqual(['home']);
  expect(await picked(repo, path, 'return 5', 'return 6')).toEqual(['abroad']);
  expect(await picked(repo, 'data/rates.csv', '19', '20')).toEqual(['free']);
  expect(repo.git('status', '--porcelain')).toBe('');
});

describe.each(['Vitest in processes', 'Jest through Babel', 'node:test'])('%s', (name) => {
  test('a file that fails, skips or starts a process is picked by its code', async () => {
    const setUp = SET_UPS[name];
    const child = "process.getBuiltinModule('child_process').execFileSync('git', ['--version']);";
    const repo = projectOf(setUp, {
      ...BODIES,
      fails: "tax('free'); throw new Error('no');",
      starts: `tax('free'); ${child}`,
    });
    repo.commit({
      'test/skips.test.js': `${setUp.testOf("tax('free');")}test.skip('later', () => tax('home'));\n`,
    });
    const { status, stdout, stderr } = repo.cli('record', '--', ...commandOf(setUp));
    expect(status).toBe(1);
    expect(stdout + stderr).toContain('fails.test.js');
    expect(stderr).toContain('1 test file not recorded (failed): test/fails.test.js');
    expect(await picked(repo, setUp.source[0], '19', '20')).toEqual([
      'fails',
      'home',
      'skips',
      'starts',
    ]);
  });
});

test.each(['v8', 'babel'])("Jest's own coverage by %s stays right", async (provider) => {
  const command = [
    'node_modules/.bin/jest',
    'home.test',
    'free.test',
    '--coverage',
    `--coverageProvider=${provider}`,
    '--coverageReporters=text',
  ];
  const repo = projectOf(SET_UPS['Jest through Babel']);
  const plain = repo.trySh(command.join(' ')).stdout;
  expect(plain).toContain('tax.js');
  expect(repo.cli('record', '--', ...command).stdout).toBe(plain);
  expect(await picked(repo, 'src/tax.js', '19', '20')).toEqual(['abroad', 'home']);
});

test('built code leads back to its source through a map beside it', async () => {
  const setUp = SET_UPS['node:test'];
  const repo = projectOf({
    ...setUp,
    source: ['src/tax.ts', typed(esSource)],
    testOf: (body) => nodeTestOf(body, "import { tax, rates } from '../dist/all.js';"),
  }).commit({ '.gitignore': 'dist\n' });
  repo.sh(`${ownModules()}/.bin/esbuild src/tax.ts --minify --sourcemap --outfile=dist/all.js`);
  expect(await picked(record(repo), 'src/tax.ts', 'return 5', 'return 6')).toEqual(['abroad']);
});

test('code that a test takes as text counts as read', async () => {
  const setUp = SET_UPS['Vitest in processes'];
  const bodies = {
    ...BODIES,
    raw: "return import('../src/tax.ts?raw');",
    text: "tax('free'); process.getBuiltinModule('fs').readFileSync('src/tax.ts');",
  };
  const repo = record(projectOf(setUp, bodies), setUp.command);
  expect(await picked(repo, 'src/tax.ts', '19', '20')).toEqual(['home', 'raw', 'text']);
});

test("what Jest reads for itself is no test's data", async () => {
  const setUp = SET_UPS['Jest through Babel'];
  const repo = record(projectOf(setUp), setUp.command);
  repo.commit({ 'package.json': { ...setUp.manifest, version: '2.0.0' } });
  expect(await picked(repo, 'src/tax.js', '19', '20')).toEqual(['home']);
});

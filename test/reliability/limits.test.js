import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { LARGEST_FILE, MOST_FILES, MOST_SOURCE_FILES } from '../../src/base/limits.ts';
import { ParserPool } from '../../src/code/parsers/pool.ts';
import { bin, Repo } from '../support/repo.js';
import { CONFIG, loopingTax, shop, uses } from '../support/sources.js';

/** Under a cap on the heap of each process, and on time. */
function capped(repo, args, heapMegabytes = 256) {
  const env = { ...repo.environment(), NODE_OPTIONS: `--max-old-space-size=${heapMegabytes}` };
  const { status, stdout, stderr } = spawnSync(process.execPath, [bin, ...args], {
    cwd: repo.dir,
    env,
    encoding: 'utf8',
    timeout: 100_000,
    maxBuffer: 2 ** 28,
  });
  return {
    status,
    stderr,
    result: args.includes('--json') && stdout ? JSON.parse(stdout) : stdout,
  };
}

const warningsOf = ({ warnings }) =>
  Object.fromEntries(warnings.map(({ path, message }) => [path, message]));
const nested = (depth, open, close) =>
  `${`${open}\n`.repeat(depth)}1\n${`${close}\n`.repeat(depth)}`;
/** Overflows the stack of the native parser, which no `catch` survives. */
const CRASHING = `export const deep = ${nested(200_000, '[', ']')}`;

test('a file that crashes the native parser costs that file, in every command', () => {
  const repo = Repo.create({
    ...shop,
    ...loopingTax,
    'src/deep.ts': CRASHING,
    'src/deep.vue': `<script>\n${CRASHING}</script>\n`,
  });
  const { status, result } = capped(repo, ['cycles', '--json']);
  expect([status, result.cycles.map(({ files }) => files)]).toEqual([
    1,
    [['src/cart.ts', 'src/tax.ts']],
  ]);
  expect(warningsOf(result)).toEqual({
    'src/deep.ts': 'not read, because it crashes the parser',
    'src/deep.vue': 'not read, because it crashes the parser',
  });
  repo.edit('src/deep.ts', (text) => `${text}// more\n`);
  for (const args of [
    ['index'],
    ['check'],
    ['impact'],
    ['audit'],
    ['search', 'tax'],
    ['outline', 'src/deep.ts'],
    ['pack', '--compress'],
  ]) {
    expect(capped(repo, args).status, args.join(' ')).toBe(0);
  }
});

test('code is read to a depth of 2,000, and named past what can be read', () => {
  const repo = Repo.create({
    ...shop,
    'src/list.ts': `export const list = ${nested(2000, '[', ']')}import './tax';\n`,
    'src/sum.ts': `export const sum = ${'1 +\n'.repeat(2000)}1;\nimport './tax';\n`,
    'src/long.ts': `export const sum = ${'1 +\n'.repeat(50_000)}1;\n`,
    'src/deep.py': `import os\nx = ${nested(50_000, '[', ']')}`,
  });
  const { status, result } = capped(repo, ['graph', '--json']);
  expect([status, result.edges.map(({ from }) => from)]).toEqual([
    0,
    ['src/cart.ts', 'src/list.ts', 'src/sum.ts'],
  ]);
  expect(warningsOf(result)['src/long.ts']).toMatch(/nested too deeply|crashes the parser/);
  expect(capped(repo, ['index']).status).toBe(0);
});

test('manifests that are too deep or too large are named and left out', () => {
  const repo = Repo.create({
    ...shop,
    'a/package.json': `{"x": ${nested(100_000, '[', ']')}}`,
    'b/tsconfig.json': `// a comment\n{"x": ${nested(100_000, '[', ']')}}`,
    'c/pnpm-workspace.yaml': 'packages: &a [*a]\n',
    'd/package.json': `{}${' '.repeat(9 * 2 ** 20)}`,
    'e/composer.json': `{"require": ${nested(100_000, '[', ']')}}`,
    'e/compose.yml': `services: ${nested(5000, ' [', ' ]')}`,
    'e/Cargo.toml': `x = ${nested(100_000, '[', ']')}`,
  });
  expect(warningsOf(capped(repo, ['graph', '--json']).result)).toEqual({
    'a/package.json': 'not read, because it is nested more than 100 levels deep',
    'b/tsconfig.json': 'not read, because it is nested more than 100 levels deep',
    'c/pnpm-workspace.yaml': 'not read, because it is nested more than 100 levels deep',
    'd/package.json': 'not read, because it is larger than 8 MiB',
  });
  for (const command of ['index', 'audit']) expect(capped(repo, [command]).status, command).toBe(0);
});

test.each([`exclude: ${nested(5000, ' [', ' ]')}`, 'exclude: &a [*a]\n'])(
  'a config without a bottom is refused (%#)',
  (text) => {
    const { status, stderr } = capped(Repo.create({ ...shop, [CONFIG]: text }), ['check']);
    expect([status, stderr]).toEqual([2, expect.stringContaining(`${CONFIG}:`)]);
  },
);

test('configs that each extend two others are not visited without end', () => {
  const configs = Array.from({ length: 40 }, (_, at) => [
    `tsconfig${at ? `.${at}` : ''}.json`,
    { extends: Array(2).fill(`./tsconfig.${at + 1}.json`) },
  ]);
  expect(capped(Repo.create({ ...shop, ...Object.fromEntries(configs) }), ['cycles']).status).toBe(
    0,
  );
});

test('a huge source file is skipped alike on disk and in a commit', () => {
  const repo = Repo.create(shop).write({ 'src/huge.js': '' });
  fs.truncateSync(repo.path('src/huge.js'), LARGEST_FILE + 2 ** 20);
  const skipped = { 'src/huge.js': 'not read, because it is larger than 8 MiB' };
  expect(warningsOf(capped(repo, ['index', '--json']).result)).toEqual(skipped);
  repo.git('-c', 'core.compression=1', 'add', '-A');
  repo.commit().write({ '.git/toolkit': null });
  const { status, result } = capped(repo, ['check', '--ref', 'HEAD', '--json']);
  expect([status, result.index, warningsOf(result)]).toEqual([0, 'fresh', skipped]);
});

test('a file 500 folders down is read', async () => {
  const repo = Repo.create({
    ...shop,
    [`${'d/'.repeat(500)}a.ts`]: uses('tax', `${'../'.repeat(500)}src/tax`, 'a'),
  });
  expect(await repo.edges()).toHaveLength(2);
  expect(capped(repo, ['index']).status).toBe(0);
});

/** Trees can hold one subtree many times, so that a few objects make a million paths. */
function commitWith(repo, name, thousands) {
  const git = (input, ...args) => repo.gitAs({ input }, ...args);
  const blob = git('', 'hash-object', '-w', '--stdin');
  const folder = git(
    Array.from({ length: 1000 }, (_, at) => `100644 blob ${blob}\t${at}${name}\n`).join(''),
    'mktree',
  );
  return git(
    '',
    'commit-tree',
    '-m',
    'many',
    git(
      Array.from({ length: thousands }, (_, at) => `040000 tree ${folder}\t${at}\n`).join(''),
      'mktree',
    ),
  );
}

test.each([
  ['.txt', MOST_FILES, /1,001,000 files, and the limit is 1,000,000.*gitignore/s],
  ['.ts', MOST_SOURCE_FILES, /251,000 source files, and the limit is 250,000.*exclude/s],
])('too many %s files are refused', (name, limit, message) => {
  const repo = Repo.create(shop);
  const { status, stderr } = capped(
    repo,
    ['cycles', '--ref', commitWith(repo, name, limit / 1000 + 1)],
    512,
  );
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

describe.skipIf(process.platform !== 'linux')('parser processes', () => {
  const job = (text) => ({ read: 'facts', language: 'ts', content: Buffer.from(text) });
  const names = ({ value }) => value.exports.map(({ name }) => name);
  const children = () =>
    fs.readFileSync(`/proc/self/task/${process.pid}/children`, 'utf8').match(/\d+/g) ?? [];

  async function warmPool(seconds) {
    await vi.waitUntil(() => children().length === 0, { timeout: 20_000 });
    const pool = new ParserPool(seconds);
    await pool.run(job(''));
    return pool;
  }

  test('one that is killed from outside costs no file', async () => {
    const pool = await warmPool(30);
    process.kill(Number(children()[0]), 'SIGKILL');
    expect(names(await pool.run(job('export const a = 1;')))).toEqual(['a']);
  });

  test("one that hangs is the machine's failure, and the files behind it are read", async () => {
    const pool = await warmPool(3);
    process.kill(Number(children()[0]), 'SIGSTOP');
    const [first, second] = await Promise.allSettled([
      pool.run(job('export const a = 1;')),
      pool.run(job('export const b = 1;')),
    ]);
    expect([first.reason.reason, names(second.value)]).toEqual([
      'parsing it took more than 3 seconds',
      ['b'],
    ]);
  });

  test.each([
    [
      'is terminated',
      "process.kill(process.pid, 'SIGTERM'); for (;;);",
      /could not be started: SIGTERM/,
    ],
    [
      'runs out of heap',
      "fs.writeSync(2, 'JavaScript heap out of memory'); process.abort();",
      /tax\.ts.*ran out of memory/,
    ],
    [
      'gets no buffer',
      "throw new RangeError('Array buffer allocation failed');",
      /tax\.ts.*allocation failed/,
    ],
  ])(
    'one that %s over a file writes no index, passes nothing and is not remembered',
    async (_, failure, message) => {
      const repo = Repo.create({
        ...shop,
        'src/tax.ts': `${uses('cart', './cart', 'tax')}// unlucky\n`,
      });
      const preload = `const fs = require('node:fs'); const { split } = String.prototype;
      if (process.argv[1].endsWith('parser.cjs')) String.prototype.split = function (...args) {
        if (this.includes('unlucky')) { ${failure} }
        return split.apply(this, args);
      };`;
      repo.env.NODE_OPTIONS = `--require ${repo.write({ '.git/fail.cjs': preload }).path('.git/fail.cjs')}`;
      for (const command of ['index', 'cycles', 'check'])
        expect(repo.cli(command)).toMatchObject({
          status: 2,
          stderr: expect.stringMatching(message),
        });
      repo.env = {};
      expect([repo.has('PROJECT_INDEX.json'), repo.cli('cycles').status]).toEqual([false, 1]);
    },
  );

  test('one that cannot start is an error, and no file is blamed', () => {
    const repo = Repo.create({
      ...shop,
      'stop.cjs': "if (process.argv[1].endsWith('parser.cjs')) throw new Error('no room');",
    });
    repo.env.NODE_OPTIONS = `--require ${repo.path('stop.cjs')}`;
    expect(repo.cli('cycles')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('The parser could not be started: Error: no room'),
    });
    repo.env = {};
    expect(JSON.parse(repo.cli('graph', '--json').stdout)).toMatchObject({
      warnings: [],
      edges: [{ from: 'src/cart.ts' }],
    });
  });

  test('a cap on address space, which forbids the quick way to parse, changes no answer', () => {
    const long = (name) => `${uses('tax', './tax', name)}${'// a line of comment\n'.repeat(8000)}`;
    const repo = Repo.create({
      ...shop,
      'src/one.ts': long('one'),
      'src/two.ts': long('two'),
      'src/three.ts': long('three'),
    });
    const output = execFileSync(
      'sh',
      ['-c', 'ulimit -v 2000000; exec "$@"', 'sh', process.execPath, bin, 'graph', '--json'],
      { cwd: repo.dir, env: repo.environment() },
    );
    expect(JSON.parse(output)).toMatchObject({ warnings: [], edges: { length: 4 } });
  });
});

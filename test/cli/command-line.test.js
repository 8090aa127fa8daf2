import { spawnSync } from 'node:child_process';
import { PassThrough } from 'node:stream';
import { afterEach, expect, test, vi } from 'vitest';
import { readArguments } from '../../src/cli/arguments.ts';
import { COMMANDS } from '../../src/cli/commands.ts';
import { progressLine } from '../../src/cli/terminal.ts';
import { bin, Repo, scratchFolder } from '../support/repo.js';
import { CONFIG, lines, loopingTax, shop, value } from '../support/sources.js';

const ANALYSES = ['index', 'check', 'status', 'cycles', 'graph', 'hotspots', 'cochange', 'impact'];

afterEach(() => vi.restoreAllMocks());

test('a failed check reads as what, where and what next', async () => {
  const repo = (await Repo.create(shop).commitIndex()).write(loopingTax);
  const head = repo.id().slice(0, 9);
  expect(repo.cli('check')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(
      /^warning {2}This clone has no hooks.*`npx --no toolkit hooks install`\.\n$/,
    ),
    stdout: lines(
      'error  stale-index  The index is out of date for src/tax.ts.',
      '         src/tax.ts:L1  new import ./cart',
      '       Run `npx --no toolkit index` and commit the result.',
      '',
      'error  cycle  src/tax.ts → src/cart.ts → src/tax.ts',
      '         src/tax.ts:L1   imports cart (added by this change)',
      '         src/cart.ts:L1  imports tax',
      '       Harmless today: nothing is read early. Cheapest cut: src/tax.ts:L1, which uses 1 name, but not on load: move what it needs into a file outside the cycle, or pass that in as an argument. To keep it, list it under `accept` in .toolkit/config.yml, or set `rules: { cycle: warning }` there.',
      '',
      'Failed: 2 errors.',
      `Checked the work tree on ${head} against main (${head}).`,
    ),
  });
});

test.each(ANALYSES)(
  '%s names its snapshot in JSON, and prints text with and without a commit',
  (name) => {
    const repo = Repo.create(shop)
      .commit({ 'src/tax.ts': value('tax', 1), 'src/cart.ts': `${shop['src/cart.ts']}\n` })
      .write({ 'src/tax.ts': value('tax', 2) });
    expect(JSON.parse(repo.cli(name, '--json').stdout)).toMatchObject({
      commit: repo.id(),
      snapshot: 'worktree',
      warnings: [],
    });
    for (const { status, stdout, stderr } of [repo.cli(name), Repo.create().cli(name)]) {
      expect([status, stderr]).toEqual([0, '']);
      expect(stdout).toMatch(/\w.*\n$/);
      expect(stdout).not.toMatch(/undefined|null|NaN/);
    }
  },
);

test.each([
  [['chekc'], /no command "chekc".*toolkit check/s],
  [['check', '--bsae', 'main'], /no option --bsae.*--base/s],
  [['check', '--base'], /--base needs a value/],
  [['check', '--base', 'nowhere'], /"nowhere" names no commit/],
  [['check', '--base=--output=x'], /"--output=x" names no commit/],
  [['check', '--all=yes'], /--all takes no value/],
  [['check', 'src'], /takes no "src"/],
  [['check', '--staged', '--ref', 'HEAD'], /two different snapshots/],
  [['check', '-C', 'nowhere'], /nowhere is not a folder/],
  [['hotspots', '--days', 'week'], /--days must be a whole number/],
  [['hotspots', '--format', 'dot'], /no format "dot".*text, json/s],
  [['cycles', '--kinds', 'lazy'], /"lazy" is not a kind/],
  [['graph', '--by', 'team'], /file, folder or package/],
])('%j is refused with a next step and no stack trace', (args, message) => {
  const { status, stdout, stderr } = Repo.create(shop).cli(...args);
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toMatch(message);
  expect(stderr.trim().split('\n')).toHaveLength(2);
});

test('a mistake in the config, and a folder that is no repository, exit with 2', () => {
  expect(Repo.create({ [CONFIG]: '\nlayer: []' }).cli('check')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`${CONFIG}:2: unknown key`),
  });
  expect(new Repo(scratchFolder()).cli('check')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('not inside a git repository'),
  });
});

test('help works anywhere, and every example in it is a valid command line', () => {
  const nowhere = new Repo(scratchFolder());
  expect(nowhere.cli('--version').stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
  const overview = nowhere.cli('--help').stdout;
  for (const [name, { examples }] of Object.entries(COMMANDS)) {
    expect(overview).toContain(`  ${name}  `);
    expect(nowhere.cli(name, '--help').stdout).toContain(`toolkit ${examples[0][0]}`);
    for (const [line] of examples)
      expect(readArguments(line.split(' |')[0].split(' '))).toMatchObject({ kind: 'run', name });
  }
});

test('colour is off in a pipe, on when forced, and off with NO_COLOR', () => {
  const repo = Repo.create(shop);
  const isColoured = (env) => Object.assign(repo, { env }).cli('cycles').stdout.includes('\x1b[');
  expect([{}, { FORCE_COLOR: '1' }, { FORCE_COLOR: '1', NO_COLOR: '1' }].map(isColoured)).toEqual([
    false,
    true,
    false,
  ]);
});

test('long lists are cut, warnings go to stderr, and a file name cannot steer the terminal', () => {
  const files = Object.fromEntries(Array.from({ length: 48 }, (_, n) => [`f${n}.ts`, '']));
  const { stdout, stderr } = Repo.create({
    ...files,
    '\x1b[2J.ts': '',
    'wip.ts': 'function open() {',
  }).cli('graph');
  expect(stdout).toContain('and 40 more');
  expect(stdout).toContain('\\x1b[2J.ts');
  expect(stderr).toMatch(/^warning {2}wip\.ts:L1: only partly read/);
});

test('a reader that leaves early causes no error', () => {
  const files = Object.fromEntries(Array.from({ length: 2000 }, (_, n) => [`f${n}.ts`, '']));
  const { stdout, stderr } = spawnSync(
    'sh',
    ['-c', '"$0" "$1" graph --json | head -c 1', process.execPath, bin],
    {
      cwd: Repo.create().write(files).dir,
      encoding: 'utf8',
    },
  );
  expect([stdout, stderr]).toEqual(['{', '']);
});

test('progress shows only on a terminal, only once a run is slow, and is wiped', () => {
  vi.stubEnv('TERM', 'xterm');
  const written = (isTTY) => {
    const stream = Object.assign(new PassThrough(), { isTTY });
    const clock = vi.spyOn(performance, 'now').mockReturnValue(0);
    const { update, clear } = progressLine(stream);
    update({ task: 'Reading', done: 1, total: 2000 });
    clock.mockReturnValue(1000);
    update({ task: 'Reading', done: 1500, total: 2000 });
    clear();
    return String(stream.read() ?? '');
  };
  expect([written(true), written(false)]).toEqual(['\r\x1b[KReading: 1,500 of 2,000\r\x1b[K', '']);
});

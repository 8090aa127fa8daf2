import { spawn } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test } from 'vitest';
import { bin, Repo, scratchFolder } from '../support/repo.js';

const numbered = (length) => Array.from({ length }, (_, at) => `line ${at + 1}\n`).join('');
const files = {
  'src/a.ts': 'export function a() {}\nexport function b() {}\n',
  'long.txt': numbered(1000),
  '.gitignore': '.env\n',
  'docs/x/a.md': '# A\n',
};

function start(repo, ...flags) {
  const child = spawn(process.execPath, [bin, 'serve', '--jsonl', ...flags], {
    cwd: repo.dir,
    env: repo.environment(),
  });
  onTestFinished(() => child.kill());
  const replies = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const send = async (line) => {
    child.stdin.write(`${line}\n`);
    return JSON.parse((await replies.next()).value);
  };
  const ask = (op, args) => send(JSON.stringify({ id: op, op, args }));
  return { send, ask, get: async (op, args) => (await ask(op, args)).result };
}

test('each operation answers, sorted, and from the tree as it is now', async () => {
  const repo = Repo.create(files);
  const { ask, get } = start(repo);
  expect(await ask('list_files')).toEqual({
    id: 'list_files',
    ok: true,
    result: {
      files: ['docs/x/a.md', 'long.txt', 'src/a.ts'],
      total: 3,
      truncated: false,
      commit: repo.id(),
    },
  });
  expect((await get('list_files', { glob: '*.ts' })).files).toEqual(['src/a.ts']);
  expect(
    (
      await get('list_files', {
        include_hidden: true,
        exclude_dirs: ['x'],
        exclude_globs: ['*.txt'],
      })
    ).files,
  ).toEqual(['.gitignore', 'src/a.ts']);
  expect(await get('list_files', { regex: 'a\\.', max: 1 })).toMatchObject({
    files: ['docs/x/a.md'],
    truncated: true,
  });
  expect(await get('peek', { path: 'long.txt', head_lines: 1, tail_lines: 2 })).toMatchObject({
    head: ['line 1'],
    tail: ['line 999', 'line 1000'],
    truncated: false,
  });
  expect(await get('read_file', { path: './long.txt', start_line: 2, end_line: 3 })).toMatchObject({
    text: 'line 2\nline 3',
    truncated: false,
  });
  expect((await get('grep', { pattern: 'function b', paths: ['src'], context: 1 })).hits).toEqual([
    {
      path: 'src/a.ts',
      line: 2,
      text: 'export function b() {}',
      before: ['export function a() {}'],
      after: [],
    },
  ]);
  expect(await get('extract_symbols', { path: 'src/a.ts', max_symbols: 1 })).toMatchObject({
    symbols: [{ name: 'a' }],
    truncated: true,
  });
  expect((await get('stat', { paths: ['src', 'nope', 'docs/x/a.md'] })).entries).toMatchObject([
    { size: 4, lines: 1 },
    { exists: false },
    { type: 'directory' },
  ]);
  repo.write({ 'src/a.ts': 'export function edited() {}\n' });
  expect((await get('extract_symbols', { path: 'src/a.ts' })).symbols).toMatchObject([
    { name: 'edited' },
  ]);
});

test('an answer stops at 400 lines or 200 hits, and says so', async () => {
  const { get } = start(Repo.create(files));
  expect(await get('read_file', { path: 'long.txt', max_lines: 900 })).toMatchObject({
    end_line: 400,
    truncated: true,
  });
  const { head, tail, truncated } = await get('peek', {
    path: 'long.txt',
    head_lines: 300,
    tail_lines: 300,
  });
  expect([head.length + tail.length, truncated]).toEqual([400, true]);
  expect(await get('grep', { pattern: 'line', max_hits: 900 })).toMatchObject({
    hits: { length: 200 },
    truncated: true,
  });
  expect(await get('grep', { pattern: 'line', context: 2 })).toMatchObject({
    hits: { length: 80 },
    truncated: true,
  });
});

test('nothing outside the repository, behind a link or ignored is served', async () => {
  const outside = scratchFolder();
  fs.writeFileSync(join(outside, 'key'), 'secret\n');
  const repo = Repo.create({ ...files, 'old.key': 'secret\n' });
  repo.write({ '.env': 'secret\n', '.gitignore': '.env\n*.key\n' });
  fs.symlinkSync(join(outside, 'key'), repo.path('link'));
  fs.symlinkSync(outside, repo.path('folder'));
  fs.symlinkSync('.env', repo.path('inner'));
  const { ask, get } = start(repo);
  for (const path of [
    '.env',
    'old.key',
    'link',
    'folder/key',
    'inner',
    '../key',
    join(outside, 'key'),
    '.git/config',
  ]) {
    for (const op of ['read_file', 'peek', 'extract_symbols', 'stat'])
      expect((await ask(op, { path })).error.message).toContain('is not served');
  }
  expect((await get('grep', { pattern: 'secret' })).hits).toEqual([]);
  expect((await get('list_files', { include_hidden: true })).total).toBe(4);
});

test('bad requests and a runaway pattern get errors, and the server goes on', async () => {
  const { send, ask } = start(Repo.create({ ...files, 'a.txt': `${'a'.repeat(60)}!\n` }));
  for (const line of ['{', 'null', '[]', '{"op":"peek","args":3}'])
    expect(await send(line)).toMatchObject({ id: null, ok: false, error: { code: 'bad_request' } });
  expect((await ask('constructor')).error.hint).toContain('list_files');
  expect((await ask('read_file', { path: 'a.txt', start_line: -1 })).error.message).toContain(
    'args.start_line',
  );
  expect((await ask('grep', { pattern: '(' })).error.message).toContain(
    'Invalid regular expression',
  );
  expect((await ask('grep', { pattern: '^(a+)+$' })).error.message).toContain('was stopped');
  expect((await ask('read_file', { path: 'a.txt', end_line: null })).ok).toBe(true);
});

test('budgets end in a refusal, and the ledger has every read', async () => {
  const repo = Repo.create(files);
  const ledger = join(scratchFolder(), 'reads.jsonl');
  const byLines = start(repo, '--max-lines', '500', '--ledger', ledger);
  await byLines.get('read_file', { path: 'long.txt' });
  expect(await byLines.get('read_file', { path: 'long.txt', start_line: 401 })).toMatchObject({
    end_line: 500,
    truncated: true,
  });
  expect((await byLines.ask('peek', { path: 'long.txt' })).error).toMatchObject({
    code: 'budget_exhausted',
    message: 'The budget of 500 lines is used up.',
  });
  expect(
    fs
      .readFileSync(ledger, 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toMatchObject([
    {
      op: 'read_file',
      citation: 'long.txt:L1-L400',
      commit: repo.id(),
      blob: repo.id('HEAD:long.txt'),
    },
    { citation: 'long.txt:L401-L500' },
  ]);

  const byOperations = start(repo, '--budgets');
  for (let done = 0; done < 30; done++)
    expect((await byOperations.ask('stat', { path: 'src' })).ok).toBe(true);
  expect((await byOperations.ask('stat', { path: 'src' })).error.message).toBe(
    'The budget of 30 operations is used up.',
  );
});

test('grep takes literal text, and leaves out files', async () => {
  const { get } = start(
    Repo.create({ '.a': 'f(x)', 'b.md': 'f(x)', 'c.ts': 'f(x)', 'd.ts': 'f(x)', 'e.ts': 'fx' }),
  );
  const found = async (args) => {
    const { hits, truncated } = await get('grep', { pattern: 'f(x)', literal: true, ...args });
    return [hits.map(({ path }) => path).join(' '), truncated];
  };
  expect(await found({})).toEqual(['.a b.md c.ts d.ts', false]);
  expect(await found({ include_hidden: false, exclude_globs: ['*.md'] })).toEqual([
    'c.ts d.ts',
    false,
  ]);
  expect(await found({ max_files: 1 })).toEqual(['.a', true]);
});

test('an exhausted budget gives the requests that would go on', async () => {
  const { ask } = start(Repo.create(files), '--max-ops', '2');
  await ask('grep', { pattern: 'function b' });
  await ask('read_file', { path: 'long.txt' });
  expect((await ask('stat', { path: 'docs' })).error.requests).toMatchObject([
    { op: 'stat', args: { path: 'docs' } },
    { op: 'read_file', args: { path: 'long.txt', start_line: 401 } },
    { op: 'read_file', args: { path: 'src/a.ts' } },
  ]);
});

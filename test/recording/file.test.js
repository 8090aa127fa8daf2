import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, test, vi } from 'vitest';
import { bin, Repo } from '../support/repo.js';
import { NODE_TEST, nodeTestOf, picked, record, recorded, shop } from './support.js';

const LOCAL = '.toolkit/local/recording.json';
const vatEdit = (repo, options) => picked(repo, 'src/tax.js', '19', '20', options);
const shard = (repo, name, ...flags) =>
  record(repo, [...NODE_TEST, `test/${name}.test.js`], ...flags);

test("the command's output and status pass through, and a run without tests stores nothing", () => {
  const repo = recorded(shop);
  const before = repo.read(LOCAL);
  const script = "console.log('out', process.argv[1]); console.error('err'); process.exit(7)";
  const { status, stdout, stderr } = repo.cli('record', '--', 'node', '-e', script, '--', '--help');
  expect([status, stdout]).toEqual([7, 'out --help\n']);
  expect(stderr).toMatch(/^err\n.*No test file was recorded/);
  expect(repo.read(LOCAL)).toBe(before);
});

test('shards merge, and stay out of git', async () => {
  const repo = Repo.create(shop);
  for (const name of ['home', 'abroad', 'free']) shard(repo, name, '--output', `out/${name}.json`);
  expect(await vatEdit(repo, { recording: 'out/free.json' })).toEqual(['abroad', 'home']);
  const merged = repo.cli('record', '--merge', 'out/home.json', 'out/abroad.json', 'out/free.json');
  expect(merged.stderr).toContain('Recorded 3 test files');
  expect(await vatEdit(repo)).toEqual(['home']);
  expect(repo.git('status', '--porcelain')).toBe('');

  shard(repo.commit({ 'a.txt': 'a' }), 'home', '--output', 'out/home.json');
  expect(repo.cli('record', '--merge', 'out/home.json', 'out/free.json')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Merge only the shards of one run'),
  });
});

test('a second run on the same files adds to the recording, and a failure takes a file out', async () => {
  const flaky = nodeTestOf("tax('free'); if (process.env.BREAK) throw new Error('no');");
  const repo = shard(shard(Repo.create({ ...shop, 'test/free.test.js': flaky }), 'free'), 'abroad');
  expect(await vatEdit(repo)).toEqual(['home']);
  repo.env.BREAK = '1';
  expect(repo.cli('record', '--', ...NODE_TEST, 'test/free.test.js').status).toBe(1);
  expect(await vatEdit(repo)).toEqual(['free', 'home']);
});

test('a run that is ended keeps the files that it finished', async () => {
  const wait =
    "tax('free'); writeFileSync('.git/waiting', ''); await new Promise((done) => setTimeout(done, 20_000));";
  const head = "import { tax } from '../src/tax.js';\nimport { writeFileSync } from 'node:fs';";
  const repo = Repo.create({ ...shop, 'test/waits.test.js': nodeTestOf(wait, head) });
  const command = [bin, 'record', '--', ...NODE_TEST, '--test-concurrency=1'];
  const child = spawn(process.execPath, command, { cwd: repo.dir, stdio: 'ignore' });
  await vi.waitUntil(() => repo.has('.git/waiting'), { timeout: 60_000 });
  child.kill('SIGTERM');
  const [status] = await once(child, 'exit');
  expect(status).not.toBe(0);
  expect(await vatEdit(repo)).toEqual(['home', 'waits']);
});

test('nothing is recorded of code that changes while the tests run', () => {
  const edit = nodeTestOf(
    "appendFileSync('src/tax.js', '\\n');",
    "import { appendFileSync } from 'node:fs';",
  );
  const repo = Repo.create({ ...shop, 'test/edits.test.js': edit });
  expect(repo.cli('record', '--', ...NODE_TEST)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('src/tax.js changed while the tests ran'),
  });
  expect(repo.has(LOCAL)).toBe(false);
});

test('a file that cannot be trusted is a clear error', () => {
  const repo = recorded(shop);
  const text = repo.read(LOCAL);
  const errorFor = (content, where = repo) => {
    const { status, stderr } = where
      .write({ 'given.json': content })
      .cli('impact', '--recording', 'given.json');
    expect(status).toBe(2);
    return stderr;
  };
  expect(errorFor(text.slice(0, -40))).toContain('given.json is damaged');
  expect(errorFor(text.replace('home.test', 'hose.test'))).toContain('given.json is damaged');
  expect(errorFor('{"total": 1}')).toContain('given.json is no recording');
  expect(errorFor(text.replace('"version":1', '"version":9'))).toContain('format version 9');
  expect(errorFor(text, Repo.create({ 'a.js': '' }))).toContain('recorded in another repository');
  expect(errorFor(text, repo.commit({ 'given.json': text }))).toContain('is tracked by git');
  expect(repo.cli('impact', '--recording', 'none.json').stderr).toContain('there is no such file');
  expect(repo.write({ [LOCAL]: '' }).cli('impact', '--no-recording').status).toBe(0);
});

test.each([
  [[], 'No command is given'],
  [['--', 'no-such-runner'], 'it is not on the PATH'],
  [['--output', 'package.json', '--', 'node'], 'package.json is tracked by git'],
  [['--output', 'notes.txt', '--', 'node'], 'notes.txt exists, and is no recording'],
  [['--output', 'src', '--', 'node'], 'it is a folder'],
])('record %j says: %s', (args, message) => {
  const repo = Repo.create(shop).write({ 'notes.txt': 'mine' });
  expect(repo.cli('record', ...args)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
  expect(repo.read('notes.txt')).toBe('mine');
});

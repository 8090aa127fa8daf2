import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { bin, Repo } from '../support/repo.js';
import { lines } from '../support/sources.js';

const total = lines(
  'function total(items) {',
  '  return items.reduce((sum, item) => sum + item.cents, 0);',
  '}',
);
const files = { 'cart.ts': `${total}export function checkout() { return total([]); }\n` };
const add = async (repo, ...cites) =>
  (await repo.run('notes', { action: 'add', text: 'Amounts are in cents', cites })).notes[0];
const list = async (repo) => (await repo.run('notes', { action: 'list' })).notes;
const stale = async (repo) =>
  (await repo.run('check')).findings.filter(({ rule }) => rule === 'stale-note');

test.each(['cart.ts#total', 'total', 'cart.ts:L1-L3'])(
  'a note on %s follows its code down the file and into another',
  async (cite) => {
    const repo = Repo.create(files);
    await add(repo, cite);
    repo.commit();
    repo.edit(
      'cart.ts',
      (text) => `// a header\n\n${text.replace('  return', '\treturn').replace('0);', '0)')}`,
    );
    expect(await list(repo)).toMatchObject([
      { state: 'current', cites: [{ path: 'cart.ts', line: 3, endLine: 5 }] },
    ]);
    repo.write({ 'cart.ts': '', 'lib/sum.ts': `\nexport ${total}` });
    expect(await list(repo)).toMatchObject([
      { state: 'current', cites: [{ path: 'lib/sum.ts', line: 2 }] },
    ]);
    expect(await stale(repo)).toEqual([]);
  },
);

test.each(['cart.ts#total', 'cart.ts:1-3'])(
  'check warns about changed code under %s until the note is confirmed',
  async (cite) => {
    const repo = Repo.create(files);
    const { id } = await add(repo, cite);
    repo.commit();
    repo.edit('cart.ts', (text) => text.replace('total([])', 'total([1])'));
    expect(await stale(repo)).toEqual([]);
    repo.edit('cart.ts', (text) => `\n${text.replace('cents', 'euros')}`);
    const [finding] = await stale(repo);
    expect(finding).toMatchObject({
      severity: 'warning',
      evidence: [{ path: 'cart.ts', line: 2 }, { path: `.toolkit/notes/${id}.yml` }],
    });
    expect(finding.inherited).toBeUndefined();
    repo.commit();
    expect(await stale(repo)).toMatchObject([{ inherited: true }]);
    expect(repo.cli('check').status).toBe(0);
    expect(repo.cli('notes', 'confirm', id).status).toBe(0);
    expect(await stale(repo)).toEqual([]);
  },
);

test('a note on code that is gone needs a new citation, or goes', async () => {
  const repo = Repo.create(files);
  const { id } = await add(repo, 'total');
  repo.edit('cart.ts', (text) => text.replaceAll('total', 'sum'));
  expect((await stale(repo))[0].message).toContain('is gone');
  await expect(repo.run('notes', { action: 'confirm', id })).rejects.toThrow('total is gone');
  await repo.run('notes', { action: 'confirm', id, cites: ['cart.ts#sum'] });
  expect(await list(repo)).toMatchObject([{ id, state: 'current' }]);
  expect(repo.cli('notes', 'remove', id).status).toBe(0);
  expect(await list(repo)).toEqual([]);
});

test('relations are typed, and search finds words by stem and by symbol', async () => {
  const repo = Repo.create(files);
  await add(repo, 'total');
  expect(repo.cli('notes', 'link', 'checkout', 'calls', 'cart.ts#total').status).toBe(0);
  expect(repo.cli('notes', 'link', 'checkout', 'likes', 'total').stderr).toContain(
    'depends_on, calls, owns',
  );
  const found = async (query) => (await repo.run('notes', { action: 'search', query })).notes;
  expect(await found('amount')).toMatchObject([{ text: 'Amounts are in cents' }]);
  expect(await found('checkout')).toMatchObject([
    { relation: 'calls', cites: [{ symbol: 'checkout' }, { symbol: 'total' }] },
  ]);
});

test('writers at the same moment lose nothing', async () => {
  const repo = Repo.create(files);
  const texts = ['one', 'two', 'three', 'four', 'four'];
  const options = { cwd: repo.dir, env: repo.environment() };
  await Promise.all(
    texts.map((text) =>
      promisify(execFile)(process.execPath, [bin, 'notes', 'add', text, 'total'], options),
    ),
  );
  expect((await list(repo)).map(({ text }) => text).sort()).toEqual([
    'four',
    'one',
    'three',
    'two',
  ]);
});

test('a stored note of format 1 opens, also with CRLF, and a broken one is named and kept', async () => {
  const note = lines(
    'formatVersion: 1',
    'text: In cents',
    'cites:',
    '  - { path: cart.ts, symbol: total, line: 1, endLine: 3, hash: b6a8499130c8386e }',
  );
  const repo = Repo.create({
    ...files,
    '.toolkit/notes/a.yml': `\ufeff${note.replaceAll('\n', '\r\n')}`,
    '.toolkit/notes/b.yml': 'text: [',
    '.toolkit/notes/c.yml': 'formatVersion: 2\n',
  });
  expect(await repo.run('notes', { action: 'list' })).toMatchObject({
    notes: [{ id: 'a', text: 'In cents', state: 'current' }],
    warnings: [
      { message: expect.stringContaining('not valid YAML') },
      { message: expect.stringContaining('newer release') },
    ],
  });
  expect(repo.read('.toolkit/notes/b.yml')).toBe('text: [');
});

test('bad input writes and removes nothing', async () => {
  const repo = Repo.create({ ...files, 'other.ts': total, 'keep.yml': '' });
  await expect(add(repo, 'total')).rejects.toMatchObject({
    hint: 'Choose one: cart.ts#total, other.ts#total.',
  });
  await expect(add(repo, 'cart.ts:L90')).rejects.toThrow('has no lines');
  await expect(add(repo)).rejects.toThrow('needs its text and the code');
  await expect(repo.run('notes', { action: 'remove', id: '../../keep' })).rejects.toThrow(
    'There is no note',
  );
  expect(repo.git('status', '--porcelain')).toBe('');
});

test('confirming keeps what people wrote in the file, and a file in an unknown encoding is not touched', async () => {
  const repo = Repo.create(files);
  const { id, path } = await add(repo, 'total');
  repo.edit(path, (text) => `# Agreed with finance\n${text}source: handbook\n`);
  repo.edit('cart.ts', (text) => text.replace('cents', 'euros'));
  await repo.run('notes', { action: 'confirm', id });
  expect(repo.read(path)).toMatch(/^# Agreed with finance\n.*source: handbook\n$/s);
  expect(await list(repo)).toMatchObject([{ state: 'current' }]);
  repo.write({ [path]: Buffer.from(repo.read(path).replace('Amounts', 'Beträge'), 'latin1') });
  expect((await repo.run('notes', { action: 'list' })).warnings[0].message).toContain(
    'Save it as UTF-8',
  );
});

test('a note that git would ignore gets a warning', () => {
  const repo = Repo.create({ ...files, '.gitignore': '.toolkit\n' });
  expect(repo.cli('notes', 'add', 'In cents', 'total').stderr).toContain('git ignores this file');
});

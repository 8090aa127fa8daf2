import fs from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Repo, scratchFolder } from '../support/repo.js';
import { CONFIG, lines } from '../support/sources.js';

const total = lines(
  'export function total(items) {',
  '  return items.reduce((sum, item) => sum + item.cents, 0);',
  '}',
);
const empty = lines('export function empty() {', '  return [];', '}');
const files = {
  'src/cart.ts': total + empty,
  'src/a/index.ts': 'a;\n',
  'src/b/index.ts': 'b;\n',
  '.gitignore': 'dist\n',
};
const messages = async (repo, options) =>
  (await repo.run('verify', { files: ['docs/a.md'], ...options })).findings.map(
    ({ message }) => message,
  );
const judge = (...text) => messages(Repo.create({ ...files, 'docs/a.md': lines(...text) }));

function pinned(...text) {
  const repo = Repo.create(files);
  const commit = repo.id().slice(0, 9);
  repo.commit({ 'docs/a.md': lines(`As of commit \`${commit}\`.`, ...text) });
  return { repo, commit };
}

test('each broken citation, path and link is named', async () => {
  expect(
    await judge(
      'See src/cart.ts:L5-L9, `src/gone.ts:L1` and (src/cart.ts:3-2).',
      '`index.ts:L1`, `src/gone.ts`, `src/c/`, [a](../src/gone.ts) and [b](../src/cart.ts#L7).',
    ),
  ).toEqual([
    'src/cart.ts:L5-L9 is past the end of the file, which has 6 lines.',
    'src/gone.ts:L1 names nothing in the repository.',
    'src/cart.ts:3-2 is no range of lines.',
    'index.ts:L1 fits several files.',
    'src/gone.ts names nothing in the repository.',
    'src/c/ names nothing in the repository.',
    '../src/gone.ts names nothing in the repository.',
    '../src/cart.ts#L7 is past the end of the file, which has 6 lines.',
  ]);
});

test('what is right, and what only looks like a path or a ledger, passes', async () => {
  expect(
    await judge(
      '**src/cart.ts:L1-L6**, `cart.ts:L2`, `a/index.ts:1`, `src/a/` and [b](../src/cart.ts#L1-L3).',
      'example.com:8080 at 12:30, `localhost:3000`, https://example.test/src/x.ts:L9, `node:fs/promises.js`.',
      '`src/*.ts`, `src/<name>.ts`, `src/dist/a.js`, `lodash/fp.js`, `./utils.js`, `path:L10`, [page](/guide/) [top](#top).',
      '- C4: a way to draw systems',
      '- E501: line too long',
      '````md',
      '```',
      'src/gone.ts:L1',
      '````',
    ),
  ).toEqual([]);
});

test('every claim needs evidence that is in the ledger and cites something', async () => {
  expect(
    await judge(
      '- **E1** = `src/cart.ts:L1-L3`, the sum',
      '| E2 | I remember it |',
      'E1: src/cart.ts:L4',
      '- C1 → E1',
      '- C2: It is fast.',
      '- C3: It is safe.',
      '  Evidence: E1, E9',
      '| C4 | It is empty | src/cart.ts:L5 |',
    ),
  ).toEqual([
    'E1 is defined twice.',
    'E2 cites nothing.',
    'C2 has no evidence.',
    'C3 rests on E9, which is not in the ledger.',
  ]);
});

test('moved lines pass, and --fix follows them down a file, through a rename and into another file', async () => {
  const { repo } = pinned(
    '`src/cart.ts:L1-L3`, src/cart.ts:5, [c](../src/cart.ts#L4-L6) and `src/a/index.ts:L1`.',
  );
  repo.commit({
    'src/cart.ts': `// one\n${empty}`,
    'lib/sum.ts': `\n\n${total}`,
    'src/a/index.ts': null,
    'src/a/main.ts': 'a;\n',
  });
  expect(repo.cli('verify', 'docs/a.md')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('has moved to lib/sum.ts:L3-L5'),
  });
  expect(await messages(repo, { fix: true })).toEqual([]);
  expect(repo.read('docs/a.md')).toBe(
    lines(
      `As of commit \`${repo.id().slice(0, 9)}\`.`,
      '`lib/sum.ts:L3-L5`, src/cart.ts:3, [c](../src/cart.ts#L2-L4) and `src/a/main.ts:L1`.',
    ),
  );
});

test('changed lines fail, and --fix does not make them pass', async () => {
  const { repo, commit } = pinned('`src/cart.ts:L1-L3` and `src/cart.ts:L4-L6`');
  repo.commit({ 'src/cart.ts': `\n${total.replace('cents', 'euros')}${empty}` });
  expect(await messages(repo)).toEqual([
    `src/cart.ts:L1-L3 has changed since commit ${commit}.`,
    'src/cart.ts:L4-L6 has moved to src/cart.ts:L5-L7.',
  ]);
  for (const _ of [1, 2]) {
    expect(repo.cli('verify', '--fix', 'docs/a.md').status).toBe(1);
    expect(repo.read('docs/a.md')).toContain(
      `\`src/cart.ts:L1-L3@${commit}\` and \`src/cart.ts:L5-L7\``,
    );
  }
  repo.edit('docs/a.md', (text) => text.replace(`L1-L3@${commit}`, 'L2-L4'));
  expect(await messages(repo)).toEqual([]);
});

test('a copy that was there before is not taken for the cited lines', async () => {
  const repo = Repo.create({ ...files, 'src/copy.ts': total });
  const document = lines('---', `commit: ${repo.id()}`, '---', 'src/cart.ts:L1-L3');
  repo.commit({ 'docs/a.md': document, 'src/cart.ts': empty, 'src/copy.ts': `\n${total}` });
  expect(await messages(repo)).toEqual([expect.stringContaining('has changed')]);
});

test('--fix refuses uncommitted code, and keeps the encoding and the line ends', async () => {
  const { repo } = pinned('Größe: `src/cart.ts:L2`');
  const saved = (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
  const before = saved(repo.read('docs/a.md'));
  repo.write({ 'docs/a.md': before }).edit('src/cart.ts', (text) => `\n${text}`);
  await expect(messages(repo, { fix: true })).rejects.toThrow(
    'src/cart.ts has uncommitted changes',
  );
  expect(fs.readFileSync(repo.path('docs/a.md'))).toEqual(before);
  repo.commit();
  await messages(repo, { fix: true });
  expect(fs.readFileSync(repo.path('docs/a.md'))).toEqual(
    saved(lines(`As of commit \`${repo.id().slice(0, 9)}\`.`, 'Größe: `src/cart.ts:L3`')),
  );
});

test('a report outside the repository is read, but not through a link, and an unknown commit is a warning', async () => {
  const report = join(scratchFolder(), 'report.md');
  fs.writeFileSync(report, lines('Commit: abcdef123', 'src/cart.ts:L1'));
  const repo = Repo.create({ ...files, 'link.md': { link: report } });
  expect(await repo.run('verify', { files: [report] })).toMatchObject({
    passed: true,
    documents: [{ citations: 1 }],
    warnings: [{ message: expect.stringContaining('it is unknown whether') }],
  });
  await expect(repo.run('verify', { files: ['link.md'] })).rejects.toThrow(
    'leads out of the repository',
  );
  await expect(repo.run('verify', { files: ['nope.md'] })).rejects.toThrow('There is no file');
  await expect(repo.run('verify')).rejects.toThrow('no document to verify');
});

test('check warns about the documents of the config, and knows what the base had', async () => {
  const repo = Repo.create({
    ...files,
    [CONFIG]: 'documents: [docs]\n',
    'docs/a.md': '`src/old.ts` `src/a/index.ts`\n',
    'b.md': '`src/x.ts`\n',
  });
  repo.write({ 'src/a/index.ts': null });
  const { passed, findings } = await repo.run('check');
  expect(passed).toBe(true);
  expect(
    findings
      .filter(({ rule }) => rule === 'citation')
      .map(({ severity, message, inherited }) => [severity, message.split(' ')[0], inherited]),
  ).toEqual([
    ['warning', 'src/old.ts', true],
    ['warning', 'src/a/index.ts', undefined],
  ]);
  expect(repo.cli('verify').status).toBe(1);
});

test('a no-break space or a mangled arrow does not switch a check off', async () => {
  const repo = Repo.create(files);
  repo.write({ 'docs/a.md': lines(`As\u00a0of\u00a0commit\u00a0${repo.id()}`, '- C1 â†’ E2') });
  expect(await repo.run('verify', { files: ['docs/a.md'] })).toMatchObject({
    passed: false,
    documents: [{ commit: repo.id(), claims: 1 }],
  });
});

test('an address without its scheme is no citation', async () => {
  expect(
    await messages(
      Repo.create({
        ...files,
        'docs/a.md': 'See /example.com/a/src/b.ts#L12 and example.org/c.ts:L3.\n',
      }),
    ),
  ).toEqual([]);
});

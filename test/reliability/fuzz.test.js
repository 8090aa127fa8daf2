import { spawnSync } from 'node:child_process';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ToolkitError } from '../../src/base/errors.ts';
import { decodeText, encodeLike } from '../../src/base/text.ts';
import { batchReader } from '../../src/git/program/blobs.ts';
import { parseLineCounts, parseRawLog } from '../../src/git/program/log.ts';
import { conflictSides } from '../../src/index/conflicts.ts';
import { generatedPart, withUserSection } from '../../src/index/user-section.ts';
import { markdownOutline } from '../../src/plugins/languages/markdown/outline.ts';
import { withMarkdownBlock } from '../../src/setup/files/markdown.ts';
import { withBlock, withoutBlock } from '../../src/setup/files/shell.ts';
import { checkLedger } from '../../src/verify/ledger.ts';
import { commitNamedIn, mentionsIn, proseOf } from '../../src/verify/mentions.ts';
import { runs } from '../support/changes.js';
import { bin, Repo } from '../support/repo.js';
import { shop } from '../support/sources.js';

/** Mostly the pieces that mean something to a parser, in any order. */
const soup = (...pieces) =>
  fc
    .array(
      fc.oneof(
        { weight: 6, arbitrary: fc.constantFrom(...pieces) },
        fc.string({ unit: 'binary', maxLength: 3 }),
      ),
      { maxLength: 30, size: 'max' },
    )
    .map((parts) => parts.join(''));

const ID = 'a'.repeat(40);
const gitText = soup(':', '100644 ', ID, 'R100', '\n', '\t', '1\t2\t', '-', ' ', 'é').map((text) =>
  text.replaceAll('\0', ''),
);
const gitPath = gitText.filter(Boolean);

test("git's log is read back as it was written, whatever the names and paths", () => {
  const fileChange = fc.oneof(
    fc.record({
      status: fc.constantFrom('added', 'deleted', 'modified'),
      path: gitPath,
      edited: fc.boolean(),
    }),
    fc.record({
      status: fc.constant('renamed'),
      oldPath: gitPath,
      path: gitPath,
      edited: fc.boolean(),
    }),
  );
  const commit = fc.record({
    authorName: gitText,
    authorEmail: gitText,
    subject: gitText,
    changes: fc.array(fileChange, { maxLength: 4 }),
  });
  const property = fc.property(fc.array(commit, { maxLength: 4 }), (commits) => {
    const ids = commits.map((_, at) => String(at).repeat(40));
    const paths = ({ oldPath, path }) => (oldPath ? `${oldPath}\0${path}\0` : `${path}\0`);
    const raw = commits.map(({ authorName, authorEmail, subject, changes }, at) => {
      const records = changes.map(
        (item) =>
          `:100644 100644 ${ID} ${item.edited ? 'b'.repeat(40) : ID} ${item.status[0].toUpperCase()}\0${paths(item)}`,
      );
      return `${ids[at]}\0${authorName}\0${authorEmail}\0${subject}\0${records.length > 0 ? '\n' : ''}${records.join('')}`;
    });
    expect([...parseRawLog(raw.join(''))]).toEqual(commits.map((item, at) => [ids[at], item]));
    const counts = commits.map(
      ({ changes }, at) =>
        `${ids[at]}\0${changes.length > 0 ? '\n' : ''}${changes.map((item) => `3\t4\t${item.oldPath ? '\0' : ''}${paths(item)}`).join('')}`,
    );
    expect([...parseLineCounts(counts.join(''))]).toEqual(
      commits.map(({ changes }, at) => [ids[at], changes.map(({ path }) => [path, 3, 4])]),
    );
  });
  fc.assert(property, runs(300, 1));
});

test('garbled git output gives nothing that it does not hold', () => {
  const property = fc.property(
    soup('\0', '\n', ':1 2 3 4 R', ID, ' blob ', '3', '0', '1\t2\t', ' missing'),
    (output) => {
      const paths = [...parseRawLog(output).values()].flatMap(({ changes }) =>
        changes.map(({ path }) => path),
      );
      for (const path of [
        ...paths,
        ...[...parseLineCounts(output).values()].flat().map(([path]) => path),
      ])
        expect(output).toContain(path);
      const bytes = Buffer.from(output);
      batchReader((id, content) =>
        expect(bytes.includes(id) && bytes.includes(content)).toBe(true),
      )(bytes);
    },
  );
  fc.assert(property, runs(500, 1));
});

const CITING = [
  'src/a.ts',
  ':L',
  '#L',
  '12',
  '-L',
  '-',
  '@abcdef1',
  '`',
  '```',
  '~~~',
  '](',
  ')',
  '[',
  '<',
  '>',
  '%',
  '\n',
  '\r\n',
  ' ',
  '.',
  '/',
  '#',
  'C1',
  'E1',
  ' → ',
  ' = ',
  'commit: ',
  'abcdef123',
  '😀',
  '|',
  '*',
];

test('whatever a document holds, each citation and heading points at its own text', () => {
  const property = fc.property(soup(...CITING), (document) => {
    const prose = proseOf(document);
    const lines = document.split('\n');
    for (const { offset, text, line } of [
      ...prose.flatMap(mentionsIn),
      commitNamedIn(prose) ?? [],
    ].flat()) {
      expect(document.slice(offset, offset + text.length)).toBe(text);
      expect(document.slice(0, offset).split('\n')).toHaveLength(line);
    }
    for (const { line } of checkLedger(prose).problems) expect(lines[line - 1]).toMatch(/[CE]\d/);
    for (const { line, endLine } of markdownOutline(document))
      expect(line <= endLine && endLine <= lines.length).toBe(true);
  });
  fc.assert(property, runs(2000, 1));
});

test('a citation is found whatever stands before it', () => {
  const before = fc.string({ unit: 'grapheme' }).filter((text) => !/[`~\]\n]/.test(text));
  const property = fc.property(
    before,
    fc.integer({ min: 1, max: 9999 }),
    fc.constantFrom('%', '`%`', '(%).', '[x](%)'),
    (text, line, form) => {
      const found = proseOf(
        `${text} ${form.replace('%', `src/a.ts#L${line}-L${line + 1}`)}`,
      ).flatMap(mentionsIn);
      expect(found.at(-1)).toMatchObject({ path: 'src/a.ts', lines: [line, line + 1] });
    },
  );
  fc.assert(property, runs(300, 1));
});

const [START, END] = ['<!-- freshness-toolkit:start -->', '<!-- freshness-toolkit:end -->'];
const MARKING = [
  START,
  END,
  '<!-- USER -->',
  '\n',
  '\n',
  '\r\n',
  '```',
  '~~~',
  ' ',
  'text',
  '<<<<<<< a\n',
  '=======\n',
  '>>>>>>> b\n',
  '#!/bin/sh',
  '# >>> freshness-toolkit >>>',
];

// The limit only ends a hang, which no timer of the test runner can interrupt.
test.each([
  ...new Set([
    ...CITING,
    ...MARKING,
    '](a',
    'a/',
    'a.',
    ':1',
    'E1 ',
    ' E1,',
    '`E1',
    'of commit',
    '\n <<<<<<< a',
    '\n<<<<<<< a\n=======\n',
  ]),
])('a long run of %j does not hang a parser', (piece) => {
  for (const start of ['', 'C1 = `', '```']) {
    const document = `${start}${piece.repeat(2 ** 18 / piece.length)}\`x`;
    const work = () => {
      const prose = proseOf(document);
      return [
        prose.flatMap(mentionsIn),
        commitNamedIn(prose),
        checkLedger(prose),
        markdownOutline(document),
        conflictSides(document),
        generatedPart(document),
        withoutBlock(document),
      ];
    };
    expect(runInNewContext('work()', { work }, { timeout: 30_000 })).toHaveLength(7);
  }
});

test('a marked block leaves all other text alone, or is refused', () => {
  const property = fc.property(soup(...MARKING), (text) => {
    let written;
    try {
      written = withMarkdownBlock(text, 'body', 'A.md');
    } catch (error) {
      expect(error).toBeInstanceOf(ToolkitError);
      return;
    }
    expect(withMarkdownBlock(written, 'body', 'A.md')).toBe(written);
    const hadBlock =
      text.split('\n').some((line) => line.trimEnd() === START) && !written.startsWith(text);
    expect(written.startsWith(hadBlock ? text.slice(0, text.indexOf(START)) : text)).toBe(true);
    if (hadBlock) expect(written.endsWith(text.slice(text.lastIndexOf(END)))).toBe(true);
  });
  fc.assert(property, runs(2000, 1));
});

test('a shell block can be taken out again', () => {
  const property = fc.property(soup(...MARKING), (text) => {
    const written = withBlock(text, ['ours']);
    expect([withoutBlock(written), withBlock(written, ['ours'])]).toEqual([text, written]);
  });
  fc.assert(property, runs(1000, 1));
});

test("the user's section comes through any rewrite", () => {
  const property = fc.property(soup(...MARKING.filter((piece) => piece !== '\r\n')), (own) => {
    expect(withUserSection('new\n', `old\n<!-- USER -->\n${own}`)).toBe(
      `new\n<!-- USER -->\n${own}`,
    );
  });
  fc.assert(property, runs(2000, 1));
});

test('a file that is decoded and encoded again is the same file', () => {
  const marked = fc.tuple(
    fc.constantFrom('', 'efbbbf', 'fffe', 'feff', '61006200'.repeat(4)),
    fc.uint8Array({ maxLength: 20 }),
  );
  const property = fc.property(marked, ([mark, body]) => {
    const bytes = Buffer.concat([Buffer.from(mark, 'hex'), body, body]);
    expect(encodeLike(bytes, decodeText(bytes))).toEqual(bytes);
  });
  fc.assert(property, runs(1000, 1));
});

test('the JSONL server answers every line once, in order, and shows no fault of its own', () => {
  const argument = fc.oneof(
    fc.constantFrom(
      'src/tax.ts',
      'src',
      '.',
      '../x',
      '/',
      '**',
      '(',
      '[',
      '\\',
      '!',
      '\u2028',
      0,
      1,
      -1,
      1e99,
    ),
    fc.jsonValue({ maxDepth: 1 }),
  );
  const ARGUMENTS = {
    list_files: ['glob', 'regex', 'max', 'exclude_dirs', 'exclude_globs'],
    peek: ['path', 'head_lines', 'tail_lines'],
    read_file: ['path', 'start_line', 'end_line', 'max_lines'],
    grep: ['pattern', 'paths', 'context'],
    extract_symbols: ['path'],
    stat: ['path', 'paths'],
    constructor: ['path'],
  };
  const request = fc.oneof(
    ...Object.entries(ARGUMENTS).map(([op, names]) =>
      fc
        .dictionary(fc.constantFrom(...names), argument, { minKeys: 1, maxKeys: 2 })
        .map((args) => ({ op, args })),
    ),
  );
  const garbage = soup(
    '{',
    '}',
    '"op"',
    ':',
    '"grep"',
    ',',
    '[',
    'null',
    '\r',
    '\u2028',
    '"args"',
  ).map((text) => `x${text.replaceAll('\n', '')}`);
  const sample = [
    ...fc.sample(fc.oneof({ weight: 3, arbitrary: request }, garbage), runs(200, 1)),
    '['.repeat(100_000),
    `"${'x'.repeat(2 ** 21)}"`,
    { op: 'stat', args: { path: 'src' } },
  ];
  const input = sample
    .map((item, id) => (typeof item === 'string' ? item : JSON.stringify({ id, ...item })))
    .join('\n');
  const repo = Repo.create(shop);
  const { status, stdout, stderr } = spawnSync(process.execPath, [bin, 'serve', '--jsonl'], {
    cwd: repo.dir,
    env: repo.environment(),
    input,
    encoding: 'utf8',
  });
  const replies = stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect([status, stderr]).toEqual([0, '']);
  expect(replies.map(({ id }) => id)).toEqual(
    sample.map((item, id) => (typeof item === 'string' ? null : id)),
  );
  // Only an error that the toolkit foresaw has a hint.
  expect(replies.filter(({ error }) => error?.code === 'failed' && !error.hint)).toEqual([]);
  expect(replies.at(-1).ok).toBe(true);
});

import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import fc from 'fast-check';
import { encode } from 'gpt-tokenizer';
import { expect, test } from 'vitest';
import { readArguments } from '../../src/cli/arguments.ts';
import { hasBlock, withBlock, withoutBlock } from '../../src/setup/files/shell.ts';
import { contentsOf, recordNodeStarts } from '../support/hooked.js';
import { LOCAL_INDEX, Repo, scratchFolder } from '../support/repo.js';
import { lines, shop } from '../support/sources.js';

const START = '<!-- freshness-toolkit:start -->';
const END = '<!-- freshness-toolkit:end -->';
const SETTINGS = '.claude/settings.json';

function withAgents(files) {
  const repo = Repo.create({ ...shop, ...files });
  expect(repo.cli('init', '--agents')).toMatchObject({ status: 0 });
  return repo;
}

test('the block is under 500 tokens, names real commands, and a second run changes nothing', () => {
  const repo = withAgents();
  const block = repo.read('AGENTS.md');
  expect(encode(block).length).toBeLessThan(500);
  expect(block).toContain('PROJECT_INDEX.md');
  const explorer = repo.read('.claude/agents/explore-with-index.md');
  const named = [...(block + explorer).matchAll(/`sh \.toolkit\/run ([^`]+)`/g)].map(
    (match) => readArguments(match[1].split(' ')).kind,
  );
  expect(new Set(named)).toEqual(new Set(['run']));
  const before = contentsOf(repo);
  repo.cli('init', '--agents');
  expect(contentsOf(repo)).toEqual(before);
});

test.each(['\n', '\r\n'])('only the real block changes, with line ends %j', (lineEnd) => {
  const above = lines(
    '\uFEFF# Größe',
    `Between ${START} and ${END} is theirs.`,
    '```md',
    START,
    'quoted',
    END,
    '```',
    START,
  ).replaceAll('\n', lineEnd);
  const below = `${END}${lineEnd}No line end here`;
  const text = withAgents({ 'CLAUDE.md': `${above}outdated${lineEnd}${below}` }).read('CLAUDE.md');
  expect([
    text.startsWith(above),
    text.endsWith(below),
    text.includes('outdated'),
    text.includes('Finding your way'),
  ]).toEqual([true, true, false, true]);
  expect(new Set(text.match(/\r?\n/g))).toEqual(new Set([lineEnd]));
});

test.each([
  ['Mine\n', ['AGENTS.md', 'CLAUDE.md']],
  ['See @AGENTS.md\n', ['AGENTS.md']],
])('beside a CLAUDE.md that says %j, the block goes into %j', (text, expected) => {
  const repo = withAgents({ 'AGENTS.md': 'Ours\n', 'CLAUDE.md': text });
  expect(['AGENTS.md', 'CLAUDE.md'].filter((name) => repo.read(name).includes(START))).toEqual(
    expected,
  );
});

test('a UTF-16 file stays UTF-16, and a link stays a link', () => {
  const repo = withAgents({
    'docs/rules.md': Buffer.from('\uFEFFGröße', 'utf16le'),
    'AGENTS.md': { link: 'docs/rules.md' },
    'CLAUDE.md': { link: 'AGENTS.md' },
  });
  expect(
    fs.readFileSync(repo.path('CLAUDE.md'), 'utf16le').startsWith(`\uFEFFGröße\n\n${START}\n`),
  ).toBe(true);
  expect(
    ['AGENTS.md', 'CLAUDE.md'].map((name) => fs.lstatSync(repo.path(name)).isSymbolicLink()),
  ).toEqual([true, true]);
});

test.each([
  [
    'no end marker',
    () => ({ 'AGENTS.md': lines('Mine', START, 'Also mine') }),
    /AGENTS\.md:2: .*do not pair up/,
  ],
  ['broken settings', () => ({ [SETTINGS]: '{\n"hooks": ' }), /settings\.json:2 is not valid JSON/],
  [
    'a link out of the repository',
    () => ({ 'AGENTS.md': { link: new Repo(scratchFolder()).write({ file: '' }).path('file') } }),
    /leads out/,
  ],
])('%s is an error, and nothing at all is written', (_, files, message) => {
  const repo = Repo.create({ ...shop, ...files() });
  const before = contentsOf(repo);
  expect(repo.cli('init', '--agents')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
  expect(contentsOf(repo)).toEqual(before);
});

test('a block that the user removed is not put back by a hook or by plain init', async () => {
  const repo = withAgents().commit({ 'AGENTS.md': 'Mine\n', 'src/new.ts': '' });
  await repo.settled();
  repo.cli('init');
  expect(repo.read('AGENTS.md')).toBe('Mine\n');
});

test('the session hook joins the settings, and starts Node only when HEAD has moved', () => {
  const mine = {
    permissions: { allow: ['Bash(ls)'] },
    hooks: { SessionStart: [{ hooks: [{ type: 'command', command: 'echo mine' }] }], Stop: [] },
  };
  const repo = withAgents({ [SETTINGS]: mine });
  const settings = JSON.parse(repo.read(SETTINGS));
  const [{ command }] = settings.hooks.SessionStart.pop().hooks;
  expect(settings).toEqual(mine);

  const starts = recordNodeStarts(repo);
  const startSession = () =>
    spawnSync('sh', ['-c', command], {
      cwd: repo.path('src'),
      env: { ...process.env, CLAUDE_PROJECT_DIR: repo.dir },
      encoding: 'utf8',
    });
  expect([startSession().stdout.includes(repo.id()), starts()]).toEqual([true, []]);
  repo.git('-c', 'core.hooksPath=/dev/null', 'commit', '--allow-empty', '-m', 'unseen');
  expect(startSession()).toMatchObject({ status: 0, stdout: expect.stringContaining(repo.id()) });
  expect([starts(), JSON.parse(repo.read(LOCAL_INDEX)).commit]).toEqual([['refresh'], repo.id()]);
});

test("taking a hook's block out gives back whatever was there", () => {
  const script = fc
    .array(
      fc.constantFrom('#!/bin/sh', '\n', '\r\n', 'exit 0', '# <<< freshness-toolkit <<<', '\xf6'),
    )
    .map((parts) => parts.join(''));
  const property = fc.property(script, (text) => {
    const installed = withBlock(text, ['ours']);
    expect([hasBlock(installed), withBlock(installed, ['ours']), withoutBlock(installed)]).toEqual([
      true,
      installed,
      text,
    ]);
  });
  fc.assert(property, { seed: 4, numRuns: 500 });
});

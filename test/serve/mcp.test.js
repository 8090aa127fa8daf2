import fs from 'node:fs';
import { Client } from '@modelcontextprotocol/client';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { expect, onTestFinished, test } from 'vitest';
import { bin, Repo } from '../support/repo.js';
import { shop, value } from '../support/sources.js';

async function connect(
  repo,
  server = { command: process.execPath, args: [bin, 'serve', '--mcp'] },
) {
  const client = new Client({ name: 'test', version: '1.0.0' });
  await client.connect(
    new StdioClientTransport({ ...server, cwd: repo.dir, env: repo.environment() }),
  );
  onTestFinished(() => client.close());
  const call = (name, args = {}) => client.callTool({ name, arguments: args });
  return { client, call, text: async (name, args) => (await call(name, args)).content[0].text };
}

test('every tool answers the real client, and an edit shows in the next answer', async () => {
  const repo = Repo.create(shop);
  const { client, text } = await connect(repo);
  repo.write({
    'src/tax.ts': value('tax', 2) + value('roundCents'),
    '.env.example': 'TAX_RATE=\n',
  });
  const calls = {
    search: [{ query: 'round cents' }, 'src/tax.ts:L2'],
    outline: [{ file: 'src/tax.ts' }, '2 export const roundCents'],
    unfold: [{ file: 'src/tax.ts', symbol: 'tax' }, '? 2 : -1'],
    refs: [{ symbol: 'tax' }, 'src/cart.ts:L2'],
    pack: [{ paths: ['src'] }, "from './tax'"],
    edit_notes: [{ action: 'add', text: 'Rounds down', cites: ['roundCents'] }, 'Added'],
    notes: [{ query: 'rounding' }, 'Rounds down'],
    impact: [{ base: 'HEAD' }, 'src/cart.ts'],
    map: [{ filter: 'tax' }, 'TAX_RATE'],
    hotspots: [{}, 'src/tax.ts'],
    status: [{}, 'index'],
  };
  for (const [name, [args, expected]] of Object.entries(calls))
    expect(await text(name, args), name).toContain(expected);
  const { tools } = await client.listTools();
  expect(tools.map(({ name }) => name).sort()).toEqual(Object.keys(calls).sort());
  expect(
    tools.filter(({ annotations }) => !annotations.readOnlyHint).map(({ name }) => name),
  ).toEqual(['edit_notes']);
});

test('bad calls are errors that show nothing, and the server goes on', async () => {
  const repo = Repo.create({ ...shop, '.gitignore': '.env\n' });
  repo.write({ '.env': 'KEY=secret\n' });
  fs.symlinkSync('.env', repo.path('link.ts'));
  const { call, text } = await connect(repo);
  for (const [name, args] of [
    ['unfold', { file: '.env', symbol: 'L1' }],
    ['unfold', { file: 'link.ts', symbol: 'L1' }],
    ['outline', { file: '../a.ts' }],
    ['outline', { file: 'src/tax.ts', cwd: '..' }],
    ['search', { query: '(', regex: true }],
    ['edit_notes', { action: 'link' }],
  ]) {
    const result = await call(name, args);
    expect(result.isError, JSON.stringify(args)).toBe(true);
    expect(result.content[0].text).not.toContain('secret');
  }
  expect(await text('search', { query: 'cart' })).toContain('src/cart.ts:L2');
});

test.each(['', 'web/'])(
  'init --agents registers a command that starts the server installed in "%s"',
  async (folder) => {
    const repo = Repo.create({
      [`${folder}package.json`]: { name: 'shop', devDependencies: { 'freshness-toolkit': '*' } },
      '.gitignore': 'node_modules\n',
      '.mcp.json': { mcpServers: { other: { command: 'other' } } },
      'a.ts': value('a'),
    });
    fs.mkdirSync(repo.path(`${folder}node_modules/.bin`), { recursive: true });
    fs.symlinkSync(bin, repo.path(`${folder}node_modules/.bin/toolkit`));
    expect(repo.cli('init', '--agents', '-C', folder || '.').status).toBe(0);
    const { mcpServers } = JSON.parse(repo.read('.mcp.json'));
    expect(mcpServers.other).toEqual({ command: 'other' });
    const { text } = await connect(repo, mcpServers['freshness-toolkit']);
    expect(await text('outline', { file: 'a.ts' })).toContain('export const a');
  },
);

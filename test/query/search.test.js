import { expect, test } from 'vitest';
import { Repo } from '../support/repo.js';
import { CONFIG, lines } from '../support/sources.js';

const files = {
  'package.json': { name: 'root', workspaces: ['packages/*'] },
  'packages/api/package.json': { name: '@shop/api' },
  'packages/api/src/user.service.ts': lines(
    'export function parseHTTPHeader() {}',
    'export function parseHTTPHeaderList() {}',
    '/** Sends the invoice to a customer. */',
    'export function dispatch() {}',
  ),
  'packages/api/src/routes/users.ts': 'export function listUsers() {}\n',
  'packages/api/src/user.test.ts': 'function parseHttpHeader() {}\n',
  'tools/pyproject.toml': '',
  'tools/billing.py': 'def validate_payments(): pass\n',
  'deploy.yml': 'retry_limit: 3\n',
};
const names = async (repo, options) =>
  (await repo.run('search', options)).results.map(({ name }) => name);

test('words find a name whatever its case style, by stem, by prefix and by doc comment', async () => {
  const repo = Repo.create(files);
  expect(await names(repo, { query: 'parse http header' })).toEqual([
    'parseHTTPHeader',
    'parseHTTPHeaderList',
  ]);
  expect(await names(repo, { query: 'validating payment' })).toEqual(['validate_payments']);
  expect(await names(repo, { query: 'dispa' })).toEqual(['dispatch']);
  expect((await repo.run('search', { query: 'sending invoices' })).results).toMatchObject([
    {
      name: 'dispatch',
      line: 4,
      reason: 'summary has sending, invoices',
      domain: '@shop/api',
      layer: 'service',
    },
  ]);
  expect(await names(repo, { query: 'parse http header', tests: true })).toContain(
    'parseHttpHeader',
  );
  expect(await repo.run('search', { query: 'parse', limit: 1 })).toMatchObject({
    total: 2,
    results: [{}],
  });
});

test('filters alone list, and the config wins over what is inferred', async () => {
  const repo = Repo.create(files);
  expect(await names(repo, { layer: 'router' })).toEqual(['listUsers']);
  expect(await names(repo, { layer: 'test' })).toEqual(['parseHttpHeader']);
  expect(await names(repo, { domain: 'tools' })).toEqual(['validate_payments']);
  expect(await names(repo, { path: '**/routes', kind: 'function' })).toEqual(['listUsers']);
  await expect(repo.run('search', { layer: 'routr' })).rejects.toMatchObject({
    hint: expect.stringContaining('router'),
  });
  await expect(repo.run('search', {})).rejects.toThrow('nothing to search for');
  repo.write({
    [CONFIG]: 'domains: { billing: [tools] }\nlayers: [{ name: scripts, paths: [tools] }]\n',
  });
  expect(await names(repo, { domain: 'billing', layer: 'scripts' })).toEqual(['validate_payments']);
});

test('files without a grammar are searched as text, but no ignored one', async () => {
  const repo = Repo.create({ ...files, 'old.env': 'retry_limit=secret\n' });
  repo.write({ '.gitignore': '*.env\n', 'new.env': 'retry_limit=secret\n' });
  expect((await repo.run('search', { query: 'retry limit' })).results).toMatchObject([
    { path: 'deploy.yml', line: 1, kind: 'text' },
  ]);
});

test('a regular expression matches names, and a broken or runaway one is an error', async () => {
  const repo = Repo.create({ ...files, 'a.ts': `const ${'a'.repeat(60)}_ = 1;\n` });
  expect(await names(repo, { query: '^parse.*List$', regex: true })).toEqual([
    'parseHTTPHeaderList',
  ]);
  await expect(repo.run('search', { query: '(', regex: true })).rejects.toThrow(
    'Invalid regular expression',
  );
  await expect(repo.run('search', { query: '^(a+)+$', regex: true })).rejects.toThrow(
    'was stopped',
  );
});

test('--fold shows the rest of each file that has a hit', () => {
  const repo = Repo.create({ 'a.ts': 'export function fire() {}\nexport function cool() {}\n' });
  expect(repo.cli('search', 'fire').stdout).not.toContain('cool');
  expect(repo.cli('search', 'fire', '--fold').stdout).toContain(
    'a.ts\n1 export function fire()\n2 export function cool()',
  );
});

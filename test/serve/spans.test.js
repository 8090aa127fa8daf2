import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer, text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { bin, Repo } from '../support/repo.js';

const repo = Repo.create({ 'src/a.ts': 'export const glaze = 1;\n' });
const GREP = { id: 1, op: 'grep', args: { pattern: 'glaze' } };

/** Serves the requests with a collector on loopback, and gives what that received. */
async function served(flags, requests, variables = {}, status = 200) {
  const received = [];
  const collector = createServer(async (request, response) => {
    received.push({
      url: request.url,
      headers: request.headers,
      body: String(await buffer(request)),
    });
    response.writeHead(status).end();
  });
  await once(collector.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => collector.close());
  const env = {
    ...repo.environment(),
    OTEL_EXPORTER_OTLP_ENDPOINT: `http://127.0.0.1:${collector.address().port}`,
    ...variables,
  };
  const child = spawn(process.execPath, [bin, 'serve', ...flags], { cwd: repo.dir, env });
  child.stdin.write(requests.map((request) => `${JSON.stringify(request)}\n`).join(''));
  let stdout = '';
  child.stdout.on('data', (chunk) => {
    stdout += chunk;
    if (stdout.split('\n').length > requests.length) child.stdin.end();
  });
  const [stderr, [code]] = await Promise.all([text(child.stderr), once(child, 'close')]);
  return { received, stdout, stderr, code };
}

test('each request is a span with paths and counts, and without code', async () => {
  const { received } = await served(
    ['--jsonl', '--otel'],
    [GREP, { op: 'peek', args: { path: 'gone' } }],
    {
      OTEL_EXPORTER_OTLP_PROTOCOL: 'http/json',
      OTEL_EXPORTER_OTLP_HEADERS: 'team=kiln',
      OTEL_SERVICE_NAME: 'reader',
    },
  );
  const [{ url, headers, body }] = received;
  const [{ resource, scopeSpans }] = JSON.parse(body).resourceSpans;
  expect([url, headers.team]).toEqual(['/v1/traces', 'kiln']);
  expect(resource.attributes).toContainEqual({
    key: 'service.name',
    value: { stringValue: 'reader' },
  });
  expect(scopeSpans[0].spans).toMatchObject([
    { name: 'grep' },
    { name: 'peek', status: { code: 2 } },
  ]);
  expect(scopeSpans[0].spans[0].attributes).toEqual(
    expect.arrayContaining([
      { key: 'toolkit.paths', value: { arrayValue: { values: [{ stringValue: 'src/a.ts' }] } } },
      { key: 'toolkit.count.hits', value: { intValue: 1 } },
    ]),
  );
  expect(body).not.toContain('glaze');
});

test('a tool of MCP is a span too, by default as protobuf', async () => {
  const call = (id, method, params) => ({ jsonrpc: '2.0', id, method, params });
  const { received } = await served(
    ['--mcp', '--otel'],
    [
      call(1, 'initialize', {
        protocolVersion: '2025-06-18',
        capabilities: {},
        clientInfo: { name: 'a', version: '1' },
      }),
      call(2, 'tools/call', { name: 'search', arguments: { query: 'glaze' } }),
    ],
  );
  expect(received[0].headers['content-type']).toBe('application/x-protobuf');
  expect(received[0].body).toMatch(/search.*src\/a\.ts/s);
  expect(received[0].body).not.toContain('glaze');
});

test('nothing is sent unasked, and a collector that refuses fails no request', async () => {
  expect((await served(['--jsonl'], [GREP])).received).toEqual([]);
  expect(await served(['--jsonl', '--otel'], [GREP], {}, 400)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('"ok":true'),
    stderr: expect.stringContaining('Spans were not sent'),
  });
});

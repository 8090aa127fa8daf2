import { expect, test } from 'vitest';
import { Repo } from '../support/repo.js';
import { lines } from '../support/sources.js';

const mapOf = (files) => Repo.create(files).run('map');

test('Compose with its override says who owns a database, and which is shared', async () => {
  const { services } = await mapOf({
    'api/Dockerfile': 'FROM node\nCMD ["node", "a.js"]\n',
    'compose.yml': `services:
      api: { build: api, depends_on: [orders, stock] }
      worker: { build: api, depends_on: [orders] }
      reports: { image: shop/reports }
      orders: { image: "postgres:17" }
      stock: { image: mysql }`,
    'compose.override.yml': `services:
      reports: { environment: { STOCK_URL: "mysql://reader:hunter2@stock/all" } }`,
  });
  expect(services).toMatchObject([
    { name: 'api', uses: ['orders', 'stock'], source: 'api/Dockerfile' },
    { name: 'worker', uses: ['orders'] },
    { name: 'reports', uses: ['stock'] },
    { name: 'orders', kind: 'database', owner: 'api' },
    { name: 'stock', kind: 'database', sharedBy: ['api', 'reports'] },
  ]);
  expect(JSON.stringify(services)).not.toContain('hunter2');
});

test('a workload of Kubernetes is reached by the name of its service', async () => {
  const workload = (name, container) => ({
    apiVersion: 'apps/v1',
    kind: 'Deployment',
    metadata: { name },
    spec: { template: { metadata: { labels: { app: name } }, spec: { containers: [container] } } },
  });
  const file = (document) =>
    lines(...Object.entries(document).map(([key, part]) => `${key}: ${JSON.stringify(part)}`));
  const { services } = await mapOf({
    'k8s/a.yml': file(workload('web', { image: 'web', env: [{ name: 'A', value: 'kept:6379' }] })),
    'k8s/b.yml': file(workload('store', { image: 'redis' })),
    'k8s/c.yml': file({
      apiVersion: 'v1',
      kind: 'Service',
      metadata: { name: 'kept' },
      spec: { selector: { app: 'store' } },
    }),
  });
  expect(services).toMatchObject([
    { name: 'web', uses: ['store'] },
    { name: 'store', kind: 'cache' },
  ]);
});

test('a diagram past 500 edges comes with a warning', () => {
  const names = Array.from({ length: 33 }, (_, at) => `s${at}`);
  const drawn = (size) => {
    const services = names
      .slice(0, size)
      .map((name, at) => [name, { image: name, depends_on: names.slice(0, at) }]);
    const repo = Repo.create({ 'compose.yml': { services: Object.fromEntries(services) } });
    const { stdout, stderr } = repo.cli('map', '--format', 'mermaid');
    return [stdout.match(/-->/g).length, stderr.includes('500')];
  };
  expect([drawn(32), drawn(33)]).toEqual([
    [496, false],
    [528, true],
  ]);
});

test('variables of every language, with the files that lack them', async () => {
  const { variables } = await mapOf({
    '.env.example': 'IN_JS=\n# IN_GO=optional\n',
    '.env.production': 'IN_JS=1\n',
    '.env.staging': 'IN_JS=1\nIN_GO=1\n',
    'a.js': 'process.env.IN_JS; process.env.NODE_ENV;\n// process.env.GONE\n',
    'a.go': 'package a\nvar a = os.Getenv("IN_GO")\n',
    'a.py': 'os.environ.get("IN_PYTHON")\n',
    'a.rb': 'ENV.fetch("IN_RUBY")\n',
    'a.php': '<?php env("IN_PHP");\n',
    'A.java': 'class A { String a = System.getenv("IN_JAVA"); }\n',
    'A.cs': 'var a = Environment.GetEnvironmentVariable("IN_CSHARP");\n',
    'a.rs': 'fn a() { std::env::var("IN_RUST"); }\n',
  });
  const unlisted = ['PYTHON', 'RUBY', 'PHP', 'JAVA', 'CSHARP', 'RUST'];
  expect(Object.fromEntries(variables.map(({ name, missingFrom }) => [name, missingFrom]))).toEqual(
    {
      IN_JS: [],
      NODE_ENV: [],
      IN_GO: ['.env.production'],
      ...Object.fromEntries(unlisted.map((language) => [`IN_${language}`, ['.env.example']])),
    },
  );
});

test('variables that are read through a helper or a schema count, and headers do not', async () => {
  const { variables } = await mapOf({
    'a.go': 'package a\nvar a = mustEnv("BY_HELPER")\nfunc b() { os.Setenv("ONLY_SET", "") }\n',
    'a.ts':
      'const schema = z.object({\n  BY_SCHEMA: z.string(),\n});\nschema.parse(process.env);\n',
    'b.ts': "import { BY_IMPORT } from '$env/static/private';\n",
    'a.py': 'request.environ.get("HTTP_HOST")\n',
  });
  expect(variables.map(({ name }) => name).sort()).toEqual(['BY_HELPER', 'BY_IMPORT', 'BY_SCHEMA']);
});

import { countTokens } from 'gpt-tokenizer/encoding/cl100k_base';
import { expect, test } from 'vitest';
import { answer } from '../../src/commands/answer.ts';
import { loadSurvey } from '../../src/map/survey.ts';
import { rolesOf } from '../../src/plugins/file-roles.ts';
import { Repo } from '../support/repo.js';
import { CONFIG, lines, value } from '../support/sources.js';

const surveyOf = (files) =>
  answer({ cwd: Repo.create(files).dir }, async (project) => ({
    ...(await loadSurvey(project)),
    warnings: [],
  }));
const next = { 'package.json': { name: 'web', dependencies: { next: '15' } } };

test.each([
  [
    'Express',
    {
      'a.js': lines(
        "const express = require('express');",
        'const r = express.Router();',
        "r.post('/a', auth, save);",
        "r.route('/b').get(show).put(save);",
        "axios.get('/no', options);",
        "r.get('setting');",
      ),
    },
    ['POST /a', 'GET /b', 'PUT /b'],
  ],
  [
    'Fastify',
    {
      'a.ts': lines(
        'export default async (fastify) => {',
        "fastify.get<{ Params: P }>('/a/:id', async () => 1);",
        "fastify.route({ method: ['GET', 'HEAD'], url: '/b', handler });",
        '};',
      ),
    },
    ['GET /a/:id', 'GET /b', 'HEAD /b'],
  ],
  [
    'Hono',
    {
      'a.ts': lines(
        "import { Hono } from 'hono';",
        "const api = new Hono().basePath('/v1');",
        "api.get('/a', (c) => c.text('a'))",
        "  .delete('/b', drop);",
      ),
    },
    ['GET /v1/a', 'DELETE /v1/b'],
  ],
  [
    'NestJS',
    {
      'a.ts': lines(
        "@Controller('cats')",
        'export class Cats {',
        "@Get(':id') one() {}",
        '@Post() add() {}',
        '}',
      ),
    },
    ['GET /cats/:id', 'POST /cats'],
  ],
  [
    'Next.js',
    {
      ...next,
      'app/(shop)/cart/page.tsx': 'export default () => 1;',
      'app/api/[id]/route.ts': 'export const POST = 1, runtime = 2;',
      'pages/api/old.ts': 'export default 1;',
      'pages/_app.tsx': 'export default 1;',
    },
    ['GET /cart', 'POST /api/[id]', 'ALL /api/old'],
  ],
  [
    'FastAPI',
    {
      'a.py': lines(
        'router = APIRouter(prefix="/items")',
        '@router.get("/{id}")',
        'def one(): requests.get("/no")',
        '@mock.patch("os.getcwd")',
        'def two(): pass',
      ),
    },
    ['GET /items/{id}'],
  ],
  [
    'Flask',
    {
      'a.py': lines(
        'bp = Blueprint("a", __name__, url_prefix="/auth")',
        '@bp.route("/login", methods=("GET", "POST"))',
        'def login(): pass',
      ),
    },
    ['GET /auth/login', 'POST /auth/login'],
  ],
  [
    'Django',
    { 'urls.py': 'urlpatterns = [path("a/<int:id>/", views.a), path("b/", include("b.urls"))]\n' },
    ['ALL /a/<int:id>/', 'ALL /b/{?}'],
  ],
  [
    'a client',
    { 'a.ts': lines("api.get('/users', { params });", "cache.get('/a', () => 1);") },
    [],
  ],
])('the routes of %s', async (_, files, expected) => {
  expect((await surveyOf(files)).routes.map(({ method, route }) => `${method} ${route}`)).toEqual(
    expected,
  );
});

test.each([
  [
    'package.json',
    { name: 'a', private: true, scripts: { test: 'vitest' }, dependencies: { express: '5' } },
    'Express',
    'npm run test',
  ],
  [
    'pyproject.toml',
    '[project]\nname = "a"\ndependencies = ["Django[argon2]>=5"]\n[tool.pytest.ini_options]\n',
    'Django',
    'pytest',
  ],
  [
    'Cargo.toml',
    '[package]\nname = "a"\n[dependencies]\naxum = { version = "0.8" }\n',
    'Axum',
    'cargo test',
  ],
  [
    'go.mod',
    'module a\nrequire (\n\tgithub.com/gin-gonic/gin v1.10.0\n)\n',
    'Gin',
    'go test ./...',
  ],
  [
    'pom.xml',
    '<project><artifactId>a</artifactId><dependencies><dependency><artifactId>spring-boot-starter-web</artifactId></dependency></dependencies></project>',
    'Spring Boot',
    'mvn test',
  ],
  [
    'composer.json',
    { name: 'a', require: { 'laravel/framework': '^12' }, scripts: { test: 'phpunit' } },
    'Laravel',
    'composer run test',
  ],
])('%s gives the framework and the test command', async (file, content, framework, command) => {
  const { units, frameworks, commands } = await surveyOf({ [file]: content });
  expect([units[0].name, frameworks.map(({ name }) => name), commands.at(-1).command]).toEqual([
    'a',
    [framework],
    command,
  ]);
});

test('entry points, and the kind that follows from them', async () => {
  const tool = await surveyOf({
    'package.json': { name: 'tool', bin: 'dist/cli.js', main: 'dist/index.js' },
    'src/cli.ts': '',
    'src/index.ts': 'export const serve = () => app.listen(80);',
  });
  expect([tool.kinds, tool.entryPoints.map(({ kind, path }) => `${kind} ${path}`)]).toEqual([
    ['library', 'CLI'],
    ['bin src/cli.ts', 'exports src/index.ts'],
  ]);
  const services = await surveyOf({
    'compose.yml':
      'services:\n  a: { build: a, depends_on: [b] }\n  b: { build: b }\n  c: { build: { context: c } }\n',
    ...Object.fromEntries([...'abc'].map((folder) => [`${folder}/Dockerfile`, ''])),
    'a/main.js': 'app.listen(80);',
    'b/tasks.py': 'app = Celery("b")\n',
    'c/job.js': "cron.schedule('* * * * *', run);",
    'c/lambda.py': 'def lambda_handler(event, context): pass\n',
    'examples/main.js': 'app.listen(80);',
  });
  expect([services.kinds, services.entryPoints.map(({ kind }) => kind)]).toEqual([
    ['microservices', 'application'],
    ['server', 'serverless handler', 'worker', 'scheduled job'],
  ]);
});

const workspace = {
  'package.json': {
    name: 'shop',
    private: true,
    description: 'Ask dev@example.test about the shop',
    workspaces: ['packages/*'],
  },
  'packages/api/package.json': {
    name: 'api',
    dependencies: { core: '*', other: 'git+https://user:hunter2@example.test/a.git' },
  },
  'packages/api/billing/README.md': '# Billing\n\n[![badge](a)](b)\n\nTurns carts into invoices.\n',
  'packages/api/billing/a.ts': lines(
    '/** What a customer owes. */',
    'export class Invoice {}',
    'process.env.TAX_URL;',
    '// process.env.OLD_NAME',
  ),
  'packages/api/billing/a.test.ts': '',
  'packages/api/bare/a.ts': value('a'),
  'packages/api/told/a.ts': value('a'),
  'packages/core/package.json': { name: 'core' },
  'packages/core/index.ts': value('core'),
  'docs/adr/0001-cents.md': '# Cents\n',
  'compose.yml': 'services: { web: { build: packages/gone } }\n',
  '.env.example': 'DB_PASSWORD=hunter2\n',
  [CONFIG]: 'index: { purposes: { packages/api/told: Told by the config } }\n',
};

test('the map gives a purpose only where one is written, names of variables, and no secret', async () => {
  const repo = Repo.create(workspace);
  await repo.run('writeIndex');
  const page = repo.read('PROJECT_INDEX.md');
  for (const row of [
    'Kind: monorepo',
    '`Turns carts into invoices.`',
    '`Told by the config`',
    '`packages/api/bare/` (1): `a`\n',
    '`TAX_URL`, `DB_PASSWORD`\n',
    'Decision records: `docs/adr/0001-cents.md`',
  ]) {
    expect(page).toContain(row);
  }
  expect(JSON.parse(repo.read('PROJECT_INDEX.json')).pin.buildOrder).toEqual([
    'packages/core',
    'packages/api',
  ]);
  const pages = [
    'PROJECT_INDEX.md',
    ...['README', 'architecture', 'glossary', 'conventions', 'packages/api'].map(
      (name) => `.toolkit/local/${name}.md`,
    ),
  ];
  expect([...pages, 'PROJECT_INDEX.json'].map((path) => repo.read(path)).join()).not.toMatch(
    /hunter2|dev@/,
  );
  expect(repo.read('.toolkit/local/glossary.md')).toContain('What a customer owes.');
  expect(repo.read('.toolkit/local/packages/api.md')).toMatch(
    /`Invoice` L2.*## Tests\n\n- `packages\/api\/billing\/a.test.ts`/s,
  );
  expect((await repo.run('verify', { files: pages })).findings).toEqual([]);

  repo.commit({ 'packages/core': null });
  await repo.run('writeIndex');
  expect([
    repo.has('.toolkit/local/packages/core.md'),
    repo.read('PROJECT_INDEX.md').includes('packages/core'),
  ]).toEqual([false, false]);
});

test('a large repository stays within the budgets, and shows its priority folders', async () => {
  const file = (at) =>
    lines(
      `/** The thing number ${at}, which has a rather long description. */`,
      `export class Thing${at} {}`,
      `app.get('/things/${at}', () => process.env.THING_${at});`,
    );
  const files = Object.fromEntries(
    Array.from({ length: 400 }, (_, at) => [`src/area${at % 40}/thing${at}.ts`, file(at)]),
  );
  const repo = Repo.create({
    ...files,
    'src/tiny/a.ts': '',
    'src/vital/a.ts': '',
    [CONFIG]: 'index: { priority: [src/vital] }\n',
  });
  await repo.run('writeIndex');
  const page = repo.read('PROJECT_INDEX.md');
  expect([page.includes('src/vital/'), page.includes('src/tiny/')]).toEqual([true, false]);
  expect(countTokens(page)).toBeLessThan(2000);
  expect(
    countTokens(
      ['architecture', 'conventions', 'glossary']
        .map((name) => `.toolkit/local/${name}.md`)
        .map((page) => (repo.has(page) ? repo.read(page) : ''))
        .join(''),
    ),
  ).toBeLessThan(10_000);
});

test.each([
  ['src/main/java/com/example/demo', 'source'],
  ['api/src/main/kotlin/org/samples/spec', 'source'],
  ['examples/app/src/main/java/com/shop', 'examples'],
  ['Src/Shop.UnitTests/Carts', 'tests'],
  ['benches', 'benchmarks'],
  ['core/fuzz/targets', 'tooling'],
  ['deps/lua', 'third-party'],
  ['src/deps', 'source'],
])('the role of %s is %s', (folder, role) => {
  expect(rolesOf(folder)).toEqual([role]);
});

test.each([
  [
    'pom.xml',
    '<project><artifactId>shop</artifactId><build>spring-boot-maven-plugin</build></project>',
  ],
  ['Cargo.toml', '[package]\nname = "shop"\npublish = false\n'],
])('a %s that is not for publishing makes no library', async (path, text) => {
  expect((await surveyOf({ [path]: text, 'src/lib.rs': '' })).kinds).toEqual([]);
});

test('a README that speaks of itself describes no project', async () => {
  const repo = await Repo.create({
    'README.md': '# Shop\n\nThis README is just a quick start.\n',
  }).commitIndex();
  expect(repo.read('PROJECT_INDEX.md')).not.toContain('quick start');
});

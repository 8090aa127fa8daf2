// What `route-tables.test.js` has no oracle for.
import { expect, test } from 'vitest';
import { Repo } from '../support/repo.js';
import { lines } from '../support/sources.js';

const mapOf = (files) => Repo.create(files).run('map');
const labels = ({ routes }) => routes.map(({ method, route }) => `${method} ${route}`).sort();
const dependsOn = (name) => ({ 'package.json': { name: 'site', dependencies: { [name]: '1' } } });

test.each([
  [
    'Next.js',
    {
      ...dependsOn('next'),
      'next.config.js': "module.exports = { basePath: '/shop' };",
      'src/app/(till)/cart/[id]/page.tsx': 'export default () => null;',
      'src/app/_parts/page.tsx': 'export default () => null;',
      'src/app/api/pay/route.ts': 'export function POST() {}',
    },
    ['GET /shop/cart/[id]', 'POST /shop/api/pay'],
  ],
  [
    'Nuxt',
    {
      ...dependsOn('nuxt'),
      'pages/cart/index.vue': '<template><p /></template>',
      'server/api/cart/[id].delete.ts': 'export default defineEventHandler(() => 1);',
    },
    ['DELETE /api/cart/[id]', 'GET /cart'],
  ],
  [
    'SvelteKit',
    {
      ...dependsOn('svelte'),
      'src/routes/(till)/cart/+page.svelte': '<p></p>',
      'src/routes/pay/+server.ts': 'export function POST() {}',
    },
    ['GET /cart', 'POST /pay'],
  ],
  [
    'ASP.NET',
    {
      'OrdersController.cs': `[ApiController, Route("api/[controller]")]
        public class OrdersController : ControllerBase {
          [HttpGet("{id}")] public void Find(int id) {}
          [HttpPost("/pay")] public void Pay() {}
          private void Help() {}
        }`,
      'Program.cs': `var site = WebApplication.CreateBuilder(args).Build();
        site.MapGroup("/stock").RequireAuthorization().MapPut("/{id}", () => 1);`,
    },
    ['GET /api/Orders/{id}', 'POST /pay', 'PUT /stock/{id}'],
  ],
  [
    'net/http',
    {
      'go.mod': 'module shop\n',
      'main.go': `package main\nimport "net/http"
        func main() {
          inner := http.NewServeMux()
          inner.HandleFunc("POST /orders/{id}", pay)
          http.Handle("/api/", http.StripPrefix("/api", inner))
        }`,
    },
    ['POST /api/orders/{id}'],
  ],
  [
    'GraphQL',
    { 'schema.graphql': 'type Query { order(id: ID): Order }\nextend type Mutation { pay: Int }' },
    ['MUTATION pay', 'QUERY order'],
  ],
])('the routes of %s', async (_, files, expected) => {
  expect(labels(await mapOf(files))).toEqual(expected);
});

test('a route has its handler, and its middleware in order', async () => {
  const { routes } = await Repo.fromFixture('applications/express').run('map');
  expect(routes).toContainEqual({
    method: 'POST',
    route: '/api/v1/orders',
    handler: 'placeOrder',
    middleware: ['signedIn'],
    path: 'orders.js',
    line: 8,
    handlerAt: { path: 'orders.js', line: 5 },
  });
});

test('a part that cannot be known is marked, and is a blind spot', async () => {
  const { routes, blindSpots } = await mapOf({
    'main.js': `const express = require('express');
      const orders = express.Router().get('/orders', (request, response) => response.end());
      express().use(process.env.PREFIX, orders);`,
  });
  expect(routes).toMatchObject([{ route: '{?}/orders', isPartial: true }]);
  expect(blindSpots).toMatchObject([{ path: 'main.js', line: 2 }]);
});

test('a framework that is not read is a blind spot, unless only development needs it', async () => {
  const spotsOf = async (...gemfile) => (await mapOf({ Gemfile: lines(...gemfile) })).blindSpots;
  expect(await spotsOf('gem(', '  "sinatra", "~> 4"', ')')).toMatchObject([
    { path: 'Gemfile', reason: expect.stringContaining('Sinatra') },
  ]);
  expect(
    await spotsOf('group :test do', 'platforms :mri do', 'end', 'gem "sinatra"', 'end'),
  ).toEqual([]);
});

test('an operation of gRPC leads to the method that serves it', async () => {
  const method = (owner) => `func (s *${owner}) Pay(ctx context.Context, in *pb.Bill) {}`;
  const { routes } = await mapOf({
    'till.proto': 'package shop.v1;\nservice Till {\n  rpc Pay (Bill) returns (Receipt);\n}\n',
    'client/a.go': lines('package client', method('client')),
    'server/a.go': lines('package a', 'type till struct{ pb.TillServer }', method('till')),
  });
  expect(routes).toMatchObject([
    { route: '/shop.v1.Till/Pay', line: 3, handlerAt: { path: 'server/a.go', line: 3 } },
  ]);
});

const spring = (annotation, method) => ({
  'shop/Open.java': `package shop;\n${annotation}\npublic @interface Open {}`,
  'shop/Till.java': `package shop;\n@RestController class Till { ${method} void pay() {} }`,
});

test.each([
  [
    'Koa with a middleware that is made from the application',
    {
      'a.js':
        "const site = new (require('koa'))(), desk = new (require('koa-router'))();\ndesk.get('/a', () => {});\nsite.use(desk.routes()).use(require('views').render(site));",
    },
    ['GET /a'],
  ],
  [
    'gin with an engine from another package',
    {
      'go.mod': 'module a\n',
      'a.go':
        'package a\nimport ("a.test/kit"; "github.com/gin-gonic/gin")\nfunc up() { add(kit.Engine().Group("/api")) }\nfunc add(r *gin.RouterGroup) { r.GET("/a", list) }',
    },
    ['GET /api/a'],
  ],
  [
    'Spring with an annotation of its own',
    spring('@RequestMapping(method = RequestMethod.POST)', '@Open(value = "/pay")'),
    ['POST /pay'],
  ],
])('the routes of %s', async (_, files, expected) => {
  expect(labels(await mapOf(files))).toEqual(expected);
});

/** In each, `/own` has the guard `signedIn`, and `/open` does not. */
test.each(
  [
    [
      'Express',
      {
        'a.js':
          "const site = require('express')();\nconst signedIn = (a, b, next) => next();\nsite.get('/open', () => {});\nsite.all('*', signedIn);\nsite.get('/own', () => {});",
      },
    ],
    [
      'Hono',
      {
        'site.js': "import { Hono } from 'hono';\nexport default new Hono();",
        'web.js':
          "import site from './site.js';\nimport './c.js';\nimport './b.js';\nimport './a.js';\nexport default site;",
        'c.js': "import site from './site.js';\nsite.get('/open', (c) => c);",
        'b.js': "import site from './site.js';\nsite.use('*', function signedIn() {});",
        'a.js': "import site from './site.js';\nsite.get('/own', (c) => c);",
      },
    ],
    [
      'FastAPI',
      {
        'a.py': lines(
          'from fastapi import FastAPI, Depends',
          'site = FastAPI()',
          'Who = Annotated[User, Depends(signedIn)]',
          '@site.get("/open")',
          'def a(): pass',
          '@site.get("/own")',
          'def b(who: Who): pass',
        ),
      },
    ],
    [
      'Rails',
      {
        'config/routes.rb':
          "Rails.application.routes.draw do\n get 'open' => 'pages#a'\n get 'own' => 'pages#b'\nend",
        'app/controllers/concerns/guard.rb': lines(
          'module Guard',
          'included do',
          'before_action :signedIn',
          'end',
          'class_methods do',
          'def open_to_all(**options)',
          'skip_before_action :signedIn, **options',
          'end',
          'end',
          'end',
        ),
        'app/controllers/pages_controller.rb': lines(
          'class PagesController < ActionController::Base',
          'include Guard',
          'open_to_all only: :a',
          'end',
        ),
      },
    ],
    [
      'Next.js',
      {
        ...dependsOn('next'),
        'middleware.ts': "export const config = { matcher: ['/own/:path*'] };",
        'app/open/page.tsx': 'export default () => null;',
        'app/own/page.tsx': 'export default () => null;',
      },
      'middleware.ts',
    ],
  ].map(([stack, files, guard = 'signedIn']) => [stack, files, guard]),
)('the guards of %s', async (_, files, guard) => {
  const { routes } = await mapOf(files);
  expect(Object.fromEntries(routes.map(({ route, middleware }) => [route, middleware]))).toEqual({
    '/open': [],
    '/own': [guard],
  });
});

test('a web framework without a route is a blind spot', async () => {
  expect(
    (await mapOf({ ...dependsOn('koa'), 'a.js': "require('koa');" })).blindSpots,
  ).toMatchObject([{ reason: 'It depends on Koa, but no route was found.' }]);
});

test('a path that is rewritten before the application sees it is a blind spot', async () => {
  const { blindSpots } = await mapOf({
    'site.js': "import { Hono } from 'hono';\nexport default new Hono().get('/a', (c) => c);",
    'worker.js': "url.pathname = url.pathname.replace('/api', '');\nsite.fetch(new Request(url));",
  });
  expect(blindSpots).toMatchObject([{ path: 'worker.js', line: 1 }]);
});

test("Go's `new` of a value is no syntax error", async () => {
  const text = 'package a\nvar a, b, c, d = new("x"), new(f(1)), new(5), new(Order)\n';
  expect((await mapOf({ 'go.mod': 'module a\n', 'a.go': text })).warnings).toEqual([]);
});

test('a manifest without a name still says what is used', async () => {
  const { routes } = await mapOf({
    'web/package.json': { dependencies: { nuxt: '4' } },
    'web/pages/cart.vue': '<template><p /></template>',
  });
  expect(routes).toMatchObject([{ route: '/cart' }]);
});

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

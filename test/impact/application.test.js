import { expect, test } from 'vitest';
import { review } from '../../src/commands/review.ts';
import { reviewMarkdown } from '../../src/report/markdown/review.ts';
import { hasNews } from '../../src/report/news.ts';
import { Repo } from '../support/repo.js';
import { lines } from '../support/sources.js';

const server = (...routes) =>
  lines(
    "import express from 'express';",
    "import { list, pay } from './handlers.js';",
    'const site = express();',
    ...routes,
  );
const LIST = "site.get('/orders/:id', list);";
const PAY = "site.post('/pay', pay);";
const schema = (...columns) => lines('model Order {', 'id Int @id', ...columns, '}');
const shop = {
  '.env.example': 'PORT=\n',
  'main.js': server(LIST, PAY),
  'handlers.js': lines(
    "import { tax } from './tax.js';",
    'export function list() { return []; }',
    'export function pay() { return tax(); }',
  ),
  'tax.js': 'export function tax() { return 1; }\n',
  'bills.js': lines(
    "import { Worker } from 'bullmq';",
    "import { tax } from './tax.js';",
    "new Worker('bills', () => tax());",
  ),
  'prisma/schema.prisma': schema(),
  'prisma/migrations/001_start/migration.sql': 'CREATE TABLE "Order" (id int);\n',
};
const reviewed = (after) => review({ cwd: Repo.create(shop).commit(after).dir, base: 'HEAD~1' });
const page = async (after) => reviewMarkdown(await reviewed(after), { rows: 10 });

test('a change reaches the routes and jobs that use it, and no other of their file', async () => {
  const result = await reviewed({ 'tax.js': 'export function tax() { return 2; }\n' });
  expect(result.impact).toMatchObject({
    routes: [{ route: '/pay' }],
    jobs: [{ name: 'bills' }],
    models: [],
  });
  expect(reviewMarkdown(result, { rows: 10 })).toContain('1 route: `POST /pay`');
  expect(hasNews(result)).toBe(false);
});

test('a route that is added or removed is news, and a renamed parameter is none', async () => {
  const text = await page({ 'main.js': server(LIST, "site.put('/bill', pay);") });
  expect(text).toContain('removes `POST /pay`');
  expect(text).toContain('adds `PUT /bill`');
  expect(hasNews(await reviewed({ 'main.js': server(PAY, LIST.replace('id', 'no')) }))).toBe(false);
});

test('a new column is news until it has a migration', async () => {
  const edit = { 'prisma/schema.prisma': schema('total Int') };
  expect(await page(edit)).toContain('`Order` gains `total`, and the change has no migration');
  const migrated = await reviewed({
    ...edit,
    'prisma/migrations/002_total/migration.sql': 'ALTER TABLE "Order" ADD total int;\n',
  });
  expect([hasNews(migrated), migrated.impact.models]).toMatchObject([false, [{ name: 'Order' }]]);
});

test('a new variable is news until the example file lists it', async () => {
  const edit = { 'tax.js': 'export function tax() { return process.env.TAX_RATE; }\n' };
  expect(await page(edit)).toContain('`TAX_RATE` is new, and `.env.example` does not list it');
  expect(hasNews(await reviewed({ ...edit, '.env.example': 'PORT=\nTAX_RATE=\n' }))).toBe(false);
});

const rails = {
  'config/routes.rb': "Rails.application.routes.draw do\n  get 'cart' => 'carts#show'\nend\n",
  'app/controllers/carts_controller.rb': 'class CartsController < ApplicationController\nend\n',
  'app/views/carts/show.html.erb': '<p>Cart</p>\n',
  'spec/requests/any_spec.rb': "get '/other'\n",
};

test('a view reaches the action that renders it unasked', async () => {
  const repo = Repo.create(rails).commit({ 'app/views/carts/show.html.erb': '<p>Bag</p>\n' });
  expect((await repo.run('impact', { base: 'HEAD~1' })).routes).toMatchObject([{ route: '/cart' }]);
});

test('a test that only sends some request is no user of a controller that goes', async () => {
  const repo = Repo.create(rails).commit({ 'app/controllers/carts_controller.rb': null });
  const { contracts } = await repo.run('impact', { base: 'HEAD~1' });
  expect(contracts.flatMap(({ users }) => users)).toEqual([]);
});

test('a route at the end of a long way is only counted', async () => {
  const step = (at) => [
    `s${at}.js`,
    `import { s${at + 1} } from './s${at + 1}.js';\nexport function s${at}() { return s${at + 1}(); }\n`,
  ];
  const last = (result) => ({ 's6.js': `export function s6() { return ${result}; }\n` });
  const repo = Repo.create({
    ...Object.fromEntries([0, 1, 2, 3, 4, 5].map(step)),
    ...last(1),
    'main.js':
      "import express from 'express';\nimport { s0 } from './s0.js';\nimport { s5 } from './s5.js';\nexpress().get('/far', s0).get('/near', s5);\n",
  }).commit(last(2));
  const text = reviewMarkdown(await review({ cwd: repo.dir, base: 'HEAD~1' }), { rows: 10 });
  expect(text).toMatch(/1 route: `GET \/near` .* 1 more by a long way/);
});

import { expect, test } from 'vitest';
import { Repo } from '../support/repo.js';
import { lines } from '../support/sources.js';

const names = Array.from({ length: 45 }, (_, at) => `Part${at}`);
const shop = {
  'package.json': { name: 'shop', main: 'src/main.js', dependencies: { express: '5' } },
  'README.md': '<p align="center"><img src="a.png"></p>\n\nA <b>small</b> shop for teapots.\n',
  Procfile: 'web: node src/main.js\n',
  'src/main.js': lines(
    "const site = require('express')();",
    "site.use('/api/orders', require('./web/orders'));",
    'site.listen(80);',
  ),
  'src/seed.js': "require('express')().listen(81);\n",
  'src/web/orders.js': lines(
    "const Order = require('../store/order');",
    "module.exports = require('express').Router().get('/:id', () => Order.find());",
  ),
  'src/store/order.js': "module.exports = require('mongoose').model('Order', {});\n",
  'prisma/schema.prisma': lines(...names.map((name) => `model ${name} {\n  id Int\n}`)),
  'test/order.test.js': "require('../src/store/order');\n",
};

test('the page says what an application does, and where the rest of a list is', async () => {
  const repo = Repo.create(shop);
  await repo.run('writeIndex');
  const page = repo.read('PROJECT_INDEX.md');
  for (const row of [
    '`src/main.js`: server',
    '`src/web/` (1): routes `/api/orders`',
    '`order`: 1 route at `/api/orders`; models `Order`; in `src/store, src/web`; 1 test file',
    '`src/web` uses `src/store`',
    'and 16 more in `toolkit map`',
  ])
    expect(page).toContain(row);
  expect(page).not.toMatch(/Kind: .*library|seed\.js`: server|<(b|p|img)\b/);
});

test('a new route leaves the tracked index as it is', async () => {
  const repo = await Repo.create(shop).commitIndex();
  repo.branch('work').edit('src/main.js', (text) => `${text}site.get('/health', () => 1);\n`);
  expect((await repo.commit().run('check')).passed).toBe(true);
});

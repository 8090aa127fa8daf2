import { expect, test } from 'vitest';
import { pairsOf, reachOfEdit } from '../../support/reach.js';
import { Repo } from '../../support/repo.js';
import { lines } from '../../support/sources.js';

const php = (...code) => lines('<?php', ...code);

test('names are resolved by namespace and use, and functions fall back to the global ones', async () => {
  const repo = Repo.create({
    'Cart.php': php(
      'namespace Shop;',
      'use Shop\\Pay\\{Card as Plastic, Cash};',
      'use Shop\\Stock;',
      'use function Shop\\Maths\\round_up;',
      'use Vendor\\Tax;',
      'class Cart extends Base {',
      '  use Counts;',
      '  function add(Stock\\Item $item, Tax $tax): Plastic { round_up(money(LIMIT)); $item->Unused(); }',
      '}',
    ),
    'Base.php': php('namespace Shop;', 'class Base { function cart() { return Cart::class; } }'),
    'Counts.php': php('namespace Shop;', 'trait Counts {}'),
    'Card.php': php('namespace Shop\\Pay;', 'class Card {}'),
    'Cash.php': php('namespace Shop\\Pay;', 'class Cash {}'),
    'Item.php': php('namespace Shop\\Stock { enum Item {} }'),
    'Tax.php': php('namespace Shop;', 'class Tax {}', 'class Unused {}'),
    'maths.php': php('namespace Shop\\Maths;', 'function round_up() {}'),
    'helpers.php': php("if (!function_exists('money')) { function money() {} }"),
    'limits.php': php("define('LIMIT', 3);"),
  });
  expect((await repo.edges()).sort()).toEqual([
    'Base.php:3 load Cart.php',
    'Cart.php:3 type Cash.php',
    'Cart.php:7 load Base.php',
    'Cart.php:8 load Counts.php',
    ...['Card', 'Item', 'helpers', 'limits', 'maths'].map((name) => `Cart.php:9 load ${name}.php`),
  ]);
  expect(await repo.cycles()).toEqual([]);
});

test('includes are folded, and the autoloader decides between two classes of one name', async () => {
  const repo = Repo.create({
    'composer.json': { autoload: { 'psr-4': { 'Shop\\': 'src/' } } },
    'web/index.php': php(
      "require __DIR__ . '/../vendor/autoload.php';",
      "require_once dirname(__DIR__) . '/boot.php';",
      "include ROOT . '/views/head.php';",
      'new Shop\\Cart();',
    ),
    'boot.php': php(),
    'views/head.php': '<html>',
    'src/Cart.php': php('namespace Shop;', 'class Cart {}'),
    'web/Copy.php': php('namespace Shop;', 'class Cart {}'),
  });
  expect(await pairsOf(repo)).toEqual(
    ['boot.php', 'src/Cart.php', 'views/head.php'].map((to) => `web/index.php > ${to}`),
  );
  expect((await repo.run('graph')).unresolved).toEqual([]);
});

test('a test that sends a request reaches the controllers, and a deleted class its users', async () => {
  const repo = Repo.create({
    'app/Cart.php': php('class Cart {}'),
    'app/CartController.php': php('class CartController { function show(Cart $cart) {} }'),
    'tests/PagesTest.php': php("class PagesTest { function testIt() { $this->get('/cart'); } }"),
    'tests/SumTest.php': php("class SumTest { function testIt() { $map->get('cart'); } }"),
  });
  expect((await reachOfEdit(repo, 'app/Cart.php')).tests).toEqual(['tests/PagesTest.php']);
  const { dependents } = await repo.write({ 'app/Cart.php': null }).run('impact', { base: 'HEAD' });
  expect(dependents.map(({ path }) => path)).toContain('app/CartController.php');
});

import { expect, test } from 'vitest';
import { pairsOf } from '../../support/reach.js';
import { Repo } from '../../support/repo.js';
import { lines } from '../../support/sources.js';

test('a Go import reaches the files of the package, and a change reaches its own tests', async () => {
  const repo = Repo.create({
    'go.mod': 'module example.test/shop\n',
    'main.go': lines(
      'package main',
      'import (',
      '\t"fmt"',
      '\t"example.test/shop/cart"',
      ')',
      'func main() { fmt.Println(cart.Total()) }',
    ),
    'cart/cart.go': lines('package cart', 'func Total() int { return 1 }'),
    'cart/cart_test.go': lines('package cart', 'func TestTotal() { Total() }'),
  });
  expect(await pairsOf(repo)).toEqual(['main.go > cart/cart.go']);
  repo.edit('cart/cart.go', (text) => text.replace('1', '2'));
  expect((await repo.run('impact', { base: 'HEAD' })).tests.map(({ path }) => path)).toEqual([
    'cart/cart_test.go',
  ]);
});

test('Rust modules of one crate may use each other', async () => {
  const repo = Repo.create({
    'Cargo.toml': '[package]\nname = "shop"\n',
    'src/lib.rs': lines('mod cart;', 'mod tax;'),
    'src/cart.rs': lines('use crate::tax::{rate, Rate};', 'use std::fmt;'),
    'src/tax/mod.rs': 'use super::cart::Cart;\n',
  });
  expect(await pairsOf(repo)).toEqual([
    'src/cart.rs > src/tax/mod.rs',
    'src/lib.rs > src/cart.rs',
    'src/lib.rs > src/tax/mod.rs',
    'src/tax/mod.rs > src/cart.rs',
  ]);
  expect(await repo.cycles()).toEqual([]);
});

test('a Java cycle is a finding between packages, but not inside one or through Javadoc', async () => {
  const repo = Repo.create({
    'src/shop/Cart.java': 'package shop;\nimport pay.Card;\nclass Cart { Item item; Card card; }\n',
    'src/shop/Item.java': 'package shop;\nclass Item { Cart cart; }\n',
    'src/pay/Card.java':
      'package pay;\nimport shop.Cart;\n/** See {@link Cart}. */\npublic class Card { }\n',
  });
  expect(await pairsOf(repo)).toContain('src/shop/Item.java > src/shop/Cart.java');
  expect(await repo.cycles()).toEqual([]);
  repo.edit('src/pay/Card.java', (text) => text.replace('{ }', '{ Cart cart; }'));
  expect((await repo.cycles())[0]).toContain('src/pay/Card.java');
});

test('a C include is found beside the file or in an include folder, and a system header is no edge', async () => {
  const repo = Repo.create({
    'src/main.c': lines('#include <stdio.h>', '#include "util.h"', '#include <shop/cart.h>'),
    'src/util.h': '',
    'other/util.h': '',
    'include/shop/cart.h': '',
  });
  expect(await pairsOf(repo)).toEqual([
    'src/main.c > include/shop/cart.h',
    'src/main.c > src/util.h',
  ]);
  expect((await repo.run('graph')).unresolved).toEqual([]);
});

test('a Rust module is found through #[path] among other attributes, and below a module named tests', async () => {
  const repo = Repo.create({
    'Cargo.toml': '[package]\nname = "shop"\n',
    'src/lib.rs': lines(
      '#[path = "unix/mod.rs"]',
      '// Only there.',
      '#[cfg(unix)]',
      'mod imp;',
      'mod tests;',
    ),
    'src/unix/mod.rs': '',
    'src/tests/mod.rs': 'mod slow;\n',
    'src/tests/slow.rs': 'mod part;\n',
    'src/tests/slow/part.rs': '',
    'tests/outer.rs': 'mod common;\n',
    'tests/common/mod.rs': '',
  });
  expect(await pairsOf(repo)).toEqual([
    'src/lib.rs > src/tests/mod.rs',
    'src/lib.rs > src/unix/mod.rs',
    'src/tests/mod.rs > src/tests/slow.rs',
    'src/tests/slow.rs > src/tests/slow/part.rs',
    'tests/outer.rs > tests/common/mod.rs',
  ]);
});

test('code whose imports are not read is never called free of cycles or dependents', async () => {
  const repo = Repo.create({
    'lib/a.kt': 'import b.B\n',
    'lib/b.kt': 'import a.A\n',
  });
  expect(repo.cli('cycles')).toMatchObject({
    stdout: expect.stringContaining('No cycles in what could be read'),
    stderr: expect.stringContaining(
      'Imports in Kotlin are not read, so cycles and dependents are unknown for 2 files.',
    ),
  });
  await repo.commitIndex();
  expect(repo.read('PROJECT_INDEX.md')).toContain('0 cycles, not counting Kotlin');
  expect((await repo.write({ 'lib/b.kt': '' }).run('impact')).unfollowed).toEqual(['lib/b.kt']);
});

test('a few such files are mentioned by graph alone', () => {
  const repo = Repo.create({
    'App.kt': '',
    ...Object.fromEntries([...'abcde'].map((name) => [`${name}.ts`, ''])),
  });
  expect([repo.cli('check').stderr, repo.cli('graph').stderr]).toEqual([
    '',
    expect.stringContaining('Kotlin'),
  ]);
});

test("a Java class is found by its full name, and in another class's file", async () => {
  const repo = Repo.create({
    'shop/Cart.java':
      'package shop;\nimport pay.*;\nclass Cart { tax.VAT vat; Line line; Card card; }\n',
    'shop/Order.java': 'package shop;\nclass Order {}\nclass Line {}\n',
    'pay/Card.java': 'package pay;\npublic class Card {}\n',
    'tax/VAT.java': 'package tax;\nimport shop.Cart;\npublic class VAT { Cart cart; }\n',
  });
  expect(await pairsOf(repo)).toEqual([
    'shop/Cart.java > pay/Card.java',
    'shop/Cart.java > shop/Order.java',
    'shop/Cart.java > tax/VAT.java',
    'tax/VAT.java > shop/Cart.java',
  ]);
  expect(await repo.cycles()).toEqual([]);
});

import { expect, test } from 'vitest';
import { reachOfEdit } from '../support/reach.js';
import { Repo } from '../support/repo.js';
import { lines } from '../support/sources.js';

const SPELLINGS = {
  java: {
    start: 'package shop;',
    extend: 'extends',
    implement: 'implements',
    hold: (type) => `${type} held;`,
  },
  cs: { start: 'namespace Shop;', extend: ':', implement: ':', hold: (type) => `${type} held;` },
  php: {
    start: '<?php namespace Shop;',
    extend: 'extends',
    implement: 'implements',
    hold: (type) => `private ${type} $held;`,
  },
};

test.each(Object.entries(SPELLINGS))(
  'in .%s an implementation reaches those who hold its interface, and spares its sibling',
  async (ending, { start, extend, implement, hold }) => {
    const files = {
      'src/Tax': 'interface Tax {}',
      'src/BaseTax': `abstract class BaseTax ${implement} Tax {}`,
      'src/FlatTax': `class FlatTax ${extend} BaseTax {}`,
      'src/NoTax': `class NoTax ${implement} Tax {}`,
      'src/Till': `class Till { ${hold('Tax')} }`,
      'tests/TillTest': `class TillTest { ${hold('Till')} }`,
      'tests/NoTaxTest': `class NoTaxTest { ${hold('Tax')} ${hold('NoTax').replace('held', 'own')} }`,
      'tests/FakeTax': `class FakeTax ${implement} Tax {}`,
    };
    const repo = Repo.create(
      Object.fromEntries(
        Object.entries(files).map(([path, code]) => [`${path}.${ending}`, lines(start, code)]),
      ),
    );
    expect(await reachOfEdit(repo, `src/FlatTax.${ending}`)).toMatchObject({
      dependents: [`src/Till.${ending}`, `tests/TillTest.${ending}`],
      tests: [`tests/TillTest.${ending}`],
    });
    expect((await reachOfEdit(repo, `tests/FakeTax.${ending}`)).dependents).toEqual([]);
  },
);

test('a Go type reaches those who hold an interface whose methods it has', async () => {
  const repo = Repo.create({
    'go.mod': 'module shop\n',
    'tax/tax.go': lines('package tax', 'type Tax interface { Of(a, b int) (n int) }'),
    'flat/flat.go': lines('package flat', 'func (f *Flat) Of(x int, y int) int { return 1 }'),
    'near/near.go': lines('package near', 'func (n Near) Of(x string) int { return 1 }'),
    'till/till.go': lines('package till', 'import "shop/tax"', 'type Till struct { t tax.Tax }'),
  });
  expect((await reachOfEdit(repo, 'flat/flat.go')).typeDependents).toEqual(['till/till.go']);
  expect((await reachOfEdit(repo, 'near/near.go')).typeDependents).toEqual([]);
});

test('a Rust impl reaches those who hold a trait object', async () => {
  const repo = Repo.create({
    'Cargo.toml': '[package]\nname = "shop"\n',
    'src/lib.rs': 'mod tax; mod flat; mod till; mod generic;',
    'src/tax.rs': 'pub trait Tax {}',
    'src/flat.rs': 'struct Flat; impl crate::tax::Tax for Flat {}',
    'src/till.rs': 'use crate::tax::Tax; struct Till(Box<dyn Tax>);',
    'src/generic.rs': 'use crate::tax::Tax; fn of<T: Tax>(tax: T) {}',
  });
  expect((await reachOfEdit(repo, 'src/flat.rs')).typeDependents).toEqual([
    'src/lib.rs',
    'src/till.rs',
  ]);
});

test('a C definition reaches its callers, and not every includer of the header', async () => {
  const caller = (call) => lines('#include "../shop.h"', `int main(void) { return ${call}; }`);
  const repo = Repo.create({
    'shop.h': lines('int tax(void);', 'extern int limit;'),
    'tax.c': lines('#include "shop.h"', 'static int step;', 'int tax(void) { return step; }'),
    'limits.c': lines('#include "shop.h"', 'int limit = 1;'),
    'tests/sum_test.c': caller('tax()'),
    'tests/most_test.c': caller('limit + step'),
  });
  expect((await reachOfEdit(repo, 'tax.c')).tests).toEqual(['tests/sum_test.c']);
  expect((await reachOfEdit(repo, 'limits.c')).tests).toEqual(['tests/most_test.c']);
});

test('the members of a C++ class reach those who include it', async () => {
  const repo = Repo.create({
    'include/cart.hpp': 'namespace shop { class Cart { int total(); }; }\n',
    'src/sums.cpp': lines('#include "cart.hpp"', 'int shop::Cart::total() { return 1; }'),
    'tests/buy_test.cpp': '#include "cart.hpp"\n',
    'tests/other_test.cpp': 'int main() { return total(); }\n',
  });
  expect((await reachOfEdit(repo, 'src/sums.cpp')).tests).toEqual(['tests/buy_test.cpp']);
});

test('an embedded file reaches the code that embeds it', async () => {
  const repo = Repo.create({
    'web/web.go': lines('package web', '//go:embed static "a b.txt" sql/*.sql', 'var files FS'),
    'crate/Cargo.toml': '[package]\nname = "shop"\n',
    'crate/src/lib.rs': lines(
      'const A: &str = include_str!("../a.txt");',
      'fn b() { dbg!(include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/b.bin"))); }',
    ),
  });
  const embedders = {
    'web/static/deep/page.tmpl': ['web/web.go'],
    'web/static/_draft.tmpl': [],
    'web/a b.txt': ['web/web.go'],
    'web/sql/up.sql': ['web/web.go'],
    'web/sql/notes.csv': [],
    'crate/a.txt': ['crate/src/lib.rs'],
    'crate/b.bin': ['crate/src/lib.rs'],
  };
  repo.commit(Object.fromEntries(Object.keys(embedders).map((path) => [path, 'text'])));
  for (const [path, dependents] of Object.entries(embedders))
    expect((await reachOfEdit(repo, path)).dependents, path).toEqual(dependents);
});

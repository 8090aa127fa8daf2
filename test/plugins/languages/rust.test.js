import { expect, test } from 'vitest';
import { pairsOf, reachOfEdit } from '../../support/reach.js';
import { Repo } from '../../support/repo.js';
import { lines } from '../../support/sources.js';

const CRATE = { 'Cargo.toml': '[package]\nname = "shop"\n' };
const tested = (...code) =>
  lines(
    ...code,
    '#[cfg(test)]',
    'mod tests {',
    '  use super::*;',
    '  #[test]',
    '  fn works() {}',
    '}',
  );
const testsOf = async (repo, path) => (await reachOfEdit(repo, path)).tests;

test('inline tests are selected for what their file uses, through re-exports and not through mod', async () => {
  const repo = Repo.create({
    ...CRATE,
    'src/lib.rs': lines(
      'mod cart;',
      'mod clock;',
      'mod tax;',
      'mod till;',
      'pub use clock::*;',
      'pub use tax::Rate as Vat;',
    ),
    'src/tax.rs': tested('pub struct Rate;'),
    'src/clock.rs': tested('pub fn now() {}'),
    'src/cart.rs': tested('use crate::Vat;'),
    'src/till.rs': tested('fn open() { println!("{}", crate::now()); }'),
    'tests/outer.rs': lines('use shop::*;', '#[test]', 'fn late() { now(); }'),
  });
  expect(await testsOf(repo, 'src/tax.rs')).toEqual(['src/cart.rs', 'src/tax.rs']);
  expect(await testsOf(repo, 'src/clock.rs')).toEqual([
    'src/clock.rs',
    'src/till.rs',
    'tests/outer.rs',
  ]);
});

test('an impl, a macro and a trait reach their users although no path names their file', async () => {
  const repo = Repo.create({
    ...CRATE,
    'src/lib.rs': lines(
      '#[macro_use] mod macros;',
      'mod cart; mod sums; mod ext; mod bytes; mod a; mod b; mod c;',
      'only_unix! { mod unix; }',
      'pub use ext::Pretty;',
    ),
    'src/macros.rs': 'macro_rules! twice { () => {} }',
    'src/cart.rs': 'pub struct Cart;',
    'src/sums.rs': 'impl crate::cart::Cart { fn total() {} }',
    'src/ext.rs': 'pub trait Pretty { fn pretty(&self); }',
    'src/bytes.rs': 'impl crate::Pretty for u8 { fn pretty(&self) {} }',
    'src/unix.rs': '',
    'src/a.rs': tested('use crate::cart::Cart;'),
    'src/b.rs': tested('fn b() { twice!(); }'),
    'src/c.rs': tested('use crate::*;', 'fn c() { 1.pretty(); }'),
  });
  expect(await testsOf(repo, 'src/sums.rs')).toEqual(['src/a.rs']);
  expect(await testsOf(repo, 'src/macros.rs')).toEqual(['src/b.rs']);
  expect(await testsOf(repo, 'src/bytes.rs')).toEqual(['src/c.rs']);
  expect(await pairsOf(repo)).toContain('src/lib.rs > src/unix.rs');
});

test('a library is found under another name and root, whatever the order of its keys', async () => {
  const repo = Repo.create({
    'money/Cargo.toml':
      '[lib]\npath = "code/root.rs"\n[package]\nauthors = ["dev"]\nname = "shop-money"\n',
    'money/code/root.rs': 'pub mod tax;',
    'money/code/tax.rs': 'pub fn rate() {}',
    'app/Cargo.toml':
      '[package]\nname = "app"\n[target."cfg(unix)".dependencies]\ncash = { package = "shop-money" }\n',
    'app/src/main.rs': 'use cash::tax::rate;',
  });
  expect(await pairsOf(repo)).toEqual([
    'app/src/main.rs > money/code/tax.rs',
    'money/code/root.rs > money/code/tax.rs',
  ]);
});

test('modules that import everything from one another are no trouble', async () => {
  const repo = Repo.create({
    ...CRATE,
    'src/lib.rs': 'mod a; mod b; pub use a::*; pub use b::*;',
    'src/a.rs': 'pub use crate::*; pub use crate::Loop; fn a(_: B, _: Loop, _: Unknown) {}',
    'src/b.rs': 'pub use crate::*; pub struct B;',
  });
  expect(await pairsOf(repo)).toContain('src/a.rs > src/b.rs');
});

test('a macro is seen only where it is lent or exported', async () => {
  const repo = Repo.create({
    ...CRATE,
    'src/lib.rs': 'mod own; mod open; mod user;',
    'src/own.rs': 'macro_rules! write { () => {} }',
    'src/open.rs': '#[macro_export] macro_rules! shout { () => {} }',
    'src/user.rs': 'fn f() { write!(); shout!(); }',
  });
  expect((await pairsOf(repo)).filter((pair) => pair.startsWith('src/user'))).toEqual([
    'src/user.rs > src/open.rs',
  ]);
});

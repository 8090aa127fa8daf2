import { expect, test } from 'vitest';
import { pairsOf, reachOfEdit } from '../../support/reach.js';
import { Repo } from '../../support/repo.js';
import { lines } from '../../support/sources.js';

const project = (...items) => `<Project><ItemGroup>${items.join('')}</ItemGroup></Project>`;

test('a type is found in the namespaces around its use, and behind each kind of using', async () => {
  const repo = Repo.create({
    'Shop.csproj': project('<Using Include="Shop.Time" />'),
    'Usings.cs': 'global using Shop.Money;',
    'Cart.cs': lines(
      'using Shop.Stock;',
      'using static Shop.Maths.Rounding;',
      'using Plastic = Shop.Pay.Card;',
      'namespace Shop.Sales;',
      '[Audited] class Cart {',
      '  Item item; Price price; Plastic card; Clock clock; Root root; Box<int> box;',
      '  string Label { get; }',
      '  void Go() { Pay.Till.Open(); item.Weigh(); Label.Trim(); }',
      '}',
    ),
    'Item.cs': 'namespace Shop { namespace Stock { class Item {} } }',
    'OtherItem.cs': 'namespace Shop.Menu; class Item {}',
    'Price.cs': 'namespace Shop.Money; record Price(int Cents);',
    'Card.cs': 'namespace Shop.Pay; struct Card {}',
    'Till.cs': 'namespace Shop.Pay; static class Till {}',
    'Clock.cs': 'namespace Shop.Time; class Clock {}',
    'Root.cs': 'namespace Shop; enum Root {}',
    'Label.cs': 'namespace Shop; class Label {}',
    'Box.cs': 'namespace Shop; class Box {}',
    'BoxOfT.cs': 'namespace Shop; class Box<T> {}',
    'Audited.cs': 'namespace Shop; class AuditedAttribute {}',
    'Rounding.cs': 'namespace Shop.Maths; static class Rounding {}',
    'Scales.cs':
      'namespace Shop.Stock; static class Scales { static void Weigh(this object it) {} }',
  });
  const used = 'Audited BoxOfT Card Clock Item Price Root Rounding Scales Till'.split(' ');
  expect(await pairsOf(repo)).toEqual(used.map((name) => `Cart.cs > ${name}.cs`));
});

test('a project sees those that it refers to, and the parts of a class make no cycle', async () => {
  const repo = Repo.create({
    'App/App.csproj': project('<ProjectReference Include="..\\Mid\\Mid.csproj" />'),
    'Mid/Mid.csproj': project('<ProjectReference Include="../Core/Core.csproj" />'),
    'Core/Core.csproj': project(),
    'Old/Old.csproj': project(),
    'App/Main.cs': 'class Main { Cart cart; }',
    'Core/Cart.cs': 'partial class Cart {}',
    'Core/Cart.Tax.cs': 'partial class Cart { Main main; }',
    'Old/Cart.cs': 'class Cart {}',
  });
  expect(await pairsOf(repo)).toEqual([
    'App/Main.cs > Core/Cart.Tax.cs',
    'App/Main.cs > Core/Cart.cs',
    'Core/Cart.Tax.cs > Core/Cart.cs',
    'Core/Cart.cs > Core/Cart.Tax.cs',
  ]);
  expect(await repo.verdicts({ all: true })).toEqual([]);
  repo.write({ 'Mid/Mid.csproj': project('<ProjectReference Include="../Old/Old.csproj" />') });
  expect(await pairsOf(repo)).toContain('App/Main.cs > Old/Cart.cs');
  repo.write({ 'Mid/Mid.csproj': '<broken' });
  expect(await pairsOf(repo)).toContain('App/Main.cs > Core/Cart.cs');
});

test('both sides of an #if inside a declaration are read', async () => {
  const repo = Repo.create({
    'ILog.cs': lines(
      'interface ILog {',
      'void Write()',
      '#if NEW',
      '=> Fast.Go()',
      '#else',
      '=> Slow.Go()',
      '#endif',
      ';',
      '}',
    ),
    'Fast.cs': 'class Fast {}',
    'Slow.cs': 'class Slow { ILog log; Old.Late late; }',
    'Late.cs': lines('#if OLD', 'namespace Old;', 'class Late {}', '#endif'),
  });
  expect(await pairsOf(repo)).toEqual([
    'ILog.cs > Fast.cs',
    'ILog.cs > Slow.cs',
    'Slow.cs > ILog.cs',
    'Slow.cs > Late.cs',
  ]);
});

test('a test is known by its attributes, and the graph follows a class that moves between files', async () => {
  const repo = Repo.create({
    'A.cs': 'class Cart {}',
    'B.cs': 'class Other {}',
    'Checks/WhenEmpty.cs': 'class WhenEmpty { [Fact] void Is() { new Cart(); } }',
  });
  expect((await reachOfEdit(repo, 'A.cs')).tests).toEqual(['Checks/WhenEmpty.cs']);
  repo.commit({ 'A.cs': 'class Other {}', 'B.cs': 'class Cart {}' });
  expect((await reachOfEdit(repo, 'A.cs')).tests).toEqual([]);
  expect((await reachOfEdit(repo, 'B.cs')).tests).toEqual(['Checks/WhenEmpty.cs']);
});

test('cached links follow a mention to its new line, and to what a new using makes it mean', async () => {
  const cart = (...head) => ({ 'Cart.cs': lines(...head, 'class Cart { Item item; }') });
  const repo = Repo.create({
    ...cart('using Stock;'),
    'Stock.cs': 'namespace Stock; class Item {}',
    'Menu.cs': 'namespace Menu; class Item {}',
  });
  const links = async () => (await repo.run('graph')).edges.map(({ to, line }) => `${to}:${line}`);
  expect(await links()).toEqual(['Stock.cs:2']);
  repo.write(cart('using Stock;', '', ''));
  expect(await links()).toEqual(['Stock.cs:4']);
  repo.write(cart('using Menu;', '', ''));
  expect(await links()).toEqual(['Menu.cs:4']);
});

test('an extension method in a namespace that the web SDK opens is found', async () => {
  const repo = Repo.create({
    'Web.csproj':
      '<Project><PropertyGroup><ImplicitUsings>enable</ImplicitUsings></PropertyGroup></Project>',
    'Program.cs': 'builder.Services.AddShop();',
    'Wiring.cs':
      'namespace Microsoft.Extensions.DependencyInjection; static class Wiring { static void AddShop(this object it) {} }',
  });
  expect(await pairsOf(repo)).toEqual(['Program.cs > Wiring.cs']);
});

import { expect, test } from 'vitest';
import { lines, value } from '../support/sources.js';
import { impactOf, pyTestOf, testOf, testsOf } from './support.js';

const bystander = { 'clock.js': value('now'), 'clock.test.js': testOf('now', './clock') };
const pyBystander = {
  'clock.py': 'def now(): return 1\n',
  'test_clock.py': pyTestOf('now', 'clock'),
};
const djangoTest = (body) =>
  lines(
    'from django.test import TestCase',
    'from django.core.management import call_command',
    'import shop.cart',
    'class T(TestCase):',
    `    def test_it(self): ${body}`,
  );

test.each([
  ["call_command('remind')", ['shop/test_a.py']],
  ['call_command(self.name)', ['shop/test_a.py']],
  ["call_command('other')", []],
])('a management command reaches a test with %s', async (call, expected) => {
  const { tests, blindSpots } = await impactOf({
    'requirements.txt': 'django\n',
    'shop/__init__.py': '',
    'shop/cart.py': '',
    'shop/management/commands/remind.py': "class Command:\n    def handle(self): return 'BEFORE'\n",
    'shop/management/commands/other.py': 'class Command: pass\n',
    'shop/test_a.py': djangoTest(call),
    'shop/test_b.py': djangoTest('pass'),
  });
  expect(tests.map(({ path }) => path)).toEqual(expected);
  expect(blindSpots).toEqual([]);
});

test.each([
  ['a plugin', { 'conftest.py': "pytest_plugins = ['steps']\n" }, ''],
  ['an import', {}, 'from steps import *'],
])('a step from %s reaches the tests that bind scenarios', async (_, setUp, head) => {
  const files = {
    ...pyBystander,
    ...setUp,
    'oven.py': "def heat(): return 'BEFORE'\n",
    'steps.py': lines(
      'from pytest_bdd import when',
      'from oven import heat',
      "@when('it heats')",
      'def it_heats(): heat()',
    ),
    'test_features.py': lines('from pytest_bdd import scenarios', head, "scenarios('features')"),
  };
  expect(await testsOf(files)).toEqual(['test_features.py']);
});

test.each([
  ['globals()[f"_{name}"]()', true],
  ['globals().get("_" + name)()', true],
  ['getattr(sys.modules[__name__], name)()', true],
  ['globals()[f"make_{name}"]()', false],
])('%s may run _fire: %s', async (lookup, mayRun) => {
  const files = {
    'oven.py': lines(
      'import sys',
      "def _fire(): return 'BEFORE'",
      `def run(name): return ${lookup}`,
    ),
    'test_oven.py': pyTestOf('run', 'oven'),
  };
  expect(await testsOf(files)).toEqual(mayRun ? ['test_oven.py'] : []);
});

test.each([
  ['assert heat.__doc__', true],
  ['assert inspect.getdoc(heat)', true],
  ['doctest.testmod(oven)', true],
  ['assert heat()', false],
])('a docstring reaches a test with %s: %s', async (body, isReached) => {
  const files = {
    ...pyBystander,
    'oven.py': lines('def heat():', '    """BEFORE"""', '    return 1'),
    'test_oven.py': lines(
      'import doctest, inspect, oven',
      'from oven import heat',
      `def test_it(): ${body}`,
    ),
  };
  expect(await testsOf(files)).toEqual(isReached ? ['test_oven.py'] : []);
});

test('a comment in a function reaches the test that takes its text', async () => {
  const files = {
    ...bystander,
    'oven.js': 'export function heat() { /* BEFORE */ }\nexport function cool() {}',
    'heat.test.js': "import { heat } from './oven';\ntest('text', () => heat.toString());",
    'cool.test.js': "import { cool } from './oven';\ntest('text', () => cool.toString());",
  };
  expect(await testsOf(files)).toEqual(['heat.test.js']);
});

test('the caller of an interface depends on its implementation, and its own test does not', async () => {
  const { dependents, tests } = await impactOf({
    'tax.ts': 'export interface Tax { rate(): string; label(): string }',
    'flat.ts':
      "import type { Tax } from './tax';\nexport class Flat implements Tax { rate() { return 'BEFORE'; } label() { return ''; } }",
    'cart.ts': "import type { Tax } from './tax';\nexport const total = (tax: Tax) => tax.rate();",
    'title.ts':
      "import type { Tax } from './tax';\nexport const title = (tax: Tax) => tax.label();",
    'cart.test.ts': testOf('total', './cart'),
  });
  expect(dependents).toMatchObject([{ path: 'cart.ts', line: 2 }]);
  expect(tests).toEqual([]);
});

test("data that a bundler's glob names is no blind spot", async () => {
  const { tests, blindSpots } = await impactOf({
    'package.json': { devDependencies: { vite: '1', '@playwright/test': '1', i18n: '1' } },
    'vite.config.js':
      "import i18n from 'i18n';\nexport default { plugins: [i18n({ include: 'locales/**' })] };",
    'locales/en.yml': 'title: BEFORE\n',
    'page.spec.js': "import { test } from '@playwright/test';\ntest('page', () => {});",
  });
  expect(tests.map(({ path }) => path)).toEqual(['page.spec.js']);
  expect(blindSpots).toEqual([]);
});

test('built output for one platform leads to its source', async () => {
  const files = {
    ...bystander,
    'package.json': { name: 'kiln', exports: { './oven': './lib/node/parts/oven.js' } },
    'src/parts/oven.ts': "export const heat = () => 'BEFORE';",
    'oven.test.js': testOf('heat', 'kiln/oven'),
  };
  expect(await testsOf(files)).toEqual(['oven.test.js']);
});

const gem = (body) => ({
  'lib/kiln.rb': lines("require 'kiln/oven'", "require 'kiln/clock'", 'module Kiln; end'),
  'lib/kiln/oven.rb': lines(
    'module Kiln',
    '  class Oven',
    `    ${body}`,
    "    def heat; 'BEFORE'; end",
    '  end',
    'end',
  ),
  'lib/kiln/clock.rb': lines('module Kiln', '  class Clock; def now; end; end', 'end'),
  'test/oven_test.rb': lines("require 'kiln'", 'Kiln::Oven.new'),
  'test/clock_test.rb': lines("require 'kiln'", 'Kiln::Clock.new'),
});
const USER = {
  'lib/kiln/clock.rb': lines(
    "require 'kiln/oven'",
    'module Kiln',
    '  class Clock; def now; Oven.new; end; end',
    'end',
  ),
};
const BOTH = ['test/oven_test.rb', 'test/clock_test.rb'];

test("a gem's list of requires carries a change only with safe, or if the file registers itself", async () => {
  expect(await testsOf(gem(''))).toEqual(['test/oven_test.rb']);
  expect(await testsOf({ ...gem(''), ...USER })).toEqual(BOTH.toSorted());
  expect((await testsOf(gem(''), undefined, { safe: true })).sort()).toEqual(BOTH.toSorted());
  expect((await testsOf(gem('Kiln.register :oven, self'))).sort()).toEqual(BOTH.toSorted());
});

const reasonsOf = async (...change) =>
  (await impactOf(...change)).blindSpots.map(
    ({ path, line, reason }) => `${path}:${line} ${reason}`,
  );

test('a script that starts itself is no loose end', async () => {
  expect(
    await reasonsOf({
      ...bystander,
      'src/migrate.js': "function main() { return 'BEFORE'; }\nmain();",
    }),
  ).toEqual([]);
});

test('a file that only a tool is given cites that setting, and may go with it', async () => {
  const files = {
    ...bystander,
    'gulpfile.config.js': "module.exports = {\n  scripts: ['ui/menu.js'] };",
    'ui/menu.js': "window.menu = 'BEFORE';",
  };
  expect(await reasonsOf(files)).toEqual([
    'gulpfile.config.js:2 This hands ui/menu.js to a tool, and what the tool makes of it is not followed.',
  ]);
  expect(
    await reasonsOf(files, { 'gulpfile.config.js': 'module.exports = {};', 'ui/menu.js': null }),
  ).toEqual([]);
});

test('a new tag leaves the templates of the others in the clear', async () => {
  const library = (...names) =>
    lines(
      'from django import template',
      'register = template.Library()',
      ...names.flatMap((name) => ['@register.simple_tag', `def ${name}(): return 1`]),
    );
  const files = {
    'shop/templatetags/cards.py': library('card_total'),
    'shop/templates/a.html': '{% load cards %}{% card_total %}',
  };
  const reasons = await reasonsOf(files, {
    'shop/templatetags/cards.py': library('card_total', 'card_count'),
  });
  expect(reasons.join()).not.toContain('card_total');
});

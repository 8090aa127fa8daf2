import { expect, test } from 'vitest';
import { pairsOf, reachOfEdit } from '../../support/reach.js';
import { Repo } from '../../support/repo.js';
import { lines } from '../../support/sources.js';

test('require goes by the load path, and a circle of them is no finding', async () => {
  const repo = Repo.create({
    'lib/shop.rb': lines(
      "require 'json'",
      "require 'shop/cart'",
      "require File.expand_path('../shop/tax', __FILE__)",
      "autoload :Till, 'shop/till'",
    ),
    'lib/shop/cart.rb': "require_relative '../shop'\n",
    'lib/shop/json.rb': '',
    'lib/shop/tax.rb': '',
    'lib/shop/till.rb': '',
  });
  expect(await repo.edges()).toEqual([
    'lib/shop.rb:2 load lib/shop/cart.rb',
    'lib/shop.rb:3 load lib/shop/tax.rb',
    'lib/shop.rb:4 deferred lib/shop/till.rb',
    'lib/shop/cart.rb:1 load lib/shop.rb',
  ]);
  expect(await repo.cycles()).toEqual([]);
});

test('a constant is found by lexical scope, then in ancestors, then at the top', async () => {
  const repo = Repo.create({
    'app/admin/report.rb': lines(
      'module Admin',
      '  class Report < Base',
      '    has_many :categories',
      '    def run = [User, ::Order, Limit, Admin]',
      '  end',
      'end',
    ),
    'app/admin/flat.rb': lines('class Admin::Flat', '  def run = User', 'end'),
    'app/admin/user.rb': lines('module Admin', '  class User; end', 'end'),
    'app/admin/order.rb': 'class Admin::Order; end\n',
    'app/base.rb': 'class Base; end\n',
    'app/base/limit.rb': 'class Base::Limit; end\n',
    ...Object.fromEntries(
      ['User', 'Order', 'Limit', 'Category'].map((name) => [
        `app/${name.toLowerCase()}.rb`,
        `class ${name}; end\n`,
      ]),
    ),
  });
  expect(await pairsOf(repo)).toEqual([
    'app/admin/flat.rb > app/user.rb',
    ...['admin/user', 'base', 'base/limit', 'category', 'order'].map(
      (to) => `app/admin/report.rb > app/${to}.rb`,
    ),
  ]);
});

test('helpers that RSpec loads, and files that reopen a class, reach the specs', async () => {
  const repo = Repo.create({
    '.rspec': '--color\n--require spec_helper\n',
    'lib/cart.rb': 'class Cart; end\n',
    'lib/patches.rb': lines('class Cart', '  def total = 1', 'end'),
    'spec/spec_helper.rb': '',
    'spec/support/matchers.rb': '',
    'spec/buying_spec.rb': 'describe Cart\n',
    'spec/other_spec.rb': '',
    'test/test_helper.rb': '',
    'test/test_sums.rb': "require 'test_helper'\n",
  });
  const testsOf = async (path) => (await reachOfEdit(repo, path)).tests;
  expect(await testsOf('lib/patches.rb')).toEqual(['spec/buying_spec.rb']);
  expect(await testsOf('spec/support/matchers.rb')).toEqual([
    'spec/buying_spec.rb',
    'spec/other_spec.rb',
  ]);
  expect(await testsOf('test/test_helper.rb')).toEqual(['test/test_sums.rb']);
});

test('a controller reaches the request specs, and not all that share their helper', async () => {
  const repo = Repo.create({
    'app/controllers/carts_controller.rb': 'class CartsController; end\n',
    'spec/rails_helper.rb': '',
    'spec/support/login.rb': lines('def log_in', "  post '/login'", 'end'),
    'spec/requests/buying_spec.rb': lines("require 'rails_helper'", 'log_in'),
    'spec/models/cart_spec.rb': "require 'rails_helper'\n",
  });
  expect((await reachOfEdit(repo, 'app/controllers/carts_controller.rb')).tests).toEqual([
    'spec/requests/buying_spec.rb',
  ]);
});

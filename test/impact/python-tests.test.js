import { expect, test } from 'vitest';
import { lines } from '../support/sources.js';
import { impactOf, pyTestOf, testsOf } from './support.js';

const defines = (name, result = "'BEFORE'") => `def ${name}():\n    return ${result}\n`;
const shop = {
  'shop/__init__.py': '',
  'shop/clock.py': `"""Unlike shop.stock."""\n${defines('now', 1)}`,
  'tests/test_clock.py': pyTestOf('now', 'shop.clock'),
};

test('importing a package is no use of what it holds', async () => {
  const user = (name) => `import shop\n\ndef test_it():\n    assert shop.${name}()\n`;
  const { tests } = await impactOf({
    'shop/__init__.py': 'from shop.buy import buy\nfrom shop.sell import sell\n',
    'shop/buy.py': defines('buy'),
    'shop/sell.py': defines('sell', 1),
    'tests/test_buy.py': user('buy'),
    'tests/test_sell.py': user('sell'),
  });
  expect(tests).toEqual([{ path: 'tests/test_buy.py', distance: 1, reason: 'uses' }]);
});

test.each([
  ['import_module', "importlib.import_module('shop.stock').count()"],
  ['a dotted path in a string', "queue.send('shop.stock.count')"],
  ['a table of relative names', "[importlib.import_module(name, 'shop') for name in ['.stock']]"],
  ['a path with a colon', "server.run('shop.stock:count')"],
])('a module is reached through %s', async (_, call) => {
  const files = {
    ...shop,
    'shop/stock.py': defines('count'),
    'shop/till.py': `import importlib\n\n${defines('total', call)}`,
    'tests/test_till.py': pyTestOf('total', 'shop.till'),
  };
  expect(await testsOf(files)).toEqual(['tests/test_till.py']);
});

test('a handler that a decorator registers reaches those who load its module', async () => {
  const files = {
    ...shop,
    'shop/bus.py': 'ALL = []\n\ndef on(handler):\n    ALL.append(handler)\n',
    'shop/handlers.py': `from shop.bus import on\n\n@on\n${defines('sold')}`,
    'shop/app.py': 'def start():\n    from shop import handlers\n    return 1\n',
    'tests/test_app.py': pyTestOf('start', 'shop.app'),
  };
  expect(await testsOf(files)).toEqual(['tests/test_app.py']);
});

const withFixtures = (decorator) => ({
  ...shop,
  'shop/stock.py': defines('count'),
  'tests/conftest.py': lines(
    'import pytest\nfrom shop.stock import count',
    `${decorator}\n${defines('amount', 'count()')}`,
    "@pytest.fixture(name='shelf')\ndef make_shelf(amount):\n    return amount",
  ),
  'tests/test_shelf.py': 'def test_shelf(shelf):\n    assert shelf\n',
  'tests/test_marked.py':
    "import pytest\n\n@pytest.mark.usefixtures('amount')\ndef test_it():\n    pass\n",
});

test('a fixture reaches the tests that ask for it, also through another fixture', async () => {
  expect(await testsOf(withFixtures('@pytest.fixture'))).toEqual([
    'tests/test_marked.py',
    'tests/test_shelf.py',
  ]);
});

test('a fixture with autouse reaches every test that it serves', async () => {
  expect(await testsOf(withFixtures('@pytest.fixture(autouse=True)'))).toHaveLength(3);
});

test('a new import does not change the whole of a module that runs code as it loads', async () => {
  const app = (head, result) => `${head}print('up')\n\n${defines('a', result)}\n${defines('b', 1)}`;
  const files = {
    ...shop,
    'shop/app.py': app('', 1),
    'tests/test_b.py': pyTestOf('b', 'shop.app'),
  };
  const impact = await impactOf(files, {
    'shop/app.py': app('from shop.clock import now\n', 'now()'),
  });
  expect([impact.changed[0].wholeFile, impact.tests]).toEqual([undefined, []]);
});

test('a removed name fails every test that loads one of its importers', async () => {
  const files = {
    ...shop,
    'shop/stock.py': defines('count', 1),
    'shop/till.py': `from shop.stock import count\n\n${defines('total', 'count()')}\n${defines('ring', 1)}`,
    'tests/test_ring.py': pyTestOf('ring', 'shop.till'),
  };
  for (const gone of [null, defines('tally', 1)])
    expect((await impactOf(files, { 'shop/stock.py': gone })).tests).toMatchObject([
      { path: 'tests/test_ring.py', reason: 'loads' },
    ]);
});

test('a subclass in a module that is imported for its effects counts as registered', async () => {
  const files = {
    ...shop,
    'shop/base.py': 'class Format:\n    pass\n',
    'shop/csv.py': "from shop.base import Format\n\nclass Csv(Format):\n    ending = 'BEFORE'\n",
    'shop/app.py': `from shop import csv\n\n${defines('start', 1)}`,
    'tests/test_app.py': pyTestOf('start', 'shop.app'),
  };
  expect(await testsOf(files)).toEqual(['tests/test_app.py']);
});

test('a module with examples is a test where pytest runs doctests', async () => {
  const files = {
    ...shop,
    'shop/stock.py': 'def count():\n    """\n    >>> count()\n    """\n    return BEFORE\n',
  };
  const config = { 'pytest.ini': '[pytest]\naddopts = --doctest-modules\n' };
  expect([await testsOf(files), await testsOf({ ...files, ...config })]).toEqual([
    [],
    ['shop/stock.py'],
  ]);
});

test('a test that patches a module by its name loads it', async () => {
  const files = {
    ...shop,
    'shop/stock.py': defines('count', 1),
    'shop/till.py': `from shop.stock import count\n\n${defines('ring', 1)}`,
    'tests/test_patch.py': "def test_it(mocker):\n    mocker.patch('shop.till.ring')\n",
  };
  expect(await testsOf(files, { 'shop/stock.py': null })).toEqual(['tests/test_patch.py']);
});

test('a fixture reaches the subclasses of a base that asks for it', async () => {
  const files = {
    ...withFixtures('@pytest.fixture'),
    'tests/base.py': "import pytest\n\n@pytest.mark.usefixtures('amount')\nclass Base:\n    pass\n",
    'tests/test_heir.py': 'from base import Base\n\nclass TestHeir(Base):\n    pass\n',
  };
  expect(await testsOf(files)).toEqual([
    'tests/test_heir.py',
    'tests/test_marked.py',
    'tests/test_shelf.py',
  ]);
});

test.each(['urls', 'shop.urls'])(
  'with %s as its URLs, a view reaches the tests that boot Django',
  async (urls) => {
    const files = {
      ...shop,
      'pytest.ini': '[pytest]\nDJANGO_SETTINGS_MODULE = test_settings\n',
      'test_settings.py': `ROOT_URLCONF = '${urls}'\n`,
      [`${urls.replace('.', '/')}.py`]: 'from shop.views import home\n\nurlpatterns = [home]\n',
      'shop/views.py': defines('home'),
      'tests/test_home.py': 'def test_home(client):\n    pass\n',
    };
    expect(await testsOf(files)).toEqual(['tests/test_home.py']);
  },
);

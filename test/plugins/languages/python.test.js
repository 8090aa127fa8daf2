import { expect, test } from 'vitest';
import { Repo } from '../../support/repo.js';
import { lines } from '../../support/sources.js';

const edgesOf = async (repo) =>
  (await repo.run('graph')).edges.map(({ from, to, kind }) => `${from} ${kind} ${to}`).sort();

test.each([
  ['type', 'from typing import TYPE_CHECKING\nif TYPE_CHECKING:\n    import shop.order'],
  ['type', 'import typing as ty\nif ty.TYPE_CHECKING:\n    import shop.order'],
  [
    'type',
    'import typing\nif typing.TYPE_CHECKING:\n    try:\n        import shop.order\n    except ImportError:\n        pass',
  ],
  [
    'load',
    'from typing import TYPE_CHECKING\nif TYPE_CHECKING:\n    pass\nelse:\n    import shop.order',
  ],
  ['deferred', 'def save():\n    import shop.order'],
  ['deferred', 'class User:\n    def save(self):\n        from . import order'],
  ['load', 'class User:\n    import shop.order'],
  ['load', 'try:\n    import shop.order\nexcept ImportError:\n    pass'],
])('a %s edge: %j', async (kind, user) => {
  const repo = Repo.create({
    'shop/__init__.py': '',
    'shop/order.py': 'import shop.user\n',
    'shop/user.py': `${user}\n`,
  });
  expect(await edgesOf(repo)).toEqual([
    'shop/order.py load shop/user.py',
    `shop/user.py ${kind} shop/order.py`,
  ]);
  expect(await repo.cycles()).toEqual(kind === 'load' ? [['shop/order.py', 'shop/user.py']] : []);
});

test('a name from a package is its submodule where there is one, and a parent package counts for impact only', async () => {
  const repo = Repo.create({
    'svc/__init__.py': lines('from .mail import send', 'LIMIT = 3'),
    'svc/mail.py': lines('from . import smtp', 'def send(): return smtp.connect()'),
    'svc/smtp.py': 'def connect(): pass\n',
    'test_x.py': lines('from svc import mail, LIMIT', 'def test_x(): assert mail.send() != LIMIT'),
    'test_y.py': lines('from svc.smtp import connect', 'def test_y(): connect()'),
  });
  expect(await edgesOf(repo)).toEqual([
    'svc/__init__.py load svc/mail.py',
    'svc/mail.py load svc/smtp.py',
    'test_x.py load svc/__init__.py',
    'test_x.py load svc/mail.py',
    'test_y.py load svc/smtp.py',
  ]);
  expect(await repo.cycles()).toEqual([]);
  repo.edit('svc/__init__.py', (text) => `${text}print("loading")\n`);
  expect((await repo.run('impact', { base: 'HEAD' })).tests.map(({ path }) => path)).toContain(
    'test_y.py',
  );
});

test('source roots are found, and scripts import their own siblings', async () => {
  const repo = Repo.create({
    'libs/pay-core/pyproject.toml': '[project]\nname = "pay-core"\n',
    'libs/pay-core/src/pay_core/fx.py': 'rate = 1\n',
    'apps/api/src/api/v1/quote.py': lines(
      'import os, requests',
      'from pay_core.fx import rate',
      'from .gone import x',
    ),
    'jobs/a/run.py': 'import settings\n',
    'jobs/a/settings.py': '',
    'jobs/b/run.py': 'import settings\n',
    'jobs/b/settings.py': '',
  });
  expect(await edgesOf(repo)).toEqual([
    'apps/api/src/api/v1/quote.py load libs/pay-core/src/pay_core/fx.py',
    'jobs/a/run.py load jobs/a/settings.py',
    'jobs/b/run.py load jobs/b/settings.py',
  ]);
  expect(await repo.run('graph')).toMatchObject({ resolvedShare: 0.75, unresolved: [{ line: 3 }] });
});

test('a folder without __init__.py is a package too', async () => {
  const repo = Repo.create({
    'acme/__init__.py': '',
    'acme/core.py': 'import acme.extras.csv_out\n',
    'acme/extras/csv_out.py': 'import acme.core\n',
  });
  expect(await repo.cycles()).toEqual([['acme/core.py', 'acme/extras/csv_out.py']]);
});

test('impact follows the changed name, and a comment changes nothing', async () => {
  const repo = Repo.create({
    'app/__init__.py': 'from .money import tax, fee\n',
    'app/money.py': lines('def tax(x):', '    return x * 2', '', 'def fee(x):', '    return x + 1'),
    'tests/test_tax.py': lines('from app import tax', 'def test_tax():', '    assert tax(1)'),
    'tests/test_fee.py': lines('import app', 'def test_fee():', '    assert app.fee(1)'),
  });
  repo.edit('app/money.py', (text) => text.replace('x + 1', 'x + 1  # flat'));
  expect((await repo.run('impact', { base: 'HEAD' })).tests).toEqual([]);
  repo.edit('app/money.py', (text) => text.replace('x + 1', 'x + 2'));
  expect(await repo.run('impact', { base: 'HEAD' })).toMatchObject({
    changed: [{ path: 'app/money.py', symbols: ['fee'] }],
    tests: [{ path: 'tests/test_fee.py' }],
  });
});

test('complexity counts branches, and a syntax error is reported without losing the imports', async () => {
  const repo = Repo.create({
    'a.py': lines(
      'def f(x):',
      '    if x and x > 1:',
      '        return 1',
      '    for y in x:',
      '        pass',
    ),
    'b.py': lines('import a', 'def (:'),
  });
  expect((await repo.run('hotspots')).hotspots[0]).toMatchObject({ path: 'a.py', complexity: 4 });
  expect(await repo.run('graph')).toMatchObject({
    edges: [{ from: 'b.py', to: 'a.py' }],
    warnings: [{ path: 'b.py', line: 2 }],
  });
});

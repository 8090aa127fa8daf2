import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Repo } from '../support/repo.js';
import { lines } from '../support/sources.js';
import { hasPytest, lacks } from '../support/tools.js';
import { picked, record } from './support.js';

const testOf = (body, parameter = '') =>
  lines('import pytest', 'from shop import tax', `def test_it(${parameter}):`, `    ${body}`);

const shop = {
  '.gitignore': '__pycache__\n.pytest_cache\n',
  'pytest.ini': '[pytest]\npythonpath = .\n',
  'shop/__init__.py': '',
  'shop/rates.csv': 'home,19\n',
  'shop/tax.py': lines(
    '"""Taxes."""',
    'from __future__ import annotations',
    'import functools, threading',
    'def of(kind):',
    '    """The rate."""',
    "    return Vat().rate if kind == 'home' else duty() if kind == 'abroad' else 0",
    'class Vat:',
    '    @property',
    '    def rate(self):',
    '        return 19',
    'def duty():',
    '    return 5',
    'def in_thread():',
    "    thread = threading.Thread(target=of, args=['abroad'])",
    '    thread.start()',
    '    thread.join()',
    '@functools.lru_cache',
    'def table():',
    '    return parse()',
    'def parse():',
    '    return 100',
    '_limit = None',
    'def limit():',
    '    global _limit',
    '    if _limit is None:',
    '        _limit = look_up()',
    '    return _limit',
    'def look_up():',
    '    return 300',
    'def slow():',
    '    return 500',
    'fast = functools.lru_cache(slow)',
    'def connect():',
    '    return 200',
    'def read(name):',
    "    return open('shop/' + name + '.csv').read()",
  ),
  'shop/limits.py': lines('def top():', '    return 400', 'TOP = top()'),
  'tests/conftest.py': lines(
    'import pytest',
    'from shop import tax',
    '@pytest.fixture(scope="session")',
    'def db():',
    '    return tax.connect()',
  ),
  'tests/test_abroad.py': testOf("tax.of('abroad'), tax.table(), tax.limit(), tax.fast()", 'db'),
  'tests/test_free.py': testOf(
    "assert tax.of('free') == 0 and tax.of.__doc__ == 'The rate.' and tax.read('rates')",
  ),
  'tests/test_home.py': testOf("tax.of('home'), tax.table(), tax.limit(), tax.fast()", 'db'),
  'tests/test_thread.py': `import shop.limits\n${testOf('tax.in_thread()')}`,
};

/** From 3.12 on, calls are seen through `sys.monitoring`. It borrows the installed pytest. */
function newerPython() {
  const versions = join(process.env.PYENV_ROOT ?? join(homedir(), '.pyenv'), 'versions');
  const installed = fs.existsSync(versions) ? fs.readdirSync(versions) : [];
  return installed
    .filter((name) => /^3\.1[2-9]/.test(name))
    .map((name) => join(versions, name, 'bin/python'))[0];
}

function withPytestOn(repo) {
  const said = execFileSync('pytest', ['--version', '--version'], { encoding: 'utf8' });
  const packages = dirname(dirname(/imported from (.*)/.exec(said)[1]));
  repo.env = { PYTHONPATH: [packages].join(delimiter), PYTEST_DISABLE_PLUGIN_AUTOLOAD: '1' };
  return repo;
}

async function expectExactPicks(repo) {
  const edit = (...replacement) => picked(repo, 'shop/tax.py', ...replacement);
  expect(await edit('19', '20', { recording: false })).toHaveLength(4);
  expect(await edit('19', '20')).toEqual(['home']);
  expect(await edit('return 5', 'return 6')).toEqual(['abroad', 'thread']);
  // Only the first test runs these, and the second gets their result.
  expect(await edit('100', '101')).toEqual(['abroad', 'home']);
  expect(await edit('300', '301')).toEqual(['abroad', 'home']);
  expect(await picked(repo, 'shop/limits.py', '400', '401')).toEqual(['thread']);
  expect(await edit('500', '501')).toEqual(['abroad', 'home']);
  expect(await edit('200', '201')).toEqual(['abroad', 'home']);
  expect(await picked(repo, 'shop/rates.csv', '19', '20')).toEqual(['free']);
}

describe.skipIf(lacks(hasPytest()))('pytest', () => {
  test('each function has the tests that ran it, or that rely on its one run', async () => {
    await expectExactPicks(record(Repo.create(shop), ['pytest']));
  });

  test.skipIf(!newerPython())('the same on a newer Python', async () => {
    await expectExactPicks(
      record(withPytestOn(Repo.create(shop)), [newerPython(), '-m', 'pytest']),
    );
  });

  test('the same where a test looks at bytecode, which stays as it is', async () => {
    const looks = testOf('assert tax.parse.__code__.co_names == ()');
    const repo = Repo.create({ ...shop, 'tests/test_code.py': looks });
    expect(repo.cli('record', '--', 'pytest').stdout).toContain('5 passed');
    expect(await picked(repo, 'shop/tax.py', 'return 5\n', 'return 6\n')).toEqual([
      'abroad',
      'thread',
    ]);
  });

  test('what installed code calls once, to keep the result, is picked by its code', async () => {
    const repo = Repo.create({
      ...shop,
      '.gitignore': `${shop['.gitignore']}site-packages\n`,
      'pytest.ini': '[pytest]\npythonpath = . site-packages\n',
      'shop/page.py': lines(
        'import engine',
        'def title():',
        '    return 700',
        'def render():',
        '    return engine.render(title)',
      ),
      'tests/test_first.py': 'from shop import page\ndef test_it():\n    page.render()\n',
      'tests/test_second.py': 'from shop import page\ndef test_it():\n    page.render()\n',
    }).write({
      'site-packages/engine.py': lines(
        'pages = {}',
        'def compile_page(part):',
        '    pages[part] = part()',
        'def render(part):',
        '    part in pages or compile_page(part)',
      ),
    });
    expect(await picked(record(repo, ['pytest']), 'shop/page.py', '700', '701')).toEqual([
      'first',
      'second',
    ]);
  });

  test('a file that fails, skips, starts a process or runs in part is picked by its code', async () => {
    const repo = Repo.create({
      ...shop,
      'tests/test_fails.py': testOf("assert tax.of('free')"),
      'tests/test_skips.py': testOf("pytest.skip() or tax.of('home')"),
      'tests/test_starts.py': testOf("__import__('os').system('true'), tax.of('free')"),
      'tests/test_part.py': `${testOf("tax.of('free')")}def test_slow():\n    tax.of('home')\n`,
    });
    const { status, stdout } = repo.cli('record', '--', 'pytest', '-k', 'not slow');
    expect([status, stdout]).toEqual([1, expect.stringContaining('1 failed, 6 passed')]);
    expect(await picked(repo, 'shop/tax.py', '19', '20')).toEqual([
      'fails',
      'home',
      'part',
      'skips',
      'starts',
    ]);
  });

  test('a test that replaces what the recorder calls, or watches for warnings, still passes', () => {
    const body =
      "monkeypatch.setattr('builtins.open', None); monkeypatch.setattr('ast.walk', None); tax.of('home'); assert not recwarn";
    const repo = Repo.create({
      ...shop,
      'tests/test_mocks.py': `PATTERN = '\\d'\n${testOf(body, 'monkeypatch, recwarn')}`,
    });
    expect(repo.cli('record', '--', 'pytest').stdout).toContain('5 passed');
  });

  test('an interrupted file is not recorded, and those before it are', async () => {
    const repo = Repo.create({
      ...shop,
      'tests/test_stop.py': testOf("tax.of('free'); raise KeyboardInterrupt"),
    });
    expect(repo.cli('record', '--', 'pytest').status).toBe(2);
    expect(await picked(repo, 'shop/tax.py', '19', '20')).toEqual(['home', 'stop', 'thread']);
  });
});

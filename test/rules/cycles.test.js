import { expect, test } from 'vitest';
import { Repo } from '../support/repo.js';
import { CONFIG, lines, loopingTax, shop, tsconfig, uses, value } from '../support/sources.js';

const ring = {
  'a.ts': uses('b', './b', 'a'),
  'b.ts': uses('c', './c', 'b'),
  'c.ts': uses('a', './a', 'c'),
};
const onBranch = (files) => Repo.create(files).branch('topic');

test('a new cycle fails, and its loop starts at the import that closes it', async () => {
  expect((await onBranch(shop).commit(loopingTax).run('check')).findings[0]).toEqual({
    rule: 'cycle',
    fingerprint: expect.any(String),
    severity: 'error',
    message: 'src/tax.ts → src/cart.ts → src/tax.ts',
    evidence: [
      { path: 'src/tax.ts', line: 1, detail: 'imports cart (added by this change)' },
      { path: 'src/cart.ts', line: 1, detail: 'imports tax' },
    ],
    hint: 'Harmless today: nothing is read early. Cheapest cut: src/tax.ts:L1, which uses 1 name, but not on load: move what it needs into a file outside the cycle, or pass that in as an argument. To keep it, list it under `accept` in .toolkit/config.yml, or set `rules: { cycle: warning }` there.',
  });
});

test('an old cycle counts only with --all', async () => {
  const repo = onBranch(ring).commit({
    'a.ts': `// moved down\n${ring['a.ts']}`,
    'outside.ts': uses('a', './a', 'outside'),
  });
  expect(await repo.run('check')).toMatchObject({ passed: true, existing: { cycle: 1 } });
  expect(await repo.verdicts({ all: true })).toEqual(['error cycle']);
});

test.each([
  ['a larger group', { 'c.ts': uses('d', './d', 'c'), 'd.ts': uses('a', './a', 'd') }],
  ['a new loop in an old group', { 'b.ts': `import './a';\n${ring['b.ts']}` }],
])('%s is new', async (_, files) => {
  expect(await onBranch(ring).commit(files).verdicts()).toEqual(['error cycle']);
});

test('a cycle among test fixtures counts only with --all', async () => {
  const repo = onBranch(shop).commit({ 'test/fixtures/me.js': "import './me.js';" });
  expect([await repo.verdicts(), await repo.verdicts({ all: true })]).toEqual([
    [],
    ['error cycle'],
  ]);
});

test('long paths are shortened in the message, and whole in the evidence', async () => {
  const deep = `packages/${'nested/'.repeat(6)}`;
  const { findings } = await onBranch(shop)
    .commit({ [`${deep}a/index.js`]: "import '../b';", [`${deep}b/index.js`]: "import '../a';" })
    .run('check');
  expect(findings[0]).toMatchObject({
    message: 'a/index.js → b/index.js → a/index.js',
    evidence: [{ path: `${deep}a/index.js` }, { path: `${deep}b/index.js` }],
  });
});

test('a group that shrinks is not new', async () => {
  const repo = onBranch({ ...ring, 'b.ts': `import './a';\n${ring['b.ts']}` }).commit({
    'c.ts': value('c'),
  });
  expect([await repo.cycles(), await repo.verdicts()]).toEqual([[['a.ts', 'b.ts']], []]);
});

test('a setting that turns an erased import into a real one adds the cycle', async () => {
  const repo = onBranch({
    ...shop,
    'src/tax.ts': `import { type Cart } from './cart';\n${value('tax')}`,
  });
  expect(
    await repo.commit({ 'tsconfig.json': tsconfig({ verbatimModuleSyntax: true }) }).verdicts(),
  ).toEqual(['error cycle']);
});

test('moving small files adds no cycle, even when git sees no rename', async () => {
  const repo = onBranch(ring).write({ 'a.ts': null, 'b.ts': null, 'c.ts': null });
  repo.commit({
    'one/first.ts': uses('b', '../two/with/a/rather/long/path/second', 'a'),
    'two/with/a/rather/long/path/second.ts': uses('c', '../../../../../../c.js', 'b'),
    'c.tsx': uses('a', './one/first', 'c'),
  });
  expect(repo.git('diff', '--name-status', '-M', 'main')).toMatch(/^D/m);
  expect([(await repo.cycles()).length, await repo.verdicts()]).toEqual([1, []]);
});

test('a branch is not blamed for what main did meanwhile, even in the middle of a merge', async () => {
  const repo = onBranch(shop)
    .commit({ 'other.ts': '' })
    .checkout('main')
    .commit(ring)
    .checkout('topic');
  expect(await repo.verdicts()).toEqual([]);
  repo.git('merge', '--no-commit', 'main');
  expect(await repo.verdicts({ staged: true })).toEqual([]);
});

test('on the default branch, what is not yet pushed is the change', async () => {
  const clone = Repo.create(shop).clone().commit(loopingTax);
  expect(await clone.run('check')).toMatchObject({ passed: false, base: { name: 'origin/main' } });
});

test('a detached HEAD is compared with the default branch, and before the first commit all is new', async () => {
  const repo = Repo.create(shop);
  repo.git('checkout', '--detach');
  expect(await repo.commit(loopingTax).verdicts()).toEqual(['error cycle']);
  expect(await Repo.create().write(ring).verdicts()).toEqual(['error cycle']);
});

test('without a merge base a cycle is of unknown age, and an explicit base is refused', async () => {
  const origin = onBranch(shop).commit(loopingTax).commit().checkout('main').commit({ 'x.ts': '' });
  const clone = origin.clone('--depth', '1', '--no-single-branch', '--branch', 'topic');
  expect((await clone.run('check')).findings[0]).toMatchObject({
    rule: 'cycle',
    severity: 'warning',
    hint: expect.stringContaining('--unshallow'),
  });
  await expect(clone.run('check', { base: 'origin/main' })).rejects.toThrow('shares no history');
});

test('where a partial clone lacks the old file, the age is unknown', async () => {
  const origin = onBranch({ ...shop, ...loopingTax }).commit({
    'src/tax.ts': `\n${loopingTax['src/tax.ts']}`,
  });
  expect(await origin.clone('--filter=blob:none').verdicts({ base: 'origin/main' })).toEqual([
    'warning cycle',
  ]);
});

test('an accepted cycle passes with its reason, until it grows past its paths', async () => {
  const accept = lines(
    'accept:',
    '  - rule: cycle',
    '    paths: [src]',
    '    reason: Split planned.',
  );
  const repo = onBranch(shop).commit({ ...loopingTax, [CONFIG]: accept });
  expect(await repo.run('check', { all: true })).toMatchObject({
    passed: true,
    accepted: [{ rule: 'cycle', reason: 'Split planned.' }],
  });
  expect(await repo.run('cycles')).toMatchObject({ passed: true, cycles: [] });
  repo.write({
    'src/tax.ts': uses('far', '../far', 'tax'),
    'far.ts': uses('cart', './src/cart', 'far'),
  });
  expect(await repo.verdicts()).toEqual(['error cycle']);
});

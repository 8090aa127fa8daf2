import { expect, test } from 'vitest';
import { Repo } from '../support/repo.js';
import { shop, tsconfig, uses, value } from '../support/sources.js';

const dependentsOf = async (repo) =>
  (await repo.run('impact', { base: 'HEAD' })).dependents.map(
    ({ path, distance }) => `${distance} ${path}`,
  );

test('dependents, tests and packages, nearest first', async () => {
  const repo = Repo.create({
    'package.json': { workspaces: ['*'] },
    ...Object.fromEntries(
      ['money', 'app', 'idle'].map((name) => [`${name}/package.json`, { name }]),
    ),
    'money/index.ts': value('round'),
    'money/round.test.ts': uses('round', '.', 'check'),
    'app/bill.ts': `\n${uses('round', 'money', 'bill')}`,
    'app/test/bill.js': uses('bill', './helpers.js', 'check'),
    'app/test/helpers.js': "export { bill } from '../bill';",
    'idle/idle.test.ts': '',
  });
  repo
    .branch('topic')
    .commit({ 'money/index.ts': value('round', 1), 'README.md': '' })
    .checkout('main')
    .commit({ 'idle/new.ts': '' })
    .checkout('topic');
  expect(await repo.run('impact')).toMatchObject({
    base: { name: 'main', commit: repo.id('main~1') },
    changed: [
      { path: 'README.md', status: 'added' },
      { path: 'money/index.ts', status: 'modified', symbols: ['round'] },
    ],
    dependents: [
      { path: 'app/bill.ts', distance: 1, line: 3 },
      { path: 'money/round.test.ts', distance: 1 },
      { path: 'app/test/helpers.js', distance: 2, passesOn: true },
      { path: 'app/test/bill.js', distance: 2 },
    ],
    tests: [{ path: 'money/round.test.ts' }, { path: 'app/test/bill.js' }],
    packages: [{ path: '.' }, { name: 'money', distance: 0 }, { name: 'app', distance: 1 }],
    unfollowed: [],
  });
});

test('a deleted or moved file names those who still import it', async () => {
  expect(await dependentsOf(Repo.create(shop).write({ 'src/tax.ts': null }))).toEqual([
    '1 src/cart.ts',
  ]);
  expect(
    await dependentsOf(Repo.create(shop).write({ 'src/tax.ts': null, 'src/vat.ts': value('tax') })),
  ).toEqual(['1 src/cart.ts']);
});

test('types, lazy imports, assets and links all carry a change', async () => {
  const repo = Repo.create({
    'model.ts': 'export interface Model { n: number }',
    'alias.ts': { link: 'model.ts' },
    'view.ts':
      "import type { Model } from './alias'; import './view.css'; export const view = (model: Model) => model;",
    'view.css': '',
    'routes.ts': "export const open = () => import('./view');",
  });
  expect(
    await dependentsOf(repo.write({ 'model.ts': 'export interface Model { n: string }' })),
  ).toEqual(['1 view.ts', '2 routes.ts']);
  expect(await dependentsOf(repo.commit().write({ 'view.css': 'p {}' }))).toEqual([
    '1 view.ts',
    '2 routes.ts',
  ]);
});

test('a change reaches through a generated file', async () => {
  const repo = Repo.create({
    'page.ts': value('page'),
    'routes.ts': `// @generated\n${uses('page', './page', 'routes')}`,
    'main.ts': uses('routes', './routes', 'main'),
  });
  expect(await dependentsOf(repo.write({ 'page.ts': value('page', 1) }))).toEqual(['2 main.ts']);
});

test('an alias that now leads elsewhere affects its users', async () => {
  const aliasTo = (name) => ({ 'tsconfig.json': tsconfig({ paths: { '#db': [`./${name}.ts`] } }) });
  const repo = Repo.create({
    ...aliasTo('one'),
    'one.ts': value('db'),
    'two.ts': value('db'),
    'main.ts': uses('db', '#db', 'main'),
  });
  expect(await dependentsOf(repo.write(aliasTo('two')))).toEqual(['1 main.ts']);
});

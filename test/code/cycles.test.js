import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findGroups, shortestLoop } from '../../src/code/graph/cycles.ts';
import { Repo } from '../support/repo.js';
import { lines, tsconfig, uses, value } from '../support/sources.js';

const cart = lines(
  "import { tax } from './tax';",
  'export interface Cart { n: number }',
  'tax({ n: 1 });',
);

test.each([
  "import { Cart } from './cart'; export const tax = (c: Cart) => c.n;",
  "import type { Cart } from './cart'; export const tax = (c: Cart) => c.n;",
  "import { type Cart } from './cart'; export const tax = (c: Cart) => c.n;",
  "export type { Cart } from './cart'; export const tax = () => 1;",
  "export const tax = () => import('./cart');",
  "export const tax = () => require('./cart');",
])('no cycle at load, but one with --kinds: %s', async (tax) => {
  const repo = Repo.create({ 'cart.ts': cart, 'tax.ts': tax });
  expect(await repo.cycles()).toEqual([]);
  expect(await repo.cycles({ kinds: ['load', 'type', 'deferred'] })).toEqual([
    ['cart.ts', 'tax.ts'],
  ]);
});

test('under verbatimModuleSyntax an inline type makes a cycle, and is its cheapest cut', async () => {
  const repo = Repo.create({
    'tsconfig.json': tsconfig({ verbatimModuleSyntax: true }),
    'cart.ts': cart,
    'tax.ts': "\nimport { type Cart } from './cart';",
  });
  expect((await repo.run('cycles')).cycles).toMatchObject([
    { cut: { from: 'tax.ts', line: 2, names: [], typeNames: ['Cart'] } },
  ]);
});

test('imports without bindings make a cycle, cited at each line', async () => {
  const repo = Repo.create({
    'boot.js': "import './plugins.js'; export const app = {};",
    'plugins.js': "\nimport './auth.js';",
    'auth.js': "\n\nimport { app } from './boot.js';",
  });
  const [{ loop, cut }] = (await repo.run('cycles')).cycles;
  expect(loop.map(({ from, line }) => `${from}:${line}`)).toEqual([
    'auth.js:3',
    'boot.js:1',
    'plugins.js:2',
  ]);
  expect(cut.from).toBe('auth.js');
});

test('overlapping loops are one group, whatever the names and the importers', async () => {
  for (const left of ['left', 'zeta']) {
    const files = {
      'hub.js': `import './${left}'; import './right';`,
      [`${left}.js`]: "import './tail';",
      'right.js': "import './tail';",
      'tail.js': "import './hub';",
    };
    expect(await Repo.create({ ...files, 'a-outside.js': "import './hub';" }).cycles()).toEqual([
      Object.keys(files).sort(),
    ]);
  }
});

test('a file that imports itself is a group', async () => {
  expect(await Repo.create({ 'me.js': "export * as me from './me.js';" }).cycles()).toEqual([
    ['me.js'],
  ]);
});

test('a ring of 20,000 files and a knot of 30 are one group each, in a few lines', () => {
  const ring = Array.from({ length: 20_000 }, (_, n) => [
    `ring/${n}.js`,
    `import './${(n + 1) % 20_000}.js';`,
  ]);
  const names = Array.from({ length: 30 }, (_, n) => `${n}.js`);
  const knot = names.map((name) => [
    `knot/${name}`,
    lines(...names.filter((other) => other !== name).map((other) => `import './${other}';`)),
  ]);
  const { status, stdout } = Repo.create()
    .write(Object.fromEntries([...ring, ...knot]))
    .cli('cycles');
  expect(status).toBe(1);
  expect(stdout).toMatch(/and 19,990 more[\s\S]*in a group of 30 files[\s\S]*\n2 cycles\./);
  expect(stdout.split('\n').length).toBeLessThan(30);
});

test('groups and shortest loops equal a naive reference', () => {
  const node = fc.constantFrom(...'abcdefgh');
  const property = fc.property(
    fc.array(fc.record({ from: node, to: node }), { maxLength: 16 }),
    (links) => {
      const nodes = [...'abcdefgh'];
      const distance = new Map(
        links.filter(({ from, to }) => from !== to).map(({ from, to }) => [from + to, 1]),
      );
      const between = (a, b) => distance.get(a + b) ?? Infinity;
      for (const via of nodes)
        for (const a of nodes)
          for (const b of nodes)
            distance.set(a + b, Math.min(between(a, b), between(a, via) + between(via, b)));
      const isLooped = (a) =>
        between(a, a) < Infinity || links.some(({ from, to }) => from === a && to === a);
      const expected = nodes
        .filter(isLooped)
        .map((a) =>
          nodes.filter((b) => a === b || between(a, b) + between(b, a) < Infinity).join(''),
        );

      const groups = findGroups(links);
      expect(groups.map(({ members }) => members.join('')).sort()).toEqual([...new Set(expected)]);
      for (const group of groups) {
        const loop = shortestLoop(group);
        expect(loop.map(({ to }) => to)).toEqual(
          [...loop.slice(1), loop[0]].map(({ from }) => from),
        );
        expect(loop.length).toBe(
          group.members.length === 1 ? 1 : Math.min(...group.members.map((a) => between(a, a))),
        );
      }
    },
  );
  fc.assert(property, { seed: 3, numRuns: 500 });
});

test('packages can form a cycle where their files do not, and tests do not count', async () => {
  const repo = Repo.create({
    'package.json': { workspaces: ['*'] },
    'a/package.json': { name: 'a' },
    'b/package.json': { name: 'b' },
    'a/index.ts': uses('b', 'b', 'a'),
    'a/leaf.ts': value('leaf'),
    'b/index.ts': value('b'),
    'b/b.test.ts': uses('a', 'a', 'test'),
  });
  expect((await repo.run('cycles')).packageCycles).toEqual([]);
  repo.write({ 'b/index.ts': uses('leaf', 'a/leaf', 'b') });
  expect(await repo.run('cycles')).toMatchObject({
    passed: true,
    cycles: [],
    packageCycles: [{ packages: ['a', 'b'] }],
  });
  expect((await repo.run('cycles', { by: 'package' })).passed).toBe(false);
  expect(await repo.verdicts()).toEqual(['warning package-cycle']);
  expect(await repo.commit().verdicts()).toEqual([]);
});

test('a script named after the package that it requires is no cycle', async () => {
  const repo = Repo.create({
    'tsconfig.json': { compilerOptions: { baseUrl: './' } },
    'esbuild.js': "require('esbuild').build();\n",
  });
  expect(await repo.cycles()).toEqual([]);
});

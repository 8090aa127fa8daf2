import { expect, test } from 'vitest';
import { Repo } from '../support/repo.js';
import { lines } from '../support/sources.js';

const repo = Repo.create({
  'package.json': { name: 'root', workspaces: ['ui', 'core'] },
  'ui/package.json': { name: '@x/ui' },
  'core/package.json': { name: '@x/core' },
  'ui/page.ts': lines(
    "import './parts/button';",
    "import '../core/math';",
    "import type { T } from '../core/math';",
  ),
  'ui/parts/button.ts': "import('../../core/math');",
  'core/math.ts': '',
  'say "hi".ts': '',
});

const metrics = async (options) =>
  (await repo.run('graph', options)).nodes.map(({ id, fanIn, fanOut, instability }) => [
    id,
    fanIn,
    fanOut,
    instability,
  ]);

test('fan-in and fan-out count distinct neighbours, per file, folder and package', async () => {
  expect(await metrics()).toEqual([
    ['core/math.ts', 2, 0, 0],
    ['say "hi".ts', 0, 0, null],
    ['ui/page.ts', 0, 2, 1],
    ['ui/parts/button.ts', 1, 1, 0.5],
  ]);
  expect(await metrics({ by: 'folder' })).toEqual([
    ['.', 0, 0, null],
    ['core', 2, 0, 0],
    ['ui', 0, 2, 1],
    ['ui/parts', 1, 1, 0.5],
  ]);
  expect(await metrics({ depth: 1 })).toEqual([
    ['.', 0, 0, null],
    ['core', 1, 0, 0],
    ['ui', 0, 1, 1],
  ]);
  expect((await repo.run('graph', { by: 'package' })).links).toEqual([
    { from: '@x/ui', to: '@x/core', imports: 3, kind: 'load' },
  ]);
});

test('a path keeps its own imports and importers, with the metrics of the whole graph', async () => {
  const options = { cwd: repo.path('ui'), paths: ['parts'] };
  expect(await repo.edges(options)).toEqual([
    'ui/page.ts:1 load ui/parts/button.ts',
    'ui/parts/button.ts:1 deferred core/math.ts',
  ]);
  expect(await metrics(options)).toContainEqual(['core/math.ts', 2, 0, 0]);
});

test('DOT and Mermaid keep odd names as text', () => {
  expect(repo.cli('graph', '--format', 'dot', '--kinds', 'deferred').stdout).toBe(
    lines(
      'digraph imports {',
      '  rankdir=LR;',
      '  node [shape=box];',
      '  "core/math.ts";',
      '  "say \\"hi\\".ts";',
      '  "ui/page.ts";',
      '  "ui/parts/button.ts";',
      '  "ui/parts/button.ts" -> "core/math.ts" [style=dashed];',
      '}',
    ),
  );
  expect(repo.cli('graph', '--format', 'mermaid', '--by', 'package').stdout).toBe(
    lines(
      'flowchart LR',
      '  n0["#64;x/core"]',
      '  n1["#64;x/ui"]',
      '  n2["root"]',
      '  n1 -->|3| n0',
    ),
  );
});

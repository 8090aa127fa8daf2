import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import madge from 'madge';
import { expect, test } from 'vitest';
import { projectRoot, Repo } from '../support/repo.js';
import { typescriptEdges } from '../support/typescript-oracle.mjs';

const casesOf = (theme) =>
  readdirSync(join(projectRoot, 'fixtures', theme)).map((name) => `${theme}/${name}`);

test.each(casesOf('typescript'))(
  "%s has exactly the edges of TypeScript's resolver",
  async (name) => {
    const repo = Repo.fromFixture(name);
    const { edges, unresolved } = await repo.run('graph');
    // The compiler sees a workspace only once it is installed.
    for (const manifest of repo
      .git('ls-files', 'packages/*/package.json')
      .split('\n')
      .filter(Boolean)) {
      repo.write({
        [`node_modules/${JSON.parse(repo.read(manifest)).name}`]: {
          link: repo.path(join(manifest, '..')),
        },
      });
    }
    const expected = typescriptEdges(repo.dir, repo.git('ls-files').split('\n'));
    expect(expected.length).toBeGreaterThan(4);
    expect([...new Set(edges.map(({ from, to }) => `${from} > ${to}`))].sort()).toEqual(expected);
    expect(unresolved).toEqual([]);
  },
);

test.each(casesOf('madge'))(
  "%s has madge's graph, and its cycles when every kind counts",
  async (name) => {
    const repo = Repo.fromFixture(name);
    const theirs = await madge(repo.dir, { fileExtensions: ['js', 'jsx', 'ts'] });
    expect(JSON.parse(repo.cli('graph', '--format', 'madge').stdout)).toEqual(theirs.obj());
    const inCycles = (await repo.cycles({ kinds: ['load', 'deferred', 'type'] })).flat();
    expect(inCycles.length).toBeGreaterThan(0);
    expect(inCycles.sort()).toEqual([...new Set(theirs.circular().flat())].sort());
  },
);

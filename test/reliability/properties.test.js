import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openWithoutProgram } from '../../src/git/isomorphic/open.ts';
import { openWithProgram } from '../../src/git/program/open.ts';
import { takeSnapshot } from '../../src/git/snapshot.ts';
import { apply, change, runs, start, withoutCache } from '../support/changes.js';
import { Repo } from '../support/repo.js';

const changes = (length) => fc.array(change, { minLength: length, maxLength: length });

async function answers(repo, options) {
  const results = {};
  for (const command of ['check', 'cycles', 'impact', 'graph'])
    results[command] = await repo.run(command, options);
  return results;
}

function naiveGroups(edges) {
  const loads = edges.filter(({ kind }) => kind === 'load');
  const reach = (file) => {
    const reached = new Set(loads.filter(({ from }) => from === file).map(({ to }) => to));
    for (const node of reached)
      for (const { from, to } of loads) if (from === node) reached.add(to);
    return reached;
  };
  const groupOf = (file) =>
    [...reach(file)]
      .filter((other) => reach(other).has(file))
      .sort()
      .join();
  return [...new Set(loads.map(({ from }) => groupOf(from)).filter(Boolean))].sort();
}

test('after each change the incremental answers equal cold ones, and the cycles those of a naive search', async () => {
  const property = fc.asyncProperty(start, changes(10), async (files, steps) => {
    const repo = await Repo.create(files).commitIndex();
    for (const step of steps) {
      await apply(repo, step);
      const incremental = await answers(repo);
      expect(incremental).toEqual(await withoutCache(repo, () => answers(repo)));
      expect(incremental.cycles.cycles.map((cycle) => cycle.files.join()).sort()).toEqual(
        naiveGroups(incremental.graph.edges),
      );
    }
  });
  await fc.assert(property, runs(6, 3));
});

const DECLARED = ['type T = 1', 'const T = { x: 1 }', 'const enum T { x }', 'const other = 1'];
const PASSED_ON = ['*', '{ T }', 'type { T }', '{ other as T }'];
/** Goes from each of four things to each other one. */
const EVERY_STEP = [0, 1, 2, 3, 0, 2, 0, 3, 1, 3, 2, 1, 0];

test.each(["export { T } from './b';", "import { T } from './b'; export const x = T.x;"])(
  '%s is erased by what far files say now, not by what they said when it was cached',
  async (user) => {
    const files = (declared, passed) => ({
      'a.ts': user,
      'b.ts': `import './c'; export ${PASSED_ON[passed]} from './c';`,
      'c.ts': `import './a'; export ${DECLARED[declared]};`,
    });
    const repo = Repo.create(files(0, 0));
    const cold = new Map();
    const states = [0, 1, 2, 3].flatMap((fixed) => [
      ...EVERY_STEP.map((step) => [step, fixed]),
      ...EVERY_STEP.map((step) => [fixed, step]),
    ]);
    for (const state of states) {
      const incremental = await repo.write(files(...state)).cycles();
      if (!cold.has(state.join()))
        cold.set(state.join(), await withoutCache(repo, () => repo.cycles()));
      expect(incremental, state.join()).toEqual(cold.get(state.join()));
    }
    expect(new Set([...cold.values()].map(({ length }) => length))).toEqual(new Set([0, 1]));
  },
);

test('the work tree, the staged tree and the commit of one tree agree, also with a clone that has no cache', async () => {
  const property = fc.asyncProperty(start, changes(6), async (files, steps) => {
    const repo = await Repo.create(files).commitIndex();
    const base = repo.id();
    for (const step of steps.filter(({ commit }) => !commit)) await apply(repo, step);
    const of = async (target, options) =>
      JSON.stringify(
        await answers(target, { base, ...options }),
        (key, value) =>
          key === 'snapshot' || (key === 'commit' && value === target.id()) || value === base
            ? null
            : value,
        1,
      );
    const inWorkTree = await of(repo);
    repo.git('add', '-A');
    expect(await of(repo, { staged: true })).toBe(inWorkTree);
    expect(await of(repo.commit().clone(), { ref: 'HEAD' })).toBe(inWorkTree);
  });
  await fc.assert(property, runs(6, 2));
});

test('the index drifts exactly when a rebuild would write another structure', async () => {
  const property = fc.asyncProperty(start, changes(3), async (files, steps) => {
    const repo = await Repo.create(files).commitIndex();
    for (const step of steps) {
      await apply(repo, step);
      const { drifted } = await repo.run('status');
      const structure = () => JSON.stringify(JSON.parse(repo.read('PROJECT_INDEX.json')).structure);
      const before = structure();
      await repo.run('writeIndex');
      expect(drifted.length > 0).toBe(structure() !== before);
      expect((await repo.run('status')).tier).toBe('fresh');
    }
  });
  await fc.assert(property, runs(6, 4));
});

test('the two git back ends agree on any history', async () => {
  const name = fc.constantFrom(
    'a',
    'b.txt',
    'd/e',
    'd/ü x',
    'd/f/-g',
    'new\nline',
    '"q"',
    ':colon',
    'x.log',
  );
  const content = fc
    .nat(999)
    .map((seed) => Array.from({ length: 12 }, (_, line) => `${line} of ${seed}\n`).join(''));
  const step = fc.record({
    files: fc.dictionary(name, fc.option(content), { maxKeys: 3 }),
    move: fc.option(fc.tuple(name, name)),
    next: fc.constantFrom(
      'commit',
      'commit',
      'commit',
      'stage',
      'leave',
      'switch',
      'merge',
      'pack',
    ),
  });
  const property = fc.asyncProperty(
    fc.array(step, { minLength: 10, maxLength: 10 }),
    async (steps) => {
      const repo = Repo.create({ '.gitignore': '*.log\n' });
      repo.git('branch', 'side');
      let [current, other] = ['main', 'side'];
      for (const [at, { files, move, next }] of steps.entries()) {
        for (const [path, text] of Object.entries(files))
          await apply(repo, { write: [path, text?.replaceAll('of', `of ${at} ${path}`) ?? null] });
        await apply(repo, { move: move ?? undefined });
        if (next === 'stage') repo.git('add', '-A');
        else if (next !== 'leave') repo.commit();
        if (next === 'pack') repo.git('gc', '--quiet');
        if (next === 'merge') repo.git('merge', '--strategy=ours', '--no-edit', other);
        if (next === 'switch') [current, other] = [repo.checkout(other) && other, current];
      }
      const describe = async (repository) => {
        const commits = await repository.listCommits(repo.id(), 100);
        const plain = commits.filter(({ parents }) => parents.length < 2).map(({ id }) => id);
        const byPath = (items, pathOf) =>
          [...items].sort((a, b) => (pathOf(a) < pathOf(b) ? -1 : 1));
        const entries = async (choice) =>
          byPath((await takeSnapshot(repository, choice)).entries.values(), ({ path }) => path);
        return {
          commits,
          snapshots: [
            await entries({}),
            await entries({ staged: true }),
            await entries({ ref: other }),
          ],
          details: [...(await repository.describeCommits(plain))].map(
            ([id, { changes, ...rest }]) => [id, rest, byPath(changes, ({ path }) => path)],
          ),
          lines: [...(await repository.countLines(plain))].map(([id, counts]) => [
            id,
            byPath(counts, ([path]) => path),
          ]),
          base: await repository.mergeBase(repo.id(), repo.id(other)),
          ahead: await repository.countCommits(repo.id(other), repo.id()),
          branches: await repository.listBranches(),
        };
      };
      expect(await describe(await openWithoutProgram(repo.dir))).toEqual(
        await describe(await openWithProgram(repo.dir, false)),
      );
    },
  );
  await fc.assert(property, runs(10, 5));
});

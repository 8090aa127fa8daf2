import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { MachineFailure } from '../../src/base/machine-failure.ts';
import { ParserPool } from '../../src/code/parsers/pool.ts';
import { apply, change, runs, start, withoutCache } from '../support/changes.js';
import { Repo } from '../support/repo.js';
import { CONFIG } from '../support/sources.js';

// The cache may be absent, but never wrong: whatever happened before, an answer equals one made
// without it.

const COMMANDS = ['check', 'status', 'cycles', 'impact', 'hotspots', 'cochange'];

/** What can change around the code. */
const circumstance = fc.oneof(
  fc.record({ fetch: fc.constantFrom('--deepen=1', '--depth=1', '--depth=100') }),
  fc.record({
    write: fc.tuple(
      fc.constantFrom('.gitattributes', '.git/info/attributes'),
      fc.constantFrom(null, '*.ts -diff', 'a.ts binary'),
    ),
  }),
  fc.record({
    write: fc.tuple(
      fc.constant(CONFIG),
      fc.constantFrom(
        null,
        'history: { bots: [dev] }',
        'index: { warnAfterDays: 0, failAfterDays: 1 }',
        'exclude: [a.ts]',
      ),
    ),
  }),
  fc.constant({ write: ['PROJECT_INDEX.json', null] }),
);

const step = fc.record({
  move: fc.oneof(change, circumstance),
  /** Which of the next files that are parsed the machine fails on. */
  failsAt: fc.option(fc.nat(2), { freq: 2 }),
});

/**
 * Its history has an index in the middle, which the shallow clone cannot see, and may have lost it
 * since.
 */
async function shallowClone(files, losesIndex) {
  const origin = await Repo.create(files).commitIndex();
  for (const n of [1, 2, 3])
    origin
      .wait(1)
      .commit({ 'a.ts': `// ${n}\n${files['a.ts']}`, 'c.ts': `// ${n}\n${files['c.ts']}` });
  if (losesIndex) origin.commit({ 'PROJECT_INDEX.json': null, 'PROJECT_INDEX.md': null }).commit();
  return origin.clone('--depth=1');
}

async function answers(repo) {
  const results = {};
  for (const command of COMMANDS) results[command] = await repo.run(command);
  return results;
}

/** A run in which one parse fails must fail too, unless it had nothing to parse. */
async function runOnFailingMachine(repo, failsAt) {
  const { run } = ParserPool.prototype;
  let jobs = 0;
  const spy = vi.spyOn(ParserPool.prototype, 'run').mockImplementation(function (job) {
    const isWarmUp = job.content.includes("import a from 'a'");
    return !isWarmUp && jobs++ === failsAt
      ? Promise.reject(new MachineFailure('the machine is busy'))
      : run.call(this, job);
  });
  const failure = await repo.run('impact').then(
    () => undefined,
    (error) => error,
  );
  spy.mockRestore();
  expect(failure?.reason).toBe(jobs > failsAt ? 'the machine is busy' : undefined);
}

test('after changes of code, depth, attributes and config, and failed parses', {
  timeout: 1_800_000,
}, async () => {
  const steps = fc.array(step, { minLength: 5, maxLength: 5 });
  const property = fc.asyncProperty(
    start,
    fc.boolean(),
    steps,
    async (files, losesIndex, sequence) => {
      const repo = await shallowClone(files, losesIndex);
      await answers(repo);
      for (const { move, failsAt } of sequence) {
        if (move.fetch) repo.git('fetch', move.fetch);
        else await apply(repo, move);
        if (failsAt !== null) await runOnFailingMachine(repo, failsAt);
        expect(await answers(repo)).toEqual(await withoutCache(repo, () => answers(repo)));
      }
    },
  );
  await fc.assert(property, runs(40, 6));
});

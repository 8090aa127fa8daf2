import { setImmediate } from 'node:timers/promises';
import { memoize, once } from '../base/collections.ts';
import { digest } from '../base/hash.ts';
import { isOwnFile } from '../base/own-files.ts';
import { loadLayout } from '../code/graph/layout.ts';
import { loadSources } from '../code/sources.ts';
import { loadLoadPrograms } from '../code/symbols.ts';
import type { Table } from '../project/cache/table.ts';
import type { Project } from '../project/project.ts';
import { perProject } from '../project/project.ts';
import type { Doors } from './doors.ts';
import { tryDoors, withPackages } from './doors.ts';
import type { EarlyRead } from './early-read.ts';
import { distinct, isCrash } from './early-read.ts';
import { loadWorldHasher } from './inputs.ts';
import type { Mishap } from './mishaps.ts';
import type { SpareImport } from './spare-imports.ts';
import { spareImports } from './spare-imports.ts';

/** What a tangle does by itself, whatever loads it. */
interface Trial {
  /** What is read early if some member is loaded first, each with the first such member. */
  possible: { door: string; read: EarlyRead }[];
  spare: SpareImport[];
  isComplete: boolean;
}

/** All that was found out about one tangle. */
export interface Examination extends Trial {
  /** Crashes first. */
  mishaps: Mishap[];
}

/** The result for a large tangle is large too. */
const SPARE_RESULTS = 300;

/**
 * Each stage is cached by what it has read. In front of those stands a table for the whole
 * snapshot, which spares a repeated run the work of making their keys.
 */
export const loadExaminer = perProject(async (project) => {
  const { key, paths } = await loadLayout(project);
  const ids = paths.map((path) => !isOwnFile(path) && project.snapshot.entries.get(path)?.id);
  const version = digest(key, ids.join(), JSON.stringify(project.config.entries));
  const table = project.cache.tableAmong<Examination>('tangles', version);
  return memoize(async (tangle: readonly string[]): Promise<Examination> => {
    const name = tangle[0] ?? '';
    const known = table.get(name);
    if (known) return known;
    const examineIt = tangle.length === 1 ? examineAlone : examine;
    return keep(project, table, name, await examineIt(project, tangle));
  });
});

/** Every changed file is examined, and running one costs less than making its key. */
async function examineAlone(project: Project, tangle: readonly string[]): Promise<Examination> {
  await batchParser(project)(tangle);
  const doors = await tryDoors(project, tangle);
  const trial = trialOf(tangle, doors);
  if (!mayGoWrong(trial)) return { ...trial, mishaps: [] };
  const { findMishaps } = await import('./mishaps.ts');
  return { ...trial, mishaps: await findMishaps(project, tangle, doors, trial.possible) };
}

async function examine(project: Project, tangle: readonly string[]): Promise<Examination> {
  const { cache } = project;
  const [hashOf, own] = await Promise.all([
    loadWorldHasher(project),
    withPackages(project, tangle),
  ]);
  const openDoors = once(async () => {
    await batchParser(project)(own);
    return tryDoors(project, tangle);
  });

  // Which other files are run with the members shows only in a run, so the last one's are noted.
  const ownKey = digest(tangle.join('\0'), hashOf(own));
  const helperLists = cache.table<string[]>('load-helpers');
  const trials = cache.table<Trial>('load-trials', SPARE_RESULTS);
  let helpers = helperLists.get(ownKey) ?? [];
  let trial = trials.get(digest(ownKey, hashOf(helpers)));
  if (!trial) {
    const doors = await openDoors();
    helpers = doors.paths.slice(own.length);
    if (helpers.length > 0) await keep(project, helperLists, ownKey, helpers);
    trial = await keep(project, trials, digest(ownKey, hashOf(helpers)), trialOf(tangle, doors));
  }
  if (!mayGoWrong(trial)) return { ...trial, mishaps: [] };

  // Few runs get this far, and it brings the parsers of all manifests with it.
  const [{ findMishaps }, { hashOfWaysIn }] = await Promise.all([
    import('./mishaps.ts'),
    import('./suspect-entries.ts'),
  ]);
  const key = digest(ownKey, hashOf(helpers), await hashOfWaysIn(project, tangle));
  const table = cache.table<Mishap[]>('load-mishaps', SPARE_RESULTS);
  const mishaps =
    table.get(key) ??
    (await keep(
      project,
      table,
      key,
      await findMishaps(project, tangle, await openDoors(), trial.possible),
    ));
  return { ...trial, mishaps };
}

function mayGoWrong({ possible, isComplete }: Trial): boolean {
  return !isComplete || possible.some(({ read }) => read.isCertain);
}

function trialOf(tangle: readonly string[], doors: Doors): Trial {
  const possible = distinct(
    [...doors.reads]
      .flatMap(([door, reads]) => reads.map((read) => ({ door, read })))
      .sort((a, b) => Number(isCrash(b.read)) - Number(isCrash(a.read))),
  );
  return { possible, spare: spareImports(tangle, doors), isComplete: doors.isComplete };
}

/** A file that a partial clone lacks may come, with no change to its id. */
const isWhole = perProject(
  async (project) => ![...(await loadSources(project)).skipped.values()].includes('unreadable'),
);

async function keep<Value>(
  project: Project,
  table: Table<Value>,
  key: string,
  value: Value,
): Promise<Value> {
  if (await isWhole(project)) table.set(key, value);
  return value;
}

/** Those who ask in one turn have their files parsed in one go. */
const batchParser = perProject((project) => {
  let waiting: string[] = [];
  let parsed: Promise<unknown> = Promise.resolve();
  return (paths: readonly string[]): Promise<unknown> => {
    if (waiting.length === 0) {
      parsed = setImmediate().then(() => loadLoadPrograms(project, waiting.splice(0)));
    }
    waiting = waiting.concat(paths);
    return parsed;
  };
});

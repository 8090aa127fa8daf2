import { setImmediate } from 'node:timers/promises';
import { groupBy, memoize } from '../base/collections.ts';
import { digest } from '../base/hash.ts';
import { isOwnFile } from '../base/own-files.ts';
import { loadLayout } from '../code/graph/layout.ts';
import { loadSources } from '../code/sources.ts';
import { loadLoadPrograms } from '../code/symbols.ts';
import { isTestCode } from '../plugins/file-roles.ts';
import type { Project } from '../project/project.ts';
import { perProject } from '../project/project.ts';
import type { Doors } from './doors.ts';
import { isUnavoidable, tryDoors } from './doors.ts';
import type { EarlyRead } from './early-read.ts';
import { identityOf, isCrash } from './early-read.ts';
import type { Entry } from './entries.ts';
import type { EntryRun } from './from-entries.ts';
import { smallestMend } from './mend.ts';

/** An early read that happens when a real entry is loaded. */
export interface Mishap {
  read: EarlyRead;
  /** Absent where it happens whichever file is loaded first. */
  entry?: Entry | undefined;
  /** False where the program may well work all the same, or may never be loaded that way. */
  isCrash: boolean;
  /** Absent where no moved or redirected import helps. */
  mend?: string | undefined;
}

/** All that was found out about one tangle. */
export interface Examination {
  /** Crashes first. */
  mishaps: Mishap[];
  /** What is read early if some member is loaded first, each with the first such member. */
  possible: { door: string; read: EarlyRead }[];
  isComplete: boolean;
}

/** Finding a mend takes several more runs. */
const MOST_MISHAPS = 20;

/** The result is kept for as long as no file changes. */
export const loadExaminer = perProject(async (project) => {
  const { key, paths } = await loadLayout(project);
  const ids = paths.map((path) => !isOwnFile(path) && project.snapshot.entries.get(path)?.id);
  const version = digest(key, ids.join());
  const table = project.cache.tableAmong<Examination>('tangles', version);
  // A file that a partial clone lacks may come, with no change to its id.
  const isWhole = ![...(await loadSources(project)).skipped.values()].includes('unreadable');
  // Those who ask in one turn have their files parsed in one go.
  let waiting: string[] = [];
  let parsed: Promise<unknown> = Promise.resolve();
  const parseWithOthers = (paths: readonly string[]): Promise<unknown> => {
    if (waiting.length === 0) {
      parsed = setImmediate().then(() => loadLoadPrograms(project, waiting.splice(0)));
    }
    waiting = waiting.concat(paths);
    return parsed;
  };
  return memoize(async (tangle: readonly string[]): Promise<Examination> => {
    const name = tangle[0] ?? '';
    const known = table.get(name);
    if (known) return known;
    await parseWithOthers(tangle);
    const examination = await examine(project, tangle);
    if (isWhole) table.set(name, examination);
    return examination;
  });
});

async function examine(project: Project, tangle: readonly string[]): Promise<Examination> {
  const doors = await tryDoors(project, tangle);
  const possible = distinct(
    [...doors.reads]
      .flatMap(([door, reads]) => reads.map((read) => ({ door, read })))
      .sort((a, b) => Number(isCrash(b.read)) - Number(isCrash(a.read))),
  );
  const mayGoWrong = possible.some(({ read }) => read.isCertain) || !doors.isComplete;
  const mishaps = mayGoWrong ? await findMishaps(project, tangle, doors, possible) : [];
  return { mishaps, possible, isComplete: doors.isComplete };
}

async function findMishaps(
  project: Project,
  tangle: readonly string[],
  doors: Doors,
  possible: Examination['possible'],
): Promise<Mishap[]> {
  // Few runs get this far, and it brings the parsers of all manifests with it.
  const { runEntries } = await import('./from-entries.ts');
  const runs: Run[] = await runEntries(project, tangle, doors);
  if (!runs.some((run) => run.reads.some((read) => crashes(run, read)))) {
    const hopeless = possible
      .filter(
        ({ read }) => isCrash(read) && (read.outcome === 'throws' || !isTestCode(read.during)),
      )
      .slice(0, MOST_MISHAPS)
      .find(({ read }) => isUnavoidable(read, tangle, doors));
    if (hopeless)
      runs.push({
        reads: [hopeless.read],
        isSureEntry: true,
        world: doors.world,
        starts: [{ path: hopeless.door }],
      });
  }
  const found = runs
    .flatMap((run) => run.reads.map((read) => ({ run, read, isCrash: crashes(run, read) })))
    .sort((a, b) => Number(b.isCrash) - Number(a.isCrash));
  // Beside a crash, what only may go wrong is mostly its echo.
  const hasCrash = found.some((item) => item.isCrash);
  return distinct(found.filter((item) => item.isCrash || !hasCrash))
    .slice(0, MOST_MISHAPS)
    .map(({ run: { entry, world, starts }, read, isCrash }) => ({
      read,
      entry,
      isCrash,
      mend: smallestMend(read, world, starts),
    }));
}

type Run = Omit<EntryRun, 'entry'> & Pick<Mishap, 'entry'>;

/** A test that goes on with `undefined` may never touch that value, and then passes. */
function crashes({ entry, isSureEntry }: Run, read: EarlyRead): boolean {
  return isSureEntry && isCrash(read) && (entry?.kind !== 'test' || read.outcome === 'throws');
}

function distinct<Item extends { read: EarlyRead }>(items: readonly Item[]): Item[] {
  const byIdentity = groupBy(items, ({ read }) => identityOf(read).join('\0'));
  return [...byIdentity.values()].map(([first]) => first);
}

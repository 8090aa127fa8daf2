import { reachOf } from '../code/graph/importers.ts';
import type { Project } from '../project/project.ts';
import type { Doors } from './doors.ts';
import type { EarlyRead } from './early-read.ts';
import { isCrash } from './early-read.ts';
import type { Entry } from './entries.ts';
import { loadEntries } from './entries.ts';
import type { World } from './machine/frame.ts';
import type { Start } from './machine/simulate.ts';
import { simulate } from './machine/simulate.ts';
import { firstFilesOf, suspectEntries } from './suspect-entries.ts';
import { loadTangles } from './tangles.ts';
import { worldOf } from './world.ts';

/** What loading one entry reads too early in a tangle. */
export interface EntryRun {
  entry: Entry;
  reads: EarlyRead[];
  /** False for a file that is only presumed to be loaded first, where another such file is safe. */
  isSureEntry: boolean;
  world: World;
  starts: Start[];
}

/** Runs the real entries that may come in by a door behind which something is read too early. */
export async function runEntries(
  project: Project,
  tangle: readonly string[],
  doors: Doors,
): Promise<EntryRun[]> {
  const [{ mayLoad }, entries, suspects] = await Promise.all([
    loadTangles(project),
    loadEntries(project),
    suspectEntries(project, tangle, doors),
  ]);
  const runs: EntryRun[] = [];
  for (const entry of suspects.entries) {
    const files = firstFilesOf(entry, entries);
    const onTheWay = reachOf(
      (path) => mayLoad(path).filter((to) => suspects.ancestors.has(to)),
      files,
    );
    const plain = await worldOf(project, new Set([...onTheWay, ...doors.paths]));
    if (files.some((path) => plain.programOf(path)?.mocksModules)) continue;
    const world =
      entry.kind === 'test' && entries.isRewritten(entry.path) ? rewritten(plain) : plain;
    const isMain = entry.kind === 'program' && world.programOf(entry.path)?.isScript === true;
    const starts = files.map((path) => ({ path, isMain }));
    const reads = simulate(world, starts).reads.filter(
      ({ isCertain, during }) => isCertain && tangle.includes(during),
    );
    runs.push({
      entry,
      reads,
      isSureEntry: entry.kind !== 'file' && entry.kind !== 'lazy' && !entry.isGuessed,
      world,
      starts,
    });
  }

  const presumed = runs.filter(({ entry }) => entry.kind === 'file');
  const hasSafeOne = suspects.hasSafeFile || presumed.some(({ reads }) => !reads.some(isCrash));
  // Whichever of the presumed entries is the true one, if they all crash then it does.
  if (!hasSafeOne)
    return runs.map((run) => (presumed.includes(run) ? { ...run, isSureEntry: true } : run));
  // A framework has an order of its own, in which the files that crash are never first.
  return runs.filter((run) => !(presumed.includes(run) && entries.isLoadedFirst(run.entry.path)));
}

function rewritten(world: World): World {
  return { ...world, settingsOf: (path) => ({ ...world.settingsOf(path), isCompiled: true }) };
}

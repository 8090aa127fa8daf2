import { groupBy } from '../base/collections.ts';
import type { Graph } from '../code/graph/graph.ts';
import { loadGraph } from '../code/graph/graph.ts';
import { reachOf } from '../code/graph/importers.ts';
import { isProduct } from '../plugins/file-roles.ts';
import type { Project } from '../project/project.ts';
import type { Doors } from './doors.ts';
import { isLooseScript } from './doors.ts';
import type { EarlyRead } from './early-read.ts';
import { isCrash } from './early-read.ts';
import type { Entries, Entry } from './entries.ts';
import { loadEntries } from './entries.ts';
import type { World } from './machine/frame.ts';
import type { Start } from './machine/simulate.ts';
import { simulate } from './machine/simulate.ts';
import type { Tangles } from './tangles.ts';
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

/** Of the entries that come in by one door, so many are run in full. */
const ENTRIES_FOR_A_DOOR = 3;
const MOST_FULL_RUNS = 12;

/** Runs the real entries that come in by a door behind which something is read too early. */
export async function runEntries(
  project: Project,
  tangle: readonly string[],
  doors: Doors,
): Promise<EntryRun[]> {
  const [tangles, entries] = await Promise.all([loadTangles(project), loadEntries(project)]);
  const members = new Set(tangle);
  const ancestors = reachOf(tangles.mayBeLoadedBy, tangle);
  const scripts = tangle.filter((path) => isLooseScript(path, doors.world));
  const eager = [
    ...scripts.map((path): Entry => ({ path, kind: 'program' })),
    ...entriesAmong(ancestors, tangles, entries),
  ];
  const candidates = [...eager, ...lazyEntries(ancestors, await loadGraph(project), eager)];
  const firstFilesOf = ({ path, kind, after = [] }: Entry): string[] => [
    ...(kind === 'test' ? entries.setUpOf(path) : after),
    path,
  ];

  // Running every test of a large project would take minutes, so the graph picks the suspects.
  const doorsOf = (entry: Entry): string =>
    doorsPassed(firstFilesOf(entry), tangles, members, ancestors).join('\0');
  const readers = new Set(
    [...doors.reads.values()]
      .flat()
      .filter(isCrash)
      .map(({ during }) => during),
  );
  const suspects = [...groupBy(candidates, doorsOf)].filter(([passed, alike]) => {
    if (passed === '' || alike.some(({ path }) => scripts.includes(path))) return true;
    const { reads, modules } = simulate(
      doors.world,
      passed.split('\0').map((path) => ({ path })),
    );
    // The entry may go on to call a function that imports the rest.
    const mayLoadMore = [...readers].some((path) => modules.get(path)?.state !== 'loaded');
    return mayLoadMore || reads.some(({ isCertain }) => isCertain);
  });

  const runs: EntryRun[] = [];
  const tried = suspects.flatMap(([, alike]) => alike.slice(0, ENTRIES_FOR_A_DOOR));
  for (const entry of candidates.filter((each) => tried.includes(each)).slice(0, MOST_FULL_RUNS)) {
    const files = firstFilesOf(entry);
    const onTheWay = reachOf(
      (path) => tangles.mayLoad(path).filter((to) => ancestors.has(to)),
      files,
    );
    const plain = await worldOf(project, new Set([...onTheWay, ...doors.paths]));
    if (files.some((path) => plain.programOf(path)?.mocksModules)) continue;
    const world =
      entry.kind === 'test' && entries.isRewritten(entry.path) ? rewritten(plain) : plain;
    const isMain = entry.kind === 'program' && world.programOf(entry.path)?.isScript === true;
    const starts = files.map((path) => ({ path, isMain }));
    const reads = simulate(world, starts).reads.filter(
      ({ isCertain, during }) => isCertain && members.has(during),
    );
    runs.push({
      entry,
      reads,
      isSureEntry: entry.kind !== 'file' && entry.kind !== 'lazy',
      world,
      starts,
    });
  }

  // Whichever of the presumed entries is the true one, if they all crash then it does.
  const presumed = runs.filter(({ entry }) => entry.kind === 'file');
  const hasSafeOne =
    presumed.some(({ reads }) => !reads.some(isCrash)) ||
    candidates.some(
      (entry) => entry.kind === 'file' && !suspects.some(([, alike]) => alike.includes(entry)),
    );
  if (!hasSafeOne) for (const run of presumed) run.isSureEntry = true;
  // A framework has an order of its own, in which the other files are never first.
  const isOfFramework = presumed.some(({ entry }) => entries.isLoadedFirst(entry.path));
  return isOfFramework && hasSafeOne ? runs.filter((run) => !presumed.includes(run)) : runs;
}

function entriesAmong(ancestors: Set<string>, tangles: Tangles, entries: Entries): Entry[] {
  const asFile = (path: string): Entry => ({ path, kind: 'file' });
  const loadedFirst = [...ancestors].filter(entries.isLoadedFirst).sort();
  if (loadedFirst.length > 0) return loadedFirst.map(asFile);

  const known = entries.known.filter(({ path }) => ancestors.has(path));
  if (known.some(({ kind }) => kind !== 'test')) return known;
  const roots = [...ancestors].filter(
    (path) =>
      isProduct(path) && tangles.mayBeLoadedBy(path).every((importer) => !isProduct(importer)),
  );
  return [...roots.sort().map(asFile), ...known];
}

/**
 * What was loaded by the time of a deferred import is unknown, but the program and the importer
 * were.
 */
function lazyEntries(ancestors: Set<string>, graph: Graph, eager: readonly Entry[]): Entry[] {
  const main = eager
    .filter(({ kind }) => kind !== 'test')
    .slice(0, 1)
    .map(({ path }) => path);
  const isAncestor = graph.packed.paths.map((path) => ancestors.has(path));
  return graph
    .edgesWhere((_, to, kind) => kind === 'deferred' && isAncestor[to] === true)
    .filter(({ from }) => isProduct(from))
    .map(({ from, to }) => ({ path: to, kind: 'lazy', after: [...main, from] }));
}

/** The members at which loading these files enters the tangle, in order. */
function doorsPassed(
  files: readonly string[],
  { loads, packagesOf }: Tangles,
  members: ReadonlySet<string>,
  ancestors: ReadonlySet<string>,
): string[] {
  const doors: string[] = [];
  const seen = new Set<string>();
  const waiting: { path: string; isFromOutside: boolean }[] = [];
  // The last to wait is the next to load.
  const enqueue = (paths: readonly string[], isFromOutside: boolean): void => {
    for (const target of paths.toReversed())
      for (const path of [target, ...packagesOf(target)]) waiting.push({ path, isFromOutside });
  };
  enqueue(files, true);
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { path, isFromOutside } = next;
    if (seen.has(path) || !ancestors.has(path)) continue;
    seen.add(path);
    if (isFromOutside && members.has(path)) doors.push(path);
    enqueue(loads(path), !members.has(path));
  }
  return doors;
}

function rewritten(world: World): World {
  return { ...world, settingsOf: (path) => ({ ...world.settingsOf(path), isCompiled: true }) };
}

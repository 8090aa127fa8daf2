import { groupBy } from '../base/collections.ts';
import { digest } from '../base/hash.ts';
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
import { loadWorldHasher } from './inputs.ts';
import { simulate } from './machine/simulate.ts';
import type { Tangles } from './tangles.ts';
import { loadTangles } from './tangles.ts';

// Running every test of a large project would take minutes, so the graph picks the entries that are
// worth it.

export interface Suspects {
  entries: Entry[];
  /** The files from which the tangle can be reached. */
  ancestors: Set<string>;
  /** Set where a presumed entry, of the kind `file`, comes in by a door that is safe. */
  hasSafeFile: boolean;
}

/** Of the entries that come in by one door, so many are run in full. */
const ENTRIES_FOR_A_DOOR = 3;
const MOST_OF_A_KIND = 12;

export async function suspectEntries(
  project: Project,
  tangle: readonly string[],
  doors: Doors,
): Promise<Suspects> {
  const [tangles, entries, graph] = await Promise.all([
    loadTangles(project),
    loadEntries(project),
    loadGraph(project),
  ]);
  const members = new Set(tangle);
  const ancestors = reachOf(tangles.mayBeLoadedBy, tangle);
  const scripts = tangle
    .filter((path) => isLooseScript(path, doors.world))
    .map((path): Entry => ({ path, kind: 'program' }));
  const eager = [...scripts, ...entriesAmong(ancestors, tangles, entries)];
  const candidates = [...eager, ...lazyEntries(ancestors, graph, eager)];
  const byDoors = groupBy(candidates, (entry) =>
    doorsPassed(firstFilesOf(entry, entries), tangles, members, ancestors).join('\0'),
  );

  const likely: Entry[][] = [scripts];
  const conceivable: Entry[][] = [];
  for (const [passed, alike] of byDoors) {
    const outlook = outlookOf(passed.split('\0').filter(Boolean), doors);
    if (outlook !== 'safe') (outlook === 'likely' ? likely : conceivable).push(alike);
  }
  const firstFew = (groups: Entry[][]): Entry[] => {
    const picked = new Set(groups.flatMap((alike) => alike.slice(0, ENTRIES_FOR_A_DOOR)));
    return candidates.filter((entry) => picked.has(entry)).slice(0, MOST_OF_A_KIND);
  };
  const suspects = new Set([...firstFew(likely), ...firstFew(conceivable)]);
  const accountedFor = new Set([...likely.flat(), ...suspects]);
  const hasSafeFile = candidates.some((entry) => entry.kind === 'file' && !accountedFor.has(entry));
  return { entries: [...suspects], ancestors, hasSafeFile };
}

/** Of all that picking and running the entries of a tangle reads, beyond what its doors do. */
export async function hashOfWaysIn(project: Project, tangle: readonly string[]): Promise<string> {
  const [tangles, entries, graph, hashOf] = await Promise.all([
    loadTangles(project),
    loadEntries(project),
    loadGraph(project),
    loadWorldHasher(project),
  ]);
  const ancestors = reachOf(tangles.mayBeLoadedBy, tangle);
  const eager = entriesAmong(ancestors, tangles, entries);
  const ways = [...eager, ...lazyEntries(ancestors, graph, eager)].map((entry) => ({
    entry,
    files: firstFilesOf(entry, entries),
    isRewritten: entry.kind === 'test' && entries.isRewritten(entry.path),
    isLoadedFirst: entries.isLoadedFirst(entry.path),
  }));
  const run = new Set([...ancestors, ...ways.flatMap(({ files }) => files)]);
  return digest(JSON.stringify(ways), hashOf([...run]));
}

export function firstFilesOf({ path, kind, after = [] }: Entry, { setUpOf }: Entries): string[] {
  return [...(kind === 'test' ? setUpOf(path) : after), path];
}

/** Whether something is read early when these doors are passed in turn. */
function outlookOf(passed: readonly string[], doors: Doors): 'likely' | 'conceivable' | 'safe' {
  const { reads, modules } = simulate(
    doors.world,
    passed.map((path) => ({ path })),
  );
  if (reads.some(({ isCertain }) => isCertain)) return 'likely';
  // The entry may go on to call a function that imports the rest.
  const isStillToLoad = (read: EarlyRead): boolean =>
    isCrash(read) && modules.get(read.during)?.state !== 'loaded';
  const mayLoadMore =
    passed.length === 0 || [...doors.reads.values()].some((found) => found.some(isStillToLoad));
  return mayLoadMore ? 'conceivable' : 'safe';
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

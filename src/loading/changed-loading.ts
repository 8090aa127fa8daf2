import type { Change } from '../change/change.ts';
import type { Age } from '../change/edge-age.ts';
import { edgeAges } from '../change/edge-age.ts';
import { findMoves } from '../change/moves.ts';
import type { Edge, FileEdges } from '../code/graph/edges.ts';
import { isLoad, loadEdgeFinder } from '../code/graph/edges.ts';
import { reachOf } from '../code/graph/importers.ts';
import { loadSources } from '../code/sources.ts';
import { isTestConfig } from '../code/testing/set-up.ts';
import { ecosystemOfManifest } from '../plugins/ecosystems/all.ts';
import { isFixture } from '../plugins/file-roles.ts';
import type { EarlyRead, Place } from './early-read.ts';
import { identityOf } from './early-read.ts';
import { loadExaminer } from './examine.ts';
import type { Mishap } from './mishaps.ts';
import type { Tangles } from './tangles.ts';
import { hasKnownLoadOrder, loadTangles } from './tangles.ts';

export interface AgedMishap extends Mishap {
  age: Age;
  /** The last import between the files on the way to the read that the change brought. */
  added: Place | undefined;
}

/**
 * What goes wrong as the head loads, each with whether the base had it too. Without `everywhere`,
 * only the tangles are examined whose loading the change can have altered.
 */
export async function mishapsOf(change: Change, everywhere: boolean): Promise<AgedMishap[]> {
  const [files, sources] = await Promise.all([change.files(), loadSources(change.head)]);
  if (files.length === 0 && !everywhere) return [];
  const tangles = await loadTangles(change.head);
  const changed = files
    .map(({ path }) => path)
    .filter((path) => sources.files.has(path) && hasKnownLoadOrder(path));
  const others = everywhere ? tangles.all : await reorderedTangles(change, changed, tangles);
  const examined = [...new Set([...changed.map(tangles.around), ...others])].filter((tangle) =>
    tangle.some((path) => sources.files.has(path) && !isFixture(path)),
  );
  if (examined.length === 0) return [];

  const examine = await loadExaminer(change.head);
  const mishaps = (await Promise.all(examined.map(examine))).flatMap((found) => found.mishaps);
  return Promise.all(
    mishaps.map(async (mishap) => ({
      ...mishap,
      age: await ageOf(mishap, change),
      added: await addedImport(mishap.read, change),
    })),
  );
}

/** An edit to the imports of any file above a tangle can change the door by which it is entered. */
async function reorderedTangles(
  change: Change,
  changed: readonly string[],
  now: Tangles,
): Promise<string[][]> {
  if (now.all.length === 0) return [];
  const files = await change.files();
  // A manifest or a runner's config may name another entry.
  if (files.some(({ path }) => namesEntries(path))) return now.all;
  if (changed.length === 0) return [];
  const [edgesBefore, edgesNow] = await Promise.all([
    change.base().then(loadEdgeFinder),
    loadEdgeFinder(change.head),
  ]);
  const running = ({ edges }: FileEdges): Edge[] =>
    edges.filter(({ kind }) => kind === 'load' || kind === 'deferred');
  const orderOf = (found: FileEdges): string =>
    running(found)
      .map(({ kind, to }) => kind + to)
      .join();
  const reordered = changed.filter(
    (path) => orderOf(edgesBefore(path)) !== orderOf(edgesNow(path)),
  );
  const below = reachOf(
    now.mayLoad,
    reordered.flatMap((path) => running(edgesNow(path)).map(({ to }) => to)),
  );
  // A tangle's barrel may pass on the names of a changed file, or a member may call it.
  const justAbove = new Set(changed.flatMap(now.mayBeLoadedBy).map(now.around));
  return now.all.filter((tangle) => below.has(tangle[0] ?? '') || justAbove.has(tangle));
}

async function ageOf({ read, isCrash }: Mishap, change: Change): Promise<Age> {
  const old = change.baseline.doubt ? 'unknown' : 'old';
  if ((await change.files()).length === 0) return old;
  const base = await change.base();
  const [{ around }, examine, moves, { files }] = await Promise.all([
    loadTangles(base),
    loadExaminer(base),
    findMoves(change),
    loadSources(base),
  ]);
  const formerly = (path: string): string => moves.get(path) ?? path;
  const tangle = around(formerly(read.during));
  if (!tangle.some((path) => files.has(path))) return 'new';

  const before = await examine(tangle);
  const identity = identityOf(read, formerly).join();
  const same = before.mishaps.find((mishap) => identityOf(mishap.read).join() === identity);
  if (same) return isCrash && !same.isCrash ? 'new' : old;
  // The first read that throws hides all after it, so mending one can bring an older one to light.
  const wasHidden = before.mishaps.some(
    (mishap) => mishap.isCrash && mishap.read.outcome === 'throws',
  );
  const wasUnread = tangle.some((path) => files.get(path)?.problem);
  return wasHidden || wasUnread ? 'unknown' : 'new';
}

function namesEntries(path: string): boolean {
  return (ecosystemOfManifest(path) !== undefined || isTestConfig(path)) && !isFixture(path);
}

async function addedImport(
  { imports, readAt, setAt, during }: EarlyRead,
  change: Change,
): Promise<Place | undefined> {
  const [edgesOf, ageOfEdge, { around }] = await Promise.all([
    loadEdgeFinder(change.head),
    edgeAges(change),
    loadTangles(change.head),
  ]);
  const involved = [...imports.map(({ path }) => path), readAt.path, setAt.path].filter(
    (path) => around(path) === around(during),
  );
  const edge = involved
    .flatMap((path) => edgesOf(path).edges)
    .findLast(
      (each) => isLoad(each) && involved.includes(each.to) && ageOfEdge(each, isLoad) === 'new',
    );
  return edge && { path: edge.from, line: edge.line };
}

import type { Change } from '../change/change.ts';
import type { Age } from '../change/edge-age.ts';
import { findMoves } from '../change/moves.ts';
import { reachOf } from '../code/graph/importers.ts';
import { loadSources } from '../code/sources.ts';
import { isTestConfig } from '../code/test-set-up.ts';
import { ecosystemOfManifest } from '../plugins/ecosystems/all.ts';
import { isFixture } from '../plugins/file-roles.ts';
import { identityOf } from './early-read.ts';
import type { Mishap } from './examine.ts';
import { loadExaminer } from './examine.ts';
import type { Tangles } from './tangles.ts';
import { hasKnownLoadOrder, loadTangles } from './tangles.ts';

/**
 * What goes wrong as the head loads, each with whether the base had it too. Without `everywhere`,
 * only the tangles are examined whose loading the change can have altered.
 */
export async function mishapsOf(
  change: Change,
  everywhere: boolean,
): Promise<(Mishap & { age: Age })[]> {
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
    mishaps.map(async (mishap) => ({ ...mishap, age: await ageOf(mishap, change) })),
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
  const before = await change.base().then(loadTangles);
  const reordered = changed.filter((path) => before.loads(path).join() !== now.loads(path).join());
  const below = reachOf(now.mayLoad, reordered);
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

import { type Cycle, describeCycle, fileGroups } from '../code/graph/file-cycles.ts';
import { loadGraph } from '../code/graph/graph.ts';
import type { Change } from './change.ts';
import { findMoves } from './moves.ts';

/** The base's cycles of which nothing is left. Their paths and lines are the base's. */
export async function removedCycles(change: Change): Promise<Cycle[]> {
  if ((await change.files()).length === 0) return [];
  const [before, after, moves] = await Promise.all([
    change.base().then(loadGraph),
    loadGraph(change.head),
    findMoves(change),
  ]);
  // A file that can no longer be read in full may well still be in its cycle.
  const doubtful = [
    ...after.sources.skipped.keys(),
    ...after.warnings.flatMap(({ path }) => path ?? []),
  ];
  const remaining = new Set(
    [...fileGroups(after).flatMap(({ members }) => members), ...doubtful].map(
      (path) => moves.get(path) ?? path,
    ),
  );
  return fileGroups(before)
    .filter(({ members }) => !members.some((path) => remaining.has(path)))
    .map((group) => describeCycle(group));
}

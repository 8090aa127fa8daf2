import { perObject } from '../base/collections.ts';
import { type Edge, loadEdgeFinder } from '../code/graph/edges.ts';
import { loadReadingWarnings } from '../code/graph/gaps.ts';
import { loadSources } from '../code/sources.ts';
import type { Change } from './change.ts';
import { findMoves } from './moves.ts';

export type Age = 'new' | 'old' | 'unknown';

/**
 * Whether the base had an edge between the same two files, wherever they were then, that `counts`.
 */
export type EdgeAge = (edge: Edge, counts: (old: Edge) => boolean) => Age;

export function newestOf(ages: readonly Age[]): Age {
  if (ages.includes('new')) return 'new';
  return ages.includes('unknown') ? 'unknown' : 'old';
}

/** This reads the base, so ask only once the head has something to ask about. */
export const edgeAges = perObject(async (change: Change): Promise<EdgeAge> => {
  const old: Age = change.baseline.doubt ? 'unknown' : 'old';
  if ((await change.files()).length === 0) return () => old;
  const base = await change.base();
  const [sources, edgesOf, warnings, moves] = await Promise.all([
    loadSources(base),
    loadEdgeFinder(base),
    loadReadingWarnings(base),
    findMoves(change),
  ]);

  const lacksManifest = warnings.some(
    ({ path, unread }) => unread && !sources.skipped.has(path ?? ''),
  );
  return (edge, counts) => {
    const from = moves.get(edge.from) ?? edge.from;
    const to = moves.get(edge.to) ?? edge.to;
    if (edgesOf(from).edges.some((before) => before.to === to && counts(before))) return old;
    const wasUnread =
      sources.skipped.get(from) === 'unreadable' || sources.files.get(from)?.problem !== undefined;
    return wasUnread || lacksManifest ? 'unknown' : 'new';
  };
});

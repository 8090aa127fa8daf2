import { type Edge, loadEdgeFinder } from '../code/graph/edges.ts';
import { loadReadingWarnings } from '../code/graph/gaps.ts';
import { loadSources } from '../code/sources.ts';
import type { Change } from './change.ts';
import { findMoves } from './moves.ts';

export type Age = 'new' | 'old' | 'unknown';

/** Whether the base had an edge between the same two files, wherever they were then, that `counts`. */
export type EdgeAge = (edge: Edge, counts: (old: Edge) => boolean) => Age;

export async function edgeAges(change: Change): Promise<EdgeAge> {
  const old: Age = change.baseline.doubt ? 'unknown' : 'old';
  if ((await change.files()).length === 0) return () => old;
  const base = await change.base();
  const [sources, edgesOf, warnings, moves] = await Promise.all([
    loadSources(base),
    loadEdgeFinder(base),
    loadReadingWarnings(base),
    findMoves(change),
  ]);

  const lacksManifest = warnings.some(({ path, unread }) => unread && !sources.skipped.has(path ?? ''));
  return (edge, counts) => {
    const [from, to] = [edge.from, edge.to].map((path) => moves.get(path) ?? path) as [string, string];
    if (edgesOf(from).edges.some((before) => before.to === to && counts(before))) return old;
    const wasUnread = sources.skipped.get(from) === 'unreadable' || sources.files.get(from)?.problem !== undefined;
    return wasUnread || lacksManifest ? 'unknown' : 'new';
  };
}

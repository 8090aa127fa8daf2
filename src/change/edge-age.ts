import { groupBy } from '../base/collections.ts';
import { type Edge, loadGraph } from '../graph/graph.ts';
import type { Change } from './change.ts';
import { findMoves } from './moves.ts';

export type Age = 'new' | 'old' | 'unknown';

/** Whether the base had an edge between the same two files, wherever they were then, that `counts`. */
export type EdgeAge = (edge: Edge, counts: (old: Edge) => boolean) => Age;

export async function edgeAges(change: Change): Promise<EdgeAge> {
  const [base, moves] = await Promise.all([change.base().then(loadGraph), findMoves(change)]);
  const edgesFrom = groupBy([...base.edges, ...base.hiddenEdges], (edge) => edge.from);
  const lacksManifest = base.warnings.some(({ path, unread }) => unread && !base.sources.skipped.has(path ?? ''));
  return (edge, counts) => {
    const [from, to] = [edge.from, edge.to].map((path) => moves.get(path) ?? path) as [string, string];
    if (edgesFrom.get(from)?.some((old) => old.to === to && counts(old)))
      return change.baseline.doubt ? 'unknown' : 'old';
    const wasUnread =
      base.sources.skipped.get(from) === 'unreadable' || base.sources.files.get(from)?.problem !== undefined;
    return wasUnread || lacksManifest ? 'unknown' : 'new';
  };
}

import { append } from '../base/collections.ts';
import type { FileChange } from '../git/repository.ts';
import type { Ancestry } from './ancestry.ts';

/** A file through all its names. */
export type Lineage = string;

export interface Lineages {
  /** The file that `path` named at the commit in this position. */
  at(path: string, position: number): Lineage;
}

/**
 * A path gets a new meaning when a file is added or moved there. A commit sees the latest such
 * event among its ancestors, so an edit on a branch that forked before a rename still counts toward
 * the renamed file.
 */
export function traceLineages(
  { order, isAncestor }: Ancestry,
  changesAt: (position: number) => readonly FileChange[],
): Lineages {
  const arrivals = new Map<string, { position: number; lineage: Lineage }[]>();
  const at = (path: string, position: number): Lineage =>
    arrivals.get(path)?.findLast((arrival) => isAncestor(arrival.position, position))?.lineage ??
    path;

  for (const position of order.keys()) {
    // All are looked up before any is recorded, since two files may swap names.
    const arriving = changesAt(position)
      .filter(({ status }) => status === 'added' || status === 'renamed')
      .map(({ path, oldPath }) => ({
        path,
        lineage: oldPath === undefined ? `${path}\0${position}` : at(oldPath, position),
      }));
    for (const { path, lineage } of arriving) append(arrivals, path, { position, lineage });
  }
  return { at };
}

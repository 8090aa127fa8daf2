import { perObject } from '../base/collections.ts';
import type { Group } from '../code/graph/cycles.ts';
import type { Edge } from '../code/graph/edges.ts';
import { type Cycle, describeCycle, fileGroups } from '../code/graph/file-cycles.ts';
import { loadGraph } from '../code/graph/graph.ts';
import type { Change } from './change.ts';
import { findMoves } from './moves.ts';

export interface ShrunkCycle {
  /** The size of the group, and that of the largest part that is left of it. */
  before: number;
  after: number;
  /** By their paths at the base. */
  freed: string[];
  left: string[];
}

/** The base's cycles of which nothing is left. Their paths and lines are the base's. */
export async function removedCycles(change: Change): Promise<Cycle[]> {
  const fates = await fatesOfGroups(change);
  return fates.filter(({ rest }) => rest.length === 0).map(({ group }) => describeCycle(group));
}

export async function shrunkCycles(change: Change): Promise<ShrunkCycle[]> {
  return (await fatesOfGroups(change)).flatMap(({ group: { members }, rest }) => {
    if (rest.length === 0 || rest.length >= members.length) return [];
    const freed = members.filter((path) => !rest.includes(path));
    return [
      {
        before: members.length,
        after: rest.length,
        freed,
        left: members.filter((path) => rest.includes(path)),
      },
    ];
  });
}

/** Each group of the base, with the largest of the head's that shares a file with it. */
const fatesOfGroups = perObject(
  async (change: Change): Promise<{ group: Group<Edge>; rest: string[] }[]> => {
    if ((await change.files()).length === 0) return [];
    const [before, after, moves] = await Promise.all([
      change.base().then(loadGraph),
      loadGraph(change.head),
      findMoves(change),
    ]);
    const moved = new Set(moves.values());
    const formerly = (path: string): string => moves.get(path) ?? path;
    // A file that can no longer be read in full may well still be in its cycle.
    const doubtful = new Set(
      [...after.sources.skipped.keys(), ...after.warnings.flatMap(({ path }) => path ?? [])].map(
        formerly,
      ),
    );
    const remaining = fileGroups(after).map(({ members }) => members.map(formerly));
    // Where files are written anew under other names, their cycle may have come along.
    const mayBeReplaced = ({ members }: Group<Edge>): boolean =>
      remaining.length >= fileGroups(before).length &&
      members.every((path) => !after.sources.files.has(path) && !moved.has(path));
    return fileGroups(before)
      .filter((group) => !group.members.some((path) => doubtful.has(path)) && !mayBeReplaced(group))
      .map((group) => {
        const members = new Set(group.members);
        return {
          group,
          rest: remaining.find((paths) => paths.some((path) => members.has(path))) ?? [],
        };
      });
  },
);

import { groupBy } from '../base/collections.ts';
import type { Group, Link } from '../code/graph/cycles.ts';
import { findGroups, shortestLoop } from '../code/graph/cycles.ts';
import type { Edge } from '../code/graph/edges.ts';
import { takesWholeModule } from '../code/graph/edges.ts';

/** What needs an import, from the easiest to do without. `load` includes effects and re-exports. */
const NEEDS = ['types', 'annotations', 'movable', 'functions', 'unknown', 'load'] as const;

export interface Cut {
  edge: Edge;
  need: (typeof NEEDS)[number];
}

export interface CutPlan {
  /** There are several where it takes several to free what a change added. */
  cuts: Cut[];
  /** How many files are still in a cycle after those. For a change: in one that it added to. */
  filesLeft: number;
}

interface Option extends Cut {
  effort: number;
  /** Above zero where code has to move, and most where nobody can tell which. */
  hardship: number;
  names: number;
  isOld: number;
}

type Order = (a: Option, b: Option) => number;

const EASIEST_FIRST: Order = (a, b) => a.effort - b.effort || a.isOld - b.isOld;
const ADDED_FIRST: Order = (a, b) => a.isOld - b.isOld || a.effort - b.effort;

const MOST_CUTS = 4;
/** Each try is a search of the whole group, so a huge group gets fewer. */
const MOST_TRIES = 12;
const MOST_LINKS_SEARCHED = 40_000;
const WHOLE_MODULE = 100;

/** Greedy, in two orders of preference, so a smaller set of cuts may exist. */
export function planCuts(
  group: Group<Edge>,
  firstLoop: readonly Edge[],
  added: ReadonlySet<Edge>,
  needOf: (edge: Edge) => Cut['need'],
  kept: ReadonlySet<Edge>,
): CutPlan {
  const parallel = groupBy(group.links, pairOf);
  const optionOf = (edge: Edge): Option => {
    const need = needOf(edge);
    // Every statement between the two files has to go.
    const names = (parallel.get(pairOf(edge)) ?? []).reduce(
      (sum, each) => sum + (takesWholeModule(each) ? WHOLE_MODULE : each.names.length),
      0,
    );
    const hardship = need === 'load' ? 1 + Number(names >= WHOLE_MODULE) : 0;
    return {
      edge,
      need,
      names,
      hardship,
      effort: NEEDS.indexOf(need),
      isOld: Number(!added.has(edge)),
    };
  };
  const planIn = (order: Order): CutPlan => {
    const cuts: Cut[] = [];
    let left = [group];
    let loop = firstLoop;
    while (cuts.length < MOST_CUTS) {
      const options = loop.filter((edge) => !kept.has(edge)).map(optionOf);
      const best = bestCut(options, left, added, order);
      if (!best) break;
      cuts.push({ edge: best.edge, need: best.need });
      left = best.left;
      const [next] = left;
      if (!next || added.size === 0) break;
      loop = shortestLoop(
        next,
        next.links.filter((edge) => added.has(edge)),
      );
    }
    return { cuts, filesLeft: filesIn(left) };
  };

  const easiest = planIn(EASIEST_FIRST);
  if (easiest.cuts.length <= 1) return easiest;
  const other = planIn(ADDED_FIRST);
  const gain = easiest.filesLeft - other.filesLeft || easiest.cuts.length - other.cuts.length;
  return gain > 0 ? other : easiest;
}

/** One that can be deferred comes first, and then one that finishes the job. */
function bestCut(
  options: Option[],
  groups: readonly Group<Edge>[],
  added: ReadonlySet<Edge>,
  order: Order,
): (Option & { left: Group<Edge>[] }) | undefined {
  const links = groups.flatMap((group) => group.links);
  const leftWithout = ({ from, to }: Edge): Group<Edge>[] =>
    findGroups(links.filter((edge) => edge.from !== from || edge.to !== to)).filter(
      (group) => added.size === 0 || group.links.some((edge) => added.has(edge)),
    );
  const [best] = options
    .sort((a, b) => a.hardship - b.hardship || order(a, b) || a.names - b.names)
    .slice(0, Math.min(MOST_TRIES, Math.ceil(MOST_LINKS_SEARCHED / links.length)))
    .map((option) => ({ ...option, left: leftWithout(option.edge) }))
    .sort(
      (a, b) =>
        a.hardship - b.hardship ||
        Number(a.left.length > 0) - Number(b.left.length > 0) ||
        order(a, b) ||
        filesIn(a.left) - filesIn(b.left) ||
        a.names - b.names,
    );
  return best;
}

export function pairOf({ from, to }: Link): string {
  return `${from}\0${to}`;
}

function filesIn(groups: readonly Group<Edge>[]): number {
  return groups.reduce((sum, { members }) => sum + members.length, 0);
}

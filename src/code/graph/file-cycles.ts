import { groupBy } from '../../base/collections.ts';
import { languageOf } from '../../plugins/languages/all.ts';
import type { EdgeKind } from '../../plugins/languages/facts.ts';
import { findGroups, type Group, shortestLoop } from './cycles.ts';
import { type Edge, takesWholeModule } from './edges.ts';
import type { Graph } from './graph.ts';
import { eachLink, type LinkKind } from './packed.ts';
import { strongGroups } from './strong-groups.ts';

export interface Cycle {
  files: string[];
  /** One shortest loop. */
  loop: Edge[];
  /** The edge of that loop that is the least work to remove. */
  cut: Edge;
}

const WHOLE_MODULE_COST = 100;

export const LOAD_ONLY: readonly EdgeKind[] = ['load'];

export function fileGroups(graph: Graph, kinds: readonly LinkKind[] = LOAD_ONLY): Group<Edge>[] {
  const mayLoop = graph.packed.paths.map((path) => languageOf(path)?.allowsCycles === true);
  const edges = edgesInLoops(graph, {
    nodes: graph.packed.paths.length,
    nodeOf: (file) => file,
    counts: (from, _, kind) => !mayLoop[from] && kinds.includes(kind),
  });
  return findGroups(edges).filter(({ links }) => !links.every(isWithinUnit));
}

/** How files make the nodes of a graph, and which of their links count. */
interface Condensing {
  nodes: number;
  nodeOf(file: number): number;
  counts(from: number, to: number, kind: LinkKind): boolean;
}

/**
 * The edges that may lie on a loop between nodes. The packed graph also has the files that are left
 * out, so a few of these may turn out to lie on none.
 */
export function edgesInLoops(
  { packed, edgesWhere }: Graph,
  { nodes, nodeOf, counts }: Condensing,
): Edge[] {
  const froms = new Int32Array(packed.links.length);
  const tos = new Int32Array(packed.links.length);
  let size = 0;
  eachLink(packed, (from, to, kind) => {
    if (!counts(from, to, kind)) return;
    froms[size] = nodeOf(from);
    tos[size] = nodeOf(to);
    size += 1;
  });
  const links = { froms: froms.subarray(0, size), tos: tos.subarray(0, size) };
  const group = strongGroups(nodes, links);
  const inLoops = new Set(
    links.froms.filter((from, link) => group[from] === group[tos[link] ?? -1]),
  );
  return edgesWhere(
    (from, to, kind) => group[nodeOf(from)] === group[nodeOf(to)] && counts(from, to, kind),
    (from) => inLoops.has(nodeOf(from)),
  );
}

/** Files that are compiled as one refer to each other freely. */
export function isWithinUnit({ from, to }: Edge): boolean {
  return languageOf(from)?.sharesUnit?.(from, to) ?? false;
}

export function describeCycle(group: Group<Edge>, starts?: readonly Edge[]): Cycle {
  const loop = shortestLoop(group, starts ?? group.links.filter((edge) => !isWithinUnit(edge)));
  const parallel = groupBy(group.links, ({ from, to }) => `${from}\0${to}`);
  // Every statement between the two files has to go.
  const cost = ({ from, to }: Edge): number =>
    (parallel.get(`${from}\0${to}`) ?? []).reduce(
      (sum, edge) => sum + (takesWholeModule(edge) ? WHOLE_MODULE_COST : edge.names.length),
      0,
    );
  return {
    files: group.members,
    loop,
    cut: loop.reduce((cheapest, edge) => (cost(edge) < cost(cheapest) ? edge : cheapest)),
  };
}

import { groupBy } from '../base/collections.ts';
import { displayFolder, folderOf } from '../base/paths.ts';
import type { Edge } from '../code/graph/edges.ts';
import type { Graph } from '../code/graph/graph.ts';

const MOST_MODULES = 24;

/** Folders, as deep as gives a number that can be taken in. */
export function moduleNamer(product: ReadonlySet<string>): (path: string) => string {
  const cut =
    (depth: number) =>
    (path: string): string =>
      displayFolder(folderOf(path).split('/').slice(0, depth).join('/'));
  let depth = 1;
  while (depth < 12 && new Set([...product].map(cut(depth + 1))).size <= MOST_MODULES) depth++;
  return cut(new Set([...product].map(cut(depth))).size < 4 ? depth + 1 : depth);
}

/** The imports between modules, the most first. */
export function wires({
  graph,
  product,
}: {
  graph: Graph;
  product: ReadonlySet<string>;
}): { from: string; to: string; edges: Edge[] }[] {
  const moduleOf = moduleNamer(product);
  const crossing = graph.edges.filter(
    ({ from, to, kind }) =>
      kind !== 'type' && product.has(from) && product.has(to) && moduleOf(from) !== moduleOf(to),
  );
  return [...groupBy(crossing, ({ from, to }) => `${moduleOf(from)}\0${moduleOf(to)}`).values()]
    .map((edges) => ({
      from: moduleOf(edges[0]?.from ?? ''),
      to: moduleOf(edges[0]?.to ?? ''),
      edges: onePerStatement(edges),
    }))
    .sort((a, b) => b.edges.length - a.edges.length);
}

/** A glob, or an import of a Go package, has an edge to each of its files. */
function onePerStatement(edges: readonly Edge[]): Edge[] {
  return edges.filter(
    ({ from, line }, at) => edges[at - 1]?.from !== from || edges[at - 1]?.line !== line,
  );
}

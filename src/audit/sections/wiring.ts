import { groupBy } from '../../base/collections.ts';
import { displayFolder, folderOf } from '../../base/paths.ts';
import { count } from '../../base/wording.ts';
import type { Edge } from '../../code/graph/edges.ts';
import type { AuditContext } from '../../rules/shared/audit-context.ts';
import { citeImport } from '../../rules/shared/import-wording.ts';

import type { Statement } from './statement.ts';

const MOST_WIRES = 12;
const LEAST_IMPORTS = 3;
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

export function wires({
  graph,
  product,
}: AuditContext): { from: string; to: string; edges: Edge[] }[] {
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

export function wiring(context: AuditContext): Statement[] {
  return wires(context)
    .filter(({ edges }) => edges.length >= LEAST_IMPORTS)
    .slice(0, MOST_WIRES)
    .map(({ from, to, edges }) => ({
      text: `${from} uses ${to} in ${count(edges.length, 'import')}.`,
      proofs: edges.slice(0, 1).map((edge) => citeImport(edge)),
    }));
}

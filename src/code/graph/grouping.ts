import { compareText, increment } from '../../base/collections.ts';
import { displayFolder, folderOf } from '../../base/paths.ts';
import type { Edge } from './edges.ts';
import type { Graph } from './graph.ts';

export type Grouping = 'file' | 'folder' | 'package';

export interface GraphNode {
  id: string;
  files: number;
  /** How many other nodes import it. */
  fanIn: number;
  /** How many other nodes it imports. */
  fanOut: number;
  /**
   * fanOut / (fanIn + fanOut): 0 when everything leans on it, 1 when nothing does. Null with no
   * links.
   */
  instability: number | null;
}

export interface GraphLink {
  from: string;
  to: string;
  imports: number;
  /** The strongest kind among those imports: load, then deferred, type and asset. */
  kind: Edge['kind'];
}

const STRENGTH: Edge['kind'][] = ['asset', 'type', 'deferred', 'load'];

/** `depth` cuts folders to their first so many parts. */
export function nodeNamer(
  { packages }: Graph,
  by: Grouping,
  depth = Infinity,
): (path: string) => string {
  if (by === 'file') return (path) => path;
  if (by === 'package') return (path) => packages.ownerOf(path)?.label ?? '.';
  return (path) => displayFolder(folderOf(path).split('/').slice(0, depth).join('/'));
}

export function groupGraph(
  files: readonly string[],
  edges: readonly Edge[],
  nameOf: (path: string) => string,
): { nodes: GraphNode[]; links: GraphLink[] } {
  const sizes = new Map<string, number>();
  for (const path of files) increment(sizes, nameOf(path));
  const links = new Map<string, GraphLink>();
  const fanIn = new Map<string, number>();
  const fanOut = new Map<string, number>();
  for (const { kind, ...edge } of edges) {
    const from = nameOf(edge.from);
    const to = nameOf(edge.to);
    if (from === to && edge.from !== edge.to) continue;
    const link = links.get(`${from}\0${to}`);
    if (link) {
      link.imports += 1;
      if (STRENGTH.indexOf(kind) > STRENGTH.indexOf(link.kind)) link.kind = kind;
      continue;
    }
    links.set(`${from}\0${to}`, { from, to, imports: 1, kind });
    if (from === to) continue;
    increment(fanOut, from);
    increment(fanIn, to);
  }
  const nodes = [...sizes].map(([id, size]): GraphNode => {
    const inward = fanIn.get(id) ?? 0;
    const outward = fanOut.get(id) ?? 0;
    const instability =
      inward + outward === 0 ? null : Math.round((100 * outward) / (inward + outward)) / 100;
    return { id, files: size, fanIn: inward, fanOut: outward, instability };
  });
  return {
    nodes: nodes.sort((a, b) => compareText(a.id, b.id)),
    links: [...links.values()].sort(
      (a, b) => compareText(a.from, b.from) || compareText(a.to, b.to),
    ),
  };
}

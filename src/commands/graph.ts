import { compareText } from '../base/collections.ts';
import { ToolkitError } from '../base/errors.ts';
import type { Edge, Unresolved } from '../code/graph/edges.ts';
import { loadGraph, nodesOf } from '../code/graph/graph.ts';
import {
  type GraphLink,
  type GraphNode,
  type Grouping,
  groupGraph,
  nodeNamer,
} from '../code/graph/grouping.ts';
import { EDGE_KINDS, type EdgeKind, type SkipReason } from '../plugins/languages/facts.ts';
import { type Answer, answer, filesAt, type Options, wholeNumber } from './answer.ts';
import { checkedKinds } from './kinds.ts';

export interface GraphOptions extends Options {
  /** Keep only these files or folders, with their imports and importers. */
  paths?: string[] | undefined;
  /** What `nodes` and `links` are made of. The default is `file`. */
  by?: Grouping | undefined;
  /** Cuts folders to their first so many parts, and implies `by: 'folder'`. */
  depth?: number | undefined;
  kinds?: EdgeKind[] | undefined;
}

export interface GraphResult extends Answer {
  by: Grouping;
  /** The source files, and the other files that they import. */
  files: string[];
  edges: Edge[];
  nodes: GraphNode[];
  links: GraphLink[];
  unresolved: Unresolved[];
  /** Of the imports that look local, the share that led to a file. Null where there are none. */
  resolvedShare: number | null;
  /** Imports whose target only the running program knows. */
  computed: { from: string; line: number }[];
  skipped: { path: string; reason: SkipReason }[];
}

/** The import graph, with a line and a kind on every edge. */
export async function graph(options: GraphOptions = {}): Promise<GraphResult> {
  const kinds = checkedKinds(options.kinds, EDGE_KINDS);
  const depth = wholeNumber('depth', options.depth, Infinity);
  const by = options.by ?? (options.depth === undefined ? 'file' : 'folder');
  if (!['file', 'folder', 'package'].includes(by)) {
    throw new ToolkitError(
      `The graph cannot be grouped by "${by}".`,
      'Choose file, folder or package.',
    );
  }
  return answer(options, async (project) => {
    const whole = await loadGraph(project);
    const chosen = options.paths?.length
      ? new Set(options.paths.flatMap((path) => filesAt(project, options, path)))
      : undefined;
    const isChosen = (path: string): boolean => chosen?.has(path) ?? true;
    const ofKind = whole.edges.filter(({ kind }) => kinds.includes(kind));
    const edges = ofKind.filter(({ from, to }) => isChosen(from) || isChosen(to));
    const linked = new Set(edges.flatMap(({ from, to }) => [from, to]));
    const files = nodesOf(whole).filter(
      (path) => linked.has(path) || (isChosen(path) && whole.sources.files.has(path)),
    );

    const local = whole.edges.length + whole.unresolved.length;
    const nameOf = nodeNamer(whole, by, depth);
    const shown = groupGraph(files, edges, nameOf);
    const ids = new Set(shown.nodes.map(({ id }) => id));
    // Fan-in and fan-out count the whole graph, also when only a part of it is shown.
    const nodes = chosen
      ? groupGraph(nodesOf(whole), ofKind, nameOf).nodes.filter(({ id }) => ids.has(id))
      : shown.nodes;
    return {
      by,
      files,
      edges,
      nodes,
      links: shown.links,
      unresolved: whole.unresolved.filter(({ from }) => isChosen(from)),
      resolvedShare:
        local === 0 ? null : Math.floor(1000 * (1 - whole.unresolved.length / local)) / 1000,
      computed: [...whole.sources.files].flatMap(([from, facts]) =>
        isChosen(from) ? facts.computedImports.map((line) => ({ from, line })) : [],
      ),
      skipped: [...whole.sources.skipped]
        .filter(([path]) => isChosen(path))
        .map(([path, reason]) => ({ path, reason }))
        .sort((a, b) => compareText(a.path, b.path)),
      warnings: whole.warnings,
    };
  });
}

import { groupBy } from '../base/collections.ts';
import { fileGroups } from '../code/graph/file-cycles.ts';
import { moduleNamer, wires } from '../map/modules.ts';
import type { AuditContext } from '../rules/shared/audit-context.ts';

/** The figures behind the charts of the HTML page. */
export interface Charts {
  files: {
    path: string;
    module: string;
    lines: number;
    complexity: number;
    commits: number;
    fixes: number;
    recentCommits: string[];
  }[];
  modules: { name: string; files: number; hasCycle: boolean }[];
  wires: {
    from: string;
    to: string;
    imports: number;
    inCycle: boolean;
    examples: { path: string; line: number; to: string }[];
  }[];
  pairs: { of: string; path: string; together: number; outOf: number; commits: string[] }[];
}

export function chartsOf(context: AuditContext): Charts {
  const { graph, product, hotspots, pairs } = context;
  const moduleOf = moduleNamer(product);
  const churn = new Map(hotspots.map((hotspot) => [hotspot.path, hotspot]));
  const looping = new Set(fileGroups(graph).flatMap(({ links }) => links));
  const inLoops = new Set([...looping].map(({ from }) => from));
  return {
    files: [...product].map((path) => {
      const { lines = 0, complexity = 1 } = graph.sources.files.get(path) ?? {};
      const { commits = 0, fixes = 0, recentCommits = [] } = churn.get(path) ?? {};
      return { path, module: moduleOf(path), lines, complexity, commits, fixes, recentCommits };
    }),
    modules: [...groupBy(product, moduleOf)].map(([name, files]) => ({
      name,
      files: files.length,
      hasCycle: files.some((path) => inLoops.has(path)),
    })),
    wires: wires(context).map(({ from, to, edges }) => ({
      from,
      to,
      imports: edges.length,
      inCycle: edges.some((edge) => looping.has(edge)),
      examples: edges
        .toSorted((a, b) => Number(looping.has(b)) - Number(looping.has(a)))
        .slice(0, 8)
        .map((edge) => ({ path: edge.from, line: edge.line, to: edge.to })),
    })),
    pairs: pairs.slice(0, 12).map(({ of, path, together, outOf, commits }) => ({
      of,
      path,
      together,
      outOf,
      commits: commits.slice(0, 8),
    })),
  };
}

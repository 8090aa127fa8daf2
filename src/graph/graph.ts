import type { Warning } from '../base/findings.ts';
import { perProject } from '../project/project.ts';
import { type Edge, loadEdgeFinder, type Unresolved } from './edges.ts';
import { loadPackages, type Packages } from './packages.ts';
import { loadResolver } from './resolve/resolver.ts';
import { loadSources, type Sources } from './sources.ts';

export interface Graph {
  sources: Sources;
  packages: Packages;
  /** In order of importer and line. */
  edges: Edge[];
  /** Edges from or to files that are left out. No answer shows them, but a change travels along them. */
  hiddenEdges: Edge[];
  unresolved: Unresolved[];
  warnings: Warning[];
}

/** What could not be read on the way to the graph. */
export const loadReadingWarnings = perProject(async (project): Promise<Warning[]> => {
  const [sources, packages, { tsconfigs }] = await Promise.all([
    loadSources(project),
    loadPackages(project),
    loadResolver(project),
  ]);
  return [
    ...packages.warnings,
    ...tsconfigs.warnings.filter(({ path }) => !sources.skipReason(path ?? '')),
    ...sources.warnings,
  ];
});

export const loadGraph = perProject(async (project): Promise<Graph> => {
  const [sources, packages, edgesOf, warnings] = await Promise.all([
    loadSources(project),
    loadPackages(project),
    loadEdgeFinder(project),
    loadReadingWarnings(project),
  ]);
  const graph: Graph = { sources, packages, edges: [], hiddenEdges: [], unresolved: [], warnings: [...warnings] };
  for (const path of sources.files.keys()) {
    const found = edgesOf(path);
    for (const edge of found.edges) (sources.skipReason(edge.to) ? graph.hiddenEdges : graph.edges).push(edge);
    for (const edge of found.implicit) graph.hiddenEdges.push(edge);
    graph.unresolved.push(...found.unresolved);
    graph.warnings.push(...found.warnings);
  }
  for (const path of sources.generated.keys()) for (const edge of edgesOf(path).edges) graph.hiddenEdges.push(edge);
  return graph;
});

/** The source files, and the other files that they import. */
export function nodesOf({ sources, edges }: Graph): string[] {
  return [...new Set([...sources.files.keys(), ...edges.map((edge) => edge.to)])].sort();
}

export function allEdges({ edges, hiddenEdges }: Graph): Edge[] {
  return [...edges, ...hiddenEdges];
}

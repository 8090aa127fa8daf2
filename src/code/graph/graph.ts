import { append, compareText, groupBy, memoize, once } from '../../base/collections.ts';
import type { Warning } from '../../base/findings.ts';
import type { Packages } from '../../plugins/ecosystems/npm/packages.ts';
import type { EdgeKind } from '../../plugins/languages/facts.ts';
import { perCode } from '../../project/project.ts';
import { loadPackages } from '../packages.ts';
import { loadSources, type Sources } from '../sources.ts';
import type { Undeclared } from './edges.ts';
import { type Edge, loadEdgeFinder, type Unresolved } from './edges.ts';
import { loadLanguageWarnings, loadReadingWarnings } from './gaps.ts';
import { importerFinder } from './importers.ts';
import { loadPackedGraph } from './load-packed.ts';
import { eachLink, type PackedGraph, pathAt } from './packed.ts';

export interface Graph {
  sources: Sources;
  packages: Packages;
  packed: PackedGraph;
  /**
   * In order of importer and line. This and `hiddenEdges` are worked out for every file at their
   * first use.
   */
  readonly edges: Edge[];
  /**
   * Edges from or to files that are left out. No answer shows them, but a change travels along
   * them.
   */
  readonly hiddenEdges: Edge[];
  /**
   * Those of `edges` that pass a test on the packed graph's numbers. Only the files that have one
   * are looked at.
   */
  edgesWhere(
    test: (from: number, to: number, kind: EdgeKind) => boolean,
    mayImport?: (from: number) => boolean,
  ): Edge[];
  /** The edges that lead to a file, hidden or not. */
  edgesInto(path: string): Edge[];
  unresolved: Unresolved[];
  undeclared: Undeclared[];
  warnings: Warning[];
}

export const loadGraph = perCode(async (project): Promise<Graph> => {
  const [sources, packages, edgesOf, packed, ofLanguages, warnings] = await Promise.all([
    loadSources(project),
    loadPackages(project),
    loadEdgeFinder(project),
    loadPackedGraph(project),
    loadLanguageWarnings(project),
    loadReadingWarnings(project),
  ]);
  const pathOf = (file: number): string => pathAt(packed, file);
  const whole = once(() => {
    const edges: Edge[] = [];
    const hiddenEdges: Edge[] = [];
    for (const path of sources.files.keys()) {
      const found = edgesOf(path);
      for (const edge of found.edges)
        (sources.skipReason(edge.to) ? hiddenEdges : edges).push(edge);
      for (const edge of found.implicit) hiddenEdges.push(edge);
    }
    for (const path of sources.generated.keys())
      for (const edge of edgesOf(path).edges) hiddenEdges.push(edge);
    return { edges, hiddenEdges };
  });
  // A barrel has an edge to each of thousands of files, and is asked about each.
  const edgesByTarget = memoize((path: string) => {
    const { edges, implicit } = edgesOf(path);
    const unasked = sources.files.has(path) ? implicit : [];
    return { written: groupBy(edges, ({ to }) => to), implicit: groupBy(unasked, ({ to }) => to) };
  });
  const shownInOrder = (files: number[]): number[] =>
    files
      .filter((file) => sources.files.has(pathOf(file)))
      .sort((a, b) => compareText(pathOf(a), pathOf(b)));
  const troubled = shownInOrder(packed.troubled).map((file) => edgesOf(pathOf(file)));
  return {
    sources,
    packages,
    packed,
    get edges() {
      return whole().edges;
    },
    get hiddenEdges() {
      return whole().hiddenEdges;
    },
    edgesInto(target) {
      const importers = importerFinder(packed)(target).sort();
      const inOrder = [
        ...importers.filter((path) => sources.files.has(path)),
        ...importers.filter((path) => !sources.files.has(path)),
      ];
      return [
        ...inOrder.flatMap((path) => edgesByTarget(path).written.get(target) ?? []),
        ...inOrder.flatMap((path) => edgesByTarget(path).implicit.get(target) ?? []),
      ];
    },
    edgesWhere(test, mayImport) {
      const passing = new Map<number, number[]>();
      eachLink(
        packed,
        (from, to, kind, at) => {
          if (kind !== 'implicit' && test(from, to, kind)) append(passing, from, at);
        },
        mayImport,
      );
      return shownInOrder([...passing.keys()])
        .flatMap((from) =>
          (passing.get(from) ?? []).flatMap((at) => edgesOf(pathOf(from)).edges[at] ?? []),
        )
        .filter(({ to }) => !sources.skipReason(to));
    },
    unresolved: troubled.flatMap(({ unresolved }) => unresolved),
    undeclared: troubled.flatMap(({ undeclared }) => undeclared),
    warnings: [...ofLanguages, ...warnings, ...troubled.flatMap((found) => found.warnings)],
  };
});

/** The source files, and the other files that they import. */
export function nodesOf({ sources, packed: { paths }, edgesWhere }: Graph): string[] {
  const isSource = paths.map((path) => sources.files.has(path));
  const others = edgesWhere((_, to) => !isSource[to]).map(({ to }) => to);
  return [...sources.files.keys(), ...new Set(others)].sort();
}

export function allEdges({ edges, hiddenEdges }: Graph): Edge[] {
  return [...edges, ...hiddenEdges];
}

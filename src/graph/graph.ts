import { isDeclarationFile } from '../base/file-roles.ts';
import type { Warning } from '../base/findings.ts';
import { dialectOf } from '../languages/dialects.ts';
import type { EdgeKind, FileFacts, ImportFact } from '../languages/facts.ts';
import { perProject } from '../project/project.ts';
import { type ErasureTest, erasureTest } from './erasure.ts';
import { loadPackages, type Packages } from './packages.ts';
import { loadResolver, type Resolution } from './resolve/resolver.ts';
import { loadSources, type Sources } from './sources.ts';

export interface Edge {
  from: string;
  to: string;
  kind: EdgeKind;
  line: number;
  specifier: string;
  /** The names imported. `*` is the whole module, and none means that it is loaded for its effects. */
  names: string[];
  /** The names that a statement imports only as types, where it runs all the same. They are not in `names`. */
  typeNames?: string[];
}

export interface Unresolved {
  from: string;
  specifier: string;
  line: number;
  reason: string;
}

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

export const loadGraph = perProject(async (project): Promise<Graph> => {
  const [sources, packages, resolver] = await Promise.all([
    loadSources(project),
    loadPackages(project),
    loadResolver(project),
  ]);
  const { files, generated, skipReason } = sources;
  const factsOf = (path: string): FileFacts | undefined => files.get(path) ?? generated.get(path);
  const isErased = erasureTest(factsOf, resolver, [...files.values(), ...generated.values()]);
  const configWarnings = resolver.tsconfigs.warnings.filter(({ path }) => !skipReason(path ?? ''));
  const warnings = [...packages.warnings, ...configWarnings, ...sources.warnings];
  const graph: Graph = { sources, packages, edges: [], hiddenEdges: [], unresolved: [], warnings };

  for (const [from, { imports }] of [...files, ...generated]) {
    const isShown = files.has(from);
    const edges: Edge[] = [];
    for (const fact of imports) {
      const { specifier, line } = fact;
      const resolution = resolver.resolve(from, fact);
      if (isShown && resolution.outcome === 'unresolved' && !fact.optional) {
        graph.unresolved.push({ from, specifier, line, reason: resolution.reason });
      }
      if (resolution.outcome === 'found' && resolution.wrongCase) {
        if (fact.optional) continue;
        const message = `"${specifier}" differs in letter case from ${resolution.file}, so it fails on Linux`;
        if (isShown) warnings.push({ path: from, line, message });
      }
      for (const [to, kind] of targetsOf(from, fact, resolution, isErased)) {
        if (!repeatsEdgeOnLine(edges, to, kind, line))
          edges.push({ from, to, kind, line, specifier, ...namesOf(fact, kind) });
      }
    }
    for (const edge of edges) (isShown && !skipReason(edge.to) ? graph.edges : graph.hiddenEdges).push(edge);
  }
  return graph;
});

function namesOf({ names, uses }: ImportFact, kind: EdgeKind): Pick<Edge, 'names' | 'typeNames'> {
  const isType = (_: string, at: number): boolean => uses?.[at] === 'none' || uses?.[at] === 'marked';
  if (kind === 'type' || !uses || !names.some(isType)) return { names };
  return { names: names.filter((name, at) => !isType(name, at)), typeNames: names.filter(isType) };
}

/** Whether nobody can tell which of the target's names, or effects, the importer depends on. */
export function takesWholeModule({ names, typeNames }: Edge): boolean {
  return names.includes('*') || (names.length === 0 && !typeNames);
}

function repeatsEdgeOnLine(edges: Edge[], to: string, kind: EdgeKind, line: number): boolean {
  // A glob may put thousands of edges on one line, and they are distinct, so a short look back is enough.
  return edges.slice(-8).some((edge) => edge.line === line && edge.to === to && edge.kind === kind);
}

function targetsOf(
  from: string,
  fact: ImportFact,
  resolution: Resolution,
  isErased: ErasureTest,
): [string, EdgeKind][] {
  if (resolution.outcome === 'several') {
    return resolution.files.filter((to) => to !== from).map((to) => [to, kindOf(from, fact, to, isErased)]);
  }
  if (resolution.outcome !== 'found') return [];
  const { file, declaration } = resolution;
  // A file that locates itself, to learn its folder, depends on nothing.
  if (fact.optional && file === from) return [];
  if (fact.kind === 'asset') return [[(file ?? declaration) as string, 'asset']];
  const kind = file === undefined ? 'type' : kindOf(from, fact, file, isErased);
  if (kind === 'type') return [[(declaration ?? file) as string, 'type']];
  return [[file as string, kind], ...(declaration === undefined ? [] : [[declaration, 'type'] as [string, EdgeKind]])];
}

function kindOf(from: string, fact: ImportFact, to: string, isErased: ErasureTest): EdgeKind {
  if (fact.kind === 'type' || isDeclarationFile(to)) return 'type';
  const query = fact.specifier.includes('?') && !fact.glob ? fact.specifier.slice(fact.specifier.indexOf('?')) : '';
  if (/[?&](shared)?worker\b/.test(query) || fact.specifier.startsWith('worker-loader')) return 'deferred';
  if (!dialectOf(to) || /[?&](raw|url|inline)\b/.test(query) || /^!*(raw|file|url)-loader/.test(fact.specifier))
    return 'asset';
  return isErased(from, fact, to) ? 'type' : fact.kind;
}

/** The source files, and the other files that they import. */
export function nodesOf({ sources, edges }: Graph): string[] {
  return [...new Set([...sources.files.keys(), ...edges.map((edge) => edge.to)])].sort();
}

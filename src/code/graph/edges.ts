import { memoize } from '../../base/collections.ts';
import type { Warning } from '../../base/findings.ts';
import { stemOf } from '../../base/paths.ts';
import { dialectOf, followsNames } from '../../plugins/languages/all.ts';
import type { EdgeKind, ImportFact } from '../../plugins/languages/facts.ts';
import { kindForBundler } from '../../plugins/languages/javascript/bundler-syntax.ts';
import { isDeclarationFile } from '../../plugins/languages/javascript/definition.ts';
import type { ErasureTest } from '../../plugins/languages/javascript/erasure.ts';
import type { Resolution } from '../../plugins/languages/resolution.ts';
import { EXTERNAL } from '../../plugins/languages/resolution.ts';
import { parentPackages } from '../../plugins/languages/symbols.ts';
import { perCode } from '../../project/project.ts';
import { loadSources } from '../sources.ts';
import { loadCachedResolver } from './cached-resolver.ts';
import { loadErasure } from './erasure.ts';
import { loadLinker } from './linker.ts';
import { loadResolver } from './resolver.ts';

export interface Edge {
  from: string;
  to: string;
  kind: EdgeKind;
  line: number;
  specifier: string;
  /**
   * The names imported. `*` is the whole module, and none means that it is loaded for its effects.
   */
  names: string[];
  /**
   * The names that a statement imports only as types, where it runs all the same. They are not in
   * `names`.
   */
  typeNames?: string[];
  /** Set where no import spells it out. `line` is then that of a use. */
  implied?: true;
}

/** The specifier of the edges from a Go test to the package that it is a part of. */
export const OWN_PACKAGE = '(own package)';

export interface Unresolved {
  from: string;
  specifier: string;
  line: number;
  reason: string;
}

/** An import that is taken for a package's, although nothing declares one. */
export interface Undeclared extends Omit<Unresolved, 'reason'> {
  /** The files that its resolver says it may mean. */
  mayMean: string[];
}

export interface FileEdges {
  edges: Edge[];
  /**
   * What the language brings in unasked: a Python module's packages, and the package of a Go test.
   */
  implicit: Edge[];
  unresolved: Unresolved[];
  undeclared: Undeclared[];
  warnings: Warning[];
}

/**
 * The edges of one file at a time, so that a question about a few files does not pay for the whole
 * graph.
 */
export const loadEdgeFinder = perCode(async (project): Promise<(path: string) => FileEdges> => {
  const [sources, resolver, resolveImports, { isErased }, linker] = await Promise.all([
    loadSources(project),
    loadResolver(project),
    loadCachedResolver(project),
    loadErasure(project),
    loadLinker(project),
  ]);

  return memoize((from: string) => {
    const imports = sources.factsOf(from)?.imports ?? [];
    const resolutions = imports.length === 0 ? [] : resolveImports(from, imports);
    const implicit = resolver
      .ownPackage(from)
      .map(
        (to): Edge => ({ from, to, kind: 'load', line: 1, specifier: OWN_PACKAGE, names: ['*'] }),
      );
    const found: FileEdges = { edges: [], implicit, unresolved: [], undeclared: [], warnings: [] };
    for (const [position, fact] of imports.entries()) {
      addImport(found, from, fact, resolutions[position] ?? EXTERNAL, isErased);
    }
    found.edges.push(...linker.edgesOf(from).filter((edge) => !repeats(edge, found.edges)));
    return found;
  });
});

/** In a language that is followed file by file, a mention adds nothing to an import of its file. */
function repeats({ from, to, kind }: Edge, written: readonly Edge[]): boolean {
  if (followsNames(from)) return false;
  return written.some((edge) => edge.to === to && (edge.kind === kind || isLoad(edge)));
}

function addImport(
  found: FileEdges,
  from: string,
  written: ImportFact,
  resolution: Resolution,
  isErased: ErasureTest,
): void {
  const { module, parents = [] } = resolution.outcome === 'found' ? resolution : {};
  const fact = module ? { ...written, specifier: module, names: ['*'] } : written;
  const { specifier, line } = fact;
  for (const to of parents) {
    if (to === from) continue;
    found.implicit.push({
      from,
      to,
      kind: fact.kind,
      line,
      specifier: parentPackages(written.specifier),
      names: [],
    });
  }
  if (resolution.outcome === 'unresolved' && !fact.optional) {
    found.unresolved.push({ from, specifier, line, reason: resolution.reason });
  }
  if (resolution.outcome === 'external' && resolution.undeclared && !fact.optional) {
    found.undeclared.push({ from, specifier, line, mayMean: resolution.undeclared });
  }
  if (resolution.outcome === 'found' && resolution.wrongCase) {
    if (fact.optional) return;
    const message = `"${specifier}" differs in letter case from ${resolution.file}, so it fails on Linux`;
    found.warnings.push({ path: from, line, message });
  }

  // Minified or not, a line can name one file twice.
  const onSameLine =
    found.edges.at(-1)?.line === line ? found.edges.filter((edge) => edge.line === line) : [];
  for (const { to, kind } of targetsOf(from, fact, resolution, isErased)) {
    const twin = onSameLine.find((edge) => edge.to === to && edge.kind === kind);
    if (twin) twin.names = [...new Set([...twin.names, ...fact.names])];
    else found.edges.push(edgeOf(from, to, kind, fact));
  }
}

function edgeOf(
  from: string,
  to: string,
  kind: EdgeKind,
  { line, specifier, names, uses }: ImportFact,
): Edge {
  const edge: Edge = { from, to, kind, line, specifier, names };
  if (kind === 'type' || !(uses?.includes('none') || uses?.includes('marked'))) return edge;
  const isType = (at: number): boolean => uses[at] === 'none' || uses[at] === 'marked';
  edge.names = names.filter((_, at) => !isType(at));
  edge.typeNames = names.filter((_, at) => isType(at));
  return edge;
}

export function isLoad({ kind }: Edge): boolean {
  return kind === 'load';
}

/** Whether nobody can tell which of the target's names, or effects, the importer depends on. */
export function takesWholeModule({ names, typeNames }: Edge): boolean {
  return names.includes('*') || (names.length === 0 && !typeNames);
}

function targetsOf(
  from: string,
  fact: ImportFact,
  resolution: Resolution,
  isErased: ErasureTest,
): Pick<Edge, 'to' | 'kind'>[] {
  if (resolution.outcome === 'several') {
    return resolution.files
      .filter((to) => to !== from)
      .map((to) => ({ to, kind: kindOf(from, fact, to, isErased) }));
  }
  if (resolution.outcome !== 'found') return [];
  const { file, declaration } = resolution;
  const target = file ?? declaration;
  // A file that locates itself, to learn its folder, depends on nothing.
  if (target === undefined || (fact.optional && file === from)) return [];
  // A script named after the package that it runs means the package, whatever `baseUrl` allows.
  if (file === from && fact.specifier === stemOf(from)) return [];
  if (fact.kind === 'asset') return [{ to: target, kind: 'asset' }];
  const kind = file === undefined ? 'type' : kindOf(from, fact, file, isErased);
  if (declaration === undefined) return [{ to: target, kind }];
  const toDeclaration = { to: declaration, kind: 'type' } as const;
  return kind === 'type' ? [toDeclaration] : [{ to: target, kind }, toDeclaration];
}

function kindOf(from: string, fact: ImportFact, to: string, isErased: ErasureTest): EdgeKind {
  if (fact.kind === 'type' || isDeclarationFile(to)) return 'type';
  const forBundler = kindForBundler(fact);
  if (forBundler) return forBundler;
  if (!dialectOf(to)) return 'asset';
  return isErased(from, fact, to) ? 'type' : fact.kind;
}

import { append, groupBy, memoize } from '../base/collections.ts';
import type { Use } from '../plugins/languages/symbols.ts';
import { EFFECTS } from '../plugins/languages/symbols.ts';
import type { Edge } from './graph/edges.ts';
import type { Graph } from './graph/graph.ts';
import { importerFinder, reachOf } from './graph/importers.ts';
import type { Symbols } from './symbols.ts';

/** A place in a file that a change can reach: a declaration, or a name that the file exports. */
export interface Consumer {
  kind: 'declaration' | 'export';
  name: string;
  use: Use;
}

/** The graph read backwards, by name. */
export interface Links {
  symbolsOf(path: string): Symbols | undefined;
  /** One edge for each importer and specifier. */
  importersOf(path: string): Edge[];
  /** What in a file uses one of its own declarations. */
  localUsers(path: string, name: string): Consumer[];
  /** What in the importer uses anything of this import. */
  usersOf(edge: Edge): Consumer[];
}

/** Who imports a file. */
export interface Incoming {
  /** One edge for each importer and specifier, and every implied one. */
  edgesInto(path: string): Edge[];
  /** The files themselves, and all that import them however indirectly. */
  reachOf(paths: Iterable<string>): Set<string>;
}

/** `more` are edges that the graph lacks: ties, and those that only the base had. */
export function incomingOf(graph: Graph, more: readonly Edge[] = []): Incoming {
  const moreInto = groupBy(more, ({ to }) => to);
  const importersOf = (path: string): string[] => [
    ...importerFinder(graph.packed)(path),
    ...(moreInto.get(path) ?? []).map(({ from }) => from),
  ];
  return {
    edgesInto: memoize((path: string) =>
      oneForEachSpecifier([...graph.edgesInto(path), ...(moreInto.get(path) ?? [])]),
    ),
    reachOf: (paths) => reachOf(importersOf, paths),
  };
}

/**
 * Uses are looked up by their specifier, so a file's imports of one are one edge. It has the kind
 * that runs soonest, or an `import type` would hide the import after it.
 */
function oneForEachSpecifier(edges: readonly Edge[]): Edge[] {
  const alike = groupBy(edges, (edge) => (edge.implied ? edge : `${edge.from}\0${edge.specifier}`));
  return [...alike.values()].map(
    (same) =>
      same.find(({ kind }) => kind === 'load') ??
      same.find(({ kind }) => kind !== 'type') ??
      same[0],
  );
}

export function linksOf(incoming: Incoming, symbolsOf: Links['symbolsOf']): Links {
  const indexOf = memoize((path: string) => {
    const index = { local: new Map<string, Consumer[]>(), imported: new Map<string, Consumer[]>() };
    const add = (kind: Consumer['kind'], name: string, use: Use): void => {
      if (use.specifier === undefined) append(index.local, use.name, { kind, name, use });
      else append(index.imported, use.specifier, { kind, name, use });
    };
    const { declarations = [], exports = [] } = symbolsOf(path) ?? {};
    for (const { name, uses } of declarations)
      for (const use of uses) add('declaration', name, use);
    for (const { name, target } of exports) add('export', name, target);
    return index;
  });
  return {
    symbolsOf,
    importersOf: incoming.edgesInto,
    localUsers: (path, name) => indexOf(path).local.get(name) ?? [],
    usersOf: (edge) =>
      edge.implied
        ? usersAtLine(edge, symbolsOf(edge.from))
        : (indexOf(edge.from).imported.get(edge.specifier) ?? []),
  };
}

/** The declaration around the line of an implied edge uses it. Outside any, the whole file does. */
function usersAtLine({ specifier, names, line, kind }: Edge, symbols?: Symbols): Consumer[] {
  const around = symbols?.declarations.find(({ ranges }) =>
    ranges.some(([first, last]) => first <= line && line <= last),
  );
  return (names.length > 0 ? names : ['*']).map((name) => ({
    kind: 'declaration',
    name: around?.name ?? EFFECTS,
    use: { specifier, name, line, ...(kind === 'type' && { asType: true }) },
  }));
}

import { append, memoize } from '../base/collections.ts';
import type { Edge } from '../graph/edges.ts';
import type { Symbols } from '../graph/symbols.ts';
import type { Use } from '../languages/symbols.ts';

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
  /** What in a file uses anything of one import. */
  importUsers(path: string, specifier: string): Consumer[];
}

export function importersByFile(edges: Iterable<Edge>): Map<string, Edge[]> {
  const incoming = new Map<string, Edge[]>();
  for (const edge of edges) {
    const last = incoming.get(edge.to)?.at(-1);
    if (last?.from !== edge.from || last.specifier !== edge.specifier) append(incoming, edge.to, edge);
  }
  return incoming;
}

/** The files themselves, and all that import them however indirectly. */
export function fileReach(incoming: ReadonlyMap<string, Edge[]>, paths: Iterable<string>): Set<string> {
  const reached = new Set(paths);
  for (const path of reached) for (const { from } of incoming.get(path) ?? []) reached.add(from);
  return reached;
}

export function linksOf(incoming: ReadonlyMap<string, Edge[]>, symbols: ReadonlyMap<string, Symbols>): Links {
  const indexOf = memoize((path: string) => {
    const index = { local: new Map<string, Consumer[]>(), imported: new Map<string, Consumer[]>() };
    const add = (kind: Consumer['kind'], name: string, use: Use): void => {
      if (use.specifier === undefined) append(index.local, use.name, { kind, name, use });
      else append(index.imported, use.specifier, { kind, name, use });
    };
    const { declarations = [], exports = [] } = symbols.get(path) ?? {};
    for (const { name, uses } of declarations) for (const use of uses) add('declaration', name, use);
    for (const { name, target } of exports) add('export', name, target);
    return index;
  });
  return {
    symbolsOf: (path) => symbols.get(path),
    importersOf: (path) => incoming.get(path) ?? [],
    localUsers: (path, name) => indexOf(path).local.get(name) ?? [],
    importUsers: (path, specifier) => indexOf(path).imported.get(specifier) ?? [],
  };
}

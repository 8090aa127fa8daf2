import { compareText, sortedUnique } from '../base/collections.ts';
import { displayFolder } from '../base/paths.ts';
import type { Change } from '../change/change.ts';
import type { FileChange } from '../git/repository.ts';
import type { Edge } from '../graph/edges.ts';
import { type Graph, loadGraph } from '../graph/graph.ts';
import { type Dependent, reach } from './reach.ts';
import { testFiles } from './tests.ts';

export interface ChangedFile {
  path: string;
  status: FileChange['status'];
  oldPath?: string;
  /** The exported names that the change may have touched. */
  symbols: string[];
}

export interface Impact {
  changed: ChangedFile[];
  dependents: Dependent[];
  /** `distance` is 0 for a package with a changed file. */
  packages: { name: string; path: string; distance: number }[];
  /** `distance` is 0 for a changed test. */
  tests: { path: string; distance: number }[];
  /** Changed files that are neither source nor imported. What they affect is unknown. */
  unfollowed: string[];
}

export async function mapImpact(change: Change): Promise<Impact> {
  const [files, head, base] = await Promise.all([
    change.files(),
    loadGraph(change.head),
    change.base().then(loadGraph),
  ]);
  const edges = allEdges(head);
  const changedPaths = new Set(files.map(({ path }) => path));
  const dependents = reach(edges, changedPaths, reroutedEdges(allEdges(base), edges)).filter(({ path }) =>
    head.sources.files.has(path),
  );
  const affected = [...files.map(({ path }) => ({ path, distance: 0 })), ...dependents];

  const packages = new Map<string, Impact['packages'][number]>();
  for (const { path, distance } of affected) {
    const owner = head.packages.ownerOf(path);
    if (owner && !packages.has(owner.folder))
      packages.set(owner.folder, { name: owner.label, path: displayFolder(owner.folder), distance });
  }
  const tests = testFiles(head);
  const known = new Set(
    [head, base].flatMap((graph) => [...graph.sources.files.keys(), ...allEdges(graph).map(({ to }) => to)]),
  );
  return {
    changed: files.map(({ path, status, oldPath }) => {
      const exports = [head.sources.files.get(path), base.sources.files.get(oldPath ?? path)].flatMap(
        (facts) => facts?.exports ?? [],
      );
      return {
        path,
        status,
        ...(oldPath && { oldPath }),
        symbols: sortedUnique(exports.map(({ name }) => name).filter((name) => name !== '*')),
      };
    }),
    dependents,
    packages: [...packages.values()].sort((a, b) => a.distance - b.distance || compareText(a.name, b.name)),
    tests: affected.filter(({ path }) => tests.has(path)).map(({ path, distance }) => ({ path, distance })),
    unfollowed: [...changedPaths].filter((path) => !known.has(path)),
  };
}

function allEdges({ edges, hiddenEdges }: Graph): Edge[] {
  return [...edges, ...hiddenEdges];
}

/** Imports that lead elsewhere than they did, or nowhere: a file went, or an alias or an entry point changed. */
function reroutedEdges(before: readonly Edge[], after: readonly Edge[]): Edge[] {
  const keyOf = ({ from, specifier, to }: Edge): string => `${from}\0${specifier}\0${to}`;
  const onlyIn = (these: readonly Edge[], others: readonly Edge[]): Edge[] => {
    const keys = new Set(others.map(keyOf));
    return these.filter((edge) => !keys.has(keyOf(edge)));
  };
  return [...onlyIn(after, before), ...onlyIn(before, after)];
}

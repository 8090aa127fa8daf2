import { perObject } from '../../base/collections.ts';
import type { PackedGraph } from './packed.ts';
import { pathAt, targetOf } from './packed.ts';
import { successorLists } from './strong-groups.ts';

/** The packed graph read backwards. */
export const importerFinder = perObject((graph: PackedGraph): ((path: string) => string[]) => {
  const positions = new Map<string, number>();
  const importers = new Int32Array(graph.links.length);
  graph.paths.forEach((path, file) => {
    positions.set(path, file);
    importers.fill(file, graph.starts[file], graph.starts[file + 1]);
  });
  const { starts, targets } = successorLists(graph.paths.length, {
    froms: graph.links.map(targetOf),
    tos: importers,
  });
  return (path) => {
    const file = positions.get(path);
    if (file === undefined) return [];
    const distinct = new Set(targets.subarray(starts[file], starts[file + 1]));
    return [...distinct].map((importer) => pathAt(graph, importer));
  };
});

/** The files themselves, and all that import them however indirectly. */
export function reachOf(
  importersOf: (path: string) => Iterable<string>,
  start: Iterable<string>,
): Set<string> {
  const reached = new Set(start);
  for (const path of reached) for (const from of importersOf(path)) reached.add(from);
  return reached;
}

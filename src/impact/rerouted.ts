import type { Change } from '../change/change.ts';
import { findMoves } from '../change/moves.ts';
import { type Edge, loadEdgeFinder } from '../code/graph/edges.ts';
import { loadGraph } from '../code/graph/graph.ts';
import { submodule } from '../plugins/languages/symbols.ts';
import { isMereContent } from '../project/project.ts';

/**
 * Imports that were not edited and yet lead elsewhere, or nowhere: a file went or came, or an alias
 * or an entry point changed. `lost` edges are the base's, with the head's importer and line.
 */
export async function findRerouted(change: Change): Promise<{ lost: Edge[]; gained: Edge[] }> {
  const files = await change.files();
  if (files.every(({ status, path }) => status === 'modified' && isMereContent(path)))
    return { lost: [], gained: [] };
  const [head, oldEdgesOf, moves] = await Promise.all([
    loadGraph(change.head),
    change.base().then(loadEdgeFinder),
    findMoves(change),
  ]);
  const edgesOf = await loadEdgeFinder(change.head);
  const formerly = (path: string): string => moves.get(path) ?? path;
  const changed = new Set(files.map(({ path }) => path));
  const lost: Edge[] = [];
  const gained: Edge[] = [];
  for (const [from, { imports }] of [...head.sources.files, ...head.sources.generated]) {
    const before = oldEdgesOf(formerly(from)).edges;
    const after = edgesOf(from).edges;
    if (before.length === after.length && before.every(({ to }, at) => to === after[at]?.to))
      continue;
    const then = new Set(before.map(({ specifier, to }) => `${specifier}\0${to}`));
    const now = new Set(after.map(({ specifier, to }) => `${specifier}\0${formerly(to)}`));
    const isEdited = changed.has(from);
    // In an edited file, the base's line says nothing.
    const lineOfImplied = ({ line }: Edge): number | undefined => (isEdited ? undefined : line);
    for (const edge of before) {
      const line = edge.implied
        ? lineOfImplied(edge)
        : imports.find(({ specifier, names: [name = ''] }) =>
            [specifier, submodule(specifier, name)].includes(edge.specifier),
          )?.line;
      if (line !== undefined && !now.has(`${edge.specifier}\0${edge.to}`))
        lost.push({ ...edge, from, line });
    }
    gained.push(
      ...after.filter(
        ({ specifier, to }) => !isEdited && !then.has(`${specifier}\0${formerly(to)}`),
      ),
    );
  }
  return { lost, gained };
}

import type { Change } from '../change/change.ts';
import { findMoves } from '../change/moves.ts';
import { readScripts } from '../code/conventions.ts';
import { type Edge, loadEdgeFinder } from '../code/graph/edges.ts';
import { loadGraph } from '../code/graph/graph.ts';
import { haveSameModuleRules } from '../code/graph/layout.ts';
import { loadLinker } from '../code/graph/linker.ts';
import { loadTies } from '../code/ties/all.ts';
import { submodule } from '../plugins/languages/symbols.ts';
import { isMereContent } from '../project/project.ts';

/**
 * Imports that were not edited and yet lead elsewhere, or nowhere: a file went or came, or an alias
 * or an entry point changed. `lost` edges are the base's, with the head's importer and line.
 */
export async function findRerouted(change: Change): Promise<{ lost: Edge[]; gained: Edge[] }> {
  const files = await change.files();
  const [was, is] = await Promise.all([change.base().then(loadLinker), loadLinker(change.head)]);
  const isRelinked = was.key !== is.key;
  if (
    !isRelinked &&
    files.every(({ status, path }) => status === 'modified' && isMereContent(path)) &&
    (await haveSameModuleRules(await change.base(), change.head))
  )
    return { lost: [], gained: [] };
  const [head, oldEdgesOf, moves] = await Promise.all([
    loadGraph(change.head),
    change.base().then(loadEdgeFinder),
    findMoves(change),
  ]);
  const edgesOf = await loadEdgeFinder(change.head);
  const formerly = (path: string): string => moves.get(path) ?? path;
  const changed = new Set(files.map(({ path }) => path));
  const freeNamesOf = await readScripts(change.head, isRelinked ? changed : [], 'freeNames');
  const lost = await lostTies(change);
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
    const linesOf = (edge: Edge): number[] => {
      if (edge.implied && !isEdited) return [edge.line];
      const places = edge.implied
        ? (freeNamesOf(from) ?? []).filter(({ name }) => name === edge.specifier)
        : imports
            .filter(({ specifier, names: [name = ''] }) =>
              [specifier, submodule(specifier, name)].includes(edge.specifier),
            )
            .slice(0, 1);
      return places.map(({ line }) => line);
    };
    for (const edge of before) {
      if (!now.has(`${edge.specifier}\0${edge.to}`))
        lost.push(...linesOf(edge).map((line) => ({ ...edge, from, line })));
    }
    gained.push(
      ...after.filter(
        ({ specifier, to }) => !isEdited && !then.has(`${specifier}\0${formerly(to)}`),
      ),
    );
  }
  return { lost, gained };
}

/** The base's ties to files that are gone. */
async function lostTies(change: Change): Promise<Edge[]> {
  const files = await change.files();
  if (files.every(({ status, oldPath }) => status !== 'deleted' && !oldPath)) return [];
  const { entries } = change.head.snapshot;
  const ties = await change.base().then(loadTies);
  return ties.filter(({ from, to }) => entries.has(from) && !entries.has(to));
}

import { memoize, perObject } from '../../base/collections.ts';
import type { Warning } from '../../base/findings.ts';
import { configPathTest } from '../../base/globs.ts';
import { CONFIG_FILE } from '../../base/own-files.ts';
import type { Layer } from '../../project/config/config.ts';
import type { Edge } from './edges.ts';
import { type Graph, nodesOf } from './graph.ts';

export interface Violation {
  edge: Edge;
  from: Layer;
  to: Layer;
}

/** A file belongs to the first layer that matches it, or to none. */
export const layerFinder = perObject(
  (layers: readonly Layer[]): ((path: string) => Layer | undefined) => {
    const tests = layers.map((layer) => ({ layer, matches: configPathTest(layer.paths) }));
    return memoize((path: string) => tests.find(({ matches }) => matches(path))?.layer);
  },
);

/** Files outside every layer are free to import, and to be imported. */
export function violationTest(layers: readonly Layer[]): (edge: Edge) => Violation | undefined {
  const layerOf = layerFinder(layers);
  return (edge) => {
    const from = layerOf(edge.from);
    const to = layerOf(edge.to);
    return from && to && isForbidden(from, to, edge.kind) ? { edge, from, to } : undefined;
  };
}

function isForbidden(from: Layer | undefined, to: Layer | undefined, kind: Edge['kind']): boolean {
  if (!from || !to || from === to || from.mayImport.includes(to.name)) return false;
  return !(from.allowTypes && kind === 'type');
}

export function findViolations(
  { packed, edgesWhere }: Graph,
  layers: readonly Layer[],
): Violation[] {
  if (layers.length === 0) return [];
  const layerAt = packed.paths.map(layerFinder(layers));
  const violationAt = violationTest(layers);
  return edgesWhere((from, to, kind) => isForbidden(layerAt[from], layerAt[to], kind)).flatMap(
    (edge) => violationAt(edge) ?? [],
  );
}

/** A mistyped path would otherwise make a rule that can never fail. */
export function emptyLayerWarnings(graph: Graph, layers: readonly Layer[]): Warning[] {
  if (layers.length === 0) return [];
  const used = new Set(nodesOf(graph).map(layerFinder(layers)));
  return layers
    .filter((layer) => !used.has(layer))
    .map(({ name }) => ({
      path: CONFIG_FILE,
      message: `the layer "${name}" holds no file: none matches its paths, or earlier layers take them all`,
    }));
}

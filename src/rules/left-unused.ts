import { groupBy } from '../base/collections.ts';
import { someOf } from '../base/wording.ts';
import type { Change } from '../change/change.ts';
import type { Edge } from '../code/graph/edges.ts';
import { loadEdgeFinder } from '../code/graph/edges.ts';
import { loadGraph } from '../code/graph/graph.ts';
import { loadSymbols } from '../code/symbols.ts';
import { loadHandWritten, readTexts } from '../code/texts.ts';
import { loadEntryPoints } from '../map/entry-points.ts';
import { isProduct } from '../plugins/file-roles.ts';
import { followsNames } from '../plugins/languages/all.ts';
import type { Rule } from './rule.ts';
import { isOfferedByPattern, wordsIn } from './shared/dead-code.ts';

interface Export {
  path: string;
  name: string;
  line: number;
  isType: boolean;
}

/** Only where the name now stands once in the whole repository. */
export const rule: Rule = {
  async judge(change) {
    const dropped = await noLongerImported(change);
    if (dropped.length === 0) return [];
    const { head } = change;
    const [texts, entries, graph] = await Promise.all([
      loadHandWritten(head).then((paths) => readTexts(head, paths)),
      loadEntryPoints(head),
      loadGraph(head),
    ]);
    const standsOnce = ({ name }: Export): boolean =>
      [...texts.values()]
        .filter((text) => text.includes(name))
        .flatMap(wordsIn)
        .filter((word) => word === name).length === 1;
    const isOffered = ({ path }: Export): boolean =>
      entries.some((entry) => entry.path === path) || isOfferedByPattern(path, graph);
    const symbolsOf = await loadSymbols(
      head,
      dropped.map(({ path }) => path),
    );
    // A decorator may have registered it.
    const isHandedOver = ({ path, name }: Export): boolean =>
      symbolsOf(path)?.declarations.find((item) => item.name === name)?.isHandedOver === true;
    const unused = dropped.filter(
      (item) => !isOffered(item) && !isHandedOver(item) && standsOnce(item),
    );
    return [...groupBy(unused, ({ path }) => path)].map(([path, exports]) => {
      const names = exports.map(({ name }) => `\`${name}\``);
      return {
        identity: [path, ...names],
        message: `Nothing in the repository uses ${someOf(names, 4)} any more.`,
        evidence: exports.map(({ line }) => ({ path, line })),
        paths: [path],
        ...(exports.every(({ isType }) => isType) && { minor: true }),
      };
    });
  },
};

/**
 * The exports that a changed file of the product imported at the base, and that no file imports
 * now.
 */
async function noLongerImported(change: Change): Promise<Export[]> {
  const files = (await change.files()).filter(
    ({ path, status }) => status !== 'added' && isProduct(path) && followsNames(path),
  );
  if (files.length === 0) return [];
  const [edgesBefore, graph] = await Promise.all([
    change.base().then(loadEdgeFinder),
    loadGraph(change.head),
  ]);
  const formerEdges = files.flatMap(({ path, oldPath }) => edgesBefore(oldPath ?? path).edges);
  return [...groupBy(formerEdges, ({ to }) => to)].flatMap(([path, edges]) => {
    const importers = graph.edgesInto(path);
    if (!isProduct(path) || importers.some((edge) => edge.names.includes('*'))) return [];
    const imported = namesTakenBy(importers);
    const former = namesTakenBy(edges);
    return (graph.sources.files.get(path)?.exports ?? [])
      .filter(
        ({ name, from }) => !from && name !== 'default' && former.has(name) && !imported.has(name),
      )
      .map(({ name, line, kind }) => ({ path, name, line, isType: kind === 'type' }));
  });
}

function namesTakenBy(edges: readonly Edge[]): Set<string> {
  return new Set(edges.flatMap(({ names, typeNames = [] }) => [...names, ...typeNames]));
}

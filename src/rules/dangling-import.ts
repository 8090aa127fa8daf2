import { groupBy } from '../base/collections.ts';
import { count } from '../base/wording.ts';
import type { Change } from '../change/change.ts';
import { findMoves } from '../change/moves.ts';
import type { Edge } from '../code/graph/edges.ts';
import { loadGraph } from '../code/graph/graph.ts';
import { importerFinder, reachOf } from '../code/graph/importers.ts';
import { loadResolver } from '../code/graph/resolver.ts';
import { loadOffers } from '../code/offered-names.ts';
import { loadSources } from '../code/sources.ts';
import { loadSymbols } from '../code/symbols.ts';
import type { Rule } from './rule.ts';

interface Dangling {
  from: string;
  line: number;
  /** What is missing, in words. Imports that miss the same thing make one finding. */
  missing: string;
  detail: string;
}

/**
 * Imports that worked at the base and cannot work now. One that never resolved may name a generated
 * file.
 */
export const rule: Rule = {
  async judge(change) {
    if ((await change.files()).length === 0) return [];
    const found = [...(await missingFiles(change)), ...(await missingNames(change))];
    return [...groupBy(found, ({ missing }) => missing)].map(([missing, imports]) => ({
      identity: [missing],
      message: `${missing}, and ${count(imports.length, 'import still needs', 'imports still need')} it.`,
      evidence: imports.map(({ from, line, detail }) => ({ path: from, line, detail })),
      paths: imports.map(({ from }) => from),
      hint: 'Update or remove each import, or put back what it needs.',
    }));
  },
};

async function missingFiles(change: Change): Promise<Dangling[]> {
  const { unresolved } = await loadGraph(change.head);
  if (unresolved.length === 0) return [];
  const [resolver, moves] = await Promise.all([
    change.base().then(loadResolver),
    findMoves(change),
  ]);
  return unresolved.flatMap(({ from, specifier, line }) => {
    const before = resolver.resolve(moves.get(from) ?? from, { specifier });
    const target = before.outcome === 'found' ? (before.file ?? before.declaration) : undefined;
    if (target === undefined) return [];
    const missing = change.head.snapshot.entries.has(target)
      ? `${target} is no longer where "${specifier}" leads`
      : `${target} is gone`;
    return [{ from, line, missing, detail: `imports ${specifier}` }];
  });
}

async function missingNames(change: Change): Promise<Dangling[]> {
  const base = await change.base();
  const [files, graph, moves, before, after] = await Promise.all([
    change.files(),
    loadGraph(change.head),
    findMoves(change),
    loadSources(base),
    loadSources(change.head),
  ]);
  const exportList = (facts: ReturnType<typeof before.factsOf>): string[] =>
    facts?.exports.map(({ name, from }) => (name === '*' ? `* ${from?.specifier}` : name)) ?? [];
  const shrunk = files.filter(({ path, oldPath }) => {
    const now = new Set(exportList(after.factsOf(path)));
    return exportList(before.factsOf(oldPath ?? path)).some((name) => !now.has(name));
  });
  if (shrunk.length === 0) return [];

  const [was, is, symbolsOf] = await Promise.all([
    loadOffers(base),
    loadOffers(change.head),
    loadSymbols(
      change.head,
      files.map(({ path }) => path),
    ),
  ]);
  const isLost = ({ to }: Edge, name: string): boolean => {
    const origin = was(moves.get(to) ?? to).names.get(name);
    if (origin === undefined || is(to).names.has(name) || is(to).isOpen) return false;
    // A CommonJS module may offer the name in a way that we cannot list, and its default is always
    // there.
    const { mayExportMore, exportsOneValue, isCommonJs } = symbolsOf(origin) ?? symbolsOf(to) ?? {};
    return !mayExportMore && !exportsOneValue && !(isCommonJs && name === 'default');
  };
  // Where a file went or a manifest changed, a barrel may lose names without importing anything
  // that changed.
  const reach =
    base.twin !== undefined &&
    reachOf(
      importerFinder(graph.packed),
      files.map(({ path }) => path),
    );
  const mayHaveLost = graph.packed.paths.map((path) => !reach || reach.has(path));
  return graph
    .edgesWhere((_, to) => mayHaveLost[to] === true)
    .flatMap((edge) => {
      const lost = [...edge.names, ...(edge.typeNames ?? [])].filter(
        (name) => name !== '*' && isLost(edge, name),
      );
      return lost.map((name) => ({
        from: edge.from,
        line: edge.line,
        missing: `${edge.to} no longer exports ${name}`,
        detail: `imports ${name}`,
      }));
    });
}

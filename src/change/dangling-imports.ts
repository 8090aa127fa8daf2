import type { Edge } from '../code/graph/edges.ts';
import { loadGraph } from '../code/graph/graph.ts';
import { importerFinder, reachOf } from '../code/graph/importers.ts';
import { haveSameModuleRules } from '../code/graph/layout.ts';
import { loadResolver } from '../code/graph/resolver.ts';
import { loadOffers } from '../code/offered-names.ts';
import { loadSources } from '../code/sources.ts';
import { loadSymbols } from '../code/symbols.ts';
import { readTexts } from '../code/texts.ts';
import { ecosystemOfManifest } from '../plugins/ecosystems/all.ts';
import { languageOf } from '../plugins/languages/all.ts';
import type { Change } from './change.ts';
import { findMoves } from './moves.ts';

export interface DanglingImport {
  from: string;
  line: number;
  specifier: string;
  /** The file that it led to at the base. */
  target: string;
  /** Set where that file is still there, and lacks a name. */
  name?: { text: string; isValue: boolean };
  /** What is missing, in words. Imports that miss the same thing make one finding. */
  missing: string;
  detail: string;
}

/**
 * Imports that worked at the base and cannot work now. One that never resolved may name a generated
 * file.
 */
export async function danglingImports(change: Change): Promise<DanglingImport[]> {
  if ((await change.files()).length === 0) return [];
  const found = await Promise.all([
    missingFiles(change),
    missingModules(change),
    missingNames(change),
  ]);
  return found.flat();
}

/**
 * Python's import of a deleted module is seldom unresolved: it looks like a name of the package, or
 * like an installed package.
 */
async function missingModules(change: Change): Promise<DanglingImport[]> {
  const files = await change.files();
  const gone = files
    .flatMap(({ status, path, oldPath }) => (status === 'deleted' ? path : (oldPath ?? [])))
    .filter(
      (path) => languageOf(path)?.importsAreExports && !change.head.snapshot.entries.has(path),
    );
  if (gone.length === 0) return [];
  const [before, sources, resolverBefore, resolver, offerOf] = await Promise.all([
    change.base().then(loadGraph),
    loadSources(change.head),
    change.base().then(loadResolver),
    loadResolver(change.head),
    loadOffers(change.head),
  ]);
  const mayBeInstalledNow = files.some(({ path }) => ecosystemOfManifest(path));
  const importers = new Set(gone.flatMap((path) => before.edgesInto(path)).map(({ from }) => from));
  return [...importers].flatMap((from) =>
    (sources.files.get(from)?.imports ?? []).flatMap((fact) => {
      const was = resolverBefore.resolve(from, fact);
      const target = was.outcome === 'found' ? was.file : undefined;
      if (target === undefined || !gone.includes(target)) return [];
      const is = resolver.resolve(from, fact);
      const wasSubmodule = was.outcome === 'found' && was.module !== undefined;
      const offer =
        is.outcome === 'found' && wasSubmodule && !is.module ? offerOf(is.file ?? '') : undefined;
      const hasName =
        offer?.isOpen || offer?.names.has('__getattr__') || offer?.names.has(fact.names[0] ?? '');
      const isLost = is.outcome === 'external' ? !mayBeInstalledNow : offer && !hasName;
      if (!isLost || fact.optional) return [];
      const { line, specifier } = fact;
      const detail = `imports ${wasSubmodule ? fact.names[0] : specifier}`;
      return [{ from, line, specifier, target, missing: `${target} is gone`, detail }];
    }),
  );
}

async function missingFiles(change: Change): Promise<DanglingImport[]> {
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
    return [{ from, line, specifier, target, missing, detail: `imports ${specifier}` }];
  });
}

async function missingNames(change: Change): Promise<DanglingImport[]> {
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
  const modules = await readTexts(
    change.head,
    shrunk.map(({ path }) => path).filter((path) => languageOf(path)?.importsAreExports),
  );
  const isLost = ({ to }: Edge, name: string): boolean => {
    if (servesLazily(modules.get(to) ?? '', name)) return false;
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
    (await haveSameModuleRules(base, change.head)) &&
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
        specifier: edge.specifier,
        target: edge.to,
        name: { text: name, isValue: edge.kind !== 'type' && edge.names.includes(name) },
        missing: `${edge.to} no longer exports ${name}`,
        detail: `imports ${name}`,
      }));
    });
}

/** A Python module can make up a name when it is asked, from a table that has it as a string. */
function servesLazily(text: string, name: string): boolean {
  const isListed = text.includes(`"${name}"`) || text.includes(`'${name}'`);
  return isListed && /\b(__getattr__|globals\(\)|sys\.modules\b|lazy\w*[.(])/.test(text);
}

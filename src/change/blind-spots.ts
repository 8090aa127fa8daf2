import { groupBy } from '../base/collections.ts';
import type { BlindSpot } from '../base/findings.ts';
import { stemOf } from '../base/paths.ts';
import { count } from '../base/wording.ts';
import type { DarkImport } from '../code/blind-spots/dark-imports.ts';
import { loadDarkImports } from '../code/blind-spots/dark-imports.ts';
import { graphBlindSpots } from '../code/blind-spots/overall.ts';
import {
  findUnlinkedUses,
  type Named,
  unlinkedUseSpots,
} from '../code/blind-spots/unlinked-uses.ts';
import { darkImportSpots, plainSpot, unreadLanguageSpots } from '../code/blind-spots/wording.ts';
import { loadAutoImports } from '../code/graph/auto-imports.ts';
import type { Edge } from '../code/graph/edges.ts';
import { loadEdgeFinder } from '../code/graph/edges.ts';
import { loadGraph } from '../code/graph/graph.ts';
import { loadSources } from '../code/sources.ts';
import { isProduct } from '../plugins/file-roles.ts';
import { dialectOf, followsNames } from '../plugins/languages/all.ts';
import type { FileFacts } from '../plugins/languages/facts.ts';
import { isComponentFile } from '../plugins/languages/javascript/definition.ts';
import type { Change } from './change.ts';

/** What others would call an export. A default one goes by the name of its file. */
export function namedAs(path: string, name: string): Named[] {
  if (name !== 'default') return name === '*' ? [] : [{ path, name }];
  const stem = stemOf(path).replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
  const own = isComponentFile(path) ? stem.charAt(0).toUpperCase() + stem.slice(1) : stem;
  return /^index$|\W/i.test(own) ? [] : [{ path, name: own }];
}

/** Where the gate may have missed a cycle, a violation or a use of what is gone. */
export async function gateBlindSpots(change: Change, all: boolean): Promise<BlindSpot[]> {
  const { head } = change;
  if (all || !change.baseline.commit) return graphBlindSpots(head);
  const [files, dark, { skipReason }] = await Promise.all([
    change.files(),
    loadDarkImports(head),
    loadSources(head),
  ]);
  const changed = new Set(files.flatMap(({ path }) => (skipReason(path) ? [] : path)));
  const code = new Set([...changed].filter(dialectOf));
  const unplaced = dark.all.filter(({ from }) => code.has(from) && isProduct(from));
  const before = unplaced.length > 0 ? await change.base().then(loadSources) : undefined;
  const isNew = ({ from, specifier }: DarkImport): boolean =>
    !before?.factsOf(from)?.imports.some((fact) => fact.specifier === specifier);
  const bearing = new Set([
    ...unplaced.filter(isNew),
    ...dark.hidingEdges().filter(({ from }) => code.has(from)),
    ...dark.into(code),
  ]);
  const lost = await lostAutoImports(change);
  return [
    ...darkImportSpots([...bearing].filter(({ isBuilt }) => !isBuilt)),
    ...(lost.length > 0 ? lost : await usesOfRemoved(change)),
    ...unreadLanguageSpots([...changed].filter(isProduct)),
  ].map(plainSpot);
}

async function usesOfRemoved(change: Change): Promise<BlindSpot[]> {
  const [files, base, after] = await Promise.all([
    change.files(),
    change.base(),
    loadSources(change.head),
  ]);
  const before = await loadSources(base);
  const offeredBy = (facts: FileFacts | undefined, path: string): Named[] =>
    facts
      ? [
          ...facts.exports.filter(({ from }) => !from).map(({ name }) => name),
          ...(isComponentFile(path) ? ['default'] : []),
        ].flatMap((name) => namedAs(path, name))
      : [];
  const scripts = files.filter(({ path }) => followsNames(path) && isProduct(path));
  const kept = new Set(
    scripts.flatMap(({ path }) => offeredBy(after.factsOf(path), path).map(({ name }) => name)),
  );
  const removed = scripts
    .flatMap(({ path, oldPath = path }) => offeredBy(before.factsOf(oldPath), oldPath))
    .filter(({ name }) => !kept.has(name));
  if (removed.length === 0) return [];
  const edgesOf = await loadEdgeFinder(change.head);
  const isLinked = (from: string, to: string): boolean =>
    edgesOf(from).edges.some((edge) => edge.to === to && !edge.implied);
  return unlinkedUseSpots(await findUnlinkedUses(change.head, removed, isLinked));
}

/** A module of the framework may offer the name now, so it is not sure to break. */
async function lostAutoImports(change: Change): Promise<BlindSpot[]> {
  const [files, base] = await Promise.all([change.files(), change.base()]);
  const scripts = files.map(({ path, oldPath }) => oldPath ?? path).filter(followsNames);
  if (scripts.length === 0 || !(await loadAutoImports(base))) return [];
  const [former, edgesOf] = await Promise.all([loadGraph(base), loadEdgeFinder(change.head)]);
  const isLost = ({ from, implied, specifier }: Edge): boolean =>
    implied === true &&
    !files.some(({ path, oldPath }) => path === from || oldPath === from) &&
    !edgesOf(from).edges.some((edge) => edge.specifier === specifier);
  const lost = scripts.flatMap((path) => former.edgesInto(path).filter(isLost));
  return [...groupBy(lost, ({ specifier }) => specifier).values()].map((uses) => {
    const [{ from, to, line, specifier }] = uses;
    const users = count(new Set(uses.map((use) => use.from)).size, 'file');
    return {
      reason: `${specifier} was imported automatically from ${to}, which no longer offers it. It is still used in ${users}.`,
      hint: 'Update these uses, unless an installed module offers the name now.',
      path: from,
      line,
    };
  });
}

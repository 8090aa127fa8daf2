import { memoize } from '../../base/collections.ts';
import type { BlindSpot } from '../../base/findings.ts';
import { namedAs } from '../../change/blind-spots.ts';
import type { Change } from '../../change/change.ts';
import { darkImportSpots, loadDarkImports } from '../../code/blind-spots/dark-imports.ts';
import { unreadLanguageSpots } from '../../code/blind-spots/overall.ts';
import { findUnlinkedUses, unlinkedUseSpots } from '../../code/blind-spots/unlinked-uses.ts';
import { loadSources } from '../../code/sources.ts';
import { followsNames } from '../../plugins/languages/all.ts';
import type { Project } from '../../project/project.ts';
import type { Reach } from '../reach.ts';
import { computedImportSpots } from './computed-imports.ts';
import { dataFileSpots } from './data-files.ts';
import { looseEndSpots } from './loose-ends.ts';

/** A blind spot, with the tests that may lie behind it. */
export interface ScopedSpot extends BlindSpot {
  /** The files that may use the change unseen. Every test that loads one is in scope. */
  in?: string[];
  /** Set where it is unknown who uses these files. Every test of their package is in scope. */
  around?: string[];
}

/** The places where a change may go on unseen. Each rests on evidence in the repository. */
export async function findBlindSpots(change: Change, reach: Reach): Promise<ScopedSpot[]> {
  const { head } = change;
  const [dark, { skipReason }] = await Promise.all([loadDarkImports(head), loadSources(head)]);
  const reached = new Set(reach.steps.map(({ path }) => path));
  const edited = reach.files.flatMap(({ path }) =>
    reached.has(path) && !skipReason(path) ? path : [],
  );
  const hiding = dark.filter(({ candidates }) => candidates().some((path) => reached.has(path)));
  return [
    ...darkImportSpots(hiding),
    ...(await unlinkedUses(head, reach)),
    ...(await computedImportSpots(head, reach)),
    ...unreadLanguageSpots(edited).map((spot) => ({ ...spot, around: edited })),
    ...(await dataFileSpots(head, reach)),
    ...(await looseEndSpots(change, reach)),
  ];
}

async function unlinkedUses(
  head: Project,
  { files, steps, incoming }: Reach,
): Promise<ScopedSpot[]> {
  const edited = new Set(
    files.flatMap(({ path, status }) => (status !== 'added' && followsNames(path) ? path : [])),
  );
  const wholeFiles = files.filter(({ status }) => status === 'deleted');
  const exports = [
    ...steps.filter(
      ({ path, kind, distance }) => kind === 'export' && distance === 0 && edited.has(path),
    ),
    ...wholeFiles.flatMap(({ path, before }) =>
      (before?.symbols.exports ?? []).map(({ name }) => ({ path, name })),
    ),
  ];
  const declares = (path: string, name: string): boolean => {
    const { before, after } = files.find((file) => file.path === path) ?? {};
    return [before, after].some((version) =>
      version?.symbols.exports.some((item) => item.name === name && !item.target.specifier),
    );
  };
  const names = exports
    .filter(({ path, name }) => declares(path, name))
    .flatMap(({ path, name }) => namedAs(path, name));
  const importersOf = memoize(
    (to: string) => new Set(incoming.edgesInto(to).map(({ from }) => from)),
  );
  const isLinked = (from: string, to: string): boolean => importersOf(to).has(from);
  return unlinkedUseSpots(await findUnlinkedUses(head, names, isLinked));
}

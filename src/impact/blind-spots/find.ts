import { memoize } from '../../base/collections.ts';
import type { BlindSpot } from '../../base/findings.ts';
import type { Change } from '../../change/change.ts';
import { loadDarkImports } from '../../code/blind-spots/dark-imports.ts';
import { unlinkedUseSpots } from '../../code/blind-spots/unlinked-uses.ts';
import { darkImportSpots, unreadLanguageSpots } from '../../code/blind-spots/wording.ts';
import { loadSources } from '../../code/sources.ts';
import { loadTests } from '../../code/testing/tests.ts';
import { isProduct, isTestCode } from '../../plugins/file-roles.ts';
import { isTemplate } from '../../plugins/formats/template-files.ts';
import { isToolSetting } from '../../plugins/tool-settings.ts';
import { findEnds, isInEarnest, withOwnCode } from '../ends.ts';
import type { Reach } from '../reach.ts';
import { loadBooting } from '../tests/booting.ts';
import { loadersOf } from '../tests/loaders.ts';
import { computedImportSpots } from './computed-imports.ts';
import { dataFileSpots } from './data-files.ts';
import { looseEndSpots } from './loose-ends.ts';
import { looseNamings, namingSpots } from './loose-namings.ts';
import { patternNamings } from './path-patterns.ts';
import { findUnimported } from './unimported.ts';
import { unlinkedUsesOfChange } from './unlinked-uses.ts';

/** A blind spot, with the tests that may lie behind it. */
export interface ScopedSpot extends BlindSpot {
  /** The files that may use the change unseen. Every test that loads one is in scope. */
  in?: string[];
  /** Set where it is unknown who uses these files. Every test of their package is in scope. */
  around?: string[];
}

/**
 * The places where a change may go on unseen. Each rests on evidence in the repository, and counts
 * only if it could add a dependent, or a test to those that are `selected`.
 */
export async function findBlindSpots(
  change: Change,
  reach: Reach,
  selected: ReadonlySet<string>,
): Promise<ScopedSpot[]> {
  const { head } = change;
  const [dark, { skipReason }, tests, ends] = await Promise.all([
    loadDarkImports(head),
    loadSources(head),
    loadTests(head),
    findEnds(head, reach),
  ]);
  // What a framework loads under its tests has led to those tests.
  const booting = ends.all.length > 0 ? await loadBooting(head) : [];
  const isOpen = (path: string): boolean => !booting.some(({ loads }) => loads(path));
  const loose = ends.loose.filter(isOpen);
  const reached = new Set(reach.steps.map(({ path }) => path));
  const addsTest = memoize((user: string) =>
    [...loadersOf(reach, [user])]
      .flatMap((path) => [path, ...(tests.setUp.get(path) ?? [])])
      .some((path) => tests.files.has(path) && !selected.has(path)),
  );
  const wouldAdd = (user: string): boolean => (ships(user) && !reached.has(user)) || addsTest(user);

  const hiding = dark
    .into(reached)
    .filter(({ from, isBuilt }) => (isBuilt ? addsTest(from) : wouldAdd(from)));
  const unlinked = await unlinkedUsesOfChange(head, reach, loose);
  const unimported = await findUnimported(head, reach);
  const computed = await computedImportSpots(head, reach, unimported.amongOthers, wouldAdd);
  const isUnexplained = (path: string): boolean =>
    isProduct(path) && isOpen(path) && !computed.some(({ target }) => target === path);
  // A script that nothing uses lists source files to build or check them, not to run them.
  const isRunByOthers = (path: string): boolean =>
    tests.files.has(path) || reach.incoming.edgesInto(path).length > 0;
  const namings = [
    ...(await looseNamings(head, withOwnCode(unimported.amongOthers.filter(isUnexplained), reach))),
    ...(await patternNamings(head, unimported.all.filter(isUnexplained))),
  ].filter(({ path }) => isRunByOthers(path) && wouldAdd(path));
  const explained = new Set([
    ...unlinked.map(({ path }) => path),
    ...computed.map(({ target }) => target),
    ...namings.map(({ file }) => file),
  ]);
  const edited = reach.files.flatMap(({ path }) =>
    reached.has(path) && !skipReason(path) ? path : [],
  );
  return [
    ...darkImportSpots(hiding),
    ...unlinkedUseSpots(unlinked.filter(({ from }) => wouldAdd(from))),
    ...computed,
    ...namingSpots(namings),
    ...unreadLanguageSpots(edited).map((spot) => ({ ...spot, around: edited })),
    ...(await dataFileSpots(change, reach, ends.all.filter(isOpen), wouldAdd)),
    ...(await looseEndSpots(
      change,
      reach,
      loose.filter((path) => !explained.has(path)),
    )),
  ];
}

function ships(path: string): boolean {
  if (isTemplate(path)) return isInEarnest(path) && !isTestCode(path);
  return isProduct(path) && !isToolSetting(path);
}

import { memoize } from '../../base/collections.ts';
import { folderOf, foldersUpFrom, isInside } from '../../base/paths.ts';
import { loadDarkImports } from '../../code/blind-spots/dark-imports.ts';
import { loadTests } from '../../code/testing/tests.ts';
import { loadUnits } from '../../map/units.ts';
import { dialectOf, languageOf } from '../../plugins/languages/all.ts';
import type { Project } from '../../project/project.ts';
import type { ScopedSpot } from '../blind-spots/find.ts';
import { findEnds, withOwnCode } from '../ends.ts';
import type { Reach } from '../reach.ts';
import { loadersOf, mayRunOnLoad } from './loaders.ts';
import { testsFromOutside } from './outside.ts';
import { firstOfEach, type SelectedTest } from './select.ts';

interface Doubts {
  selected: readonly SelectedTest[];
  /** Those that were dropped because they name no changed method. */
  doubtful: readonly SelectedTest[];
  blindSpots: readonly ScopedSpot[];
}

/** Adds every test that cannot be ruled out. */
export async function widenTests(
  project: Project,
  reach: Reach,
  { selected, doubtful, blindSpots }: Doubts,
): Promise<SelectedTest[]> {
  const [tests, outside, { loose }, testsAround] = await Promise.all([
    loadTests(project),
    testsFromOutside(project, reach, true),
    findEnds(project, reach),
    loadNeighbourFinder(project),
  ]);
  const more = [
    ...doubtful.map(({ path }) => path),
    ...(await testsBehind(project, reach, blindSpots, mayRunOnLoad(reach))),
    ...outside,
    ...new Set(withOwnCode(loose, reach).flatMap((path) => testsAround(path)[0] ?? [])),
  ];
  const distance = (selected.at(-1)?.distance ?? 0) + 1;
  return firstOfEach(tests.files, [
    ...selected,
    ...more.sort().map((path): SelectedTest => ({ path, distance, reason: 'safe' })),
  ]);
}

/** The tests in the scope of these blind spots, and those that load one of `more`. */
export async function testsBehind(
  project: Project,
  reach: Reach,
  blindSpots: readonly ScopedSpot[],
  more: readonly string[] = [],
): Promise<string[]> {
  const [tests, dark, testsAround] = await Promise.all([
    loadTests(project),
    loadDarkImports(project),
    loadNeighbourFinder(project),
  ]);
  const suspects = blindSpots.flatMap((spot) => spot.in ?? []);
  let loaders = loadersOf(reach, [...suspects, ...more]);
  // The way on from one blind spot may lead through the next.
  for (let size = -1; size < loaders.size; ) {
    size = loaders.size;
    const behind = dark.into(loaders);
    loaders = loadersOf(reach, [...loaders, ...behind.map(({ from }) => from)]);
  }
  const unplaced = [
    ...blindSpots.flatMap(({ around = [] }) => around),
    ...suspects.filter(
      (path) => !tests.files.has(path) && reach.incoming.edgesInto(path).length === 0,
    ),
  ];
  return [
    ...[...loaders].flatMap((path) => [path, ...(tests.setUp.get(path) ?? [])]),
    ...new Set(unplaced.flatMap((path) => testsAround(path).find((list) => list.length > 0) ?? [])),
  ].filter((path) => tests.files.has(path));
}

/**
 * The tests of each package around a file, nearest first. Code concerns only those in its language.
 */
async function loadNeighbourFinder(project: Project): Promise<(path: string) => string[][]> {
  const [{ files }, { units }] = await Promise.all([loadTests(project), loadUnits(project)]);
  const homes = new Set(['', ...units.map(({ folder }) => folder)]);
  const testsIn = memoize((folder: string) => [...files].filter((test) => isInside(folder, test)));
  return (path) => {
    const fits = (test: string): boolean =>
      !dialectOf(path) || languageOf(test) === languageOf(path);
    const folders = [...foldersUpFrom(folderOf(path))].filter((folder) => homes.has(folder));
    return folders.map((folder) => testsIn(folder).filter(fits));
  };
}

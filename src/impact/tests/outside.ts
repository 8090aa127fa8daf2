import { sortedUnique } from '../../base/collections.ts';
import type { Edge } from '../../code/graph/edges.ts';
import { loadEdgeFinder } from '../../code/graph/edges.ts';
import { loadGraph } from '../../code/graph/graph.ts';
import { linksOf } from '../../code/links.ts';
import { loadPackages } from '../../code/packages.ts';
import { loadSymbols } from '../../code/symbols.ts';
import { loadTests } from '../../code/testing/tests.ts';
import { loadEntryPoints } from '../../map/entry-points.ts';
import type { Packages } from '../../plugins/ecosystems/npm/packages.ts';
import {
  cannotAffectCode,
  isFolderSetUp,
  isProduct,
  isReleaseChore,
  isTestCode,
} from '../../plugins/file-roles.ts';
import { EFFECTS } from '../../plugins/languages/symbols.ts';
import { type Driver, driverOf, runsInBrowser } from '../../plugins/runners/drivers.ts';
import { isToolSetting } from '../../plugins/tool-settings.ts';
import type { Project } from '../../project/project.ts';
import { findEnds, isInEarnest, withOwnCode } from '../ends.ts';
import type { Reach } from '../reach.ts';
import { seedsOfRerouted } from '../seeds.ts';
import { spread } from '../spread.ts';
import { loadBooting, mayBeHandedOut, mayBeLoaded } from './booting.ts';

/**
 * The tests that use the product from outside, where no import shows what they run. A browser can
 * get to any of it, a booted application to what its framework loads, and a child process to all
 * that a program can. With `inDoubt` a child process counts even where no program is known.
 */
export async function testsFromOutside(
  project: Project,
  reach: Reach,
  inDoubt: boolean,
): Promise<string[]> {
  const running = sortedUnique(
    reach.steps.flatMap(({ path, wave }) => (wave === 'runtime' ? path : [])),
  );
  const ends = await findEnds(project, reach);
  // A framework finds a file by its place, whether or not a test also imports it.
  const unimported = running.filter(
    (path) =>
      isInEarnest(path) &&
      !isTestCode(path) &&
      reach.incoming.edgesInto(path).every(({ from, implied }) => isTestCode(from) && !implied),
  );
  const placed = [...ends.all, ...withOwnCode(unimported, reach).filter(mayBeLoaded)];
  const booting =
    placed.length > 0 || running.some(mayBeHandedOut) ? await loadBooting(project) : [];
  const booted = booting.flatMap(({ tests: own, loads, handsOut }) =>
    placed.some(loads) || running.some(handsOut) ? own : [],
  );
  const isShipped = (path: string): boolean =>
    isInEarnest(path) &&
    !isTestCode(path) &&
    !cannotAffectCode(path) &&
    !isToolSetting(path) &&
    !isReleaseChore(path);
  if (!running.some(isShipped)) return booted;

  const inBrowser = await browserTests(project, reach, running.filter(isShipped));
  const inProcess = [
    ...(await testsDriving(project, reach, 'process')),
    ...(await testsImportingNothing(project)),
  ];
  const isEntered = async (): Promise<boolean> =>
    inDoubt ||
    withOwnCode(ends.loose, reach).some(
      (path) => isProduct(path) && !reach.files.some((file) => file.path === path),
    ) ||
    (await loadEntryPoints(project)).some(
      ({ kind, path }) => kind !== 'exports' && running.includes(path),
    );
  return [
    ...booted,
    ...inBrowser,
    ...(inProcess.length > 0 && (await isEntered()) ? inProcess : []),
  ];
}

/** Those that may visit the application which one of these files is a part of, or builds. */
export async function browserTests(
  project: Project,
  reach: Reach,
  paths: string[],
): Promise<string[]> {
  if (paths.length === 0) return [];
  const [packages, { files }] = await Promise.all([loadPackages(project), loadTests(project)]);
  return ofReachedApplications(packages, paths, [
    ...(await testsDriving(project, reach, 'browser')),
    ...[...files].filter(runsInBrowser),
  ]);
}

/**
 * A package with browser tests of its own is an application, which those of another do not visit.
 */
function ofReachedApplications(packages: Packages, reached: string[], tests: string[]): string[] {
  const homeOf = (path: string): string => packages.ownerOf(path)?.folder ?? '';
  const applications = new Set(tests.map(homeOf));
  const homes = new Set(reached.map(homeOf));
  if ([...homes].some((home) => home === '' || !applications.has(home))) return tests;
  return tests.filter(
    (test) => homeOf(test) === '' || homes.has(homeOf(test)) || /e2e/.test(homeOf(test)),
  );
}

/** Nothing of the repository, that is, so that they can only test it through something else. */
async function testsImportingNothing(project: Project): Promise<string[]> {
  const [{ files, setUp }, edgesOf] = await Promise.all([
    loadTests(project),
    loadEdgeFinder(project),
  ]);
  const withFixtures = new Set(
    [...setUp].flatMap(([path, served]) => (isFolderSetUp(path) ? [...served] : [])),
  );
  return [...files].filter((test) => {
    const { edges, implicit, undeclared } = edgesOf(test);
    const mayImport =
      edges.length + implicit.length > 0 || undeclared.some(({ mayMean }) => mayMean.length > 0);
    return !mayImport && !withFixtures.has(test) && isTestCode(test);
  });
}

/** Those that use such a package, by themselves or through a helper or a fixture. */
async function testsDriving(project: Project, reach: Reach, driver: Driver): Promise<string[]> {
  const [{ sources }, tests] = await Promise.all([loadGraph(project), loadTests(project)]);
  const imports = [...sources.files.keys()].filter(isTestCode).flatMap((from) =>
    (sources.factsOf(from)?.imports ?? [])
      .filter(({ specifier, kind }) => kind !== 'type' && driverOf(specifier) === driver)
      .map(
        ({ specifier, line, kind, names }): Edge => ({
          from,
          to: from,
          kind,
          line,
          specifier,
          names,
        }),
      ),
  );
  const inReach = reach.incoming.reachOf(imports.map(({ from }) => from));
  const links = linksOf(reach.incoming, await loadSymbols(project, inReach));
  const seeds = imports.flatMap((edge) => seedsOfRerouted(edge, links));
  // Set-up code often starts a process for its own ends, but a browser only for its tests.
  return spread(links, seeds, ({ name }) => driver === 'browser' || name !== EFFECTS)
    .filter(
      ({ path, wave, kind }) =>
        wave === 'runtime' && kind === 'declaration' && tests.files.has(path),
    )
    .map(({ path }) => path);
}

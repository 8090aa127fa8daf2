import type { Edge } from '../../code/graph/edges.ts';
import { loadEdgeFinder } from '../../code/graph/edges.ts';
import { loadGraph } from '../../code/graph/graph.ts';
import { linksOf } from '../../code/links.ts';
import { loadSymbols } from '../../code/symbols.ts';
import { loadTests } from '../../code/testing/tests.ts';
import { loadEntryPoints } from '../../map/entry-points.ts';
import { isFolderSetUp, isProduct, isTestCode } from '../../plugins/file-roles.ts';
import { EFFECTS } from '../../plugins/languages/symbols.ts';
import { type Driver, driverOf, runsInBrowser } from '../../plugins/runners/drivers.ts';
import type { Project } from '../../project/project.ts';
import type { Reach } from '../reach.ts';
import { seedsOfRerouted } from '../seeds.ts';
import { spread } from '../spread.ts';

/**
 * The tests that use the product from outside, where no import shows what they run. A browser can
 * get to any of it, and a child process to all that a program of the repository can. With `inDoubt`
 * a child process counts even where no program is known.
 */
export async function testsFromOutside(
  project: Project,
  reach: Reach,
  inDoubt: boolean,
): Promise<string[]> {
  const running = new Set(
    reach.steps.flatMap(({ path, wave }) => (wave === 'runtime' ? path : [])),
  );
  if (![...running].some(isProduct)) return [];
  const [{ files: tests, setUp }, edgesOf] = await Promise.all([
    loadTests(project),
    loadEdgeFinder(project),
  ]);
  const inBrowser = [
    ...(await testsDriving(project, reach, 'browser')),
    ...[...tests].filter(runsInBrowser),
  ];
  const inProcess = await testsDriving(project, reach, 'process');
  const isServed = (test: string): boolean =>
    [...setUp].some(([path, served]) => isFolderSetUp(path) && served.has(test));
  const importNothing = [...tests].filter((test) => {
    const { edges, implicit } = edgesOf(test);
    return edges.length + implicit.length === 0 && !isServed(test);
  });
  if (inProcess.length + importNothing.length === 0) return inBrowser;
  const isProgramReached =
    inDoubt ||
    (await loadEntryPoints(project)).some(
      ({ kind, path }) => kind !== 'exports' && running.has(path),
    );
  return isProgramReached ? [...inBrowser, ...inProcess, ...importNothing] : inBrowser;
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

import { folderOf, foldersUpFrom, isInside } from '../../base/paths.ts';
import { perProject } from '../../project/project.ts';
import { loadGraph } from '../graph/graph.ts';
import { loadSettings } from '../settings/settings.ts';
import { featureSteps } from './features.ts';
import { findMembers, runnerByImports } from './members.ts';
import { loadPythonSuites } from './python-suites.ts';
import { testSetUp } from './set-up.ts';

export interface Tests {
  /** The files that a test runner would run. */
  files: ReadonlySet<string>;
  /**
   * From each file that runs before tests, to those tests. In the order in which they load. A mock
   * that a runner's alias puts in is among them.
   */
  setUp: ReadonlyMap<string, ReadonlySet<string>>;
  /** The tests that a runner's config applies to. */
  governedBy(config: string): ReadonlySet<string>;
  /** The title of the runner that runs a test, if that is known. */
  runnerOf(test: string): string | undefined;
}

export const loadTests = perProject(async (project): Promise<Tests> => {
  const [graph, settings, python] = await Promise.all([
    loadGraph(project),
    loadSettings(project),
    loadPythonSuites(project),
  ]);
  const suites = [...settings.suites, ...python.suites];
  const { files, memberships } = await findMembers(project, graph, suites);
  const steps = featureSteps(project, graph);
  for (const [path, features] of steps) {
    files.delete(path);
    for (const feature of features) files.add(feature);
  }
  const testsIn = (folder: string): string[] => [...files].filter((test) => isInside(folder, test));

  /** A config may sit in a folder of its own, and then serves the nearest that has tests. */
  function testsAround(config: string): string[] {
    const limit = graph.packages.ownerOf(config)?.folder;
    const served = [...foldersUpFrom(folderOf(config))].find(
      (folder) => folder === limit || testsIn(folder).length > 0,
    );
    return testsIn(served ?? '');
  }

  return {
    files,
    setUp: new Map([...testSetUp(graph, files, memberships, python.plugins), ...steps]),
    governedBy(config) {
      const own = memberships.filter(({ suite }) => suite.configs.includes(config));
      if (own.length > 0) return new Set(own.flatMap(({ members }) => [...members]));
      return new Set(/(^|\/)vite\./.test(config) ? testsIn(folderOf(config)) : testsAround(config));
    },
    runnerOf(test) {
      if (!files.has(test)) return undefined;
      const [nearest] = memberships
        .filter(({ taken }) => taken.has(test))
        .map(({ suite }) => suite)
        .sort(
          (a, b) => Number(a.isDefault) - Number(b.isDefault) || b.folder.length - a.folder.length,
        );
      const runner = nearest?.runner;
      // Where both take a test, pytest is what runs Django's.
      const hasPytest = memberships.some(
        ({ suite, members }) => suite.runner === 'pytest' && members.has(test),
      );
      return hasPytest ? 'pytest' : (runner ?? runnerByImports(graph, test));
    },
  };
});

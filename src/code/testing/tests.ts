import { compareText } from '../../base/collections.ts';
import { folderOf, isInside, nameOf } from '../../base/paths.ts';
import { languageOf } from '../../plugins/languages/all.ts';
import { perProject } from '../../project/project.ts';
import { loadGraph } from '../graph/graph.ts';
import { folderServedBy, testSetUp } from './set-up.ts';
import { testFiles } from './test-files.ts';

export interface Tests {
  /** The files that a test runner would run. */
  files: ReadonlySet<string>;
  /** From each file that runs before tests, to those tests. In the order in which they load. */
  setUp: ReadonlyMap<string, ReadonlySet<string>>;
  /** The tests that a runner's config applies to. */
  governedBy(config: string): ReadonlySet<string>;
}

export const loadTests = perProject(async (project): Promise<Tests> => {
  const graph = await loadGraph(project);
  const files = testFiles(graph);
  const testsIn = (folder: string): string[] => [...files].filter((test) => isInside(folder, test));
  const setUp = [...(await testSetUp(project, files))].sort(
    ([a, folderOfA], [b, folderOfB]) => folderOfA.length - folderOfB.length || compareText(a, b),
  );
  return {
    files,
    setUp: new Map(
      setUp.map(([path, folder]) => [
        path,
        new Set(testsIn(folder).filter((test) => languageOf(test) === languageOf(path))),
      ]),
    ),
    governedBy: (config) =>
      new Set(
        testsIn(
          nameOf(config).startsWith('vite.')
            ? folderOf(config)
            : folderServedBy(config, graph.packages, files),
        ),
      ),
  };
});

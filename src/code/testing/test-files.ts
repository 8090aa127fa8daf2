import { folderOf } from '../../base/paths.ts';
import { declaredDependency } from '../../plugins/ecosystems/npm/packages.ts';
import { isNamedAsTest, isPlacedAsTest, testFolderOf } from '../../plugins/file-roles.ts';
import { languageOf } from '../../plugins/languages/all.ts';
import type { Graph } from '../graph/graph.ts';

/**
 * The files that a test runner would run. A folder of tests that names none of them as a test is
 * taken whole, less the files that others import; where some are named, the rest are their support.
 */
export function testFiles({ sources, packed, edgesWhere }: Graph): Set<string> {
  const paths = [...sources.files.keys()];
  const named = paths.filter(isNamedAsTest);
  const foldersWithNamed = new Set(named.map(testFolderOf));
  const placed = new Set(
    paths.filter((path) => isPlacedAsTest(path) && !foldersWithNamed.has(testFolderOf(path))),
  );
  const isPlaced = packed.paths.map((path) => placed.has(path));
  for (const { to } of placed.size > 0 ? edgesWhere((_, to) => isPlaced[to] === true) : [])
    placed.delete(to);
  const inline = paths.filter(
    (path) => languageOf(path)?.hasInlineTests && sources.factsOf(path)?.holdsTests,
  );
  const ofTypes = paths.filter((path) => /\.tst\.[cm]?tsx?$/.test(path));
  return new Set([...named, ...placed, ...inline, ...ofTypes]);
}

const STORY_RUNNERS = ['@storybook/addon-vitest', '@storybook/test-runner'];

/** A story is a test where a package has something that runs it. */
export function storyTests({ sources, packages }: Graph): string[] {
  const runsStories = (path: string): boolean =>
    packages
      .around(folderOf(path))
      .some((item) => STORY_RUNNERS.some((name) => declaredDependency(item, name)));
  return [...sources.files.keys()].filter(
    (path) => /\.stories\.[jt]sx?$/.test(path) && runsStories(path),
  );
}

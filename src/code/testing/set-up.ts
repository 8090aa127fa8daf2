import { compareText } from '../../base/collections.ts';
import { folderOf, isInside, nameOf } from '../../base/paths.ts';
import { anyOf } from '../../base/text.ts';
import { isFolderSetUp } from '../../plugins/file-roles.ts';
import { languageOf } from '../../plugins/languages/all.ts';
import { RUNNERS } from '../../plugins/runners/all.ts';
import type { Graph } from '../graph/graph.ts';
import { matchSuite } from './matching.ts';
import type { Membership } from './members.ts';

const TEST_CONFIG = anyOf(RUNNERS.flatMap(({ config }) => config ?? []));
const USUAL_SET_UP = anyOf(RUNNERS.flatMap(({ usualSetUp }) => usualSetUp ?? []));

export function isTestConfig(path: string): boolean {
  return TEST_CONFIG.test(nameOf(path));
}

/**
 * From each file that runs before tests, to those tests, in the order in which they load. `plugins`
 * are those that each conftest.py names.
 */
export function testSetUp(
  { sources, packages }: Graph,
  tests: ReadonlySet<string>,
  memberships: Membership[],
  plugins: ReadonlyMap<string, string[]>,
): Map<string, Set<string>> {
  const setUp = new Map<string, Set<string>>();
  const serve = (path: string, served: Iterable<string>): void => {
    setUp.set(path, new Set([...(setUp.get(path) ?? []), ...served]));
  };
  const serveFolder = (path: string, folder: string): void =>
    serve(
      path,
      [...tests].filter((test) => isInside(folder, test) && languageOf(test) === languageOf(path)),
    );

  // A project may be read both by itself and through its parent, and the longer list has the order.
  const longestFirst = memberships.toSorted((a, b) => b.suite.setUp.length - a.suite.setUp.length);
  for (const { suite, members } of longestFirst) {
    const before = (suite.after ?? []).flatMap((other) => matchSuite(other, [...tests]).taken);
    for (const path of [...suite.setUp, ...before]) serve(path, members);
  }
  const paths = [...sources.files.keys(), ...sources.generated.keys()];
  for (const path of paths.filter((one) => USUAL_SET_UP.test(one) && !setUp.has(one)))
    serveFolder(path, packages.ownerOf(path)?.folder ?? '');
  const outermostFirst = paths
    .filter(isFolderSetUp)
    .sort((a, b) => a.length - b.length || compareText(a, b));
  for (const conftest of outermostFirst)
    for (const path of [conftest, ...(plugins.get(conftest) ?? [])])
      serveFolder(path, folderOf(conftest));
  return setUp;
}

import { childOf, stemOf } from '../../base/paths.ts';

/** In the folder of snapshots, a file or a further folder is named after the test. */
const SNAPSHOT = /^(?:(.*)\/)?(?:__snapshots__|snapshots|cassettes)\/([^/]+)/;
/** Playwright's folder stands beside its test. */
const BESIDE_TEST = /^(.*)-snapshots\//;
/** So does that of pytest-regressions and pytest-datadir, with the name of the test's module. */
const BESIDE_MODULE = /^(.*\btest_\w+)\//;

/** The test that compares its results with this file. */
export function testOfSnapshot(path: string, tests: ReadonlySet<string>): string | undefined {
  const [, folder = '', name = ''] = SNAPSHOT.exec(path) ?? [];
  const names = [stemOf(name), `${stemOf(name)}.py`];
  const beside = [BESIDE_TEST.exec(path)?.[1] ?? '', `${BESIDE_MODULE.exec(path)?.[1]}.py`];
  return [...names.map((each) => childOf(folder, each)), ...beside].find((test) => tests.has(test));
}

import { childOf, stemOf } from '../../base/paths.ts';

/** In the folder of snapshots, a file or a further folder is named after the test. */
const SNAPSHOT = /^(?:(.*)\/)?(?:__snapshots__|snapshots|cassettes)\/([^/]+)/;
/** Playwright's folder stands beside its test. */
const BESIDE_TEST = /^(.*)-snapshots\//;

/** The test that compares its results with this file. */
export function testOfSnapshot(path: string, tests: ReadonlySet<string>): string | undefined {
  const [, folder = '', name = ''] = SNAPSHOT.exec(path) ?? [];
  const names = [stemOf(name), `${stemOf(name)}.py`];
  return [...names.map((each) => childOf(folder, each)), BESIDE_TEST.exec(path)?.[1] ?? ''].find(
    (test) => tests.has(test),
  );
}

import { isTestCode } from '../../plugins/file-roles.ts';
import { languageOf } from '../../plugins/languages/all.ts';
import { python } from '../../plugins/languages/python/definition.ts';
import { FIXTURES } from '../../plugins/languages/symbols.ts';
import type { Edge } from '../graph/edges.ts';
import type { Tests } from './tests.ts';

/**
 * A test can ask for the fixtures of its set-up files by name, and so can each of those files, and
 * a base class in a file of support.
 */
export function fixtureEdges({ setUp, files }: Tests, sources: Iterable<string>): Edge[] {
  const support = [...sources].filter(
    (path) =>
      languageOf(path) === python && isTestCode(path) && !files.has(path) && !setUp.has(path),
  );
  const providers = [...setUp].filter(([path]) => languageOf(path) === python);
  return providers.flatMap(([to, served]) => {
    const peers = providers
      .filter(([path, tests]) => path !== to && [...tests].some((test) => served.has(test)))
      .map(([path]) => path);
    return [...served, ...peers, ...support].map(
      (from): Edge => ({ from, to, kind: 'deferred', line: 1, specifier: FIXTURES, names: ['*'] }),
    );
  });
}

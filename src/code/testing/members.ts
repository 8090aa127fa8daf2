import { memoize } from '../../base/collections.ts';
import { folderOf, isInside, nameOf } from '../../base/paths.ts';
import type { Package } from '../../plugins/ecosystems/npm/packages.ts';
import {
  isFixture,
  isFolderSetUp,
  isNamedAsSupport,
  isTestCode,
} from '../../plugins/file-roles.ts';
import { languageOf } from '../../plugins/languages/all.ts';
import { isDeclarationFile, isPlainScript } from '../../plugins/languages/javascript/definition.ts';
import { RUNNERS } from '../../plugins/runners/all.ts';
import type { RunSuite } from '../../plugins/settings/settings.ts';
import { deriveByBlob } from '../../project/cache/by-blob.ts';
import type { Project } from '../../project/project.ts';
import type { Graph } from '../graph/graph.ts';
import { entriesAt } from '../sources.ts';
import { matchSuite, patternsTest } from './matching.ts';
import { storyTests, testFiles } from './test-files.ts';

export interface Membership {
  suite: RunSuite;
  /** The tests that its patterns take. */
  taken: ReadonlySet<string>;
  /** These, and the tests in its folder that it may run too. */
  members: ReadonlySet<string>;
}

const PYTHON_RUNNERS = ['pytest', 'Django'];

export function runnerByImports({ sources }: Graph, test: string): string | undefined {
  const imported = sources.factsOf(test)?.imports.map(({ specifier }) => specifier) ?? [];
  return RUNNERS.find(({ modules }) => modules?.some((name) => imported.includes(name)))?.title;
}

/** Joins what is a test by its name or place with what each runner takes. */
export async function findMembers(
  project: Project,
  graph: Graph,
  suites: RunSuite[],
): Promise<{ files: Set<string>; memberships: Membership[] }> {
  const usual = testFiles(graph);
  const paths = [...graph.sources.files.keys()];
  const modules = paths.filter((path) => path.endsWith('.py'));
  const scripts = paths.filter((path) => isPlainScript(path) && !isDeclarationFile(path));
  const isPython = ({ runner = '' }: RunSuite): boolean => PYTHON_RUNNERS.includes(runner);
  const setUp = new Set(suites.flatMap((suite) => [...suite.setUp, ...suite.configs]));
  const importedRunner = memoize((test: string) => runnerByImports(graph, test));

  const matches = await Promise.all(
    suites.map(async (suite) => {
      const { taken, excluded } = matchSuite(suite, isPython(suite) ? modules : scripts);
      const tests = taken.filter(
        (path) => usual.has(path) || (!setUp.has(path) && !isSupport(path, suite, graph)),
      );
      const inSource = await withTestsInside(
        project,
        (isPython(suite) ? modules : scripts).filter(patternsTest(suite.inSource ?? [])),
      );
      return { suite, excluded, taken: new Set([...tests, ...inSource]) };
    }),
  );
  const claimed = new Set(matches.flatMap(({ taken }) => [...taken]));
  // By their defaults, two runners often take the same file. What it imports tells whose it is.
  for (const { suite, taken } of matches.filter(({ suite }) => !isPython(suite))) {
    for (const test of taken) {
      const runner = importedRunner(test) ?? suite.runner;
      const isOthers = matches.some(
        (other) => other.suite.runner === runner && other.taken.has(test),
      );
      if (runner !== suite.runner && isOthers) taken.delete(test);
    }
  }

  const packageAt = (folder: string): Package | undefined => graph.packages.around(folder)[0];
  const mayRunElsewhere = (test: string, { runner, folder }: RunSuite): boolean =>
    claimed.has(test) ||
    (importedRunner(test) ?? runner) !== runner ||
    packageAt(folderOf(test)) !== packageAt(folder) ||
    suites.some((other) => other.isPartial && !isPython(other) && isInside(other.folder, test));
  // Django's settings are often called `test_settings.py`.
  const modulesToSetUp = suites.filter(isPython).flatMap((suite) => suite.setUp);
  const files = new Set(
    [...usual, ...claimed, ...storyTests(graph)].filter((path) => !modulesToSetUp.includes(path)),
  );
  for (const { suite, excluded } of matches)
    for (const test of excluded) if (!mayRunElsewhere(test, suite)) files.delete(test);

  const memberships = matches.map(({ suite, taken, excluded }) => {
    const isExcluded = new Set(excluded);
    const language = languageOf(isPython(suite) ? '_.py' : '_.js');
    const mayRun = (test: string): boolean =>
      isInside(suite.folder, test) &&
      (suite.isPartial || !claimed.has(test)) &&
      !isExcluded.has(test) &&
      languageOf(test) === language;
    return {
      suite,
      taken,
      members: new Set([...files].filter((test) => taken.has(test) || mayRun(test))),
    };
  });
  return { files, memberships };
}

/** A wide pattern such as `test/**` also takes the helpers among the tests. */
function isSupport(path: string, { isDefault }: RunSuite, graph: Graph): boolean {
  if (isFolderSetUp(path) || nameOf(path) === '__init__.py') return true;
  // Django's `test*.py` also fits a module such as `testimonials.py`.
  const isProductModule =
    path.endsWith('.py') && !isTestCode(path) && !nameOf(path).startsWith('tests');
  if (isDefault && (isFixture(path) || isProductModule)) return true;
  return (isDefault || isNamedAsSupport(path)) && graph.edgesInto(path).length > 0;
}

async function withTestsInside(project: Project, paths: string[]): Promise<string[]> {
  if (paths.length === 0) return [];
  const holds = await deriveByBlob(project.snapshot, entriesAt(project, paths), {
    table: project.cache.table<boolean>('tests-in-source'),
    prepare: () => (content) =>
      content.includes('import.meta.vitest') || content.includes('    >>> '),
  });
  return paths.filter((path) => holds.get(path));
}

import { isBuiltin } from 'node:module';
import { groupBy } from '../../base/collections.ts';
import { extensionOf, folderOf, isInside } from '../../base/paths.ts';
import { declaredDependency, type Packages } from '../../plugins/ecosystems/npm/packages.ts';
import { isDeclarationFile, isPlainScript } from '../../plugins/languages/javascript/definition.ts';
import type { Project } from '../../project/project.ts';
import { fileOf, readScripts } from '../conventions.ts';
import type { Edge } from '../graph/edges.ts';
import { type Graph, loadGraph } from '../graph/graph.ts';
import { importerFinder, reachOf } from '../graph/importers.ts';
import { loadResolver } from '../graph/resolver.ts';
import { loadSettings } from '../settings/settings.ts';
import { findMembers } from '../testing/members.ts';
import { loadTests } from '../testing/tests.ts';

const MOCKS = '__mocks__/';

interface ManualMock {
  path: string;
  /** The module that it stands beside, without an extension. */
  beside: string;
  /** The package that it replaces, if there is one of this name. */
  name: string;
  /** The folder whose tests it serves as a package. */
  scope: string;
}

/** From whatever has a test runner put a file of `__mocks__` in a module's place, to that file. */
export async function loadMockTies(project: Project): Promise<Edge[]> {
  const paths = [...project.snapshot.entries.keys()].filter(
    (path) => `/${path}`.includes(`/${MOCKS}`) && !isDeclarationFile(path),
  );
  if (paths.length === 0) return [];
  const graph = await loadGraph(project);
  const mocks = paths.map((path) => manualMockAt(path, graph.packages));
  const ties = await Promise.all([askedFor(project, graph, mocks), unasked(project, graph, mocks)]);
  return ties.flat();
}

function manualMockAt(path: string, packages: Packages): ManualMock {
  const at = path.lastIndexOf(MOCKS);
  const name = withoutExtension(path.slice(at + MOCKS.length));
  const parent = path.slice(0, at);
  return {
    path,
    beside: parent + name,
    name: name.replace(/\/index$/, ''),
    scope: packages.around(folderOf(parent))[0]?.folder ?? '',
  };
}

/** By a call such as `jest.mock('./a')`. */
async function askedFor(
  project: Project,
  { sources }: Graph,
  mocks: ManualMock[],
): Promise<Edge[]> {
  const [resolver, tests] = await Promise.all([loadResolver(project), loadTests(project)]);
  // Outside tests, a file that mocks shows by the optional import that the call counts as.
  const callers = [...sources.files]
    .filter(
      ([path, { imports }]) => tests.files.has(path) || imports.some(({ optional }) => optional),
    )
    .map(([path]) => path);
  const requestsOf = await readScripts(project, callers, 'toolRequests');
  const byModule = groupBy(mocks, ({ beside }) => beside);
  const byName = groupBy(mocks, ({ name }) => name);
  return callers.flatMap((from) =>
    (requestsOf(from)?.mocks ?? []).flatMap(({ specifier, line }) => {
      const real = fileOf(resolver.resolve(from, { specifier }));
      const beside = real === undefined ? undefined : byModule.get(withoutExtension(real));
      const named = byName.get(specifier.replace(/^node:/, '')) ?? [];
      return (beside ?? named.filter(({ scope }) => isInside(scope, from))).map(({ path }) =>
        tie(from, path, line, specifier),
      );
    }),
  );
}

/**
 * Jest replaces a package without being asked, and under `automock` every module. The tie starts at
 * each test that loads the real one, since the code between them does not change.
 */
async function unasked(project: Project, graph: Graph, mocks: ManualMock[]): Promise<Edge[]> {
  const { sources, packages, packed } = graph;
  const tests = [...(await loadTests(project)).files].filter(
    (test) => !runsOnlyVitest(test, packages),
  );
  if (tests.length === 0) return [];
  const automocked = await testsUnderAutomock(project, graph, tests);
  const modules = groupBy(sources.files.keys(), withoutExtension);
  const names = new Set(mocks.map(({ name }) => name).filter((name) => !isBuiltin(name)));
  const importers = groupBy(
    [...sources.files].flatMap(([path, { imports }]) =>
      imports.flatMap(({ specifier, kind }) =>
        kind !== 'type' && names.has(specifier) ? { path, specifier } : [],
      ),
    ),
    ({ specifier }) => specifier,
  );
  const loading = (among: string[], files: string[]): string[] => {
    if (among.length === 0 || files.length === 0) return [];
    const reached = reachOf(importerFinder(packed), files);
    return among.filter((test) => reached.has(test));
  };
  return mocks.flatMap(({ path, beside, name, scope }) => {
    const users = importers.get(name)?.map((importer) => importer.path) ?? [];
    return [
      ...loading(tests, users).filter((test) => isInside(scope, test)),
      ...loading(automocked, modules.get(beside) ?? []),
    ].map((test) => tie(test, path, 1, name));
  });
}

function runsOnlyVitest(test: string, packages: Packages): boolean {
  const has = (runner: string): boolean =>
    packages.around(folderOf(test)).some((item) => declaredDependency(item, runner) !== undefined);
  return has('vitest') && !has('jest');
}

async function testsUnderAutomock(
  project: Project,
  graph: Graph,
  tests: string[],
): Promise<string[]> {
  const suites = (await loadSettings(project)).suites.filter(({ automock }) => automock);
  const [requestsOf, { memberships }] = await Promise.all([
    readScripts(project, tests, 'toolRequests'),
    findMembers(project, graph, suites),
  ]);
  return tests.filter(
    (test) => requestsOf(test)?.automock || memberships.some(({ members }) => members.has(test)),
  );
}

function tie(from: string, to: string, line: number, specifier: string): Edge {
  return { from, to, kind: 'deferred', line, specifier, names: ['*'] };
}

/** A mock may be written in another language than its module. */
function withoutExtension(path: string): string {
  return isPlainScript(path) ? path.slice(0, -extensionOf(path).length) : path;
}

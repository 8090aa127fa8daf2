import { append } from '../base/collections.ts';
import { loadGraph } from '../code/graph/graph.ts';
import { incomingOf } from '../code/links.ts';
import type { Lines, Take } from '../plugins/runners/recorders/take.ts';
import type { Project } from '../project/project.ts';

/**
 * In one process, a module is imported once for all tests. This gives each test what ran for it
 * that way: the import of every module that it imports too, and what ran outside any test.
 */
export async function onceRunFinder(
  project: Project,
  takes: readonly Take[],
  inRepository: (file: string) => string,
): Promise<(test: string) => Lines[]> {
  const forAll = takes.flatMap(({ linesForAll }) => (linesForAll ? [linesForAll] : []));
  const imports = takes.flatMap(({ linesOnImport = {} }) => Object.entries(linesOnImport));
  if (imports.length === 0) return () => forAll;
  const incoming = incomingOf(await loadGraph(project));
  const tests = new Set(takes.map(({ test }) => inRepository(test)));
  const byTest = new Map<string, Lines[]>();
  for (const [module, lines] of imports) {
    const importers = [...incoming.reachOf([inRepository(module)])].filter((path) =>
      tests.has(path),
    );
    // No import shows who loads it, so any test may.
    if (importers.length === 0) forAll.push(lines);
    for (const test of importers) append(byTest, test, lines);
  }
  return (test) => [...forAll, ...(byTest.get(test) ?? [])];
}

import { configPathTest } from '../../base/globs.ts';
import type { Graph } from '../../code/graph/graph.ts';
import { followsNames } from '../../plugins/languages/all.ts';
import type { ExportFact } from '../../plugins/languages/facts.ts';
import { isDeclarationFile } from '../../plugins/languages/javascript/definition.ts';
import type { AuditContext } from './audit-context.ts';

/**
 * The files of the product that are reached by imports alone, each with the names that it declares
 * and exports.
 */
export function filesKeptByImports({
  graph,
  product,
  survey,
  project,
}: AuditContext): Map<string, ExportFact[]> {
  const entries = new Set(survey.startable);
  const isDeclaredEntry = configPathTest(project.config.entries);
  const ownExports = (path: string): ExportFact[] =>
    graph.sources.files.get(path)?.exports.filter(({ from, name }) => !from && name !== '*') ?? [];
  const paths = [...product].filter(
    (path) =>
      followsNames(path) &&
      !entries.has(path) &&
      !isDeclaredEntry(path) &&
      !isDeclarationFile(path) &&
      !isOfferedByPattern(path, graph),
  );
  return new Map(paths.map((path) => [path, ownExports(path)]));
}

/** Whether the `exports` of its package may offer any file. */
export function isOfferedByPattern(path: string, { packages }: Graph): boolean {
  return JSON.stringify(packages.ownerOf(path)?.manifest.exports ?? '').includes('*');
}

export function wordsIn(text: string): string[] {
  return text.match(/[\w$]+/g) ?? [];
}

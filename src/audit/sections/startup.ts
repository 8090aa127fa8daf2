import { memoize } from '../../base/collections.ts';
import { isInside } from '../../base/paths.ts';
import type { Edge } from '../../code/graph/edges.ts';
import type { EntryPoint } from '../../map/entry-points.ts';
import { languageOf } from '../../plugins/languages/all.ts';
import type { AuditContext } from '../../rules/shared/audit-context.ts';
import { citeImport } from '../../rules/shared/import-wording.ts';

import { at, type Statement } from './statement.ts';

const MOST_ENTRY_POINTS = 8;
const STARTUP_STEPS = 4;
const NOUNS: Record<string, string> = {
  exports: 'library',
  bin: 'program',
  browser: 'browser code',
};

/** From each entry point, the import that brings in the most code, step by step. */
export function startup({ survey, outgoing, graph }: AuditContext): Statement[] {
  const homeOf = (path: string): unknown =>
    survey.units.findLast(({ folder }) => isInside(folder, path));
  const runs = ({ kind, from }: Edge): boolean =>
    kind === 'load' || (kind === 'deferred' && languageOf(from)?.startsLazily === true);
  const loads = memoize((path: string): Edge[] =>
    (outgoing.get(path) ?? []).filter(
      (edge) =>
        runs(edge) &&
        edge.names.length > 0 &&
        graph.sources.factsOf(edge.to) &&
        homeOf(edge.to) === homeOf(path),
    ),
  );
  const programs = new Set(
    survey.entryPoints.filter(({ kind, name }) => kind === 'bin' && name).map(({ path }) => path),
  );
  const isAlias = ({ path, name }: EntryPoint): boolean =>
    !name && loads(path).some(({ to }) => programs.has(to));
  const reach = (start: string, visited: readonly string[]): number => {
    const reached = new Set([start]);
    for (const path of reached)
      for (const { to } of loads(path)) if (!visited.includes(to)) reached.add(to);
    return reached.size;
  };
  return survey.entryPoints
    .filter((entry) => !isAlias(entry))
    .slice(0, MOST_ENTRY_POINTS)
    .map(({ kind, name, path, declaredAt }) => {
      const visited = [path];
      const steps: Edge[] = [];
      while (steps.length < STARTUP_STEPS) {
        const options = loads(visited.at(-1) ?? '')
          .filter(({ to }) => !visited.includes(to))
          .map((edge) => ({ edge, size: reach(edge.to, visited) + loads(edge.to).length }));
        const [best] = options.sort((a, b) => b.size - a.size);
        if (!best || best.size === 1) break;
        steps.push(best.edge);
        visited.push(best.edge.to);
      }
      const what = NOUNS[kind] ?? kind;
      const chain =
        steps.length > 0
          ? `, and its heaviest imports lead to ${visited.slice(1).join(' → ')}`
          : '';
      return {
        text: `${name || kind !== 'bin' ? 'The' : 'A'} ${what}${name ? ` ${name}` : ''} starts in ${path}${chain}.`,
        proofs: [
          at(declaredAt, `declares a ${kind} entry point`),
          ...steps.map((edge) => citeImport(edge)),
        ],
      };
    });
}

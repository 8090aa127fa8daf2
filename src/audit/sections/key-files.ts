import { sortedUnique } from '../../base/collections.ts';
import type { Finding } from '../../base/findings.ts';
import { count, someOf } from '../../base/wording.ts';
import { centralityOf } from '../../code/graph/centrality.ts';
import type { Edge } from '../../code/graph/edges.ts';
import { loadOutlines } from '../../code/outlines.ts';
import type { Survey } from '../../map/survey.ts';
import { languageOf } from '../../plugins/languages/all.ts';
import type { OutlineSymbol } from '../../plugins/languages/outline.ts';
import type { AuditContext } from '../../rules/shared/audit-context.ts';
import { citeImport } from '../../rules/shared/import-wording.ts';

import type { Statement } from './statement.ts';

const KEY_FILES = 8;

export async function capsules(
  { project, graph, product, incoming, isAsked, survey }: AuditContext,
  risks: readonly Finding[],
): Promise<Statement[]> {
  const ranks = centralityOf(graph);
  const usersOf = (path: string): Edge[] =>
    (incoming.get(path) ?? []).filter(({ from, names }) => product.has(from) && names.length > 0);
  const weight = (path: string): number =>
    (ranks.get(path) ?? 0) * Math.log(1 + (graph.sources.files.get(path)?.complexity ?? 1));
  const isBarrel = (path: string): boolean => {
    const exports = (graph.sources.files.get(path)?.exports ?? []).filter(
      ({ incidental }) => !incidental,
    );
    return exports.filter(({ from }) => from).length * 2 >= exports.length;
  };
  const key = [...product]
    .filter((path) => isAsked(path) && usersOf(path).length > 1 && !isBarrel(path))
    .sort((a, b) => weight(b) - weight(a))
    .slice(0, KEY_FILES);
  return [...(await loadOutlines(project, key))].map(([path, outline]) => {
    const users = usersOf(path);
    const demand = (name: string): number =>
      users.filter(({ names }) => names.includes(name)).length;
    const main = outline
      .filter(({ parent, exported, name }) => !parent && (exported || demand(name) > 0))
      .sort((a, b) => demand(b.name) - demand(a.name) || b.endLine - b.line - (a.endLine - a.line))
      .filter(
        ({ name }, place, all) =>
          place === 0 ||
          (demand(name) > 0 && all.findIndex((other) => other.name === name) === place),
      )
      .slice(0, 3);
    const callers = [...new Set(users.map(({ from }) => from))].sort(
      (a, b) => weight(b) - weight(a),
    );
    const own = risks.filter(
      ({ evidence, message }) =>
        message.includes(path) ||
        evidence.some((item, at) => at === 0 && 'path' in item && item.path === path),
    );
    const sentences = [
      `${path} ${languageOf(path)?.importsFolders ? 'is in a package that is' : 'is'} imported by ${count(callers.length, 'file')}, and offers ${main.map(({ name }) => name).join(', ')}.`,
      jobOfFile(path, main, survey),
      `Its main users are ${callers.slice(0, 3).join(', ')}.`,
      own.length > 0 && `Its risks: ${sortedUnique(own.map(({ rule }) => rule)).join(', ')}.`,
    ];
    return {
      text: sentences.filter(Boolean).join(' '),
      proofs:
        main.length === 0
          ? []
          : [
              ...main.map(({ name, kind, line, endLine }) => ({
                path,
                line,
                endLine,
                detail: `the ${kind} ${name}`,
              })),
              ...users.slice(0, 1).map((edge) => citeImport(edge)),
            ],
    };
  });
}

/** From what the map finds in it, or else from the comment on what is most used of it. */
function jobOfFile(
  path: string,
  main: OutlineSymbol[],
  { routes, models, jobs }: Survey,
): string | undefined {
  const served = routes.filter((route) => (route.handlerAt ?? route).path === path);
  const namesIn = (items: { name: string; path: string }[]): string[] =>
    sortedUnique(items.filter((item) => item.path === path).map(({ name }) => name));
  const parts = [
    served[0] && `answers ${count(served.length, 'route')}, such as \`${served[0].route}\``,
    namesIn(models).length > 0 && `stores ${someOf(namesIn(models), 3)}`,
    namesIn(jobs).length > 0 && `has the jobs ${someOf(namesIn(jobs), 3)}`,
  ].filter(Boolean);
  if (parts.length > 0) return `It ${parts.join(', and ')}.`;
  const described = main.find(({ summary }) => summary);
  return described && `Of ${described.name} it says: ${described.summary?.replace(/\.?$/, '.')}`;
}

import { count } from '../../base/wording.ts';
import { centralityOf } from '../../code/graph/centrality.ts';
import type { Edge } from '../../code/graph/edges.ts';
import { loadOutlines } from '../../code/outlines.ts';
import { languageOf } from '../../plugins/languages/all.ts';
import type { AuditContext } from '../../rules/shared/audit-context.ts';
import { citeImport } from '../../rules/shared/import-wording.ts';

import type { Statement } from './statement.ts';

const KEY_FILES = 8;

export async function capsules({
  project,
  graph,
  product,
  incoming,
}: AuditContext): Promise<Statement[]> {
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
    .filter((path) => usersOf(path).length > 1 && !isBarrel(path))
    .sort((a, b) => weight(b) - weight(a))
    .slice(0, KEY_FILES);
  return [...(await loadOutlines(project, key))].map(([path, outline]) => {
    const users = usersOf(path);
    const demand = (name: string): number =>
      users.filter(({ names }) => names.includes(name)).length;
    const main = outline
      .filter(({ parent, exported }) => exported && !parent)
      .sort((a, b) => demand(b.name) - demand(a.name) || b.endLine - b.line - (a.endLine - a.line))
      .filter(
        ({ name }, place, all) =>
          place === 0 ||
          (demand(name) > 0 && all.findIndex((other) => other.name === name) === place),
      )
      .slice(0, 3);
    const offers = main.map(({ name, summary: about }, place) =>
      place === 0 && about ? `${name} (${about.replace(/\.$/, '')})` : name,
    );
    return {
      text: `${path} ${languageOf(path)?.importsFolders ? 'is in a package that is' : 'is'} imported by ${count(new Set(users.map(({ from }) => from)).size, 'file')}, and offers ${offers.join(', ')}.`,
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

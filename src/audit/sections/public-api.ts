import { loadOutlines } from '../../code/outlines.ts';
import type { AuditContext } from '../../rules/shared/audit-context.ts';

import type { Statement } from './statement.ts';

/** What each package's entry point offers, found through its re-exports. */
export async function publicApi({
  project,
  survey,
  graph,
  outgoing,
  incoming,
}: AuditContext): Promise<Statement[]> {
  const statements: Statement[] = [];
  for (const { path: entry, name: owner } of survey.entryPoints
    .filter(({ kind }) => kind === 'exports')
    .slice(0, 4)) {
    const offered: { path: string; name: string; as: string }[] = [];
    const pending = [{ path: entry, name: '*', as: '*' }];
    for (const { path, name, as } of pending) {
      for (const item of graph.sources.files.get(path)?.exports ?? []) {
        if (name !== '*' && item.name !== name && item.name !== '*') continue;
        const wanted =
          item.name === '*'
            ? { name, as }
            : { name: item.from?.name ?? item.name, as: as === '*' ? item.name : as };
        const to = outgoing
          .get(path)
          ?.find(({ specifier }) => specifier === item.from?.specifier)?.to;
        if (!item.from) offered.push({ path, ...wanted });
        else if (
          to &&
          (item.name === '*' || item.from.name !== '*') &&
          !pending.some((seen) => seen.path === to && seen.name === wanted.name)
        )
          pending.push({ path: to, ...wanted });
      }
    }
    const outlines = await loadOutlines(project, new Set(offered.map(({ path }) => path)));
    const demand = ({ as }: { as: string }): number =>
      (incoming.get(entry) ?? []).filter(({ names }) => names.includes(as)).length;
    const symbols = offered
      .sort((a, b) => demand(b) - demand(a))
      .flatMap(({ path, name, as }) => {
        const symbol = outlines
          .get(path)
          ?.find(
            (item) =>
              item.name === name && !item.parent && !['type', 'interface'].includes(item.kind),
          );
        return symbol && !as.startsWith('_')
          ? [
              {
                text: `${owner} offers the ${symbol.kind} \`${as}\`.${symbol.summary ? ` ${symbol.summary}` : ''}`,
                proofs: [
                  { path, line: symbol.line, endLine: symbol.endLine, detail: `declares ${name}` },
                ],
              },
            ]
          : [];
      });
    statements.push(...symbols.slice(0, 15));
  }
  return statements;
}

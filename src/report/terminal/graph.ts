import { compareText, increment, ranked } from '../../base/collections.ts';
import { count, formatNumber } from '../../base/wording.ts';
import type { GraphResult } from '../../commands/graph.ts';
import { columns, page, type Screen, section, shortList, snapshotName, table } from './screen.ts';

export function graphText(result: GraphResult, screen: Screen): string {
  const { by, files, edges, nodes, links, unresolved, computed, skipped } = result;
  const busiest = nodes.toSorted(
    (a, b) => b.fanIn - a.fanIn || b.fanOut - a.fanOut || compareText(a.id, b.id),
  );
  const metrics = shortList(screen, busiest, (shown) => {
    const rows = shown.map(({ id, fanIn, fanOut, instability }) => [
      String(fanIn),
      String(fanOut),
      instability?.toFixed(2) ?? '-',
      id,
    ]);
    return table(screen, ['fan-in', 'fan-out', 'instability', by], rows, 'rrrl');
  });
  const imports =
    by === 'file'
      ? edges.map(({ from, line, to, kind }) => [`${from}:L${line}`, '→', to, kind])
      : links
          .toSorted((a, b) => b.imports - a.imports)
          .map(({ from, to, imports }) => [from, '→', to, count(imports, 'import')]);
  const missing = unresolved.map(({ from, line, specifier, reason }) => [
    `${from}:L${line}`,
    `${specifier}: ${reason}`,
  ]);
  const context = [
    `From the ${snapshotName(result)}.`,
    unresolved.length > 0 &&
      `${(100 * (result.resolvedShare ?? 0)).toFixed(1)}% of the imports that look local resolved.`,
    computed.length > 0 &&
      `Not followed: ${count(computed.length, 'import')} computed at run time.`,
    skipped.length > 0 && `Left out: ${tally(skipped.map(({ reason }) => reason))}.`,
  ];
  return page(
    nodes.length > 0 ? metrics : [],
    section(
      screen,
      'Imports',
      shortList(screen, imports, (shown) => columns(shown, 'llll')),
    ),
    section(
      screen,
      'Unresolved',
      shortList(screen, missing, (shown) => columns(shown, 'll')),
    ),
    [
      `${count(files.length, 'file')}, ${count(edges.length, 'import')}${edges.length > 0 ? ` (${tally(edges.map(({ kind }) => kind))})` : ''}.`,
      screen.paint('dim', context.filter(Boolean).join(' ')),
    ],
  );
}

function tally(labels: string[]): string {
  const counts = new Map<string, number>();
  for (const label of labels) increment(counts, label);
  return ranked(counts)
    .map(([label, amount]) => `${formatNumber(amount)} ${label}`)
    .join(', ');
}

import { groupBy } from '../base/collections.ts';
import type { GraphResult } from '../commands/graph.ts';

export function json(result: unknown): string {
  return `${JSON.stringify(result, null, 2)}\n`;
}

/** What `madge --json` prints: each node with those that it imports. */
export function graphMadge({ nodes, links }: GraphResult): string {
  const outgoing = groupBy(links, ({ from }) => from);
  return json(
    Object.fromEntries(nodes.map(({ id }) => [id, (outgoing.get(id) ?? []).map(({ to }) => to)])),
  );
}

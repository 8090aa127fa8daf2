import { groupBy, increment } from '../../base/collections.ts';
import { isTestCode } from '../../plugins/file-roles.ts';
import type { Graph } from './graph.ts';

const DAMPING = 0.85;
const ROUNDS = 30;

/** PageRank over imports: a file is central when central files import it. Tests have no vote. */
export function centralityOf({ sources, edges }: Graph): Map<string, number> {
  const files = [...sources.files.keys()].filter((path) => !isTestCode(path));
  const outgoing = groupBy(edges, ({ from }) => from);
  const targets = files.map(
    (path) => [path, new Set(outgoing.get(path)?.map(({ to }) => to))] as const,
  );
  let ranks = new Map(files.map((path) => [path, 1]));
  for (let round = 0; round < ROUNDS; round++) {
    const next = new Map(files.map((path) => [path, 1 - DAMPING]));
    for (const [path, imported] of targets) {
      for (const target of imported)
        if (next.has(target))
          increment(next, target, (DAMPING * (ranks.get(path) ?? 0)) / imported.size);
    }
    ranks = next;
  }
  return ranks;
}

import { once } from '../../base/collections.ts';
import { configPathTest } from '../../base/globs.ts';
import type { Group } from '../../code/graph/cycles.ts';
import type { Edge } from '../../code/graph/edges.ts';
import { inLoopsWithout } from '../../code/graph/registries.ts';
import type { Acceptance } from '../../project/config/config.ts';

/** What an entry with `through` says about one group. */
export interface Admission {
  through: string;
  reason: string;
  covers(path: string): boolean;
  /** Whether a member lies on a loop that does not pass `through`. */
  isEntangled(path: string): boolean;
  /** Whether every loop of a member passes `through`, and only that and covered files import it. */
  leadsTo(path: string): boolean;
}

export function throughOf({ through }: Acceptance): string | undefined {
  return through?.replace(/^\.?\//, '');
}

/** One for each entry whose `through` is in the group. */
export function admissionsTo(group: Group<Edge>, accept: readonly Acceptance[]): Admission[] {
  return accept.flatMap((entry): Admission[] => {
    const through = throughOf(entry);
    if (through === undefined || !group.members.includes(through)) return [];
    const covers = configPathTest(entry.paths);
    const entangled = once(() => inLoopsWithout(through, group));
    const usedByOthers = new Set(
      group.links.filter(({ from }) => from !== through && !covers(from)).map(({ to }) => to),
    );
    const isEntangled = (path: string): boolean => entangled().has(path);
    const leadsTo = (path: string): boolean => !usedByOthers.has(path) && !isEntangled(path);
    return [{ through, reason: entry.reason, covers, isEntangled, leadsTo }];
  });
}

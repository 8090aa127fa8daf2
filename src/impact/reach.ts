import { compareText, groupBy } from '../base/collections.ts';
import type { Edge } from '../graph/edges.ts';

export interface Dependent {
  path: string;
  /** The line of the import that leads to the change. */
  line: number;
  /** 1 for a direct importer. */
  distance: number;
  /** The file that this line imports. */
  via: string;
  kind: Edge['kind'];
}

/** Every file that leads to one of `changed`, nearest first. `rerouted` edges count as leading to a change. */
export function reach(edges: readonly Edge[], changed: ReadonlySet<string>, rerouted: readonly Edge[]): Dependent[] {
  const incoming = groupBy(edges, ({ to }) => to);
  const seen = new Set(changed);
  const dependents: Dependent[] = [];
  let arriving = [...[...changed].flatMap((path) => incoming.get(path) ?? []), ...rerouted];
  for (let distance = 1; arriving.length > 0; distance++) {
    const found: string[] = [];
    for (const { from, line, to, kind } of arriving.sort((a, b) => compareText(a.from, b.from) || a.line - b.line)) {
      if (seen.has(from)) continue;
      seen.add(from);
      found.push(from);
      dependents.push({ path: from, line, distance, via: to, kind });
    }
    arriving = found.flatMap((path) => incoming.get(path) ?? []);
  }
  return dependents;
}

import { groupBy } from '../base/collections.ts';
import type { FileEdits } from '../change/edits.ts';
import type { Graph } from '../code/graph/graph.ts';
import { isReleaseChore, isTestCode } from '../plugins/file-roles.ts';

/** Code before what uses it, then tests, then other files, and last what needs no reading. */
export function readingOrder(files: readonly FileEdits[], { skeleton, edgesWhere, sources }: Graph): string[] {
  const changed = new Set(files.map(({ path }) => path));
  const isChanged = skeleton.paths.map((path) => changed.has(path));
  const imports = groupBy(
    edgesWhere((from, to) => isChanged[from] === true && isChanged[to] === true),
    ({ from }) => from,
  );
  const seen = new Set<string>();
  const order: string[] = [];
  for (const start of changed) {
    const path = seen.has(start) ? [] : [start];
    for (let file = path.at(-1); file !== undefined; file = path.at(-1)) {
      seen.add(file);
      const next = imports.get(file)?.find(({ to }) => !seen.has(to));
      if (next) path.push(next.to);
      else order.push(path.pop() as string);
    }
  }
  const groups = new Map(
    files.map(({ path, edits, edited, status }) => {
      const needsNoReading =
        !edited || edits?.length === 0 || status === 'deleted' || isReleaseChore(path) || sources.skipReason(path);
      return [path, needsNoReading ? 3 : isTestCode(path) ? 1 : sources.files.has(path) ? 0 : 2];
    }),
  );
  return order.sort((a, b) => (groups.get(a) ?? 0) - (groups.get(b) ?? 0));
}

import { groupBy } from '../base/collections.ts';
import type { FileEdits } from '../change/edits.ts';
import type { Graph } from '../code/graph/graph.ts';
import type { Sources } from '../code/sources.ts';
import { isFixture, isProduct, isReleaseChore, isTestCode } from '../plugins/file-roles.ts';

/**
 * The product's code before what uses it, then tests, then other files, and last what needs no
 * reading.
 */
export function readingOrder(
  files: readonly FileEdits[],
  { packed, edgesWhere, sources }: Graph,
): string[] {
  const changed = new Set(files.map(({ path }) => path));
  const isChanged = packed.paths.map((path) => changed.has(path));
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
  const groups = new Map(files.map((file) => [file.path, GROUPS.indexOf(groupOf(file, sources))]));
  return order.sort((a, b) => (groups.get(a) ?? 0) - (groups.get(b) ?? 0));
}

const GROUPS = ['code', 'tests', 'code that does not ship', 'other', 'needs no reading'] as const;

function groupOf(
  { path, edits, edited, status }: FileEdits,
  sources: Sources,
): (typeof GROUPS)[number] {
  const saysNothingNew = !edited || edits?.length === 0 || status === 'deleted';
  if (saysNothingNew || isReleaseChore(path) || sources.skipReason(path)) return 'needs no reading';
  if (isTestCode(path) && !isFixture(path)) return 'tests';
  if (!sources.files.has(path)) return 'other';
  return isProduct(path) ? 'code' : 'code that does not ship';
}

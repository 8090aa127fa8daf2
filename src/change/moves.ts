import { groupBy, perObject } from '../base/collections.ts';
import { nameOf } from '../base/paths.ts';
import { loadSources, type Sources } from '../code/sources.ts';
import { oldPaths } from '../git/diff.ts';
import type { Change } from './change.ts';

/**
 * From each moved source file's new path to its old one. A small file whose imports were rewritten
 * by the move has too few equal lines for git to follow, so what is left is paired by its exports
 * and then by its name.
 */
export const findMoves = perObject(async (change: Change): Promise<Map<string, string>> => {
  const [changes, before, after] = await Promise.all([
    change.files(),
    change.base().then(loadSources),
    loadSources(change.head),
  ]);
  const moves = oldPaths(changes);
  const deleted = new Set(
    changes
      .filter(({ status, path }) => status === 'deleted' && before.files.has(path))
      .map(({ path }) => path),
  );
  const added = new Set(
    changes
      .filter(({ status, path }) => status === 'added' && after.files.has(path))
      .map(({ path }) => path),
  );

  const exportNames = (path: string, { files }: Sources): string =>
    (files.get(path)?.exports ?? [])
      .map(({ name }) => name)
      .filter((name) => name !== 'default' && name !== '*')
      .sort()
      .join();
  const stem = (path: string): string => nameOf(path).replace(/\.\w+$/, '');
  for (const signature of [exportNames, stem]) {
    const origins = groupBy(deleted, (path) => signature(path, before));
    for (const [key, [to, rival]] of groupBy(added, (path) => signature(path, after))) {
      const [from, other] = origins.get(key) ?? [];
      if (key === '' || !to || !from || rival || other) continue;
      moves.set(to, from);
      added.delete(to);
      deleted.delete(from);
    }
  }
  return moves;
});

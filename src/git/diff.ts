import { compareText } from '../base/collections.ts';
import { findRenames } from './renames.ts';
import type { Entry, FileChange, Repository } from './repository.ts';

interface Side {
  entries: ReadonlyMap<string, Entry>;
  readBlobs: Repository['readBlobs'];
}

/** The changes from one snapshot to another, with renames, in order of path. */
export async function diffSnapshots(before: Side, after: Side): Promise<FileChange[]> {
  const changes: FileChange[] = [];
  const added: Entry[] = [];
  for (const entry of after.entries.values()) {
    const old = before.entries.get(entry.path);
    if (!old) added.push(entry);
    else if (old.id !== entry.id)
      changes.push({ status: 'modified', path: entry.path, edited: true });
  }
  const deleted = [...before.entries.values()].filter((entry) => !after.entries.has(entry.path));

  const origins = await findRenames({ ...before, entries: deleted }, { ...after, entries: added });
  for (const { path, id } of added) {
    const old = origins.get(path);
    if (old) changes.push({ status: 'renamed', path, oldPath: old.path, edited: old.id !== id });
    else changes.push({ status: 'added', path, edited: true });
  }
  const moved = new Set(origins.values());
  for (const entry of deleted) {
    if (!moved.has(entry)) changes.push({ status: 'deleted', path: entry.path, edited: true });
  }
  return changes.sort((a, b) => compareText(a.path, b.path));
}

/** From each renamed file's new path to its old one. */
export function oldPaths(changes: readonly FileChange[]): Map<string, string> {
  return new Map(
    changes.flatMap(({ path, oldPath }) =>
      oldPath === undefined ? [] : [[path, oldPath] as const],
    ),
  );
}

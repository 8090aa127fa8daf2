import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Commit, Repository } from './repository.ts';
import type { Snapshot } from './snapshot.ts';

/**
 * The newest commit that a snapshot shares with `other`. Uncommitted work in the middle of a merge
 * already holds what the merged branch brought, so that branch counts as a second parent.
 */
export async function sharedCommit(
  repository: Repository,
  snapshot: Snapshot,
  other: string,
): Promise<Commit | null> {
  const head = snapshot.commit;
  if (!head || head.id === other) return head;
  let shared = await repository.mergeBase(head.id, other);
  if (snapshot.kind !== 'commit' && existsSync(join(repository.gitDir, 'MERGE_HEAD'))) {
    const merged = await repository.findCommit('MERGE_HEAD');
    const rival = merged && (await repository.mergeBase(merged.id, other));
    if (rival && (!shared || (await repository.mergeBase(shared, rival)) === shared))
      shared = rival;
  }
  return shared === head.id ? head : shared ? repository.findCommit(shared) : null;
}

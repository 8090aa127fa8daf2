import { ToolkitError } from '../base/errors.ts';
import { inMebibytes, LARGEST_FILE, MOST_FILES } from '../base/limits.ts';
import { formatNumber } from '../base/wording.ts';
import { collectBlobs } from './objects.ts';
import type { Commit, Entry, Repository } from './repository.ts';
import { preferringDisk, readWorkTree } from './work-tree.ts';

/** One state of the repository's files. Every answer is a function of one of these. */
export interface Snapshot {
  kind: 'worktree' | 'staged' | 'commit';
  /** The commit itself, or HEAD beneath uncommitted work. Null before the first commit. */
  commit: Commit | null;
  entries: ReadonlyMap<string, Entry>;
  /** Calls `receive` for each blob that can be read; a partial clone may lack some. */
  readBlobs: Repository['readBlobs'];
}

export interface SnapshotChoice {
  staged?: boolean | undefined;
  ref?: string | undefined;
}

export async function takeSnapshot(
  repository: Repository,
  { staged, ref }: SnapshotChoice,
): Promise<Snapshot> {
  if (staged && ref !== undefined) {
    throw new ToolkitError('--staged and --ref name two different snapshots.', 'Give one of them.');
  }
  if (ref !== undefined) return commitSnapshot(repository, await requireCommit(repository, ref));
  if (repository.root === null) {
    if (staged)
      throw new ToolkitError(
        'A bare repository has no staged tree.',
        'Name a commit with --ref REV.',
      );
    return commitSnapshot(repository, await requireCommit(repository, 'HEAD'));
  }
  if (staged) {
    const [commit, entries] = await Promise.all([
      repository.findCommit('HEAD'),
      repository.listStaged(),
    ]);
    return {
      kind: 'staged',
      commit,
      entries: byPath(entries),
      readBlobs: preferringDisk(repository, repository.root, entries),
    };
  }
  const [commit, listing] = await Promise.all([
    repository.findCommit('HEAD'),
    repository.listWorkTree(),
  ]);
  requireFewEnough(Math.max(listing.tracked.length, listing.dirty.length));
  return { kind: 'worktree', commit, ...readWorkTree(repository, repository.root, listing) };
}

export async function commitSnapshot(
  repository: Repository,
  commit: Commit | null,
): Promise<Snapshot> {
  const entries = byPath(commit ? await repository.listTree(commit.id) : []);
  return { kind: 'commit', commit, entries, readBlobs: repository.readBlobs };
}

export async function requireCommit(repository: Repository, revision: string): Promise<Commit> {
  const commit = await repository.findCommit(revision);
  if (commit) return commit;
  throw new ToolkitError(
    `"${revision}" names no commit in this repository.`,
    repository.shallow
      ? 'This is a shallow clone: fetch that commit, or all of them with `git fetch --unshallow`.'
      : 'Check the name with `git log --oneline --all`, or fetch it first.',
  );
}

/** Null when the snapshot has no such regular file. */
export async function readFile(snapshot: Snapshot, path: string): Promise<Buffer | null> {
  const entry = snapshot.entries.get(path);
  if (entry?.kind !== 'file') return null;
  const content = (await collectBlobs(snapshot, [entry.id])).get(entry.id);
  if (content && content.length > LARGEST_FILE) throw tooLarge(path);
  if (content) return content;
  throw new ToolkitError(
    `${path} cannot be read: it is not permitted, or absent from this partial clone.`,
    'Check its permissions, or let git download it with `git show`.',
  );
}

export function tooLarge(path: string, limit = LARGEST_FILE): ToolkitError {
  return new ToolkitError(
    `${path} is larger than ${inMebibytes(limit)}, so it is not read.`,
    'Make it smaller, or move it away.',
  );
}

function requireFewEnough(files: number): void {
  if (files <= MOST_FILES) return;
  throw new ToolkitError(
    `The repository has ${formatNumber(files)} files, and the limit is ${formatNumber(MOST_FILES)}.`,
    'If most of them are build output, add its folder to .gitignore and take it out of git.',
  );
}

function byPath(entries: Entry[]): Map<string, Entry> {
  requireFewEnough(entries.length);
  const map = new Map<string, Entry>();
  for (const entry of entries) map.set(entry.path, entry);
  return map;
}

export type EntryKind = 'file' | 'symlink' | 'submodule';

export interface Entry {
  path: string;
  /** The blob id, or the commit id of a submodule. */
  id: string;
  kind: EntryKind;
}

export interface WorkTreeListing {
  /** Entries of the index, whether or not the file on disk still matches. */
  tracked: Entry[];
  /** Paths to read from disk: untracked, in conflict, or maybe changed or deleted. */
  dirty: string[];
}

export interface Commit {
  id: string;
  parents: string[];
  /** The committer date, in seconds since 1970. */
  time: number;
  /** Whether a merge, a squash or a rebase made it. `listCommits` does not tell. */
  isReplayed?: boolean;
}

export interface FileChange {
  status: 'added' | 'modified' | 'deleted' | 'renamed';
  path: string;
  oldPath?: string;
  /** False for a pure move or a change of mode. */
  edited: boolean;
}

export interface CommitDetails {
  authorName: string;
  authorEmail: string;
  subject: string;
  changes: FileChange[];
}

/** Per text file of one commit: its path, lines added and lines deleted. */
export type LineCounts = [path: string, added: number, deleted: number][];

export interface Branches {
  /** The full name of the checked-out branch; null when HEAD is detached. */
  current: string | null;
  /** Local and remote-tracking branches, by full name. */
  all: Map<string, { id: string; pointsTo?: string; upstream?: string }>;
}

export interface Location {
  /** Null in a bare repository. */
  root: string | null;
  gitDir: string;
  commonDir: string;
}

/** What hooks and their installation need beyond reading. Only the git program offers it. */
export interface GitActions {
  /** The folder from which git runs hooks. */
  hooksFolder(): Promise<string>;
  /** With the scope that sets it: `local`, `global`, `system` and so on. */
  readConfig(key: string): Promise<{ value: string; scope: string } | null>;
  /** In the repository's own config. Null removes the key. */
  writeConfig(key: string, value: string | null): Promise<void>;
  /** Puts content into the commit that is being made, whatever the work tree holds. */
  stage(files: ReadonlyMap<string, string>): Promise<void>;
  mergeTexts(base: string, ours: string, theirs: string): Promise<{ text: string; clean: boolean }>;
}

/** By returning a promise it asks for a pause until that is settled. */
export type BlobReceiver = (id: string, content: Buffer) => unknown;

/** All that the toolkit asks of git. Nothing fetches, and only `actions` writes. */
export interface Repository extends Location {
  backend: 'git' | 'isomorphic-git';
  actions: GitActions | null;
  shallow: boolean;
  hashAlgorithm: 'sha1' | 'sha256';
  /** Whether objects may be absent on purpose, as in a clone with `--filter`. */
  isPartial(): Promise<boolean>;
  /** With the parents that the commit object names, even where a shallow clone lacks them. */
  findCommit(revision: string): Promise<Commit | null>;
  /** The same for many ids at once. */
  findCommits(ids: readonly string[]): Promise<Commit[]>;
  /** The whole message of each commit. */
  readMessages(ids: readonly string[]): Promise<string[]>;
  listBranches(): Promise<Branches>;
  mergeBase(one: string, other: string): Promise<string | null>;
  listTree(commit: string): Promise<Entry[]>;
  listStaged(): Promise<Entry[]>;
  listWorkTree(): Promise<WorkTreeListing>;
  /** Calls `receive` once for each blob that is there, in any order. */
  readBlobs(ids: readonly string[], receive: BlobReceiver): Promise<void>;
  /**
   * `head` and its ancestors, newest first, less those of `since`. At a shallow clone's edge they
   * have no parents.
   */
  listCommits(head: string, limit: number, since?: string): Promise<Commit[]>;
  /** How many commits `head` has that `since` has not. */
  countCommits(since: string, head: string): Promise<number>;
  /** For commits with at most one parent. */
  describeCommits(ids: readonly string[]): Promise<Map<string, CommitDetails>>;
  countLines(ids: readonly string[]): Promise<Map<string, LineCounts>>;
  /** Whether `head` or one of its first parents holds this file at the root. */
  everHad(head: string, name: string): Promise<boolean>;
}

export function entryKind(mode: string): EntryKind {
  if (mode === '120000') return 'symlink';
  return mode === '160000' ? 'submodule' : 'file';
}

import fs from 'node:fs';
import { join } from 'node:path';
import git from 'isomorphic-git';
import { memoize } from '../../base/collections.ts';
import { errorCode } from '../../base/errors.ts';
import { LARGEST_FILE } from '../../base/limits.ts';
import { childOf } from '../../base/paths.ts';
import { oversizedBlob } from '../objects.ts';
import { isReplayed } from '../replayed.ts';
import {
  type Commit,
  type Entry,
  entryKind,
  type Location,
  type Repository,
} from '../repository.ts';
import { readIfPresent } from './locate.ts';

export interface StoredCommit extends Commit {
  isReplayed: boolean;
  tree: string;
  authorName: string;
  authorEmail: string;
  message: string;
}

export type TreeItem = { path: string; oid: string; mode: string; type: string };

export interface ObjectStore {
  /** The arguments that every isomorphic-git call takes. */
  access: { fs: typeof fs; gitdir: string; cache: object };
  /** Commits whose parents a shallow clone lacks. */
  boundary: Set<string>;
  commit(id: string): Promise<StoredCommit>;
  tree(id: string): Promise<TreeItem[]>;
  readBlobs: Repository['readBlobs'];
}

export function openObjectStore({ commonDir }: Location): ObjectStore {
  const access = { fs, gitdir: commonDir, cache: {} };
  return {
    access,
    boundary: new Set(readIfPresent(join(commonDir, 'shallow')).split('\n').filter(Boolean)),
    commit: memoize(async (id: string) => {
      const { oid, commit } = await git.readCommit({ ...access, oid: id });
      const { parent, committer, tree, author, message } = commit;
      const written = { authorName: author.name, authorEmail: author.email, message };
      const replayed = isReplayed(
        parent,
        { ...author, time: author.timestamp },
        { ...committer, time: committer.timestamp },
      );
      return {
        id: oid,
        parents: parent,
        time: committer.timestamp,
        isReplayed: replayed,
        tree,
        ...written,
      };
    }),
    tree: async (id) => (await git.readTree({ ...access, oid: id })).tree,
    async readBlobs(ids, receive) {
      for (const id of ids) {
        const found = await unlessAbsent(git.readBlob({ ...access, oid: id }));
        if (!found) continue;
        const { buffer, byteOffset, byteLength } = found.blob;
        await receive(
          id,
          byteLength > LARGEST_FILE ? oversizedBlob() : Buffer.from(buffer, byteOffset, byteLength),
        );
      }
    },
  };
}

export async function unlessAbsent<Value>(lookup: Promise<Value>): Promise<Value | null> {
  try {
    return await lookup;
  } catch (error) {
    if (errorCode(error) === 'NotFoundError') return null;
    throw error;
  }
}

export function entryOf(folder: string, item: TreeItem): Entry {
  return { path: childOf(folder, item.path), id: item.oid, kind: entryKind(item.mode) };
}

export async function listTree(
  store: ObjectStore,
  id: string,
  folder = '',
  entries: Entry[] = [],
): Promise<Entry[]> {
  for (const item of await store.tree(id)) {
    if (item.type === 'tree') await listTree(store, item.oid, childOf(folder, item.path), entries);
    else entries.push(entryOf(folder, item));
  }
  return entries;
}

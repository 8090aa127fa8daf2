import { join } from 'node:path';
import { ToolkitError } from '../../base/errors.ts';
import type { Repository } from '../repository.ts';
import { listStaged, listWorkTree } from './listings.ts';
import { locate, readIfPresent } from './locate.ts';
import {
  commitsSince,
  countLines,
  describeCommits,
  everHad,
  listCommits,
  mergeBase,
} from './log.ts';
import { listTree, openObjectStore } from './object-store.ts';
import { findCommit, listBranches } from './refs.ts';

/**
 * The fallback for machines with no `git` on PATH. It gives the same answers, about ten times
 * slower.
 */
export async function openWithoutProgram(folder: string): Promise<Repository | null> {
  const location = locate(folder);
  if (!location) return null;
  const config = readIfPresent(join(location.commonDir, 'config'));
  const unsupported = /^\s*(?:objectformat|refstorage)\s*=\s*(sha256|reftable)/im.exec(config)?.[1];
  if (unsupported) {
    throw new ToolkitError(
      `This repository uses ${unsupported}, which only the git program can read.`,
      'Install git.',
    );
  }
  const store = openObjectStore(location);
  return {
    ...location,
    backend: 'isomorphic-git',
    actions: null,
    shallow: store.boundary.size > 0,
    hashAlgorithm: 'sha1',
    isPartial: async () => /^\s*(partialclone|promisor)\s*=/im.test(config),
    findCommit: (revision) => findCommit(store, location, revision),
    findCommits: async (ids) =>
      (await Promise.all(ids.map((id) => findCommit(store, location, id)))).filter(
        (commit) => commit !== null,
      ),
    readMessages: (ids) => Promise.all(ids.map(async (id) => (await store.commit(id)).message)),
    listBranches: () => listBranches(store, location),
    mergeBase: (one, other) => mergeBase(store, one, other),
    listTree: (commit) => listTree(store, commit),
    listStaged: () => listStaged(location),
    listWorkTree: async () =>
      location.root ? listWorkTree(location, location.root) : { tracked: [], dirty: [] },
    readBlobs: store.readBlobs,
    listCommits: async (head, limit, since) =>
      since
        ? (await commitsSince(store, since, head)).slice(0, limit)
        : listCommits(store, head, limit),
    countCommits: async (since, head) => (await commitsSince(store, since, head)).length,
    describeCommits: (ids) => describeCommits(store, ids),
    countLines: (ids) => countLines(store, ids),
    everHad: (head, name) => everHad(store, head, name),
  };
}

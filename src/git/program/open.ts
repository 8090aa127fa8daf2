import { once } from '../../base/collections.ts';
import type { Commit, Repository } from '../repository.ts';
import { gitActions } from './actions.ts';
import { readBlobs } from './blobs.ts';
import { listStaged, listTree, listWorkTree } from './listings.ts';
import { locate } from './locate.ts';
import {
  countCommits,
  countLines,
  describeCommits,
  everHad,
  listCommits,
  withoutAttributes,
} from './log.ts';
import { findCommit, findCommits, listBranches, readMessages } from './refs.ts';
import { askGit } from './run.ts';

/** Rejects with ENOENT when there is no `git` on PATH. */
export async function openWithProgram(
  folder: string,
  mayInherit: boolean,
  gitDir?: string,
): Promise<Repository | null> {
  const found = await locate(folder, mayInherit, gitDir);
  if (!found) return null;
  const { description, context } = found;
  const isPartial = once(async () => {
    const keys = '^(extensions\\.partialclone|remote\\..*\\.promisor)$';
    return (await askGit(context, ['config', '--get-regexp', keys])) !== null;
  });
  const history = withoutAttributes(context, description.gitDir);
  const commitsById = new Map<string, Commit>();
  return {
    ...description,
    backend: 'git',
    actions: gitActions(context, description.gitDir),
    isPartial,
    async findCommit(revision) {
      const commit = commitsById.get(revision) ?? (await findCommit(context, revision));
      if (commit) commitsById.set(commit.id, commit);
      return commit;
    },
    findCommits: (ids) => findCommits(context, ids),
    readMessages: (ids) => readMessages(context, ids),
    listBranches: () => listBranches(context),
    mergeBase: (one, other) => askGit(context, ['merge-base', one, other]),
    listTree: (commit) => listTree(context, commit),
    listStaged: () => listStaged(context, description.gitDir),
    listWorkTree: () => listWorkTree(context),
    readBlobs: (ids, receive) => readBlobs(context, ids, receive),
    listCommits: (head, limit, since) => listCommits(context, head, limit, since),
    countCommits: (since, head) => countCommits(context, since, head),
    describeCommits: async (ids) => describeCommits(history, ids, await isPartial()),
    countLines: (ids) => countLines(history, ids),
    everHad: (head, name) => everHad(context, head, name),
  };
}

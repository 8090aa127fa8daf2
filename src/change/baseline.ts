import { ToolkitError } from '../base/errors.ts';
import { findDefaultBranch } from '../git/default-branch.ts';
import type { Commit } from '../git/repository.ts';
import { sharedCommit } from '../git/shared-commit.ts';
import { requireCommit } from '../git/snapshot.ts';
import type { Project } from '../project/project.ts';

/** What a change is measured against. */
export interface Baseline {
  /** The branch or revision, as a person would name it. */
  name: string;
  /** Its merge base with the snapshot. Null before the first commit, when everything is new. */
  commit: Commit | null;
  /**
   * Set when HEAD stands in for a merge base that could not be found: committed work may or may not
   * be new.
   */
  doubt?: string;
}

const DEEPEN =
  'Fetch more history with `git fetch --unshallow`, or set `fetch-depth: 0` on actions/checkout.';

export async function findBaseline(
  { repository, snapshot, config }: Project,
  base?: string,
): Promise<Baseline> {
  if (base !== undefined) {
    const commit = await sharedCommit(
      repository,
      snapshot,
      (await requireCommit(repository, base)).id,
    );
    if (commit) return { name: base, commit };
    throw new ToolkitError(
      `"${base}" shares no history with the analysed commit${repository.shallow ? ' in this shallow clone' : ''}.`,
      repository.shallow ? DEEPEN : 'Name the branch that this change will be merged into.',
    );
  }
  const head = { name: 'HEAD', commit: snapshot.commit };
  if (!snapshot.commit) return head;
  const branch = await findDefaultBranch(repository, config.defaultBranch);
  if (!branch)
    return {
      ...head,
      doubt: 'No default branch was found. Give --base REV, or set defaultBranch in the config.',
    };
  const commit = await sharedCommit(repository, snapshot, branch.tip);
  if (commit) return { name: branch.name, commit };
  return {
    ...head,
    doubt: `No commit is shared with ${branch.name}. ${repository.shallow ? DEEPEN : 'Give --base REV.'}`,
  };
}

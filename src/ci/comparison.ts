import { ToolkitError } from '../base/errors.ts';
import { shortId } from '../base/wording.ts';
import type { ReviewOptions } from '../commands/review.ts';
import type { Source } from './source.ts';
import type { PullRequest, Trigger } from './trigger.ts';

/**
 * What an event compares. `head` is the commit that people see, which differs from `ref` for a test
 * merge.
 */
export type Comparison = Pick<
  ReviewOptions,
  'base' | 'doubt' | 'sparesInherited' | 'sparesAge' | 'configRef'
> & {
  ref: string;
  head: string;
};

export function chooseComparison(run: Trigger, source: Source): Promise<Comparison> {
  return run.pullRequest ? ofPullRequest(run, run.pullRequest, source) : ofCommit(run, source);
}

function unreachable(source: Source, what: string): string {
  const problem = source.problem();
  return problem
    ? `${what} could not be fetched (${problem}).`
    : `${what} shares no commit with the history that was fetched.`;
}

function cannotRead(source: Source, what: string): ToolkitError {
  return new ToolkitError(
    unreachable(source, what),
    'Check out the repository first, and give the token `contents: read`.',
  );
}

async function ofPullRequest(
  run: Trigger,
  { number, head, baseRef, baseSha }: PullRequest,
  source: Source,
): Promise<Comparison> {
  const isUntrusted = run.event === 'pull_request_target';
  const merge = isUntrusted ? null : await source.obtain(run.sha, run.ref);
  // The test merge shows what main will hold, and its first parent is the base as it is now. The
  // event's may lag.
  const [parent, merged] = merge?.parents ?? [];
  if (merge && parent && merged === head) {
    const isThere = (await source.obtain(parent, `refs/heads/${baseRef}`)) !== null;
    const known = isThere && (await source.mergeBase(parent, merge.id)) === parent;
    return {
      ref: merge.id,
      head,
      sparesInherited: true,
      ...(known ? { base: parent } : { doubt: unreachable(source, 'The base') }),
    };
  }

  if (!(await source.obtain(head, `refs/pull/${number}/head`)))
    throw cannotRead(source, `The head ${shortId(head)}`);
  const tip =
    (await source.obtain(undefined, `refs/heads/${baseRef}`)) ?? (await source.obtain(baseSha));
  if (!tip && isUntrusted) throw cannotRead(source, 'The base, whose config applies,');
  const base = tip && (await source.mergeBase(tip.id, head));
  return {
    ref: head,
    head,
    sparesInherited: true,
    configRef: isUntrusted ? tip?.id : undefined,
    ...(base ? { base } : { doubt: unreachable(source, 'The base') }),
  };
}

/**
 * The default branch answers for all of its staleness. Other branches, and merge groups, only for
 * their own. No push answers for the pin's age, since a fast-forward of a pull request that passed
 * looks like any other push.
 */
async function ofCommit(
  { event, sha, ref, before, targetBranch }: Trigger,
  source: Source,
): Promise<Comparison> {
  if (!(await source.obtain(sha, ref))) throw cannotRead(source, `The commit ${shortId(sha)}`);
  const isSideBranch = targetBranch !== undefined;
  const commits = {
    ref: sha,
    head: sha,
    sparesInherited: isSideBranch || event === 'merge_group',
    sparesAge: event === 'push',
  };
  if (!isSideBranch && before === undefined) return { ...commits, base: sha };
  const other = isSideBranch
    ? await source.obtain(undefined, `refs/heads/${targetBranch}`)
    : await source.obtain(before);
  const base = other && (await source.mergeBase(other.id, sha));
  return {
    ...commits,
    ...(base
      ? { base }
      : { doubt: unreachable(source, isSideBranch ? 'The default branch' : 'The commit before') }),
  };
}

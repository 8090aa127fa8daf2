import { textOf } from '../base/collections.ts';

export interface PullRequest {
  number: number;
  head: string;
  baseRef: string;
  baseSha: string | undefined;
}

/** What started a run, in GitHub's terms. */
export interface Trigger {
  event: string;
  sha: string;
  ref: string;
  pullRequest: PullRequest | undefined;
  /** For a pushed branch that is not the default one: the branch that it will be merged into. */
  targetBranch: string | undefined;
  /** The commit that a push or a merge group builds on. */
  before: string | undefined;
}

/** Undefined also for the zeros that stand for no commit. */
export function commitId(value: unknown): string | undefined {
  const text = textOf(value) ?? '';
  return /^[0-9a-f]{40,64}$/.test(text) && /[^0]/.test(text) ? text : undefined;
}

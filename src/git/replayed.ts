export interface Signature {
  email: string;
  time: number;
}

/**
 * GitHub commits under this address when it squashes a pull request or saves an edit made on its
 * site.
 */
const GITHUB_COMMITTER = 'noreply@github.com';

/**
 * Whether a commit was put together from earlier work, by a merge, a squash or a rebase. No
 * pre-commit ran for it.
 */
export function isReplayed(
  parents: readonly string[],
  author: Signature,
  committer: Signature,
): boolean {
  return (
    parents.length > 1 || committer.email === GITHUB_COMMITTER || committer.time !== author.time
  );
}

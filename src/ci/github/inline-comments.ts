import type { Finding } from '../../base/findings.ts';
import { count } from '../../base/wording.ts';
import type { PullRequest } from '../trigger.ts';
import { type GitHub, postOnce, statusOf, unlessGone } from './api.ts';
import {
  fingerprintIn,
  type InlineComment,
  isInPatch,
  type PostedComment,
  planInline,
} from './inline-plan.ts';
import type { Places } from './places.ts';

/** Adds the new comments as one review, and withdraws those of findings that are mended. */
export async function putInlineComments(
  { octokit, target, isOurs }: GitHub,
  { number, head }: PullRequest,
  findings: readonly Finding[],
  places: Places,
): Promise<void> {
  const pull = { ...target, pull_number: number };
  const list = async (): Promise<PostedComment[]> => {
    const comments = await octokit.paginate(octokit.rest.pulls.listReviewComments, {
      ...pull,
      per_page: 100,
    });
    return comments.map((comment) => ({ ...comment, isOurs: isOurs(comment) }));
  };
  const post = (comments: InlineComment[]): Promise<void> =>
    postOnce(
      () =>
        octokit.rest.pulls.createReview({
          ...pull,
          commit_id: head,
          event: 'COMMENT',
          body: `Toolkit: ${count(comments.length, 'finding')} on changed lines.`,
          comments,
        }),
      async () =>
        (await list()).some(
          (comment) =>
            comment.isOurs &&
            fingerprintIn(comment.body) === fingerprintIn(comments[0]?.body ?? ''),
        ),
    );

  const { add, withdraw } = planInline(findings, await list(), places);
  for (const comment_id of withdraw)
    await unlessGone(octokit.rest.pulls.deleteReviewComment({ ...target, comment_id }));
  if (add.length === 0) return;
  try {
    await post(add);
  } catch (error) {
    if (statusOf(error) !== 422) throw error;
    // One line that GitHub's diff does not show rejects the whole review, and it does not say
    // which.
    const files = await octokit.paginate(octokit.rest.pulls.listFiles, { ...pull, per_page: 100 });
    const anchored = add.filter(({ path, line }) =>
      isInPatch(files.find(({ filename }) => filename === path)?.patch, line),
    );
    if (anchored.length === add.length) throw error;
    if (anchored.length > 0) await post(anchored);
  }
}

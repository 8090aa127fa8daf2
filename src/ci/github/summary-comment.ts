import { type GitHub, postOnce, unlessGone } from './api.ts';

const MARKER = '<!-- freshness-toolkit:summary -->';

/** GitHub takes 65,536 characters, the marker included. */
export const LONGEST_COMMENT = 60_000;

/**
 * Keeps one comment, edited in place. Without `mayCreate`, only an earlier one is brought up to
 * date.
 */
export async function putSummary(
  { octokit, target, isOurs }: GitHub,
  issue_number: number,
  page: string,
  mayCreate: boolean,
): Promise<void> {
  const body = `${MARKER}\n${page}`;
  const findOurs = async (): Promise<{ id: number; body?: string }[]> => {
    const comments = await octokit.paginate(octokit.rest.issues.listComments, {
      ...target,
      issue_number,
      per_page: 100,
    });
    return comments.filter((comment) => isOurs(comment) && comment.body?.startsWith(MARKER));
  };

  const [earlier, ...twins] = await findOurs();
  // Two runs at once can each have made one.
  for (const { id } of twins)
    await unlessGone(octokit.rest.issues.deleteComment({ ...target, comment_id: id }));
  if (earlier?.body?.trimEnd() === body.trimEnd()) return;
  if (
    earlier &&
    (await unlessGone(
      octokit.rest.issues.updateComment({ ...target, comment_id: earlier.id, body }),
    ))
  )
    return;
  if (!mayCreate) return;
  await postOnce(
    () => octokit.rest.issues.createComment({ ...target, issue_number, body }),
    async () => (await findOurs()).length > 0,
  );
}

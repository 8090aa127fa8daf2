import { code } from '../../base/markdown.ts';
import { redact } from '../../base/redact.ts';
import { shortId } from '../../base/wording.ts';
import type { Review } from '../../commands/review.ts';
import { workflowCommand } from '../../report/annotations.ts';
import { paragraphs } from '../../report/markdown/parts.ts';
import { blamesForStaleness, type Examination, withStaleHint } from '../examine.ts';
import type { Settings } from '../settings.ts';
import type { Source } from '../source.ts';
import type { Run } from './event.ts';
import { command } from './runner.ts';

/** How to get a fresh index after an edit on the web or by a bot. */
export interface Mend {
  /** With the next step of its findings saying what is offered. */
  review: Review;
  /** Markdown for the end of the job summary, or ''. */
  section: string;
}

/** It shares the job summary's 1 MiB with the review. */
const LONGEST_PATCH = 500_000;
const WORKFLOW_BOT = {
  name: 'github-actions[bot]',
  email: '41898282+github-actions[bot]@users.noreply.github.com',
};

export async function offerMend(
  { review, comparison, mended }: Examination,
  { scratch }: Source,
  run: Run,
  { commitIndex }: Settings,
): Promise<Mend> {
  if (mended.size === 0 || !scratch) return { review, section: '' };
  const isToBlame = review.findings.some(blamesForStaleness);
  if (commitIndex && isToBlame && run.ownBranch !== undefined) {
    const commit = await scratch.commit(
      comparison.head,
      mended,
      commitMessage(run.ownBranch),
      WORKFLOW_BOT,
    );
    const refusal = await scratch.push(commit, run.ownBranch);
    if (refusal === null)
      return { review: withStaleHint(review, () => committedText(commit, run)), section: '' };
    const advice =
      'That takes `contents: write` and a branch that is not protected. The job summary has the patch.';
    command(
      workflowCommand('warning', `The index could not be committed: ${redact(refusal)}. ${advice}`),
    );
  }

  const patch = await scratch.patch(comparison.head, mended);
  if (Buffer.byteLength(patch) > LONGEST_PATCH) return { review, section: '' };
  const longestRun = (patch.match(/`+/g) ?? []).reduce(
    (longest, run) => Math.max(longest, run.length),
    2,
  );
  const fence = '`'.repeat(longestRun + 1);
  return {
    review: withStaleHint(
      review,
      (hint) => `${hint} Or apply the patch at the end of the job summary.`,
    ),
    section: paragraphs(
      '#### Mend the index',
      `Give this patch to \`git apply\` on ${code(shortId(comparison.head))}, and commit. Where the toolkit's hooks are installed, each commit does this by itself.`,
      `${fence}diff\n${patch}${fence}`,
    ),
  };
}

function commitMessage(branch: string): string {
  // Without these words, Dependabot stops rebasing a branch that someone else has added to.
  return `chore: update the project index${branch.startsWith('dependabot/') ? '\n\n[dependabot skip]' : ''}`;
}

function committedText(commit: string, { pullRequest }: Run): string {
  const approval =
    " If the workflow's own token pushed it, its runs wait until someone approves them.";
  return `The commit ${shortId(commit)} on this branch has mended it.${pullRequest ? approval : ''}`;
}

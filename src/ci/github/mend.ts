import { code } from '../../base/markdown.ts';
import { redact } from '../../base/redact.ts';
import { shortId } from '../../base/wording.ts';
import { workflowCommand } from '../../report/annotations.ts';
import { paragraphs, prose } from '../../report/markdown/parts.ts';
import type { Examination } from '../examine.ts';
import type { Settings } from '../settings.ts';
import type { Source } from '../source.ts';
import type { Run } from './event.ts';
import { command } from './runner.ts';

/** How to get a fresh index after an edit on the web or by a bot, in Markdown. Both are '' where it is fresh. */
export interface Mend {
  inSummary: string;
  inComment: string;
}

/** It shares the job summary's 1 MiB with the review. */
const LONGEST_PATCH = 500_000;
const WORKFLOW_BOT = { name: 'github-actions[bot]', email: '41898282+github-actions[bot]@users.noreply.github.com' };

export async function offerMend(
  { review, comparison, mended }: Examination,
  { scratch }: Source,
  run: Run,
  { commitIndex }: Settings,
): Promise<Mend> {
  const isToBlame = review.findings.some(({ rule, inherited }) => rule === 'stale-index' && !inherited);
  if (mended.size === 0 || !scratch) {
    const isOnlyMergeStale = isToBlame && scratch && comparison.head !== comparison.ref;
    return sentence(isOnlyMergeStale ? 'Merge the base branch into this one before you rebuild the index.' : '');
  }

  if (commitIndex && isToBlame && run.ownBranch !== undefined) {
    const commit = await scratch.commit(comparison.head, mended, commitMessage(run.ownBranch), WORKFLOW_BOT);
    const refusal = await scratch.push(commit, run.ownBranch);
    if (refusal === null) return sentence(committedText(commit, run));
    const advice = 'That takes `contents: write` and a branch that is not protected. The job summary has the patch.';
    command(workflowCommand('warning', `The index could not be committed: ${redact(refusal)}. ${advice}`));
  }

  const patch = await scratch.patch(comparison.head, mended);
  if (Buffer.byteLength(patch) > LONGEST_PATCH) return sentence('The patch that mends the index is too long to show.');
  const longestRun = (patch.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 2);
  const fence = '`'.repeat(longestRun + 1);
  return {
    inSummary: paragraphs(
      '#### Mend the index',
      `Give this patch to \`git apply\` on ${code(shortId(comparison.head))}, and commit. In a clone, \`toolkit hooks install\` keeps the index fresh from then on.`,
      `${fence}diff\n${patch}${fence}`,
    ),
    inComment: isToBlame ? 'The job summary has a patch that mends the index.' : '',
  };
}

function sentence(text: string): Mend {
  return { inSummary: text, inComment: text };
}

function commitMessage(branch: string): string {
  // Without these words, Dependabot stops rebasing a branch that someone else has added to.
  return `chore: update the project index${branch.startsWith('dependabot/') ? '\n\n[dependabot skip]' : ''}`;
}

function committedText(commit: string, { serverUrl, owner, repo, pullRequest }: Run): string {
  const link = `[${code(shortId(commit))}](${serverUrl}/${owner}/${repo}/commit/${commit})`;
  const approval = "If the workflow's own token pushed it, its runs wait until someone approves them.";
  return `The index was mended in ${link}.${pullRequest ? ` ${prose(approval)}` : ''}`;
}

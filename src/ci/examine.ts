import { ToolkitError } from '../base/errors.ts';
import type { Finding } from '../base/findings.ts';
import { type IndexFiles, mendedIndex } from '../commands/mended-index.ts';
import { withOlderFindings } from '../commands/older-findings.ts';
import { type Review, review } from '../commands/review.ts';
import { type Comparison, chooseComparison } from './comparison.ts';
import type { Settings } from './settings.ts';
import type { Source } from './source.ts';
import type { Trigger } from './trigger.ts';

/** All that a run finds out, whichever host it is on. */
export interface Examination {
  comparison: Comparison;
  review: Review;
  /**
   * What brings the index of the head commit up to date. Empty where it is, or where the commit has
   * none.
   */
  mended: IndexFiles;
  /**
   * With the findings that the change did not cause, for hosts that take a missing one as mended.
   */
  allFindings(): Promise<Finding[]>;
}

export async function examine(
  trigger: Trigger,
  source: Source,
  { failOn, recording }: Settings,
): Promise<Examination> {
  const comparison = await chooseComparison(trigger, source);
  const { ref, head, base, configRef, sparesInherited } = comparison;
  const result = await review({ ...source.place, ...comparison, failOn, recording, precise: true });
  // On the default branch a cycle is reported at one place in all runs, not first at the line that
  // closed it.
  const reportBase = (sparesInherited && base) || ref;
  // A merge group's commit is on no branch that a patch could be applied to.
  const needsMend = result.index === 'stale' && trigger.event !== 'merge_group';
  const mended = needsMend
    ? await mendedIndex({ ...source.place, ref: head, configRef }).catch(withoutMend)
    : undefined;
  // An index that is rebuilt on such a branch would conflict with the base's.
  const isOnlyMergeStale = head !== ref && mended?.size === 0;
  return {
    comparison,
    review: isOnlyMergeStale
      ? withStaleHint(result, (hint) => `First merge the base branch into this one. Then: ${hint}`)
      : result,
    mended: mended ?? new Map(),
    allFindings: () =>
      withOlderFindings(
        { ...source.place, ref, base: reportBase, configRef, failOn },
        result.findings,
      ),
  };
}

/** Rewords the next step of the findings that blame the change for a stale index. */
export function withStaleHint(result: Review, reword: (hint: string) => string): Review {
  const findings = result.findings.map((finding) =>
    blamesForStaleness(finding) ? { ...finding, hint: reword(finding.hint ?? '') } : finding,
  );
  return { ...result, findings };
}

export function blamesForStaleness({ rule, inherited }: Finding): boolean {
  return rule === 'stale-index' && !inherited;
}

/**
 * The head may be out of reach, or have a config that only the merge mends. The verdict stands
 * without a patch.
 */
function withoutMend(error: unknown): undefined {
  if (error instanceof ToolkitError) return undefined;
  throw error;
}

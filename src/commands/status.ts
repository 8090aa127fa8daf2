import { INDEX_JSON, INDEX_MARKDOWN } from '../base/own-files.ts';
import { count } from '../base/wording.ts';
import { loadSources } from '../code/sources.ts';
import type { Drift } from '../index/drift.ts';
import { assessFreshness, type Tier } from '../index/freshness.ts';
import { invocationOf } from '../index/invocation.ts';
import { type Answer, answer, type Options } from './answer.ts';

export interface StatusResult extends Answer {
  tier: Tier;
  /**
   * The share of the index's entries that a rebuild leaves unchanged, from 0 to 100. Null with no
   * index.
   */
  score: number | null;
  pin: { commit: string; date: string } | null;
  daysSince: number | null;
  /** Null when the pinned commit is not in reach. */
  commitsSince: number | null;
  drifted: Pick<Drift, 'path' | 'change' | 'detail'>[];
  /** Why the tier is not `fresh`, apart from what drifted. */
  reasons: string[];
  /** How this team starts the command. */
  invocation: string;
}

/** How fresh the index is. */
export async function status(options: Options = {}): Promise<StatusResult> {
  return answer(options, async (project): Promise<Omit<StatusResult, 'commit' | 'snapshot'>> => {
    const freshness = await assessFreshness(project, true);
    const invocation = await invocationOf(project);
    if (!freshness) {
      return {
        tier: 'missing',
        score: null,
        pin: null,
        daysSince: null,
        commitsSince: null,
        drifted: [],
        reasons: [],
        invocation,
        warnings: [],
      };
    }
    const { tier, score, stored, age, drift, driftFromUpgrade, unread, markdownDriftsAt } =
      freshness;
    const reasons = [
      stored.damage && `${INDEX_JSON} ${stored.damage}.`,
      markdownDriftsAt !== null && `${INDEX_MARKDOWN} differs from a rebuild.`,
      age?.reason && `The pin ${age.reason}.`,
      driftFromUpgrade.length > 0 &&
        `An earlier version of the toolkit wrote it, and this one reads more. The next commit with the hooks renews it, and so does \`${invocation} index\`.`,
      unread.length > 0 && `${count(unread.length, 'file')} cannot be read.`,
    ];
    return {
      tier,
      score,
      pin: stored.pin && { commit: stored.pin.commit, date: stored.pin.date },
      daysSince: age?.days ?? null,
      commitsSince: age?.commits ?? null,
      drifted: drift.map(({ path, change, detail }) => ({ path, change, detail })),
      reasons: reasons.filter((reason) => typeof reason === 'string'),
      invocation,
      warnings: (await loadSources(project)).warnings,
    };
  });
}

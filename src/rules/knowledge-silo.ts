import { groupBy } from '../base/collections.ts';
import { commitsWithin } from '../history/hotspots.ts';
import type { Rule } from './rule.ts';
import { AUDIT_DAYS } from './shared/audit-context.ts';
import { MOST_OF_A_RULE, riskFromHistory } from './shared/risk.ts';

const LEAST = { authors: 4, commits: 6, complexity: 25, share: 0.9 };
/** Where one person writes more of everything than this, no single file stands out. */
const MOST_OVERALL_SHARE = 0.6;

export const rule: Rule = {
  audit({ hotspots, recent }) {
    const all = commitsWithin(recent, AUDIT_DAYS);
    const shares = [...groupBy(all, ({ author }) => author.key).values()].map(
      (own) => own.length / all.length,
    );
    if (shares.length < LEAST.authors || shares.some((share) => share > MOST_OVERALL_SHARE))
      return [];
    return hotspots
      .filter(
        ({ commits, complexity }) =>
          commits >= LEAST.commits && (complexity ?? 0) >= LEAST.complexity,
      )
      .filter(({ mainAuthor }) => mainAuthor.share >= LEAST.share)
      .slice(0, MOST_OF_A_RULE)
      .map(({ path, commits, mainAuthor, recentCommits }) => {
        const own = Math.round(commits * mainAuthor.share);
        const message = `One person made ${own} of the ${commits} commits to ${path} in ${AUDIT_DAYS} days.`;
        return riskFromHistory([path], message, recentCommits);
      });
  },
};

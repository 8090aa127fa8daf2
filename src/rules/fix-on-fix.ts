import { SECONDS_PER_DAY } from '../base/time.ts';
import { count } from '../base/wording.ts';
import { isFix } from '../history/commit-kinds.ts';
import { commitsByFile, commitsWithin } from '../history/hotspots.ts';
import type { Rule } from './rule.ts';
import { AUDIT_DAYS } from './shared/audit-context.ts';
import { MOST_OF_A_RULE, riskFromHistory } from './shared/risk.ts';

const SOON_DAYS = 3;
/** Fixes that are closer are one piece of work, or one branch that was rebased. */
const LEAST_GAP_SECONDS = 3600;
const LEAST_QUICK_FIXES = 3;

export const rule: Rule = {
  audit({ hotspots, recent }) {
    const byFile = commitsByFile(commitsWithin(recent, AUDIT_DAYS));
    const risks = hotspots.flatMap(({ path, commits }) => {
      const fixes = (byFile.get(path) ?? []).filter(({ subject }) => isFix(subject));
      const quick = fixes.filter(({ time }, at) => {
        const gap = time - (fixes[at + 1]?.time ?? time);
        return gap >= LEAST_GAP_SECONDS && gap <= SOON_DAYS * SECONDS_PER_DAY;
      });
      if (quick.length < LEAST_QUICK_FIXES || fixes.length * 2 < commits) return [];

      const all = `${count(fixes.length, 'fix', 'fixes')} in ${AUDIT_DAYS} days`;
      const message = `${path} had ${all}, ${quick.length} of them within ${SOON_DAYS} days of another.`;
      const ids = quick.map(({ id }) => id);
      return riskFromHistory([path], message, ids);
    });
    return risks.slice(0, MOST_OF_A_RULE);
  },
};

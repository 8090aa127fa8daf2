import { count } from '../base/wording.ts';
import type { Hotspot } from '../history/hotspots.ts';
import type { Problem, Rule } from './rule.ts';
import { AUDIT_DAYS, type AuditContext } from './shared/audit-context.ts';
import type { HotFunction } from './shared/hot-functions.ts';
import { risk } from './shared/risk.ts';

const LEAST = { commits: 8, complexity: 40 };
const MOST_NAMED = 3;
const FUNCTIONS_NAMED = 3;

export const rule: Rule = {
  async audit(context) {
    const { hotspots } = context;
    // Tukey's fence for what lies far out.
    const scoreAt = (share: number): number =>
      hotspots[Math.floor(hotspots.length * share)]?.score ?? 0;
    const fence = scoreAt(0.25) + 3 * (scoreAt(0.25) - scoreAt(0.75));
    const outliers = hotspots.filter(
      ({ score, commits, complexity }) =>
        score > Math.max(fence, scoreAt(0) / 3) &&
        commits >= LEAST.commits &&
        (complexity ?? 0) >= LEAST.complexity,
    );
    return Promise.all(outliers.slice(0, MOST_NAMED).map((each) => problemOf(each, context)));
  },
};

async function problemOf(
  { path, commits, fixes, complexity, recentCommits }: Hotspot,
  { trendOf }: AuditContext,
): Promise<Problem> {
  const trend = await trendOf(path);
  const hottest = trend.functions.slice(0, FUNCTIONS_NAMED);
  const figures = `has complexity ${complexity} and ${commits} commits in ${AUDIT_DAYS} days${fixes > 0 ? `, ${count(fixes, 'of them a fix', 'of them fixes')}` : ''}`;
  const named = hottest.map(
    (each) =>
      `${each.name === 'default' ? 'its default export' : `\`${each.name}\``} (${count(each.commits, 'change')}, ${growthOf(each)})`,
  );
  const inside =
    named.length > 0 ? ` Hottest in its last ${trend.commits}: ${named.join(', ')}.` : '';
  return risk([path], `${path} ${figures}.${inside}`, [
    ...hottest.map(({ name, line }) => ({ path, line, detail: `declares ${name}` })),
    ...(hottest.length === 0 ? [{ path, line: 1 }] : []),
    ...recentCommits.slice(0, 3).map((commit) => ({ commit })),
  ]);
}

function growthOf({ branches, branchesBefore }: HotFunction): string {
  const now = count(branches, 'branch', 'branches');
  if (branchesBefore === null) return `new, with ${now}`;
  if (branchesBefore === branches) return `steady at ${now}`;
  return `${branches > branchesBefore ? 'rising' : 'falling'} from ${branchesBefore} to ${now}`;
}

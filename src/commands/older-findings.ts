import type { Finding } from '../base/findings.ts';
import { bySeverity } from '../base/findings.ts';
import { openChange } from '../change/change.ts';
import { isFixture } from '../plugins/file-roles.ts';
import { RULES, ruleNamed } from '../rules/all.ts';
import type { Standards } from '../rules/judge.ts';
import { judgeChange } from '../rules/judge.ts';
import { answer, type InternalOptions } from './answer.ts';
import type { ChangeOptions } from './base.ts';

/**
 * The rules that `check` reports only for what a change adds, although their findings outlast it.
 */
const LASTING_RULES = RULES.filter(({ lastsAs }) => lastsAs);

/**
 * Adds the load crashes, cycles and layer violations that the base already had. Code scanning and
 * Code Quality take each report as the whole truth, and would close the alerts of those that it
 * leaves out.
 */
export async function withOlderFindings(
  options: InternalOptions & ChangeOptions & Pick<Standards, 'failOn'>,
  ofChange: readonly Finding[],
): Promise<Finding[]> {
  const { findings } = await answer(options, async (project) => {
    const verdict = await judgeChange(await openChange(project, options.base), LASTING_RULES, {
      all: true,
      failOn: options.failOn,
    });
    return {
      findings: verdict.findings.filter((finding) => !isLoopOfFixtures(finding)),
      warnings: [],
    };
  });
  return [...ofChange.filter(({ rule }) => !ruleNamed(rule)?.lastsAs), ...findings].sort(
    bySeverity,
  );
}

function isLoopOfFixtures({ rule, evidence }: Finding): boolean {
  return rule === 'cycle' && evidence.every((item) => 'path' in item && isFixture(item.path));
}

import { compareText, groupBy } from '../../base/collections.ts';
import type { Finding } from '../../base/findings.ts';
import { bySeverity } from '../../base/findings.ts';
import { fingerprintFor } from '../../base/hash.ts';
import { ruleNamed } from '../all.ts';
import type { Problem } from '../rule.ts';
import type { RuleRow } from './row.ts';

export function findingOf(
  row: RuleRow,
  { identity, paths: _, severity, mendAt, ...problem }: Problem,
): Finding {
  const [first] = problem.evidence;
  const isFirst =
    first && 'path' in first && first.path === mendAt?.path && first.line === mendAt.line;
  return {
    rule: row.id,
    severity: severity ?? row.severity,
    ...(identity && { fingerprint: fingerprintFor(row.id, ...identity) }),
    ...problem,
    ...(mendAt && !isFirst && { mendAt }),
  };
}

/** Takes findings rule by rule. Gives the gravest first, and those of one family file by file. */
export function inListingOrder(findings: readonly Finding[]): Finding[] {
  const familyOf = ({ rule }: Finding): string | undefined => ruleNamed(rule)?.family;
  const fileOf = ({ evidence: [first] }: Finding): string =>
    first && 'path' in first ? first.path : '';
  const lineOf = ({ rule, evidence }: Finding): number => {
    const last = ruleNamed(rule)?.isListedByLine ? evidence.at(-1) : undefined;
    return last && 'line' in last ? last.line : 0;
  };
  const byPlace = (a: Finding, b: Finding): number =>
    compareText(fileOf(a), fileOf(b)) || lineOf(a) - lineOf(b);
  return [...groupBy(findings, (finding) => familyOf(finding) ?? finding.rule).values()]
    .flatMap((group) => (group.some(familyOf) ? group.sort(byPlace) : group))
    .sort(bySeverity);
}

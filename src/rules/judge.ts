import type { Finding, Severity } from '../base/findings.ts';
import type { Change } from '../change/change.ts';
import { type ImportVerdict, judgeImports } from '../check/import-rules.ts';
import { danglingFindings } from './dangling-import.ts';
import { forgottenPartners } from './missing-cochange.ts';
import { acceptanceFinder } from './shared/accept.ts';

const ORDER: Severity[] = ['error', 'warning', 'note'];

export function bySeverity(a: Finding, b: Finding): number {
  return ORDER.indexOf(a.severity) - ORDER.indexOf(b.severity);
}

/** Every finding about the code of a change. With `all`, cycles and layer violations that the base had count too. */
export async function judgeChange(change: Change, all = false): Promise<ImportVerdict> {
  const [verdict, dangling, forgotten] = await Promise.all([
    judgeImports(change, all),
    danglingFindings(change),
    forgottenPartners(change),
  ]);
  const reasonFor = acceptanceFinder(change.head.config.accept);
  for (const { paths, ...finding } of [...dangling, ...forgotten]) {
    const reason = reasonFor(finding.rule, paths);
    const { severity: _, ...unrated } = finding;
    if (reason === undefined) verdict.findings.push(finding);
    else verdict.accepted.push({ ...unrated, reason });
  }
  verdict.findings.sort(bySeverity);
  return verdict;
}

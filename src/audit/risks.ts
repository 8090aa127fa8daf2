import type { Finding } from '../base/findings.ts';
import { RULES } from '../rules/all.ts';
import { acceptanceFinder } from '../rules/shared/accept.ts';
import type { AuditContext } from '../rules/shared/audit-context.ts';
import { findingOf, inListingOrder } from '../rules/shared/findings.ts';
import type { AuditPart } from '../rules/shared/row.ts';
import { asConfigured, isOn } from '../rules/shared/severity.ts';

/** Runs the rules that the table lists for these parts of the audit. */
export async function findRisks(
  context: AuditContext,
  parts: readonly AuditPart[],
): Promise<{ findings: Finding[]; accepted: number }> {
  const { config } = context.project;
  const reasonFor = acceptanceFinder(config.accept);
  const findings: Finding[] = [];
  let accepted = 0;
  for (const row of parts.flatMap((part) => RULES.filter(({ audits }) => audits?.includes(part)))) {
    if (!isOn(row, config)) continue;
    const { rule } = await row.load();
    for (const problem of (await rule.audit?.(context)) ?? []) {
      if (reasonFor(row.id, problem.paths ?? []) === undefined)
        findings.push(asConfigured(findingOf(row, problem), row, config));
      else accepted += 1;
    }
  }
  return { findings: inListingOrder(findings), accepted };
}

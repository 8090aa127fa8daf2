import { groupBy } from '../base/collections.ts';
import { bySeverity, type Finding } from '../base/findings.ts';
import { RULES, ruleNamed } from '../rules/all.ts';
import { acceptanceFinder } from '../rules/shared/accept.ts';
import type { AuditContext } from '../rules/shared/audit-context.ts';
import { findingOf, inListingOrder } from '../rules/shared/findings.ts';
import type { Advice, AuditPart, RuleRow } from '../rules/shared/row.ts';
import { asConfigured, isOn } from '../rules/shared/severity.ts';
import { type Coverage, coverageOf } from './coverage.ts';
import type { Claim } from './ledger.ts';

export type Risk = Finding & Partial<Omit<Advice, 'nextStep'>>;

const FIRST = 5;

/** Runs the rules that the table lists for these parts of the audit. */
export async function findRisks(
  context: AuditContext,
  parts: readonly AuditPart[],
): Promise<{ findings: Risk[]; accepted: number; coverage: Coverage[] }> {
  const { config } = context.project;
  const reasonFor = acceptanceFinder(config.accept);
  const rows = parts.flatMap((part) => RULES.filter(({ audits }) => audits?.includes(part)));
  const runs = (row: RuleRow): boolean => isOn(row, config);
  const findings: Finding[] = [];
  let accepted = 0;
  for (const row of rows.filter(runs)) {
    const { rule } = await row.load();
    for (const problem of (await rule.audit?.(context)) ?? []) {
      const cited = problem.evidence.flatMap((item) => ('path' in item ? item.path : []));
      if (![...(problem.paths ?? []), ...cited.slice(0, 1)].some(context.isAsked)) continue;
      if (reasonFor(row.id, problem.paths ?? []) === undefined)
        findings.push(asConfigured(findingOf(row, problem), row, config));
      else accepted += 1;
    }
  }
  return {
    findings: inListingOrder(findings).map(withAdvice),
    accepted,
    coverage: coverageOf(context, rows, runs),
  };
}

function withAdvice(finding: Finding): Risk {
  const advice = ruleNamed(finding.rule)?.advice;
  if (!advice) return finding;
  const { consequence, nextStep, confidence } = advice;
  return { ...finding, hint: finding.hint ?? nextStep, consequence, confidence };
}

/** An error or a warning stands alone, and the notes of one rule together. */
export function inGroups(findings: readonly Risk[]): [Risk, ...Risk[]][] {
  return [...groupBy(findings, (risk) => (risk.severity === 'note' ? risk.rule : risk)).values()];
}

/**
 * The ids of the claims to act on first. Within a severity each rule has its turn before any has a
 * second, so that five of a kind hide nothing else. A file is the subject of only one.
 */
export function firstToFix(claims: readonly Claim[]): string[] {
  const risks = claims.flatMap(({ id, rule, severity, text }) =>
    rule && severity && severity !== 'note'
      ? { id, rule, severity, subject: /^\S+\.\w+ /.exec(text)?.[0] ?? id }
      : [],
  );
  const placeOf = (id: string): number => {
    const { family } = ruleNamed(id) ?? {};
    return (
      RULES.findIndex((row) => row.id === id) + (family || id === 'load-crash' ? 0 : RULES.length)
    );
  };
  return [...groupBy(risks, ({ rule }) => rule).values()]
    .flatMap((own) => own.map((risk, turn) => ({ ...risk, turn })))
    .sort(
      (a, b) =>
        Math.min(a.turn, 1) - Math.min(b.turn, 1) ||
        bySeverity(a, b) ||
        a.turn - b.turn ||
        placeOf(a.rule) - placeOf(b.rule),
    )
    .filter(({ subject }, at, all) => all.findIndex((other) => other.subject === subject) === at)
    .slice(0, FIRST)
    .sort(bySeverity)
    .map(({ id }) => id);
}

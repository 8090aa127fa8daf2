import type { Finding, Warning } from '../base/findings.ts';
import type { Change } from '../change/change.ts';
import type { RuleRow, Subject } from './all.ts';
import { FAILING_RULES, RULES, ruleNamed } from './all.ts';
import type { Leniency, Problem, Suspect } from './rule.ts';
import { acceptanceFinder } from './shared/accept.ts';
import { findingOf, inListingOrder } from './shared/findings.ts';

// Runs the rules of the table on a change.

export interface Judgement {
  findings: Finding[];
  accepted: (Omit<Finding, 'severity'> & { reason: string })[];
  /** How many findings of each rule the base already had. */
  existing: Record<string, number>;
}

export interface Standards extends Partial<Leniency> {
  /** Count what the base already had. */
  all?: boolean | undefined;
}

export function rulesChecking(subject: Subject): RuleRow[] {
  return RULES.filter(({ checks }) => checks === subject);
}

export async function judgeChange(
  change: Change,
  rows: readonly RuleRow[],
  { all = false, sparesInherited = false, sparesAge }: Standards = {},
): Promise<Judgement> {
  const outcomes = await Promise.all(
    rows.map(async (row) => {
      const { rule } = await row.load();
      const problems = (await rule.judge?.(change, { sparesInherited, sparesAge })) ?? [];
      return {
        row,
        suspects: [...problems.map(asNew), ...((await rule.suspects?.(change)) ?? [])],
      };
    }),
  );

  const reasonFor = acceptanceFinder(change.head.config.accept);
  const judgement: Judgement = { findings: [], accepted: [], existing: {} };
  for (const { row, suspects } of outcomes) {
    for (const { age, paths, describe } of suspects) {
      const reason = reasonFor(row.id, paths);
      if (reason !== undefined) {
        const { severity: _, ...unrated } = findingOf(row, describe());
        judgement.accepted.push({ ...unrated, reason });
      } else if (age === 'new' || all) judgement.findings.push(findingOf(row, describe()));
      else if (age === 'unknown')
        judgement.findings.push(findingOf(row, ofUnknownAge(describe(), change)));
      else judgement.existing[row.id] = (judgement.existing[row.id] ?? 0) + 1;
    }
  }
  return { ...judgement, findings: inListingOrder(judgement.findings) };
}

function asNew(problem: Problem): Suspect {
  return { age: 'new', paths: problem.paths ?? [], describe: () => problem };
}

function ofUnknownAge(problem: Problem, { baseline }: Change): Problem {
  const doubt = baseline.doubt ?? 'A file of the base could not be read in full.';
  return { ...problem, severity: 'warning', hint: `It is unknown whether this is new. ${doubt}` };
}

export async function warningsOf(change: Change, rows: readonly RuleRow[]): Promise<Warning[]> {
  const warnings = await Promise.all(
    rows.map(async ({ load }) => (await load()).rule.warnings?.(change) ?? []),
  );
  return warnings.flat();
}

/**
 * `failOn` decides between an error and a warning. A finding that its rule only warned of stays a
 * warning.
 */
export function rated(finding: Finding, failOn: readonly string[] = FAILING_RULES): Finding {
  const row = ruleNamed(finding.rule);
  const couldFail =
    finding.severity === 'error' || (row?.fails && finding.severity === row.severity);
  return couldFail
    ? { ...finding, severity: failOn.includes(finding.rule) ? 'error' : 'warning' }
    : finding;
}

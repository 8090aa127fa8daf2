import type { Finding, Warning } from '../base/findings.ts';
import type { Change } from '../change/change.ts';
import { RULES } from './all.ts';
import type { Leniency, Problem, Suspect } from './rule.ts';
import { acceptanceFinder } from './shared/accept.ts';
import { findingOf, inListingOrder } from './shared/findings.ts';
import type { RuleRow, Subject } from './shared/row.ts';
import { asConfigured, asGated, failingRules, isOn } from './shared/severity.ts';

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
  /** The rules whose findings are errors, whatever the config says. */
  failOn?: readonly string[] | undefined;
  /** False where nothing fails, so that each finding keeps the severity of its rule. */
  isGate?: boolean;
}

export function rulesChecking(subject: Subject): RuleRow[] {
  return RULES.filter(({ checks }) => checks === subject);
}

export async function judgeChange(
  change: Change,
  rows: readonly RuleRow[],
  { all = false, sparesInherited = false, sparesAge, failOn, isGate = true }: Standards = {},
): Promise<Judgement> {
  const { config } = change.head;
  const terms = {
    all,
    sparesInherited,
    sparesAge,
    failing: isGate ? failingRules(config, failOn) : [],
  };
  const rate = (row: RuleRow, problem: Problem): Finding => {
    const finding = findingOf(row, problem);
    return isGate
      ? asGated(finding, row, config, terms.failing)
      : asConfigured(finding, row, config);
  };
  const outcomes = await Promise.all(
    rows
      .filter((row) => isOn(row, config))
      .map(async (row) => {
        const { rule } = await row.load();
        const problems = (await rule.judge?.(change, terms)) ?? [];
        return {
          row,
          suspects: [...problems.map(asNew), ...((await rule.suspects?.(change, terms)) ?? [])],
        };
      }),
  );

  const reasonFor = acceptanceFinder(config.accept);
  const judgement: Judgement = { findings: [], accepted: [], existing: {} };
  for (const { row, suspects } of outcomes) {
    for (const { age, paths, acceptedFor, describe } of suspects) {
      const reason = reasonFor(row.id, paths) ?? acceptedFor;
      if (reason !== undefined) {
        const { severity: _, ...unrated } = findingOf(row, describe());
        judgement.accepted.push({ ...unrated, reason });
      } else if (age === 'new' || all) judgement.findings.push(rate(row, describe()));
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
    rows
      .filter((row) => isOn(row, change.head.config))
      .map(async ({ load }) => (await load()).rule.warnings?.(change) ?? []),
  );
  return warnings.flat();
}

import type { Finding } from '../base/findings.ts';
import { type Change, openChange } from '../change/change.ts';
import type { ImportVerdict } from '../check/import-rules.ts';
import { loadGraph } from '../code/graph/graph.ts';
import { emptyLayerWarnings } from '../code/graph/layers.ts';
import { assessFreshness, type Tier } from '../index/freshness.ts';
import { ignoredConfigWarnings } from '../project/config/load.ts';
import { bySeverity, judgeChange } from '../rules/judge.ts';
import { judgeDocuments } from '../rules/shared/documents.ts';
import { judgeIndex, type Leniency } from '../rules/stale-index.ts';
import { judgeNotes } from '../rules/stale-note.ts';
import { type Answer, answer } from './answer.ts';
import { type Base, type ChangeOptions, describeBase } from './base.ts';

export interface CheckOptions extends ChangeOptions {
  /** Count findings that the base already had. */
  all?: boolean | undefined;
}

export interface CheckResult extends Answer, ImportVerdict {
  /** False when any finding is an error. */
  passed: boolean;
  base: Base;
  /** Null when the config keeps the index local, so that it is not checked. */
  index: Tier | null;
}

/** The gate: a stale index, a new cycle or a new layer violation fails it. */
export async function check(options: CheckOptions = {}): Promise<CheckResult> {
  const { base, all = false } = options;
  return answer(options, async (project) =>
    checkChange(await openChange(project, base), { all, sparesInherited: base !== undefined && !all }),
  );
}

export interface Strictness extends Leniency {
  all?: boolean;
  /** The rules whose findings are errors. */
  failOn?: readonly string[] | undefined;
}

/** A compiler reports a dangling import anyway, and a generated file can make one out of nothing. */
export const FAILING_RULES = ['stale-index', 'cycle', 'layer'];
export const RULES_THAT_MAY_FAIL = [...FAILING_RULES, 'package-cycle', 'dangling-import'];

export function rated(finding: Finding, failOn: readonly string[] = FAILING_RULES): Finding {
  const couldFail = finding.severity === 'error' || finding.rule === 'package-cycle';
  return couldFail ? { ...finding, severity: failOn.includes(finding.rule) ? 'error' : 'warning' } : finding;
}

export async function checkChange(
  change: Change,
  { all, failOn, ...leniency }: Strictness,
): Promise<Omit<CheckResult, 'commit' | 'snapshot'>> {
  const project = change.head;
  const { track } = project.config.index;
  const [graph, freshness, ofCode, ...ofProse] = await Promise.all([
    loadGraph(project),
    track ? assessFreshness(project) : null,
    judgeChange(change, all),
    judgeNotes(change),
    judgeDocuments(change),
  ]);
  const findings = [
    ...(await judgeIndex(change, freshness, leniency)),
    ...ofCode.findings,
    ...ofProse.flatMap(({ findings }) => findings),
  ]
    .map((finding) => rated(finding, failOn))
    .sort(bySeverity);
  const { base, warnings } = describeBase(change);
  return {
    passed: findings.every(({ severity }) => severity !== 'error'),
    base,
    index: track ? (freshness?.tier ?? 'missing') : null,
    ...ofCode,
    findings,
    warnings: [
      ...warnings,
      ...ignoredConfigWarnings(project.repository, project.snapshot),
      ...ofProse.flatMap((judged) => judged.warnings),
      ...emptyLayerWarnings(graph, project.config.layers),
      ...graph.warnings,
    ],
  };
}

import type { BlindSpot } from '../base/findings.ts';
import { bySeverity } from '../base/findings.ts';
import { gateBlindSpots } from '../change/blind-spots.ts';
import { type Change, openChange } from '../change/change.ts';
import { loadGraph } from '../code/graph/graph.ts';
import type { Tier } from '../index/freshness.ts';
import { ignoredConfigWarnings } from '../project/config/load.ts';
import { RULES } from '../rules/all.ts';
import type { Judgement, Standards } from '../rules/judge.ts';
import { judgeChange, rulesChecking, warningsOf } from '../rules/judge.ts';
import { isOn } from '../rules/shared/severity.ts';
import { freshnessOf } from '../rules/shared/tracked-index.ts';
import { type Answer, answer } from './answer.ts';
import { type Base, type ChangeOptions, describeBase } from './base.ts';

export interface CheckOptions extends ChangeOptions {
  /** Count findings that the base already had. */
  all?: boolean | undefined;
}

export interface CheckResult extends Answer, Judgement {
  /** False when any finding is an error. */
  passed: boolean;
  base: Base;
  /** Null when the config keeps the index local, so that it is not checked. */
  index: Tier | null;
  /** The rules that the config switches off. Absent where there are none. */
  off?: string[];
  /** Where a cycle, a violation or a use of what is gone may have been missed. */
  blindSpots: BlindSpot[];
}

/** The gate: a stale index, a load crash, a new cycle or a new layer violation fails it. */
export async function check(options: CheckOptions = {}): Promise<CheckResult> {
  const { base, all = false } = options;
  return answer(options, async (project) =>
    checkChange(await openChange(project, base), {
      all,
      sparesInherited: base !== undefined && !all,
    }),
  );
}

export async function checkChange(
  change: Change,
  standards: Standards,
): Promise<Omit<CheckResult, 'commit' | 'snapshot'>> {
  const project = change.head;
  const { track } = project.config.index;
  const upkeep = rulesChecking('upkeep').filter(({ id }) => project.config.rules[id]);
  const [graph, freshness, ofIndex, ofCode, ofProse, blindSpots] = await Promise.all([
    loadGraph(project),
    track ? freshnessOf(project) : null,
    judgeChange(change, rulesChecking('index'), standards),
    judgeChange(change, [...rulesChecking('code'), ...upkeep], standards),
    judgeChange(change, rulesChecking('prose'), standards),
    gateBlindSpots(change, standards.all ?? false),
  ]);
  const findings = [...ofIndex.findings, ...ofCode.findings, ...ofProse.findings].sort(bySeverity);
  const off = RULES.filter((row) => row.checks && !isOn(row, project.config)).map(({ id }) => id);
  const { base, warnings } = describeBase(change);
  return {
    passed: findings.every(({ severity }) => severity !== 'error'),
    base,
    index: track ? (freshness?.tier ?? 'missing') : null,
    ...(off.length > 0 && { off }),
    ...ofCode,
    findings,
    blindSpots,
    warnings: [
      ...warnings,
      ...ignoredConfigWarnings(project.repository, project.snapshot),
      ...(await warningsOf(change, (['index', 'prose', 'code'] as const).flatMap(rulesChecking))),
      ...graph.warnings,
    ],
  };
}

import type { Finding } from '../base/findings.ts';
import { openChange } from '../change/change.ts';
import { bySeverity, judgeChange } from '../check/change-rules.ts';
import type { ImportVerdict } from '../check/import-rules.ts';
import { judgeIndex } from '../check/index-rule.ts';
import { loadGraph, nodesOf } from '../graph/graph.ts';
import { emptyLayerWarnings } from '../graph/layers.ts';
import { assessFreshness, type Tier } from '../index/freshness.ts';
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
  return answer(options, async (project) => {
    const { all = false } = options;
    const { track } = project.config.index;
    const [change, graph, freshness] = await Promise.all([
      openChange(project, options.base),
      loadGraph(project),
      track ? assessFreshness(project) : null,
    ]);
    const [ofIndex, ofImports] = await Promise.all([
      judgeIndex(change, freshness, options.base !== undefined && !all),
      judgeChange(change, all),
    ]);
    // A compiler reports a dangling import anyway, and a generated file can make one out of nothing.
    const advisory = (finding: Finding): Finding =>
      finding.rule === 'dangling-import' ? { ...finding, severity: 'warning' } : finding;
    const findings = [...ofIndex, ...ofImports.findings.map(advisory)].sort(bySeverity);
    const { base, warnings } = describeBase(change);
    return {
      passed: findings.every(({ severity }) => severity !== 'error'),
      base,
      index: track ? (freshness?.tier ?? 'missing') : null,
      ...ofImports,
      findings,
      warnings: [...warnings, ...emptyLayerWarnings(nodesOf(graph), project.config.layers), ...graph.warnings],
    };
  });
}

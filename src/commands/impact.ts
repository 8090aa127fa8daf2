import type { Finding } from '../base/findings.ts';
import { openChange } from '../change/change.ts';
import { judgeImports } from '../check/import-rules.ts';
import { loadGraph } from '../graph/graph.ts';
import { type Impact, mapImpact } from '../impact/impact.ts';
import { type Answer, answer } from './answer.ts';
import { type Base, type ChangeOptions, describeBase } from './base.ts';

export type ImpactOptions = ChangeOptions;

export interface ImpactResult extends Answer, Impact {
  base: Base;
  findings: Finding[];
}

/** What a change affects. Every list is complete and has the nearest first. */
export async function impact(options: ImpactOptions = {}): Promise<ImpactResult> {
  return answer(options, async (project) => {
    const change = await openChange(project, options.base);
    const [map, { findings }, graph] = await Promise.all([
      mapImpact(change),
      judgeImports(change, false),
      loadGraph(project),
    ]);
    const { base, warnings } = describeBase(change);
    return { base, ...map, findings, warnings: [...warnings, ...graph.warnings] };
  });
}

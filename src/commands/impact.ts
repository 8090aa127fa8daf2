import type { Finding } from '../base/findings.ts';
import { openChange } from '../change/change.ts';
import { loadGraph } from '../code/graph/graph.ts';
import { type Impact, mapImpact } from '../impact/impact.ts';
import { judgeChange, rulesChecking } from '../rules/judge.ts';
import { type Answer, answer } from './answer.ts';
import { type Base, type ChangeOptions, describeBase } from './base.ts';

export interface ImpactOptions extends ChangeOptions {
  /** Follow changed members of classes and interfaces to their callers, with the type checker. */
  precise?: boolean | undefined;
  /** Also list every test that cannot be ruled out, such as those in a blind spot's scope. */
  safe?: boolean | undefined;
}

export interface ImpactResult extends Answer, Impact {
  base: Base;
  findings: Finding[];
}

/** What a change affects. Every list is complete and has the nearest first. */
export async function impact(options: ImpactOptions = {}): Promise<ImpactResult> {
  return answer(options, async (project) => {
    const change = await openChange(project, options.base);
    const [map, { findings }, graph] = await Promise.all([
      mapImpact(change, options),
      judgeChange(change, rulesChecking('code'), { isGate: false }),
      loadGraph(project),
    ]);
    const { base, warnings } = describeBase(change);
    if (!map.history.complete)
      warnings.push({
        message: 'History is cut off, so partners, hotspots and authors may be missing.',
      });
    return { base, ...map, findings, warnings: [...warnings, ...graph.warnings] };
  });
}

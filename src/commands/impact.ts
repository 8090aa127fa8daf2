import type { Finding } from '../base/findings.ts';
import { openChange } from '../change/change.ts';
import { loadGraph } from '../code/graph/graph.ts';
import type { Method } from '../impact/impact.ts';
import { type Impact, mapImpact } from '../impact/impact.ts';
import type { Project } from '../project/project.ts';
import { findRecording } from '../recording/store.ts';
import { judgeChange, rulesChecking } from '../rules/judge.ts';
import { type Answer, answer } from './answer.ts';
import { type Base, type ChangeOptions, describeBase } from './base.ts';

export interface ImpactOptions extends ChangeOptions {
  /** Follow changed members of classes and interfaces to their callers, with the type checker. */
  precise?: boolean | undefined;
  /** Also list every test that cannot be ruled out, such as those in a blind spot's scope. */
  safe?: boolean | undefined;
  /** A file that `toolkit record` wrote. The default is the local one, and false means none. */
  recording?: string | false | undefined;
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
      methodFor(project, options).then((method) => mapImpact(change, method)),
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

export async function methodFor(
  project: Project,
  { precise, safe, recording, cwd }: ImpactOptions,
): Promise<Method> {
  return {
    precise,
    safe,
    recording: recording === false ? undefined : await findRecording(project, recording, cwd),
  };
}

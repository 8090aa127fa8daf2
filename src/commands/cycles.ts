import { ToolkitError } from '../base/errors.ts';
import type { BlindSpot } from '../base/findings.ts';
import { graphBlindSpots } from '../code/blind-spots/overall.ts';
import type { Unresolved } from '../code/graph/edges.ts';
import { fileGroups, LOAD_ONLY } from '../code/graph/file-cycles.ts';
import { loadGraph } from '../code/graph/graph.ts';
import type { PackageCycle } from '../code/graph/package-cycles.ts';
import { describePackageCycle, packageGroups, packagePaths } from '../code/graph/package-cycles.ts';
import type { AdvisedCycle } from '../loading/cut.ts';
import { adviseOn } from '../loading/cut.ts';
import type { Grade } from '../loading/grade.ts';
import { gradeGroup, worstFirst } from '../loading/grade.ts';
import type { HiddenLoop } from '../loading/hidden-loops.ts';
import { hiddenLoops } from '../loading/hidden-loops.ts';
import type { EdgeKind } from '../plugins/languages/facts.ts';
import type { RuleId } from '../rules/all.ts';
import { acceptanceFinder } from '../rules/shared/accept.ts';
import { type Answer, answer, type Options } from './answer.ts';
import { checkedKinds } from './kinds.ts';

export interface CyclesOptions extends Options {
  /** The kinds of import that can close a cycle. The default is `load` alone. */
  kinds?: EdgeKind[] | undefined;
  /** Which of the two lists decides `passed`. The default is `file`. */
  by?: 'file' | 'package' | undefined;
}

export interface CyclesResult extends Answer {
  passed: boolean;
  by: 'file' | 'package';
  kinds: EdgeKind[];
  sourceFiles: number;
  /** Worst first. */
  cycles: (AdvisedCycle & Grade)[];
  /** They do not decide `passed`. */
  hiddenLoops: HiddenLoop[];
  packageCycles: PackageCycle[];
  /** Cycles that the config accepts. They are in neither list. */
  accepted: { rule: string; members: string[]; reason: string }[];
  unresolved: Unresolved[];
  /** Where edges are missing that could close a cycle. */
  blindSpots: BlindSpot[];
}

/** Every cycle among files, and among the packages of a workspace. */
export async function cycles(options: CyclesOptions = {}): Promise<CyclesResult> {
  const kinds = checkedKinds(options.kinds, LOAD_ONLY);
  const { by = 'file' } = options;
  if (by !== 'file' && by !== 'package')
    throw new ToolkitError(`Cycles cannot be found by "${by}".`, 'Choose file or package.');
  return answer(options, async (project) => {
    const graph = await loadGraph(project);
    const reasonFor = acceptanceFinder(project.config.accept);
    const accepted: CyclesResult['accepted'] = [];
    const counts = (rule: RuleId, members: string[], paths = members): boolean => {
      const reason = reasonFor(rule, paths);
      if (reason !== undefined) accepted.push({ rule, members, reason });
      return reason === undefined;
    };
    const groups = fileGroups(graph, kinds);
    const amongFiles = groups.filter(({ members }) => counts('cycle', members));
    const amongPackages = packageGroups(graph, kinds).filter(({ members }) =>
      counts('package-cycle', members, packagePaths(graph, members)),
    );
    const [graded, hidden] = await Promise.all([
      Promise.all(
        amongFiles.map(async (group) => ({
          ...(await adviseOn(project, group)),
          ...(await gradeGroup(project, group)),
        })),
      ),
      by === 'file' && kinds.includes('load')
        ? hiddenLoops(
            project,
            groups.map(({ members }) => members),
          )
        : [],
    ]);
    return {
      passed: (by === 'file' ? amongFiles : amongPackages).length === 0,
      by,
      kinds,
      sourceFiles: graph.sources.files.size,
      cycles: graded.sort(worstFirst),
      hiddenLoops: hidden.filter(({ files }) => counts('cycle', files)),
      packageCycles: amongPackages.map((group) => describePackageCycle(group)),
      accepted,
      unresolved: graph.unresolved,
      blindSpots: await graphBlindSpots(project),
      warnings: graph.warnings,
    };
  });
}

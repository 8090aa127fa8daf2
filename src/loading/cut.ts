import { groupBy } from '../base/collections.ts';
import { folderOf, isInside } from '../base/paths.ts';
import type { Group } from '../code/graph/cycles.ts';
import type { Edge } from '../code/graph/edges.ts';
import type { Cycle } from '../code/graph/file-cycles.ts';
import { describeCycle } from '../code/graph/file-cycles.ts';
import type { Graph } from '../code/graph/graph.ts';
import { loadGraph } from '../code/graph/graph.ts';
import { languageOf } from '../plugins/languages/all.ts';
import type { Project } from '../project/project.ts';
import type { Cut, CutPlan } from './cut-plan.ts';
import { pairOf, planCuts } from './cut-plan.ts';
import { examineGroup } from './grade.ts';
import type { SpareImport } from './spare-imports.ts';
import { isPackageFile } from './tangles.ts';

export interface AdvisedCycle extends Cycle, CutPlan {}

/**
 * A loop of the group, and where to break it. With `added`, the aim is that none of those imports
 * lies on a loop. None of `kept` is cut.
 */
export async function adviseOn(
  project: Project,
  group: Group<Edge>,
  added: readonly Edge[] = [],
  kept: ReadonlySet<Edge> = new Set(),
): Promise<AdvisedCycle> {
  const cycle = describeCycle(group, added.length > 0 ? added : undefined);
  const needOf = await needFinder(project, group);
  const { cuts, filesLeft } = planCuts(group, cycle.loop, new Set(added), needOf, kept);
  return { ...cycle, cut: cuts[0]?.edge ?? cycle.cut, cuts, filesLeft };
}

async function needFinder(
  project: Project,
  group: Group<Edge>,
): Promise<(edge: Edge) => Cut['need']> {
  const [graph, examination] = await Promise.all([
    loadGraph(project),
    examineGroup(project, group),
  ]);
  const spare = new Map(examination?.spare.map((item) => [pairOf(item), item]));
  const parallel = groupBy(group.links, pairOf);
  return (edge) => {
    const statements = parallel.get(pairOf(edge)) ?? [edge];
    if (
      statements.every(
        ({ kind, names, typeNames }) => kind === 'load' && names.length === 0 && typeNames,
      )
    )
      return 'types';
    if (!examination?.isComplete || statements.some(({ kind }) => kind !== 'load'))
      return 'unknown';
    const found = spare.get(pairOf(edge));
    if (!found || isPassedOn(found, graph)) return 'load';
    // A second statement may stand where it is not looked for, as under a condition.
    const isWhole =
      found.usedBy === 'functions' || statements.every(({ line }) => found.lines.includes(line));
    return isWhole ? found.usedBy : 'load';
  };
}

/** In Python, others can import from a file whatever it imports. A package does that on purpose. */
function isPassedOn({ from, to, locals }: SpareImport, graph: Graph): boolean {
  if (!languageOf(from)?.importsAreExports) return false;
  if (isPackageFile(from) && isInside(folderOf(from), to)) return true;
  return graph.edgesInto(from).some(({ names }) => names.some((name) => locals.includes(name)));
}

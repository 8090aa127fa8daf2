import { groupBy, memoize } from '../../base/collections.ts';
import { childOf, folderOf } from '../../base/paths.ts';
import type { Package } from '../../plugins/ecosystems/npm/packages.ts';
import { isTestCode } from '../../plugins/file-roles.ts';
import { languageOf } from '../../plugins/languages/all.ts';
import type { EdgeKind } from '../../plugins/languages/facts.ts';
import { findGroups, type Group, type Link, shortestLoop } from './cycles.ts';
import { type Edge, takesWholeModule } from './edges.ts';
import type { Graph } from './graph.ts';
import { type BoneKind, eachBone } from './skeleton.ts';
import { strongGroups } from './strong-groups.ts';

export interface Cycle {
  files: string[];
  /** One shortest loop. */
  loop: Edge[];
  /** The edge of that loop that is the least work to remove. */
  cut: Edge;
}

/** All the imports from one package to another. */
export interface PackageLink extends Link {
  imports: Edge[];
}

export interface PackageCycle {
  packages: string[];
  /** Each step has one of its imports as an example. */
  loop: (Link & { imports: number; example: Edge })[];
  cut: Link;
}

const WHOLE_MODULE_COST = 100;

export const LOAD_ONLY: readonly EdgeKind[] = ['load'];

export function fileGroups(graph: Graph, kinds = LOAD_ONLY): Group<Edge>[] {
  const files = [...graph.skeleton.paths.keys()];
  const edges = edgesInLoops(graph, files, (_, __, kind) => kinds.includes(kind as EdgeKind));
  return findGroups(edges).filter(({ links }) => !links.every(isWithinUnit));
}

/**
 * Of the edges that count, those that may lie on a loop between nodes. `nodeOf` has the node of each file. The
 * skeleton also has the files that are left out, so a few of these may turn out to lie on none.
 */
function edgesInLoops(
  { skeleton, edgesWhere }: Graph,
  nodeOf: readonly number[],
  counts: (from: number, to: number, kind: BoneKind) => boolean,
): Edge[] {
  const nodes = nodeOf.reduce((most, node) => Math.max(most, node + 1), 0);
  const [froms, tos] = [new Int32Array(skeleton.bones.length), new Int32Array(skeleton.bones.length)];
  let size = 0;
  eachBone(skeleton, (from, to, kind) => {
    if (!counts(from, to, kind)) return;
    froms[size] = nodeOf[from] as number;
    tos[size++] = nodeOf[to] as number;
  });
  const group = strongGroups(nodes, { froms: froms.subarray(0, size), tos: tos.subarray(0, size) });
  const isInLoop = new Uint8Array(nodes);
  for (let at = 0; at < size; at++)
    if (group[froms[at] as number] === group[tos[at] as number]) isInLoop[froms[at] as number] = 1;
  return edgesWhere(
    (from, to, kind) => group[nodeOf[from] as number] === group[nodeOf[to] as number] && counts(from, to, kind),
    (from) => isInLoop[nodeOf[from] as number] === 1,
  );
}

/** Files that are compiled as one refer to each other freely. */
export function isWithinUnit({ from, to }: Edge): boolean {
  return languageOf(from)?.sharesUnit?.(from, to) ?? false;
}

export function describeCycle(group: Group<Edge>, starts?: readonly Edge[]): Cycle {
  const loop = shortestLoop(group, starts ?? group.links.filter((edge) => !isWithinUnit(edge)));
  const parallel = groupBy(group.links, ({ from, to }) => `${from}\0${to}`);
  // Every statement between the two files has to go.
  const cost = ({ from, to }: Edge): number =>
    (parallel.get(`${from}\0${to}`) ?? []).reduce(
      (sum, edge) => sum + (takesWholeModule(edge) ? WHOLE_MODULE_COST : edge.names.length),
      0,
    );
  return {
    files: group.members,
    loop,
    cut: loop.reduce((cheapest, edge) => (cost(edge) < cost(cheapest) ? edge : cheapest)),
  };
}

/** Among the members of a workspace. Tests are left out: they commonly use the packages that depend on theirs. */
export function packageGroups(graph: Graph, kinds = LOAD_ONLY): Group<PackageLink>[] {
  const { packages, skeleton } = graph;
  const members = packages.all.filter(
    ({ standsAlone, workspace, folder }) => standsAlone && workspace !== undefined && workspace !== folder,
  );
  if (members.length === 0) return [];
  const numbers = new Map<Package | undefined, number>(members.map((member, at) => [member, at]));
  const ownerIn = memoize((folder: string) => numbers.get(packages.ownerOf(childOf(folder, 'file'))) ?? -1);
  const owners = skeleton.paths.map((path) => ownerIn(folderOf(path)));
  const ships = memoize(
    (file: number) => !isDevelopmentOnly(skeleton.paths[file] as string, members[owners[file] as number]?.folder ?? ''),
  );
  const counts = (from: number, to: number, kind: BoneKind): boolean =>
    owners[from] !== owners[to] &&
    owners[from] !== -1 &&
    owners[to] !== -1 &&
    kinds.includes(kind as EdgeKind) &&
    ships(from);
  const links = new Map<string, PackageLink>();
  for (const edge of edgesInLoops(graph, owners, counts)) {
    const [from, to] = [packages.ownerOf(edge.from), packages.ownerOf(edge.to)] as [Package, Package];

    const key = `${from.label}\0${to.label}`;
    if (!links.has(key)) links.set(key, { from: from.label, to: to.label, imports: [] });
    links.get(key)?.imports.push(edge);
  }
  return findGroups([...links.values()]);
}

function isDevelopmentOnly(path: string, packageFolder: string): boolean {
  const inner = path.slice(packageFolder.length + 1);
  return isTestCode(inner) || /^(scripts|examples?|bench(marks?)?|\.\w+)\/|\.(config|stories|bench)\.\w+$/.test(inner);
}

export function describePackageCycle(group: Group<PackageLink>, starts?: readonly PackageLink[]): PackageCycle {
  const loop = shortestLoop(group, starts).map(({ from, to, imports }) => ({
    from,
    to,
    imports: imports.length,
    example: imports[0] as Edge,
  }));
  const { from, to } = loop.reduce((cheapest, step) => (step.imports < cheapest.imports ? step : cheapest));
  return { packages: group.members, loop, cut: { from, to } };
}

/** The manifests of these packages, which is how `accept` in the config names them. */
export function packagePaths({ packages }: Graph, labels: readonly string[]): string[] {
  return packages.all
    .filter(({ label, standsAlone }) => standsAlone && labels.includes(label))
    .map(({ folder }) => childOf(folder, 'package.json'));
}

import type { NonEmpty } from '../../base/collections.ts';
import { groupBy, memoize } from '../../base/collections.ts';
import { childOf, folderOf, pathWithin } from '../../base/paths.ts';
import { anyOf } from '../../base/text.ts';
import type { Package } from '../../plugins/ecosystems/npm/packages.ts';
import { isTestCode } from '../../plugins/file-roles.ts';
import type { Group, Link } from './cycles.ts';
import { findGroups, shortestLoop } from './cycles.ts';
import type { Edge } from './edges.ts';
import { edgesInLoops, LOAD_ONLY } from './file-cycles.ts';
import type { Graph } from './graph.ts';
import type { LinkKind } from './packed.ts';
import { pathAt } from './packed.ts';

/** All the imports from one package to another. */
export interface PackageLink extends Link {
  imports: NonEmpty<Edge>;
}

export interface PackageCycle {
  packages: string[];
  /** Each step has one of its imports as an example. */
  loop: (Link & { imports: number; example: Edge })[];
  cut: Link;
}

const NO_MEMBER = -1;
const DEVELOPMENT_FILE = anyOf([
  /^(scripts|examples?|bench(marks?)?|\.\w+)\//,
  /\.(config|stories|bench)\.\w+$/,
]);

/**
 * Among the members of a workspace. Tests are left out: they commonly use the packages that depend
 * on theirs.
 */
export function packageGroups(
  graph: Graph,
  kinds: readonly LinkKind[] = LOAD_ONLY,
): Group<PackageLink>[] {
  const { packages, packed } = graph;
  const members = packages.all.filter(
    ({ standsAlone, workspace, folder }) =>
      standsAlone && workspace !== undefined && workspace !== folder,
  );
  if (members.length === 0) return [];
  const numbers = new Map<Package | undefined, number>(members.map((member, at) => [member, at]));
  const memberIn = memoize((folder: string) =>
    numbers.get(packages.ownerOf(childOf(folder, 'file'))),
  );
  const owners = packed.paths.map((path) => memberIn(folderOf(path)));
  const nodeOf = (file: number): number => owners[file] ?? NO_MEMBER;
  const ships = memoize((file: number) => {
    const path = pathWithin(members[nodeOf(file)]?.folder ?? '', pathAt(packed, file));
    return !isTestCode(path) && !DEVELOPMENT_FILE.test(path);
  });
  const crossesMembers = (from: number, to: number): boolean =>
    nodeOf(from) !== nodeOf(to) && nodeOf(from) !== NO_MEMBER && nodeOf(to) !== NO_MEMBER;

  const edges = edgesInLoops(graph, {
    nodes: members.length,
    nodeOf,
    counts: (from, to, kind) => crossesMembers(from, to) && kinds.includes(kind) && ships(from),
  });
  const labelOf = (path: string): string => packages.ownerOf(path)?.label ?? '';
  const links = [...groupBy(edges, ({ from, to }) => `${labelOf(from)}\0${labelOf(to)}`).values()];
  return findGroups(
    links.map((imports) => ({
      from: labelOf(imports[0].from),
      to: labelOf(imports[0].to),
      imports,
    })),
  );
}

export function describePackageCycle(
  group: Group<PackageLink>,
  starts?: readonly PackageLink[],
): PackageCycle {
  const loop = shortestLoop(group, starts).map(({ from, to, imports }) => ({
    from,
    to,
    imports: imports.length,
    example: imports[0],
  }));
  const { from, to } = loop.reduce((cheapest, step) =>
    step.imports < cheapest.imports ? step : cheapest,
  );
  return { packages: group.members, loop, cut: { from, to } };
}

/** The manifests of these packages, which is how `accept` in the config names them. */
export function packagePaths({ packages }: Graph, labels: readonly string[]): string[] {
  return packages.all
    .filter(({ label, standsAlone }) => standsAlone && labels.includes(label))
    .map(({ folder }) => childOf(folder, 'package.json'));
}

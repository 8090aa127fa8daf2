import { edgeAges } from '../change/edge-age.ts';
import type { Group } from '../code/graph/cycles.ts';
import { isLoad } from '../code/graph/edges.ts';
import type { Graph } from '../code/graph/graph.ts';
import { loadGraph } from '../code/graph/graph.ts';
import type { PackageLink } from '../code/graph/package-cycles.ts';
import { describePackageCycle, packageGroups, packagePaths } from '../code/graph/package-cycles.ts';
import type { Problem, Rule, Suspect } from './rule.ts';
import { packageCycleWording } from './shared/import-wording.ts';

/** Only advises: such packages load well, though they cannot be built in order. */
export const rule: Rule = {
  async suspects(change) {
    const graph = await loadGraph(change.head);
    const groups = packageGroups(graph);
    if (groups.length === 0) return [];
    const ageOf = await edgeAges(change);
    return groups.map((group): Suspect => {
      const added = group.links.filter(({ imports }) =>
        imports.every((edge) => ageOf(edge, isLoad) === 'new'),
      );
      return {
        age: added.length > 0 ? 'new' : 'old',
        paths: packagePaths(graph, group.members),
        describe: () => problemOf(graph, group, added),
      };
    });
  },

  audit({ graph, product }) {
    const ships = ({ imports }: PackageLink): boolean =>
      imports.some(({ from }) => product.has(from));
    return packageGroups(graph)
      .filter(({ links }) => links.some(ships))
      .map((group) => problemOf(graph, group, []));
  },
};

function problemOf(graph: Graph, group: Group<PackageLink>, added: PackageLink[]): Problem {
  const cycle = describePackageCycle(group, added.length > 0 ? added : undefined);
  const { from = '', to = '' } = cycle.loop[0] ?? {};
  return {
    ...packageCycleWording(cycle),
    identity: [from, to],
    paths: packagePaths(graph, group.members),
  };
}

import { edgeAges, newestOf } from '../change/edge-age.ts';
import type { Group } from '../code/graph/cycles.ts';
import type { Edge } from '../code/graph/edges.ts';
import { isLoad } from '../code/graph/edges.ts';
import { describeCycle, fileGroups, isWithinUnit } from '../code/graph/file-cycles.ts';
import { loadGraph } from '../code/graph/graph.ts';
import { isFixture } from '../plugins/file-roles.ts';
import type { Problem, Rule, Suspect } from './rule.ts';
import { cycleWording } from './shared/import-wording.ts';

export const rule: Rule = {
  async suspects(change) {
    const groups = fileGroups(await loadGraph(change.head));
    if (groups.length === 0) return [];
    const ageOf = await edgeAges(change);
    return groups.map((group): Suspect => {
      const ages = group.links.map((edge) => (isWithinUnit(edge) ? 'old' : ageOf(edge, isLoad)));
      const added = group.links.filter((_, at) => ages[at] === 'new');
      return {
        // A loop among fixtures is there to be tested, so only --all counts it.
        age: group.members.every(isFixture) ? 'old' : newestOf(ages),
        paths: group.members,
        describe: () => problemOf(group, added),
      };
    });
  },

  audit({ graph, product }) {
    const groups = fileGroups(graph).filter(({ members }) =>
      members.some((path) => product.has(path)),
    );
    return groups.map((group) => problemOf(group, []));
  },
};

function problemOf(group: Group<Edge>, added: Edge[]): Problem {
  const cycle = describeCycle(group, added.length > 0 ? added : undefined);
  const { from = '', to = '' } = cycle.loop[0] ?? {};
  return { ...cycleWording(cycle, new Set(added)), identity: [from, to], paths: group.members };
}

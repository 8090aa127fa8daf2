import { CONFIG_FILE } from '../base/own-files.ts';
import type { Change } from '../change/change.ts';
import { edgeAges, newestOf } from '../change/edge-age.ts';
import { findMoves } from '../change/moves.ts';
import type { Group } from '../code/graph/cycles.ts';
import type { Edge } from '../code/graph/edges.ts';
import { isLoad, takesWholeModule } from '../code/graph/edges.ts';
import { describeCycle, fileGroups, isWithinUnit } from '../code/graph/file-cycles.ts';
import { loadGraph } from '../code/graph/graph.ts';
import { isCrash } from '../loading/early-read.ts';
import type { Grade } from '../loading/grade.ts';
import { examineGroup, gradeGroup, worstFirst } from '../loading/grade.ts';
import { isFixture, isTestCode } from '../plugins/file-roles.ts';
import type { Problem, Rule, Suspect } from './rule.ts';
import { cycleWording } from './shared/import-wording.ts';
import { gradedWording } from './shared/load-wording.ts';

export const rule: Rule = {
  async suspects(change, { all }) {
    const groups = fileGroups(await loadGraph(change.head));
    if (groups.length === 0) return [];
    const ageOf = await edgeAges(change);
    const suspects = groups.map(async (group): Promise<Suspect> => {
      const ages = group.links.map((edge) => (isWithinUnit(edge) ? 'old' : ageOf(edge, isLoad)));
      const added = group.links.filter((_, at) => ages[at] === 'new');
      // A loop among fixtures is there to be tested, so only --all counts it.
      const age = group.members.every(isFixture) ? 'old' : newestOf(ages);
      const paths = group.members;
      if (age === 'old' && !all)
        return { age, paths, describe: () => problemOf(group, added, UNGRADED) };

      const grade = await gradeGroup(
        change.head,
        group,
        added.map(({ from }) => from),
      );
      const excuse = await excuseFor(group, added, grade, change);
      const { strict } = change.head.config.cycles;
      return {
        age,
        paths,
        describe: () => withLeniency(problemOf(group, added, grade), grade, excuse, strict),
      };
    });
    return Promise.all(suspects);
  },

  async audit({ project, graph, product }) {
    const groups = fileGroups(graph).filter(({ members }) =>
      members.some((path) => product.has(path)),
    );
    const graded = await Promise.all(
      groups.map(async (group) => ({ group, ...(await gradeGroup(project, group)) })),
    );
    return graded.sort(worstFirst).map(({ group, ...grade }) => problemOf(group, [], grade));
  },
};

const UNGRADED: Grade = { load: 'unknown' };

function problemOf(group: Group<Edge>, added: Edge[], grade: Grade): Problem {
  const cycle = describeCycle(group, added.length > 0 ? added : undefined);
  const { from = '', to = '' } = cycle.loop[0] ?? {};
  const plain = cycleWording(cycle, new Set(added));
  // An old weak spot elsewhere in a large group says nothing about the added imports.
  const { entry, readAt } = grade.earlyRead ?? {};
  const isNear = cycle.loop.some(({ from }) => from === entry || from === readAt?.path);
  const isBeside = added.length > 0 && entry !== undefined && !isNear;
  // A crash has a finding of its own, with all the lines.
  const graded = gradedWording(plain, grade);
  const wording = isBeside
    ? plain
    : { ...graded, ...(grade.load === 'crashes' && { evidence: plain.evidence }) };
  return { ...wording, identity: [from, to], paths: group.members };
}

/** Why a cycle would only warn if the config were not strict. */
async function excuseFor(
  group: Group<Edge>,
  added: Edge[],
  { load }: Grade,
  change: Change,
): Promise<string | undefined> {
  if (group.members.every(isTestCode))
    return load === 'crashes' ? undefined : 'Only tests are in it.';
  if (added.length === 0) return undefined;

  const [before, moves] = await Promise.all([change.base().then(loadGraph), findMoves(change)]);
  const members = group.members.map((path) => moves.get(path) ?? path);
  const wasOneGroup = fileGroups(before).some((old) => {
    const oldMembers = new Set(old.members);
    return members.every((path) => oldMembers.has(path));
  });
  if (!wasOneGroup) return undefined;
  const reads = (await examineGroup(change.head, group))?.possible.map(({ read }) => read) ?? [];
  const bringsEarlyRead = (edge: Edge): boolean =>
    reads.some(
      (read) =>
        isCrash(read) &&
        read.readAt.path === edge.from &&
        (read.setAt.path === edge.to ||
          (!takesWholeModule(edge) && edge.names.includes(read.name))),
    );
  return added.some(bringsEarlyRead) ? undefined : 'These files were in one cycle before.';
}

function withLeniency(
  problem: Problem,
  { load }: Grade,
  excuse: string | undefined,
  strict: boolean,
): Problem {
  if (excuse && !strict)
    return { ...problem, severity: 'warning', minor: true, hint: `${excuse} ${problem.hint}` };
  if (load === 'crashes') return problem;
  const relax = excuse ? 'set `cycles: { strict: false }`' : 'set `rules: { cycle: warning }`';
  return {
    ...problem,
    hint: `${problem.hint} To keep it, list it under \`accept\` in ${CONFIG_FILE}, or ${relax} there.`,
  };
}

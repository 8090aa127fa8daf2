import { configPathTest } from '../base/globs.ts';
import { CONFIG_FILE } from '../base/own-files.ts';
import type { Change } from '../change/change.ts';
import { edgeAges, newestOf } from '../change/edge-age.ts';
import type { Group } from '../code/graph/cycles.ts';
import type { Edge } from '../code/graph/edges.ts';
import { isLoad, takesWholeModule } from '../code/graph/edges.ts';
import type { Cycle } from '../code/graph/file-cycles.ts';
import { describeCycle, fileGroups, isWithinUnit } from '../code/graph/file-cycles.ts';
import { loadGraph } from '../code/graph/graph.ts';
import { mishapsOf } from '../loading/changed-loading.ts';
import { adviseOn } from '../loading/cut.ts';
import { isCrash, isOfCycle } from '../loading/early-read.ts';
import type { Grade } from '../loading/grade.ts';
import { examineGroup, gradeGroup, worstFirst } from '../loading/grade.ts';
import { isFixture, isTestCode } from '../plugins/file-roles.ts';
import type { Project } from '../project/project.ts';
import type { Problem, Rule, Suspect } from './rule.ts';
import { admissionsTo, throughOf } from './shared/admission.ts';
import { cycleWording } from './shared/import-wording.ts';
import { growthOf } from './shared/joining.ts';
import { howToKeep } from './shared/keeping.ts';
import { gradedWording, sharedMendWording } from './shared/load-wording.ts';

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
        return { age, paths, describe: () => problemOf(describeCycle(group), added, UNGRADED) };
      return { age, paths, ...(await judged(group, added, change, all)) };
    });
    return Promise.all(suspects);
  },

  async warnings({ head: { config, snapshot } }) {
    return config.accept.flatMap((entry) => {
      const through = throughOf(entry);
      if (through === undefined) return [];
      if (!snapshot.entries.has(through))
        return { path: CONFIG_FILE, message: `"through" names no file: ${through}` };
      if ([...snapshot.entries.keys()].some(configPathTest(entry.paths))) return [];
      return {
        path: CONFIG_FILE,
        message: `"paths" matches no file, in the entry through ${through}`,
      };
    });
  },

  async audit({ project, graph, product }) {
    const groups = fileGroups(graph).filter(({ members }) =>
      members.some((path) => product.has(path)),
    );
    const graded = await Promise.all(
      groups.map(async (group) => ({
        cycle: await adviseOn(project, group),
        ...(await gradeGroup(project, group)),
      })),
    );
    return graded.sort(worstFirst).map(({ cycle, ...grade }) => ({
      ...problemOf(cycle, [], grade),
      // One that crashes has a finding of its own, and few of the others ever do harm.
      ...(project.config.rules.cycle === undefined && { severity: 'note' }),
    }));
  },
};

const UNGRADED: Grade = { load: 'unknown' };
const WAS_ONE_GROUP = 'These files were in one cycle before.';
const IS_NO_LARGER = 'The cycle is no larger than before.';

async function judged(
  group: Group<Edge>,
  allAdded: Edge[],
  change: Change,
  all: boolean,
): Promise<Pick<Suspect, 'describe' | 'acceptedFor'>> {
  const { head } = change;
  const grade = await gradeGroup(
    head,
    group,
    allAdded.map(({ from }) => from),
  );
  const growth = allAdded.length > 0 ? await growthOf(group, allAdded, change) : undefined;
  // Under --all the old cycle counts too, and no entry for joining it covers that.
  const {
    acceptedFor,
    offer,
    refusal,
    joiners = [],
  } = all || grade.load === 'crashes' ? {} : (growth ?? {});
  const joined = new Set(joiners);
  // What the change adds between the old members is judged as if nothing had joined.
  const others = allAdded.filter(({ from, to }) => !joined.has(from) && !joined.has(to));
  const added = acceptedFor && others.length > 0 ? others : allAdded;
  const cycle = await (refusal
    ? adviseOn(head, refusal.group, refusal.added, refusal.permitted)
    : adviseOn(head, group, added));
  const problem = {
    ...problemOf(cycle, allAdded, grade),
    ...(grade.load === 'crashes' && (await mendOfCrash(group, change, all))),
  };
  if (acceptedFor && others.length === 0) return { acceptedFor, describe: () => problem };

  const wasOneGroup = acceptedFor !== undefined || growth?.joiners.length === 0;
  const isOld = wasOneGroup || (growth?.isNoLarger === true && grade.load !== 'crashes');
  const asBefore = wasOneGroup ? WAS_ONE_GROUP : IS_NO_LARGER;
  const excuse = await excuseFor(group, isOld ? added : [], grade, head, asBefore);
  if (offer && !excuse)
    return { describe: () => ({ ...problem, hint: `${offer} ${problem.hint}` }) };
  const explained = refusal ? { ...problem, hint: `${refusal.why} ${problem.hint}` } : problem;
  const through = admissionsTo(group, head.config.accept)[0]?.through;
  const keep = await howToKeep(group, through, head);
  return {
    describe: () => withLeniency(explained, grade, excuse, head.config.cycles.strict, keep),
  };
}

/** Undefined unless `load-crash` reports a crash of this group. */
async function mendOfCrash(
  { members }: Group<Edge>,
  change: Change,
  all: boolean,
): Promise<Pick<Problem, 'hint' | 'mendAt'> | undefined> {
  if (change.head.config.rules['load-crash'] === 'off') return undefined;
  const crash = (await mishapsOf(change, all)).find(
    ({ read, isCrash, age }) =>
      isCrash && (all || age === 'new') && isOfCycle(read) && members.includes(read.during),
  );
  return crash && sharedMendWording(crash, crash.added);
}

function problemOf(cycle: Cycle, added: Edge[], grade: Grade): Problem {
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
  const mendAt = { path: cycle.cut.from, line: cycle.cut.line };
  return { ...wording, mendAt, identity: [from, to], paths: cycle.files };
}

/**
 * Why a cycle would only warn if the config were not strict. `added` are the new imports, if the
 * group is an old one. `asBefore` says in what way it is.
 */
async function excuseFor(
  group: Group<Edge>,
  added: Edge[],
  { load }: Grade,
  head: Project,
  asBefore: string,
): Promise<string | undefined> {
  if (group.members.every(isTestCode))
    return load === 'crashes' ? undefined : 'Only tests are in it.';
  if (added.length === 0) return undefined;

  const reads = (await examineGroup(head, group))?.possible.map(({ read }) => read) ?? [];
  const bringsEarlyRead = (edge: Edge): boolean =>
    reads.some(
      (read) =>
        isCrash(read) &&
        read.readAt.path === edge.from &&
        (read.setAt.path === edge.to ||
          (!takesWholeModule(edge) && edge.names.includes(read.name))),
    );
  return added.some(bringsEarlyRead) ? undefined : asBefore;
}

function withLeniency(
  problem: Problem,
  { load }: Grade,
  excuse: string | undefined,
  strict: boolean,
  keep: string,
): Problem {
  if (excuse && !strict)
    return { ...problem, severity: 'warning', minor: true, hint: `${excuse} ${problem.hint}` };
  if (load === 'crashes') return problem;
  const relax = excuse ? 'set `cycles: { strict: false }`' : 'set `rules: { cycle: warning }`';
  return {
    ...problem,
    hint: `${problem.hint} ${keep} under \`accept\` in ${CONFIG_FILE}, or ${relax} there.`,
  };
}

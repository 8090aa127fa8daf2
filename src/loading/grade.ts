import type { Group } from '../code/graph/cycles.ts';
import type { Edge } from '../code/graph/edges.ts';
import type { Project } from '../project/project.ts';
import type { EarlyRead } from './early-read.ts';
import { isCrash, isOfCycle } from './early-read.ts';
import type { Examination } from './examine.ts';
import { loadExaminer } from './examine.ts';
import { hasKnownLoadOrder, loadTangles } from './tangles.ts';

/** Worst first. */
export const LOAD_GRADES = ['crashes', 'depends-on-entry', 'unknown', 'harmless'] as const;

/** What happens when the files of a cycle load. */
export interface Grade {
  load: (typeof LOAD_GRADES)[number];
  /** The read that decides the grade, and the file that is loaded first when it happens. */
  earlyRead?: Pick<EarlyRead, 'name' | 'readAt' | 'setAt' | 'outcome'> & { entry: string };
}

export function worstFirst(a: Grade, b: Grade): number {
  return LOAD_GRADES.indexOf(a.load) - LOAD_GRADES.indexOf(b.load);
}

/** Undefined for a language whose loading is not followed. */
export async function examineGroup(
  project: Project,
  { members }: Group<Edge>,
): Promise<Examination | undefined> {
  if (!members.every(hasKnownLoadOrder)) return undefined;
  const [{ around }, examine] = await Promise.all([loadTangles(project), loadExaminer(project)]);
  // A group that type imports or `import()` hold together can lie in several tangles.
  const parts = await Promise.all([...new Set(members.map(around))].map(examine));
  const isOurs = ({ read }: { read: EarlyRead }): boolean =>
    members.includes(read.during) && isOfCycle(read);
  return {
    mishaps: parts.flatMap(({ mishaps }) => mishaps).filter(isOurs),
    possible: parts.flatMap(({ possible }) => possible).filter(isOurs),
    spare: parts.flatMap(({ spare }) => spare),
    isComplete: parts.every(({ isComplete }) => isComplete),
  };
}

/** Of several doors that crash, one of `preferred` is named. */
export async function gradeGroup(
  project: Project,
  group: Group<Edge>,
  preferred: readonly string[] = [],
): Promise<Grade> {
  const examination = await examineGroup(project, group);
  if (!examination) return { load: 'unknown' };
  const { mishaps, possible, isComplete } = examination;

  const crash = mishaps.find((mishap) => mishap.isCrash);
  if (crash) {
    const { read, entry } = crash;
    return graded('crashes', read, entry?.path ?? read.imports[0]?.path ?? read.during);
  }
  const crashing = possible.filter(({ read }) => isCrash(read));
  const worst = crashing.find(({ door }) => preferred.includes(door)) ?? crashing[0] ?? possible[0];
  if (worst)
    return graded(isCrash(worst.read) ? 'depends-on-entry' : 'unknown', worst.read, worst.door);
  // The order in which a bundler loads the matches of a pattern is its own affair.
  const hasPattern = group.links.some(({ specifier }) => specifier.includes('*'));
  return { load: isComplete && !hasPattern ? 'harmless' : 'unknown' };
}

export function graded(
  load: Grade['load'],
  { name, readAt, setAt, outcome }: EarlyRead,
  entry: string,
): Grade {
  return { load, earlyRead: { entry, name, readAt, setAt, outcome } };
}

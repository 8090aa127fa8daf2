import { SECONDS_PER_DAY } from '../base/time.ts';
import { count } from '../base/wording.ts';
import { type DefaultBranch, findDefaultBranch } from '../git/default-branch.ts';
import type { Commit } from '../git/repository.ts';
import { sharedCommit } from '../git/shared-commit.ts';
import { loadMainline } from '../history/mainline.ts';
import type { Project } from '../project/project.ts';
import { rememberOfHistory } from '../project/remember.ts';
import { type Course, traceCourse } from './pin-course.ts';
import type { Pin } from './schema.ts';

export interface PinAge {
  /** Whole days from the pin to the analysed commit. The clock plays no part. */
  days: number;
  /** Null when not asked for, or when the pinned commit is not in reach. */
  commits: number | null;
  verdict: 'fresh' | 'aging' | 'stale' | 'unknown';
  /** Why the verdict is not `fresh`. */
  reason?: string;
  /**
   * Set where the last commit that counts is a merge or the like, which had no chance to renew the
   * pin.
   */
  isBlameless?: boolean | undefined;
}

/** A pin's course, as far as this clone shows it. */
export interface SeenCourse extends Course {
  branch: DefaultBranch | null;
  isComplete: boolean;
}

/** By the calendar, which the days that count can never exceed. */
export function daysBetween(pin: Pin, commit: Commit): number {
  return Math.max(0, commit.time - Date.parse(pin.date) / 1000) / SECONDS_PER_DAY;
}

export async function pinAge(project: Project, pin: Pin, alwaysCount = false): Promise<PinAge> {
  const { repository, snapshot } = project;
  const { warnAfterDays, failAfterDays, failAfterCommits } = project.config.index;
  const head = snapshot.commit;
  const calendarDays = head ? daysBetween(pin, head) : 0;
  const inHistory = await isInHistory(project, pin);
  const counted = head && inHistory && (alwaysCount || failAfterCommits !== undefined);
  const commits = counted ? await repository.countCommits(pin.commit, head.id) : null;
  const fresh: PinAge = { days: Math.floor(calendarDays), commits, verdict: 'fresh' };
  const age = (verdict: PinAge['verdict'], reason: string): PinAge => ({
    ...fresh,
    verdict,
    reason,
  });

  if (!inHistory && !repository.shallow)
    return age('unknown', 'is not in the history of this commit, so its figures may not hold');
  if (commits !== null && commits > (failAfterCommits ?? Infinity)) {
    const reason = `is ${count(commits, 'commit')} behind, and the limit is ${failAfterCommits}`;
    return { ...age('stale', reason), isBlameless: head?.isReplayed };
  }
  if (head && calendarDays > Math.min(warnAfterDays, failAfterDays)) {
    const { activeDays, successor, isComplete, endsInMerge } = await seeCourse(
      project,
      pin,
      head,
      inHistory,
    );
    const behind = `has missed ${count(Math.ceil(activeDays), 'day')} of work on the code`;
    if (activeDays > failAfterDays)
      return {
        ...age('stale', `${behind}, and the limit is ${failAfterDays}`),
        isBlameless: endsInMerge,
      };
    if (!isComplete)
      return age('unknown', 'lies beyond the history of this clone, so its age cannot be told');
    const isDue = project.config.index.track ? successor !== null : activeDays > warnAfterDays;
    if (isDue) return age('aging', `${behind}, and will be stale past ${failAfterDays}`);
  }
  // The date in a young pin is enough for a shallow clone, but a limit in commits needs the
  // commits.
  if (!inHistory && failAfterCommits !== undefined)
    return age('unknown', 'lies beyond this shallow clone, so the commits since cannot be counted');
  return fresh;
}

/** A branch's own commits cannot be pinned, so they add nothing to the age. */
export async function seeCourse(
  project: Project,
  pin: Pin,
  head: Commit,
  inHistory: boolean,
): Promise<SeenCourse> {
  const { repository, snapshot, config } = project;
  const branch = await findDefaultBranch(repository, config.defaultBranch);
  const isSideBranch = branch !== null && !branch.checkedOut && config.index.track;
  const end = (isSideBranch && (await sharedCommit(repository, snapshot, branch.tip))) || head;
  const steps = await loadMainline(project, end.id, inHistory ? pin.commit : undefined);
  const pinnedAt = Date.parse(pin.date) / 1000;
  const sincePin = inHistory ? steps : steps.filter(({ commit }) => commit.time > pinnedAt);
  const isComplete = inHistory && steps.every(({ paths }) => paths !== undefined);
  return { ...traceCourse(sincePin, config.index), branch, isComplete };
}

export async function isInHistory(project: Project, pin: Pin): Promise<boolean> {
  const { repository, snapshot } = project;
  const head = snapshot.commit;
  if (!head || head.id === pin.commit) return head !== null;
  const isAncestor = async (): Promise<boolean> =>
    (await repository.findCommit(pin.commit)) !== null &&
    (await repository.mergeBase(head.id, pin.commit)) === pin.commit;
  if (await rememberOfHistory(project, 'ancestors', pin.commit, isAncestor)) return true;
  // A merge that is under way may bring it.
  if (!(await repository.findCommit(pin.commit))) return false;
  return (await sharedCommit(repository, snapshot, pin.commit))?.id === pin.commit;
}

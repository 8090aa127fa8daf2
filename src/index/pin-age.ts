import { SECONDS_PER_DAY } from '../base/time.ts';
import { count } from '../base/wording.ts';
import { findDefaultBranch } from '../git/default-branch.ts';
import type { Commit } from '../git/repository.ts';
import { sharedCommit } from '../git/shared-commit.ts';
import type { Project } from '../project/project.ts';
import type { Pin } from './schema.ts';

export interface PinAge {
  /** Whole days from the pin to the analysed commit. The clock plays no part. */
  days: number;
  /** Null when not asked for, or when the pinned commit is not in reach. */
  commits: number | null;
  verdict: 'fresh' | 'aging' | 'stale' | 'unknown';
  /** Why the verdict is not `fresh`. */
  reason?: string;
}

export function daysBetween(pin: Pin, commit: Commit): number {
  return Math.max(0, commit.time - Date.parse(pin.date) / 1000) / SECONDS_PER_DAY;
}

export async function pinAge(project: Project, pin: Pin, alwaysCount = false): Promise<PinAge> {
  const { repository, snapshot } = project;
  const { warnAfterDays, failAfterDays, failAfterCommits } = project.config.index;
  const head = snapshot.commit;
  const exactDays = head ? daysBetween(pin, head) : 0;
  const days = Math.floor(exactDays);
  const inHistory = await isInHistory(project, pin);
  const counted = head && inHistory && (alwaysCount || failAfterCommits !== undefined);
  const commits = counted ? await repository.countCommits(pin.commit, head.id) : null;

  const age = (verdict: PinAge['verdict'], reason: string): PinAge => ({ days, commits, verdict, reason });
  const older = (limit: number): string =>
    `is ${days > limit ? '' : 'over '}${count(days, 'day')} older than this commit`;
  if (exactDays > failAfterDays) {
    // In a repository that lay idle, the very commit that adds the index is months newer than any possible pin.
    if (await isNewestPossible(project, pin))
      return age('aging', `${older(failAfterDays)}, though there was no newer one to pin`);
    return age('stale', `${older(failAfterDays)}, and the limit is ${failAfterDays}`);
  }
  if (commits !== null && commits > (failAfterCommits ?? Infinity)) {
    return age('stale', `is ${count(commits, 'commit')} behind, and the limit is ${failAfterCommits}`);
  }
  if (!inHistory && !repository.shallow)
    return age('unknown', 'is not in the history of this commit, so its figures may not hold');
  if (exactDays > warnAfterDays)
    return age('aging', `${older(warnAfterDays)}, and will be stale past ${failAfterDays}`);
  // The date in the pin is enough for a shallow clone, but a limit in commits needs the commits.
  if (!inHistory && failAfterCommits !== undefined)
    return age('unknown', 'lies beyond this shallow clone, so the commits since cannot be counted');
  return { days, commits, verdict: 'fresh' };
}

async function isNewestPossible({ repository, snapshot, config }: Project, pin: Pin): Promise<boolean> {
  if (snapshot.commit?.parents[0] === pin.commit) return true;
  const branch = await findDefaultBranch(repository, config.defaultBranch);
  return (
    branch !== null && !branch.checkedOut && (await sharedCommit(repository, snapshot, branch.tip))?.id === pin.commit
  );
}

/** A commit that has the pin among its ancestors always will, so only that answer is cached. */
async function isInHistory({ repository, snapshot, cache }: Project, pin: Pin): Promise<boolean> {
  if (snapshot.commit?.id === pin.commit) return true;
  const known = cache.table<true>('ancestors', 50);
  const key = `${pin.commit} ${snapshot.commit?.id}`;
  if (!repository.shallow && known.get(key)) return true;
  if (!snapshot.commit || !(await repository.findCommit(pin.commit))) return false;
  if ((await repository.mergeBase(snapshot.commit.id, pin.commit)) === pin.commit) {
    known.set(key, true);
    return true;
  }
  return (await sharedCommit(repository, snapshot, pin.commit))?.id === pin.commit;
}

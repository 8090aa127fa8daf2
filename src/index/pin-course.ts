import { INDEX_MARKDOWN } from '../base/own-files.ts';
import { SECONDS_PER_DAY } from '../base/time.ts';
import type { MainlineStep } from '../history/mainline.ts';
import { dialectOf } from '../plugins/languages/all.ts';
import type { Staleness } from '../project/config/config.ts';

/** What the default branch has done since the pinned commit. */
export interface Course {
  /** The days for which code has changed without the pin. */
  activeDays: number;
  /**
   * Whether the last such change came by a merge or the like, and so had no chance to renew the
   * pin.
   */
  endsInMerge: boolean;
  /**
   * The commit at which the pin fell due, and the days that have counted since. It depends on the
   * history up to that commit alone, so all branches that renew a pin choose the same one, write
   * the same bytes and merge cleanly.
   */
  successor: { commit: string; activeDays: number } | null;
}

/**
 * The most that the pause before a merged pull request adds. In a quiet repository a pull request
 * can stay open for weeks, and would conflict if the pin were renewed twice meanwhile. So renewals
 * there lie many merges apart.
 */
const PAUSE_BEFORE_MERGE = 1;

/**
 * The most that one pause between two changes of code adds, so that no pause alone makes a pin
 * stale.
 */
export function longestCountedPause({ failAfterDays }: Staleness): number {
  return (failAfterDays * 2) / 3;
}

export function traceCourse(steps: readonly MainlineStep[], limits: Staleness): Course {
  const { warnAfterDays, failAfterDays, failAfterCommits = Infinity } = limits;
  let activeDays = 0;
  let commits = 0;
  let endsInMerge = false;
  let lastChange: number | undefined;
  let daysAtArrival: number | undefined;
  let due: { commit: string; daysBefore: number } | undefined;

  for (const { commit, commits: brought, paths = [] } of steps) {
    commits += brought;
    if (paths.some((path) => dialectOf(path) !== undefined)) {
      const pause = Math.max(0, commit.time - (lastChange ?? commit.time)) / SECONDS_PER_DAY;
      activeDays += Math.min(
        pause,
        longestCountedPause(limits),
        commit.isReplayed ? PAUSE_BEFORE_MERGE : Infinity,
      );
      endsInMerge = commit.isReplayed === true;
      lastChange = Math.max(commit.time, lastChange ?? 0);
    }
    // The wait starts when the pin itself arrives. Branches that carry it then have that long to
    // merge.
    if (paths.includes(INDEX_MARKDOWN)) daysAtArrival ??= activeDays;
    if (daysAtArrival === undefined) continue;
    const hasWaited = activeDays - (due?.daysBefore ?? daysAtArrival) > warnAfterDays;
    const isStale = activeDays > failAfterDays;
    // Only for a pin that nobody renewed in time does the choice move on, so that one renewal
    // catches up.
    const isDue = due
      ? hasWaited && isStale
      : hasWaited || isStale || commits > failAfterCommits / 2;
    if (isDue) due = { commit: commit.id, daysBefore: activeDays };
  }
  return {
    activeDays,
    endsInMerge,
    successor: due ? { commit: due.commit, activeDays: activeDays - due.daysBefore } : null,
  };
}

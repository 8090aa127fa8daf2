import { areManifests, companions, type Memory } from './baskets.ts';
import type { Lineage } from './lineage.ts';

/** A file that nearly always changes with another. */
export interface Habit {
  path: string;
  /** together / (outOf + 1), so that 14 of 16 counts for more than 4 of 4. */
  strength: number;
  together: number;
  outOf: number;
  /** How many of the shared commits were small. In a large one, any two files meet. */
  focused: number;
  /** How many of them added a file. */
  withNewFile: number;
  /** How many commits changed the partner over the same time. */
  partnerCommits: number;
  /** Newest first. */
  commits: string[];
}

const LAST_COMMITS = 20;
const LEAST_TOGETHER = 4;
const MOST_FOCUSED_FILES = 10;
/** No repository is warned below this, however well its history would bear it. */
export const LOWEST_THRESHOLD = 0.6;
/** Where there are too few commits to measure. */
const CAUTIOUS_THRESHOLD = 0.8;
const LEAST_TRIALS = 100;
const TRIALS_REMEMBERED = 400;
/** Below the 5% that is promised, since the next commits will not be just like the last. */
const WARNED_SHARE = 0.03;

export function habitsOf(memory: Memory, file: Lineage): (Habit & { file: Lineage })[] {
  const recent = memory.basketsOf(file).slice(-LAST_COMMITS);
  if (recent.length < LEAST_TOGETHER) return [];
  const start = recent[0]?.position ?? 0;
  return [...companions(memory, file, recent)]
    .filter(
      ([, both]) =>
        both.length >= LEAST_TOGETHER && both.length / (recent.length + 1) >= LOWEST_THRESHOLD,
    )
    .filter(([other]) => !areManifests(memory, file, other))
    .map(([other, both]) => ({
      file: other,
      path: memory.pathOf(other) ?? '',
      strength: both.length / (recent.length + 1),
      together: both.length,
      outOf: recent.length,
      focused: both.filter(({ files }) => files.length <= MOST_FOCUSED_FILES).length,
      withNewFile: both.filter(({ addsFile }) => addsFile).length,
      partnerCommits: memory.basketsOf(other).filter(({ position }) => position >= start).length,
      commits: both.map(({ id }) => id),
    }));
}

/** The habits of these files that they leave out. */
export function brokenHabits(
  memory: Memory,
  files: readonly Lineage[],
): ReturnType<typeof habitsOf> {
  return files
    .flatMap((file) => habitsOf(memory, file))
    .filter((habit) => !files.includes(habit.file));
}

export function strongest(habits: readonly Habit[]): number {
  return habits.reduce((most, { strength }) => Math.max(most, strength), 0);
}

/**
 * The lowest strength at which few of the recent commits, which we take to be complete, would have
 * been warned. `trials` has the strongest broken habit of each commit, oldest first.
 */
export function warningThreshold(trials: readonly number[]): number {
  if (trials.length < LEAST_TRIALS) return CAUTIOUS_THRESHOLD;
  const recent = trials.slice(-TRIALS_REMEMBERED).sort((a, b) => b - a);
  const mustStayQuiet = recent[Math.floor(recent.length * WARNED_SHARE)] ?? 0;
  return Math.max(LOWEST_THRESHOLD, Math.floor(mustStayQuiet * 100 + 1) / 100);
}

import { areManifests, type Basket, companions, type Memory } from './baskets.ts';
import type { Lineage } from './lineage.ts';

/** A file that nearly always changes with another. */
export interface Habit {
  path: string;
  /** together / (outOf + 1), so that 14 of 16 counts for more than 4 of 4. */
  strength: number;
  together: number;
  outOf: number;
  /** The small ones among the shared commits, where a run of them counts once. */
  occasions: number;
  /** How many of the shared commits added a file. */
  withNewFile: number;
  /** How many commits changed the partner over the same time. */
  partnerCommits: number;
  /** Newest first. */
  commits: string[];
}

const LAST_COMMITS = 20;
const LEAST_TOGETHER = 4;
/** In a larger commit, any two files meet. */
const MOST_FOCUSED_FILES = 10;
/** Commits that are closer than this share of the history are one run: 10 in 2,000. */
const RUN_SHARE = 0.005;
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
      occasions: occasionsAmong(both, memory),
      withNewFile: both.filter(({ addsFile }) => addsFile).length,
      partnerCommits: memory.basketsOf(other).filter(({ position }) => position >= start).length,
      commits: both.map(({ id }) => id),
    }));
}

/** One campaign, such as moving every setting to a new file, makes many commits and no habit. */
function occasionsAmong(newestFirst: readonly Basket[], memory: Memory): number {
  const gap = RUN_SHARE * memory.baskets.length;
  const focused = newestFirst.filter(({ files }) => files.length <= MOST_FOCUSED_FILES);
  return focused.filter(({ position }, at) => {
    const next = focused[at - 1];
    return !next || next.position - position > gap;
  }).length;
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

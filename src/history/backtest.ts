import type { Project } from '../project/project.ts';
import { type Memory, replay } from './baskets.ts';
import { isWorthWarning } from './forgotten/worth.ts';
import { brokenHabits, habitsOf, strongest, warningThreshold } from './habits.ts';
import type { History, Touch } from './history.ts';
import type { Lineage } from './lineage.ts';
import { Catalog } from './ranking/catalog.ts';
import { partnersOf } from './ranking/partners.ts';

/** Shares are from 0 to 1, and null where there was nothing to count. */
export interface Backtest {
  /** The commits of which one edited file was hidden. */
  trials: number;
  /** How often the hidden file was among the first five partners of the others. */
  hitRate: number | null;
  /** How often a warning fell on such a commit. */
  recall: number | null;
  /** How many of those warnings named the hidden file. */
  precision: number | null;
  /** The commits that were also tried whole. */
  completeCommits: number;
  /** How many of them would have been warned. */
  warnedRate: number | null;
  /** The strength from which `missing-cochange` warns now. */
  threshold: number;
}

export const BACKTEST_COMMITS = 400;
export const PARTNERS_COUNTED = 5;
const MOST_FILES = 20;

/**
 * Chosen by the commit's id, so that every run hides the same file. A new file could not have been
 * forgotten.
 */
export function hiddenFile(id: string, touches: readonly Touch[]): Touch | undefined {
  const edited =
    touches.length < 2 || touches.length > MOST_FILES
      ? []
      : touches.filter(({ status }) => status === 'modified');
  return edited[Number.parseInt(id.slice(0, 6), 16) % edited.length];
}

/** The ids of the last commits that have a file to hide. */
export async function trialCommits(project: Project, history: History): Promise<Set<string>> {
  const ids: string[] = [];
  await replay(project, history, (id, touches) => hiddenFile(id, touches) && ids.push(id));
  return new Set(ids.slice(-BACKTEST_COMMITS));
}

/** The partners that `missing-cochange` would name, as far as the log tells without any content. */
function warnedOf(memory: Memory, touches: readonly Touch[], threshold: number): Set<Lineage> {
  const touched = new Set(touches.map(({ file }) => file));
  return new Set(
    touches.flatMap(({ file, path }) => {
      const habits = habitsOf(memory, file).filter(({ strength }) => strength >= threshold);
      return habits
        .filter((habit) => !touched.has(habit.file) && isWorthWarning(path, habit, habits))
        .map((habit) => habit.file);
    }),
  );
}

/** Each commit is judged by what was known before it, the threshold included. */
export async function backtest(project: Project, history: History): Promise<Backtest> {
  const chosen = await trialCommits(project, history);
  const catalog = new Catalog();
  const strengths: number[] = [];
  const tally = { trials: 0, hits: 0, warnings: 0, right: 0, complete: 0, warned: 0 };

  await replay(project, history, (id, touches, before: Memory) => {
    const strength = strongest(
      brokenHabits(
        before,
        touches.map(({ file }) => file),
      ),
    );
    const hidden = chosen.has(id) ? hiddenFile(id, touches) : undefined;
    const threshold = hidden || tally.trials > 0 ? warningThreshold(strengths) : undefined;
    strengths.push(strength);
    if (threshold === undefined) return;
    tally.complete += 1;
    tally.warned += Number(warnedOf(before, touches, threshold).size > 0);
    if (!hidden) return;

    const rest = touches.filter((touch) => touch !== hidden);
    const named = warnedOf(before, rest, threshold);
    tally.trials += 1;
    tally.hits += Number(
      partnersOf(before, rest, catalog)
        .slice(0, PARTNERS_COUNTED)
        .some(({ path }) => path === before.pathOf(hidden.file)),
    );
    tally.warnings += named.size;
    tally.right += Number(named.has(hidden.file));
  });

  const share = (part: number, whole: number): number | null =>
    whole === 0 ? null : Math.round((1000 * part) / whole) / 1000;
  return {
    trials: tally.trials,
    hitRate: share(tally.hits, tally.trials),
    recall: share(tally.right, tally.trials),
    precision: share(tally.right, tally.warnings),
    completeCommits: tally.complete,
    warnedRate: share(tally.warned, tally.complete),
    threshold: warningThreshold(strengths),
  };
}

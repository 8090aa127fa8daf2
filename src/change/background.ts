import { groupBy } from '../base/collections.ts';
import { loadSources } from '../code/sources.ts';
import { asOfToday, COCHANGE_COMMITS, replay } from '../history/baskets.ts';
import {
  brokenHabits,
  type Habit,
  habitsOf,
  strongest,
  warningThreshold,
} from '../history/habits.ts';
import { loadHistory } from '../history/history.ts';
import { commitsByFile, DEFAULT_DAYS, type Hotspot, rankHotspots } from '../history/hotspots.ts';
import { perProject } from '../project/project.ts';
import { rememberOfHistory } from '../project/remember.ts';

/**
 * What the history up to a commit says about its files, by path. It is small, so a change need not
 * read the log.
 */
export interface Background {
  cutOff?: string | undefined;
  /** Only those strong enough to warn in this repository. */
  habits: [path: string, habits: Habit[]][];
  /** The top ten, best first. */
  hotspots: Hotspot[];
  /** Who made most commits to each file. */
  authors: [path: string, authors: [name: string, commits: number][]][];
}

const HOTSPOTS_KEPT = 10;
/** In a young repository the top ten would be every file. */
const LEAST_HOTSPOT_COMMITS = 5;
const AUTHORS_KEPT = 3;
/** The threshold looks no further back. */
const COMMITS_TRIED = 800;

/** `project` is the snapshot of a commit. */
export const loadBackground = perProject(async (project): Promise<Background> => {
  const { config } = project;
  const compute = async (): Promise<Background> => {
    const [history, sources] = await Promise.all([
      loadHistory(project, { commits: COCHANGE_COMMITS }),
      loadSources(project),
    ]);
    const tried = new Set(history.log.slice(-COMMITS_TRIED).map(({ id }) => id));
    const strengths: number[] = [];
    const replayed = await replay(project, history, (id, touches, before) => {
      if (tried.has(id))
        strengths.push(
          strongest(
            brokenHabits(
              before,
              touches.map(({ file }) => file),
            ),
          ),
        );
    });
    const memory = asOfToday(replayed, history);
    const threshold = warningThreshold(strengths);
    const habits = [...history.today].map(([file, path]): Background['habits'][number] => [
      path,
      habitsOf(memory, file)
        .filter(({ strength }) => strength >= threshold)
        .map(({ file: _, ...habit }) => habit),
    ]);
    // The last commits may not reach back as far as the window of the hotspots does.
    const recent = await loadHistory(project, { days: DEFAULT_DAYS });
    return {
      cutOff: history.cutOff,
      habits: habits.filter(([, list]) => list.length > 0),
      hotspots: rankHotspots(recent, sources, DEFAULT_DAYS)
        .slice(0, HOTSPOTS_KEPT)
        .filter(({ commits }) => commits >= LEAST_HOTSPOT_COMMITS),
      authors: [
        ...commitsByFile(
          history.commits.filter(({ size }) => size <= config.history.sweepingCommitFiles),
        ),
      ].map(([path, commits]) => {
        const byAuthor = [...groupBy(commits, ({ author }) => author.key).values()].sort(
          (a, b) => b.length - a.length,
        );
        return [
          path,
          byAuthor.slice(0, AUTHORS_KEPT).map((own) => [own[0]?.author.name ?? '', own.length]),
        ];
      }),
    };
  };
  return rememberOfHistory(project, 'background', '', compute);
});

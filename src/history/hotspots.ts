import { append, compareText, groupBy } from '../base/collections.ts';
import { SECONDS_PER_DAY } from '../base/time.ts';
import type { LineCounts } from '../git/repository.ts';
import { languageNameOf } from '../plugins/languages/all.ts';
import type { Project } from '../project/project.ts';
import { tableOfDiffs } from '../project/remember.ts';
import { isFix, isRevert } from './commit-kinds.ts';
import type { History, HistoryCommit } from './history.ts';

export interface Hotspot {
  path: string;
  /** commits × √complexity */
  score: number;
  /** This and the figures below cover the chosen window. */
  commits: number;
  fixes: number;
  reverts: number;
  authors: number;
  /** Who made most of the commits, and which share of them. */
  mainAuthor: { name: string; share: number };
  /** One plus the number of branches. Null for a language that is not parsed. */
  complexity: number | null;
  commitsWithin: { days30: number; days90: number; days180: number };
  /** The ids of the newest few. */
  recentCommits: string[];
}

export interface ChangedLines {
  /**
   * Null where a partial clone lacks the old content, or git takes the file for binary, as it does
   * UTF-16.
   */
  linesAdded: number | null;
  linesDeleted: number | null;
}

export const DEFAULT_DAYS = 90;
export const LONGEST_WINDOW_DAYS = 180;
const COMMITS_CITED = 5;

export function commitsWithin({ commits, until }: History, days: number): HistoryCommit[] {
  return commits.filter(({ time }) => time >= until - days * SECONDS_PER_DAY);
}

export function commitsByFile(commits: readonly HistoryCommit[]): Map<string, HistoryCommit[]> {
  const byFile = new Map<string, HistoryCommit[]>();
  for (const commit of commits)
    for (const path of commit.files.keys()) append(byFile, path, commit);
  return byFile;
}

/**
 * The square root keeps a huge file that is seldom touched from outranking one that changes every
 * week.
 */
/** What the ranking needs to know of the code. */
interface Code {
  files: ReadonlyMap<string, { complexity: number }>;
  isFile(path: string): boolean;
  skipReason(path: string): string | undefined;
}

export function rankHotspots(history: History, sources: Code, days: number): Hotspot[] {
  const hotspots: Hotspot[] = [];
  for (const [path, all] of commitsByFile(history.commits)) {
    const within = (length: number): HistoryCommit[] =>
      commitsWithin({ ...history, commits: all }, length);
    const commits = within(days);
    if (
      commits.length === 0 ||
      !languageNameOf(path) ||
      !sources.isFile(path) ||
      sources.skipReason(path)
    )
      continue;
    const complexity = sources.files.get(path)?.complexity ?? null;
    const byAuthor = [...groupBy(commits, ({ author }) => author.key).values()].sort(
      (a, b) => b.length - a.length,
    );
    const [most = []] = byAuthor;
    hotspots.push({
      path,
      score: Math.round(10 * commits.length * Math.sqrt(complexity ?? 1)) / 10,
      commits: commits.length,
      fixes: commits.filter(({ subject }) => isFix(subject)).length,
      reverts: commits.filter(({ subject }) => isRevert(subject)).length,
      authors: byAuthor.length,
      mainAuthor: {
        name: most[0]?.author.name ?? '',
        share: Math.round((100 * most.length) / commits.length) / 100,
      },
      complexity,
      commitsWithin: {
        days30: within(30).length,
        days90: within(90).length,
        days180: within(180).length,
      },
      recentCommits: commits.slice(0, COMMITS_CITED).map(({ id }) => id),
    });
  }
  return hotspots.sort(
    (a, b) => b.score - a.score || b.commits - a.commits || compareText(a.path, b.path),
  );
}

/**
 * Counting lines takes thirty times as long as listing files, so it is done only for the rows that
 * are shown.
 */
export async function withChangedLines(
  project: Project,
  hotspots: readonly Hotspot[],
  commits: readonly HistoryCommit[],
): Promise<(Hotspot & ChangedLines)[]> {
  const table = await tableOfDiffs<LineCounts>(project, 'lines');
  const byFile = commitsByFile(commits);
  const ids = new Set(hotspots.flatMap(({ path }) => byFile.get(path) ?? []).map(({ id }) => id));
  const missing = [...ids].filter((id) => table.get(id) === undefined);
  if (missing.length > 0)
    for (const [id, counts] of await project.repository.countLines(missing)) table.set(id, counts);

  return hotspots.map((hotspot) => {
    let linesAdded = 0;
    let linesDeleted = 0;
    for (const { id, files } of byFile.get(hotspot.path) ?? []) {
      const [, added, deleted] =
        table.get(id)?.find(([path]) => path === files.get(hotspot.path)) ?? [];
      if (added === undefined || deleted === undefined)
        return { ...hotspot, linesAdded: null, linesDeleted: null };
      linesAdded += added;
      linesDeleted += deleted;
    }
    return { ...hotspot, linesAdded, linesDeleted };
  });
}

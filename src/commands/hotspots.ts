import { loadSources } from '../code/sources.ts';
import { loadHistory } from '../history/history.ts';
import {
  type ChangedLines,
  commitsWithin,
  DEFAULT_DAYS,
  type Hotspot,
  LONGEST_WINDOW_DAYS,
  rankHotspots,
  withChangedLines,
} from '../history/hotspots.ts';
import { type Answer, answer, type Options, wholeNumber } from './answer.ts';
import { type HistorySummary, summarize } from './history-summary.ts';

export interface HotspotsOptions extends Options {
  /** The window that ranks, ending at the analysed commit. The default is 90. */
  days?: number | undefined;
  /** The default is 10. */
  limit?: number | undefined;
}

export interface HotspotsResult extends Answer {
  days: number;
  history: HistorySummary;
  /** How many files were ranked, before the limit. */
  total: number;
  hotspots: (Hotspot & ChangedLines)[];
}

/** The code that is both complex and often changed. */
export async function hotspots(options: HotspotsOptions = {}): Promise<HotspotsResult> {
  const days = wholeNumber('days', options.days, DEFAULT_DAYS);
  const limit = wholeNumber('limit', options.limit, 10);
  return answer(options, async (project) => {
    const [sources, log] = await Promise.all([
      loadSources(project),
      loadHistory(project, { days: Math.max(days, LONGEST_WINDOW_DAYS) }),
    ]);
    const commits = commitsWithin(log, days);
    const ranking = rankHotspots(log, sources, days);
    const shown = await withChangedLines(project, ranking.slice(0, limit), commits);
    const { history, warnings } = summarize(log, commits.length);
    if (shown.some(({ linesAdded }) => linesAdded === null)) {
      warnings.push({
        message:
          'Line counts are unavailable where this clone lacks old file contents, or git takes a file for binary, as it does UTF-16.',
      });
    }
    return {
      days,
      history,
      total: ranking.length,
      hotspots: shown,
      warnings: [...warnings, ...sources.warnings.filter(({ unread }) => unread)],
    };
  });
}

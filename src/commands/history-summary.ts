import type { Warning } from '../base/findings.ts';
import { isoDate } from '../base/time.ts';
import type { History } from '../history/history.ts';

export interface HistorySummary {
  /** False when a shallow or partial clone hides commits that would have counted. */
  complete: boolean;
  /** The commits that were counted: no merges, and none by bots. */
  commits: number;
  /** The date of the analysed commit. Null before the first commit. */
  until: string | null;
}

export function summarize(
  { cutOff, until }: History,
  commits: number,
): { history: HistorySummary; warnings: Warning[] } {
  return {
    history: {
      complete: cutOff === undefined,
      commits,
      until: until === 0 ? null : isoDate(until),
    },
    warnings: cutOff === undefined ? [] : [{ message: `History is cut off: ${cutOff}.` }],
  };
}

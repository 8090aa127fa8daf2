import { basketsOf, COCHANGE_COMMITS, type Partner, partnersOf, strongestPairs } from '../history/cochange.ts';
import { loadHistory } from '../history/history.ts';
import { type Answer, answer, filesAt, type Options, wholeNumber } from './answer.ts';
import { type HistorySummary, summarize } from './history-summary.ts';

export interface CochangeOptions extends Options {
  /** Files or folders. With none, the result is the repository's strongest pairs. */
  files?: string[] | undefined;
  /** Look back this many days, not 2,000 commits. */
  days?: number | undefined;
  /** The default is 10. */
  limit?: number | undefined;
}

export interface CochangeResult extends Answer {
  files: string[];
  history: HistorySummary;
  /** How many partners there are, before the limit. */
  total: number;
  partners: Partner[];
}

/** The files, of any type, that tend to change in the same commit. */
export async function cochange(options: CochangeOptions = {}): Promise<CochangeResult> {
  const limit = wholeNumber('limit', options.limit, 10);
  const span =
    options.days === undefined ? { commits: COCHANGE_COMMITS } : { days: wholeNumber('days', options.days, 0) };
  return answer(options, async (project) => {
    const files = [...new Set(options.files?.flatMap((path) => filesAt(project, options, path)))];
    const log = await loadHistory(project, span);
    const baskets = await basketsOf(project, log);
    const partners = files.length > 0 ? partnersOf(baskets, files) : strongestPairs(baskets);
    const { history, warnings } = summarize(log, baskets.length);
    return { files, history, total: partners.length, partners: partners.slice(0, limit), warnings };
  });
}

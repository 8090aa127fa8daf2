import { ToolkitError } from '../base/errors.ts';
import { BACKTEST_COMMITS, type Backtest, backtest } from '../history/backtest.ts';
import { asOfToday, COCHANGE_COMMITS, replay } from '../history/baskets.ts';
import { type Partner, strongestPairs } from '../history/cochange.ts';
import { loadHistory } from '../history/history.ts';
import { partnersOf } from '../history/ranking/partners.ts';
import { type Answer, answer, filesAt, type Options, wholeNumber } from './answer.ts';
import { type HistorySummary, summarize } from './history-summary.ts';

export interface CochangeOptions extends Options {
  /** Files or folders. With none, the result is the repository's strongest pairs. */
  files?: string[] | undefined;
  /** Look back this many days, not 2,000 commits. */
  days?: number | undefined;
  /** Replay history, and measure how well partners and warnings would have done. */
  backtest?: boolean | undefined;
  /** The default is 10. */
  limit?: number | undefined;
}

export interface CochangeResult extends Answer {
  files: string[];
  history: HistorySummary;
  /** How many partners there are, before the limit. */
  total: number;
  partners: Partner[];
  backtest?: Backtest;
}

/** The files, of any type, that tend to change in the same commit. */
export async function cochange(options: CochangeOptions = {}): Promise<CochangeResult> {
  const limit = wholeNumber('limit', options.limit, 10);
  if (options.backtest && options.files?.length)
    throw new ToolkitError('--backtest measures the whole repository.', 'Leave out the files.');
  // Only some commits can be tried, and the first of those needs its own history.
  const commits = COCHANGE_COMMITS + (options.backtest ? 3 * BACKTEST_COMMITS : 0);
  const span =
    options.days === undefined ? { commits } : { days: wholeNumber('days', options.days, 0) };
  return answer(options, async (project) => {
    const files = [...new Set(options.files?.flatMap((path) => filesAt(project, options, path)))];
    const log = await loadHistory(project, span);
    const memory = asOfToday(await replay(project, log), log);
    const summary = summarize(log, memory.baskets.length);
    if (options.backtest)
      return { files, total: 0, partners: [], backtest: await backtest(project, log), ...summary };
    const lineages = new Map([...log.today].map(([file, path]) => [path, file]));
    const asked = files.map((path) => ({ file: lineages.get(path), path }));
    const partners =
      files.length > 0 ? partnersOf(memory, asked) : strongestPairs(memory, log.today.keys());
    return { files, total: partners.length, partners: partners.slice(0, limit), ...summary };
  });
}

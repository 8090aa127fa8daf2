// What benchmarks need beyond the library. They load this file through scripts/import-source.mjs.
export { answer } from '../src/commands/answer.ts';
export { review } from '../src/commands/review.ts';
export { BACKTEST_COMMITS, hiddenFile, PARTNERS_COUNTED, trialCommits } from '../src/history/backtest.ts';
export { COCHANGE_COMMITS, replay } from '../src/history/baskets.ts';
export { loadHistory } from '../src/history/history.ts';
export { rebuildIndex } from '../src/index/rebuild.ts';
export { hasNews, reviewMarkdown } from '../src/report/markdown/review.ts';

// What benchmarks need beyond the library. They load this file through scripts/import-source.mjs.
export { answer } from '../src/commands/answer.ts';
export { BACKTEST_COMMITS, hiddenFile, PARTNERS_COUNTED, trialCommits } from '../src/history/backtest.ts';
export { COCHANGE_COMMITS, replay } from '../src/history/baskets.ts';
export { loadHistory } from '../src/history/history.ts';
export { rebuildIndex } from '../src/index/rebuild.ts';

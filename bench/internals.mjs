// What benchmarks need beyond the library. They load this file through scripts/import-source.mjs.

export { openChange } from '../src/change/change.ts';
export { loadSources } from '../src/code/sources.ts';
export { loadTests } from '../src/code/testing/tests.ts';
export { answer } from '../src/commands/answer.ts';
export { check } from '../src/commands/check.ts';
export { review } from '../src/commands/review.ts';
export {
  BACKTEST_COMMITS,
  hiddenFile,
  PARTNERS_COUNTED,
  trialCommits,
} from '../src/history/backtest.ts';
export { COCHANGE_COMMITS, replay } from '../src/history/baskets.ts';
export { isWorthWarning } from '../src/history/forgotten/worth.ts';
export { brokenHabits, habitsOf, strongest, warningThreshold } from '../src/history/habits.ts';
export { loadHistory } from '../src/history/history.ts';
export { findCandidates } from '../src/history/ranking/candidates.ts';
export { Catalog } from '../src/history/ranking/catalog.ts';
export { featuresOf } from '../src/history/ranking/features.ts';
export { questionOf } from '../src/history/ranking/question.ts';
export { mergeJson } from '../src/hooks/merge-index.ts';
export { mapImpact } from '../src/impact/impact.ts';
export { assessFreshness } from '../src/index/freshness.ts';
export { rebuildIndex } from '../src/index/rebuild.ts';
export { isTestCode } from '../src/plugins/file-roles.ts';
export { dialectOf } from '../src/plugins/languages/all.ts';
export { findSymbols } from '../src/query/search.ts';
export { reviewMarkdown } from '../src/report/markdown/review.ts';
export { hasNews } from '../src/report/news.ts';
export { outlineText, unfoldText } from '../src/report/terminal/query.ts';
export { screenOf } from '../src/report/terminal/screen.ts';
export { rule as missingCochange } from '../src/rules/missing-cochange.ts';
export { firstConfig } from '../src/setup/config.ts';

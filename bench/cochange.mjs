// Hides one file of each of the last commits and asks for it, beside ROSE: node bench/cochange.mjs
// PATH...
import { cochange } from '../dist/library.js';
import { importSource } from '../scripts/import-source.mjs';

const {
  answer,
  loadHistory,
  replay,
  hiddenFile,
  trialCommits,
  BACKTEST_COMMITS,
  COCHANGE_COMMITS,
  PARTNERS_COUNTED,
} = await importSource('bench/internals.mjs');

/**
 * Zimmermann's ROSE: a candidate's best pairwise confidence, and of equals the better supported.
 */
function rose(memory, asked) {
  const best = new Map();
  for (const { file } of asked) {
    const baskets = memory.basketsOf(file);
    const together = new Map();
    for (const other of baskets.flatMap(({ files }) => files))
      together.set(other, (together.get(other) ?? 0) + 1);
    for (const [other, support] of together)
      best.set(other, Math.max(best.get(other) ?? 0, support / baskets.length + support / 1e6));
  }
  const candidates = [...best].filter(
    ([other]) => memory.pathOf(other) && !asked.some(({ file }) => file === other),
  );
  return candidates.sort((a, b) => b[1] - a[1] || (a[0] < b[0] ? -1 : 1)).map(([other]) => other);
}

const shown = (share) => (share === null ? 'n/a' : `${(100 * share).toFixed(1)}%`);
const hits = { ours: 0, rose: 0 };
for (const cwd of process.argv.slice(2)) {
  const { backtest } = await cochange({ cwd, ref: 'HEAD', backtest: true });
  const { found } = await answer({ cwd, ref: 'HEAD' }, async (project) => {
    const history = await loadHistory(project, {
      commits: COCHANGE_COMMITS + 3 * BACKTEST_COMMITS,
    });
    const chosen = await trialCommits(project, history);
    const result = { found: 0, warnings: [] };
    await replay(project, history, (id, touches, before) => {
      const hidden = chosen.has(id) && hiddenFile(id, touches);
      if (
        hidden &&
        rose(
          before,
          touches.filter((touch) => touch !== hidden),
        )
          .slice(0, PARTNERS_COUNTED)
          .includes(hidden.file)
      )
        result.found += 1;
    });
    return result;
  });
  const { trials, hitRate, warnedRate, precision, threshold } = backtest;
  hits.ours += hitRate * trials;
  hits.rose += found;
  console.log(
    `${cwd}: ${trials} trials, ours ${shown(hitRate)}, ROSE ${shown(found / trials)}, warned ${shown(warnedRate)}, precision ${shown(precision)}, threshold ${threshold}`,
  );
}
console.log(`together ${(hits.ours / hits.rose).toFixed(2)} times ROSE`);

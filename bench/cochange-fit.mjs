// Fits the ranking of `cochange`, and prints the constants of src/history/ranking/weights.ts:
// node bench/cochange-fit.mjs PATH...
import { importSource } from '../scripts/import-source.mjs';
import { fitLogistic } from './logistic.mjs';

const clones = process.argv.slice(2);
if (clones.length === 0) {
  console.error('Give the paths of some clones: node bench/cochange-fit.mjs PATH...');
  process.exit(2);
}

const {
  answer,
  Catalog,
  featuresOf,
  findCandidates,
  hiddenFile,
  loadHistory,
  questionOf,
  replay,
  trialCommits,
  BACKTEST_COMMITS,
  COCHANGE_COMMITS,
} = await importSource('bench/internals.mjs');

let names = [];

/**
 * The backtest's own trials. Features come from the memory before each commit, as they do there.
 */
async function trialsOf(project) {
  const history = await loadHistory(project, { commits: COCHANGE_COMMITS + 3 * BACKTEST_COMMITS });
  const ids = await trialCommits(project, history);
  const catalog = new Catalog();
  const trials = [];
  await replay(project, history, (id, touches, before) => {
    if (!ids.has(id)) return;
    const hidden = hiddenFile(id, touches);
    const rest = touches.filter((touch) => touch !== hidden);
    const question = questionOf(before, rest, catalog);
    const candidates = findCandidates(question);
    if (candidates.length === 0) return;
    const features = candidates.map((candidate) => featuresOf(question, candidate));
    names = Object.keys(features[0]);
    // The first column is the intercept. The first row is "none of these", and is all zeros.
    const rows = features.map((own) => [1, ...Object.values(own)]);
    trials.push({
      rows: [rows[0].map(() => 0), ...rows],
      chosen: 1 + candidates.findIndex(({ file }) => file === hidden.file),
    });
  });
  return { trials, warnings: [] };
}

const trials = [];
for (const cwd of clones) {
  const found = await answer({ cwd, ref: 'HEAD' }, trialsOf);
  console.error(`${cwd}: ${found.trials.length} trials`);
  trials.push(...found.trials);
}
if (trials.length === 0) throw new Error('These clones have no commit to learn from.');

const [intercept, ...weights] = fitLogistic(trials, 1 + names.length).map((weight) =>
  Number(weight.toFixed(3)),
);
console.log(`export const INTERCEPT = ${intercept};\n\nexport const WEIGHTS: Features = {`);
for (const [at, name] of names.entries()) console.log(`  ${name}: ${weights[at]},`);
console.log('};');

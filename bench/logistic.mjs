// Fits a multinomial logistic model by Newton's method. A trial is `{ rows, chosen }`: a row of
// features for each alternative, and the index of the one that was right.

/** A ridge, which keeps the weights of features that say much the same from drifting apart. */
const PENALTY = 1;
const MOST_STEPS = 50;
/** Far from the optimum, a whole Newton step can overshoot. */
const LONGEST_STEP = 1;
const CLOSE_ENOUGH = 1e-4;

export function fitLogistic(trials, size) {
  let weights = new Array(size).fill(0);
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    const step = newtonStep(trials, weights);
    const length = Math.max(...step.map(Math.abs));
    const scale = Math.min(1, LONGEST_STEP / length);
    weights = weights.map((weight, i) => weight + scale * step[i]);
    if (length < CLOSE_ENOUGH) return weights;
  }
  throw new Error(`The fit did not settle in ${MOST_STEPS} steps.`);
}

function chancesOf(rows, weights) {
  const odds = rows.map((row) => Math.exp(weights.reduce((sum, w, i) => sum + w * row[i], 0)));
  const total = odds.reduce((sum, own) => sum + own, 0);
  return odds.map((own) => own / total);
}

/** The curvature of the log-likelihood is the covariance of the features under the model. */
function newtonStep(trials, weights) {
  const size = weights.length;
  const slope = weights.map((weight) => -PENALTY * weight);
  const curvature = weights.map((_, i) =>
    Float64Array.from(weights, (_, j) => (i === j ? PENALTY : 0)),
  );
  const addSquare = (row, factor) => {
    for (let i = 0; i < size; i++) {
      const line = curvature[i];
      const scaled = factor * row[i];
      for (let j = 0; j < size; j++) line[j] += scaled * row[j];
    }
  };
  for (const { rows, chosen } of trials) {
    const mean = new Float64Array(size);
    chancesOf(rows, weights).forEach((chance, at) => {
      for (let i = 0; i < size; i++) mean[i] += chance * rows[at][i];
      addSquare(rows[at], chance);
    });
    addSquare(mean, -1);
    for (let i = 0; i < size; i++) slope[i] += rows[chosen][i] - mean[i];
  }
  return solve(curvature, slope);
}

/** Gauss-Jordan elimination. The matrix is positive definite, so no pivot is zero. */
function solve(matrix, vector) {
  const rows = matrix.map((row, i) => [...row, vector[i]]);
  for (const i of rows.keys()) {
    const pivot = rows[i].map((value) => value / rows[i][i]);
    for (const [j, row] of rows.entries())
      rows[j] = i === j ? pivot : row.map((value, k) => value - row[i] * pivot[k]);
  }
  return rows.map((row) => row.at(-1));
}

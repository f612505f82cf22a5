// One network from sand and clay to the five parameters, in the layout of assembly/soil/network.ts. Unlike those that
// users train, it is fitted to the retention curves themselves: the mean of many soils' parameters is not their mean curve.
import { groupBy, moistureAt, sum, SUCTIONS } from './gshp.js';

export const HIDDEN = 5;
/** The center and the spread by which sand, silt and clay, and then the five outputs, are standardized. */
export const INPUT_SCALES = [
  [50, 25],
  [30, 20],
  [20, 15],
];
export const OUTPUT_SCALES = [
  [0.08, 0.08],
  [0.45, 0.09],
  [-3.9, 1.3],
  [0.45, 0.35],
  [3.5, 2.4],
];
const FIRST_LAYER = 3 * HIDDEN;
const SIZE = FIRST_LAYER + 5 * (HIDDEN + 1);
const MOISTURE_SPREAD = 0.06;
/** Curves that look alike can have very different parameters. This weak pull keeps them near the usual ones. */
const PARAMETER_WEIGHT = 0.02;
const DECAY = 0.01;
const ITERATIONS = 40;

const range = (count) => Array.from({ length: count }, (_, i) => i);

/** The five outputs, and each one's slopes in the weights. */
export function run(weights, { sand, clay }) {
  const inputs = [
    (sand - INPUT_SCALES[0][0]) / INPUT_SCALES[0][1],
    (clay - INPUT_SCALES[2][0]) / INPUT_SCALES[2][1],
    1,
  ];
  const nodes = [...range(HIDDEN).map((k) => Math.tanh(sum(inputs.map((input, j) => weights[3 * k + j] * input)))), 1];
  const first = (output) => FIRST_LAYER + output * (HIDDEN + 1);
  return {
    outputs: OUTPUT_SCALES.map(
      ([center, spread], l) => center + spread * sum(nodes.map((node, k) => weights[first(l) + k] * node)),
    ),
    slopes: () =>
      OUTPUT_SCALES.map(([, spread], l) => {
        const slopes = new Float64Array(SIZE);
        nodes.forEach((node, k) => (slopes[first(l) + k] = spread * node));
        for (let p = 0, k = 0; p < FIRST_LAYER; k = Math.floor(++p / 3))
          slopes[p] = spread * weights[first(l) + k] * (1 - nodes[k] ** 2) * inputs[p % 3];
        return slopes;
      }),
  };
}

/** Least squares over rows of nearly one texture is that over their mean, so a few hundred bins stand for them all. */
function binsOf(rows, factorOf) {
  const keyOf = ({ sand, clay }) => `${Math.round(1.5 * Math.sqrt(100 - sand))} ${Math.round(1.5 * Math.sqrt(clay))}`;
  return ['weight', 'ksWeight'].flatMap((key) =>
    Array.from(
      groupBy(
        rows.filter((row) => row[key] > 0),
        keyOf,
      ).values(),
      (own) => {
        const weights = own.map((row) => row[key] * factorOf(row));
        const weight = sum(weights);
        const mean = (valueOf) => sum(own.map((row, i) => weights[i] * valueOf(row))) / weight;
        return {
          forKs: key === 'ksWeight',
          weight,
          sand: mean(({ sand }) => sand),
          clay: mean(({ clay }) => clay),
          targets: range(5).map((l) => mean(({ targets }) => targets[l])),
          curve: SUCTIONS.map((_, i) => mean(({ curve }) => curve[i])),
        };
      },
    ),
  );
}

/** A bin's weighted errors, given the network's five outputs there. */
function errorsOf({ forKs, weight, targets, curve }, outputs) {
  const off = (l, share) => (Math.sqrt(weight * share) * (outputs[l] - targets[l])) / OUTPUT_SCALES[l][1];
  if (forKs) return [off(4, 1)];
  const scale = Math.sqrt(weight / SUCTIONS.length) / MOISTURE_SPREAD;
  return [
    ...SUCTIONS.map((suction, i) => scale * (moistureAt(outputs, suction) - curve[i])),
    ...range(4).map((l) => off(l, PARAMETER_WEIGHT)),
  ];
}

/** Gaussian elimination, for a positive definite matrix with the right side as its last column. */
function solve(matrix) {
  matrix.forEach((pivot, p) => {
    for (const row of matrix) {
      const factor = row === pivot ? 0 : row[p] / pivot[p];
      for (let q = p; q < row.length; q++) row[q] -= factor * pivot[q];
    }
  });
  return matrix.map((row, p) => row.at(-1) / row[p]);
}

/** The Gauss–Newton matrix, with the downhill gradient as its last column. */
function linearize(bins, weights) {
  const matrix = range(SIZE).map((p) =>
    Float64Array.from(range(SIZE + 1), (q) => DECAY * (q === SIZE ? -weights[p] : Number(p === q))),
  );
  for (const bin of bins) {
    const { outputs, slopes } = run(weights, bin);
    const errors = errorsOf(bin, outputs);
    const byWeight = slopes();
    const byOutput = range(5).map((l) =>
      errorsOf(bin, outputs.with(l, outputs[l] + 1e-6)).map((error, i) => (error - errors[i]) / 1e-6),
    );
    errors.forEach((error, i) => {
      const row = new Float64Array(SIZE + 1).fill(-error, SIZE);
      for (let l = 0; l < 5; l++) for (let p = 0; p < SIZE; p++) row[p] += byOutput[l][i] * byWeight[l][p];
      for (let p = 0; p < SIZE; p++) if (row[p] !== 0) for (let q = 0; q <= SIZE; q++) matrix[p][q] += row[p] * row[q];
    });
  }
  return matrix;
}

/** Levenberg–Marquardt from random weights. `factorOf` scales each row's weight, as a bootstrap does. */
export function train(rows, uniform, factorOf = () => 1) {
  const bins = binsOf(rows, factorOf);
  const objectiveAt = (weights) =>
    sum(bins.flatMap((bin) => errorsOf(bin, run(weights, bin).outputs)).map((error) => error ** 2)) +
    DECAY * sum(weights.map((weight) => weight ** 2));
  let weights = range(SIZE).map((p) => (uniform() - 0.5) * (p < FIRST_LAYER ? 2 : 0.1));
  let [objective, damping] = [objectiveAt(weights), 1];
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    const matrix = linearize(bins, weights);
    const before = objective;
    for (; damping < 1e6 && objective === before; damping *= 4) {
      const trial = solve(matrix.map((row, p) => row.with(p, row[p] + damping))).map((step, p) => weights[p] + step);
      const reached = objectiveAt(trial);
      if (reached < objective) [weights, objective, damping] = [trial, reached, damping / 16];
    }
    if (objective > 0.9999 * before) break;
  }
  return weights;
}

export const meanOutputs = (networks, row) => {
  const all = networks.map((weights) => run(weights, row).outputs);
  return range(5).map((l) => sum(all.map((outputs) => outputs[l])) / all.length);
};

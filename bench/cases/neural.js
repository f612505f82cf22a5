import { neuralKriging, rbf, simulate } from '../../dist/index.js';
import { scatter, syntheticSamples } from '../../test/support/random.js';
import { checkAgreement, runPeer, time } from '../tools.js';

const row = (work, { warm, cold }, more) => ({ work, ours: warm, cold, ...more });
const named = (samples, count) => ({ ...samples, values: Array.from(samples.x, (_, i) => String(i % count)) });

/** Six more inputs: smooth fields, or with `smooth` false, independent noise, which no tree can prune. */
function withCovariates(points, seed, smooth) {
  const { length } = points.x;
  const column = (k) =>
    smooth
      ? points.x.map((x, i) => Math.sin((x * (k + 1)) / 37 + k) + Math.cos((points.y[i] * (6 - k)) / 23))
      : scatter(length, { seed: seed + k }).x;
  return { ...points, covariates: Object.fromEntries([0, 1, 2, 3, 4, 5].map((k) => [`c${k}`, column(k)])) };
}

/** The inputs row by row, scaled as the network scales them. */
function flatInputs(places, like) {
  const variance = (column) =>
    column.reduce((s, v) => s + v * v, 0) / column.length - (column.reduce((s, v) => s + v) / column.length) ** 2;
  const plane = (variance(like.x) + variance(like.y)) / 2;
  const scales = [plane, plane, ...Object.values(like.covariates).map(variance)].map(Math.sqrt);
  const columns = [places.x, places.y, ...Object.values(places.covariates)];
  return Float64Array.from({ length: 8 * places.x.length }, (_, i) => columns[i % 8][i >> 3] / scales[i % 8]);
}

function plainWinners(weights, inputs, width) {
  const winners = new Int32Array(inputs.length / width);
  const units = weights.length / width;
  for (let target = 0; target < winners.length; target++) {
    let least = Infinity;
    for (let unit = 0; unit < units; unit++) {
      let squared = 0;
      for (let k = 0; k < width; k++) {
        const difference = weights[unit * width + k] - inputs[target * width + k];
        squared += difference * difference;
      }
      if (squared < least) {
        least = squared;
        winners[target] = unit;
      }
    }
  }
  return winners;
}

export default [
  {
    name: 'tandem',
    async measure() {
      const samples = withCovariates(syntheticSamples(27), 0, true);
      const secondary = withCovariates(scatter(5655, { seed: 2 }), 0, true);
      const grid = { first: [0, 0], step: [100 / 210, 100 / 104], count: [211, 105] };
      const run = (options) => time(() => neuralKriging(samples, { secondary, ...options }).predict(grid));
      return [
        row(
          'Networks in tandem, one of each as in the paper: 27 × 8 inputs → 5,655 → 22,155',
          await run({ networks: 1 }),
          { limit: 0.05 },
        ),
        row('The same with the default ensembles', await run({})),
      ];
    },
  },
  {
    name: 'simulation',
    async measure() {
      const samples = named(scatter(16), 6);
      const grid = { first: [0, 0], step: [100 / 38, 100 / 44], count: [39, 45] };
      const ours = await time(() => [...simulate(samples, grid, { method: 'neural', realizations: 100, range: 65 })]);
      return [row('Neural simulation: 100 realizations, 16 → 39 × 45', ours, { limit: 0.1 })];
    },
  },
  {
    name: 'classification',
    async measure() {
      const [samples, targets] = [named(scatter(1000), 3), scatter(1e6, { seed: 2 })];
      const run = (probabilities) =>
        time(() => neuralKriging(samples, { networks: 1 }).predict(targets, { probabilities }));
      const [ours, fuller] = [await run(false), await run(true)];
      const peer = runPeer('nearest.py', 'classify', { ...samples, targetX: targets.x, targetY: targets.y });
      checkAgreement(ours.result.class.map(Number), peer.classes, 0);
      const work = 'Neural kriging: 1,000 units → 1,000,000 scattered targets, class and sureness';
      const against = { peer: 'SciPy cKDTree', theirs: peer.seconds };
      return [
        row(work, ours, { ...against, target: 3 }),
        row('The same with the probabilities of three classes', fuller, against),
      ];
    },
  },
  {
    name: 'winner search',
    async measure() {
      const samples = withCovariates(named(scatter(1000), 1000), 10, false);
      const targets = withCovariates(scatter(20_000, { seed: 2 }), 20, false);
      const model = neuralKriging(samples, { networks: 1 });
      const ours = await time(() => model.predict(targets, { probabilities: false }));
      const [weights, inputs] = [flatInputs(samples, samples), flatInputs(targets, samples)];
      const plain = await time(() => plainWinners(weights, inputs, 8));
      checkAgreement(ours.result.class.map(Number), plain.result, 0);
      const work = 'Winner search: 8 inputs, 1,000 units → 20,000';
      return [row(work, ours, { peer: 'a typed-array loop', theirs: plain.warm, target: 3 })];
    },
  },
  {
    name: 'defaults',
    async measure() {
      const grid = { first: [0, 0], step: [0.5, 0.5], count: [200, 200] };
      const [few, many] = [syntheticSamples(500), syntheticSamples(100_000)];
      const variogram = 'exponential(sill=1,range=30)';
      return [
        row('Neural kriging, default ensemble: 500 → 200²', await time(() => neuralKriging(few).predict(grid))),
        row('RBF network: 500 → 200²', await time(() => rbf(few, { variogram }).predict(grid))),
        row('RBF network: 100,000 → 200², local', await time(() => rbf(many, { variogram }).predict(grid))),
      ];
    },
  },
];

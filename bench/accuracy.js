// The automatic model and plain kriging against gstat's automatic fit, on samples that none of them has seen.
//   node bench/accuracy.js FOLDER   the files in FOLDER/data/accuracy and FOLDER/data/satellite, with gstat's stored scores
//   node bench/accuracy.js          data sets that ship with R's packages, with gstat run now
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { kriging } from '../dist/index.js';
import { runPeer } from './tools.js';

const LEVELS = Array.from({ length: 19 }, (_, k) => (k + 1) / 20);
const MODELS = { Automatic: { transform: 'auto' }, Plain: {} };
/** None of these had a say in any default. */
const R_SETS = `sic97-rainfall sic2004-radiation walker-v coal-ash oxford-magnesium oxford-elevation north-sea-pcb
  north-sea-depth davis-topography npr1-porosity volcano`.split(/\s+/);

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const geometricMean = (values) => Math.exp(mean(values.map(Math.log)));
const pinball = (miss, level) => miss * (miss > 0 ? level : level - 1);
const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`);

function readRows(path) {
  const bytes = readFileSync(path);
  const lines = String(path.endsWith('.gz') ? gunzipSync(bytes) : bytes)
    .trim()
    .split('\n');
  return lines.slice(1).map((line) => line.split(',').map((cell) => (Number.isNaN(+cell) ? cell : +cell)));
}

const samplesOf = (rows) =>
  Object.fromEntries(['x', 'y', 'values'].map((name, k) => [name, rows.map((row) => row[k])]));

/** For each test row: its value, its estimate and its quantiles. */
function forecasts(train, test, options) {
  const { estimate, quantiles } = kriging(samplesOf(train), options).predict(samplesOf(test), { quantiles: LEVELS });
  return test.map(([, , value], i) => ({
    value,
    estimate: estimate[i],
    quantiles: quantiles.map((column) => column[i]),
  }));
}

/** Dense training leaves out one fold of five, and sparse training keeps only that one. */
function overFolds(rows, training, options) {
  return [...new Set(rows.map((row) => row[3]))].flatMap((fold) => {
    const [inside, outside] = [true, false].map((wanted) => rows.filter((row) => (row[3] === fold) === wanted));
    return training === 'dense' ? forecasts(outside, inside, options) : forecasts(inside, outside, options);
  });
}

function score(all) {
  const coverage = (some) =>
    mean(some.map(({ value, quantiles }) => +(value >= quantiles[0] && value <= quantiles.at(-1))));
  const isPositive = all.every(({ value }) => value >= 0);
  return {
    rmse: Math.sqrt(mean(all.map(({ value, estimate }) => (value - estimate) ** 2))),
    crps: mean(
      all.map(({ value, quantiles }) => 2 * mean(LEVELS.map((level, k) => pinball(value - quantiles[k], level)))),
    ),
    coverage: coverage(all),
    top: coverage(all.toSorted((a, b) => b.estimate - a.estimate).slice(0, Math.round(all.length / 5))),
    impossible: mean(all.map(({ quantiles }) => +(isPositive && quantiles[0] < 0))),
  };
}

/** `pairs` hold our scores and gstat's, a pair for each data set. */
function printSummary(label, pairs) {
  const ratios = ['rmse', 'crps'].map((name) =>
    geometricMean(pairs.map(([ours, theirs]) => ours[name] / theirs[name])).toFixed(3),
  );
  const shares = ['coverage', 'top', 'impossible'].map(
    (name) => `${(100 * mean(pairs.map(([ours]) => ours[name]))).toFixed(1)}%`,
  );
  printRow([label, pairs.length, ...ratios, ...shares]);
}

function compareWithStored(folder) {
  const stored = readRows(`${folder}/reference/accuracy-gstat.csv`);
  for (const training of ['dense', 'sparse']) {
    for (const [name, options] of Object.entries(MODELS)) {
      const sets = stored.filter((row) => row[1] === training);
      const pairs = sets.map(([set, , rmse, crps]) => [
        score(overFolds(readRows(`${folder}/data/accuracy/${set}.csv`), training, options)),
        { rmse, crps },
      ]);
      printSummary(`${name}, ${training}`, pairs);
    }
  }
  const [train, test] = ['train', 'test'].map((name) => readRows(`${folder}/data/satellite/${name}.csv.gz`));
  const { rmse, crps, coverage } = score(forecasts(train, test, MODELS.Automatic));
  console.log(
    `\nSatellite: RMSE ${rmse.toFixed(3)}, CRPS ${crps.toFixed(3)}, 90% intervals cover ${(100 * coverage).toFixed(1)}%`,
  );
}

function compareWithR() {
  const normal = kriging({ x: [0], values: [0] }, { variogram: 'nugget(1)', mean: 0 }).at([1], {
    quantiles: LEVELS,
  }).quantiles;
  const sets = R_SETS.map((name) => {
    const { x, y, values, fold1, estimate1, variance1 } = runPeer('accuracy.R', name, {});
    const rows = Array.from(x, (east, i) => [east, y[i], values[i], fold1[i], i]);
    // The rows come back fold by fold. Those on which gstat failed count for neither side.
    const order = [...new Set(fold1)].flatMap((fold) => rows.filter((row) => row[3] === fold).map((row) => row[4]));
    const scoreKept = (all) => score(all.filter((_, k) => !Number.isNaN(estimate1[order[k]])));
    const theirs = order.map((i) => ({
      value: values[i],
      estimate: estimate1[i],
      quantiles: normal.map((z) => estimate1[i] + z * Math.sqrt(variance1[i])),
    }));
    return { rows, scoreKept, theirs: scoreKept(theirs) };
  });
  for (const [name, options] of Object.entries(MODELS))
    printSummary(
      `${name}, dense`,
      sets.map(({ rows, scoreKept, theirs }) => [scoreKept(overFolds(rows, 'dense', options)), theirs]),
    );
}

printRow([
  'Model and training',
  'Sets',
  'RMSE ÷ gstat',
  'CRPS ÷ gstat',
  '90% covers',
  'In the top fifth',
  'Reaches below 0',
]);
printRow(Array(7).fill('---'));
if (process.argv[2]) compareWithStored(process.argv[2]);
else compareWithR();

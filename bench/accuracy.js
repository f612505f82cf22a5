// The default fit against gstat's automatic one: five-fold cross-validation, twice, on the same folds.
// `node bench/accuracy.js development` runs the data sets that were used while choosing the defaults.
import { crossValidate } from '../dist/index.js';
import { runPeer } from './tools.js';

const SETS = {
  development: ['meuse-zinc', 'meuse-elevation', 'meuse-organic', 'jura-cadmium', 'jura-cobalt', 'jura-lead'],
  unseen: [
    'sic97-rainfall',
    'sic2004-radiation',
    'walker-v',
    'coal-ash',
    'oxford-magnesium',
    'oxford-elevation',
    'north-sea-pcb',
    'north-sea-depth',
    'davis-topography',
    'npr1-porosity',
    'volcano',
  ],
};

/** Over the samples that gstat estimated: its failures count for neither side. */
function score(values, runs, peerRuns) {
  let [count, squares, covered] = [0, 0, 0];
  runs.forEach(({ estimate, variance }, round) => {
    values.forEach((value, i) => {
      if (Number.isNaN(peerRuns[round].estimate[i])) return;
      count++;
      squares += (estimate[i] - value) ** 2;
      if (Math.abs(estimate[i] - value) <= 1.6448536 * Math.sqrt(variance[i])) covered++;
    });
  });
  return { rmse: Math.sqrt(squares / count), coverage: `${Math.round((100 * covered) / count)}%`, count };
}

const percent = (ratio) => `${(100 * (ratio - 1)).toFixed(1)}%`;
console.log(
  '| Data | Samples | RMSE | gstat | Change | 90% covers | gstat |\n| --- | --- | --- | --- | --- | --- | --- |',
);
const ratios = [];
for (const name of SETS[process.argv[2] ?? 'unseen']) {
  const { x, y, values, ...peer } = runPeer('accuracy.R', name, {});
  const theirRuns = [1, 2].map((round) => ({ estimate: peer[`estimate${round}`], variance: peer[`variance${round}`] }));
  const ourRuns = [1, 2].map((round) =>
    crossValidate({ x, y, values }, { groups: peer[`fold${round}`], retune: true }),
  );
  const [ours, theirs] = [ourRuns, theirRuns].map((runs) => score(values, runs, theirRuns));
  ratios.push(ours.rmse / theirs.rmse);
  const failures = ours.count < 2 * x.length ? ` (gstat failed on ${2 * x.length - ours.count})` : '';
  const cells = [
    name + failures,
    x.length,
    ours.rmse.toPrecision(4),
    theirs.rmse.toPrecision(4),
    percent(ratios.at(-1)),
    ours.coverage,
    theirs.coverage,
  ];
  console.log(`| ${cells.join(' | ')} |`);
}
const sorted = ratios.toSorted((a, b) => a - b);
const median = (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
console.log(
  `\nGeometric mean ${percent(ratios.reduce((a, b) => a * b) ** (1 / ratios.length))}, median ${percent(median)}`,
);

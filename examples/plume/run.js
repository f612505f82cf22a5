// The whole chain of Ye et al. (2007) on a synthetic site, against its known truth and a homogeneous model.
//
//   node examples/plume/run.js [--grid 24x24x25] [--realizations 20] [--out plume]
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { flow } from 'aquifold';
import { createPool } from 'aquifold/parallel';
import { renderPng } from 'aquifold/plot';
import { estimateSite, homogeneousSite, simulateSites, trainNetworks } from './chain.js';
import { MOMENTS, momentsFigure, plumeFigure } from './figures.js';
import { centersOf, CORES, experiment, gridOf, range, READINGS, SURVEY_DAYS, truthAt } from './site.js';

const option = (value) => ({ type: 'string', default: value });
const { values: flags } = parseArgs({
  options: { grid: option('24x24x25'), realizations: option('20'), out: option('plume') },
});
const grid = gridOf(flags.grid.split('x').map(Number));
const realizations = Number(flags.realizations);
const warn = ({ message }) => console.error(`  ${message}`);

function plumeOf(result) {
  if (result.failure) throw new Error(result.failure.message);
  const { outputs } = result;
  return { ...result, moments: outputs.map(({ moments }) => moments), gains: outputs.map(({ gain }) => gain) };
}

const runExperiment = ({ soil, theta }, observations) =>
  plumeOf(flow({ ...experiment(grid, soil, theta), observations }));

/** Every reading that lies inside the model, on each day of survey. */
function surveys() {
  const inside = range(READINGS.z.length).filter((i) => READINGS.z[i] > 0);
  const repeated = Object.entries(READINGS).map(([key, column]) => [
    key,
    SURVEY_DAYS.flatMap(() => inside.map((i) => column[i])),
  ]);
  const time = SURVEY_DAYS.flatMap((day) => inside.map(() => day));
  return { ...Object.fromEntries(repeated), time, theta: time.map(() => 0) };
}

function quantile(values, share) {
  const sorted = values.toSorted((a, b) => a - b);
  const position = share * (sorted.length - 1);
  const below = sorted[Math.floor(position)];
  return below + (position % 1) * (sorted[Math.ceil(position)] - below);
}

const data = { cores: { ...CORES, ...truthAt(CORES) }, readings: { ...READINGS, theta: truthAt(READINGS).theta } };
console.error(`Training networks on ${CORES.x.length} cores, and cokriging with ${READINGS.x.length} readings`);
const networks = trainNetworks(data.cores);
const estimated = estimateSite(data, networks, grid, warn);

console.error('Simulating the true, the estimated and the homogeneous site');
const truth = runExperiment(truthAt(centersOf(grid)), surveys());
const observations = { ...surveys(), theta: truth.comparison.simulated };
const models = {
  Estimated: runExperiment(estimated, observations),
  Homogeneous: runExperiment(homogeneousSite(data), observations),
};
const runs = { Truth: truth, ...models };

function* simulatedCases() {
  for (const { soil, theta } of realizations > 0 ? simulateSites(data, networks, grid, realizations) : [])
    yield experiment(grid, soil, theta);
}

const ensemble = [];
const pool = createPool();
for await (const result of pool.flow(simulatedCases(), { fields: false })) {
  ensemble.push(plumeOf(result).moments);
  console.error(`Simulated site ${ensemble.length} of ${realizations}`);
}
await pool.close();
const bound = (momentOf, share) =>
  SURVEY_DAYS.map((_, k) =>
    quantile(
      ensemble.map((moments) => momentOf(moments[k])),
      share,
    ),
  );
const bands =
  realizations > 0
    ? Object.fromEntries(
        Object.entries(MOMENTS).map(([title, of]) => [title, { low: bound(of, 0.1), high: bound(of, 0.9) }]),
      )
    : undefined;

mkdirSync(flags.out, { recursive: true });
writeFileSync(join(flags.out, 'plume.png'), await renderPng(plumeFigure(grid, runs), { scale: 1 }));
writeFileSync(join(flags.out, 'moments.png'), await renderPng(momentsFigure(runs, bands, realizations), { scale: 1 }));
const summaryOf = ({ balance, moments, comparison: { rmse, correlation, holes } }, name) => ({
  relativeError: balance.relativeError,
  moments,
  ...(name !== 'Truth' && { rmse, correlation, holes }),
});
const summaries = Object.fromEntries(Object.entries(runs).map(([name, run]) => [name, summaryOf(run, name)]));
writeFileSync(
  join(flags.out, 'results.json'),
  JSON.stringify({ days: SURVEY_DAYS, validation: networks.validation, ...summaries, bands }, null, 2),
);

const short = (value) => Number(value.toPrecision(3));
console.log(
  `Out of bag: log10 Ks ${short(networks.validation.rmseLogKs)}, retention ${short(networks.validation.rmseRetention)}`,
);
for (const [name, { comparison }] of Object.entries(models))
  console.log(
    `${name} moisture in the boreholes: RMSE ${short(comparison.rmse)}, correlation ${short(comparison.correlation)}`,
  );
console.log(`On day ${SURVEY_DAYS.at(-1)}:`);
const rowOf = (title, momentOf) => ({
  ...Object.fromEntries(Object.entries(runs).map(([name, { moments }]) => [name, short(momentOf(moments.at(-1)))])),
  ...(bands && { '10%': short(bands[title].low.at(-1)), '90%': short(bands[title].high.at(-1)) }),
});
console.table(Object.fromEntries(Object.entries(MOMENTS).map(([title, momentOf]) => [title, rowOf(title, momentOf)])));
if (bands) {
  const held = Object.entries(MOMENTS).flatMap(([title, momentOf]) =>
    truth.moments.map(momentOf).map((value, k) => value >= bands[title].low[k] && value <= bands[title].high[k]),
  );
  console.log(`The bands hold the truth for ${held.filter(Boolean).length} of ${held.length} moments and days`);
}
console.log(`Wrote plume.png, moments.png and results.json in ${flags.out}`);

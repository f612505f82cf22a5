// Processor time and peak memory of each method at its usual size and at ten times that, each in a new process.
// Arguments pick methods by part of their name. The data are synthetic.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import * as aquifold from '../dist/index.js';
import { centersOf, experiment, gridOf as blockOf, truthAt } from '../examples/plume/site.js';
import { syntheticCores } from '../test/soil/samples.js';
import { markovLogs } from '../test/stratigraphy/synthetic.js';
import { syntheticSamples } from '../test/support/random.js';
import { gridOf, samplesOf, variogram } from './cases/kriging.js';
import { processorSeconds } from './tools.js';

const cellsOf = (count) => gridOf(Math.round(Math.sqrt(count)));
const classesOf = (count) => {
  const samples = samplesOf(count);
  return {
    ...samples,
    values: Array.from(samples.values, (value) => (value < 10 ? 'clay' : value < 11 ? 'silt' : 'sand')),
  };
};
const holesOf = (count) => markovLogs(count, { opening: () => 0.04, closing: () => 0.06, depth: 100, size: 6000 });

/** Samples and targets both grow. */
const mapping = (fit, samples, cells, make = samplesOf) => ({
  size: `${samples.toLocaleString('en')} → ${cells.toLocaleString('en')}`,
  prepare: (times) => [make(times * samples), cellsOf(times * cells)],
  run: (known, grid) => fit(known).predict(grid),
});
const simulating = (options, make) => ({
  ...mapping(null, 300, 40_000, make),
  run: (known, grid) => aquifold.simulate(known, grid, { realizations: 4, ...options }).summarize(),
});
const onSamples = (run, count, noun = 'samples', make = samplesOf) => ({
  size: `${count.toLocaleString('en')} ${noun}`,
  prepare: (times) => [make(times * count)],
  run,
});

const METHODS = {
  'Kriging, local': mapping((known) => aquifold.kriging(known, { variogram }), 10_000, 100_000),
  'Kriging, global, more cells': {
    ...mapping((known) => aquifold.kriging(known, { variogram }), 500, 20_000),
    prepare: (times) => [samplesOf(500), cellsOf(20_000 * times)],
  },
  'Automatic variogram': onSamples(aquifold.fitVariogram, 10_000),
  'Sample variogram': onSamples(aquifold.sampleVariogram, 5000),
  'Leave-one-out, local': onSamples((known) => aquifold.crossValidate(known, { variogram }), 10_000),
  'Ten folds': onSamples((known) => aquifold.crossValidate(known, { variogram, folds: 10 }), 10_000),
  Cokriging: mapping(
    ({ known, other }) =>
      aquifold.cokriging(known, { secondary: { other }, variogram: 'exponential(sill=[1,0.6,1],scale=100)' }),
    3000,
    20_000,
    (count) => ({ known: samplesOf(count), other: syntheticSamples(3 * count, { size: 1000, seed: 2 }) }),
  ),
  'Indicator kriging': mapping((known) => aquifold.indicatorKriging(known, { variogram }), 3000, 20_000, classesOf),
  'Neural kriging': mapping(aquifold.neuralKriging, 1000, 20_000, classesOf),
  'RBF network': mapping(aquifold.rbf, 3000, 20_000),
  'Loess, tuned': mapping(aquifold.loess, 3000, 20_000),
  'Loess, blended, span 0.09': mapping(
    (known) => aquifold.loess(known, { span: 0.09, degree: 1, surface: 'blended' }),
    10_000,
    20_000,
  ),
  'Inverse distance': mapping(aquifold.idw, 10_000, 100_000),
  Declustering: onSamples(aquifold.decluster, 10_000),
  'Suggested samples': {
    ...mapping(null, 3000, 20_000),
    run: (known, grid) => aquifold.suggestSamples(aquifold.kriging(known, { variogram }), grid, { count: 20 }),
  },
  'Gaussian simulation': simulating({ variogram }),
  'Spectral simulation': simulating({ variogram, method: 'spectral', realizations: 1 }),
  'Indicator simulation': simulating({ variogram }, classesOf),
  'Neural simulation': simulating({ method: 'neural' }, classesOf),
  'Drill logs': {
    size: '200 holes → 100,000',
    prepare: (times) => [
      holesOf(200 * times),
      { first: [500, 500, -99], step: [100 / times, 100, 2.5], count: [50 * times, 50, 40] },
    ],
    run: (holes, grid) => aquifold.stratigraphy(holes).predict(grid),
  },
  'Pedotransfer, 3 hidden nodes': onSamples(
    (cores) => aquifold.pedotransfer(cores, { hidden: 3 }),
    100,
    'cores',
    syntheticCores,
  ),
  Flow: {
    size: '2,560 cells',
    prepare(times) {
      const grid = blockOf(times === 1 ? [16, 16, 10] : [34, 34, 22]);
      const { soil, theta } = truthAt(centersOf(grid));
      return [experiment(grid, soil, theta)];
    },
    run: aquifold.flow,
  },
};

if (process.argv[2] === '--measure') {
  const { prepare, run } = METHODS[process.argv[3]];
  const given = prepare(Number(process.argv[4]));
  const seconds = await processorSeconds(() => run(...given));
  console.log(JSON.stringify({ seconds, megabytes: process.resourceUsage().maxRSS / 1024 }));
} else {
  const filters = process.argv.slice(2);
  console.log('| Method | Usual size | CPU, s | At 10×, s | Ratio | Peak, MB | At 10×, MB |');
  console.log('| --- | --- | --- | --- | --- | --- | --- |');
  for (const [name, { size }] of Object.entries(METHODS)) {
    if (filters.length > 0 && !filters.some((part) => name.includes(part))) continue;
    const [usual, large] = ['1', '10'].map((times) =>
      JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), '--measure', name, times])),
    );
    const times = [usual.seconds, large.seconds, large.seconds / usual.seconds].map((value) =>
      Number(value.toPrecision(2)),
    );
    console.log(`| ${[name, size, ...times, Math.round(usual.megabytes), Math.round(large.megabytes)].join(' | ')} |`);
  }
}

import { crossValidate, kriging, sampleVariogram } from '../../dist/index.js';
import { generator } from '../../test/support/random.js';
import { rowsOf, syntheticNetwork } from '../../test/time/network.js';
import { checkAgreement, runPeer, time } from '../tools.js';
import { axisOf } from './kriging.js';

const variogram =
  'spherical(sill=0.3,range=90)+station(0.25)+regional(sill=0.2,timeScale=4)+exponential(sill=1,scale=40,timeScale=4)+nugget(0.1)';

function againstGstat(work, ours, { seconds, ...answers }) {
  for (const [name, answer] of Object.entries(answers)) checkAgreement(ours.result[name], answer);
  return { work, ours: ours.warm, cold: ours.cold, peer: 'gstat', theirs: seconds, target: 10 };
}

/** With a fifth of the readings hidden: the error of one model in space and time, and that of a map for each day. */
function hiddenErrors(name) {
  const { seconds: _, ...readings } = runPeer('time-data.R', name, {});
  const { uniform } = generator(1);
  const hides = Array.from(readings.x, () => uniform() < 0.2);
  const [known, hidden] = [false, true].map((side) => rowsOf(readings, (row) => hides[row] === side));
  const placed = (samples) => ({ ...samples, geographic: true });
  const together = crossValidate(placed(known), { test: placed(hidden), transform: 'auto' });
  let squares = 0;
  for (const day of new Set(hidden.time)) {
    const [fitted, test] = [known, hidden].map(({ time: days, ...rest }) =>
      placed(rowsOf(rest, (row) => days[row] === day)),
    );
    const { estimate } = kriging(fitted, { transform: 'auto' }).predict(test);
    test.values.forEach((value, row) => (squares += (value - estimate[row]) ** 2));
  }
  const share = (100 * together.rmse) / Math.sqrt(squares / hidden.x.length);
  return [
    { work: `Hidden readings of ${name}: RMSE beside a map for each day`, ours: share, unit: '%', limit: 69 },
    { work: 'The same: inside their 90% interval', ours: 100 * together.coverage, unit: '%' },
  ];
}

export default [
  {
    name: 'kriging in time',
    async measure() {
      const samples = syntheticNetwork(40, 25);
      const grid = { first: [1, 1], step: [2.5, 2.5], count: [40, 40], time: [5, 12, 20] };
      const ours = await time(() => kriging(samples, { variogram }).predict(grid), { budget: 2 });
      const peer = runPeer('time.R', 'map', { ...samples, axis: axisOf(grid), days: grid.time });
      return [againstGstat('Sum-metric kriging: 1,000 → 40² × 3 dates, with variance', ours, peer)];
    },
  },
  {
    name: 'estimates in time',
    async measure() {
      const samples = syntheticNetwork(40, 25);
      const grid = { first: [1, 1], step: [2.5, 2.5], count: [40, 40], time: [5, 12, 20] };
      const ours = await time(() => kriging(samples, { variogram }).predict(grid, { variance: false }), { budget: 1 });
      const peer = runPeer('time.R', 'estimate', { ...samples, axis: axisOf(grid), days: grid.time });
      return [againstGstat('Sum-metric kriging: 1,000 → 40² × 3 dates, estimate only', ours, peer)];
    },
  },
  {
    name: 'neighbors in time',
    async measure() {
      const samples = syntheticNetwork(40, 100);
      const grid = { first: [5, 5], step: [10, 10], count: [10, 10], time: [20, 50] };
      const ours = await time(() => kriging(samples, { variogram }).predict(grid), { budget: 1 });
      // gstat chooses other neighbors, so its answers are not compared.
      const { seconds } = runPeer('time.R', 'local', { ...samples, axis: axisOf(grid), days: grid.time });
      return [againstGstat('Sum-metric kriging: 4,000 → 10² × 2 dates, 64 neighbors', ours, { seconds })];
    },
  },
  {
    name: 'sample variogram in time',
    async measure() {
      const samples = syntheticNetwork(40, 60);
      const ours = await time(() => sampleVariogram(samples, { cutoff: 45, bins: 15, timeBins: 7 }));
      return [againstGstat('Sample variogram of 40 stations × 60 days', ours, runPeer('time.R', 'variogram', samples))];
    },
  },
  {
    name: 'long series',
    async measure() {
      const samples = syntheticNetwork(200, 3650);
      const { warm, cold } = await time(() => kriging(samples, { transform: 'auto' }));
      return [{ work: 'Automatic model of 200 stations × 3,650 days', ours: warm, cold, limit: 10 }];
    },
  },
  { name: 'hidden readings', measure: () => ['air', 'wind'].flatMap(hiddenErrors) },
];

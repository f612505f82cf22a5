import { createRequire } from 'node:module';
import { crossValidate, kriging, sampleVariogram } from '../../dist/index.js';
import { syntheticSamples } from '../../test/support/random.js';
import { checkAgreement, runPeer, time } from '../tools.js';

export const variogram = 'nugget(0.05)+exponential(sill=1,scale=100)';
export const samplesOf = (count) => syntheticSamples(count, { size: 1000 });
export const gridOf = (side) => ({
  first: [500 / side, 500 / side],
  step: [1000 / side, 1000 / side],
  count: [side, side],
});
export const axisOf = ({ first, step, count }) => Array.from({ length: count[0] }, (_, i) => first[0] + i * step[0]);

/** A row against a peer whose every answer we have matched. */
function against(work, ours, peer, { seconds, setup: _setup, ...answers }, target) {
  for (const [name, answer] of Object.entries(answers)) checkAgreement(ours.result[name], answer);
  return { work, ours: ours.warm, cold: ours.cold, peer, theirs: seconds, target };
}

const featured = (name, row) => ({ ...row, featured: name });

export default [
  {
    name: 'global with variance',
    async measure() {
      const [samples, grid] = [samplesOf(1000), gridOf(100)];
      const ours = await time(() => kriging(samples, { variogram }).predict(grid));
      const inputs = { ...samples, axis: axisOf(grid), neighbors: [Infinity], stride: [1] };
      const work = 'Kriging 1,000 → 100² with variance, exact';
      return [
        featured('1,000 → 100², exact', against(work, ours, 'gstat', runPeer('kriging.R', 'map', inputs), 10)),
        featured(
          'The same, exact',
          against('The same, exact, against native code', ours, 'SciPy', runPeer('kriging.py', 'variance', inputs)),
        ),
      ];
    },
  },
  {
    name: 'micro-kernel',
    async measure() {
      const [samples, grid] = [samplesOf(2000), gridOf(100)];
      const ours = await time(() => kriging(samples, { variogram }).predict(grid), { budget: 7 });
      const gigaflop = (2000 ** 3 / 3 + 2000 ** 2 * 100 ** 2) / 1e9;
      const peak = await (await import('../micro-kernel.js')).microKernelGigaflops();
      const work = 'Kriging 2,000 → 100² with variance, against its time at the rate of the micro-kernel';
      return [{ work, ours: ours.warm, peer: `${peak.toFixed(1)} GFLOP/s,`, theirs: gigaflop / peak, target: 0.8 }];
    },
  },
  {
    name: 'global estimate',
    async measure() {
      const [samples, grid] = [samplesOf(500), gridOf(200)];
      const ours = await time(() => kriging(samples, { variogram }).predict(grid, { variance: false }));
      const axis = axisOf(grid);
      const { train, predict } = createRequire(import.meta.url)('@sakitam-gis/kriging');
      // It fits a variogram of its own and is not quite kriging, so its answers are not compared.
      const peer = await time(() => {
        const model = train([...samples.values], [...samples.x], [...samples.y], 'exponential', 0, 100);
        return axis.map((y) => axis.map((x) => predict(x, y, model)));
      });
      const work = 'Kriging 500 → 200², estimate only, exact';
      return [
        against(work, ours, 'kriging.js', { seconds: peer.warm }, 8),
        against(work, ours, 'SciPy', runPeer('kriging.py', 'estimate', { ...samples, axis, stride: [1] }), 4),
      ];
    },
  },
  {
    name: 'local',
    async measure() {
      const [samples, grid] = [samplesOf(10_000), gridOf(500)];
      const ours = await time(() => kriging(samples, { variogram, neighbors: 32 }).predict(grid), { budget: 4 });
      const peer = runPeer('kriging.R', 'map', { ...samples, axis: axisOf(grid), neighbors: [32] });
      return [
        featured(
          '10,000 → 500², local',
          against('Kriging 10,000 → 500² with variance, 32 neighbors', ours, 'gstat', peer, 10),
        ),
      ];
    },
  },
  {
    name: 'sample variogram',
    async measure() {
      const samples = samplesOf(20_000);
      const ours = await time(() => sampleVariogram(samples, { cutoff: 470, bins: 15 }));
      return [against('Sample variogram of 20,000', ours, 'gstat', runPeer('kriging.R', 'variogram', samples), 8)];
    },
  },
  {
    name: 'leave one out',
    async measure() {
      const samples = samplesOf(500);
      const ours = await time(() => crossValidate(samples, { variogram }));
      const peer = runPeer('kriging.R', 'leave-one-out', samples);
      return [featured('Leave-one-out', against('Leave-one-out validation of 500', ours, 'gstat', peer, 100))];
    },
  },
  ...[
    [500, 0.31],
    [100_000, 10],
  ].map(([count, limit]) => ({
    name: `automatic fit of ${count}`,
    async measure() {
      const samples = samplesOf(count);
      const { warm, cold } = await time(() => kriging(samples, { transform: 'auto' }));
      return [
        { work: `The automatic model of ${count.toLocaleString('en')}, with its transform`, ours: warm, cold, limit },
      ];
    },
  })),
];

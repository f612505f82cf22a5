// Maps to a stated error, and what a first tile costs.
import { execFileSync } from 'node:child_process';
import { kriging } from '../../dist/index.js';
import { runPeer, time } from '../tools.js';
import { axisOf, gridOf, samplesOf, variogram } from './kriging.js';

const maxError = 1e-3;
const withCommas = (count) => count.toLocaleString('en');

/** Throws unless our answers in every `stride`th row are within the bound of the peer's. */
function checkBound(ours, peer, { values }, side, stride) {
  const mean = values.reduce((sum, value) => sum + value) / values.length;
  const limit = maxError * Math.sqrt(values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length);
  peer.estimate.forEach((estimate, i) => {
    const cell = (i % side) + Math.floor(i / side) * stride * side;
    const spread = ours.variance ? Math.sqrt(ours.variance[cell]) - Math.sqrt(peer.variance[i]) : 0;
    if (!(Math.abs(ours.estimate[cell] - estimate) <= limit && Math.abs(spread) <= limit))
      throw new Error(`Cell ${cell} is beyond maxError.`);
  });
}

/** SciPy would take minutes, so it does every `stride`th row, and its time for those is scaled up. */
const bigMap = (count, side, stride, target) => ({
  name: `big map from ${count}`,
  async measure() {
    const [samples, grid] = [samplesOf(count), gridOf(side)];
    const ours = await time(() => kriging(samples, { variogram }).predict(grid, { maxError }));
    const peer = runPeer('kriging.py', 'variance', { ...samples, axis: axisOf(grid), stride: [stride] });
    checkBound(ours.result, peer, samples, side, stride);
    const work = `Kriging ${withCommas(count)} → ${withCommas(side)}² with variance, to 10⁻³`;
    const featured = `${withCommas(count)} → ${withCommas(side)}², to 0.001`;
    const theirs = peer.setup[0] + stride * (peer.seconds - peer.setup[0]);
    return [{ work, featured, ours: ours.warm, cold: ours.cold, peer: 'SciPy', theirs, target }];
  },
});

/** The least of five new processes, from a saved model's bytes to a tile that covers all its samples. */
function firstTile(saved) {
  const program = `
    import { readFileSync } from 'node:fs';
    import { loadModel } from '${new URL('../../dist/index.js', import.meta.url)}';
    const model = loadModel(readFileSync(0));
    const start = performance.now();
    model.predict(${JSON.stringify(gridOf(256))}, { maxError: ${maxError} });
    console.log((performance.now() - start) / 1000);`;
  const run = () => Number(execFileSync(process.execPath, ['--input-type=module', '-e', program], { input: saved }));
  return Math.min(...Array.from({ length: 5 }, run));
}

export default [
  bigMap(1000, 700, 20, 8),
  bigMap(2000, 1000, 100, 15),
  {
    name: 'tile',
    async measure() {
      const [samples, grid] = [samplesOf(200), gridOf(256)];
      const model = kriging(samples, { variogram });
      const ours = await time(() => model.predict(grid, { variance: false, maxError }), { repeats: 20 });
      const peer = runPeer('kriging.py', 'estimate', { ...samples, axis: axisOf(grid), stride: [1] });
      checkBound(ours.result, peer, samples, 256, 1);
      const work = 'A 256² tile from 200, estimate only, to 10⁻³';
      const times = { ours: ours.warm, cold: ours.cold, theirs: peer.seconds };
      return [{ work, featured: 'A tile, to 0.001', ...times, peer: 'SciPy', limit: 0.01 }];
    },
  },
  ...[
    ['none', [200, 1000, 2000, 2001, 100_000]],
    ['auto', [200, 1000, 1001, 20_000]],
  ].map(([transform, counts]) => ({
    name: `first tile, transform ${transform}`,
    measure: () =>
      counts.map((count) => ({
        work: `A first 256² tile with variance, to 10⁻³, from ${withCommas(count)}${transform === 'auto' ? ", `'auto'`" : ''}`,
        ours: firstTile(kriging(samplesOf(count), transform === 'auto' ? { transform } : { variogram }).save()),
        limit: 0.4,
      })),
  })),
];

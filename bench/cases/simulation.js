import { cokriging, simulate } from '../../dist/index.js';
import { generator } from '../../test/support/random.js';
import { checkAgreement, runPeer, time } from '../tools.js';
import { axisOf, gridOf, samplesOf } from './kriging.js';

/** Random fields cannot be matched one for one, so their semivariances at 1, 4 and 16 cells are. */
function roughness(fields, side) {
  return [1, 4, 16].map((lag) => {
    const squares = fields.map((value, i) => ((i % side) + lag < side ? (value - fields[i + lag]) ** 2 : 0));
    return squares.reduce((a, b) => a + b) / fields.length;
  });
}

function simulationCase(method, label, sill, valuesOf, options) {
  return {
    name: method,
    async measure() {
      const [plain, grid] = [samplesOf(200), gridOf(200)];
      const samples = { ...plain, values: valuesOf(plain.values) };
      const variogram = `nugget(${0.05 * sill})+exponential(sill=${sill},scale=100)`;
      const run = (more) => [
        ...simulate(samples, grid, { method, variogram, neighbors: 24, realizations: 10, ...more }),
      ];
      const ours = await time(() => run(options));
      const peer = runPeer('simulation.R', method, { ...samples, axis: axisOf(grid), sill: [sill] });
      checkAgreement(
        roughness(
          ours.result.flatMap((field) => [...field]),
          200,
        ),
        roughness(peer.fields, 200),
        0.1,
      );
      const work = `${label} 200 → 200², 10 realizations`;
      const separate = await time(() => run({ ...options, path: 'separate' }), { repeats: 1 });
      return [
        { work, featured: label, ours: ours.warm, cold: ours.cold, peer: 'gstat', theirs: peer.seconds, target: 4 },
        { work: `${work}, a path for each`, ours: separate.warm },
      ];
    },
  };
}

/** Synthetic holes in an 18 m square. They are off the grid, so that no two samples are equally far from a cell. */
function boreholes(holes, count, seed) {
  const { uniform, normal } = generator(seed);
  const collars = Array.from({ length: holes }, () => [18 * uniform(), 18 * uniform(), uniform()]);
  const spacing = 13.1 / Math.ceil(count / holes);
  const along = (value) => Array.from({ length: count }, (_, i) => value(collars[i % holes], Math.floor(i / holes)));
  const z = along(([, , top], level) => top + level * spacing);
  return {
    x: along(([x]) => x),
    y: along(([, y]) => y),
    z,
    values: z.map((height) => Math.sin(2 * height) + 0.4 * normal()),
  };
}

export default [
  simulationCase('gaussian', 'Gaussian simulation', 1, (values) => values, { transform: 'none' }),
  simulationCase('indicator', 'Indicator simulation', 0.24, (values) =>
    values.map((value) => value > values.toSorted()[100]),
  ),
  {
    name: 'cokriging',
    async measure() {
      const [a, b] = [boreholes(6, 70, 1), boreholes(32, 1376, 2)];
      const grid = { first: [0.125, 0.125, 0.1524], step: [0.25, 0.25, 0.3048], count: [72, 72, 50] };
      const variogram = `nugget([0.1,0.05,0.3])+exponential(sill=[1,2,7.36],range=37.76,verticalRatio=${1.72 / 37.76})`;
      const ours = await time(() =>
        cokriging(a, { secondary: { b }, variogram, neighbors: 16, search: {} }).predict(grid),
      );
      const named = Object.entries({ a, b }).flatMap(([name, samples]) =>
        Object.entries(samples).map(([column, values]) => [name + column, values]),
      );
      const levels = Array.from({ length: 50 }, (_, i) => grid.first[2] + i * grid.step[2]);
      const peer = runPeer('simulation.R', 'cokriging', {
        ...Object.fromEntries(named),
        axis: axisOf(grid),
        levels,
        neighbors: [16, 16],
      });
      // gstat ranks neighbors in single precision, so a near tie can fall the other way in a cell or two.
      const same = (_, i) => Math.abs(ours.result.estimate[i] - peer.estimate[i]) < 1e-8;
      if (peer.estimate.filter(same).length < peer.estimate.length - 10) throw new Error('The estimates differ.');
      checkAgreement(ours.result.variance.filter(same), peer.variance.filter(same));
      const work = 'Cokriging: 70 + 1,376 → 72 × 72 × 50, 16 + 16 neighbors, with variance';
      return [{ work, ours: ours.warm, cold: ours.cold, peer: 'gstat', theirs: peer.seconds, target: 5 }];
    },
  },
];

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { cokriging, crossValidate, gridAround, kriging } from '../../src/index.js';
import { expectClose } from '../support/helpers.js';
import { generator, scatter, syntheticSamples } from '../support/random.js';

const variogram = 'nugget(0.05)+exponential(sill=1,range=60)';
const family = fc.constantFrom(
  'spherical(sill=1,range=40)',
  'nugget(0.1)+gaussian(sill=1,range=30,azimuth=25,ratio=0.5)',
  'nugget(0.01)+matern(sill=2,range=50,nu=1.2)',
  'nugget(0.02)+cubic(sill=1,range=45)',
  'power(slope=0.1,exponent=1.3)',
  'nugget(0.5)+power(slope=0.001,exponent=1.98)',
  'nugget(0.1)+holeEffect(sill=1,range=60,period=35,axis=y)',
);
const anyOptions = fc.record(
  {
    variogram: family,
    neighbors: fc.integer({ min: 8, max: 40 }),
    drift: fc.constant('linear'),
    perOctant: fc.integer({ min: 5, max: 8 }),
  },
  { requiredKeys: ['variogram'] },
);
const anySamples = fc
  .tuple(fc.integer({ min: 12, max: 90 }), fc.nat(1000))
  .map(([count, seed]) => syntheticSamples(count, { seed }));
const forAll = (check) => fc.assert(fc.property(anySamples, anyOptions, check));
const targets = scatter(25, { seed: 77, size: 110 });
const moved = (points, change) => ({ ...points, x: points.x.map(change), y: points.y.map(change) });

describe('kriging', () => {
  it('is exact at the samples, with no variance there and none negative near them', () => {
    forAll((samples, options) => {
      const model = kriging(samples, options);
      expect(model.predict(samples)).toMatchObject({
        estimate: samples.values,
        variance: new Float64Array(samples.x.length),
      });
      expect(Math.min(...model.predict(moved(samples, (value) => value + 1e-11)).variance)).toBeGreaterThanOrEqual(0);
    });
  });

  it.each([{}, { neighbors: 3 }])('is exact in cells whose centers miss the samples by round-off: %o', (options) => {
    const samples = { x: [0, 0.3, -0.2, 0.1], y: [0.7, 0, 0.3, 0.6], values: [1, 5, 2, 4] };
    const grid = { first: [-0.3, 0], step: [0.1, 0.1], count: [7, 8] };
    const given = { ...options, variogram: 'nugget(1)+exponential(sill=1,range=1)' };
    const secondary = { other: { x: [0.2, 0.5], y: [0.1, 0.4], values: [3, 1] } };
    const sill = [
      [1, 0.5],
      [0.5, 1],
    ];
    const variogram = [
      { type: 'nugget', sill },
      { type: 'exponential', range: 1, sill },
    ];
    for (const model of [kriging(samples, given), cokriging(samples, { ...options, secondary, variogram })]) {
      const { estimate } = model.predict(grid);
      expect([52, 6, 22, 46].map((cell) => estimate[cell])).toEqual(samples.values);
    }
  });

  it('adds 1000 to the estimates when 1000 is added to the values', () => {
    forAll((samples, options) => {
      const before = kriging(samples, options).predict(targets);
      const after = kriging({ ...samples, values: samples.values.map((value) => value + 1000) }, options).predict(
        targets,
      );
      expectClose(
        after.estimate.map((value) => value - 1000),
        before.estimate,
        1e-11,
      );
      expect(after.variance).toEqual(before.variance);
    });
  });

  it('does not change when coordinates shift by 1e7', () => {
    forAll((samples, options) => {
      const shift = (value) => value + 1e7;
      const before = kriging(samples, options).predict(targets);
      const after = kriging(moved(samples, shift), options).predict(moved(targets, shift));
      // Doubles near 1e7 are 2e-9 apart.
      expectClose(after.estimate, before.estimate, 1e-8);
      expectClose(after.variance, before.variance, 1e-8);
    });
  });

  it.each([1e-6, 1e6])('does not change when coordinates and ranges are multiplied by %d', (factor) => {
    const samples = syntheticSamples(60);
    const scale = (value) => value * factor;
    for (const options of [{}, { drift: 'quadratic' }, { drift: 'linear', neighbors: 12 }]) {
      const before = kriging(samples, { variogram, ...options }).predict(targets);
      const scaled = `nugget(0.05)+exponential(sill=1,range=${60 * factor})`;
      const after = kriging(moved(samples, scale), { variogram: scaled, ...options }).predict(moved(targets, scale));
      expectClose(after.estimate, before.estimate, 1e-12);
      expectClose(after.variance, before.variance, 1e-12);
    }
  });

  it.each([1, 2, 3])('keeps these laws when it fits its own variogram, seed %d', (seed) => {
    const samples = syntheticSamples(70, { seed });
    const before = kriging(samples).predict(targets);
    for (const change of [(value) => value + 1e7, (value) => value * 1e-6, (value) => value * 1e6]) {
      const after = kriging(moved(samples, change)).predict(moved(targets, change));
      expectClose(after.estimate, before.estimate, 1e-8);
      expectClose(after.variance, before.variance, 1e-8);
    }
    const raised = kriging({ ...samples, values: samples.values.map((value) => 1e-9 * (value + 1000)) }).predict(
      targets,
    );
    expectClose(
      raised.estimate.map((value) => 1e9 * value - 1000),
      before.estimate,
      1e-9,
    );
  });

  it('gives each target the same bits alone, in a grid, in a slice, and without the variance', () => {
    const lattice = { x: [], y: [], values: [] };
    for (let i = 0; i < 400; i++)
      for (const [name, value] of Object.entries({ x: 5 * (i % 20), y: 5 * Math.floor(i / 20), values: (i * i) % 17 }))
        lattice[name].push(value);
    // On a lattice nearly every neighborhood has ties.
    const samples = fc.oneof(anySamples, fc.constant(lattice), fc.constant(syntheticSamples(400)));
    const radius = fc.option(fc.integer({ min: 10, max: 25 }), { nil: undefined });
    fc.assert(
      fc.property(samples, anyOptions, radius, (samples, options, radius) => {
        const model = kriging(samples, { ...options, radius });
        const grid = { first: [20, 30], step: [1.25, 2.5], count: [41, 4] };
        const whole = model.predict(grid);
        expect(model.predict(grid, { variance: false })).toEqual({
          estimate: whole.estimate,
          warnings: whole.warnings,
        });
        expect(model.predict(grid, { slice: [50, 99] }).variance).toEqual(whole.variance.slice(50, 99));
        const order = Array.from({ length: 164 }, (_, i) => (i * 67) % 164);
        const jumbled = model.predict({
          x: order.map((cell) => 20 + 1.25 * (cell % 41)),
          y: order.map((cell) => 30 + 2.5 * Math.floor(cell / 41)),
        });
        expect([...jumbled.estimate]).toEqual(order.map((cell) => whole.estimate[cell]));
        expect([...jumbled.variance]).toEqual(order.map((cell) => whole.variance[cell]));
      }),
    );
  });

  it('is the same locally and globally when the neighborhood holds every sample', () => {
    forAll((samples, { variogram, drift }) => {
      const local = kriging(samples, { variogram, drift, radius: 1e4 }).predict(targets);
      const global = kriging(samples, { variogram, drift }).predict(targets);
      expectClose(local.estimate, global.estimate, 1e-10);
      expectClose(local.variance, global.variance, 1e-9);
    });
  });

  it('gives the plane x + 10y its four corners on a 3 × 2 grid', () => {
    const points = scatter(12, { size: 2 });
    const model = kriging(
      { ...points, values: points.x.map((x, i) => x + 10 * points.y[i]) },
      { variogram, drift: 'linear' },
    );
    expectClose(model.predict({ first: [0, 0], step: [1, 1], count: [3, 2] }).estimate, [0, 1, 2, 10, 11, 12], 1e-12);
  });

  it('draws straight lines between samples in 1-D under a linear variogram', () => {
    const { estimate, variance } = kriging(
      { x: [0, 4, 10], values: [1, 3, 0] },
      { variogram: 'linear(slope=1)' },
    ).predict({ x: [1, 7, 12] });
    expectClose(estimate, [1.5, 1.5, 0], 1e-12);
    // A Brownian bridge: 2ab / (a + b).
    expectClose(variance, [1.5, 3, 4], 1e-12);
  });

  it('takes the nearest in each quadrant with perOctant', () => {
    const samples = { x: [1, 2, 3, -5, -6, 7, -8], y: [1, 1, 1, 5, 6, -7, -8], values: [1, 50, 50, 2, 50, 3, 6] };
    const { estimate } = kriging(samples, { variogram: 'nugget(1)', perOctant: 1 }).predict({ x: [0], y: [0] });
    expectClose(estimate, [3], 1e-14);
  });

  it('searches along the anisotropy unless told otherwise', () => {
    const samples = { x: [0, 3], y: [10, 0], values: [1, 2] };
    const options = { variogram: 'spherical(sill=1,range=50,ratio=0.1)', neighbors: 1 };
    expectClose(kriging(samples, options).predict({ x: [0], y: [0] }).estimate, [1], 1e-14);
    expectClose(kriging(samples, { ...options, search: {} }).predict({ x: [0], y: [0] }).estimate, [2], 1e-14);
  });

  it('chooses its neighborhood by size', () => {
    expect(kriging(syntheticSamples(300), { variogram }).neighbors).toBe(Infinity);
    expect(kriging(syntheticSamples(2001), { variogram }).neighbors).toBe(32);
  });

  it('leaves one out in closed form as it would by fitting each time', () => {
    const samples = syntheticSamples(37);
    const errors = samples.x.map((x) => x / 1000);
    for (const options of [
      {},
      { mean: 10 },
      { drift: 'quadratic' },
      { neighbors: 9 },
      { measurementError: errors },
      { variogram: 'linear(slope=0.01)', transform: 'log' },
      { variogram: 'exponential(sill=0.1,range=50)', transform: 'log', drift: 'linear' },
    ]) {
      const quick = crossValidate(samples, { variogram, ...options });
      const slow = crossValidate(samples, { variogram, ...options, retune: true });
      expectClose(quick.estimate, slow.estimate, 1e-10);
      expectClose(quick.variance, slow.variance, 1e-10);
    }
  });

  it('weighs two measurements at one place as one with half the error', () => {
    const options = { variogram: 'exponential(sill=1,range=5)' };
    const twice = kriging({ x: [0, 0, 3], values: [1, 3, 7] }, { ...options, measurementError: 0.4 }).predict({
      x: [0, 1],
    });
    const apart = kriging({ x: [0, 1e-12, 3], values: [1, 3, 7] }, { ...options, measurementError: 0.4 }).predict({
      x: [0, 1],
    });
    expectClose(twice.estimate, apart.estimate, 1e-10);
    expectClose(twice.variance, apart.variance, 1e-10);
  });
});

describe('longitude and latitude', () => {
  it('puts 179.9 and −179.9 on the equator 22.2 km apart', () => {
    const model = kriging({ x: [179.9], y: [0], values: [1], geographic: true }, { variogram: 'linear(slope=1)' });
    expect(model.predict({ x: [-179.9], y: [0] }).variance[0] / 2).toBeCloseTo(22.239, 3);
  });

  it('gives the same map across the date line as at Greenwich', () => {
    const { x, y, values } = syntheticSamples(50, { size: 2 });
    const around = (center) => {
      const samples = {
        x: x.map((value) => ((value + center + 179) % 360) - 180),
        y: y.map((value) => value + 50),
        values,
        geographic: true,
      };
      const model = kriging(samples, {
        variogram: 'nugget(0.1)+spherical(sill=1,range=90,azimuth=30,ratio=0.5)',
        drift: 'linear',
      });
      return model.predict(gridAround(samples, { count: [9, 9] })).estimate;
    };
    expectClose(around(180), around(0), 1e-9);
  });

  it('measures azimuth from north', () => {
    const model = kriging(
      { x: [10], y: [60], values: [1], geographic: true },
      { variogram: 'linear(slope=1,ratio=0.25)' },
    );
    const [north, east] = model.predict({ x: [10, 10.02], y: [60.01, 60] }).variance;
    expect(east / north).toBeCloseTo(4, 4);
  });
});

describe('transforms', () => {
  /** Many draws of a Gaussian field at four samples and a target, by a plain Cholesky factor. */
  function* draws(x, count) {
    const { normal } = generator(3);
    const factor = [];
    x.forEach((a, i) => {
      factor.push([]);
      for (let j = 0; j <= i; j++) {
        const rest =
          0.5 * Math.exp(-Math.abs(a - x[j]) / 4) - factor[i].reduce((sum, value, k) => sum + value * factor[j][k], 0);
        factor[i].push(i === j ? Math.sqrt(rest) : rest / factor[j][j]);
      }
    });
    for (let draw = 0; draw < count; draw++) {
      const noise = x.map(normal);
      yield factor.map((row) => row.reduce((sum, value, k) => sum + value * noise[k], 0));
    }
  }

  it('log is unbiased although the mean is unknown, and its intervals cover', () => {
    const count = 4000;
    let [sum, squares, covered] = [0, 0, 0];
    for (const field of draws([0, 1, 2, 3, 9], count)) {
      const values = field.map(Math.exp);
      const model = kriging(
        { x: [0, 1, 2, 3], values: values.slice(0, 4) },
        { variogram: 'exponential(sill=0.5,scale=4)', transform: 'log' },
      );
      const { estimate, quantiles } = model.predict({ x: [9] }, { quantiles: [0.05, 0.95] });
      sum += estimate[0] - values[4];
      squares += (estimate[0] - values[4]) ** 2;
      if (quantiles[0][0] < values[4] && values[4] < quantiles[1][0]) covered++;
    }
    // Three standard errors, about 0.06. Without the Lagrange term the bias is 0.35.
    expect(Math.abs(sum / count)).toBeLessThan((3 * Math.sqrt(squares)) / count);
    expect(Math.abs(covered / count - 0.9)).toBeLessThan(3 * Math.sqrt(0.09 / count));
  });

  it('log with a known mean gives the lognormal mean and variance', () => {
    const samples = syntheticSamples(30);
    const logs = kriging({ ...samples, values: samples.values.map(Math.log) }, { variogram, mean: 2 }).predict(targets);
    const result = kriging(samples, { variogram, mean: 2, transform: 'log' }).predict(targets);
    const means = logs.estimate.map((mean, i) => Math.exp(mean + logs.variance[i] / 2));
    expectClose(result.estimate, means, 1e-13);
    expectClose(
      result.variance,
      means.map((mean, i) => mean ** 2 * Math.expm1(logs.variance[i])),
      1e-13,
    );
  });

  it("normal-score is exact at samples, and far from them gives the values' own mean, variance and median", () => {
    const { normal } = generator(5);
    const samples = {
      x: Float64Array.from({ length: 1001 }, (_, i) => i),
      values: Float64Array.from({ length: 1001 }, () => Math.exp(0.6 * normal())),
    };
    const model = kriging(samples, {
      variogram: 'spherical(sill=1,range=3)',
      transform: 'normal-score',
      mean: 0,
      neighbors: 8,
    });
    expect(model.predict(samples).estimate).toEqual(samples.values);
    const { estimate, variance, quantiles } = model.predict({ x: [5000] }, { quantiles: [0.5] });
    const mean = samples.values.reduce((a, b) => a + b) / 1001;
    expectClose(estimate, [mean], 2e-3);
    expectClose(variance, [samples.values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / 1001], 2e-2);
    expect(quantiles[0][0]).toBe(samples.values.toSorted()[500]);
  });
});

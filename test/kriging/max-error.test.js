import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createPool } from '../../dist/parallel.js';
import { idw, indicatorKriging, kriging, loadModel, loess, neuralKriging, rbf } from '../../src/index.ts';
import { expectError } from '../support/helpers.js';
import { scatter, syntheticSamples } from '../support/random.js';
import { approximationCase, errorsOf } from './approximate-cases.js';

const variogram = 'nugget(0.05)+exponential(sill=1,range=30)';
const samples = syntheticSamples(300);
const grid = { first: [-9, -9], step: [2, 2], count: [60, 60] };
const maxError = 1e-3;

describe('the bound', () => {
  function check(seed, mostSamples) {
    const { label, samples, options, targets, maxError } = approximationCase(seed, mostSamples);
    const model = kriging(samples, options);
    const errors = errorsOf(model.predict(targets, { maxError }), model.predict(targets), samples, maxError);
    expect(Math.max(errors.estimate, errors.deviation), label).toBeLessThanOrEqual(1);
    return errors.differing;
  }

  it('holds over families, anisotropy, layouts, drifts, transforms and the sphere', () => {
    const differing = [];
    fc.assert(
      fc.property(fc.noBias(fc.nat(1e6)), (seed) => void differing.push(check(seed))),
      { numRuns: 24, endOnFailure: true },
    );
    // Kriging every target exactly would keep the bound too.
    expect(differing.filter((share) => share > 0.9).length).toBeGreaterThan(12);
  });

  it('holds for a hole effect whose waves are shorter than the boxes', () => {
    expect(check(306, 500)).toBeGreaterThan(0.9);
  });

  it('holds on the whole globe, where the first boxes wrap round it', () => {
    const { x, y, values } = syntheticSamples(250, { size: 1 });
    const world = { x: x.map((u) => 360 * u - 180), y: y.map((v) => 178 * v - 89), values, geographic: true };
    const model = kriging(world, { variogram: 'nugget(0.001)+matern(sill=1,range=2000,nu=1.5)' });
    const cells = { first: [-180, -90], step: [6, 6], count: [60, 31] };
    const errors = errorsOf(model.predict(cells, { maxError }), model.predict(cells), world, maxError);
    expect(Math.max(errors.estimate, errors.deviation)).toBeLessThanOrEqual(1);
    expect(errors.differing).toBeGreaterThan(0.5);
  });

  it('holds for estimates alone, and at the peaks of very skewed values', () => {
    const skewed = { ...samples, values: samples.values.map((value) => Math.exp(4 * (value - 10))) };
    const logarithmic = kriging(skewed, { variogram: 'exponential(sill=12,range=30)', transform: 'log' });
    for (const [model, own] of [
      [kriging(samples, { variogram }), samples],
      [logarithmic, skewed],
    ]) {
      const [approximate, exact] = [maxError, 0].map((each) =>
        model.predict(grid, { variance: false, maxError: each }),
      );
      const { estimate, differing } = errorsOf(approximate, exact, own, maxError);
      expect(approximate.variance).toBeUndefined();
      expect(estimate).toBeLessThanOrEqual(1);
      expect(differing).toBeGreaterThan(0.5);
    }
  });
});

describe('with maxError', () => {
  const model = kriging(samples, { variogram, transform: 'auto' });
  const options = { maxError, quantiles: [0.1], exceedance: [10] };
  const points = scatter(400, { seed: 3 });
  const rowsOf = ({ estimate, variance, quantiles, exceedance }) =>
    Array.from(estimate, (value, i) => [value, variance[i], quantiles[0][i], exceedance[0][i]]);
  const together = rowsOf(model.predict(points, options));

  it('a target has the same bits alone, in another order, and after other work', () => {
    const twin = loadModel(model.save());
    for (const i of [399, 7, 130])
      expect(rowsOf(twin.predict({ x: [points.x[i]], y: [points.y[i]] }, options))).toEqual([together[i]]);
    twin.predict(grid, { maxError: 0.1 });
    const reversed = { x: points.x.toReversed(), y: points.y.toReversed() };
    expect(rowsOf(twin.predict(reversed, options)).reverse()).toEqual(together);
  });

  it('and when its boxes outgrow their room', () => {
    const spherical = kriging(syntheticSamples(500), { variogram: 'nugget(0.01)+spherical(sill=1,range=35)' });
    const wide = { first: [-30, -30], step: [4, 4], count: [40, 40] };
    const whole = spherical.predict(wide, { maxError: 1e-4 });
    const part = spherical.predict(wide, { maxError: 1e-4, slice: [1100, 1200] });
    expect(part.variance).toEqual(whole.variance.slice(1100, 1200));
  });

  it('quantiles and chances follow the exact ones', () => {
    const exact = rowsOf(model.predict(points, { ...options, maxError: 0 }));
    expect(together).not.toEqual(exact);
    together.forEach((row, i) => row.forEach((value, k) => expect(value).toBeCloseTo(exact[i][k], 2)));
  });

  it('a pool gives the same bits', async () => {
    const pool = createPool({ workers: 2 });
    try {
      expect(rowsOf(await pool.predict(model, points, options))).toEqual(together);
    } finally {
      await pool.close();
    }
  });

  it('a target on a sample gets its value, and one far away the exact answer', () => {
    const plain = kriging(samples, { variogram });
    const { estimate, variance } = plain.predict(samples, { maxError });
    expect([estimate, variance]).toEqual([samples.values, new Float64Array(300)]);
    const odd = { x: [1e7, NaN], y: [0, 0] };
    expect(plain.predict(odd, { maxError })).toEqual(plain.predict(odd));
  });

  it.each([
    ['local kriging', () => kriging(samples, { variogram, neighbors: 12 })],
    ['block kriging', () => kriging(samples, { variogram, block: { size: 5 } })],
    ['indicator kriging', () => indicatorKriging(samples, { thresholds: [10], variogram })],
    ['idw', () => idw(samples)],
    ['rbf', () => rbf(syntheticSamples(40))],
    ['loess', () => loess(samples, { span: 0.3 })],
    ['neural kriging', () => neuralKriging(syntheticSamples(40))],
  ])('%s stays exact', (_, fit) => {
    const other = fit();
    expect(other.predict(points, { maxError: 0.1 })).toEqual(other.predict(points));
    for (const bad of [-1, 2, NaN, '0.1'])
      expectError(() => other.predict(points, { maxError: bad }), 'invalid-option', /maxError/);
  });
});

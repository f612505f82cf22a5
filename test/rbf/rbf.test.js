import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readSurfaces, restore } from '../../bench/papers/lin-chen.js';
import * as aquifold from '../../src/index.js';
import { expectClose, expectError, hasShared, shared, warningCodes } from '../support/helpers.js';
import { scatter, syntheticSamples } from '../support/random.js';
import { plainNetwork, plainWidths, rowsOf } from './twin.js';

const { crossValidate, loadModel, rbf } = aquifold;
const samples = syntheticSamples(41);
const targets = scatter(50, { seed: 2 });
const points = rowsOf(samples);
const values = Array.from(samples.values);
const ofRange = (range) => `exponential(sill=1,range=${range})`;

describe('against a plain twin', () => {
  it.each([
    ['the usual case', 30, 'pairs'],
    ['distances from the center', 30, 'center'],
    ['some neighborhoods empty', 9, 'pairs'],
    ['every neighborhood empty', 0.01, 'pairs'],
    ['a range above half the greatest distance', 80, 'pairs'],
  ])('the improved network: %s', (_, range, distances) => {
    const model = rbf(samples, { variogram: ofRange(range), distances });
    const widths = plainWidths(points, range, distances);
    expectClose(model.widths, widths, 1e-13);
    expectClose(model.predict(targets).estimate, rowsOf(targets).map(plainNetwork(points, values, widths)), 1e-10);
  });

  it('the standard network, as printed', () => {
    const twin = plainNetwork(points, values, plainWidths(points), { gaussian: true, offset: 0 });
    const { estimate } = rbf(samples, { network: 'standard', centered: false }).predict(targets);
    expectClose(estimate, rowsOf(targets).map(twin), 1e-8);
  });

  it('a network of the nearest samples for each target', () => {
    const widths = plainWidths(points, 30);
    const offset = values.reduce((a, b) => a + b) / values.length;
    const expected = rowsOf(targets).map((place) => {
      const away = points.map(([x, y]) => Math.hypot(x - place[0], y - place[1]));
      const near = [...points.keys()].sort((a, b) => away[a] - away[b]).slice(0, 7);
      return plainNetwork(...[points, values, widths].map((all) => near.map((i) => all[i])), { offset })(place);
    });
    expectClose(rbf(samples, { variogram: ofRange(30), neighbors: 7 }).predict(targets).estimate, expected, 1e-11);
  });

  it('widths from thinned neighborhoods stay near the exact ones', () => {
    const many = syntheticSamples(1200, { dimensions: 1 });
    const { widths, neighbors } = rbf(many, { variogram: ofRange(20) });
    // Away from the ends, the mean distance between two points on a line of length 40 is 40/3.
    const inner = widths.filter((_, i) => Math.abs(many.x[i] - 50) < 30);
    expect(neighbors).toBe(32);
    expect(Math.abs(inner.reduce((a, b) => a + b) / inner.length / (20 / 3) - 1)).toBeLessThan(0.05);
  });
});

describe('laws', () => {
  it('passes through the samples, in any dimension, far from the origin too', () => {
    fc.assert(
      fc.property(
        fc.integer({ min: 1, max: 30 }),
        fc.integer({ min: 1, max: 3 }),
        fc.boolean(),
        (count, dimensions, local) => {
          const data = syntheticSamples(count, { seed: count, dimensions });
          data.x = data.x.map((x) => x + 5e6);
          expectClose(rbf(data, local ? { neighbors: 6 } : {}).predict(data).estimate, data.values, 1e-8);
        },
      ),
    );
  });

  it('with one width is simple kriging with the exponential model', () => {
    const mean = values.reduce((a, b) => a + b) / values.length;
    const expected = aquifold.kriging(samples, { variogram: 'exponential(sill=2,scale=17)', mean }).predict(targets);
    expectClose(rbf(samples, { width: 17 }).predict(targets).estimate, expected.estimate, 1e-11);
  });

  it('takes anisotropy as a stretch of the axes, and a scale as a third of a range', () => {
    const stretch = (data) => ({ ...data, x: data.x.map((x) => 4 * x) });
    const turned = rbf(samples, { variogram: 'nugget(1)+exponential(sill=1,scale=20,ratio=0.25)' }).predict(targets);
    expectClose(
      turned.estimate,
      rbf(stretch(samples), { variogram: ofRange(60) }).predict(stretch(targets)).estimate,
      1e-11,
    );
  });

  it.each([{}, { neighbors: 9, centered: false }])('leaves one out as a refit would: %o', (options) => {
    const scheme = { method: 'rbf', width: 12, ...options };
    const refitted = crossValidate(samples, { ...scheme, groups: [...values.keys()] });
    expectClose(crossValidate(samples, scheme).estimate, refitted.estimate, 1e-10);
  });

  it('is saved and loaded', () => {
    const model = rbf(samples);
    expect(loadModel(model.save()).predict(targets)).toEqual(model.predict(targets));
  });
});

describe('trouble', () => {
  it('warns of a ridge when Gaussian units nearly coincide', () => {
    const close = { x: [0, 1e-7, 5, 9], values: [1, 2, 3, 4] };
    expect(warningCodes(rbf(close, { network: 'standard' }))).toEqual(['ridge-added']);
    const local = rbf(close, { network: 'standard', neighbors: 3 }).predict({ x: [1, 8] });
    expect(local.warnings).toMatchObject([{ code: 'ridge-added', rows: [0] }]);
    expect(local.estimate.every(Number.isFinite)).toBe(true);
  });

  it('says where it swings far past the values', () => {
    const model = rbf({ x: [0, 0.01, 5, 9], values: [1, 2, 3, 4] }, { network: 'standard' });
    expect(model.predict({ x: [2, 5] }).warnings).toMatchObject([{ code: 'overshoot', rows: [0] }]);
  });

  it('refuses what cannot work', () => {
    expectError(() => rbf(syntheticSamples(5001), { neighbors: Infinity }), 'too-large', /limit is 5,000/);
    expectError(
      () => rbf(samples, { network: 'standard', variogram: 'spherical' }),
      'invalid-option',
      /rule of its own/,
    );
    expectError(() => rbf(samples, { widths: 1 }), 'invalid-option', /Did you mean width/);
  });
});

describe.skipIf(!hasShared)("Lin and Chen's printed surfaces", () => {
  // Means over 1,000 draws by another implementation: relative and absolute RMSE on Figures 2 and 4.
  const TABLE = {
    'Ordinary kriging': [0.468, 0.916, 0.359, 0.693],
    'Standard network': [0.586, 1.499, 0.473, 1.227],
    'Improved, as printed': [0.461, 1.519, 0.355, 0.911],
    'Improved, centered': [0.46, 0.919, 0.358, 0.695],
  };
  const DRAWS = 300;

  it.each([0, 1])('give the known errors within sampling error: surface %i', (figure) => {
    const errors = restore(aquifold, readSurfaces(shared('papers/lin-chen-2004-rbf-semivariogram.txt'))[figure], DRAWS);
    for (const [name, row] of Object.entries(TABLE)) {
      Object.values(errors[name]).forEach((draws, kind) => {
        const mean = draws.reduce((a, b) => a + b) / DRAWS;
        const variance = draws.reduce((sum, error) => sum + (error - mean) ** 2, 0) / (DRAWS - 1);
        const allowed = 3.5 * Math.sqrt(variance * (1 / DRAWS + 1 / 1000)) + 0.0005;
        expect(Math.abs(mean - row[2 * figure + kind]), `${name}: ${mean}`).toBeLessThan(allowed);
      });
    }
  });
});

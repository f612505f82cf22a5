import { describe, expect, it } from 'vitest';
import { kriging, semivariance, simulate } from '../../src/index.js';
import { expectClose, expectError, warningCodes } from '../support/helpers.js';
import { scatter, syntheticSamples } from '../support/random.js';
import { DIRECTIONS, expectKriged, expectMean, gridSemivariance, mean, unitGrid } from './statistics.js';

const MODEL = 'nugget(0.1)+spherical(sill=0.9,range=30)';
const samples = syntheticSamples(60);
const coarse = { first: [2, 2], step: [5, 5], count: [20, 20] };

describe.each(['gaussian', 'spectral'])('method %s', (method) => {
  const quick = method === 'spectral' ? { waves: 100 } : {};

  it.each([
    ['nugget(0.2)+spherical(sill=1.8,range=16,azimuth=30,ratio=0.5)', [40, 40]],
    ['exponential(sill=1,range=20,azimuth=90,ratio=0.3)', [40, 40]],
    ['gaussian(sill=1,range=12,azimuth=0,ratio=0.6)', [40, 40]],
    ['matern(sill=1,range=15,nu=1.2)+cubic(sill=0.5,range=8)', [40, 40]],
    ['spherical(sill=1,range=12,azimuth=60,dip=20,ratio=0.6,verticalRatio=0.3)', [12, 12, 12]],
    ['holeEffect(sill=1,range=30,period=8,axis=x)', [300]],
  ])('reproduces %s along each axis', (variogram, count) => {
    const fields = [...simulate(null, unitGrid(...count), { method, variogram, mean: 3, realizations: 100, ...quick })];
    expectMean(fields.map(mean), 3);
    count.forEach((_, axis) => {
      for (const lag of [1, 2, 5, 10]) {
        const [truth] = semivariance(variogram, [lag], DIRECTIONS[axis]);
        expectMean(
          fields.map((field) => gridSemivariance(field, count, axis, lag)),
          truth,
          `axis ${axis}, lag ${lag}`,
        );
      }
    });
  });

  it.each([MODEL, 'nugget(0.02)+gaussian(sill=1,range=25)'])('approaches simple kriging with %s', (variogram) => {
    const options = { variogram, mean: 10 };
    expectKriged(
      simulate(samples, coarse, { ...options, method, transform: 'none', realizations: 400, ...quick }),
      kriging(samples, options).predict(coarse),
    );
  });

  it('honors the samples, and gives a repeated target one value', () => {
    const targets = { x: [...samples.x, 7, 7, NaN], y: [...samples.y, 9, 9, 1] };
    const simulation = simulate(samples, targets, { method, variogram: MODEL, realizations: 3 });
    for (const field of simulation) {
      expect(field.subarray(0, 60)).toEqual(samples.values);
      expect(field[60]).toBe(field[61]);
      expect(field[62]).toBeNaN();
    }
    expect(warningCodes(simulation)).toEqual(['missing-target']);
  });

  it('honors samples at the centers of cells, though round-off parts them', () => {
    const line = { x: [0.3, 0.7, 1.2, 1.9], values: [1, 5, 2, 9] };
    const cells = { first: [0], step: [0.1], count: [20] };
    const [field] = simulate(line, cells, { method, variogram: MODEL, transform: 'none' });
    expect([3, 7, 12, 19].map((cell) => field[cell])).toEqual(line.values);
  });

  it('tends to a sample beside it when there is no nugget', () => {
    const beside = { x: samples.x.map((x) => x + 1e-6), y: samples.y };
    expectClose(
      simulate(samples, beside, { method, variogram: 'spherical(sill=1,range=30)' }).realization(0),
      samples.values,
      1e-3,
    );
  });

  it('reproduces a skewed histogram with a spike at a detection limit', () => {
    // The samples lie far from the grid, so that they give only the histogram.
    const values = Array.from({ length: 200 }, (_, i) => (i < 80 ? 0.5 : Math.exp((i - 80) / 30)));
    const far = { ...scatter(200), values };
    const grid = { ...unitGrid(30, 30), first: [500, 500] };
    const variogram = 'spherical(sill=1,range=6)';
    const fields = [...simulate(far, grid, { method, variogram, realizations: 60, ...quick })];
    for (const rank of [79, 100, 150, 190])
      expectMean(
        fields.map((field) => mean(field.map((value) => value <= values[rank]))),
        (rank + 0.5) / 200,
      );
    expect(Math.max(...fields[0])).toBeLessThanOrEqual(values[199]);
  });

  it('makes realization k from the seed and k alone', () => {
    const options = { method, variogram: MODEL, seed: 5, ...quick };
    const many = simulate(samples, coarse, { ...options, realizations: 135 });
    const all = [...many];
    expect([...simulate(samples, coarse, options)]).toEqual([all[0]]);
    expect(many.realization(130)).toEqual(all[130]);
    expect([...many.slice(3, 6)]).toEqual(all.slice(3, 6));
    expect(all[1]).not.toEqual(all[0]);
    expect(simulate(samples, coarse, { ...options, seed: 6 }).realization(0)).not.toEqual(all[0]);
  });
});

describe('Gaussian simulation', () => {
  it('fits a variogram with unit sill, which repeats the run when given back', () => {
    const first = simulate(samples, coarse);
    expect(first.variogram.reduce((sum, { sill }) => sum + sill, 0)).toBeCloseTo(1, 12);
    expect(simulate(samples, coarse, { variogram: first.variogram }).realization(0)).toEqual(first.realization(0));
  });

  it('scales a variogram in the units of the values, and says so', () => {
    const scaled = simulate(samples, coarse, { variogram: 'nugget(0.4)+spherical(sill=3.6,range=30)' });
    expect(warningCodes(scaled)).toEqual(['sill-rescaled']);
    expectClose(scaled.realization(0), simulate(samples, coarse, { variogram: MODEL }).realization(0), 1e-12);
  });

  it('follows weights, and reaches toward bounds', () => {
    const far = { x: [0, 1, 2, 3], y: [0, 0, 0, 0], values: [1, 2, 3, 4] };
    const grid = { ...unitGrid(30, 30), first: [50, 50] };
    const options = { variogram: 'nugget(1)', weights: [5, 1, 1, 1], bounds: [0, 10], realizations: 30 };
    const fields = [...simulate(far, grid, options)];
    for (const [limit, share] of [
      [0.5, 2.5 / 16],
      [2, 5.5 / 8],
      [7, 7.75 / 8],
    ])
      expectMean(
        fields.map((field) => mean(field.map((value) => value <= limit))),
        share,
      );
  });

  it('gives lognormal fields', () => {
    const run = (more) => simulate(null, coarse, { variogram: MODEL, mean: -2, ...more }).realization(0);
    expectClose(run({ transform: 'log' }), run().map(Math.exp), 1e-14);
  });

  it.each([{}, { radius: 4 }])('finds by its short cut the neighbors that the full search finds, with %j', (more) => {
    // A limit for each quadrant that cannot bind turns the short cut off.
    const [short, full] = [{}, { perOctant: 12 }].map((search) =>
      simulate(samples, scatter(3000, { seed: 4 }), {
        variogram: MODEL,
        neighbors: 12,
        ...more,
        ...search,
      }).realization(0),
    );
    expectClose(short, full, 1e-12);
  });

  it('can walk a path for each realization', () => {
    const options = { variogram: MODEL, realizations: 2 };
    const separate = simulate(samples, coarse, { ...options, path: 'separate' });
    expect([...separate][1]).toEqual(separate.realization(1));
    expect(separate.realization(1)).not.toEqual(simulate(samples, coarse, options).realization(1));
  });

  it('keeps the middle lags of a smooth model with a small nugget', () => {
    // In 1-D a few noisy neighbors screen least, and a long line makes the sampling error small.
    const variogram = 'nugget(0.2)+gaussian(sill=1,range=100)';
    const fields = [...simulate(null, unitGrid(10_000), { variogram, realizations: 40, neighbors: 12 })];
    for (const lag of [1, 20, 50])
      expectMean(
        fields.map((field) => gridSemivariance(field, [10_000], 0, lag)),
        semivariance(variogram, [lag])[0],
      );
  });

  it('stays tame with a Gaussian model that is long against the cells', () => {
    const variogram = 'gaussian(sill=1,range=60)';
    const fields = [...simulate(null, unitGrid(80, 80), { variogram, realizations: 40 })];
    for (const lag of [1, 20])
      expectMean(
        fields.map((field) => gridSemivariance(field, [80, 80], 0, lag)),
        semivariance(variogram, [lag])[0],
      );
  });

  it('gives a spectral field the same value at a place whatever else is asked for', () => {
    const options = { method: 'spectral', variogram: MODEL };
    const [onGrid] = simulate(null, coarse, options);
    expect(simulate(null, { x: [7], y: [12] }, options).realization(0)[0]).toBe(onGrid[41]);
  });

  it('copes with one sample, equal values, no targets and a mask', () => {
    const one = { x: [1], y: [1], values: [4] };
    expect(new Set(simulate(one, coarse, { variogram: MODEL }).realization(0))).toEqual(new Set([4]));
    const equal = simulate({ ...samples, values: samples.values.map(() => 2) }, coarse);
    expect(new Set(equal.realization(0))).toEqual(new Set([2]));
    expect(simulate(samples, { x: [], y: [] }, { variogram: MODEL }).summarize({ quantiles: [0.5] }).mean).toHaveLength(
      0,
    );
    const mask = {
      type: 'Polygon',
      coordinates: [
        [
          [0, 0],
          [50, 0],
          [50, 100],
          [0, 100],
          [0, 0],
        ],
      ],
    };
    const [field] = simulate(samples, { ...coarse, mask }, { variogram: MODEL });
    expect(field.filter(Number.isNaN)).toHaveLength(200);
  });

  it('reports progress, and can be cancelled', () => {
    const done = [];
    const options = { variogram: MODEL, realizations: 3 };
    simulate(samples, coarse, { ...options, onProgress: (count) => done.push(count) }).summarize();
    expect(done).toEqual(done.toSorted((a, b) => a - b));
    expect(done.at(-1)).toBe(3);
    const controller = new AbortController();
    const cancelled = simulate(samples, coarse, {
      ...options,
      signal: controller.signal,
      onProgress: () => controller.abort(),
    });
    expectError(() => cancelled.realization(0), 'cancelled', /cancelled/);
  });

  it.each([
    [{ variogram: 'nugget(1)+linear(1)' }, 'invalid-variogram', /Structure 2 .*linear.* no sill/],
    [{ variogram: 'holeEffect(sill=1,range=90,period=10)' }, 'invalid-variogram', /Structure 1 .*valid only/],
    [{ variogram: 'nugget(0)' }, 'invalid-variogram', /zero/],
    [{ realisations: 2 }, 'invalid-option', /Did you mean realizations/],
    [{ realizations: 0 }, 'invalid-option', /realizations/],
    [{ mean: 3 }, 'invalid-option', /transform/],
    [{ bounds: [10, 11] }, 'invalid-option', /Widen/],
    [{ weights: Array(60).fill(0) }, 'invalid-option', /weights\[0\]/],
    [{ method: 'sequential' }, 'invalid-option', /method/],
  ])('refuses bad option %#', (options, code, message) =>
    expectError(() => simulate(samples, coarse, options), code, message),
  );

  it('refuses what it cannot do without samples, and too many targets', () => {
    expectError(() => simulate(null, coarse), 'invalid-option', /complete variogram/);
    expectError(() => simulate(null, coarse, { variogram: 'spherical' }), 'invalid-variogram', /needs a number/);
    expectError(() => simulate(null, coarse, { method: 'indicator' }), 'invalid-data', /needs samples/);
    expectError(() => simulate(undefined, coarse), 'invalid-data', /samples must be/);
    expectError(() => simulate(samples, unitGrid(1e4, 1e4)), 'too-large', /10,000,000/);
  });
});

// What realizations honor beside plain values: trends, errors, other variables, ties and non-detects.
import { describe, expect, it } from 'vitest';
import { cokriging, kriging, simulate } from '../../src/index.js';
import { exponentialCovariance, gaussianField } from '../support/fields.js';
import { expectError, warningCodes } from '../support/helpers.js';
import { generator, scatter, syntheticSamples } from '../support/random.js';
import { expectKriged, expectMean, expectSameMean, mean, unitGrid } from './statistics.js';

const MODEL = 'nugget(0.1)+spherical(sill=0.9,range=30)';
const JOINT = 'nugget([0.1,0.03,0.1])+spherical(sill=[0.9,1.5,3],range=40)';
const withHeight = (points) => ({ ...points, covariates: { height: points.x.map((x, i) => (x * points.y[i]) / 100) } });
const samples = syntheticSamples(40);
const around = scatter(150, { seed: 3, size: 130 });
const other = syntheticSamples(70, { seed: 4 });
const belowLimit = Array.from(samples.values, (_, row) => row % 4 === 0);

describe.each(['gaussian', 'spectral'])('method %s', (method) => {
  const usual = { method, transform: 'none', realizations: 300, ...(method === 'spectral' && { waves: 100 }) };

  it.each([
    ['a linear drift', samples, { drift: 'linear' }],
    ['a quadratic drift', samples, { drift: 'quadratic' }],
    ['a covariate', withHeight(samples), {}],
    ['errors', samples, { mean: 10, measurementError: 0.3 }],
    ['a drift and unequal errors', samples, { drift: 'linear', measurementError: samples.x.map((x) => x / 100) }],
  ])('approaches kriging with %s', (_, known, own) => {
    // Samples with errors are uncertain themselves.
    const [x, y] = ['x', 'y'].map((axis) => [...around[axis], ...(own.measurementError ? samples[axis] : [])]);
    const [targets, options] = [withHeight({ x, y }), { variogram: MODEL, ...own }];
    expectKriged(simulate(known, targets, { ...options, ...usual }), kriging(known, options).predict(targets));
  });

  it('approaches simple cokriging, also on the samples of the secondary', () => {
    const targets = { x: [...around.x, ...other.x], y: [...around.y, ...other.y] };
    const options = { variogram: JOINT, secondary: { other } };
    const kriged = cokriging(samples, { ...options, type: 'simple' }).predict(targets);
    expectKriged(simulate(samples, targets, { ...options, ...usual }), kriged);
  });

  it.each([
    [{ drift: 'linear', variogram: MODEL }],
    [{ measurementError: 0.1, variogram: MODEL }],
    [{ secondary: { other }, variogram: JOINT }],
  ])('makes realization k from the seed and k alone, with %#', (own) => {
    const run = (realizations) => simulate({ ...samples, belowLimit }, around, { ...usual, ...own, realizations });
    const all = [...run(5)];
    expect(run(4).realization(3)).toEqual(all[3]);
    expect(all[3]).not.toEqual(all[2]);
  });

  it('draws non-detects as rejection sampling does', () => {
    const places = { x: [0, 3, 5, 9, 4, 7], y: [0, 1, 4, 2, 2, 6] };
    const limits = [0.5, -0.3, 0.2, 1];
    const covariance = exponentialCovariance({ scale: 6, nugget: 0.1 });
    const kept = Array.from({ length: 12_000 }, (_, seed) => gaussianField(places, covariance, seed + 1)).filter(
      (field) => limits.every((limit, row) => field[row] < limit),
    );
    const known = { x: places.x.slice(0, 4), y: places.y.slice(0, 4), values: limits, belowLimit: [1, 1, 1, 1] };
    const variogram = 'nugget(0.1)+exponential(sill=1,scale=6)';
    const fields = [...simulate(known, places, { ...usual, variogram, mean: 0, realizations: 1500 })];
    expect(fields.every((field) => limits.every((limit, row) => field[row] < limit))).toBe(true);
    const statistics = [...places.x.map((_, i) => (z) => z[i]), (z) => z[1] ** 2, (z) => z[0] * z[4], (z) => z[5] ** 2];
    for (const statistic of statistics) expectSameMean(fields.map(statistic), kept.map(statistic), String(statistic));
  });
});

describe('co-simulation', () => {
  const places = scatter(330, { seed: 8 });
  const [shared, own] = [1, 2].map((seed) => gaussianField(places, exponentialCovariance({ scale: 15 }), seed));
  const part = (values, start, end) => ({
    x: places.x.slice(start, end),
    y: places.y.slice(start, end),
    values: values.slice(start, end),
  });
  const truth = shared.map((value, i) => Math.exp(value + 0.3 * own[i]));
  const [few, held] = [part(truth, 0, 30), part(truth, 30)];
  const secondary = {
    survey: part(
      shared.map((value) => 50 - 8 * value),
      0,
    ),
  };

  it('fits a model that brings realizations nearer the truth, and repeats when given back', () => {
    const error = (simulation) =>
      mean(simulation.summarize().mean.map((value, i) => Math.log(value / held.values[i]) ** 2));
    const joint = simulate(few, held, { secondary, realizations: 30 });
    expect(error(joint)).toBeLessThan(0.5 * error(simulate(few, held, { realizations: 30 })));
    const { coregionalization: variogram, transform, drift } = joint;
    expect(simulate(few, held, { secondary, variogram, transform, drift }).realization(0)).toEqual(
      joint.realization(0),
    );
  });

  it('approaches cokriging from local neighborhoods too', () => {
    const options = { variogram: JOINT, secondary: { other: syntheticSamples(1100, { seed: 4 }) } };
    expectKriged(
      simulate(samples, around, { ...options, transform: 'none', realizations: 200 }),
      cokriging(samples, { ...options, type: 'simple' }).predict(around),
    );
  });
});

describe('the automatic trend', () => {
  const { normal } = generator(5);
  const wells = scatter(60, { seed: 6 });
  const grid = { first: [10, 10], step: [8, 8], count: [11, 11] };
  const of = (surface, noise) => ({
    ...wells,
    values: wells.x.map((x, i) => surface(x, wells.y[i]) + noise * normal()),
  });

  it.each([
    ['a slope', (x, y) => 100 + 0.2 * x - 0.05 * y + 0.3 * Math.sin(y / 15), 'linear'],
    ['a mound', (x, y) => 100 - ((x - 50) ** 2 + (y - 50) ** 2) / 400, 'constant'],
  ])('does not terrace %s', (_, surface, drift) => {
    const heads = of(surface, 0.02);
    const error = (values) =>
      Math.sqrt(mean(values.map((value, i) => (value - surface(10 + 8 * (i % 11), 10 + 8 * Math.floor(i / 11))) ** 2)));
    const simulation = simulate(heads, grid, { realizations: 50 });
    expect(simulation).toMatchObject({ transform: 'none', drift });
    expect(error(simulation.summarize().mean)).toBeLessThan(1.3 * error(kriging(heads).predict(grid).estimate));
    const { variogram, transform } = simulation;
    expect(simulate(heads, grid, { variogram, transform, drift }).realization(0)).toEqual(simulation.realization(0));
  });

  it('keeps a depth that slopes to nothing above zero', () => {
    const depths = of((x) => 0.2 + x / 10, 0.05);
    const simulation = simulate(depths, { x: [-40, 140], y: [50, 50] });
    expect(simulation.realization(0)[0]).toBe(0);
    expect(simulation.realization(0)[1]).toBeCloseTo(14.2, 0);
  });

  it('leaves skewed and rough values to normal scores', () => {
    expect(
      simulate(
        of((x) => Math.exp(x / 15 + normal()), 0),
        grid,
      ).transform,
    ).toBe('normal-score');
    expect(
      simulate(
        of(() => 5, 1),
        grid,
      ),
    ).toMatchObject({ transform: 'normal-score', drift: 'constant' });
  });

  it('names a covariate that the targets lack, and goes on without it', () => {
    const simulation = simulate(withHeight(samples), grid, { variogram: MODEL });
    expect(warningCodes(simulation)).toEqual(['no-effect']);
    expect(simulation.realization(0)).toEqual(simulate(samples, grid, { variogram: MODEL }).realization(0));
  });

  it.each([
    [samples, { drift: 'linear', transform: 'none', mean: 3 }, /one or the other/],
    [samples, { secondary: { other }, measurementError: 1 }, /Leave one out/],
    [null, { variogram: MODEL, drift: 'linear' }, /Without samples/],
  ])('refuses bad options %#', (known, options, message) =>
    expectError(() => simulate(known, grid, options), 'invalid-option', message),
  );
});

describe('ties and non-detects', () => {
  const places = scatter(500, { seed: 9 });
  const [known, held] = [0, 250].map((start) => ({
    x: places.x.slice(start, start + 250),
    y: places.y.slice(start, start + 250),
  }));
  const field = gaussianField(places, exponentialCovariance({ scale: 12 }), 3).slice(0, 250);

  it.each([
    ['zeros', (score) => Math.max(score - 0.7, 0), 0],
    ['a ceiling', (score) => Math.min(score, -0.3), -0.3],
    ['a spike in the middle', (score) => (Math.abs(score) < 0.8 ? 0 : score), 0],
  ])('keep the mass of %s among dense samples', (_, valueOf, spike) => {
    const values = field.map(valueOf);
    const options = { variogram: 'exponential(sill=1,scale=12)', realizations: 40 };
    const shares = [...simulate({ ...known, values }, held, options)].map((z) => mean(z.map((v) => v === spike)));
    const share = mean(values.map((value) => value === spike));
    // The samples' share is itself a draw of 250.
    expectMean(shares, share, 'share', Math.sqrt((share * (1 - share)) / 250) / 2);
  });

  it('fit the variogram and the mean of what lies below the limit', () => {
    const limit = field.toSorted((a, b) => a - b)[150];
    // So wide a spread puts half the limit far from the truth.
    const valueOf = (score) => Math.exp(4 * score);
    const values = field.map((score) => valueOf(Math.max(score, limit)));
    const censored = { ...known, values, belowLimit: field.map((score) => score < limit) };
    const options = { transform: 'log', variogram: 'exponential(range=36)', realizations: 30 };
    const simulation = simulate(censored, known, options);
    const [{ sill }] = simulate({ ...known, values: field.map(valueOf) }, known, options).variogram;
    expect(Math.abs(Math.log(simulation.variogram[0].sill / sill))).toBeLessThan(0.3);
    const means = [...simulation].map((z) => mean(z.map(Math.log)) / 4);
    expect(Math.abs(mean(means) - mean(field))).toBeLessThan(0.12);
  });

  it('give the histogram of Kaplan and Meier where limits differ', () => {
    // Values are even from 0 to 10, and every other sample has a limit of 6.
    const all = known.x.map((_, row) => (row + 0.5) / 25);
    const hidden = Array.from(all, (value, row) => row % 2 === 0 && value < 6);
    const censored = { ...known, values: all.map((value, row) => (hidden[row] ? 6 : value)), belowLimit: hidden };
    const far = { ...unitGrid(30, 30), first: [500, 500] };
    const fields = [...simulate(censored, far, { variogram: 'nugget(1)', realizations: 10 })];
    for (const limit of [1, 2.5, 3.5, 5, 8])
      expect(mean(fields.map((z) => mean(z.map((value) => value < limit))))).toBeCloseTo(limit / 10, 1.4);
  });
});

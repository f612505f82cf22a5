import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { correctShares } from '../../bindings/indicator.js';
import { crossValidate, indicatorKriging, kriging, loadModel, simulate } from '../../src/index.js';
import { expectMean, gridSemivariance, mean, unitGrid } from '../simulation/statistics.js';
import { expectClose, expectError, hasShared, readColumns, shared, warningCodes } from '../support/helpers.js';
import { scatter, syntheticSamples } from '../support/random.js';

const samples = syntheticSamples(80);
const named = {
  ...samples,
  values: Array.from(samples.values, (value) => (value < 9.5 ? 'clay' : value < 11 ? 'silt' : 'sand')),
};
const variogram = 'nugget(0.02)+exponential(sill=0.2,range=40)';
const grid = { first: [2, 2], step: [5, 5], count: [20, 20] };
const corrected = (row, ordered) =>
  correctShares(
    row.map((value) => Float64Array.of(value)),
    ordered,
  ).shares.map(([share]) => share);

describe('corrections', () => {
  it('average an upward and a downward pass, or clip and scale', () => {
    expectClose(corrected([-0.1, 0.5, 0.3, 1.2], true), [0, 0.4, 0, 0.6, 0], 1e-15);
    expectClose(corrected([-0.2, 0.9, 0.3], false), [0, 0.75, 0.25], 1e-15);
  });

  it('always give probabilities', () =>
    fc.assert(
      fc.property(
        fc.array(fc.double({ min: -1, max: 2, noNaN: true }), { minLength: 1 }),
        fc.boolean(),
        (row, ordered) => {
          const shares = corrected(row, ordered);
          expect(Math.min(...shares)).toBeGreaterThanOrEqual(0);
          expect(mean(shares) * shares.length).toBeCloseTo(1, 12);
        },
      ),
    ));
});

describe('indicatorKriging', () => {
  it.each([{}, { neighbors: 12 }, { type: 'simple' }])(
    'is clipped kriging of the indicator, with %j',
    ({ type, ...options }) => {
      const values = samples.values.map((value) => value > 10);
      const plain = kriging(
        { ...samples, values },
        { variogram, ...options, ...(type && { mean: mean(values) }) },
      ).predict(grid);
      const model = indicatorKriging(samples, { thresholds: [10], variogram, type, ...options });
      const prediction = model.predict(grid, { exceedance: [10] });
      expectClose(
        prediction.exceedance[0],
        plain.estimate.map((value) => Math.min(1, Math.max(0, value))),
        1e-12,
      );
      expect(loadModel(model.save()).predict(grid, { exceedance: [10] })).toEqual(prediction);
    },
  );

  it('honors classes, and beats their proportions with fitted variograms', () => {
    const model = indicatorKriging(named);
    const prediction = model.predict(named);
    expect(prediction.class).toEqual(named.values);
    expect(Math.min(...prediction.sureness)).toBe(1);
    const [fitted, flat] = [{}, { variogram: 'nugget(1)' }].map((options) =>
      crossValidate(named, { method: 'indicator-kriging', ...options }),
    );
    expect(fitted.brier).toBeLessThan(0.8 * flat.brier);
  });

  it("has the samples' distribution where there is no correlation", () => {
    const values = Array.from({ length: 100 }, (_, i) => i + 0.5);
    const model = indicatorKriging(
      { ...scatter(100), values },
      { thresholds: [20, 70], bounds: [0, 100], variogram: 'nugget(1)' },
    );
    const { estimate, variance, quantiles, exceedance } = model.predict(
      { x: [1], y: [1] },
      { quantiles: [0.1, 0.95], exceedance: [-5, 33, 100] },
    );
    expectClose(
      [estimate, variance, ...quantiles, ...exceedance].map(([value]) => value),
      [50, 1e4 / 12, 10, 95, 1, 0.67, 0],
      1e-13,
    );
  });

  it('keeps exceedance in order when variograms differ, and says that it corrected', () => {
    const variograms = ['gaussian(sill=1,range=30)+nugget(0.01)', 'nugget(1)', variogram];
    const prediction = indicatorKriging(samples, { thresholds: [9.5, 10, 10.5], variograms }).predict(grid, {
      exceedance: [9, 9.5, 9.8, 10, 10.5, 12],
    });
    prediction.exceedance
      .slice(1)
      .forEach((higher, k) =>
        expect(higher.every((share, i) => share <= prediction.exceedance[k][i] + 1e-15)).toBe(true),
      );
    expect(warningCodes(prediction)).toContain('order-corrected');
  });

  it('fits the sill that an indicator must have, so that a trend gives no certainty far from the samples', () => {
    const sloping = { ...samples, values: samples.x };
    const model = indicatorKriging(sloping, { thresholds: [30] });
    const share = mean(samples.x.map((x) => x <= 30));
    expect(model.variograms[0].reduce((sum, { sill }) => sum + sill, 0)).toBeCloseTo(share * (1 - share), 12);
    const [[near, far]] = model.predict({ x: [80, 1000], y: [50, 50] }, { exceedance: [30] }).exceedance;
    expect(near).toBeGreaterThan(0.95);
    expect(far).toBeLessThan(0.8);
  });

  it('takes the commonest class at one place, whole numbers as classes, and gives no class without neighbors', () => {
    const model = indicatorKriging({ x: [0, 0, 0, 5], values: [1, 7, 7, 2] }, { variogram, radius: 10 });
    expect(warningCodes(model)).toEqual(['duplicates-merged']);
    const prediction = model.predict({ x: [0, 50] });
    expect(prediction.class).toEqual(['7', null]);
    expect(prediction.probabilities[0][1]).toBeNaN();
  });

  it('refuses what makes no sense, and warns of an idle threshold', () => {
    expectError(() => indicatorKriging(named, { thresholds: [1] }), 'invalid-option', /text/);
    expectError(() => indicatorKriging(named, { variograms: [variogram] }), 'invalid-option', /3 classes/);
    expectError(
      () => indicatorKriging(named, { variogram }).predict(grid, { exceedance: [1] }),
      'invalid-option',
      /for numbers/,
    );
    expectError(() => indicatorKriging(samples, { thresholds: [3, 2] }), 'invalid-option', /above the one before/);
    const idle = indicatorKriging(samples, { thresholds: [99] });
    expect(warningCodes(idle)).toEqual(['threshold-outside']);
    expect(Math.max(...idle.predict(grid, { exceedance: [99] }).exceedance[0])).toBe(0);
  });

  it.skipIf(!hasShared)("beats the nearest neighbor's 56% on Jura's rock types", () => {
    const [train, test] = ['train', 'test'].map((name) => readColumns(shared(`reference/jura-${name}.csv`)));
    const found = indicatorKriging({ x: train.x, y: train.y, values: train.Rock }).predict(test).class;
    expect(mean(found.map((name, i) => name === test.Rock[i]))).toBeGreaterThan(0.56);
  });
});

describe('indicator simulation', () => {
  it('honors classes, and makes realization k from the seed and k alone', () => {
    const simulation = simulate(named, samples, { method: 'indicator', variogram, realizations: 2 });
    for (const field of simulation) expect(Array.from(field, (code) => simulation.classes[code])).toEqual(named.values);
    const many = simulate(named, grid, { method: 'indicator', variogram: 'nugget+exponential', realizations: 5 });
    expect(
      simulate(named, grid, { method: 'indicator', variograms: many.variograms, realizations: 4 }).realization(3),
    ).toEqual([...many][3]);
  });

  it('reproduces proportions, and the variogram along each axis as gstat does', () => {
    const far = { ...scatter(100), values: Array.from({ length: 100 }, (_, i) => (i < 40 ? 'a' : 'b')) };
    const model = 'exponential(sill=0.24,range=14,azimuth=90,ratio=0.5)';
    const fields = [
      ...simulate(
        far,
        { ...unitGrid(40, 40), first: [500, 500] },
        { method: 'indicator', variogram: model, realizations: 60 },
      ),
    ];
    expectMean(fields.map(mean), 0.6);
    // Clipping probabilities makes short lags rougher than the model, in gstat as here.
    for (const { axis, lag, gamma, error } of JSON.parse(readFileSync(new URL('fixtures/gstat.json', import.meta.url))))
      expectMean(
        fields.map((field) => gridSemivariance(field, [40, 40], axis, lag)),
        gamma,
        `axis ${axis}, lag ${lag}`,
        error,
      );
  });

  it('draws a lone target with the probabilities of simple indicator kriging', () => {
    const target = { x: [40], y: [55] };
    const options = {
      thresholds: [9.5, 10.5],
      variograms: [variogram, 'nugget(0.1)+spherical(sill=0.1,range=60)'],
      neighbors: 16,
    };
    const asked = { exceedance: [9, 9.5, 10, 10.5, 11.5] };
    const kriged = indicatorKriging(samples, { ...options, type: 'simple' }).predict(target, asked);
    const drawn = simulate(samples, target, { ...options, method: 'indicator', realizations: 4000 }).summarize(asked);
    kriged.exceedance.forEach(([p], k) =>
      expect(Math.abs(drawn.exceedance[k][0] - p)).toBeLessThanOrEqual(4 * Math.sqrt((p * (1 - p)) / 4000)),
    );
  });

  it('honors numbers, in 3-D, and summarizes classes', () => {
    const cube = syntheticSamples(50, { dimensions: 3 });
    expect(simulate(cube, cube, { method: 'indicator', variogram }).realization(0)).toEqual(cube.values);
    const simulation = simulate(named, grid, { method: 'indicator', variogram, realizations: 7 });
    const fields = [...simulation];
    expect(simulation.summarize().probabilities[1]).toEqual(
      fields[0].map((_, i) => mean(fields.map((field) => field[i] === 1))),
    );
  });
});

it.each([
  [named, { variogram }, true],
  [named, { variogram, type: 'simple' }, false],
  [samples, { variogram, thresholds: [10] }, false],
])('weights get a no-effect warning exactly when they change nothing, case %#', (data, options, idle) => {
  const weights = Array.from(data.x, (x) => 1 + x);
  const [plain, weighted] = [indicatorKriging(data, options), indicatorKriging(data, { ...options, weights })];
  expect(JSON.stringify(weighted.predict(grid)) === JSON.stringify(plain.predict(grid))).toBe(idle);
  expect(weighted.warnings.some(({ code }) => code === 'no-effect')).toBe(idle);
});

import { describe, expect, it } from 'vitest';
import { crossValidate, kriging } from '../../src/index.js';
import { expectClose, expectError, warningCodes } from '../support/helpers.js';
import { syntheticSamples } from '../support/random.js';

const variogram = 'nugget(0.05)+exponential(sill=1,range=60)';
const samples = syntheticSamples(40);
const where = (test) =>
  Object.fromEntries(Object.entries(samples).map(([name, column]) => [name, column.filter((_, row) => test(row))]));

describe('cross-validation', () => {
  it('leaves out whole groups, fitting the variogram without them', () => {
    const { estimate, folds, retuned } = crossValidate(samples, {
      groups: Array.from(samples.x, (_, row) => 'abc'[row % 3]),
    });
    expect([folds, retuned]).toEqual([3, true]);
    expect(estimate.filter((_, row) => row % 3 === 1)).toEqual(
      kriging(where((row) => row % 3 !== 1)).predict(where((row) => row % 3 === 1)).estimate,
    );
  });

  it('with as many folds as samples is leave-one-out', () => {
    expectClose(
      crossValidate(samples, { variogram, folds: 40 }).estimate,
      crossValidate(samples, { variogram }).estimate,
      1e-12,
    );
  });

  it('deals folds by the seed', () => {
    const [first, again, other] = [1, 1, 2].map(
      (seed) => crossValidate(samples, { variogram, folds: 5, seed }).estimate,
    );
    expect(again).toEqual(first);
    expect(other).not.toEqual(first);
  });

  it('scores as the definitions say', () => {
    const result = crossValidate(samples, { variogram });
    const mean = (term) =>
      samples.values.reduce(
        (sum, value, row) => sum + term(result.estimate[row] - value, value, result.variance[row]),
        0,
      ) / 40;
    const expected = {
      rmse: Math.sqrt(mean((error) => error ** 2)),
      relativeRmse: Math.sqrt(mean((error, value) => (error / value) ** 2)),
      mae: mean(Math.abs),
      bias: mean((error) => error),
      varianceRatio: mean((error, _, variance) => error ** 2 / variance),
      coverage: mean((error, _, variance) => Math.abs(error) <= 1.6448536 * Math.sqrt(variance)),
    };
    for (const [name, value] of Object.entries(expected)) expectClose([result[name]], [value], 1e-12);
  });

  it('leaves samples at one place out together, and keeps the rows of the input', () => {
    const result = crossValidate({ x: [0, 9, 0, 5, 10], values: [1, NaN, 3, 5, 7] }, { variogram: 'nugget(1)' });
    expectClose(result.estimate, [6, NaN, 6, 4.5, 3.5], 1e-14);
    expect(result.count).toBe(4);
  });

  it('says which samples it could not score', () => {
    const result = crossValidate({ x: [0, 1, 50], values: [1, 2, 3] }, { variogram, radius: 5 });
    expect(warningCodes(result)).toEqual(['not-scored']);
    expect([result.count, result.warnings[0].rows]).toEqual([2, [2]]);
    expectError(() => crossValidate(samples, { groups: Array(40).fill('one') }), 'too-few-samples', /two groups/);
  });

  it('allows for errors of measurement, which the observed values have and the estimates do not', () => {
    const asNugget = crossValidate(samples, { variogram: 'nugget(0.5)+exponential(sill=0.01,range=60)' });
    const asError = crossValidate(samples, { variogram: 'exponential(sill=0.01,range=60)', measurementError: 0.5 });
    expectClose(asError.estimate, asNugget.estimate, 1e-12);
    expectClose([asError.varianceRatio, asError.coverage], [asNugget.varianceRatio, asNugget.coverage], 1e-12);
  });
});

import { describe, expect, it } from 'vitest';
import { compareMethods, crossValidate, idw, kriging } from '../../src/index.js';
import { expectClose, expectError, warningCodes } from '../support/helpers.js';
import { syntheticSamples } from '../support/random.js';

const samples = syntheticSamples(40);
const variogram = 'nugget(0.05)+exponential(sill=1,range=50)';
const nearest = { method: 'neural-kriging', networks: 1 };
// Each one's nearest other sample is: b, a, b, b (the one at 10), b (the one at 3), so only the third and fourth are right.
const line = { x: [0, 1, 3, 10, 19], values: ['a', 'b', 'b', 'b', 'c'] };

describe('classes', () => {
  it('scores a case worked out on paper', () => {
    const result = crossValidate(line, nearest);
    expect(result).toMatchObject({ count: 5, folds: 5, accuracy: 0.4, brier: 1.2, classDistance: 3 });
    expect(result.class).toEqual(['b', 'a', 'b', 'b', 'b']);
    expect(result.baselineBrier).toBeCloseTo(1 - 0.04 - 0.36 - 0.04, 14);
    expect(result.proportions).toEqual([
      { class: 'a', observed: 1, predicted: 1 },
      { class: 'b', observed: 3, predicted: 4 },
      { class: 'c', observed: 1, predicted: 0 },
    ]);
    expect(result.rmse).toBeUndefined();
  });

  it('counts D in the order that is given', () => {
    expect(crossValidate(line, { ...nearest, order: ['a', 'c', 'b'] }).classDistance).toBe(5);
    expectError(() => crossValidate(line, { order: ['a', 'b'] }), 'invalid-option', /lacks "c"/);
  });

  it('cuts the estimates of a method of numbers, with normal probabilities', () => {
    const test = { x: [50], y: [50], values: [0] };
    const { estimate, variance } = kriging(samples, { variogram }).predict(test);
    const thresholds = [estimate[0] - Math.sqrt(variance[0]), estimate[0] + 1.959963984540054 * Math.sqrt(variance[0])];
    const result = crossValidate(samples, { variogram, test, thresholds });
    expectClose(
      result.probabilities.map(([p]) => p),
      [0.158655253931457, 0.816344746068543, 0.025],
      1e-9,
    );
    expect(result).toMatchObject({ accuracy: 0, classDistance: 1, bias: estimate[0] });
  });

  it('refuses text for a method of numbers', () => {
    expectError(() => crossValidate(line, { method: 'idw' }), 'invalid-option', /idw estimates numbers/);
  });
});

describe('a test set', () => {
  const test = syntheticSamples(25, { seed: 5 });

  it('is scored from one fit', () => {
    const errors = idw(samples)
      .predict(test)
      .estimate.map((estimate, i) => estimate - test.values[i]);
    const result = crossValidate(samples, { method: 'idw', test });
    expectClose([result.rmse, result.bias], [Math.hypot(...errors) / 5, errors.reduce((a, b) => a + b) / 25], 1e-13);
    expect(result).toMatchObject({ folds: 0, count: 25 });
  });

  it('may have a class that the samples lack, and rows that cannot be scored', () => {
    const result = crossValidate(line, { ...nearest, test: { x: [0, 2.9, NaN, 4], values: ['a', 'z', 'a', ''] } });
    expect(result).toMatchObject({ classes: ['a', 'b', 'c', 'z'], count: 2, accuracy: 0.5, brier: 1 });
    expect(result.warnings).toMatchObject([{ code: 'not-scored', rows: [2] }]);
  });

  it('does not go with folds', () => {
    expectError(() => crossValidate(samples, { test, folds: 4 }), 'invalid-option', /scored once/);
  });
});

describe('the ranking', () => {
  it('has every method of numbers, best first, each as it scores alone', () => {
    const { ranking, rankedBy } = compareMethods(samples, { folds: 4, seed: 3 });
    const errors = ranking.map(({ rmse }) => rmse);
    expect(ranking.map(({ method }) => method)).toEqual(
      expect.arrayContaining(['kriging', 'neural-kriging', 'rbf', 'idw', 'loess']),
    );
    expect([rankedBy, errors]).toEqual(['rmse', errors.toSorted((a, b) => a - b)]);
    for (const { entry: _, wild: _wild, withinNoise: _noise, ...result } of ranking)
      expect(result).toEqual(crossValidate(samples, { method: result.method, folds: 4, seed: 3 }));
  });

  it('has only methods of classes for text', () => {
    const { ranking, rankedBy } = compareMethods(line);
    expect(rankedBy).toBe('brier');
    expect(ranking.map(({ method }) => method)).toContain('neural-kriging');
    expect(ranking.every(({ rmse, brier }) => rmse === undefined && brier >= 0)).toBe(true);
  });

  it('takes options for each entry, and says which were defeated', () => {
    const methods = [{ method: 'idw', power: 0 }, 'idw', { method: 'idw', radius: 1e-6 }];
    const { ranking, skipped } = compareMethods(samples, { methods });
    expect(ranking.map(({ entry }) => entry)).toEqual([1, 0]);
    expect(skipped).toEqual([{ method: 'idw', reason: expect.stringMatching(/No sample got an estimate/) }]);
  });

  it('gives all the same ten folds when there are many samples', () => {
    const { ranking } = compareMethods(syntheticSamples(201), { methods: ['idw', nearest] });
    expect(ranking.map(({ folds }) => folds)).toEqual([10, 10]);
    expect(ranking.flatMap(warningCodes)).toEqual([]);
  });

  it('can be cancelled', () => {
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: () => controller.abort() };
    expectError(() => compareMethods(samples, options), 'cancelled', /cancelled/);
  });
});

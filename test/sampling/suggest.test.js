import { describe, expect, it } from 'vitest';
import { idw, kriging, neuralKriging, suggestSamples } from '../../src/index.js';
import { expectError, warningCodes } from '../support/helpers.js';
import { scatter, syntheticSamples } from '../support/random.js';

const variogram = 'exponential(sill=1,range=40)';
const samples = syntheticSamples(30);
const grid = { first: [0, 0], step: [2, 2], count: [51, 51] };

describe('suggestSamples', () => {
  it('takes the middles of the widest gaps along a line', () => {
    const model = kriging({ x: [0, 10, 40, 60], values: [1, 2, 3, 4] }, { variogram });
    const found = suggestSamples(model, { first: [0], step: [1], count: [61] }, { count: 3, spacing: 15 });
    expect(Array.from(found.x.subarray(0, 2))).toEqual([25, 50]);
    expect(found.variance).toEqual(model.predict(found).variance);
  });

  it.each([
    ['variance', () => kriging(samples, { variogram }), 1],
    ['sureness', () => neuralKriging(samples), -1],
  ])('takes each time the worst %s that is far enough from those before', (measure, fit, sign) => {
    const [model, candidates] = [fit(), scatter(400, { seed: 3 })];
    const doubts = model.predict(candidates)[measure].map((value) => sign * value);
    const expected = [];
    const apart = (a, b) => Math.hypot(candidates.x[a] - candidates.x[b], candidates.y[a] - candidates.y[b]) >= 25;
    for (const row of [...doubts.keys()].sort((a, b) => doubts[b] - doubts[a]))
      if (expected.length < 6 && expected.every((other) => apart(row, other))) expected.push(row);
    expect(Array.from(suggestSamples(model, candidates, { count: 6, spacing: 25 }).rows)).toEqual(expected);
  });

  it('stays inside a mask, with the default spacing', () => {
    const mask = {
      type: 'Polygon',
      coordinates: [
        [
          [0, 0],
          [100, 0],
          [0, 100],
          [0, 0],
        ],
      ],
    };
    const { x, y, spacing } = suggestSamples(neuralKriging(samples), { ...grid, mask }, { count: 8 });
    expect(x).toHaveLength(8);
    expect(spacing).toBeGreaterThan(15);
    expect(x.every((east, i) => east + y[i] <= 100)).toBe(true);
  });

  it('says when there is no doubt to go by', () => {
    expect(warningCodes(suggestSamples(neuralKriging(samples, { networks: 1 }), grid))).toEqual(['too-few-places']);
    expectError(() => suggestSamples(idw(samples), grid), 'invalid-option', /neither a variance nor a sureness/);
    expectError(() => suggestSamples(samples, grid), 'invalid-model', /takes a model/);
  });
});

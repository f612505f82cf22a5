import { describe, expect, it } from 'vitest';
import { crossValidate, idw } from '../../src/index.js';
import { expectClose, expectError, warningCodes } from '../support/helpers.js';
import { scatter, syntheticSamples } from '../support/random.js';

function plainTwin({ x, y, values }, targets, { power = 2, neighbors = Infinity, stretch = 1 }) {
  return targets.x.map((_, t) => {
    const near = Array.from(x, (_, i) => [Math.hypot((x[i] - targets.x[t]) * stretch, y[i] - targets.y[t]), values[i]])
      .sort((a, b) => a[0] - b[0])
      .slice(0, neighbors);
    const sum = (term) => near.reduce((total, [distance, value]) => total + term(value) / distance ** power, 0);
    return sum((value) => value) / sum(() => 1);
  });
}

describe('idw', () => {
  const samples = syntheticSamples(101);
  const targets = scatter(40, { seed: 9 });

  it.each([{}, { power: 1 }, { power: 3.5, neighbors: 7 }, { power: 0, neighbors: 1 }])(
    'equals a plain loop with %o',
    (options) => {
      expectClose(idw(samples, options).predict(targets).estimate, plainTwin(samples, targets, options), 1e-13);
    },
  );

  it('measures distance in the shape of the search', () => {
    const { estimate } = idw(samples, { search: { ratio: 0.25 } }).predict(targets);
    expectClose(estimate, plainTwin(samples, targets, { stretch: 4 }), 1e-13);
  });

  it('is exact at the samples', () => {
    expect(idw(samples).predict(samples).estimate).toEqual(samples.values);
  });

  it('gives NaN, with the reason, only where the radius is empty', () => {
    const result = idw({ x: [0, 1], values: [2, 4] }, { radius: 1 }).predict({ x: [0.5, 9] });
    expect([...result.estimate]).toEqual([3, NaN]);
    expect(warningCodes(result)).toEqual(['no-neighbors']);
    expect(result.warnings[0].rows).toEqual([1]);
  });

  it.each([{}, { neighbors: 5 }])('leaves one out as fitting each time does, with %o', (options) => {
    const quick = crossValidate(samples, { method: 'idw', ...options });
    expectClose(quick.estimate, crossValidate(samples, { method: 'idw', retune: true, ...options }).estimate, 1e-14);
  });

  it('names a misspelt option', () => {
    expectError(() => idw(samples, { neighbours: 3 }), 'invalid-option', /Did you mean neighbors\?/);
  });
});

import { describe, expect, it } from 'vitest';
import { simulate } from '../../src/index.js';
import { expectError, warningCodes } from '../support/helpers.js';
import { scatter, syntheticSamples } from '../support/random.js';

const numbers = syntheticSamples(16);
const classes = { ...numbers, values: Array.from(numbers.x, (_, i) => 'abcdef'[i % 6]) };
const neural = (samples, targets, options) => simulate(samples, targets, { method: 'neural', ...options });

describe('neural simulation', () => {
  it.each([
    {},
    { range: 0, proportions: 'uniform', geometry: 'sphere', units: 24 },
    { units: 3, epochs: 2 },
    { variogram: 'gaussian(sill=1,range=65,azimuth=90,ratio=0.4)', start: 'density' },
  ])('every realization honors every sample: %o', (options) => {
    const named = neural(classes, classes, { realizations: 40, ...options });
    for (const field of named) expect(Array.from(field, (code) => named.classes[code])).toEqual(classes.values);
    for (const field of neural(numbers, numbers, { realizations: 40, ...options }))
      expect(field).toEqual(numbers.values);
  });

  it('a realization depends on the seed and its number, not on the others or on the targets', () => {
    const targets = scatter(4000, { seed: 2 });
    const all = [...neural(numbers, targets, { realizations: 5 })];
    const few = { x: targets.x.slice(-50), y: targets.y.slice(-50) };
    expect(neural(numbers, few, { realizations: 9 }).realization(3)).toEqual(all[3].slice(-50));
    expect(all[3]).not.toEqual(all[2]);
    expect(neural(numbers, targets, { seed: 2 }).realization(0)).not.toEqual(all[0]);
  });

  // With very many units, a target's winner is an idle unit at the target itself, and the trained ones are at the samples.
  const corners = { x: [0, 10, 0, 10], y: [0, 0, 10, 10], values: [...'abcd'] };
  const chances = (options) => {
    const places = { x: [2, 0, 1], y: [0, 2, 0] };
    return neural(corners, places, {
      units: 1500,
      margin: 0.05,
      realizations: 300,
      proportions: 'uniform',
      ...options,
    }).summarize().probabilities[0];
  };
  const expectChance = (found, window) => {
    const expected = window + (1 - window) / 4;
    expect(Math.abs(found - expected)).toBeLessThan(3.5 * Math.sqrt((expected * (1 - expected)) / 300));
  };

  it('copies a class with chance φ, which is 1/K at the range, along each axis of an anisotropy', () => {
    const [east, north] = chances({ variogram: 'spherical(sill=1,range=4,azimuth=90,ratio=0.5)' });
    expectChance(east, 0.25 ** 0.25);
    expectChance(north, 0.25);
  });

  it('with a range of zero is the original, where idle units are random', () => {
    for (const chance of chances({ range: 0 })) expectChance(chance, 0);
  });

  it('draws among samples at one place that disagree, and says so', () => {
    const result = neural({ x: [0, 0, 5], values: [1, 3, 9] }, { x: [0] }, { realizations: 40 });
    expect(warningCodes(result)).toEqual(['conflicting-samples']);
    expect(new Set([...result].map(([value]) => value))).toEqual(new Set([1, 3]));
  });

  it('takes a variogram, with or without sills, or a range, but not both', () => {
    expect(simulate(numbers, numbers, { method: 'neural', variogram: 'nugget+gaussian(range=30)' }).range).toBe(30);
    expectError(() => neural(numbers, numbers, { variogram: 'gaussian' }), 'invalid-variogram', /range needs a number/);
    expectError(() => neural(numbers, numbers, { range: 3, variogram: 'nugget(1)' }), 'invalid-option', /either/);
  });
});

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { sampleVariogram } from '../../src/index.js';
import { answers, samples, solidSamples } from '../kriging/gstat-answers.js';
import { expectClose, expectError, warningCodes } from '../support/helpers.js';
import { syntheticSamples } from '../support/random.js';

function plainTwin({ x, y, z, values }, { cutoff, bins, direction }) {
  const sums = Array.from({ length: bins }, () => [0, 0, 0]);
  const [azimuth, dip, tolerance] = ['azimuth', 'dip', 'tolerance'].map((name) => (direction?.[name] * Math.PI) / 180);
  for (let i = 0; i < x.length; i++) {
    for (let j = 0; j < i; j++) {
      const lag = Math.hypot(x[i] - x[j], y[i] - y[j], z[i] - z[j]);
      const along =
        Math.cos(dip) * ((x[i] - x[j]) * Math.sin(azimuth) + (y[i] - y[j]) * Math.cos(azimuth)) +
        (z[i] - z[j]) * Math.sin(dip);
      if (
        lag > cutoff ||
        Math.acos(Math.abs(along) / lag) > tolerance ||
        Math.sqrt(lag ** 2 - along ** 2) > direction?.bandwidth
      )
        continue;
      [lag, (values[i] - values[j]) ** 2 / 2, 1].forEach(
        (term, k) => (sums[Math.ceil((lag / cutoff) * bins) - 1][k] += term),
      );
    }
  }
  const filled = sums.filter((sum) => sum[2] > 0);
  return {
    lag: filled.map((sum) => sum[0] / sum[2]),
    gamma: filled.map((sum) => sum[1] / sum[2]),
    pairs: filled.map((sum) => sum[2]),
  };
}

function expectSame(ours, theirs) {
  expect([...ours.pairs]).toEqual(theirs.pairs);
  expectClose(ours.lag, theirs.lag, 1e-12);
  expectClose(ours.gamma, theirs.gamma, 1e-12);
}

describe('sampleVariogram', () => {
  it.each([
    ['classical', samples, {}],
    ['robust', samples, { estimator: 'cressie-hawkins' }],
    ['directional', samples, { direction: { azimuth: 60, tolerance: 30 } }],
    ['residual', samples, { drift: 'linear' }],
    ['solid', solidSamples, {}],
  ])('agrees with gstat: %s', (name, data, options) => {
    expectSame(sampleVariogram(data, { cutoff: 48, bins: 8, ...options }), answers[name]);
  });

  it('equals a loop over all pairs', () => {
    const between = (min, max) => fc.integer({ min, max });
    const direction = fc.record({
      azimuth: between(0, 360),
      dip: between(-90, 90),
      tolerance: between(20, 89),
      bandwidth: between(20, 100),
    });
    const options = fc.record(
      { cutoff: between(40, 200), bins: between(1, 30), direction },
      { requiredKeys: ['cutoff', 'bins'] },
    );
    fc.assert(
      fc.property(between(40, 400), options, (count, options) => {
        const data = syntheticSamples(count, { seed: count, dimensions: 3 });
        expectSame(sampleVariogram(data, options), plainTwin(data, options));
      }),
    );
  });

  it('puts a lag on the border of two bins in the lower', () => {
    const x = Array.from({ length: 11 }, (_, i) => i * 0.1);
    expect([...sampleVariogram({ x, values: x }, { cutoff: 0.7, bins: 7 }).pairs]).toEqual([10, 9, 8, 7, 6, 5, 4]);
  });

  it('counts samples at one place as a pair at lag zero', () => {
    expect(sampleVariogram({ x: [0, 0, 9], values: [1, 3, 5] })).toMatchObject({
      lag: Float64Array.of(0),
      gamma: Float64Array.of(2),
    });
  });

  it('says when there is nothing to pair', () => {
    expect(warningCodes(sampleVariogram(samples, { cutoff: 1e-3 }))).toEqual(['no-pairs']);
    expectError(() => sampleVariogram({ x: [1], values: [1] }), 'too-few-samples', /two places/);
    expectError(() => sampleVariogram(samples, { direction: { dip: 90 } }), 'invalid-option', /dip has no meaning/);
  });
});

import { describe, expect, it } from 'vitest';
import { ESTIMATORS } from '../../src/subjects/estimators.ts';
import { syntheticSamples } from '../support/random.js';

const samples = syntheticSamples(30);
const other = { ...samples, values: Array.from(samples.values, (value, i) => value + Math.sin(i)) };
const REQUIRED = { cokriging: { secondary: { other } }, 'indicator-kriging': { thresholdQuantiles: [0.3, 0.7] } };

describe.each(ESTIMATORS)('the fit of $name', ({ name, fit }) => {
  it('reports progress that rises to its total', () => {
    const shares = [];
    fit(samples, { ...REQUIRED[name], onProgress: (done, total) => shares.push(done / total) });
    expect(shares.at(-1)).toBe(1);
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  });

  it('stops for an aborted signal', () => {
    expect(() => fit(samples, { ...REQUIRED[name], signal: AbortSignal.abort() })).toThrow(
      expect.objectContaining({ code: 'cancelled' }),
    );
  });
});

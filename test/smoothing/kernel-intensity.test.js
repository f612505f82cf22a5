import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { kernelIntensity } from '../../src/index.js';
import { expectClose, expectError, hasShared, readColumns, shared, warningCodes } from '../support/helpers.js';
import { generator } from '../support/random.js';

const { events, sheatherJones } = JSON.parse(readFileSync(new URL('fixtures/r-answers.json', import.meta.url), 'utf8'));
const SHAPES = {
  epanechnikov: (u) => 0.75 * Math.max(1 - u * u, 0),
  bisquare: (u) => (15 / 16) * Math.max(1 - u * u, 0) ** 2,
  gaussian: (u) => Math.exp((-u * u) / 2) / Math.sqrt(2 * Math.PI),
};
/** Lall and Ali's equations 6 and 7. */
const PRINTED = {
  epanechnikov: (q, u) =>
    ((6 * (1 + u) * (q - u)) / (1 + q) ** 3) * (1 + 5 * ((1 - q) / (1 + q)) ** 2 + (10 * (1 - q) * u) / (1 + q) ** 2),
  bisquare: (q, u) =>
    ((30 * (1 + u) ** 2 * (q - u) ** 2) / (1 + q) ** 5) *
    (1 + 7 * ((1 - q) / (1 + q)) ** 2 + (14 * (1 - q) * u) / (1 + q) ** 2),
};
const sum = (values, term) => values.reduce((total, value, i) => total + term(value, i), 0);
const midpoints = (count, start, end) =>
  Array.from({ length: count }, (_, i) => start + ((i + 0.5) * (end - start)) / count);

describe('kernels', () => {
  it.each(Object.keys(SHAPES))('%s equals a plain sum', (kernel) => {
    const weights = events.map((_, i) => 1 + (i % 3));
    const { at, intensity } = kernelIntensity(events, { kernel, bandwidth: 0.7, weights });
    const plain = at.map((z) => sum(events, (event, i) => (weights[i] * SHAPES[kernel]((z - event) / 0.7)) / 0.7));
    expectClose(intensity, plain, 1e-13);
  });

  it.each(Object.keys(PRINTED))("Müller's %s is as printed, at both ends, and never negative", (kernel) => {
    const at = [0, 0.3, 1, 1.9];
    for (const event of [0.1, 0.8, 1.7]) {
      const expected = at.map((z) => Math.max(PRINTED[kernel](z / 2, (z - event) / 2) / 2, 0));
      const options = { kernel, boundary: 'muller', bandwidth: 2, domain: [0, 10] };
      expectClose(kernelIntensity([event], { ...options, at }).intensity, expected, 1e-13);
      expectClose(kernelIntensity([10 - event], { ...options, at: at.map((z) => 10 - z) }).intensity, expected, 1e-13);
    }
  });

  it.each([
    ['renormalize', 'gaussian'],
    ['renormalize', 'bisquare'],
    ['reflect', 'gaussian'],
    ['reflect', 'epanechnikov'],
    ['muller', 'bisquare'],
  ])('%s with %s keeps an even rate even to the ends, however wide the kernel', (boundary, kernel) => {
    for (const bandwidth of [1, 30, 1e6]) {
      const options = { kernel, boundary, bandwidth, domain: [0, 10], at: [0, 0.4, 5, 10] };
      expectClose(kernelIntensity(midpoints(2000, 0, 10), options).intensity, [200, 200, 200, 200], 1e-4);
    }
  });

  it("follows a sloping rate to the end only with Müller's kernel", () => {
    const places = midpoints(4000, 0, 10);
    const options = {
      kernel: 'bisquare',
      bandwidth: 3,
      domain: [0, 10],
      at: [0],
      weights: places.map((z) => (1 + z) / 400),
    };
    const atEnd = (boundary) => kernelIntensity(places, { ...options, boundary }).intensity[0];
    expect(atEnd('muller')).toBeCloseTo(1, 5);
    expect(atEnd('reflect')).toBeCloseTo(1 + (3 * 5) / 16, 5);
    expect(atEnd('none')).toBeCloseTo((1 + (3 * 5) / 16) / 2, 5);
  });
});

describe('bandwidths', () => {
  it("Sheather and Jones's is R's", () => {
    expectClose([kernelIntensity(events).bandwidth], [sheatherJones], 1e-5);
  });

  it.skipIf(!hasShared)("Sheather and Jones's of the Meuse elevations is the reference", () => {
    expectClose([kernelIntensity(readColumns(shared('reference/meuse.csv')).elev).bandwidth], [0.40768], 2e-5);
  });

  it('converts to other kernels by the canonical factors', () => {
    const ratio = (kernel) => kernelIntensity(events, { kernel }).bandwidth / sheatherJones;
    expectClose([ratio('epanechnikov'), ratio('bisquare')], [2.2138, 2.6226], 1e-4);
  });

  it.each(Object.keys(SHAPES))('cross-validation finds the least of a plain criterion: %s', (kernel) => {
    const smooth = (z, h, without) =>
      sum(events, (event, j) => (j === without ? 0 : SHAPES[kernel]((z - event) / h) / h));
    const losses = {
      likelihood: (h) => -sum(events, (event, i) => Math.log(smooth(event, h, i))),
      'least-squares': (h) =>
        sum(midpoints(3000, -10, 14), (z) => 0.008 * smooth(z, h) ** 2) -
        2 * sum(events, (event, i) => smooth(event, h, i)),
    };
    for (const [rule, loss] of Object.entries(losses)) {
      const { bandwidth } = kernelIntensity(events, { kernel, bandwidth: rule });
      for (const factor of [0.5, 0.97, 1.03, 2]) expect(loss(bandwidth)).toBeLessThan(loss(factor * bandwidth));
    }
  });

  it('nears the best bandwidth for a normal density on many events', () => {
    const many = Array.from({ length: 20000 }, generator(1).normal);
    expectClose([kernelIntensity(many, { at: [] }).bandwidth], [1.0592 * 20000 ** -0.2], 0.05);
  });

  it('says when ties drive the bandwidth down, and when events were left out', () => {
    const tied = kernelIntensity([NaN, ...events.map(Math.round)], { bandwidth: 'least-squares' });
    expect(warningCodes(tied)).toEqual(['events-dropped', 'bandwidth-at-limit']);
  });

  it('refuses what it cannot do', () => {
    expectError(() => kernelIntensity([2, 2]), 'too-few-samples', /two distinct/);
    expectError(() => kernelIntensity(events, { boundary: 'reflect' }), 'invalid-option', /needs a domain/);
    expectError(
      () => kernelIntensity(events, { boundary: 'muller', kernel: 'gaussian' }),
      'invalid-option',
      /bisquare/,
    );
    expectError(() => kernelIntensity(events, { domain: [3, 1] }), 'invalid-option', /domain/);
  });
});

import { describe, expect, it } from 'vitest';
import { fitVariogram, kriging, parseVariogram, sampleVariogram, semivariance } from '../../src/index.js';
import { answers, samples, samplesWithCovariate } from '../kriging/gstat-answers.js';
import { exponentialCovariance, gaussianField } from '../support/fields.js';
import { expectClose, expectError, warningCodes } from '../support/helpers.js';
import { generator, scatter } from '../support/random.js';

const fieldSamples = (count, model, seed, dimensions = 2) => {
  const points = scatter(count, { seed, dimensions });
  return { ...points, values: gaussianField(points, exponentialCovariance(model), seed + 100) };
};

/** The sample variogram that a model would give without sampling error. */
function perfect(variogram, direction) {
  const lag = Float64Array.from({ length: 20 }, (_, bin) => 2 + 3 * bin);
  return { lag, gamma: semivariance(variogram, lag, direction), pairs: lag.map(() => 100), direction };
}

const numbersOf = (variogram) =>
  variogram.flatMap((structure) => Object.values(structure).filter((value) => typeof value === 'number'));
const expectRecovered = (found, truth, tolerance) =>
  expectClose(
    numbersOf(found).map((value, i) => value / numbersOf(truth)[i]),
    numbersOf(truth).map(() => 1),
    tolerance,
  );

describe('restricted maximum likelihood', () => {
  it.each([
    ['reml', samples],
    ['remlWithDrift', samplesWithCovariate],
  ])("agrees with R's nlme: %s", (name, data) => {
    const { nugget, sill, scale } = answers[name];
    const truth = parseVariogram(`nugget(${nugget})+exponential(sill=${sill},scale=${scale})`);
    expectRecovered(fitVariogram(data, { variogram: 'nugget+exponential(scale=fit)' }).variogram, truth, 2e-3);
    // A bound on a sill turns off the closed form for the common factor, and must lead to the same place.
    expectRecovered(fitVariogram(data, { variogram: 'nugget(0..9)+exponential(scale=fit)' }).variogram, truth, 2e-3);
  });

  it('gives a pure nugget the sample variance', () => {
    const mean = samples.values.reduce((a, b) => a + b) / 70;
    expectClose(
      [fitVariogram(samples, { variogram: 'nugget' }).variogram[0].sill],
      [samples.values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / 69],
      1e-13,
    );
  });

  it("gives a linear variogram in 1-D the mean of a random walk's squared steps, also when approximating", () => {
    // Past 500 samples the likelihood is approximate.
    for (const [count, tolerance] of [
      [100, 1e-8],
      [900, 1e-3],
    ]) {
      const { normal } = generator(count);
      const steps = Array.from({ length: count - 1 }, normal);
      const values = steps.reduce((walk, step) => [...walk, walk.at(-1) + step], [0]);
      const [{ slope }] = fitVariogram({ x: values.map((_, i) => i), values }, { variogram: 'linear()' }).variogram;
      expectClose([slope], [steps.reduce((sum, step) => sum + step * step, 0) / (count - 1) / 2], tolerance);
    }
  });

  it('keeps fixed parameters, and bounded ones within their bounds', () => {
    const [nugget, structure] = fitVariogram(samples, {
      variogram: 'nugget(0.2)+matern(range=5..20,nu=1..)',
    }).variogram;
    expect(nugget.sill).toBe(0.2);
    expect(structure.range).toBeCloseTo(20, 2);
    expect(structure.range).toBeLessThanOrEqual(20);
    expect(structure.nu).toBeGreaterThanOrEqual(1);
    const typed = [
      { type: 'nugget', sill: 0.2 },
      { type: 'matern', range: { min: 5, max: 20 }, nu: { min: 1 } },
    ];
    expect(kriging(samples, { variogram: typed }).variogram).toEqual([nugget, structure]);
  });

  it('takes known errors of measurement out of the nugget', () => {
    const [nugget] = fitVariogram(samples, { variogram: 'exponential', measurementError: 0.01 }).variogram;
    expectClose([nugget.sill + 0.01], answers.reml.nugget, 2e-3);
  });
});

describe('weighted least squares', () => {
  it.each([
    ['nugget(0.2)+spherical(sill=3,range=33)', 'spherical'],
    ['nugget(0.1)+matern(sill=2,range=30,nu=1.3)', 'matern'],
    ['nugget(0.5)+power(slope=0.2,exponent=1.4)', 'power'],
    ['nugget(0.3)+spherical(sill=1,range=12)+spherical(sill=2,range=48)', 'nugget+spherical+spherical'],
    ['nugget(0.1)+holeEffect(sill=1,range=70,period=21,axis=y)', 'nugget+holeEffect(axis=y)'],
    ['nugget(0.2)+gaussian(sill=3,range=33)', undefined],
  ])('recovers %s', (truth, variogram) => {
    expectRecovered(fitVariogram(perfect(truth), { variogram }).variogram, parseVariogram(truth), 1e-3);
  });

  it('recovers anisotropy from several directions, and asks for them', () => {
    const truth = 'nugget(0.2)+exponential(sill=1,range=50,azimuth=115,ratio=0.3)';
    const variogram = 'nugget+exponential(azimuth=fit,ratio=fit)';
    const directions = [0, 45, 90, 135].map((azimuth) => perfect(truth, { azimuth }));
    expectRecovered(fitVariogram(directions, { variogram }).variogram, parseVariogram(truth), 1e-3);
    expectError(() => fitVariogram(perfect(truth), { variogram }), 'invalid-option', /several directions/);
  });

  it('gives the same from samples as from their sample variogram', () => {
    expect(kriging(samples, { variogram: 'spherical', fit: 'wls' }).variogram).toEqual(
      fitVariogram(sampleVariogram(samples), { variogram: 'spherical' }).variogram,
    );
  });
});

describe('the automatic fit', () => {
  it('finds anisotropy where there is some, and none where there is none', () => {
    for (const seed of [1, 2, 3]) {
      const { azimuth, ratio } = fitVariogram(
        fieldSamples(200, { nugget: 0.02, scale: 30, azimuth: 60, ratio: 0.25 }, seed),
      ).variogram.at(-1);
      expect(Math.abs(azimuth - 60)).toBeLessThan(12);
      expect(ratio).toBeLessThan(0.5);
      expect(fitVariogram(fieldSamples(200, { nugget: 0.02, scale: 15 }, seed)).variogram.at(-1).ratio).toBeUndefined();
    }
  });

  it('finds layering in 3-D', () => {
    const { verticalRatio } = fitVariogram(
      fieldSamples(250, { nugget: 0.02, scale: 150, verticalRatio: 0.1 }, 1, 3),
    ).variogram.at(-1);
    expect(verticalRatio).toBeGreaterThan(0.05);
    expect(verticalRatio).toBeLessThan(0.2);
  });

  it('predicts nearly as well as the true variogram from many samples, with honest variances', () => {
    const { x, y, values } = fieldSamples(1300, { nugget: 0.1, scale: 12 }, 4);
    const part = (start, end) => ({ x: x.slice(start, end), y: y.slice(start, end), values: values.slice(start, end) });
    const test = part(700, 1300);
    const score = (options) => {
      const { estimate, variance } = kriging(part(0, 700), options).predict(test);
      const squares = estimate.map((value, i) => (value - test.values[i]) ** 2);
      return [squares, squares.map((square, i) => square / variance[i])].map(
        (terms) => terms.reduce((a, b) => a + b) / 600,
      );
    };
    const [[fitted, ratio], [best]] = [score({}), score({ variogram: 'nugget(0.1)+exponential(sill=1,scale=12)' })];
    expect(fitted / best).toBeLessThan(1.03);
    // Three standard errors of a ratio of variances from 700 and 600 values.
    expect(Math.abs(ratio - 1)).toBeLessThan(3 * Math.sqrt(2 / 700 + 2 / 600));
  });

  it('says when the variogram has no sill', () => {
    const { x, y } = scatter(60);
    const { uniform } = generator(1);
    expect(warningCodes(fitVariogram({ x, y, values: x.map((value) => value + uniform()) }))).toEqual(['no-sill']);
  });

  it('gives a few samples a nugget when two close ones disagree, and not a huge sill', () => {
    const few = { x: [0, 0.0001, 1, 0], y: [0, 0, 0, 1], values: [1, 2, 5, 3] };
    const { variogram } = fitVariogram(few);
    expect(variogram.map(({ type }) => type)).toEqual(['nugget', 'exponential']);
    // The values' variance is 2.9.
    expect(variogram[0].sill + variogram[1].sill).toBeLessThan(3 * 2.9);
    expect(fitVariogram({ ...few, x: [0, 0.5, 1, 0] }).variogram).toMatchObject([{ type: 'exponential' }]);
  });

  it('takes a range longer than the data only when a likelihood-ratio test asks for it', () => {
    const misfit = (data, variogram) => fitVariogram(data, { variogram }).candidates[0].score;
    let shortened = 0;
    for (let seed = 1; seed <= 24; seed++) {
      const data = fieldSamples(28, { scale: 60, nugget: 0.02 }, seed);
      const { candidates } = fitVariogram(data);
      const { type, range } = candidates[0].variogram.at(-1);
      if (type !== 'exponential') continue;
      const extent = Math.hypot(...[data.x, data.y].map((axis) => Math.max(...axis) - Math.min(...axis)));
      const gain = misfit(data, `nugget+exponential(range=..${extent})`) - misfit(data, 'exponential');
      expect(range > extent * (1 + 1e-9)).toBe(gain > 3.84);
      if (gain > 0.1 && gain < 3.84) shortened++;
    }
    expect(shortened).toBeGreaterThan(2);
  });

  it('lists its candidates best first, reports progress and can be cancelled', () => {
    const shares = [];
    const { variogram, candidates } = fitVariogram(samples, { onProgress: (done, total) => shares.push(done / total) });
    expect(candidates[0].variogram).toEqual(variogram);
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
    expect(shares.at(-1)).toBe(1);
    const controller = new AbortController();
    expectError(
      () => kriging(samples, { signal: controller.signal, onProgress: () => controller.abort() }),
      'cancelled',
      /cancelled/,
    );
  });
});

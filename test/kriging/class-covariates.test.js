// A covariate of text gives each class a mean of its own.
import { describe, expect, it } from 'vitest';
import { crossValidate, kriging, loadModel, simulate } from '../../src/index.js';
import { expectKriged, mean } from '../simulation/statistics.js';
import { expectClose, expectError, warningCodes } from '../support/helpers.js';
import { scatter, syntheticSamples } from '../support/random.js';

const MEANS = { clay: 0, peat: 7, sand: -3 };
const soilAt = (x, y) => (x > 88 && y > 70 ? 'peat' : x < 45 ? 'sand' : 'clay');
const withSoil = (points) => ({
  ...points,
  covariates: { soil: Array.from(points.x, (x, i) => soilAt(x, points.y[i])) },
});
function samplesOf(count) {
  const plain = withSoil(syntheticSamples(count));
  return { ...plain, values: plain.values.map((value, i) => value + MEANS[plain.covariates.soil[i]]) };
}
const [samples, targets] = [samplesOf(120), withSoil(scatter(80, { seed: 3 }))];
const variogram = 'nugget(0.05)+exponential(sill=1,range=60)';
const inEachClass = { x: [20, 20, 20], y: [20, 20, 20], covariates: { soil: Object.keys(MEANS) } };

describe('a text covariate', () => {
  it('is external drift with a column for each class but one, beside numbers', () => {
    const [asText, asNumbers] = [
      (points) => ({ ...points, covariates: { ...points.covariates, north: points.y } }),
      ({ covariates: { soil }, ...points }) => {
        const [clay, peat] = ['clay', 'peat'].map((name) => soil.map((own) => Number(own === name)));
        return { ...points, covariates: { clay, peat, north: points.y } };
      },
    ].map((form) => kriging(form(samples), { variogram }).predict(form(targets)));
    expectClose(asText.estimate, asNumbers.estimate, 1e-9);
    expectClose(asText.variance, asNumbers.variance, 1e-9);
  });

  it.each([{}, { transform: 'log' }])('keeps the steps of one system where neighbors lack a class, with %j', (own) => {
    const steps = (more) => {
      const [clay, ...others] = kriging(samples, { variogram, ...own, ...more }).predict(inEachClass, {
        quantiles: [0.5],
      }).quantiles[0];
      return others.map((value) => (own.transform ? value / clay : value - clay));
    };
    expectClose(steps({ neighbors: 12 }), steps(), 1e-9);
    expectClose(
      kriging(samples, { variogram, ...own, neighbors: 12 }).predict(samples).estimate,
      samples.values,
      1e-12,
    );
  });

  it('finds the steps among thousands of samples, and with the automatic model', () => {
    for (const model of [kriging(samplesOf(2500), { variogram }), kriging(samples, { transform: 'auto' })]) {
      const [clay, peat, sand] = model.predict(inEachClass).estimate;
      expect(Math.abs((peat - clay) / 7 - 1)).toBeLessThan(0.2);
      expect(Math.abs((sand - clay) / -3 - 1)).toBeLessThan(0.2);
    }
  });

  it('is simulated as it is kriged', () =>
    expectKriged(
      simulate(samples, targets, { variogram, transform: 'none', realizations: 300 }),
      kriging(samples, { variogram }).predict(targets),
    ));

  it('is saved, validated, and read from records', () => {
    const model = kriging(samples, { variogram, neighbors: 20 });
    const loaded = loadModel(model.save());
    expect(loaded.predict(targets)).toEqual(model.predict(targets));
    expect(loaded.at({ x: 20, y: 20, soil: 'peat' }).estimate).toBe(model.predict(inEachClass).estimate[1]);
    const { estimate } = crossValidate(samples, { variogram, folds: 4 });
    expect(mean(estimate.map((value, i) => (value - samples.values[i]) ** 2))).toBeLessThan(0.3);
  });

  it('gives no estimate in a class that no complete sample has', () => {
    const soil = samples.covariates.soil.with(0, 'loam').with(1, '');
    const model = kriging({ ...samples, values: samples.values.with(0, NaN), covariates: { soil } }, { variogram });
    expect(model.warnings).toMatchObject([{ code: 'missing-dropped', rows: [0, 1] }]);
    const found = model.predict({ ...inEachClass, covariates: { soil: ['loam', null, 'sand'] } });
    expect(Array.from(found.estimate, Number.isNaN)).toEqual([true, true, false]);
    expect(warningCodes(found)).toEqual(['missing-target']);
    expect(found.warnings[0].message).toMatch(/class/);
  });

  it('is refused with one class, or with too many', () => {
    const run = (name) => () => kriging({ ...samples, covariates: { soil: Array.from(samples.x, name) } });
    expectError(
      run(() => 'clay'),
      'singular',
      /soil/,
    );
    expectError(run(String), 'too-large', /pass numbers/);
  });
});

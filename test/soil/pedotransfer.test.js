import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { loadModel, pedotransfer, soilCurves, sweepPedotransfer } from '../../src/index.js';
import { planTraining, trainRange } from '../../src/subjects/soil/training-plan.js';
import { expectClose, expectError, hasShared, readColumns, shared, warningCodes } from '../support/helpers.js';
import { syntheticCores } from './samples.js';

const mean = (values) => values.reduce((a, b) => a + b, 0) / values.length;
const logKsError = (predicted, samples) =>
  Math.sqrt(mean(samples.ks.map((ks, i) => Math.log10(predicted.ks[i] / ks) ** 2)));
const cores = syntheticCores(70);
const fresh = syntheticCores(1000, { seed: 5 });
const model = pedotransfer(cores, { networks: 60 });

describe('training', () => {
  it('learns a curved law nearly down to its noise, and its out-of-bag error foretells that on new samples', () => {
    const model = pedotransfer(syntheticCores(300), { hidden: 3, networks: 20 });
    const error = logKsError(model.predict(fresh.inputs).soil, fresh);
    expect(error).toBeLessThan((1.2 * 0.1 * Math.LOG10E) / Math.sqrt(3));
    expect(Math.abs(model.ensembleValidation.rmseLogKs / error - 1)).toBeLessThan(0.15);
    for (const key of ['rmseLogKs', 'rmseRetention']) {
      expect(model.calibration[key]).toBeLessThan(model.validation[key]);
      expect(model.ensembleValidation[key]).toBeLessThan(model.validation[key]);
    }
  });

  it('regularization keeps a large network from learning noise', () => {
    const noise = { ...syntheticCores(40), inputs: syntheticCores(40, { seed: 9 }).inputs };
    const center = mean(noise.ks.map(Math.log10));
    const spread = Math.sqrt(mean(noise.ks.map((ks) => (Math.log10(ks) - center) ** 2)));
    // Each network has 105 weights for about 125 numbers, and could pass through nearly all of them.
    const { calibration, ensembleValidation } = pedotransfer(noise, { hidden: 10, networks: 40 });
    expect(calibration.rmseLogKs).toBeGreaterThan(0.4 * spread);
    expect(ensembleValidation.rmseLogKs).toBeLessThan(1.2 * spread);
  });

  it('errors follow equations 13 and 14', () => {
    const heads = [0, -0.1, -0.5, -1, -5, -100];
    const at = (soil, i) =>
      Object.fromEntries(['thetaR', 'thetaS', 'alpha', 'n', 'ks'].map((key) => [key, soil[key][i]]));
    const measured = cores.ks.map((_, i) => soilCurves(at(cores, i), heads).theta);
    const retention = {
      sample: measured.flatMap((_, i) => heads.map(() => i)),
      head: measured.flatMap(() => heads),
      theta: measured.flatMap((theta) => [...theta]),
    };
    const single = pedotransfer({ ...cores, retention }, { networks: 1 });
    const { soil } = single.predict(cores.inputs);
    // The samples that the one network left out are those with a residual.
    const residuals = single.state.residuals.subarray(0, single.state.residuals.length / 5);
    const left = [...measured.keys()].filter((i) =>
      residuals.some((value) => Math.abs(cores.thetaR[i] - soil.thetaR[i] - value) < 1e-15),
    );
    expect(left).toHaveLength(residuals.length);
    const retentionError = (i) =>
      Math.sqrt(
        soilCurves(at(soil, i), heads).theta.reduce((sum, value, j) => sum + (value - measured[i][j]) ** 2, 0) / 2,
      );
    expect(single.validation.rmseRetention).toBeCloseTo(mean(left.map(retentionError)), 12);
    expect(single.validation.rmseLogKs).toBeCloseTo(
      Math.sqrt(mean(left.map((i) => Math.log10(soil.ks[i] / cores.ks[i]) ** 2))),
      12,
    );
  });

  it('network k depends only on the seed and k', () => {
    const plan = structuredClone(planTraining(cores, { networks: 60 }));
    const parts = [trainRange(plan, 0, 13), trainRange(plan, 13, 60)];
    expect(Float64Array.from(parts.flatMap((part) => [...part]))).toEqual(model.state.weights);
    const third = (options) =>
      pedotransfer(cores, { networks: 4, ...options }).predict(cores.inputs, { member: 3 }).soil;
    expect(third({})).toEqual(model.predict(cores.inputs, { member: 3 }).soil);
    expect(third({ seed: 2 })).not.toEqual(third({}));
  });

  it('three components hold all of four inputs, of which three sum to 100', () => {
    const { models, best } = sweepPedotransfer(cores, { hidden: [1, 3], components: [1, 3], networks: 10 });
    expect(models.map(({ components, hidden }) => [components, hidden])).toEqual([
      [1, 1],
      [1, 3],
      [3, 1],
      [3, 3],
    ]);
    expect(best).toBe(models[3]);
    expect(best.validation.rmseLogKs).toBeLessThan(1.3 * model.validation.rmseLogKs);
    expect(models[1].validation.rmseLogKs).toBeGreaterThan(2 * best.validation.rmseLogKs);
  });

  it('reports dropped rows and constant inputs, and refuses what is not a soil', () => {
    const gappy = { ...cores, inputs: { ...cores.inputs, site: cores.ks.map(() => 1) }, ks: cores.ks.with(4, NaN) };
    expect(warningCodes(pedotransfer(gappy, { networks: 2 }))).toEqual(['missing-values', 'constant-input']);
    expectError(() => pedotransfer({ ...cores, n: cores.n.with(7, 0.9) }), 'invalid-data', /n\[7\] must be .* above 1/);
    expectError(() => pedotransfer(syntheticCores(5)), 'too-few-samples', /5 samples/);
    expectError(() => pedotransfer(cores, { components: 5 }), 'invalid-option', /at most 4/);
    expectError(() => pedotransfer(cores, { signal: AbortSignal.abort() }), 'cancelled', /cancelled/);
  });

  it.skipIf(!hasShared)('on UNSODA it beats linear regression, and the random forest in retention', () => {
    const table = readColumns(shared('data/soil/unsoda-soils.csv'));
    const points = readColumns(shared('data/soil/unsoda-retention.csv'));
    const { sand, silt, clay, bulk_density: density, theta_r: thetaR, theta_s: thetaS, alpha, n, ks } = table;
    const retention = {
      sample: points.soil.map((name) => table.soil.indexOf(name)),
      head: points.suction.map((suction) => -suction),
      theta: points.theta,
    };
    const { validation, ensembleValidation } = pedotransfer(
      { inputs: { sand, silt, clay, density }, thetaR, thetaS, alpha, n, ks, retention },
      { networks: 100 },
    );
    expect(validation.rmseLogKs).toBeLessThan(0.913);
    expect(validation.rmseRetention).toBeLessThan(0.092);
    expect(ensembleValidation.rmseRetention).toBeLessThan(0.077);
  });
});

describe('predicting', () => {
  it('is physical for any input, and flags what is out of range', () => {
    const any = fc.double({ min: -1e100, max: 1e100, noNaN: true });
    fc.assert(
      fc.property(any, any, any, fc.double({ min: 2, max: 1e9, noNaN: true }), (sand, silt, clay, density) => {
        const result = model.predict(
          { sand: [sand], silt: [silt], clay: [clay], density: [density] },
          { interval: 0.99 },
        );
        for (const { thetaR, thetaS, alpha, n, ks } of [result.soil, result.lower, result.upper])
          expect([
            thetaR[0] >= 0,
            thetaS[0] > thetaR[0],
            thetaS[0] <= 1,
            alpha[0] > 0,
            n[0] > 1,
            ks[0] > 0 && ks[0] < Infinity,
          ]).not.toContain(false);
        expect([result.outOfRange[0], ...warningCodes(result)]).toEqual([1, 'out-of-range']);
      }),
    );
    expect(model.predict(cores.inputs).warnings).toEqual([]);
  });

  it('intervals hold about their share of new samples, and the networks’ own spread is narrower', () => {
    const share = ({ lower, upper }, key) =>
      mean(fresh[key].map((value, i) => Number(value >= lower[key][i] && value <= upper[key][i])));
    const wide = model.predict(fresh.inputs, { interval: 0.8 });
    const narrow = model.predict(fresh.inputs, { interval: 0.8, intervalType: 'confidence' });
    for (const key of Object.keys(wide.soil)) {
      expect(Math.abs(share(wide, key) - 0.8)).toBeLessThan(0.12);
      expect(share(narrow, key)).toBeLessThan(share(wide, key));
    }
  });

  it('is the mean of its networks, whose quantiles are the confidence interval', () => {
    const one = { sand: [60], silt: [20], clay: [20], density: [1.5] };
    const each = Array.from({ length: 60 }, (_, member) => model.predict(one, { member }).soil.thetaS[0]).sort();
    const { soil, lower, upper } = model.predict(one, { interval: 0.5, intervalType: 'confidence' });
    expectClose(
      [soil.thetaS[0], lower.thetaS[0], upper.thetaS[0]],
      [mean(each), 0.25 * each[14] + 0.75 * each[15], 0.75 * each[44] + 0.25 * each[45]],
      1e-13,
    );
  });

  it('gives each row the same bits in any batch and after saving, and NaN for a missing input', () => {
    const all = model.predict(fresh.inputs).soil;
    expect(loadModel(model.save()).predict(fresh.inputs, { slice: [501, 504] }).soil.ks).toEqual(
      all.ks.slice(501, 504),
    );
    const gappy = model.predict({ ...fresh.inputs, clay: fresh.inputs.clay.with(0, null) });
    expect([...gappy.soil.n]).toEqual([NaN, ...all.n.subarray(1)]);
    expectError(() => model.predict({ sand: [1] }), 'invalid-data', /inputs.silt must be an array/);
  });
});

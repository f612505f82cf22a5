import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fitSoilCurves, normalizeTexture, soilCurves, soilHead } from '../../src/index.js';
import { expectClose, expectError, hasShared, readColumns, shared, warningCodes } from '../support/helpers.js';

/** The textbook formulas, written so that nothing cancels. */
function plain({ thetaR, thetaS, alpha, n, ks, connectivity = 0.5 }, head) {
  const m = 1 - 1 / n;
  const t = (alpha * -head) ** n;
  const saturation = (1 + t) ** -m;
  return {
    theta: thetaR + (thetaS - thetaR) * saturation,
    conductivity: ks * saturation ** connectivity * Math.expm1(-m * Math.log1p(1 / t)) ** 2,
    capacity: ((thetaS - thetaR) * (n - 1) * saturation * t) / (1 + t) / -head,
  };
}

const within = (min, max) => fc.double({ min, max, noNaN: true });
const soils = fc.record({
  thetaR: within(0, 0.15),
  thetaS: within(0.25, 0.6),
  alpha: within(0.3, 30),
  n: within(1.05, 6),
  ks: within(0.01, 50),
});
const HEADS = [-1e-4, -0.01, -0.03, -0.1, -0.2, -0.5, -1, -2, -5, -10, -150];
const loam = { thetaR: 0.078, thetaS: 0.43, alpha: 3.6, n: 1.56, ks: 0.25 };

describe('curves', () => {
  it('match the formulas, each value to its own size', () => {
    fc.assert(
      fc.property(soils, fc.option(within(-1, 3), { nil: undefined }), (given, connectivity) => {
        const soil = { ...given, connectivity };
        const curves = soilCurves(soil, [...HEADS, -1e5]);
        [...HEADS, -1e5].forEach((head, i) => {
          for (const [key, value] of Object.entries(plain(soil, head)))
            expect(curves[key][i] / value).toBeCloseTo(1, 8);
        });
      }),
    );
  });

  it('are level from saturation up, keep NaN, and take a soil for each point', () => {
    const { theta, conductivity, capacity } = soilCurves({ ...loam, ks: [1, 2, 3] }, [0, 4, NaN]);
    expect([...theta, ...conductivity, ...capacity]).toEqual([0.43, 0.43, NaN, 1, 2, NaN, 0, 0, NaN]);
    expect(soilCurves(loam, []).theta).toHaveLength(0);
  });

  it('invert', () => {
    for (const soil of [loam, { ...loam, model: 'gardner', alpha: 0.05, n: undefined }])
      soilHead(soil, soilCurves(soil, HEADS).theta).forEach((head, i) => expect(head / HEADS[i]).toBeCloseTo(1, 7));
    expect([...soilHead(loam, [0.5, 0.01, NaN])]).toEqual([0, -Infinity, NaN]);
  });
});

describe('fitting', () => {
  it('recovers the parameters of exact points', () => {
    fc.assert(
      fc.property(soils, (soil) => {
        const { theta, conductivity } = soilCurves(soil, HEADS);
        const fit = fitSoilCurves({ head: HEADS, theta, conductivity });
        expect(fit.soil.thetaR).toBeCloseTo(soil.thetaR, 4);
        for (const key of ['thetaS', 'alpha', 'n', 'ks']) expect(fit.soil[key] / soil[key]).toBeCloseTo(1, 3);
      }),
    );
  });

  it('holds what is fixed, and reports what it leaves out', () => {
    const theta = [...soilCurves(loam, HEADS).theta.subarray(1), NaN];
    const fit = fitSoilCurves({ head: [...HEADS.slice(1), -7], theta }, { thetaR: 0.05, thetaS: 0.44 });
    expect(fit.soil).toEqual({ thetaR: 0.05, thetaS: 0.44, alpha: expect.any(Number), n: expect.any(Number) });
    expect(fit.warnings).toMatchObject([{ code: 'missing-values', rows: [10] }]);
  });

  it('refuses suctions, percentages, too few points and rising curves', () => {
    const head = [-1, -2, -3, -4];
    expectError(
      () => fitSoilCurves({ head: [1, 2, 3, 4], theta: [0.4, 0.3, 0.2, 0.1] }),
      'invalid-data',
      /minus the suction/,
    );
    expectError(() => fitSoilCurves({ head, theta: [40, 30, 20, 10] }), 'invalid-option', /a fraction/);
    expectError(() => fitSoilCurves({ head: [-1, -2], theta: [0.4, 0.3] }), 'too-few-samples', /2 heads/);
    expectError(
      () => fitSoilCurves({ head, theta: [0.1, 0.2, 0.3, 0.4] }, { thetaR: 0.5, thetaS: 0.4 }),
      'no-convergence',
      /must fall/,
    );
  });

  it.skipIf(!hasShared)('fits each UNSODA soil at least as well as its published parameters do', () => {
    const table = readColumns(shared('data/soil/unsoda-soils.csv'));
    const points = readColumns(shared('data/soil/unsoda-retention.csv'));
    table.soil.forEach((name, row) => {
      const own = (column) => column.filter((_, i) => points.soil[i] === name);
      const [head, theta] = [own(points.suction).map((suction) => -suction), own(points.theta)];
      const published = {
        thetaR: table.theta_r[row],
        thetaS: table.theta_s[row],
        alpha: table.alpha[row],
        n: table.n[row],
        ks: 1,
      };
      const squares = soilCurves(published, head).theta.reduce((sum, value, i) => sum + (value - theta[i]) ** 2, 0);
      expect(fitSoilCurves({ head, theta }).rmse, `soil ${name}`).toBeLessThan(Math.sqrt(squares / head.length) + 1e-6);
    });
  });
});

it('normalizes a texture, and says what it did', () => {
  const result = normalizeTexture({ sand: [60, 105, 30, NaN], clay: [20, -5, 70, 1] });
  expectClose([...result.fractions.sand, ...result.fractions.clay], [75, 100, 30, NaN, 25, 0, 70, NaN], 1e-15);
  expect(warningCodes(result)).toEqual(['negative-fraction', 'fractions-rescaled', 'missing-values']);
  expect(result.warnings.map(({ rows }) => rows)).toEqual([[1], [0], [3]]);
});

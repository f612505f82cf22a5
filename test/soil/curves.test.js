import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fitSoilCurves, normalizeTexture, soilCurves, soilHead } from '../../src/index.js';
import { expectClose, expectError, hasShared, readColumns, shared, warningCodes } from '../support/helpers.js';
import { generator } from '../support/random.js';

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

  it.each([
    [
      { model: 'brooks-corey', alpha: 5, lambda: 0.6 },
      (h) => [Math.min((5 * h) ** -0.6, 1), Math.min((5 * h) ** -3.8, 1)],
    ],
    [
      { model: 'haverkamp', alpha: 0.02, beta: 3.96, a: 4e-4, gamma: 4.74 },
      (h) => [0.02 / (0.02 + h ** 3.96), 4e-4 / (4e-4 + h ** 4.74)],
    ],
    [
      { alpha: 0.8, n: 1.1, airEntry: 0.02 },
      (h) => {
        const [own, entry] = [h, 0.02].map((suction) =>
          plain({ thetaR: 0, thetaS: 1, alpha: 0.8, n: 1.1, ks: 1 }, -suction),
        );
        return [Math.min(own.theta / entry.theta, 1), Math.min(own.conductivity / entry.conductivity, 1)];
      },
    ],
  ])('of %j match their formulas, slopes and inverses', (own, formulas) => {
    const soil = { thetaR: 0.05, thetaS: 0.4, ks: 2, ...own };
    const heads = [-0.01, -0.1, -0.3, -1, -10];
    const { theta, conductivity, capacity } = soilCurves(soil, heads);
    heads.forEach((head, i) => {
      const [saturation, relative] = formulas(-head);
      expect(theta[i]).toBeCloseTo(0.05 + 0.35 * saturation, 12);
      expect(conductivity[i] / relative).toBeCloseTo(2, 9);
      expect(capacity[i]).toBeCloseTo((0.35 * (formulas(-head - 1e-6)[0] - formulas(-head + 1e-6)[0])) / 2e-6, 6);
      if (saturation < 1) expect(soilHead(soil, [theta[i]])[0] / head).toBeCloseTo(1, 6);
    });
  });

  it('refuse another model’s parameter, and a conductivity that would rise as the soil dries', () => {
    expectError(() => soilCurves({ ...loam, model: 'brooks-corey' }, [-1]), 'invalid-option', /has no n. .* lambda/);
    expectError(
      () => soilCurves({ ...loam, connectivity: -6 }, [-1]),
      'invalid-option',
      /connectivity must be above .* -5.571/,
    );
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

  describe('with many conductivities', () => {
    const { uniform } = generator(3);
    const noise = () => uniform() + uniform() + uniform() - 1.5;
    const heads = Array.from({ length: 60 }, (_, i) => -0.05 * 1.1 ** i);
    const moist = { head: HEADS, theta: soilCurves(loam, HEADS).theta.map((theta) => theta + 0.008 * noise()) };
    const withThose = (soil, options) =>
      fitSoilCurves(
        {
          head: [...HEADS, ...heads],
          theta: [...moist.theta, ...heads.map(() => NaN)],
          conductivity: [
            ...HEADS.map(() => NaN),
            ...soilCurves(soil, heads).conductivity.map((k) => k * Math.exp(0.2 * noise())),
          ],
        },
        options,
      );

    it.each([-4, -1, 0.5, 4])('finds a pore connectivity of %d', (connectivity) => {
      const { soil, warnings } = withThose({ ...loam, connectivity });
      expect(Math.abs(soil.connectivity - connectivity)).toBeLessThan(0.6);
      expect(Math.abs(soil.n / loam.n - 1)).toBeLessThan(0.05);
      expect(warnings).toEqual([]);
    });

    it('never spoils the retention curve for those of another soil, and says when it cannot suit both', () => {
      const alone = fitSoilCurves(moist);
      for (const alpha of [0.3, 1, 10, 30])
        for (const n of [1.1, 2, 4])
          expect(withThose({ ...loam, alpha, n }).rmse).toBeLessThan(1.5 * alone.rmse + 0.002);
      for (const fit of [
        withThose({ ...loam, alpha: 0.3, n: 4 }),
        withThose({ ...loam, connectivity: -5 }, { connectivity: 0.5 }),
      ]) {
        expect(warningCodes(fit)).toEqual(['curves-disagree']);
        expect(fit.soil.alpha).toBe(alone.soil.alpha);
      }
    });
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

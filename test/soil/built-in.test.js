import { buildSync } from 'esbuild';
import { describe, expect, it } from 'vitest';
import { builtInPedotransfer, loadModel, soilCurves, usdaTexture } from '../../src/index.js';
import { RESIDUALS } from '../../src/subjects/soil/built-in-weights.js';
import { expectClose, expectError, hasShared, readColumns, shared, warningCodes } from '../support/helpers.js';
import { generator } from '../support/random.js';

const model = builtInPedotransfer();
const units = { length: 'cm', time: 'd' };
const loam = { sand: [40], silt: [40], clay: [20] };
const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);

describe('the built-in networks', () => {
  it('give a soil anywhere in the triangle, inside its bounds', () => {
    const steps = Array.from({ length: 11 }, (_, i) => 10 * i);
    const [sand, clay] = [0, 1].map((k) =>
      steps.flatMap((a) => steps.filter((b) => a + b <= 100).map((b) => [a, b][k])),
    );
    const { soil, lower, upper, warnings } = model.predict(
      { sand, clay, silt: sand.map((share, i) => 100 - share - clay[i]) },
      { interval: 0.9 },
    );
    expect(warnings).toEqual([]);
    expect(
      soilCurves(
        soil,
        sand.map(() => -100),
      ).theta.every((theta) => theta > 0.05 && theta < 0.6),
    ).toBe(true);
    for (const key of Object.keys(soil))
      soil[key].forEach((value, i) => expect(lower[key][i] <= value && value < upper[key][i]).toBe(true));
  });

  it('hold more water, and conduct less, from sand through loam to clay', () => {
    const { soil } = model.predict(usdaTexture(['Sand', 'fine sandy_loam', 'L', 'clay']));
    const { theta } = soilCurves(soil, [-330, -330, -330, -330]);
    expect([...theta]).toEqual([...theta].sort((a, b) => a - b));
    expect([...soil.ks]).toEqual([...soil.ks].sort((a, b) => b - a));
    expect(usdaTexture(['', null]).sand).toEqual(Float64Array.of(NaN, NaN));
    expectError(() => usdaTexture(['peat']), 'invalid-option', /classes\[0\] must be one of sand, loamy sand/);
  });

  it('take shares of 1, name fractions that do not add up, and convert their units', () => {
    const { soil, warnings } = model.predict({
      sand: [40, 0.4, 20, 0],
      silt: [40, 0.4, 20, 0],
      clay: [20, 0.2, 10, 0],
    });
    expectClose(soil.ks, [soil.ks[0], soil.ks[0], soil.ks[0], NaN], 1e-12);
    expect(warnings).toMatchObject([
      { code: 'missing-target', rows: [3] },
      { code: 'fractions-rescaled', rows: [2] },
    ]);
    const metric = builtInPedotransfer({ units: { length: 'm', time: 's' } }).predict(loam).soil;
    expectClose(
      [metric.alpha[0] / 100 / soil.alpha[0], (metric.ks[0] * 8.64e6) / soil.ks[0], metric.n[0] / soil.n[0]],
      [1, 1, 1],
      1e-12,
    );
  });

  it('stay out of a bundle that does not ask for them', () => {
    const holdsThem = (names) => {
      const stdin = { contents: `export { ${names} } from 'aquifold';`, resolveDir: process.cwd() };
      return buildSync({ stdin, bundle: true, minify: true, format: 'esm', write: false }).outputFiles[0].text.includes(
        RESIDUALS.slice(0, 8).join(),
      );
    };
    expect(['builtInPedotransfer', 'flow, pedotransfer, loadModel, usdaTexture'].map(holdsThem)).toEqual([true, false]);
  });

  it.skipIf(!hasShared)(
    'come within 10% of a regression that is trained on UNSODA itself and knows its densities',
    () => {
      const table = readColumns(shared('data/soil/unsoda-soils.csv'));
      const { soil, lower, upper } = model.predict(table, { interval: 0.9 });
      expect(rms(table.ks.map((ks, i) => Math.log10(ks / soil.ks[i])))).toBeLessThan(1.1 * 0.913);
      for (const [key, column] of Object.entries({
        thetaS: table.theta_s,
        alpha: table.alpha,
        n: table.n,
        ks: table.ks,
      }))
        expect(
          column.filter((value, i) => value >= lower[key][i] && value <= upper[key][i]).length / column.length,
        ).toBeGreaterThan(0.85);
    },
  );
});

describe('local cores', () => {
  /** A synthetic site whose soils are denser than usual, and conduct ten times as well. */
  function cores(count) {
    const { uniform } = generator(count);
    const [sand, clay] = [60, 30].map((most) => Array.from({ length: count }, () => most * uniform()));
    const texture = { sand, clay, silt: sand.map((share, i) => 100 - share - clay[i]) };
    const { soil } = model.predict(texture);
    return {
      ...texture,
      ...soil,
      thetaS: soil.thetaS.map((theta) => theta - 0.06),
      ks: soil.ks.map((ks) => ks * 10 ** (0.5 + uniform())),
    };
  }
  const general = model.predict(loam, { interval: 0.9 });

  it('move the prediction a little if they are few, and all the way if they are many', () => {
    const [one, five, many] = [1, 5, 200].map((count) =>
      builtInPedotransfer({ cores: cores(count), units }).predict(loam, { interval: 0.9 }),
    );
    const gain = ({ soil }) => Math.log10(soil.ks[0] / general.soil.ks[0]);
    expect(gain(one)).toBeGreaterThan(0.1);
    expect(gain(one)).toBeLessThan(gain(five));
    expect(gain(many)).toBeCloseTo(1, 1);
    expect(many.soil.thetaS[0] - general.soil.thetaS[0]).toBeCloseTo(-0.06, 2);
    expect(many.upper.ks[0] / many.lower.ks[0]).toBeLessThan(general.upper.ks[0] / general.lower.ks[0] / 10);
  });

  it('may have only ks, are scored when left out, and are saved with the model', () => {
    const { sand, silt, clay, ks } = cores(20);
    const refined = builtInPedotransfer({ cores: { sand, silt, clay, ks: ks.with(3, NaN) }, units });
    expect(refined.warnings).toMatchObject([{ code: 'missing-values', rows: [3] }]);
    expect(refined.predict(loam).soil.alpha).toEqual(general.soil.alpha);
    expect(refined.validation.rmseLogKs).toBeGreaterThan(refined.calibration.rmseLogKs);
    const shares = { sand: [0.4], silt: [0.4], clay: [0.2] };
    expect(loadModel(refined.save()).predict(shares)).toEqual(refined.predict(shares));
  });

  it('in other units are noticed', () => {
    const own = cores(10);
    const inMeters = { ...own, alpha: own.alpha.map((alpha) => 100 * alpha) };
    expect(warningCodes(builtInPedotransfer({ cores: inMeters, units }))).toEqual(['mixed-units']);
    expect(builtInPedotransfer({ cores: inMeters }).warnings[0].message).toMatch(/assumed to be in m,/);
    expectError(() => builtInPedotransfer({ cores: loam }), 'too-few-samples', /either ks or/);
  });
});

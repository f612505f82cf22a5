import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { compareLoess, crossValidate, loadModel, loess } from '../../src/index.js';
import { expectClose, expectError, hasShared, readColumns, shared, warningCodes } from '../support/helpers.js';
import { generator, scatter, syntheticSamples } from '../support/random.js';

const answers = JSON.parse(readFileSync(new URL('fixtures/r-answers.json', import.meta.url), 'utf8'));
const statisticsOf = (fit) => [fit.trace, fit.delta1, fit.delta2, fit.residualStandardError];
const rms = (a, b) => Math.sqrt(a.reduce((sum, value, i) => sum + (value - b[i]) ** 2, 0) / a.length);

describe.each(answers.loess)('loess against R, span $span, degree $degree', (answer) => {
  const { samples, targets, span, degree } = answer;

  it('has its estimates and standard errors', () => {
    const { estimate, standardError, variance } = loess(samples, { span, degree }).predict(targets);
    expectClose(estimate, answer.estimate, 1e-10);
    expectClose(standardError, answer.standardError, 1e-10);
    expectClose(
      variance,
      answer.standardError.map((error) => error ** 2 + answer.statistics[3] ** 2),
      1e-10,
    );
  });

  it('has its statistics and F test', () => {
    const { fits } = compareLoess(samples, { spans: [span, 2 * span], degrees: [degree] });
    statisticsOf(fits[1]).forEach((value, index) => expectClose([value], [answer.statistics[index]], 1e-10));
    expectClose([fits[0].fRatio], [answer.test[0]], 1e-8);
    expectClose([fits[0].pValue], [answer.test[1]], 1e-6);
  });
});

describe.skipIf(!hasShared)('the reference cube', () => {
  it.each([
    [1, [26.06821, 266.8924, 261.4968, 0.5582015]],
    [2, [61.11924, 227.0601, 219.5252, 0.4198811]],
  ])('degree %i', (degree, statistics) => {
    const { value: values, ...points } = readColumns(shared('reference/cube.csv'));
    const { estimate, ...targets } = readColumns(shared(`reference/cube-loess-degree${degree}.csv`));
    const samples = { ...points, values };
    expectClose(loess(samples, { span: 0.25, degree, surface: 'direct' }).predict(targets).estimate, estimate, 1e-10);
    const { chosen } = compareLoess(samples, { spans: [0.25], degrees: [degree] });
    expect(statisticsOf(chosen).map((value) => Number(value.toPrecision(7)))).toEqual(statistics);
  });
});

describe('loess', () => {
  const samples = syntheticSamples(400);
  const targets = scatter(50, { seed: 3 });

  it('reproduces a plane on either surface, at any scale and offset', () => {
    const surfaces = fc.constantFrom('direct', 'blended');
    fc.assert(
      fc.property(
        fc.integer({ min: 1, max: 3 }),
        fc.integer({ min: -9, max: 9 }),
        surfaces,
        (dimensions, power, surface) => {
          const size = 10 ** power;
          const place = (count, seed) =>
            Object.fromEntries(
              Object.entries(scatter(count, { dimensions, size, seed })).map(([axis, v]) => [
                axis,
                v.map((c) => c + 1e4 * size),
              ]),
            );
          const plane = (p) =>
            p.x.map((_, i) => Object.values(p).reduce((sum, v, k) => sum + (k + 1) * (v[i] / size - 1e4), 0));
          const [known, unknown] = [place(90, 1), place(20, 2)];
          const model = loess({ ...known, values: plane(known) }, { span: 0.3, degree: 1, surface, extrapolate: true });
          expectClose(model.predict(unknown).estimate, plane(unknown), 1e-9);
        },
      ),
    );
  });

  it.each(['direct', 'blended'])('gives a target the same bits alone, in a batch and after saving: %s', (surface) => {
    const model = loess(samples, { span: 0.1, degree: 2, surface });
    const whole = model.predict(targets);
    for (const i of [49, 7, 30]) {
      const alone = model.predict({ x: [targets.x[i]], y: [targets.y[i]] });
      expect([alone.estimate[0], alone.variance[0]]).toEqual([whole.estimate[i], whole.variance[i]]);
    }
    expect(loadModel(model.save()).predict(targets)).toEqual(whole);
  });

  it.each([1, 2, 3])('blends to within the noise of the direct surface in %i-D, without jumps', (dimensions) => {
    const data = syntheticSamples(1500, { dimensions });
    const [direct, blended] = ['direct', 'blended'].map((surface) =>
      loess(data, { span: 0.05, degree: 2, surface, extrapolate: true }),
    );
    const at = scatter(300, { dimensions, seed: 4 });
    const [exact, near] = [direct.predict(at), blended.predict(at)];
    expect(rms(near.estimate, exact.estimate)).toBeLessThan(rms(exact.standardError, new Float64Array(300)));
    // The largest step along a line shrinks with the spacing only if the surface is continuous.
    const largestStep = (count) => {
      const along = Array.from({ length: count }, (_, i) => i / count);
      const line = Object.fromEntries(
        Object.keys(at).map((axis, k) => [axis, along.map((t) => 10 * k + (100 - 25 * k) * t)]),
      );
      const { estimate } = blended.predict(line, { variance: false });
      return estimate.reduce((most, value, i) => (i ? Math.max(most, Math.abs(value - estimate[i - 1])) : 0), 0);
    };
    expect(largestStep(40000)).toBeLessThan(0.15 * largestStep(4000));
  });

  it('extrapolates only when asked', () => {
    const far = { x: [50, 110], y: [50, 50] };
    const result = loess(samples, { span: 0.3, degree: 1 }).predict(far);
    expect([...result.estimate].map(Number.isNaN)).toEqual([false, true]);
    expect(result.warnings).toMatchObject([{ code: 'outside-samples', rows: [1] }]);
    expect(loess(samples, { span: 0.3, degree: 1, extrapolate: true }).predict(far).estimate[1]).not.toBeNaN();
  });

  it('treats an anisotropy as a change of scale', () => {
    const stretch = (points) => ({ ...points, x: points.x.map((x) => 4 * x) });
    expectClose(
      loess(samples, { span: 0.2, degree: 2, anisotropy: { ratio: 0.25 } }).predict(targets).estimate,
      loess(stretch(samples), { span: 0.2, degree: 2 }).predict(stretch(targets)).estimate,
      1e-11,
    );
  });

  it('drops what neighbors in one hole cannot support, and says so', () => {
    const z = Array.from({ length: 60 }, (_, i) => i % 20);
    const holes = { x: z.map((_, i) => [0, 900, 0][Math.floor(i / 20)]), y: z.map((_, i) => (i < 40 ? 0 : 900)), z };
    const result = loess({ ...holes, values: z }, { span: 0.2, degree: 1 }).predict({ x: [3], y: [4], z: [7.5] });
    expectClose(result.estimate, [7.5], 1e-12);
    expect(warningCodes(result)).toEqual(['rank-deficient']);
  });

  it.each(['direct', 'blended'])('takes the mean of samples that all share one place: %s', (surface) => {
    const model = loess({ x: [1, 1, 1, 1], values: [1, 2, 3, 6] }, { surface });
    expectClose(model.predict({ x: [1] }).estimate, [3], 1e-14);
  });

  it('works across the date line as it does at Greenwich', () => {
    const around = ({ x, y, values }, middle) => ({
      x: x.map((value) => ((middle + value / 10 + 175) % 360) - 180),
      y: y.map((value) => value / 10),
      ...(values && { values, geographic: true }),
    });
    const at = (middle) => loess(around(samples, middle), { span: 0.2, degree: 2 }).predict(around(targets, middle));
    expectClose(at(180).estimate, at(0).estimate, 1e-9);
  });

  it('chooses a span and degree that do better than either extreme', () => {
    const truth = syntheticSamples(400, { noise: 0 }).values;
    const errorOf = (options) => rms(loess(samples, options).predict(samples).estimate, truth);
    expect(errorOf({})).toBeLessThan(Math.min(errorOf({ span: 0.75, degree: 2 }), errorOf({ span: 0.02, degree: 2 })));
  });

  it('leaves one out as fitting each time does', () => {
    const few = syntheticSamples(60);
    const options = { method: 'loess', span: 0.4, degree: 1 };
    expectClose(crossValidate(few, options).estimate, crossValidate(few, { ...options, retune: true }).estimate, 1e-11);
  });

  it('refuses what it cannot fit', () => {
    expectError(() => loess(samples, { span: 0.001, degree: 2 }), 'invalid-option', /at least 0\.0175/);
    expectError(() => loess(samples, { degree: 3 }), 'invalid-option', /degree/);
    expectError(() => loess(samples, { span: '0.3' }), 'invalid-option', /span/);
    expectError(() => loess({ x: [1, 2], y: [1, 3], values: [1, 2] }), 'too-few-samples', /needs 4 samples/);
    expectError(() => loess(samples, { anisotropy: { dip: 10 } }), 'invalid-option', /2-D/);
  });
});

describe('compareLoess', () => {
  const noisy = (count, seed, trend) => {
    const { x } = scatter(count, { dimensions: 1, seed });
    const { normal } = generator(seed + 500);
    return { x, values: x.map((at) => trend(at) + normal()) };
  };

  it('keeps M inside its limits about nine times in ten when there is no bias', () => {
    const inside = Array.from({ length: 300 }, (_, seed) => {
      const [fit] = compareLoess(
        noisy(60, seed + 1, (x) => x),
        { spans: [0.2, 0.8], degrees: [1] },
      ).fits;
      return fit.m > fit.mLower && fit.m < fit.mUpper;
    });
    expect(Math.abs(inside.filter(Boolean).length / 300 - 0.9)).toBeLessThan(0.05);
  });

  it('rejects spans that smooth a wave away', () => {
    const { fits, chosen } = compareLoess(noisy(300, 1, (x) => 3 * Math.sin(x / 5)));
    expect(fits[0].m).toBeGreaterThan(fits[0].mUpper);
    expect(chosen.span).toBeLessThan(0.3);
    expect(chosen).not.toBe(fits.at(-1));
  });

  it('estimates δ₂ past 1,000 samples close to the exact value just below', () => {
    const gap = (count) => {
      const x = Array.from({ length: count }, (_, i) => i);
      const { chosen } = compareLoess({ x, values: x.map(Math.sin) }, { spans: [0.03], degrees: [1] });
      return chosen.delta2 - count;
    };
    expectClose([gap(1001)], [gap(1000)], 0.05);
  });
});

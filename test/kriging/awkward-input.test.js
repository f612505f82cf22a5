import { describe, expect, it } from 'vitest';
import { kriging } from '../../src/index.js';
import { expectClose, expectError, warningCodes } from '../support/helpers.js';
import { generator, scatter, syntheticSamples } from '../support/random.js';

const variogram = 'nugget(0.05)+exponential(sill=1,range=60)';
const grid = { first: [0, 0], step: [2, 2], count: [51, 51] };

describe('awkward samples', () => {
  it.each([{}, { variogram }])('duplicates are averaged with a warning, with %o', (options) => {
    const model = kriging({ x: [0, 0, 1], y: [0, 0, 0], values: [1, 3, 5] }, options);
    expect(model.warnings[0]).toMatchObject({ code: 'duplicates-averaged', rows: [0, 1] });
    expectClose(model.predict({ x: [0.5, 0], y: [0, 0] }).estimate, [3.5, 2], 1e-14);
  });

  it.each([
    [1, {}],
    [30, {}],
    [30, { neighbors: 6 }],
    [3000, {}],
  ])('samples 0.0001 apart under a Gaussian of range %d without a nugget stay tame, with %o', (range, options) => {
    const scale = Math.min(range, 30) / 30;
    const samples = {
      x: [50, 20, 80, 30, 70, 50, 10, 50].map((x) => x * scale),
      y: [50, 30, 20, 75, 80, 10, 90, 50].map((y) => y * scale),
      values: [1, 2, 3, 2, 1, 3, 2, 3],
    };
    samples.x[7] += 0.0001;
    const model = kriging(samples, { variogram: `gaussian(sill=1,range=${range})`, ...options });
    const result = model.predict({ ...grid, step: [2 * scale, 2 * scale] });
    expect([...warningCodes(model), ...warningCodes(result)]).toEqual(['nugget-added']);
    expect(Math.min(...result.estimate)).toBeGreaterThan(0);
    expect(Math.max(...result.estimate)).toBeLessThan(4);
  });

  it('smooth values under a Gaussian without a nugget get only the least jitter, and stay accurate', () => {
    const points = scatter(300);
    const surface = (x, y) => Math.sin(x / 30) * Math.cos(y / 25);
    const model = kriging(
      { ...points, values: points.x.map((x, i) => surface(x, points.y[i])) },
      { variogram: 'gaussian(sill=1,scale=60)' },
    );
    expect(model.warnings[0].message).toMatch(/nugget of 1e-10 was added/);
    expectClose(model.predict({ x: [33, 61], y: [47, 20] }).estimate, [surface(33, 47), surface(61, 20)], 1e-5);
  });

  it('one sample needs a variogram, and then gives its value', () => {
    const one = { x: [1], y: [2], values: [7] };
    expectError(() => kriging(one), 'too-few-samples', /2 places at least, but they are at 1/);
    const { estimate, variance } = kriging(one, { variogram }).predict({ x: [900], y: [0] });
    expectClose([estimate[0], variance[0]], [7, 2.1], 1e-14);
  });

  it.each([2, 3, 9])('%d samples give a bounded map and a warning', (count) => {
    const samples = syntheticSamples(count);
    const model = kriging(samples);
    const { estimate, variance } = model.predict(grid);
    expect(warningCodes(model)).toEqual(['too-few-to-fit']);
    const [least, most] = [Math.min(...samples.values), Math.max(...samples.values)];
    expect(estimate.every((value) => Math.abs(value - (least + most) / 2) < 0.6 * (most - least))).toBe(true);
    expect(variance.every((value) => value > 0)).toBe(true);
  });

  it.each([{}, { neighbors: 5 }, { transform: 'normal-score' }, { fit: 'wls' }])(
    'equal values give that value, with %o',
    (options) => {
      const model = kriging({ ...scatter(20), values: Array(20).fill(0.1) }, options);
      expect(warningCodes(model)).toEqual(['constant-values']);
      expect(model.predict({ x: [5], y: [5] })).toEqual({
        estimate: Float64Array.of(0.1),
        variance: Float64Array.of(0),
        warnings: [],
      });
    },
  );

  it('values that follow the drift exactly give the drift', () => {
    const points = scatter(20);
    const model = kriging({ ...points, values: points.x.map((x, i) => x + 10 * points.y[i]) }, { drift: 'linear' });
    expect(warningCodes(model)).toEqual(['constant-values']);
    expectClose(model.predict({ x: [2], y: [1] }).estimate, [12], 1e-12);
  });

  it('pure noise gets a warning, and nearly always a flat map', () => {
    const models = Array.from({ length: 12 }, (_, seed) =>
      kriging({ ...scatter(80, { seed }), values: Array.from({ length: 80 }, generator(seed + 50).normal) }),
    );
    for (const model of models) expect(warningCodes(model)[0]).toMatch(/^(no|weak)-structure$/);
    const flat = models.filter((model) => new Set(model.predict(grid).estimate).size === 1);
    expect(flat.length).toBeGreaterThanOrEqual(10);
  });

  it('a missing value or coordinate drops its sample, and says which', () => {
    const model = kriging({ x: [0, 1, NaN, 3, 4], values: [1, null, 2, undefined, 5] }, { variogram });
    expect(model.warnings).toMatchObject([{ code: 'missing-dropped', rows: [1, 2, 3] }]);
    expectClose(model.predict({ x: [2] }).estimate, [3], 1e-14);
  });

  it('is not changed by what the caller later does to the arrays', () => {
    const samples = syntheticSamples(20);
    const model = kriging(samples, { variogram, neighbors: 5 });
    const expected = kriging(syntheticSamples(20), { variogram, neighbors: 5 }).predict(grid);
    samples.values.fill(0);
    samples.x.fill(0);
    expect(model.predict(grid)).toEqual(expected);
  });
});

describe('awkward targets', () => {
  const samples = {
    x: [0, 1, 0, 1, 50, 51, 80, 81, 82],
    y: [0, 0, 1, 1, 0, 0, 0, 0, 0],
    values: [1, 2, 3, 4, 5, 6, 7, 8, 9],
  };

  it('no neighbors, or too few for the drift, give NaN and a reason for that target only', () => {
    const result = kriging(samples, { variogram, radius: 5, drift: 'linear' }).predict({
      x: [0.5, 25, 50.5, 81.5, NaN],
      y: [0.5, 0, 1, 1, 0],
    });
    expectClose(result.estimate, [2.5, NaN, NaN, NaN, NaN], 1e-14);
    expect([...result.variance].map(Number.isNaN)).toEqual([false, true, true, true, true]);
    expect(result.warnings).toMatchObject([
      { code: 'missing-target', rows: [4] },
      { code: 'no-neighbors', rows: [1] },
      { code: 'drift-undetermined', rows: [2, 3] },
    ]);
  });

  it('an estimate far beyond the values is pointed out', () => {
    const { warnings } = kriging(samples, { variogram, drift: 'linear' }).predict({ x: [40, 4000], y: [0, 0] });
    expect(warnings).toMatchObject([{ code: 'overshoot', rows: [1] }]);
  });

  it('none gives empty arrays', () => {
    expect(kriging(samples, { variogram }).predict({ x: [], y: [] }).variance).toHaveLength(0);
  });
});

describe('refusals', () => {
  const samples = syntheticSamples(20);

  it('a global system too large for memory names neighbors, before any fitting', () => {
    const onProgress = () => expect.unreachable();
    expectError(
      () =>
        kriging({ ...scatter(60_000), values: scatter(60_000, { seed: 2 }).x }, { neighbors: Infinity, onProgress }),
      'too-large',
      /14 GB.*Set neighbors/,
    );
  });

  it.each([
    [{ mean: 1, drift: 'linear' }, 'invalid-option', /one or the other/],
    [{ mean: 1, variogram: 'linear(slope=1)' }, 'invalid-variogram', /Structure 1 .*no sill/],
    [{ variogram: 'spherical(sill=0,range=5)' }, 'invalid-variogram', /Every sill/],
    [{ variogram: 'spherical(sill=1,range=5,dip=10)' }, 'invalid-variogram', /dip has no meaning for 2-D/],
    [
      { variogram: 'nugget(1)+holeEffect(sill=1,range=30,period=10)' },
      'invalid-variogram',
      /Structure 2 .*range of at most 4.775/,
    ],
    [{ block: { size: 1 }, transform: 'log' }, 'invalid-option', /do not go together/],
    [{ block: { size: 1, points: 1000 } }, 'invalid-option', /at most 4,096/],
    [{ neighbors: 0 }, 'invalid-option', /neighbors must be a whole number that is at least 1, but is 0/],
    [{ radius: '5' }, 'invalid-option', /radius must be a number that is above 0, but is "5"/],
    [{ measurementError: [1, 2] }, 'invalid-data', /measurementError has 2 elements/],
    [{ varigram: 'spherical' }, 'invalid-option', /Did you mean variogram/],
  ])('%o', (options, code, message) => expectError(() => kriging(samples, options), code, message));

  it.each([
    [{ x: [], values: [] }, {}, 'too-few-samples', /no samples/],
    [{ x: [1, 2], y: [1], values: [1, 2] }, {}, 'invalid-data', /samples.y has 1 element/],
    [{ x: [1, 2], values: [1, '2'] }, {}, 'invalid-data', /samples.values\[1\] is "2"/],
    [{ x: [1, Infinity], values: [1, 2] }, {}, 'invalid-data', /samples.x\[1\] is Infinity/],
    [{ x: [1, 2], values: [1, 0] }, { transform: 'log' }, 'invalid-data', /the first is 0, in row 1/],
    [{ x: [1, 2, 3, 4], y: [2, 4, 6, 8], values: [1, 2, 4, 3] }, { drift: 'linear' }, 'singular', /lie on a line/],
    [{ x: [1, 2, 3], values: [1, 2, 4], covariates: { depth: [5, 5, 5] } }, {}, 'singular', /\(depth\)/],
    [{ x: [45, 46], y: [120, 121], values: [1, 2], geographic: true }, {}, 'invalid-data', /swapped/],
  ])('%o with %o', (data, options, code, message) => expectError(() => kriging(data, options), code, message));

  it('targets must match the samples', () => {
    const model = kriging({ ...samples, covariates: { height: samples.x } }, { variogram });
    expectError(() => model.predict({ x: [1] }), 'invalid-data', /samples are 2-D but the targets are 1-D/);
    expectError(() => model.predict({ x: [1], y: [1] }), 'invalid-data', /covariate "height"/);
    expectError(() => model.predict({ ...grid, count: [1e6, 1e6] }), 'too-large', /1,000,000 × 1,000,000/);
  });
});

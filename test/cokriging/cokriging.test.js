import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  boreholeVariogram,
  cokriging,
  compositionalKriging,
  crossValidate,
  crossVariogram,
  formatCoregionalization,
  kriging,
  loadModel,
  simulate,
} from '../../src/index.js';
import { expectClose, expectError, hasShared, readColumns, shared, warningCodes } from '../support/helpers.js';
import { scatter, syntheticSamples } from '../support/random.js';

const gstat = JSON.parse(readFileSync(new URL('fixtures/gstat.json', import.meta.url), 'utf8'));
const { a, b, c, targets } = gstat;
const TWO = 'nugget([0.2,-0.5,15])+exponential(sill=[1,-8,100],scale=25)';
const THREE = 'nugget([0.2,-0.5,0.02,15,0,0.05])+exponential(sill=[1,-8,0.3,100,-3,0.25],scale=25)';

function expectPrediction(actual, expected, tolerance = 1e-10) {
  expectClose(actual.estimate, expected.estimate, tolerance);
  expectClose(actual.variance, expected.variance, tolerance);
}
const first = (samples, count) =>
  Object.fromEntries(Object.entries(samples).map(([name, column]) => [name, column.slice(0, count)]));
const rmse = (estimate, truth) =>
  Math.sqrt(estimate.reduce((sum, value, i) => sum + (value - truth[i]) ** 2, 0) / truth.length);

describe('cokriging against gstat', () => {
  it.each([
    ['ordinary', { secondary: { b }, variogram: TWO }],
    [
      'twoSecondaries',
      { secondary: { b, c }, variogram: THREE.replace('scale', 'azimuth=30,dip=10,ratio=0.5,verticalRatio=0.2,scale') },
    ],
    ['simple', { secondary: { b, c }, variogram: THREE, type: 'simple', means: [5, 100, 0] }],
    [
      'local',
      {
        secondary: { b, c },
        variogram: THREE,
        neighbors: 6,
        neighborhoods: { b: { neighbors: 10 }, c: { neighbors: 4 } },
      },
    ],
    ['collocated', { secondary: { b }, variogram: TWO, type: 'collocated', means: [5, 100], neighbors: 8 }],
  ])('%s', (name, options) => {
    const model = cokriging(a, options);
    expectPrediction(model.predict(targets), gstat[name]);
    expect(loadModel(model.save()).predict(targets)).toEqual(model.predict(targets));
  });

  it.each([{}, { radius: 1e6 }])('leaves out the primary alone, with %j', (more) =>
    expectPrediction(
      crossValidate(a, { method: 'cokriging', secondary: { b }, variogram: TWO, ...more }),
      gstat.leaveOneOut,
    ),
  );

  it('bins the cross-variogram', () => {
    const ours = crossVariogram(a, b, { cutoff: 80, bins: 4 });
    expectClose(ours.gamma, gstat.cross.gamma, 1e-12);
    expectClose(ours.lag, gstat.cross.lag, 1e-12);
    expect(warningCodes(ours)).toEqual(['sites-not-shared']);
  });
});

describe('laws of cokriging', () => {
  it("solves Ye's equation 4, rescaled, in standardized cokriging", () => {
    // One sample of each, with correlation 0.6, 1 apart; the target is on the secondary. The weights sum to 1.
    const model = cokriging(
      { x: [0], values: [3] },
      {
        secondary: { s: { x: [1], values: [70] } },
        type: 'standardized',
        means: [2, 50],
        variogram: 'exponential(sill=[4,12,100],scale=1)',
      },
    );
    const [between, toPrimary, toSecondary] = [0.6 / Math.E, 1 / Math.E, 0.6];
    const weight = 0.5 + (toSecondary - toPrimary) / (2 * (1 - between));
    expect(model.predict({ x: [1] }).estimate[0]).toBeCloseTo((1 - weight) * 3 + weight * (2 + (20 * 2) / 10), 12);
  });

  it('is kriging when the secondary is uncorrelated or out of reach', () => {
    const variogram = 'nugget(0.2)+exponential(sill=1,scale=25)';
    const apart = cokriging(a, { secondary: { b }, variogram: TWO.replace('-0.5', '0').replace('-8', '0') });
    expectPrediction(apart.predict(targets), kriging(a, { variogram }).predict(targets));
    const far = cokriging(a, { secondary: { b: { ...b, x: b.x.map((x) => x + 200) } }, variogram: TWO, radius: 30 });
    expectPrediction(far.predict(targets), kriging(a, { variogram, radius: 30 }).predict(targets));
  });

  it('gives a cell the same bits alone as in a grid', () => {
    const model = cokriging(a, { secondary: { b, c }, variogram: THREE, neighbors: 7 });
    const grid = { first: [0, 0, 5], step: [3, 9, 5], count: [30, 8, 2] };
    const { estimate } = model.predict(grid);
    for (const cell of [17, 255, 479])
      expect(model.predict(grid, { slice: [cell, cell + 1] }).estimate[0]).toBe(estimate[cell]);
  });

  it('puts variables in longitude and latitude on one sphere', () => {
    const degrees = ({ x, y, values }) => ({
      x: x.map((km) => km / 111.195),
      y: y.map((km) => km / 111.195),
      values,
      geographic: true,
    });
    const flat = ({ x, y, values }) => ({ x, y, values });
    const [curved, plane] = [degrees, flat].map((form) =>
      cokriging(form(a), { secondary: { b: form(b) }, variogram: TWO }).predict(form(targets)),
    );
    expectPrediction(curved, plane, 1e-3);
    expectError(() => cokriging(degrees(a), { secondary: { b: flat(b) } }), 'invalid-data', /In b: .*longitude/);
  });
});

describe('fitting', () => {
  const dense = syntheticSamples(120);
  const twice = dense.values.map((value) => 2 * value);

  it.each([120, 40, 15, 6])('finds a primary that is twice the secondary from %i of its sites', (count) => {
    const model = cokriging(first({ ...dense, values: twice }, count), { secondary: { dense } });
    expect(rmse(model.predict(dense).estimate, twice)).toBeLessThan(0.02);
  });

  it('recovers correlations that differ between scales, and works without shared sites', () => {
    const points = scatter(900);
    const field = (variogram, seed) => simulate(null, points, { method: 'spectral', variogram, seed }).realization(0);
    const [u, v, m, n] = ['spherical(sill=1,range=15)', 'spherical(sill=1,range=15)', 'nugget(0.5)', 'nugget(0.5)'].map(
      field,
    );
    const primary = { ...points, values: u.map((_, i) => u[i] + m[i]) };
    const other = { ...points, values: u.map((_, i) => 0.8 * u[i] + 0.6 * v[i] - 0.5 * m[i] + Math.sqrt(0.75) * n[i]) };
    const correlations = (one, two) =>
      cokriging(one, {
        secondary: { two },
        variogram: 'nugget+spherical(range=15)',
        fit: 'wls',
        neighbors: 8,
      }).variogram.map(({ sill }) => sill[0][1] / Math.sqrt(sill[0][0] * sill[1][1]));
    // Some 100 independent patches give a correlation to about 0.05.
    const [short, long] = correlations(primary, other);
    expect(Math.abs(short + 0.5)).toBeLessThan(0.15);
    expect(Math.abs(long - 0.8)).toBeLessThan(0.15);
    const rest = Object.fromEntries(Object.entries(other).map(([name, column]) => [name, column.slice(450)]));
    expect(Math.abs(correlations(first(primary, 450), rest)[1] - 0.8)).toBeLessThan(0.2);
  });

  it.each([120, 24])('keeps the structure of %i primaries beside that of a denser, smoother secondary', (count) => {
    const points = scatter(450);
    const [shared, own] = ['nugget(0.001)+gaussian(sill=1,range=60)', 'spherical(sill=1,range=20)'].map(
      (variogram, seed) => simulate(null, points, { method: 'spectral', variogram, seed }).realization(0),
    );
    const all = { ...points, values: shared.map((value, i) => value + own[i]) };
    const secondary = { smooth: first({ ...points, values: shared }, 200) };
    const errorOf = (model) => rmse(model.predict(points).estimate.subarray(120), all.values.subarray(120));
    // Under the true model a secondary cannot raise the error. Fitting more sills costs a few percent.
    expect(errorOf(cokriging(first(all, count), { secondary }))).toBeLessThan(
      1.05 * errorOf(kriging(first(all, count))),
    );
  });

  it('always returns a model that is valid, and finite estimates', () => {
    const variable = fc.record({
      count: fc.integer({ min: 1, max: 35 }),
      seed: fc.integer({ min: 1, max: 2 }),
      factor: fc.constantFrom(0, 1e-6, -1, 2, 1e6),
    });
    fc.assert(
      fc.property(fc.array(variable, { minLength: 2, maxLength: 4 }), fc.boolean(), (recipes, intrinsic) => {
        const [primary, ...others] = recipes.map(({ count, seed, factor }) => {
          const samples = first(syntheticSamples(35, { seed }), count);
          return { ...samples, values: samples.values.map((value) => value * factor) };
        });
        const secondary = { ...others };
        const model = cokriging(primary, { secondary, intrinsic });
        const { estimate, variance } = model.predict(scatter(5, { seed: 9 }));
        expect([...estimate, ...variance].every(Number.isFinite)).toBe(true);
        expect(
          cokriging(primary, { secondary, variogram: formatCoregionalization(model.variogram) }).variogram,
        ).toEqual(model.variogram);
      }),
    );
  });

  it("keeps the primary's given variogram, and one shape when intrinsic", () => {
    const [nugget, structure] = cokriging(a, {
      secondary: { b },
      variogram: 'nugget(0.25)+spherical(sill=1,range=50)',
      intrinsic: true,
    }).variogram;
    expect([nugget.sill[0][0], structure.sill[0][0], structure.range]).toEqual([0.25, 1, 50]);
    expectClose(
      nugget.sill.flat().map((sill) => 4 * sill),
      structure.sill.flat(),
      1e-12,
    );
  });

  it.each([
    ['nugget([1,0,1])+spherical(sill=[1,3,4],range=9)', /Structure 2 .*spherical.*primary and b is 3.*at most ±2/],
    ['nugget([1,0,-1])', /Structure 1 .*sill of b is -1/],
    ['nugget([1,0])', /Structure 1 .*need 3 sills/],
    ['nugget(1)+spherical(sill=[1,0,1],range=9)', /Structure 1 .*matrix/],
    ['nugget([1,x,1])', /Structure 1 .*NaN/],
    ['spherical(sill=[1,0,1])', /Structure 1 .*range needs a number/],
    ['nugget+linear', /variogram \(linear\).*no sill/],
    ['nugget([1,0,0])', /Every sill of b is zero/],
    [
      [
        {
          type: 'nugget',
          sill: [
            [1, 0.5],
            [0.4, 1],
          ],
        },
      ],
      /Structure 1 .*symmetric/,
    ],
  ])('refuses the model %j', (variogram, message) =>
    expectError(() => cokriging(a, { secondary: { b }, variogram }), 'invalid-variogram', message),
  );

  it('refuses other bad input', () => {
    expectError(
      () => cokriging(a, { secondary: { b, c }, variogram: 'nugget([1,0.9,0.9,1,-0.9,1])' }),
      'invalid-variogram',
      /Structure 1 .*semidefinite/,
    );
    expectError(() => cokriging(a, { secondary: b }), 'invalid-option', /secondary must name/);
    expectError(() => cokriging(a), 'invalid-option', /options/);
    expectError(() => cokriging(a, { secondary: { dense } }), 'invalid-data', /In dense: .*2-D/);
    expectError(() => cokriging(a, { secondary: { b }, neighborhoods: { d: {} } }), 'invalid-option', /no option "d"/);
  });
});

describe('boreholeVariogram', () => {
  // Two holes, so close that a vertical search cone would mix them.
  const holes = { x: [0, 0, 0, 0.01, 0.01], y: [0, 0, 0, 0, 0], z: [0, 1, 2, 0, 1], values: [1, 3, 4, 10, 16] };

  it('pools holes by their pairs, and joins no two', () => {
    const { lag, gamma, pairs } = boreholeVariogram(holes, { cutoff: 2, bins: 2 });
    expect([[...lag], [...pairs]]).toEqual([
      [1, 2],
      [3, 1],
    ]);
    expectClose(gamma, [(4 + 1 + 36) / 6, 9 / 2], 1e-15);
    const secondary = { ...holes, values: holes.values.map((value) => -2 * value) };
    expectClose(
      boreholeVariogram(holes, { cutoff: 2, bins: 2, secondary }).gamma,
      gamma.map((value) => -2 * value),
      1e-15,
    );
  });

  it('follows labeled holes that lean', () => {
    const leaning = { ...holes, x: holes.z.map((z, i) => 0.75 * z + holes.x[i]) };
    expectClose(boreholeVariogram(leaning, { cutoff: 3, bins: 2, holes: [...'AAABB'] }).lag, [1.25, 2.5], 1e-14);
  });
});

describe('compositions', () => {
  const { values, ...places } = syntheticSamples(40);
  const clay = values.map((value) => Math.min(50, Math.max(0, 20 * (value - 10))));
  const silt = places.x.map((x) => x / 2);
  const samples = { ...places, parts: { sand: clay.map((_, i) => 100 - clay[i] - silt[i]), silt, clay } };
  const grid = { first: [0, 0], step: [5, 5], count: [21, 21] };

  it.each([{}, { secondary: { moisture: syntheticSamples(80) } }])(
    'are not negative, sum to 100 and honor the samples (%#)',
    (options) => {
      const model = compositionalKriging(samples, options);
      const prediction = model.predict(grid);
      const { sand, silt, clay } = prediction.estimates;
      expectClose(
        sand.map((_, i) => sand[i] + silt[i] + clay[i]),
        sand.map(() => 100),
        1e-14,
      );
      expect(Math.min(...sand, ...silt, ...clay)).toBe(0);
      expect(warningCodes(prediction)).toContain('parts-corrected');
      expectClose(model.predict(places).estimates.clay, samples.parts.clay, 1e-12);
      expect(loadModel(model.save()).predict(grid)).toEqual(prediction);
    },
  );

  it('warn of a wrong total, and refuse negative parts', () => {
    expect(warningCodes(compositionalKriging(samples, { total: 1, variogram: 'nugget(1)' }))).toEqual([
      'parts-not-closed',
    ]);
    expectError(
      () => compositionalKriging({ ...places, parts: { silt, clay: clay.map(() => -1) } }),
      'invalid-data',
      /clay\[0\]/,
    );
  });
});

describe.skipIf(!hasShared)('Jura', () => {
  const jura = () => {
    const [train, test] = ['train', 'test'].map((name) => readColumns(shared(`reference/jura-${name}.csv`)));
    const both = (name) => [...train[name], ...test[name]];
    return {
      test,
      cadmium: { x: train.x, y: train.y, values: train.Cd },
      secondary: { Zn: { x: both('x'), y: both('y'), values: both('Zn') } },
    };
  };

  it('matches gstat', () => {
    const { test, cadmium, secondary } = jura();
    const variogram = 'nugget([0.45,7,250])+spherical(sill=[0.4,10,650],range=1.2)';
    expectPrediction(
      cokriging(cadmium, { secondary, variogram }).predict(test),
      readColumns(shared('reference/jura-cokriging.csv')),
      1e-8,
    );
  });

  it('lowers the error of Cd with Zn, with an automatic fit', () => {
    const { test, cadmium, secondary } = jura();
    const [alone, joint] = [{}, { method: 'cokriging', secondary }].map((options) =>
      crossValidate(cadmium, { ...options, test: { ...test, values: test.Cd } }),
    );
    expect(joint.mae).toBeLessThan(0.9 * alone.mae);
  });
});

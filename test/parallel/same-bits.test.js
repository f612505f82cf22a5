// Workers start from files, so these tests use the built package.
import { afterAll, describe, expect, it } from 'vitest';
import * as aquifold from '../../dist/index.js';
import { createPool } from '../../dist/parallel.js';
import { syntheticCores } from '../soil/samples.js';
import { aquitardSite } from '../stratigraphy/synthetic.js';
import { fingerprint } from '../support/fingerprint.js';
import { scatter, syntheticSamples } from '../support/random.js';
import { syntheticNetwork } from '../time/network.js';
import { alone, columnCase, eachKindOfWork, gridOf, listOf, samples, variogram } from './work.js';

const pool = createPool({ workers: 2 });
afterAll(() => pool.close());

const byCode = ({ warnings, ...rest }) => ({
  ...rest,
  warnings: warnings.toSorted((a, b) => (a.code < b.code ? -1 : 1)),
});
async function expectSame(found, expected) {
  expect(found).toEqual(expected);
  expect(await fingerprint(found)).toBe(await fingerprint(expected));
}
async function expectSamePrediction(model, targets, options) {
  const expected = byCode(model.predict(targets, options));
  await expectSame(await pool.predict(model, targets, options), expected);
  return expected;
}

const soils = { ...samples, values: Array.from(samples.values, (value) => (value > 10 ? 'sand' : 'clay')) };
const mask = [
  [5, 5],
  [95, 20],
  [50, 95],
];
const gappy = { ...scatter(700, { seed: 2, size: 130 }) };
for (const row of [3, 400, 699]) gappy.x[row] = NaN;

it('cuts a series of times like any other targets', async () => {
  const network = syntheticNetwork(8, 5);
  const time = Array.from({ length: 200 }, (_, step) => new Date(2e6 * step));
  const dated = { ...network, time: Array.from(network.time, (day) => new Date(8.64e7 * day)) };
  const options = { variogram: 'nugget(0.1)+exponential(sill=1,range=60,timeRange=4)', neighbors: 12 };
  const model = aquifold.kriging(dated, options);
  const drifting = aquifold.kriging({ ...dated, covariates: { height: network.x } }, options);
  const covariates = { height: scatter(144).x };
  await expectSamePrediction(model, { ...gridOf(12), time: time.slice(0, 3) });
  await expectSamePrediction(model, { ...scatter(200), time });
  await expectSamePrediction(model, { ...scatter(200), time: '1970-01-02' });
  await expectSamePrediction(drifting, { ...gridOf(12), covariates, time: time.slice(0, 3) });
  await expectSamePrediction(drifting, { x: [5], y: [9], covariates: { height: [3] }, time });
  const scheme = { ...options, leaveOut: 'dates' };
  await expectSame(await pool.crossValidate(dated, scheme), aquifold.crossValidate(dated, scheme));
});

it.each([1, 3])('every kind of work gives the same bits on %i', async (workers) => {
  const own = createPool({ workers });
  await expectSame(await eachKindOfWork(aquifold, own), await eachKindOfWork(aquifold, alone(aquifold)));
  await own.close();
});

describe('predict', () => {
  const { x, y, values } = samples;
  const MODELS = {
    kriging: [() => aquifold.kriging(samples, { variogram }), { quantiles: [0.1, 0.9] }],
    'local kriging': [() => aquifold.kriging(samples, { variogram, radius: 12 }), { variance: false }],
    cokriging: [() => aquifold.cokriging(samples, { secondary: { other: syntheticSamples(90, { noise: 1 }) } })],
    'indicator kriging': [
      () => aquifold.indicatorKriging(samples, { thresholdQuantiles: [0.2, 0.5, 0.8] }),
      { exceedance: [10] },
    ],
    'indicator kriging of classes': [() => aquifold.indicatorKriging(soils)],
    composition: [
      () =>
        aquifold.compositionalKriging({
          x,
          y,
          parts: { class: values, warnings: values.map((v) => 30 + (v * v) / 2) },
        }),
    ],
    'neural kriging': [() => aquifold.neuralKriging(soils, { networks: 3 })],
    rbf: [() => aquifold.rbf(samples)],
    loess: [() => aquifold.loess(samples)],
    idw: [() => aquifold.idw(samples)],
  };

  it.each(Object.keys(MODELS))('%s, on a grid, in a mask, at points with gaps, and in a slice', async (name) => {
    const [fit, options] = MODELS[name];
    const model = fit();
    await expectSamePrediction(model, gridOf(30), options);
    await expectSamePrediction(model, { ...gridOf(30), mask }, { ...options, slice: [111, 850] });
    const { warnings } = await expectSamePrediction(model, gappy, options);
    expect(warnings.find(({ code }) => code === 'missing-target').rows).toEqual([3, 400, 699]);
    await expectSamePrediction(model, { ...gappy, mask }, { ...options, slice: [50, 650] });
    await expectSamePrediction(model, { x: [], y: [] }, options);
  });

  it('counts every target in a warning, and lists the first thousand', async () => {
    const { warnings } = await expectSamePrediction(aquifold.kriging(samples, { variogram, radius: 2 }), gridOf(70));
    expect(warnings[0].message).toMatch(/^4,\d{3} targets/);
    expect(warnings[0].rows).toHaveLength(1000);
  });

  it('with covariates on a grid, as numbers and as text', async () => {
    const covariatesOf = (east) => ({
      depth: east.map((at) => at * at),
      zone: Array.from(east, (at) => (at > 50 ? 'a' : 'b')),
    });
    const grid = { ...gridOf(30), covariates: covariatesOf(scatter(900, { seed: 5 }).x), mask };
    const covariates = covariatesOf(x);
    await expectSamePrediction(aquifold.neuralKriging({ ...samples, covariates }, { networks: 2 }), grid);
    await expectSamePrediction(aquifold.kriging({ ...samples, covariates: { depth: covariates.depth } }), grid);
  });

  it('on the sphere', async () => {
    const model = aquifold.kriging({ x, y: y.map((at) => at / 2), values, geographic: true });
    await expectSamePrediction(model, { first: [0, 0], step: [4, 2], count: [25, 25] });
  });

  it('of drill logs and of soils', async () => {
    const logs = aquifold.stratigraphy(aquitardSite(6), { step: 2 });
    await expectSamePrediction(logs, { first: [100, 100, 60], step: [90, 90, 5], count: [10, 10, 9] });
    const networks = aquifold.pedotransfer(syntheticCores(25), { networks: 5 });
    await expectSamePrediction(networks, syntheticCores(300, { seed: 2 }).inputs, { interval: 0.8 });
  });

  it('in parts, which follow one another', async () => {
    const model = aquifold.kriging(samples, { variogram });
    const parts = await listOf(pool.predictInParts(model, gridOf(30), { slice: [10, 900] }));
    expect(parts.length).toBeGreaterThan(4);
    expect(parts.map(({ start }) => start)).toEqual([10, ...parts.slice(0, -1).map(({ end }) => end)]);
    expect(parts.at(-1).end).toBe(900);
    for (const { start, end, ...part } of parts)
      await expectSame(part, model.predict(gridOf(30), { slice: [start, end] }));
  });
});

describe('simulate', () => {
  it.each([
    ['gaussian', samples, { realizations: 70 }],
    ['gaussian, separate paths', samples, { path: 'separate', transform: 'log' }],
    ['gaussian, from a template', samples, { variogram: 'nugget+spherical', transform: 'none' }],
    ['gaussian, with a sill that is not 1', samples, { variogram: 'spherical(sill=3,range=30)' }],
    ['unconditional', null, { variogram }],
    ['spectral', samples, { method: 'spectral', waves: 50 }],
    ['indicator of numbers', samples, { method: 'indicator', thresholdQuantiles: [0.3, 0.6] }],
    ['indicator of classes', soils, {}],
    ['neural', soils, { method: 'neural' }],
  ])('%s', async (_, known, own) => {
    const given = [known, { ...gridOf(12), mask }, { realizations: 5, seed: 4, ...own }];
    const [found, expected] = [await pool.simulate(...given), aquifold.simulate(...given)];
    await expectSame(await listOf(found), [...expected]);
    await expectSame(await listOf(found.slice(1, 4)), [...expected.slice(1, 4)]);
    await expectSame(await found.realization(3), expected.realization(3));
    await expectSame(await found.summarize(), expected.summarize());
    for (const key of ['length', 'method', 'classes', 'variogram', 'warnings'])
      expect(found[key]).toEqual(expected[key]);
  });

  it('keeps a warning that only making realizations gives', async () => {
    const given = [null, gridOf(20), { variogram: 'gaussian(sill=1,range=3000)', realizations: 2 }];
    const [found, expected] = [await pool.simulate(...given), aquifold.simulate(...given)];
    expect(found.warnings).toEqual([]);
    await expectSame(await found.summarize(), expected.summarize());
    expect(found.warnings.map(({ code }) => code)).toEqual(['nugget-added']);
  });

  it('is not changed by later changes to its samples', async () => {
    const own = structuredClone(samples);
    const simulation = await pool.simulate(own, gridOf(8), { variogram });
    own.values.fill(0);
    await expectSame(await listOf(simulation), [...aquifold.simulate(samples, gridOf(8), { variogram })]);
  });
});

describe('folds', () => {
  it.each([
    ['tuned in each', samples, { folds: 3 }],
    ['tuned once', samples, { folds: 12, measurementError: samples.x.map((x) => x / 1000) }],
    ['by group', samples, { method: 'idw', groups: Array.from(samples.x, (_, i) => `hole ${i % 7}`) }],
    ['of classes', soils, { folds: 4, networks: 2 }],
    ['in closed form', samples, { variogram }],
    ['on a test set', samples, { variogram, test: syntheticSamples(20, { seed: 3 }) }],
  ])('%s', async (_, known, options) => {
    await expectSame(await pool.crossValidate(known, options), aquifold.crossValidate(known, options));
  });

  it('of several methods, one of which the samples defeat', async () => {
    const few = syntheticSamples(8);
    const options = { folds: 2, methods: ['idw', { method: 'loess', degree: 2 }, { method: 'kriging', variogram }] };
    const expected = aquifold.compareMethods(few, options);
    expect(expected.skipped).toHaveLength(1);
    await expectSame(await pool.compareMethods(few, options), expected);
  });
});

it('a sweep of soil networks', async () => {
  const given = [syntheticCores(25), { networks: 6, hidden: [1, 2], components: [null, 2] }];
  const saved = ({ best, models }) => [best, ...models].map((model) => model.save());
  await expectSame(saved(await pool.sweepPedotransfer(...given)), saved(aquifold.sweepPedotransfer(...given)));
});

it('flow runs from a generator that fills one object again and again', async () => {
  const rates = Array.from({ length: 9 }, (_, i) => 0.05 * (i + 1));
  function* cases() {
    const reused = columnCase(0);
    for (reused.soil.ks of rates) yield reused;
  }
  const options = { fields: false };
  await expectSame(await listOf(pool.flow(cases(), options)), alone(aquifold).flow(rates.map(columnCase), options));
});

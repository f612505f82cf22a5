import { describe, expect, test } from 'vitest';
import * as aquifold from '../../src/index.js';
import { expectClose, expectError, warningCodes } from '../support/helpers.js';
import { generator } from '../support/random.js';
import { rowsOf, syntheticNetwork } from './network.js';

const { compareMethods, crossValidate, fitVariogram, formatVariogram, idw, interpolate, kriging, loadModel } = aquifold;
const { parseVariogram, sampleVariogram, semivariance } = aquifold;

const samples = syntheticNetwork(10, 8);
const variogram = 'nugget(0.05)+station(0.25)+exponential(sill=2,range=90,timeRange=12)';
const model = kriging(samples, { variogram });
const grid = { first: [10, 10], step: [40, 40], count: [3, 2] };
const dayOf = (day) => new Date(Date.UTC(2024, 1, 27 + day));
const rmse = (estimate, values) =>
  Math.sqrt(values.reduce((sum, value, row) => sum + (value - estimate[row]) ** 2, 0) / values.length);

describe('times', () => {
  test('numbers, Dates and ISO text give the same results, with dates counted in days', () => {
    const expected = model.predict({ ...grid, time: 2.5 }).estimate;
    for (const write of [(date) => date, (date) => date.toISOString().slice(0, 10)]) {
      const dated = kriging({ ...samples, time: Array.from(samples.time, (day) => write(dayOf(day))) }, { variogram });
      const noon = new Date('2024-02-29T12:00Z');
      for (const time of ['2024-02-29T12:00', '2024-02-29 14:00:00+02:00', noon, noon.getTime()])
        expectClose(dated.predict({ ...grid, time }).estimate, expected, 1e-12);
    }
  });

  test('a fit does not depend on the unit of time, even if that is the millisecond', () => {
    const small = { ...samples, x: samples.x.map((x) => x / 1e4), y: samples.y.map((y) => y / 1e4) };
    const at = (toUnit) =>
      kriging({ ...small, time: samples.time.map(toUnit) }).predict({ x: [0.002], y: [0.007], time: toUnit(3) });
    expectClose(at((day) => 1.7e12 + 8.64e7 * day).estimate, at((day) => day).estimate, 1e-4);
  });

  test('a grid or one point takes a series of times, and points take one each', () => {
    const [first, second] = [1, 6].map((time) => model.predict({ ...grid, time }).estimate);
    expect(Array.from(model.predict({ ...grid, time: [1, 6] }).estimate)).toEqual([...first, ...second]);
    expect(Array.from(model.predict({ x: [50], y: [10], time: [1, 6] }).estimate)).toEqual([first[1], second[1]]);
    expect(Array.from(model.predict({ x: [10, 50], y: [10, 10], time: [6, 1] }).estimate)).toEqual([
      second[0],
      first[1],
    ]);
    expect(model.at({ x: 50, y: 10, time: 6 }).estimate).toBe(second[1]);
  });

  test('covariates are given for each place, or for each place and time', () => {
    const covariates = { height: samples.x.map((x, row) => (x * samples.y[row]) / 1000) };
    const drifting = kriging({ ...samples, covariates }, { variogram });
    const height = [1, 2, 3, 4, 5, 6];
    const [once, twice] = [height, [...height, ...height]].map((each) =>
      drifting.predict({ ...grid, time: [1, 2], covariates: { height: each } }),
    );
    expect(once).toEqual(twice);
  });

  test('a missing time drops a sample or a target, and repeats at one time are averaged', () => {
    const few = { x: [0, 0, 0, 9, 9], y: [0, 0, 0, 5, 5], time: ['2024-01', '2024-01', '2024-02', '', '2024-02'] };
    const fitted = kriging({ ...few, values: [1, 3, 5, 7, 9] }, { variogram });
    expect(warningCodes(fitted)).toEqual(['missing-dropped', 'duplicates-averaged']);
    const prediction = fitted.predict({ x: [0], y: [0], time: ['2024-01-01', null, '2024-02-01'] });
    expect(Array.from(prediction.estimate)).toEqual([2, NaN, 5]);
    expect(warningCodes(prediction)).toEqual(['missing-target']);
  });

  test('a time far from the sampled period is named', () => {
    expect(model.predict({ x: [1], y: [1], time: [9, 2024] }).warnings).toMatchObject([
      { code: 'far-in-time', rows: [1] },
    ]);
  });

  test('where time has no effect, a warning says so', () => {
    expect(warningCodes(idw(samples))).toContain('no-effect');
    const timeless = kriging({ x: [0, 1], y: [0, 1], values: [1, 2] }, { variogram: 'nugget(1)' });
    expect(warningCodes(timeless.predict({ ...grid, time: [1, 2] }))).toEqual(['no-effect']);
  });

  test.each([
    [() => model.predict(grid), 'invalid-data', /targets need it too/],
    [() => model.predict({ ...grid, time: '2024-01-01' }), 'invalid-data', /Expected a number/],
    [() => model.predict({ x: [1, 2], y: [1, 2], time: [1, 2, 3] }), 'invalid-data', /equally long/],
    [
      () => kriging({ x: [1, 2], values: [1, 2], time: ['2023-02-30', '2023-03-01'] }),
      'invalid-data',
      /time\[0\].*ISO/,
    ],
    [
      () => kriging({ x: [1, 2], values: [1, 2], time: ['2023-03-01', '01/02/2023'] }),
      'invalid-data',
      /time\[1\].*ISO/,
    ],
    [() => kriging({ x: [1, 2], values: [1, 2], time: [new Date(NaN), dayOf(1)] }), 'invalid-data', /valid Date/],
    [() => kriging({ ...samples, z: samples.x }), 'invalid-data', /no z/],
    [() => kriging(rowsOf(samples, (row) => row < 10)), 'too-few-samples', /one time/],
    [() => kriging(rowsOf(samples, (row) => row % 10 === 0)), 'too-few-samples', /one place/],
    [() => kriging({ ...samples, time: undefined }, { variogram }), 'invalid-variogram', /samples that have time/],
    [() => kriging(samples, { variogram: 'exponential(range=5,timeScale=2)' }), 'invalid-variogram', /not both/],
    [() => kriging(samples, { variogram: 'exponential(time=linear)' }), 'invalid-variogram', /time must be/],
    [() => kriging(samples, { fit: 'wls' }), 'invalid-option', /reml/],
    [() => kriging(samples, { perOctant: 2 }), 'invalid-option', /perOctant/],
    [() => fitVariogram(sampleVariogram(samples)), 'invalid-data', /samples themselves/],
    [() => crossValidate({ ...samples, time: undefined }, { leaveOut: 'dates' }), 'invalid-option', /with time/],
  ])('bad input %# is refused', expectError);
});

describe('variograms', () => {
  test('each kind of structure follows its formula', () => {
    const [h, t] = [30, 2];
    const formulas = {
      'exponential(sill=2,range=90,timeRange=12)': 2 - 2 * Math.exp(-3 * Math.hypot(h / 90, t / 12)),
      'gaussian(sill=2,scale=50,time=exponential,timeScale=4)': 2 - 2 * Math.exp(-((h / 50) ** 2) - t / 4),
      'regional(sill=1,time=holeEffect,timeScale=40,period=7)': 1 - Math.exp(-t / 40) * Math.cos((2 * Math.PI * t) / 7),
      'regional(sill=1,time=matern,timeScale=4,nu=1.5)': 1 - (1 + t / 4) * Math.exp(-t / 4),
      'station(3)+exponential(sill=1,scale=60)': 4 - Math.exp(-h / 60),
    };
    for (const [text, expected] of Object.entries(formulas)) {
      expectClose(semivariance(text, [h], { timeLag: t }), [expected], 1e-12);
      expect(parseVariogram(formatVariogram(parseVariogram(text)))).toEqual(parseVariogram(text));
    }
    expectClose(semivariance('station(sill=3,timeScale=5)', [0], { timeLag: t }), [3 - 3 * Math.exp(-t / 5)], 1e-12);
  });

  test.each([
    ['separable', { time: 'exponential' }],
    ['product-sum', { time: 'exponential' }],
    ['metric', {}],
    ['sum-metric', {}],
    ['spherical', { type: 'spherical' }],
  ])('%s is fitted with an offset for each station', (name, joint) => {
    const fitted = fitVariogram(samples, { variogram: name }).variogram;
    expect(fitted.map(({ type }) => type)).toContain('station');
    expect(fitted.find(({ range, timeRange }) => range && timeRange)).toMatchObject(joint);
  });
});

describe('kriging', () => {
  test('a station keeps its offset on a date that it missed, and the place beside it does not', () => {
    const flat = { ...samples, values: samples.values.map((_, row) => (row % 10 === 3 ? 5 : 0)) };
    const fitted = kriging(
      rowsOf(flat, (row) => row !== 43),
      { variogram: 'nugget(0.001)+station(1)+regional(sill=1,timeRange=5)' },
    );
    const [x, y] = [samples.x[3], samples.y[3]];
    expectClose(fitted.predict({ x: [x, x + 0.01], y: [y, y], time: 4 }).estimate, [5, 0.5], 0.01);
  });

  test('a search finds the own station across a long gap, and comes near the one system', () => {
    const network = syntheticNetwork(20, 40);
    const isHidden = (row) => row % 20 === 0 && row >= 100 && row < 700;
    const raised = { ...network, values: network.values.map((value, row) => value + (row % 20 === 0 ? 20 : 0)) };
    const [known, hidden] = [rowsOf(raised, (row) => !isHidden(row)), rowsOf(raised, isHidden)];
    const lasting = variogram.replace('station(0.25)', 'station(20)');
    const [local, global] = [64, Infinity].map((neighbors) =>
      kriging(known, { variogram: lasting, neighbors }).predict(hidden),
    );
    hidden.values.forEach((_, row) => expect(local.variance[row]).toBeGreaterThanOrEqual(global.variance[row]));
    expect(rmse(local.estimate, Array.from(global.estimate))).toBeLessThan(Math.sqrt(global.variance[15]));
  });

  test('longitude and latitude are kilometers, across 180° too', () => {
    const degrees = (km) => km / 111.19508;
    const turned = (km) => ((degrees(km - 50) + 360) % 360) - 180;
    const onSphere = { ...samples, x: samples.x.map(turned), y: samples.y.map(degrees), geographic: true };
    const { estimate } = kriging(onSphere, { variogram }).predict({
      x: [turned(70)],
      y: [degrees(20)],
      time: 3,
      mask: 'hull',
    });
    expectClose(estimate, model.predict({ x: [70], y: [20], time: 3 }).estimate, 1e-5);
    const wide = { ...samples, x: samples.x.map((x) => 2 * x), y: samples.y.map((y) => y - 50), geographic: true };
    expect(warningCodes(kriging(wide, { variogram }))).toEqual(['distances-distorted']);
  });

  test('the automatic model fills gaps far better than a map for each day, with honest intervals', () => {
    const network = syntheticNetwork(20, 25);
    const { uniform } = generator(3);
    const hides = Array.from(network.x, () => uniform() < 0.2);
    const [known, hidden] = [rowsOf(network, (row) => !hides[row]), rowsOf(network, (row) => hides[row])];
    const { rmse: together, coverage } = crossValidate(known, { test: hidden, transform: 'auto' });
    const daily = hidden.time.map((day, row) => {
      const { time: _, ...ofDay } = rowsOf(known, (other) => known.time[other] === day);
      return kriging(ofDay, { variogram: 'nugget(0.3)+exponential(sill=2,range=90)' }).at([
        hidden.x[row],
        hidden.y[row],
      ]).estimate;
    });
    expect(together).toBeLessThan(0.69 * rmse(daily, hidden.values));
    expect(coverage).toBeGreaterThan(0.82);
    expect(coverage).toBeLessThan(0.97);
  });

  test('readings that their stations foretell exactly leave the places between uncertain', () => {
    const values = samples.values.map((_, row) => samples.values[row % 10] + 0.01 * samples.time[row]);
    expect(crossValidate({ ...samples, values }, { transform: 'auto', retune: false }).coverage).toBeGreaterThan(0.7);
  });

  test('a non-detect stays below its limit, and one with a high limit hardly counts', () => {
    const skewed = { ...samples, values: samples.values.map(Math.exp) };
    const truth = skewed.values[34];
    const censored = {
      ...skewed,
      values: skewed.values.map((value, row) => (row === 34 ? 1000 * truth : row === 50 ? value / 2 : value)),
      belowLimit: Array.from(skewed.values, (_, row) => row === 34 || row === 50),
    };
    const { estimate } = kriging(censored, { transform: 'auto' }).predict(censored);
    expect(estimate[50]).toBeLessThanOrEqual(censored.values[50]);
    expect(Math.abs(Math.log(estimate[34] / truth))).toBeLessThan(1.5);
  });

  test('records with a time are interpolated, saved and loaded', () => {
    const records = Array.from(samples.x, (x, row) => ({
      x,
      y: samples.y[row],
      day: dayOf(samples.time[row]),
      pm: samples.values[row],
    }));
    const fitted = interpolate(records, { time: 'day' });
    expect(fitted.at({ ...records[12], date: records[12].day }).estimate).toBe(records[12].pm);
    const targets = { ...grid, time: '2024-03-01' };
    expect(loadModel(fitted.save()).predict(targets)).toEqual(fitted.predict(targets));
  });
});

describe('cross-validation', () => {
  test.each([
    [undefined, 10, (row) => row % 10 === 3],
    ['dates', 8, (row) => samples.time[row] === 4],
    ['readings', 80, (row) => row === 43],
  ])('leaves out %s', (leaveOut, folds, isLeft) => {
    const result = crossValidate(samples, { variogram, leaveOut });
    const direct = kriging(
      rowsOf(samples, (row) => !isLeft(row)),
      { variogram },
    ).predict(rowsOf(samples, isLeft));
    expect(result.folds).toBe(folds);
    expect(result.warnings).toEqual([]);
    expectClose(
      result.estimate.filter((_, row) => isLeft(row)),
      direct.estimate,
      1e-10,
    );
  });

  test('one reading left out of a search is as if it were not there', () => {
    const options = { variogram, neighbors: 12 };
    const { estimate } = crossValidate(samples, { ...options, leaveOut: 'readings' });
    expect(estimate[43]).not.toBe(samples.values[43]);
    expect(
      Math.abs(
        estimate[43] -
          kriging(
            rowsOf(samples, (row) => row !== 43),
            options,
          ).at({ x: samples.x[43], y: samples.y[43], time: 4 }).estimate,
      ),
    ).toBeLessThan(1e-9);
  });

  test('a ranking gives every method the same dates', () => {
    const { ranking } = compareMethods(samples, {
      methods: ['idw', { method: 'kriging', variogram }],
      leaveOut: 'dates',
    });
    expect(ranking.map(({ method, folds }) => [method, folds])).toEqual([
      ['kriging', 8],
      ['idw', 8],
    ]);
  });
});

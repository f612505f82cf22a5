import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import * as aquifold from '../../dist/index.js';
import { createPool } from '../../dist/parallel.js';
import { columnsOf, scratch } from '../cli/command.js';
import { expectClose, expectError, warningCodes } from '../support/helpers.js';
import { scatter, syntheticSamples } from '../support/random.js';

const { areaStatistics, crossValidate, indicatorKriging, kriging, loadModel, sampleVariogram, simulate } = aquifold;
const variogram = 'nugget(0.01)+exponential(sill=1,range=80)';
const smooth = Object.fromEntries(Object.entries(syntheticSamples(60)).map(([name, column]) => [name, [...column]]));
const stepped = { ...smooth, values: smooth.values.map((value, row) => value + (smooth.x[row] > 50 ? 30 : 0)) };
const fault = [
  [50, 0],
  [50, 100],
];
const wall = [
  [50, 20],
  [50, 70],
];
const beside = { x: [49.99, 50.01], y: [45, 45] };
const targets = scatter(40, { seed: 5 });
const stepOf = ([west, east]) => east - west;
const sideOf = ({ x, y, values }, keep) => {
  const kept = (column) => column.filter((_, row) => keep(x[row]));
  return { x: kept(x), y: kept(y), values: values && kept(values) };
};

describe('with no barrier in reach, results are as before', () => {
  const shore = {
    type: 'Polygon',
    coordinates: [
      [
        [-9, -9],
        [120, -9],
        [120, 120],
        [-9, 120],
      ],
    ],
  };
  test.each([
    ['fitted', {}],
    ['automatic', { transform: 'auto' }],
    ['spherical, from neighbors', { variogram: 'spherical(sill=1,range=40)', neighbors: 10 }],
  ])('%s', (_, options) => {
    for (const barriers of [
      shore,
      [
        [150, -500],
        [160, 500],
      ],
    ]) {
      const model = kriging(smooth, { ...options, barriers });
      expect(model.predict(targets)).toEqual(kriging(smooth, options).predict(targets));
      expect(warningCodes(model)).toContain('idle-barriers');
    }
  });

  test('simulated', () => {
    const [among, plain] = [shore, undefined].map(
      (barriers) => [...simulate(smooth, targets, { variogram, barriers })][0],
    );
    expectClose(among, plain, 1e-9);
  });
});

describe('a barrier right across the samples', () => {
  test('with a known mean, or from neighbors, gives each side its own kriging', () => {
    for (const options of [{ mean: 25 }, { neighbors: 8 }]) {
      const both = kriging(stepped, { variogram, ...options, barriers: fault });
      for (const keep of [(x) => x < 50, (x) => x > 50]) {
        const alone = kriging(sideOf(stepped, keep), { variogram, ...options }).predict(sideOf(targets, keep));
        const found = both.predict(sideOf(targets, keep));
        expectClose(found.estimate, alone.estimate, 1e-10);
        expectClose(found.variance, alone.variance, 1e-8);
      }
    }
  });

  test('keeps the step out of the variogram, fitted or sampled', () => {
    const sillOf = (samples, options) =>
      kriging(samples, { variogram: 'exponential(range=80)', barriers: fault, ...options }).variogram[0].sill;
    for (const fit of ['reml', 'wls']) expect(sillOf(stepped, { fit }) / sillOf(smooth, { fit })).toBeCloseTo(1, 1);
    expectClose(
      sampleVariogram(stepped, { barriers: fault }).gamma,
      sampleVariogram(smooth, { barriers: fault }).gamma,
      1e-12,
    );
  });

  test('is tight where its pieces meet', () => {
    const pieces = [
      [
        [50, 0],
        [50, 30],
      ],
      [
        [50, 60],
        [50, 30],
      ],
      [
        [50, 60],
        [50, 80],
        [50, 100],
      ],
    ];
    const [whole, joined] = [
      [
        [50, -1e3],
        [50, 1e3],
      ],
      pieces,
    ].map((barriers) => kriging(stepped, { variogram, barriers }));
    expectClose(joined.predict(targets).estimate, whole.predict(targets).estimate, 1e-12);
  });

  test('stands in longitude and latitude, across 180°, and upright in 3-D', () => {
    const east = (x) => ((359.5 + x / 100) % 360) - 180;
    const onGlobe = ({ x, y, values }) => ({
      x: x.map(east),
      y: y.map((north) => 60 + north / 100),
      values,
      geographic: true,
    });
    const model = kriging(onGlobe(stepped), {
      transform: 'auto',
      barriers: [
        [180, 60],
        [-180, 61],
      ],
    });
    const { x, y } = onGlobe(beside);
    expect(Math.abs(stepOf(model.predict({ x, y }).estimate) - 30)).toBeLessThan(2);
    const solid = kriging({ ...stepped, z: scatter(60, { seed: 9, size: 5 }).x }, { variogram, barriers: fault });
    expect(Math.abs(stepOf(solid.predict({ ...beside, z: [2, 2] }).estimate) - 30)).toBeLessThan(2);
  });

  test('stands at every date', () => {
    const dates = [0, 1, 2, 3, 4];
    const [x, y] = [stepped.x, stepped.y].map((axis) => dates.flatMap(() => axis));
    const values = dates.flatMap((date) => stepped.values.map((value, row) => value + date + ((row * date) % 3) / 10));
    const time = dates.flatMap((date) => stepped.x.map(() => date));
    const model = kriging({ x, y, time, values }, { barriers: fault, neighbors: 24 });
    expect(Math.abs(stepOf(model.predict({ ...beside, time: [2, 2] }).estimate) - 30)).toBeLessThan(2);
  });

  test('parts classes too', () => {
    const classes = { ...smooth, values: smooth.x.map((x) => (x < 50 ? 'sand' : 'clay')) };
    expect(indicatorKriging(classes, { variogram, barriers: fault }).predict(beside).class).toEqual(['sand', 'clay']);
  });

  test('is heeded in cross-validation', () => {
    for (const folds of [undefined, 5]) {
      const [among, plain] = [fault, undefined].map((barriers) =>
        crossValidate(stepped, { folds, transform: 'auto', barriers }),
      );
      expect(among.rmse).toBeLessThan(0.8);
      expect(plain.rmse).toBeGreaterThan(3);
    }
  });

  test('makes the two sides independent in the sum over an area', () => {
    const model = kriging(stepped, {
      variogram,
      barriers: [
        [50, -200],
        [50, 300],
      ],
    });
    const varianceOver = (first, count) =>
      areaStatistics(model, { grid: { first: [first, 125], step: [5, 5], count: [count, 6] }, realizations: 4000 })
        .areas[0].total.variance;
    expect(varianceOver(32.5, 8) / (varianceOver(32.5, 4) + varianceOver(52.5, 4))).toBeCloseTo(1, 0.7);
  });
});

test('a wall has a step along it, and none round its end', () => {
  const model = kriging(stepped, { variogram, barriers: wall });
  const step = (y) => stepOf(model.predict({ ...beside, y: [y, y] }).estimate);
  expect(step(45)).toBeGreaterThan(10);
  expect(Math.abs(step(70.5))).toBeLessThan(0.2);
  const turns = Array.from({ length: 2000 }, (_, i) => 0.01 + (6.26 * i) / 2000);
  const { estimate } = model.predict({
    x: turns.map((a) => 50 + 15 * Math.sin(a)),
    y: turns.map((a) => 70 - 15 * Math.cos(a)),
  });
  expect(Math.max(...estimate.slice(1).map((value, i) => Math.abs(value - estimate[i])))).toBeLessThan(0.3);
});

test('samples and targets on a shore belong to the water', () => {
  const lattice = Array.from({ length: 36 }, (_, i) => [20 * (i % 6), 20 * Math.floor(i / 6)]);
  const samples = { x: lattice.map(([x]) => x), y: lattice.map(([, y]) => y), values: smooth.values.slice(0, 36) };
  const barriers = [
    [0, 0],
    [100, 0],
    [100, 100],
    [0, 100],
    [0, 0],
  ];
  const places = { x: [0, 100, 33, 33, 50], y: [33, 33, 0, 100, 50] };
  expectClose(
    kriging(samples, { variogram, barriers }).predict(places).estimate,
    kriging(samples, { variogram }).predict(places).estimate,
    1e-6,
  );
});

describe('a slurry wall round a source', () => {
  const barriers = {
    type: 'Polygon',
    coordinates: [
      [
        [48, 48],
        [52, 48],
        [52, 52],
        [48, 52],
      ],
    ],
  };
  const outside = sideOf(syntheticSamples(300), (x) => Math.abs(x - 50) > 2);
  const samples = { x: [...outside.x, 51.9], y: [...outside.y, 50], values: [...outside.values, -900] };

  test('does not make its value incredible, nor widen the intervals outside', () => {
    expect(warningCodes(kriging(samples, { transform: 'auto' }))).toContain('incredible-value');
    const model = kriging(samples, { transform: 'auto', barriers });
    expect(warningCodes(model)).not.toContain('incredible-value');
    expect(model.at([49, 51]).estimate).toBeCloseTo(-900, -1);
    const [among, alone] = [model, kriging(outside, { transform: { power: 1 }, barriers })].map((each) =>
      each.at([52.1, 50]),
    );
    expect(among.estimate).toBeCloseTo(alone.estimate, 1);
    expect(among.variance / alone.variance).toBeCloseTo(1, 0.5);
  });

  test('with no sample inside, leaves that unknown', () => {
    const { estimate, variance } = kriging(outside, { variogram, mean: 7, barriers }).at([50, 50]);
    expect([estimate, variance]).toEqual([7, 1.01]);
  });
});

describe('simulation', () => {
  test('has the mean and variance of kriging beside a wall', () => {
    const options = { variogram, transform: 'none', mean: 10, barriers: wall };
    const places = { x: [...beside.x, ...targets.x], y: [...beside.y, ...targets.y] };
    const { mean, variance } = simulate(smooth, places, { ...options, realizations: 1000 }).summarize();
    const kriged = kriging(smooth, options).predict(places);
    expectClose(mean, kriged.estimate, 0.01);
    for (const side of [0, 1]) expect(variance[side] / kriged.variance[side]).toBeCloseTo(1, 0.6);
  });

  test('keeps a step with no flags, and makes the two sides independent without samples', () => {
    for (const field of simulate(stepped, beside, { barriers: fault, realizations: 10 }))
      expect(stepOf(field)).toBeGreaterThan(24);
    const free = [...simulate(null, beside, { variogram, barriers: fault, realizations: 1000 })];
    expect(Math.abs(free.reduce((sum, [west, east]) => sum + west * east, 0) / 1000)).toBeLessThan(0.1);
  });

  test.each(['plurigaussian', 'indicator'])('of classes by method %s lets them change at a barrier', (method) => {
    const classes = { ...smooth, values: smooth.x.map((x) => (x < 50 ? 'sand' : 'clay')) };
    const options = { method, variogram: 'exponential(sill=0.25,range=200)', barriers: fault, realizations: 100 };
    expect([...simulate(classes, beside, options)].filter(([west, east]) => west !== east).length).toBeGreaterThan(60);
  });
});

test('saved models, pools and maxError give the same bits', async () => {
  const model = kriging(syntheticSamples(400), { variogram, barriers: wall });
  const grid = { first: [40, 40], step: [0.25, 0.25], count: [80, 70] };
  const exact = model.predict(grid);
  expect(loadModel(model.save()).predict(grid, { maxError: 0.01 })).toEqual(exact);
  const pool = createPool({ workers: 2 });
  expect(await pool.predict(model, grid).finally(() => pool.close())).toEqual(exact);
});

test('what cannot work is refused', () => {
  const refused = (barriers, message, options) =>
    expectError(() => kriging(smooth, { variogram, barriers, ...options }), options?.code ?? 'invalid-data', message);
  refused({ type: 'Point', coordinates: [1, 2] }, /"Point"/);
  refused(
    [
      [0, 0],
      [1, NaN],
    ],
    /Expected lines/,
  );
  refused(
    [
      [0, 0],
      [1, '2'],
    ],
    /Expected lines/,
  );
  refused(
    [
      [3, 3],
      [3, 3],
    ],
    /no line with a length/,
  );
  expectError(() => kriging({ x: [1, 2], values: [1, 2] }, { variogram, barriers: wall }), 'invalid-data', /1-D/);
  expectError(() => kriging(smooth, { variogram: 'linear(slope=1)', barriers: wall }), 'invalid-variogram', /no sill/);
  expectError(() => kriging(smooth, { block: { size: 4 }, barriers: wall }), 'invalid-option', /areaStatistics/);
  const long = Array.from({ length: 20_002 }, (_, i) => [i, i % 2]);
  expectError(() => kriging(smooth, { barriers: long }), 'invalid-option', /20,000/);
});

describe('the command', () => {
  const { write, run, read } = scratch();
  const copy = (folder, ...names) =>
    names.forEach((name) => write(name, readFileSync(new URL(`${folder}/${name}`, import.meta.url))));

  test('keeps the salt on its side of a spit', () => {
    copy('../../examples/data', 'synthetic-lake.csv', 'synthetic-shore.geojson');
    write('at.csv', 'x,y\n470,200\n530,200\n');
    const { estimate } = columnsOf(
      run('estimate synthetic-lake.csv --mask synthetic-shore.geojson --barriers synthetic-shore.geojson --at at.csv')
        .stdout,
    );
    expect(Math.abs(estimate[1] - 7.1)).toBeLessThan(0.4);
    expect(estimate[0]).toBeGreaterThan(26);
  });

  test('is suggested for a mask that parts the samples, and for no other', () => {
    copy('../../examples/data', 'synthetic-lake.csv', 'synthetic-shore.geojson');
    write('half.csv', 'wkt\n"POLYGON((0 0, 400 0, 400 1000, 0 1000, 0 0))"\n');
    const notes = (flags) => run(`estimate synthetic-lake.csv --grid 9x9 ${flags}`).stderr;
    expect(notes('--mask synthetic-shore.geojson')).toContain('add --barriers synthetic-shore.geojson');
    expect(notes('--mask half.csv')).not.toContain('--barriers');
  });

  test('gives a sharp step at a fault, and draws it from the saved model', () => {
    copy('../automatic/fixtures', 'fault.csv', 'fault-truth.csv');
    write('line.csv', 'wkt\n"LINESTRING(650 0, 350 1000)"\n');
    const { stdout, stderr } = run('estimate fault.csv --barriers line.csv --at fault-truth.csv --save m.model');
    expect(stderr).toMatch(/2 ends beyond the samples continued outward; the samples lie in 2 compartments/);
    expectClose(columnsOf(stdout).estimate, columnsOf(read('fault-truth.csv', 'utf8')).v, 0.1 / 116);
    run('predict m.model --grid 20x20 -o m.svg');
    expect(read('m.svg', 'utf8')).toMatch(/stroke-width="3.4"/);
  });
});

import { describe, expect, test } from 'vitest';
import { areaStatistics, idw, kriging, loadModel } from '../../dist/index.js';
import { createPool } from '../../dist/parallel.js';
import { columnsOf, scratch } from '../cli/command.js';
import { exponentialCovariance, gaussianField } from '../support/fields.js';
import { expectError, warningCodes } from '../support/helpers.js';
import { scatter, syntheticSamples } from '../support/random.js';

const box = (west, south, east, north) => [
  [west, south],
  [east, south],
  [east, north],
  [west, north],
];
const collection = (named) => ({
  type: 'FeatureCollection',
  features: Object.entries(named).map(([name, ring]) => ({
    type: 'Feature',
    properties: { name },
    geometry: { type: 'Polygon', coordinates: [ring] },
  })),
});
const sum = (values) => values.reduce((a, b) => a + b, 0);
const expectNear = (found, wanted, share) => expect(Math.abs(found / wanted - 1)).toBeLessThan(share);

const samples = syntheticSamples(30);
const skewed = {
  ...samples,
  values: Array.from(gaussianField(samples, exponentialCovariance({ scale: 30 }), 3), Math.exp),
};
const grid = { first: [2, 2], step: [4, 4], count: [25, 25] };
const variogram = 'exponential(sill=1,range=60)';

describe('without a transform, the mean is that of block kriging', () => {
  // From 2,000 independent fields, a variance has a standard error of 3.2%.
  test.each([
    ['ordinary', { variogram }],
    ['simple', { variogram, mean: 0.5 }],
    ['a drift', { variogram, drift: 'linear' }],
    ['errors of measurement', { variogram, measurementError: 0.5 }],
    ['no sill', { variogram: 'power(slope=0.01,exponent=1.4)' }],
  ])('%s', (_, options) => {
    // Half of it lies beyond the samples, where the drift is in doubt.
    const cells = { first: [62.5, 22.5], step: [5, 5], count: [16, 16] };
    const exact = kriging(samples, { ...options, block: { size: 80, points: 16 } }).at([100, 60]);
    const [{ mean, total, size }] = areaStatistics(kriging(samples, options), {
      grid: cells,
      realizations: 4000,
    }).areas;
    expect(size).toBe(6400);
    expect(mean.estimate).toBeCloseTo(exact.estimate, 9);
    expectNear(mean.variance, exact.variance, 0.1);
    expectNear(mean.quantiles[1] - mean.quantiles[0], 2 * 1.645 * Math.sqrt(exact.variance), 0.07);
    expectNear(total.estimate, 6400 * exact.estimate, 1e-8);
  });

  test('with more samples than take part', () => {
    const many = syntheticSamples(2100);
    const exact = kriging(many, { variogram, neighbors: 150, block: { size: 8, points: 10 } }).at([50, 50]);
    const cells = { first: [46.4, 46.4], step: [0.8, 0.8], count: [10, 10] };
    const [{ mean }] = areaStatistics(kriging(many, { variogram }), { grid: cells, realizations: 4000 }).areas;
    expectNear(mean.variance, exact.variance, 0.1);
  });
});

test('a lognormal total has the mean and variance of the closed form', () => {
  const cells = { first: [10, 10], step: [20, 20], count: [5, 5] };
  const covariance = (a, b) => 0.5 * Math.exp(-Math.hypot(a[0] - b[0], a[1] - b[1]) / 40);
  const places = Array.from({ length: 25 }, (_, i) => [10 + 20 * (i % 5), 10 + 20 * Math.floor(i / 5)]);
  const at = [35, 45];
  const model = kriging(
    { x: [at[0]], y: [at[1]], values: [Math.E] },
    { variogram: 'exponential(sill=0.5,scale=40)', mean: 0, transform: 'log' },
  );
  const given = (a, b) => covariance(a, b) - (covariance(a, at) * covariance(b, at)) / 0.5;
  const means = places.map((place) => 400 * Math.exp(covariance(place, at) / 0.5 + given(place, place) / 2));
  const variance = sum(places.flatMap((a, i) => places.map((b, j) => means[i] * means[j] * Math.expm1(given(a, b)))));
  const [{ total }] = areaStatistics(model, { grid: cells, realizations: 20_000 }).areas;
  expectNear(total.estimate, sum(means), 0.005);
  expectNear(total.variance, variance, 0.06);
});

test.each(['log', 'normal-score', 'auto'])(
  'under %s, the area above a limit agrees with the map of chances',
  (transform) => {
    const belowLimit = transform === 'auto' ? skewed.values.map((value) => value < 0.6) : undefined;
    const values = skewed.values.map((value, row) => (belowLimit?.[row] ? 0.6 : value));
    const model = kriging({ ...samples, values, belowLimit }, { transform, statistic: 'mean' });
    const map = model.predict(grid, { exceedance: [0.5, 2] });
    const [area] = areaStatistics(model, { grid, exceedance: [0.5, 2] }).areas;
    map.exceedance.forEach((chances, limit) => expectNear(area.above[limit].estimate, 16 * sum(chances), 0.01));
    expectNear(area.total.estimate, 16 * sum(map.estimate), 0.02);
    // Cells that erred independently would give a far narrower interval.
    expect(area.above[1].variance).toBeGreaterThan(3 * 256 * sum(map.exceedance[1].map((p) => p * (1 - p))));
  },
);

test('90% intervals hold the truth of skewed fields with non-detects', () => {
  const cells = { first: [4, 4], step: [8, 8], count: [12, 12] };
  const hits = [0, 0];
  for (let seed = 1; seed <= 40; seed++) {
    const wells = scatter(60, { seed, size: 96 });
    const x = [...wells.x, ...Array.from({ length: 144 }, (_, i) => 4 + 8 * (i % 12))];
    const y = [...wells.y, ...Array.from({ length: 144 }, (_, i) => 4 + 8 * Math.floor(i / 12))];
    const field = Array.from(gaussianField({ x, y }, exponentialCovariance({ scale: 20 }), seed), Math.exp);
    const [measured, truth] = [field.slice(0, 60), field.slice(60)];
    const censored = {
      ...wells,
      values: measured.map((v) => Math.max(v, 0.5)),
      belowLimit: measured.map((v) => v < 0.5),
    };
    const options = { grid: cells, exceedance: [2], realizations: 400 };
    const [{ total, above }] = areaStatistics(kriging(censored, { transform: 'auto' }), options).areas;
    const holds = ({ quantiles: [low, high] }, value) => Number(low <= value && value <= high);
    hits[0] += holds(total, 64 * sum(truth));
    hits[1] += holds(above[0], 64 * truth.filter((value) => value > 2).length);
  }
  // Fewer than 31 of 40 has a chance of 0.5%.
  for (const count of hits) expect(count).toBeGreaterThanOrEqual(31);
});

describe('sizes', () => {
  const model = kriging(samples, { variogram });
  const few = { realizations: 100 };

  test('a polygon has its exact area, less its holes, however small it is', () => {
    const holed = [box(0, 0, 90, 70), box(10, 10, 33, 21)];
    expectNear(areaStatistics(model, { polygons: holed, ...few }).areas[0].size, 6300 - 253, 1e-12);
    const speck = [
      [50, 50],
      [50.002, 50],
      [50, 50.001],
    ];
    const [area] = areaStatistics(model, { polygons: speck, ...few }).areas;
    expectNear(area.size, 1e-6, 1e-8);
    expect(area.mean.estimate).toBeCloseTo(model.at([50, 50]).estimate, 3);
  });

  test('longitude and latitude give km² on the ellipsoid, across 180° too', () => {
    const x = Array.from(samples.x, (value) => ((359.5 + value / 100) % 360) - 180);
    const onGlobe = kriging(
      { ...samples, x, y: samples.y.map((value) => 60 + value / 100), geographic: true },
      { variogram },
    );
    const { unit, areas } = areaStatistics(onGlobe, { polygons: box(179.5, 60, -179.5, 61), ...few });
    expect(unit).toBe('km²');
    const e = Math.sqrt(0.00669437999014);
    const zone = (latitude) => {
      const sine = Math.sin((latitude * Math.PI) / 180);
      return sine / (1 - (e * sine) ** 2) + Math.atanh(e * sine) / e;
    };
    expectNear(areas[0].size, ((6378.137 ** 2 * (1 - e * e) * Math.PI) / 360) * (zone(61) - zone(60)), 1e-7);
  });

  test('a volume is the cells of a grid within each polygon and the mask', () => {
    const solid = kriging(syntheticSamples(40, { dimensions: 3 }), { variogram });
    const cells = { first: [5, 5, 10], step: [10, 10, 20], count: [10, 10, 5], mask: box(0, 0, 100, 50) };
    const polygons = collection({ west: box(0, 0, 30, 100), away: box(200, 0, 300, 100) });
    const result = areaStatistics(solid, { grid: cells, polygons, exceedance: [-100], ...few });
    expect(result.areas.map(({ size }) => size)).toEqual([150_000, 0]);
    expect(result.areas[0].above[0].quantiles).toEqual([150_000, 150_000]);
    expect(result.warnings).toMatchObject([{ code: 'empty-area', rows: [1] }]);
  });

  test('cells with no estimate are left out, and named', () => {
    const result = areaStatistics(kriging(samples, { variogram, radius: 8 }), { grid, ...few });
    expect(warningCodes(result)).toEqual(['partial-area']);
    expect(result.areas[0].size).toBeLessThan(6000);
  });
});

test('a saved model and a pool give the same bits', async () => {
  const model = kriging(skewed, { transform: 'auto' });
  const polygons = collection({ a: box(0, 0, 50, 50), b: box(40, 40, 100, 90) });
  const options = { grid: { ...grid, mask: 'hull' }, polygons, exceedance: [1], realizations: 200 };
  const result = areaStatistics(model, options);
  expect(result.areas.map(({ properties }) => properties.name)).toEqual(['a', 'b']);
  expect(areaStatistics(loadModel(model.save()), options)).toEqual(result);
  const pool = createPool({ workers: 2 });
  expect(await pool.areaStatistics(model, options).finally(() => pool.close())).toEqual(result);
});

test('what cannot be summed is refused', () => {
  const model = kriging(samples, { variogram });
  expectError(() => areaStatistics(idw(samples), { grid }), 'invalid-option', /kriging/);
  expectError(() => areaStatistics(model, {}), 'invalid-option', /polygons, a grid/);
  expectError(() => areaStatistics(model, { grid: scatter(3) }), 'invalid-option', /points have no area/);
  expectError(
    () => areaStatistics(model, { polygons: collection({ flat: box(0, 0, 9, 0) }) }),
    'invalid-data',
    /Feature 1/,
  );
  expectError(() => areaStatistics(model, { grid: { ...grid, count: [900, 900] } }), 'too-large', /500,000/);
});

test('the command writes a row for each polygon, or one for the grid', () => {
  const { write, run, read } = scratch();
  write(
    's.csv',
    `x,y,v\n${skewed.values.map((value, row) => `${samples.x[row]},${samples.y[row]},${value}`).join('\n')}`,
  );
  write(
    'parcels.csv',
    'name,wkt\n=north,"POLYGON((0 50,100 50,100 100,0 100,0 50))"\nsouth,"POLYGON((0 0,20 0,0 20,0 0))"\n',
  );
  const { stdout } = run('estimate s.csv --areas parcels.csv --cell 4 --exceedance 2 --quantiles 0.5 --save m.model');
  expect(stdout).toMatch(/^name,area,mean,mean_q0.5,total,total_q0.5,area_above_2,area_above_2_q0.5\n"'=north",/);
  run('predict m.model --areas --extent 0,0,100,100 --cell 4 --exceedance 2 -o all.csv');
  const [area] = areaStatistics(loadModel(read('m.model')), { grid, exceedance: [2] }).areas;
  expect(columnsOf(read('all.csv', 'utf8'))['area_above_2_q0.95'][0]).toBe(area.above[0].quantiles[1]);
  expect(run('estimate s.csv --areas --method idw', { status: 2 }).stderr).toMatch(
    /--areas goes with --method kriging/,
  );
});

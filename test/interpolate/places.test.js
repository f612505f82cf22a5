// Targets in every form, one place at a time, and the hull as a mask: for every method alike.
import { polygonContains, polygonHull } from 'd3-polygon';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createPool } from '../../dist/parallel.js';
import { hullRows } from '../../src/core/hull.js';
import * as aquifold from '../../src/index.js';
import { syntheticSamples } from '../support/random.js';

const { gridAround, idw, kriging, loadModel } = aquifold;
const samples = syntheticSamples(40);
const variogram = 'exponential(sill=1,range=40)';
const classes = { ...samples, values: Array.from(samples.x, (x) => (x < 50 ? 'sand' : 'clay')) };
const share = Array.from(samples.x, (x) => 20 + x / 2);
const MODELS = {
  kriging: () => kriging(samples, { variogram }),
  idw: () => idw(samples),
  rbf: () => aquifold.rbf(samples),
  loess: () => aquifold.loess(samples, { span: 0.8 }),
  indicatorKriging: () => aquifold.indicatorKriging(classes, { variogram }),
  neuralKriging: () => aquifold.neuralKriging(classes),
  compositionalKriging: () =>
    aquifold.compositionalKriging({ x: samples.x, y: samples.y, parts: { a: share, b: share.map((a) => 100 - a) } }),
};
const point = (coordinates, properties) => ({ type: 'Feature', properties, geometry: { type: 'Point', coordinates } });

describe.each(Object.keys(MODELS))('%s', (name) => {
  const model = loadModel(MODELS[name]().save());
  const columns = { x: [30, 60], y: [40, 55] };
  const expected = model.predict(columns);

  it('takes records, positions and GeoJSON', () => {
    const positions = [
      [30, 40],
      [60, 55],
    ];
    for (const targets of [
      positions,
      positions.map(([x, y]) => ({ Easting: x, Northing: String(y) })),
      { type: 'MultiPoint', coordinates: positions },
      { type: 'FeatureCollection', features: positions.map((position) => point(position)) },
    ])
      expect(model.predict(targets)).toEqual(expected);
  });

  it('gives plain values at one place', () => {
    const found = model.at([30, 40]);
    expect(JSON.parse(JSON.stringify(found))).toEqual(found);
    expect([found.estimate, found.class, found.estimates?.a, found.probabilities?.[1]]).toEqual([
      expected.estimate?.[0],
      expected.class?.[0],
      expected.estimates?.a[0],
      expected.probabilities?.[1][0],
    ]);
    for (const place of [{ x: 30, y: 40 }, point([30, 40])]) expect(model.at(place)).toEqual(found);
  });

  it("mask: 'hull' keeps what d3 finds inside the hull, and every sample", () => {
    const isKept = (targets) => {
      const { estimate, sureness, correction } = model.predict({ ...targets, mask: 'hull' });
      return Array.from(estimate ?? sureness ?? correction, Number.isFinite);
    };
    const hull = polygonHull(Array.from(samples.x, (x, i) => [x, samples.y[i]]));
    const inside = Array.from({ length: 400 }, (_, i) =>
      polygonContains(hull, [6 * (i % 20) - 7, 6 * Math.floor(i / 20) - 7]),
    );
    expect(isKept({ first: [-7, -7], step: [6, 6], count: [20, 20] })).toEqual(inside);
    expect(isKept({ x: samples.x, y: samples.y })).not.toContain(false);
  });
});

it('the hull has the corners that d3 finds', () => {
  const places = fc.array(fc.tuple(fc.nat(12), fc.nat(12)), { minLength: 3, maxLength: 60 });
  const area = (ring) =>
    Math.abs(ring.reduce((sum, [x, y], i) => sum + x * ring.at(i - 1)[1] - y * ring.at(i - 1)[0], 0));
  const isSame = (points) => {
    const rows = hullRows(
      points.map(([x]) => x),
      points.map(([, y]) => y),
    );
    return area(rows.map((row) => points[row])) === area(polygonHull(points));
  };
  fc.assert(fc.property(places, isSame), { seed: 1 });
});

it('on the sphere, the hull follows great circles, across 180° and over a pole', () => {
  const isKept = (x, y, targets) =>
    Array.from(
      idw({ x, y, values: x, geographic: true }).predict({ ...targets, mask: 'hull' }).estimate,
      Number.isFinite,
    );
  expect(isKept([170, -170, 180], [0, 0, 10], { x: [179, -179, 0, 165], y: [2, 2, 2, 2] })).toEqual([
    true,
    true,
    false,
    false,
  ]);
  // Between two of these, the great circle peaks at 73.9°.
  expect(isKept([0, 120, -120], [60, 60, 60], { x: [33, 60, 60], y: [90, 74, 73.7] })).toEqual([true, true, false]);
});

it('records carry covariates, and a pool takes records and the hull', async () => {
  const model = kriging({ ...samples, covariates: { height: samples.x } }, { variogram });
  const expected = model.predict({ x: [30], y: [40], covariates: { height: [7] } });
  expect(model.at({ x: 30, y: 40, height: 7 }).estimate).toBe(expected.estimate[0]);
  const pool = createPool({ workers: 1 });
  const plain = MODELS.kriging();
  const grid = { ...gridAround(samples, { count: [9, 9] }), mask: 'hull' };
  expect(await pool.predict(model, [point([30, 40], { height: 7 })])).toEqual(expected);
  expect(await pool.predict(plain, grid)).toEqual(plain.predict(grid));
  await pool.close();
});

it.each([
  [(model) => model.at(5), /at takes one place/],
  [(model) => model.at([[1, 2]]), /at takes one place/],
  [(model) => model.at([5]), /2-D, but target 0 lacks a coordinate/],
  [(model) => model.at({ a: 1, b: 2 }), /no "x"/],
  [(model) => model.at({ lon: 5, lat: 50 }), /samples are projected/],
  [(model) => model.predict([[1, 2], 3]), /Row 1 of the targets is 3/],
  [(model) => model.predict({ type: 'Polygon', coordinates: [] }), /type "Polygon". Expected a Point/],
  [() => idw({ x: [0, 1, 2], y: [0, 1, 2], values: [1, 2, 3] }).predict({ x: [1], y: [1], mask: 'hull' }), /one line/],
])('%s is refused', (call, message) => expect(() => call(MODELS.idw())).toThrow(message));

it('simulation and suggestions keep to the hull too', () => {
  const grid = { ...gridAround(samples, { count: [12, 12] }), mask: 'hull' };
  const model = MODELS.kriging();
  const inside = Array.from(model.predict(grid).estimate, Number.isFinite);
  expect(Array.from(aquifold.simulate(samples, grid, { variogram }).realization(0), Number.isFinite)).toEqual(inside);
  const { x, y } = aquifold.suggestSamples(model, grid);
  expect(model.predict({ x, y, mask: 'hull' }).estimate.filter(Number.isFinite)).toHaveLength(5);
  expect(() => aquifold.simulate(null, grid, { variogram })).toThrow(/'hull' needs samples/);
});

it('a grid comes from a bounding box, also across 180°, or from records', () => {
  expect(gridAround([5, 45, 10, 47], { step: 0.5 })).toEqual({ first: [5, 45], step: [0.5, 0.5], count: [11, 5] });
  expect(gridAround([178, -19, -178, -16], { step: 1 })).toEqual({ first: [178, -19], step: [1, 1], count: [5, 4] });
  expect(gridAround([0, 0, -4, 2, 2, 0], { step: 2 }).count).toEqual([2, 2, 3]);
  expect(gridAround([point([5, 45]), point([10, 47])], { step: 0.5 }).count).toEqual([11, 5]);
  expect(() => gridAround([5, 47, 10, 45])).toThrow(/west, south, east, north/);
  expect(() => gridAround([5, 47, 10])).toThrow(/array of 4 numbers/);
});

import { polygonArea, polygonContains } from 'd3-polygon';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { cellCenters } from '../../src/core/grid.js';
import { toContours } from '../../src/io/index.js';

const valuesOn = (grid, field) => {
  const [x, y] = cellCenters(grid, 0, grid.count[0] * grid.count[1]);
  return x.map((east, i) => field(east, y[i]));
};
/** d3 counts a counterclockwise ring as negative, so this also checks the direction of every ring. */
const areaOf = ({ geometry }) => geometry.coordinates.flat().reduce((sum, ring) => sum - polygonArea(ring), 0);
const total = (features) => features.reduce((sum, feature) => sum + areaOf(feature), 0);
const holds = ({ geometry }, place) =>
  geometry.coordinates.some(
    ([outer, ...holes]) => polygonContains(outer, place) && !holes.some((hole) => polygonContains(hole, place)),
  );
const bandsOf = async (grid, values, options) =>
  (await toContours(grid, values, { isobands: true, ...options })).features;
const square = { first: [-9.9, -9.9], step: [0.2, 0.2], count: [100, 100] };

it("a cone's bands are rings with the areas of rings", async () => {
  const bands = await bandsOf(square, valuesOn(square, Math.hypot), { levels: [8, 2, 5] });
  expect(bands.slice(1, 3).map(({ properties }) => properties)).toEqual([
    { lower: 2, upper: 5 },
    { lower: 5, upper: 8 },
  ]);
  [4 * Math.PI, 21 * Math.PI, 39 * Math.PI, 400 - 64 * Math.PI].forEach((area, band) =>
    expect(Math.abs(areaOf(bands[band]) - area)).toBeLessThan(0.03),
  );
  expect(bands[3].properties.upper).toBeCloseTo(9.9 * Math.SQRT2, 9);
});

it('each cell is in the one band that its value is in, and a cell without a value in none', async () => {
  const grid = { first: [3e5, 5e6], step: [10, 25], count: [7, 6] };
  const cell = fc.oneof(
    { weight: 6, arbitrary: fc.nat(9).map((value) => value + 0.3) },
    { weight: 1, arbitrary: fc.constant(NaN) },
  );
  const check = async (values) => {
    const bands = await bandsOf(grid, values, { levels: [2, 5, 7] });
    const [x, y] = cellCenters(grid, 0, 42);
    values.forEach((value, i) => {
      const found = bands.filter((band) => holds(band, [x[i], y[i]])).map(({ properties }) => properties);
      expect(found.map(({ lower, upper }) => lower <= value && value <= upper)).toEqual(
        Number.isNaN(value) ? [] : [true],
      );
    });
  };
  await fc.assert(fc.asyncProperty(fc.array(cell, { minLength: 42, maxLength: 42 }), check), { seed: 1, numRuns: 60 });
});

it('bands fill a mask exactly, with its hole, and default to round levels', async () => {
  const mask = [
    [
      [-8, -7],
      [8.05, -3],
      [0, 9],
    ],
    [
      [-1, -1],
      [1, -1],
      [0, 1.5],
    ],
  ];
  const inside = (x, y) => polygonContains(mask[0], [x, y]) && !polygonContains(mask[1], [x, y]);
  const bands = await bandsOf(
    { ...square, mask },
    valuesOn(square, (x, y) => (inside(x, y) ? x + 0.1 * y : NaN)),
  );
  expect(total(bands)).toBeCloseTo(Math.abs(polygonArea(mask[0])) - 2.5, 2);
  expect(
    bands.map(({ properties }) => [properties.lower % 2, properties.upper - properties.lower].map(Math.abs)),
  ).toEqual(bands.map(() => [0, 2]));
});

it('bands are cut at 180°, from degrees and from a projection', async () => {
  const grid = { first: [178.05, -18.95], step: [0.1, 0.1], count: [40, 20] };
  const bands = await bandsOf(
    grid,
    valuesOn(grid, (x, y) => Math.hypot(x - 180, y + 18)),
    { crs: 'EPSG:4326' },
  );
  expect(total(bands)).toBeCloseTo(8, 6);
  const utm = { first: [7.5e5, 8e6], step: [5e3, 5e3], count: [30, 10] };
  for (const features of [
    bands,
    await bandsOf(
      utm,
      valuesOn(utm, (_, y) => y),
      { crs: 'EPSG:32760' },
    ),
  ]) {
    const rings = features.flatMap(({ geometry }) => geometry.coordinates.flat()).map((ring) => ring.map(([x]) => x));
    expect([Math.min(...rings.flat()), Math.max(...rings.flat())]).toEqual([-180, 180]);
    expect(rings.filter((ring) => Math.max(...ring) - Math.min(...ring) > 3)).toEqual([]);
  }
});

it('a constant has one band, no values have none, and filled does not go with them', async () => {
  const grid = { first: [0, 0], step: [1, 1], count: [2, 1] };
  expect((await bandsOf(grid, [3, 3])).map((band) => [band.properties, areaOf(band)])).toEqual([
    [{ lower: 3, upper: 3 }, 2],
  ]);
  expect(await bandsOf(grid, [NaN, NaN])).toEqual([]);
  await expect(bandsOf(grid, [1, 2], { filled: true })).rejects.toThrow(/not both/);
});

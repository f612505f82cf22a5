import { describe, expect, test } from 'vitest';
import { idw } from '../../src/index.js';
import { readMask, readTable, toContours, toSamples } from '../../src/io/index.js';
import { encodedText, expectRefusal, plane, planeResults } from './helpers.js';

const feature = (type, coordinates, properties = {}) => ({
  type: 'Feature',
  properties,
  geometry: { type, coordinates },
});
const collection = (...features) => ({ type: 'FeatureCollection', features });
const square = (low, high) => [
  [low, low],
  [high, low],
  [high, high],
  [low, high],
  [low, low],
];
const area = (ring) => ring.slice(1).reduce((sum, [x, y], i) => sum + (ring[i][0] * y - x * ring[i][1]) / 2, 0);

describe('points', () => {
  const points = collection(
    feature('Point', [5.123, 52], { zinc: '1.234', x: 'label' }),
    feature('Point', ['6', '53'], { zinc: 'NA' }),
    { type: 'Feature', properties: { zinc: 7 }, geometry: null },
    feature(
      'MultiPoint',
      [
        [7, 54],
        [8, 55],
      ],
      { zinc: 2 },
    ),
  );

  test('become samples, from text or from an object', async () => {
    for (const content of [points, JSON.stringify(points), JSON.stringify(points).replace('"NA"', 'NaN')]) {
      const table = await readTable(content);
      const { x, values, geographic } = toSamples(table);
      expect([[...x], [...values], geographic]).toEqual([[5.123, 6, NaN, 7, 8], [1.234, NaN, 7, 2, 2], true]);
      expect(table).toMatchObject({
        lines: [1, 2, 3, 4, 4],
        crs: 'EPSG:4326',
        columns: ['x', 'y', 'zinc', 'properties.x'],
      });
    }
  });

  test('are planar if the file names a projected system, or they cannot be degrees', async () => {
    const crs = { type: 'name', properties: { name: 'urn:ogc:def:crs:EPSG::28992' } };
    expect(await readTable({ ...points, crs })).toMatchObject({ geographic: false, crs: 'EPSG:28992' });
    expect(await readTable(feature('Point', [5000, 300]))).toMatchObject({ geographic: false, crs: undefined });
  });

  test('other shapes and other JSON are refused', async () => {
    await expectRefusal(() => readTable(feature('Polygon', [square(0, 1)])), 'invalid-file', /feature 1.*--mask/);
    await expectRefusal(() => readTable('{"x": 1}'), 'invalid-file', /not GeoJSON/);
    await expectRefusal(() => readTable('{\n"a": 1,\n}'), 'invalid-file', /not valid JSON/);
  });
});

describe('masks', () => {
  test('keep their holes, take numbers as text, and skip other shapes aloud', async () => {
    const warnings = [];
    const rings = [square('0', '10'), square(4, 6)];
    const content = JSON.stringify(collection(feature('Polygon', rings), feature('Point', [0, 0])));
    const mask = await readMask(content, { onWarning: ({ code }) => warnings.push(code) });
    const { estimate } = idw({ x: [0], y: [0], values: [3] }).predict({ x: [1, 5, 11], y: [1, 5, 1], mask });
    expect([[...estimate], warnings]).toEqual([[3, NaN, NaN], ['shapes-skipped']]);
  });

  test("are converted to the targets' system", async () => {
    const { coordinates } = await readMask(
      feature('Polygon', [
        [
          [15, 0],
          [16, 0],
          [15, 1],
        ],
      ]),
      { crs: 'EPSG:32633' },
    );
    expect(coordinates[0][0][0][0]).toBeCloseTo(500_000, 6);
  });

  test('need polygons', async () => {
    await expectRefusal(() => readMask(feature('Point', [0, 0])), 'invalid-file', /no Polygon/);
    await expectRefusal(
      () =>
        readMask(
          feature('Polygon', [
            [
              [0, 0],
              [1, 'a'],
              [2, 2],
            ],
          ]),
        ),
      'invalid-file',
      /feature 1/,
    );
  });
});

describe('contours', () => {
  const grid = { first: [1, 2], step: [2, 0.5], count: [30, 20] };
  const { values } = planeResults(grid).bands[0];

  test("lie where a plane has their level, and nowhere along the grid's edge or its gaps", async () => {
    const { features } = await toContours(grid, values);
    expect(features.map(({ properties }) => properties.level)).toEqual([40, 60, 80, 100, 120, 140, 160]);
    for (const { properties, geometry } of features)
      for (const vertex of geometry.coordinates.flat()) expect(plane(...vertex)).toBeCloseTo(properties.level, 9);
  });

  test('filled ones have the area of the ring that they outline, and wind as RFC 7946 asks', async () => {
    const fine = { first: [-5, -5], step: [0.1, 0.1], count: [101, 101] };
    const ridge = Array.from(
      { length: 101 * 101 },
      (_, i) => -Math.abs(Math.hypot((i % 101) / 10 - 5, Math.floor(i / 101) / 10 - 5) - 3),
    );
    const [[outer, hole]] = (await toContours(fine, ridge, { levels: [-1], filled: true })).features[0].geometry
      .coordinates;
    expect(area(outer)).toBeCloseTo(16 * Math.PI, 1);
    expect(area(hole)).toBeCloseTo(-4 * Math.PI, 1);
  });

  test('with default levels, the first filled one covers every value', async () => {
    const { features } = await toContours(grid, values, { filled: true });
    expect(features[0].properties.level).toBe(20);
  });

  test('classes become one feature each, and markup stays text', async () => {
    const classes = ['</script>', 'sand'];
    const results = { targets: { ...grid, count: [2, 2] }, bands: [{ name: 'class', classes, values: [0, 1, 0, 1] }] };
    const text = await encodedText(results, 'a.geojson');
    expect(text).not.toContain('<');
    expect(JSON.parse(text).features.map(({ properties }) => properties.class)).toEqual(classes);
  });

  test('points are converted to longitude and latitude, or else name their system', async () => {
    const results = { targets: { x: [500_000], y: [0] }, bands: [{ name: 'estimate', values: [NaN] }] };
    const [{ geometry, properties }] = JSON.parse(
      await encodedText({ ...results, crs: 'EPSG:32633' }, 'a.geojson'),
    ).features;
    expect(geometry.coordinates[0]).toBeCloseTo(15, 9);
    expect(properties).toEqual({ estimate: null });
    expect(JSON.parse(await encodedText({ ...results, crs: 'EPSG:9999' }, 'a.geojson')).crs.properties.name).toMatch(
      /9999$/,
    );
  });
});

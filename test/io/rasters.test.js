import { describe, expect, test } from 'vitest';
import { rasterValuesAt, readRaster, readTable, toSamples } from '../../src/io/index.js';
import { warningCodes } from '../support/helpers.js';
import { encoded, expectRefusal, plane, planeResults } from './helpers.js';

const GRID = { first: [105, 210], step: [10, 20], count: [3, 2] };
const ESRI = 'ncols 3\nnrows 2\nxllcorner 100\nyllcorner 200\ndx 10\ndy 20\nNODATA_value -1\n4 5 6\n1 -1 3\n';
const SURFER = 'DSAA\n3 2\n105 125\n210 230\n1 6\n1 1.70141e+038 3\n\n4 5 6\n';
const VALUES = [1, NaN, 3, 4, 5, 6];
const gslib = (second, rows = '1\n-999\n3\n4\n5\n6') => `A title\n${second}\nhead above sea\n${rows}\n`;

describe('grids', () => {
  test.each([
    ['Esri, by corner', ESRI],
    ['Esri, by center', ESRI.replace('xllcorner 100', 'XLLCENTER 1.05D+02').replace('yllcorner 200', 'YLLCENTER 210')],
    ['Esri, wrapped, with words after it', `${ESRI.replace('5 6\n1', '5\r\n6 1')}PROJECTION\nNOTES\n`],
    ['Esri, with decimal commas', ESRI.replace('dx 10', 'dx 10,0').replace('4 5', '4,0 5,000')],
    ['Esri, with nan', ESRI.replaceAll('-1', 'nan')],
    ['Esri, with a sentinel that it does not declare', ESRI.replace('1 -1 3', '1 -9999 3')],
    ['Surfer', SURFER],
    ['GSLIB, with its grid', gslib('1 3 2 1 105 210 0.5 10 20 1')],
    ['GSLIB, with the grid given', gslib('1'), { gslibGrid: [3, 105, 10, 2, 210, 20] }],
  ])('%s', async (_, content, options) => {
    const { grid, bands } = await readRaster(content, options);
    expect(grid).toEqual(GRID);
    expect([...bands[0].values]).toEqual(VALUES);
    const { x, y, values } = toSamples(await readTable(content, options));
    expect([x.at(-1), y.at(-1), values.at(-1)]).toEqual([125, 230, 6]);
  });

  test.each([
    [ESRI.replace('1 -1 3', '1 2'), /promises 6 values, but it has 5/],
    [`${ESRI}7`, /line 10: there are more than the 6 values/],
    [ESRI.replace('5 6', '5 six'), /line 8: expected a number, but found "six"/],
    [ESRI.replace('dy 20\n', ''), /without cellsize or dy/],
    [ESRI.replace('dx 10', 'dx 0'), /not a grid/],
    [ESRI.replace('ncols 3', 'ncols 2.5'), /not a grid/],
    [ESRI.replace('ncols 3', 'ncols 90000000'), /far fewer/],
    [SURFER.replace('105 125', '125 105'), /not a grid/],
    [gslib('1 4 2 1'), /6 rows do not match a grid of 4 × 2/],
    [gslib('1'), /--gslib-grid/],
    ['Title\n2\nx\nv\n1 2\n3\n', /line 6: it has 1 value, but the header names 2 columns/],
  ])('a broken one is refused: %#', (content, message) =>
    expectRefusal(() => readRaster(content), 'invalid-file', message),
  );

  test('a header cannot ask for more than the limit', () =>
    expectRefusal(() => readRaster(ESRI.replace('ncols 3', 'ncols 1e12')), 'too-large', /200,000,000 values/));

  test("GSLIB's realizations become bands, and SGeMS's title gives the grid", async () => {
    const { grid, bands } = await readRaster('run (3x1x1)\n1\nk\n1\n2\n3\n4\n5\n6\n');
    expect(grid).toEqual({ count: [3, 1], first: [0.5, 0.5], step: [1, 1] });
    expect(bands.map(({ name, values }) => [name, ...values])).toEqual([
      ['k_1', 1, 2, 3],
      ['k_2', 4, 5, 6],
    ]);
  });

  test('in GSLIB points, a lone -1 means missing', async () => {
    const table = await readTable('Title\n3 columns\nX location\nY location\nGrade\n.5 1 .06\n2 1 -1.00\n3, 1, -1\n');
    expect([...toSamples(table).values]).toEqual([0.06, NaN, NaN]);
    expect(warningCodes(table)).toEqual(['sentinel-dropped']);
    expect(table.lines).toEqual([6, 7, 8]);
  });

  test('a table with every cell in quotes is not GSLIB', async () => {
    const table = await readTable('"id","x","v"\n"1","5","7"\n"2","6","8"\n"3","7","9"\n');
    expect([table.columns, [...table.numbers('v')]]).toEqual([
      ['id', 'x', 'v'],
      [7, 8, 9],
    ]);
  });

  test('a table with a whole number first on its second line is not GSLIB', async () => {
    for (const content of ['id x y\n2 5 6\n3 5 7\n4 1 1\n5 1 2\n', 'id x name\n2 5 a\n3 5 b\n', 'v\n1\n2\n3\n'])
      expect((await readTable(content)).lines[0]).toBe(2);
  });
});

describe('what is written reads back', () => {
  test.each(['a.tif', 'a.asc', 'a.gslib'])('%s', async (name) => {
    // Large enough for several chunks.
    const results = planeResults({ first: [1000.125, 500.5], step: [0.25, 0.5], count: [301, 230] });
    const { grid, bands } = await readRaster((await encoded(results, name))[name]);
    expect(grid).toEqual(results.targets);
    bands.forEach(({ values }, band) =>
      expect(values.every((value, i) => Object.is(value, results.bands[band].values[i]))).toBe(true),
    );
  });

  test("a GeoTIFF's system and band names", async () => {
    const results = planeResults(GRID);
    results.bands[1].name = '<b>Zn & "Pb" µg</b>';
    const { 'a.tif': tiff } = await encoded({ ...results, crs: '28992' }, 'a.tif');
    expect(await readRaster(tiff)).toMatchObject({ crs: 'EPSG:28992', geographic: false, bands: results.bands });
    await expectRefusal(() => readRaster(tiff.subarray(0, -8)), 'invalid-file', /cut short/);
    await expectRefusal(() => readRaster(tiff.subarray(0, 40)), 'invalid-file', /TIFF/);
  });
});

describe('rasterValuesAt', () => {
  test('takes the cell that holds each place, edges too', async () => {
    const places = { x: [100, 109.9, 110, 130, 99, 105, NaN], y: [200, 219.9, 220, 240, 210, 241, 210] };
    expect([...(await rasterValuesAt(await readRaster(ESRI), places))]).toEqual([1, 1, 5, 6, NaN, NaN, NaN]);
  });

  test('a map serves every layer of a 3-D grid', async () => {
    const grid = { first: [105, 230, 0], step: [20, 1, 1], count: [2, 1, 2] };
    expect([...(await rasterValuesAt(await readRaster(ESRI), grid))]).toEqual([4, 6, 4, 6]);
  });

  test('places are converted to its system, and wrap round the globe', async () => {
    const results = { ...planeResults({ first: [15, 0], step: [90, 1], count: [4, 2] }), geographic: true };
    const raster = await readRaster((await encoded(results, 'a.tif'))['a.tif']);
    // The central meridian of UTM zone 33 is 15° east.
    const inZone = await rasterValuesAt(
      raster,
      { x: [500_000], y: [110_000] },
      { crs: 'EPSG:32633', band: 'variance' },
    );
    expect(inZone[0]).toBe(-plane(15, 1));
    expect((await rasterValuesAt(raster, { x: [-75], y: [0] }))[0]).toBe(285);
  });
});

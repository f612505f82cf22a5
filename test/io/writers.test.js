import { expect, test } from 'vitest';
import { encodeResults, formatCsv, readTable } from '../../src/io/index.js';
import { encoded, encodedText, expectRefusal, planeResults } from './helpers.js';

const GRID = { first: [0, 0], step: [1, 1], count: [3, 2] };
const CUBE = { first: [0, 0, 0], step: [1, 1, 1], count: [3, 2, 2] };
const classResults = (classes) => ({
  targets: GRID,
  bands: [{ name: 'class', classes, values: [0, 1, -1, NaN, 1, 0] }],
});

test('CSV has the targets in order, and an empty cell for no value', async () => {
  expect(await encodedText(planeResults({ ...GRID, first: [0.1, 1], count: [2, 2] }), 'a.CSV')).toBe(
    'x,y,estimate,variance\n0.1,1,10.1,-10.1\n1.1,1,,\n0.1,2,20.1,-20.1\n1.1,2,21.1,-21.1\n',
  );
});

test('labels never become formulas, and keep their commas and quotes', async () => {
  const labels = ['=1+1', '@SUM(A1)', '+cmd', '-2+3', '-9', 'a,"b"\nc', '<b>'];
  const expected = ["'=1+1", "'@SUM(A1)", "'+cmd", "'-2+3", '-9', 'a,"b"\nc', '<b>'];
  const x = labels.map((_, row) => row);
  const bands = [{ name: '=name', classes: labels, values: x }];
  const texts = [formatCsv({ x, '=name': labels }), await encodedText({ targets: { x }, bands }, 'a.tsv')];
  for (const text of texts) expect((await readTable(text)).text("'=name")).toEqual(expected);
});

test('Esri ASCII starts in the north, and each further band has its own file', async () => {
  const results = { ...planeResults(GRID), crs: 'EPSG:32633' };
  expect(await encodedText(results, 'a.asc')).toBe(
    'ncols 3\nnrows 2\nxllcorner -0.5\nyllcorner -0.5\ncellsize 1\nNODATA_value -9999\n10 11 12\n0 -9999 2\n',
  );
  results.bands[1].name = '../x/y';
  expect(Object.keys(await encoded(results, 'a.asc'))).toEqual(['a.asc', 'a.prj', 'a..._x_y.asc', 'a..._x_y.prj']);
});

test("MODFLOW's arrays start with the top layer's northern row", async () => {
  expect(await encodedText(planeResults(CUBE), 'k.mf6')).toBe('1010 1011 1012\n1000 1001 1002\n10 11 12\n0 1e+30 2\n');
  const [{ notes }] = await encodeResults(planeResults(CUBE), 'k.mf6');
  expect(notes[0]).toMatch('NLAY 2, NROW 2, NCOL 3, DELR 1, DELC 1, XORIGIN -0.5, YORIGIN -0.5; TOP 1.5');
});

test('classes are numbered from 1, unless they are whole numbers', async () => {
  expect(await encodedText(classResults(['clay', 'sand']), 'k.mf6', { nodata: 0 })).toBe('0 2 1\n1 2 0\n');
  expect(await encodedText(classResults(['10', '30']), 'k.mf6', { nodata: 0 })).toBe('0 30 10\n10 30 0\n');
  expect((await encodeResults(classResults(['clay', 'sand']), 'k.vtk'))[0].notes).toEqual([
    'class: 1 = clay, 2 = sand',
  ]);
});

test('a line end in a name cannot break a GSLIB header', async () => {
  const results = { targets: { x: [1], y: [2] }, bands: [{ name: 'a\nb', classes: ['c\nd'], values: [0] }] };
  expect((await readTable(await encodedText(results, 'a.gslib'))).columns).toEqual(['x', 'y', 'a b']);
});

test('a stencil blanks every band', async () => {
  const results = { ...planeResults(GRID), stencil: [NaN, 1, 1, 1, 1, NaN] };
  expect(await encodedText(results, 'k.mf6', { nodata: -5 })).toBe('10 11 -5\n-5 -5 2\n');
});

test.each(['csv', 'tif', 'asc', 'gslib', 'vtk', 'mf6'])(
  '.%s is the same when values are computed a run at a time',
  async (type) => {
    const whole = planeResults({ ...GRID, first: [0.5, 0], count: [260, 130] });
    let longest = 0;
    const read = async (start, end) => {
      longest = Math.max(longest, end - start);
      return whole.bands.map(({ values }) => values.slice(start, end));
    };
    const lazy = await encoded({ ...whole, bands: whole.bands.map(({ name }) => ({ name })), read }, `a.${type}`);
    for (const [name, bytes] of Object.entries(await encoded(whole, `a.${type}`)))
      expect(Buffer.compare(lazy[name], bytes)).toBe(0);
    expect(longest).toBeLessThan(260 * 130);
  },
);

test('what a format cannot hold is refused', async () => {
  const points = { targets: { x: [1], y: [2] }, bands: [{ name: 'estimate', values: [-999] }] };
  await expectRefusal(
    () => encoded(points, 'a.tif'),
    'invalid-option',
    /only a 2-D or 3-D grid, but the targets are points/,
  );
  await expectRefusal(() => encoded(planeResults(CUBE), 'a.asc'), 'invalid-option', /only a 2-D grid/);
  await expectRefusal(() => encoded(points, 'a.shp'), 'invalid-option', /\.csv, \.tsv, \.tif/);
  await expectRefusal(() => encoded(points, 'a.gslib'), 'invalid-option', /-999.*--nodata/);
  await expectRefusal(() => encoded({ ...points, crs: 'UTM' }, 'a.csv'), 'invalid-option', /EPSG code/);
  await expectRefusal(() => encoded({ ...points, targets: GRID }, 'a.csv'), 'invalid-data', /equally long/);
});

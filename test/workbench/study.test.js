// Studies, without a browser.
import { readFileSync } from 'node:fs';
import { strToU8 } from 'fflate';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { georeferenceOf } from '../../src/front-ends/workbench/georeference.ts';
import { readBase } from '../../src/front-ends/workbench/jobs/base-map.ts';
import { assignRoles, inspect } from '../../src/front-ends/workbench/jobs/inspection.ts';
import { estimate, validate } from '../../src/front-ends/workbench/jobs/models.ts';
import { readRow } from '../../src/front-ends/workbench/jobs/reading.ts';
import { addFiles } from '../../src/front-ends/workbench/jobs/replacing.ts';
import { fewEnough } from '../../src/front-ends/workbench/page/pictures.ts';
import { idw } from '../../src/index.ts';
import { methodsFor, viewOf } from '../descriptors/workbench.js';

beforeAll(() => vi.stubGlobal('postMessage', () => {}));
afterAll(() => vi.unstubAllGlobals());

const file = (name, text = '') => ({ name, bytes: strToU8(text) });
const rows = Array.from({ length: 40 }, (_, i) => [(i * 37) % 100, (i * 61) % 97]).map(([x, y], i) => [
  x,
  y,
  i === 7 ? 9000 : 10 + (x + y) / 20 + (i % 3),
]);
const mistyped = { 'wells.csv': ['x,y,v', ...rows].join('\n') };

test('files get their roles from what they hold, and a newer copy keeps the role', async () => {
  const [results, locations] = ['results', 'locations'].map((name) =>
    file(`${name}.csv`, readFileSync(`examples/data/synthetic-${name}.csv`, 'utf8')),
  );
  const grid = file('dem.asc', 'ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2');
  const first = await assignRoles([], [file('dem.prj'), grid, locations, results]);
  const roles = {
    'results.csv': 'samples',
    'locations.csv': 'locations',
    'dem.asc': 'covariate',
    'dem.prj': 'sidecar',
  };
  expect(Object.fromEntries(first.map(({ name, role }) => [name, role]))).toEqual(roles);
  const second = await assignRoles(first, [file('locations.csv', 'a'), file('notes.csv', 'a,b\n1,2')]);
  expect(second.filter(({ role }) => role === 'locations')).toEqual([
    { ...file('locations.csv', 'a'), role: 'locations' },
  ]);
  expect(second.at(-1).role).toBe('unused');
  const roleBeside = async (added) => (await assignRoles([{ ...results, role: 'samples' }], [added]))[1].role;
  expect([await roleBeside(locations), await roleBeside(file('notes.csv', 'a,b\n1,2'))]).toEqual([
    'locations',
    'unused',
  ]);
});

test('a mistyped sample is flagged by its line, whichever lines are left out', async () => {
  const { source, site, fitted } = await viewOf(mistyped, { exclude: [2] }, 'idw', { power: 2 });
  expect([...fitted.flagged]).toEqual([[9, expect.stringMatching(/Hard to believe/)]]);
  expect(await readRow(source, 9)).toEqual(['x', 'y', 'v'].map((name, column) => [name, String(rows[7][column])]));
  const [x, y, values] = [0, 1, 2].map((column) =>
    rows.filter((_, row) => row !== 0 && row !== 7).map((row) => row[column]),
  );
  const [expected] = idw({ x, y, values }, { power: 2 }).predict({ x: [rows[7][0]], y: [rows[7][1]] }).estimate;
  expect(validate(site, fitted).estimate[6]).toBeCloseTo(expected, 9);
  expect((await viewOf(mistyped, { exclude: [9] }, 'idw', {})).fitted.flagged.size).toBe(0);
});

test('a setting that names no column says so', async () => {
  await expect(viewOf(mistyped, {}, 'kriging', { measurementError: 'nose' })).rejects.toThrow(/nose/);
});

test('a method that would pass over the barriers is not offered', async () => {
  const wall = JSON.stringify({
    type: 'LineString',
    coordinates: [
      [50.5, 0],
      [50.5, 60],
    ],
  });
  const names = methodsFor((await viewOf({ ...mistyped, 'wall.json': wall }, {}, 'kriging', {})).site);
  expect([names[0], names.includes('idw')]).toEqual(['kriging', false]);
});

test('a site in coordinates of its own keeps its shape on the map, and a raster lies under it the right way up', async () => {
  const site = {
    bounds: [
      [0, 100],
      [0, 100],
    ],
    samples: {},
  };
  const { forward, inverse, isOnEarth } = await georeferenceOf(site);
  expect(isOnEarth).toBe(false);
  forward(inverse([12, 87])).forEach((coordinate, axis) => expect(coordinate).toBeCloseTo([12, 87][axis], 6));
  expect(inverse([100, 100])[0] / inverse([100, 100])[1]).toBeCloseTo(1, 5);

  const grid = file('photo.asc', 'ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 50\n9 5\n5 1');
  const [{ side, pixels }] = await readBase([{ ...grid, role: 'base' }], {}, site);
  const pixelAt = (share) => [...pixels.subarray(4 * (side + 1) * Math.round(share * side)).slice(0, 4)];
  expect([0.1, 0.3, 0.7].map(pixelAt)).toEqual([
    [0, 0, 0, 0],
    [255, 255, 255, 255],
    [0, 0, 0, 255],
  ]);
});

test('a cut through 3-D samples looks up its own covariates', async () => {
  const files = {
    'block.csv': ['x,y,z,v', ...rows.map(([x, y], i) => [x, y, i % 4, (x < 50 ? 10 : 30) + (i % 3)])].join('\n'),
    'side.asc': 'ncols 2\nnrows 1\nxllcorner -100\nyllcorner -20\ncellsize 150\n1 3',
  };
  const { fitted, grids } = await viewOf(files, {}, 'kriging', { variogram: 'nugget(1)', transform: 'none' });
  const cuts = [
    { type: 'plan', level: 1.5 },
    { type: 'section', from: [1, 1], to: [95, 90] },
  ];
  for (const cut of cuts) {
    const values = (await estimate(undefined, fitted, grids, cut)).prediction.estimate;
    expect([values[0], values.at(-1)].map(Math.round)).toEqual([11, 31]);
  }
});

test('logs of points open as they were guessed, and names that are no soils are mapped as units', async () => {
  const points = rows
    .slice(0, 8)
    .flatMap(([x, y]) => ['Upper', 'Upper', 'Lower', 'Lower'].map((name, depth) => [x, y, -depth - 1, name]));
  const { site } = await viewOf({ 'points.csv': ['x,y,z,lithology', ...points].join('\n') }, {}, 'horizons', {});
  expect([site.logged, site.logs.holes.length]).toEqual(['units', 8]);
});

test('a newer copy of the samples leaves out the same rows, wherever they now are', async () => {
  const files = [{ ...file('a.csv', 'x,y,v,note\n1,1,5,\n2,2,900,\n3,3,7,\n3,3,7,\n4,4,800,'), role: 'samples' }];
  const columns = { x: 'x', y: 'y', z: false, value: 'v', geographic: false, crs: 'EPSG:32633' };
  const old = { kind: 'samples', files, reading: {}, columns, exclude: [3, 5, 6] };
  // A row is added, a column is dropped, and 800 is corrected.
  const moved = await addFiles(old, [file('a.csv', 'x,y,v\n0,0,1\n1,1,5\n2,2,900\n3,3,7\n3,3,7\n4,4,8')]);
  expect(moved.source).toMatchObject({ columns, exclude: [4, 6] });
  expect(moved.notice).toMatch(/a\.csv has changed or dropped 1 row/);
  const renamed = await addFiles(old, [file('a.csv', 'east,north,head\n1,1,5')]);
  expect([renamed.source.columns, renamed.source.exclude]).toEqual([{ z: false, crs: 'EPSG:32633' }, undefined]);
  const masked = await addFiles(old, [
    file('edge.geojson', '{"type":"Polygon","coordinates":[[[0,0],[9,0],[0,9],[0,0]]]}'),
  ]);
  expect([masked.source.exclude, masked.notice]).toEqual([old.exclude, undefined]);
});

test('the analyte that is mapped is no secondary to itself', async () => {
  const results = rows.flatMap(([x, y], i) => [`${x},${y},Iron,${i % 7}`, `${x},${y},Zinc,${i % 5}`]);
  const texts = { 'lab.csv': ['x,y,analyte,result', ...results].join('\n') };
  const methodsOf = async (analyte) =>
    methodsFor((await viewOf(texts, { where: { analyte }, secondary: 'Zinc' }, 'idw', {})).site);
  expect(await methodsOf('Iron')).toContain('cokriging');
  expect(await methodsOf('Zinc')).not.toContain('cokriging');
});

test('a guess at how a file is written shows before its columns are confirmed', async () => {
  const bytes = Buffer.from('x,y,Höhe\n1,2,3', 'latin1');
  const { warnings } = await inspect([{ name: 'a.csv', bytes, role: 'samples' }], {});
  expect(warnings.map(({ message }) => message)).toEqual([expect.stringMatching(/windows-1252/)]);
});

test('of too many samples, those in view are drawn once they are few enough', () => {
  const all = [...Array(200 * 200).keys()];
  const within = (side) =>
    fewEnough(all, (row) => [row % 200, Math.floor(row / 200)], [
      [0, 0],
      [side, side],
    ]);
  expect(within(150)).toEqual([]);
  expect(within(1)).toEqual([0, 1, 200, 201]);
});

// Files that were once misread or refused, through the command. Coordinates to compare with are PROJ's.
import { cpSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readRaster } from '../../src/io/index.js';
import { columnsOf, scratch } from '../cli/command.js';
import { workbook } from './helpers.js';

const { cwd, run, read, write } = scratch();
cpSync(new URL('fixtures', import.meta.url), cwd, { recursive: true });
write('five.gpkg', gunzipSync(read('five.gpkg.gz')));

/** Inverse distance weighting gives each sample back at its own place. */
function estimate(line, status = 0) {
  const { stdout, stderr } = run(`estimate ${line} --method idw`, { status });
  const columns = stdout ? columnsOf(stdout) : {};
  return { ...Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, [...values]])), stderr };
}
const firstPoint = (name) => JSON.parse(read(name, 'utf8')).features[0].geometry.coordinates;
const expectNear = (found, wanted, tolerance) =>
  wanted.forEach((value, index) => expect(Math.abs(found[index] - value)).toBeLessThan(tolerance));

describe('lab tables', () => {
  test('analytes are not averaged, and --where chooses one', () => {
    expect(estimate('long.csv --value result', 2).stderr).toMatch(/"analyte".*"Benzene", "Chloride".*--where analyte=/);
    const found = estimate('long.csv --value result --where ANALYTE=benzene --at long.csv');
    expect(found.estimate).toEqual([5, 5, 0.5, 0.5, 12, 12, 40, 40]);
    expect(found.stderr).toMatch(/non-detects.*\(line 4\)/);
  });

  test('tables side by side are joined on the well', () => {
    write('a.csv', 'x,y\n0,0\n0,100\n');
    expect(estimate('side-by-side.csv --value Result --at a.csv').estimate).toEqual([5, 9]);
  });

  test('ND<10 is a non-detect, and nothing advises dropping it', () => {
    const found = estimate('nd-limit.csv --value benzene --at nd-limit.csv');
    expect(found.estimate).toEqual([5, 5, 12, 40]);
    expect(found.stderr).toMatch(/"ND<10", taken as non-detects/);
    expect(found.stderr).not.toMatch(/missing/);
  });

  test('repeats over dates get a warning, and --date a map for one, here and in a test file', () => {
    write('wells.csv', 'name,x,y\nA,0,0\nB,100,0\nC,0,100\n');
    write(
      'series.csv',
      'well,date,head\nA,2010-04-01,1\nA,2011-04-01,3\nB,2010-04-01,5\nC,2010-04-01,7\nC,2011-04-01,9\n',
    );
    const line = 'series.csv --value head --locations wells.csv';
    expect(estimate(`${line} --at wells.csv`).stderr).toMatch(/warning:.*--date latest.*\(lines 3, 6\)/);
    expect(estimate(`${line} --at wells.csv --date 2010`).estimate).toEqual([1, 5, 7]);
    expect(estimate(`${line} --at wells.csv --date latest`).estimate).toEqual([3, 5, 9]);
    const scores = run(`validate ${line} --date latest --method idw --test series.csv --json`).stdout;
    expect(scores).toMatch(/"rmse": 0,/);
  });

  test('locations may be a sheet of the same workbook, or a GIS file with its system', () => {
    const results = [
      ['well', 'v'],
      ['B', 2],
      ['A', 1],
    ];
    write(
      'book.xlsx',
      workbook({
        Results: results,
        Wells: [
          ['well', 'x', 'y'],
          ['A', 0, 0],
          ['B', 9, 9],
        ],
      }),
    );
    expect(estimate('book.xlsx --sheet Results --locations Wells --at book.xlsx#Wells').estimate).toEqual([1, 2]);
    const well = (name, x) => ({
      type: 'Feature',
      properties: { name },
      geometry: { type: 'Point', coordinates: [x, 48.1] },
    });
    write('wells.geojson', JSON.stringify([well('A', 13.8), well('B', 14)]));
    const found = estimate('book.xlsx#Results --locations wells.geojson --crs EPSG:32633 --at wells.geojson');
    expectNear([found.x[0], found.y[0], ...found.estimate], [410_659.22, 5_328_111.31, 1, 2], 0.01);
  });

  test('a depth as z gets a warning, and a minus sign turns it over', () => {
    write('depth.csv', 'x,y,depth,clay\n0,0,1,5\n0,0,9,40\n0,10,1,6\n10,0,9,41\n');
    expect(estimate('depth.csv --value clay --z depth --grid 1x1x2').stderr).toMatch(
      /warning:.*upside down.*--z=-depth/,
    );
    const found = estimate('depth.csv --value clay --z=-depth --at depth.csv');
    expect([found.z, found.estimate]).toEqual([
      [-1, -9, -1, -9],
      [5, 40, 6, 41],
    ]);
    expect(found.stderr).not.toMatch(/upside down/);
  });
});

describe('coordinates', () => {
  test('degrees under Spanish names are projected', () => {
    estimate('spanish.csv --value nivel --x Longitud --y Latitud --crs EPSG:32721 --at spanish.csv -o p.geojson');
    expectNear(firstPoint('p.geojson'), [-58.2, -34.1], 1e-8);
  });

  test.each([
    ['packed-dms.csv --value head --x long_va --y lat_va --at packed-dms.csv', [-81.3428, 36.5347]],
    ['dms.csv --value head --at dms.csv', [13.83611, 48.025]],
    ['fixed-width.txt --value Height --at fixed-width.txt', [8.8493, 47.8413]],
    ['este.csv --at este.csv', [400_000, 6_200_000]],
    ['chinese.csv --at chinese.csv', [116.1, 39.9]],
    ['described.dat --at described.dat', [0, 0]],
  ])('%s', (line, place) => {
    const { x, y } = estimate(line);
    expectNear([x[0], y[0]], place, 5e-5);
  });

  test('full-width brackets in the names of a log', () => {
    expect(run('logs fullwidth-logs.csv').stderr).toMatch(/5\.00 m +sand/);
  });

  test('a row at 0,0 is named', () => {
    expect(estimate('null-island.csv --value head --grid 2x2').stderr).toMatch(/warning:.*far from all.*\(line 5\)/);
  });

  test.each([
    ['lo19.csv', 2048, [19.0945, -31.2978], 5e-5],
    ['nad27.csv', 26743, [-120.165525, 37.818979], 1e-6],
    ['nzmg.csv', 27200, [173.1125, -40.054], 5e-5],
    ['mga2020.csv', 7855, [144.9544, -37.8397], 5e-5],
  ])('%s in EPSG:%i', (name, code, place, tolerance) => {
    expect(run(`estimate ${name} --at ${name} --crs EPSG:${code} --method idw -o p.geojson`).stdout).toBe('');
    expectNear(firstPoint('p.geojson'), place, tolerance);
  });

  test('degrees are projected to axes that point west and south, and to a new datum', async () => {
    const { x, y } = estimate('lo19-lonlat.csv --crs EPSG:2048 --at lo19-lonlat.csv');
    expectNear([x[0], y[0]], [-8568.3, 3_464_239.4], 0.5);
    estimate('gda2020-lonlat.csv --crs EPSG:7855 --grid 2x2 -o g.tif');
    const { grid, crs } = await readRaster(read('g.tif'));
    expect(crs).toBe('EPSG:7855');
    // The first cell's center has the easting of the first sample.
    expectNear(grid.first, [331158.61], 0.01);
  });

  test("a file's own system is converted from, or the conflict is named", () => {
    const found = estimate('five-32633.geojson --crs EPSG:32632 --at five.shp');
    expectNear([found.x[0], found.y[0]], [948_780.9, 5_317_805.48], 0.01);
    expect(found.estimate).toEqual([1, 2, 3, 4, 2.5]);
    expect(estimate('five.csv --crs EPSG:32633 --at custom-crs.tif', 2).stderr).toMatch(/no EPSG code.*EPSG:32633/);
  });

  test('a system with no code is carried to each raster format, and can be given as text', async () => {
    const { crs } = await readRaster(read('custom-crs.tif'));
    estimate('five.csv --at custom-crs.tif -o own.tif -o own.asc -o own.nc');
    for (const name of ['own.tif', 'own.asc', 'own.nc'])
      expect(
        (await readRaster(read(name), { sidecars: name === 'own.asc' ? { '.prj': read('own.prj') } : {} })).crs,
      ).toBe(crs);
    estimate('five.csv --at five.csv --crs own.prj -o p.geojson');
    expectNear(firstPoint('p.geojson'), [16.000668, 47.846951], 1e-5);
  });
});

describe('formats', () => {
  test.each(['five.shp', 'five.gpkg', 'five.gpkg.gz#five', 'five-wkt.csv', 'five.parquet'])('%s', (name) => {
    const found = estimate(`${name} --at five.csv`);
    expect(found.estimate).toEqual([1, 2, 3, 4, 2.5]);
    expect(found.stderr).not.toMatch(/warning/);
  });

  test.each([
    ['lerc-nan.tif', 1],
    ['aux-scale.tif', 10],
    ['grid.nc', 1],
    ['world-file.tif', 1],
    ['f64-predictor2.tif', 1],
  ])('%s has 15 cells with data', (name, divisor) => {
    const found = estimate(`${name} --at five.csv`);
    expect(found.stderr).toMatch(`${name}: 15 rows`);
    expect(found.estimate.slice(1, 4)).toEqual([103, 112, 115].map((value) => value / divisor));
  });

  test('a .prj labels the output, and a raster is a mask', async () => {
    estimate('five.csv --at with-prj.asc -o w.tif');
    expect((await readRaster(read('w.tif'))).crs).toBe('EPSG:32633');
    const { estimate: values, x } = estimate('five.csv --mask custom-crs.tif --grid 4x4');
    expect(x.slice(0, 4)).toEqual([500_050, 500_150, 500_250, 500_350]);
    expect([...values.keys()].filter((cell) => Number.isNaN(values[cell]))).toEqual([12]);
  });

  test('a flag that no file needs is named, and one that any needs is not', () => {
    const idle = (line) =>
      [...estimate(line).stderr.matchAll(/warning: .*: (\S+) has no effect/g)].map(([, flag]) => flag);
    expect(idle('five.csv --at five.shp --sheet 2 --gslib-grid 2x2 --join well')).toEqual([
      '--sheet',
      '--join',
      '--gslib-grid',
    ]);
    expect(idle('grid.nc --at five.csv --decimal point --encoding utf-8 --header 1')).toEqual(['--header']);
  });

  test('more bands than a format holds are refused before the work', () => {
    const { stderr } = run('simulate five.csv --grid 2x2 --realizations 9000 -o r.nc', { status: 2 });
    expect(stderr).toMatch(/at most 8,188 bands/);
  });
});

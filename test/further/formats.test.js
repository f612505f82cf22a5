// Other programs read what we write, and we read what they write: GDAL, VTK and meshio.
import { execFileSync, spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { readMask, readRaster, readTable, toSamples } from '../../src/io/index.js';
import { tiffHeader } from '../../src/io/write-geotiff.js';
import { CLI, scratch } from '../cli/command.js';
import { encoded, expectRefusal, plane, planeResults } from '../io/helpers.js';
import { expectClose } from '../support/helpers.js';

const { cwd, read, write } = scratch();
const tool = (line, input) => {
  const [program, ...words] = line.split(' ');
  return execFileSync(program, words, { cwd, input, encoding: 'utf8', stdio: 'pipe' });
};
const python = (script) => JSON.parse(execFileSync('/usr/bin/python3', ['-c', script], { cwd, encoding: 'utf8' }));
const save = async (results, name, options) => {
  for (const [file, bytes] of Object.entries(await encoded(results, name, options))) write(file, bytes);
};
const info = (name) => JSON.parse(tool(`gdalinfo -json ${name}`));
const valuesAt = (name, x, y) =>
  tool(`gdallocationinfo -valonly -geoloc ${name} ${x} ${y}`).trim().split('\n').map(Number);

// Neither the grid nor its cells are square.
const GRID = { first: [180_005, 330_010], step: [10, 20], count: [7, 4] };
const CUBE = { first: [5, 10, -3], step: [10, 20, 2], count: [4, 3, 2] };
const MAP = { ...planeResults(GRID), crs: 'EPSG:28992' };
const CORNERS = [180_005, 180_065].flatMap((x) => [330_010, 330_070].map((y) => [x, y]));

describe('GDAL reads ours', () => {
  test.each(['a.tif', 'a.asc'])('%s: the right value at each corner, and its gap', async (name) => {
    await save(MAP, name);
    for (const [x, y] of CORNERS) expect(valuesAt(name, x + 4.9, y - 9.9)[0]).toBe(plane(x, y));
    const { size, geoTransform, bands } = info(name);
    expect([size, geoTransform]).toEqual([
      [7, 4],
      [180_000, 10, 0, 330_080, 0, -20],
    ]);
    expect(valuesAt(name, 180_015, 330_010)[0]).toBe(Number(bands[0].noDataValue));
  });

  test("a GeoTIFF's system and the names of its bands", () => {
    const { coordinateSystem, bands } = info('a.tif');
    expect(coordinateSystem.wkt).toMatch(/ID\["EPSG",28992\]\]$/);
    expect(bands.map((band) => band.description)).toEqual(['estimate', 'variance']);
  });

  test('the variance, as a band and as a file', () => {
    const [x, y] = CORNERS[1];
    expect([valuesAt('a.tif', x, y)[1], valuesAt('a.variance.asc', x, y)[0]]).toEqual([-plane(x, y), -plane(x, y)]);
  });

  test('longitude and latitude, and names of bands and classes with markup', async () => {
    const [name, classes] = ['<b>Zn & "Pb"</b> µg', ['=clay', '</Item>&amp;']];
    const results = {
      targets: { first: [5, 50], step: [1, 1], count: [2, 1] },
      bands: [{ name, classes, values: [1, 0] }],
      geographic: true,
    };
    for (const file of ['b.tif', 'b.asc']) {
      await save(results, file);
      expect(valuesAt(file, 5, 50)).toEqual([2]);
    }
    const { coordinateSystem, bands } = info('b.tif');
    expect(coordinateSystem.wkt).toMatch(/ID\["EPSG",4326\]\]$/);
    expect(bands[0]).toMatchObject({
      description: name,
      metadata: { '': { CLASS_1: classes[0], CLASS_2: classes[1] } },
    });
    expect(info('b.asc').bands[0].categories).toEqual(['', ...classes]);
  });

  test('a 3-D grid has its layers as bands, from the top', async () => {
    await save(planeResults(CUBE), 'c.tif');
    const [top, bottom] = [plane(35, 30, -1), plane(35, 30, -3)];
    expect(valuesAt('c.tif', 35, 30)).toEqual([top, bottom, -top, -bottom]);
    expect(info('c.tif').bands[1].description).toBe('estimate z=-3');
  });

  test('BigTIFF, which grids past 4 GB need', async () => {
    const strips = (await encoded(MAP, 'a.tif'))['a.tif'].subarray(
      tiffHeader({ ...MAP, label: { code: 28992 } }, GRID, NaN).length,
    );
    write('big.tif', Buffer.concat([tiffHeader({ ...MAP, label: { code: 28992 } }, GRID, NaN, 0), strips]));
    expect(read('big.tif')[2]).toBe(43);
    for (const [x, y] of CORNERS) expect(valuesAt('big.tif', x, y)).toEqual([plane(x, y), -plane(x, y)]);
  });

  test("contours, which GDAL's own projection takes back to their level", async () => {
    const levels = [plane(180_030, 330_035), plane(180_030, 330_055)];
    await save(MAP, 'a.geojson', { levels });
    const { features } = JSON.parse(tool('ogr2ogr -f GeoJSON -t_srs EPSG:28992 /vsistdout/ a.geojson'));
    expect(features.map(({ properties }) => properties.level)).toEqual(levels);
    // The plane rises by 10 in a meter, so this is within 10 cm.
    for (const { properties, geometry } of features)
      for (const vertex of geometry.coordinates.flat())
        expect(Math.abs(plane(...vertex) - properties.level)).toBeLessThan(1);
  });

  test("MODFLOW's array has the rows that GDAL finds from the north", async () => {
    await save(MAP, 'k.mf6', { nodata: -9999 });
    const rows = tool('gdal_translate -q -of XYZ a.asc /vsistdout/').trim().split('\n');
    expect(python("import json, numpy; print(json.dumps(numpy.loadtxt('k.mf6').ravel().tolist()))")).toEqual(
      rows.map((row) => +row.split(' ')[2]),
    );
  });
});

describe('VTK and meshio read ours', () => {
  const centers = {
    vtk: (name) => `
import json, vtk
from vtk.util.numpy_support import vtk_to_numpy as array
reader = vtk.vtkDataSetReader(); reader.SetFileName('${name}'); reader.Update(); data = reader.GetOutput()
centers = vtk.vtkCellCenters(); centers.SetInputData(data); centers.Update()
held = data.GetCellData() if data.GetCellData().GetNumberOfArrays() else data.GetPointData()
bands = {held.GetArrayName(i): array(held.GetArray(i)).tolist() for i in range(held.GetNumberOfArrays())}
print(json.dumps([array(centers.GetOutput().GetPoints().GetData()).tolist(), bands]).replace('NaN', 'null'))`,
    meshio: (name) => `
import json, meshio, urllib.parse
mesh = meshio.read('${name}')
held = {name: blocks[0] for name, blocks in mesh.cell_data.items()} or mesh.point_data
bands = {urllib.parse.unquote(name): values.ravel().tolist() for name, values in held.items()}
print(json.dumps([mesh.points[mesh.cells[0].data].mean(axis=1).tolist(), bands]).replace('NaN', 'null'))`,
  };
  const points = { x: [1, 2, 3], y: [4, 5, 6], z: [7, 8, 9] };
  const scattered = {
    targets: points,
    bands: [1, -1].map((sign) => ({ name: 'estimate', values: [7041 * sign, NaN, 9063 * sign] })),
  };
  const cases = { 'a map': planeResults(GRID), 'a cube': planeResults(CUBE), points: scattered };

  // VTK is too large for CI to install, so only meshio is required.
  const hasVtk = spawnSync('/usr/bin/python3', ['-c', 'import vtk']).status === 0;

  test.for(Object.keys(centers).flatMap((reader) => Object.keys(cases).map((kind) => [reader, kind])))(
    '%s, %s',
    async ([reader, kind], { skip }) => {
      skip(reader === 'vtk' && !hasVtk, 'python3-vtk9 is not installed');
      const results = cases[kind];
      results.bands[1].name = 'minus 100% µg';
      await save(results, 'a.vtk');
      const [places, bands] = python(centers[reader]('a.vtk'));
      const expected = places.map((place, cell) => (cell === 1 ? null : plane(...place)));
      expect(expected.length).toBe(results.bands[0].values.length);
      expect(bands).toEqual({ estimate: expected, 'minus 100% µg': expected.map((value) => value && -value) });
    },
  );
});

describe("we read GDAL's", () => {
  test.each([
    '-ot Float32 -co COMPRESS=LZW',
    '-co COMPRESS=DEFLATE -co PREDICTOR=3 -co TILED=YES -co INTERLEAVE=PIXEL',
    '-ot Int32 -co COMPRESS=DEFLATE -co PREDICTOR=2',
    '-ot Float32 -co COMPRESS=DEFLATE -co ENDIANNESS=BIG',
    '-co BIGTIFF=YES -co COMPRESS=PACKBITS -mo AREA_OR_POINT=Point',
    '-ot Int32 -co COMPRESS=LZW -co PREDICTOR=2 -co ENDIANNESS=BIG',
    '-of COG -co COMPRESS=ZSTD',
    '-ot Int16 -scale 3480000 3480010 0 20 -b 1 -a_scale 0.5 -a_offset 3480000',
    '-of AAIGrid -b 1',
    '-of GSAG -b 1',
  ])('gdal_translate %s', async (flags) => {
    await save(MAP, 'source.tif', { nodata: -9999 });
    tool(`gdal_translate -q ${flags} source.tif theirs`);
    const { grid, bands, crs } = await readRaster(read('theirs'));
    expect(grid).toEqual(GRID);
    expect(bands[0].values).toEqual(MAP.bands[0].values);
    expect(crs).toBe(/AAIGrid|GSAG/.test(flags) ? undefined : 'EPSG:28992');
  });

  test('a TIFF that lies nowhere, or that the decoder would misread, is refused', async () => {
    tool('gdal_translate -q -ot Float32 -co COMPRESS=LZW -co PREDICTOR=3 -co ENDIANNESS=BIG source.tif odd.tif');
    await expectRefusal(() => readRaster(read('odd.tif')), 'invalid-file', /big-endian with a predictor/);
    tool('gdal_translate -q -co PROFILE=BASELINE source.tif plain.tif');
    await expectRefusal(() => readRaster(read('plain.tif')), 'invalid-file', /does not say where it lies/);
  });

  test.each(['t.xlsx', 't.geojson'])('ogr2ogr %s', async (name) => {
    write('t.csv', 'x,y,day,v\n180000.5,330000,2020-03-01,1.234\n180100,330200,2020-03-02,\n');
    const geometry = '-oo X_POSSIBLE_NAMES=x -oo Y_POSSIBLE_NAMES=y -oo KEEP_GEOM_COLUMNS=NO -a_srs EPSG:28992';
    tool(`ogr2ogr ${name} t.csv -oo AUTODETECT_TYPE=YES${name.endsWith('json') ? ` ${geometry}` : ''}`);
    const table = await readTable(read(name));
    const { x, values, geographic } = toSamples(table);
    expect([[...x], [...values], geographic]).toEqual([[180_000.5, 180_100], [1.234, NaN], false]);
    expect(table.text('day')).toEqual(['2020-03-01', '2020-03-02']);
  });

  test.each([
    ['EPSG:28992', 5.7, 51],
    ['EPSG:27700', -1.5, 53],
    ['EPSG:25832', 9.5, 50],
    ['EPSG:2263', -73.9, 40.7],
    ['EPSG:2056', 8, 47],
    ['EPSG:5070', -100, 40],
  ])('a mask lands in %s within three units of where GDAL puts it', async (crs, x, y) => {
    const mask = await readMask(
      {
        type: 'Polygon',
        coordinates: [
          [
            [x, y],
            [x + 1, y],
            [x, y + 1],
          ],
        ],
      },
      { crs },
    );
    const theirs = tool(`gdaltransform -s_srs OGC:CRS84 -t_srs ${crs} -output_xy`, `${x} ${y}`).split(' ').map(Number);
    expectClose(mask.coordinates[0][0][0], theirs, 3 / Math.max(...theirs));
  });
});

test('a progress bar shows on a terminal, for long work only', () => {
  write('few.csv', `x,y,v\n${Array.from({ length: 1500 }, (_, i) => `${i},${(i * i) % 1499},${i % 7}`).join('\n')}`);
  const onTerminal = (grid) =>
    python(`
import json, os, pty, subprocess
ours, theirs = pty.openpty()
child = subprocess.Popen(['${process.execPath}', '${CLI}', *'estimate few.csv --variogram spherical(sill=1,range=90) --grid ${grid} -o p.tif'.split()], stderr=theirs)
os.close(theirs); seen = b''
try:
    while b'%' not in seen: seen += os.read(ours, 999)
except OSError: pass
child.kill(); print(json.dumps(seen.decode(errors='ignore')))`);
  expect(onTerminal('2000x2000')).toMatch(/Estimating .* \d+%/);
  expect(onTerminal('2x2')).not.toMatch(/Estimating/);
});

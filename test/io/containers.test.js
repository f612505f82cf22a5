// The forms that a file comes in, and the formats that need no GDAL to make.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { utils, write } from '@e965/xlsx';
import { build } from 'esbuild';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { idw } from '../../src/index.js';
import { readCsv, readMask, readRaster, readTable, toSamples } from '../../src/io/index.js';
import { warningCodes } from '../support/helpers.js';
import { bytes, encoded, expectRefusal, planeResults, workbook } from './helpers.js';

const fixture = (name) => new Uint8Array(readFileSync(new URL(`fixtures/${name}`, import.meta.url)));
const CSV = 'x,y,v\n1,2,3\n4,5,6\n';
const valuesOf = async (...given) => [...toSamples(await readTable(...given)).values];

describe('a file may come as', () => {
  test.each([
    ['a Blob', () => new Blob([CSV])],
    ['a Response', () => new Response(CSV)],
    ['gzip', () => gzipSync(CSV)],
    [
      'a zip',
      () => zipSync({ 'read me.txt': bytes('Hello'), 'data/a.csv': bytes(CSV), '__MACOSX/._a.csv': bytes('?') }),
    ],
    [
      'records',
      () => [
        { x: 1, y: 2, v: 3 },
        { x: 4, y: 5, v: '6' },
      ],
    ],
    ['records in JSON', () => '[{"x":1,"y":2,"v":3},{"x":4,"y":5,"v":6}]'],
  ])('%s', async (_, make) => expect(await valuesOf(make())).toEqual([3, 6]));

  test('a File, with its name', async () => expect((await readCsv(new File([CSV], 'a.csv'))).name).toBe('a.csv'));

  test('but not as a failed response, and toSamples says what it needs', async () => {
    await expectRefusal(() => readTable(new Response('x,y\n1,2', { status: 404 })), 'invalid-file', /status 404/);
    for (const data of [[{ x: 1 }], { type: 'FeatureCollection', features: [] }])
      await expectRefusal(() => toSamples(data), 'invalid-data', /records or GeoJSON through await readTable/);
  });
});

test('readCsv brings no other reader into a bundle', async () => {
  const { outputFiles, metafile } = await build({
    stdin: { contents: "export { readCsv, toSamples } from './dist/io.js';", resolveDir: '.' },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
    metafile: true,
  });
  const kept = Object.entries(Object.values(metafile.outputs)[0].inputs).filter(([, part]) => part.bytesInOutput > 0);
  const packages = kept.map(([path]) => path).join(' ');
  expect(packages).toMatch('papaparse');
  expect(packages).not.toMatch(
    /geotiff|proj4|epsg|sqlite|sheetjs|saxen|fflate|hyparquet|xmldom|shpjs|netcdf|betterknown/,
  );
  expect(gzipSync(outputFiles[0].contents).length).toBeLessThan(50_000);
});

test.each([
  ['\x89HDF\r\n\x1a\n\0', /NetCDF-4 or HDF5/],
  ['fgb\x03fgb\0', /FlatGeobuf/],
  ['LASF\0\0', /point cloud/],
  ['7z\xbc\xaf\x27\x1c\0', /7-Zip/],
  ['<?xml version="1.0"?><gpx></gpx>', /GPX/],
  ['{"type":"Topology"}', /TopoJSON/],
  ['\x07\0\0\x01\x02', /no binary format that Aquifold knows/],
])('another format is refused by name: %j', (start, message) =>
  expectRefusal(() => readTable(Buffer.from(start, 'latin1')), 'invalid-file', message),
);

describe('shapefiles', () => {
  const parts = () =>
    Object.fromEntries(['shp', 'dbf', 'prj'].map((ending) => [`gis/five.${ending}`, fixture(`five.${ending}`)]));

  test('in a zip, with their system', async () => {
    expect(await readTable(zipSync(parts()))).toMatchObject({
      crs: 'EPSG:32633',
      geographic: false,
      rowCount: 5,
      warnings: [],
    });
  });

  test('leave out a deleted record, and say when the attributes are missing', async () => {
    const sidecars = parts();
    const table = sidecars['gis/five.dbf'];
    table[table[8] + table[10]] = '*'.charCodeAt(0);
    expect(await valuesOf(fixture('five.shp'), { sidecars })).toEqual([1, 3, 4, 2.5]);
    expect(warningCodes(await readTable(fixture('five.shp')))).toEqual(['sidecar-missing']);
  });
});

test('Parquet keeps its text, decimals, dates and gaps', async () => {
  const table = await readTable(fixture('wells.parquet'));
  expect(table.columns.map((column) => table.text(column).join())).toEqual([
    'Brønn 1,W2,W3',
    '1200.5,1450,900',
    '300,310,2500',
    '12.3,,0.7',
    '2024-03-01,2024-03-02,',
  ]);
});

test('KML gives its points as samples and its polygons as a mask, plain or zipped', async () => {
  const text = `<?xml version="1.0"?><kml xmlns="http://www.opengis.net/kml/2.2"><Document>
    <Placemark><ExtendedData><Data name="head"><value>3</value></Data></ExtendedData><Point><coordinates>13.5,48,0</coordinates></Point></Placemark>
    <Placemark><description><![CDATA[<table><tr><td>head</td><td>6</td></tr></table>]]></description><Point><coordinates>14,48.5</coordinates></Point></Placemark>
    <Placemark><Polygon><outerBoundaryIs><LinearRing><coordinates>13,47 15,47 15,49 13,47</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark>
  </Document></kml>`;
  expect(toSamples(await readTable(zipSync({ 'doc.kml': bytes(text) })))).toMatchObject({
    geographic: true,
    x: Float64Array.of(13.5, 14),
    values: Float64Array.of(3, 6),
  });
  expect((await readMask(text)).coordinates[0][0][1]).toEqual([15, 47]);
});

test('a bad value beside an angle or WKT does not make its row a title', async () => {
  for (const place of ['POINT (1 2)', "48°01'"])
    expect((await readTable(`place,v\n${place},inf\n${place},2\n${place},3\n`)).rowCount).toBe(3);
});

test('a column of WKT gives points with their system, or a mask', async () => {
  const table = await readTable('geom;v\n"SRID=4326;MULTIPOINT ((1 2), (3 4))";1\n"SRID=4326;point(5 6)";2,5\n');
  expect(toSamples(table)).toMatchObject({
    geographic: true,
    y: Float64Array.of(2, 4, 6),
    values: Float64Array.of(1, 1, 2.5),
  });
  expect((await readMask('id,wkt\n1,"POLYGON ((0 0, 9 0, 9 9, 0 0))"')).coordinates[0][0]).toHaveLength(4);
  await expectRefusal(() => readTable('wkt,v\nPOINT (1 2),1\nPOINT (1,2\n'), 'invalid-file', /line 3/);
});

describe('workbooks', () => {
  test.each(['xls', 'ods', 'xlsb', 'xlsx'])('.%s, with its dates, past a hidden sheet', async (bookType) => {
    const book = utils.book_new();
    const rows = [
      ['well', 'x', 'y', 'v', 'day'],
      ['Brønn', 1.5, 2, '<3', { t: 'n', v: 45_352, z: 'dd/mm/yyyy' }],
    ];
    utils.book_append_sheet(
      book,
      utils.aoa_to_sheet([
        ['x', 'y'],
        [7, 8],
      ]),
      'Old',
    );
    utils.book_append_sheet(book, utils.aoa_to_sheet(rows), 'New');
    book.Workbook = { Sheets: [{ Hidden: 1 }, { Hidden: 0 }] };
    const table = await readTable(write(book, { bookType, type: 'array' }), bookType === 'ods' ? { sheet: 2 } : {});
    expect(table.columns.flatMap((column) => table.text(column))).toEqual(['Brønn', '1.5', '2', '<3', '2024-03-01']);
    expect(table.warnings).toEqual([]);
  });

  test('a long sheet, with a formula and cells that give no place', async () => {
    const row = '<row><c><v>1</v></c><c><v>2</v></c><c><f>A1+B1</f><v>3</v></c></row>';
    const table = await readTable(workbook({ A: row.repeat(150_000) }));
    expect([table.rowCount, table.lines[149_999], table.numbers('column3')[149_999]]).toEqual([150_000, 150_000, 3]);
  });
});

describe('fixed widths', () => {
  test('names and cells with spaces, and blank cells', async () => {
    const table = await readTable(`Well name       X      Y  Water level
Old Mill     10.5    200         12.5
North         300   45.5
Far Field 2  1200      7          3.5
`);
    expect(table.columns.map((column) => [column, ...table.text(column)].join())).toEqual([
      'Well name,Old Mill,North,Far Field 2',
      'X,10.5,300,1200',
      'Y,200,45.5,7',
      'Water level,12.5,,3.5',
    ]);
  });

  test('a row that is not lined up is still an error', () =>
    expectRefusal(() => readTable('x  y  v\n100  2  3\n4  500\n7  8  9\n'), 'invalid-file', /line 3/));
});

test.each([
  ['a grid', { first: [5, 10], step: [10, 20], count: [4, 3] }],
  ['a cube', { first: [5, 10, -3], step: [10, 20, 2], count: [4, 3, 2] }],
])('NetCDF gives back %s', async (_, grid) => {
  const results = { ...planeResults(grid), crs: 'EPSG:28992' };
  expect(await readRaster((await encoded(results, 'a.nc'))['a.nc'])).toMatchObject({
    grid,
    bands: results.bands,
    crs: 'EPSG:28992',
  });
});

test('NetCDF gives back points', async () => {
  const results = { targets: { x: [13, 14], y: [48, 49] }, geographic: true, bands: [{ name: 'v', values: [3, NaN] }] };
  expect(toSamples(await readTable((await encoded(results, 'a.nc'))['a.nc']))).toMatchObject({
    geographic: true,
    y: Float64Array.of(48, 49),
    values: Float64Array.of(3, NaN),
  });
});

test('a raster as a mask keeps exactly its cells of 1, holes and corners included', async () => {
  const model = idw({ x: [0], y: [0], values: [1] });
  const cells = fc.array(fc.constantFrom(0, 1, 1), { minLength: 42, maxLength: 42 }).filter((all) => all.includes(1));
  const property = fc.asyncProperty(cells, async (all) => {
    const mask = await readMask(`DSAA 7 6 0.5 6.5 0.5 5.5 0 1 ${all.join(' ')}`);
    const { estimate } = model.predict({ first: [0.1, 0.1], step: [1, 1], count: [7, 6], mask });
    expect(Array.from(estimate, (value) => Number(value === 1))).toEqual(all);
  });
  await fc.assert(property, { seed: 1, numRuns: 50 });
});

test('a raster with too many bands is refused from its header', async () => {
  const { 'a.tif': tiff } = await encoded(
    { targets: { first: [0, 0], step: [1, 1], count: [1, 1] }, bands: Array(16_001).fill({ name: 'v', values: [1] }) },
    'a.tif',
  );
  await expectRefusal(() => readRaster(tiff), 'too-large', /16,000 bands/);
});

test.each(['five.shp', 'five.dbf', 'five.parquet', 'grid.nc', 'lerc-nan.tif', 'custom-crs.tif', 'five.gpkg.gz'])(
  'a damaged %s is read, or refused with our own error',
  async (name) => {
    const whole = fixture(name);
    const change = fc.tuple(fc.nat(whole.length - 1), fc.constantFrom(0, 1, 127, 128, 255), fc.boolean());
    const property = fc.asyncProperty(change, async ([at, byte, cut]) => {
      const damaged = cut ? whole.slice(0, at) : whole.with(at, byte);
      await readTable(damaged).catch((error) => expect(error.name, error.stack).toBe('AquifoldError'));
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
  },
);

// GIS files that GDAL makes, and coordinate systems against GDAL and PROJ.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { canConvert, conversionWarnings, identifyCrs, labelOf, projection, WGS84 } from '../../src/io/crs.js';
import { readMask, readRaster, readTable, toSamples } from '../../src/io/index.js';
import { scratch } from '../cli/command.js';
import { encoded, planeResults } from '../io/helpers.js';

const { cwd, list, read, write } = scratch();
const tool = (line, ...more) => {
  const [program, ...words] = line.split(' ');
  return execFileSync(program, [...words, ...more], { cwd, encoding: 'utf8', stdio: 'pipe', maxBuffer: 1e9 });
};
const python = (script) =>
  tool('/usr/bin/python3 -c', `from osgeo import gdal, osr\nimport numpy, json\ngdal.UseExceptions()\n${script}`);
/** A file with those beside it. */
function open(reader, name, options) {
  const beside = list().filter((other) => other.startsWith(name.replace(/\.\w+$/, '.')));
  return reader(read(name), {
    name,
    sidecars: Object.fromEntries(beside.map((other) => [other, read(other)])),
    ...options,
  });
}

describe('every current projected EPSG system', () => {
  const script = fileURLToPath(new URL('support/crs-answers.py', import.meta.url));
  const answers = JSON.parse(tool('/usr/bin/python3', script, process.env.AQUIFOLD_CRS_STEP ?? '20'));
  const apart = (a, b, { unit }) => Math.hypot(a[0] - b[0], a[1] - b[1]) * unit;
  const usable = async (key) => {
    const flags = await Promise.all(answers.map((answer) => answer[key] && canConvert(`EPSG:${answer.code}`)));
    return answers.filter((_, index) => flags[index]);
  };

  test('is known, and projects as PROJ does to within 5 cm, or is refused', async () => {
    const able = await usable('projected');
    const off = [];
    for (const answer of able) {
      const { code, base, angles, projected } = answer;
      const [there, back] = [await projection(base, `EPSG:${code}`), await projection(`EPSG:${code}`, base)];
      if (!(apart(there(angles), projected, answer) < 0.05 && apart(there(back(projected)), projected, answer) < 0.05))
        off.push(code);
    }
    console.log(`${able.length} of ${answers.length} systems are converted.`);
    expect(off).toEqual([]);
    expect(able.length).toBeGreaterThan(0.99 * answers.length);
  });

  test('goes to WGS 84 as PROJ does to within 10 m, or says how far off it may be', async () => {
    const able = await usable('fromWgs84');
    const distances = [];
    for (const answer of able) {
      const crs = `EPSG:${answer.code}`;
      const distance = apart((await projection(WGS84, crs))(answer.degrees), answer.fromWgs84, answer);
      // The place in New Zealand's old grid lies far out at sea, where PROJ's datum grid only extrapolates.
      if ((await conversionWarnings(crs, WGS84, answer.fromWgs84)).length === 0)
        expect(distance, crs).toBeLessThan(answer.base === 'EPSG:4272' ? 14 : 10);
      distances.push(distance);
    }
    const shares = [1, 10].map((limit) => distances.filter((distance) => distance < limit).length);
    console.log(`Of ${able.length} with a shift, ${shares[0]} are within 1 m and ${shares[1]} within 10 m.`);
    expect(shares[0]).toBeGreaterThan(0.9 * able.length);
  });

  test("is the same in WKT 2, Esri's WKT, GDAL's and ours, or refused", async () => {
    let [count, refused, identified] = [0, 0, 0];
    const able = await usable('texts');
    for (const answer of able) {
      const { code, base, angles, projected, texts } = answer;
      for (const whole of [...texts.filter(Boolean), (await labelOf(`EPSG:${code}`)).wkt]) {
        const text = whole.replace(/,(ID\["EPSG",\d+|AUTHORITY\["EPSG","\d+")\]\]$/, ']');
        count++;
        if (!(await canConvert(text))) refused++;
        else expect(apart((await projection(base, text))(angles), projected, answer), text).toBeLessThan(0.05);
      }
      if (texts[1] && (await identifyCrs(texts[1])) === `EPSG:${code}`) identified++;
    }
    expect(refused).toBeLessThan(0.03 * count);
    expect(identified).toBeGreaterThan(0.9 * able.length);
  });

  test('is read by GDAL from our WKT', async () => {
    const able = await usable('texts');
    const labels = await Promise.all(able.map(({ code }) => labelOf(`EPSG:${code}`)));
    write(
      'ours.json',
      JSON.stringify(labels.map(({ wkt }, i) => [wkt.replace(/,AUTHORITY\["EPSG","\d+"\]\]$/, ']'), able[i].degrees])),
    );
    const places = JSON.parse(
      python(`
def place(text, degrees):
    system = osr.SpatialReference(text)
    base = system.CloneGeogCS()
    for each in [system, base]: each.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return osr.CoordinateTransformation(base, system).TransformPoint(degrees[0] - float(system.GetAttrValue('PRIMEM', 1)), degrees[1])
print(json.dumps([place(*pair) for pair in json.load(open('ours.json'))]))`),
    );
    expect(
      able.filter((answer, i) => !(apart(places[i], answer.projected, answer) < 0.05)).map(({ code }) => code),
    ).toEqual([]);
  });
});

describe('GeoTIFF', () => {
  // The value is the cell's number from the north-west. The western 16 columns of the northern 16 rows have no data.
  const expected = Float64Array.from({ length: 40 * 35 }, (_, i) => {
    const [row, column] = [34 - Math.floor(i / 40), i % 40];
    return row < 16 && column < 16 ? NaN : 1 + column + 40 * row;
  });
  const TILES = "'TILED=YES', 'BLOCKXSIZE=16', 'BLOCKYSIZE=16'";
  const KINDS = {
    sparse: `make(1, 'Int16', [${TILES}, 'SPARSE_OK=TRUE'], zeroed)`,
    mask: "gdal.SetConfigOption('GDAL_TIFF_INTERNAL_MASK', 'YES'); masked(make(1, 'Int16', [], zeroed))",
    'outer-mask': "gdal.SetConfigOption('GDAL_TIFF_INTERNAL_MASK', 'NO'); masked(make(1, 'Int16', [], zeroed))",
    alpha: "made = make(2, 'UInt16', ['ALPHA=YES'], zeroed); made.GetRasterBand(2).WriteArray(valid); made = None",
    ...Object.fromEntries(
      ['LERC', 'LERC_DEFLATE', 'LERC_ZSTD'].map((kind) => [
        kind,
        `make(1, 'Float32', [${TILES}, 'COMPRESS=${kind}'], gapped)`,
      ]),
    ),
    'lerc-strips': "make(2, 'Float64', ['COMPRESS=LERC', 'BLOCKYSIZE=8'], gapped)",
    differences: "make(2, 'Float64', ['COMPRESS=LZW', 'PREDICTOR=2'], gapped)",
    'big-endian': "make(2, 'Float64', ['COMPRESS=LZW', 'PREDICTOR=2', 'ENDIANNESS=BIG'], gapped)",
  };
  const SYSTEMS = [
    '+proj=aea +lat_1=29.5 +lat_2=45.5 +lat_0=23 +lon_0=-95 +datum=NAD83',
    '+proj=lcc +lat_1=33 +lat_2=45 +lat_0=39 +lon_0=-97 +x_0=100000 +datum=NAD27 +units=us-ft',
    '+proj=lcc +lat_1=46 +lat_0=46 +lon_0=3 +k_0=0.999 +ellps=intl +towgs84=-87,-98,-121',
    '+proj=sinu +R=6371007.181',
    '+proj=laea +lat_0=50 +lon_0=9 +ellps=GRS80',
    '+proj=stere +lat_0=-90 +lat_ts=-70 +lon_0=20 +datum=WGS84',
    '+proj=utm +zone=33 +datum=WGS84 +units=ft',
    '+proj=moll +lon_0=10 +datum=WGS84',
  ];
  python(`
values = 1.0 + numpy.arange(40 * 35).reshape(35, 40)
valid = numpy.full(values.shape, 255); valid[:16, :16] = 0
zeroed, gapped = numpy.where(valid, values, 0), numpy.where(valid, values, numpy.nan)
def make(bands, kind, options, array):
    made = gdal.GetDriverByName('GTiff').Create(name, 40, 35, bands, gdal.GetDataTypeByName(kind), options)
    made.SetGeoTransform([400000, 10, 0, 300000, 0, -10])
    for band in range(bands): made.GetRasterBand(band + 1).WriteArray(array)
    return made
def masked(made):
    made.CreateMaskBand(gdal.GMF_PER_DATASET); made.GetRasterBand(1).GetMaskBand().WriteArray(valid)
${Object.entries(KINDS)
  .map(([name, code]) => `name = '${name}.tif'; ${code}`)
  .join('\n')}
for index, text in enumerate(${JSON.stringify(SYSTEMS)}):
    name = f'own{index}.tif'; system = osr.SpatialReference(); system.ImportFromProj4(text)
    made = make(1, 'Float32', [], gapped); made.SetSpatialRef(system); made = None`);

  test.each(Object.keys(KINDS))('has its values and gaps with %s', async (name) => {
    const { bands } = await open(readRaster, `${name}.tif`);
    for (const { values } of bands) expect(values).toEqual(expected);
  });

  test.each(SYSTEMS.map((text, index) => [text, index]))(
    'in %s lies where GDAL puts it, and so do our copies',
    async (text, index) => {
      const { grid, bands, crs } = await open(readRaster, `own${index}.tif`);
      const corner = (name) => JSON.parse(tool(`gdalinfo -json ${name}`)).wgs84Extent.coordinates[0][0];
      const wanted = corner(`own${index}.tif`);
      const expectCorner = (place) => place.forEach((degrees, axis) => expect(degrees).toBeCloseTo(wanted[axis], 4));
      for (const system of [crs, text]) expectCorner((await projection(system, WGS84))([400_000, 300_000]));
      for (const [name, system] of [
        ['copy.tif', crs],
        ['copy.asc', crs],
        ['copy.nc', crs],
        ['text.tif', text],
      ]) {
        for (const [file, bytes] of Object.entries(await encoded({ targets: grid, bands, crs: system }, name)))
          write(file, bytes);
        expectCorner(corner(name));
      }
    },
  );
});

describe('vector formats', () => {
  write(
    'wells.csv',
    'name,lon,lat,day,head\nBrønn,13.5,48.25,2024-03-01,12.25\nW2,14,48.5,2024-03-02,\nW3,14.5,48,2024-03-03,-3.5\n',
  );
  write('wells.csvt', 'String,Real,Real,Date,Real\n');
  write('site.csv', 'id,WKT\n1,"POLYGON ((13 47,13 49,15 49,15 47,13 47),(14 48,14.5 48,14 48.5,14 48))"\n');
  const POINTS = 'wells.csv -oo X_POSSIBLE_NAMES=lon -oo Y_POSSIBLE_NAMES=lat -s_srs EPSG:4326';

  test.each([
    ['a.shp', '-t_srs EPSG:25833'],
    ['b.shp', '-t_srs EPSG:4326 -lco ENCODING=UTF-8 -dim XYM'],
    ['a.shp.zip', '-t_srs EPSG:31287'],
    ['c.gpkg', '-t_srs EPSG:3035 -dim XYM'],
    ['d.kml', '-t_srs EPSG:4326 -f KML'],
    ['e.kmz', '-t_srs EPSG:4326 -f LIBKML'],
    ['f.ods', '-t_srs EPSG:4326'],
    ['g.xlsx', '-t_srs EPSG:4326'],
    ['h.nc', '-t_srs EPSG:4326 -dsco GEOMETRY_ENCODING=WKT -dsco FORMAT=NC -select head'],
  ])('points in %s', async (name, flags) => {
    tool(`ogr2ogr ${name} ${POINTS} ${flags}`);
    const table = await open(readTable, name);
    const { x, y, z, values } = toSamples(table, { value: 'head' });
    expect([[...values], z]).toEqual([[12.25, NaN, -3.5], undefined]);
    expect(table.crs ?? WGS84).toBe(/EPSG:\d+/.exec(flags)[0]);
    (await projection(table.crs ?? WGS84, WGS84))([x[0], y[0]]).forEach((degrees, axis) =>
      expect(degrees).toBeCloseTo([13.5, 48.25][axis], 4),
    );
    if (name !== 'h.nc')
      expect([table.text('name')[0], table.text('day')[0].replace(/\D/g, '')]).toEqual(['Brønn', '20240301']);
  });

  test.each(['m.shp', 'm.kml', 'c.gpkg'])('a mask with a hole in %s', async (name) => {
    tool(
      `ogr2ogr ${name} site.csv -s_srs EPSG:4326 -t_srs EPSG:${name === 'm.kml' ? 4326 : 32633} -nlt POLYGON${name === 'c.gpkg' ? ' -update' : ''}`,
    );
    const { coordinates } = await open(readMask, name, { crs: WGS84 });
    const rounded = coordinates[0].map((ring) =>
      [...new Set(ring.map((place) => place.map((value) => +value.toFixed(6)).join()))].sort(),
    );
    expect(rounded).toEqual([
      ['13,47', '13,49', '15,47', '15,49'],
      ['14,48', '14,48.5', '14.5,48'],
    ]);
  });
});

describe('NetCDF', () => {
  const results = { ...planeResults({ first: [180_005, 330_010], step: [10, 20], count: [7, 4] }), crs: 'EPSG:28992' };

  test('GDAL reads ours', async () => {
    write('ours.nc', (await encoded(results, 'ours.nc'))['ours.nc']);
    const { geoTransform, coordinateSystem } = JSON.parse(tool('gdalinfo -json NETCDF:ours.nc:variance'));
    expect(geoTransform).toEqual([180_000, 10, 0, 330_080, 0, -20]);
    expect(coordinateSystem.wkt).toMatch(/ID\["EPSG",28992\]\]$/);
    expect(Number(tool('gdallocationinfo -valonly -geoloc NETCDF:ours.nc:variance 180065 330070'))).toBe(
      -(180_065 + 3_300_700),
    );
  });

  test("we read SciPy's, with packed records from the north", async () => {
    python(`
from scipy.io import netcdf_file
with netcdf_file('records.nc', 'w') as file:
    for name, values in [('time', [0, 1]), ('lat', [49, 48.5, 48]), ('lon', [13, 14, 15])]:
        file.createDimension(name, None if name == 'time' else 3)
        file.createVariable(name, 'f', [name])[:] = values
    rain = file.createVariable('rain', 'h', ['time', 'lat', 'lon'])
    rain.scale_factor, rain.add_offset, rain._FillValue = 0.5, 100.0, numpy.int16(-1)
    rain[:] = numpy.arange(-1, 17).reshape(2, 3, 3)`);
    const { grid, bands, crs } = await readRaster(read('records.nc'));
    expect([grid, crs]).toEqual([{ first: [13, 48], step: [1, 0.5], count: [3, 3] }, WGS84]);
    expect(bands.map(({ name, values }) => `${name} ${values}`)).toEqual([
      'rain_1 102.5,103,103.5,101,101.5,102,NaN,100,100.5',
      'rain_2 107,107.5,108,105.5,106,106.5,104,104.5,105',
    ]);
  });
});

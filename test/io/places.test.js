import { describe, expect, test, vi } from 'vitest';
import { parseAngle } from '../../src/io/angles.js';
import { identifyCrs, projection } from '../../src/io/crs.js';
import { encodeResults, readSampleFile } from '../../src/io/index.js';
import { warningCodes } from '../support/helpers.js';
import { expectRefusal } from './helpers.js';

const table = (header, places) => [`${header},v`, ...places.map((place, row) => `${place},${row}`)].join('\n');
const EUROPE = [
  [-8.5, 38.7],
  [2.3, 48.9],
  [24.9, 60.2],
  [23.7, 38.1],
  [12.5, 55.7],
];
const AUSTRIA = [
  [13.8, 48.1],
  [14.2, 48.3],
  [14.5, 47.9],
];

describe('degrees, minutes and seconds', () => {
  test.each([
    `48°01'30"N`,
    '48° 01′ 30″',
    'N 48 01 30',
    '48:01:30',
    '48-01-30N',
    '48d01m30s',
    "48°1.5'",
    '48.025°',
    '48,025 N',
    '48度1分30秒',
  ])('%s', (text) => expect(parseAngle(text).degrees).toBeCloseTo(48.025, 12));
  test.each([`0°30'S`, '-0 30 00', 'W0.5', '0:30:00 S'])('%s is negative', (text) =>
    expect(parseAngle(text).degrees).toBe(-0.5),
  );
  test.each(['48 61 00', '48.5 30', 'N48S', '-48N', 'north'])('%s is no angle', (text) =>
    expect(parseAngle(text).degrees).toBeNaN(),
  );

  test('say that x and y are degrees, and which is which', async () => {
    expect((await readSampleFile(table('x,y', ['13°30′W,48°15′N']))).samples).toMatchObject({
      geographic: true,
      x: Float64Array.of(-13.5),
    });
    await expectRefusal(
      () => readSampleFile(table('x,y', ['48°15′N,13°30′W'])),
      'invalid-file',
      /line 2.*Swap --x and --y/,
    );
  });

  test('in columns of their own, or packed', async () => {
    const { samples } = await readSampleFile(
      table('lat_deg,lat_min,lat_sec,lon_deg,lon_min,lon_sec,lon_ew', ['48,1,30,13,30,0,W']),
    );
    expect([samples.x[0], samples.y[0]]).toEqual([-13.5, 48 + 1 / 60 + 30 / 3600]);
    await expectRefusal(() => readSampleFile(table('lat,lon', ['480130,133000'])), 'invalid-data', /DDMMSS, add _dms/);
    expect((await readSampleFile(table('lat_dms,lon_dms', ['480130,133000']))).samples.x[0]).toBe(13.5);
  });
});

describe('degrees under the names x and y', () => {
  test.each([
    ['a town', AUSTRIA],
    ['a continent', EUROPE],
    [
      'the world',
      [
        [-170, -60],
        [0, 5],
        [175, 80],
      ],
    ],
  ])('are not silently planar over %s', async (_, places) => {
    expect(warningCodes(await readSampleFile(table('x,y', places)))).toEqual(['maybe-degrees']);
    expect(warningCodes(await readSampleFile(table('x,y', places), { crs: 'EPSG:28355' }))).toContain('maybe-degrees');
    expect(warningCodes(await readSampleFile(table('x,y', places), { geographic: false }))).toEqual([]);
  });

  test("are projected if they lie in the system's area", async () => {
    const file = await readSampleFile(table('x,y', AUSTRIA), { crs: 'EPSG:32633' });
    expect([file.projected, Math.round(file.samples.x[0]), warningCodes(file)]).toEqual([
      true,
      410_659,
      ['maybe-degrees'],
    ]);
  });

  test('stay planar on request, and keep their label', async () => {
    const point = { type: 'Feature', properties: { v: 1 }, geometry: { type: 'Point', coordinates: [14, 48] } };
    for (const [content, crs] of [[point], [table('lon,lat', AUSTRIA), 'EPSG:4326']])
      expect(await readSampleFile(content, { geographic: false, crs })).toMatchObject({
        crs: 'EPSG:4326',
        samples: { geographic: false },
      });
  });

  test("a site's own grid draws no warning, and a pair that says what it is wins", async () => {
    expect(
      warningCodes(
        await readSampleFile(
          table('x,y', [
            [0.5, 1.5],
            [40.2, 80],
            [95, 33.3],
          ]),
        ),
      ),
    ).toEqual([]);
    const both = table(
      'X,Y,Easting,Northing',
      AUSTRIA.map((place, i) => [...place, 400_000 + i, 5_300_000]),
    );
    expect((await readSampleFile(both)).samples.columns.x).toBe('Easting');
  });
});

describe('coordinate systems', () => {
  const write = (crs, x, y, more) =>
    encodeResults({ targets: { x: [x], y: [y] }, bands: [{ name: 'v', values: [1] }], crs, ...more }, 'a.geojson');

  test.each([
    ['+proj=utm +zone=33 +datum=WGS84 +units=m +no_defs', 'EPSG:32633'],
    ['+proj=longlat +datum=NAD83', 'EPSG:4269'],
    ['+init=epsg:2056', 'EPSG:2056'],
    ['+proj=merc +a=6378137 +b=6378137 +nadgrids=@null', 'EPSG:3857'],
    [
      'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]',
      'EPSG:4326',
    ],
    ['+proj=utm +zone=33 +ellps=nonesuch', undefined],
    ['PROJCS["cut short",GEOGCS[', undefined],
  ])('%s is %s', async (text, code) => expect(await identifyCrs(text)).toBe(code));

  test('a rough or unknown shift of the datum is a warning with its size', async () => {
    expect((await write('EPSG:26743', 2_096_900, 480_450))[0].warnings).toEqual([]);
    expect((await write('EPSG:20137', 500_000, 1_000_000))[0].warnings).toEqual([]);
    expect((await write('EPSG:2040', 385_000, 590_000))[0].warnings[0].message).toMatch(
      /about 15 m off.*"Locodjo 1965"/,
    );
    expect((await write('+proj=utm +zone=33 +ellps=intl', 5e5, 5e6))[0].warnings[0].message).toMatch(
      /hundred meters.*not known/,
    );
  });

  test('what cannot be converted is refused, and nothing gets a null place or a wrong label', async () => {
    await expectRefusal(() => projection('EPSG:22300', 'EPSG:4326'), 'unsupported', /EPSG:22300/);
    await expectRefusal(
      () => readSampleFile(table('lon,lat', AUSTRIA), { crs: 'EPSG:19999' }),
      'unsupported',
      /EPSG:19999/,
    );
    await expectRefusal(() => write('EPSG:32633', 5e10, 0), 'invalid-data', /no place on the Earth/);
    await expectRefusal(() => write('EPSG:32633', 14, 48, { geographic: true }), 'invalid-option', /cannot be labeled/);
    await expectRefusal(() => write('EPSG:5703', 14, 48), 'invalid-option', /projected or geographic/);
  });

  test('stations that a column puts on NAD27 are named', async () => {
    const { warnings } = await readSampleFile(table('lon,lat,dec_coord_datum_cd', ['-100,40,NAD83', '-101,41,NAD27']));
    expect(warnings).toMatchObject([{ code: 'datum-shift', rows: [1] }]);
  });

  test('places far outside the area of their system get a warning, which notices swapped axes', async () => {
    const { warnings } = await readSampleFile(table('X,Y', [[5_500_000, 3_500_000]]), { crs: 'EPSG:31467' });
    expect(warnings[0]).toMatchObject({ code: 'outside-crs', message: expect.stringMatching(/swapped/) });
  });
});

test("a converted place does not depend on the last bit of the engine's sines", async () => {
  const steps = [await projection('EPSG:4326', 'EPSG:31259'), await projection('EPSG:31259', 'EPSG:4326')];
  const convert = () => AUSTRIA.map((place) => [steps[0](place), steps[1](steps[0](place))]);
  const [usual, { sin }] = [convert(), Math];
  const other = vi.spyOn(Math, 'sin').mockImplementation((angle) => sin(angle) * (1 + 4 * Number.EPSILON));
  const nudged = convert();
  other.mockRestore();
  expect(nudged).toEqual(usual);
});

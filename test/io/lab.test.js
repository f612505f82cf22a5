import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readSampleFile, readTable, toSamples } from '../../src/io/index.js';
import { firstRowsAt } from '../../src/io/lab/repeats.js';
import { conversion } from '../../src/io/lab/units.js';
import { warningCodes } from '../support/helpers.js';
import { expectRefusal, workbook } from './helpers.js';

/** Values as a laboratory writes them, with < before a non-detect's limit. */
const written = ({ values, belowLimit }) =>
  Array.from(values, (value, row) => `${belowLimit?.[row] ? '<' : ''}${value}`);
const results = async (text, options) => written((await readSampleFile(text, options)).samples);
/** A table with a place for each row. */
const placed = (header, ...rows) =>
  [`x,y,${header}`, ...rows.map((row, i) => `${100 * i},${7 * i * i},${row}`)].join('\n');

describe('non-detects', () => {
  test.each(['<2', '< 2', 'ND<2', 'nd <2', 'ND(2)', 'ND (<2)', '2 U', '2U', '2.0 UJ', '<2 U', '≤2'])(
    '%s',
    async (cell) => expect(await results(placed('v', '5', cell, '7 J'))).toEqual(['5', '<2', '7']),
  );

  test.each([
    ['result,qualifier', '5,', '2,U', '7,J'],
    ['result,Lab Qualifier', '5,', '2,"J,U"', '7,B'],
    ['remark_cd,result_va', ',5', '<,2', 'E,7'],
    ['result,detect_flag', '5,Y', '2,N', '7,Y'],
    ['result,censored', '5,FALSE', '2,TRUE', '7,FALSE'],
    ['result,MDL', '5,2', ',2', '7,2'],
    ['result,MDL,Reporting Limit', '5,1,2', 'ND,1,2', '7,1,2'],
    ['result,qualifier,RL', '5,,2', '0,U,2', '7,,2'],
  ])('in the columns %s', async (...table) => expect(await results(placed(...table))).toEqual(['5', '<2', '7']));

  test('in a wide table, a qualifier is about its own column alone', async () => {
    const wide = placed(
      'head,benzene,Q,toluene,Q,xylene,xylene_dl,r00618,p00618',
      '9,1,U,2,,,3,<,4',
      '8,5,,6,U,7,3,,8',
    );
    const expected = {
      head: ['9', '8'],
      benzene: ['<1', '5'],
      toluene: ['2', '<6'],
      xylene: ['<3', '7'],
      p00618: ['<4', '8'],
    };
    for (const [value, cells] of Object.entries(expected)) expect(await results(wide, { value })).toEqual(cells);
  });

  test('an empty value that is explained otherwise stays missing', async () => {
    expect(await results(placed('result,qualifier,RL', '5,,2', ',NS,2'))).toEqual(['5', 'NaN']);
    expect(await results(placed('result,RL', '5,2', 'dry,2'), { missing: ['dry'] })).toEqual(['5', 'NaN']);
  });

  test('one that states no limit asks for it, and the rules apply to all kinds', async () => {
    const bare = placed('v,least', '5,1', 'ND,3', 'BDL,4');
    await expectRefusal(() => results(bare, { value: 'v' }), 'invalid-file', /line 3.*--detection-limit\.$/);
    expect(await results(bare, { value: 'v', detectionLimit: 2 })).toEqual(['5', '<2', '<2']);
    expect(await results(bare, { value: 'v', detectionLimit: 'least' })).toEqual(['5', '<3', '<4']);
    expect(await results(bare, { value: 'v', belowLimit: 'zero' })).toEqual(['5', '0', '0']);
    expect(await results(placed('result,flag', '5,', '2,U'), { belowLimit: 'half' })).toEqual(['5', '1']);
  });
});

describe('units', () => {
  test.each([
    ['mg/L', 'µg/l', 1000],
    ['ug/L', 'μg / L', 1],
    ['ng/L', 'mg L-1', 1e-6],
    ['g/m3', 'mg/l', 1],
    ['micrograms per liter', 'ppb', 1],
    ['ppm', 'ug/L', 1000],
    ['%', 'mg/kg', 10_000],
    ['mg/kg dry', 'ug/kg dry', 1000],
    ['mS/m', 'umhos/cm', 10],
    ['mg/l as N', 'ug/L asN', 1000],
    ['pCi/L', 'Bq/L', 0.037],
    ['feet', 'm', 0.3048],
    ['mg/L', 'mg/kg', undefined],
    ['mg/L', 'mmol/L', undefined],
    ['ppb', 'µg/m³', undefined],
    ['mg/l as N', 'mg/l as NO3', undefined],
    ['NTU', 'mg/L', undefined],
  ])('one %s in %s is %s', (from, to, size) => expect(conversion(from, to)?.(1)).toBe(size));

  test('results and limits come in the commonest, however it is spelled', async () => {
    const text = placed('result,unit', '0.007,mg/L', '<0.001,mg/L', '5,ug/L', '6,µg/L', '8,ppb');
    const { samples, warnings } = await readSampleFile(text);
    expect([written(samples), samples.unit]).toEqual([['7', '<1', '5', '6', '8'], 'ug/L']);
    expect(warnings.find(({ code }) => code === 'units-converted').rows).toEqual([0, 1]);
  });

  test('those that do not convert are refused, and units of rock are not units', async () => {
    await expectRefusal(
      () => results(placed('result,unit', '1,mg/L', '2,mg/L', '3,mg/kg')),
      'invalid-data',
      /line 4: "mg\/kg"/,
    );
    expect(await results(placed('v,unit', '1,Qal', '2,Tv'))).toEqual(['1', '2']);
  });
});

describe('rows at one place', () => {
  const twice = (column, kinds, values) =>
    [
      `x,y,${column},v`,
      ...[0, 1, 2].flatMap((i) => kinds.map((kind, k) => `${i},${i * i},${kind},${values[k] + i}`)),
    ].join('\n');

  test.each(['Parameter', 'CharacteristicName', 'fraction', 'matrix', 'Mätvariabel'])(
    'are refused if they differ in %s',
    (column) =>
      expectRefusal(
        async () => toSamples(await readTable(twice(column, ['a', 'b'], [5, 250]))),
        'invalid-data',
        new RegExp(`"${column}".*"a", "b"`),
      ),
  );

  test('pass if they are alike, with a word on what differs', async () => {
    expect(warningCodes(await readSampleFile(twice('sampler', ['a', 'b'], [5, 5.5])))).toEqual(['rows-differ']);
    expect(warningCodes(await readSampleFile(twice('analyte', ['Zinc', ' zinc'], [5, 6])))).toEqual([]);
    expect(warningCodes(await readSampleFile(twice('depth_m', [1, 2], [5, 6])))).toEqual(['repeated-depths']);
  });

  test('are found as a plain search finds them', () => {
    const coordinate = fc.constantFrom(0, -0, 1, 2.5, 1e9, NaN);
    const property = fc.property(
      fc.array(fc.tuple(coordinate, coordinate), { minLength: 1, maxLength: 60 }),
      (places) => {
        const plain = places.map(([x, y], row) =>
          Number.isNaN(x + y) ? row : places.findIndex(([a, b]) => a === x && b === y),
        );
        expect([...firstRowsAt([0, 1].map((axis) => places.map((place) => place[axis])))]).toEqual(plain);
      },
    );
    fc.assert(property, { seed: 1 });
  });
});

describe('locations and dates', () => {
  const WELLS = 'Name,Easting,Northing,Aquifer\nmw-1,0,0,upper\nMW-2 ,100,0,upper\nMW-3,0,100,lower\nunused,?!,,\n';
  const RESULTS = `Well,Analysis Date,Sample Date,Analyte,Result
MW-1,2024-09-09,13/01/2024,Zinc,1
MW-1,2024-09-09,01/06/2024,Zinc,2
MW-1,2024-09-09,01/07/2024,Zinc,
MW-1,2024-09-09,01/08/2024,Lead,9
MW-2,2024-09-09,13/01/2024,Zinc,3
MW-3,2024-09-09,01/06/2024,Zinc,<4
MW-9,2024-09-09,01/06/2024,Zinc,5
MW-8,2024-09-09,01/06/2024,Lead,5`;
  const zinc = { locations: WELLS, where: { analyte: ' ZINC' } };

  test("each location's latest result, with the unmatched names of the chosen rows", async () => {
    const { samples, table, warnings } = await readSampleFile(RESULTS, { ...zinc, date: 'latest' });
    expect([written(samples), [...samples.x], [...table.lines]]).toEqual([
      ['2', '3', '<4'],
      [0, 100, 0],
      [3, 6, 7],
    ]);
    expect(warnings.find(({ code }) => code === 'unmatched-locations').message).toMatch(/no location for "MW-9"\.$/);
  });

  test.each([
    ['2024-01-13', ['1', '3']],
    ['2024-06', ['2', '<4']],
    ['..2024-05', ['1', '3']],
    ['2024-01-14..2024-06-01', ['2', '<4']],
    ['Sample Date=13/01/2024', ['1', '3']],
  ])('date %s', async (date, cells) => expect(await results(RESULTS, { ...zinc, date })).toEqual(cells));

  test("a condition may be about the locations' columns, and negated", async () => {
    const where = { analyte: { not: ['lead'] }, aquifer: 'lower' };
    expect(await results(RESULTS, { locations: WELLS, where })).toEqual(['<4']);
  });

  test('what finds nothing says what there is', async () => {
    await expectRefusal(
      () => results(RESULTS, { locations: WELLS, value: 'zinc' }),
      'invalid-option',
      /--where Analyte=zinc/,
    );
    await expectRefusal(
      () => results(RESULTS, { ...zinc, where: { analyte: 'zink' } }),
      'too-few-samples',
      /"Zinc", "Lead"/,
    );
    await expectRefusal(
      () => results(RESULTS, { ...zinc, date: '2024-05-30' }),
      'too-few-samples',
      /nearest is 2024-06-01/,
    );
    await expectRefusal(
      () => results(RESULTS, { ...zinc, locations: 'well,x,y\nA,1,2' }),
      'invalid-data',
      /"MW-1".*"A".*--join/,
    );
    await expectRefusal(
      () => results(RESULTS, { ...zinc, locations: `${WELLS}MW-1,5,5,` }),
      'invalid-data',
      /two places/,
    );
    await expectRefusal(() => results(RESULTS, { locations: WELLS, date: 'latest' }), 'invalid-data', /"Analyte"/);
  });

  test('an unclear order of day and month is an error if it matters', async () => {
    const dated = (second) => `x,y,date,v\n0,0,01/02/2024,1\n0,0,${second},2\n`;
    await expectRefusal(() => results(dated('02/01/2024'), { date: 'latest' }), 'invalid-file', /--date-order/);
    expect(await results(dated('02/01/2024'), { date: 'latest', dateOrder: 'month-first' })).toEqual(['2']);
    expect(warningCodes(await readSampleFile(dated('01/02/2025'), { date: 'latest' }))).toEqual(['ambiguous-dates']);
  });

  test('the latest is by well if its place wanders, and by place if the name is that of the whole site', async () => {
    expect(await results('well,x,y,date,v\nA,0,0,2020,1\nA,0.4,0,2021,2\nB,9,9,2020,3', { date: 'latest' })).toEqual([
      '2',
      '3',
    ]);
    expect(await results('site,x,y,date,v\nA,0,0,2020,1\nA,0,0,2021,2\nA,9,9,2020,3', { date: 'latest' })).toEqual([
      '2',
      '3',
    ]);
  });

  test('locations may be another sheet', async () => {
    const book = workbook({
      Results: [
        ['well', 'date', 'v'],
        ['A', 45_352, 1],
        ['B', 45_353, 2],
      ],
      Wells: [
        ['well', 'x', 'y'],
        ['B', 5, 6],
      ],
    });
    const locations = await readTable(book, { sheet: 'wells' });
    expect([...(await readSampleFile(book, { locations, date: '2024-03-02' })).samples.y]).toEqual([6]);
  });
});

describe('the layouts of agencies, with synthetic rows', () => {
  test('the Water Quality Portal', async () => {
    const portal = `OrganizationIdentifier,ActivityTypeCode,ActivityStartDate,ActivityDepthHeightMeasure/MeasureUnitCode,MonitoringLocationIdentifier,ActivityLocation/LatitudeMeasure,ActivityLocation/LongitudeMeasure,ResultDetectionConditionText,CharacteristicName,ResultSampleFractionText,ResultMeasureValue,ResultMeasure/MeasureUnitCode,MeasureQualifierCode,DetectionQuantitationLimitMeasure/MeasureValue,DetectionQuantitationLimitMeasure/MeasureUnitCode
ORG,Sample-Routine,2020-05-01,ft,ORG-1,,,,Arsenic,Dissolved,4.5,ug/l,,1,ug/l
ORG,Sample-Routine,2020-05-01,ft,ORG-1,,,,Arsenic,Total,6,ug/l,,1,ug/l
ORG,Sample-Routine,2020-05-02,ft,ORG-2,,,Not Detected,Arsenic,Dissolved,,,,0.002,mg/l
ORG,Sample-Routine,2020-05-02,ft,ORG-3,,,,Arsenic,Dissolved,8,ug/l,,,
ORG,Quality Control Sample-Field Blank,2020-05-02,ft,ORG-4,,,Not Reported,Arsenic,Dissolved,,,,1,ug/l`;
    const stations = ['OrganizationIdentifier,MonitoringLocationIdentifier,LatitudeMeasure,LongitudeMeasure']
      .concat([1, 2, 3, 4].map((i) => `ORG,ORG-${i},40.${i},-100.${i}`))
      .join('\n');
    await expectRefusal(() => results(portal, { locations: stations }), 'invalid-data', /"ResultSampleFractionText"/);
    const file = await readSampleFile(portal, {
      locations: stations,
      where: { ResultSampleFractionText: 'dissolved' },
    });
    expect(written(file.samples)).toEqual(['4.5', '<2', '8', 'NaN']);
    expect(file.samples).toMatchObject({
      geographic: true,
      unit: 'ug/l',
      x: Float64Array.of(-100.1, -100.2, -100.3, -100.4),
    });
    expect(warningCodes(file)).toContain('flagged-results');
  });

  test("the USGS's RDB, below more comments than a header may have above it", async () => {
    const rdb = (...rows) =>
      `${'# A comment, of 1 or 2 words.\n'.repeat(500)}${rows.join('\n').replaceAll(' ', '\t')}\n`;
    const samples = rdb(
      'agency_cd site_no sample_dt parm_cd remark_cd result_va',
      '5s 15s 10d 5s 1s 12s',
      'USGS 0363205081203401 2019-06-01 00618  1.5',
      'USGS 0363205081203401 2019-06-01 00400  7.1',
      'USGS 0365959081023901 2019-06-02 00618 < 0.04',
    );
    const locations = rdb(
      'agency_cd site_no dec_lat_va dec_long_va',
      '5s 15s 16s 16s',
      'USGS 363205081203401 36.5 -81.3',
      'USGS 365959081023901 37 -81',
    );
    const file = await readSampleFile(samples, { locations, where: { parm_cd: 618 } });
    expect([written(file.samples), [...file.samples.y], [...file.table.lines]]).toEqual([
      ['1.5', '<0.04'],
      [36.5, 37],
      [503, 505],
    ]);
    expect(warningCodes(file)).toEqual(['below-limit']);
  });
});

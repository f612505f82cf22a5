import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { formatCsv, readTable, toPoints, toSamples } from '../../src/io/index.js';
import { warningCodes } from '../support/helpers.js';
import { bytes, expectRefusal, workbook } from './helpers.js';

const HEADER = ['well', 'x', 'y', 'head'];
const ROWS = [
  ['Brønn 1', 1200.5, 300, 12.25],
  ['W2', 1450, 310.5, -3.5],
  ['W3', 900, 2500, 0.125],
];
const EXPECTED = { x: [1200.5, 1450, 900], y: [300, 310.5, 2500], values: [12.25, -3.5, 0.125] };

const lines = (separator, number = String, rows = [HEADER, ...ROWS]) =>
  rows.map((row) => row.map((cell) => (typeof cell === 'number' ? number(cell) : cell)).join(separator));
const text = (...parts) => `${parts.flat().join('\n')}\n`;
const [header, ...data] = lines(',');
const clean = text(header, data);
const grouped = (group, mark) => (number) =>
  String(number)
    .replace('.', mark)
    .replace(/^(\d)(\d{3})/, `$1${group}$2`);
const utf16 = (content) => Buffer.from(content, 'utf16le');
const listed = ({ x, y, values }) => ({ x: [...x], y: [...y], values: [...values] });
const column = async (content, options, name = 'v') => {
  const table = await readTable(content, options);
  return { values: [...table.numbers(name)], table, codes: warningCodes(table) };
};
const valuesFile = (...cells) =>
  text(
    'x\ty\tv',
    cells.map((cell, i) => `${i}\t${i}\t${cell}`),
  );

describe('a file as people save it reads like its clean twin', () => {
  test.each(
    Object.entries({
      'a byte-order mark': bytes(`\ufeff${clean}`),
      'UTF-16': utf16(`\ufeff${text(lines('\t'))}`),
      'big-endian UTF-16': utf16(`\ufeff${clean}`).swap16(),
      'UTF-16 without a mark': utf16(clean),
      'a Windows code page': Buffer.from(clean, 'latin1'),
      'CR LF': clean.replaceAll('\n', '\r\n'),
      CR: clean.replaceAll('\n', '\r'),
      'decimal commas': text(lines(';', grouped('', ','))),
      'quoted decimal commas': text(lines(',', (number) => `"${grouped('', ',')(number)}"`)),
      'thousands commas': text(lines(',', (number) => `"${grouped(',', '.')(number)}"`)),
      'thousands points': text(lines(';', grouped('.', ','))),
      'no-break spaces': text(lines(';', grouped('\u00a0', ','))),
      'Swiss apostrophes': text(lines(';', grouped("'", '.'))),
      'a true minus': clean.replace('-', '−'),
      'Fortran exponents': text(lines(',', (number) => number.toExponential().replace('e', 'D'))),
      spaces: text(lines('   ')).replace('Brønn 1', '"Brønn 1"'),
      'spaces under a commented header': `# made by a script\n# ${text(lines(' ')).replace('Brønn 1', '"Brønn 1"')}`,
      bars: text(lines('|')),
      'units between spaces': text('well  X (m)  Y (m)  head [m]', lines(' ', String, ROWS)).replace(
        'Brønn 1',
        '"Brønn 1"',
      ),
      "R's write.table": text(
        '"well" "x" "y" "head"',
        ROWS.map(([well, ...numbers], row) => `"${row + 1}" "${well}" ${numbers.join(' ')}`),
      ),
      'spaces round cells': text(lines(' , ')),
      'a space before a quote': text(
        'note, well, x, y, head',
        lines(', ', String, ROWS).map((row) => `1, "a, b", ${row}`.slice(3)),
      ),
      'a title': text('Heads, spring 2020', '', header, data),
      'a title that starts with a number': text('Site A', '3 wells', header, data),
      'export details': text('Site,North field', 'Year,2020', header, data),
      'a row of groups': text(',place,place,', header, data),
      'a row of units': text(header, '-,m,ft,m asl', data),
      'empty rows': text('', header, data[0], '', ',,,', '  ', data.slice(1), ',,,'),
      comments: text('# heads', header, data[0], '# W9,1,2,3', data.slice(1)),
      'a total': text(header, data, 'Total,3550.5,3110.5,8.875'),
      'a note below': text(header, data, 'Levels are above sea level.'),
      'a repeated header': text(header, data[0], header, data.slice(1)),
      "Excel's sep line": text('sep=;', lines(';')),
      'a separator at the end': text(lines(',').map((row) => `${row},`)),
      'other names': text('Well,EASTING (m),Northing_m,Head', data),
      'no header': text(data),
      'a workbook': workbook({ Wells: [['Heads'], [], HEADER, ...ROWS] }),
      'a workbook of text': workbook({ Wells: lines(';', grouped('.', ',')).map((row) => row.split(';')) }),
    }),
  )('%s', async (_, content) => {
    const table = await readTable(content);
    expect(listed(toSamples(table))).toEqual(EXPECTED);
    expect(table.text(table.columns.at(-4))[0]).toBe('Brønn 1');
  });

  test('a clean file has no warning, and each guess has one', async () => {
    expect((await readTable(clean)).warnings).toEqual([]);
    expect(warningCodes(await readTable(Buffer.from(clean, 'latin1')))).toEqual(['encoding-guessed']);
    expect(warningCodes(await readTable(text('Title', header, data, 'Sum,1,2,3')))).toEqual([
      'rows-skipped',
      'rows-skipped',
    ]);
    expect(warningCodes(await readTable(text(header, data, 'W4,1')))).toEqual(['short-rows']);
    expect((await readTable('x,v,v\n1,2,3')).columns).toEqual(['x', 'v', 'v_2']);
  });

  test('a total below the table is left out, and one inside it is pointed at', async () => {
    const { values, table } = await column('id,x,v\nA,1,2\nSubtotal,1,2\nB,3,4\nMittelwert,2,3\n');
    expect(values).toEqual([2, 2, 4]);
    expect(table.warnings).toMatchObject([{ code: 'rows-skipped' }, { code: 'totals-kept', rows: [1] }]);
  });

  test('code pages', async () => {
    const content = Uint8Array.from([...bytes('x,name\n1,'), 0x80, 0xe0]);
    expect((await readTable(content)).text('name')).toEqual(['€à']);
    expect((await readTable(content, { encoding: 'windows-1251' })).text('name')).toEqual(['Ђа']);
  });

  test('units are kept', async () => {
    expect((await readTable(text(header, ',(m),(m),[ft]', data))).units.get('head')).toBe('ft');
  });

  test('a first row with gaps or a word in it is still data', async () => {
    expect((await readTable(text(header, 'W0,NA,NA,NA', data))).rowCount).toBe(4);
    expect((await readTable(text(header, 'W0,5,6,dry', data))).rowCount).toBe(4);
    expect((await readTable(text('W0,5,6,dry', data))).rowCount).toBe(4);
    expect((await readTable(text(header, '#7,5,6,1', data))).rowCount).toBe(4);
  });

  test('names may be numbers, and --header settles what is left', async () => {
    expect((await readTable('x,y,2019,2020,2021\n1,2,3,4,5\n')).columns).toEqual(['x', 'y', '2019', '2020', '2021']);
    expect((await readTable('1,2\n3,4\n', { header: 1 })).columns).toEqual(['1', '2']);
    expect((await readTable('a,b\nc,d\n', { header: 0 })).rowCount).toBe(2);
  });

  test('each row knows its line, past blank lines, quoted line ends and chunks of the parser', async () => {
    const rows = Array.from({ length: 30_000 }, (_, row) => `${3 * row + 2},"two\nlines, é"\n`);
    const table = await readTable(text('line,note', rows));
    expect([...table.lines]).toEqual([...table.numbers('line')]);
    expect(new Set(table.text('note'))).toEqual(new Set(['two\nlines, é']));
    expect(table.rowCount).toBe(30_000);
  });

  test('any numbers that were written read back to the same bits', async () => {
    const numbers = fc.array(fc.double({ min: -1e15, max: 1e15, noNaN: true }), { minLength: 1 });
    await fc.assert(
      fc.asyncProperty(numbers, async (doubles) => {
        const v = doubles.map((value) => value + 0);
        expect((await column(formatCsv({ x: v, v }), { keepSentinels: true })).values).toEqual(v);
      }),
    );
  });
});

describe('an ambiguous or broken file names the line, the column, the cause and the flag', () => {
  test.each([
    ['x;y;v\n1;2;1,234\n', /line 2, column "v": "1,234" could be 1234 or 1.234.*--decimal/],
    ['x;y;v\n1;2;5\n1;2;1.234\n', /line 3, column "v": "1.234" could be 1.234 or 1234.*--decimal/],
    ['x;y;v\n1;2;1,5\n1;2;2.5\n', /line 3, column "v": "2.5" has a decimal point/],
    ['x,y,v\n1,2,3\n\n1,2,dry\n', /line 4, column "v": "dry" is not a number.*--missing=dry/],
    ['x,y,v\n1,2,3\n\n1,2,ND\n', /line 4, column "v": "ND" is a non-detect.*--detection-limit\.$/],
    ['x,y,v\n1,2,3\n1,2,0x10\n', /line 3, column "v": "0x10" is not a number/],
    ['x,y,v\n1,2,3\n1,2,1e999\n', /line 3, column "v": "1e999" is not a finite number/],
    ['x,y,v\n1,2,3\n1,2,10²\n', /line 3, column "v": "10²" is not a number/],
    ['x,y,v\n1,2,3\n1,2,3,5\n4,5,6\n', /line 3: it has 4 cells, but the table has 3 columns.*decimal comma/],
    ['"id","x","v"\n"A",1,2,5\n', /line 2: it has 4 cells/],
    ['x,y,v\n1,2,3\n1,2,5°30′E\n', /line 3, column "v".*decimal degrees/],
    ['x,y,v\n1,2,3\n1,2,3.5%\n', /line 3, column "v".*unit or remark/],
    ['x y v\n1 2 3\n1 3\n4 5 6\n', /line 3: it has 2 cells.*NA/],
    ['x,y,v\n1,2,3\n1,2,"3\n4,5,6\n', /line 3: a quote/],
    ['x,y,v\n', /no rows of data/],
    [' \n', /empty/],
    ['x,y,v\n1,2,\0\n', /line 2: it holds a zero byte/],
    [Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0, 1), /workbook is cut short/],
    ['<html><table>', /web page/],
  ])('%j', (content, message) => expectRefusal(() => column(content), 'invalid-file', message));

  test('--decimal settles it, and so do the other columns, aloud', async () => {
    expect((await column('x;v\n1;1,234\n', { decimal: 'comma' })).values).toEqual([1.234]);
    expect((await column('x;v\n1;1,234\n', { decimal: 'point' })).values).toEqual([1234]);
    expect(await column('x;v\n1,5;1,234\n')).toMatchObject({ values: [1.234], codes: [] });
    expect(await column('x;v\n1,5;1.234\n')).toMatchObject({ values: [1234], codes: ['thousands-assumed'] });
    expect(await column('x,v\n1,1.234\n')).toMatchObject({ values: [1.234], codes: [] });
  });

  test('options are checked', async () => {
    await expectRefusal(() => readTable(clean, { decimals: 'comma' }), 'invalid-option', /Did you mean decimal/);
    await expectRefusal(() => readTable(bytes(clean), { encoding: 'elvish' }), 'invalid-option', /encoding/);
    await expectRefusal(() => readTable(42), 'invalid-file', /bytes or text/);
  });
});

describe('missing values', () => {
  test('empty, NA and its kin, and those declared', async () => {
    const content = valuesFile(1, '', 'NA', 'n/a', 'NaN', '#N/A', '-', 'Dry', '-1.0');
    const { values, codes } = await column(content, { missing: ['dry', -1] });
    expect(values).toEqual([1, ...Array(8).fill(NaN)]);
    expect(codes).toEqual([]);
  });

  test.each(['-999', '-9999.0', '-999.25', '-99', '1e31', '-1e21', '1.70141e38', '-32768', '-2147483648'])(
    '%s is left out, aloud',
    async (code) => {
      const { values, table } = await column(valuesFile(4.5, code, -2, code));
      expect(values).toEqual([4.5, NaN, -2, NaN]);
      expect(table.warnings).toMatchObject([{ code: 'sentinel-dropped', rows: [1, 3] }]);
      expect(await column(valuesFile(4.5, code), { keepSentinels: true })).toMatchObject({
        values: [4.5, +code],
        codes: [],
      });
    },
  );

  test('one that could be real is kept, aloud', async () => {
    for (const cells of [
      [-1200, -999, -800],
      [1, 9999, 3],
      [1, -9998, 3],
      [-5, -888, 3],
      [120, 65535, 300],
      [0.5, -9, -9, 2],
    ])
      expect(await column(valuesFile(...cells))).toMatchObject({ values: cells, codes: ['sentinel-kept'] });
  });

  test('many different huge numbers are real, but many small codes do not hide a huge one', async () => {
    const huge = Array.from({ length: 30 }, (_, i) => (i + 1) * 1e21);
    expect(await column(valuesFile(...huge))).toMatchObject({ values: huge, codes: [] });
    const nines = Array.from({ length: 12 }, (_, i) => 10 ** (i + 3) - 1).flatMap((value) => [value, -value]);
    expect((await column(valuesFile(...nines, 1e16, -1e16, 1e31))).values.at(-1)).toBe(NaN);
  });

  test('ordinary values draw no warning', async () => {
    for (const cells of [
      [800, 999, 1200],
      [-1, -1, 0, 1],
      [-120, -99, -60],
      [-900, -888, -500],
      [30000, 32767, 41000],
      [1e19, 3e20, 2e21],
    ])
      expect(await column(valuesFile(...cells))).toMatchObject({ values: cells, codes: [] });
  });

  test.each([
    [undefined, 0.25],
    ['limit', 0.5],
    ['zero', 0],
    ['missing', NaN],
  ])('values below a limit, by the rule %s', async (belowLimit, expected) => {
    const { values, table } = await column(valuesFile('<0.5', 2, '< 0.5', '>100'), { belowLimit });
    expect(values).toEqual([expected, 2, expected, 100]);
    expect(table.warnings).toMatchObject([
      { code: 'below-limit', rows: [0, 2], message: expect.stringContaining('--below-limit') },
      { code: 'above-limit', rows: [3] },
    ]);
  });
});

describe('columns', () => {
  const chosen = async (names, given) => {
    const row = names.split(',').map((_, index) => index + 1);
    const { columns, geographic } = toSamples(await readTable(text(names, row.join(','))), given);
    return [...Object.values(columns), ...(geographic ? ['degrees'] : [])].join(' ');
  };

  test.each([
    ['x,y,z,v', {}, 'x y z v'],
    ['x,y,z', {}, 'x y z'],
    ['x,y,z,head', { z: false, value: 'head' }, 'x y head'],
    ['x,y,z,head', { value: 'Z' }, 'x y z'],
    ['x,y,elev,head', { value: 'head' }, 'x y head'],
    ['x,y,elev,head', { z: 'elev' }, 'x y elev head'],
    ['ID,BoreID,POINT_X,POINT_Y,pH', {}, 'POINT_X POINT_Y pH'],
    ['Lat,Long,rain', {}, 'Long Lat rain degrees'],
    ['lat,lon,z,rain', { value: 'rain' }, 'lon lat rain degrees'],
    ['lon,lat,x,y,v', {}, 'x y v'],
    ['lon,lat,x,y,v', { geographic: true }, 'lon lat v degrees'],
    ['E,N,Zn (mg/kg),Cd', { value: 'zn' }, 'E N Zn (mg/kg)'],
    ['x,y,primary - Z or U,secondary - Y or V', { value: 'Primary' }, 'x y primary - Z or U'],
    ['a,b,c', { x: '2', y: '1' }, 'b a c'],
    ['x,v', {}, 'x v'],
  ])('%s with %j', async (names, given, expected) => expect(await chosen(names, given)).toBe(expected));

  test.each([
    ['x,y,zinc,lead', {}, /--value from: zinc, lead/],
    ['x,y,zinc', { value: 'zink' }, /Did you mean zinc/],
    ['x,y,Zn - lab,Zn - field', { value: 'zn' }, /could be "Zn - lab" or "Zn - field"/],
    ['a,b,c', {}, /--x and --y .*from: a, b, c/],
    ['x,b,c', { value: 'c' }, /--y/],
    ['lat,lon,v', { x: 'lat', y: 'lon' }, /other way round/],
    ['1,2,3,4', {}, /no header.*--x 1/],
  ])('%s with %j is not guessed', (names, given, message) =>
    expectRefusal(() => chosen(names, given), 'invalid-option', message),
  );

  test('a value that is missing throughout is refused', async () => {
    const table = await readTable('x,y,v\n1,2,NA\n3,4,\n');
    await expectRefusal(() => toSamples(table), 'too-few-samples', /every value of column "v" is missing/);
  });

  test('targets without a header are x, y and z', async () => {
    expect(toPoints(await readTable('1 2 3\n4 5 6\n')).z).toEqual(Float64Array.of(3, 6));
  });
});

describe('workbooks', () => {
  const book = workbook({ Notes: [['Read me']], Spring: [HEADER, ...ROWS], Autumn: [HEADER, [], ['W9', 1, 2, 1.234]] });

  test('the first sheet with numbers is read, aloud, unless one is chosen', async () => {
    const table = await readTable(book);
    expect(table.rowCount).toBe(3);
    expect(table.warnings[0].message).toMatch(/"Spring".*--sheet.*Notes, Spring, Autumn/);
    for (const sheet of ['autumn', 3]) {
      const chosen = await column(book, { sheet, decimal: 'comma' }, 'head');
      expect(chosen).toMatchObject({ values: [1.234], codes: [], table: { lines: [3], lineNoun: 'row' } });
    }
    await expectRefusal(() => readTable(book, { sheet: 'Sprung' }), 'invalid-option', /Did you mean Spring/);
  });

  test('numbers typed as text, with points between thousands', async () => {
    const typed = workbook({ A: [HEADER, ['W1', '415.751', '5.318.849', '12,25']] });
    expect(listed(toSamples(await readTable(typed)))).toEqual({ x: [415_751], y: [5_318_849], values: [12.25] });
  });

  test('one that is damaged, or has a stray cell in the far corner, is refused', async () => {
    await expectRefusal(() => readTable(book.subarray(0, 300)), 'invalid-file', /workbook cannot be read/);
    const stray = workbook({ A: '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>' });
    await expectRefusal(() => readTable(stray), 'too-large', /stray cells/);
  });
});

test('limits', async () => {
  await expectRefusal(() => readTable(new Uint8Array(500_000_001)), 'too-large', /500,000,000 bytes/);
  await expectRefusal(() => readTable(`${'1,'.repeat(20_000)}\n`), 'too-large', /16,384 columns/);
  await expectRefusal(() => readTable(`x,y\n1,"${'a'.repeat(6e6)}`), 'invalid-file', /line 2: a quote/);
  await expectRefusal(() => readTable(`{"a":${'['.repeat(1e5)}`), 'too-large', /64 levels of nesting/);
});

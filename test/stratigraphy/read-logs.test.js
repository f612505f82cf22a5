import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { AquifoldError, stratigraphy } from '../../src/index.js';
import { readLogs } from '../../src/io/index.js';
import { hasShared, shared, warningCodes } from '../support/helpers.js';

const layersOf = ({ intervals }) => intervals.map(({ top, bottom, conductive }) => [top, bottom, conductive]);
const problemsOf = ({ problems }) => problems.map(({ code, hole, line }) => `${code} ${hole} ${line}`);
const oneHole = (...rows) =>
  readLogs(`hole,x,y,top,bottom,description\n${rows.map((row) => `A,1,2,${row}\n`).join('')}`);
const SAND_ON_CLAY = [
  [0, 2, true],
  [2, 5, false],
];

describe('tables of intervals', () => {
  it.each([
    ['depths', 'hole,x,y,elevation,from,to,lithology\nA,1,2,50,0,2,sand\nA,1,2,50,2,5,clay'],
    ['named elevations', 'well,x,y,top_elev,bottom_elev,material\nA,1,2,50,48,sand\nA,1,2,48,45,clay'],
    ['unnamed elevations', 'well,x,y,ground,top,bottom,soil\nA,1,2,50,50,48,sand\nA,1,2,50,48,45,clay'],
    ['negative depths', 'id,x,y,gl,top,base,uscs\nA,1,2,50,0,-2,SP\nA,1,2,50,-2,-5,CL'],
    ['bottoms alone', 'bore,x,y,z,depth_to,desc\nA,1,2,50,5,clay\nA,1,2,50,2,sand'],
    ['thicknesses', 'hole,x,y,z,top,thickness,conductive\nA,1,2,50,0,2,1\nA,1,2,50,2,3,0'],
    ['merged cells', 'hole,x,y,z,top,bottom,description\nA,1,2,50,0,2,sand\n,,,,2,5,clay'],
    ['symbols with gaps', 'hole,x,y,z,top,bottom,uscs,description\nA,1,2,50,0,2,SW,loam\nA,1,2,50,2,5,,clay'],
    ['centimeters', 'hole;x;y;z;top (cm);bottom (cm);soil\nA;1;2;50;0;200;sand\nA;1;2;50;200;500;clay'],
  ])('reads %s', async (_, text) => {
    const { holes } = await readLogs(text);
    expect(holes).toMatchObject([{ id: 'A', x: 1, y: 2, ground: 50 }]);
    expect(layersOf(holes[0])).toEqual(SAND_ON_CLAY);
  });

  it('puts depths and ground levels in one unit, and leaves x and y alone', async () => {
    const text = 'hole,x (m),y (m),ground (m),top_ft,bottom_ft,soil\nA,1,2,30.48,0,10,sand';
    const feet = await readLogs(text);
    expect(feet).toMatchObject({
      unit: 'ft',
      horizontalUnit: 'm',
      holes: [{ x: 1, ground: 100, intervals: [{ bottom: 10 }] }],
    });
    expect((await readLogs(text, { unit: 'm' })).holes).toMatchObject([
      { x: 1, ground: 30.48, intervals: [{ bottom: 3.048 }] },
    ]);
    const unstated = await readLogs('hole,x,y,top,bottom,soil\nA,1,2,0,10,sand', { unit: 'ft' });
    expect(unstated).toMatchObject({ unit: 'ft', holes: [{ intervals: [{ bottom: 10 }] }] });
  });

  it('joins collars from a second file, and reports what does not match', async () => {
    const intervals = 'hole,top,bottom,soil\nA,0,2,sand\nB,0,2,clay\nC,0,2,sand\nD,0,2,sand\nF,0,2,sand';
    const collars = 'hole,x,y,z\nA,1,2,9\nA,7,7,9\nB,1,2,\nD,,,9\nE,5,5,9\nF,3,3,8';
    const logs = await readLogs(intervals, { collars, name: 'i.csv', collarsName: 'c.csv' });
    expect(logs.holes.map(({ id, x, ground }) => [id, x, ground])).toEqual([
      ['A', 1, 9],
      ['B', 1, null],
      ['F', 3, 8],
    ]);
    expect(logs.problems.map(({ code, hole, file, line }) => `${code} ${hole} ${file}:${line}`)).toEqual([
      'duplicate-collar A c.csv:3',
      'no-collar C i.csv:4',
      'no-collar D i.csv:5',
      'no-intervals E c.csv:6',
      'shared-place B c.csv:4',
      'no-ground-level B c.csv:4',
    ]);
  });

  it('projects longitude and latitude', async () => {
    const logs = await readLogs('hole,lon,lat,top,bottom,soil\nA,9,0,0,2,sand\nB,9,0.01,0,2,clay');
    // On a zone's central meridian, x is 500 km, and y is 0.9996 of the arc.
    expect(logs).toMatchObject({ crs: 'EPSG:32632', holes: [{ x: 500000, y: 0 }, { x: 500000 }] });
    expect(logs.holes[1].y).toBeCloseTo(0.9996 * 1105.743, 2);
    expect(warningCodes(logs)).toEqual(['collars-projected', 'unit-assumed']);
  });

  it('says which flag names a column that it cannot find', async () => {
    await expect(readLogs('hole,top,bottom,soil\nA,0,1,sand')).rejects.toThrow(/--x.*--collars/);
    await expect(readLogs('hole,x,y,a,b,soil\nA,1,2,0,1,sand')).rejects.toThrow(/--top and --bottom/);
    await expect(readLogs('hole,x,y,top,bottom,notes\nA,1,2,0,1,dry')).rejects.toThrow(/--description/);
  });
});

describe('faults in a log', () => {
  it('are each resolved by their rule, and reported by hole and line', async () => {
    const logs = await oneHole(
      '10,20,clay',
      '-1,4,sand',
      '4,4,clay',
      '8,5,sand',
      '12,13,gravel',
      '14,15,remark',
      '20,,sand',
    );
    expect(layersOf(logs.holes[0])).toEqual([
      [0, 4, true],
      [5, 8, true],
      [10, 12, false],
      [12, 13, true],
      [13, 20, false],
    ]);
    expect(problemsOf(logs).sort()).toEqual(
      ['above-collar A 3', 'gap A 2', 'gap A 5', 'no-depth A 8', 'overlap A 6', 'overlap A 7'].concat([
        'reversed-interval A 5',
        'unsorted-rows A 3',
        'zero-thickness A 4',
      ]),
    );
    expect(logs.thickness).toEqual({ conductive: 8, nonconductive: 9, unclassed: 0, gaps: 3 });
  });

  it('leave unknown what two equal rows disagree on', async () => {
    const logs = await oneHole('0,2,sand', '0,2,clay', '2,3,silt', '2,3,clay');
    expect(layersOf(logs.holes[0])).toEqual([
      [0, 2, null],
      [2, 3, false],
    ]);
  });

  it('give each depth to the thinnest known row, in whatever order the rows come', async () => {
    const row = fc.tuple(fc.nat(12), fc.integer({ min: 1, max: 6 }), fc.constantFrom('sand', 'clay', 'fill'));
    const property = fc.asyncProperty(fc.array(row, { minLength: 1, maxLength: 9 }), async (rows) => {
      const [{ intervals }] = (await oneHole(...rows.map(([top, size, soil]) => `${top},${top + size},${soil}`))).holes;
      for (let depth = 0.5; depth < 18; depth++) {
        const covering = rows.filter(([top, size]) => top < depth && depth < top + size);
        const known = covering.filter(([, , soil]) => soil !== 'fill').sort((a, b) => a[1] - b[1] || a[0] - b[0]);
        const soils = new Set(
          known.filter(([top, size]) => top === known[0][0] && size === known[0][1]).map((each) => each[2]),
        );
        const expected = covering.length === 0 ? [] : [soils.size === 1 ? soils.has('sand') : null];
        const found = intervals.filter(({ top, bottom }) => top < depth && depth < bottom);
        expect(found.map(({ conductive }) => conductive)).toEqual(expected);
      }
    });
    await fc.assert(property, { numRuns: 150 });
  });
});

const AGS = `"GROUP","PROJ"
"HEADING","PROJ_ID"
"DATA","1","a stray field"

"GROUP","GEOL"
"HEADING","LOCA_ID","GEOL_BASE","GEOL_TOP","GEOL_DESC"
"UNIT","","ft","ft",""
"TYPE","ID","3DP","3DP","X"
"DATA","BH1","2.000","0.000","Loose ""running"" SAND, with
clay pockets"
"DATA","BH1","5.000","2.000","Firm sandy CLAY"
"DATA","BH2","4.125","0.000","MADE GROUND: gravel"

"GROUP","LOCA"
"HEADING","LOCA_ID","LOCA_NATE","LOCA_NATN","LOCA_GL"
"UNIT","","m","m","m"
"TYPE","ID","2DP","2DP","2DP"
"DATA","BH1","100.00","200.00","3.048"
"DATA","BH2","150.00","250.00","Null"

"GROUP","HORN"
"HEADING","LOCA_ID","HORN_INCL"
"DATA","BH1","90"
"DATA","BH2","60"
`.replaceAll('\n', '\r\n');

describe('AGS4', () => {
  it('reads LOCA and GEOL, with their units and lines', async () => {
    const logs = await readLogs(AGS);
    expect(logs).toMatchObject({ unit: 'ft', holes: [{ id: 'BH1', x: 100, y: 200, ground: 10 }, { ground: null }] });
    expect(logs.holes.map(layersOf)).toEqual([SAND_ON_CLAY, [[0, 4.125, null]]]);
    expect(logs.holes[0].intervals).toMatchObject([
      { description: 'Loose "running" SAND, with clay pockets' },
      { line: 11 },
    ]);
    expect(problemsOf(logs)).toEqual(['inclined-hole BH2 24', 'no-ground-level BH2 19']);
  });

  it.each([
    ['OSGB', '', 'EPSG:27700'],
    ['OSGB', 'ITM', undefined],
    ['LOCAL', 'LOCAL', undefined],
  ])('takes the grids %j and %j for %s', async (first, second, crs) => {
    const text = AGS.replace('"LOCA_GL"', '"LOCA_GREF"').replace('3.048', first).replace('Null', second);
    expect((await readLogs(text)).crs).toBe(crs);
  });

  it('says when an interpretation has no symbols to act on', async () => {
    const codes = async (text) => (await readLogs(text, { interpretation: 'b' })).warnings.map(({ code }) => code);
    expect(await codes(AGS)).toContain('no-symbols');
    expect(await codes(AGS.replace('Firm sandy CLAY', 'SC'))).not.toContain('no-symbols');
  });

  it('passes over a remark, and keeps a broken field with an inch mark', async () => {
    const { holes } = await readLogs(
      `${AGS.replace('""running""', '6" of')}End of file`.replace('\r\n\r\n"GROUP","LOCA"', '\r\nChecked$&'),
    );
    expect(holes.map(({ intervals }) => intervals[0].description)).toEqual([
      'Loose 6" of SAND, with clay pockets',
      'MADE GROUND: gravel',
    ]);
  });

  it('falls back on local coordinates', async () => {
    expect((await readLogs(AGS.replaceAll('NATE', 'LOCX').replaceAll('NATN', 'LOCY'))).holes[1]).toMatchObject({
      x: 150,
      y: 250,
    });
  });

  it.each([
    [AGS.slice(0, AGS.indexOf('andy CLAY')), /line 11: a quotation mark is never closed/],
    [AGS.replace('"5.000",', ''), /line 11: this row has 3 fields for the 4 headings of GEOL/],
    [AGS.replace('"DATA","BH1","2.000"', '"DTA","BH1","2.000"'), /line 9: a row of GEOL must start with/],
    [AGS.replace('"DATA","BH2","4.125"', '>"DATA","BH2","4.125"'), /line 12: a row of GEOL must start with/],
    [AGS.replace('"GEOL"', '"DETL"'), /no GEOL group/],
    [AGS.replace('"LOCA"', '"SAMP"'), /no LOCA group/],
    [AGS.replace('"5.000"', '"deep"'), /line 11.*deep/],
    ['"**PROJ"\n"*PROJ_ID"\n"1"\n', /AGS3/],
  ])('names the fault in a damaged file (%#)', async (text, message) => {
    await expect(readLogs(text)).rejects.toThrow(message);
  });

  it('gives sound logs or our own error, whatever is done to a file', async () => {
    const tokens = [
      '',
      '"',
      '""',
      ',',
      '","',
      '\n',
      '\0',
      '-',
      '9',
      '1e400',
      '1e300',
      'é',
      '__proto__',
      '"GROUP","GEOL"\n',
    ];
    const edit = fc.tuple(fc.nat(), fc.nat(12), fc.constantFrom(...tokens, '\n"DATA",', '\n"HEADING",', '\n"UNIT",'));
    const table = 'hole,lon,lat,z,top,bottom,soil\nA,1,2,50,0,2,sand\nA,1,2,50,2,5,clay\nB,1.1,2,51,0,5,SM\n';
    const files = fc.constantFrom(AGS.replace('MADE GROUND: ', ''), table);
    let read = 0;
    const property = fc.asyncProperty(files, fc.array(edit, { maxLength: 4 }), fc.nat(), async (file, edits, swap) => {
      const lines = file.split('\n');
      lines.splice(swap % 97, 0, lines[swap % lines.length]);
      const apply = (text, [at, cut, token]) =>
        text.slice(0, at % text.length) + token + text.slice((at % text.length) + cut);
      const logs = await readLogs(edits.reduce(apply, lines.join('\n'))).catch((error) => {
        expect(error).toBeInstanceOf(AquifoldError);
        expect(error.code).toMatch(/^invalid-/);
      });
      if (!logs) return;
      read++;
      const classed = logs.holes.filter(({ intervals }) => intervals.some(({ conductive }) => conductive !== null));
      if (classed.length > 1) stratigraphy(logs.holes, { localization: 'site', bandwidth: 1, datum: 'depth' });
    });
    await fc.assert(property, { numRuns: Number(process.env.AQUIFOLD_FUZZ_RUNS ?? 400) });
    expect(read).toBeGreaterThan(50);
  }, 300_000);
});

describe.skipIf(!hasShared)('real files', () => {
  it.each([
    ['bungendore.csv', 74, { overlap: 24, gap: 1, 'no-ground-level': 5 }],
    ['city-airport.ags', 100, { overlap: 0, gap: 0 }],
    ['abermule.ags', 25, { overlap: 10, 'no-ground-level': 25 }],
  ])('%s has its known holes and faults', async (name, count, faults) => {
    const { holes, problems } = await readLogs(readFileSync(shared(`data/boreholes/${name}`)));
    expect(holes).toHaveLength(count);
    for (const [code, cases] of Object.entries(faults))
      expect(problems.filter((each) => each.code === code)).toHaveLength(cases);
  });
});

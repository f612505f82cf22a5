// Small synthetic files, each of which stands for a kind of fault in reading or mapping logs.
import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { stratigraphy } from '../../src/index.js';
import { readLogs } from '../../src/io/index.js';
import { columnsOf, scratch } from '../cli/command.js';
import { expectClose, hasShared, shared, warningCodes } from '../support/helpers.js';

const CASES = new URL('fixtures/cases/', import.meta.url);
const file = (name) => readFileSync(new URL(name, CASES));
const read = (name, options) => readLogs(file(name), { name, ...options });
const messageOf = ({ warnings }, code) => warnings.find((warning) => warning.code === code)?.message;
const layersOf = ({ intervals }) => intervals.map(({ top, bottom, conductive }) => [top, bottom, conductive]);
const SANDWICH = [
  [0, 10, false],
  [10, 20, true],
  [20, 30, false],
];
const folder = scratch();
for (const name of readdirSync(CASES)) folder.write(name, file(name));

describe('the command', () => {
  it('maps logged granite as rock, not as aquifer', () => {
    const { stdout, stderr } = folder.run('logs granite.csv --at granite-at.csv');
    expectClose(columnsOf(stdout).estimate, [0, 0], 1e-6);
    expect(stderr).toMatch(/Rock:\n +65\.00 m +granite/);
    expectClose(columnsOf(folder.run('logs granite.csv --bedrock --at granite-at.csv').stdout).depth, [5, 20], 1e-6);
  });

  it('turns off the cells that have no answer, and gives them a real conductivity', () => {
    folder.run('logs slope.csv --grid 2x1x3 --conductivity 20,0.001 -o k.mf6');
    const array = (name) => folder.read(name, 'utf8').trim().split(/\s+/).map(Number);
    // The layers are centered on 120, 95 and 70, and the ground rises from about 100 to about 120.
    expect(array('k.idomain.mf6')).toEqual([0, 1, 1, 1, 1, 0]);
    for (const k of [...array('k.kh.mf6'), ...array('k.kv.mf6')]) expect(k >= 0.001 && k <= 20).toBe(true);
    expect(Math.max(...array('k.mf6'))).toBeLessThanOrEqual(1);
  });

  it("gives conductivities at the centers of a model's own cells", () => {
    const { fraction, kh, kv } = columnsOf(
      folder.run('logs slope.csv --at centres.csv --conductivity 20,0.001').stdout,
    );
    expect(fraction[0]).toBeGreaterThan(0.95);
    expectClose([kh[0], 1 / kv[0]], [0.001 + 19.999 * fraction[0], fraction[0] / 20 + (1 - fraction[0]) / 0.001], 1e-9);
  });

  it('names a stray collar', () => {
    expect(folder.run('logs stray-collar.csv --brief --grid 2x2x2').stderr).toMatch(
      /warning: .*far from all the others \(E, line 14\)/,
    );
  });
});

describe('the ground', () => {
  it('is the altitude and not a z beside it, which is named', async () => {
    const logs = await read('z-over-altitude.csv');
    expect(logs.holes.map(({ ground }) => ground)).toEqual([100, 101, 102, 103]);
    expect(messageOf(logs, 'rival-columns')).toMatch(/the ground is altitude, not z/);
  });

  it("is worked out from a z that is each interval's middle", async () => {
    const logs = await read('z-per-row.csv');
    expect(logs.holes.map(({ ground }) => ground)).toEqual([100, 100, 100, 100]);
    expect(warningCodes(logs)).toContain('ground-inferred');
  });

  it('may be called surface, beside Dutch codes that are no USCS symbols', async () => {
    const logs = await read('dutch.csv', { hole: 'nr' });
    expect(logs.holes.map(({ ground }) => ground)).toEqual([2, 5, 8, 11]);
    expect(logs.holes[0].intervals.map(({ conductive }) => conductive)).toEqual([false, true, null]);
    expect(messageOf(logs, 'not-uscs')).toMatch(/GM is not taken for one/);
  });
});

describe('units', () => {
  it('are said to be assumed', async () => {
    expect(messageOf(await read('feet.csv'), 'unit-assumed')).toMatch(/the depths or the ground, so m is assumed/);
    expect(await read('feet.csv', { unit: 'ft' })).toMatchObject({ unit: 'ft', warnings: [] });
    expect(messageOf(await read('ground-ft-depth-m.csv'), 'unit-assumed')).toMatch(
      /no unit for the ground,.*--ground-unit/,
    );
  });

  it('may differ between the ground and the depths', async () => {
    const { holes, warnings } = await read('ground-ft-depth-m.csv', { groundUnit: 'ft' });
    expectClose([holes[0].ground], [1767.84], 1e-12);
    expect([layersOf(holes[0]), warnings]).toEqual([SANDWICH, []]);
  });

  it('may stand in full-width brackets', async () => {
    const logs = await read('fullwidth-logs.csv');
    expect(layersOf(logs.holes[1])).toEqual([
      [0, 3, true],
      [3, 5, false],
    ]);
    expect(logs.warnings).toEqual([]);
  });
});

describe('collars', () => {
  it('are at Easting and Northing, not at degrees in X and Y', async () => {
    const logs = await read('degrees-intervals.csv', { collars: file('degrees-collars.csv') });
    expect(logs.holes[3]).toMatchObject({ x: 500400, y: 6650400 });
    expect(messageOf(logs, 'rival-columns')).toMatch(/Easting and Northing, not at X and Y/);
    const forced = await read('degrees-intervals.csv', { collars: file('degrees-collars.csv'), x: 'X', y: 'Y' });
    expect(warningCodes(forced)).toContain('maybe-degrees');
  });

  it('may dip, and the model follows the hole', async () => {
    const { holes } = await read('dip-intervals.csv', { collars: file('dip-collars.csv') });
    const toe = holes[0].path.at(-1);
    expectClose([toe.x, toe.y, 100 - toe.depth], [15 * Math.SQRT2, 0, 100 - 15 * Math.SQRT2], 1e-6);
    const model = stratigraphy(holes);
    // The sand lies from 92.9 to 85.9, and the logs end at 78.8.
    const { estimate } = model.predict({ x: [10, 18, 18], y: [0, 0, 0], z: [89.4, 82, 78] });
    expectClose(estimate, [1, 0, NaN], 0.01);
  });
});

it("classes drillers' words", async () => {
  const [{ intervals }] = (await read('words.csv')).holes;
  expect(
    Object.fromEntries(intervals.map(({ description, conductive, rock }) => [description, rock ? 'rock' : conductive])),
  ).toEqual({
    'grey sand & stones': true,
    'red sand rocks to 90 mm': true,
    'SW BASALT': 'rock',
    'clay bound red gravel': false,
    'cemented grey gravel': false,
    'streaks of fine gravel': null,
    'diorite; clay in the joints': 'rock',
    'good coarse drift': true,
    'big stones': true,
    's&g': true,
    'coarse grain': true,
    'fine grain': false,
    clay: false,
  });
});

describe('layouts', () => {
  it.each(['ags3.ags', 'points.csv', 'depth1.csv'])('%s holds four logs of clay, sand and clay', async (name) => {
    expect((await read(name)).holes.map(layersOf)).toEqual([SANDWICH, SANDWICH, SANDWICH, SANDWICH]);
  });

  it('coarse fractions stay shares, in the logs and in the model', async () => {
    const { holes } = await read('fractions.dat');
    expect(holes[1].intervals.map(({ top, fraction }) => [top, fraction])).toEqual([
      [0, 0],
      [10, 1],
      [20, 0.8],
      [30, 0.25],
      [40, 1],
    ]);
    expectClose(stratigraphy(holes).predict({ x: [200, 200], y: [200, 200], z: [90, 80] }).estimate, [0.8, 0.25], 0.01);
  });
});

describe.skipIf(!hasShared)('real files', () => {
  const real = (name) => readFileSync(shared(`data/boreholes/${name}`));

  it.each([
    ['a1077-ags3.ags', 11, { ground: 'HOLE_GL' }],
    ['abermule.ags', 25, {}],
    ['venice-points.csv', 11, { mark: 'Z', description: 'MAT5' }],
    ['llobregat-points.csv', 453, { mark: 'Cota', description: 'Clase' }],
    ['kimberlina.csv', 69, { ground: 'altitude', description: 'formation' }],
  ])('%s is read without options', async (name, count, columns) => {
    expect(await readLogs(real(name))).toMatchObject({ holes: { length: count }, columns });
  });

  it("at Bungendore each bore's thickest sand shows at that bore", async () => {
    const { holes } = await readLogs(real('bungendore.csv'));
    const model = stratigraphy(holes);
    const sands = holes.flatMap(({ x, y, ground, intervals }) =>
      intervals
        .filter(({ top, bottom, conductive }) => conductive && bottom - top > 10 && ground)
        .map(({ top, bottom }) => [x, y, ground - (top + bottom) / 2]),
    );
    expect(sands.length).toBeGreaterThan(3);
    for (const place of sands) expect(model.at(place).estimate).toBeGreaterThan(0.99);
  });
});

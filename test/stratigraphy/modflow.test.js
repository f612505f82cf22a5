import { describe, expect, it } from 'vitest';
import { stratigraphy } from '../../src/index.js';
import { encodeModflow, fileBytes, readLogs, readModflowGrid, toModflowGrid } from '../../src/io/index.js';
import { columnsOf, scratch } from '../cli/command.js';
import { expectClose, expectError } from '../support/helpers.js';

const DIS = `# Two layers, of which the first is uneven.
begin options
  LENGTH_UNITS meters
  XORIGIN 100.  ! the lower left corner
  yorigin 5.0D1
END OPTIONS

BEGIN DIMENSIONS
  NLAY 2
  NROW 2
  NCOL 3
END DIMENSIONS

BEGIN GRIDDATA
  DELR
    INTERNAL FACTOR 10 IPRN 3
    2, 2*4   and a remark
  DELC
    INTERNAL FACTOR 0
    10
    30
  TOP
    CONSTANT 100 // everywhere
  BOTM LAYERED
    OPEN/CLOSE 'first layer.txt'
    CONSTANT 75
  IDOMAIN
    INTERNAL
    1 1 0
    1 1 1
    2 -1 1
    1 1 1
END GRIDDATA
`;
const FIRST_LAYER = '90 85 80\n95 90 85\n';
const DISV = `BEGIN OPTIONS
END OPTIONS
BEGIN DIMENSIONS
  NCPL 2
  NLAY 1
  NVERT 4
END DIMENSIONS
BEGIN GRIDDATA
  TOP
    INTERNAL
    100 90
  BOTM
    CONSTANT 80
END GRIDDATA
BEGIN VERTICES
  1 0 0
  2 0 300
  3 300 300
  4 300 0
END VERTICES
BEGIN CELL2D
  1 100 200 3 1 2 3
  2 200 100 3 1 3 4
END CELL2D
`;
const open = (name) => ({ 'first layer.txt': FIRST_LAYER })[name];
const textOf = async (file) => new TextDecoder().decode(await fileBytes(file));
const plain = (grid) => Object.fromEntries(['x', 'y', 'top', 'bottom', 'idomain'].map((key) => [key, [...grid[key]]]));

/** A plain reader of what is written: each array of GRIDDATA, with every layer after its own control line. */
function arraysIn(text, perLayer) {
  const [, ...parts] = /BEGIN GRIDDATA\n([^]*)END GRIDDATA/.exec(text)[1].split(/^ {2}(\w+)(?: LAYERED)?\n/m);
  const valuesOf = (body) =>
    body
      .split(/^ {4}(?=CONSTANT|INTERNAL)/m)
      .slice(1)
      .flatMap((layer) => {
        const [control, ...numbers] = layer.trim().split(/\s+/);
        return control === 'CONSTANT' ? new Array(perLayer).fill(+numbers[0]) : numbers.map(Number);
      });
  return Object.fromEntries(parts.flatMap((name, i) => (i % 2 ? [] : [[name, valuesOf(parts[i + 1])]])));
}

describe('reading a grid', () => {
  it('takes every form of array, with row 1 in the north', async () => {
    const grid = await readModflowGrid(DIS, { open });
    expect(grid).toMatchObject({ shape: [2, 2, 3], unit: 'm' });
    expect(plain(grid)).toEqual({
      x: [110, 140, 180, 110, 140, 180, 110, 140, 180, 110, 140, 180],
      y: [85, 85, 85, 65, 65, 65, 85, 85, 85, 65, 65, 65],
      top: [100, 100, 100, 100, 100, 100, 90, 85, 80, 95, 90, 85],
      bottom: [90, 85, 80, 95, 90, 85, 75, 75, 75, 75, 75, 75],
      idomain: [1, 1, 0, 1, 1, 1, 2, -1, 1, 1, 1, 1],
    });
  });

  it('turns it counterclockwise about its origin', async () => {
    const { x, y } = await readModflowGrid(DIS.replace('END OPTIONS', 'ANGROT 30\nEND OPTIONS'), { open });
    expectClose(
      [x[0], y[0]],
      [100 + 10 * Math.cos(Math.PI / 6) - 35 / 2, 50 + 10 / 2 + 35 * Math.cos(Math.PI / 6)],
      1e-14,
    );
  });

  it('takes a binary array', async () => {
    const view = new DataView(new ArrayBuffer(52 + 48));
    [3, 2, 1].forEach((size, i) => view.setInt32(40 + 4 * i, size, true));
    FIRST_LAYER.trim()
      .split(/\s/)
      .forEach((level, i) => view.setFloat64(52 + 8 * i, +level, true));
    const binary = DIS.replace("'first layer.txt'", 'b.bin FACTOR 1.0 (BINARY)');
    expect(plain(await readModflowGrid(binary, { open: () => view.buffer }))).toEqual(
      plain(await readModflowGrid(DIS, { open })),
    );
    await expect(readModflowGrid(binary, { open: () => view.buffer.slice(0, 90) })).rejects.toThrow(
      /does not hold 6 doubles/,
    );
  });

  it('takes the centers of a DISV grid', async () => {
    expect(plain(await readModflowGrid(DISV))).toEqual({
      x: [100, 200],
      y: [200, 100],
      top: [100, 90],
      bottom: [80, 80],
      idomain: [1, 1],
    });
  });

  it.each([
    ['    10\n', '', /line 19.*needs 2 numbers, but has 1/],
    ['END GRIDDATA', '', /line 14.*has no END GRIDDATA/],
    ['NLAY 2', 'NLAY 0', /line 9.*whole number/],
    ['NROW 2', 'NROW 2e9', /limit/],
    ['  TOP\n', '  TOPS\n', /line 22.*expected DELR, DELC, TOP/],
    ['begin options', '3 10 10 1 4 2', /line 2.*as in MODFLOW 6/],
  ])('names the line when %j is %j', async (good, bad, message) => {
    await expect(readModflowGrid(DIS.replace(good, bad), { open })).rejects.toThrow(message);
  });
});

describe('writing', () => {
  it.each([
    [DIS, 'a.dis'],
    [DISV, 'a.disv'],
  ])('gives back the grid that was read', async (text, name) => {
    const grid = await readModflowGrid(text, { open });
    expect(await readModflowGrid(await textOf(encodeModflow(grid, {}, name)[0]))).toEqual(grid);
  });

  it('lets water pass through a layer that has pinched out, and turns off a column without elevations', async () => {
    const plan = { first: [5, 5], step: [10, 20], count: [2, 2] };
    const [file] = encodeModflow(
      toModflowGrid(plan, {
        surfaces: [
          [20, 21, 22, NaN],
          [12, 21, 13, 14],
          [0, 0, 0, 0],
        ],
        unit: 'ft',
      }),
      {},
      'a.dis',
    );
    const text = await textOf(file);
    expect(text).toMatch(
      /^BEGIN OPTIONS\n {2}LENGTH_UNITS FEET\n {2}XORIGIN 0\n {2}YORIGIN -5\nEND OPTIONS\n\nBEGIN DIMENSIONS\n {2}NLAY 2\n {2}NROW 2\n {2}NCOL 2\n/,
    );
    expect(arraysIn(text, 4)).toMatchObject({
      TOP: [22, 0, 20, 21],
      BOTM: [13, 0, 12, 21, 0, 0, 0, 0],
      IDOMAIN: [1, 0, 1, -1, 1, 0, 1, 1],
    });
  });

  it('refuses a grid of the other kind, and a conductivity that MODFLOW would', async () => {
    const grid = await readModflowGrid(DISV);
    expectError(() => encodeModflow(grid, {}, 'a.dis'), 'invalid-option', /must end in \.disv/);
    expectError(
      () => encodeModflow(grid, { horizontalConductivity: [1, 0], verticalConductivity: [1, 1] }, 'a.npf'),
      'invalid-data',
      /above 0/,
    );
    expectError(() => encodeModflow(grid, { fraction: [NaN, NaN] }, 'a.mf6'), 'invalid-data', /No cell/);
  });
});

describe('aquifold logs', () => {
  const rows = [
    [0, 0],
    [400, 0],
    [0, 400],
    [400, 400],
  ].flatMap((place, hole) =>
    ['0,10,clay,till', '10,20,sand,outwash', '20,30,clay,marl'].map((layer) => `${hole},${place},100,${layer}`),
  );
  const logs = `hole,x,y,ground (m),top (m),bottom (m),soil,layer\n${rows.join('\n')}`;
  const folder = scratch();
  for (const [name, text] of Object.entries({
    'logs.csv': logs,
    'own.dis': DIS.replace('CONSTANT 75', 'INTERNAL\n75 75 75 75 75 75'),
    'first layer.txt': FIRST_LAYER,
  }))
    folder.write(name, text);

  it("writes K, K33 and IDOMAIN for the user's own grid", async () => {
    folder.run('logs logs.csv --at own.dis --conductivity 20,0.001 --power 0 -o k.npf -o cells.csv');
    const grid = await readModflowGrid(DIS, { open });
    const { fraction } = stratigraphy((await readLogs(logs)).holes).cells(grid);
    // The sand lies from 90 to 80.
    expectClose(fraction, [0, 1 / 3, 1 / 2, 0, 0, 1 / 3, 2 / 3, 1 / 2, 0, 1 / 2, 2 / 3, 1 / 2], 0.02);
    const { ICELLTYPE, K, K33 } = arraysIn(folder.read('k.npf', 'utf8'), 6);
    const active = (values) => [...values].filter((_, cell) => grid.idomain[cell] > 0);
    expectClose(
      active(K),
      active(fraction).map((share) => 20 * share + 0.001 * (1 - share)),
      1e-12,
    );
    expectClose(
      active(K33),
      active(fraction).map((share) => 20 ** share * 0.001 ** (1 - share)),
      1e-12,
    );
    expect([ICELLTYPE[0], Math.min(...K, ...K33) > 0, Math.max(...K)]).toEqual([0, true, Math.max(...active(K))]);
    expect(folder.read('k.idomain.mf6', 'utf8')).toBe('1 1 0\n1 1 1\n2 -1 1\n1 1 1\n');
    expect(columnsOf(folder.read('cells.csv', 'utf8')).z[6]).toBe(82.5);
  });

  it('writes a grid from the units, with their conductivities', async () => {
    folder.run('logs logs.csv --units layer --cell 200 --conductivity 20,0.001 -o u.dis -o u.npf');
    const { shape, bottom } = await readModflowGrid(folder.read('u.dis'));
    expect(shape).toEqual([3, 3, 3]);
    expectClose([bottom[4], bottom[13], bottom[22]], [90, 80, 70], 1e-6);
    const { K } = arraysIn(folder.read('u.npf', 'utf8'), 9);
    expect([K[4] < 1, K[13] > 19, K[22] < 1]).toEqual([true, true, true]);
  });

  it.each([
    ['--at own.dis --conductivity 20,1 -o own.dis', /would write over own.dis/],
    ['--at own.dis -o k.npf', /needs --conductivity/],
    ['--power 0', /--power goes with --conductivity/],
  ])('refuses %s', (flags, message) => {
    expect(folder.run(`logs logs.csv ${flags}`, { status: 2 }).stderr).toMatch(message);
  });
});

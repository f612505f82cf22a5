// Other people's files, checked against what they say in their own text.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { kriging } from '../../src/index.js';
import { readRaster, readTable, toSamples } from '../../src/io/index.js';
import { expectClose, hasShared, readColumns, shared } from '../support/helpers.js';

const file = (path) => readFileSync(shared(`data/${path}`));
const known = (values) => values.filter((value) => !Number.isNaN(value));

describe.skipIf(!hasShared)('files from other programs', () => {
  test('GSLIB points lie on the cells of the GSLIB grid with their values', async () => {
    const { grid, bands } = await readRaster(file('formats/true.dat'), { gslibGrid: [50, 50] });
    expect(grid).toEqual({ count: [50, 50], first: [0.5, 0.5], step: [1, 1] });
    for (const [name, count] of [
      ['cluster', 140],
      ['ydata', 29],
    ]) {
      const { x, y, values } = toSamples(await readTable(file(`formats/${name}.dat`)), { value: 'primary' });
      expect(known(values).length).toBe(count);
      const truth = values.map((value, row) =>
        Number.isNaN(value) ? NaN : bands[0].values[x[row] - 0.5 + 50 * (y[row] - 0.5)],
      );
      expect(values).toEqual(truth);
    }
  });

  test('oil sands: names with spaces, and -9 for missing', async () => {
    const table = await readTable(file('formats/oilsands.dat'));
    const { x, y, z, values } = toSamples(table, { value: 'bitumen', z: 'elevation' });
    expect([table.rowCount, x[0], y[0], z[0], values[0]]).toEqual([5808, 1245, 10687.09, 257.5, 7.378]);
    for (const column of ['Chlorides', 'Facies Code'])
      expect(Math.min(...known(table.numbers(column)))).toBeGreaterThanOrEqual(0);
  });

  test('GeoJSON with numbers as text has the values of the CSV', async () => {
    const table = await readTable(file('formats/meuse_strings.geojson'));
    const meuse = readColumns(shared('reference/meuse.csv'));
    expect(toSamples(table, { value: 'zinc' }).geographic).toBe(true);
    for (const column of ['zinc', 'elev', 'om']) expect([...table.numbers(column)]).toEqual(meuse[column].map(Number));
  });

  test('Esri and Surfer grids', async () => {
    const [hugo, centered, surfer] = await Promise.all(
      ['hugo_site.asc', 'vd2.asc', 'sample-1-surfer10.grd'].map((name) => readRaster(file(`formats/${name}`))),
    );
    expect(hugo.grid).toEqual({ first: [5, 5], step: [10, 10], count: [76, 55] });
    expect(Math.min(...known(hugo.bands[0].values))).toBeGreaterThan(1000);
    expect(centered.grid.first).toEqual([0, 0]);
    expect([...centered.bands[0].values.subarray(30)]).toEqual([
      30,
      40,
      NaN,
      60,
      70,
      20,
      30,
      40,
      50,
      60,
      10,
      20,
      30,
      40,
      50,
    ]);
    expect([...surfer.bands[0].values]).toEqual([0, 1, 1, 2, 2, 3, 3, 1, 1, 3, NaN, 1]);
  });

  test.each([
    ['test1', 'constant'],
    ['test2', 'linear'],
  ])("KT3D's %s raster is the kriging of its table", async (name, drift) => {
    const { grid, bands } = await readRaster(file(`kt3d/${name}_answer.asc`));
    const samples = toSamples(await readTable(file('kt3d/test_data.txt')));
    const model = kriging(samples, { variogram: 'exponential(sill=500,range=3000)', drift });
    expectClose(model.predict(grid).estimate, bands[0].values, 1e-6);
  });

  test("KT3D's 3-D tables", async () => {
    const samples = toSamples(await readTable(file('kt3d/test3d_data.txt')));
    expect(samples.columns).toEqual({ x: 'X', y: 'Y', z: 'Z', value: 'VAR' });
    const answer = await readTable(file('kt3d/test3d_answer.txt'));
    expect([answer.rowCount, answer.numbers('column1')[0], answer.numbers('column2')[0]]).toEqual([1000, 5.966, 7.603]);
  });
});

import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { kriging } from '../../src/index.js';
import { readRaster } from '../../src/io/index.js';
import { scratch } from '../cli/command.js';

const { run, read, write, list } = scratch();
const data = (name) => readFileSync(new URL(`../../examples/data/${name}.csv`, import.meta.url));
write('wells.csv', data('wells'));
write('cores.csv', data('synthetic-cores'));

it.each([
  'estimate wells.csv --value head --grid 40x40 --radius 300 --variogram exponential',
  'simulate wells.csv --value head --grid 9x9 --realizations 70 --variogram exponential',
  'validate wells.csv --value head --folds 4 --method rbf --json',
  'soil cores.csv --inputs sand,clay --networks 12 --at cores.csv',
])('the number of workers changes nothing in %s', (line) => {
  const [one, three] = [1, 3].map((workers) => run(`${line} --workers ${workers}`));
  expect(one.stdout.length).toBeGreaterThan(200);
  expect([three.stdout, three.stderr]).toEqual([one.stdout, one.stderr]);
});

it.each(['0', '1.5', 'many', '9999'])('--workers %s is refused', (count) => {
  expect(run(`estimate wells.csv --workers ${count}`, { status: 2 }).stderr).toMatch(/--workers/);
});

describe('results too large for memory', () => {
  it('reach the file with the same bits, and leave nothing behind', async () => {
    const samples = { x: [0, 2900, 0], y: [0, 0, 2900], values: [1, 2, 4] };
    const variogram = 'spherical(sill=1,range=4000)';
    write('three.csv', 'x,y,v\n0,0,1\n2900,0,2\n0,2900,4\n');
    const before = list();
    run(`estimate three.csv --variogram ${variogram} --cell 1 -o large.tif`);
    expect(list().filter((name) => !before.includes(name))).toEqual(['large.tif']);
    const { grid, bands } = await readRaster(read('large.tif'));
    expect(bands.map(({ values }) => values.length)).toEqual([2901 * 2901, 2901 * 2901]);
    const model = kriging(samples, { variogram });
    for (const start of [0, 65_500, 4_000_000, 2901 * 2901 - 100]) {
      const { estimate, variance } = model.predict(grid, { slice: [start, start + 100] });
      expect(bands.map(({ values }) => values.slice(start, start + 100))).toEqual([estimate, variance]);
    }
  });
});

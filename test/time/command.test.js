import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { kriging } from '../../src/index.js';
import { readRaster } from '../../src/io/index.js';
import { columnsOf, scratch } from '../cli/command.js';
import { expectClose } from '../support/helpers.js';
import { syntheticNetwork } from './network.js';

const { run, write, read } = scratch();
const samples = syntheticNetwork(8, 5);
const variogram = 'nugget(0.05)+station(0.25)+exponential(sill=2,range=90,timeRange=12)';
const model = kriging(samples, { variogram });
const rows = Array.from(samples.x, (x, row) => [
  x,
  samples.y[row],
  `2024-03-0${samples.time[row] + 1}`,
  samples.values[row],
]);
write('daily.csv', ['x,y,day,value', ...rows].join('\n'));
const estimate = `estimate daily.csv --no-geographic --time day --variogram ${variogram}`;
const timesOf = (text) =>
  text
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',')[2]);

test('a table has rows for each date, a raster has bands, and a saved model takes other dates', async () => {
  const grid = '--extent 0,0,100,100 --grid 2x2';
  const { stdout, stderr } = run(
    `${estimate} ${grid} --date 2024-03-02..2024-03-04 --every 2d -o - -o all.tif --save saved`,
  );
  const expected = model.predict({ first: [25, 25], step: [50, 50], count: [2, 2], time: [1, 3] });
  expect(stderr).not.toMatch(/warning/);
  expect(stdout).toMatch(/^x,y,time,estimate,variance\n25,25,2024-03-02,/);
  expectClose(columnsOf(stdout).estimate, expected.estimate, 1e-12);
  const { bands } = await readRaster(read('all.tif'));
  expect(bands.map(({ name }) => name)).toEqual([
    'estimate_2024-03-02',
    'estimate_2024-03-04',
    'variance_2024-03-02',
    'variance_2024-03-04',
  ]);
  expectClose(bands[3].values, expected.variance.slice(4), 1e-6);

  write('sites.csv', 'x,y,date\n25,25,2024-03-04\n75,25,2024-03-02\n');
  const own = run('predict saved --at sites.csv').stdout;
  expect(timesOf(own)).toEqual(['2024-03-04', '2024-03-02']);
  expectClose(columnsOf(own).estimate, [expected.estimate[4], expected.estimate[1]], 1e-12);
});

test('one place gives its series, with a chart of its interval', () => {
  const { stdout } = run(`${estimate} --at 40,50 -o - -o series.svg`);
  expectClose(columnsOf(stdout).variance, model.predict({ x: [40], y: [50], time: [0, 1, 2, 3, 4] }).variance, 1e-12);
  expect(read('series.svg', 'utf8')).toMatch(/At 40, 50[^]*2024-03-0[^]*5% to 95%|5% to 95%[^]*2024-03-0/);
});

test('validate leaves out dates, and variogram has lags in time', () => {
  const scores = JSON.parse(
    run(`validate daily.csv --time day --method kriging --variogram ${variogram} --leave-out dates --json`).stdout,
  );
  expect(scores.folds).toBe(5);
  expect(new Set(columnsOf(run('variogram daily.csv --time day --time-bins 2 --fit none').stdout).time_lag)).toEqual(
    new Set([0, 1, 2]),
  );
});

test('what cannot work is refused', () => {
  expect(run('estimate daily.csv --time day --method idw', { status: 2 }).stderr).toMatch(
    /--time does not go with idw/,
  );
  expect(run('estimate daily.csv --every 2d', { status: 2 }).stderr).toMatch(/--every is for a model with time/);
});

test("a laboratory's export shows its plume grow and shrink, with an interval on its area", () => {
  const data = (name) => fileURLToPath(new URL(`../../examples/data/synthetic-${name}.csv`, import.meta.url));
  const lab = `${data('results')} --locations ${data('locations')} --where Analyte=benzene --time Sampled`;
  const { stdout } = run(
    `estimate ${lab} --grid 24x10 --date 2019-03-12,2021-09-12,latest --exceedance 100 --areas -o - -o plume.html`,
  );
  const { area_above_100: area, 'area_above_100_q0.05': low, 'area_above_100_q0.95': high } = columnsOf(stdout);
  expect(area[1]).toBeGreaterThan(Math.max(area[0], area[2]));
  expect(low[1]).toBeLessThan(area[1]);
  expect(high[1]).toBeGreaterThan(area[1]);
  const report = read('plume.html', 'utf8');
  expect(report.match(/type="radio"/g)).toHaveLength(4);
  for (const text of ['Area above 100', 'MW-02', 'Below this limit', '<td>stations', '<td>dates'])
    expect(report).toContain(text);
  expect(report).not.toContain('<script');
}, 60_000);

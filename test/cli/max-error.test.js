import { expect, test } from 'vitest';
import { kriging } from '../../src/index.js';
import { formatCsv } from '../../src/io/index.js';
import { scatter, syntheticSamples } from '../support/random.js';
import { columnsOf, scratch } from './command.js';

const { run, read, write } = scratch();
const samples = syntheticSamples(150);
const targets = scatter(30, { seed: 2 });
const variogram = 'nugget(0.05)+exponential(sill=1,range=60)';
write('wells.csv', formatCsv({ x: samples.x, y: samples.y, head: samples.values }));
write('sites.csv', formatCsv(targets));
const ESTIMATE = `estimate wells.csv --transform none --variogram ${variogram}`;
const model = kriging(samples, { variogram });

test("--max-error gives the library's approximation, and data beside a picture stay exact", () => {
  const [approximate, exact] = [0.01, 0].map((maxError) => model.predict(targets, { maxError }).estimate);
  expect(approximate).not.toEqual(exact);
  expect(columnsOf(run(`${ESTIMATE} --at sites.csv --max-error 0.01`).stdout).estimate).toEqual(approximate);
  run(`${ESTIMATE} --at sites.csv -o map.svg -o map.csv`);
  expect(columnsOf(read('map.csv', 'utf8')).estimate).toEqual(exact);
});

test('a picture is drawn to 0.001 unless the flag says otherwise', () => {
  const picture = (flag) => {
    run(`${ESTIMATE} --grid 60x60 -o map.svg${flag}`);
    return read('map.svg', 'utf8');
  };
  const usual = picture('');
  expect(picture(' --max-error 0.001')).toBe(usual);
  expect(picture(' --max-error 0')).not.toBe(usual);
});

test('a share beyond 1 is refused before the fit', () => {
  expect(run(`${ESTIMATE} --max-error 5`, { status: 2 }).stderr).toMatch(/^[^\n]*--max-error takes a share/m);
});

// A secondary variable is read as the samples' own values are.
import { expect, test } from 'vitest';
import { cokriging } from '../../src/index.js';
import { syntheticSamples } from '../support/random.js';
import { columnsOf, scratch } from './command.js';

const { run, write } = scratch();
const { x, y, values } = syntheticSamples(12);
const other = Array.from(values, (value, i) => Math.round(3 * value) + (i % 4));
const lines = (header, lineOf) => [header, ...Array.from(x, (_, i) => lineOf(i))].flat().join('\n');
// The first is below a limit of 8, and the second is given in mg/L.
const result = (i) => (i === 0 ? '8,U,ug/L' : i === 1 ? `${other[1] / 1000},,mg/L` : `${other[i]},,ug/L`);
const expected = other.with(0, 4);
write(
  'wide.csv',
  lines('x,y,benzene,toluene,toluene_flag,toluene_unit', (i) => `${x[i]},${y[i]},${values[i]},${result(i)}`),
);
write(
  'wells.csv',
  lines('well,x,y,elevation', (i) => `W${i},${x[i]},${y[i]},${expected[i]}`),
);
const rowsOf = (place) => (i) => [
  `${place(i)},benzene,2024-01-01,${values[i]},,ug/L`,
  `${place(i)},Toluene,2023-01-01,99,,ug/L`,
  `${place(i)},Toluene,2024-01-01,${result(i)}`,
];
const COLUMNS = 'analyte,date,result,qualifier,unit';
write(
  'long.csv',
  lines(
    `well,${COLUMNS}`,
    rowsOf((i) => `W${i}`),
  ),
);
write(
  'placed.csv',
  lines(
    `x,y,${COLUMNS}`,
    rowsOf((i) => `${x[i]},${y[i]}`),
  ),
);

// Its header is on line 2, and line 3 holds a later result that is wrong.
write(
  'titled.csv',
  lines(
    `x,y\nx,y,${COLUMNS}\n${x[2]},${y[2]},Toluene,2025-01-01,7000,,ug/L`,
    rowsOf((i) => `${x[i]},${y[i]}`),
  ).replaceAll('Toluene', 'C6:C7'),
);

const variogram = 'nugget([1,0,1])+spherical(sill=[1,0.8,1],range=50)';
const { estimate } = cokriging(
  { x, y, values },
  { variogram, secondary: { other: { x, y, values: expected } } },
).predict({ x: [x[0] + 1], y: [y[0]] });
const LONG = 'long.csv --locations wells.csv --where analyte=benzene --date latest';

test.each([
  'wide.csv --value benzene --secondary toluene',
  `${LONG} --secondary wide.csv:toluene`,
  `${LONG} --secondary toluene`,
  `${LONG} --secondary placed.csv:toluene`,
  `${LONG} --secondary elevation`,
  'titled.csv --header 2 --exclude 3 --where analyte=benzene --date latest --secondary titled.csv:C6:C7',
])('%s takes qualifiers, units, dates and places into account', (line) => {
  const { stdout } = run(`estimate ${line} --variogram ${variogram} --at ${x[0] + 1},${y[0]}`);
  expect(columnsOf(stdout).estimate[0]).toBeCloseTo(estimate[0], 10);
});

test('results of different analytes are never averaged', () =>
  expect(run('estimate wide.csv --value benzene --secondary placed.csv:result', { status: 2 }).stderr).toMatch(
    /differ in column "analyte"/,
  ));

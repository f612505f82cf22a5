import { describe, expect, it } from 'vitest';
import { flow } from '../../src/index.js';
import { columnsOf, scratch } from '../cli/command.js';
import { expectClose, expectError, warningCodes } from '../support/helpers.js';
import { column, loam, sand } from './cases.js';

const { run, write, read } = scratch();
const sum = (values) => values.reduce((a, b) => a + b, 0);
const weather = {
  time: ['2020-02-28', '2020-02-29', '2020-03-01'],
  rain: [10, 0, 4],
  evaporation: [1, 2, 3],
  unit: 'mm',
};
const field = (changes) =>
  column({
    units: { length: 'm', time: 'd' },
    boundaries: { bottom: 'free-drainage' },
    weather,
    times: ['2020-03-02'],
    ...changes,
  });

describe('weather', () => {
  it('gives a row of the series for each of its own, and accounts for all the rain', () => {
    const { series, balance, start, warnings } = flow(field());
    expect({ start, warnings }).toEqual({ start: '2020-02-28T00:00:00.000Z', warnings: [] });
    expect([...series.time]).toEqual([1, 2, 3]);
    expectClose(series.rain, [0.01, 0, 0.004], 1e-12);
    expectClose(series.evaporation, [0.001, 0.002, 0.003], 1e-6);
    expect(sum(series.recharge)).toBeCloseTo(balance.outflow - 0.002, 9);
    expect(sum(series.storageChange)).toBeCloseTo(balance.storageChange, 9);
  });

  it('counts what runs off, ponds and fails to evaporate', () => {
    const storm = { time: [0, 0.1, 1], rain: [3, 0, 0], evaporation: [0, 0.01, 0.5], maxPonding: 0.02 };
    const { rain, runoff, evaporation, ponded, sides } = flow(field({ weather: storm, times: [1.5] })).balance;
    expect(runoff).toBeGreaterThan(0.1);
    expect(evaporation).toBeLessThan(0.1);
    expect(runoff + evaporation + ponded + sides.top).toBeCloseTo(rain, 10);
  });

  it('means the same in any units', () => {
    const other = field({
      units: { length: 'cm', time: 'h' },
      grid: { cells: [1, 1, 50], size: [1, 1, 2] },
      soil: { ...loam, alpha: 0.036, ks: 24.96 / 24 },
      initial: { head: -100 },
      weather: { ...weather, rain: [10 / 25.4, 0, 4 / 25.4], unit: { rain: 'in', evaporation: 'mm/d' } },
    });
    expectClose(flow(other).outputs[0].theta, flow(field()).outputs[0].theta, 1e-6);
  });

  it('may begin before the start, and says when it ends early or skips days', () => {
    expectClose(flow(field({ start: '2020-03-01' })).series.rain, [0.004], 1e-12);
    expect(warningCodes(flow(field({ times: [4] })))).toEqual(['weather-ends']);
    expect(flow(field({ weather: { ...weather, evaporation: [1, -0.1, 3] } })).warnings).toMatchObject([
      { code: 'negative-weather', rows: [1] },
    ]);
    const skipping = { time: [0, 1, 2, 3, 6, 7], rain: 0.001 };
    expect(flow(field({ weather: skipping, times: [8] })).warnings).toMatchObject([
      { code: 'weather-gaps', rows: [3] },
    ]);
    expect(warningCodes(flow(field({ boundaries: { top: { head: 0 } } })))).toEqual(['no-effect']);
  });

  it.each([
    [
      { weather: { ...weather, time: ['2020-02-28', '2020-02-30', '2020-03-01'] } },
      /weather.time\[1\] must be .* a date/,
    ],
    [{ weather: { ...weather, rain: [1, -9999, 0] } }, /weather.rain\[1\] must be at least 0/],
    [{ weather: { ...weather, unit: 'gallons' } }, /weather.unit must be a depth/],
    [{ weather: { ...weather, transpiration: 1 } }, /Add roots/],
    [{ weather: undefined }, /times\[0\] is a date, but time 0 has none/],
    [{ roots: { depth: 30 } }, /roots.depth must be .* at most 1/],
    [{ roots: { depth: 0.3, heads: [-80, -4, -0.25, -0.1] } }, /descending order/],
  ])('refuses %j', (changes, message) => expectError(() => flow(field(changes)), 'invalid-option', message));
});

describe('roots', () => {
  // So little conducts that each cell loses only what its own roots take.
  const still = (head, roots) =>
    flow(
      field({
        soil: { ...loam, ks: 1e-12 },
        initial: { head },
        weather: { transpiration: 1e-3 },
        roots,
        times: [0, 1e-3],
      }),
    );
  const heads = [-0.1, -0.25, -4, -80];

  it.each([
    [-0.05, 0],
    [-0.175, 0.5],
    [-1, 1],
    [-61, 0.25],
    [-100, 0],
  ])("take Feddes's share at a head of %d", (head, share) =>
    expect(still(head, { depth: 0.5, heads }).balance.transpiration / 1e-6).toBeCloseTo(share, 3),
  );

  it('thin out with depth, and make up for stress when asked', () => {
    const [before, after] = still(-1, { depth: 0.5, heads }).outputs;
    const lost = before.theta.map((theta, i) => theta - after.theta[i]);
    expectClose(
      lost,
      lost.map((_, i) => 1e-6 * Math.max(8 * (0.02 * (i + 0.5) - 0.5), 0)),
      1e-4,
    );
    expect(still(-61, { depth: 0.5, heads, criticalStress: 0.5 }).balance.transpiration / 1e-6).toBeCloseTo(0.5, 3);
  });

  it('feel stress sooner under a high demand, and take their cover of evapotranspiration', () => {
    const demand = (rate) =>
      flow(
        field({
          initial: { head: -7 },
          weather: { evapotranspiration: rate },
          roots: { depth: 1, cover: 0.5 },
          times: [1e-3],
        }),
      );
    expect(demand(0.002).balance.transpiration / 1e-6).toBeCloseTo(1, 3);
    expect(demand(0.01).balance.transpiration / 5e-6).toBeCloseTo((80 - 7) / (80 - 2), 3);
  });
});

describe('mixed units', () => {
  it.each([
    ['alpha per centimeter on a grid in meters', { soil: { ...loam, alpha: 0.036 } }],
    [
      'alpha per meter on a grid in centimeters',
      { grid: { cells: [1, 1, 50], size: [1, 1, 2] }, initial: { head: -100 } },
    ],
    ['alpha that the named unit does not have', { units: { length: 'cm' }, soil: sand }],
    ['ks per second with times in days', { soil: { ...loam, ks: 2.9e-6 } }],
    ['rain in millimeters', { boundaries: { top: { rain: 20 } } }],
  ])('are suspected of %s', (_, changes) => expect(warningCodes(flow(column(changes)))).toEqual(['mixed-units']));
});

it('the command finds the columns, dates and units of a table of weather, and writes the series', () => {
  write('w.csv', 'Date;Precip (mm);ET0 [cm/day]\n28.02.2020;10;0,1\n29.02.2020;0;0,2\n01.03.2020;4;0,3\n');
  write('w.json', JSON.stringify(field({ weather: { file: 'w.csv' } })));
  expect(run('flow w.json --series s.csv --series s.svg').stderr).not.toMatch(/warning/);
  expect(read('s.csv', 'utf8')).toMatch(/^date,from,to,rain,.*\n2020-02-28,0,1,/);
  expectClose(columnsOf(read('s.csv', 'utf8')).recharge, flow(field()).series.recharge, 1e-9);
  expect(read('s.svg', 'utf8')).toContain('Recharge');
  write('w.csv', 'date,rain,pet\n2020-02-28,0.01,0\n2020-02-29,,0\n');
  expect(run('flow w.json', { status: 2 }).stderr).toMatch(
    /rain names no unit[^]*weather.rain on line 3 of w.csv is missing/,
  );
});

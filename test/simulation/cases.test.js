// Synthetic files on which the defaults once went wrong.
import { copyFileSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { cokriging, formatCoregionalization } from '../../src/index.js';
import { columnsOf, scratch } from '../cli/command.js';
import { mean } from './statistics.js';

const { cwd, run } = scratch();
const pathOf = (name) => new URL(`fixtures/${name}.csv`, import.meta.url);
const read = (name) => columnsOf(readFileSync(pathOf(name), 'utf8'));
for (const name of ['rain-zeros', 'trend', 'trend-truth', 'plume', 'cat', 'catat', 'two'])
  copyFileSync(pathOf(name), `${cwd}/${name}.csv`);

function valuesOf({ stdout }) {
  const { x: _x, y: _y, ...realizations } = columnsOf(stdout);
  return Object.values(realizations).flatMap((column) => [...column]);
}

describe('aquifold simulate', () => {
  it('keeps the rain and the wet share of gauges that are mostly dry', () => {
    const rain = valuesOf(run('simulate rain-zeros.csv --realizations 100 --extent 0,0,1000,1000 --cell 40'));
    // The true field's mean is 0.79, and should pass for one of the realizations'. Of the gauges, 21% are wet.
    const means = Array.from({ length: 100 }, (_, k) => mean(rain.slice(625 * k, 625 * (k + 1))));
    expect(Math.abs(mean(means.map((own) => own < 0.79)) - 0.5)).toBeLessThan(0.4);
    expect(Math.abs(mean(rain.map((value) => value > 0)) - 0.21)).toBeLessThan(0.025);
  });

  it('follows a sloping water table as well as kriging does', () => {
    const { stdout, stderr } = run('simulate trend.csv --realizations 100 --summary --at trend-truth.csv');
    const { v } = read('trend-truth');
    expect(Math.sqrt(mean(columnsOf(stdout).mean.map((value, i) => (value - v[i]) ** 2)))).toBeLessThan(0.12);
    expect(stderr).toMatch(/Transform: none, and a linear drift/);
  });

  it('warns of a wild lognormal tail, which bounds cut off', () => {
    const line = 'simulate plume.csv --transform log --realizations 30 --cell 50';
    expect(run(line).stderr).toMatch(/warning: .*In a realization, .* beyond the samples'.* Set bounds/);
    const bounded = run(`${line} --bounds 0,1e5`);
    expect(Math.max(...valuesOf(bounded))).toBe(1e5);
    expect(bounded.stderr).not.toMatch(/In a realization/);
  });

  it('puts about a sixth of a site above the limit, where a sixth is', () => {
    const line = 'simulate plume.csv --realizations 100 --extent 0,0,1000,1000 --cell 50';
    expect(Math.abs(mean(valuesOf(run(line)).map((value) => value > 5)) - 0.17)).toBeLessThan(0.04);
    expect(run(`${line} --drift constant`).stderr).toMatch(/^warning: The samples crowd where values are high/m);
  });

  it('draws non-detects below their limit, and says that the wells crowd the plume', () => {
    const result = run('simulate plume.csv --at plume.csv --realizations 40');
    const [far, near] = [0, 5].map((row) => valuesOf(result).filter((_, index) => index % 25 === row));
    expect(Math.max(...far, ...near)).toBeLessThanOrEqual(0.5);
    expect(new Set(near).size).toBeGreaterThan(20);
    expect(result.stderr).toMatch(/crowd where values are high/);
    expect(result.stderr).not.toMatch(/stands in/);
  });

  it.each(['trend.csv', 'rain-zeros.csv', 'two.csv --value a --secondary two.csv:b', 'cat.csv --value soil'])(
    'gives on workers what it gives alone, for %s',
    (input) => {
      const [alone, shared] = [1, 2].map(
        (count) => run(`simulate ${input} --grid 4x4 --realizations 40 --workers ${count}`).stdout,
      );
      expect(shared).toBe(alone);
    },
  );

  it('takes a secondary, a contact rule and proportions', () => {
    expect(run('simulate two.csv --value a --secondary two.csv:b --grid 2x2').stderr).toMatch(/nugget\(\[/);
    const { stderr } = run(
      'simulate cat.csv --value soil --contacts sand,clay --proportion-curves vertical --grid 2x2',
    );
    expect(stderr).toMatch(/Contacts: sand,clay; proportions vary with depth/);
  });
});

it.each([
  'estimate',
  'estimate --method kriging --transform none --neighbors 8',
  'simulate --method gaussian --realizations 100 --summary',
])('%s gives each class of a text covariate its mean', (command) => {
  const found = Object.values(columnsOf(run(`${command} cat.csv --value v --covariate soil --at catat.csv`).stdout))[2];
  const rows = readFileSync(pathOf('cat'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  ['sand', 'clay'].forEach((soil, target) => {
    const own = mean(rows.filter((row) => row[2] === soil).map((row) => Number(row[3])));
    expect(Math.abs(found[target] - own)).toBeLessThan(0.5);
  });
});

it.each([1, 2, 3, 4, 6])('a cokriging model that is printed with %i digits is accepted back', (digits) => {
  const { x, y, a, b } = read('two');
  const [samples, secondary] = [{ x, y, values: a }, { b: { x, y, values: b } }];
  const fitted = cokriging(samples, { secondary });
  const again = cokriging(samples, { secondary, variogram: formatCoregionalization(fitted.variogram, { digits }) });
  again.variogram.forEach(({ sill }, index) =>
    expect(Math.abs(sill[0][1] / fitted.variogram[index].sill[0][1] - 1)).toBeLessThan(20 / 10 ** digits),
  );
});

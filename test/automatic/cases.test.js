// Synthetic files of the kinds that mislead plain kriging, through the command with no flags.
import { cpSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { columnsOf, scratch } from '../cli/command.js';

const { cwd, run, read } = scratch();
beforeAll(() => cpSync(new URL('fixtures', import.meta.url), cwd, { recursive: true }));

function mapOf(line) {
  const { stdout, stderr } = run(`estimate ${line}`);
  const columns = columnsOf(stdout);
  return { ...columns, least: Math.min(...columns.estimate), most: Math.max(...columns.estimate), stderr };
}
const scoresOf = (line) => JSON.parse(run(`validate ${line} --method kriging --json`).stdout);
const SQUARE = '--extent 0,0,1000,1000 --cell 20';

it('maps about a sixth of a site above the limit, where a sixth is', () => {
  const { estimate, stderr } = mapOf(`plume.csv ${SQUARE}`);
  const share = estimate.filter((value) => value > 5).length / estimate.length;
  expect(share).toBeGreaterThan(0.1);
  expect(share).toBeLessThan(0.25);
  expect(stderr).toMatch(
    /^Automatic model: .*6 values censored; the mean follows the density .*; the estimate is the median$/m,
  );
});

it('takes ground far from a plume and its wells for clean', () => {
  const columns = columnsOf(run(`estimate plume.csv ${SQUARE} --quantiles 0.95 --exceedance 5`).stdout);
  expect(Math.abs(columns.p_above_5.reduce((sum, chance) => sum + chance) / 2500 - 0.17)).toBeLessThan(0.05);
  expect(columns['q0.95'].filter((value) => value < 5).length).toBeGreaterThan(2500 / 2);
});

it('warns of a lognormal mean that its tail rules, and draws the median', () => {
  const { stderr } = run('estimate plume.csv --transform log --at plume-at.csv');
  expect(stderr).toMatch(/^warning: .*tail rules the mean/m);
  expect(stderr).toMatch(/^warning: .*beyond the samples' by more than their whole spread/m);
  run('estimate plume.csv --transform log --cell 50 -o plume.svg');
  expect(read('plume.svg', 'utf8')).toContain('Estimate (median)');
});

it('keeps rain above zero and shares within their bounds, intervals too', () => {
  const rain = mapOf(`rain.csv ${SQUARE} --quantiles 0.01`);
  expect(Math.min(rain.least, ...rain['q0.01'])).toBeGreaterThanOrEqual(0);
  const shares = mapOf(`pct.csv ${SQUARE} --bounds 0,100 --quantiles 0.01,0.99`);
  expect(Math.min(shares.least, ...shares['q0.01'])).toBeGreaterThanOrEqual(0);
  expect(Math.max(shares.most, ...shares['q0.99'])).toBeLessThanOrEqual(100);
});

it('says so when shares without bounds go above 100', () => {
  expect(mapOf(`pct.csv ${SQUARE}`).stderr).toMatch(/^warning: .*above 100, though no sample is.*bounds 0,100/m);
  expect(mapOf(`pct.csv ${SQUARE} --bounds 0,100`).stderr).not.toMatch(/above 100,/);
});

it('says so when plain kriging goes below zero', () => {
  const { least, stderr } = mapOf(`rain.csv ${SQUARE} --transform none`);
  expect(least).toBeLessThan(0);
  expect(stderr).toMatch(/^warning: .*below zero, though no sample is/m);
});

it('fits wells that are listed twice as if they were listed once, and names them', () => {
  const [twice, once] = ['', ' --exclude 42-51'].map((more) => mapOf(`twice.csv ${SQUARE}${more}`).stderr);
  const variogram = (text) => /^Variogram: (.*)$/m.exec(text)[1];
  expect(variogram(twice)).toBe(variogram(once));
  expect(variogram(twice)).toMatch(/^nugget\([12]\.\d+\)\+exponential\(sill=[\d.]+,range=[\d.]+\)$/);
  expect(twice).toMatch(/^warning: 20 samples lie in pairs .*lines 2, 3/m);
});

it('names a mistyped head, and keeps it from the rest of the map', () => {
  const { most, stderr } = mapOf(`outlier.csv ${SQUARE}`);
  expect(stderr).toMatch(/^warning: .*1067.*line 9\)$/m);
  expect(most).toBeLessThan(111);
  expect(mapOf('outlier.csv --at outlier.csv').estimate[7]).toBe(1067);
  for (const command of ['simulate outlier.csv --grid 2x2', 'variogram outlier.csv'])
    expect(run(command).stderr).toMatch(/^warning: .*1067.*line 9\)$/m);
  expect(mapOf(`outlier.csv ${SQUARE} --method idw`).stderr).toMatch(/^warning: .*1067.*line 9\)$/m);
});

it('names a row at 0,0 once, and fits without it', () => {
  const [all, without] = ['', ' --exclude 42'].map((more) => mapOf(`island.csv --cell 50${more}`));
  expect(all.stderr.match(/^warning: .*line 42\)$/gm)).toHaveLength(1);
  all.estimate.forEach((value, cell) => expect(value).toBeCloseTo(without.estimate[cell], 1));
});

it.each(['', ' --drift linear'])('maps dense lines better than a fifth of their rows do%s', (drift) => {
  expect(scoresOf(`lines.csv --test lines-truth.csv${drift}`).rmse).toBeLessThan(0.16);
});

it('fills every cell among dense holes, within the range of the samples', () => {
  const { least, most } = mapOf('cpt.csv --value v --drift linear --grid 12x12x12');
  expect(least).toBeGreaterThan(6);
  expect(most).toBeLessThan(16);
});

it('does not ring beside a fault', () => {
  const { least, most } = mapOf('fault.csv --at fault-truth.csv');
  // The truth runs from 100.5 to 116.
  expect(least).toBeGreaterThan(100);
  expect(most).toBeLessThan(116.5);
  expect(scoresOf('fault.csv --test fault-truth.csv').coverage).toBeGreaterThan(0.85);
});

it('is the default only while no flag speaks of a plain model', () => {
  const isAutomatic = (flags) => mapOf(`pct.csv --cell 200 ${flags}`).stderr.includes('Automatic model');
  expect(['--neighbors 8', '--drift linear'].map(isAutomatic)).toEqual([true, true]);
  const plain = [
    '--transform none',
    '--variogram spherical',
    '--fit wls',
    '--mean 50',
    '--block 10',
    '--measurement-error 1',
  ];
  expect(plain.filter(isAutomatic)).toEqual([]);
});

it('gives chances of exceeding from the same distribution as its quantiles', () => {
  const median = mapOf('plume.csv --at plume-at.csv --quantiles 0.8')['q0.8'][0];
  const chances = columnsOf(run(`estimate plume.csv --at plume-at.csv --exceedance ${median}`).stdout);
  expect(chances[`p_above_${median}`][0]).toBeCloseTo(0.2, 9);
});

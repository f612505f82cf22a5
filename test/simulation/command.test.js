import { describe, expect, it } from 'vitest';
import { cokriging, decluster, indicatorKriging, simulate } from '../../src/index.js';
import { columnsOf, scratch } from '../cli/command.js';
import { expectClose } from '../support/helpers.js';
import { scatter, syntheticSamples } from '../support/random.js';

const { run, write } = scratch();
const csv = (columns) =>
  [Object.keys(columns), ...Array.from(columns.x, (_, i) => Object.values(columns).map((column) => column[i]))].join(
    '\n',
  );
const [samples, dense, targets] = [syntheticSamples(30, { noise: 0.8 }), syntheticSamples(60), scatter(8, { seed: 3 })];
const soil = Array.from(samples.values, (value) => (value > 10 ? 'sand' : 'clay'));
write('samples.csv', csv({ ...samples, soil }));
write('dense.csv', csv(dense));
write('targets.csv', csv(targets));
const variogram = 'nugget(0.1)+spherical(sill=0.9,range=40)';
const usual = 'samples.csv --value values --at targets.csv';

describe('aquifold simulate', () => {
  it("prints the library's realizations", () => {
    const [r1, r2] = simulate(samples, targets, { variogram, realizations: 2, seed: 4, neighbors: 9 });
    const { stdout } = run(
      `simulate ${usual} --method gaussian --variogram ${variogram} --realizations 2 --seed 4 --neighbors 9`,
    );
    expect(columnsOf(stdout)).toEqual({ ...targets, r1, r2 });
  });

  it('prints a summary', () => {
    const { weights } = decluster(samples, { cell: 30 });
    const { mean, variance, quantiles, exceedance } = simulate(samples, targets, {
      realizations: 9,
      weights,
    }).summarize({ quantiles: [0.5], exceedance: [10] });
    const { stdout } = run(`simulate ${usual} --realizations 9 --quantiles 0.5 --exceedance 10 --decluster 30`);
    expect(columnsOf(stdout)).toEqual({ ...targets, mean, variance, 'q0.5': quantiles[0], p_above_10: exceedance[0] });
  });

  it.each(['indicator', 'neural'])('names classes with method %s', (method) => {
    const { stdout } = run(`simulate samples.csv --value soil --at samples.csv --method ${method}`);
    expect(
      stdout
        .trim()
        .split('\n')
        .map((line) => line.split(',')[2]),
    ).toEqual(['r1', ...soil]);
  });

  it('refuses a flag of another method, and too much output', () => {
    expect(run(`simulate ${usual} --waves 9`, { status: 2 }).stderr).toMatch(/--waves goes with --method spectral/);
    expect(run('simulate samples.csv --value values --realizations 100000', { status: 2 }).stderr).toMatch(/--summary/);
  });
});

describe('aquifold estimate', () => {
  it('cokriges with --secondary and no model', () => {
    const { estimate, variance } = cokriging(samples, { secondary: { dense } }).predict(targets);
    expect(columnsOf(run(`estimate ${usual} --secondary dense.csv:values`).stdout)).toEqual({
      ...targets,
      estimate,
      variance,
    });
  });

  it("takes a raster's band as the secondary, not its coordinates", () => {
    run('estimate dense.csv --value values --grid 8x8 --method idw -o dense.tif -o cells.csv');
    const [bare, numbered, table] = ['dense.tif', 'dense.tif:1', 'cells.csv:estimate'].map(
      (source) =>
        columnsOf(
          run(`estimate ${usual} --secondary ${source} --variogram nugget([1,0,1])+spherical(sill=[1,0.8,1],range=50)`)
            .stdout,
        ).estimate,
    );
    expect(bare).toEqual(numbered);
    expectClose(bare, table, 1e-6);
    expect(run(`estimate ${usual} --secondary dense.csv`, { status: 2 }).stderr).toMatch(/FILE:COLUMN/);
  });

  it('names the structure at fault in a typed model', () => {
    const { stderr } = run(
      `estimate ${usual} --secondary dense.csv:values --variogram nugget([1,0,1])+spherical(sill=[1,2,1],range=9)`,
      { status: 2 },
    );
    expect(stderr).toMatch(/Structure 2 .*spherical/);
  });

  it('gives the probability of exceeding a limit', () => {
    const { exceedance } = indicatorKriging(samples, { thresholds: [10] }).predict(targets, { exceedance: [10] });
    expect(columnsOf(run(`estimate ${usual} --method indicator-kriging --exceedance 10`).stdout)).toEqual({
      ...targets,
      p_above_10: exceedance[0],
    });
  });
});

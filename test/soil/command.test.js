import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { builtInPedotransfer, loadModel, pedotransfer, soilCurves, usdaTexture } from '../../src/index.js';
import { formatCsv } from '../../src/io/index.js';
import { columnsOf, scratch } from '../cli/command.js';
import { expectClose } from '../support/helpers.js';
import { syntheticCores } from './samples.js';

const { run, write, read } = scratch();
const { inputs, ...soil } = syntheticCores(30);
const { clay, density } = inputs;
const names = clay.map((_, i) => `S${i}`);
const cores = {
  sample: names,
  ...inputs,
  theta_r: soil.thetaR,
  ThetaS: soil.thetaS,
  'alpha (1/m)': soil.alpha,
  n: soil.n,
  Ksat: soil.ks,
};
const suctions = [0, 0.03, 0.1, 0.3, 1, 10];
const curves = suctions.map((suction) =>
  soilCurves(
    soil,
    names.map(() => -suction),
  ),
);
const points = {
  sample: suctions.flatMap(() => names),
  suction: suctions.flatMap((suction) => names.map(() => suction)),
  theta: curves.flatMap(({ theta }) => [...theta]),
  K: curves.flatMap(({ conductivity }) => [...conductivity]),
};
write('cores.csv', formatCsv(cores));
write('points.csv', formatCsv(points));

it('trains as the library does, and applies the saved model to a table and to fields', () => {
  const printed = JSON.parse(
    run('soil cores.csv --inputs clay,density --networks 5 --retention points.csv --json --save m').stdout,
  );
  const retention = {
    sample: points.sample.map((name) => names.indexOf(name)),
    head: points.suction.map((suction) => -suction),
    theta: points.theta,
  };
  const model = pedotransfer({ inputs: { clay, density }, ...soil, retention }, { networks: 5 });
  expect(printed.validation).toEqual(model.validation);
  expect(loadModel(read('m')).state).toEqual(model.state);

  const expected = model.predict({ clay: [10, 90], density: [1.5, 1.5] }, { interval: 0.9 });
  write('new.csv', 'Density,Clay (%)\n1.5,10\n1.5,90\n');
  const { stdout, stderr } = run('soil --load m --at new.csv --interval 0.9');
  expect(columnsOf(stdout)).toMatchObject({
    ks: expected.soil.ks,
    n_upper: expected.upper.n,
    out_of_range: Float64Array.of(0, 1),
  });
  expect(stderr).toMatch(/outside the range .*new.csv, line 3/);

  write('clay.csv', 'x,y,z,estimate\n0,0,0,10\n0,0,1,90\n');
  write('density.gslib', 'field 1 1 2 0 0 0 1 1 1\n1\nestimate\n1.5\n1.5\n');
  const field = columnsOf(
    run('soil --load m --at density=density.gslib --at clay=clay.csv --gslib-grid 1,0,1,1,0,1,2,0,1').stdout,
  );
  expect(field).toMatchObject({ z: Float64Array.of(0, 1), alpha: expected.soil.alpha });
  write('cells.csv', 'x,y,clay,density\n0,0,10,1.5\n2,0,20,1.5\n0,2,10,1.4\n2,2,20,1.4\n');
  run('soil --load m --at cells.csv -o cells.vtk');
  expect(read('cells.vtk', 'latin1')).toContain('STRUCTURED_POINTS');
  write('moved.csv', 'x,y,z,estimate\n0,0,0,1.5\n0,0,2,1.5\n');
  expect(run('soil --load m --at density=moved.csv --at clay=clay.csv', { status: 2 }).stderr).toMatch(
    /not at the same places/,
  );
});

it('sweeps, and marks the best', () => {
  const { stdout } = run('soil cores.csv --inputs clay,density --networks 2 --sweep');
  expect(stdout.match(/^(none|\d) +\d /gm)).toHaveLength(18);
  expect(stdout.match(/best/g)).toHaveLength(1);
});

it('fits a curve to each sample’s points', () => {
  const fitted = columnsOf(run('soil points.csv --fit-curves').stdout);
  for (const key of ['alpha', 'n', 'ks']) expectClose(fitted[key], soil[key], 1e-4);
});

it('fits Mualem’s l with the rest, where holding it at 0.5 once ruined the retention curve', () => {
  write('joint.csv', readFileSync(new URL('fixtures/joint-fit.csv', import.meta.url)));
  const { stdout, stderr } = run('soil joint.csv --fit-curves');
  const fitted = columnsOf(stdout);
  for (const [key, value] of Object.entries({ theta_s: 0.4, alpha: 0.01, n: 1.5, ks: 10, connectivity: -4 }))
    expect(Math.abs(fitted[key][0] / value - 1), key).toBeLessThan(0.1);
  expect(Math.abs(fitted.theta_r[0] - 0.02)).toBeLessThan(0.01);
  expect(stderr).not.toMatch(/warning/);
  expect(run('soil joint.csv --fit-curves --connectivity 0.5').stderr).toMatch(/No one curve suits both/);
});

it('holds thetaR at a number and thetaS at a column, and refuses a flag that the fit would ignore', () => {
  write('porous.csv', formatCsv({ ...points, porosity: points.sample.map((name) => (name === 'S1' ? 0.5 : 0.45)) }));
  const fitted = columnsOf(run('soil porous.csv --fit-curves --theta-r 0.01 --theta-s porosity').stdout);
  expect([...new Set(fitted.theta_r), ...fitted.theta_s.slice(0, 3)]).toEqual([0.01, 0.45, 0.5, 0.45]);
  expect(run('soil porous.csv --fit-curves --n 2', { status: 2 }).stderr).toMatch(/cannot be used with/);
});

it('names the line of a bad value', () => {
  write('bad.csv', formatCsv({ ...cores, n: soil.n.with(2, 0.3) }));
  expect(run('soil bad.csv --inputs clay', { status: 2 }).stderr).toMatch(/n on line 4 of bad.csv must be/);
});

it('needs no training data for a texture or a class, and its bounds hold what Rosetta 3 gives', () => {
  write('texture.csv', readFileSync(new URL('fixtures/texture-only.csv', import.meta.url)));
  const { stdout, stderr } = run('soil --at texture.csv');
  const found = columnsOf(stdout);
  expect(stderr).toMatch(/1\/cm and cm\/d[^]*Gupta/);
  for (const [key, value] of Object.entries({ theta_r: 0.089, theta_s: 0.404, alpha: 0.0067, n: 1.42, ks: 12.3 }))
    expect(found[`${key}_lower`][0] < value && value < found[`${key}_upper`][0], key).toBe(true);
  write('two.csv', 'Sand (%),Clay (%)\n40,20\n');
  expect(columnsOf(run('soil --at two.csv').stdout).ks).toEqual(found.ks);
  write('classes.csv', 'site,USDA class\nA,Loam\nB,SiCL\n');
  expect(columnsOf(run('soil --at classes.csv').stdout).n[0]).toBe(columnsOf(run('soil --at loam').stdout).n[0]);
});

it('refines the built-in networks with cores that come without --inputs', () => {
  const { sand, silt } = inputs;
  const refined = builtInPedotransfer({ cores: { sand, silt, clay, ...soil }, units: { length: 'm', time: 'd' } });
  expect(columnsOf(run('soil cores.csv --unit m/d --at loam').stdout).ks).toEqual(
    refined.predict(usdaTexture(['loam'])).soil.ks,
  );
});

it('predicts for each realization of simulated fields', () => {
  write('sand.csv', 'x,y,r1,r2\n0,0,40,80\n1,0,50,60\n');
  write('fine.csv', 'x,y,r1,r2\n0,0,20,5\n1,0,10,30\n');
  const found = columnsOf(run('soil --at sand=sand.csv --at clay=fine.csv').stdout);
  expect(found.ks_r2).toEqual(builtInPedotransfer().predict({ sand: [80, 60], silt: [15, 10], clay: [5, 30] }).soil.ks);
  expect(found).not.toHaveProperty('r1');
  write('fine.csv', 'x,y,r1\n0,0,20\n1,0,10\n');
  expect(run('soil --at sand=sand.csv --at clay=fine.csv', { status: 2 }).stderr).toMatch(/different realizations/);
});

// From borehole tables to a plume and its bands, on a synthetic site: sand with a layer of loam from z = 2 to 3.
import { expect, it } from 'vitest';
import { builtInPedotransfer, flow, usdaTexture } from '../../src/index.js';
import { formatCsv } from '../../src/io/index.js';
import { columnsOf, scratch } from '../cli/command.js';
import { generator } from '../support/random.js';

const { run, write, read } = scratch();
const units = { length: 'm', time: 'd' };
const networks = builtInPedotransfer({ units });
const { uniform } = generator(1);

function truthAt(z) {
  const fine = z.map((height) => Math.exp(-(((height - 2.5) / 0.6) ** 2)));
  const [sand, clay] = [fine.map((share) => 92 - 55 * share), fine.map((share) => 3 + 22 * share)];
  const texture = { sand, clay, silt: sand.map((share, i) => 100 - share - clay[i]) };
  return { texture, soil: networks.predict(texture).soil, theta: fine.map((share) => 0.11 + 0.17 * share) };
}

function boreholes(holes, spacing) {
  const rows = holes.flatMap(([x, y]) =>
    Array.from({ length: 5 / spacing }, (_, k) => ({ x, y, depth: (k + 0.5) * spacing })),
  );
  const places = Object.fromEntries(['x', 'y', 'depth'].map((key) => [key, rows.map((row) => row[key])]));
  return { places, ...truthAt(places.depth.map((depth) => 5 - depth)) };
}
const cores = boreholes(
  [
    [1, 1],
    [4, 3],
    [2, 4],
  ],
  0.5,
);
const readings = boreholes(
  [
    [1, 2],
    [4, 1],
    [3, 4],
    [2.5, 2.5],
  ],
  0.25,
);
const noisy = (values) => values.map((value) => value * (0.9 + 0.2 * uniform()));
const { thetaR, thetaS, alpha, n, ks } = cores.soil;
write(
  'cores.csv',
  formatCsv({
    ...cores.places,
    ...cores.texture,
    theta_r: thetaR,
    theta_s: thetaS,
    alpha: noisy(alpha),
    n: noisy(n.map((value) => value - 1)).map((excess) => 1 + excess),
    ks: noisy(ks),
  }),
);
write('textures.csv', formatCsv({ ...cores.places, ...cores.texture }));
write('readings.csv', formatCsv({ ...readings.places, moisture: noisy(readings.theta) }));

const experiment = {
  units,
  grid: { cells: [5, 5, 10], size: [1, 1, 0.5] },
  boundaries: { bottom: 'free-drainage' },
  injections: [{ x: 2.5, y: 2.5, z: 4, end: 0.5, volume: 1 }],
  times: [1, 10],
};
const site = { cores: { file: 'cores.csv' }, moisture: { file: 'readings.csv' }, realizations: 6 };
const runCase = (changes, flags = '--json', status = 0) =>
  run(`flow - ${flags}`, { input: JSON.stringify({ ...experiment, ...changes }), status });

it('follows the true plume better than sand alone does, with the same bands for any number of workers', () => {
  const { soil, theta } = truthAt(Array.from({ length: 250 }, (_, cell) => 0.25 + 0.5 * Math.floor(cell / 25)));
  const depthOf = ({ outputs }) => outputs[1].moments.center.z;
  const truth = depthOf(flow({ ...experiment, soil, initial: { theta } }));
  const sand = depthOf(JSON.parse(runCase({ soil: { texture: 'sand' }, initial: { theta: 0.11 } }).stdout));
  const result = JSON.parse(runCase({ site }, '--json --workers 1 --moments m.csv -o report.html').stdout);
  expect(Math.abs(depthOf(result) - truth)).toBeLessThan(Math.abs(sand - truth) / 2);
  expect(result.bands.realizations).toBe(6);
  const table = columnsOf(read('m.csv', 'utf8'));
  expect(table.z_high[1] - table.z_low[1]).toBeGreaterThan(0.01);
  expect(Math.abs(table.z_median[1] - truth)).toBeLessThan(Math.abs(sand - truth) / 2);
  expect(read('report.html', 'utf8')).toMatch(/Moisture gained[^]*80% band/);
  expect(JSON.parse(runCase({ site }, '--json --workers 2').stdout).bands).toEqual(result.bands);
});

it('runs on textures alone, on uneven layers, and says that the bands are then too narrow', () => {
  const grid = { cells: [3, 3, 6], size: [1.6, 1.6], layers: [1.5, 0.5, 0.5, 0.5, 1, 1] };
  const { stderr } = runCase(
    { grid, initial: { head: -2 }, site: { cores: { file: 'textures.csv' }, realizations: 2 } },
    '--json -o p.svg -o p.vtk',
  );
  expect(stderr).toMatch(/too narrow/);
});

it('takes one realization of a simulated soil', () => {
  const { soil } = networks.predict(usdaTexture(['loam']));
  write('soil.csv', `theta_r_r2,theta_s_r2,alpha_r2,n_r2,ks_r2\n${Object.values(soil).join()}\n`);
  const cell = { grid: { cells: [1, 1, 1], size: [5, 5, 5] }, initial: { head: -1 } };
  expect(runCase({ ...cell, soil: { file: 'soil.csv', realization: 2 } }).stdout).toBe(
    runCase({ ...cell, soil: { texture: 'loam' } }).stdout,
  );
});

it.each([
  [{ site, soil: { ks: 1 } }, /soil cannot have ks too/],
  [
    { site: { ...site, moisture: { file: 'readings.csv', column: 'depth' } } },
    /moisture on line 6 of readings.csv, a fraction, must be/,
  ],
  [{ site: { cores: { file: 'textures.csv' }, inputs: ['clay'] } }, /has no thetaR to train networks on/],
])('refuses a site that cannot work (%#)', (changes, message) =>
  expect(runCase(changes, '--json', 2).stderr).toMatch(message),
);

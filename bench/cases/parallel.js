import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as aquifold from '../../dist/index.js';
import { formatCsv } from '../../dist/io.js';
import { createPool } from '../../dist/parallel.js';
import { centersOf, CORES, experiment, gridOf as blockOf, truthAt } from '../../examples/plume/site.js';
import { alone, listOf } from '../../test/parallel/work.js';
import { fingerprint } from '../../test/support/fingerprint.js';
import { checkAgreement, runPeer, time } from '../tools.js';
import { axisOf, gridOf, samplesOf, variogram } from './kriging.js';

const TIMING = { repeats: 4, budget: 8 };

/** `prepare` returns the work, as a function of a pool. The first run includes starting the workers. */
function twoAgainstOne(name, label, prepare, target) {
  async function measure() {
    const [work, pool] = [prepare(), createPool({ workers: 2 })];
    const two = await time(() => work(pool), TIMING);
    await pool.close();
    const one = await time(() => work(alone(aquifold)), TIMING);
    if ((await fingerprint(two.result)) !== (await fingerprint(one.result))) throw new Error('The bits differ.');
    return [
      { work: `Two workers: ${label}`, ours: two.warm, cold: two.cold, peer: 'One thread', theirs: one.warm, target },
    ];
  }
  return { name, measure };
}

const simulating = (options) => () => async (pool) => {
  const simulation = await pool.simulate(samplesOf(200), gridOf(200), { variogram, neighbors: 24, ...options });
  return simulation.summarize();
};

async function againstSciPy() {
  const [samples, grid, pool] = [samplesOf(2000), gridOf(100), createPool({ workers: 2 })];
  const work = () => pool.predict(aquifold.kriging(samples, { variogram, neighbors: Infinity }), grid);
  const { cold, warm, result } = await time(work, { budget: 7 });
  await pool.close();
  const peer = runPeer('kriging.py', 'variance', { ...samples, axis: axisOf(grid), stride: [1] });
  for (const name of ['estimate', 'variance']) checkAgreement(result[name], peer[name]);
  const label = 'Two workers: kriging, 2,000 → 100², global, with variance';
  return [{ work: label, ours: warm, cold, peer: 'SciPy, one thread', theirs: peer.seconds, target: 1 }];
}

/** The whole command, with its defaults. Workers are threads, so the process's peak includes them. */
function millionSamples() {
  const folder = mkdtempSync(join(tmpdir(), 'aquifold-bench-'));
  try {
    writeFileSync(join(folder, 'samples.csv'), formatCsv(samplesOf(1e6)));
    const peak = "data:text/javascript,process.on('exit',()=>console.log(process.resourceUsage().maxRSS))";
    const cli = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
    const flags = ['estimate', 'samples.csv', '--value', 'values', '--grid', '4000x2500', '-o', 'map.tif'];
    const started = performance.now();
    const kilobytes = execFileSync(process.execPath, ['--import', peak, cli, ...flags], { cwd: folder, stdio: 'pipe' });
    if (statSync(join(folder, 'map.tif')).size < 16e7) throw new Error('The file is too short.');
    const work = 'aquifold estimate: 1,000,000 → 10,000,000, fitted, with variance, CSV to GeoTIFF';
    return [
      { work, ours: (performance.now() - started) / 1000 },
      { work: 'The same, peak memory', ours: Number(kilobytes) / 1024, unit: 'MB', limit: 1000 },
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export default [
  twoAgainstOne(
    'tiles',
    'kriging, 10,000 → 700², 32 neighbors',
    () => {
      const samples = samplesOf(10_000);
      return (pool) => pool.predict(aquifold.kriging(samples, { variogram, neighbors: 32 }), gridOf(700));
    },
    1.7,
  ),
  twoAgainstOne(
    'realizations',
    '200 → 200², 16 realizations, a path for each',
    simulating({ realizations: 16, path: 'separate' }),
    1.7,
  ),
  twoAgainstOne(
    'realizations on one path',
    '200 → 200², 512 realizations on one path',
    simulating({ realizations: 512 }),
    1.7,
  ),
  twoAgainstOne(
    'folds',
    '10 folds of 300, each with its own variogram',
    () => (pool) => pool.crossValidate(samplesOf(300), { folds: 10 }),
    1.7,
  ),
  twoAgainstOne(
    'bootstrap fits',
    '4,000 bootstrap networks',
    () => {
      const { texture, soil } = truthAt(CORES);
      return async (pool) =>
        (await pool.pedotransfer({ inputs: texture, ...soil }, { hidden: 3, networks: 4000 })).save();
    },
    1.7,
  ),
  twoAgainstOne(
    'flow runs',
    '8 flow runs of 2,560 cells',
    () => {
      const grid = blockOf([16, 16, 10]);
      const { soil, theta } = truthAt(centersOf(grid));
      return (pool) => listOf(pool.flow(Array(8).fill(experiment(grid, soil, theta))));
    },
    1.7,
  ),
  { name: 'two workers against SciPy', measure: againstSciPy },
  { name: 'a million samples', measure: millionSamples },
];

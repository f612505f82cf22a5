// The budgets of an edge function.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { kriging, loadModel } from '../../dist/index.js';
import { scatter } from '../../test/support/random.js';
import { time } from '../tools.js';
import { gridOf, samplesOf, variogram } from './kriging.js';

const inDist = (name) => new URL(`../../dist/${name}`, import.meta.url);
const kilobytes = (...names) =>
  names.reduce((sum, name) => sum + gzipSync(readFileSync(inDist(name))).length, 0) / 1000;
const memoryRow = (work) => ({ work, ours: process.resourceUsage().maxRSS / 1000, unit: 'MB', limit: 128 });

/** The median of new processes. Another file is imported first, so that Node's own loader has started. */
function coldStart(entry) {
  const program = `
    await import('${new URL('../../test/support/random.js', import.meta.url)}');
    const start = performance.now();
    const { kriging } = await import('${entry}');
    kriging({ x: [0, 90, 20], y: [0, 10, 70], values: [1, 3, 2] }, { variogram: '${variogram}' }).predict({ x: [5], y: [5] });
    const milliseconds = performance.now() - start;
    console.log(milliseconds / 1000);`;
  const run = () => Number(execFileSync(process.execPath, ['--input-type=module', '-e', program]));
  return Array.from({ length: 15 }, run).sort((a, b) => a - b)[7];
}

/** What a deployment to the edge holds: a bundler leaves out the methods that are not imported. */
function bundleOfKriging() {
  const outfile = fileURLToPath(new URL('../../build/kriging-alone.js', import.meta.url));
  const stdin = { contents: "export { kriging } from './index.js';", resolveDir: fileURLToPath(inDist('')) };
  buildSync({ stdin, outfile, bundle: true, minify: true, format: 'esm' });
  return pathToFileURL(outfile);
}

export default [
  {
    name: 'size and start',
    measure: () => [
      { work: 'The main entry with its binary, gzipped', ours: kilobytes('index.js'), unit: 'KB', limit: 150 },
      { work: 'The same, for workerd', ours: kilobytes('workerd.js', 'core.wasm'), unit: 'KB', limit: 150 },
      { work: 'From import to the first estimate, in a new process', ours: coldStart(inDist('index.js')), limit: 0.01 },
      { work: 'The same, bundled with kriging alone', ours: coldStart(bundleOfKriging()), limit: 0.01 },
    ],
  },
  {
    name: 'one point',
    async measure() {
      const model = loadModel(kriging(samplesOf(100_000), { variogram }).save());
      const { x, y } = scatter(10_000, { seed: 5, size: 1000 });
      const first = await time(() => model.predict({ x: [500], y: [500] }), { repeats: 1 });
      const { warm } = await time(() => x.forEach((east, i) => model.predict({ x: [east], y: [y[i]] })));
      const work = 'One point from a loaded model of 100,000 samples';
      return [
        { work, ours: warm / x.length, cold: first.cold, limit: 50e-6 },
        memoryRow('The same: the whole process'),
      ];
    },
  },
  {
    name: 'tile',
    async measure() {
      const model = kriging(samplesOf(200), { variogram });
      const { warm, cold } = await time(() => model.predict(gridOf(256), { variance: false }));
      const work = 'A tile of 256² from 200 samples, estimate only';
      return [{ work, ours: warm, cold, limit: 0.05 }, memoryRow('The same: the whole process')];
    },
  },
];

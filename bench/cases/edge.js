// The budgets of an edge function.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { indicatorKriging, kriging, loadModel } from '../../dist/index.js';
import { scatter } from '../../test/support/random.js';
import { time } from '../tools.js';
import { samplesOf, variogram } from './kriging.js';

const inDist = (name) => new URL(`../../dist/${name}`, import.meta.url);
const kilobytes = (...files) => files.reduce((sum, file) => sum + gzipSync(readFileSync(file)).length, 0) / 1000;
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
function bundleOf(name) {
  const outfile = fileURLToPath(new URL(`../../build/${name}-alone.js`, import.meta.url));
  const stdin = { contents: `export { ${name} } from './index.js';`, resolveDir: fileURLToPath(inDist('')) };
  buildSync({ stdin, outfile, bundle: true, minify: true, format: 'esm' });
  return pathToFileURL(outfile);
}

const sizeRow = (work, limit, ...files) => ({ work: `${work}, gzipped`, ours: kilobytes(...files), unit: 'KB', limit });

export default [
  {
    name: 'size and start',
    measure() {
      const modules = readdirSync(inDist('modules')).map((name) => inDist(`modules/${name}`));
      const bundle = bundleOf('kriging');
      return [
        { ...sizeRow('A bundle of `kriging`', 55, bundle), featured: 'Size' },
        sizeRow('A bundle of `loadKrigingModel`', undefined, bundleOf('loadKrigingModel')),
        sizeRow('A bundle of `idw`', undefined, bundleOf('idw')),
        sizeRow('The whole main entry', 200, inDist('index.js')),
        sizeRow('The whole main entry for workerd', 200, inDist('workerd.js'), ...modules),
        { work: 'From importing the bundle of `kriging` to a first estimate', ours: coldStart(bundle), limit: 0.008 },
        { work: 'From importing the whole main entry to a first estimate', ours: coldStart(inDist('index.js')) },
      ];
    },
  },
  {
    name: 'one point',
    async measure() {
      const model = loadModel(kriging(samplesOf(100_000), { variogram }).save());
      const { x, y } = scatter(10_000, { seed: 5, size: 1000 });
      const first = await time(() => model.predict({ x: [500], y: [500] }), { repeats: 1 });
      const { warm } = await time(() => x.forEach((east, i) => model.predict({ x: [east], y: [y[i]] })));
      const work = 'One point from a loaded model of 100,000';
      return [
        { work, ours: warm / x.length, cold: first.cold, limit: 50e-6 },
        memoryRow('The same: memory of the whole process'),
      ];
    },
  },
  {
    name: 'cached',
    async measure() {
      const model = indicatorKriging(samplesOf(2000), { thresholds: [9, 9.5, 10, 10.5, 11], variogram });
      const ask = () =>
        model.predict({
          x: [500],
          y: [100],
          mask: [
            [0, 0],
            [1000, 0],
            [1000, 1000],
          ],
        });
      const { warm } = await time(ask, { budget: 5 });
      return [{ work: 'One masked point from indicator kriging of 2,000 in 6 classes', ours: warm, limit: 0.005 }];
    },
  },
];

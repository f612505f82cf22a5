// Builds Aquifold with one more line in its list of estimators, and finds the new one everywhere.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'esbuild';
import { beforeAll, expect, it, vi } from 'vitest';
import { externalRasterizer } from '../../scripts/build-rasterizer.js';

const FOLDER = resolve('build/toy');
const CSV = 'x,y,v\n0,0,1\n1,0,2\n0,1,3\n1,1,6\n';
const samples = { x: [0, 1, 0, 1], y: [0, 0, 1, 1], values: [1, 2, 3, 6] };
let built;

const withToy = {
  name: 'with-toy',
  setup(builder) {
    builder.onLoad({ filter: /subjects.estimators\.ts$/ }, ({ path }) => ({
      loader: 'ts',
      contents: `import { toyEstimator } from '../../test/descriptors/toy.js';
        ${readFileSync(path, 'utf8').replace('const LIST = [', '$& toyEstimator,')}`,
    }));
  },
};

function command(line) {
  return spawnSync(process.execPath, ['dist/cli.js', ...line.split(' ')], { cwd: FOLDER, encoding: 'utf8' });
}

beforeAll(async () => {
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(`${FOLDER}/package.json`, '{ "type": "module", "version": "0.0.0" }');
  writeFileSync(`${FOLDER}/four.csv`, CSV);
  await build({
    entryPoints: { cli: 'src/front-ends/cli/index.ts', rest: 'test/descriptors/workbench.js', index: 'src/index.ts' },
    outdir: `${FOLDER}/dist`,
    bundle: true,
    splitting: true,
    format: 'esm',
    packages: 'external',
    platform: 'node',
    plugins: [withToy, externalRasterizer],
  });
  built = { ...(await import(`${FOLDER}/dist/index.js`)), workbench: await import(`${FOLDER}/dist/rest.js`) };
});

it('is cross-validated and ranked', () => {
  const { estimate } = built.crossValidate(samples, { method: 'toy', shiftBy: 1 });
  expect([...estimate]).toEqual([11 / 3 + 1, 10 / 3 + 1, 4, 3]);
  expect(built.compareMethods(samples).ranking.map(({ method }) => method)).toContain('toy');
});

it('has its flag, its help and its checks in the command', () => {
  expect(command('estimate --help-all').stdout).toMatch(
    /With --method toy:\s+--shift-by <number>\s+add this to the mean/,
  );
  const { stdout, stderr } = command('estimate four.csv --method toy --shift-by 2 --at four.csv');
  expect(stdout.split('\n')[1]).toBe('0,0,5');
  expect(stderr).toContain('Level: 5');
  expect(command('estimate four.csv --method toy --shift-by 200').stderr).toMatch(/--shift-by must be .*100/);
  expect(command('estimate four.csv --shift-by 2').stderr).toContain('--shift-by goes with --method toy');
});

it('is saved and loaded', () => {
  command('estimate four.csv --method toy --shift-by 2 --at four.csv --save toy.model');
  expect(built.loadModel(readFileSync(`${FOLDER}/toy.model`)).level).toBe(5);
  expect(command('predict toy.model --at four.csv').stdout.split('\n')[1]).toBe('0,0,5');
});

it('is offered, fitted and copied by the workbench', async () => {
  vi.stubGlobal('postMessage', () => {});
  const { workbench } = built;
  const view = await workbench.viewOf({ 'four.csv': CSV }, {}, 'toy', { shiftBy: 2 });
  expect(workbench.methodsFor(view.site)).toContain('toy');
  expect(workbench.fieldsOf('toy').flat()).toMatchObject([{ key: 'shiftBy', label: 'Shift' }]);
  expect((await workbench.estimate(undefined, view.fitted, view.grids)).prediction.estimate[0]).toBe(5);
  expect(workbench.commandOf(view)).toContain('--method toy --shift-by 2');
  expect(workbench.codeOf(view)).toContain('toy(samples, { shiftBy: 2 })');
  vi.unstubAllGlobals();
});

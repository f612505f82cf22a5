// Builds dist/. With --types, also the declarations and the CommonJS subpaths, which only a package needs.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'esbuild';
import { buildBinary } from './build-binary.js';
import { buildCommonJs } from './build-commonjs.js';
import { buildMapWorkers, BUNDLED, mapPlugins } from './build-map.js';
import { buildRasterizerAssets, externalRasterizer, FONTS, RESVG } from './build-rasterizer.js';
import { buildReaderAssets, buildSharedReaders, edgeReaders, READER_PACKAGES, sharedReaders } from './build-readers.js';
import { buildWorkbench } from './build-workbench.js';
import { compactBundle, withoutHelp } from './compact-bundle.js';
import { linkModules } from './link-modules.js';
import { exitIfBuilt } from './stamp.js';
import { writeNotices } from './write-notices.js';

const SUBPATHS = ['io', 'plot', 'parallel', 'cluster'];
const FOLDERS = { cluster: 'parallel/cluster', cli: 'front-ends/cli', map: 'front-ends/map' };
const sourceOf = (name) => `src/${FOLDERS[name] ?? name}/index`;
const common = { bundle: true, format: 'esm', target: 'es2022', platform: 'neutral', logLevel: 'warning' };

/** Entries reach each other through dist/, so that there is one binary and one cache of models. */
const siblingEntries = {
  name: 'sibling-entries',
  setup(builder) {
    const siblings = new Map(SUBPATHS.map((name) => [resolve(`${sourceOf(name)}.js`), `./${name}.js`]));
    siblings.set(resolve('src/index.js'), './index.js');
    builder.onResolve({ filter: /index\.js$/ }, ({ path, resolveDir }) => {
      const sibling = siblings.get(resolve(resolveDir, path));
      return sibling && { path: sibling, external: true };
    });
    builder.onResolve({ filter: /loaders\/inline\.js$/ }, () => ({
      errors: [{ text: 'This entry would hold a second binary. Import whatever computes from src/index.js.' }],
    }));
  },
};

const webThreads = {
  name: 'web-threads',
  setup(builder) {
    builder.onResolve({ filter: /node-threads\.js$/ }, () => ({ path: resolve('src/parallel/web-threads.ts') }));
  },
};

/** gzip finds repeats only within 32 KB, so kindred folders are bundled side by side. */
const KINDRED =
  'variogram automatic kriging cokriging indicator histogram simulation areas sampling idw rbf smoothing counterprop stratigraphy';
const first = ['bindings', 'src/core', ...KINDRED.split(' ').map((name) => `src/subjects/${name}`)];

const mainEntry = async (outfile, options) =>
  writeFileSync(outfile, await compactBundle('src/index.ts', { first, ...options }));
const otherEntry = (name, options) =>
  build({
    ...common,
    entryPoints: { [name]: `${sourceOf(name)}.ts` },
    outdir: 'dist',
    // A module that is imported on demand becomes a file of its own, so its packages load only then.
    splitting: true,
    chunkNames: `${name}-[hash]`,
    packages: 'external',
    ...options,
    plugins: [sharedReaders, ...(options.plugins ?? [siblingEntries, externalRasterizer])],
  });

/**
 * A worker has a core of its own in any case, so it is built from the source and not from the main entry. Returns a
 * hash of all that it runs, by which the machines of a cluster know that they compute alike.
 */
async function buildWorkers() {
  const entryPoints = ['src/parallel/worker/node-worker.ts', 'src/parallel/worker/web-worker.ts'];
  await otherEntry('worker', { entryPoints, minify: true, plugins: [withoutHelp, linkModules()] });
  const chunk = readdirSync('dist').find((name) => name.startsWith('worker-'));
  return createHash('sha256')
    .update(readFileSync(`dist/${chunk}`))
    .digest('hex')
    .slice(0, 16);
}

const types = process.argv.includes('--types');
const markBuilt = exitIfBuilt({ types });
await buildBinary();
buildRasterizerAssets();
buildReaderAssets();
await buildMapWorkers();
rmSync('dist', { recursive: true, force: true });
const define = { WORKER_HASH: JSON.stringify(await buildWorkers()) };
await Promise.all([
  mainEntry('dist/index.js'),
  mainEntry('dist/index.cjs', { format: 'cjs' }),
  mainEntry('dist/workerd.js', { imported: '.wasm' }),
  mainEntry('dist/edge-light.js', { imported: '.wasm?module' }),
  ...SUBPATHS.map((name) => otherEntry(name, { define })),
  otherEntry('io-edge', { entryPoints: { 'io-edge': `${sourceOf('io')}.ts` }, plugins: [edgeReaders, siblingEntries] }),
  buildSharedReaders(common),
  ...['map', 'map-edge'].map((name) =>
    otherEntry(name, {
      entryPoints: { [name]: `${sourceOf('map')}.ts` },
      packages: undefined,
      mainFields: ['module'],
      plugins: [...mapPlugins(name === 'map-edge'), siblingEntries],
    }),
  ),
  // The command shows the help that the main entry is built without, so it has the source to itself.
  otherEntry('cli', { define, plugins: [externalRasterizer, linkModules()] }),
  otherEntry('parallel', {
    entryPoints: { 'parallel-web': 'src/parallel/index.ts' },
    plugins: [webThreads, siblingEntries],
  }),
  build({ ...common, entryPoints: ['src/plot/rasterizer.ts'], outfile: 'dist/rasterizer.js', mainFields: ['module'] }),
]);
cpSync('build/modules', 'dist/modules', { recursive: true });
chmodSync('dist/cli.js', 0o755);
writeNotices(
  'dist/rasterizer-notices.txt',
  [RESVG, ...FONTS, 'fflate'].map((path) => `node_modules/${path}`),
);
writeNotices(
  'dist/map-notices.txt',
  BUNDLED.map((name) => `node_modules/${name}`),
);
writeNotices(
  'dist/reader-notices.txt',
  READER_PACKAGES.map((path) => `node_modules/${path}`),
);
writeNotices('dist/workbench/notices.txt', [...(await buildWorkbench()), `node_modules/${FONTS[0]}`]);

if (types) {
  await buildCommonJs([...SUBPATHS, 'map', 'rasterizer']);
  const flags = ['--declaration', '--emitDeclarationOnly', '--noCheck', '--outDir', 'dist/types'];
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...flags], { stdio: 'inherit' });
  // TypeScript takes a declaration's module kind from the nearest package.json.
  cpSync('dist/types', 'dist/types-cjs', { recursive: true });
  writeFileSync('dist/types-cjs/package.json', '{ "type": "commonjs" }\n');
}
markBuilt();

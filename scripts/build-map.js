// What is special about building aquifold/map.
import { writeFileSync } from 'node:fs';
import { build } from 'esbuild';

/** The scripts of a layer's workers, as modules that export their text. */
export async function buildMapWorkers(plugins) {
  const { outputFiles } = await build({
    entryPoints: ['data-worker', 'model-worker'].map((name) => `src/front-ends/map/layer/${name}.ts`),
    outdir: 'build',
    outExtension: { '.js': '.ts' },
    bundle: true,
    minify: true,
    format: 'iife',
    target: 'es2022',
    write: false,
    logLevel: 'warning',
    plugins,
  });
  for (const { path, text } of outputFiles)
    writeFileSync(path, `export const script: string = ${JSON.stringify(text)};\n`);
}

/** The packages behind colors and legends are inside the entry, so that a page can load it without a bundler. */
export const BUNDLED = ['d3-array', 'd3-color', 'd3-interpolate', 'd3-scale-chromatic'];

const WITHOUT_CODES = `
  import { AquifoldError } from '../../core/errors.js';
  export function converterTo(crs) {
    throw new AquifoldError('unsupported', \`An edge function has no table of codes such as \${crs}. Give crs as proj4('EPSG:4326', definition).\`);
  }`;

/** An edge function is uploaded whole, with all that it might load on demand, so it goes without the EPSG table. */
export function mapPlugins(forEdge) {
  const setup = (builder) => {
    builder.onResolve({ filter: /^[^.]/ }, ({ path, kind }) =>
      kind === 'entry-point' || BUNDLED.includes(path) || path === 'internmap' ? undefined : { path, external: true },
    );
    if (!forEdge) return;
    // By the package's name, so that the host picks the main entry that it can run.
    builder.onResolve({ filter: /^(\.\.\/)+index\.js$/ }, () => ({ path: 'aquifold', external: true }));
    builder.onLoad({ filter: /map.epsg\.ts$/ }, () => ({ contents: WITHOUT_CODES }));
  };
  return [{ name: 'map', setup }];
}

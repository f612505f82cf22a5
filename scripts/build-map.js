// What is special about building aquifold/map.
import { readFileSync, writeFileSync } from 'node:fs';
import { rgb } from 'd3-color';
import * as chromatic from 'd3-scale-chromatic';
import { build } from 'esbuild';

/** The scripts of a layer's workers, as modules that export their text. */
export async function buildMapWorkers(plugins) {
  const { outputFiles } = await build({
    entryPoints: ['small-worker', 'full-worker'].map((name) => `src/front-ends/map/layer/${name}.ts`),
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
export const BUNDLED = ['d3-array', 'd3-color', 'd3-scale-chromatic', 'internmap'];
const SCHEME_STEPS = 64;

/** The schemes that src/plot/colors.ts uses, as short tables. d3's own code for them would weigh six times as much. */
function schemeTables() {
  const names = new Set(readFileSync('src/plot/colors.ts', 'utf8').match(/(?<=chromatic\.)\w+/g));
  const tables = [...names].map((name) => {
    const colors = Array.from({ length: SCHEME_STEPS + 1 }, (_, step) => rgb(chromatic[name](step / SCHEME_STEPS)));
    const channels = ['r', 'g', 'b'].map((key) => colors.map((color, i) => color[key] - (colors[i - 1]?.[key] ?? 0)));
    return `export const ${name} = (at) => colorAt(${JSON.stringify(channels)}, at);`;
  });
  const sum = `steps.reduce((sum, step, i) => sum + step * Math.max(0, Math.min(1, ${SCHEME_STEPS} * at - i + 1)))`;
  return `const colorAt = (channels, at) => 'rgb(' + channels.map((steps) => Math.round(${sum})) + ')';\n${tables.join('\n')}`;
}

const WITHOUT_CODES = `
  import { AquifoldError } from '../../core/errors.js';
  export function converterTo(crs) {
    throw new AquifoldError('unsupported', \`An edge function has no table of codes such as \${crs}. Give crs as proj4('EPSG:4326', definition).\`);
  }`;

/** An edge function is uploaded whole, with all that it might load on demand, so it goes without the EPSG table. */
export function mapPlugins(forEdge) {
  const setup = (builder) => {
    builder.onResolve({ filter: /^d3-scale-chromatic$/ }, ({ path }) => ({ path, namespace: 'schemes' }));
    builder.onLoad({ filter: /./, namespace: 'schemes' }, () => ({ contents: schemeTables() }));
    builder.onResolve({ filter: /^[^.]/ }, ({ path, kind }) =>
      kind === 'entry-point' || BUNDLED.includes(path) ? undefined : { path, external: true },
    );
    if (!forEdge) return;
    // By the package's name, so that the host picks the main entry that it can run.
    builder.onResolve({ filter: /^(\.\.\/)+index\.js$/ }, () => ({ path: 'aquifold', external: true }));
    builder.onLoad({ filter: /map.epsg\.ts$/ }, () => ({ contents: WITHOUT_CODES }));
  };
  return [{ name: 'map', setup }];
}

// What is special about building aquifold/map.
import { readFileSync, writeFileSync } from 'node:fs';
import { rgb } from 'd3-color';
import * as chromatic from 'd3-scale-chromatic';
import { compactBundle } from './compact-bundle.js';

/** The page reads the records, and its worker asks only for columns. So these files' functions are left empty there. */
const UNUSED_IN_SMALL_WORKER = /src[\\/]core[\\/]records\.ts$/;

const withoutUnused = {
  name: 'without-unused',
  setup(builder) {
    builder.onLoad({ filter: UNUSED_IN_SMALL_WORKER }, ({ path }) => {
      const functions = readFileSync(path, 'utf8').match(/^export function \w+/gm);
      return { contents: functions.map((start) => `${start}() {}`).join('\n') };
    });
  },
};

/** No worker projects. The import is dead code there, but would make esbuild wrap all the files that it shares. */
const withoutProjections = {
  name: 'without-projections',
  setup: (builder) => builder.onResolve({ filter: /^\.\/epsg\.js$/ }, ({ path }) => ({ path, external: true })),
};

async function buildWorker(name, ...more) {
  const plugins = [withoutProjections, ...more];
  const script = await compactBundle(`src/front-ends/map/layer/${name}.ts`, { format: 'iife', plugins });
  writeFileSync(`build/${name}.ts`, `export const script: string = ${JSON.stringify(script)};\n`);
}

/** The scripts of a layer's workers, as modules that export their text. */
export const buildMapWorkers = () =>
  Promise.all([buildWorker('small-worker', withoutUnused), buildWorker('full-worker')]);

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

/** Lets a bundler drop what d3 sets up as it loads and the map never uses: factories' results, and other color spaces. */
const withoutSetUp = (source) =>
  source
    .replace(/^(const|var) (\w+) = (\w+[(.].*);$/gm, '$1 $2 = /* @__PURE__ */ (() => $3)();')
    .replace(/^define\((Lab|Hcl|Cubehelix),[^]*?^\}\)\);$/gm, '');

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
    builder.onLoad({ filter: /d3-(array|color)\.mjs$/ }, ({ path }) => ({
      contents: withoutSetUp(readFileSync(path, 'utf8')),
    }));
    if (!forEdge) return;
    // By the package's name, so that the host picks the main entry that it can run.
    builder.onResolve({ filter: /^(\.\.\/)+index\.js$/ }, () => ({ path: 'aquifold', external: true }));
    builder.onLoad({ filter: /map.epsg\.ts$/ }, () => ({ contents: WITHOUT_CODES }));
  };
  return [{ name: 'map', setup }];
}

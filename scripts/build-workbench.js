// Builds dist/workbench/, a flat folder of static files, from the package's own built entries.
import { copyFileSync, cpSync, readFileSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { build } from 'esbuild';
import { FONTS } from './build-rasterizer.js';

const OUTPUT = 'dist/workbench';
const PUBLIC = { 'index.js': 'dist/index.js', 'io/index.js': 'dist/io.js', 'plot/index.js': 'dist/plot.js' };

/** The page gets what any user of the package gets, and nothing else. */
const publicEntriesOnly = {
  name: 'public-entries-only',
  setup(builder) {
    // The page draws no PNG, so it can do without the rasterizer.
    builder.onResolve({ filter: /^\.\/rasterizer\.js$/ }, ({ path }) => ({ path, external: true }));
    builder.onResolve({ filter: /^\.\.\// }, ({ path, resolveDir }) => {
      const inSource = (absolute) => relative('src', absolute).replaceAll('\\', '/');
      const target = inSource(resolve(resolveDir, path));
      if (!inSource(resolveDir).startsWith('front-ends/workbench') || target.startsWith('front-ends/workbench/'))
        return undefined;
      return PUBLIC[target] ? { path: resolve(PUBLIC[target]) } : { errors: [{ text: 'This is not public API.' }] };
    });
  },
};

/** Returns the paths of all that was bundled. */
export async function buildWorkbench() {
  const { metafile } = await build({
    entryPoints: ['src/front-ends/workbench/main.tsx', 'src/front-ends/workbench/worker.ts'],
    outdir: OUTPUT,
    bundle: true,
    splitting: true,
    format: 'esm',
    target: 'es2022',
    minify: true,
    metafile: true,
    logLevel: 'warning',
    plugins: [publicEntriesOnly],
  });
  cpSync('src/front-ends/workbench/static', OUTPUT, { recursive: true });
  [400, 600].forEach((weight, index) => copyFileSync(`node_modules/${FONTS[index]}`, `${OUTPUT}/inter-${weight}.ttf`));
  const examples = JSON.parse(readFileSync('src/front-ends/workbench/examples.json', 'utf8'));
  for (const file of examples.flatMap(({ files }) => files)) copyFileSync(`examples/data/${file}`, `${OUTPUT}/${file}`);
  return Object.keys(metafile.inputs);
}

// Builds dist/workbench/, a flat folder of static files, from the source.
import { copyFileSync, cpSync, readFileSync } from 'node:fs';
import { build } from 'esbuild';
import { externalRasterizer, FONTS } from './build-rasterizer.js';

const OUTPUT = 'dist/workbench';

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
    // The page draws no PNG, so it can do without the rasterizer.
    plugins: [externalRasterizer],
  });
  cpSync('src/front-ends/workbench/static', OUTPUT, { recursive: true });
  [400, 600].forEach((weight, index) => copyFileSync(`node_modules/${FONTS[index]}`, `${OUTPUT}/inter-${weight}.ttf`));
  const examples = JSON.parse(readFileSync('src/front-ends/workbench/examples.json', 'utf8'));
  for (const file of examples.flatMap(({ files }) => files)) copyFileSync(`examples/data/${file}`, `${OUTPUT}/${file}`);
  return Object.keys(metafile.inputs);
}

// Builds dist/workbench/, a flat folder of static files, from the source.
import { copyFileSync, cpSync, readFileSync } from 'node:fs';
import { build } from 'esbuild';
import { externalRasterizer, FONTS } from './build-rasterizer.js';
import { linkModules } from './link-modules.js';

const SOURCE = 'src/front-ends/workbench';
const OUTPUT = 'dist/workbench';

/** Returns the paths of all that was bundled. */
export async function buildWorkbench() {
  const { metafile } = await build({
    entryPoints: { main: `${SOURCE}/main.tsx`, worker: `${SOURCE}/worker.ts`, leaflet: 'leaflet/dist/leaflet.css' },
    outdir: OUTPUT,
    bundle: true,
    splitting: true,
    format: 'esm',
    target: 'es2022',
    minify: true,
    metafile: true,
    logLevel: 'warning',
    // The page uses none of Leaflet's icons.
    loader: { '.png': 'empty' },
    // The command adds the rasterizer when it serves or copies the page.
    plugins: [externalRasterizer, linkModules()],
  });
  cpSync(`${SOURCE}/static`, OUTPUT, { recursive: true });
  [400, 600].forEach((weight, index) => copyFileSync(`node_modules/${FONTS[index]}`, `${OUTPUT}/inter-${weight}.ttf`));
  const examples = JSON.parse(readFileSync(`${SOURCE}/examples.json`, 'utf8'));
  for (const file of examples.flatMap(({ files }) => files)) copyFileSync(`examples/data/${file}`, `${OUTPUT}/${file}`);
  return Object.keys(metafile.inputs);
}

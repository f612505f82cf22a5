// What a web page and an edge function feel. The page needs Chromium and the packages of test/further.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { interpolate, loadModel } from '../../dist/index.js';
import { createHandler } from '../../dist/map.js';
import { copyExample, linkedProject, openPage } from '../../test/further/support/pages.js';
import { launchChromium, root, serve } from '../../test/further/support/tools.js';
import { processorSeconds } from '../tools.js';

const stations = JSON.parse(readFileSync(join(root, 'examples/data/stations.json')));
const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];

/**
 * In the page: from having the data to the frame with the last tile, and the longest pause meanwhile. Without records,
 * the tiles are ready-made, which shows what MapLibre itself takes.
 */
async function firstView(records) {
  const [maplibregl, { addMapLibreLayer }] = await Promise.all([import('maplibre-gl'), import('aquifold/map')]);
  const map = new maplibregl.Map({ container: 'map', style: 'style.json', center: [8.3, 48.5], zoom: 5 });
  maplibregl.addProtocol('ready', async () => ({ data: await createImageBitmap(new ImageData(256, 256)) }));
  await map.once('idle');
  await new Promise((resolve) => setTimeout(resolve, 500));
  let [longest, last] = [0, performance.now()];
  // A timer fires late by as long as the thread is held.
  const timer = setInterval(
    () => ([longest, last] = [Math.max(longest, performance.now() - last), performance.now()]),
    4,
  );
  const start = performance.now();
  if (records) await addMapLibreLayer(maplibregl, map, records, { value: 'pm25' }).ready;
  else
    map.addLayer({
      id: 'ready',
      type: 'raster',
      source: { type: 'raster', tileSize: 256, tiles: ['ready://{z}/{x}/{y}'] },
      paint: { 'raster-fade-duration': 0 },
    });
  const fitted = performance.now();
  await map.once('idle');
  const end = performance.now();
  // The last frame is a pause too.
  await new Promise((resolve) => setTimeout(resolve, 10));
  clearInterval(timer);
  return [end - start, fitted - start, longest].map((milliseconds) => milliseconds / 1000);
}

/** In the page: the same tiles with no map to draw them. */
async function tilesAlone(records) {
  const { createTileSource } = await import('aquifold/map');
  let [longest, last] = [0, performance.now()];
  setInterval(() => ([longest, last] = [Math.max(longest, performance.now() - last), performance.now()]), 4);
  const start = performance.now();
  const source = createTileSource(records, { value: 'pm25' });
  await Promise.all(Array.from({ length: 16 }, (_, i) => source.tile({ z: 6, x: 31 + (i % 4), y: 20 + (i >> 2) })));
  return [performance.now() - start, 0, longest].map((milliseconds) => milliseconds / 1000);
}

function layerKilobytes() {
  const stdin = { contents: "export { addMapLibreLayer } from './dist/map.js';", resolveDir: root };
  const options = { stdin, bundle: true, minify: true, splitting: true, format: 'esm', outdir: 'build', write: false };
  const { outputFiles, metafile } = buildSync({ ...options, metafile: true, packages: 'external' });
  const loaded = new Set(['build/stdin.js']);
  for (const name of loaded)
    for (const { path, kind } of metafile.outputs[name].imports) if (kind === 'import-statement') loaded.add(path);
  const files = outputFiles.filter(({ path }) => [...loaded].some((name) => path === join(root, name)));
  return files.reduce((sum, { contents }) => sum + gzipSync(contents).length, 0) / 1000;
}

async function requestSeconds(handler, paths, init) {
  const seconds = [];
  for (const path of paths)
    seconds.push(
      await processorSeconds(() =>
        handler(new Request(`http://localhost${path}`, init)).then((answer) => answer.arrayBuffer()),
      ),
    );
  return { cold: seconds[0], ours: median(seconds.slice(seconds.length >> 1)) };
}

export default [
  {
    name: 'page',
    async measure() {
      const project = linkedProject();
      const folder = copyExample(project, 'maplibre', ['aquifold', 'maplibre-gl']);
      writeFileSync(join(folder, 'main.js'), '');
      const [server, browser] = await Promise.all([serve(folder), launchChromium()]);
      async function medians(work, records) {
        const runs = [];
        while (runs.length < 5) {
          const { page } = await openPage(browser, server.url);
          runs.push(await page.evaluate(work, records));
          await page.close();
        }
        return [0, 1, 2].map((i) => median(runs.map((run) => run[i])));
      }
      const [bare, layer, alone] = [
        await medians(firstView),
        await medians(firstView, stations),
        await medians(tilesAlone, stations),
      ];
      await browser.close();
      server.close();
      rmSync(project, { recursive: true });
      const beside = (i) => ({ ours: layer[i], peer: 'ready-made tiles', theirs: bare[i] });
      return [
        { work: 'A MapLibre page of 800 × 600, from 500 stations to the first full view', ...beside(0), limit: 1 },
        { work: 'The same: until the model is fitted', ours: layer[1] },
        { work: "The same: the longest pause of the page's own thread", ...beside(2), limit: 0.05 },
        { work: 'The fit and the same tiles, with no map to draw them', ours: alone[0], limit: 1 },
        { work: "The same: the longest pause of the page's own thread", ours: alone[2], limit: 0.05 },
        { work: 'The layer with its worker, gzipped', ours: layerKilobytes(), unit: 'KB', limit: 90 },
      ];
    },
  },
  ...[50, 200, 500].map((count) => ({
    name: `handler, ${count}`,
    async measure() {
      const records = stations.slice(0, count);
      const handler = createHandler(loadModel(interpolate(records, { value: 'pm25' }).save()));
      const body = JSON.stringify(Array.from({ length: 100 }, (_, i) => [4 + i / 12, 47 + (i % 7) / 3]));
      const post = { method: 'POST', body, headers: { 'content-type': 'application/json' } };
      const tiles = (z, x, y) => Array.from({ length: 24 }, (_, i) => `/tiles/${z}/${x + (i % 2)}/${y}.png`);
      const rows = {
        'one point': await requestSeconds(handler, Array(200).fill('/estimate?x=8&y=48')),
        '100 points': await requestSeconds(handler, Array(40).fill('/estimate'), post),
        'a tile among few samples': await requestSeconds(handler, tiles(9, 266, 177)),
        'a tile with a quarter of them': await requestSeconds(handler, tiles(6, 32, 21)),
      };
      return Object.entries(rows).map(([work, times]) => ({
        work: `The handler's processor time, ${count} samples: ${work}`,
        ...times,
      }));
    },
  })),
];

// The tools that developers run the package under: Jest, TypeScript's CommonJS, and Vite's development server.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, it, onTestFinished } from 'vitest';
import { installed, launchChromium, root, run } from './support/tools.js';

function folderWith(name, files) {
  const folder = join(inject('project'), name);
  mkdirSync(folder, { recursive: true });
  for (const [file, text] of Object.entries(files)) writeFileSync(join(folder, file), text);
  return folder;
}

const USES = `
  const records = [{ lon: 7, lat: 46, pm25: 2 }, { lon: 8, lat: 46, pm25: 4 }, { lon: 7.5, lat: 47, pm25: 9 }];
  const model = aquifold.interpolate(records, { value: 'pm25', variogram: 'linear(slope=1)' });
  const saved = aquifold.interpolate(records, { value: (_, row) => ['löss', '砂', '砂'][row] }).save();
  const grid = aquifold.gridAround(records, { count: [9, 9] });
  const prediction = model.predict(grid);
  const figure = plot.estimateFigure({ targets: grid, prediction });
  const pool = parallel.createPool({ workers: 1 });
  const found = [
    Math.round(model.at([8, 46]).estimate),
    aquifold.loadModel(saved).method,
    io.toSamples(await io.readTable('x,y,value\\n1,2,3')).values[0],
    (await io.toContours(grid, prediction.estimate, { levels: [5], isobands: true })).features.length,
    plot.renderSvg(figure).slice(0, 4),
    (await plot.renderPng(figure, { scale: 0.2 }))[1],
    (await map.renderTile(model, { z: 5, x: 16, y: 11 })).data.includes(255),
    (await pool.predict(model, grid)).estimate[40] === prediction.estimate[40],
  ];
  await pool.close();`;
const FOUND = JSON.stringify([4, 'indicator-kriging', 3, 2, '<svg', 80, true, true]);
const ENTRIES = {
  aquifold: 'aquifold',
  io: 'aquifold/io',
  plot: 'aquifold/plot',
  map: 'aquifold/map',
  parallel: 'aquifold/parallel',
};
const lines = (line) =>
  Object.entries(ENTRIES)
    .map(([name, entry]) => line(name, entry))
    .join('\n');

it('every entry works under Jest, in Node and in jsdom', async () => {
  const test = `${lines((name, entry) => `const ${name} = require('${entry}');`)}
    test('entries', async () => { ${USES} expect(JSON.stringify(found)).toBe(${JSON.stringify(FOUND)}); }, 100000);`;
  const jsdom = join(root, 'test/further/node_modules/jest-environment-jsdom');
  const folder = folderWith('jest', {
    'package.json': '{ "jest": { "transform": {} } }',
    'node.test.js': test,
    'jsdom.test.js': `/** @jest-environment ${jsdom} */\n${test}`,
  });
  expect(
    JSON.parse(await run(installed('jest'), ['--json', '--runInBand', '--no-watchman'], folder)).numPassedTests,
  ).toBe(2);
});

it('every entry compiles and runs from a .cts file, and the layers take the real libraries', async () => {
  const modules = join(root, 'test/further/node_modules');
  const folder = folderWith('cts', {
    'use.cts': `${lines((name, entry) => `import * as ${name} from '${entry}';`)}
      async function main() { ${USES} console.log(JSON.stringify(found)); }
      void main();`,
    'layers.mts': `import * as maplibregl from '${modules}/maplibre-gl/dist/maplibre-gl.js';
      import * as L from '${modules}/@types/leaflet/index.js';
      import { addLeafletLayer, addMapLibreLayer } from 'aquifold/map';
      const stations = [{ lon: 7, lat: 46, readings: { pm25: 2 } }];
      const map = new maplibregl.Map({ container: 'map' });
      const layer = addMapLibreLayer(maplibregl, map, stations, { value: (station) => station.readings.pm25 });
      map.fitBounds((await layer.ready).bounds);
      map.on('click', async ({ lngLat }) => (await layer.at(lngLat))?.estimate?.toFixed());
      await addLeafletLayer(L, L.map('map'), stations).update(null, { show: 'uncertainty' });`,
  });
  const flags = ['--strict', '--module', 'node16', '--skipLibCheck', 'use.cts', 'layers.mts'];
  const compiler = join(root, 'node_modules/typescript/bin/tsc');
  expect(await run(process.execPath, [compiler, ...flags], folder).catch((error) => error.stdout)).toBe('');
  expect(await run(process.execPath, ['--no-experimental-require-module', 'use.cjs'], folder)).toBe(`${FOUND}\n`);
});

it.each(['vite7', 'vite'])("a pool and a tile source start in %s's development server", async (name) => {
  const folder = folderWith(`dev-${name}`, {
    'index.html': '<script type="module" src="./main.js"></script>',
    'main.js': `import { idw } from 'aquifold';
      import { createTileSource } from 'aquifold/map';
      import { createPool } from 'aquifold/parallel';
      const model = idw({ x: [7, 8], y: [46, 47], values: [2, 4], geographic: true });
      const work = [createPool({ workers: 1 }).predict(model, [[8, 47]]), createTileSource(model).at([7, 46])];
      document.body.innerHTML = '<p>' + (await Promise.all(work).then((all) => all.map((each) => each.estimate), String));`,
  });
  const { createServer } = await import(name);
  // This folder has no package.json, so the cache goes beside the project's packages, as in any app.
  const server = await createServer({
    root: folder,
    logLevel: 'error',
    server: { host: '127.0.0.1', port: 0, fs: { allow: ['..'] } },
  });
  const browser = await launchChromium();
  onTestFinished(() => Promise.all([browser.close(), server.close()]));
  await server.listen();
  const page = await browser.newPage();
  await page.goto(server.resolvedUrls.local[0], { timeout: 0 });
  expect(await page.textContent('p', { timeout: 200_000 })).toBe('4,2');
});

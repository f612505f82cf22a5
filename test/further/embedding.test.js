// Each program in examples/, run against the packed package.
import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { afterAll, beforeAll, expect, inject, it, onTestFinished } from 'vitest';
import { crossValidate, kriging } from '../../src/index.js';
import { readColumns } from '../support/helpers.js';
import { installed, launchChromium, root, run, serve } from './support/tools.js';

let browser;
beforeAll(async () => (browser = await launchChromium()));
afterAll(() => browser.close());

function copyOf(example, links = {}) {
  const folder = join(inject('project'), `example-${example}`);
  cpSync(join(root, 'examples', example), folder, { recursive: true });
  mkdirSync(join(folder, 'node_modules'));
  for (const [name, parent] of Object.entries(links))
    symlinkSync(join(parent, 'node_modules', name), join(folder, 'node_modules', name));
  return folder;
}

async function visit(url) {
  const page = await browser.newPage({ viewport: { width: 800, height: 600 } });
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('request', (request) => request.url().startsWith(url) || problems.push(request.url()));
  onTestFinished(() => expect(problems).toEqual([]));
  await page.goto(url);
  return page;
}

async function visitFolder(folder) {
  const { url, close } = await serve(folder);
  onTestFinished(close);
  return visit(url);
}

it('a script tag gives the estimate that Node gives', async () => {
  const page = await visitFolder(copyOf('script-tag', { aquifold: inject('project') }));
  const samples = { x: [0, 90, 20, 70, 45], y: [0, 10, 60, 70, 35], values: [12.1, 10.4, 13.0, 11.2, 11.9] };
  const { estimate } = kriging(samples, { variogram: 'spherical(sill=1,range=120)' }).predict({ x: [50], y: [40] });
  expect(await page.textContent('output')).toMatch(`${estimate[0].toFixed(2)} ± 0.`);
});

it('Vite draws a map from a worker, built and in development, with no configuration', async () => {
  const folder = copyOf('vite');
  await run(installed('vite'), ['build'], folder);
  await (await visitFolder(join(folder, 'dist'))).waitForSelector('figure svg image');

  const { createServer } = await import('vite');
  const server = await createServer({ root: folder, logLevel: 'error', server: { host: '127.0.0.1', port: 0 } });
  onTestFinished(() => server.close());
  await server.listen();
  const page = await visit(server.resolvedUrls.local[0]);
  await page.waitForSelector('figure svg image');
  expect(await page.textContent('figure')).toContain('Standard deviation');
});

it('Deno reads a file and writes a PNG', async () => {
  const folder = copyOf('deno');
  const path = join(root, 'examples/data/wells.csv');
  const printed = await run(
    installed('deno'),
    ['run', '--allow-read', '--allow-write', 'main.js', path, 'head'],
    folder,
  );
  const { x, y, head: values } = readColumns(path);
  const { variogram } = kriging({ x, y, values });
  expect(printed).toContain(`RMSE ${crossValidate({ x, y, values }, { variogram }).rmse}`);
  expect(decode(readFileSync(join(folder, 'map.png'))).width).toBeGreaterThan(1000);
});

it("the Leaflet layer has each gauge's color and value at that gauge", async () => {
  const page = await visitFolder(
    copyOf('leaflet', { aquifold: inject('project'), leaflet: join(root, 'test/further') }),
  );
  await page.waitForFunction(() =>
    [...document.querySelectorAll('canvas')].every(({ style }) => style.opacity === '1'),
  );
  const { x, y, width, height } = await page.locator('path.leaflet-interactive').nth(2).boundingBox();
  const [across, down] = [x + width / 2, y + height / 2];
  const green = await page.evaluate(
    ([left, top]) => {
      const boxes = [...document.querySelectorAll('canvas')].map((tile) => [tile, tile.getBoundingClientRect()]);
      const [tile, box] = boxes.find(
        ([, box]) => box.left <= left && left < box.right && box.top <= top && top < box.bottom,
      );
      return tile.getContext('2d').getImageData((left - box.left) / 2, (top - box.top) / 2, 1, 1).data[1];
    },
    [across, down],
  );
  expect(Math.abs((255 - green) / 2 - 80)).toBeLessThan(1.5);
  await page.mouse.click(across, down);
  expect(await page.textContent('.leaflet-popup-content')).toMatch(/^(79|80) mm$/);
});

// Programs of examples/, run against the packed package. The maps are in web-map.test.js.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { afterAll, beforeAll, expect, inject, it, onTestFinished } from 'vitest';
import { crossValidate, kriging } from '../../src/index.js';
import { readColumns } from '../support/helpers.js';
import { copyExample, openPage } from './support/pages.js';
import { installed, launchChromium, root, run, serve } from './support/tools.js';

let browser;
beforeAll(async () => (browser = await launchChromium()));
afterAll(() => browser.close());

const copyOf = (example, packages) => copyExample(inject('project'), example, packages);

async function visit(url) {
  const { page, problems } = await openPage(browser, url);
  onTestFinished(() => expect(problems).toEqual([]));
  return page;
}

async function visitFolder(folder) {
  const { url, close } = await serve(folder);
  onTestFinished(close);
  return visit(url);
}

it('a script tag gives the estimate that Node gives', async () => {
  const page = await visitFolder(copyOf('script-tag', ['aquifold']));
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

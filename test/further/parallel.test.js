// The installed pool gives the bits of one thread in every runtime that has workers.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import puppeteer from 'puppeteer-core';
import { afterAll, beforeAll, expect, inject, it, onTestFinished } from 'vitest';
import * as source from '../../src/index.js';
import { alone, eachKindOfWork } from '../parallel/work.js';
import { fingerprint } from '../support/fingerprint.js';
import { installed, launchChromium, onPath, root, run, serve } from './support/tools.js';

const project = inject('project');
const folder = join(project, 'parallel');
const write = (name, text) => writeFileSync(join(folder, name), text);

/** It first cancels a run that would not end, so the hash also shows that the pool outlives that. */
const CHECK = `import { columnCase, eachKindOfWork, listOf } from './test/parallel/work.js';
  import { fingerprint } from './test/support/fingerprint.js';
  export async function check(aquifold, createPool) {
    const pool = createPool({ workers: 2 });
    const stop = new AbortController();
    const endless = { ...columnCase(0.1), times: [1e4], steps: { longest: 1e-6, limit: 1e11 } };
    const { code } = await listOf(pool.flow([endless], { signal: stop.signal, onProgress: () => stop.abort() })).catch((error) => error);
    const hash = code === 'cancelled' ? await fingerprint(await eachKindOfWork(aquifold, pool)) : code;
    await pool.close();
    return hash;
  }`;
const importsFrom = (main, parallel) =>
  `import * as aquifold from '${main}';\nimport { createPool } from '${parallel}';\nimport { check } from './check.js';\n`;
const NAMED = importsFrom('aquifold', 'aquifold/parallel');
const filesAt = (place) => importsFrom(`${place}/aquifold/dist/index.js`, `${place}/aquifold/dist/parallel-web.js`);
function writePage(name, imports) {
  const report = `document.body.textContent = [crossOriginIsolated, await check(aquifold, createPool).catch(String)];`;
  write(`${name}.js`, `${imports}${report}\ndocument.body.className = 'ready';`);
  write(`${name}.html`, `<!doctype html><script type="module" src="${name}.js"></script><body></body>`);
}

let [expected, chromium] = [];
beforeAll(async () => {
  mkdirSync(folder);
  await build({
    stdin: { contents: CHECK, resolveDir: root },
    bundle: true,
    format: 'esm',
    outfile: join(folder, 'check.js'),
  });
  write('main.js', `${NAMED}console.log(await check(aquifold, createPool));`);
  writePage('plain', filesAt('/node_modules'));
  writePage('index', NAMED);
  expected = await fingerprint(await eachKindOfWork(source, alone(source)));
  chromium = await launchChromium();
});
afterAll(() => chromium?.close());

async function host(...given) {
  const { url, close } = await serve(...given);
  onTestFinished(close);
  return url;
}
async function expectPage(url, browser = chromium, text = expected) {
  const page = await browser.newPage();
  await page.goto(url, { timeout: 120_000 });
  await page.waitForSelector('body.ready', { timeout: 120_000 });
  expect(await page.$eval('body', (body) => body.textContent)).toBe(`false,${text}`);
  await page.close();
}

it.each([
  ['Node', process.execPath, []],
  ['Deno', installed('deno'), ['run', '--no-lock', '--allow-read']],
  ['Bun', installed('bun'), ['--no-install']],
])('in %s', async (_, program, flags) => {
  expect(await run(program, [...flags, 'main.js'], folder)).toBe(`${expected}\n`);
});

it('in Chromium and Firefox, with no bundler and no cross-origin isolation', async () => {
  const url = `${await host(project, { 'content-security-policy': "script-src 'self' 'wasm-unsafe-eval'" })}parallel/plain.html`;
  await expectPage(url);
  const firefox = await puppeteer.launch({
    browser: 'firefox',
    executablePath: onPath('firefox-esr', 'firefox'),
    timeout: 120_000,
  });
  onTestFinished(() => firefox.close());
  await expectPage(url, firefox);
});

it('from another origin, as from a CDN', async () => {
  writePage('far', filesAt(`${await host(project, { 'access-control-allow-origin': '*' })}node_modules`));
  await expectPage(`${await host(project)}parallel/far.html`);
});

it('through Vite, built and in development, with no configuration', async () => {
  await run(installed('vite'), ['build'], folder);
  await expectPage(await host(join(folder, 'dist')));
  const { createServer } = await import('vite');
  const server = await createServer({ root: folder, logLevel: 'error', server: { host: '127.0.0.1', port: 0 } });
  onTestFinished(() => server.close());
  await server.listen();
  await expectPage(server.resolvedUrls.local[0]);
});

it('a page that forbids workers gets our own error', async () => {
  const url = await host(project, { 'content-security-policy': "worker-src 'none'" });
  await expectPage(`${url}parallel/plain.html`, chromium, 'unsupported');
});

it('its types follow the model and the method, and catch mistakes', async () => {
  write(
    'use.mts',
    `import { kriging, neuralKriging } from 'aquifold';
    import { connectCluster } from 'aquifold/cluster';
    import { createPool, type Pool } from 'aquifold/parallel';
    const [pool, samples]: [Pool, { x: number[]; values: number[] }] = [createPool(), { x: [1], values: [1] }];
    export const estimate: Float64Array = (await pool.predict(kriging(samples), { x: [1] })).estimate;
    export const variance: Float64Array | undefined = (await pool.predict(kriging(samples), { x: [1] }, { quantiles: [0.5] })).variance;
    export const names: (string | null)[] = (await pool.predict(neuralKriging(samples), { x: [1] })).class;
    export const range: number = (await pool.simulate(samples, { x: [1] }, { method: 'neural' })).range;
    for await (const field of await pool.simulate(samples, { x: [1] }, { path: 'separate' })) field.subarray(1);
    export const rmse: number = (await pool.crossValidate(samples, { folds: 5 })).rmse;
    export const cluster: Promise<Pool> = connectCluster({ redis: '' });
    // @ts-expect-error
    await pool.predict(kriging(samples), { x: [1] }, { probabilities: true });\n`,
  );
  const flags = [
    '--noEmit',
    '--skipDefaultLibCheck',
    '--strict',
    '--module',
    'node16',
    '--target',
    'es2022',
    'use.mts',
  ];
  const tsc = join(root, 'node_modules/typescript/bin/tsc');
  expect(await run(process.execPath, [tsc, ...flags], folder).catch((error) => error.stdout)).toBe('');
});

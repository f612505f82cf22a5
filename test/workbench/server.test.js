import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { startWorkbench } from './start.js';

const CLI = 'dist/cli.js';
const aquifold = (...words) => spawnSync(process.execPath, [CLI, ...words], { encoding: 'utf8', timeout: 60_000 });
let server;
beforeAll(async () => (server = await startWorkbench(CLI)));
afterAll(() => server.stop());

/** Unlike fetch, this sends the path as it is. */
async function statusOf(path, method = 'GET') {
  const [response] = await once(request(server.url, { path, method, agent: false }).end(), 'response');
  return response.resume().statusCode;
}

test('it serves the page on loopback', async () => {
  expect(server.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect(await (await fetch(server.url)).text()).toContain('Aquifold workbench');
  expect((await fetch(`${server.url}worker.js?a=1`)).headers.get('content-type')).toMatch(/^text\/javascript/);
});

test('it serves nothing else, and takes nothing', async () => {
  for (const path of ['/../cli.js', '/..%2fcli.js', '/%', '//', '/constructor']) expect(await statusOf(path)).toBe(404);
  expect(await statusOf('/', 'POST')).toBe(405);
});

test('a port that is taken or impossible is a clear error', () => {
  expect(aquifold('workbench', '--port', new URL(server.url).port)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/it is in use/),
  });
  expect(aquifold('workbench', '--port', '70000')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/at most 65,535/),
  });
});

test('-o copies the page, and overwrites nothing', () => {
  const folder = mkdtempSync(join(tmpdir(), 'aquifold-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  expect(aquifold('workbench', '-o', folder).status).toBe(0);
  expect(readdirSync(folder)).toEqual(
    [...readdirSync('dist/workbench'), 'rasterizer-notices.txt', 'rasterizer.js'].sort(),
  );
  expect(readFileSync(join(folder, 'notices.txt'), 'utf8')).toMatch(/preact[^]*Permission is hereby granted/);
  expect(aquifold('workbench', '-o', folder)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/is not empty/),
  });
});

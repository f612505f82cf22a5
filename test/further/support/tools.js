import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { delimiter, extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

export const root = fileURLToPath(new URL('../../..', import.meta.url));
/** A program from this folder's own packages. */
export const installed = (name) => join(root, 'test/further/node_modules/.bin', name);

export function onPath(...names) {
  const found = names
    .flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)))
    .find(existsSync);
  if (!found) throw new Error(`${names[0]} is not on the PATH. .ci/debian-packages lists what these suites need.`);
  return found;
}

const OFFLINE = {
  DENO_NO_UPDATE_CHECK: '1',
  DO_NOT_TRACK: '1',
  WRANGLER_SEND_METRICS: 'false',
  WRANGLER_HIDE_BANNER: 'true',
  NO_COLOR: '1',
};

/** Resolves to standard output, and rejects with standard error if the program fails. */
export async function run(program, parameters, cwd, env = {}) {
  const online = program === 'npm' && { NODE_EXTRA_CA_CERTS: process.env.CERTIFICATES_FOR_NPM };
  const options = { cwd, env: { ...process.env, ...OFFLINE, ...online, ...env }, maxBuffer: 1e9, timeout: 280_000 };
  return (await promisify(execFile)(program, parameters, options)).stdout;
}

const TYPES = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

/** Serves a folder on loopback, like any static host. */
export async function serve(folder, headers = {}) {
  const server = createServer(async (request, response) => {
    const path = new URL(request.url, 'http://localhost').pathname.replace(/\/$/, '/index.html');
    const body = await readFile(join(folder, path)).catch(() => null);
    response
      .writeHead(body ? 200 : 404, { 'content-type': TYPES[extname(path)] ?? 'application/octet-stream', ...headers })
      .end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => {
    server.close();
    server.closeAllConnections();
  };
  return { url: `http://127.0.0.1:${server.address().port}/`, close };
}

export async function launchChromium() {
  const { chromium } = await import('playwright-core');
  return chromium.launch({
    executablePath: onPath('chromium', 'chromium-browser', 'google-chrome'),
    // MapLibre needs WebGL, which is then drawn in software.
    args: ['--disable-gpu', '--enable-unsafe-swiftshader', '--disable-quic'],
  });
}

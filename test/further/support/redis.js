// A Redis of the test's own, on loopback, and the processes that use it. All of them end with the test.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { onPath } from './tools.js';

export const PASSWORD = 'open/sesame#7';

/** `said(pattern)` resolves once the program has written that. */
export function startProgram(program, parameters, options) {
  const child = spawn(program, parameters, options);
  const ended = once(child, 'close').then(([status, signal]) => status ?? signal);
  const watchers = new Set();
  const started = {
    output: '',
    ended,
    stop: (signal = 'SIGKILL') => (child.kill(signal), ended),
    said: (pattern) =>
      new Promise((resolve, reject) => {
        const look = () => pattern.test(started.output) && resolve();
        watchers.add(look);
        look();
        ended.then(() => reject(new Error(`It ended without saying ${pattern}:\n${started.output}`)));
      }),
  };
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (chunk) => {
      started.output += chunk;
      watchers.forEach((look) => look());
    });
  }
  return started;
}

async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

export async function startRedis({ keepsData = false } = {}) {
  const [port, folder] = [await freePort(), mkdtempSync(join(tmpdir(), 'aquifold-redis-'))];
  const settings = { port, bind: '127.0.0.1', dir: folder, save: '', requirepass: PASSWORD };
  const persistence = { appendonly: keepsData ? 'yes' : 'no', appendfsync: 'always' };
  const flags = Object.entries({ ...settings, ...persistence }).flatMap(([name, value]) => [
    `--${name}`,
    String(value),
  ]);
  let server;
  const start = () => (server = startProgram(onPath('redis-server'), flags)).said(/Ready to accept connections/);
  await start();
  const client = new Redis({ port, host: '127.0.0.1', password: PASSWORD, maxRetriesPerRequest: null });
  client.on('error', () => {});
  return {
    url: `redis://:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}`,
    port,
    folder,
    client,
    start,
    kill: () => server.stop(),
    async close() {
      client.disconnect();
      await server.stop();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

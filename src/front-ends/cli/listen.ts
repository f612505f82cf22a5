// A server that only this machine can reach.
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { checkNumber } from '../../core/checks.js';
import { AquifoldError } from '../../index.js';
import { parseNumber } from './flags.js';

const LOOPBACK = '127.0.0.1';

export function parsePort(text: string): number {
  return checkNumber('--port', parseNumber(text), { whole: true, min: 0, max: 65_535 });
}

/** Resolves to the server's address. Port 0 is any that is free. */
export async function listen(answer: RequestListener, port = 0): Promise<string> {
  const server = createServer(answer);
  await new Promise<void>((resolve, reject) => {
    server.once('error', ({ code }: NodeJS.ErrnoException) => {
      const cause = code === 'EADDRINUSE' ? 'it is in use' : code === 'EACCES' ? 'that is not permitted' : code;
      const message = `Cannot listen on port ${port}: ${cause}. Choose another with --port, or leave it out.`;
      reject(new AquifoldError('invalid-option', message));
    });
    server.listen(port, LOOPBACK, resolve);
  });
  return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
}

// Threads in Node, Deno and Bun. For browsers, the build puts web-threads.ts in its place.
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { failureOf } from './executor.js';
import type { StartThread } from './threads.js';

export const countCores = (): number => availableParallelism();

export const startThread: StartThread = (onReply, onDeath) => {
  // Flags of the main thread, such as --input-type, can be errors in a worker.
  const worker = new Worker(new URL('./node-worker.js', import.meta.url), { execArgv: [] });
  worker.on('message', onReply);
  worker.on('messageerror', (error) => onDeath(failureOf(error)));
  worker.on('error', (error) => onDeath(failureOf(error)));
  worker.on('exit', (status) => onDeath(failureOf(`it ended with status ${status}`)));
  return {
    post: (request) => worker.postMessage(request),
    hold: (busy) => (busy ? worker.ref() : worker.unref()),
    stop: () => worker.terminate(),
  };
};

import { AquifoldError } from '../core/errors.js';
import { failureOf } from './executor.js';
import type { StartThread } from './threads.js';

export const countCores = (): number => globalThis.navigator?.hardwareConcurrency || 2;

function createWorker(): Worker {
  if (typeof Worker === 'undefined')
    throw new AquifoldError('unsupported', 'This runtime has no workers. Use the functions of aquifold itself.');
  const here = import.meta.url;
  // Vite's development server moves this file to node_modules/.vite/deps, and up to version 7 leaves the worker behind.
  const [, packages] = /^(.*\/node_modules)\/\.vite[^/]*\/(?:.*\/)?deps\/[^/]*$/.exec(here) ?? [];
  if (packages) return new Worker(`${packages}/aquifold/dist/web-worker.js`, { type: 'module' });
  // Bundlers find the worker's file by this exact form.
  if (!/^https?:/.test(here) || new URL(here).origin === globalThis.location?.origin)
    return new Worker(new URL('./web-worker.js', import.meta.url), { type: 'module' });
  // A page may start only its own scripts, but those may import one from a CDN.
  const source = `import ${JSON.stringify(new URL('./web-worker.js', here))};`;
  return new Worker(URL.createObjectURL(new Blob([source], { type: 'text/javascript' })), { type: 'module' });
}

const NOT_STARTED =
  "A worker did not start. Serve web-worker.js and its chunk beside Aquifold's other files, and allow them in the Content Security Policy.";

export const startThread: StartThread = (onReply, onDeath) => {
  const worker = createWorker();
  worker.onmessage = ({ data }) => onReply(data);
  worker.onmessageerror = () => onDeath(failureOf('its answer could not be read'));
  worker.onerror = (event) => {
    event.preventDefault();
    onDeath(event.message ? failureOf(event) : { code: 'unsupported', message: NOT_STARTED });
  };
  return { post: (request) => worker.postMessage(request), hold() {}, stop: () => worker.terminate() };
};

import { checkKeys } from '../core/checks.js';
import { checkWorkers } from './executor.js';
import { countCores, startThread } from './node-threads.js';
import { poolOn, type Pool } from './pool.js';
import { threadExecutor } from './threads.js';

export type { Pool } from './pool.js';
export type { PooledSimulation } from './simulate.js';

export interface PoolOptions {
  /** The number of threads. Default: one for each core. */
  workers?: number;
}

/**
 * A pool of threads. They start when there is work for them, and while idle do not keep a process alive.
 *
 * @example
 * const pool = createPool({ workers: 2 });
 * const { estimate } = await pool.predict(kriging(samples), gridAround(samples));
 * await pool.close();
 */
export function createPool(options: PoolOptions = {}): Pool {
  const { workers = countCores() } = checkKeys('createPool', options, ['workers']);
  return poolOn(threadExecutor(checkWorkers(workers), startThread));
}

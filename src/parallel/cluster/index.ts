import { checkKeys, checkNumber } from '../../core/checks.js';
import { AquifoldError } from '../../core/errors.js';
import { checkWorkers } from '../executor.js';
import { countCores } from '../node-threads.js';
import { poolOn, type Pool } from '../pool.js';
import { connect, type Connection } from './connection.js';
import { clusterExecutor } from './submitter.js';
import type { ClusterOptions, ClusterWorker, ConnectionOptions, WorkerOptions } from './types.js';
import { serveQueue } from './worker.js';

export type { ClusterOptions, ClusterWorker, WorkerOptions };

async function withConnection<Result>(
  options: ConnectionOptions,
  open: (connection: Connection) => Promise<Result>,
): Promise<Result> {
  const connection = await connect(options);
  try {
    return await open(connection);
  } catch (error) {
    connection.redis.disconnect();
    throw connection.explain(error);
  }
}

function checkOptions<Options extends object>(owner: string, options: Options, own: readonly string[]): Options {
  // The usual error would quote it, password and all.
  if (typeof options === 'string') throw new AquifoldError('invalid-option', `${owner} takes { redis: address }.`);
  return checkKeys(owner, options, ['redis', 'onMessage', ...own]);
}

/**
 * A pool whose tasks go through Redis to `aquifold worker` on any machine. Close it to let the process end.
 *
 * @example
 * const pool = await connectCluster({ redis: 'redis://localhost:6379' });
 * const { estimate } = await pool.predict(kriging(samples), gridAround(samples));
 * await pool.close();
 */
export async function connectCluster(options: ClusterOptions): Promise<Pool> {
  const { workers = 16 } = checkOptions('connectCluster', options, ['workers']);
  checkWorkers(workers);
  return poolOn(await withConnection(options, (connection) => clusterExecutor(connection, workers)));
}

/**
 * Takes the tasks of `connectCluster` pools from Redis and does them on this machine, as `aquifold worker` does.
 *
 * @example
 * const worker = await startWorker({ redis: 'redis://localhost:6379', workers: 4 });
 * process.once('SIGTERM', () => worker.close());
 */
export async function startWorker(options: WorkerOptions): Promise<ClusterWorker> {
  const { workers = countCores(), timeout = 30 } = checkOptions('startWorker', options, ['workers', 'timeout']);
  checkWorkers(workers);
  checkNumber('timeout', timeout, { whole: true, min: 1, max: 3600 });
  return withConnection(options, (connection) => serveQueue(connection, workers, timeout));
}

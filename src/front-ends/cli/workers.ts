// --workers and --redis, and the pool that they stand for.
import type { Command } from 'commander';
import { releaseMemory } from '../../../bindings/arena.js';
import { checkWorkers } from '../../parallel/executor.js';
import { createPool, type Pool } from '../../parallel/index.js';
import { countCores, startThread } from '../../parallel/node-threads.js';
import { poolOn } from '../../parallel/pool.js';
import { workersWhenLong } from '../../parallel/when-long.js';
import { parseNumber } from './flags.js';
import { note } from './messages.js';
import { withProgress, type OnProgress } from './progress.js';

/** Past this many, reading and writing files take most of the time. */
const MOST_BY_DEFAULT = 8;

export interface WorkerFlags {
  workers?: number;
  redis?: string;
}

export const parseWorkers = (text: string): number => checkWorkers(parseNumber(text), '--workers');

export function addWorkerFlags(command: Command): Command {
  return command
    .optionsGroup('Workers (the results are the same for any number):')
    .option(
      '--workers <count>',
      `threads (default: on long work, one for each core up to ${MOST_BY_DEFAULT})`,
      parseWorkers,
    )
    .option(
      '--redis <url>',
      'send the work to the machines that run aquifold worker; --workers is then their threads in all (default: 16)',
    );
}

async function openPool({ workers, redis }: WorkerFlags): Promise<Pool> {
  if (redis !== undefined)
    return (await import('../../parallel/cluster/index.js')).connectCluster({ redis, workers, onMessage: note });
  if (workers !== undefined && workers > 1) return createPool({ workers });
  return poolOn(
    workersWhenLong(workers ?? Math.min(countCores(), MOST_BY_DEFAULT), (...settings) => {
      // The work has left this thread, which may still hold all that a large fit needed.
      releaseMemory();
      return startThread(...settings);
    }),
  );
}

/** Like `withProgress`, for work on the pool that the flags ask for. */
export async function withWorkers<Result>(
  label: string,
  flags: WorkerFlags,
  work: (pool: Pool, onProgress: OnProgress | undefined) => Promise<Result>,
): Promise<Result> {
  const pool = await openPool(flags);
  try {
    return await withProgress(label, (onProgress) => work(pool, onProgress));
  } finally {
    await pool.close();
  }
}

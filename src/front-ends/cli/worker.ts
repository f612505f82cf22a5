import type { Command } from 'commander';
import { parseNumber } from './flags.js';
import { addHelp } from './help.js';
import { note } from './messages.js';
import { parseWorkers } from './workers.js';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

async function worker(flags: { redis: string; workers?: number; timeout?: number }): Promise<void> {
  const { startWorker } = await import('../../parallel/cluster/index.js');
  const running = await startWorker({ ...flags, onMessage: note });
  await new Promise<void>((resolve) => {
    const stop = (): void => {
      for (const signal of SIGNALS) process.off(signal, stop);
      resolve();
    };
    for (const signal of SIGNALS) process.on(signal, stop);
  });
  note('Finishing the tasks in hand. Interrupt again to leave them to other workers.');
  await running.close();
}

export function addWorker(program: Command): void {
  const command = program
    .command('worker')
    .description('Do tasks for other machines, which send them through Redis. Needs: npm install bullmq ioredis')
    .requiredOption('--redis <url>', 'redis://host:6379; a password may be in it, or in AQUIFOLD_REDIS_PASSWORD')
    .option('--workers <count>', 'threads (default: one for each core)', parseWorkers)
    .option('--timeout <seconds>', 'the silence after which its tasks go to other workers (default: 30)', parseNumber)
    .action(worker);
  addHelp(command, {
    examples: {
      'On each machine': 'aquifold worker --redis redis://queue.example:6379',
      'Then, anywhere':
        'aquifold estimate wells.csv --value head --cell 1 -o head.tif --redis redis://queue.example:6379',
    },
  });
}

// Takes tasks from the queue and does them on threads, which leaves this thread free to renew BullMQ's locks.
import type { Job as Queued } from 'bullmq';
import { counted } from '../../core/errors.js';
import { failureOf, type Job, type Task } from '../executor.js';
import { startThread } from '../node-threads.js';
import { threadExecutor } from '../threads.js';
import type { Connection } from './connection.js';
import { BUILD, decode, encode, KEEP_SECONDS, KEYS, PREFIX, QUEUE, type Ticket } from './protocol.js';
import type { ClusterWorker } from './types.js';

const BEAT_SECONDS = 2;
const ALIVE_SECONDS = 10;
const INPUTS_KEPT = 2;
/** If more workers than this die while running one task, the task is taken to be the cause. */
const MOST_DEATHS = 3;

/** Returns the function that gets a job's input, which comes from Redis once for all its tasks. */
function inputCache({ redis, tell }: Connection): (id: string) => Promise<Job | undefined> {
  const kept = new Map<string, Promise<Job | undefined>>();
  const fetch = async (id: string): Promise<Job | undefined> => {
    const bytes = await redis.getBuffer(KEYS.input(id));
    if (!bytes) return undefined;
    const job = decode<Job>(bytes);
    tell(`Joined a job: ${job.kind}, with ${counted(bytes.length, 'byte')} of input.`);
    return job;
  };
  return async (id) => {
    const input = kept.get(id) ?? fetch(id);
    kept.delete(id);
    kept.set(id, input);
    if (kept.size > INPUTS_KEPT) kept.delete(kept.keys().next().value!);
    if (!(await input.catch(() => undefined))) kept.delete(id);
    return input;
  };
}

export async function serveQueue(connection: Connection, workers: number, timeout: number): Promise<ClusterWorker> {
  const { bullmq, redis, name, tell, explain, briefly } = connection;
  const threads = threadExecutor(workers, startThread);
  const inputOf = inputCache(connection);
  let done = 0;

  /** The encoded outcome, or none if the task is not wanted, or Redis has lost it. Its submitter sees to that. */
  async function attempt(id: string, input: string): Promise<Buffer | undefined> {
    const bytes = await redis.getBuffer(KEYS.task(id));
    let dropped = false;
    let watch: NodeJS.Timeout | undefined;
    try {
      const job = bytes && (await inputOf(input));
      if (!job) return undefined;
      const session = threads.open(job);
      const check = async (): Promise<void> => {
        if (await redis.exists(KEYS.task(id))) return;
        dropped = true;
        await session.close(false);
      };
      watch = setInterval(() => redis.status === 'ready' && check().catch(() => {}), 1000 * BEAT_SECONDS);
      return encode({ result: await session.run(decode<Task>(bytes), () => {}) });
    } catch (error) {
      return dropped ? undefined : encode({ failure: failureOf(error) });
    } finally {
      clearInterval(watch);
    }
  }

  async function take({ id, data }: Queued<Ticket>): Promise<void> {
    if (data?.build !== BUILD) {
      const message = `Refused a task that was made for a different binary than this one, ${BUILD}.`;
      tell(message);
      throw new Error(message);
    }
    try {
      const outcome = await attempt(id!, data.input);
      if (!outcome) return;
      await redis.set(KEYS.outcome(id!), outcome, 'EX', KEEP_SECONDS);
      await redis.unlink(KEYS.task(id!));
      done++;
    } catch (error) {
      throw explain(error);
    }
  }

  const beat = (): Promise<unknown> =>
    Promise.all([redis.set(KEYS.alive(BUILD), 1, 'EX', ALIVE_SECONDS), redis.sadd(KEYS.builds, BUILD)]);
  await beat();
  const worker = new bullmq.Worker<Ticket>(QUEUE, take, {
    connection: redis,
    prefix: PREFIX,
    concurrency: workers,
    lockDuration: 1000 * timeout,
    stalledInterval: 500 * timeout,
    maxStalledCount: MOST_DEATHS,
    runRetryDelay: 1000,
  });
  let lastTrouble = '';
  const complain = (error: unknown): void => {
    const { message } = explain(error);
    // A lost connection has its own message. A lost lock means only that a task may be done twice.
    if (redis.status === 'ready' && message !== lastTrouble && !/lock|Missing key|ECONN/i.test(message))
      tell((lastTrouble = message));
  };
  worker.on('error', complain);
  worker.on('stalled', () => tell('Took a task back from a worker that had stopped answering.'));
  await worker.waitUntilReady();
  const beating = setInterval(() => redis.status === 'ready' && beat().catch(complain), 1000 * BEAT_SECONDS);
  tell(`Taking tasks from ${name} on ${counted(workers, 'thread')}, with the binary ${BUILD}.`);

  async function close(): Promise<void> {
    // Results cannot be delivered to a Redis that is away, so then they are not waited for.
    if (redis.status === 'ready') {
      const lost = new Promise((resolve) => redis.once('close', resolve));
      await Promise.race([worker.pause(), lost]);
    }
    clearInterval(beating);
    await briefly(worker.close(true));
    redis.disconnect();
    await threads.close();
    tell(`Stopped after ${counted(done, 'task')}.`);
  }
  let closing: Promise<void> | undefined;
  return { close: () => (closing ??= close()) };
}

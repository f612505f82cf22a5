// Hands tasks to BullMQ, which deals them out and takes them back from workers that die.
import { setTimeout as pause } from 'node:timers/promises';
import type { Queue } from 'bullmq';
import { AquifoldError } from '../../core/errors.js';
import { closedError, errorOf, type Executor, type Job, type Session } from '../executor.js';
import type { Connection } from './connection.js';
import {
  BUILD,
  decode,
  encode,
  idOf,
  KEEP_SECONDS,
  KEYS,
  PREFIX,
  QUEUE,
  type Outcome,
  type Ticket,
} from './protocol.js';

/** The pause between polls for outcomes. The longer none has come, the longer the pause. */
const [SHORTEST_PAUSE, LONGEST_PAUSE] = [10, 250];
const REVIEW_MILLISECONDS = 1000;
/** After a restart of Redis, workers need a moment to say that they are there. */
const REVIEWS_WITHOUT_WORKERS = 4;

interface Wanted {
  readonly bytes: Buffer;
  submitted: boolean;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/** Returns a check that throws if there are workers, but none that may take our tasks. */
function watchWorkers({ redis, name, tell }: Connection): () => Promise<void> {
  let without = 0;
  return async () => {
    without = (await redis.exists(KEYS.alive(BUILD))) ? 0 : without + 1;
    if (without < REVIEWS_WITHOUT_WORKERS) return;
    const builds = await redis.smembers(KEYS.builds);
    const alive = await Promise.all(builds.map((build) => redis.exists(KEYS.alive(build))));
    const others = builds.filter((build, index) => alive[index] && build !== BUILD);
    if (others.length > 0) {
      throw new AquifoldError(
        'unavailable',
        `The workers refuse these tasks: they have a different binary (${others.join(', ')}, where this is ${BUILD}). Install the same version of Aquifold everywhere.`,
      );
    }
    if (without === REVIEWS_WITHOUT_WORKERS)
      tell(`Waiting for a worker. Start one with: aquifold worker --redis ${name}`);
  };
}

function openSession(connection: Connection, queue: Queue<Ticket>, { kind, input }: Job): Session {
  const { redis, explain, briefly } = connection;
  const inputBytes = encode({ kind, input });
  const ticket = { build: BUILD, input: idOf({ kind, input }) };
  const inputKey = KEYS.input(ticket.input);
  const wanted = new Map<string, Wanted>();
  /** Their outcomes stay in Redis until the job is complete, so that a run that is stopped can go on from them. */
  const collected: string[] = [];
  const checkWorkers = watchWorkers(connection);
  let attending: Promise<void> | undefined;

  async function collect(): Promise<void> {
    const ids = [...wanted.keys()];
    const found = await redis.mgetBuffer(ids.map(KEYS.outcome));
    for (const [index, id] of ids.entries()) {
      const [bytes, waiter] = [found[index], wanted.get(id)];
      if (!bytes || !waiter) continue;
      let outcome: Outcome;
      try {
        outcome = decode<Outcome>(bytes);
      } catch (error) {
        outcome = { failure: explain(error) };
      }
      // Another run may do better: on a worker with more memory, say.
      if ('failure' in outcome) await redis.unlink(KEYS.outcome(id), KEYS.task(id));
      wanted.delete(id);
      collected.push(id);
      if ('failure' in outcome) waiter.reject(errorOf(outcome.failure));
      else waiter.resolve(outcome.result);
    }
  }

  /** BullMQ passes over an id that it already has. */
  async function submit(tasks: [string, Wanted][]): Promise<void> {
    if (tasks.length === 0) return;
    if (!(await redis.expire(inputKey, KEEP_SECONDS))) await redis.set(inputKey, inputBytes, 'EX', KEEP_SECONDS);
    const still = tasks.filter(([id]) => wanted.has(id));
    for (const [, waiter] of still) waiter.submitted = true;
    await Promise.all(still.map(([id, { bytes }]) => redis.set(KEYS.task(id), bytes, 'EX', KEEP_SECONDS)));
    const keeping = { removeOnComplete: true, removeOnFail: { age: KEEP_SECONDS } };
    await queue.addBulk(still.map(([jobId]) => ({ name: kind, data: ticket, opts: { jobId, ...keeping } })));
  }

  /** Finds tasks that Redis has lost in a restart, and those that BullMQ has given up on. */
  async function review(): Promise<void> {
    await checkWorkers();
    await Promise.all(
      [...wanted].map(async ([id, waiter]) => {
        const state = await queue.getJobState(id);
        if (state === 'unknown') waiter.submitted = false;
        const failed = state === 'failed' && (await queue.getJob(id));
        if (!failed) return;
        await failed.remove();
        const reason = /stalled/.test(failed.failedReason)
          ? 'every worker that took it died. They may be short of memory.'
          : failed.failedReason;
        throw new AquifoldError('unavailable', `The cluster could not do a task: ${reason}`);
      }),
    );
  }

  async function attend(): Promise<void> {
    try {
      for (let reviewed = performance.now(), wait = 0; wanted.size > 0; await pause(wait)) {
        if (performance.now() - reviewed > REVIEW_MILLISECONDS) {
          await review();
          reviewed = performance.now();
        }
        // Only those that were looked for and not found are submitted.
        const unsent = [...wanted].filter(([, { submitted }]) => !submitted);
        const before = collected.length;
        if (wanted.size > 0) await collect();
        wait = collected.length > before || unsent.length > 0 ? SHORTEST_PAUSE : Math.min(1.2 * wait, LONGEST_PAUSE);
        await submit(unsent.filter(([id]) => wanted.has(id)));
      }
    } catch (error) {
      for (const waiter of wanted.values()) waiter.reject(explain(error));
    }
    attending = undefined;
  }

  let closed = false;
  return {
    run: (task) =>
      new Promise((resolve, reject) => {
        if (closed) throw closedError();
        const bytes = encode(task);
        wanted.set(idOf([ticket.input, task]), { bytes, submitted: false, resolve, reject });
        attending ??= attend();
      }),
    async close(complete) {
      closed = true;
      // A worker drops a task whose key has gone.
      const keys = [
        ...[...wanted.keys()].map(KEYS.task),
        ...(complete ? [inputKey, ...collected.map(KEYS.outcome)] : []),
      ];
      for (const waiter of wanted.values()) waiter.reject(closedError());
      wanted.clear();
      if (keys.length > 0) await briefly(redis.unlink(keys));
    },
  };
}

export async function clusterExecutor(connection: Connection, workers: number): Promise<Executor> {
  const { bullmq, redis, briefly } = connection;
  const queue = new bullmq.Queue<Ticket>(QUEUE, {
    connection: redis,
    prefix: PREFIX,
    streams: { events: { maxLen: 100 } },
  });
  // Each also fails the command that met it.
  queue.on('error', () => {});
  await queue.waitUntilReady();
  const sessions = new Set<Session>();
  let closed = false;
  return {
    workers,
    open(job) {
      if (closed) throw closedError();
      const session = openSession(connection, queue, job);
      sessions.add(session);
      return {
        run: session.run,
        close: (complete) => (sessions.delete(session) ? session.close(complete) : undefined),
      };
    },
    async close() {
      closed = true;
      const open = [...sessions];
      sessions.clear();
      await Promise.all(open.map((session) => session.close(false)));
      await briefly(queue.close());
      redis.disconnect();
    },
  };
}

// The command's default: work starts on this thread, and moves to workers once it proves long.
import { freemem } from 'node:os';
import type { Executor, OwnJob, Session, Task } from './executor.js';
import { threadExecutor, type StartThread } from './threads.js';

/** Work is timed for a trial period, and moves to workers if enough is left. Workers take about a tenth of a second to start. */
const TRIAL_MILLISECONDS = 200;
const LONG_MILLISECONDS = 1000;
/** The memory that the workers may take together. Two workers are allowed even if they take more. */
const BUDGET_BYTES = 500e6;
const THREAD_BYTES = 40e6;
/** A worker holds its input as it came, as a model, and in the binary with a search tree. */
const COPIES = 5;
const MOVED = Symbol('moved');

function bytesOf(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (typeof value !== 'object' || value === null) return 8;
  return Object.values(value).reduce((sum: number, item) => sum + bytesOf(item), 0);
}

function affordable(job: OwnJob, workers: number): number {
  const each = THREAD_BYTES + COPIES * bytesOf(job.input) + (job.bytes ?? 0);
  const free = Math.min(freemem(), process.availableMemory?.() || Infinity);
  return Math.min(workers, Math.max(Math.floor(BUDGET_BYTES / each), 2 * each < free ? 2 : 1));
}

/** With one worker, everything stays on this thread. */
export function workersWhenLong(
  workers: number,
  startThread: StartThread,
  now = (): number => performance.now(),
): Executor {
  const teams = new Map<number, Executor>();
  const teamOf = (size: number): Executor =>
    teams.get(size) ?? teams.set(size, threadExecutor(size, startThread)).get(size)!;

  function open(job: OwnJob): Session {
    const size = affordable(job, workers);
    // Workers that have started cost nothing more.
    if (teams.has(size)) return teamOf(size).open(job);
    const started = now();
    let moved: Session | undefined;
    let closed = false;
    let finished = 0;
    let turn: Promise<unknown> = Promise.resolve();

    const isLong = (done: number): boolean => {
      const elapsed = now() - started;
      return size > 1 && elapsed > TRIAL_MILLISECONDS && elapsed * (job.count - done) > LONG_MILLISECONDS * done;
    };
    const runHere = (task: Task, report: (share: number) => void): unknown => {
      const length = task.end - task.start;
      // Nothing is gained by moving the last task.
      const movable = finished + length < job.count;
      if (moved || closed || (movable && isLong(finished))) return MOVED;
      const onProgress = (done: number, total: number): void => {
        report(done / total);
        if (closed || (movable && done < total / 2 && isLong(finished + (length * done) / total))) throw MOVED;
      };
      try {
        const result = job.compute(task, { onProgress });
        finished += length;
        return result;
      } catch (error) {
        if (error !== MOVED) throw error;
        return MOVED;
      }
    };
    return {
      async run(task, report) {
        const result = await (turn = turn.then(() => {
          const made = runHere(task, report);
          if (made === MOVED && !closed) moved ??= teamOf(size).open(job);
          return made;
        }));
        return result === MOVED && !closed ? moved!.run(task, report) : result;
      },
      close(complete) {
        closed = true;
        return moved?.close(complete);
      },
    };
  }
  return {
    workers,
    open,
    async close() {
      await Promise.all([...teams.values()].map((team) => team.close()));
    },
  };
}

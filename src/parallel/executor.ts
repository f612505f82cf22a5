// What lies between a pool's functions and whatever does their tasks: threads, a cluster, or this thread.
import { checkNumber } from '../core/checks.js';
import { AquifoldError, type ErrorCode } from '../core/errors.js';
import type { ProgressOptions } from '../core/progress.js';

const MAX_WORKERS = 1024;

export const checkWorkers = (workers: unknown, name = 'workers'): number =>
  checkNumber(name, workers, { whole: true, min: 1, max: MAX_WORKERS });

export type JobKind = 'predict' | 'simulate' | 'folds' | 'networks' | 'areas' | 'flow';

/** A range of a job's targets, realizations, folds, networks or flow runs. */
export interface Task {
  readonly start: number;
  readonly end: number;
  /** Plain data that only this range needs. */
  readonly data?: unknown;
}

export type Compute<Result = unknown> = (task: Task, progress: ProgressOptions) => Result;

/** What a job's tasks share. It is plain data, and goes to each worker once. */
export interface Job {
  readonly kind: JobKind;
  readonly input: unknown;
}

/** A job on the thread that asks for it. */
export interface OwnJob<Result = unknown> extends Job {
  readonly count: number;
  /** Does a task here, with what this thread has already prepared. */
  readonly compute: Compute<Result>;
  /** Roughly what a worker needs beyond copies of the input, where that is much. */
  readonly bytes?: number;
}

export interface Session {
  /** `report` takes the share of the task that is done. */
  run(task: Task, report: (share: number) => void): Promise<unknown>;
  /** Stops the tasks that are left. `complete` says that every result has been used. */
  close(complete: boolean): void | Promise<void>;
}

export interface Executor<Given extends Job = OwnJob> {
  /** How many tasks can run at once. */
  readonly workers: number;
  open(job: Given): Session;
  close(): Promise<void>;
}

/** An error as it passes between threads or machines. */
export interface Failure {
  readonly code: ErrorCode;
  readonly message: string;
}

export function failureOf(error: unknown): Failure {
  if (error instanceof AquifoldError) return { code: error.code, message: error.message };
  const { code, message = String(error) } = (error ?? {}) as { code?: unknown; message?: string };
  if (code === 'ERR_WORKER_OUT_OF_MEMORY' || /allocation failed|out of memory/i.test(message))
    return { code: 'out-of-memory', message: 'A worker ran out of memory. Use fewer workers, or less work at once.' };
  return { code: 'internal', message: `A worker failed (${message}). Please report this, with the input.` };
}

export const errorOf = ({ code, message }: Failure): AquifoldError => new AquifoldError(code, message);

export const closedError = (): AquifoldError => new AquifoldError('cancelled', 'The pool is closed.');

/** Runs something that copies users' data, and explains a failure. */
export function copying<Result>(copy: () => Result): Result {
  try {
    return copy();
  } catch (error) {
    if (!/clone/i.test(`${(error as Error).name} ${(error as Error).message}`)) throw error;
    const message = 'Workers take only plain data, but this holds a function, a proxy or the like. Pass a plain copy.';
    throw new AquifoldError('invalid-data', message, { cause: error });
  }
}

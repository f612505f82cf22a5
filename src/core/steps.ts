// Work that a pool can share out is written once, as a generator that yields its divisible parts.
import type { ProgressOptions } from './progress.js';

/** So many pieces, such as folds, that depend on nothing but `input` and their own number. */
export interface Divisible<Run = unknown> {
  readonly kind: 'folds' | 'networks' | 'areas';
  /** Plain data. */
  readonly input: unknown;
  readonly count: number;
  readonly progress: ProgressOptions;
  compute(start: number, end: number, progress: ProgressOptions): Run;
}

/** Each yield is answered with runs of pieces that cover them all, in order. */
export type Steps<Result> = Generator<Divisible, Result, unknown[]>;

/** With this option a function returns its steps undone. It is how aquifold/parallel gets them without an export. */
export const UNDONE = Symbol.for('aquifold.undone');
/** The member of a simulation that tells how many realizations are best made together. */
export const BATCH = Symbol.for('aquifold.batch');

export function* inRunsOf<Run>(work: Divisible<Run>): Steps<Run[]> {
  return (yield work) as Run[];
}

/** Does the steps on this thread. */
export function runSteps<Result>(steps: Steps<Result>, options: object): Result {
  if ((options as { [UNDONE]?: true } | null)?.[UNDONE]) return steps as Result;
  let step = steps.next();
  while (!step.done) {
    const { compute, count, progress } = step.value;
    let run: unknown;
    try {
      run = compute(0, count, progress);
    } catch (error) {
      step = steps.throw(error);
      continue;
    }
    step = steps.next([run]);
  }
  return step.value;
}

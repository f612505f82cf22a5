import { invalidOption } from './checks.js';
import { AquifoldError } from './errors.js';

/** Options of everything that can take long. */
export interface ProgressOptions {
  /** Called between pieces of work. */
  onProgress?: (done: number, total: number) => void;
  /** Checked between pieces of work. On one thread, abort it from `onProgress`. */
  signal?: AbortSignal;
}

export const PROGRESS_KEYS = ['onProgress', 'signal'] as const;

export const cancelledError = ({ reason }: AbortSignal): AquifoldError =>
  new AquifoldError('cancelled', 'The work was cancelled.', { cause: reason });

/** Returns the function to call after each piece of work. It throws if the work was cancelled. */
export function progressReporter({ onProgress, signal }: ProgressOptions, total: number): (done: number) => void {
  if (onProgress !== undefined && typeof onProgress !== 'function')
    throw invalidOption('onProgress', 'a function', onProgress);
  if (signal !== undefined && typeof signal?.aborted !== 'boolean')
    throw invalidOption('signal', 'an AbortSignal', signal);
  const stopIfCancelled = (): void => {
    if (signal?.aborted) throw cancelledError(signal);
  };
  stopIfCancelled();
  return (done) => {
    onProgress?.(done, total);
    if (done < total) stopIfCancelled();
  };
}

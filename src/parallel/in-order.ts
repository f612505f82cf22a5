// Cutting a job into tasks, and taking their results in order.
import { cancelledError, progressReporter, type ProgressOptions } from '../core/progress.js';
import type { Executor, OwnJob, Task } from './executor.js';

/** Tasks shrink as the work runs out, so that there are few of them and yet the workers finish together. */
export function* cut(count: number, workers: number, { least = 1, most = Infinity } = {}): Generator<Task> {
  const smallest = Math.max(least, Math.ceil(count / (32 * workers)));
  for (let start = 0, end; start < count; start = end) {
    end = Math.min(count, start + Math.min(most, Math.max(smallest, Math.ceil((count - start) / (2 * workers)))));
    yield { start, end };
  }
}

/**
 * Yields each task with its result, in the tasks' order. Only a few run ahead of the reader, which bounds memory. Of
 * several errors the earliest task's is thrown, as on one thread.
 */
export async function* inOrder<Result>(
  executor: Executor,
  job: OwnJob<Result>,
  tasks: Iterable<Task> | AsyncIterable<Task>,
  { onProgress, signal }: ProgressOptions,
): AsyncGenerator<[Task, Result]> {
  const report = progressReporter({ onProgress, signal }, job.count);
  const session = executor.open(job);
  const running: { task: Task; result: Promise<unknown>; share: number }[] = [];
  let [finished, reported, complete] = [0, 0, false];
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> => (closing ??= Promise.resolve(session.close(complete)));

  let stopped: { error: unknown } | undefined;
  let wake: ((error: unknown) => void) | undefined;
  // Workers stop at once, even if nobody is waiting for a result.
  const stop = (error: unknown): void => {
    stopped ??= { error };
    wake?.(stopped.error);
    void close();
  };
  const cancel = (): void => stop(cancelledError(signal!));
  const tell = (): void => {
    const done = running.reduce((sum, { task, share }) => sum + share * (task.end - task.start), finished);
    if (stopped || done <= reported) return;
    try {
      report((reported = done));
    } catch (error) {
      stop(error);
    }
  };
  const start = (task: Task): void => {
    const entry = { task, result: Promise.resolve<unknown>(undefined), share: 0 };
    const advance = (share: number): void => {
      entry.share = Math.min(share, 0.999);
      tell();
    };
    entry.result = session.run(task, advance);
    entry.result.then(
      () => advance(1),
      () => {},
    );
    running.push(entry);
  };
  const take = async (): Promise<[Task, Result]> => {
    if (stopped) throw stopped.error;
    const [{ task, result }] = running;
    const value = await new Promise((resolve, reject) => {
      wake = reject;
      result.then(resolve, reject);
    });
    running.shift();
    finished += task.end - task.start;
    tell();
    return [task, value as Result];
  };

  signal?.addEventListener?.('abort', cancel);
  try {
    for await (const task of tasks) {
      if (stopped) throw stopped.error;
      start(task);
      if (running.length > 2 * executor.workers) yield await take();
    }
    while (running.length > 0) yield await take();
    // As on one thread, it is too late to cancel finished work, but an error in onProgress is not lost.
    if (stopped && !signal?.aborted) throw stopped.error;
    complete = true;
  } finally {
    signal?.removeEventListener?.('abort', cancel);
    await close();
  }
}

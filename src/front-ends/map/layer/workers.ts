// A layer's workers. Their script is text inside the package, so no bundler or server has to find a file for it.
import { AquifoldError } from '../../../core/errors.js';
import type { Jobs, Reply, Scene } from './protocol.js';

interface Task {
  readonly job: keyof Jobs;
  readonly given: unknown[];
  readonly scene?: Scene;
  resolve(result: never): void;
  reject(reason: unknown): void;
}

interface Slot {
  readonly worker: Worker;
  readonly script: string;
  scene?: Scene;
  task?: Task;
}

export interface Workers {
  /** From now on, workers run this script. */
  use(script: string): void;
  /** A job that is still waiting when `signal` aborts is dropped. All but tiles go to the head of the line. */
  run<Job extends keyof Jobs>(
    job: Job,
    given: Parameters<Jobs[Job]>,
    scene?: Scene,
    signal?: AbortSignal,
  ): Promise<ReturnType<Jobs[Job]>>;
  close(): void;
}

const NOT_STARTED =
  "A worker did not start. A page with a Content Security Policy must allow blob: in worker-src, and 'wasm-unsafe-eval'.";

export function createWorkers(count: number): Workers {
  if (typeof Worker === 'undefined')
    throw new AquifoldError('unsupported', 'This runtime has no Web Workers. Use renderTile or createHandler.');
  const slots = new Set<Slot>();
  const waiting: Task[] = [];
  let [script, address, closed] = ['', '', false];
  const cancelled = (): Error => new AquifoldError('cancelled', 'The layer was removed.');

  function stop(slot: Slot, reason?: Error): void {
    slots.delete(slot);
    slot.worker.terminate();
    slot.task?.reject(reason);
  }

  function start(): Slot {
    const slot: Slot = { worker: new Worker(address), script };
    slot.worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if ('result' in data) slot.task!.resolve(data.result as never);
      else {
        slot.scene = undefined;
        slot.task!.reject(new AquifoldError(data.code, data.message));
      }
      slot.task = undefined;
      dispatch();
    };
    slot.worker.onerror = (event) => {
      event.preventDefault();
      stop(slot, new AquifoldError(event.message ? 'internal' : 'unsupported', event.message || NOT_STARTED));
      dispatch();
    };
    slots.add(slot);
    return slot;
  }

  function dispatch(): void {
    for (const slot of slots) if (!slot.task && slot.script !== script) stop(slot);
    while (waiting.length > 0) {
      const idle = [...slots].filter((slot) => !slot.task);
      if (idle.length === 0 && slots.size >= count) return;
      const task = waiting.shift()!;
      const { job, given, scene } = task;
      try {
        const slot = idle.find((each) => each.scene === scene) ?? idle[0] ?? start();
        slot.worker.postMessage({ job, given, scene: scene === slot.scene ? undefined : scene });
        Object.assign(slot, { task, scene: scene ?? slot.scene });
      } catch (cause) {
        task.reject(new AquifoldError('invalid-option', `A worker cannot take this: ${(cause as Error).message}`));
      }
    }
  }

  return {
    use(text) {
      if (text === script || closed) return;
      URL.revokeObjectURL(address);
      [script, address] = [text, URL.createObjectURL(new Blob([text], { type: 'text/javascript' }))];
    },
    run: (job, given, scene, signal) =>
      new Promise((resolve, reject) => {
        signal?.throwIfAborted();
        if (closed) throw cancelled();
        const task = { job, given, scene, resolve, reject };
        waiting[job === 'tile' ? 'push' : 'unshift'](task);
        signal?.addEventListener('abort', () => {
          if (waiting.includes(task)) waiting.splice(waiting.indexOf(task), 1);
          reject(signal.reason);
        });
        dispatch();
      }),
    close() {
      closed = true;
      for (const task of waiting.splice(0)) task.reject(cancelled());
      for (const slot of slots) stop(slot, cancelled());
      URL.revokeObjectURL(address);
    },
  };
}

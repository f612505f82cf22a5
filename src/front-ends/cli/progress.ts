import type { SingleBar } from 'cli-progress';

/** Work that ends sooner shows no bar. */
const QUIET_MILLISECONDS = 700;
const STEPS = 1000;

export type OnProgress = (done: number, total: number) => void;

/** Runs work with an `onProgress` that draws a bar on standard error: only on a terminal, and only once it is slow. */
export async function withProgress<Result>(
  label: string,
  work: (onProgress: OnProgress | undefined) => Result | Promise<Result>,
): Promise<Result> {
  if (!process.stderr.isTTY) return work(undefined);
  const { default: bars } = await import('cli-progress');
  const started = performance.now();
  let bar: SingleBar | undefined;
  try {
    return await work((done, total) => {
      const step = Math.floor((STEPS * done) / total);
      if (bar) return bar.update(step);
      if (done === total || performance.now() - started < QUIET_MILLISECONDS) return;
      const format = `${label} {bar} {percentage}%, {eta_formatted} left`;
      // Line wrapping stays on, because an interrupted run could not switch it back.
      const options = { format, barsize: 30, clearOnComplete: true, linewrap: true, etaBuffer: 200 };
      bar = new bars.SingleBar(options, bars.Presets.shades_classic);
      bar.start(STEPS, step);
    });
  } finally {
    bar?.stop();
  }
}

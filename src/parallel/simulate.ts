import { checkNumber, invalidOption, isObject } from '../core/checks.js';
import type { ClassSamples } from '../core/classes.js';
import { countCells, isGrid } from '../core/grid.js';
import { progressReporter } from '../core/progress.js';
import { BATCH } from '../core/steps.js';
import type { Targets } from '../core/targets.js';
import { simulate as simulateHere } from '../index.js';
import type { EnsembleSummary, Simulation, SimulationOptions, SummaryOptions } from '../index.js';
import { copying, type Executor, type Task } from './executor.js';
import { cut, inOrder } from './in-order.js';
import { simulationTasks } from './tasks.js';

/** Realizations on one path share their kriging weights, which cost about as much as this many of them. */
const LEAST_ON_A_PATH = 32;
/** Where realizations share no path, a task holds 8 MB of them. */
const TASK_NUMBERS = 1 << 20;
const BYTES_PER_TARGET = 150;

type Drawing = 'realization' | 'slice' | 'summarize' | typeof Symbol.iterator;

/** A simulation whose realizations come from workers: in order, and as they are asked for. */
export type PooledSimulation<Alone = Simulation> = Omit<Alone, Drawing> &
  AsyncIterable<Float64Array> & {
    realization(index: number): Promise<Float64Array>;
    slice(start?: number, end?: number): AsyncIterableIterator<Float64Array>;
    summarize(options?: SummaryOptions): Promise<EnsembleSummary>;
  };

type Prepared = Simulation & { [BATCH]: number } & Record<string, unknown>;

export async function simulate(
  executor: Executor,
  samples: ClassSamples | null,
  targets: Targets,
  asked: SimulationOptions,
): Promise<PooledSimulation> {
  if (!isObject(asked as unknown)) throw invalidOption('The options of simulate', 'an object', asked);
  const { onProgress, signal, ...options } = asked;
  progressReporter(asked, 1);
  let alone!: Prepared;
  const compute = simulationTasks(
    (step) => (alone = simulateHere(samples, targets, { ...options, signal, onProgress: step }) as unknown as Prepared),
  );
  // With what was fitted here, the workers need not fit it again.
  const { coregionalization, variogram, variograms, transform, drift, bounds } = alone;
  const fitted = variogram
    ? { variogram: coregionalization ?? variogram, transform, drift, bounds }
    : Boolean(variograms) && { variogram, variograms };
  const input = copying(() => structuredClone([samples, targets, { ...options, ...fitted }]));
  const cells = Math.max(isGrid(targets) ? countCells(targets) : targets.x.length, 1);
  const batch = alone[BATCH];
  const warnings = [...alone.warnings];

  async function* stream(first: number, last: number): AsyncGenerator<Float64Array> {
    const count = last - first;
    const even = Math.max(Math.ceil(count / executor.workers), LEAST_ON_A_PATH);
    const sizes = batch > 1 ? { least: even, most: batch } : { most: Math.ceil(TASK_NUMBERS / cells) };
    function* tasks(): Generator<Task> {
      for (const { start, end } of cut(count, executor.workers, sizes))
        yield { start: first + start, end: first + end };
    }
    const job = { kind: 'simulate', input, count, compute, bytes: BYTES_PER_TARGET * cells } as const;
    for await (const [, made] of inOrder(executor, job, tasks(), { onProgress, signal })) {
      warnings.push(...made.warnings.filter(({ code }) => !warnings.some((known) => known.code === code)));
      while (made.fields.length > 0) yield made.fields.shift()!;
    }
  }
  const slice = (start = 0, end = alone.length): AsyncGenerator<Float64Array> => {
    // It checks the range, and makes nothing until it is read.
    alone.slice(start, end);
    return stream(start, end);
  };
  const { [Symbol.iterator]: _, ...facts } = alone;
  return Object.freeze({
    ...facts,
    warnings,
    slice,
    [Symbol.asyncIterator]: () => slice(),
    async realization(index: number) {
      checkNumber('index', index, { whole: true, min: 0, below: alone.length });
      let made!: Float64Array;
      for await (made of stream(index, index + 1));
      return made;
    },
    async summarize(wanted?: SummaryOptions) {
      const running = alone.summarizer(wanted);
      for await (const realization of slice()) running.add(realization);
      const summary = running.result();
      return { ...summary, warnings: [...warnings, ...summary.warnings] };
    },
  });
}

import { invalidOption, isObject, isArrayLike } from '../core/checks.js';
import { cycled } from '../core/columns.js';
import { AquifoldError } from '../core/errors.js';
import { cellCenters, countCells, isGrid } from '../core/grid.js';
import { sitesOf } from '../core/model-sites.js';
import type { Model } from '../core/model.js';
import { pointsOf } from '../core/places.js';
import { isRecords } from '../core/records.js';
import type { Targets } from '../core/targets.js';
import { checkResultSize, sliceOf, type TileOptions } from '../core/tiles.js';
import type { Executor, Task } from './executor.js';
import { cut, inOrder } from './in-order.js';
import { countColumns, joinParts } from './join.js';
import { predictionTasks, type Columns, type PredictionInput, type Predictor } from './tasks.js';

/** A task's results take at most 2 MB, unless there are very many columns. */
const TASK_NUMBERS = 1 << 18;
const LEAST_TARGETS = 64;

type AnyPredictor = Model & Predictor & { inputs?: readonly string[]; neighbors?: number; variograms?: unknown[] };
type Named = Record<string, ArrayLike<unknown>>;
export type Part<Prediction> = Prediction & { start: number; end: number };

const rowsOf = (columns: Named, names: readonly string[], start: number, end: number): Named =>
  Object.fromEntries(
    names.flatMap((name) => {
      const column = columns[name] as unknown[] | undefined;
      // In a series of times, what is given once for each place is repeated.
      if (column && column.length < end) return [[name, cycled(column, start, end)]];
      // A Buffer's own slice would be a view, and a view takes all of its memory to the worker.
      const { slice } = ArrayBuffer.isView(column) ? Uint8Array.prototype : Array.prototype;
      return column ? [[name, (slice as unknown[]['slice']).call(column, start, end)]] : [];
    }),
  );

/** How many targets there are, what all tasks need of them, and what one task needs. */
function divideTargets(
  model: AnyPredictor,
  given: object,
): Pick<PredictionInput, 'grid' | 'mask'> & { count: number; take?(start: number, end: number): object } {
  if (model.method === 'pedotransfer') {
    const [names, inputs] = [model.inputs!, given as Named];
    return { count: inputs[names[0]].length, take: (start, end) => rowsOf(inputs, names, start, end) };
  }
  const targets = given as Targets;
  const { mask } = targets;
  // A model without time needs only to know that one was given.
  const time = sitesOf(model)?.frame.time || targets.time === undefined ? targets.time : 0;
  const isSeries = isArrayLike(time);
  const named = (targets.covariates ?? {}) as Named;
  const cells = isGrid(targets) ? countCells(targets) : 1;
  const count = isSeries ? cells * time.length : isGrid(targets) ? cells : targets.x.length;
  if (isGrid(targets) && Object.keys(named).length === 0)
    return { count, grid: { first: targets.first, step: targets.step, count: targets.count, mask, time } };
  return {
    count,
    mask,
    take(start, end) {
      const [x, y, z] = isGrid(targets) ? cellCenters(targets, start, end) : [];
      return {
        ...(x ? { x, y, z } : rowsOf(given as Named, ['x', 'y', 'z'], start, end)),
        covariates: rowsOf(named, Object.keys(named), start, end),
        time: isSeries ? Array.from({ length: end - start }, (_, i) => time[Math.floor((start + i) / cells)]) : time,
      };
    },
  };
}

/** What every worker makes for itself: the factor of each system of all the samples, and any inverse and boxes. */
function systemBytes({ neighbors, state, variograms }: AnyPredictor, { maxError }: TileOptions): number {
  const samples = (state as { sites?: { values: Float64Array } }).sites?.values.length ?? 0;
  return neighbors === Infinity ? 4 * samples * samples * (variograms?.length ?? (maxError ? 4 : 1)) : 0;
}

function plan(
  executor: Executor,
  model: AnyPredictor,
  given: object,
  asked: TileOptions,
): { empty: Columns; offset: number; count: number; parts: AsyncGenerator<Part<Columns>> } {
  if (typeof model?.predict !== 'function' || typeof model.save !== 'function')
    throw invalidOption('model', 'a fitted or loaded model', model);
  if (!isObject(asked as unknown)) throw invalidOption('The options of predict', 'an object', asked);
  const { onProgress, signal, slice, ...options } = asked;
  const sites = sitesOf(model);
  const targets = sites && isRecords(given) ? pointsOf(given, sites) : given;
  // This checks the targets' shape and the options, and tells the columns of the result.
  const empty = model.predict(targets as never, { ...options, slice: [0, 0] });
  const { count: all, take, ...shared } = divideTargets(model, targets);
  const [offset, last] = sliceOf({ slice }, all);
  const count = last - offset;
  const input = { ...shared, options, offset };
  const { method, warnings, state } = model;
  const job = {
    kind: 'predict',
    input: { ...input, model: { method, warnings, state } },
    count,
    compute: predictionTasks(model, input),
    bytes: systemBytes(model, asked),
  } as const;
  // Several very large factors do not fit in the cache together, so each task would make them again.
  const costlyStart = model.variograms !== undefined && job.bytes > 5e8;
  const sizes = {
    least: costlyStart ? Math.ceil(count / executor.workers) : LEAST_TARGETS,
    most: Math.max(
      LEAST_TARGETS,
      Math.floor(((costlyStart ? 8 : 1) * TASK_NUMBERS) / Math.max(countColumns(empty), 4)),
    ),
  };

  function* tasks(): Generator<Task> {
    for (const task of cut(count, executor.workers, sizes))
      yield { ...task, data: take?.(offset + task.start, offset + task.end) };
  }
  async function* parts(): AsyncGenerator<Part<Columns>> {
    let reached = 0;
    try {
      for await (const [{ start, end }, part] of inOrder(executor, job, tasks(), { onProgress, signal })) {
        reached = end;
        yield { ...part, start: offset + start, end: offset + end };
      }
    } catch (error) {
      // A worker counts rows from the start of its task. Here the same error names the right one.
      if (take && error instanceof AquifoldError && error.code === 'invalid-data')
        model.predict(targets as never, {
          ...options,
          slice: [offset + reached, Math.min(offset + reached + sizes.most, last)],
        });
      throw error;
    }
  }
  return { empty, offset, count, parts: parts() };
}

export async function* predictInParts(...given: Parameters<typeof plan>): AsyncGenerator<Part<Columns>> {
  yield* plan(...given).parts;
}

export async function predict(...given: Parameters<typeof plan>): Promise<Columns> {
  const { empty, offset, count, parts } = plan(...given);
  checkResultSize(count, countColumns(empty), 'Use predictInParts.');
  const whole = await joinParts(empty, count, offset, parts);
  return count === 0 ? empty : whole;
}

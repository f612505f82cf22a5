// The functions of a pool, whatever does its tasks.
import { checkBoolean, checkKeys, invalidOption, isObject } from '../core/checks.js';
import { PROGRESS_KEYS } from '../core/progress.js';
import { UNDONE, type Steps } from '../core/steps.js';
import * as aquifold from '../index.js';
import type { AnyValidation } from '../subjects/validation/cross-validate.js';
import { copying, type Executor, type Task } from './executor.js';
import { cut, inOrder } from './in-order.js';
import { predict, predictInParts, type Part } from './predict.js';
import { simulate, type PooledSimulation } from './simulate.js';
import { flowTasks } from './tasks.js';

type Predicting = aquifold.Model & { predict(targets: never, options?: never): unknown };
type TargetsOf<Model extends Predicting> = Parameters<Model['predict']>[0];
type OptionsOf<Model extends Predicting> = Parameters<Model['predict']>[1];
type Later<Work extends (...given: never[]) => unknown> = (...given: Parameters<Work>) => Promise<ReturnType<Work>>;
type FlowCases = Iterable<aquifold.FlowCase> | AsyncIterable<aquifold.FlowCase>;

/** Each function takes what its namesake in `aquifold` takes, and gives the same bits. */
export interface Pool {
  /** The number of threads that the work is cut for. */
  readonly workers: number;
  /** `model.predict(targets, options)`. */
  predict(
    model: aquifold.KrigingModel | aquifold.CokrigingModel,
    targets: aquifold.Targets,
    options?: aquifold.KrigingPredictOptions & { variance?: true },
  ): Promise<aquifold.KrigingPrediction & { variance: Float64Array }>;
  predict<Model extends Predicting>(
    model: Model,
    targets: TargetsOf<Model>,
    options?: OptionsOf<Model>,
  ): Promise<ReturnType<Model['predict']>>;
  /** The same in order, a part at a time, for results too large to hold. Each is of targets `start` up to `end`. */
  predictInParts<Model extends Predicting>(
    model: Model,
    targets: TargetsOf<Model>,
    options?: OptionsOf<Model>,
  ): AsyncIterableIterator<Part<ReturnType<Model['predict']>>>;
  /** `simulate`, with the realizations made by workers. */
  simulate<Name extends aquifold.Simulation['method'] = 'gaussian'>(
    ...given: Parameters<typeof aquifold.simulate<Name>>
  ): Promise<PooledSimulation<ReturnType<typeof aquifold.simulate<Name>>>>;
  /** `crossValidate`, with the folds shared among workers. */
  crossValidate(
    samples: aquifold.Samples,
    options?: aquifold.CrossValidationOptions,
  ): Promise<aquifold.CrossValidation>;
  crossValidate(samples: aquifold.NeuralSamples, options?: aquifold.CrossValidationOptions): Promise<AnyValidation>;
  /** `compareMethods`, with the folds shared among workers. */
  compareMethods: Later<typeof aquifold.compareMethods>;
  /** `areaStatistics`, with the polygons shared among workers. */
  areaStatistics: Later<typeof aquifold.areaStatistics>;
  /** `pedotransfer`, with the networks trained by workers. */
  pedotransfer: Later<typeof aquifold.pedotransfer>;
  /** `sweepPedotransfer`, with the networks trained by workers. */
  sweepPedotransfer: Later<typeof aquifold.sweepPedotransfer>;
  /** A result for each case, in order. Cases are taken from a generator only as workers need them. */
  flow(cases: FlowCases, options?: Omit<aquifold.FlowOptions, 'onOutput'>): AsyncIterableIterator<aquifold.FlowResult>;
  /** Stops all work. */
  close(): Promise<void>;
}

/** Like `runSteps`, with the divisible parts done by workers. */
async function shareSteps(
  executor: Executor,
  work: (samples: never, options: never) => unknown,
  samples: unknown,
  options: unknown = {},
): Promise<never> {
  // Options that are no object get the function's own error.
  const steps = work(samples as never, (isObject(options) ? { ...options, [UNDONE]: true } : options) as never);
  const { next, throw: fail } = steps as Steps<never>;
  let step = next.call(steps);
  while (!step.done) {
    const { kind, input, count, progress, compute } = step.value;
    const job = { kind, input, count, compute: ({ start, end }: Task, own: object) => compute(start, end, own) };
    const gather = async (): Promise<unknown[]> => {
      const runs = [];
      for await (const [, run] of inOrder(executor, job, cut(count, executor.workers), progress)) runs.push(run);
      return runs;
    };
    step = await gather().then(next.bind(steps), fail.bind(steps));
  }
  return step.value;
}

async function* flow(
  executor: Executor,
  cases: FlowCases,
  asked: aquifold.FlowOptions,
): AsyncGenerator<aquifold.FlowResult> {
  const { fields = true, ...progress } = checkKeys("A pool's flow", asked, [...PROGRESS_KEYS, 'fields']);
  if (typeof cases !== 'object' || !cases || !(Symbol.iterator in cases || Symbol.asyncIterator in cases))
    throw invalidOption('cases', 'an array or a generator of flow cases', cases);
  const input = { fields: checkBoolean('fields', fields) };
  const count = Array.isArray(cases) ? cases.length : Infinity;
  async function* tasks(): AsyncGenerator<Task> {
    let start = 0;
    // A generator may fill the same arrays again for its next case.
    for await (const each of cases) yield { start, end: ++start, data: copying(() => structuredClone(each)) };
  }
  const job = { kind: 'flow', input, count, compute: flowTasks(aquifold.flow, input) } as const;
  for await (const [, result] of inOrder(executor, job, tasks(), progress)) yield result;
}

export function poolOn(executor: Executor): Pool {
  const shared =
    (work: (samples: never, options: never) => unknown) =>
    (samples: unknown, options?: unknown): Promise<never> =>
      shareSteps(executor, work, samples, options);
  return Object.freeze({
    workers: executor.workers,
    predict: (model: unknown, targets: unknown, options?: unknown) =>
      predict(executor, model as never, targets as never, options ?? {}) as never,
    predictInParts: (model, targets, options) =>
      predictInParts(executor, model as never, targets, options ?? {}) as never,
    simulate: (samples, targets, options) => simulate(executor, samples, targets, (options ?? {}) as never) as never,
    crossValidate: shared(aquifold.crossValidate),
    compareMethods: shared(aquifold.compareMethods),
    areaStatistics: shared(aquifold.areaStatistics),
    pedotransfer: shared(aquifold.pedotransfer),
    sweepPedotransfer: shared(aquifold.sweepPedotransfer),
    flow: (cases, options = {}) => flow(executor, cases, options),
    close: () => executor.close(),
  } satisfies Pool);
}

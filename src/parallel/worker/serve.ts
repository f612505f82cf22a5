// A worker's side of the pool. It is built with a core of its own, so it can use what the package does not export.
import { AquifoldError } from '../../core/errors.js';
import type { ModelData } from '../../core/model.js';
import { sumRegions, type AreaPlan } from '../../subjects/areas/realize.js';
import { flow } from '../../subjects/flow/flow.js';
import { loadModel } from '../../subjects/saved/load-model.js';
import { simulate } from '../../subjects/simulation/simulate.js';
import { trainRange } from '../../subjects/soil/training-plan.js';
import { predictFolds, type FoldPlan } from '../../subjects/validation/cross-validate.js';
import { failureOf, type Compute, type Job, type JobKind } from '../executor.js';
import { flowTasks, predictionTasks, simulationTasks, type PredictionInput } from '../tasks.js';
import type { Reply, Request } from '../threads.js';

const REPORT_MILLISECONDS = 50;

/** All that a worker can be asked to do. A job names one of these, and brings only data. */
const JOBS: Record<JobKind, (input: never) => Compute> = {
  predict: (input: PredictionInput & { model: ModelData }) => predictionTasks(loadModel(input.model), input),
  simulate: (input: Parameters<typeof simulate>) =>
    simulationTasks((onProgress) => simulate(input[0], input[1], { ...input[2], onProgress })),
  folds:
    (plan: FoldPlan) =>
    ({ start, end }, progress) =>
      predictFolds(plan, start, end, progress),
  networks:
    (plan: Parameters<typeof trainRange>[0]) =>
    ({ start, end }, progress) =>
      trainRange(plan, start, end, progress),
  areas: (input: { model: ModelData; plan: AreaPlan }) => {
    const model = loadModel(input.model);
    return ({ start, end }, progress) => sumRegions(model, input.plan, start, end, progress);
  },
  flow: (options: object) => flowTasks(flow, options),
};

function openJob({ kind, input }: Job): Compute {
  if (!Object.hasOwn(JOBS, kind)) throw new AquifoldError('invalid-data', 'The task is of no known kind.');
  return JOBS[kind](input as never);
}

/** Returns the listener for requests. */
export function serve(post: (reply: Reply) => void): (request: Request) => void {
  let job: Job | undefined;
  let compute: Compute | undefined;
  let lastReport = 0;
  const onProgress = (done: number, total: number): void => {
    if (performance.now() - lastReport < REPORT_MILLISECONDS) return;
    lastReport = performance.now();
    post({ share: done / total });
  };
  return (request) => {
    if (!request || request.job) [job, compute] = [request?.job, undefined];
    if (!request) return;
    try {
      compute ??= openJob(job!);
      // The input can be large, and what was made of it has its own copy.
      job = undefined;
      post({ result: compute(request.task, { onProgress }) });
    } catch (error) {
      post({ failure: failureOf(error) });
    }
  };
}

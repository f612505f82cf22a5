// Training one ensemble of networks, and predicting with it. A model has one such stage, or two in tandem.
import {
  fitRange,
  predictByNetworks,
  strideOf,
  trainNetwork,
  type Ensemble,
  type Examples,
  type TrainingSet,
} from '../../../bindings/counterprop.js';
import { rowsWhere } from '../../core/columns.js';
import { counted, rounded } from '../../core/errors.js';
import { progressReporter, type ProgressOptions } from '../../core/progress.js';
import { warning, type Warning } from '../../core/warnings.js';
import { answersOf, countPlaces } from './training-set.js';
import {
  canHaveIdleUnits,
  checkProportions,
  checkRange,
  checkSchedule,
  checkSize,
  type NetworkOptions,
} from './settings.js';
import type { Stage } from './state.js';

const DEFAULT_NETWORKS = 8;
const DEFAULT_WINNERS = 8;
/** With many samples the default has fewer networks, so that their weights stay near this many. */
const DEFAULT_WEIGHTS = 6_000_000;

export interface EnsembleOptions extends NetworkOptions {
  /** How many networks vote. Default 8, and fewer above some 90,000 samples. */
  networks?: number;
  /** Blend this many of each network's nearest units, for a smooth field. Default 8 for several networks at the samples, else 1. */
  winners?: number;
}

export interface TrainingRun extends ProgressOptions {
  readonly seed: number;
  readonly warnings: Warning[];
}

/** The networks' value or class for each input; `withUncertainty`, then its variance and its probabilities. */
export function predictAll(
  ensemble: Ensemble,
  columns: readonly Float64Array[],
  withUncertainty = false,
): Float64Array[] {
  const { length } = columns[0];
  const results = Array.from({ length: withUncertainty ? 2 + ensemble.classCount : 1 }, () => new Float64Array(length));
  for (let start = 0; start < length; start += 2048) {
    const batch = columns.map((column) => column.subarray(start, start + 2048));
    const [codes, , ...rest] = predictByNetworks(ensemble, batch, withUncertainty).columns;
    const found = ensemble.examples.values ? rest : [codes, [], ...rest];
    results.forEach((result, index) => result.set(found[index], start));
  }
  return results;
}

function train(
  trainingSet: TrainingSet,
  plan: Omit<Ensemble, keyof TrainingSet | 'networks' | 'uncertainties'>,
  count: number,
  run: TrainingRun,
  from?: Stage,
): Stage {
  const report = progressReporter(run, count);
  const trained = Array.from({ length: count }, (_, index) => {
    const network = trainNetwork(trainingSet, plan.schedule, run.seed, index, from?.networks[index]);
    report(index + 1);
    return network;
  });
  const { schedule, range, proportions } = plan;
  const history = trained.map((network) => network.history);
  const worst = Math.max(...history.map((errors) => errors.at(-1) ?? 0));
  if (worst > schedule.tolerance && !schedule.honor) {
    const message = `Training stopped after ${counted(schedule.epochs, 'epoch')} at an RMS error of ${rounded(worst, 2)}. It cannot converge while two classes share a unit: use more units, or honor.`;
    run.warnings.push(warning('not-converged', message));
  }
  return {
    ...trainingSet,
    schedule,
    range,
    proportions,
    networks: trained.map((network) => network.weights),
    history,
    uncertainties: [],
  };
}

function warnOfUnhonored(stage: Stage, rows: Int32Array, first: number, warnings: Warning[]): Stage {
  if (stage.schedule.honor) return stage;
  const [given, found] = [answersOf(stage.examples), predictAll(stage, stage.examples.columns)[0]];
  const missed = rowsWhere(rows.length, (i) => given[first + i] !== found[first + i]).map((i) => rows[i]);
  if (missed.length > 0)
    warnings.push(warning('not-honored', `The networks do not reproduce ${counted(missed.length, 'sample')}.`, missed));
  return stage;
}

/** `rows` are the user's rows of the first examples. */
export function trainStage(
  trainingSet: TrainingSet,
  rows: Int32Array,
  options: EnsembleOptions,
  run: TrainingRun,
): Stage {
  const places = countPlaces(trainingSet, rows, 0, run.warnings);
  const stride = strideOf(trainingSet.encoding);
  const affordable = Math.max(1, Math.min(DEFAULT_NETWORKS, Math.floor(DEFAULT_WEIGHTS / (4 * places * stride))));
  const count = options.networks ?? affordable;
  const start = options.start ?? 'samples';
  // One network at the samples is the nearest neighbor. Several differ only by their idle units.
  const units = options.units ?? (count === 1 && start === 'samples' ? places : 4 * places);
  const winners = options.winners ?? (start === 'samples' && options.networks !== 1 ? DEFAULT_WINNERS : 1);
  const schedule = checkSchedule({ ...options, start, units, winners });
  checkSize(schedule, places, count, stride, trainingSet.classCount);
  const range = checkRange(options.range ?? (canHaveIdleUnits(schedule, places) ? fitRange(trainingSet) : 0));
  const plan = { schedule, range, proportions: checkProportions(options.proportions) };
  return warnOfUnhonored(train(trainingSet, plan, count, run), rows, 0, run.warnings);
}

/** Continues training with other examples. `rows` are the user's rows of those from `first` on. */
export function continueStage(
  stage: Stage,
  examples: Examples,
  classCount: number,
  { rows, first }: { rows: Int32Array; first: number },
  run: TrainingRun,
): Stage {
  const trainingSet = { encoding: stage.encoding, examples, classCount };
  const places = countPlaces(trainingSet, rows, first, run.warnings);
  const count = stage.networks.length;
  checkSize(
    { ...stage.schedule, units: [places, places], conscience: 0 },
    places,
    count,
    strideOf(stage.encoding),
    classCount,
  );
  return warnOfUnhonored(train(trainingSet, stage, count, run, stage), rows, first, run.warnings);
}

import { scoreEstimates, type Scores } from '../../bindings/validation.js';
import { checkBoolean, checkChoice, invalidOption, isObject } from '../core/checks.js';
import { readColumn, rowsWhere } from '../core/columns.js';
import { AquifoldError, counted } from '../core/errors.js';
import type { IntervalPrediction, Method } from '../core/method.js';
import type { PredictOptions } from '../core/model.js';
import { progressReporter, type ProgressOptions } from '../core/progress.js';
import { pickSamples, prepareSamples, type Samples } from '../core/samples.js';
import { warning, type Warning } from '../core/warnings.js';
import { assignFolds, type FoldOptions, type Folds } from './folds.js';
import { METHODS, type MethodChoice } from './methods.js';

const INTERVAL = [0.05, 0.95];
/** With more folds than this, each is nearly the whole data set, and tuning in each costs much and changes little. */
const RETUNE_UP_TO_FOLDS = 10;

interface Scheme extends FoldOptions, ProgressOptions {
  /** Whether to tune again (fit the variogram, say) inside each fold. Default: with at most 10 folds. */
  retune?: boolean;
}

export type CrossValidationOptions = Scheme & MethodChoice;

export interface CrossValidation extends Scores {
  method: string;
  folds: number;
  /** False when the model was tuned once, on all the samples. */
  retuned: boolean;
  /** For each row of the samples: its estimate from the other folds, or NaN. */
  estimate: Float64Array;
  variance?: Float64Array;
  warnings: Warning[];
}

type AnyMethod = Method<object>;

/** Copies each column of a prediction to its rows among all samples. `sourceOf` gives a row's place, or −1. */
function spread(
  whole: IntervalPrediction,
  part: IntervalPrediction,
  rows: Int32Array,
  sourceOf: (index: number) => number,
): void {
  const blank = (): Float64Array => new Float64Array(whole.estimate.length).fill(NaN);
  const copy = (to: Float64Array, from: Float64Array): void =>
    rows.forEach((row, index) => (to[row] = from[sourceOf(index)]));
  copy(whole.estimate, part.estimate);
  if (part.variance) copy((whole.variance ??= blank()), part.variance);
  part.quantiles?.forEach((bound, index) => copy(((whole.quantiles ??= [])[index] ??= blank()), bound));
}

function predictFolds(
  whole: IntervalPrediction,
  method: AnyMethod,
  samples: Samples,
  options: object,
  folds: Folds,
  progress: ProgressOptions,
): void {
  const { foldOfRow } = folds;
  const report = progressReporter(progress, folds.count);
  const predictOptions = (method.hasQuantiles ? { quantiles: INTERVAL } : {}) as PredictOptions;
  for (let fold = 0; fold < folds.count; fold++) {
    const kept = rowsWhere(foldOfRow.length, (row) => foldOfRow[row] >= 0 && foldOfRow[row] !== fold);
    const left = rowsWhere(foldOfRow.length, (row) => foldOfRow[row] === fold);
    const model = method.fit(pickSamples(samples, kept), method.pickRows?.(options, kept) ?? options);
    spread(whole, model.predict(pickSamples(samples, left), predictOptions), left, (index) => index);
    for (const { code, message } of model.warnings) {
      if (!whole.warnings.some((known) => known.code === code))
        whole.warnings.push(warning(code, `In fold ${fold + 1}: ${message}`));
    }
    report(fold + 1);
  }
}

/** Estimates each sample from the others, and scores the estimates. Other options go to the method, kriging by default. */
export function crossValidate(samples: Samples, options: CrossValidationOptions = {}): CrossValidation {
  if (!isObject(options as unknown)) throw invalidOption('The options of crossValidate', 'an object', options);
  const { method: chosen = 'kriging', folds: foldCount, groups, seed, retune, onProgress, signal, ...own } = options;
  const name = checkChoice('method', chosen, Object.keys(METHODS) as (keyof typeof METHODS)[]);
  const method = METHODS[name] as AnyMethod;
  const progress = { onProgress, signal };
  const { siteOfRow, warnings } = prepareSamples(samples, { ignoreCovariates: !method.usesCovariates });
  const folds = assignFolds(siteOfRow, { folds: foldCount, groups, seed });
  const oneAtATime = foldCount === undefined && groups === undefined;
  const retuned = checkBoolean('retune', retune ?? (!oneAtATime && folds.count <= RETUNE_UP_TO_FOLDS));

  const model = retuned ? undefined : method.fit(samples, own);
  const whole: IntervalPrediction = {
    estimate: new Float64Array(siteOfRow.length).fill(NaN),
    warnings: [...(model?.warnings ?? warnings)],
  };
  const used = rowsWhere(siteOfRow.length, (row) => siteOfRow[row] >= 0);
  if (model && oneAtATime && method.leaveOneOut) {
    spread(whole, method.leaveOneOut(model, progress, INTERVAL), used, (index) => siteOfRow[used[index]]);
  } else {
    predictFolds(whole, method, samples, (model && method.holdTuning?.(model, own)) ?? own, folds, progress);
  }

  const { estimate, variance, quantiles } = whole;
  const unscored = used.filter((row) => Number.isNaN(estimate[row]));
  const reason = 'too few neighbors were left for them. A larger neighborhood, or more folds, may help.';
  if (unscored.length === used.length)
    throw new AquifoldError('too-few-samples', `No sample got an estimate: ${reason}`);
  if (unscored.length > 0)
    whole.warnings.push(
      warning('not-scored', `The scores leave out ${counted(unscored.length, 'sample')}: ${reason}`, unscored),
    );
  const scores = scoreEstimates(readColumn('samples.values', samples.values), estimate, variance, quantiles);
  return {
    method: name,
    folds: folds.count,
    retuned,
    ...scores,
    estimate,
    ...(variance && { variance }),
    warnings: whole.warnings,
  };
}

import type { ClassPrediction } from './classes.js';
import type { Estimator, Model, Prediction } from './model.js';
import type { ProgressOptions } from './progress.js';
import type { Samples, Sites } from './samples.js';
import type { TargetReader, Targets } from './targets.js';

/** A prediction with the lower and upper bound of an interval, for methods that have one. */
export interface IntervalPrediction extends Prediction {
  quantiles?: Float64Array[];
}

/** Of numbers, of classes, or of both. */
export type AnyPrediction = Partial<IntervalPrediction & ClassPrediction> & Pick<Prediction, 'warnings'>;

export interface AnyEstimator extends Model {
  predict(targets: Targets, options?: object): AnyPrediction;
}

/** What cross-validation needs to know about an estimator. Only `fit` is required. */
export interface Method<Options, Fitted extends AnyEstimator = Estimator> {
  fit(samples: Samples, options: Options): Fitted;
  /** What it estimates; by default numbers. A method of classes takes text values, or numbers with `thresholds`. */
  readonly takes?: 'numbers' | 'classes' | 'both';
  /** Whether it has a `seed` option. */
  readonly usesSeed?: boolean;
  /** Whether it is of no use without options, and so joins a ranking only when they are given. */
  readonly needsOptions?: boolean;
  /** Whether a sample with a missing covariate is of no use to it. */
  readonly usesCovariates?: boolean;
  /** Whether `predict` takes `quantiles`. */
  readonly hasQuantiles?: boolean;
  /** Options under which `fit` repeats what this model chose (its variogram, say) and tunes nothing. */
  holdTuning?(model: Fitted, options: Options): Options;
  /** For options that have a value for each sample. */
  pickRows?(options: Options, rows: Int32Array): Options;
  /**
   * In place of `predict`, where what is observed differs from what is estimated by errors of measurement. `options`
   * are the method's own, picked for these targets' rows; for a test set, for no rows.
   */
  predictObserved?(model: Fitted, targets: Targets, predictOptions: object, options: Options): AnyPrediction;
  /** Each distinct place, in order of first appearance, from all the others: a short cut past fitting each time. */
  leaveOneOut?(model: Fitted, options: ProgressOptions, quantiles: readonly number[]): AnyPrediction;
}

/** A model's own sites as targets. */
export function sitesAsTargets({ points, covariates }: Sites): TargetReader {
  return {
    count: points.x.length,
    read: (start, end) => ({
      start,
      points: { x: points.x.subarray(start, end), y: points.y.subarray(start, end), z: points.z.subarray(start, end) },
      covariates: covariates.map((column) => column.subarray(start, end)),
      offsets: null,
      incomplete: [],
    }),
  };
}

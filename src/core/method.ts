import type { ClassPrediction } from './classes.js';
import type { DistributionOptions } from './distribution-options.js';
import type { ModelSites } from './model-sites.js';
import { classesOf, nameOf } from './covariates.js';
import type { Estimator, Model, Prediction } from './model.js';
import type { AnyOptionTable, OptionTable } from './options.js';
import { rangeOf } from './plausibility.js';
import type { ProgressOptions } from './progress.js';
import type { Samples, Sites } from './samples.js';
import type { TargetReader, Targets } from './targets.js';
import type { Warning } from './warnings.js';

/** A prediction with the lower and upper bound of an interval, for methods that have one. */
export interface IntervalPrediction extends Prediction {
  quantiles?: Float64Array[];
}

/** Of numbers, of classes, or of both. */
export type AnyPrediction = Partial<IntervalPrediction & ClassPrediction & { exceedance: Float64Array[] }> &
  Pick<Prediction, 'warnings'>;

export interface AnyEstimator extends Model {
  predict(targets: Targets, options?: object): AnyPrediction;
}

export type { ModelSites };

/** A kind of model that can be saved. */
export interface ModelKind<Fitted extends Model = Model> {
  /** The `method` of its models. */
  readonly name: Fitted['method'];
  /** Checks every length and index of a saved state, and makes a model of it. */
  load(state: Record<string, unknown>, warnings: readonly Warning[]): Fitted;
  /** What its `predict` can give beside an estimate or a class. */
  readonly gives?: readonly Output[];
  /** True if cutting a grid into runs of cells would repeat work, so that the command cuts it only when asked. */
  readonly predictsWhole?: boolean;
}

/** What `predict` can give beside an estimate or a class. Each is also the name of its option. */
export type Output = 'variance' | 'quantiles' | 'exceedance' | 'probabilities';

/** A variogram with the values that it is of, for a chart. */
export interface VariogramView {
  readonly variogram: readonly object[];
  readonly samples: Samples;
  /** For the sample variogram. */
  readonly options: object;
  /** What the values are, if they are not the user's own. */
  readonly of?: string;
}

export interface EstimatorHelp<Options, Fitted> {
  readonly label: string;
  /** The library's function that fits it. */
  readonly functionName: string;
  /** What the fit chose, a line for each thing. */
  describe?(model: Fitted): string[];
  /** For a method whose one variogram people can look at and set by hand. */
  variogramOf?(model: Fitted, samples: Samples, options: Options): VariogramView;
  /** For a model whose errors are lopsided, so that pictures show an interval: what they show as the estimate. */
  statisticToDraw?(model: Fitted): 'mean' | 'median' | undefined;
  /** Whether the results to show are the model's classes, though it has an estimate too. */
  showsClasses?(model: Fitted): boolean;
}

/** All that the rest of Aquifold knows of an estimator. src/subjects/estimators.ts lists them. */
export interface EstimatorDescriptor<Options, Fitted extends AnyEstimator = Estimator> extends ModelKind<Fitted> {
  fit(samples: Samples, options: Options): Fitted;
  options(): OptionTable<Options>;
  /** Classes are text values, or numbers with `thresholds`. */
  readonly takes: 'numbers' | 'classes' | 'both';
  readonly gives: readonly Output[];
  /** Whether it uses `samples.covariates`. A sample that lacks one is then left out. */
  readonly takesCovariates?: boolean;
  /** Whether it uses `samples.time`. */
  readonly takesTime?: boolean;
  /** The option without which it cannot be fitted. It joins a ranking only when that is given. */
  readonly needs?: string;
  readonly help: EstimatorHelp<Options, Fitted>;
  /** Options under which `fit` repeats what this model chose (its variogram, say) and tunes nothing. */
  holdTuning?(model: Fitted, options: Options): Options;
  /** For options that have a value for each sample. */
  pickRows?(options: Options, rows: Int32Array): Options;
  /**
   * In place of `predict`, where what is observed differs from what is estimated, as by errors of measurement.
   * `options` are the method's own, picked for these targets' rows; for a test set, for no rows.
   */
  predictObserved?(model: Fitted, targets: Targets, predictOptions: object, options: Options): AnyPrediction;
  /** Each distinct place, in order of first appearance, from all the others: a short cut past fitting each time. */
  leaveOneOut?(model: Fitted, options: ProgressOptions & DistributionOptions): AnyPrediction;
}

export type AnyDescriptor = Omit<EstimatorDescriptor<object, AnyEstimator>, 'options'> & { options(): AnyOptionTable };

/** `sitesOf` for a model whose state has `sites`. */
export function sitesInState({ state }: Model): ModelSites {
  const { frame, points, values, covariateNames } = (state as { sites: Sites }).sites;
  return {
    frame,
    points,
    covariates: Object.fromEntries(covariateNames.map((each) => [nameOf(each), classesOf(each)])),
    range: rangeOf(values),
  };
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

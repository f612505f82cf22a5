import type { Option } from 'commander';
import type { AnyEstimator } from '../../../core/method.js';
import type { Sites } from '../../../core/samples.js';
import type { ProgressOptions, Samples } from '../../../index.js';
import type { EstimateResults } from '../../../plot/index.js';
import type { SampleFile } from '../input.js';

/** Where a saved model's samples are, and the covariates that its targets need: with their categories, or empty. */
export type ModelSites = Pick<Sites, 'frame' | 'points'> & { covariates: Record<string, readonly string[]> };

/** How the command drives one estimator. `Flags` are the values of its own flags. */
export interface CommandMethod<
  Flags = never,
  Options extends object = object,
  Fitted extends AnyEstimator = AnyEstimator,
> {
  /** Flags that methods share are the same objects. A flag that the chosen method lacks is refused. */
  readonly flags: readonly Option[];
  /** Whether it takes --neighbors and its kin. */
  readonly hasNeighborhood?: boolean;
  /** Whether values and covariates may be text. */
  readonly takesText?: boolean;
  /** The library's options, for fitting and for `crossValidate` alike. `flags.seed` is --seed. */
  options(flags: Flags, file: SampleFile): Options | Promise<Options>;
  fit(samples: Samples, options: Options, onProgress?: ProgressOptions['onProgress']): Fitted;
  /** What the fit chose, in lines for standard error. */
  describe?(model: Fitted): string[];
  /** Whether the results are this model's classes, though it has an estimate too. */
  givesClasses?(model: Fitted): boolean;
  /** For `predict`, where the model's state has no `sites`. */
  sitesOf?(model: Fitted): ModelSites;
  /** The method's own part of a report, and the options that cross-validate this model. Default: ten folds. */
  report?(
    model: Fitted,
    options: Options,
    samples: Samples,
  ): { variogram?: EstimateResults['variogram']; check: object };
}

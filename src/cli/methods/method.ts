import type { Option } from 'commander';
import type { Estimator, ProgressOptions, Samples } from '../../index.js';
import type { EstimateResults } from '../../plot/index.js';
import type { SampleFile } from '../input.js';

/** How the command drives one estimator. `Flags` are the values of its own flags. */
export interface CommandMethod<Flags = never, Options extends object = object, Fitted extends Estimator = Estimator> {
  /** Flags that methods share are the same objects. A flag that the chosen method lacks is refused. */
  readonly flags: readonly Option[];
  /** Whether it takes --neighbors and its kin. */
  readonly hasNeighborhood?: boolean;
  /** The library's options, for fitting and for `crossValidate` alike. `flags.seed` is --seed. */
  options(flags: Flags, file: SampleFile): Options | Promise<Options>;
  fit(samples: Samples, options: Options, onProgress?: ProgressOptions['onProgress']): Fitted;
  /** What the fit chose, in lines for standard error. */
  describe?(model: Fitted): string[];
  /** The method's own part of a report, and the options that cross-validate this model. Default: ten folds. */
  report?(
    model: Fitted,
    options: Options,
    samples: Samples,
  ): { variogram?: EstimateResults['variogram']; check: object };
}

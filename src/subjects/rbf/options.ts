import { forPeople } from '../../core/for-people.js';
import { neighborhoodOptions, type NeighborhoodOptions } from '../../core/neighborhood.js';
import { rephrased, type OptionTable } from '../../core/options.js';
import type { ProgressOptions } from '../../core/progress.js';
import { variogramOptions } from '../variogram/fit-variogram.js';
import type { VariogramTemplate } from '../variogram/types.js';

export interface RbfOptions extends NeighborhoodOptions, ProgressOptions {
  /** 'improved' (the default): exponential units, each with a width from the variogram. 'standard': Gaussian units of one width. */
  network?: 'improved' | 'standard';
  /** Its range and anisotropy shape the improved network. Default: an exponential one, fitted. */
  variogram?: VariogramTemplate;
  /** The distances that a width is half the mean of: between all 'pairs' within the range (the default), or from the 'center'. */
  distances?: 'pairs' | 'center';
  /** One width for all units, in place of the paper's rule. */
  width?: number;
  /** Work about the mean of the values (the default). Without it, estimates shrink toward zero, as in the paper. */
  centered?: boolean;
}

export function rbfOptions(): OptionTable<RbfOptions, 'network' | 'distances' | 'centered'> {
  return {
    network: {
      type: 'choice',
      choices: ['improved', 'standard'],
      default: 'improved',
      help: forPeople({
        label: 'Network',
        value: '<kind>',
        common: true,
        text: 'exponential units with widths from the variogram, or Gaussian units of one width',
      }),
    },
    variogram: rephrased(variogramOptions().variogram, forPeople({ automatic: 'an exponential one, fitted' })),
    distances: {
      type: 'choice',
      choices: ['pairs', 'center'],
      default: 'pairs',
      help: forPeople({
        label: 'Widths from',
        value: '<which>',
        text: 'a width is half the mean distance between all pairs within the range, or from the center',
      }),
    },
    width: {
      type: 'number',
      min: 1e-100,
      max: 1e100,
      help: forPeople({
        label: 'Width',
        value: '<distance>',
        text: 'one width for all units',
        automatic: "the paper's rule",
      }),
    },
    centered: {
      type: 'boolean',
      default: true,
      help: forPeople({
        label: 'Centered',
        text: 'shrink toward the mean of the values, where the paper shrinks toward zero',
      }),
    },
    ...neighborhoodOptions(),
  };
}

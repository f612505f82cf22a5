import { TRANSFORMS } from '../../../bindings/observations.js';
import { forPeople } from '../../core/for-people.js';
import { AquifoldError } from '../../core/errors.js';
import { neighborhoodOptions, type NeighborhoodOptions } from '../../core/neighborhood.js';
import { oneOrEach, rephrased, type OptionTable } from '../../core/options.js';
import type { Power } from '../automatic/powers.js';
import { STATISTICS, type Statistic } from '../automatic/state.js';
import { fitOptions, type FitOptions } from '../variogram/fit-variogram.js';
import type { Block } from './block.js';
import { holeOptions, type HoleOptions } from './holes.js';

export interface KrigingOptions extends Omit<FitOptions, 'transform'>, NeighborhoodOptions, HoleOptions {
  /**
   * What is kriged. `'auto'` is for real, untidy data: it chooses a power, treats non-detects and piles of zeros as
   * censored, keeps results above zero if all samples are, and widens intervals where errors are large. A power that is
   * given, such as `{ power: 0 }` or another model's `transform`, does the same with that power. Default `'none'`.
   */
  transform?: FitOptions['transform'] | 'auto' | Power;
  /** The least and the greatest value that can occur, such as `[0, 100]`. Either may be infinite. */
  bounds?: readonly [number, number];
  /** What the estimate is. Default: the mean; with `transform: 'auto'`, the median if the tail rules the mean. */
  statistic?: Statistic;
  /** Estimate the mean of a box around each target, such as `{ size: 40 }`, in place of the value at a point. */
  block?: Block;
}

/** For front ends and `interpolate`: auto, unless another option describes the values as they are. */
export function usualTransform<Transform>(
  options: { readonly [Key in keyof KrigingOptions]?: unknown } & { readonly transform?: Transform },
): Transform | 'auto' | undefined {
  const { transform, variogram, fit, mean, block, measurementError } = options;
  return transform ?? ((variogram ?? fit ?? mean ?? block ?? measurementError) === undefined ? 'auto' : undefined);
}

export function krigingOptions(): OptionTable<KrigingOptions> {
  const fitting = fitOptions();
  return {
    ...fitting,
    drift: rephrased(
      { ...fitting.drift, default: undefined },
      forPeople({ automatic: "constant; with auto, it may follow the samples' density" }),
    ),
    transform: {
      type: 'other',
      help: forPeople({
        label: 'Transform',
        text: "what is kriged: `'auto'`, `'none'`, `'log'`, `'normal-score'`, or `{ power, shift }`",
        automatic: 'none; in the command and the workbench, auto',
        settings: {
          transform: {
            type: 'choice',
            choices: ['auto', ...TRANSFORMS],
            label: 'Transform',
            value: '<name>',
            common: true,
            text: 'what is kriged; auto suits skewed, bounded and censored values',
            automatic: 'auto, or none with --variogram, --fit, --mean, --block or --measurement-error',
          },
        },
        // These are all in the units of the values as they are, or of a plain fit.
        resolve: usualTransform,
      }),
    },
    bounds: {
      type: 'numbers',
      length: 2,
      unlimited: true,
      help: forPeople({
        label: 'Least and greatest value',
        value: '<least,most>',
        text: 'the least and the greatest value that can occur, such as 0,100 or -inf,inf',
        automatic: 'with auto, at least 0 if all samples are',
      }),
    },
    statistic: {
      type: 'choice',
      choices: STATISTICS,
      help: forPeople({
        label: 'Estimate',
        value: '<name>',
        text: 'what the estimate is',
        automatic: 'the mean; with auto, the median if the tail rules the mean',
      }),
    },
    block: {
      type: 'other',
      notValidated: true,
      help: forPeople({
        label: 'Block',
        text: 'estimate the mean of a box around each target: `{ size, points }`, each one number or one for each axis',
        settings: {
          block: {
            type: 'numbers',
            label: 'Block size',
            value: '<size>',
            text: 'estimate the mean of a block, such as 40 or 40x40x2',
          },
          blockPoints: {
            type: 'numbers',
            label: 'Points along a block',
            value: '<counts>',
            text: 'the points along each side of a block',
            automatic: '4',
          },
        },
        resolve({ block, blockPoints }) {
          if (blockPoints && !block) throw new AquifoldError('invalid-option', '--block-points needs --block.');
          return block && { size: oneOrEach(block), points: oneOrEach(blockPoints) };
        },
      }),
    },
    ...neighborhoodOptions(),
    ...holeOptions(),
  };
}

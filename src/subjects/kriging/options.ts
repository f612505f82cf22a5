import { forPeople } from '../../core/for-people.js';
import { AquifoldError } from '../../core/errors.js';
import { neighborhoodOptions, type NeighborhoodOptions } from '../../core/neighborhood.js';
import { oneOrEach, type OptionTable } from '../../core/options.js';
import { fitOptions, type FitOptions } from '../variogram/fit-variogram.js';
import type { Block } from './block.js';

export interface KrigingOptions extends FitOptions, NeighborhoodOptions {
  /** Estimate the mean of a box around each target, such as `{ size: 40 }`, in place of the value at a point. */
  block?: Block;
}

export function krigingOptions(): OptionTable<KrigingOptions, 'drift'> {
  return {
    ...fitOptions(),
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
  };
}

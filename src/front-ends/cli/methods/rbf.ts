import { Option } from 'commander';
import { rbf, type RbfModel, type RbfOptions } from '../../../index.js';
import { neighborhoodOptions, parseNumber, type NeighborhoodFlags } from '../flags.js';
import { VARIOGRAM, variogramText } from './kriging.js';
import type { CommandMethod } from './method.js';

type RbfFlags = NeighborhoodFlags & Pick<RbfOptions, 'network' | 'variogram' | 'distances' | 'width' | 'centered'>;

export const rbfCommand: CommandMethod<RbfFlags, RbfOptions, RbfModel> = {
  flags: [
    VARIOGRAM,
    new Option('--network <kind>', 'widths from the variogram, or one Gaussian width (default: improved)').choices([
      'improved',
      'standard',
    ]),
    new Option('--distances <which>', 'what a width is half the mean of (default: pairs)').choices(['pairs', 'center']),
    new Option('--width <distance>', 'one width for all units').argParser(parseNumber),
    // Without its opposite, --no-centered would give every method a default of true.
    new Option('--centered').hideHelp(),
    new Option('--no-centered', 'shrink toward zero, as the paper does, not toward the mean'),
  ],
  hasNeighborhood: true,
  options(flags) {
    const { network, variogram, distances, width, centered } = flags;
    return { ...neighborhoodOptions(flags), network, variogram, distances, width, centered };
  },
  fit: (samples, options, onProgress) => rbf(samples, { ...options, onProgress }),
  describe: ({ variogram, neighbors }) => [
    ...(variogram ? [`Widths from the variogram: ${variogramText(variogram)}`] : []),
    ...(neighbors < Infinity ? [`Each estimate has a network of at most the ${neighbors} nearest samples`] : []),
  ],
};

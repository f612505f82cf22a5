import { Option } from 'commander';
import { loess, type LoessModel, type LoessOptions } from '../../../index.js';
import { parseNumber } from '../flags.js';
import type { CommandMethod } from './method.js';
import { ANISOTROPY } from './neural-kriging.js';

type LoessFlags = Omit<LoessOptions, 'anisotropy'> & { anisotropy?: number[] };

export const loessCommand: CommandMethod<LoessFlags, LoessOptions, LoessModel> = {
  flags: [
    new Option('--span <share>', 'the share of the samples in each local fit (default: chosen)').argParser(parseNumber),
    new Option('--degree <1|2>', 'of the local polynomial (default: chosen)').argParser(parseNumber),
    new Option('--surface <how>', 'fit at each target, or blend between vertices (default: direct)').choices([
      'direct',
      'blended',
    ]),
    ANISOTROPY,
    new Option('--extrapolate', "also estimate outside the samples' bounding box"),
  ],
  options({ span, degree, surface, extrapolate, anisotropy = [] }) {
    const [azimuth, ratio, verticalRatio, dip, plunge] = anisotropy;
    return { span, degree, surface, extrapolate, anisotropy: { azimuth, ratio, verticalRatio, dip, plunge } };
  },
  fit: (samples, options) => loess(samples, options),
  describe: ({ span, degree, surface }) => [`Loess: span ${span}, degree ${degree}, ${surface} surface`],
};

import { Option } from 'commander';
import { loess, type LoessModel, type LoessOptions } from '../../index.js';
import { parseNumber, parseNumbers } from '../flags.js';
import type { CommandMethod } from './method.js';

type LoessFlags = Omit<LoessOptions, 'anisotropy'> & { shape?: number[] };

export const loessCommand: CommandMethod<LoessFlags, LoessOptions, LoessModel> = {
  flags: [
    new Option('--span <share>', 'the share of the samples in each local fit (default: chosen)').argParser(parseNumber),
    new Option('--degree <1|2>', 'of the local polynomial (default: chosen)').argParser(parseNumber),
    new Option('--surface <how>', 'fit at each target, or blend between vertices (default: direct)').choices([
      'direct',
      'blended',
    ]),
    new Option('--shape <ellipse>', 'of the neighborhoods: azimuth,ratio[,verticalRatio,dip,plunge]').argParser(
      parseNumbers,
    ),
    new Option('--extrapolate', "also estimate outside the samples' bounding box"),
  ],
  options({ span, degree, surface, extrapolate, shape = [] }) {
    const [azimuth, ratio, verticalRatio, dip, plunge] = shape;
    return { span, degree, surface, extrapolate, anisotropy: { azimuth, ratio, verticalRatio, dip, plunge } };
  },
  fit: (samples, options) => loess(samples, options),
  describe: ({ span, degree, surface }) => [`Loess: span ${span}, degree ${degree}, ${surface} surface`],
};

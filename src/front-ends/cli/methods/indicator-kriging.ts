import { Option } from 'commander';
import { rounded } from '../../../core/errors.js';
import {
  decluster,
  indicatorKriging,
  type IndicatorKrigingModel,
  type IndicatorKrigingOptions,
  type Variogram,
} from '../../../index.js';
import { neighborhoodOptions, parseNumbers, type NeighborhoodFlags } from '../flags.js';
import type { SampleFile } from '../input.js';
import { note } from '../messages.js';
import { TYPE } from './cokriging.js';
import { FIT, VARIOGRAM, variogramText } from './kriging.js';
import type { CommandMethod } from './method.js';
import { CATEGORICAL, CLASSES, cutOptions, THRESHOLDS, type CutFlags } from './neural-kriging.js';

/** What the distribution of the values is taken to be. */
export const HISTOGRAM_FLAGS = [
  new Option('--decluster [cell]', 'weigh clustered samples less, by cells of this size or of a chosen one').argParser(
    parseNumbers,
  ),
  new Option('--bounds <least,most>', "how far values can reach (default: the samples' range)").argParser(parseNumbers),
];

export interface HistogramFlags {
  decluster?: true | number[];
  bounds?: [number, number];
}

export function histogramOptions(
  flags: HistogramFlags,
  { samples }: SampleFile,
): Pick<IndicatorKrigingOptions, 'weights' | 'bounds'> {
  const { decluster: size, bounds } = flags;
  if (size === undefined) return { bounds };
  const { weights, cell, mean } = decluster(samples, size === true ? {} : { cell: size.length === 1 ? size[0] : size });
  note(
    `Declustered by cells of ${cell.map((side) => rounded(side)).join(' × ')}${Number.isNaN(mean) ? '' : `, to a mean of ${rounded(mean)}`}`,
  );
  return { weights, bounds };
}

/** A line for each indicator. */
export function describeIndicators(model: {
  variograms: readonly Variogram[];
  classes?: readonly string[];
  thresholds?: readonly number[];
}): string[] {
  const names = model.thresholds?.map((threshold) => `<=${rounded(threshold, 6)}`) ?? model.classes!;
  return model.variograms.map((variogram, index) => `Variogram of ${names[index]}: ${variogramText(variogram)}`);
}

type IndicatorFlags = NeighborhoodFlags &
  CutFlags &
  HistogramFlags &
  Pick<IndicatorKrigingOptions, 'fit' | 'type'> & { variogram?: string; exceedance?: number[] };

export const indicatorKrigingCommand: CommandMethod<IndicatorFlags, IndicatorKrigingOptions, IndicatorKrigingModel> = {
  flags: [VARIOGRAM, FIT, TYPE, THRESHOLDS, CLASSES, CATEGORICAL, ...HISTOGRAM_FLAGS],
  hasNeighborhood: true,
  takesText: true,
  options(flags, file) {
    const { variogram, fit, type, exceedance } = flags;
    // A limit is kriged best as a threshold of its own.
    const thresholds = flags.thresholds ?? (exceedance && [...new Set(exceedance)].sort((a, b) => a - b));
    return {
      ...neighborhoodOptions(flags),
      ...cutOptions({ ...flags, thresholds }),
      ...histogramOptions(flags, file),
      variogram,
      fit,
      type,
    };
  },
  fit: (samples, options, onProgress) => indicatorKriging(samples, { ...options, onProgress }),
  describe: describeIndicators,
  report: ({ thresholds, variograms }, options) => ({
    check: { ...options, thresholdQuantiles: undefined, thresholds, variogram: undefined, variograms },
  }),
};

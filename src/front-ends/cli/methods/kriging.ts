import { Option } from 'commander';
import { AquifoldError, formatVariogram, kriging } from '../../../index.js';
import type { FitOptions, KrigingModel, KrigingOptions, Variogram } from '../../../index.js';
import { namedColumn } from '../../../io/find-columns.js';
import { plainNumber } from '../../../io/number-text.js';
import { COVARIATE } from '../covariates.js';
import { neighborhoodOptions, parseNumber, parseNumbers, type NeighborhoodFlags } from '../flags.js';
import type { SampleFile } from '../input.js';
import { variogramChart } from '../../../plot/variogram-chart.js';
import type { CommandMethod } from './method.js';

export const VARIOGRAM = new Option(
  '--variogram <spec>',
  'such as "nugget(0.05)+spherical(sill=0.59,range=897)"; what it leaves out is fitted (default: chosen and fitted)',
);
export const FIT = new Option('--fit <how>', 'by likelihood or by least squares (default: reml)').choices([
  'reml',
  'wls',
]);

/** What is assumed of the mean and the errors. */
export const TREND_FLAGS = [
  new Option('--mean <number>', 'a known mean, after any transform: simple kriging').argParser(parseNumber),
  new Option('--drift <form>', 'a trend in the coordinates: universal kriging').choices([
    'constant',
    'linear',
    'quadratic',
  ]),
  COVARIATE,
  new Option('--transform <name>', 'work on transformed values').choices(['none', 'log', 'normal-score']),
  new Option('--measurement-error <variance>', 'one number, or a column with a variance for each sample'),
];

export type FitFlags = Pick<FitOptions, 'fit' | 'mean' | 'drift' | 'transform'> & {
  variogram?: string;
  measurementError?: string;
};

export function fitOptions(flags: FitFlags, { table }: SampleFile): FitOptions {
  const { variogram, fit, mean, drift, transform, measurementError: error } = flags;
  const errors = (text: string): number | Float64Array =>
    Number.isNaN(plainNumber(text)) ? table.numbers(namedColumn(table, text)) : plainNumber(text);
  return { variogram, fit, mean, drift, transform, measurementError: error === undefined ? undefined : errors(error) };
}

/** As text for --variogram. */
export const variogramText = (variogram: Variogram): string => formatVariogram(variogram, { digits: 6 });

type KrigingFlags = FitFlags & NeighborhoodFlags & { block?: number[]; blockPoints?: number[] };

const oneOrEach = (numbers: number[]): number | number[] => (numbers.length === 1 ? numbers[0] : numbers);

export const krigingCommand: CommandMethod<KrigingFlags, KrigingOptions, KrigingModel> = {
  flags: [
    VARIOGRAM,
    FIT,
    ...TREND_FLAGS,
    new Option('--block <size>', 'estimate the mean of a block, such as 40 or 40x40x2').argParser(parseNumbers),
    new Option('--block-points <counts>', 'points along each side of a block (default: 4)').argParser(parseNumbers),
  ],
  hasNeighborhood: true,
  options(flags, file) {
    const { block: size, blockPoints: points } = flags;
    if (points && !size) throw new AquifoldError('invalid-option', '--block-points needs --block.');
    const block = size && { size: oneOrEach(size), points: points && oneOrEach(points) };
    return { ...fitOptions(flags, file), ...neighborhoodOptions(flags), block };
  },
  fit: (samples, options, onProgress) => kriging(samples, { ...options, onProgress }),
  describe: ({ variogram, neighbors }) => [
    `Variogram: ${variogramText(variogram)}`,
    ...(neighbors < Infinity ? [`Neighborhood: at most the ${neighbors} nearest samples`] : []),
  ],
  report({ variogram }, options, samples) {
    const chart = variogramChart(samples, variogram, { drift: options.drift, transform: options.transform });
    // Samples are points, so they check the estimates of points.
    const check = { ...options, variogram, block: undefined };
    return { variogram: { ...chart, text: variogramText(variogram) }, check };
  },
};

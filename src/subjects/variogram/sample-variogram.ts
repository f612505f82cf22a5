import { permutation, summarize } from '../../../bindings/math.js';
import type { Cartesian } from '../../../bindings/space.js';
import { addPairSums, finishPairSums, type Pairing } from '../../../bindings/variogram.js';
import { checkChoice, checkKeys, checkNumber } from '../../core/checks.js';
import { pick, rowsWhere } from '../../core/columns.js';
import { AquifoldError, rounded, withCommas } from '../../core/errors.js';
import { PROGRESS_KEYS, progressReporter, type ProgressOptions } from '../../core/progress.js';
import { pickPoints, type Samples } from '../../core/samples.js';
import { warning, type Warning, noEffect } from '../../core/warnings.js';
import {
  prepareObservations,
  residualsOf,
  trendOptions,
  type ObservedSites,
  type TrendOptions,
} from './observations.js';
import { binPairsInTime, TIME_BIN_KEYS, type TimeBinOptions } from './pairs-in-time.js';

/** Pairs grow with the square of the samples, and these already give billions. */
const MAX_PAIRED = 100_000;
const PAIRS_PER_TILE = 2e7;

export interface Direction {
  /** Degrees clockwise from north. Default 0. */
  readonly azimuth?: number;
  /** Degrees above the horizontal. Default 0. */
  readonly dip?: number;
  /** The greatest angle between a pair and the direction. Default 22.5. */
  readonly tolerance?: number;
  /** The greatest distance of a pair's far end from the direction's line. Default none. */
  readonly bandwidth?: number;
}

export interface BinOptions {
  /** The longest lag. Default: a third of the diagonal of the samples' bounding box. */
  cutoff?: number;
  /** Equal bins up to the cutoff. Default 15. */
  bins?: number;
  /** Cressie and Hawkins's is less moved by outliers. Default classical. */
  estimator?: 'classical' | 'cressie-hawkins';
  /** Default: all directions together. */
  direction?: Direction;
}

export const BIN_KEYS = ['cutoff', 'bins', 'estimator', 'direction'] as const;

export interface SampleVariogramOptions extends BinOptions, TimeBinOptions, TrendOptions, ProgressOptions {}

/** One element for each bin that has pairs. */
export interface SampleVariogram {
  /** The mean distance of the bin's pairs. */
  lag: Float64Array;
  /** For samples with time: the bin's lag in time. A station's pairs with itself have bins of their own, at distance 0. */
  timeLag?: Float64Array;
  gamma: Float64Array;
  pairs: Float64Array;
  cutoff: number;
  direction?: Required<Direction>;
  /** Of the space that the samples are in. */
  dimensions: number;
  warnings: Warning[];
}

export function checkDirection(direction: Direction, dimensions: number): Required<Direction> {
  const {
    azimuth = 0,
    dip = 0,
    tolerance = 22.5,
    bandwidth = Infinity,
  } = checkKeys('direction', direction, ['azimuth', 'dip', 'tolerance', 'bandwidth']);
  if (dimensions < (dip === 0 ? 2 : 3)) {
    throw new AquifoldError(
      'invalid-option',
      `A ${dip === 0 ? 'direction' : 'dip'} has no meaning for ${dimensions}-D samples. Leave it out.`,
    );
  }
  return {
    azimuth: checkNumber('direction.azimuth', azimuth, { min: -360, max: 360 }),
    dip: checkNumber('direction.dip', dip, { min: -90, max: 90 }),
    tolerance: checkNumber('direction.tolerance', tolerance, { min: 0, max: 90 }),
    bandwidth: checkNumber('direction.bandwidth', bandwidth, { min: 0, unlimited: true }),
  };
}

/** The sides of the points' bounding box, and its diagonal. */
export function extentsOf(points: Cartesian): { sides: number[]; diagonal: number } {
  const sides = [points.x, points.y, points.z].map(summarize).map(({ minimum, maximum }) => maximum - minimum);
  return { sides, diagonal: Math.sqrt(sides.reduce((sum, side) => sum + side * side, 0)) };
}

/** The options, checked and with their defaults. */
function binsFor(
  points: Cartesian,
  dimensions: number,
  options: BinOptions,
): Pick<Pairing, 'cutoff' | 'bins' | 'robust' | 'direction'> {
  const bins = checkNumber('bins', options.bins ?? 15, { whole: true, min: 1, max: 10_000 });
  const robust =
    checkChoice('estimator', options.estimator ?? 'classical', ['classical', 'cressie-hawkins']) !== 'classical';
  const direction = options.direction === undefined ? undefined : checkDirection(options.direction, dimensions);
  const { sides, diagonal } = extentsOf(points);
  if (diagonal === 0)
    throw new AquifoldError(
      'too-few-samples',
      'A sample variogram needs samples at two places at least, but all are at one.',
    );
  const vertical = direction && Math.abs(direction.dip) === 90;
  const cutoff = checkNumber('cutoff', options.cutoff ?? ((vertical && sides[2]) || diagonal) / 3, {
    min: 1e-100,
    max: 1e110,
  });
  return { cutoff, bins, robust, direction };
}

/** The sample variogram of values at points, or with `otherValues` their cross-variogram. */
export function binPairs(
  data: Pick<Pairing, 'points' | 'values' | 'otherValues'>,
  dimensions: number,
  options: BinOptions & ProgressOptions,
): SampleVariogram {
  const { cutoff, bins, robust, direction } = binsFor(data.points, dimensions, options);
  const warnings: Warning[] = [];
  let { points, values, otherValues } = data;
  if (values.length > MAX_PAIRED) {
    const rows = permutation(values.length, 1).subarray(0, MAX_PAIRED);
    warnings.push(
      warning(
        'subsampled',
        `The sample variogram pairs a random ${withCommas(MAX_PAIRED)} of the ${withCommas(values.length)} samples.`,
      ),
    );
    [points, values, otherValues] = [
      pickPoints(points, rows),
      pick(values, rows),
      otherValues && pick(otherValues, rows),
    ];
  }

  const pairing = { points, values, otherValues, cutoff, bins, robust, direction };
  const count = values.length;
  const report = progressReporter(options, count);
  let totals: Float64Array = new Float64Array(3 * bins);
  for (
    let from = 0, size = 16;
    from < count;
    from += size, size = Math.min(2 * size, Math.ceil(PAIRS_PER_TILE / count))
  ) {
    totals = addPairSums(pairing, from, from + size, totals);
    report(Math.min(from + size, count));
  }
  const columns = finishPairSums(pairing, totals);
  const filled = rowsWhere(bins, (bin) => columns[2][bin] > 0);
  if (filled.length === 0) {
    warnings.push(
      warning(
        'no-pairs',
        `No two samples are within the cutoff of ${rounded(cutoff)}${direction ? ' in this direction' : ''}. Raise it.`,
      ),
    );
  }
  const [lag, gamma, pairs] = columns.map((column) => pick(column, filled));
  return { lag, gamma, pairs, cutoff, ...(direction && { direction }), dimensions, warnings };
}

export function sampleVariogramOf(observations: ObservedSites, options: BinOptions & ProgressOptions): SampleVariogram {
  const { points, frame } = observations.sites;
  return binPairs({ points, values: residualsOf(observations) }, frame.dimensions, options);
}

function sampleVariogramInTime(observations: ObservedSites, options: SampleVariogramOptions): SampleVariogram {
  const { points, frame } = observations.sites;
  if (options.direction)
    throw new AquifoldError(
      'invalid-option',
      'A sample variogram with time takes all directions together. Leave out direction.',
    );
  const bins = binsFor({ ...points, z: new Float64Array(points.z.length) }, frame.dimensions, options);
  const binned = binPairsInTime({ ...bins, points, values: residualsOf(observations) }, options);
  return { ...binned, cutoff: bins.cutoff, dimensions: frame.dimensions };
}

/**
 * Half the mean squared difference between pairs of samples, by their distance, and by their lag in time if they have
 * time. With a drift, of the residuals.
 *
 * @example
 * const { lag, gamma, pairs } = sampleVariogram(samples, { bins: 12, direction: { azimuth: 45 } });
 */
export function sampleVariogram(samples: Samples, options: SampleVariogramOptions = {}): SampleVariogram {
  checkKeys('sampleVariogram', options, [
    ...BIN_KEYS,
    ...TIME_BIN_KEYS,
    ...Object.keys(trendOptions()),
    ...PROGRESS_KEYS,
  ]);
  // Samples at one place are the best evidence of a nugget, so they stay apart.
  const { observations, warnings } = prepareObservations(samples, options, { keepDuplicates: true, takesTime: true });
  const { time } = observations.sites.frame;
  const result = (time ? sampleVariogramInTime : sampleVariogramOf)(observations, options);
  for (const key of time ? [] : TIME_BIN_KEYS)
    if (options[key] !== undefined) warnings.push(noEffect(key, 'the samples have no time'));
  return { ...result, warnings: [...warnings, ...result.warnings] };
}

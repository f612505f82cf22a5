import { placeNumbers, type Cartesian } from '../../../bindings/space.js';
import { checkKeys, checkNumber } from '../../core/checks.js';
import { checkLength, pick, rowsWhere } from '../../core/columns.js';
import { AquifoldError, counted } from '../../core/errors.js';
import { PROGRESS_KEYS, type ProgressOptions } from '../../core/progress.js';
import { joinPoints, pickPoints, prepareSamples, type Samples } from '../../core/samples.js';
import { warning, type Warning } from '../../core/warnings.js';
import { binPairs, extentsOf, type BinOptions, type SampleVariogram } from '../variogram/sample-variogram.js';
import { prepareSecondary } from './variables.js';

export type CrossVariogramOptions = Omit<BinOptions, 'estimator'> & ProgressOptions;

export interface BoreholeVariogramOptions extends Pick<BinOptions, 'cutoff' | 'bins'>, ProgressOptions {
  /** A label for each sample, for holes that are not vertical. Default: samples with the same x and y are one hole. */
  holes?: ArrayLike<string | number>;
  /** Samples of a second variable, for the cross-variogram. */
  secondary?: Samples;
}

interface Matched {
  readonly points: Cartesian;
  readonly values: Float64Array;
  readonly otherValues?: Float64Array;
  /** For each point, the first row of the samples that is there. */
  readonly rows: Int32Array;
  readonly dimensions: number;
  readonly warnings: Warning[];
}

/** The places of the samples, or those that they share with the secondary. */
function match(samples: Samples, secondary: Samples | undefined): Matched {
  const { sites, siteOfRow, warnings } = prepareSamples(samples, { ignoreCovariates: true });
  const { points, values, frame } = sites;
  const rows = new Int32Array(values.length);
  for (let row = siteOfRow.length - 1; row >= 0; row--) if (siteOfRow[row] >= 0) rows[siteOfRow[row]] = row;
  if (secondary === undefined) return { points, values, rows, dimensions: frame.dimensions, warnings };

  const other = prepareSecondary('the secondary', secondary, frame, warnings).sites;
  const places = placeNumbers(joinPoints([other.points, points])).subarray(other.values.length);
  const shared = rowsWhere(values.length, (site) => places[site] < other.values.length);
  if (shared.length < 2) {
    throw new AquifoldError(
      'too-few-samples',
      `A cross-variogram needs both variables at two places at least, but they share ${shared.length}. cokriging fits its model without shared places.`,
    );
  }
  if (shared.length < Math.min(values.length, other.values.length))
    warnings.push(
      warning('sites-not-shared', `Only the ${counted(shared.length, 'place')} with both variables were used.`),
    );
  return {
    points: pickPoints(points, shared),
    values: pick(values, shared),
    otherValues: pick(
      other.values,
      shared.map((site) => places[site]),
    ),
    rows: shared.map((site) => rows[site]),
    dimensions: frame.dimensions,
    warnings,
  };
}

/**
 * Half the mean product of two variables' differences between pairs of the places that have both, by distance.
 *
 * @example
 * const { lag, gamma } = crossVariogram(cadmium, zinc);
 */
export function crossVariogram(
  samples: Samples,
  secondary: Samples,
  options: CrossVariogramOptions = {},
): SampleVariogram {
  checkKeys('crossVariogram', options, ['cutoff', 'bins', 'direction', ...PROGRESS_KEYS]);
  const matched = match(samples, secondary ?? null);
  const result = binPairs(matched, matched.dimensions, options);
  return { ...result, warnings: [...matched.warnings, ...result.warnings] };
}

/**
 * The variograms along each borehole, pooled by their numbers of pairs (Ye et al. 2007, equation 10).
 *
 * @example
 * const { lag, gamma } = boreholeVariogram({ x, y, z, values });
 */
export function boreholeVariogram(samples: Samples, options: BoreholeVariogramOptions = {}): SampleVariogram {
  const { holes, secondary, ...own } = checkKeys('boreholeVariogram', options, [
    'cutoff',
    'bins',
    'holes',
    'secondary',
    ...PROGRESS_KEYS,
  ]);
  const { points, rows, dimensions, warnings, ...columns } = match(samples, secondary);
  if (dimensions !== 3)
    throw new AquifoldError('invalid-data', `Boreholes need x, y and z, but the samples are ${dimensions}-D.`);
  const labels = holes === undefined ? null : checkLength('holes', holes, samples.x.length);
  const known = new Map<unknown, number>();
  const numbers = labels
    ? rows.map((row) => known.get(labels[row]) ?? known.set(labels[row], known.size).size - 1)
    : placeNumbers({ ...points, z: new Float64Array(rows.length) });
  // Pooling by pairs is binning all pairs at once, with the holes set so far apart that none joins two.
  const { sides, diagonal } = extentsOf(points);
  const cutoff = checkNumber('cutoff', own.cutoff ?? (sides[2] || diagonal || 1) / 3, { min: 1e-100, max: 1e100 });
  const apart = { ...points, x: points.x.map((x, site) => x + numbers[site] * 2 * (sides[0] + cutoff)) };
  const result = binPairs({ ...columns, points: apart }, 3, { ...own, cutoff });
  const direction = { azimuth: 0, dip: 90, tolerance: 0, bandwidth: Infinity };
  return { ...result, direction, warnings: [...warnings, ...result.warnings] };
}

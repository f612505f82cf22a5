// What an automatic model keeps, and how it turns kriged results into those of the values.
import {
  describeValues,
  scaleVariances,
  type BackTransform,
  type PowerTransform,
  temperMeans,
} from '../../../bindings/distribution.js';
import { summarize } from '../../../bindings/math.js';
import type { Cartesian } from '../../../bindings/space.js';
import { checkNumber } from '../../core/checks.js';
import type { DistributionOptions } from '../../core/distribution-options.js';
import { counted, rounded } from '../../core/errors.js';
import { savedMetric } from '../../core/neighborhood.js';
import type { Sites } from '../../core/samples.js';
import { savedDoubles, savedIntegers, savedObject } from '../../core/saved-state.js';
import { checkPower, POWERS, type Power } from './powers.js';
import { FOLLOWS_DENSITY } from './sampling-density.js';

export const STATISTICS = ['mean', 'median'] as const;
export type Statistic = (typeof STATISTICS)[number];

export interface Automatic {
  readonly transform: PowerTransform;
  /** What is kriged: the transformed values, with stand-ins for the censored ones. */
  readonly values: Float64Array;
  readonly errors: Float64Array | null;
  /** −1 for a sample below its limit, 1 for one above it, and 0 for one that was measured. */
  readonly sides: Int32Array;
  /** The samples whose values are so incredible that they count only at their own places. */
  readonly spikes: Int32Array;
  /** Of each sample from the others, over its variance. Those nearest in `metric` scale a target's variance. */
  readonly squaredErrors: Float64Array;
  readonly metric: readonly number[];
  /** The upper quartile of the kriging variance among the samples. Without it, high values do not fade. */
  readonly usualVariance?: number;
  /**
   * A sample is foretold by its close neighbors, or with time by its own station, so its error tells little of wide
   * gaps. Only this much of a variance is scaled.
   */
  readonly scaledUpTo?: number;
  /** Of the samples' density, where that is a covariate of the mean. */
  readonly bandwidth?: number;
}

export function savedAutomatic(value: unknown, count: number): Automatic {
  const saved = savedObject('automatic', value);
  const { knee, ...power } = savedObject('transform', saved.transform);
  return {
    transform: {
      ...checkPower(power as unknown as Power),
      shift: checkNumber('shift', power.shift),
      knee: checkNumber('knee', knee),
    },
    values: savedDoubles('values', saved.values, count),
    errors: saved.errors === null ? null : savedDoubles('errors', saved.errors, count, 0),
    sides: savedIntegers('sides', saved.sides, count, -1, 1),
    spikes: savedIntegers('spikes', saved.spikes, undefined, 0, count - 1),
    squaredErrors: savedDoubles('squaredErrors', saved.squaredErrors, count, 0),
    metric: savedMetric(saved.metric),
    ...Object.fromEntries(
      ['usualVariance', 'scaledUpTo', 'bandwidth']
        .filter((name) => saved[name] !== undefined)
        .map((name) => [name, checkNumber(name, saved[name], { min: 0 })]),
    ),
  };
}

/** Keeps one target's columns (estimate, variance, quantiles, chances of exceeding) between two values. */
export function confine(
  columns: readonly Float64Array[],
  target: number,
  [least, most]: readonly number[],
  { quantiles, exceedance }: Required<DistributionOptions>,
): void {
  if (Number.isNaN(columns[0][target])) return;
  columns.forEach((column, index) => {
    const limit = exceedance[index - 2 - quantiles.length];
    if (index === 1) column[target] = Math.min(column[target], ((most - least) * (most - least)) / 4);
    else if (limit === undefined) column[target] = Math.min(Math.max(column[target], least), most);
    else if (limit < least || limit >= most) column[target] = Number(limit < least);
  });
}

/** From the kriged means and variances of the transformed value to the columns that `confine` names. */
export type Finish = (
  points: Cartesian,
  kriged: readonly Float64Array[],
  asked: Required<DistributionOptions>,
  firstLeftOut: number,
) => Float64Array[];

/** The mean and variance of the transformed value at each target, and the sample there, or −1. */
export type Adjust = (
  points: Cartesian,
  kriged: readonly Float64Array[],
  firstLeftOut: number,
) => [means: Float64Array, variances: Float64Array, repeated: Int32Array];

/** Variances follow the errors nearby, and high values fade toward the samples' mean where no sample is behind them. */
export function adjustOf(
  { values, squaredErrors, metric, scaledUpTo, usualVariance }: Automatic,
  sites: Sites,
): Adjust {
  const { mean, variance } = summarize(values);
  // Between dense lines the variance is far above that along them, and yet the samples tell much.
  const fadingFrom = usualVariance !== undefined && Math.max(1.5 * usualVariance, 0.35 * variance);
  // The binary's cache goes by its identity.
  const scale = { points: sites.points, squaredErrors, metric, scaledUpTo };
  return (points, [means, kriged], firstLeftOut) => {
    const { variances, repeated } = scaleVariances(scale, points, kriged, firstLeftOut);
    return [fadingFrom ? temperMeans(means, kriged, mean, fadingFrom) : means, variances, repeated];
  };
}

export function finishOf(automatic: Automatic, sites: Sites, how: Omit<BackTransform, 'transform'>): Finish {
  const { transform, sides, spikes } = automatic;
  const adjust = adjustOf(automatic, sites);
  const back = { ...how, transform };
  return (points, kriged, asked, firstLeftOut) => {
    const [means, variances, repeated] = adjust(points, kriged, firstLeftOut);
    const columns = describeValues(back, means, variances, asked);
    // A target on a sample has what is known of that sample, free of the transform's round-off.
    for (let target = 0; target < repeated.length; target++) {
      const site = repeated[target];
      // The error that keeps an incredible value from its surroundings is not one of measurement.
      if (site < 0 || (sides[site] === 0 && variances[target] > 0 && !spikes.includes(site))) continue;
      const known = [-1, 1].map((side, end) => (sides[site] === side ? how.bounds[end] : sites.values[site]));
      confine(columns, target, known, asked);
    }
    return columns;
  };
}

/** "the logarithms", or "the values + 0.5 to the power ⅓". */
export function nameOfPower({ power, shift }: Power): string {
  const values = `the values${shift ? ` ${shift > 0 ? '+' : '−'} ${rounded(Math.abs(shift))}` : ''}`;
  if (power === 1) return 'the values as they are';
  return power === 0
    ? `the logarithms of ${values}`
    : `${values} to the power ${['', '⅔', '⅓', '', '−⅓'][POWERS.indexOf(power)]}`;
}

/** All that was chosen, in one line. */
export function describeAutomatic(
  { transform, sides, bandwidth }: Automatic,
  { bounds: [least, most], statistic }: Omit<BackTransform, 'transform'>,
): string {
  const censored = sides.filter(Boolean).length;
  const range = [
    least > -Infinity && `below ${rounded(least, 8)}`,
    most < Infinity && `above ${rounded(most, 8)}`,
  ].filter(Boolean);
  return [
    `Automatic model: kriging ${nameOfPower(transform)}`,
    range.length > 0 && `nothing ${range.join(' or ')}`,
    censored > 0 && `${counted(censored, 'value')} censored`,
    bandwidth && FOLLOWS_DENSITY,
    `the estimate is the ${statistic}`,
  ]
    .filter(Boolean)
    .join('; ');
}

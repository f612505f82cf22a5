import { PowerTransform } from '../distribution/power-transform';
import { Random } from '../math/random';
import { variance, mean } from '../math/statistics';
import { Doubles, Integers } from '../memory/arrays';
import { KdTree } from '../space/kd-tree';
import { Metric } from '../space/metric';
import { NeighborSearch } from '../space/neighbor-search';
import { Points } from '../space/points';
import { Criterion } from '../variogram/fit';
import { Likelihood } from '../variogram/likelihood';
import { fitCensoredNormal, millsRatio, propagateExpectations } from './censoring';
import { FisherScoring } from './fisher-scoring';
import { LongLags } from './long-lags';
import { logDensities, preference } from './sampling-density';
import { Screening, quantileOf } from './screening';

const PROBES = 400;
/** One wild sample may widen the intervals around it only so far. */
const LARGEST_SQUARED_ERROR: f64 = 12;

export function createLongLags(points: Points, residuals: Doubles, errors: Doubles, cutoff: f64): LongLags {
  return new LongLags(points, residuals, errors, cutoff);
}

/** Like `fitFields`, for a likelihood. `longLags` may be null. */
export function scoreFields(
  likelihood: Criterion,
  longLags: LongLags,
  fields: Doubles,
  lower: Doubles,
  upper: Doubles,
  structures: i32,
  dimensions: i32,
  rescale: bool,
  tolerance: f64,
  scanning: bool,
): f64 {
  const criterion = changetype<Likelihood>(likelihood);
  const fit = new FisherScoring(criterion, longLags, fields, lower, upper, structures, dimensions, rescale);
  return fit.score(tolerance, scanning);
}

/**
 * Transforms the values in place, and fills in the censored ones as if all were independent. Returns what must be added
 * to their restricted misfit, which has `freedom` degrees of freedom, to compare it with that of another transform.
 */
export function transformForChoice(
  thirds: i32,
  shift: f64,
  knee: f64,
  values: Doubles,
  sides: Integers,
  count: i32,
  freedom: i32,
): f64 {
  const transform = new PowerTransform(thirds, shift, knee);
  let jacobian = 0.0;
  for (let i = 0; i < count; i++) {
    if (sides[i] == 0) jacobian += Math.log(transform.slope(values[i]));
    values[i] = transform.forward(values[i]);
  }
  const independent = fitCensoredNormal(values, sides, count) - 2 * jacobian;
  return independent - freedom * Math.log(variance(values, count));
}

export function updateCensored(
  limits: Doubles,
  sides: Integers,
  means: Doubles,
  variances: Doubles,
  values: Doubles,
  errors: Doubles,
  count: i32,
  step: f64,
): void {
  propagateExpectations(limits, sides, means, variances, values, errors, count, step);
}

/**
 * In place of `means`, which are each sample's from the others: its squared error over its variance, or for a censored
 * sample the mean of that beyond its limit. 1 where the others tell nothing. `errors` may be null.
 */
export function squareErrors(
  values: Doubles,
  sides: Integers,
  errors: Doubles,
  means: Doubles,
  variances: Doubles,
  count: i32,
): void {
  for (let i = 0; i < count; i++) {
    const score = (means[i] - values[i]) / sqrt(variances[i] + (errors.given ? errors[i] : 0));
    const room = sides[i] * score;
    const squared = sides[i] == 0 ? score * score : 1 - room * millsRatio(room);
    means[i] = isFinite(squared) ? min(squared, LARGEST_SQUARED_ERROR) : 1;
  }
}

/** Each sample's `Finding`, then the sample that it lies a hair from, or −1. */
export function screenValues(points: Points, values: Doubles): Integers {
  return new Screening(points, values).findings;
}

/** The usual distance from a place among the samples to the nearest, over the reach of a sample's `count` nearest. */
export function gapOverReach(points: Points, anisotropy: Doubles, count: i32): f64 {
  const search = new NeighborSearch(new KdTree(points, Metric.from(anisotropy)), count, Infinity, 0);
  const random = new Random(1, 0);
  const gaps = Doubles.uninitialized(PROBES);
  const reaches = Doubles.uninitialized(PROBES);
  for (let probe = 0; probe < PROBES; probe++) {
    const a = random.below(points.count),
      b = random.below(points.count);
    reaches[probe] = search.squaredDistances[search.find(points.x[a], points.y[a], points.z[a]) - 1];
    const along = random.uniform();
    search.find(
      points.x[a] + along * (points.x[b] - points.x[a]),
      points.y[a] + along * (points.y[b] - points.y[a]),
      points.z[a] + along * (points.z[b] - points.z[a]),
    );
    gaps[probe] = search.squaredDistances[0];
  }
  return sqrt(quantileOf(gaps, PROBES, 0.5) / quantileOf(reaches, PROBES, 0.5));
}

/** The ratio, raised to the chance that the anisotropy is real. Scores of −2 log likelihood overstate that, and count half. */
export function shrinkRatio(ratio: f64, loss: f64): f64 {
  const chance = 1 / (1 + Math.exp(loss / 4));
  return chance < 1.0 / 3 ? 1 : Math.exp(chance * Math.log(ratio));
}

/** In −2 log likelihood: how much better these factors of the variances foretell the squared errors than their mean does. */
export function gainOfFactors(squaredErrors: Doubles, factors: Doubles, count: i32): f64 {
  const overall = mean(squaredErrors, count);
  let gain = 0.0;
  for (let i = 0; i < count; i++) gain += Math.log(overall / factors[i]) + 1 - squaredErrors[i] / factors[i];
  return gain;
}

export function samplingDensities(samples: Points, targets: Points, bandwidth: f64): Doubles {
  return logDensities(samples, targets, bandwidth);
}

export function preferenceOf(samples: Points, values: Doubles, bandwidth: f64): f64 {
  return preference(values, logDensities(samples, samples, bandwidth), samples.count);
}

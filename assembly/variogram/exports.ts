import { Observations } from '../kriging/observations';
import { Doubles } from '../memory/arrays';
import { Metric, RADIANS_PER_DEGREE } from '../space/metric';
import { Points } from '../space/points';
import { Covariance } from './covariance';
import { Criterion, VariogramFit } from './fit';
import { LeastSquares } from './least-squares';
import { Likelihood } from './likelihood';
import { PairSums } from './pair-sums';
import { rangeOverScale } from './structure';

export function createCovariance(fields: Doubles, count: i32): Covariance {
  return new Covariance(fields, count);
}

/** Lag vectors of these lengths, each with its own azimuth and dip. */
export function createLags(lengths: Doubles, azimuths: Doubles, dips: Doubles, count: i32): Points {
  const lags = Points.zeros(count);
  for (let i = 0; i < count; i++) {
    const run = lengths[i] * Math.cos(dips[i] * RADIANS_PER_DEGREE);
    const azimuth = azimuths[i] * RADIANS_PER_DEGREE;
    lags.set(i, run * Math.sin(azimuth), run * Math.cos(azimuth), lengths[i] * Math.sin(dips[i] * RADIANS_PER_DEGREE));
  }
  return lags;
}

export function semivariancesAt(covariance: Covariance, lags: Points, timeLag: f64): Doubles {
  if (timeLag != 0) lags.z.fill(timeLag, lags.count);
  const result = Doubles.uninitialized(lags.count);
  covariance.semivariances(lags, result);
  return result;
}

/** `axis`, one lag of length 1, is null for all directions. */
export function createPairSums(
  points: Points,
  first: Doubles,
  second: Doubles,
  cutoff: f64,
  bins: i32,
  robust: bool,
  axis: Points,
  tolerance: f64,
  bandwidth: f64,
): PairSums {
  let direction = changetype<Doubles>(0);
  if (changetype<usize>(axis) != 0) {
    direction = Doubles.uninitialized(5);
    for (let k = 0; k < 3; k++) direction[k] = axis.axis(k)[0];
    // Pairs on the very edge, as on a grid's diagonal, are in.
    direction[3] = Math.cos(tolerance * RADIANS_PER_DEGREE) - 1e-12;
    direction[4] = bandwidth * (1 + 1e-9);
  }
  return new PairSums(points, first, second, cutoff, bins, robust, direction);
}

export function addPairSums(sums: PairSums, from: i32, to: i32, totals: Doubles): void {
  sums.add(from, to, totals);
}

/** Turns sums of lags and of terms into mean lags and semivariances, in place. */
export function finishPairSums(totals: Doubles, bins: i32, robust: bool): void {
  for (let i = 0; i < bins; i++) {
    const pairs = totals[2 * bins + i];
    const mean = totals[bins + i] / pairs;
    totals[i] /= pairs;
    // Cressie and Hawkins 1980.
    totals[bins + i] = (robust ? (mean * mean * mean * mean) / (0.457 + 0.494 / pairs) : mean) / 2;
  }
}

export function createLikelihood(
  observations: Observations,
  exact: bool,
  terms: i32,
  anisotropy: Doubles,
  inTime: bool,
): Criterion {
  return new Likelihood(observations, exact, terms, Metric.from(anisotropy), inTime);
}

export function createLeastSquares(lags: Points, gammas: Doubles, pairs: Doubles): Criterion {
  return new LeastSquares(lags, gammas, pairs);
}

/** Moves `fields` to the best fit, and returns its misfit. */
export function fitFields(
  criterion: Criterion,
  fields: Doubles,
  lower: Doubles,
  upper: Doubles,
  structures: i32,
  dimensions: i32,
  rescale: bool,
  tolerance: f64,
  restarts: i32,
): f64 {
  return new VariogramFit(criterion, fields, lower, upper, structures, dimensions, rescale).run(tolerance, restarts);
}

/** What the Bayesian information criterion charges for one parameter. */
export function parameterCost(terms: i32): f64 {
  return Math.log(terms);
}

export function practicalRangeOverScale(family: i32, nu: f64): f64 {
  return rangeOverScale(family, nu);
}

import { normalQuantile } from '../math/special';
import { Doubles, Integers } from '../memory/arrays';
import { Metric } from '../space/metric';
import { Points } from '../space/points';
import { BackTransform } from './back-transform';
import { LocalScale } from './local-scale';
import { PowerTransform } from './power-transform';

export function createPowerTransform(thirds: i32, shift: f64, knee: f64): PowerTransform {
  return new PowerTransform(thirds, shift, knee);
}

/** In place. `errors` are variances of measurement, which go with the transform's slope, or null. */
export function transformByPower(transform: PowerTransform, values: Doubles, errors: Doubles, count: i32): void {
  for (let i = 0; i < count; i++) {
    if (errors.given) errors[i] *= transform.slope(values[i]) * transform.slope(values[i]);
    values[i] = transform.forward(values[i]);
  }
}

export function createLocalScale(points: Points, squaredErrors: Doubles, anisotropy: Doubles): LocalScale {
  return new LocalScale(points, squaredErrors, Metric.from(anisotropy));
}

/** With `firstLeftOut` ≥ 0, target i is sample firstLeftOut + i. `repeated` gets the sample at each target, or −1. */
export function varianceFactors(scale: LocalScale, targets: Points, firstLeftOut: i32, repeated: Integers): Doubles {
  const factors = Doubles.uninitialized(targets.count);
  for (let turn = 0; turn < targets.count; turn++) {
    const i = scale.search.targetAt(turn, targets.count, firstLeftOut);
    factors[i] = scale.at(targets.x[i], targets.y[i], targets.z[i], firstLeftOut < 0 ? -1 : firstLeftOut + i);
    repeated[i] = scale.repeated;
  }
  return factors;
}

/** In place. What a variance has beyond `scaledUpTo` stays as it is. */
export function scaleVariances(variances: Doubles, factors: Doubles, count: i32, scaledUpTo: f64): void {
  for (let i = 0; i < count; i++) {
    const scaled = min(variances[i], scaledUpTo);
    variances[i] = factors[i] * scaled + (variances[i] - scaled);
  }
}

export function createBackTransform(transform: PowerTransform, least: f64, most: f64): BackTransform {
  return new BackTransform(transform, least, most);
}

/**
 * `results` starts with a column of transformed means and one of their variances, which become those of the values.
 * After them go a column for each probability's quantile, and one for each limit's chance of being exceeded.
 */
export function describeValues(
  distribution: BackTransform,
  results: Doubles,
  count: i32,
  median: bool,
  probabilities: Doubles,
  probabilityCount: i32,
  limits: Doubles,
  limitCount: i32,
): void {
  const deviations = results.from(count);
  for (let i = 0; i < count; i++) deviations[i] = sqrt(deviations[i]);
  let column = results.from(2 * count);
  for (let k = 0; k < probabilityCount; k++, column = column.from(count)) {
    const score = normalQuantile(probabilities[k]);
    for (let i = 0; i < count; i++) column[i] = distribution.valueOf(results[i] + score * deviations[i]);
  }
  for (let k = 0; k < limitCount; k++, column = column.from(count)) {
    const transformed = distribution.transform.forward(limits[k]);
    for (let i = 0; i < count; i++)
      column[i] = distribution.exceedance(results[i], deviations[i], limits[k], transformed);
  }
  for (let i = 0; i < count; i++) {
    distribution.integrate(results[i], deviations[i]);
    results[i] = median ? distribution.valueOf(results[i]) : distribution.mean;
    deviations[i] = distribution.variance;
  }
}

/** In place. What a mean has above `top` shrinks as its variance grows past `usualVariance`. */
export function temperMeans(means: Doubles, variances: Doubles, count: i32, top: f64, usualVariance: f64): void {
  for (let i = 0; i < count; i++)
    if (means[i] > top && variances[i] > usualVariance)
      means[i] = top + ((means[i] - top) * usualVariance) / variances[i];
}

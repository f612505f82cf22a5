// Values known only to lie beyond a limit. Each has a side: −1 below its limit, 1 above it, and 0 if it was measured.
import { normalDensity, normalProbability } from '../math/special';
import { mean, variance } from '../math/statistics';
import { Doubles, Integers } from '../memory/arrays';

/** A censored value that its neighbors already put beyond its limit still keeps this share of their precision. */
const LEAST_PRECISION: f64 = 1e-4;

/** The mean of a standard normal value that is known to exceed −room. */
export function millsRatio(room: f64): f64 {
  return room < -20 ? -room - 1 / room + 2 / (room * room * room) : normalDensity(room) / normalProbability(room);
}

/**
 * Fits one normal distribution to the values (Tobin 1958), by expectation and maximization. Each censored value becomes
 * its mean beyond its limit. Returns −2 log likelihood, less a constant.
 */
export function fitCensoredNormal(values: Doubles, sides: Integers, count: i32): f64 {
  const limits = values.clone(count);
  let center = mean(values, count);
  let deviation = sqrt(variance(values, count));
  let misfit: f64 = Infinity;
  for (let round = 0; round < 60; round++) {
    const before = misfit;
    let unseen = 0.0;
    misfit = 0;
    // Limits are mostly the same from row to row.
    for (let i = 0, known: f64 = NaN, ratio = 0.0, cost = 0.0, scaleCost = 2 * Math.log(deviation); i < count; i++) {
      const score = (limits[i] - center) / deviation;
      const room = -sides[i] * score;
      if (sides[i] == 0) {
        misfit += score * score + scaleCost + Math.log(2 * Math.PI);
        continue;
      }
      if (room != known) {
        ratio = millsRatio((known = room));
        cost = -2 * Math.log(normalProbability(room));
      }
      misfit += cost;
      values[i] = center + sides[i] * deviation * ratio;
      unseen += deviation * deviation * (1 - ratio * (ratio + room));
    }
    if (before - misfit < 1e-3) break;
    center = mean(values, count);
    deviation = sqrt((variance(values, count) * (count - 1) + unseen) / count);
  }
  return misfit;
}

/**
 * One round of expectation propagation (Minka 2001). Each censored sample stands in the kriging system as a value with
 * an error of measurement, chosen so that the mean and variance at its place are those of its neighbors' distribution
 * cut off at its limit. `means` and `variances` are those from the neighbors alone. Moves `step` of the way there, or all of
 * it from a first guess, which has no error.
 */
export function propagateExpectations(
  limits: Doubles,
  sides: Integers,
  means: Doubles,
  variances: Doubles,
  values: Doubles,
  errors: Doubles,
  count: i32,
  step: f64,
): void {
  for (let i = 0; i < count; i++) {
    if (sides[i] == 0 || !(variances[i] > 0)) continue;
    const deviation = sqrt(variances[i]);
    const room = min((sides[i] * (means[i] - limits[i])) / deviation, 6);
    const ratio = millsRatio(room);
    const narrowing = min(max(ratio * (ratio + room), LEAST_PRECISION), 0.99);
    const kept = errors[i] > 0 ? (1 - step) / errors[i] : 0;
    const precision = ((kept > 0 ? step : 1) * narrowing) / (1 - narrowing) / variances[i];
    const value = means[i] + (sides[i] * deviation * ratio) / narrowing;
    values[i] = (kept * values[i] + precision * value) / (kept + precision);
    errors[i] = 1 / (kept + precision);
  }
}

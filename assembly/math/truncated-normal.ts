// Standard normal values that are cut off at thresholds.
import { Random } from './random';

/** A standard normal value between two limits, by rejection. At least a third of the tries succeed, in any tail. */
export function truncatedNormal(random: Random, lower: f64, upper: f64): f64 {
  if (upper < -lower) return -truncatedNormal(random, -upper, -lower);
  let value = lower;
  if (lower < -0.5) {
    do value = random.normal();
    while (value < lower || value > upper);
  } else if (lower < upper) {
    // Robert's (1995) exponential proposal, cut off at the upper limit.
    const rate = (lower + sqrt(lower * lower + 4)) / 2;
    const reach = 1 - Math.exp(rate * (lower - upper));
    do value = lower - Math.log(1 - reach * random.uniform()) / rate;
    while (random.uniform() > Math.exp(-0.5 * (value - rate) * (value - rate)));
  }
  return value;
}

/**
 * How fast the chance that two standard normal values fall on different sides of their thresholds grows with the angle
 * whose cosine is their correlation.
 */
export function partingRate(a: f64, b: f64, cosine: f64): f64 {
  return Math.exp((2 * a * b * cosine - a * a - b * b) / (2 - 2 * cosine * cosine)) / Math.PI;
}

import { Doubles } from '../memory/arrays';

/** The sum is of differences from the first value, so that equal values have exactly that value as their mean. */
export function mean(values: Doubles, count: i32): f64 {
  let sum = 0.0;
  for (let i = 1; i < count; i++) sum += values[i] - values[0];
  return values[0] + sum / count;
}

/** The sample variance, which divides by count − 1. It is 0 for a single value. */
export function variance(values: Doubles, count: i32): f64 {
  const center = mean(values, count);
  let sum = 0.0;
  for (let i = 0; i < count; i++) sum += (values[i] - center) * (values[i] - center);
  return sum / max(count - 1, 1);
}

/** The mean fourth power of the standardized values: 3 for a normal distribution, NaN for equal values. */
export function kurtosis(values: Doubles, count: i32): f64 {
  const center = mean(values, count);
  const spread = (variance(values, count) * (count - 1)) / count;
  let sum = 0.0;
  for (let i = 0; i < count; i++) {
    const squared = ((values[i] - center) * (values[i] - center)) / spread;
    sum += squared * squared;
  }
  return sum / count;
}

export function minimum(values: Doubles, count: i32): f64 {
  let least: f64 = Infinity;
  for (let i = 0; i < count; i++) if (values[i] < least) least = values[i];
  return least;
}

export function maximum(values: Doubles, count: i32): f64 {
  let most: f64 = -Infinity;
  for (let i = 0; i < count; i++) if (values[i] > most) most = values[i];
  return most;
}

// Kriged indicators need not be probabilities: they can leave [0, 1], fail to sum to 1, or be out of order.
import { Doubles } from '../memory/arrays';

/** Clips shares at zero and scales them to a total. Returns the largest change, as a share of the total. */
export function closeShares(shares: Doubles, count: i32, total: f64): f64 {
  let sum = 0.0;
  for (let k = 0; k < count; k++) sum += max(shares[k], 0);
  let change = 0.0;
  for (let k = 0; k < count; k++) {
    const closed = sum == 0 ? total / count : total * (max(shares[k], 0) / sum);
    change = max(change, abs(closed - shares[k]));
    shares[k] = closed;
  }
  return change / total;
}

/**
 * Turns estimates of P(value ≤ threshold), one fewer than `count`, into the probabilities of the `count` classes
 * between them: the mean of an upward and a downward correction. Returns the largest change.
 */
export function correctOrder(values: Doubles, count: i32, scratch: Doubles): f64 {
  let level = 1.0;
  for (let k = count - 2; k >= 0; k--) scratch[k] = level = max(min(level, values[k]), 0);
  let below = 0.0,
    change = 0.0;
  level = 0;
  for (let k = 0; k < count - 1; k++) {
    level = min(max(level, values[k]), 1);
    const corrected = (level + scratch[k]) / 2;
    change = max(change, abs(corrected - values[k]));
    values[k] = corrected - below;
    below = corrected;
  }
  values[count - 1] = 1 - below;
  return change;
}

/** Draws a class by a uniform number, from the shares as `closeShares` would correct them. They are overwritten. */
export function drawShare(shares: Doubles, count: i32, uniform: f64): i32 {
  let sum = 0.0;
  for (let k = 0; k < count; k++) shares[k] = sum += f64x2.extract_lane(f64x2.pmax(shares.splat(k), f64x2.splat(0)), 0);
  if (sum == 0) return <i32>(uniform * count);
  let code = 0;
  for (let k = 0; k < count - 1; k++) code += i32(shares[k] <= uniform * sum);
  return code;
}

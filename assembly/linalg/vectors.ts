import { sumOfLanes, timesPlus, plus } from '../math/simd';
import { Doubles } from '../memory/arrays';

export function dot(a: Doubles, b: Doubles, count: i32): f64 {
  let first = f64x2.splat(0);
  let second = first;
  let i = 0;
  for (; i + 4 <= count; i += 4) {
    first = timesPlus(a.pair(i), b.pair(i), first);
    second = timesPlus(a.pair(i + 2), b.pair(i + 2), second);
  }
  let sum = sumOfLanes(plus(first, second));
  for (; i < count; i++) sum += a[i] * b[i];
  return sum;
}

/** target += factor · source */
export function addScaled(target: Doubles, factor: f64, source: Doubles, count: i32): void {
  const factors = f64x2.splat(factor);
  let i = 0;
  for (; i + 2 <= count; i += 2) target.setPair(i, timesPlus(factors, source.pair(i), target.pair(i)));
  if (i < count) target[i] += factor * source[i];
}

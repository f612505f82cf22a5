import { Doubles, Integers } from '../memory/arrays';
import { arenaMark, arenaRelease } from '../memory/runtime';
import { scramble } from './random';

/** The indices that put keys in ascending order. Equal keys keep their order. A bottom-up merge sort. */
export function sortedOrder(keys: Doubles, count: i32): Integers {
  const order = Integers.sequence(count);
  const mark = arenaMark();
  const merged = Integers.uninitialized(count);
  for (let width = 1; width < count; width *= 2) {
    for (let start = 0; start < count; start += 2 * width) {
      const middle = min(start + width, count);
      const end = min(middle + width, count);
      for (let left = start, right = middle, next = start; next < end; next++) {
        const takeLeft = right == end || (left < middle && keys[order[left]] <= keys[order[right]]);
        merged[next] = takeLeft ? order[left++] : order[right++];
      }
    }
    order.copy(merged, count);
  }
  arenaRelease(mark);
  return order;
}

/** How many of the ascending values are at most `value`. */
export function countAtMost(ascending: Doubles, count: i32, value: f64): i32 {
  let below = 0;
  for (let above = count; below < above;) {
    const middle = (below + above) >>> 1;
    if (ascending[middle] <= value) below = middle + 1;
    else above = middle;
  }
  return below;
}

/** Linear interpolation at x between the points (xs, ys), with xs ascending. It is constant beyond both ends. */
export function interpolate(xs: Doubles, ys: Doubles, count: i32, x: f64): f64 {
  if (isNaN(x)) return x;
  const above = inline.always(countAtMost(xs, count, x));
  if (above == 0) return ys[0];
  const below = above - 1;
  if (above == count) return ys[below];
  return ys[below] + ((x - xs[below]) / (xs[above] - xs[below])) * (ys[above] - ys[below]);
}

/** Hoare's selection among places `first` to `last`: no key before `nth` is greater than one from there on. */
export function selectNth(keys: Doubles, items: Integers, first: i32, last: i32, nth: i32): void {
  // Pseudo-random pivots keep sorted input from taking quadratic time.
  for (let draw = <u64>last; first < last; draw++) {
    const pivot = keys[first + <i32>(scramble(draw) % <u64>(last - first + 1))];
    let left = first;
    let right = last;
    while (left <= right) {
      while (keys[left] < pivot) left++;
      while (keys[right] > pivot) right--;
      if (left > right) break;
      const held = keys[left];
      keys[left] = keys[right];
      keys[right] = held;
      items.swap(left++, right--);
    }
    if (right < nth) first = left;
    if (nth < left) last = right;
  }
}

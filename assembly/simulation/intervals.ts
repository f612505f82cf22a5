// Samples that tell only an interval of the Gaussian field: ties, non-detects and classes.
import { interpolate, sortedOrder } from '../math/sort';
import { normalQuantile } from '../math/special';
import { partingRate } from '../math/truncated-normal';
import { Doubles, gather, Integers } from '../memory/arrays';
import { arenaMark, arenaRelease } from '../memory/runtime';

/** Fewer equal values than this, or a smaller share, are round-off, and lose nothing by sharing one score. */
const LEAST_TIED = 3;
const LEAST_TIED_SHARE: f64 = 0.05;
const ANGLES = 256;

/** Sets the scores between which each spike of equal values lies. Other samples' are left alone. */
export function bracketTies(values: Doubles, weights: Doubles, count: i32, lower: Doubles, upper: Doubles): void {
  const order = sortedOrder(values, count);
  let total = 0.0;
  for (let i = 0; i < count; i++) total += weights[order[i]];
  for (let first = 0, end = 0, upTo = 0.0; first < count; first = end) {
    const below = upTo;
    while (end < count && values[order[end]] == values[order[first]]) upTo += weights[order[end++]];
    if (end - first < LEAST_TIED || end - first == count || upTo - below < LEAST_TIED_SHARE * total) continue;
    const from = normalQuantile(below / total),
      to = normalQuantile(upTo / total);
    for (let i = first; i < end; i++) {
      lower[order[i]] = from;
      upper[order[i]] = to;
    }
  }
}

/**
 * For the histogram alone, replaces each limit by a stand-in. From the lowest limit up, the stand-ins are spread as the
 * values below their limit are, which is Kaplan and Meier's estimate, and evenly down to `least` where there are none.
 */
export function spreadBelowLimits(values: Doubles, censored: Integers, count: i32, least: f64): void {
  const order = sortedOrder(values, count);
  const below = Doubles.uninitialized(count + 2);
  below[0] = least;
  for (let first = 0, end = 0, share = 0.5; first < count; first = end) {
    const mark = arenaMark();
    const limit = values[order[first]];
    let sorted = changetype<Doubles>(0);
    for (; end < count && values[order[end]] == limit; end++) {
      const row = order[end];
      if (censored[row]) {
        if (!sorted.given) {
          below[first + 1] = limit;
          sorted = gather(below, sortedOrder(below, first + 2), first + 2);
        }
        const place = share * (first + 1);
        const corner = sorted.from(<i32>place);
        values[row] = corner[0] + (place - floor(place)) * (corner[1] - corner[0]);
        // Steps of the golden ratio fill the unit interval evenly, however many there are.
        share += 0.6180339887498949;
        share -= floor(share);
      }
    }
    for (let i = first; i < end; i++) below[i + 1] = values[order[i]];
    arenaRelease(mark);
  }
}

/** The mean of the values round each level, by a Gaussian kernel. `overall` counts for `prior` of each mean. */
export function smoothByLevel(
  heights: Doubles,
  values: Doubles,
  weights: Doubles,
  count: i32,
  levels: Doubles,
  levelCount: i32,
  bandwidth: f64,
  overall: f64,
  prior: f64,
): void {
  for (let k = 0; k < levelCount; k++) {
    let sum = 0.0,
      total = 0.0;
    for (let i = 0; i < count; i++) {
      const distance = (heights[i] - levels[k]) / bandwidth;
      const weight = weights[i] * (Math.exp(-0.5 * distance * distance) + 1e-6);
      sum += weight * values[i];
      total += weight;
    }
    levels[k] = prior * overall + ((1 - prior) * sum) / total;
  }
}

/** In place of each height, the score below which the share `part` ÷ `whole` lies. Both are given at ascending levels. */
export function thresholdsAt(
  heights: Doubles,
  count: i32,
  levels: Doubles,
  part: Doubles,
  whole: Doubles,
  levelCount: i32,
): void {
  for (let i = 0, known: f64 = NaN, threshold = 0.0; i < count; i++) {
    const all = interpolate(levels, whole, levelCount, heights[i]);
    const share = all > 0 ? interpolate(levels, part, levelCount, heights[i]) / all : 0.5;
    if (share != known) threshold = normalQuantile(max(1e-9, min((known = share), 1 - 1e-9)));
    heights[i] = threshold;
  }
}

/**
 * Turns a class's semivariances, as shares of their sill, into those of the Gaussian field that gives the class between
 * `lower` and `upper`, which are those of `places` places. The field parts a group of classes, which has the share
 * `group` of the whole, and of which the class has the share `own`.
 */
export function gaussianSemivariances(
  semivariances: Doubles,
  count: i32,
  lower: Doubles,
  upper: Doubles,
  places: i32,
  own: f64,
  group: f64,
): void {
  const step = Math.PI / (2 * ANGLES);
  const reached = Doubles.zeros(ANGLES + 1),
    angles = Doubles.zeros(ANGLES + 1);
  for (let k = 0; k < ANGLES; k++) {
    const cosine = Math.cos((k + 0.5) * step);
    let rate = 0.0;
    for (let i = 0; i < places; i++) {
      const a = lower[i],
        b = upper[i];
      rate += partingRate(a, a, cosine) + partingRate(b, b, cosine) - 2 * partingRate(a, b, cosine);
    }
    reached[k + 1] = reached[k] + (step * max(rate, 0)) / (2 * places);
    angles[k + 1] = (k + 1) * step;
  }
  for (let i = 0; i < count; i++) {
    // The group's own edges, which earlier fields drew, already give the class some of its boundaries.
    const left = (group * semivariances[i]) / (1 - (1 - group) * semivariances[i]);
    semivariances[i] = 1 - Math.cos(interpolate(reached, angles, ANGLES + 1, own * (1 - own) * left));
  }
}

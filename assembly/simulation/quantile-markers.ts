// Jain and Chlamtac's P² method: a few markers follow chosen quantiles of a stream, and nothing else is kept.
import { Doubles } from '../memory/arrays';

/** R's default quantile of ascending values. */
export function quantileOfSorted(sorted: Doubles, count: i32, probability: f64): f64 {
  const rank = probability * (count - 1);
  const below = <i32>rank;
  return rank == below ? sorted[below] : sorted[below] + (rank - below) * (sorted[below + 1] - sorted[below]);
}

/** Puts the markers on distinct ranks of ascending values, which are at least as many. Ranks count from 0. */
export function placeMarkers(
  sorted: Doubles,
  count: i32,
  probabilities: Doubles,
  markers: i32,
  heights: Doubles,
  ranks: Doubles,
): void {
  for (let m = 0, rank = -1; m < markers; m++) {
    rank = min(max(<i32>(probabilities[m] * (count - 1) + 0.5), rank + 1), count - markers + m);
    ranks[m] = rank;
    heights[m] = sorted[rank];
  }
}

/** Takes in one value. `probabilities` ascend from 0 to 1. */
export function moveMarkers(value: f64, probabilities: Doubles, markers: i32, heights: Doubles, ranks: Doubles): void {
  const last = markers - 1;
  heights[0] = min(heights[0], value);
  heights[last] = max(heights[last], value);
  for (let m = 1; m <= last; m++) if (value < heights[m] || m == last) ranks[m] += 1;
  for (let m = 1; m < last; m++) {
    const behind = probabilities[m] * ranks[last] - ranks[m];
    const before = ranks[m] - ranks[m - 1],
      after = ranks[m + 1] - ranks[m];
    if (abs(behind) < 1 || (behind > 0 ? after : before) <= 1) continue;
    const step = copysign(1.0, behind);
    const slopeBefore = (heights[m] - heights[m - 1]) / before,
      slopeAfter = (heights[m + 1] - heights[m]) / after;
    const curved =
      heights[m] + (step * ((before + step) * slopeAfter + (after - step) * slopeBefore)) / (before + after);
    const inOrder = curved > heights[m - 1] && curved < heights[m + 1];
    heights[m] = inOrder ? curved : heights[m] + step * (step > 0 ? slopeAfter : slopeBefore);
    ranks[m] += step;
  }
}

// The widths of Lin and Chen's hidden units.
import { Random } from '../math/random';
import { high, low, minus, plus, squaredLength, sumOfLanes } from '../math/simd';
import { Doubles, Integers } from '../memory/arrays';
import { arenaMark, arenaRelease } from '../memory/runtime';
import { KdTree } from '../space/kd-tree';
import { Metric } from '../space/metric';
import { NeighborSearch } from '../space/neighbor-search';
import { Points } from '../space/points';

/** Up to this many samples, every average and maximum is over all the points that it concerns. */
const EXACT_UP_TO = 1000;
/** Beyond that, a neighborhood is thinned at random, but not below this many. */
const ENOUGH = 48;

/** The mean and the greatest distance of all pairs among the first `count` points. */
@final
class PairDistances {
  mean: f64 = 0;
  greatest: f64 = 0;

  measure(points: Points, count: i32): PairDistances {
    let sum = f64x2.splat(0);
    let most = sum;
    for (let i = 1; i < count; i++) {
      const x = points.x.splat(i),
        y = points.y.splat(i),
        z = points.z.splat(i);
      // An odd row ends on the point itself, which adds nothing.
      for (let j = 0; j < i; j += 2) {
        const distance = f64x2.sqrt(
          squaredLength(minus(points.x.pair(j), x), minus(points.y.pair(j), y), minus(points.z.pair(j), z)),
        );
        sum = plus(sum, distance);
        most = f64x2.pmax(most, distance);
      }
    }
    this.mean = count > 1 ? sumOfLanes(sum) / (0.5 * count * (count - 1)) : 0;
    this.greatest = max(low(most), high(most));
    return this;
  }
}

/** Transforms the points so that the anisotropy becomes isotropic, measuring from the first point. */
export function mapPoints(points: Points, origin: Points, metric: Metric): Points {
  const mapped = Points.zeros(points.count);
  for (let i = 0; i < points.count; i++) {
    const x = points.x[i] - origin.x[0],
      y = points.y[i] - origin.y[0],
      z = points.z[i] - origin.z[0];
    mapped.set(i, metric.along(0, x, y, z), metric.along(1, x, y, z), metric.along(2, x, y, z));
  }
  return mapped;
}

/**
 * For the standard network (`range` below zero), the greatest distance ÷ √(2M). For the improved one, half the mean
 * distance within `range` of each unit: between all pairs there, or from the unit.
 */
export function unitWidths(places: Points, range: f64, fromCenter: bool): Doubles {
  const count = places.count;
  // In a random order, the first so many points are a fair sample of all.
  const order = new Random(0, 0).shuffle(Integers.sequence(count), count);
  const points = places.pick(order, count);
  const pairs = new PairDistances().measure(points, min(count, 2 * EXACT_UP_TO));
  const widths = Doubles.uninitialized(count);
  if (pairs.greatest == 0) return widths.fill(1, count);
  if (range < 0) return widths.fill(pairs.greatest / sqrt(2.0 * count), count);
  if (range > pairs.greatest / 2) return widths.fill(pairs.mean / 2, count);

  // Each round looks among twice as many of the points, for the units that have not yet found enough.
  const members = Points.zeros(EXACT_UP_TO + 1);
  widths.fill(0, count);
  for (let size = count <= EXACT_UP_TO ? count : 4 * ENOUGH; ; size = min(2 * size, count)) {
    const mark = arenaMark();
    const tree = new KdTree(new Points(points.x, points.y, points.z, size), Metric.euclidean());
    const within = new NeighborSearch(tree, EXACT_UP_TO, range, 0);
    const nearest = new NeighborSearch(tree, 1, Infinity, 0);
    let waiting = 0;
    for (let i = 0; i < count; i++) {
      if (widths[order[i]] > 0) continue;
      within.excluded = nearest.excluded = i;
      const found = within.find(points.x[i], points.y[i], points.z[i]);
      let mean = 0.0;
      if (found < ENOUGH && size < count) {
        waiting++;
        continue;
      } else if (found == 0) {
        nearest.find(points.x[i], points.y[i], points.z[i]);
        mean = sqrt(nearest.squaredDistances[0]);
      } else if (fromCenter) {
        for (let k = 0; k < found; k++) mean += sqrt(within.squaredDistances[k]) / found;
      } else {
        for (let k = 0; k < found; k++) members.copyPoint(k, points, within.indices[k]);
        members.copyPoint(found, points, i);
        mean = pairs.measure(members, found + 1).mean;
      }
      widths[order[i]] = max(mean / 2, 1e-150);
    }
    arenaRelease(mark);
    if (waiting == 0) break;
  }
  return widths;
}

import { dot } from '../linalg/vectors';
import { decayPair, logPair } from '../math/exponential';
import { minus, squaredLength, times } from '../math/simd';
import { Doubles } from '../memory/arrays';
import { NeighborSearch } from '../space/neighbor-search';
import { Points } from '../space/points';

/** Shepard's weighted mean, with weights of distance^−power. */
@final
export class InverseDistance {
  private readonly weights: Doubles;
  private readonly nearValues: Doubles;

  /** Without a search, all samples are used. */
  constructor(
    private points: Points,
    private values: Doubles,
    private power: f64,
    private search: NeighborSearch | null,
    private minNeighbors: i32,
  ) {
    this.weights = Doubles.uninitialized(search ? search.maxCount : points.count);
    this.nearValues = search ? Doubles.uninitialized(search.maxCount) : values;
  }

  /** NaN where there are too few neighbors. Sample `excluded` is not used; −1 for none. */
  estimate(x: f64, y: f64, z: f64, excluded: i32): f64 {
    const search = this.search;
    const squared = this.weights;
    if (search) {
      search.excluded = excluded;
      const count = search.find(x, y, z);
      squared.copy(search.squaredDistances, count);
      for (let i = 0; i < count; i++) this.nearValues[i] = this.values[search.indices[i]];
      return count < this.minNeighbors ? NaN : this.weightedMean(count, -1);
    }
    const points = this.points;
    const xs = f64x2.splat(x),
      ys = f64x2.splat(y),
      zs = f64x2.splat(z);
    for (let i = 0; i < points.count; i += 2) {
      squared.setPair(
        i,
        squaredLength(minus(points.x.pair(i), xs), minus(points.y.pair(i), ys), minus(points.z.pair(i), zs)),
      );
    }
    return this.weightedMean(points.count, excluded);
  }

  /** Expects squared distances in `weights`, and replaces them by the weights. */
  private weightedMean(count: i32, excluded: i32): f64 {
    const weights = this.weights;
    if (excluded >= 0) weights[excluded] = Infinity;
    let nearest = 0;
    let least: f64 = Infinity;
    for (let i = 0; i < count; i++) {
      if (weights[i] < least) {
        least = weights[i];
        nearest = i;
      }
    }
    if (least == 0) return this.nearValues[nearest];
    // Relative to the nearest sample's, weights are at most 1 and cannot overflow.
    const nearestPair = f64x2.splat(least);
    const halfPower = f64x2.splat(this.power / 2);
    const inverseSquare = this.power == 2;
    for (let i = 0; i < count; i += 2) {
      const ratio = f64x2.div(nearestPair, weights.pair(i));
      weights.setPair(i, inverseSquare ? ratio : decayPair(times(halfPower, logPair(ratio))));
    }
    if (excluded >= 0) weights[excluded] = 0;
    let total = 0.0;
    for (let i = 0; i < count; i++) total += weights[i];
    return dot(weights, this.nearValues, count) / total;
  }
}

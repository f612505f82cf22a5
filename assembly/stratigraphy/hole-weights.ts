import { mean, variance } from '../math/statistics';
import { Doubles, Integers } from '../memory/arrays';
import { kernelAt, Shape } from '../smoothing/kernel';
import { KdTree } from '../space/kd-tree';
import { Metric, RADIANS_PER_DEGREE } from '../space/metric';
import { NeighborSearch } from '../space/neighbor-search';
import { Points } from '../space/points';
import { Logs } from './logs';

/** The ellipse of the collars' covariance, which Lall and Ali give their horizontal kernel. */
export function collarEllipse(collars: Points): Metric {
  const count = collars.count;
  const xx = variance(collars.x, count),
    yy = variance(collars.y, count);
  const x = mean(collars.x, count),
    y = mean(collars.y, count);
  let xy = 0.0;
  for (let i = 0; i < count; i++) xy += ((collars.x[i] - x) * (collars.y[i] - y)) / (count - 1);
  const spread = sqrt((yy - xx) * (yy - xx) + 4 * xy * xy);
  // Collars on one line would give an ellipse of no width.
  const ratio = spread > 0 ? sqrt(max((xx + yy - spread) / (xx + yy + spread), 1e-4)) : 1;
  return new Metric(Math.atan2(2 * xy, yy - xx) / (2 * RADIANS_PER_DEGREE), 0, 0, ratio, 1);
}

/** How much each hole counts at a place: by a kernel of its distance, or 1 for each of the nearest. */
@final
export class HoleWeights {
  /** After `find`. A hole at the place itself has weight 1, times its area. */
  readonly holes: Integers;
  readonly squaredDistances: Doubles;
  readonly weights: Doubles;
  private readonly search: NeighborSearch;

  /** With an infinite bandwidth, the nearest `neighbors` count alike. `areas` may be null. */
  constructor(
    private logs: Logs,
    metric: Metric,
    private areas: Doubles,
    private shape: Shape,
    private bandwidth: f64,
    private neighbors: i32,
  ) {
    const sizes = Integers.zeros(logs.collars.count);
    let mostPieces = 1;
    for (let hole = 0; hole < logs.collars.count; hole++) mostPieces = max(mostPieces, ++sizes[logs.owners[hole]]);
    const search = new NeighborSearch(new KdTree(logs.collars, metric), neighbors + 1 + mostPieces, Infinity, 0);
    this.search = search;
    this.holes = search.indices;
    this.squaredDistances = search.squaredDistances;
    this.weights = Doubles.uninitialized(neighbors + 1);
  }

  /** Returns how many holes count. No piece of the hole whose number is `excluded` does; −1 for none. */
  find(x: f64, y: f64, excluded: i32): i32 {
    const holes = this.holes,
      squared = this.squaredDistances;
    let found = 0;
    for (let i = 0, all = this.search.find(x, y, 0); i < all; i++) {
      holes[found] = holes[i];
      squared[found] = squared[i];
      found += i32(this.logs.owners[holes[i]] != excluded);
    }
    const count = min(found, this.neighbors);
    // Weights fade out toward the first hole left over, so that none enters or leaves with a jump.
    const rim = found > count && squared[count] > 0 ? squared[count] : Infinity;
    for (let i = 0; i < count; i++) {
      let weight = 1.0;
      if (this.bandwidth < Infinity) {
        const share = squared[i] / rim;
        weight =
          (kernelAt(this.shape, sqrt(squared[i]) / this.bandwidth) / kernelAt(this.shape, 0)) * (1 - share * share);
        if (weight < 1e-15) return i;
      }
      this.weights[i] = this.areas.given ? weight * this.areas[holes[i]] : weight;
    }
    return count;
  }
}

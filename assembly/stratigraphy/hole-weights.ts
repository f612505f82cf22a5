import { Doubles, Integers } from '../memory/arrays';
import { kernelAt, Shape } from '../smoothing/kernel';
import { KdTree } from '../space/kd-tree';
import { Metric } from '../space/metric';
import { NeighborSearch } from '../space/neighbor-search';
import { Points } from '../space/points';

/** How much each hole counts at a place: by a kernel of its distance, or 1 for each of the nearest. */
@final
export class HoleWeights {
  /** After `find`. A hole at the place itself has weight 1. */
  readonly holes: Integers;
  readonly weights: Doubles;
  private readonly search: NeighborSearch;

  /** With an infinite bandwidth, the nearest `neighbors` count alike. */
  constructor(
    collars: Points,
    private shape: Shape,
    private bandwidth: f64,
    private neighbors: i32,
  ) {
    const search = new NeighborSearch(new KdTree(collars, Metric.euclidean()), neighbors + 1, Infinity, 0);
    this.search = search;
    this.holes = search.indices;
    this.weights = Doubles.uninitialized(neighbors + 1);
  }

  /** Returns how many holes count. Hole `excluded` does not; −1 for none. */
  find(x: f64, y: f64, excluded: i32): i32 {
    this.search.excluded = excluded;
    const found = this.search.find(x, y, 0);
    const count = min(found, this.neighbors);
    const squared = this.search.squaredDistances;
    this.weights.fill(1, count);
    if (this.bandwidth == Infinity) return count;
    // Weights fade out toward the first hole left over, so that none enters or leaves with a jump.
    const rim = found > count && squared[count] > 0 ? squared[count] : Infinity;
    for (let i = 0; i < count; i++) {
      const share = squared[i] / rim;
      const kernel = kernelAt(this.shape, sqrt(squared[i]) / this.bandwidth) / kernelAt(this.shape, 0);
      this.weights[i] = kernel * (1 - share * share);
      if (this.weights[i] < 1e-15) return i;
    }
    return count;
  }
}

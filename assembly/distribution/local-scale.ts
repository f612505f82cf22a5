import { mean } from '../math/statistics';
import { Doubles } from '../memory/arrays';
import { KdTree } from '../space/kd-tree';
import { Metric } from '../space/metric';
import { MovingSearch } from '../space/moving-search';
import { NeighborSearch } from '../space/neighbor-search';
import { Points } from '../space/points';

/** With their falling weights, these count as about seven samples. */
const NEIGHBORS = 20;
/** The mean over all samples counts as so many neighbors. */
const OVERALL_WEIGHT: f64 = 6;
/** The variogram was fitted to these same samples, so they flatter it: by about this many parts in their number. */
const FITTED_PARAMETERS: f64 = 5;

/** By how much the kriging variance near a place must be multiplied to match the errors of the samples there. */
@final
export class LocalScale {
  readonly search: MovingSearch;
  private readonly squared: Doubles;
  private readonly overall: f64;
  private readonly allowance: f64;
  private readonly slack: f64;
  /** After `at`: the sample at that place, or −1. */
  repeated: i32 = -1;

  /** `squaredErrors` are those of each sample from the others, over its kriging variance. */
  constructor(
    points: Points,
    private squaredErrors: Doubles,
    metric: Metric,
  ) {
    this.search = new MovingSearch(new NeighborSearch(new KdTree(points, metric), NEIGHBORS, Infinity, 0));
    this.squared = Doubles.uninitialized(NEIGHBORS);
    this.overall =
      (mean(squaredErrors, points.count) * points.count + OVERALL_WEIGHT) / (points.count + OVERALL_WEIGHT);
    this.allowance = 1 + FITTED_PARAMETERS / points.count;
    this.slack = points.roundOff();
  }

  /** Weights fall to nothing at the farthest neighbor, so the factor has no steps. */
  at(x: f64, y: f64, z: f64, excluded: i32): f64 {
    const count = this.search.find(x, y, z, excluded);
    const tree = this.search.search.tree,
      positions = this.search.positions,
      squared = this.squared;
    const mappedX = tree.map(0, x, y, z),
      mappedY = tree.map(1, x, y, z),
      mappedZ = tree.map(2, x, y, z);
    const barriers = tree.source.barriers;
    let farthest = 0.0;
    this.repeated = -1;
    for (let i = 0, least = 4 * this.slack * this.slack, points = tree.points; i < count; i++) {
      const position = positions[i];
      const east = points.x[position] - mappedX,
        north = points.y[position] - mappedY,
        up = points.z[position] - mappedZ;
      const sample = tree.indices[position];
      const round = barriers ? barriers.separation(tree.source.x[sample], tree.source.y[sample]) : 0;
      const distance = (squared[i] = east * east + north * north + up * up + round);
      if (distance > farthest) farthest = distance;
      if (distance <= least) {
        least = distance;
        this.repeated = sample;
      }
    }
    let total = OVERALL_WEIGHT;
    let sum = total * this.overall;
    for (let i = 0, perFarthest = 1 / farthest; i < count && farthest > 0; i++) {
      const closeness = 1 - squared[i] * perFarthest;
      total += closeness * closeness;
      sum += closeness * closeness * this.squaredErrors[tree.indices[positions[i]]];
    }
    return (this.allowance * sum) / total;
  }
}

import { KrigingSystem } from '../kriging/system';
import { padded } from '../linalg/panels';
import { Random } from '../math/random';
import { Doubles, Integers } from '../memory/arrays';
import { KdTree } from '../space/kd-tree';
import { Metric } from '../space/metric';
import { NeighborSearch } from '../space/neighbor-search';
import { Points } from '../space/points';
import { Covariance } from '../variogram/covariance';
import { addPanelLags, fillByRows } from '../variogram/covariances-among';
import { choosePath } from './path';
import { PathSearch } from './path-search';

/** Each search holds this many times fewer places than the next. */
const THINNING = 3;

/** A walk along a path, with each place's simple kriging weights on the nearest places before it. */
@final
export class Walk {
  /** The places in the order of visits, and which of those given each is. */
  readonly points: Points;
  readonly path: Integers;
  /** After `moveTo`: the neighbors, as steps of the path. */
  neighbors: Integers = changetype<Integers>(0);
  count: i32 = 0;
  /** After `weigh`. */
  variance: f64 = 0;
  /** How many systems needed a nugget to be stable. */
  stabilized: i32 = 0;
  /** Variances of measurement at the places as they were given, or null. */
  errors: Doubles = changetype<Doubles>(0);

  readonly capacity: i32;
  /** Over ever shorter beginnings of the path, so that a search wades through few places that are still to come. */
  private readonly searches: StaticArray<PathSearch> = new StaticArray<PathSearch>(24);
  private readonly system: KrigingSystem;
  /** From the place to each neighbor. Among barriers, they are the neighbors' own places. */
  private readonly offsets: Points;
  private step: i32 = 0;
  /** Between neighbors, laid out as the matrix is, so that one call fills it. */
  private readonly lags: Points;

  constructor(
    places: Points,
    readonly sampleCount: i32,
    metric: Metric,
    count: i32,
    radius: f64,
    perOctant: i32,
    random: Random,
  ) {
    const path = choosePath(places, sampleCount, metric, random);
    const width = padded(count);
    this.path = path;
    this.points = places.pick(path, places.count);
    this.capacity = width;
    this.system = new KrigingSystem(count, 0);
    this.offsets = Points.zeros(width);
    this.lags = Points.zeros((width * (width + 4)) / 2);
    for (let level = 0, size = places.count; size > 0; level++, size /= THINNING) {
      const earliest = new Points(this.points.x, this.points.y, this.points.z, size);
      earliest.barriers = places.barriers;
      const tree = new KdTree(earliest, metric);
      this.searches[level] = new PathSearch(new NeighborSearch(tree, count, radius, perOctant));
      if (size / THINNING < sampleCount) break;
    }
  }

  moveTo(step: i32): void {
    const points = this.points,
      offsets = this.offsets;
    let level = 0;
    for (let size = points.count / THINNING; size > step; size /= THINNING) level++;
    const search = unchecked(this.searches[level]);
    const x = points.x[step],
      y = points.y[step],
      z = points.z[step];
    const count = search.find(x, y, z, step);
    const neighbors = search.indices;
    this.neighbors = neighbors;
    this.count = count;
    this.step = step;
    if (points.barriers) {
      offsets.gather(points, neighbors, count);
      return;
    }
    for (let i = 0; i < count; i++)
      offsets.set(i, points.x[neighbors[i]] - x, points.y[neighbors[i]] - y, points.z[neighbors[i]] - z);
    for (let first = 0, end = 0; first < count; first += 4) end = addPanelLags(offsets, first, this.lags, end);
  }

  /** `nugget` is that of the simulated places; samples have the whole one. `weights` needs room for `capacity`. */
  weigh(covariance: Covariance, nugget: f64, weights: Doubles): void {
    const system = this.system,
      count = this.count;
    const width = padded(count);
    const variance = covariance.sill + nugget;
    this.variance = variance;
    if (count == 0 || covariance.sill == 0) {
      weights.fill(0, count);
      return;
    }
    // With the place's covariances as the values, the dual weights are the kriging weights.
    const points = this.points,
      step = this.step;
    if (points.barriers)
      covariance.between(points.x[step], points.y[step], points.z[step], this.offsets, count, weights);
    else covariance.between(0, 0, 0, this.offsets, count, weights);
    system.begin(count);
    do {
      if (points.barriers) fillByRows(covariance, this.offsets, this.lags.x, system.matrix);
      else covariance.between(0, 0, 0, this.lags, (width * (width + 4)) / 2, system.matrix.row(0));
      for (let i = 0; i < count; i++)
        system.matrix.set(i, i, this.neighbors[i] < this.sampleCount ? covariance.sill + covariance.nugget : variance);
      if (this.errors.given)
        for (let i = 0; i < count; i++)
          system.matrix.set(i, i, system.matrix.get(i, i) + this.errors[this.path[this.neighbors[i]]]);
      system.rows.setRow(0, weights, count);
    } while (!system.solve());
    system.dualWeights(weights);
    this.variance = max(variance + system.addedNugget - system.regression.squaredLengths[0], 0);
    if (system.jitter > 0) this.stabilized++;
  }
}

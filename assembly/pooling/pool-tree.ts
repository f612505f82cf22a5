import { Observations } from '../kriging/observations';
import { selectNth } from '../math/sort';
import { Doubles, Integers } from '../memory/arrays';
import { arenaMark, arenaRelease } from '../memory/runtime';
import { Metric } from '../space/metric';
import { Points } from '../space/points';
import { Covariance } from '../variogram/covariance';

/** Below this depth a node is halved by count, so that the way down to any sample fits in one neighborhood. */
const DEEPEST_BY_LENGTH = 16;

/**
 * A binary tree of the samples, in which each inner node is one more observation: the weighted mean of the samples
 * below it, at their centroid, with the smaller error of such a mean. Nodes are numbered from the samples on.
 */
@final
export class PoolTree {
  readonly observations: Observations;
  /** For each node: least x, y, z, then greatest x, y, z, in the search's metric. */
  readonly boxes: Doubles;
  /** For inner node `count + k`, at 2k and 2k + 1. */
  readonly children: Integers;
  readonly count: i32;
  private next: i32;
  private readonly order: Integers;
  /** The reciprocal of each node's noise, and what its mean errs by for not being the value at its centroid. */
  private readonly weights: Doubles;
  private readonly blurs: Doubles;
  private readonly lags: Points = Points.zeros(12);
  private readonly semivariances: Doubles = Doubles.zeros(12);

  constructor(
    samples: Observations,
    private covariance: Covariance,
    readonly metric: Metric,
  ) {
    const count = samples.points.count;
    const nodes = 2 * count - 1;
    const points = Points.zeros(nodes);
    points.barriers = samples.points.barriers;
    const values = Doubles.zeros(nodes).fill(samples.offset, nodes);
    const errors = Doubles.zeros(nodes);
    const covariates = Doubles.zeros(<i64>nodes * samples.covariateCount);
    const knownMean = samples.driftCount == 0 ? samples.offset : NaN;
    this.count = this.next = count;
    this.boxes = Doubles.uninitialized(6 * <i64>nodes);
    this.children = Integers.uninitialized(2 * <i64>count);
    this.order = Integers.sequence(count);
    this.weights = Doubles.uninitialized(nodes);
    this.blurs = Doubles.zeros(nodes);
    values.copy(samples.values, count);
    this.observations = new Observations(
      points,
      values,
      errors,
      covariates,
      samples.covariateCount,
      knownMean,
      samples.degree,
      samples.dimensions,
    );
    for (let k = 0; k < samples.covariateCount; k++)
      covariates.from(k * nodes).copy(samples.covariates.from(k * count), count);
    const floor = 1e-9 * covariance.sill + 1e-300;
    for (let i = 0; i < count; i++) {
      points.copyPoint(i, samples.points, i);
      errors[i] = samples.errorOf(i);
      this.weights[i] = 1 / (covariance.nugget + errors[i] + floor);
      for (let axis = 0; axis < 3; axis++)
        this.boxes[6 * i + axis] = this.boxes[6 * i + 3 + axis] = this.map(axis, points.x[i], points.y[i], points.z[i]);
    }
    this.build(0, count, 0);
  }


  @inline get root(): i32 {
    return this.next - 1;
  }

  /** One coordinate of a place in the search's metric. */
  map(axis: i32, x: f64, y: f64, z: f64): f64 {
    const points = this.observations.points;
    return this.metric.along(axis, x - points.x[0], y - points.y[0], z - points.z[0]);
  }

  /** Cutting the longest side in the middle keeps the samples of one line or hole together. */
  private build(start: i32, end: i32, depth: i32): i32 {
    const order = this.order,
      boxes = this.boxes;
    if (end - start == 1) return order[start];
    let widest = 0;
    let width = -1.0;
    let cut = 0.0;
    for (let axis = 0; axis < 3; axis++) {
      let least: f64 = Infinity,
        most: f64 = -Infinity;
      for (let i = start; i < end; i++) {
        least = min(least, boxes[6 * order[i] + axis]);
        most = max(most, boxes[6 * order[i] + axis]);
      }
      if (most - least <= width) continue;
      widest = axis;
      width = most - least;
      cut = (least + most) / 2;
    }
    let middle = start;
    for (let i = start; i < end; i++) if (boxes[6 * order[i] + widest] < cut) order.swap(i, middle++);
    if (middle == start || depth >= DEEPEST_BY_LENGTH) {
      const mark = arenaMark();
      const keys = Doubles.uninitialized(end - start);
      for (let i = start; i < end; i++) keys[i - start] = boxes[6 * order[i] + widest];
      middle = (start + end) >> 1;
      selectNth(keys, order.from(start), 0, end - start - 1, middle - start);
      arenaRelease(mark);
    }
    const first = this.build(start, middle, depth + 1);
    return this.join(first, this.build(middle, end, depth + 1));
  }

  private join(first: i32, second: i32): i32 {
    const node = this.next++;
    const observations = this.observations,
      points = observations.points,
      boxes = this.boxes;
    this.children[2 * (node - this.count)] = first;
    this.children[2 * (node - this.count) + 1] = second;
    const share = this.weights[second] / (this.weights[node] = this.weights[first] + this.weights[second]);
    const rest = 1 - share;
    blend(observations.values, node, first, second, share);
    for (let k = 0; k < observations.covariateCount; k++)
      blend(observations.covariates.from(k * points.count), node, first, second, share);
    for (let axis = 0; axis < 3; axis++) {
      const along = points.axis(axis),
        lags = this.lags.axis(axis);
      blend(along, node, first, second, share);
      lags[0] = along[first] - along[node];
      lags[1] = along[second] - along[node];
      lags[2] = along[first] - along[second];
      boxes[6 * node + axis] = min(boxes[6 * first + axis], boxes[6 * second + axis]);
      boxes[6 * node + 3 + axis] = max(boxes[6 * first + 3 + axis], boxes[6 * second + 3 + axis]);
    }
    const between = this.semivariances;
    const sill = this.covariance.sill;
    this.covariance.between(0, 0, 0, this.lags, 3, between);
    const own = 2 * (rest * (sill - between[0]) + share * (sill - between[1]) - rest * share * (sill - between[2]));
    this.blurs[node] = max(own, 0) + rest * rest * this.blurs[first] + share * share * this.blurs[second];
    // The system adds a whole nugget to every observation, where a mean has only its part of one.
    observations.errors[node] = 1 / this.weights[node] + this.blurs[node] - this.covariance.nugget;
    return node;
  }
}

function blend(column: Doubles, node: i32, first: i32, second: i32, share: f64): void {
  column[node] = column[first] + share * (column[second] - column[first]);
}

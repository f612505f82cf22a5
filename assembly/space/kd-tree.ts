import { low, minus, sumOfLanes, times } from '../math/simd';
import { Doubles, Integers } from '../memory/arrays';
import { Metric } from './metric';
import { Points } from './points';

export const LEAF_SIZE = 16;

/**
 * A balanced k-d tree over points mapped by a metric. Node 1 is the root and node n has children 2n and 2n + 1.
 * A node holds a run of positions, and splits it in the middle unless it has at most LEAF_SIZE points.
 */
@final
export class KdTree {
  /** The mapped points, by position. */
  readonly points: Points;
  /** The index, in the points given, of the point at each position. */
  readonly indices: Integers;
  /** For each node: least x, y, z, then greatest x, y, z. */
  readonly boxes: Doubles;
  /** For each node, the least index below it. */
  readonly leastIndices: Integers;
  /** The points as they were given. */
  readonly source: Points;
  private readonly metric: Metric;
  private originX: f64 = 0;
  private originY: f64 = 0;
  private originZ: f64 = 0;

  constructor(source: Points, metric: Metric) {
    const count = source.count;
    let nodes = 2;
    for (let size = count; size > LEAF_SIZE; size = (size + 1) >> 1) nodes *= 2;
    this.points = Points.zeros(count);
    this.indices = Integers.sequence(count);
    this.boxes = Doubles.uninitialized(6 * <i64>nodes);
    this.leastIndices = Integers.uninitialized(nodes);
    this.source = source;
    this.metric = metric;
    // Rotating coordinates that are far from zero would lose digits. Unrotated ones stay exact, and so do their ties.
    if (!metric.isotropic && count > 0) {
      this.originX = source.x[0];
      this.originY = source.y[0];
      this.originZ = source.z[0];
    }
    for (let i = 0; i < count; i++) {
      for (let axis = 0; axis < 3; axis++)
        this.points.axis(axis)[i] = this.map(axis, source.x[i], source.y[i], source.z[i]);
    }
    this.build(1, 0, count);
  }

  /** One coordinate of a place in the tree's own space. */
  @inline map(axis: i32, x: f64, y: f64, z: f64): f64 {
    return this.metric.along(axis, x - this.originX, y - this.originY, z - this.originZ);
  }

  /** Summed in the same order as for a point, so round-off cannot put a box farther away than a point in it. */
  @inline squaredDistanceToBox(node: i32, target: Doubles): f64 {
    const box = this.boxes.from(6 * node);
    const zero = f64x2.splat(0);
    const plane = f64x2.pmax(zero, f64x2.pmax(minus(box.pair(0), target.pair(0)), minus(target.pair(0), box.pair(3))));
    const height = f64x2.pmax(
      zero,
      f64x2.pmax(minus(box.splat(2), target.splat(2)), minus(target.splat(2), box.splat(5))),
    );
    return sumOfLanes(times(plane, plane)) + low(times(height, height));
  }

  private build(node: i32, start: i32, end: i32): void {
    const box = this.boxes.from(6 * node);
    let widest = 0;
    for (let axis = 0; axis < 3; axis++) {
      const coordinates = this.points.axis(axis);
      let least = f64x2.splat(Infinity);
      let most = f64x2.splat(-Infinity);
      for (let i = start; i < end; i += 2) {
        const pair = i + 1 < end ? coordinates.pair(i) : coordinates.splat(i);
        least = f64x2.pmin(least, pair);
        most = f64x2.pmax(most, pair);
      }
      box[axis] = min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1));
      box[axis + 3] = max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1));
      if (box[axis + 3] - box[axis] > box[widest + 3] - box[widest]) widest = axis;
    }
    let leastIndex = i32.MAX_VALUE;
    if (end - start > LEAF_SIZE) {
      const middle = (start + end) >> 1;
      this.partition(this.points.axis(widest), start, end - 1, middle);
      this.build(2 * node, start, middle);
      this.build(2 * node + 1, middle, end);
      leastIndex = min(this.leastIndices[2 * node], this.leastIndices[2 * node + 1]);
    } else {
      for (let i = start; i < end; i++) leastIndex = min(leastIndex, this.indices[i]);
    }
    this.leastIndices[node] = leastIndex;
  }

  /** Hoare's selection: no key before `middle` is greater than a key from there on. */
  private partition(keys: Doubles, first: i32, last: i32, middle: i32): void {
    // Pivots from a fixed pseudo-random sequence keep sorted and mirrored input from taking quadratic time.
    let state = <u32>last;
    while (first < last) {
      state = state * 1664525 + 1013904223;
      const pivot = keys[first + <i32>((<u64>state * <u64>(last - first + 1)) >> 32)];
      let left = first;
      let right = last;
      while (left <= right) {
        while (keys[left] < pivot) left++;
        while (keys[right] > pivot) right--;
        if (left <= right) this.swap(left++, right--);
      }
      if (right < middle) first = left;
      if (middle < left) last = right;
    }
  }


  @inline private swap(first: i32, second: i32): void {
    const points = this.points;
    const x = points.x[first],
      y = points.y[first],
      z = points.z[first];
    points.copyPoint(first, points, second);
    points.set(second, x, y, z);
    this.indices.swap(first, second);
  }
}

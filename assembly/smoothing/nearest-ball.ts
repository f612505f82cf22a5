import { high, low, minus, squaredLength } from '../math/simd';
import { Doubles, Integers } from '../memory/arrays';
import { KdTree, LEAF_SIZE } from '../space/kd-tree';

const BUCKETS = 256;

/** The value that would stand at `rank` if the values were sorted. Reorders them. */
export function selectRank(values: Doubles, count: i32, rank: i32): f64 {
  for (let first = 0, last = count - 1; first < last;) {
    const pivot = values[rank];
    let left = first;
    let right = last;
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      const held = values[left];
      values[left++] = values[right];
      values[right--] = held;
    }
    if (right < rank) first = left;
    if (rank < left) last = right;
  }
  return values[rank];
}

/**
 * The smallest ball that holds a given number of points. NeighborSearch keeps its finds sorted, which is too slow for
 * the hundreds that loess takes. This gathers all within a guessed radius, and then selects. They stay in the tree's
 * order, so the guess changes only the time taken.
 */
@final
export class NearestBall {
  /** After `find`: positions in the tree, and squared distances, of the points in or on the ball. */
  readonly positions: Integers;
  readonly squared: Doubles;
  squaredRadius: f64 = 0;
  /** The place to search around, in the tree's space. */
  readonly center: Doubles = Doubles.zeros(3);
  /** Points of this group are passed over; −1 for none. */
  excludedGroup: i32 = -1;
  private readonly histogram: Integers = Integers.uninitialized(BUCKETS + 1);
  private readonly spare: Doubles;
  private reach: f64 = 0;
  private count: i32 = 0;

  /** `groups`, in the order in which the tree was given its points, may be null. */
  constructor(
    private tree: KdTree,
    private groups: Integers,
  ) {
    const room = tree.points.count + 2;
    this.positions = Integers.uninitialized(room);
    this.squared = Doubles.uninitialized(room);
    this.spare = Doubles.uninitialized(room);
  }

  /** Returns how many points it found: more than wanted if there are ties, fewer if there are no more. */
  find(wanted: i32): i32 {
    const box = this.tree.boxes.from(6);
    let farthest = 0.0;
    for (let axis = 0; axis < 3; axis++) {
      const along = max(this.center[axis] - box[axis], box[axis + 3] - this.center[axis]);
      farthest += 1.01 * along * along;
    }
    this.reach = min(max(1.3 * this.squaredRadius, 1e-12 * farthest), farthest) + 1e-300;
    for (; ; this.reach *= 2) {
      this.gather();
      if (this.count >= wanted || !(this.reach < farthest)) break;
    }
    if (this.count == 0) return 0;
    this.squaredRadius = this.squaredDistanceOfRank(min(wanted, this.count) - 1);
    return this.keepWithin(this.squaredRadius);
  }

  private gather(): void {
    this.count = 0;
    this.visit(1, 0, this.tree.points.count);
    if (this.excludedGroup < 0) return;
    for (let i = 0; i < this.count; i++) {
      if (this.groups[this.tree.indices[this.positions[i]]] == this.excludedGroup) this.squared[i] = NaN;
    }
    this.count = this.keepWithin(this.reach);
  }

  private keepWithin(limit: f64): i32 {
    const positions = this.positions,
      squared = this.squared;
    let kept = 0;
    for (let i = 0, count = this.count; i < count; i++) {
      const distance = squared[i];
      positions[kept] = positions[i];
      squared[kept] = distance;
      kept += i32(distance <= limit);
    }
    return kept;
  }

  private squaredDistanceOfRank(rank: i32): f64 {
    const histogram = this.histogram.fill(0, BUCKETS + 1),
      squared = this.squared,
      spare = this.spare,
      count = this.count;
    const scale = BUCKETS / this.reach;
    for (let i = 0; i < count; i++) histogram[<i32>(squared[i] * scale)] += 1;
    let bucket = 0;
    while (rank >= histogram[bucket]) rank -= histogram[bucket++];
    let size = 0;
    for (let i = 0; i < count; i++) if (<i32>(squared[i] * scale) == bucket) spare[size++] = squared[i];
    return selectRank(spare, size, rank);
  }

  private visit(node: i32, start: i32, end: i32): void {
    const box = this.tree.boxes.from(6 * node),
      center = this.center,
      reach = this.reach;
    let nearest = 0.0;
    for (let axis = 0; axis < 3; axis++) {
      const along = max(0.0, max(box[axis] - center[axis], center[axis] - box[axis + 3]));
      nearest += along * along;
    }
    if (nearest > reach) return;
    if (end - start > 4 * LEAF_SIZE) {
      const middle = (start + end) >> 1;
      this.visit(2 * node, start, middle);
      this.visit(2 * node + 1, middle, end);
      return;
    }
    const xs = this.tree.points.x,
      ys = this.tree.points.y,
      zs = this.tree.points.z,
      positions = this.positions,
      squared = this.squared;
    const x = center.splat(0),
      y = center.splat(1),
      z = center.splat(2);
    let count = this.count;
    // Without branches: each point is written, and overwritten if it is too far.
    for (let i = start; i < end; i += 2) {
      const pair = squaredLength(minus(xs.pair(i), x), minus(ys.pair(i), y), minus(zs.pair(i), z));
      positions[count] = i;
      squared[count] = low(pair);
      count += i32(low(pair) <= reach);
      positions[count] = i + 1;
      squared[count] = high(pair);
      count += i32(high(pair) <= reach) & i32(i + 1 < end);
    }
    this.count = count;
  }
}

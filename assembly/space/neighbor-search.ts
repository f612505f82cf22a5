import { high, low, minus, squaredLength } from '../math/simd';
import { Doubles, Integers } from '../memory/arrays';
import { KdTree, LEAF_SIZE } from './kd-tree';

const ANY_OCTANT = -1;

/**
 * The nearest points of a tree, by count, radius and octant. Of two points equally far, the one with the lower
 * index is nearer. What is found, and its order, never depend on earlier queries. The way round any barriers counts as distance.
 */
export class NeighborSearch {
  /** After `find`: the neighbors' indices, nearest first. */
  readonly indices: Integers;
  /** After `find`: their squared distances in the tree's metric. */
  readonly squaredDistances: Doubles;
  /** Only points with a lower index are found: the ones already visited, in a sequential method. */
  indexLimit: i32 = i32.MAX_VALUE;
  /** A point that is passed over, or −1. */
  excluded: i32 = -1;
  /** Each point's hole or line, or null; and the most neighbors that one of them may give. */
  holes: Integers = changetype<Integers>(0);
  perHole: i32 = 0;
  /** Whether the neighbors are simply the nearest. */
  byDistanceAlone: bool;

  readonly tree: KdTree;
  readonly maxCount: i32;
  readonly squaredRadius: f64;
  readonly perOctant: i32;
  private readonly target: Doubles = Doubles.zeros(3);
  private count: i32 = 0;
  /** Nothing farther than this (squared) can still be a neighbor. */
  private reach: f64 = 0;
  private octant: i32 = ANY_OCTANT;
  /** The search under way fills the places from `start` up to `end`. */
  private start: i32 = 0;
  private end: i32 = 0;

  /** `radius` may be Infinity. `perOctant` limits the count in each octant (quadrant in 2-D); 0 for no limit. */
  constructor(tree: KdTree, maxCount: i32, radius: f64, perOctant: i32) {
    maxCount = min(maxCount, tree.points.count);
    perOctant = min(perOctant, maxCount);
    const capacity = max(maxCount, 8 * perOctant);
    this.indices = Integers.uninitialized(capacity);
    this.squaredDistances = Doubles.uninitialized(capacity);
    this.tree = tree;
    this.maxCount = maxCount;
    this.squaredRadius = radius * radius;
    this.perOctant = perOctant;
    this.byDistanceAlone = perOctant == 0;
  }

  /** Returns how many neighbors the place has. */
  find(x: f64, y: f64, z: f64): i32 {
    for (let axis = 0; axis < 3; axis++) this.target[axis] = this.tree.map(axis, x, y, z);
    this.count = 0;
    if (this.maxCount == 0) return 0;
    const barriers = this.tree.source.barriers;
    if (barriers) barriers.standAt(x, y);
    if (this.perOctant == 0) {
      this.searchOctant(ANY_OCTANT, this.maxCount);
      return this.count;
    }
    for (let octant = 0; octant < 8; octant++) this.searchOctant(octant, this.perOctant);
    for (let i = 1; i < this.count; i++) this.insert(0, i, this.indices[i], this.squaredDistances[i]);
    return min(this.count, this.maxCount);
  }

  private searchOctant(octant: i32, wanted: i32): void {
    this.octant = octant;
    this.start = this.count;
    this.end = this.count + wanted;
    this.reach = this.squaredRadius;
    this.visit(1, 0, this.tree.points.count);
  }

  /** Bit k of an octant's number is set on the lower side of axis k. */
  private boxMeetsOctant(node: i32): bool {
    const box = this.tree.boxes.from(6 * node);
    for (let axis = 0; axis < 3; axis++) {
      if ((this.octant >> axis) & 1 ? box[axis] >= this.target[axis] : box[axis + 3] < this.target[axis]) return false;
    }
    return true;
  }

  private visit(node: i32, start: i32, end: i32): void {
    if (this.tree.leastIndices[node] >= this.indexLimit) return;
    if (this.octant != ANY_OCTANT && !this.boxMeetsOctant(node)) return;
    if (end - start <= LEAF_SIZE) {
      this.scanLeaf(start, end);
      return;
    }
    const middle = (start + end) >> 1;
    const left = this.tree.squaredDistanceToBox(2 * node, this.target);
    const right = this.tree.squaredDistanceToBox(2 * node + 1, this.target);
    if (left <= right && left <= this.reach) this.visit(2 * node, start, middle);
    if (right <= this.reach) this.visit(2 * node + 1, middle, end);
    if (left > right && left <= this.reach) this.visit(2 * node, start, middle);
  }

  private scanLeaf(start: i32, end: i32): void {
    const points = this.tree.points;
    const x = this.target.splat(0),
      y = this.target.splat(1),
      z = this.target.splat(2);
    for (let i = start; i < end; i += 2) {
      const squared = squaredLength(minus(points.x.pair(i), x), minus(points.y.pair(i), y), minus(points.z.pair(i), z));
      if (low(squared) <= this.reach) this.offer(i, low(squared));
      if (high(squared) <= this.reach && i + 1 < end) this.offer(i + 1, high(squared));
    }
  }

  private offer(position: i32, squared: f64): void {
    const index = this.tree.indices[position];
    if (index >= this.indexLimit || index == this.excluded) return;
    const source = this.tree.source,
      barriers = source.barriers;
    if (barriers && (squared += barriers.separation(source.x[index], source.y[index])) > this.reach) return;
    if (this.octant != ANY_OCTANT) {
      let octant = 0;
      for (let axis = 0; axis < 3; axis++)
        octant |= i32(this.tree.points.axis(axis)[position] < this.target[axis]) << axis;
      if (octant != this.octant) return;
    }
    if (this.perHole > 0 && this.holeIsFull(index, squared)) return;
    const last = this.end - 1;
    if (this.count <= last) this.count++;
    else if (squared == this.reach && index > this.indices[last]) return;
    this.insert(this.start, this.count - 1, index, squared);
    if (this.count > last) this.reach = this.squaredDistances[last];
  }

  /** If the point's hole has its share of neighbors, the point can only take the place of that hole's farthest. */
  private holeIsFull(index: i32, squared: f64): bool {
    const holes = this.holes;
    for (let i = this.start, found = 0, hole = holes[index]; i < this.count; i++) {
      if (holes[this.indices[i]] != hole || ++found < this.perHole) continue;
      const farthest = this.squaredDistances[i];
      if (squared < farthest || (squared == farthest && index < this.indices[i]))
        this.insert(this.start, i, index, squared);
      if (this.count == this.end) this.reach = this.squaredDistances[this.end - 1];
      return true;
    }
    return false;
  }

  /** Puts a point in order among places `first` to `free`, overwriting the last of them. */
  @inline private insert(first: i32, free: i32, index: i32, squared: f64): void {
    const indices = this.indices;
    const distances = this.squaredDistances;
    for (; free > first; free--) {
      const before = distances[free - 1];
      if (before < squared || (before == squared && indices[free - 1] < index)) break;
      distances[free] = before;
      indices[free] = indices[free - 1];
    }
    distances[free] = squared;
    indices[free] = index;
  }
}

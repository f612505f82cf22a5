import { minus, squaredLength } from '../math/simd';
import { Doubles, Integers } from '../memory/arrays';
import { LEAF_SIZE } from '../space/kd-tree';
import { NeighborSearch } from '../space/neighbor-search';

/** A key is a squared distance whose last bits give way to the point's index, so that no two are equal. */
const INDEX_MASK: i64 = (1 << 25) - 1;
/** The candidates that a reach should hold, over the neighbors wanted. */
const SURPLUS: f64 = 1.35;

/**
 * A short cut past NeighborSearch for a path that fills space evenly, where the last place's reach tells the next
 * one's. It takes all within that reach and ranks them without a branch. Where that fails, the search answers.
 */
@final
export class PathSearch {
  private readonly keys: Doubles;
  private readonly ranked: Integers;
  private readonly capacity: i32;
  private readonly target: Doubles = Doubles.zeros(3);
  private count: i32 = 0;
  private squaredReach: f64 = 0;
  /** After `find`: the neighbors, nearest first. */
  indices: Integers;

  constructor(private search: NeighborSearch) {
    const capacity = 3 * search.maxCount + 2 * LEAF_SIZE;
    this.keys = Doubles.uninitialized(capacity + 4);
    this.ranked = Integers.uninitialized(capacity + 1);
    this.capacity = capacity;
    this.indices = search.indices;
  }

  /** Among the points before `limit`. Returns how many neighbors the place has. */
  find(x: f64, y: f64, z: f64, limit: i32): i32 {
    const search = this.search;
    const wanted = search.maxCount;
    search.indexLimit = limit;
    for (let axis = 0; axis < 3; axis++) this.target[axis] = search.tree.map(axis, x, y, z);
    // At an edge, the same number of neighbors needs a longer reach.
    for (let widening = 1; widening <= 2 && this.squaredReach > 0; widening++) {
      this.count = 0;
      const reach = min(widening * this.squaredReach, search.squaredRadius);
      if (!this.collect(1, 0, search.tree.points.count, reach)) break;
      if (this.count < wanted && reach < search.squaredRadius) continue;
      if (widening == 1) this.squaredReach = reach * (1 + 0.1 * (SURPLUS - <f64>min(this.count, 3 * wanted) / wanted));
      this.rank();
      return min(this.count, wanted);
    }
    const count = search.find(x, y, z);
    const guesses =
      search.perOctant == 0 &&
      search.tree.points.count <= INDEX_MASK &&
      limit >= wanted &&
      !search.tree.source.barriers;
    if (guesses)
      this.squaredReach = count == wanted ? SURPLUS * search.squaredDistances[count - 1] : search.squaredRadius;
    this.indices = search.indices;
    return count;
  }

  /** False if there are too many. */
  private collect(node: i32, start: i32, end: i32, reach: f64): bool {
    const tree = this.search.tree,
      target = this.target;
    while (end - start > LEAF_SIZE) {
      const middle = (start + end) >> 1;
      const left = tree.squaredDistanceToBox(2 * node, target) <= reach;
      if (tree.squaredDistanceToBox(2 * node + 1, target) > reach) {
        if (!left) return true;
        node = 2 * node;
        end = middle;
      } else {
        if (left && !this.collect(2 * node, start, middle, reach)) return false;
        node = 2 * node + 1;
        start = middle;
      }
    }
    const xs = tree.points.x,
      ys = tree.points.y,
      zs = tree.points.z;
    const keys = this.keys,
      indices = tree.indices,
      limit = i64x2.splat(this.search.indexLimit);
    const x = target.splat(0),
      y = target.splat(1),
      z = target.splat(2);
    let count = this.count;
    if (count + LEAF_SIZE > this.capacity) return false;
    for (let i = start; i < end; i += 2) {
      const squared = squaredLength(minus(xs.pair(i), x), minus(ys.pair(i), y), minus(zs.pair(i), z));
      const index = v128.load32x2_u(changetype<usize>(indices.from(i)));
      const key = v128.bitselect(index, squared, i64x2.splat(INDEX_MASK));
      const taken = i64x2.bitmask(v128.and(f64x2.le(squared, f64x2.splat(reach)), i64x2.lt_s(index, limit)));
      v128.store64_lane(changetype<usize>(keys.from(count)), key, 0);
      count += taken & 1;
      v128.store64_lane(changetype<usize>(keys.from(count)), key, 1);
      count += (taken >> 1) & i32(i + 1 < end);
    }
    this.count = count;
    return true;
  }

  /** A key's rank is the number of keys below it. */
  private rank(): void {
    const keys = this.keys,
      ranked = this.ranked,
      count = this.count;
    keys.from(count).fill(Infinity, 3);
    for (let i = 0; i < count; i += 4) {
      const upper = keys.pair(i),
        lower = keys.pair(i + 2);
      let upperRanks = i64x2.splat(0),
        lowerRanks = upperRanks;
      for (let j = 0; j < count; j++) {
        upperRanks = i64x2.sub(upperRanks, f64x2.lt(keys.splat(j), upper));
        lowerRanks = i64x2.sub(lowerRanks, f64x2.lt(keys.splat(j), lower));
      }
      ranked[i32x4.extract_lane(upperRanks, 0)] = i32x4.extract_lane(upper, 0) & (<i32>INDEX_MASK);
      ranked[i32x4.extract_lane(upperRanks, 2)] = i32x4.extract_lane(upper, 2) & (<i32>INDEX_MASK);
      ranked[i32x4.extract_lane(lowerRanks, 0)] = i32x4.extract_lane(lower, 0) & (<i32>INDEX_MASK);
      ranked[i32x4.extract_lane(lowerRanks, 2)] = i32x4.extract_lane(lower, 2) & (<i32>INDEX_MASK);
    }
    this.indices = ranked;
  }
}

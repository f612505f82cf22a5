import { minus, squaredLength } from '../math/simd';
import { Doubles, Integers } from '../memory/arrays';
import { LEAF_SIZE } from './kd-tree';
import { NeighborSearch } from './neighbor-search';
import { Points } from './points';

/** The pool's radius, over the neighborhood's, when it is to serve the next targets too. */
const POOL_MARGIN: f64 = 1.6;
/** A neighborhood is seldom this much wider than one near by. */
const USUAL_GROWTH: f64 = 1.3;
/** A ring of up to this many is searched one by one. */
const THIN_RING = 6;
/** Room for round-off in the triangle inequality. */
const SLACK: f64 = 1e-9;

/**
 * Finds the same neighbors as its NeighborSearch, but in the tree's order, and much faster when each target is near
 * the last, as on a grid. The distance to the farthest neighbor changes by no more than the target moves, so only a
 * thin ring of a small pool of candidates is in doubt.
 */
@final
export class MovingSearch {
  /** After `find`: the neighbors' positions in the tree, ascending. */
  readonly positions: Integers;

  private readonly positionOfIndex: Integers;
  private readonly pool: Points;
  private readonly poolPositions: Integers;
  private readonly poolCapacity: i32;
  private readonly squared: Doubles;
  private readonly ring: Integers;
  private readonly poolCenter: Doubles = Doubles.zeros(3);
  private readonly last: Doubles = Doubles.zeros(3);
  private readonly target: Doubles = Doubles.zeros(3);
  /** The pool holds every point within this distance of its center. */
  private poolRadius: f64 = -1;
  /** The last target's distance to its farthest neighbor, or the search radius if it had room for more. */
  private reach: f64 = -1;

  constructor(readonly search: NeighborSearch) {
    const tree = search.tree;
    const capacity = 8 * search.maxCount + 4 * LEAF_SIZE;
    this.positions = Integers.uninitialized(capacity);
    this.positionOfIndex = Integers.uninitialized(tree.points.count);
    this.pool = Points.zeros(capacity);
    this.poolPositions = Integers.uninitialized(capacity);
    this.poolCapacity = capacity;
    this.squared = Doubles.uninitialized(capacity);
    this.ring = Integers.uninitialized(capacity);
    for (let i = 0; i < tree.points.count; i++) this.positionOfIndex[tree.indices[i]] = i;
  }

  /** Which of `count` targets to take at this turn. When they are all the points, the tree's order keeps each near the last. */
  @inline targetAt(turn: i32, count: i32, firstLeftOut: i32): i32 {
    const tree = this.search.tree;
    return firstLeftOut == 0 && count == tree.points.count ? tree.indices[turn] : turn;
  }

  /** Returns how many neighbors the place has. Point `excluded` is passed over; −1 for none. */
  find(x: f64, y: f64, z: f64, excluded: i32): i32 {
    const search = this.search;
    this.last.copy(this.target, 3);
    for (let axis = 0; axis < 3; axis++) this.target[axis] = search.tree.map(axis, x, y, z);
    const step = this.distanceTo(this.last);
    const reach = this.reach;
    if (step < 4 * reach) {
      const outer = min(reach + step, USUAL_GROWTH * reach) * (1 + SLACK);
      if (
        outer + this.distanceTo(this.poolCenter) * (1 + SLACK) < this.poolRadius ||
        this.refillPool(outer * (step < 0.3 * reach ? POOL_MARGIN : 1 + 2 * SLACK))
      ) {
        // A point that was passed over may now be a neighbor, and bring the farthest one nearer.
        const inner = search.excluded < 0 ? max(reach - step, 0) * (1 - SLACK) : 0;
        search.excluded = excluded;
        const count = this.selectFromPool(inner, outer);
        if (count >= 0) return count;
      }
    }

    search.excluded = excluded;
    const count = search.find(x, y, z);
    const positions = this.positions;
    for (let i = 0; i < count; i++) {
      const position = this.positionOfIndex[search.indices[i]];
      let free = i;
      for (; free > 0 && positions[free - 1] > position; free--) positions[free] = positions[free - 1];
      positions[free] = position;
    }
    // Octants, holes, series and barriers break the bound on how fast the reach changes.
    const plain = search.byDistanceAlone && !search.tree.source.barriers;
    this.reach = plain
      ? sqrt(count == search.maxCount ? search.squaredDistances[count - 1] : search.squaredRadius)
      : -1;
    return count;
  }


  @inline private distanceTo(place: Doubles): f64 {
    const x = place[0] - this.target[0],
      y = place[1] - this.target[1],
      z = place[2] - this.target[2];
    return sqrt(x * x + y * y + z * z);
  }

  /** False if too many points lie that near. */
  private refillPool(radius: f64): bool {
    this.pool.count = 0;
    this.poolCenter.copy(this.target, 3);
    const fits = this.collect(1, 0, this.search.tree.points.count, radius * radius);
    this.pool.gather(this.search.tree.points, this.poolPositions, this.pool.count);
    this.poolRadius = fits ? radius * (1 - SLACK) : -1;
    return fits;
  }

  private collect(node: i32, start: i32, end: i32, squaredRadius: f64): bool {
    const tree = this.search.tree;
    const target = this.target;
    if (tree.squaredDistanceToBox(node, target) > squaredRadius) return true;
    if (end - start > LEAF_SIZE) {
      const middle = (start + end) >> 1;
      return (
        this.collect(2 * node, start, middle, squaredRadius) && this.collect(2 * node + 1, middle, end, squaredRadius)
      );
    }
    const pool = this.pool;
    let count = pool.count;
    if (count + LEAF_SIZE >= this.poolCapacity) return false;
    const xs = tree.points.x,
      ys = tree.points.y,
      zs = tree.points.z,
      poolPositions = this.poolPositions;
    const x = target[0],
      y = target[1],
      z = target[2];
    for (let i = start; i < end; i++) {
      const dx = xs[i] - x,
        dy = ys[i] - y,
        dz = zs[i] - z;
      poolPositions[count] = i;
      count += i32(dx * dx + dy * dy + dz * dz <= squaredRadius);
    }
    pool.count = count;
    return true;
  }

  /** All that is nearer than `inner` is a neighbor. Returns −1 if some lie beyond `outer`. Counting avoids branches. */
  private selectFromPool(inner: f64, outer: f64): i32 {
    const pool = this.pool,
      squared = this.squared,
      ring = this.ring,
      positions = this.positions;
    const size = pool.count;
    const x = this.target.splat(0),
      y = this.target.splat(1),
      z = this.target.splat(2);
    let squaredInner = inner * inner;
    let squaredOuter = outer * outer < this.search.squaredRadius ? outer * outer : this.search.squaredRadius;
    let candidates = 0;
    const xs = pool.x,
      ys = pool.y,
      zs = pool.z,
      limit = f64x2.splat(squaredOuter);
    // An odd count leaves one lane over, and NaN is within no limit.
    xs[size] = NaN;
    for (let i = 0; i < size; i += 2) {
      const pair = squaredLength(minus(xs.pair(i), x), minus(ys.pair(i), y), minus(zs.pair(i), z));
      const inside = i64x2.bitmask(f64x2.le(pair, limit));
      squared.setPair(i, pair);
      positions[candidates] = i;
      positions[candidates + (inside & 1)] = i + 1;
      candidates += popcnt(inside);
    }
    const poolPositions = this.poolPositions;
    let surplus = candidates - this.search.maxCount;
    if (this.search.excluded >= 0) {
      for (let i = 0, excluded = this.positionOfIndex[this.search.excluded]; i < candidates; i++) {
        if (poolPositions[positions[i]] != excluded) continue;
        squared[positions[i]] = -1;
        surplus--;
      }
    }
    if (surplus < 0 && squaredOuter < this.search.squaredRadius) return -1;
    let doubtful = 0;
    for (let i = 0; i < candidates; i++) {
      ring[doubtful] = positions[i];
      doubtful += i32(squared[positions[i]] >= squaredInner);
    }

    // The ring is cut where evenly spread points would have their last neighbor, and the part that has it is kept.
    for (let cuts = 0; cuts < 5 && doubtful > THIN_RING && surplus > 1; cuts++) {
      const cut = squaredOuter - ((squaredOuter - squaredInner) * (surplus + 0.5)) / doubtful;
      let beyond = 0;
      for (let i = 0; i < doubtful; i++) beyond += i32(squared[ring[i]] > cut);
      const keepsOuter = beyond > surplus;
      let kept = 0;
      for (let i = 0, dropped = keepsOuter ? 0 : (<i64>1) << 63; i < doubtful; i++) {
        const member = ring[i];
        const far = squared[member] > cut;
        ring[kept] = member;
        kept += i32(far == keepsOuter);
        squared[member] = reinterpret<f64>(reinterpret<i64>(squared[member]) | (dropped & -i64(far)));
      }
      doubtful = kept;
      if (keepsOuter) squaredInner = cut;
      else {
        squaredOuter = cut;
        surplus -= beyond;
      }
    }

    this.reach = sqrt(this.search.squaredRadius);
    for (; surplus >= 0; surplus--) {
      const place = this.farthestInRing(doubtful);
      if (surplus == 0) this.reach = sqrt(squared[ring[place]]);
      else squared[ring[place]] = -1;
      ring[place] = ring[--doubtful];
    }
    let count = 0;
    for (let i = 0; i < candidates; i++) {
      const member = positions[i];
      positions[count] = poolPositions[member];
      count += i32(squared[member] >= 0);
    }
    return count;
  }


  @inline private farthestInRing(count: i32): i32 {
    const squared = this.squared,
      ring = this.ring;
    const indices = this.search.tree.indices;
    let farthest = 0;
    // Distances are not negative, so their bits order them, and integers can be selected without a branch.
    let most = reinterpret<i64>(squared[ring[0]]);
    for (let i = 1; i < count; i++) {
      const bits = reinterpret<i64>(squared[ring[i]]);
      if (bits == most && indices[this.poolPositions[ring[i]]] > indices[this.poolPositions[ring[farthest]]])
        farthest = i;
      farthest = select(i, farthest, bits > most);
      most = select(bits, most, bits > most);
    }
    return farthest;
  }
}

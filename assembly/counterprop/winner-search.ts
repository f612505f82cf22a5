import { high, low, minus, sumOfLanes, timesPlus } from '../math/simd';
import { selectNth } from '../math/sort';
import { Doubles, Integers } from '../memory/arrays';
import { Rows } from './rows';

/** Units compared at once: four pairs. */
const BLOCK = 8;
/** A box's distance is summed in another order than a unit's, so it may come out this much too large. */
const ROUNDING: f64 = 1 - 1e-12;

/**
 * The units nearest to an input, in any number of dimensions; of two equally near, the earlier. On the unit sphere,
 * nearest means the largest dot product, and differences keep the digits that a dot product would lose.
 *
 * It is a k-d tree whose boxes grow when a unit moves, so it stays exact during training. Node n has children 2n and
 * 2n + 1. Leaves hold blocks of units component by component.
 */
@final
export class WinnerSearch {
  /** After `find`: the winners and their squared distances, nearest first. */
  readonly winners: Integers;
  readonly squaredDistances: Doubles;
  private readonly unitAt: Integers;
  private readonly slotOf: Integers;
  private readonly leafOfBlock: Integers;
  /** For each node, the earliest unit below it: among many at one place, the search goes straight there. */
  private readonly firstUnits: Integers;
  private readonly blocks: Doubles;
  private readonly boxes: Doubles;
  private readonly keys: Doubles;
  private readonly leafBlocks: i32;
  private count: i32 = 0;
  private input: Doubles = changetype<Doubles>(0);
  private wanted: i32 = 1;
  private found: i32 = 0;
  private reach: f64 = 0;

  /** Only the first `width` components count. `rows` may grow to `capacity`. Call `build` before `find`. */
  constructor(
    private rows: Rows,
    private width: i32,
    capacity: i32,
    mostWinners: i32,
  ) {
    const blockCount = (capacity + BLOCK - 1) / BLOCK;
    // Boxes exclude less in many dimensions, where scanning is the cheaper.
    const leafBlocks = width <= 3 ? 2 : width <= 5 ? 4 : 8;
    let nodes = 2;
    for (let size = blockCount; size > leafBlocks; size = (size + 1) >> 1) nodes *= 2;
    this.winners = Integers.uninitialized(mostWinners);
    this.squaredDistances = Doubles.uninitialized(mostWinners);
    this.unitAt = Integers.uninitialized(blockCount * BLOCK);
    this.slotOf = Integers.uninitialized(capacity);
    this.leafOfBlock = Integers.uninitialized(blockCount);
    this.firstUnits = Integers.uninitialized(nodes);
    this.blocks = Doubles.uninitialized(<i64>blockCount * BLOCK * width);
    this.boxes = Doubles.uninitialized(<i64>nodes * 2 * rows.stride);
    this.keys = Doubles.uninitialized(capacity);
    this.leafBlocks = leafBlocks;
  }

  /** Indexes all the rows, or with `only`, those where it is not negative. Allocates nothing. */
  build(only: Integers = changetype<Integers>(0)): WinnerSearch {
    this.count = 0;
    for (let unit = 0; unit < this.rows.count; unit++)
      if (!only.given || only[unit] >= 0) this.unitAt[this.count++] = unit;
    this.split(1, 0, (this.count + BLOCK - 1) / BLOCK);
    return this;
  }

  private split(node: i32, start: i32, end: i32): void {
    const rows = this.rows;
    const first = start * BLOCK;
    const last = min(end * BLOCK, this.count);
    const least = this.boxes.from(2 * node * rows.stride).fill(Infinity, this.width);
    const most = least.from(rows.stride).fill(-Infinity, this.width);
    least.from(this.width).fill(-Infinity, rows.stride - this.width);
    most.from(this.width).fill(Infinity, rows.stride - this.width);
    this.firstUnits[node] = i32.MAX_VALUE;
    for (let slot = first; slot < last; slot++) {
      this.growBox(node, rows.at(this.unitAt[slot]));
      this.firstUnits[node] = min(this.firstUnits[node], this.unitAt[slot]);
    }
    if (end - start <= this.leafBlocks) {
      this.blocks.from(first * this.width).fill(Infinity, (end - start) * BLOCK * this.width);
      this.leafOfBlock.from(start).fill(node, end - start);
      for (let slot = first; slot < last; slot++) this.store(slot, this.unitAt[slot]);
      return;
    }
    let widest = 0;
    for (let i = 1; i < this.width; i++) if (most[i] - least[i] > most[widest] - least[widest]) widest = i;
    for (let slot = first; slot < last; slot++) this.keys[slot] = rows.at(this.unitAt[slot])[widest];
    const middle = (start + end) >> 1;
    selectNth(this.keys, this.unitAt, first, last - 1, middle * BLOCK);
    this.split(2 * node, start, middle);
    this.split(2 * node + 1, middle, end);
  }


  @inline private growBox(node: i32, row: Doubles): void {
    const stride = this.rows.stride;
    const box = this.boxes.from(2 * node * stride);
    for (let i = 0; i < stride; i += 2) {
      box.setPair(i, f64x2.pmin(box.pair(i), row.pair(i)));
      box.setPair(stride + i, f64x2.pmax(box.pair(stride + i), row.pair(i)));
    }
  }

  private store(slot: i32, unit: i32): void {
    const row = this.rows.at(unit);
    const lane = this.blocks.from((slot & -BLOCK) * this.width + (slot & (BLOCK - 1)));
    for (let i = 0; i < this.width; i++) lane[i * BLOCK] = row[i];
    this.slotOf[unit] = slot;
  }

  /** To be called after a unit's row has changed. */
  moved(unit: i32): void {
    const slot = this.slotOf[unit];
    this.store(slot, unit);
    for (let node = this.leafOfBlock[slot / BLOCK]; node > 1; node >>= 1) this.growBox(node, this.rows.at(unit));
  }

  /** Returns how many were found: `wanted`, unless there are fewer units. */
  find(input: Doubles, wanted: i32): i32 {
    return this.findWithin(input, wanted, f64.MAX_VALUE);
  }

  /** The same answer, sooner for an input near the last one: the last winners bound how far the new ones can be. */
  findNext(input: Doubles, wanted: i32): i32 {
    if (this.found != wanted) return this.find(input, wanted);
    let farthest = 0.0;
    for (let i = 0; i < wanted; i++) farthest = max(farthest, this.rows.squaredDistance(this.winners[i], input));
    return this.findWithin(input, wanted, min(farthest / ROUNDING + f64.MIN_NORMAL_VALUE, f64.MAX_VALUE));
  }

  private findWithin(input: Doubles, wanted: i32, reach: f64): i32 {
    this.input = input;
    this.wanted = wanted;
    this.found = 0;
    this.reach = reach;
    this.visit(1, 0, (this.count + BLOCK - 1) / BLOCK);
    if (this.found > 0) return this.found;
    // Every distance overflowed.
    this.winners[0] = this.unitAt[0];
    this.squaredDistances[0] = f64.MAX_VALUE;
    return 1;
  }


  @inline nearest(input: Doubles): i32 {
    this.find(input, 1);
    return this.winners[0];
  }


  @inline private squaredDistanceToBox(node: i32): f64 {
    const stride = this.rows.stride;
    const box = this.boxes.from(2 * node * stride);
    const zero = f64x2.splat(0);
    let sum = zero;
    for (let i = 0; i < stride; i += 2) {
      const input = this.input.pair(i);
      const gap = f64x2.pmax(zero, f64x2.pmax(minus(box.pair(i), input), minus(input, box.pair(stride + i))));
      sum = timesPlus(gap, gap, sum);
    }
    return sumOfLanes(sum) * ROUNDING;
  }

  private visit(node: i32, start: i32, end: i32): void {
    if (this.reach == 0 && this.firstUnits[node] > this.winners[this.wanted - 1]) return;
    if (end - start <= this.leafBlocks) {
      this.scan(start, end);
      return;
    }
    const middle = (start + end) >> 1;
    const left = this.squaredDistanceToBox(2 * node);
    const right = this.squaredDistanceToBox(2 * node + 1);
    const leftFirst = left < right || (left == right && this.firstUnits[2 * node] < this.firstUnits[2 * node + 1]);
    if (leftFirst && left <= this.reach) this.visit(2 * node, start, middle);
    if (right <= this.reach) this.visit(2 * node + 1, middle, end);
    if (!leftFirst && left <= this.reach) this.visit(2 * node, start, middle);
  }

  private scan(start: i32, end: i32): void {
    const input = this.input;
    const width = this.width;
    let block = this.blocks.from(start * BLOCK * width);
    for (let slot = start * BLOCK; slot < end * BLOCK; slot += BLOCK) {
      let a = f64x2.splat(0),
        b = a,
        c = a,
        d = a;
      for (let i = 0; i < width; i++, block = block.from(BLOCK)) {
        const component = input.splat(i);
        a = addSquare(a, minus(block.pair(0), component));
        b = addSquare(b, minus(v128.load(changetype<usize>(block), 16), component));
        c = addSquare(c, minus(v128.load(changetype<usize>(block), 32), component));
        d = addSquare(d, minus(v128.load(changetype<usize>(block), 48), component));
      }
      const pair = f64x2.pmin(f64x2.pmin(a, b), f64x2.pmin(c, d));
      if (!v128.any_true(f64x2.le(pair, f64x2.splat(this.reach)))) continue;
      // With one winner wanted, only the block's nearest can be it.
      const limit = f64x2.splat(this.wanted == 1 ? min(low(pair), high(pair)) : this.reach);
      v128.store(NEAR, a);
      v128.store(NEAR, b, 16);
      v128.store(NEAR, c, 32);
      v128.store(NEAR, d, 48);
      let near =
        i64x2.bitmask(f64x2.le(a, limit)) |
        (i64x2.bitmask(f64x2.le(b, limit)) << 2) |
        (i64x2.bitmask(f64x2.le(c, limit)) << 4) |
        (i64x2.bitmask(f64x2.le(d, limit)) << 6);
      for (; near != 0; near &= near - 1)
        this.offer(this.unitAt[slot + ctz(near)], changetype<Doubles>(NEAR)[ctz(near)]);
    }
  }


  @inline private offer(unit: i32, squared: f64): void {
    const winners = this.winners;
    const distances = this.squaredDistances;
    const last = this.wanted - 1;
    let free = this.found;
    if (free <= last) this.found++;
    else if (squared < this.reach || (squared == this.reach && unit < winners[last])) free = last;
    else return;
    for (; free > 0; free--) {
      const before = distances[free - 1];
      if (before < squared || (before == squared && winners[free - 1] < unit)) break;
      distances[free] = before;
      winners[free] = winners[free - 1];
    }
    distances[free] = squared;
    winners[free] = unit;
    if (this.found > last) this.reach = distances[last];
  }
}

/** Room for one block's distances. */
const NEAR = memory.data(8 * BLOCK, 16);


@inline
function addSquare(sum: v128, difference: v128): v128 {
  return timesPlus(difference, difference, sum);
}

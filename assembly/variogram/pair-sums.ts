import { minus, pairOf, plus, squaredLength, times, timesPlus } from '../math/simd';
import { Doubles, gather, Integers } from '../memory/arrays';
import { KdTree, LEAF_SIZE } from '../space/kd-tree';
import { Metric } from '../space/metric';
import { Points } from '../space/points';

/** Partners taken at once. */
const CHUNK = 256;
/** Neighboring pairs often share a bin. Separate sets of sums keep one addition from waiting for the last. */
const BANKS = 4;

/** For each distance bin, the sums over pairs from which a sample variogram follows. No pair is stored. */
@final
export class PairSums {
  private readonly tree: KdTree;
  private readonly first: Doubles;
  private readonly second: Doubles;
  /** By bin, then bank: the sum of lags, the sum of terms, the count, and a gap. One more bin takes the rejects. */
  private readonly sums: Doubles;
  /** For each pair of a chunk: its lag and term, and where its sums are. */
  private readonly entries: Doubles = Doubles.uninitialized(2 * CHUNK);
  private readonly places: Integers = Integers.uninitialized(CHUNK);
  /** Partners from `runStart` to `runEnd` are waiting for the current leaf. */
  private runStart: i32 = 0;
  private runEnd: i32 = 0;

  /**
   * A pair's term is the product of its differences in `first` and `second`, or with `robust` the square root of the
   * absolute difference. `direction`, if given, is a unit vector, the cosine of the tolerance, and the bandwidth.
   */
  constructor(
    points: Points,
    first: Doubles,
    second: Doubles,
    private cutoff: f64,
    private bins: i32,
    private robust: bool,
    private direction: Doubles,
  ) {
    const tree = new KdTree(points, Metric.euclidean());
    this.tree = tree;
    this.first = gather(first, tree.indices, points.count);
    this.second = gather(second, tree.indices, points.count);
    this.sums = Doubles.uninitialized(4 * BANKS * (bins + 1));
  }

  /** Adds the pairs whose earlier point is in a leaf that starts from `from` up to `to`: lags, terms, counts. */
  add(from: i32, to: i32, totals: Doubles): void {
    const bins = this.bins;
    this.sums.fill(0, 4 * BANKS * (bins + 1));
    this.visitLeaves(1, 0, this.tree.points.count, from, to);
    for (let i = 0; i < BANKS * bins; i++)
      for (let k = 0; k < 3; k++) totals[k * bins + i / BANKS] += this.sums[4 * i + k];
  }

  private visitLeaves(node: i32, start: i32, end: i32, from: i32, to: i32): void {
    if (end <= from || start >= to) return;
    if (end - start > LEAF_SIZE) {
      const middle = (start + end) >> 1;
      this.visitLeaves(2 * node, start, middle, from, to);
      this.visitLeaves(2 * node + 1, middle, end, from, to);
    } else if (start >= from) {
      this.runStart = this.runEnd = start;
      this.visitPartners(1, 0, this.tree.points.count, node, start, end);
      this.flushRun(start, end);
    }
  }

  private visitPartners(node: i32, start: i32, end: i32, leaf: i32, leafStart: i32, leafEnd: i32): void {
    if (end <= leafStart) return;
    const own = this.tree.boxes.from(6 * leaf);
    const other = this.tree.boxes.from(6 * node);
    let squaredGap = 0.0;
    for (let axis = 0; axis < 3; axis++) {
      const gap = max(0, max(other[axis] - own[axis + 3], own[axis] - other[axis + 3]));
      squaredGap += gap * gap;
    }
    if (squaredGap > this.cutoff * this.cutoff * (1 + 1e-9)) return;
    if (end - start > LEAF_SIZE) {
      const middle = (start + end) >> 1;
      this.visitPartners(2 * node, start, middle, leaf, leafStart, leafEnd);
      this.visitPartners(2 * node + 1, middle, end, leaf, leafStart, leafEnd);
      return;
    }
    if (start != this.runEnd || end - this.runStart > CHUNK) {
      this.flushRun(leafStart, leafEnd);
      this.runStart = start;
    }
    this.runEnd = end;
  }

  private flushRun(leafStart: i32, leafEnd: i32): void {
    for (let i = leafStart; i < leafEnd; i++) {
      const start = max(this.runStart, i + 1);
      this.measure(i, start, this.runEnd - start);
      if (this.direction.given) this.rejectOffDirection(i, start, this.runEnd - start);
      this.rejectAcrossBarriers(i, start, this.runEnd - start);
      this.accumulate(this.runEnd - start);
    }
  }

  private measure(point: i32, start: i32, count: i32): void {
    const points = this.tree.points;
    const xs = points.x.from(start),
      ys = points.y.from(start),
      zs = points.z.from(start);
    const firsts = this.first.from(start),
      seconds = this.second.from(start);
    const x = points.x.splat(point),
      y = points.y.splat(point),
      z = points.z.splat(point);
    const first = this.first.splat(point),
      second = this.second.splat(point);
    // A lag on the border of two bins belongs to the lower, whichever way round-off falls.
    const binsPerLength = f64x2.splat((this.bins / this.cutoff) * (1 - 1e-12));
    const rejects = f64x2.splat(this.bins);
    // Adding 2⁵² leaves a whole number in the low bits.
    const toInteger = f64x2.splat(4503599627370496.0);
    const entries = this.entries,
      places = this.places,
      robust = this.robust;
    for (let i = 0; i < count; i += 2) {
      const lag = f64x2.sqrt(squaredLength(minus(xs.pair(i), x), minus(ys.pair(i), y), minus(zs.pair(i), z)));
      const difference = minus(firsts.pair(i), first);
      const term = robust ? f64x2.sqrt(f64x2.abs(difference)) : times(difference, minus(seconds.pair(i), second));
      entries.setPair(2 * i, v128.shuffle<f64>(lag, term, 0, 2));
      entries.setPair(2 * i + 2, v128.shuffle<f64>(lag, term, 1, 3));
      const bin = plus(f64x2.floor(f64x2.pmin(times(lag, binsPerLength), rejects)), toInteger);
      v128.store64_lane(changetype<usize>(places.from(i)), v128.shuffle<i32>(bin, bin, 0, 2, 0, 2), 0);
    }
  }

  private rejectOffDirection(point: i32, start: i32, count: i32): void {
    const points = this.tree.points;
    const direction = this.direction;
    const squaredBandwidth = times(direction.splat(4), direction.splat(4));
    for (let i = 0; i < count; i += 2) {
      let along = f64x2.splat(0);
      for (let axis = 0; axis < 3; axis++) {
        along = timesPlus(
          direction.splat(axis),
          minus(points.axis(axis).pair(start + i), points.axis(axis).splat(point)),
          along,
        );
      }
      const lag = pairOf(this.entries[2 * i], this.entries[2 * i + 2]);
      const outsideCone = f64x2.lt(f64x2.abs(along), times(lag, direction.splat(3)));
      const outsideBand = f64x2.gt(minus(times(lag, lag), times(along, along)), squaredBandwidth);
      const rejected = i64x2.bitmask(v128.or(outsideCone, outsideBand));
      this.places[i] = select(this.bins, this.places[i], rejected & 1);
      this.places[i + 1] = select(this.bins, this.places[i + 1], rejected & 2);
    }
  }

  private rejectAcrossBarriers(point: i32, start: i32, count: i32): void {
    const barriers = this.tree.source.barriers,
      xs = this.tree.points.x,
      ys = this.tree.points.y;
    if (!barriers) return;
    for (let i = 0; i < count; i++)
      if (barriers.blocks(xs[point], ys[point], xs[start + i], ys[start + i])) this.places[i] = this.bins;
  }

  private accumulate(count: i32): void {
    const sums = this.sums,
      entries = this.entries,
      places = this.places;
    for (let i = 0; i < count; i++) {
      const sum = sums.from(4 * (BANKS * places[i] + (i & (BANKS - 1))));
      sum.setPair(0, plus(sum.pair(0), entries.pair(2 * i)));
      sum[2] += 1;
    }
  }
}

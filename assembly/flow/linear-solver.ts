// Solves Newton's equations. The matrix has the given diagonal, −ahead[i] at (i, i + stride) and −behind[i] at
// (i + stride, i) for each axis. No column sums to less than zero.
import { minus, plus, sumOfLanes, times, timesPlus } from '../math/simd';
import { Doubles } from '../memory/arrays';
import { CellSet } from './cell-set';
import { Faces } from './faces';

/** The share of the dropped fill-in that goes to the diagonal. All of it would keep column sums, but can be singular. */
const RELAXATION: f64 = 0.95;
const MAX_ITERATIONS = 400;

/**
 * Thomas's algorithm, for cells in a line. It works from both ends to the middle, so that two chains of divisions
 * overlap. The solution replaces `right`, and the faces' slopes are spoiled.
 */
export function solveLine(faces: Faces, diagonal: Doubles, right: Doubles, count: i32): void {
  const behind = faces.behind,
    ahead = faces.ahead;
  const middle = count >> 1;
  // A cell's solution is its `right`, plus a share of that of its neighbor toward the middle.
  let lowShare = 0.0,
    lowRight = 0.0,
    highShare = 0.0,
    highRight = 0.0;
  for (let i = 0, j = count - 1; i < middle; i++, j--) {
    const lowInverse = 1 / (diagonal[i] - behind[i - 1] * lowShare);
    lowRight = (right[i] + behind[i - 1] * lowRight) * lowInverse;
    right[i] = lowRight;
    lowShare = ahead[i] * lowInverse;
    ahead[i] = lowShare;
    if (j == middle) break;
    const highInverse = 1 / (diagonal[j] - ahead[j] * highShare);
    highRight = (right[j] + ahead[j] * highRight) * highInverse;
    right[j] = highRight;
    highShare = behind[j - 1] * highInverse;
    behind[j - 1] = highShare;
  }
  const pivot = diagonal[middle] - behind[middle - 1] * lowShare - ahead[middle] * highShare;
  let lower = (right[middle] + behind[middle - 1] * lowRight + ahead[middle] * highRight) / pivot;
  let higher = lower;
  right[middle] = lower;
  for (let i = middle - 1, j = middle + 1; i >= 0; i--, j++) {
    lower = right[i] + ahead[i] * lower;
    right[i] = lower;
    if (j == count) break;
    higher = right[j] + behind[j - 1] * higher;
    right[j] = higher;
  }
}

/**
 * BiCGSTAB on a set of cells, with the rest held still. The preconditioner is a relaxed modified incomplete LU factor,
 * (P − L) P⁻¹ (P − U). Its L and U are the matrix's own, so Eisenstat's trick gives the product with the matrix for free.
 */
@final
export class KrylovSolver {
  private readonly pivot: Doubles;
  private readonly inverse: Doubles;
  /** What the last sweeps left. Like `inverse`, they are zero next to the set. */
  private readonly upper: Doubles;
  private readonly lower: Doubles;
  private readonly residual: Doubles;
  private readonly shadow: Doubles;
  private readonly direction: Doubles;
  private readonly image: Doubles;
  private readonly correction: Doubles;
  /** From `multiply`: the result's product with itself. */
  private squares: f64 = 0;

  /** The first faces have a stride of one, and no stride is longer than the margin. */
  constructor(
    private readonly first: Faces,
    private readonly second: Faces,
    private readonly third: Faces,
    count: i32,
    margin: i32,
  ) {
    this.pivot = Doubles.zeros(count + 1);
    this.inverse = Doubles.zeros(count + margin + 1).from(margin);
    this.upper = Doubles.zeros(count + margin + 2);
    this.lower = Doubles.zeros(count + margin + 1).from(margin);
    this.residual = Doubles.zeros(count + 1);
    this.shadow = Doubles.zeros(count + 1);
    this.direction = Doubles.zeros(count + 1);
    this.image = Doubles.zeros(count + 1);
    this.correction = Doubles.zeros(count + 1);
  }

  /** Also starts the iteration, at residual = P (P − L)⁻¹ right, and clears `right`. Returns the residual's squared length. */
  private factor(set: CellSet, diagonal: Doubles, right: Doubles): f64 {
    const a = this.first,
      b = this.second,
      c = this.third;
    const inverse = this.inverse,
      lower = this.lower;
    let squares = 0.0;
    for (let run = 0; run < set.length; run += 2) {
      const end = set.bounds[run + 1];
      let last = 0.0,
        carried = 0.0;
      for (let i = set.bounds[run], j = i - b.stride, k = i - c.stride; i < end; i++, j++, k++) {
        const fromB = b.ahead[j] * (b.behind[j] + RELAXATION * (a.behind[j] + c.behind[j]));
        const fromC = c.ahead[k] * (c.behind[k] + RELAXATION * (a.behind[k] + b.behind[k]));
        const fromA = a.ahead[i - 1] * (a.behind[i - 1] + RELAXATION * (b.behind[i - 1] + c.behind[i - 1]));
        const pivot = diagonal[i] - fromB * inverse[j] - fromC * inverse[k] - fromA * last;
        const value = right[i] + b.behind[j] * lower[j] + c.behind[k] * lower[k] + a.behind[i - 1] * carried;
        this.pivot[i] = pivot;
        inverse[i] = last = 1 / pivot;
        lower[i] = carried = value * last;
        this.residual[i] = this.shadow[i] = this.direction[i] = value;
        right[i] = 0;
        squares += value * value;
      }
    }
    return squares;
  }

  /** upper = (P − U)⁻¹ vector. Two cells are done at once, which halves the chain of operations that wait on each other. */
  private sweepBack(set: CellSet, vector: Doubles): void {
    const a = this.first.ahead,
      b = this.second.ahead,
      c = this.third.ahead,
      inverse = this.inverse;
    const result = this.upper,
      beyondB = result.from(this.second.stride),
      beyondC = result.from(this.third.stride);
    const zero = f64x2.splat(0),
      one = f64x2.splat(1);
    for (let run = set.length - 2; run >= 0; run -= 2) {
      let carried = zero;
      for (let i = (set.bounds[run + 1] - 1) & ~1, start = set.bounds[run]; i >= start; i -= 2) {
        const scale = inverse.pair(i);
        const own = times(
          scale,
          timesPlus(b.pair(i), beyondB.pair(i), timesPlus(c.pair(i), beyondC.pair(i), vector.pair(i))),
        );
        const link = times(scale, a.pair(i));
        const both = timesPlus(link, f64x2.shuffle(own, zero, 1, 2), own);
        const pair = timesPlus(times(link, f64x2.shuffle(link, one, 1, 2)), carried, both);
        result.setPair(i, pair);
        carried = f64x2.shuffle(pair, pair, 0, 0);
      }
    }
  }

  /** result = P (P − L)⁻¹ A (P − U)⁻¹ vector. Returns its product with `other`. */
  private multiply(set: CellSet, diagonal: Doubles, vector: Doubles, result: Doubles, other: Doubles): f64 {
    this.sweepBack(set, vector);
    const a = this.first.behind.from(-1),
      b = this.second.behind.from(-this.second.stride),
      c = this.third.behind.from(-this.third.stride);
    const upper = this.upper,
      lower = this.lower,
      pivots = this.pivot,
      inverse = this.inverse,
      beforeB = lower.from(-this.second.stride),
      beforeC = lower.from(-this.third.stride);
    const zero = f64x2.splat(0),
      one = f64x2.splat(1);
    let product = zero,
      squares = zero;
    for (let run = 0; run < set.length; run += 2) {
      let carried = zero;
      for (let i = set.bounds[run], end = set.bounds[run + 1]; i < end; i += 2) {
        const scale = inverse.pair(i),
          pivot = pivots.pair(i);
        const given = timesPlus(minus(diagonal.pair(i), plus(pivot, pivot)), upper.pair(i), vector.pair(i));
        const own = times(scale, timesPlus(b.pair(i), beforeB.pair(i), timesPlus(c.pair(i), beforeC.pair(i), given)));
        const link = times(scale, a.pair(i));
        const both = timesPlus(link, f64x2.shuffle(zero, own, 0, 2), own);
        const pair = timesPlus(times(link, f64x2.shuffle(one, link, 0, 2)), carried, both);
        lower.setPair(i, pair);
        carried = f64x2.shuffle(pair, pair, 1, 1);
        const value = times(pivot, plus(upper.pair(i), pair));
        result.setPair(i, value);
        product = timesPlus(value, other.pair(i), product);
        squares = timesPlus(value, value, squares);
      }
    }
    this.squares = sumOfLanes(squares);
    return sumOfLanes(product);
  }

  /** Moves the solution along a vector, whose product is `image`. Returns the residual's product with the shadow. */
  private move(set: CellSet, solution: Doubles, length: f64, along: Doubles, image: Doubles): f64 {
    const residual = this.residual,
      shadow = this.shadow;
    const factor = f64x2.splat(length);
    let product = f64x2.splat(0),
      squares = product;
    for (let run = 0; run < set.length; run += 2) {
      for (let i = set.bounds[run], end = set.bounds[run + 1]; i < end; i += 2) {
        solution.setPair(i, timesPlus(factor, along.pair(i), solution.pair(i)));
        const left = minus(residual.pair(i), times(factor, image.pair(i)));
        residual.setPair(i, left);
        product = timesPlus(left, shadow.pair(i), product);
        squares = timesPlus(left, left, squares);
      }
    }
    this.squares = sumOfLanes(squares);
    return sumOfLanes(product);
  }

  /** Shrinks the residual by `reduction` if it can. `around` holds the set and its neighbors. The solution replaces `right`. */
  solve(set: CellSet, around: CellSet, diagonal: Doubles, right: Doubles, reduction: f64): void {
    const residual = this.residual,
      direction = this.direction,
      image = this.image;
    for (let run = 0; run < around.length && !set.whole; run += 2) {
      for (let i = around.bounds[run]; i < around.bounds[run + 1]; i++)
        this.inverse[i] = this.upper[i] = this.lower[i] = 0;
    }
    let rho = this.factor(set, diagonal, right);
    const goal = reduction * reduction * rho;
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      const alpha = rho / this.multiply(set, diagonal, direction, image, this.shadow);
      if (!isFinite(alpha)) break;
      this.move(set, right, alpha, direction, image);
      if (!(this.squares > goal)) break;
      const omega = this.multiply(set, diagonal, residual, this.correction, residual) / this.squares;
      if (!isFinite(omega)) break;
      const next = this.move(set, right, omega, residual, this.correction);
      if (!(this.squares > goal)) break;
      const beta = f64x2.splat((next / rho) * (alpha / omega));
      const minusOmega = f64x2.splat(-omega);
      rho = next;
      for (let run = 0; run < set.length; run += 2) {
        for (let i = set.bounds[run], end = set.bounds[run + 1]; i < end; i += 2)
          direction.setPair(
            i,
            timesPlus(beta, timesPlus(minusOmega, image.pair(i), direction.pair(i)), residual.pair(i)),
          );
      }
    }
    this.sweepBack(set, right);
    for (let run = 0; run < set.length; run += 2) {
      const start = set.bounds[run];
      right.from(start).copy(this.upper.from(start), set.bounds[run + 1] - start);
    }
  }
}

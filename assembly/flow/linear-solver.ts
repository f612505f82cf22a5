// Solves Newton's equations. The matrix has the given diagonal, −ahead[i] at (i, i + stride) and −behind[i] at
// (i + stride, i) for each axis. No column sums to less than zero.
import { addScaled, dot } from '../linalg/vectors';
import { plus, times, timesPlus } from '../math/simd';
import { Doubles } from '../memory/arrays';
import { arenaMark, arenaRelease } from '../memory/runtime';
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
 * BiCGSTAB with a relaxed modified incomplete LU factor. With columns scaled by its pivots the factor is
 * (I − L)(I − U), where L and U are the matrix's own, so Eisenstat's trick gives the product with the matrix for free.
 */
@final
export class KrylovSolver {
  private readonly inverse: Doubles;
  /** The scaled diagonal less two. */
  private readonly remainder: Doubles;
  private readonly upper: Doubles;
  private readonly lower: Doubles;

  /** The first faces have a stride of one, and no stride is longer than the margin. */
  constructor(
    private readonly first: Faces,
    private readonly second: Faces,
    private readonly third: Faces,
    private readonly count: i32,
    margin: i32,
  ) {
    this.inverse = Doubles.zeros(count + 2 * margin).from(margin);
    this.remainder = Doubles.zeros(count);
    this.upper = Doubles.zeros(count + margin + 2);
    this.lower = Doubles.zeros(count + margin).from(margin);
  }

  private factor(diagonal: Doubles): void {
    const a = this.first,
      b = this.second,
      c = this.third;
    const inverse = this.inverse;
    for (let i = 0, j = -b.stride, k = -c.stride; i < this.count; i++, j++, k++) {
      const fromB = b.ahead[j] * (b.behind[j] + RELAXATION * (a.behind[j] + c.behind[j]));
      const fromC = c.ahead[k] * (c.behind[k] + RELAXATION * (a.behind[k] + b.behind[k]));
      const fromA = a.ahead[i - 1] * (a.behind[i - 1] + RELAXATION * (b.behind[i - 1] + c.behind[i - 1]));
      inverse[i] = 1 / (diagonal[i] - fromB * inverse[j] - fromC * inverse[k] - fromA * inverse[i - 1]);
      this.remainder[i] = diagonal[i] * inverse[i] - 2;
    }
    this.scaleColumns(a);
    this.scaleColumns(b);
    this.scaleColumns(c);
  }

  private scaleColumns(faces: Faces): void {
    const behind = faces.behind,
      ahead = faces.ahead,
      inverse = this.inverse;
    for (let i = 0, j = faces.stride, count = this.count; i < count; i += 2, j += 2) {
      behind.setPair(i, times(behind.pair(i), inverse.pair(i)));
      ahead.setPair(i, times(ahead.pair(i), inverse.pair(j)));
    }
  }

  /** upper = (I − U)⁻¹ vector */
  private sweepBack(vector: Doubles): void {
    const a = this.first.ahead,
      b = this.second.ahead,
      c = this.third.ahead;
    const result = this.upper,
      beyondB = result.from(this.second.stride),
      beyondC = result.from(this.third.stride);
    let carried = 0.0;
    for (let i = this.count - 1; i >= 0; i--) {
      carried = vector[i] + b[i] * beyondB[i] + c[i] * beyondC[i] + a[i] * carried;
      result[i] = carried;
    }
  }

  /** lower = (I − L)⁻¹ vector */
  private sweepForward(vector: Doubles): void {
    const a = this.first.behind.from(-1),
      b = this.second.behind.from(-this.second.stride),
      c = this.third.behind.from(-this.third.stride);
    const result = this.lower,
      beforeB = result.from(-this.second.stride),
      beforeC = result.from(-this.third.stride);
    let carried = 0.0;
    for (let i = 0, count = this.count; i < count; i++) {
      carried = vector[i] + b[i] * beforeB[i] + c[i] * beforeC[i] + a[i] * carried;
      result[i] = carried;
    }
  }

  /** result = (I − L)⁻¹ A (I − U)⁻¹ vector */
  private multiply(vector: Doubles, result: Doubles): void {
    const count = this.count;
    const upper = this.upper,
      lower = this.lower,
      remainder = this.remainder;
    this.sweepBack(vector);
    for (let i = 0; i < count; i += 2) result.setPair(i, timesPlus(remainder.pair(i), upper.pair(i), vector.pair(i)));
    this.sweepForward(result);
    for (let i = 0; i < count; i += 2) result.setPair(i, plus(upper.pair(i), lower.pair(i)));
  }

  /** Shrinks the residual by `reduction` if it can. The solution replaces `right`, and the faces' slopes are spoiled. */
  solve(diagonal: Doubles, right: Doubles, reduction: f64): void {
    const count = this.count;
    const mark = arenaMark();
    this.factor(diagonal);
    this.sweepForward(right);
    const residual = this.lower.clone(count),
      shadow = residual.clone(count),
      direction = residual.clone(count);
    const image = Doubles.uninitialized(count),
      correction = Doubles.uninitialized(count);
    const solution = right.fill(0, count);
    let rho = dot(residual, residual, count);
    const goal = reduction * reduction * rho;
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      this.multiply(direction, image);
      const alpha = rho / dot(shadow, image, count);
      if (!isFinite(alpha)) break;
      addScaled(solution, alpha, direction, count);
      addScaled(residual, -alpha, image, count);
      if (!(dot(residual, residual, count) > goal)) break;
      this.multiply(residual, correction);
      const omega = dot(correction, residual, count) / dot(correction, correction, count);
      if (!isFinite(omega)) break;
      addScaled(solution, omega, residual, count);
      addScaled(residual, -omega, correction, count);
      if (!(dot(residual, residual, count) > goal)) break;
      const next = dot(shadow, residual, count);
      const beta = f64x2.splat((next / rho) * (alpha / omega));
      const minusOmega = f64x2.splat(-omega);
      rho = next;
      for (let i = 0; i < count; i += 2) {
        direction.setPair(
          i,
          timesPlus(beta, timesPlus(minusOmega, image.pair(i), direction.pair(i)), residual.pair(i)),
        );
      }
    }
    this.sweepBack(solution);
    for (let i = 0; i < count; i++) right[i] = this.upper[i] * this.inverse[i];
    arenaRelease(mark);
  }
}

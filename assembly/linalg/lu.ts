import { minus, times } from '../math/simd';
import { Doubles, Integers } from '../memory/arrays';
import { addScaled, dot } from './vectors';

/** row −= the sum of four consecutive rows, each times its own multiplier. */
function subtractFourRows(row: Doubles, multipliers: Doubles, rows: Doubles, stride: i32, count: i32): void {
  const m0 = multipliers.splat(0),
    m1 = multipliers.splat(1),
    m2 = multipliers.splat(2),
    m3 = multipliers.splat(3);
  const second = rows.from(stride),
    third = rows.from(2 * stride),
    fourth = rows.from(3 * stride);
  let i = 0;
  for (; i + 2 <= count; i += 2) {
    const half = minus(minus(row.pair(i), times(m0, rows.pair(i))), times(m1, second.pair(i)));
    row.setPair(i, minus(minus(half, times(m2, third.pair(i))), times(m3, fourth.pair(i))));
  }
  if (i < count) for (let k = 0; k < 4; k++) row[i] -= multipliers[k] * rows[k * stride + i];
}

/** Gaussian elimination with row pivoting, for square matrices that are not symmetric. */
@final
export class PivotedLU {
  /** Row by row. Fill it, then call `factor`. */
  readonly elements: Doubles;
  private readonly pivotRows: Integers;
  readonly size: i32;

  constructor(size: i32) {
    this.elements = Doubles.uninitialized(<i64>size * size);
    this.pivotRows = Integers.uninitialized(size);
    this.size = size;
  }


  @inline row(index: i32): Doubles {
    return this.elements.from(index * this.size);
  }

  /** Factors in place. False if a pivot's magnitude is not above the floor. */
  factor(pivotFloor: f64): bool {
    const size = this.size;
    // Four columns at a time, so that the rest of the matrix is passed over a quarter as often.
    for (let first = 0; first < size; first += 4) {
      const end = min(first + 4, size);
      for (let column = first; column < end; column++) {
        this.bringUpPivot(column);
        const pivotRow = this.row(column);
        if (!(abs(pivotRow[column]) > pivotFloor)) return false;
        for (let k = first; k < column; k++)
          addScaled(pivotRow.from(end), -pivotRow[k], this.row(k).from(end), size - end);
        for (let i = column + 1; i < size; i++) {
          const row = this.row(i);
          row[column] /= pivotRow[column];
          for (let k = column + 1; k < end; k++) row[k] -= row[column] * pivotRow[k];
        }
      }
      for (let i = end; i < size; i++) {
        subtractFourRows(this.row(i).from(end), this.row(i).from(first), this.row(first).from(end), size, size - end);
      }
    }
    return true;
  }

  private bringUpPivot(column: i32): void {
    let best = column;
    for (let i = column + 1; i < this.size; i++) if (abs(this.row(i)[column]) > abs(this.row(best)[column])) best = i;
    this.pivotRows[column] = best;
    const upper = this.row(column);
    const lower = this.row(best);
    for (let k = 0; k < this.size; k++) {
      const held = upper[k];
      upper[k] = lower[k];
      lower[k] = held;
    }
  }

  /** vector = A⁻¹ vector */
  solve(vector: Doubles): void {
    const size = this.size;
    for (let i = 0; i < size; i++) {
      const pivoted = vector[this.pivotRows[i]];
      vector[this.pivotRows[i]] = vector[i];
      vector[i] = pivoted - dot(this.row(i), vector, i);
    }
    for (let i = size - 1; i >= 0; i--) {
      const row = this.row(i);
      vector[i] = (vector[i] - dot(row.from(i + 1), vector.from(i + 1), size - i - 1)) / row[i];
    }
  }
}

import { Doubles } from '../memory/arrays';
import { eliminateBlock, padded, PanelRows } from './panels';

/** Rows worked on together: at 2,000 columns they fit in a second-level cache while the factor streams past. */
export const ROWS_PER_SWEEP = 32;

/** A symmetric positive-definite matrix, then its factor L with L Lᵀ = A: the lower triangle, in panels. */
@final
export class Cholesky {
  private readonly elements: Doubles;
  private readonly reciprocals: Doubles;
  size: i32;

  constructor(capacity: i32) {
    const width = padded(capacity);
    this.elements = Doubles.zeros((<i64>width * (width + 4)) / 2);
    this.reciprocals = Doubles.uninitialized(width);
    this.size = capacity;
  }

  /** The row's first element; the others follow at every fourth place. */
  @inline row(index: i32): Doubles {
    const panel = index >> 2;
    return this.elements.from(8 * panel * (panel + 1) + (index & 3));
  }

  /** Only the lower triangle is stored, so column ≤ row. */
  @inline get(row: i32, column: i32): f64 {
    return this.row(row)[4 * column];
  }

  /** Only the lower triangle is stored, so column ≤ row. */
  @inline set(row: i32, column: i32, value: f64): void {
    this.row(row)[4 * column] = value;
  }

  setDiagonal(value: f64): void {
    const size = this.size;
    // Rows that only pad the last panel are set again by `factor`.
    for (let first = 0, block = this.elements; first < size; first += 4, block = block.from(4 * first + 16)) {
      block[0] = value;
      block[5] = value;
      block[10] = value;
      block[15] = value;
    }
  }

  leastOnDiagonal(): f64 {
    let least = f64x2.splat(Infinity);
    for (
      let first = 0, size = this.size, block = this.elements;
      first < size;
      first += 4, block = block.from(4 * first + 16)
    ) {
      for (let i = 0, rows = min(4, size - first); i < rows; i++) least = f64x2.pmin(least, block.splat(5 * i));
    }
    return f64x2.extract_lane(least, 0);
  }

  /** Sets columns 0 to index of a row. */
  setRow(index: i32, values: Doubles): void {
    const row = this.row(index);
    for (let i = 0; i <= index; i++) row[4 * i] = values[i];
  }

  /** Factors in place. False, with the contents overwritten, if a pivot (a squared diagonal of L) is not above the floor. */
  factor(pivotFloor: f64): bool {
    const width = padded(this.size);
    for (let row = this.size; row < width; row++) {
      for (let column = 0; column < row; column++) this.set(row, column, 0);
      this.set(row, row, 1 + 2 * pivotFloor);
    }
    for (let first = 0; first < width; first += ROWS_PER_SWEEP) {
      const end = min(first + ROWS_PER_SWEEP, width);
      for (let column = 0; column < end; column += 4) {
        const pivotRows = this.row(column);
        if (column >= first) {
          eliminateBlock(pivotRows, pivotRows, column, changetype<Doubles>(0));
          if (!this.factorDiagonalBlock(column, pivotFloor)) return false;
        }
        for (let row = max(first, column + 4); row < end; row += 4) {
          eliminateBlock(this.row(row), pivotRows, column, this.reciprocals);
        }
      }
    }
    return true;
  }

  /** Eliminates with the pivots' reciprocals and scales afterwards, so that no square root waits for another. */
  private factorDiagonalBlock(column: i32, pivotFloor: f64): bool {
    const block = this.row(column).from(4 * column);
    const pivot0 = block[0],
      a10 = block[1],
      a20 = block[2],
      a30 = block[3];
    const inverse0 = 1 / pivot0;
    const pivot1 = block[5] - a10 * inverse0 * a10;
    const a21 = block[6] - a20 * inverse0 * a10;
    const a31 = block[7] - a30 * inverse0 * a10;
    const inverse1 = 1 / pivot1;
    const pivot2 = block[10] - a20 * inverse0 * a20 - a21 * inverse1 * a21;
    const a32 = block[11] - a30 * inverse0 * a20 - a31 * inverse1 * a21;
    const inverse2 = 1 / pivot2;
    const pivot3 = block[15] - a30 * inverse0 * a30 - a31 * inverse1 * a31 - a32 * inverse2 * a32;
    if (!(pivot0 > pivotFloor && pivot1 > pivotFloor && pivot2 > pivotFloor && pivot3 > pivotFloor)) return false;

    const scale0 = sqrt(pivot0) * inverse0;
    const scale1 = sqrt(pivot1) * inverse1;
    const scale2 = sqrt(pivot2) * inverse2;
    const reciprocals = this.reciprocals.from(column);
    reciprocals[0] = scale0;
    reciprocals[1] = scale1;
    reciprocals[2] = scale2;
    reciprocals[3] = sqrt(pivot3) * (1 / pivot3);
    block[0] = sqrt(pivot0);
    block[1] = a10 * scale0;
    block[2] = a20 * scale0;
    block[3] = a30 * scale0;
    block[5] = sqrt(pivot1);
    block[6] = a21 * scale1;
    block[7] = a31 * scale1;
    block[10] = sqrt(pivot2);
    block[11] = a32 * scale2;
    block[15] = sqrt(pivot3);
    return true;
  }

  /** Replaces each of the first `count` rows b by L⁻¹b. Columns before `firstNonzero` must be zero, and are skipped. */
  forwardRows(rows: PanelRows, count: i32, firstNonzero: i32 = 0): void {
    const width = padded(this.size);
    const skipped = firstNonzero & ~3;
    const reciprocals = this.reciprocals.from(skipped);
    for (let first = 0; first < count; first += ROWS_PER_SWEEP) {
      const end = min(first + ROWS_PER_SWEEP, count);
      for (let column = skipped; column < width; column += 4) {
        const pivotRows = this.row(column).from(4 * skipped);
        for (let row = first; row < end; row += 4) {
          eliminateBlock(rows.row(row).from(4 * skipped), pivotRows, column - skipped, reciprocals);
        }
      }
    }
  }

  /** vector = L⁻¹ vector */
  forward(vector: Doubles): void {
    for (let i = 0, size = this.size; i < size; i++) {
      const row = this.row(i);
      let rest = vector[i];
      for (let j = 0; j < i; j++) rest -= row[4 * j] * vector[j];
      vector[i] = rest * this.reciprocals[i];
    }
  }

  /** vector = L⁻ᵀ vector */
  backward(vector: Doubles): void {
    for (let i = this.size - 1; i >= 0; i--) {
      const row = this.row(i);
      const solved = vector[i] * this.reciprocals[i];
      vector[i] = solved;
      for (let j = 0; j < i; j++) vector[j] -= row[4 * j] * solved;
    }
  }

  /** vector = A⁻¹ vector */
  solve(vector: Doubles): void {
    this.forward(vector);
    this.backward(vector);
  }

  /** log det A, or with `first` the part of it that the rows from there on add. */
  logDeterminant(first: i32 = 0): f64 {
    let sum = 0.0;
    for (let i = first; i < this.size; i++) sum -= Math.log(this.reciprocals[i]);
    return 2 * sum;
  }
}

import { Doubles } from '../memory/arrays';
import { PanelRows } from './panels';

/** A term counts as collinear with the earlier ones if they explain all but this share of its sum of squares. */
const DEPENDENT: f64 = 1e-16;

/** The dot product of two rows that are stored in panels, padding included. */
function rowDot(a: Doubles, b: Doubles, width: i32): f64 {
  let sum0 = 0.0,
    sum1 = 0.0,
    sum2 = 0.0,
    sum3 = 0.0;
  for (let i = 0; i < 4 * width; i += 16) {
    sum0 += a[i] * b[i];
    sum1 += a[i + 4] * b[i + 4];
    sum2 += a[i + 8] * b[i + 8];
    sum3 += a[i + 12] * b[i + 12];
  }
  return sum0 + sum1 + (sum2 + sum3);
}

/** Least squares by modified Gram–Schmidt. Rows 0 to terms − 1 are the terms, and the next is the response. */
@final
export class Regression {
  /** Entry (i, j), for j < i: how much of orthogonal row j was taken out of row i. */
  private readonly shares: Doubles;
  /** The sum of squares of each orthogonal row. The last is the residual sum of squares. */
  readonly squaredLengths: Doubles;

  constructor(readonly terms: i32) {
    this.shares = Doubles.zeros((terms + 1) * terms);
    this.squaredLengths = Doubles.zeros(terms + 1);
  }

  /** Makes the rows orthogonal in place, which leaves the residuals in the response. False if the terms are dependent. */
  fit(rows: PanelRows): bool {
    const terms = this.terms;
    const width = rows.width;
    for (let i = 0; i <= terms; i++) {
      const row = rows.row(i);
      let removed = 0.0;
      for (let j = 0; j < i; j++) {
        const earlier = rows.row(j);
        const share = rowDot(row, earlier, width) / this.squaredLengths[j];
        for (let k = 0; k < 4 * width; k += 4) row[k] -= share * earlier[k];
        this.shares[i * terms + j] = share;
        removed += share * share * this.squaredLengths[j];
      }
      this.squaredLengths[i] = rowDot(row, row, width);
      if (i < terms && !(this.squaredLengths[i] > DEPENDENT * removed)) return false;
    }
    return true;
  }

  /** The fitted response at a new place. Its `values` of the terms become those of the orthogonal terms. */
  predict(values: Doubles): f64 {
    const terms = this.terms;
    let fitted = 0.0;
    for (let i = 0; i < terms; i++) {
      for (let j = 0; j < i; j++) values[i] -= this.shares[i * terms + j] * values[j];
      fitted += this.shares[terms * terms + i] * values[i];
    }
    return fitted;
  }

  /** log det XᵀX, where the columns of X are the terms. */
  logDeterminant(): f64 {
    let sum = 0.0;
    for (let i = 0; i < this.terms; i++) sum += Math.log(this.squaredLengths[i]);
    return sum;
  }
}

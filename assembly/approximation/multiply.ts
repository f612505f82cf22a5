import { timesPlus } from '../math/simd';
import { Doubles } from '../memory/arrays';

/**
 * Four rows of a product: result(r, c) = Σ left[r · rowStep + k · termStep] · right[k · rightWidth + c] over the terms
 * k, in their order. The result's rows are `columns` long, which must be a multiple of four.
 */
export function multiplyFourRows(
  left: Doubles,
  rowStep: i32,
  termStep: i32,
  right: Doubles,
  rightWidth: i32,
  terms: i32,
  columns: i32,
  result: Doubles,
): void {
  const row = (<usize>rowStep) << 3;
  const leftStep = (<usize>termStep) << 3;
  const rightStep = (<usize>rightWidth) << 3;
  const end = changetype<usize>(left) + <usize>terms * leftStep;
  for (let column = 0; column < columns; column += 4) {
    let first0 = f64x2.splat(0),
      first1 = first0,
      first2 = first0,
      first3 = first0,
      second0 = first0,
      second1 = first0,
      second2 = first0,
      second3 = first0;
    let b = changetype<usize>(right.from(column));
    for (let a = changetype<usize>(left); a != end; a += leftStep, b += rightStep) {
      const first = v128.load(b);
      const second = v128.load(b, 16);
      let entry = v128.load64_splat(a);
      first0 = timesPlus(first, entry, first0);
      second0 = timesPlus(second, entry, second0);
      entry = v128.load64_splat(a + row);
      first1 = timesPlus(first, entry, first1);
      second1 = timesPlus(second, entry, second1);
      entry = v128.load64_splat(a + 2 * row);
      first2 = timesPlus(first, entry, first2);
      second2 = timesPlus(second, entry, second2);
      entry = v128.load64_splat(a + 3 * row);
      first3 = timesPlus(first, entry, first3);
      second3 = timesPlus(second, entry, second3);
    }
    result.setPair(column, first0);
    result.setPair(column + 2, second0);
    result.setPair(columns + column, first1);
    result.setPair(columns + column + 2, second1);
    result.setPair(2 * columns + column, first2);
    result.setPair(2 * columns + column + 2, second2);
    result.setPair(3 * columns + column, first3);
    result.setPair(3 * columns + column + 2, second3);
  }
}

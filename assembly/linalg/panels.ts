// A panel holds four rows of a matrix, interleaved: row r, column c is element 4c + r. Both operands of the
// micro-kernel are then read straight through, and every sum runs in column order, as in a plain loop.
import { minus, times, timesPlus } from '../math/simd';
import { Doubles } from '../memory/arrays';

/** The next multiple of four. */
@inline
export function padded(count: i32): i32 {
  return (count + 3) & ~3;
}

/** Rows that stand in whole panels, with zeros as padding. */
@final
export class PanelRows {
  readonly elements: Doubles;
  /** Padded number of columns. It may be lowered to reuse the storage for a smaller system. */
  width: i32;

  constructor(rows: i32, columns: i32) {
    this.elements = Doubles.zeros(<i64>padded(rows) * padded(columns));
    this.width = padded(columns);
  }

  /** The row's first element; the others follow at every fourth place. */
  @inline row(index: i32): Doubles {
    return this.elements.from((index & ~3) * this.width + (index & 3));
  }

  setRow(index: i32, values: Doubles, count: i32): void {
    const row = this.row(index);
    for (let i = 0; i < count; i++) row[4 * i] = values[i];
    for (let i = count, width = this.width; i < width; i++) row[4 * i] = 0;
  }

  getRow(index: i32, values: Doubles, count: i32): void {
    const row = this.row(index);
    for (let i = 0; i < count; i++) values[i] = row[4 * i];
  }
}

/**
 * The micro-kernel. From the 4 × 4 block of `rows` that starts at `column`, it subtracts the product of the earlier
 * columns of `rows` and `factor`. With `reciprocals` of the factor's diagonal it then solves against the factor's
 * triangle at that column; without, it stops there.
 */
export function eliminateBlock(rows: Doubles, factor: Doubles, column: i32, reciprocals: Doubles): void {
  let a = changetype<usize>(rows);
  let b = changetype<usize>(factor);
  const block = a + ((<usize>column) << 5);
  let upper0 = v128.load(block),
    lower0 = v128.load(block, 16);
  let upper1 = v128.load(block, 32),
    lower1 = v128.load(block, 48);
  let upper2 = v128.load(block, 64),
    lower2 = v128.load(block, 80);
  let upper3 = v128.load(block, 96),
    lower3 = v128.load(block, 112);
  for (; a != block; a += 32, b += 32) {
    const upper = v128.load(a);
    const lower = v128.load(a, 16);
    let entry = v128.load64_splat(b);
    upper0 = minus(upper0, times(upper, entry));
    lower0 = minus(lower0, times(lower, entry));
    entry = v128.load64_splat(b, 8);
    upper1 = minus(upper1, times(upper, entry));
    lower1 = minus(lower1, times(lower, entry));
    entry = v128.load64_splat(b, 16);
    upper2 = minus(upper2, times(upper, entry));
    lower2 = minus(lower2, times(lower, entry));
    entry = v128.load64_splat(b, 24);
    upper3 = minus(upper3, times(upper, entry));
    lower3 = minus(lower3, times(lower, entry));
  }
  // Each column is stored as soon as it is done. V8 would otherwise load all the entries first, and run out of registers.
  if (reciprocals.given) {
    const inverse = changetype<usize>(reciprocals.from(column));
    let entry = v128.load64_splat(inverse);
    upper0 = times(upper0, entry);
    lower0 = times(lower0, entry);
    v128.store(block, upper0);
    v128.store(block, lower0, 16);
    entry = v128.load64_splat(b, 8);
    upper1 = minus(upper1, times(upper0, entry));
    lower1 = minus(lower1, times(lower0, entry));
    entry = v128.load64_splat(inverse, 8);
    upper1 = times(upper1, entry);
    lower1 = times(lower1, entry);
    v128.store(block, upper1, 32);
    v128.store(block, lower1, 48);
    entry = v128.load64_splat(b, 16);
    upper2 = minus(upper2, times(upper0, entry));
    lower2 = minus(lower2, times(lower0, entry));
    entry = v128.load64_splat(b, 48);
    upper2 = minus(upper2, times(upper1, entry));
    lower2 = minus(lower2, times(lower1, entry));
    entry = v128.load64_splat(inverse, 16);
    upper2 = times(upper2, entry);
    lower2 = times(lower2, entry);
    v128.store(block, upper2, 64);
    v128.store(block, lower2, 80);
    entry = v128.load64_splat(b, 24);
    upper3 = minus(upper3, times(upper0, entry));
    lower3 = minus(lower3, times(lower0, entry));
    entry = v128.load64_splat(b, 56);
    upper3 = minus(upper3, times(upper1, entry));
    lower3 = minus(lower3, times(lower1, entry));
    entry = v128.load64_splat(b, 88);
    upper3 = minus(upper3, times(upper2, entry));
    lower3 = minus(lower3, times(lower2, entry));
    entry = v128.load64_splat(inverse, 24);
    upper3 = times(upper3, entry);
    lower3 = times(lower3, entry);
    v128.store(block, upper3, 96);
    v128.store(block, lower3, 112);
    return;
  }
  v128.store(block, upper0);
  v128.store(block, lower0, 16);
  v128.store(block, upper1, 32);
  v128.store(block, lower1, 48);
  v128.store(block, upper2, 64);
  v128.store(block, lower2, 80);
  v128.store(block, upper3, 96);
  v128.store(block, lower3, 112);
}

/** result[r] = (row r of the panel) · vector, whose elements lie `stride` apart, for each of the four rows. */
export function panelTimesVector(panel: Doubles, vector: Doubles, stride: i32, count: i32, result: Doubles): void {
  let upper = f64x2.splat(0);
  let lower = upper;
  for (let i = 0; i < count; i++) {
    const entry = vector.splat(i * stride);
    upper = timesPlus(panel.pair(4 * i), entry, upper);
    lower = timesPlus(panel.pair(4 * i + 2), entry, lower);
  }
  result.setPair(0, upper);
  result.setPair(2, lower);
}

/** result[r] = the squared length of row r of the panel. */
export function panelSquaredLengths(panel: Doubles, count: i32, result: Doubles): void {
  let upper = f64x2.splat(0);
  let lower = upper;
  for (let i = 0; i < count; i++) {
    upper = timesPlus(panel.pair(4 * i), panel.pair(4 * i), upper);
    lower = timesPlus(panel.pair(4 * i + 2), panel.pair(4 * i + 2), lower);
  }
  result.setPair(0, upper);
  result.setPair(2, lower);
}

// Arrays of data as users pass them.
import { isArrayLike } from './checks.js';
import { AquifoldError, counted, describe } from './errors.js';

/** An array or typed array. NaN, null and undefined mean missing. */
export type Column = ArrayLike<number | null | undefined>;

/** Squares and sums of squares of anything up to here stay finite. */
const MAX_MAGNITUDE = 1e100;

/** Checks only that it is an array, of the given length. */
export function checkLength(name: string, column: unknown, length?: number): ArrayLike<unknown> {
  if (!isArrayLike(column)) {
    throw new AquifoldError('invalid-data', `${name} must be an array or typed array, but is ${describe(column)}.`);
  }
  if (length !== undefined && column.length !== length) {
    throw new AquifoldError(
      'invalid-data',
      `${name} has ${counted(column.length, 'element')}, but the arrays beside it have ${length}. They must be equally long.`,
    );
  }
  return column;
}

/** A checked copy of elements `start` to `end`, with NaN for missing ones. */
export function copyNumbers(name: string, column: ArrayLike<unknown>, start = 0, end = column.length): Float64Array {
  if (column instanceof Float64Array) {
    // The usual case, with nothing missing or too large, is one block copy.
    let row = start;
    while (row < end && Math.abs(column[row]) <= MAX_MAGNITUDE) row++;
    if (row === end) return new Float64Array(column.subarray(start, end));
  }
  const numbers = new Float64Array(end - start);
  for (let i = start; i < end; i++) {
    const value = column[i] ?? NaN;
    if (typeof value !== 'number' || Math.abs(value) > MAX_MAGNITUDE) {
      throw new AquifoldError(
        'invalid-data',
        `${name}[${i}] is ${describe(value)}. Expected a number between -1e100 and 1e100, or NaN for a missing one.`,
      );
    }
    numbers[i - start] = value === value ? value : NaN;
  }
  return numbers;
}

export function readColumn(name: string, column: unknown, length?: number): Float64Array {
  return copyNumbers(name, checkLength(name, column, length));
}

export function pick(column: Float64Array, rows: ArrayLike<number>): Float64Array {
  const picked = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) picked[i] = column[rows[i]];
  return picked;
}

/** Elements `start` to `end` of the column repeated without end. */
export function cycled<Value>(column: ArrayLike<Value>, start: number, end: number): Value[] {
  return Array.from({ length: end - start }, (_, i) => column[(start + i) % column.length]);
}

/** The positions, below `count`, that pass the test. */
export function rowsWhere(count: number, test: (row: number) => boolean): Int32Array {
  const rows = new Int32Array(count);
  let found = 0;
  for (let row = 0; row < count; row++) if (test(row)) rows[found++] = row;
  return found === count ? rows : rows.slice(0, found);
}

export function joinColumns(columns: readonly Float64Array[]): Float64Array {
  const joined = new Float64Array(columns.reduce((length, column) => length + column.length, 0));
  columns.reduce((start, column) => (joined.set(column, start), start + column.length), 0);
  return joined;
}

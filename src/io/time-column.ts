// A column as the time of samples or targets.
import type { TimeKind } from '../core/times.js';
import { parseDate, readDates } from './dates.js';
import type { Table } from './table.js';

/** Smaller numbers, such as years or days from a start, are no spreadsheet's dates unless the column says so. */
const LEAST_SERIAL = 10_000;

function holdsDates(table: Table, column: string): boolean {
  if (!table.isNumeric(column)) return true;
  const least = /date|datum|fecha/i.test(column) ? 0 : LEAST_SERIAL;
  const isDate = (number: number): boolean => number >= least && !Number.isNaN(parseDate(String(number)));
  return [...new Set(table.numbers(column))].every((number) => Number.isNaN(number) || isDate(number));
}

/** Dates, with null where missing, or else plain numbers. `kind` is that of a model which they must suit. */
export function readTimeColumn(table: Table, column: string, kind?: TimeKind): (Date | null)[] | Float64Array {
  if (kind ? kind === 'numbers' : !holdsDates(table, column)) return table.numbers(column);
  return Array.from(readDates(table, column), (time) => (Number.isNaN(time) ? null : new Date(time)));
}

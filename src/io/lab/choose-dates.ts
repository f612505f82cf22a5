// The rows of one date, of a period, or of each location's latest.
import { invalidOption } from '../../core/checks.js';
import { rowsWhere } from '../../core/columns.js';
import { AquifoldError, counted, describe } from '../../core/errors.js';
import { dateReadings, DAY, formatDate, parseDate, type DateOrder } from '../dates.js';
import { namedColumn } from '../find-columns.js';
import { partsOf, type Table } from '../table.js';
import { findDateColumn } from './repeats.js';

const EXPECTED = 'latest, a date such as 2024-03-31, 2024-03 or 2024, or a period such as 2024-01..2024-06';

export interface DateChoice {
  readonly column: string;
  /** From this time up to, and without, that. Missing for the latest. */
  readonly period?: readonly [number, number];
}

/** The year, month, day or moment that a text names. Its day comes before its month only if that is clear. */
export function periodOf(text: string, dateOrder?: DateOrder): [number, number] {
  const readings = (dateOrder ? [dateOrder] : (['day-first', 'month-first'] as const)).map((order) =>
    parseDate(text, order, true),
  );
  const [start, ...others] = new Set(readings.filter((time) => !Number.isNaN(time)));
  if (start === undefined || (others.length > 0 && !text.includes('.'))) throw invalidOption('date', EXPECTED, text);
  const parts = /^\d{5,}$/.test(text) ? 3 : text.match(/\d+|\p{L}{3,}/gu)!.length;
  const end = new Date(start);
  if (parts < 3) end.setUTCMonth(end.getUTCMonth() + (parts === 1 ? 12 : 1));
  return [start, parts < 3 ? end.getTime() : start + (text.includes(':') ? 1 : DAY)];
}

/** `given` may start with "COLUMN=". */
export function readDateChoice(table: Table, given: string): DateChoice {
  if (typeof given !== 'string') throw invalidOption('date', EXPECTED, given);
  const [, named, text] = /^(?:(.*)=)?\s*(.*?)\s*$/s.exec(given)!;
  const column = named === undefined ? findDateColumn(table) : namedColumn(table, named);
  if (column === undefined) {
    throw new AquifoldError(
      'invalid-option',
      `--date finds no column of dates in ${table.name}. Name it, as in --date COLUMN=${text}, from: ${table.columns.slice(0, 40).join(', ')}.`,
    );
  }
  if (text.toLowerCase() === 'latest') return { column };
  const [from, to = from, more] = text.split('..').map((end) => end.trim());
  const { dateOrder } = partsOf(table).source.options;
  const period = [from ? periodOf(from, dateOrder)[0] : -Infinity, to ? periodOf(to, dateOrder)[1] : Infinity] as const;
  if (more !== undefined || !(from || to) || period[0] >= period[1]) throw invalidOption('date', EXPECTED, given);
  return { column, period };
}

/** Of the rows that have a result, those of the last day in each group. */
function latestRows(times: Float64Array, groups: ArrayLike<number>, hasResult: readonly boolean[]): Int32Array {
  const days = times.map((time, row) => (hasResult[row] ? Math.floor(time / DAY) : NaN));
  const last = new Float64Array(times.length).fill(-Infinity);
  days.forEach((day, row) => day > last[groups[row]] && (last[groups[row]] = day));
  return rowsWhere(times.length, (row) => days[row] === last[groups[row]]);
}

/** For the latest, `groups` gives each row's location as the first row there. */
export function chooseDates(
  table: Table,
  { column, period }: DateChoice,
  latest?: { groups: ArrayLike<number>; hasResult: readonly boolean[] },
): { table: Table; note: string } {
  const { source, pick } = partsOf(table);
  const { readings, ambiguity } = dateReadings(table, column, true);
  const [rows, otherwise] = readings.map((times) =>
    Array.from(
      period
        ? rowsWhere(times.length, (row) => times[row] >= period[0] && times[row] < period[1])
        : latestRows(times, latest!.groups, latest!.hasResult),
    ),
  );
  if (ambiguity && String(rows) !== String(otherwise)) throw ambiguity;
  const [times] = readings;
  const spanOf = (chosen: ArrayLike<number>): string => {
    const sorted = Float64Array.from(chosen).filter(Number.isFinite).sort();
    return [...new Set([sorted[0], sorted.at(-1)!].map((time) => formatDate(time).slice(0, 10)))].join(' to ');
  };
  if (rows.length === 0) {
    const away = (time: number): number => Math.max(period![0] - time, time - period![1]);
    const dated = times.filter(Number.isFinite);
    const nearest = period && dated.length > 0 && dated.reduce((best, time) => (away(time) < away(best) ? time : best));
    const found =
      nearest === false || nearest === undefined
        ? 'No result has a date'
        : `Its dates run from ${spanOf(times)}, and the nearest is ${spanOf([nearest])}`;
    throw new AquifoldError('too-few-samples', `--date leaves no row of ${table.name}. ${found}.`);
  }
  const chosen = pick(rows);
  const undated = rowsWhere(times.length, (row) => Number.isNaN(times[row]));
  if (undated.length > 0) {
    source.warn(
      'undated-rows',
      `left out ${counted(undated.length, 'row')} with nothing in column ${describe(column)}.`,
      undated,
    );
    partsOf(chosen).source.warnings.push({ ...source.warnings.at(-1)!, rows: [] });
  }
  if (ambiguity)
    partsOf(chosen).source.warn(
      'ambiguous-dates',
      `the dates of column ${describe(column)} may be day-first or month-first. --date keeps the same rows either way; --date-order says which.`,
    );
  const span = ambiguity ? '' : `, ${spanOf(rows.map((row) => times[row]))}`;
  return { table: chosen, note: `--date kept ${counted(rows.length, 'row')} by column ${describe(column)}${span}.` };
}

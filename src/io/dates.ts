// Dates as people, laboratories and spreadsheets write them.
import { describe } from '../core/errors.js';
import { isMissingText } from './number-text.js';
import type { DATE_ORDERS } from './source.js';
import { partsOf, type Table } from './table.js';

export type DateOrder = (typeof DATE_ORDERS)[number];

export const DAY = 86_400_000;
/** The serial number that spreadsheets give to 1 January 1970. */
export const SERIAL_OF_1970 = 25_569;

/** How the months' names start in English, German, French, Spanish, Portuguese, Italian and Dutch. */
const MONTHS = [
  /^(j[aä]n|ene|gen)/,
  /^f[eé][bv]/,
  /^(m[aä]r|mrz|mrt|maa)/,
  /^a[pvb]r/,
  /^(ma[yig]|mei)/,
  /^(jun|juin|giu)/,
  /^(jul|juil|lug)/,
  /^a(ug|go|o[uû])/,
  /^se[pt]/,
  /^o[cktu]t/,
  /^nov/,
  /^d[eéi][cz]/,
];
const CLOCK = /[t, ]+(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([ap]m)? ?(?:z|utc|gmt)?(?:([+-])(\d\d):?(\d\d)?)?$/;

/** NaN for a day that the calendar lacks, such as 31 April. */
function dayOf(year: number, month: number, day: number): number {
  const date = new Date(Date.UTC(year, month - 1, day));
  return year >= 1000 && date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() : NaN;
}

/** A year of two digits lies between 1950 and 2049. */
const fullYear = (digits: string): number => Number(digits) + (digits.length !== 2 ? 0 : digits < '50' ? 2000 : 1900);

/** A whole number from 1800 to 2200 is a year, one of eight digits is YYYYMMDD, and any other is a spreadsheet's. */
function numberAsDate(number: number): number {
  if (Number.isInteger(number) && number >= 1800 && number <= 2200) return dayOf(number, 1, 1);
  if (number > 1e7) return dayOf(Math.floor(number / 1e4), Math.floor(number / 100) % 100, number % 100);
  return number > 2200 && number < 110_000 ? 1000 * Math.round(((number - SERIAL_OF_1970) * DAY) / 1000) : NaN;
}

function calendarDay(text: string, order: DateOrder): number {
  if (/^\d+([.,]\d+)?$/.test(text)) return numberAsDate(Number(text.replace(',', '.')));
  const parts = text.replace(/(?<=\d)(st|nd|rd|th)\b| de(?= )|[年月日]/g, ' ').match(/\d+|\p{L}+/gu) ?? [];
  const numbers = parts.filter((part) => /^\d/.test(part));
  const yearFirst = numbers[0]?.length === 4;
  if (parts.length < 2 || parts.length > 3 || numbers.length < parts.length - 1) return NaN;
  if (numbers.length < parts.length) {
    const month = MONTHS.findIndex((start) => start.test(parts.find((part) => !numbers.includes(part))!)) + 1;
    const [year, day = '1'] = yearFirst ? numbers : numbers.reverse();
    return dayOf(fullYear(year), month, Number(day));
  }
  const [first, second, third = 1] = numbers.map(Number);
  if (yearFirst) return dayOf(first, second, third);
  if (numbers.length === 2) return dayOf(second, first, 1);
  const year = fullYear(numbers[2]);
  return order === 'day-first' ? dayOf(year, second, first) : dayOf(year, first, second);
}

/**
 * Milliseconds since 1970, or NaN if the text is no date. A time without a zone counts as UTC. With `asWritten`, so does
 * one with a zone, which keeps it on its own calendar day.
 */
export function parseDate(text: string, order: DateOrder = 'day-first', asWritten = false): number {
  if (text.length > 60) return NaN;
  const tidy = text.normalize('NFKC').trim().toLowerCase();
  const clock = CLOCK.exec(tidy);
  if (!clock) return calendarDay(tidy, order);
  const [, hours, minutes, seconds = '0', half, sign, zoneHours, zoneMinutes = '0'] = clock;
  if (Number(hours) > (half ? 12 : 24) || Number(minutes) > 59 || parseFloat(seconds) > 60) return NaN;
  const hour = half ? (Number(hours) % 12) + (half === 'pm' ? 12 : 0) : Number(hours);
  const zone = sign && !asWritten ? Number(`${sign}1`) * (60 * Number(zoneHours) + Number(zoneMinutes)) : 0;
  const time = 60 * (60 * hour + Number(minutes) - zone) + Number(seconds.replace(',', '.'));
  return calendarDay(tidy.slice(0, clock.index), order) + Math.round(1000 * time);
}

/** "2024-03-01", with the time of day if there is one. */
export const formatDate = (time: number): string => new Date(time).toISOString().replace(/(T00:00:00)?\.000Z$/, '');

export interface DateReadings {
  /** The column's times, with NaN where missing: once, or day-first and month-first if nothing decides between them. */
  readonly readings: readonly Float64Array[];
  /** With two readings, the error that asks for the order. */
  readonly ambiguity?: Error;
}

export function dateReadings(table: Table, column: string, asWritten = false): DateReadings {
  const { source } = partsOf(table);
  const cells = table.text(column);
  const problem = (row: number, message: string): Error =>
    source.error(
      `${describe(cells[row])} ${message}`,
      `${table.lineNoun} ${table.lines[row]}, column ${describe(column)}`,
    );
  const given = source.use('dateOrder');
  const orders: DateOrder[] = given ? [given] : ['day-first', 'month-first'];
  const all = orders.map((order) => {
    const known = new Map<string, number>();
    return Float64Array.from(cells, (cell) => {
      if (!known.has(cell)) known.set(cell, parseDate(cell, order, asWritten));
      return known.get(cell)!;
    });
  });
  const failures = all.map((times) => times.findIndex((time, row) => Number.isNaN(time) && !isMissingText(cells[row])));
  const readings = all.filter((_, index) => failures[index] < 0);
  if (readings.length === 0) {
    const row = Math.max(...failures);
    const mixed = all.some((times) => !Number.isNaN(times[row]));
    const cause = mixed ? 'has its day and month in another order than the dates above it' : 'is not a date';
    throw problem(row, `${cause}${given ? ` in ${given} order` : ''}. Write it as 2024-03-31.`);
  }
  const [first, second] = readings;
  const unclear = second ? first.findIndex((time, row) => !Object.is(time, second[row])) : -1;
  // No country writes the month first with points.
  if (unclear < 0 || /^\d+\.\s?\d+\./.test(cells[unclear])) return { readings: [first] };
  const [dayFirst, monthFirst] = readings.map((times) => formatDate(times[unclear]));
  const advice = 'Add --date-order day-first for the first, or --date-order month-first for the second.';
  return { readings, ambiguity: problem(unclear, `could be ${dayFirst} or ${monthFirst}. ${advice}`) };
}

/** A column of dates as milliseconds since 1970, with NaN where missing. An unclear order of day and month is an error. */
export function readDates(table: Table, column: string): Float64Array {
  const { readings, ambiguity } = dateReadings(table, column);
  if (ambiguity) throw ambiguity;
  return readings[0];
}

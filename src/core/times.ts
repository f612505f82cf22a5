// Times as users pass them. Nothing here uses the binary.
import { copyNumbers } from './columns.js';
import { AquifoldError, describe } from './errors.js';

/** A number in any unit, a Date, or ISO text such as "2024-03-31" or "2024-03-31T14:00", which is UTC unless it says. */
export type Time = number | Date | string;

export type TimeColumn = ArrayLike<Time | null | undefined>;

/** Numbers keep their own unit, and dates become days since 1970. */
export type TimeKind = 'numbers' | 'dates';

export const DAY = 86_400_000;

const ISO = /^(\d{4}(?:-\d\d){0,2})(?:[T ](\d\d:\d\d[:.\d]*) ?(Z|[+-]\d\d:\d\d)?)?$/;

export function kindOfTimes(column: ArrayLike<unknown>): TimeKind {
  return Array.prototype.some.call(column, (time) => time && typeof time !== 'number') ? 'dates' : 'numbers';
}

/** Milliseconds since 1970, or NaN. */
export function parseIso(text: string): number {
  const [, day, clock = '00:00', zone = 'Z'] = ISO.exec(text) ?? [];
  // Some engines take 30 February for a day in March.
  return new Date(day).toJSON()?.startsWith(day) ? Date.parse(`${day}T${clock}${zone}`) : NaN;
}

/** Elements `start` to `end`, with NaN for missing ones. Among dates, a number is milliseconds, as from Date.now(). */
export function readTimes(
  name: string,
  column: ArrayLike<unknown>,
  kind: TimeKind,
  start = 0,
  end = column.length,
): Float64Array {
  if (kind === 'numbers') return copyNumbers(name, column, start, end);
  const known = new Map<string, number>();
  return new Float64Array(end - start).map((_, index) => {
    const given = column[start + index] ?? '';
    if (given === '' || Number.isNaN(given)) return NaN;
    const time =
      typeof given === 'string'
        ? (known.get(given) ?? known.set(given, parseIso(given)).get(given))
        : ((given as Date).getTime?.() ?? given);
    if (typeof time === 'number' && Math.abs(time) <= 8.64e15) return time / DAY;
    throw new AquifoldError(
      'invalid-data',
      `${name}[${start + index}] is ${describe(given)}. Expected a valid Date, or ISO text such as "2024-03-31".`,
    );
  });
}

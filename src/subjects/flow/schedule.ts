// Values that change through time, each holding until the next.
import { checkKeys, checkNumbers, invalidOption } from '../../core/checks.js';
import { LENGTH_UNITS, TIME_UNITS, type UnitSizes } from '../soil/units.js';
import { readTimes, type Clock } from './clock.js';
import { LENGTH } from './domain.js';
import type { Schedule } from './types.js';

export interface Timeline {
  readonly times: readonly number[];
  readonly values: Float64Array;
}

/** How a case counts time and length. */
export interface Scales {
  readonly clock: Clock;
  readonly units: UnitSizes;
}

export function readSchedule({ clock, units }: Scales, name: string, given: Schedule, isRate: boolean): Timeline {
  checkKeys(name, given, ['times', 'values', ...(isRate ? ['unit'] : [])]);
  const times = readTimes(clock, `${name}.times`, given.times, true);
  const values = Float64Array.from(checkNumbers(`${name}.values`, given.values, LENGTH, times.length));
  return {
    times,
    values: given.unit === undefined ? values : toRates(`${name}.unit`, given.unit, values, times, units),
  };
}

export function checkBegun(name: string, times: readonly number[], start: number): void {
  if (times[0] > start) throw invalidOption(`${name}[0]`, `no later than the start, ${start}`, times[0]);
}

/** The times at which the value changes. */
export const changesOf = ({ times, values }: Timeline): number[] => times.filter((_, i) => values[i] !== values[i - 1]);

/** Returns the function that gives the row in force at a time. Times must not go back. */
export function rowFinder(times: readonly number[]): (time: number) => number {
  let row = 0;
  return (time) => {
    while (times[row + 1] <= time) row++;
    return row;
  };
}

/**
 * Values in `unit` as rates in the case's units. With a length alone, such as 'mm', each value is the depth that falls
 * between its time and the next, and the last lasts as long as the one before, or a day.
 */
export function toRates(
  name: string,
  unit: unknown,
  values: Float64Array,
  times: readonly number[],
  sizes: UnitSizes,
): Float64Array {
  const [length, per, extra] = typeof unit === 'string' ? unit.split('/') : [];
  if (
    !Object.hasOwn(LENGTH_UNITS, length) ||
    (per !== undefined && !Object.hasOwn(TIME_UNITS, per)) ||
    extra !== undefined
  )
    throw invalidOption(name, "a depth for each row, such as 'mm', or a rate, such as 'mm/d' or 'in/h'", unit);
  const factor = LENGTH_UNITS[length as keyof typeof LENGTH_UNITS] / sizes.length();
  const period = per === undefined ? undefined : TIME_UNITS[per as keyof typeof TIME_UNITS] / sizes.time();
  const spanOf = (i: number): number =>
    i < 0 ? 1 / sizes.time() : i + 1 < times.length ? times[i + 1] - times[i] : spanOf(i - 1);
  return values.map((value, i) => (value * factor) / (period ?? spanOf(i)));
}

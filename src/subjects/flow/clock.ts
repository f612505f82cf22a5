// The times of a flow case, which may be given as dates.
import { checkNumber, checkNumbers, invalidOption, isArrayLike } from '../../core/checks.js';
import { AquifoldError } from '../../core/errors.js';
import { DAY, parseIso, type Time } from '../../core/times.js';
import type { UnitSizes } from '../soil/units.js';
import { checkLimit, TIME } from './domain.js';

const MAX_TIMES = 1_000_000;

export interface Clock {
  /** A date as the time since the start. Anything else is returned as it is, for the caller to check. */
  timeOf(name: string, given: unknown): unknown;
  timesOf(name: string, given: unknown): unknown;
  /** Makes this time 0, if it is a date and there is none yet. */
  startAt(name: string, given: unknown): void;
  /** Time 0 in milliseconds since 1970, once a date has been met. */
  start(): number | undefined;
}

const isDate = (given: unknown): given is string | Date => typeof given === 'string' || given instanceof Date;

function readDate(name: string, given: unknown): number {
  const instant = given instanceof Date ? given.getTime() : typeof given === 'string' ? parseIso(given) : NaN;
  if (Number.isNaN(instant)) throw invalidOption(name, "a number, or a date such as '2020-01-31'", given);
  return instant;
}

export function openClock(start: unknown, units: UnitSizes): Clock {
  let origin = start === undefined ? undefined : readDate('start', start);
  const timeOf = (name: string, given: unknown): unknown => {
    if (!isDate(given)) return given;
    const instant = readDate(name, given);
    if (origin === undefined)
      throw new AquifoldError('invalid-option', `${name} is a date, but time 0 has none. Give the case a start.`);
    return (instant - origin) / (DAY * units.time());
  };
  return {
    timeOf,
    timesOf: (name, given) => (Array.isArray(given) ? given.map((each, i) => timeOf(`${name}[${i}]`, each)) : given),
    startAt: (name, given) => void (isDate(given) && (origin ??= readDate(name, given))),
    start: () => origin,
  };
}

/** Times in ascending order. Those of a schedule may begin before time 0, and the first dated one sets that time. */
export function readTimes(clock: Clock, name: string, given: unknown, schedule = false): number[] {
  if (isArrayLike(given)) checkLimit(`entries in ${name}`, given.length, MAX_TIMES, 'Use fewer.');
  if (schedule && isArrayLike(given)) clock.startAt(`${name}[0]`, given[0]);
  const times = checkNumbers(name, clock.timesOf(name, given), schedule ? { ...TIME, min: -TIME.max } : TIME);
  if (times.length === 0) throw invalidOption(name, 'at least one time', given);
  const shown = (i: number): unknown => {
    const time = (given as ArrayLike<unknown>)[i];
    return time instanceof Date ? time.toISOString() : time;
  };
  times.forEach((time, i) => {
    if (time <= times[i - 1])
      throw invalidOption(`${name}[${i}]`, `later than the one before, ${shown(i - 1)}`, shown(i));
    if (time > 0 && time < 1e-15) throw invalidOption(`${name}[${i}]`, '0 or at least 1e-15', time);
  });
  return times;
}

export function readPeriod(
  clock: Clock,
  name: string,
  period: { start?: Time; end?: Time },
): { start: number; end: number } {
  const [from, to] = (['start', 'end'] as const).map((key) => clock.timeOf(`${name}.${key}`, period[key]));
  const start = checkNumber(`${name}.start`, from ?? 0, TIME);
  return { start, end: checkNumber(`${name}.end`, to ?? Infinity, { above: start, max: TIME.max, unlimited: true }) };
}

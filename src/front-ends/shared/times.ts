// The times at which a model is shown. They are as targets take them: milliseconds for dates, and else the samples' own.
import { invalidOption } from '../../core/checks.js';
import { cycled } from '../../core/columns.js';
import { AquifoldError, rounded, withCommas } from '../../core/errors.js';
import { isGrid } from '../../core/grid.js';
import type { Targets } from '../../core/targets.js';
import { DAY, kindOfTimes, type TimeColumn, type TimeKind } from '../../core/times.js';
import { formatDate, type DateOrder } from '../../io/dates.js';
import { periodOf } from '../../io/lab/choose-dates.js';

const MAX_TIMES = 10_000;
/** Up to so many rounds of sampling each get a map. A longer series gets even steps. */
const MOST_ROUNDS = 24;
const EVEN_STEPS = 12;
/** Readings belong to one round until a gap of this share of the whole period. */
const ROUND_GAP = 1 / 60;
const [HOURS, MONTHS] = [
  { h: 1, d: 24, w: 168 },
  { m: 1, q: 3, y: 12 },
] as Record<string, number>[];

export interface Timeline {
  readonly kind: TimeKind;
  /** Distinct and ascending. */
  readonly times: readonly number[];
}

export interface TimeChoice {
  /** latest, a time, FROM..TO, or several of these with commas. */
  readonly date?: string;
  /** A step within a period: a number of the times' own unit, or for dates such as 6h, 2w, month or 3months. */
  readonly every?: string;
  readonly dateOrder?: DateOrder;
}

export const timesAsNumbers = (column: TimeColumn): Float64Array =>
  Float64Array.from(column, (time) => Number(time ?? NaN));

/** Of a column of Dates or numbers. */
export function timelineOf(column: TimeColumn, kind = kindOfTimes(column)): Timeline {
  return {
    kind,
    times: Array.from(
      Float64Array.from(new Set(timesAsNumbers(column)))
        .filter(Number.isFinite)
        .sort(),
    ),
  };
}

export const labelOfTime = (kind: TimeKind, time: number): string =>
  kind === 'dates' ? formatDate(time) : rounded(time, 14);

/** At most `count` of the items, with the first and the last. */
export function evenlyFrom<Item>(items: readonly Item[], count: number): Item[] {
  const size = Math.min(count, items.length);
  return Array.from({ length: size }, (_, index) => items[Math.round((index * (items.length - 1)) / (size - 1)) || 0]);
}

/** The middle of each round of sampling, or else sampled times at about even steps. */
export function roundsOf(times: readonly number[]): number[] {
  if (times.length <= MOST_ROUNDS) return [...times];
  const gap = ROUND_GAP * (times.at(-1)! - times[0]);
  const rounds: number[][] = [];
  times.forEach((time, index) => (time - times[index - 1] < gap ? rounds.at(-1)!.push(time) : rounds.push([time])));
  const areRounds = rounds.length <= MOST_ROUNDS && rounds.every((round) => round.at(-1)! - round[0] < 2 * gap);
  return areRounds ? rounds.map((round) => round[round.length >> 1]) : evenlyFrom(times, EVEN_STEPS);
}

function stepper(every: string, kind: TimeKind): (start: number, steps: number) => number {
  const [, amount, unit] =
    /^([\d.]*) ?(?:(h|d|w|m|q|y)(?:our|ay|eek|onth|uarter|ear)?s?)?$/.exec(every.trim().toLowerCase()) ?? [];
  const size = Number(amount || (unit && 1));
  if (!(size > 0) || (unit && kind === 'numbers') || (unit in MONTHS && !Number.isInteger(size * MONTHS[unit])))
    throw invalidOption(
      '--every',
      kind === 'dates' ? 'a step such as 6h, 10d, week, 3months or year' : 'a number above zero',
      every,
    );
  if (!(unit in MONTHS))
    return (start, steps) => start + steps * size * (kind === 'dates' ? (HOURS[unit ?? 'd'] * DAY) / 24 : 1);
  return (start, steps) => {
    const date = new Date(start);
    const day = date.getUTCDate();
    date.setUTCMonth(date.getUTCMonth() + steps * size * MONTHS[unit]);
    // From the 31st, a shorter month gives its last day.
    return date.getUTCDate() === day ? date.getTime() : date.setUTCDate(0);
  };
}

function stepsWithin(from: number, to: number, every: string, kind: TimeKind): number[] {
  const step = stepper(every, kind);
  const times: number[] = [];
  for (let time = from; time <= to + 1e-12 * (to - from); time = step(from, times.length)) {
    if (times.push(time) > MAX_TIMES)
      throw new AquifoldError(
        'too-large',
        `--every ${every} gives over ${withCommas(MAX_TIMES)} times. Take longer steps.`,
      );
  }
  return times;
}

/** `within` picks among the sampled times of a period that has no step. */
export function chooseTimes(
  { kind, times }: Timeline,
  { date = '..', every, dateOrder }: TimeChoice,
  within: (times: readonly number[]) => number[] = roundsOf,
): Timeline {
  /** The first and the last moment that a text names. */
  const spanOf = (text: string): number[] => {
    if (text.toLowerCase() === 'latest') return [times.at(-1)!, times.at(-1)!];
    if (kind === 'dates') return periodOf(text, dateOrder).map((end, isLast) => end - isLast);
    if (text && Number.isFinite(Number(text))) return [Number(text), Number(text)];
    throw invalidOption('--date', "latest, a number or FROM..TO, since the samples' times are numbers", date);
  };
  if (every !== undefined && !date.includes('..'))
    throw new AquifoldError('invalid-option', '--every needs a period, as in --date 2020..2024, or no --date.');
  const chosen = date.split(',').flatMap((part) => {
    const [first, last, more] = part.split('..').map((end) => end.trim());
    if (last === undefined) {
      // A month or a year stands for its middle day.
      const [start, end] = spanOf(first);
      return start + DAY * Math.floor((end - start) / (2 * DAY));
    }
    const [from, to] = [first ? spanOf(first)[0] : times[0], last ? spanOf(last)[1] : times.at(-1)!];
    if (more !== undefined || from > to)
      throw invalidOption('--date', 'a period whose start is not after its end', date);
    if (every !== undefined) return stepsWithin(from, to, every, kind);
    const sampled = within(times.filter((time) => time >= from && time <= to));
    return sampled.length > 0 ? sampled : [from, kind === 'dates' ? Math.max(from, DAY * Math.floor(to / DAY)) : to];
  });
  return timelineOf(chosen, kind);
}

/** Every target at the first time, then every target at the next. */
export function atEachTime(targets: Targets, times: readonly number[]): Targets {
  if (isGrid(targets) || times.length === 1) return { ...targets, time: isGrid(targets) ? times : times[0] };
  const { length } = targets.x;
  const repeated = <Columns extends object>(columns: Columns): Columns =>
    Object.fromEntries(
      Object.entries(columns).map(([name, column]) => [name, column && cycled(column, 0, length * times.length)]),
    ) as Columns;
  const { x, y, covariates = {}, mask } = targets;
  const time = times.flatMap((each) => new Array<number>(length).fill(each));
  return { ...repeated({ x, y }), covariates: repeated(covariates), mask, time };
}

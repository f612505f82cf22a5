// Fitting the open parameters of one template: where each starts, and how far it may go.
import { fitFields, type Criterion } from '../../../bindings/variogram.js';
import type { Warning } from '../../core/warnings.js';
import { fieldsOf, mapParameters, PLACES, RULES } from './families.js';
import type { Parameter, Term } from './types.js';

/** What sets the size of parameters, so that a fit does not depend on units. */
export interface FitProblem {
  readonly criterion: Criterion;
  /** Of the residuals. */
  readonly variance: number;
  /** About the greatest distance between samples. */
  readonly size: number;
  /** The shortest that a fitted range may be, without time. */
  readonly leastRange?: number;
  /** Of samples that have time: from the first to the last, from a station's to its next, and between stations. */
  readonly time?: { readonly duration: number; readonly step: number; readonly spacing: number };
  /** Of the space in which distances are measured. */
  readonly dimensions: number;
  /** Whether multiplying all sills by one factor keeps the criterion's form. Known errors of measurement do not. */
  readonly scalable: boolean;
  /** In the criterion's units. */
  readonly tolerance: number;
  readonly restarts: number;
  /** In place of the simplex search. */
  readonly search?: typeof fitFields;
}

export interface Fitted {
  readonly terms: Term<number>[];
  readonly misfit: number;
  /** How many parameters were fitted. */
  readonly freedom: number;
}

export interface FittedTerms {
  readonly terms: readonly Term<number>[];
  readonly candidates: readonly { terms: readonly Term<number>[]; score: number }[];
  readonly warnings: Warning[];
}

/** The longest fitted range, in sizes of the data. Beyond it only the ratio of sill to range can be told. */
export const LONGEST_RANGE = 10;

type Interval = [start: number, least: number, most: number];

function defaultInterval(
  name: string,
  term: Term,
  structures: number,
  rank: number,
  { variance, size, time, leastRange = 1e-5 * size }: FitProblem,
): Interval {
  const sill = term.type === 'nugget' ? variance / 4 : variance / structures;
  const { period } = term.parameters;
  const extent = time && term.time === 'holeEffect' ? time.duration : size;
  // Nested structures start at different ranges, the first the shortest. A hole effect starts where it is valid.
  let range = size / 3;
  for (let later = rank + 1; later < structures && !time; later++) range /= 6;
  if (term.type === 'holeEffect' && !term.axis) range = (typeof period === 'number' ? period : size / 4) / 4;
  if (time && name.startsWith('time')) {
    // A station's offset starts out lasting, and all else brief.
    const start = term.type === 'station' ? time.duration : Math.min(8 * time.step, time.duration);
    return [start, time.step / 100, LONGEST_RANGE * time.duration];
  }
  // A range shorter than the stations' spacing would only mimic their offsets, and ring each with a bull's-eye.
  const shortest = time ? Math.min(time.spacing, range) : leastRange;
  const intervals: Record<string, Interval> = {
    sill: [sill, 1e-8 * variance, 1e6 * variance],
    // The slope's unit depends on the exponent, hence the room.
    slope: [sill / size, (1e-30 * variance) / size, (1e30 * variance) / size],
    range: [Math.max(range, shortest), shortest, LONGEST_RANGE * size],
    scale: [range / 3, time ? shortest / 3 : shortest, LONGEST_RANGE * size],
    period: [extent / 4, 1e-4 * extent, 10 * extent],
    nu: [1, 0.1, 10],
    exponent: [1, 0.05, 1.95],
    ratio: [0.55, 0.05, 1],
    verticalRatio: [0.3, 1e-4, 10],
  };
  return intervals[name] ?? [0, -360, 360];
}

function intervalOf(parameter: Parameter, [start, least, most]: Interval, limit: number): Interval {
  if (typeof parameter === 'number') return [parameter, parameter, parameter];
  if (parameter === 'fit') return [start, least, most];
  const max = parameter.max ?? (most > (parameter.min ?? -Infinity) ? most : Math.min(10 * parameter.min!, limit));
  const min = parameter.min ?? Math.min(least, max > 0 ? max / 1000 : least);
  return [start > min && start < max ? start : min > 0 ? Math.sqrt(min) * Math.sqrt(max) : (min + max) / 2, min, max];
}

const isAmount = (name: string): boolean => name === 'sill' || name === 'slope';

/** Structures with the same template can trade places in the search, so they are put back in order of range. */
function shortestFirst(terms: Term<number>[], template: readonly Term[]): Term<number>[] {
  const forms = template.map((term) => JSON.stringify(term));
  const length = ({ parameters }: Term<number>): number => parameters.range ?? parameters.scale ?? 0;
  return forms.map((form, index) => {
    const alike = terms.filter((_, other) => forms[other] === form).sort((a, b) => length(a) - length(b));
    return alike[forms.slice(0, index).filter((earlier) => earlier === form).length];
  });
}

/** `starts` are earlier results, by position, from which open parameters begin. */
export function fitTemplate(
  template: readonly Term[],
  problem: FitProblem,
  starts: readonly Term<number>[] = [],
): Fitted {
  const structures = template.filter(({ type }) => type !== 'nugget');
  const amounts = template.map(({ parameters }) => parameters.sill ?? parameters.slope);
  const rescale =
    problem.scalable && amounts.every((amount) => amount === 'fit' || amount === 0) && amounts.includes('fit');
  // When a common factor is found in closed form, one sill need not be searched.
  const held = rescale ? amounts.lastIndexOf('fit') : -1;
  let freedom = 0;
  const intervals = template.map((term, index) =>
    mapParameters(term, (parameter, name): Interval => {
      const interval = defaultInterval(name, term, structures.length, structures.indexOf(term), problem);
      interval[0] = starts[index]?.parameters[name] || interval[0];
      if (typeof parameter !== 'number') freedom++;
      return intervalOf(
        index === held && isAmount(name) ? interval[0] : parameter,
        interval,
        RULES[name].max ?? 1.9999,
      );
    }),
  );
  const [start, lower, upper] = [0, 1, 2].map((end) =>
    fieldsOf(intervals.map((term) => mapParameters(term, (interval) => interval[end]))),
  );
  const { criterion, search = fitFields } = problem;
  const { fields, misfit } = search(criterion, {
    ...problem,
    start,
    lower,
    upper,
    rescale,
    scanning: starts.length === 0,
  });
  const terms = template.map((term, index) =>
    mapParameters(term, (parameter, name) => {
      const value = fields[index][PLACES[name]];
      // Without a dip, an axis and its opposite are the same.
      return name === 'azimuth' && parameter === 'fit' && !term.parameters.dip && !term.parameters.plunge
        ? (value + 360) % 180
        : value;
    }),
  );
  return { terms: shortestFirst(terms, template), misfit, freedom };
}

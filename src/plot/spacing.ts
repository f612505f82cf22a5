// Where values lie along a color scale: evenly, by their logarithms, or by their quantiles.
import { checkChoice, checkNumbers } from '../core/checks.js';
import { AquifoldError } from '../core/errors.js';
import { extentOf, fractionOf, widened } from './ticks.js';
import type { ColorScale, Values } from './types.js';

/** It is not in colors.ts, which would bring all schemes into a map's worker. */
export const CHANCES: ColorScale = { scheme: 'purples', domain: [0, 1] };

const SPACINGS = ['linear', 'log', 'quantile', 'auto'] as const;
const MAX_STOPS = 100;
const QUANTILE_STEPS = 6;
/** Fewer values say too little about their distribution. */
const LEAST_VALUES = 10;
/** Of a longer column, an even selection of so many is sorted. */
const MOST_VALUES = 20_000;
/** A scale is crowded when the middle four fifths of the values take less than this share of it. */
const CROWDED = 0.25;
/** A linear one is also crowded when the lower half of the values takes less than this. */
const CROWDED_HALF = 0.1;
/** Values are skewed when their lower half takes less than this. Logarithms are then taken if they spread them well. */
const SKEWED_HALF = 0.25;

function sortedValues(columns: readonly Values[], [least, most]: readonly number[]): Float64Array {
  const values = [least, most];
  for (const column of columns) {
    for (let i = 0; i < column.length; i += Math.max(1, column.length / MOST_VALUES)) {
      const value = column[Math.floor(i)];
      if (typeof value === 'number' && value >= least && value <= most) values.push(value);
    }
  }
  return Float64Array.from(values).sort().subarray(1);
}

const quantileOf = (sorted: ArrayLike<number>, share: number): number =>
  sorted[Math.round(share * (sorted.length - 1))];

/** Quantiles of the distinct values, since many may be tied at zero or a limit. Each is as round as its gaps allow. */
function quantileStops(sorted: Float64Array, least: number, most: number): number[] {
  const distinct = [...new Set([least, ...sorted, most])];
  const shares = Array.from({ length: QUANTILE_STEPS + 1 }, (_, step) => step / QUANTILE_STEPS);
  const stops = [...new Set(shares.map((share) => quantileOf(distinct, share)))];
  return stops.map((stop, index) => {
    const gap = Math.min(stop - stops[index - 1], stops[index + 1] - stop);
    const unit = 10 ** Math.floor(Math.log10(gap / 2));
    return gap > 0 ? Number((Math.round(stop / unit) * unit).toPrecision(14)) : stop;
  });
}

function automaticSpacing(sorted: Float64Array, least: number, most: number): ColorScale['spacing'] {
  if (sorted.length <= LEAST_VALUES) return 'linear';
  const sharesOn = (log: boolean): number[] =>
    [0.1, 0.5, 0.9].map((share) => fractionOf([least, most], log)(quantileOf(sorted, share)));
  const [low, middle, high] = sharesOn(false);
  const isCrowded = high - low < CROWDED || middle < CROWDED_HALF;
  if (least > 0 && most > 8 * least && (isCrowded || middle < SKEWED_HALF)) {
    const [logLow, , logHigh] = sharesOn(true);
    if (logHigh - logLow >= CROWDED) return 'log';
  }
  return isCrowded ? 'quantile' : 'linear';
}

export function checkStops(name: string, domain: unknown, log: boolean): number[] {
  const stops = checkNumbers(name, domain, log ? { above: 0 } : {});
  if (stops.length < 2 || stops.length > MAX_STOPS)
    throw new AquifoldError('invalid-option', `${name} must have 2 to ${MAX_STOPS} numbers, but has ${stops.length}.`);
  if (stops.some((stop, index) => stop < stops[index - 1]))
    throw new AquifoldError('invalid-option', `${name} must rise. To turn it round, give reverse: true.`);
  return stops;
}

/**
 * The scale with its `domain` and `log` fixed from these values, so that several pictures can share it. The domain
 * stays undefined if there are no values.
 */
export function fixSpacing({ spacing, ...scale }: ColorScale, columns: readonly Values[]): ColorScale {
  let chosen = checkChoice('color.spacing', spacing ?? (scale.log ? 'log' : 'linear'), SPACINGS);
  if (scale.log) chosen = 'log';
  const domain = scale.domain ? checkStops('color.domain', scale.domain, chosen === 'log') : undefined;
  const [least, most] = domain ?? extentOf(columns, chosen === 'log') ?? [];
  if (least === undefined || most === undefined) return { ...scale, log: chosen === 'log' };
  const fixed = { ...scale, log: chosen === 'log', domain: domain ?? [least, most] };
  // A domain of the user's own keeps its meaning under an automatic choice.
  if (chosen === 'linear' || chosen === 'log' || fixed.domain.length > 2 || (domain && chosen === 'auto')) return fixed;
  const sorted = sortedValues(columns, fixed.domain);
  if (chosen === 'auto') chosen = automaticSpacing(sorted, least, most)!;
  if (chosen === 'quantile' && least < most) return { ...fixed, domain: quantileStops(sorted, least, most) };
  return { ...fixed, log: chosen === 'log' };
}

/** From a value to its place, from 0 to 1, on a scale along which these rising stops lie evenly. */
export function fractionAmong(stops: readonly number[], log: boolean): (value: number) => number {
  const parts = stops.slice(1).map((stop, index) => fractionOf([stops[index], stop], log));
  if (parts.length === 1) return parts[0];
  return (value) => {
    let part = 0;
    while (part < parts.length - 1 && value >= stops[part + 1]) part++;
    return (part + parts[part](value)) / parts.length;
  };
}

export interface Shading {
  /** The distinct numbers of the domain, moved apart if there is only one. */
  readonly stops: readonly number[];
  readonly shades: number;
  fraction(value: number): number;
}

/** For a scale whose spacing is fixed, with at most `most` shades. */
export function shadingOf({ domain, log = false }: ColorScale, most: number): Shading {
  const distinct = [...new Set(domain)];
  const stops = distinct.length > 2 ? distinct : widened(domain ? [domain[0], domain.at(-1)!] : null, log);
  // Each stop falls between two shades, so that a sharp change of color lies exactly at its number.
  return { stops, shades: most - (most % (stops.length - 1)), fraction: fractionAmong(stops, log) };
}

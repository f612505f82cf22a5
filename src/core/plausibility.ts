// The one check that results could be true, whatever method made them.
import { rowsWhere } from './columns.js';
import { targetWarning, type Warning } from './warnings.js';

/** The least and the greatest of the samples' values. */
export type ValueRange = readonly [least: number, most: number];

export function rangeOf(values: Float64Array): ValueRange {
  let [least, most] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    if (values[i] < least) least = values[i];
    if (values[i] > most) most = values[i];
  }
  return [least, most];
}

/** Warnings about results in the values' own units, of which the first is that of target number `first`. */
export function checkPlausible(results: Float64Array, [least, most]: ValueRange, first = 0): Warning[] {
  const spread = most - least;
  const [lowest, highest] = rangeOf(results);
  const warnings: Warning[] = [];
  const warn = (code: string, text: string, test: (value: number) => boolean): void => {
    if (!test(lowest) && !test(highest)) return;
    const rows = rowsWhere(results.length, (row) => test(results[row])).map((row) => first + row);
    if (rows.length > 0) warnings.push(targetWarning(code, text, rows));
  };
  if (!(spread > 0)) return warnings;
  warn(
    'negative-estimate',
    "got a value below zero, though no sample is. If there can be no such value, use kriging with transform 'auto'.",
    (value) => least >= 0 && value < -1e-9 * spread,
  );
  // Values that fill most of the way up to 100, or to 1, are likely to be shares.
  const whole = most > 1 ? 100 : 1;
  if (least >= 0 && most <= whole && spread > 0.85 * whole)
    warn(
      'overshoot',
      `got a value above ${whole}, though no sample is. If these are shares, use kriging with bounds 0,${whole}.`,
      (value) => value > 1.001 * whole,
    );
  warn(
    'overshoot',
    "got a value beyond the samples' by more than their whole spread. A trend, a smooth surface or the tail of a transform is extrapolating there.",
    (value) => value < least - spread || value > most + spread,
  );
  return warnings;
}

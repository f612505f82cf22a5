// Classes: named by text, or cut from numbers.
import { checkNumbers } from './checks.js';
import type { Column } from './columns.js';
import { AquifoldError, rounded, withCommas } from './errors.js';
import { forPeople } from './for-people.js';
import type { OptionTable } from './options.js';
import type { Samples } from './samples.js';
import { MAX_CLASSES, type TextColumn } from './text-columns.js';
import type { Warning } from './warnings.js';

export { hasText, MAX_CLASSES, readClasses, sortClasses, type TextColumn } from './text-columns.js';

/** Samples whose values may be text. */
export interface ClassSamples extends Omit<Samples, 'values'> {
  readonly values: Column | TextColumn;
}

export interface ClassPrediction {
  /** The names of the classes, in the order of `probabilities`. */
  classes: readonly string[];
  /** The most likely class at each target, or null where there is none. */
  class: (string | null)[];
  /** 1 − entropy ÷ ln(number of classes): 1 when one class is certain, 0 when all are equally likely. */
  sureness: Float64Array;
  /** For each class, its probability at each target. */
  probabilities: Float64Array[];
  warnings: Warning[];
}

/** How numbers become classes. A value equal to a threshold belongs to the class below it. */
export interface CutOptions {
  /** Ascending values between the classes. */
  thresholds?: readonly number[];
  /** Ascending probabilities, whose quantiles of the samples become the thresholds: [1/3, 2/3] for terciles. */
  thresholdQuantiles?: readonly number[];
}

export function cutOptions(): OptionTable<CutOptions> {
  return {
    thresholds: {
      type: 'numbers',
      help: forPeople({
        label: 'Thresholds',
        value: '<values>',
        text: 'cut numbers into classes at these ascending values, such as 10,50',
      }),
    },
    thresholdQuantiles: {
      type: 'other',
      help: forPeople({
        label: 'Quantiles',
        text: 'cut numbers at these quantiles of the samples instead',
        settings: {
          classes: {
            type: 'number',
            whole: true,
            min: 2,
            max: MAX_CLASSES,
            label: 'Classes',
            value: '<count>',
            conflicts: 'thresholds',
            text: 'cut numbers into so many classes of equal count',
          },
        },
        resolve: ({ classes }) =>
          classes && Array.from({ length: Number(classes) - 1 }, (_, k) => (k + 1) / Number(classes)),
      }),
    },
  };
}

/** The names of the classes with these codes; null for NaN. */
export function nameClasses(codes: Float64Array, classes: readonly string[]): (string | null)[] {
  const names = new Array<string | null>(codes.length);
  for (let i = 0; i < codes.length; i++) names[i] = codes[i] >= 0 ? classes[codes[i] | 0] : null;
  return names;
}

export function checkAscending(name: string, list: unknown, rule = {}): number[] {
  const numbers = checkNumbers(name, list, rule);
  if (numbers.length >= MAX_CLASSES || numbers.some((value, index) => value <= numbers[index - 1])) {
    throw new AquifoldError(
      'invalid-option',
      `${name} must be fewer than ${withCommas(MAX_CLASSES)} numbers, each above the one before.`,
    );
  }
  return numbers;
}

/** The thresholds that the options ask for, if any. Quantiles that coincide, or leave no value above, are dropped. */
export function chooseThresholds(
  values: Float64Array,
  { thresholds, thresholdQuantiles }: CutOptions,
): number[] | undefined {
  if (thresholds !== undefined && thresholdQuantiles !== undefined)
    throw new AquifoldError('invalid-option', 'Give thresholds or thresholdQuantiles, not both.');
  if (thresholdQuantiles === undefined)
    return thresholds === undefined ? undefined : checkAscending('thresholds', thresholds);
  const sorted = values.filter((value) => !Number.isNaN(value)).sort();
  const last = sorted.length - 1;
  const cuts = checkAscending('thresholdQuantiles', thresholdQuantiles, { above: 0, below: 1 }).map((probability) => {
    const below = Math.floor(probability * last);
    return sorted[below] + (probability * last - below) * (sorted[Math.min(below + 1, last)] - sorted[below]);
  });
  return cuts.filter((cut, index) => cut < sorted[last] && !(cut <= cuts[index - 1]));
}

/** "<=1.5", "1.5..4", ">4", with as many digits as tell the thresholds apart. */
export function namesOfCuts(thresholds: readonly number[]): string[] {
  if (thresholds.length === 0) return ['all'];
  let texts: string[] = [];
  for (let digits = 6; new Set(texts).size < thresholds.length; digits++)
    texts = thresholds.map((threshold) => rounded(threshold, digits));
  return [...texts.map((text, k) => (k === 0 ? `<=${text}` : `${texts[k - 1]}..${text}`)), `>${texts.at(-1)}`];
}

/** Each value's class, from 0. NaN stays NaN. */
export function cutIntoClasses(values: Float64Array, thresholds: readonly number[]): Float64Array {
  return values.map((value) => {
    let below = 0;
    for (let above = thresholds.length; below < above;) {
      const middle = (below + above) >> 1;
      if (thresholds[middle] < value) below = middle + 1;
      else above = middle;
    }
    return Number.isNaN(value) ? NaN : below;
  });
}

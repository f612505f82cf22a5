import { checkKeys, checkNumber, invalidOption } from '../../core/checks.js';

/** From no transform to the strongest. 0 is the logarithm. */
export const POWERS = [1, 2 / 3, 1 / 3, 0, -1 / 3];

/** A Box–Cox transform: value + shift, to a power. */
export interface Power {
  /** 1, ⅔, ⅓, −⅓, or 0 for the logarithm. */
  readonly power: number;
  /** Default: what keeps the least value that can occur from having no logarithm. */
  readonly shift?: number;
}

export function checkPower(given: Power): Power {
  const { power: rough, shift } = checkKeys('transform', given, ['power', 'shift']);
  const power = POWERS.find((each) => typeof rough === 'number' && Math.abs(each - rough) < 0.01);
  if (power === undefined) throw invalidOption('transform.power', 'one of 1, 2/3, 1/3, 0 and -1/3', rough);
  return {
    power,
    shift: shift === undefined ? shift : checkNumber('transform.shift', shift, { min: -1e100, max: 1e100 }),
  };
}

/** Values that span more than this many times their low ones, as those of a plume do, matter by their ratios. */
const WIDE_SPAN = 300;

/** Of the values above the bound: how far a low one lies above it, and whether a high one lies very much farther. */
export function spanOf(values: Float64Array, least: number): { low: number; high: number; isWide: boolean } {
  const above = values.filter((value) => value > least).sort();
  // A few detections among many equal limits must still count as the high values.
  const distinct = above.filter((value, rank) => value !== above[rank + 1]);
  const low = above[Math.floor(0.1 * (above.length - 1))] - least;
  const high = distinct[Math.ceil(0.95 * distinct.length) - 1] - least;
  return { low, high, isWide: high > WIDE_SPAN * low };
}

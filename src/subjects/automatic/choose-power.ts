// The power under which the values are likeliest to be a Gaussian field.
import { transformByPower, type PowerTransform } from '../../../bindings/distribution.js';
import { transformForChoice } from '../../../bindings/fitting.js';
import { permutation } from '../../../bindings/math.js';
import { FAMILY_CHOICES, NUGGET } from '../variogram/fit-automatic.js';
import { templateInTime } from '../variogram/fit-in-time.js';
import { fitTemplate } from '../variogram/fit-template.js';
import { countDriftTerms } from '../variogram/fit-variogram.js';
import { driftResiduals } from '../../../bindings/observations.js';
import { pickObservations } from '../variogram/pick-observations.js';
import { rescaled } from '../variogram/sills.js';
import type { Term } from '../variogram/types.js';
import { withValues, type Censored } from './censoring.js';
import { POWERS, spanOf, type Power } from './powers.js';
import { scoringFor } from './scoring.js';

/** What leaving the values as they are is worth, in −2 log likelihood. */
const PRICE_OF_A_TRANSFORM = 1;
/** What the logarithm is worth, beside the powers above it, for values of a wide span. */
const PRICE_OF_LOSING_LOW_VALUES = 10;
/** Over a narrower span than this ratio, every power is nearly a straight line. */
const NARROWEST_SPAN = 1.25;
/** Scores along the powers have one dip, so the search ends this far up its other side. */
const PAST_THE_BEST = 4;
/** So many samples tell the powers apart. */
const MOST_SCORED = 1000;
/** Fewer say nothing about their distribution. */
const CHOOSE_FROM = 8;
/** The transform goes on straight above this quantile: the few values beyond say little about the tail. */
const KNEE = 0.95;

/** The form that serves until the variogram is chosen. */
export function roughTemplate({ sites }: Pick<Censored, 'sites'>): Term[] {
  return sites.frame.time ? templateInTime('sum-metric') : [NUGGET, FAMILY_CHOICES[0].term];
}

export function pickCensored(data: Censored, rows: Int32Array): Censored {
  return { ...pickObservations(data, rows), sides: rows.map((row) => data.sides[row]) };
}

/** The shift and knee that go with any power. `all` includes the values that have no say in the choice. */
export function shapeFor({ sites, sides }: Censored, all: Float64Array, least: number): Omit<PowerTransform, 'power'> {
  const measured = sites.values.filter((value, site) => sides[site] === 0 && value > least).sort();
  const quantile = (share: number): number => measured[Math.floor(share * (measured.length - 1))] ?? least + 1;
  // A value on the bound would have no logarithm.
  const room = all.includes(least) ? quantile(0.25) - least : 0;
  return { shift: least > -Infinity ? room - least : 0, knee: measured.length > 0 ? quantile(KNEE) : 1 };
}

export interface ChosenPower {
  readonly transform: PowerTransform;
  /** The exponential variogram of the transformed values, if one was fitted on the way. */
  readonly start?: readonly Term<number>[];
}

/** The transformed values, with first guesses for the censored ones, and the cost of the transform. */
export function transformed(data: Censored, transform: PowerTransform): { guesses: Censored; cost: number } {
  const freedom = data.sides.length - countDriftTerms(data);
  const { values, cost } = transformForChoice(transform, data.sites.values, data.sides, freedom);
  return {
    guesses: withValues(data, values, transformByPower(transform, data.sites.values, data.errors).errors),
    cost,
  };
}

/** `least` is the bound that the values cannot pass. Without one they stay as they are, since a power would make one. */
export function choosePower(data: Censored, all: Float64Array, least: number, given?: Power): ChosenPower {
  const shape = shapeFor(data, all, least);
  const under = (power: number): PowerTransform => ({ ...shape, power, shift: power === 1 ? 0 : shape.shift });
  if (given) return { transform: { ...under(given.power), ...(given.shift !== undefined && { shift: given.shift }) } };
  const count = data.sides.length;
  const scored = count > MOST_SCORED ? pickCensored(data, permutation(count, 1).subarray(0, MOST_SCORED)) : data;
  const varies = driftResiduals(scored)?.some((residual) => Math.abs(residual) > 1e-10 * (shape.knee - least));
  let best: ChosenPower & { score: number } = { transform: under(1), score: Infinity };
  const { low, high, isWide } = spanOf(data.sites.values, least);
  // An error of measurement goes through a power only while it is small beside its value.
  const isNoisy = data.errors?.some(
    (error, site) => 10 * error > (data.sites.values[site] + shape.shift) * (data.sites.values[site] + shape.shift),
  );
  if (!varies || isNoisy || !(high > NARROWEST_SPAN * low) || count - countDriftTerms(data) < CHOOSE_FROM) return best;

  let last: { terms: readonly Term<number>[]; variance: number } | undefined;
  for (const transform of POWERS.map(under)) {
    const { guesses, cost } = transformed(scored, transform);
    const { problem } = scoringFor(guesses);
    const { terms, misfit } = fitTemplate(
      roughTemplate(data),
      problem,
      last && rescaled(last.terms, problem.variance / last.variance),
    );
    last = { terms, variance: problem.variance };
    const price =
      (transform.power < 1 ? PRICE_OF_A_TRANSFORM : 0) +
      (isWide && transform.power > 0 ? PRICE_OF_LOSING_LOW_VALUES : 0);
    const score = misfit + cost + price;
    if (score < best.score) best = { transform, start: terms, score };
    else if (score > best.score + PAST_THE_BEST && !isWide) break;
  }
  return best;
}

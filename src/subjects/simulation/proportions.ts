// The share of each class at each level: a vertical proportion curve.
import { smoothByLevel } from '../../../bindings/gibbs.js';
import { summarize } from '../../../bindings/math.js';
import { placeNumbers } from '../../../bindings/space.js';
import { checkChoice, checkKeys, checkNumbers } from '../../core/checks.js';
import { checkAscending } from '../../core/classes.js';
import { AquifoldError } from '../../core/errors.js';
import { AXES } from '../../core/frame.js';
import { observationsOf, type Indicators } from '../indicator/indicators.js';

const LEVELS = 41;
export const PROPORTIONS = ['constant', 'vertical'] as const;

export interface ProportionCurves {
  /** Ascending heights: z, or y in a 2-D section. Shares are interpolated between them, and level beyond. */
  readonly levels: readonly number[];
  /** For each class by name, its share at each level. Only their ratios count. */
  readonly shares: Readonly<Record<string, readonly number[]>>;
}

export type Proportions = (typeof PROPORTIONS)[number] | ProportionCurves;

/** `means` are the classes' overall shares. */
export function proportionsOf(
  indicators: Indicators,
  means: readonly number[],
  given: Proportions | undefined,
): ProportionCurves {
  const { sites, classes, weights } = indicators;
  const curves = (levels: number[], shares: (name: string, code: number) => number[]): ProportionCurves => ({
    levels,
    shares: Object.fromEntries(classes.map((name, code) => [name, shares(name, code)])),
  });
  if (typeof given === 'object') {
    const levels = checkAscending(
      'proportionCurves.levels',
      checkKeys('proportionCurves', given, ['levels', 'shares']).levels,
    );
    const shares = checkKeys('proportionCurves.shares', given.shares, classes);
    const read = curves(levels, (name) =>
      checkNumbers(`proportionCurves.shares.${name}`, shares[name], { min: 0, max: 1e100 }, levels.length),
    );
    if (levels.length > 0 && levels.every((_, level) => classes.some((name) => read.shares[name][level] > 0)))
      return read;
    throw new AquifoldError('invalid-option', 'proportionCurves need a level, and at each level a share above zero.');
  }
  const { dimensions } = sites.frame;
  const axis = AXES[dimensions - 1];
  const { minimum, maximum } = summarize(sites.points[axis]);
  const kind = checkChoice('proportionCurves', given ?? (dimensions === 3 ? 'vertical' : 'constant'), PROPORTIONS);
  if (kind === 'constant' || minimum === maximum) return curves([0], (_, code) => [means[code]]);
  const levels = Float64Array.from({ length: LEVELS }, (_, k) => minimum + ((maximum - minimum) * k) / (LEVELS - 1));
  // Samples down one hole tell much the same, so the count of holes sets how much detail a curve can have.
  const inPlan = placeNumbers({ ...sites.points, [axis]: new Float64Array(weights.length) });
  const holes = 1 + inPlan.reduce((a, b) => Math.max(a, b));
  const bandwidth = (maximum - minimum) / Math.min(5 * Math.sqrt(Math.sqrt(holes)), 30);
  const all = observationsOf(indicators);
  return curves([...levels], (_, code) => [
    ...smoothByLevel(
      sites.points[axis],
      { values: all[code].sites.values, weights },
      levels,
      bandwidth,
      1 / (holes + 1),
    ),
  ]);
}

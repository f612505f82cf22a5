// The options of a counterpropagation network, their defaults and their limits.
import { STARTS, type Schedule } from '../../../bindings/counterprop.js';
import type { Anisotropy } from '../../core/anisotropy.js';
import { checkBoolean, checkChoice, checkNumber, checkNumbers, isArrayLike } from '../../core/checks.js';
import { CUT_KEYS, type CutOptions } from '../../core/classes.js';
import { AquifoldError, counted, withCommas } from '../../core/errors.js';

export const MAX_NETWORKS = 1000;
/** Weights in all the networks of a model: 320 MB. */
export const MAX_WEIGHTS = 40_000_000;
export const MAX_RANGE = 1e150;
const MAX_EPOCHS = 100_000;
/** The conscience rule compares every sample with every unit, in each of its epochs. */
const MAX_CONSCIENCE_PAIRS = 500_000_000;

/** What neural kriging and neural simulation share. */
export interface NetworkOptions extends CutOptions {
  /** Compare inputs by distance (the default), or by their dot product on a sphere, as the papers mostly do. */
  geometry?: 'euclidean' | 'sphere';
  anisotropy?: Anisotropy;
  /** How much a standard deviation of a covariate counts, against one of a coordinate. Default 1. */
  covariateWeight?: number;
  /** Replace the covariates by this many principal components; below 1, by those that hold this share of the variance. */
  components?: number;
  /** Where the hidden units start: anywhere, one at each sample, or near the samples. */
  start?: (typeof STARTS)[number];
  /** Hidden units in a network, or the least and the most, between which each network draws. */
  units?: number | readonly [number, number];
  /** Random units start in the samples' bounding box, widened by this fraction on each side. Default 0.2. */
  margin?: number;
  /** α, the step of the winner toward an input. Default 0.7. */
  kohonenRate?: number;
  /** β, the step of the winner's outputs. Default 0.1. */
  grossbergRate?: number;
  /** The strength of DeSieno's handicap on units that win often. Default 0; 10 is usual. */
  conscience?: number;
  /** The most passes over the samples. Default 500. */
  epochs?: number;
  /** Training ends at this RMS error. Default 1e-6. */
  tolerance?: number;
  /** Add units until the network reproduces every sample. Default true. */
  honor?: boolean;
  /** The distance at which a unit that no sample trained copies a trained one with chance 1/K. Default: fitted. */
  range?: number;
  /** What such a unit draws from otherwise. Default 'declustered', the samples' proportions by area. */
  proportions?: 'declustered' | 'uniform';
}

export const NETWORK_KEYS = [
  ...CUT_KEYS,
  ...'geometry anisotropy covariateWeight components start units margin kohonenRate grossbergRate'.split(' '),
  ...'conscience epochs tolerance honor range proportions'.split(' '),
];

export const checkRange = (range: unknown): number => checkNumber('range', range, { min: 0, max: MAX_RANGE });

export const checkProportions = (proportions: unknown = 'declustered'): 'declustered' | 'uniform' =>
  checkChoice('proportions', proportions, ['declustered', 'uniform']);

export function checkSchedule(options: NetworkOptions & { winners?: number }): Schedule {
  const whole = { whole: true, min: 1, max: MAX_WEIGHTS };
  const { units } = options;
  const [least, most] = isArrayLike(units)
    ? checkNumbers('units', units, whole, 2)
    : [checkNumber('units', units, whole)];
  return {
    start: checkChoice('start', options.start, STARTS),
    units: [least, checkNumber('The most units', most ?? least, { min: least })],
    margin: checkNumber('margin', options.margin ?? 0.2, { min: 0, max: 100 }),
    kohonenRate: checkNumber('kohonenRate', options.kohonenRate ?? 0.7, { min: 0, max: 1 }),
    grossbergRate: checkNumber('grossbergRate', options.grossbergRate ?? 0.1, { above: 0, max: 1 }),
    conscience: checkNumber('conscience', options.conscience ?? 0, { min: 0, max: 1e6 }),
    epochs: checkNumber('epochs', options.epochs ?? 500, { whole: true, min: 1, max: MAX_EPOCHS }),
    tolerance: checkNumber('tolerance', options.tolerance ?? 1e-6, { min: 0 }),
    honor: checkBoolean('honor', options.honor ?? true),
    winners: checkNumber('winners', options.winners ?? 1, { whole: true, min: 1, max: 100 }),
  };
}

/** Refuses networks that cannot hold the samples, or that would take too long or too much memory. */
export function checkSize(schedule: Schedule, places: number, networks: number, stride: number, classes: number): void {
  const { start, units, conscience } = schedule;
  if (start === 'samples' && units[0] < places) {
    throw new AquifoldError(
      'invalid-option',
      `With a unit at each of ${counted(places, 'place')}, units must be at least that many, but is ${units[0]}. For fewer, use start 'density'.`,
    );
  }
  const largest = Math.max(units[1], places);
  if (Math.max(networks * largest * stride, start === 'samples' ? 0 : places * classes) > MAX_WEIGHTS) {
    throw new AquifoldError(
      'too-large',
      `${counted(networks, 'network')} of ${counted(largest, 'unit')} would have more than ${withCommas(MAX_WEIGHTS)} weights. Use fewer networks, units, inputs or classes.`,
    );
  }
  if (conscience > 0 && start !== 'samples' && networks * places * units[1] > MAX_CONSCIENCE_PAIRS) {
    throw new AquifoldError(
      'too-large',
      `With a conscience, networks × samples × units may be at most ${withCommas(MAX_CONSCIENCE_PAIRS)}. Use start 'density' instead.`,
    );
  }
}

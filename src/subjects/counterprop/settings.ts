// The options of a counterpropagation network, their defaults and their limits.
import { PROPORTIONS_NAMES, START_NAMES, type Schedule } from '../../../bindings/counterprop.js';
import type { Anisotropy } from '../../core/anisotropy.js';
import { checkChoice, checkNumber, checkNumbers, isArrayLike } from '../../core/checks.js';
import { cutOptions, type CutOptions } from '../../core/classes.js';
import { AquifoldError, counted, withCommas } from '../../core/errors.js';
import { forPeople } from '../../core/for-people.js';
import { checkOption, oneOrEach, withDefaults, type OptionTable } from '../../core/options.js';

export const MAX_NETWORKS = 1000;
/** Weights in all the networks of a model: 320 MB. */
export const MAX_WEIGHTS = 40_000_000;
export const MAX_RANGE = 1e150;
export const MAX_WINNERS = 100;
const MAX_EPOCHS = 100_000;
/** The conscience rule compares every sample with every unit, in each of its epochs. */
const MAX_CONSCIENCE_PAIRS = 500_000_000;

/** What neural kriging and neural simulation share. */
export interface NetworkOptions extends CutOptions {
  /** Compare inputs by distance (the default), or by their dot product on a sphere, as the papers mostly do. */
  geometry?: 'euclidean' | 'sphere';
  /** The ellipse or ellipsoid by which distances are measured. Default: the same in all directions. */
  anisotropy?: Anisotropy;
  /** How much a standard deviation of a covariate counts, against one of a coordinate. Default 1. */
  covariateWeight?: number;
  /** Replace the covariates by this many principal components; below 1, by those that hold this share of the variance. */
  components?: number;
  /** Where the hidden units start: anywhere, one at each sample, or near the samples. Default 'samples', which needs no training; 'random' in a simulation. */
  start?: (typeof START_NAMES)[number];
  /** Hidden units in a network, or the least and the most, between which each network draws. Default: 4 for each sample; 2 to 10 in a simulation. */
  units?: number | readonly [number, number];
  /** Random units start in the samples' bounding box, widened by this fraction on each side. Default 0.2. */
  margin?: number;
  /** The Kohonen learning rate α: the share of the way that the winning unit moves toward an input. Default 0.7. */
  kohonenRate?: number;
  /** The Grossberg learning rate β: the share of their error that the winning unit's output weights lose. Default 0.1. */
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
  /**
   * The class proportions of an idle unit that copies no trained one: the samples' by area ('declustered', the default),
   * equal ones ('uniform'), or each unit's own untrained output weights ('random'), as in the 1994 paper.
   */
  proportions?: (typeof PROPORTIONS_NAMES)[number];
}

type Defaulted =
  | 'geometry'
  | 'covariateWeight'
  | 'margin'
  | 'kohonenRate'
  | 'grossbergRate'
  | 'conscience'
  | 'epochs'
  | 'tolerance'
  | 'honor'
  | 'proportions';

export function networkOptions(): OptionTable<NetworkOptions, Defaulted> {
  return {
    ...cutOptions(),
    anisotropy: {
      type: 'ellipse',
      help: forPeople({
        label: 'Anisotropy',
        text: 'the ellipse by which distances are measured',
        automatic: 'a circle',
      }),
    },
    covariateWeight: {
      type: 'number',
      min: 1e-6,
      max: 1e6,
      default: 1,
      help: forPeople({
        label: 'Weight of covariates',
        text: 'how much a standard deviation of a covariate counts against one of a coordinate',
      }),
    },
    components: {
      type: 'number',
      above: 0,
      help: forPeople({
        label: 'Principal components',
        value: '<count>',
        text: 'keep so many principal components of the covariates, or below 1 this share of their variance',
      }),
    },
    geometry: {
      type: 'choice',
      choices: ['euclidean', 'sphere'],
      default: 'euclidean',
      help: forPeople({
        label: 'Geometry',
        value: '<name>',
        text: 'compare inputs by their distance, or by their dot product on a sphere as the papers mostly do',
      }),
    },
    start: {
      type: 'choice',
      choices: START_NAMES,
      help: forPeople({
        label: 'Start',
        value: '<where>',
        text: 'where the hidden units start: anywhere, one at each sample, or near the samples',
        automatic: 'samples, or random in a simulation',
      }),
    },
    units: {
      type: 'other',
      help: forPeople({
        label: 'Hidden units',
        text: 'the hidden units in each network, or the least and the most',
        automatic: 'by the number of samples',
        settings: {
          units: {
            type: 'numbers',
            label: 'Hidden units',
            value: '<count>',
            text: 'the hidden units in each network, or the least and the most',
          },
        },
        resolve: ({ units }) => oneOrEach(units),
      }),
    },
    margin: {
      type: 'number',
      min: 0,
      max: 100,
      default: 0.2,
      help: forPeople({
        label: 'Margin',
        value: '<share>',
        text: "random units start in the samples' bounding box, widened by this share on each side",
      }),
    },
    kohonenRate: {
      type: 'number',
      min: 0,
      max: 1,
      default: 0.7,
      help: forPeople({ label: 'Kohonen rate', text: 'α, the step of the winning unit toward an input' }),
    },
    grossbergRate: {
      type: 'number',
      above: 0,
      max: 1,
      default: 0.1,
      help: forPeople({ label: 'Grossberg rate', text: "β, the step of the winning unit's outputs" }),
    },
    conscience: {
      type: 'number',
      min: 0,
      max: 1e6,
      default: 0,
      help: forPeople({
        label: 'Conscience',
        value: '<strength>',
        text: "the strength of DeSieno's handicap on units that win often; 10 is usual",
      }),
    },
    epochs: {
      type: 'number',
      whole: true,
      min: 1,
      max: MAX_EPOCHS,
      default: 500,
      help: forPeople({ label: 'Epochs', value: '<count>', text: 'the most passes over the samples' }),
    },
    tolerance: {
      type: 'number',
      min: 0,
      default: 1e-6,
      help: forPeople({ label: 'Tolerance', text: 'training ends at this RMS error' }),
    },
    honor: {
      type: 'boolean',
      default: true,
      help: forPeople({ label: 'Honor every sample', text: 'add units until the network reproduces every sample' }),
    },
    range: {
      type: 'number',
      min: 0,
      max: MAX_RANGE,
      help: forPeople({
        label: 'Range',
        value: '<distance>',
        text: 'how far a sample guides the units that no sample trained',
        automatic: 'fitted',
      }),
    },
    proportions: {
      type: 'choice',
      choices: PROPORTIONS_NAMES,
      default: 'declustered',
      help: forPeople({
        label: 'Proportions',
        value: '<kind>',
        text: 'the class proportions of idle units beyond the range; random gives each unit its own, as in the 1994 paper',
      }),
    },
  };
}

export const checkRange = (range: unknown): number => checkOption('range', networkOptions().range, range) as number;

export const checkProportions = (proportions: unknown): Required<NetworkOptions>['proportions'] =>
  withDefaults(networkOptions(), { proportions } as NetworkOptions).proportions;

export function checkSchedule(options: NetworkOptions & { winners?: number }): Schedule {
  const whole = { whole: true, min: 1, max: MAX_WEIGHTS };
  const { units, margin, kohonenRate, grossbergRate, conscience, epochs, tolerance, honor } = withDefaults(
    networkOptions(),
    options,
  );
  const [least, most] = isArrayLike(units)
    ? checkNumbers('units', units, whole, 2)
    : [checkNumber('units', units, whole)];
  return {
    start: checkChoice('start', options.start, START_NAMES),
    units: [least, checkNumber('The most units', most ?? least, { min: least })],
    margin,
    kohonenRate,
    grossbergRate,
    conscience,
    epochs,
    tolerance,
    honor,
    winners: checkNumber('winners', options.winners ?? 1, { whole: true, min: 1, max: MAX_WINNERS }),
  };
}

/** Whether a network can have idle units, which win no sample. */
export const canHaveIdleUnits = ({ start, units }: Schedule, places: number): boolean =>
  start !== 'samples' || units[1] > places;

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

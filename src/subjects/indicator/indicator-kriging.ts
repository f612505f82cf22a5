import { correctShares, describeClasses, likeliestClasses } from '../../../bindings/indicator.js';
import type { Neighborhood } from '../../../bindings/neighborhood.js';
import { checkBoolean, checkKeys, checkNumbers } from '../../core/checks.js';
import { checkAscending, nameClasses, type ClassPrediction, type ClassSamples } from '../../core/classes.js';
import { forPeople } from '../../core/for-people.js';
import { sitesAsTargets, type EstimatorDescriptor } from '../../core/method.js';
import { damagedModel } from '../../core/model-format.js';
import { createEstimator } from '../../core/estimator.js';
import type { Model, PredictOptions } from '../../core/model.js';
import type { AnyPlace, AnyTargets, AtPlace } from '../../core/places.js';
import {
  neighborhoodOptions,
  savedNeighborhood,
  unusedNeighborhoodOptions,
  type NeighborhoodOptions,
} from '../../core/neighborhood.js';
import { readOptions, rephrased, type OptionTable } from '../../core/options.js';
import type { ProgressOptions } from '../../core/progress.js';
import { savedDoubles, savedList, savedSites, savedText } from '../../core/saved-state.js';
import { readTargets, type TargetReader, type Targets } from '../../core/targets.js';
import { TILE_KEYS } from '../../core/tiles.js';
import { noEffect, type Warning } from '../../core/warnings.js';
import { checkGlobalSize, neighborhoodFor } from '../kriging/neighborhood.js';
import { predictAt } from '../kriging/predict.js';
import { checkDistributionOptions, type DistributionOptions } from '../../core/distribution-options.js';
import { fieldsOf, variogramOf } from '../variogram/families.js';
import { checkSills } from '../variogram/sills.js';
import type { Variogram } from '../variogram/types.js';
import { checkInFrame, isComplete, readTemplate, readVariogram } from '../variogram/variogram.js';
import {
  cutOf,
  describeIndicators,
  indicatorOptions,
  indicatorVariograms,
  MAX_INDICATOR_CLASSES,
  observationsOf,
  prepareIndicators,
  type IndicatorOptions,
  type Indicators,
} from './indicators.js';
import { inRuns, predictEach, warnOfChanges } from '../kriging/several.js';

export interface IndicatorKrigingOptions extends IndicatorOptions, NeighborhoodOptions, ProgressOptions {
  /** Far from samples, simple kriging tends to their weighted proportions. Default ordinary. */
  type?: 'ordinary' | 'simple';
}

function indicatorKrigingOptions(): OptionTable<IndicatorKrigingOptions, 'type'> {
  const shared = indicatorOptions();
  return {
    ...shared,
    thresholds: rephrased(
      shared.thresholds,
      forPeople({
        // The chance of exceeding a limit is best kriged with a threshold at that limit.
        resolve: ({ thresholds, classes, exceedance }) =>
          thresholds ??
          (exceedance && !classes ? [...new Set(exceedance as number[])].sort((a, b) => a - b) : undefined),
      }),
    ),
    type: {
      type: 'choice',
      choices: ['ordinary', 'simple'],
      default: 'ordinary',
      help: forPeople({
        label: 'Type',
        value: '<name>',
        text: "far from the samples, simple kriging tends to the samples' weighted proportions",
      }),
    },
    ...neighborhoodOptions(),
  };
}

export interface IndicatorPredictOptions extends PredictOptions, DistributionOptions {
  /** False leaves `probabilities` empty. */
  probabilities?: boolean;
}

/** Numbers that were cut into classes also get the mean and variance of their distribution, and what else was asked. */
export interface IndicatorPrediction extends ClassPrediction {
  /** The probability of the most likely class. */
  probability: Float64Array;
  estimate?: Float64Array;
  variance?: Float64Array;
  quantiles?: Float64Array[];
  exceedance?: Float64Array[];
}

export interface IndicatorKrigingModel extends Model {
  readonly method: 'indicator-kriging';
  readonly classes: readonly string[];
  readonly thresholds?: readonly number[];
  /** One for each class, or for each threshold. */
  readonly variograms: readonly Variogram[];
  /** The most samples that one estimate uses. Infinity when all are in one system. */
  readonly neighbors: number;
  predict(targets: AnyTargets, options?: IndicatorPredictOptions): IndicatorPrediction;
  /** What `predict` gives for one place, as plain values. */
  at(place: AnyPlace, options?: IndicatorPredictOptions): AtPlace<IndicatorPrediction>;
}

interface IndicatorState extends Indicators {
  readonly variograms: readonly Variogram[];
  /** For simple kriging. */
  readonly means: readonly number[] | null;
  readonly neighborhood: Neighborhood | null;
}

/** With `leaveOut`, the targets are the model's own sites. */
function predictorOf(
  state: IndicatorState,
): (targets: TargetReader, options: IndicatorPredictOptions, leaveOut: boolean) => IndicatorPrediction {
  const { classes, variograms, means, neighborhood } = state;
  const cut = cutOf(state);
  const setups = observationsOf(state).map((observations, index) => ({
    ...observations,
    mean: means?.[index] ?? null,
    fields: fieldsOf(readVariogram(variograms[index])),
    blockOffsets: null,
    neighborhood,
  }));
  return (targets, options, leaveOut) => {
    checkKeys('predict', options, [...TILE_KEYS, 'variance', 'quantiles', 'exceedance', 'probabilities']);
    const wantsVariance = checkBoolean('variance', options.variance ?? true);
    const { quantiles, exceedance } = checkDistributionOptions(options, cut === null);
    const kriged = predictEach(setups, options, (setup, own) =>
      predictAt(setup, targets, { ...own, variance: false }, leaveOut),
    );
    const [changes, codes, probability, sureness, ...columns] = inRuns(
      kriged.predictions.map(({ estimate }) => estimate),
      (run) => {
        const { shares, changes } = correctShares(run, cut !== null);
        return [
          changes,
          ...likeliestClasses(shares),
          ...shares,
          ...(cut ? describeClasses(cut, shares, quantiles, exceedance) : []),
        ];
      },
    );
    const warnings = kriged.warnings.filter(({ code }) => code !== 'overshoot');
    warnOfChanges(
      warnings,
      changes,
      options,
      'order-corrected',
      'had kriged probabilities that were impossible or out of order',
    );
    const probabilities = columns.splice(0, classes.length);
    const [estimate, variance, ...asked] = columns;
    return {
      classes,
      class: nameClasses(codes, classes),
      probability,
      sureness,
      probabilities: checkBoolean('probabilities', options.probabilities ?? true) ? probabilities : [],
      ...(cut && { estimate }),
      ...(cut && wantsVariance && { variance }),
      ...(options.quantiles && { quantiles: asked.slice(0, quantiles.length) }),
      ...(options.exceedance && { exceedance: asked.slice(quantiles.length) }),
      warnings,
    };
  };
}

function modelOf(state: IndicatorState, warnings: readonly Warning[]): IndicatorKrigingModel {
  const predict = predictorOf(state);
  return createEstimator('indicator-kriging', state, warnings, {
    classes: state.classes,
    ...(state.edges && { thresholds: state.edges.slice(1, -1) }),
    variograms: state.variograms,
    neighbors: state.neighborhood?.count ?? Infinity,
    predict: (targets: Targets, options: IndicatorPredictOptions = {}) =>
      predict(readTargets(targets, state.sites.frame), options, false),
  });
}

/**
 * The probabilities of classes, or of values between thresholds, by kriging their indicators.
 *
 * @example
 * const model = indicatorKriging(samples, { thresholds: [10, 25] });
 * const { probabilities, exceedance } = model.predict({ x: [5], y: [5] }, { exceedance: [25] });
 */
export function indicatorKriging(samples: ClassSamples, options: IndicatorKrigingOptions = {}): IndicatorKrigingModel {
  const simple = readOptions('indicatorKriging', indicatorKrigingOptions(), options).type === 'simple';
  const { indicators, warnings } = prepareIndicators(samples, options);
  const [observations] = observationsOf(indicators);
  // Refuse what cannot work before the slow fit.
  neighborhoodFor(observations, options, null);
  const { terms, means, main } = indicatorVariograms(indicators, options, warnings);
  const neighborhood = neighborhoodFor(observations, options, terms[main]);
  warnings.push(...unusedNeighborhoodOptions(options, neighborhood, indicators.sites.frame));
  const { weights, variogram } = options;
  if (weights && !simple && !indicators.edges && variogram !== undefined && isComplete(readTemplate(variogram)))
    warnings.push(noEffect('weights', 'ordinary kriging of classes with a given variogram uses no proportions'));
  return modelOf(
    { ...indicators, variograms: terms.map(variogramOf), means: simple ? means : null, neighborhood },
    warnings,
  );
}

export function loadIndicatorKriging(
  saved: Record<string, unknown>,
  warnings: readonly Warning[],
): IndicatorKrigingModel {
  const sites = savedSites(saved.sites);
  const classes = savedList('classes', saved.classes, MAX_INDICATOR_CLASSES).map((name) => savedText('a class', name));
  const edges = saved.edges === null ? null : checkNumbers('edges', saved.edges, {}, classes.length + 1);
  checkAscending('thresholds', edges?.slice(1, -1) ?? []);
  const variograms = savedList('variograms', saved.variograms, MAX_INDICATOR_CLASSES).map((variogram) => {
    const terms = readVariogram(variogram as Variogram);
    checkInFrame(terms, sites.frame);
    checkSills(terms, 'an indicator');
    return variogramOf(terms);
  });
  if (variograms.length === 0 || variograms.length !== classes.length - (edges ? 1 : 0))
    throw damagedModel('its variograms do not match its classes');
  const neighborhood = savedNeighborhood(saved.neighborhood);
  if (!neighborhood) checkGlobalSize(sites.values.length);
  const weights = savedDoubles('weights', saved.weights, sites.values.length, Number.MIN_VALUE);
  const means = saved.means === null ? null : checkNumbers('means', saved.means, {}, variograms.length);
  return modelOf({ sites, weights, classes, edges, variograms, means, neighborhood }, warnings);
}

export const indicatorKrigingEstimator: EstimatorDescriptor<IndicatorKrigingOptions, IndicatorKrigingModel> = {
  name: 'indicator-kriging',
  fit: indicatorKriging,
  load: loadIndicatorKriging,
  options: indicatorKrigingOptions,
  takes: 'classes',
  gives: ['variance', 'quantiles', 'exceedance', 'probabilities'],
  help: forPeople({ label: 'Indicator kriging', functionName: 'indicatorKriging', describe: describeIndicators }),
  // A fold may lack a class, so the classes' own variograms could not be matched up again.
  holdTuning: ({ thresholds, variograms }, options) =>
    thresholds
      ? { ...options, thresholds, thresholdQuantiles: undefined, variograms, variogram: undefined, fit: undefined }
      : options,
  pickRows: ({ weights, ...options }, rows) => ({
    ...options,
    weights: weights && Array.from(rows, (row) => weights[row]),
  }),
  leaveOneOut(model, options) {
    const state = model.state as IndicatorState;
    return predictorOf(state)(sitesAsTargets(state.sites), options, true);
  },
};

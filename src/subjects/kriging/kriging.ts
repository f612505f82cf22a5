import { addedNugget, type KrigingSetup } from '../../../bindings/kriging.js';
import { summarize } from '../../../bindings/math.js';
import type { Neighborhood } from '../../../bindings/neighborhood.js';
import { isArrayLike } from '../../core/checks.js';
import { readColumn } from '../../core/columns.js';
import { AquifoldError, counted, rounded, withCommas } from '../../core/errors.js';
import { forPeople } from '../../core/for-people.js';
import { sitesAsTargets, sitesInState, type EstimatorDescriptor } from '../../core/method.js';
import { createEstimator } from '../../core/estimator.js';
import type { Estimator } from '../../core/model.js';
import type { AnyPlace, AnyTargets, AtPlace } from '../../core/places.js';
import {
  chooseNeighborhood,
  savedNeighborhood,
  unusedNeighborhoodOptions,
  type NeighborhoodOptions,
} from '../../core/neighborhood.js';
import { readOptions } from '../../core/options.js';
import type { Samples } from '../../core/samples.js';
import { readTargets, type Targets } from '../../core/targets.js';
import { warning, type Warning } from '../../core/warnings.js';
import { fieldsOf, variogramOf } from '../variogram/families.js';
import { fitObservations, templateFor, unusedFit } from '../variogram/fit-variogram.js';
import { prepareObservations, residualsOf, savedObservations, type ObservedSites } from '../variogram/observations.js';
import type { Term, Variogram } from '../variogram/types.js';
import { isComplete, mainAnisotropy, readVariogram, variogramText } from '../variogram/variogram.js';
import { checkBlock, offsetsOf, type Block, type CheckedBlock } from './block.js';
import { krigingOptions, type KrigingOptions } from './options.js';
import { predictAt, type KrigingPrediction, type KrigingPredictOptions } from './predict.js';

/** With no neighborhood given, up to this many samples make one system. Its factor then takes 16 MB. */
const GLOBAL_UP_TO = 2000;
/** The factor of this many takes 1.6 GB, and two minutes. */
const MAX_GLOBAL = 20_000;

export interface KrigingModel extends Estimator {
  readonly method: 'kriging';
  /** As given or fitted; of the transformed values if there is a transform. */
  readonly variogram: Variogram;
  /** The most samples that one estimate uses. Infinity when all are in one system. */
  readonly neighbors: number;
  predict(
    targets: AnyTargets,
    options: KrigingPredictOptions & { variance?: true; quantiles: readonly number[] },
  ): Required<KrigingPrediction>;
  predict(
    targets: AnyTargets,
    options?: KrigingPredictOptions & { variance?: true },
  ): KrigingPrediction & { variance: Float64Array };
  predict(
    targets: AnyTargets,
    options: KrigingPredictOptions & { quantiles: readonly number[] },
  ): KrigingPrediction & { quantiles: Float64Array[] };
  predict(targets: AnyTargets, options: KrigingPredictOptions): KrigingPrediction;
  /** What `predict` gives for one place, as plain values. */
  at(
    place: AnyPlace,
    options?: KrigingPredictOptions & { variance?: true },
  ): AtPlace<KrigingPrediction & { variance: Float64Array }>;
  at(place: AnyPlace, options?: KrigingPredictOptions): AtPlace<KrigingPrediction>;
}

interface KrigingState extends ObservedSites {
  readonly variogram: Variogram;
  readonly block: CheckedBlock | null;
  readonly neighborhood: Neighborhood | null;
}

/** The binary's cache goes by identity, so one state must always give the same setup. */
const setups = new WeakMap<KrigingState, KrigingSetup>();

function setupOf(state: KrigingState): KrigingSetup {
  const setup = setups.get(state) ?? {
    ...state,
    fields: fieldsOf(readVariogram(state.variogram)),
    blockOffsets: state.block && offsetsOf(state.block, state.sites.frame),
  };
  setups.set(state, setup);
  return setup;
}

function modelOf(state: KrigingState, warnings: readonly Warning[]): KrigingModel {
  const setup = setupOf(state);
  const { frame, covariateNames } = state.sites;
  return createEstimator('kriging', state, warnings, {
    variogram: state.variogram,
    neighbors: state.neighborhood?.count ?? Infinity,
    predict: ((targets: Targets, options: KrigingPredictOptions = {}) =>
      predictAt(setup, readTargets(targets, frame, covariateNames), options, false)) as KrigingModel['predict'],
  });
}

export function checkGlobalSize(count: number): void {
  if (count <= MAX_GLOBAL) return;
  throw new AquifoldError(
    'too-large',
    `One system of all ${counted(count, 'sample')} would take ${rounded((4 * count * count) / 1e9, 2)} GB; the limit is ${withCommas(MAX_GLOBAL)} samples. Set neighbors, to 32 say, or leave it out.`,
  );
}

export function neighborhoodFor(
  observations: ObservedSites,
  options: NeighborhoodOptions,
  terms: readonly Term<number>[] | null,
): Neighborhood | null {
  const { values, frame, covariates } = observations.sites;
  // A third axis and a drift each spread the neighbors thinner.
  const neighbors =
    frame.dimensions === 3 || observations.degree > 0 || covariates.length > 0
      ? Math.max(64, 4 * covariates.length)
      : 32;
  const neighborhood = chooseNeighborhood(options, values.length, {
    allUpTo: GLOBAL_UP_TO,
    neighbors,
    search: terms ? mainAnisotropy(terms) : {},
  });
  if (!neighborhood) checkGlobalSize(values.length);
  return neighborhood;
}

function checkNotZero(terms: readonly Term<number>[], observations: ObservedSites): void {
  if (observations.errors || terms.some(({ parameters }) => (parameters.sill ?? parameters.slope) > 0)) return;
  const { mean, variance } = summarize(observations.sites.values);
  if (summarize(residualsOf(observations)).variance > 1e-24 * (variance + mean * mean)) {
    throw new AquifoldError(
      'invalid-variogram',
      'Every sill of the variogram is zero, but the values vary. Give a sill above zero, or let it be fitted.',
    );
  }
}

/** The best linear unbiased estimator under a variogram, which is fitted unless it is given in full. */
export function kriging(samples: Samples, options: KrigingOptions = {}): KrigingModel {
  readOptions('kriging', krigingOptions(), options);
  const { observations, warnings } = prepareObservations(samples, options);
  const { sites, transform, degree } = observations;
  const block = options.block === undefined ? null : checkBlock(options.block, sites.frame);
  if (block && transform !== 'none') {
    throw new AquifoldError(
      'invalid-option',
      "block and transform do not go together: the mean of a block's transformed values does not give the mean of its values. Simulate, and average the realizations.",
    );
  }
  // Refuse what cannot work before the slow fit.
  neighborhoodFor(observations, options, null);
  if (degree > 0 || sites.covariates.length > 0) residualsOf(observations);

  const template = templateFor(observations, options.variogram);
  const fitted =
    template && isComplete(template)
      ? { terms: template, warnings: unusedFit(options) }
      : fitObservations(observations, template, options);
  checkNotZero(fitted.terms, observations);
  warnings.push(...fitted.warnings);
  const state = {
    ...observations,
    variogram: variogramOf(fitted.terms),
    block,
    neighborhood: neighborhoodFor(observations, options, fitted.terms),
  };
  warnings.push(...unusedNeighborhoodOptions(options, state.neighborhood, sites.frame));
  const added = state.neighborhood ? 0 : addedNugget(setupOf(state));
  if (added > 0) {
    const message = `Some samples are too close together for this variogram, which would give wild estimates. A nugget of ${rounded(added, 2)} was added. Give the variogram a nugget of your own, or a rougher structure.`;
    warnings.push(warning('nugget-added', message));
  }
  return modelOf(state, warnings);
}

export function loadKriging(saved: Record<string, unknown>, warnings: readonly Warning[]): KrigingModel {
  const observations = savedObservations(saved);
  const terms = readVariogram(saved.variogram as Variogram);
  templateFor(observations, saved.variogram as Variogram);
  const neighborhood = savedNeighborhood(saved.neighborhood);
  if (!neighborhood) checkGlobalSize(observations.sites.values.length);
  const block = saved.block === null ? null : checkBlock(saved.block as Block, observations.sites.frame);
  const state = { ...observations, variogram: variogramOf(terms), block, neighborhood };
  return modelOf(state, warnings);
}

function stateToValidate(model: KrigingModel): KrigingState {
  const state = model.state as KrigingState;
  if (!state.block) return state;
  throw new AquifoldError(
    'invalid-option',
    'Samples are points, so they cannot check estimates of blocks. Leave out block.',
  );
}

export const krigingEstimator: EstimatorDescriptor<KrigingOptions, KrigingModel> = {
  name: 'kriging',
  fit: kriging,
  load: loadKriging,
  options: krigingOptions,
  takes: 'numbers',
  takesCovariates: true,
  gives: ['variance', 'quantiles'],
  sitesOf: sitesInState,
  help: forPeople({
    label: 'Kriging',
    functionName: 'kriging',
    describe: ({ variogram, neighbors }) => [
      `Variogram: ${variogramText(variogram)}`,
      ...(neighbors < Infinity ? [`Neighborhood: at most the ${neighbors} nearest samples`] : []),
    ],
    variogramOf: ({ variogram }, samples, { drift, transform }) => ({
      variogram,
      samples,
      options: { drift, transform },
    }),
  }),
  holdTuning: ({ variogram }, options) => ({ ...options, variogram, fit: undefined }),
  pickRows(options, rows) {
    const errors = options.measurementError;
    return isArrayLike(errors)
      ? { ...options, measurementError: Array.from(rows, (row) => errors[row] as number) }
      : options;
  },
  predictObserved(model, targets, predictOptions, { measurementError }) {
    const state = stateToValidate(model);
    const reader = readTargets(targets, state.sites.frame, state.sites.covariateNames);
    // A test set has no errors of its own on record, so it gets the samples' mean.
    const own = isArrayLike(measurementError) && measurementError.length === reader.count;
    const errors =
      state.errors &&
      (own
        ? readColumn('measurementError', measurementError)
        : new Float64Array(reader.count).fill(
            typeof measurementError === 'number' ? measurementError : summarize(state.errors).mean,
          ));
    return predictAt(setupOf(state), reader, predictOptions, false, errors);
  },
  leaveOneOut(model, options, quantiles) {
    const state = stateToValidate(model);

    return predictAt(setupOf(state), sitesAsTargets(state.sites), { ...options, quantiles }, true, state.errors);
  },
};

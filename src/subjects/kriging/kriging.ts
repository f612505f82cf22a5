import { transformByPower } from '../../../bindings/distribution.js';
import { addedNugget } from '../../../bindings/kriging.js';
import { summarize } from '../../../bindings/math.js';
import type { Neighborhood } from '../../../bindings/neighborhood.js';
import { TRANSFORMS } from '../../../bindings/observations.js';
import { isArrayLike, checkChoice, isObject } from '../../core/checks.js';
import { readColumn } from '../../core/columns.js';
import { AquifoldError, rounded } from '../../core/errors.js';
import { forPeople } from '../../core/for-people.js';
import { sitesAsTargets, type EstimatorDescriptor } from '../../core/method.js';
import { unusedNeighborhoodOptions } from '../../core/neighborhood.js';
import { readOptions } from '../../core/options.js';
import type { Samples } from '../../core/samples.js';
import { readTargets } from '../../core/targets.js';
import { warning, noEffect } from '../../core/warnings.js';
import { withValues } from '../automatic/censoring.js';
import { fitAutomatically, type AutomaticFit } from '../automatic/fit.js';
import { checkPower, type Power } from '../automatic/powers.js';
import { variogramOf } from '../variogram/families.js';
import type { FittedTerms } from '../variogram/fit-template.js';
import { fitObservations, templateFor, unusedFit, type Chooser } from '../variogram/fit-variogram.js';
import { prepareObservations, residualsOf, type ObservedSites } from '../variogram/observations.js';
import type { Term } from '../variogram/types.js';
import { isComplete } from '../variogram/variogram.js';
import { checkBlock } from './block.js';
import { describeKriging, variogramViewOf } from './describe.js';
import { holeLimitOf } from './holes.js';
import {
  checkBounds,
  loadKriging,
  modelOf,
  predictorOf,
  type KrigingModel,
  type KrigingState,
  AUTOMATIC,
} from './model.js';
import { automaticNeighborhood, neighborhoodFor } from './neighborhood.js';
import { krigingOptions, type KrigingOptions } from './options.js';
import { predictAt } from './predict.js';
import { tailRulesMean } from './tail.js';

const TAIL_RULES_MEAN = 'tail-rules-mean';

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

function checkWithin(samples: Samples, siteOfRow: Int32Array, [least, most]: readonly number[]): void {
  const outside = (value: number, row: number): boolean =>
    value < least || (value > most && !samples.belowLimit?.[row]);
  const row = siteOfRow.findIndex((site, index) => site >= 0 && outside(samples.values[index]!, index));
  if (row >= 0)
    throw new AquifoldError(
      'invalid-option',
      `bounds must hold every sample, but the value in row ${row} is ${samples.values[row]}.`,
    );
}

/**
 * The best linear unbiased estimator under a variogram, which is fitted unless it is given in full. For real data, which
 * may be skewed, bounded or censored, use `transform: 'auto'`.
 *
 * @example
 * const model = kriging({ x, y, values }, { transform: 'auto' });
 * const { estimate, quantiles } = model.predict(gridAround({ x, y }), { quantiles: [0.05, 0.95] });
 */
export function kriging(samples: Samples, options: KrigingOptions = {}): KrigingModel {
  const { transform, statistic } = readOptions('kriging', krigingOptions(), options);
  const power = isObject(transform) ? checkPower(transform as Power) : undefined;
  const plain = power ? 'auto' : checkChoice('transform', transform ?? 'none', [...TRANSFORMS, 'auto']);
  const isAutomatic = plain === 'auto';
  const { observations, siteOfRow, warnings } = prepareObservations(
    samples,
    { ...options, transform: isAutomatic ? 'none' : plain },
    { censors: isAutomatic, takesTime: true },
  );
  const { sites, degree } = observations;
  const block = options.block === undefined ? null : checkBlock(options.block, sites.frame);
  if (block && plain !== 'none') {
    throw new AquifoldError(
      'invalid-option',
      "block and transform do not go together: the mean of a block's transformed values does not give the mean of its values. Simulate, and average the realizations.",
    );
  }
  if (block && options.barriers)
    throw new AquifoldError('invalid-option', 'block and barriers do not go together. Use areaStatistics.');
  if (isAutomatic && options.mean !== undefined)
    throw new AquifoldError(
      'invalid-option',
      "mean is that of the transformed values, so it needs a transform other than 'auto'.",
    );
  const bounds = options.bounds && checkBounds(options.bounds);
  if (bounds) checkWithin(samples, siteOfRow, bounds);
  const holeLimit = holeLimitOf(options, sites, siteOfRow);
  if (options.holes && !holeLimit.perHole) warnings.push(noEffect('holes', 'it only says what perHole counts by'));
  const neighborhoodOf = (terms: readonly Term<number>[] | null): Neighborhood | null => {
    if (holeLimit.perHole) return { ...neighborhoodFor(observations, options, terms, 0)!, ...holeLimit };
    return (isAutomatic && terms ? automaticNeighborhood : neighborhoodFor)(observations, options, terms!);
  };
  // Refuse what cannot work before the slow fit.
  const isLocal = neighborhoodOf(null) !== null;
  if (degree > 0 || sites.covariates.length > 0) residualsOf(observations);

  const template = templateFor(observations, options.variogram);
  const fitVariogram = (of: ObservedSites, chooser?: () => Chooser): Pick<FittedTerms, 'terms' | 'warnings'> => {
    const fitted =
      template && isComplete(template)
        ? { terms: template, warnings: unusedFit(options) }
        : fitObservations(of, template, options, chooser);
    checkNotZero(fitted.terms, of);
    return fitted;
  };
  const request = {
    samples,
    observations,
    siteOfRow,
    power,
    bounds,
    choosesMean: !options.drift && !isLocal,
    fitVariogram,
    neighborhoodFor: neighborhoodOf,
  };
  const fitted: Pick<FittedTerms, 'terms' | 'warnings'> & Partial<AutomaticFit> = isAutomatic
    ? fitAutomatically(request)
    : { ...fitVariogram(observations), bounds };
  const { terms, values = sites.values, neighborhood = neighborhoodOf(terms), automatic } = fitted;
  const state: KrigingState = {
    ...withValues(observations, values),
    variogram: variogramOf(terms),
    block,
    neighborhood,
    ...(fitted.bounds && { bounds: fitted.bounds }),
    ...(statistic && { statistic }),
    ...(automatic && { transform: AUTOMATIC, automatic }),
  };
  warnings.push(...fitted.warnings, ...unusedNeighborhoodOptions(options, neighborhood, sites.frame));
  const added = neighborhood ? 0 : addedNugget(predictorOf(state));
  if (added > 0) {
    const message = `Some samples are too close together for this variogram, which would give wild estimates. A nugget of ${rounded(added, 2)} was added. Give the variogram a nugget of your own, or a rougher structure.`;
    warnings.push(warning('nugget-added', message));
  }
  const least = automatic ? fitted.bounds![0] : 0;
  const hasNonDetects = automatic?.sides.some((side, site) => side < 0 && values[site] > least) ?? false;
  const isSkewed = plain === 'log' || hasNonDetects || (automatic !== undefined && automatic.transform.power < 1);
  if (statistic || !isSkewed || !tailRulesMean(predictorOf(state), state.sites, least, hasNonDetects))
    return modelOf(state, warnings);
  if (automatic) return modelOf({ ...state, statistic: 'median' }, warnings);
  const message =
    "The logarithms are so uncertain that a far tail rules the mean, which is the estimate, and makes it many times the median. Pictures show the median. For numbers, set statistic to median, or use transform 'auto'.";
  return modelOf(state, [...warnings, warning(TAIL_RULES_MEAN, message)]);
}

function stateToValidate(model: KrigingModel): KrigingState {
  const state = model.state as KrigingState;
  if (!state.block) return state;
  throw new AquifoldError(
    'invalid-option',
    'Samples are points, so they cannot check estimates of blocks. Leave out block.',
  );
}

/** An automatic model is given errors in the values' units. In the transform's, the samples' mean stands for them. */
function errorsToAdd(
  { automatic, sites, errors: own }: KrigingState,
  errors: Float64Array | null,
): Float64Array | null {
  if (!automatic || !errors || automatic.transform.power === 1) return errors;
  return errors.slice().fill(summarize(transformByPower(automatic.transform, sites.values, own).errors!).mean);
}

export const krigingEstimator: EstimatorDescriptor<KrigingOptions, KrigingModel> = {
  name: 'kriging',
  fit: kriging,
  load: loadKriging,
  options: krigingOptions,
  takes: 'numbers',
  takesCovariates: true,
  takesTime: true,
  gives: ['variance', 'quantiles', 'exceedance'],
  help: forPeople({
    label: 'Kriging',
    functionName: 'kriging',
    describe: describeKriging,
    variogramOf: variogramViewOf,
    statisticToDraw({ transform, statistic, warnings }) {
      if (transform === 'none' || (typeof transform === 'object' && transform.power === 1)) return undefined;
      return warnings.some(({ code }) => code === TAIL_RULES_MEAN) ? 'median' : statistic;
    },
  }),
  holdTuning: ({ variogram, transform, statistic }, options) => ({
    ...options,
    variogram,
    fit: undefined,
    ...(typeof transform === 'object' && { transform, statistic }),
  }),
  pickRows(options, rows) {
    const picked = (['measurementError', 'holes'] as const).flatMap((name) => {
      const column = options[name];
      return isArrayLike(column) ? [[name, Array.from(rows, (row) => column[row])]] : [];
    });
    return { ...options, ...Object.fromEntries(picked) };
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
    return predictAt(predictorOf(state), reader, predictOptions, false, errorsToAdd(state, errors));
  },
  leaveOneOut(model, options) {
    const state = stateToValidate(model);

    return predictAt(predictorOf(state), sitesAsTargets(state.sites), options, true, errorsToAdd(state, state.errors));
  },
};

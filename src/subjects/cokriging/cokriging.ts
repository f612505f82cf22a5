import { addedNugget, type KrigingSetup } from '../../../bindings/kriging.js';
import { summarize } from '../../../bindings/math.js';
import { checkChoice, checkNumbers } from '../../core/checks.js';
import { AquifoldError, rounded } from '../../core/errors.js';
import { forPeople } from '../../core/for-people.js';
import { sitesAsTargets, type EstimatorDescriptor } from '../../core/method.js';
import { damagedModel } from '../../core/model-format.js';
import { createEstimator } from '../../core/estimator.js';
import type { Estimator } from '../../core/model.js';
import { savedNeighborhood, unusedNeighborhoodOptions } from '../../core/neighborhood.js';
import { readOptions } from '../../core/options.js';
import { prepareSamples, type Samples } from '../../core/samples.js';
import { savedList, savedSites, savedText } from '../../core/saved-state.js';
import { readTargets, type Targets } from '../../core/targets.js';
import { noEffect, warning, type Warning } from '../../core/warnings.js';
import type { KrigingModel } from '../kriging/model.js';
import { checkGlobalSize } from '../kriging/neighborhood.js';
import { predictAt, type KrigingPredictOptions } from '../kriging/predict.js';
import { unusedFit } from '../variogram/fit-variogram.js';
import { checkInFrame, mainAnisotropy } from '../variogram/variogram.js';
import {
  coregionalizationOf,
  formatCoregionalization,
  readCoregionalization,
  withSill,
  type Coregionalization,
  type LinearModel,
} from './coregionalization.js';
import { fitCoregionalization, type Variable } from './fit.js';
import { cokrigingOptions, type CokrigingOptions } from './options.js';
import { setupOf, totalSills, TYPES, type CokrigingState, type CokrigingType } from './setup.js';
import { chooseNeighborhoods, MAX_SECONDARIES, prepareSecondaries } from './variables.js';

const PRIMARY = 'the primary';

export interface CokrigingModel extends Estimator {
  readonly method: 'cokriging';
  readonly type: CokrigingType;
  /** The secondaries' names, in the order of the matrices. */
  readonly secondaries: readonly string[];
  readonly variogram: Coregionalization;
  /** For each variable, the most samples that one estimate uses. Infinity when all are in one system. */
  readonly neighbors: readonly number[];
  predict: KrigingModel['predict'];
  at: KrigingModel['at'];
}

function modelOf(state: CokrigingState, setup: KrigingSetup, warnings: readonly Warning[]): CokrigingModel {
  return createEstimator('cokriging', state, warnings, {
    type: state.type,
    secondaries: state.secondaryNames,
    variogram: state.variogram,
    neighbors: state.means.map((_, index) => state.neighborhoods?.[index].count ?? Infinity),
    predict: ((targets: Targets, options: KrigingPredictOptions = {}) =>
      predictAt(setup, readTargets(targets, state.sites.frame), options, false)) as KrigingModel['predict'],
  });
}

/** The model that the options give, or else a fitted one. The primary is the first variable. */
export function coregionalizationFor(
  variables: readonly Variable[],
  options: CokrigingOptions,
  warnings: Warning[],
): LinearModel {
  const names = variables.map(({ name }) => name);
  const given = options.variogram === undefined ? null : readCoregionalization(options.variogram, names);
  const whole = given !== null && 'sills' in given;
  checkInFrame(whole ? given.terms : (given ?? []), variables[0].sites.frame);
  const model = whole ? given : fitCoregionalization(variables, given, options, warnings);
  if (whole) warnings.push(...unusedFit(options));
  if (whole && options.intrinsic) warnings.push(noEffect('intrinsic', 'the variogram leaves nothing to fit'));
  const flat = totalSills(model).findIndex(
    (total, index) => total === 0 && summarize(variables[index].sites.values).variance > 0,
  );
  if (flat >= 0)
    throw new AquifoldError(
      'invalid-variogram',
      `Every sill of ${names[flat]} is zero, but its values vary. Give a sill above zero, or let it be fitted.`,
    );
  return model;
}

/** `shared` takes the secondaries as they were prepared and fitted, for more primaries in the same frame. */
export function fitCokriging(
  samples: Samples,
  options: CokrigingOptions,
  shared: Map<string, Variable[]>,
): CokrigingModel {
  const { type } = readOptions('cokriging', cokrigingOptions(), options);
  const { sites, warnings } = prepareSamples(samples, { ignoreCovariates: true });
  const key = String(sites.frame.center);
  const secondaries = shared.get(key) ?? prepareSecondaries(options.secondary, sites.frame, warnings);
  shared.set(key, secondaries);
  const variables = [{ name: PRIMARY, sites }, ...secondaries];
  const names = variables.map(({ name }) => name);
  if (type === 'ordinary' && options.means !== undefined)
    throw new AquifoldError(
      'invalid-option',
      'Ordinary cokriging has no use for means. Set type to simple or standardized.',
    );
  const means = checkNumbers(
    'means',
    options.means ?? variables.map((variable) => summarize(variable.sites.values).mean),
    { min: -1e100, max: 1e100 },
    names.length,
  );
  // Refuse what cannot work before the slow fit.
  chooseNeighborhoods(variables, options, type === 'collocated', {});

  const model = coregionalizationFor(variables, options, warnings);
  const search = mainAnisotropy(model.terms.map((term, index) => withSill(term, model.sills[index][0][0])));
  const state: CokrigingState = {
    type,
    sites,
    secondaryNames: names.slice(1),
    secondaries: secondaries.map((variable) => variable.sites),
    variogram: coregionalizationOf(model),
    means,
    neighborhoods: chooseNeighborhoods(variables, options, type === 'collocated', search),
  };
  warnings.push(...unusedNeighborhoodOptions(options, state.neighborhoods, sites.frame));
  const setup = setupOf(state, model);
  const added = state.neighborhoods ? 0 : addedNugget(setup);
  if (added > 0) {
    const message = `Some samples tell almost the same under this model, being very close or perfectly correlated. A nugget of ${rounded(added, 2)} was added.`;
    warnings.push(warning('nugget-added', message));
  }
  return modelOf(state, setup, warnings);
}

/**
 * Kriging that also draws on other variables. Their joint model is fitted unless it is given in full.
 *
 * @example
 * const { estimate } = cokriging(cadmium, { secondary: { zinc } }).predict(targets);
 */
export function cokriging(samples: Samples, options: CokrigingOptions): CokrigingModel {
  return fitCokriging(samples, options, new Map());
}

const linearModelOf = ({
  variogram,
  secondaryNames,
}: Pick<CokrigingState, 'variogram' | 'secondaryNames'>): LinearModel =>
  readCoregionalization(variogram, [PRIMARY, ...secondaryNames]) as LinearModel;

export function loadCokriging(saved: Record<string, unknown>, warnings: readonly Warning[]): CokrigingModel {
  const list = (name: string): unknown[] => savedList(name, saved[name], MAX_SECONDARIES + 1);
  const sites = savedSites(saved.sites);
  const secondaryNames = list('secondaryNames').map((name) => savedText('a name', name));
  const secondaries = secondaryNames.map((_, index) => savedSites(list('secondaries')[index]));
  const variables = [sites, ...secondaries];
  const model = linearModelOf({ variogram: saved.variogram as Coregionalization, secondaryNames });
  const neighborhoods =
    saved.neighborhoods === null ? null : variables.map((_, index) => savedNeighborhood(list('neighborhoods')[index])!);
  if (!('sills' in model) || secondaries.length === 0 || neighborhoods?.some((own) => !own))
    throw damagedModel('a variable is incomplete');
  checkInFrame(model.terms, sites.frame);
  if (!neighborhoods) checkGlobalSize(variables.reduce((count, { values }) => count + values.length, 0));
  const state: CokrigingState = {
    type: checkChoice('type', saved.type, TYPES),
    sites,
    secondaryNames,
    secondaries,
    variogram: coregionalizationOf(model),
    means: checkNumbers('means', saved.means, {}, variables.length),
    neighborhoods,
  };
  return modelOf(state, setupOf(state, model), warnings);
}

/** Only the primary is left out: the secondaries stay, as they would at a target. */
export const cokrigingEstimator: EstimatorDescriptor<Partial<CokrigingOptions>, CokrigingModel> = {
  name: 'cokriging',
  fit: cokriging,
  load: loadCokriging,
  options: cokrigingOptions,
  takes: 'numbers',
  needs: 'secondary',
  gives: ['variance', 'quantiles', 'exceedance'],
  help: forPeople({
    label: 'Cokriging',
    functionName: 'cokriging',
    describe: ({ variogram, secondaries, neighbors }) => [
      `Cokriging with ${secondaries.join(', ')}: ${formatCoregionalization(variogram, { digits: 8 })}`,
      ...(neighbors[0] < Infinity ? [`Neighborhood: at most the ${neighbors.join(' + ')} nearest samples`] : []),
    ],
  }),
  holdTuning: ({ variogram }, options) => ({ ...options, variogram, fit: undefined, intrinsic: undefined }),
  leaveOneOut(model, options) {
    const state = model.state as CokrigingState;
    return predictAt(setupOf(state, linearModelOf(state)), sitesAsTargets(state.sites), options, true);
  },
};

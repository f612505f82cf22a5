import { summarize } from '../../../bindings/math.js';
import {
  estimateByRbf,
  estimateEachFromOthers,
  trainOutputWeights,
  unitWidths,
  type RbfSetup,
} from '../../../bindings/rbf.js';
import { metricOf, type Anisotropy } from '../../core/anisotropy.js';
import { checkBoolean, checkKeys, checkNumber } from '../../core/checks.js';
import { AquifoldError, counted, rounded, withCommas } from '../../core/errors.js';
import { forPeople } from '../../core/for-people.js';
import { sitesAsTargets, type EstimatorDescriptor } from '../../core/method.js';
import { damagedModel } from '../../core/model-format.js';
import { createEstimator } from '../../core/estimator.js';
import type { Estimator, Prediction, PredictOptions } from '../../core/model.js';
import {
  chooseNeighborhood,
  savedNeighborhood,
  TOO_FEW_NEIGHBORS,
  unusedNeighborhoodOptions,
} from '../../core/neighborhood.js';
import { readOptions } from '../../core/options.js';
import type { Samples, Sites } from '../../core/samples.js';
import { savedDoubles, savedSites } from '../../core/saved-state.js';
import { readTargets, type TargetReader, type Targets } from '../../core/targets.js';
import { computeInTiles, TILE_KEYS, type Remark } from '../../core/tiles.js';
import { warning, type Warning } from '../../core/warnings.js';
import { variogramOf } from '../variogram/families.js';
import { fitObservations, templateFor } from '../variogram/fit-variogram.js';
import { prepareObservations } from '../variogram/observations.js';
import { reachOf } from '../variogram/reach.js';
import type { Variogram } from '../variogram/types.js';
import { isComplete, readVariogram, variogramText } from '../variogram/variogram.js';
import { rbfOptions, type RbfOptions } from './options.js';

/** With no neighborhood given, up to this many samples make one network. */
const GLOBAL_UP_TO = 1000;
/** The matrix of this many takes 200 MB while it is solved. */
const MAX_GLOBAL = 5000;
const LEAST_WIDTH = 1e-150;

export interface RbfModel extends Estimator {
  readonly method: 'rbf';
  /** The variogram that gave the widths, or null if none did. */
  readonly variogram: Variogram | null;
  /** The width of the unit at each distinct place, in the samples' order. */
  readonly widths: Float64Array;
  /** The most samples that one estimate uses. Infinity when all are in one network. */
  readonly neighbors: number;
}

interface RbfState extends Omit<RbfSetup, 'metric'> {
  readonly sites: Sites;
  readonly variogram: Variogram | null;
  readonly centered: boolean;
}

const CLOSE = 'too close together for the width of their units';
const RIDGE: Remark = {
  code: 'ridge-added',
  text: `had neighbors ${CLOSE}. A small ridge was added, so estimates there need not pass through the samples.`,
};

const shapeOf = (variogram: Variogram | null): Anisotropy =>
  variogram ? reachOf(readVariogram(variogram)).anisotropy : {};

function setupOf(state: RbfState): RbfSetup {
  return { ...state, metric: metricOf(shapeOf(state.variogram)) };
}

function estimate(setup: RbfSetup, targets: TargetReader, options: PredictOptions, leaveOut: boolean): Prediction {
  const size = setup.neighborhood?.count ?? 0;
  const { columns, warnings } = computeInTiles(targets, options, {
    columns: 1,
    cost: size ? size * size * (size + 30) : 30 * setup.widths.length,
    remarks: [TOO_FEW_NEIGHBORS, RIDGE],
    compute: (tile) => estimateByRbf(setup, tile.points, leaveOut ? tile.start : -1),
  });
  return { estimate: columns[0], warnings };
}

function modelOf(state: RbfState, warnings: readonly Warning[]): RbfModel {
  const setup = setupOf(state);
  return createEstimator('rbf', state, warnings, {
    variogram: state.variogram,
    widths: state.widths.slice(),
    neighbors: state.neighborhood?.count ?? Infinity,
    predict(targets: Targets, options: PredictOptions = {}): Prediction {
      checkKeys('predict', options, [...TILE_KEYS, 'variance']);
      return estimate(setup, readTargets(targets, state.sites.frame), options, false);
    },
  });
}

function checkGlobalSize(count: number): void {
  if (count <= MAX_GLOBAL) return;
  throw new AquifoldError(
    'too-large',
    `One network of all ${counted(count, 'sample')} would take ${rounded((8 * count * count) / 1e9, 2)} GB; the limit is ${withCommas(MAX_GLOBAL)} samples. Set neighbors, to 32 say, or leave it out.`,
  );
}

/**
 * Lin and Chen's radial basis function networks. They pass through the samples, and have no variance.
 *
 * @example
 * const model = rbf(samples, { variogram: 'exponential(sill=1,range=30)' });
 * const { estimate } = model.predict({ x: [5], y: [5] });
 */
export function rbf(samples: Samples, options: RbfOptions = {}): RbfModel {
  const { network, distances, centered, width = 0 } = readOptions('rbf', rbfOptions(), options);
  const gaussian = network === 'standard';
  const usesVariogram = !gaussian && !width;
  if (!usesVariogram && (options.variogram ?? options.distances) !== undefined) {
    const reason = gaussian ? 'the standard network has a rule of its own' : 'width is given';
    throw new AquifoldError(
      'invalid-option',
      `variogram and distances set the improved network's widths, but ${reason}.`,
    );
  }
  const { observations, warnings } = prepareObservations(samples, {}, { ignoreCovariates: true });
  const { sites } = observations;
  const count = sites.values.length;
  const neighborhoodFor = (search: Anisotropy): RbfSetup['neighborhood'] =>
    chooseNeighborhood(options, count, {
      allUpTo: GLOBAL_UP_TO,
      neighbors: sites.frame.dimensions === 3 ? 48 : 32,
      search,
    });
  if (!neighborhoodFor({})) checkGlobalSize(count);

  let variogram: Variogram | null = null;
  let range: number | undefined;
  if (usesVariogram && (count > 1 || options.variogram !== undefined)) {
    const template = templateFor(observations, options.variogram ?? 'exponential')!;
    const fitted = isComplete(template)
      ? { terms: template, warnings: [] }
      : fitObservations(observations, template, options);
    // The fit's warnings about the kriging variance do not apply, since a network gives none.
    warnings.push(...fitted.warnings.filter(({ code }) => code !== 'no-sill' && code !== 'too-few-to-fit'));
    variogram = variogramOf(fitted.terms);
    range = reachOf(fitted.terms).range;
  }
  const metric = metricOf(shapeOf(variogram));
  const widths = width
    ? new Float64Array(count).fill(width)
    : unitWidths(sites.points, metric, range, distances === 'center');
  const units = { sites, widths, gaussian, offset: centered ? summarize(sites.values).mean : 0 };
  const neighborhood = neighborhoodFor(shapeOf(variogram));
  warnings.push(...unusedNeighborhoodOptions(options, neighborhood, sites.frame));
  const { weights = null, ridge = 0 } = neighborhood ? {} : trainOutputWeights({ ...units, metric });
  if (ridge > 0) {
    const message = `Some samples are ${CLOSE}. A ridge of ${rounded(ridge, 2)} was added, so the surface need not pass through them, and may swing widely.`;
    warnings.push(warning(RIDGE.code, message));
  }
  return modelOf({ ...units, weights, neighborhood, variogram, centered }, warnings);
}

export function loadRbf(saved: Record<string, unknown>, warnings: readonly Warning[]): RbfModel {
  const sites = savedSites(saved.sites);
  const count = sites.values.length;
  const neighborhood = savedNeighborhood(saved.neighborhood);
  if (neighborhood && saved.weights !== null) throw damagedModel('it has both weights and a neighborhood');
  if (!neighborhood) checkGlobalSize(count);
  const state = {
    sites,
    widths: savedDoubles('widths', saved.widths, count, LEAST_WIDTH),
    gaussian: checkBoolean('gaussian', saved.gaussian),
    offset: checkNumber('offset', saved.offset),
    weights: neighborhood ? null : savedDoubles('weights', saved.weights, count),
    neighborhood,
    variogram: saved.variogram === null ? null : variogramOf(readVariogram(saved.variogram as Variogram)),
    centered: checkBoolean('centered', saved.centered),
  };
  return modelOf(state, warnings);
}

export const rbfEstimator: EstimatorDescriptor<RbfOptions, RbfModel> = {
  name: 'rbf',
  fit: rbf,
  load: loadRbf,
  options: rbfOptions,
  takes: 'numbers',
  gives: [],
  help: forPeople({
    label: 'RBF network',
    functionName: 'rbf',
    describe: ({ variogram, neighbors }) => [
      ...(variogram ? [`Widths from the variogram: ${variogramText(variogram)}`] : []),
      ...(neighbors < Infinity ? [`Each estimate has a network of at most the ${neighbors} nearest samples`] : []),
    ],
  }),
  holdTuning: ({ variogram }, options) => (variogram ? { ...options, variogram } : options),
  /** The widths stay those of the whole network. */
  leaveOneOut(model, options) {
    const state = model.state as RbfState;
    if (state.neighborhood) return estimate(setupOf(state), sitesAsTargets(state.sites), options, true);
    return { estimate: estimateEachFromOthers(setupOf(state), state.centered), warnings: [] };
  },
};

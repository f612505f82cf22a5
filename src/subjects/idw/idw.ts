import { estimateByInverseDistance, type InverseDistanceSetup } from '../../../bindings/idw.js';
import { checkKeys } from '../../core/checks.js';
import { forPeople } from '../../core/for-people.js';
import { sitesAsTargets, type EstimatorDescriptor } from '../../core/method.js';
import { createEstimator } from '../../core/estimator.js';
import type { Estimator, Prediction, PredictOptions } from '../../core/model.js';
import {
  chooseNeighborhood,
  neighborhoodOptions,
  savedNeighborhood,
  TOO_FEW_NEIGHBORS,
  unusedNeighborhoodOptions,
  type NeighborhoodOptions,
} from '../../core/neighborhood.js';
import { checkOption, readOptions, type OptionTable } from '../../core/options.js';
import type { ProgressOptions } from '../../core/progress.js';
import { prepareSamples, type Samples, type Sites } from '../../core/samples.js';
import { savedSites } from '../../core/saved-state.js';
import { readTargets, type TargetReader, type Targets } from '../../core/targets.js';
import { computeInTiles, TILE_KEYS } from '../../core/tiles.js';
import type { Warning } from '../../core/warnings.js';

export interface IdwOptions extends NeighborhoodOptions, ProgressOptions {
  /** The exponent p of the weights 1 / distanceᵖ. A higher one favors the nearest samples more. Default 2. */
  power?: number;
}

export interface IdwModel extends Estimator {
  readonly method: 'idw';
}

interface IdwState extends InverseDistanceSetup {
  readonly sites: Sites;
}

function idwOptions(): OptionTable<IdwOptions, 'power'> {
  return {
    power: {
      type: 'number',
      min: 0,
      max: 100,
      default: 2,
      help: forPeople({ label: 'Power', common: true, text: 'weights are 1 ÷ distance to this power' }),
    },
    ...neighborhoodOptions(),
  };
}

function estimate(state: IdwState, targets: TargetReader, options: PredictOptions, leaveOut: boolean): Prediction {
  const { columns, warnings } = computeInTiles(targets, options, {
    columns: 1,
    cost: 50 * (state.neighborhood?.count ?? state.sites.values.length),
    remarks: [TOO_FEW_NEIGHBORS],
    compute: (tile) => estimateByInverseDistance(state, tile.points, leaveOut ? tile.start : -1),
  });
  return { estimate: columns[0], warnings };
}

function modelOf(state: IdwState, warnings: readonly Warning[]): IdwModel {
  return createEstimator('idw', state, warnings, {
    predict(targets: Targets, options: PredictOptions = {}): Prediction {
      checkKeys('predict', options, [...TILE_KEYS, 'variance']);
      return estimate(state, readTargets(targets, state.sites.frame), options, false);
    },
  });
}

/**
 * Inverse distance weighting: the baseline that other estimators should beat. It has no variance.
 *
 * @example
 * const model = idw({ x: [0, 10, 0, 10], y: [0, 0, 10, 10], values: [1, 2, 3, 5] }, { power: 3 });
 * const { estimate } = model.predict({ x: [5], y: [5] });
 */
export function idw(samples: Samples, options: IdwOptions = {}): IdwModel {
  const { power } = readOptions('idw', idwOptions(), options);
  const { sites, warnings } = prepareSamples(samples, { ignoreCovariates: true });
  const defaults = { allUpTo: 1000, neighbors: 32, alwaysSearch: options.search !== undefined };
  const neighborhood = chooseNeighborhood(options, sites.values.length, defaults);
  warnings.push(...unusedNeighborhoodOptions(options, neighborhood, sites.frame));
  options.onProgress?.(1, 1);
  return modelOf({ sites, power, neighborhood }, warnings);
}

export function loadIdw(state: Record<string, unknown>, warnings: readonly Warning[]): IdwModel {
  return modelOf(
    {
      sites: savedSites(state.sites),
      power: checkOption('power', idwOptions().power, state.power) as number,
      neighborhood: savedNeighborhood(state.neighborhood),
    },
    warnings,
  );
}

export const idwEstimator: EstimatorDescriptor<IdwOptions, IdwModel> = {
  name: 'idw',
  fit: idw,
  load: loadIdw,
  options: idwOptions,
  takes: 'numbers',
  gives: [],
  help: forPeople({ label: 'Inverse distance', functionName: 'idw' }),
  leaveOneOut(model, options) {
    const state = model.state as IdwState;
    return estimate(state, sitesAsTargets(state.sites), options, true);
  },
};

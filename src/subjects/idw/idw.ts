import { estimateByInverseDistance, type InverseDistanceSetup } from '../../../bindings/idw.js';
import { checkKeys, checkNumber } from '../../core/checks.js';
import { sitesAsTargets, type Method } from '../../core/method.js';
import { createModel, type Estimator, type Prediction, type PredictOptions } from '../../core/model.js';
import {
  chooseNeighborhood,
  NEIGHBORHOOD_KEYS,
  savedNeighborhood,
  TOO_FEW_NEIGHBORS,
  type NeighborhoodOptions,
} from '../../core/neighborhood.js';
import { prepareSamples, type Samples, type Sites } from '../../core/samples.js';
import { savedSites } from '../../core/saved-state.js';
import { readTargets, type TargetReader, type Targets } from '../../core/targets.js';
import { computeInTiles, TILE_KEYS } from '../../core/tiles.js';
import type { Warning } from '../../core/warnings.js';

export interface IdwOptions extends NeighborhoodOptions {
  /** Weights are distance to the minus this. Default 2. */
  power?: number;
}

export interface IdwModel extends Estimator {
  readonly method: 'idw';
}

interface IdwState extends InverseDistanceSetup {
  readonly sites: Sites;
}

const checkPower = (power: unknown): number => checkNumber('power', power, { min: 0, max: 100 });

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
  return createModel('idw', state, warnings, {
    predict(targets: Targets, options: PredictOptions = {}): Prediction {
      checkKeys('predict', options, [...TILE_KEYS, 'variance']);
      return estimate(state, readTargets(targets, state.sites.frame), options, false);
    },
  });
}

/** Inverse distance weighting: the baseline that other estimators should beat. It has no variance. */
export function idw(samples: Samples, options: IdwOptions = {}): IdwModel {
  checkKeys('idw', options, [...NEIGHBORHOOD_KEYS, 'power']);
  const power = checkPower(options.power ?? 2);
  const { sites, warnings } = prepareSamples(samples, { ignoreCovariates: true });
  const defaults = { allUpTo: 1000, neighbors: 32, alwaysSearch: options.search !== undefined };
  const neighborhood = chooseNeighborhood(options, sites.values.length, defaults);
  return modelOf({ sites, power, neighborhood }, warnings);
}

export function loadIdw(state: Record<string, unknown>, warnings: readonly Warning[]): IdwModel {
  return modelOf(
    {
      sites: savedSites(state.sites),
      power: checkPower(state.power),
      neighborhood: savedNeighborhood(state.neighborhood),
    },
    warnings,
  );
}

export const idwMethod: Method<IdwOptions, IdwModel> = {
  fit: idw,
  leaveOneOut(model, options) {
    const state = model.state as IdwState;
    return estimate(state, sitesAsTargets(state.sites), options, true);
  },
};

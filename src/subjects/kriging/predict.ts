import { KrigingRemark, predictByKriging, type KrigingSetup, type KrigingRequest } from '../../../bindings/kriging.js';
import { checkBoolean, checkKeys } from '../../core/checks.js';
import { checkDistributionOptions, type DistributionOptions } from '../../core/distribution-options.js';
import type { Prediction, PredictOptions } from '../../core/model.js';
import { TOO_FEW_NEIGHBORS } from '../../core/neighborhood.js';
import type { TargetReader } from '../../core/targets.js';
import { computeInTiles, TILE_KEYS, type Remark, type TileResult } from '../../core/tiles.js';
import { withDensity } from '../automatic/sampling-density.js';
import { confine, type Finish, type Statistic } from '../automatic/state.js';
import { approximatorFor } from './approximate.js';
import { networkOf } from '../variogram/network.js';

const REMARKS: Readonly<Record<Exclude<KrigingRemark, KrigingRemark.None>, Remark>> = {
  [KrigingRemark.TooFewNeighbors]: TOO_FEW_NEIGHBORS,
  [KrigingRemark.DriftUndetermined]: {
    code: 'drift-undetermined',
    text: 'had fewer neighbors than the drift needs, or all in a line, and so no estimate. Use more neighbors or a simpler drift.',
  },
  [KrigingRemark.Stabilized]: {
    code: 'nugget-added',
    text: 'had neighbors too close together for this variogram, so the least nugget that steadied each was added. Give the variogram a nugget.',
  },
};

const FAR_IN_TIME: Remark = {
  code: 'far-in-time',
  text: "had a time beyond the samples' by more than their whole period. Is it in the same unit?",
};

export interface KrigingPredictOptions extends PredictOptions, DistributionOptions {}

export interface KrigingPrediction extends Prediction {
  /** One array for each probability that was asked for. They allow for any transform. */
  quantiles?: Float64Array[];
  /** One array for each limit that was asked for: the probability of a value above it. */
  exceedance?: Float64Array[];
}

/** A kriging system, and what becomes of its results. */
export interface Predictor extends KrigingSetup {
  /** Of an automatic model, whose system is of transformed values. It sees to the bounds and the statistic itself. */
  readonly finish?: Finish;
  /** With `finish`: the values before they were transformed. */
  readonly untransformed?: Float64Array;
  /** Of the samples' density, if that is the system's last covariate. Targets come without it. */
  readonly bandwidth?: number;
  readonly bounds?: readonly [number, number];
  readonly statistic?: Statistic;
}

/** The estimate, the variance, each quantile and each chance of exceeding. */
function distributionsAt(setup: Predictor, request: KrigingRequest, asked: Required<DistributionOptions>): TileResult {
  const { finish, bounds, statistic } = setup;
  const median = !finish && statistic === 'median' ? [0.5] : [];
  const own = finish ? { quantiles: [] } : { ...asked, quantiles: [...median, ...asked.quantiles] };
  const { columns, remarks } = predictByKriging(setup, { ...request, ...own, variance: true });
  if (finish) return { columns: finish(request.points, columns, asked, request.firstLeftOut), remarks };
  if (median.length > 0) [columns[0]] = columns.splice(2, 1);
  if (bounds) columns[0].forEach((_, target) => confine(columns, target, bounds, asked));
  return { columns, remarks };
}

/** With `leaveOut`, the targets are the model's own sites. With `errors`, results describe measurements there. */
export function predictAt(
  setup: Predictor,
  targets: TargetReader,
  options: KrigingPredictOptions,
  leaveOut: boolean,
  errors?: Float64Array | null,
): KrigingPrediction {
  checkKeys('predict', options, [...TILE_KEYS, 'variance', 'quantiles', 'exceedance']);
  const variance = checkBoolean('variance', options.variance ?? true);
  const asked = checkDistributionOptions(options, false);
  const more = asked.quantiles.length + asked.exceedance.length;
  const estimateAlone = !variance && more === 0 && !setup.bounds && setup.statistic !== 'median';

  const wantsVariance = !estimateAlone || setup.transform !== 'none';
  const exactly = (request: KrigingRequest, brief = false): TileResult =>
    estimateAlone
      ? predictByKriging(setup, request)
      : distributionsAt(setup, request, brief ? { quantiles: [], exceedance: [] } : asked);
  const approximator =
    leaveOut || errors ? null : approximatorFor(setup, exactly, { maxError: options.maxError, wantsVariance });

  const size = setup.neighborhood?.count ?? setup.sites.values.length;
  const solving = setup.neighborhood ? (size * size * size) / 3 : wantsVariance ? size * size : 0;
  const remarks = [...Object.values(REMARKS), FAR_IN_TIME];
  const { columns, warnings } = computeInTiles(targets, options, {
    columns: (variance ? 2 : 1) + more,
    cost: 50 * size * (setup.blockOffsets?.x.length ?? 1) + solving,
    ...approximator?.tiling,
    remarks,
    compute({ start, offsets, points, covariates }) {
      const request = {
        firstLeftOut: leaveOut ? start : -1,
        variance,
        quantiles: [],
        exceedance: [],
        errors: errors?.subarray(start, start + points.x.length).map((_, i) => errors[start + (offsets?.[i] ?? i)]),
        // V8 leaves a new shape in its old heap each time that it adds a field after a first spread.
        ...withDensity({ points, covariates }, setup.sites.points, setup.bandwidth),
      };
      const result = (approximator?.compute ?? exactly)(request);
      if (setup.sites.frame.time) {
        const { start: first, duration } = networkOf(setup.sites.points);
        points.z.forEach((time, i) => {
          if (duration > 0 && Math.abs(time - first - duration / 2) > 1.5 * duration)
            result.remarks![i] ||= remarks.length;
        });
      }
      return { ...result, columns: result.columns.filter((_, index) => variance || index !== 1) };
    },
  });
  const estimate = columns.shift()!;
  return {
    estimate,
    ...(variance && { variance: columns.shift() }),
    ...(options.quantiles && { quantiles: columns.splice(0, asked.quantiles.length) }),
    ...(options.exceedance && { exceedance: columns }),
    warnings,
  };
}

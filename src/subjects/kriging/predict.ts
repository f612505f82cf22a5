import { KrigingRemark, predictByKriging, type KrigingSetup } from '../../../bindings/kriging.js';
import { checkBoolean, checkKeys, checkNumber, checkNumbers } from '../../core/checks.js';
import type { Prediction, PredictOptions } from '../../core/model.js';
import { TOO_FEW_NEIGHBORS } from '../../core/neighborhood.js';
import type { TargetReader } from '../../core/targets.js';
import { computeInTiles, TILE_KEYS, type Remark } from '../../core/tiles.js';

const MAX_QUANTILES = 100;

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
  [KrigingRemark.Overshoot]: {
    code: 'overshoot',
    text: "got an estimate beyond the samples' values by more than their whole spread. A drift, or a smooth variogram with little nugget, is extrapolating there.",
  },
};

export interface KrigingPredictOptions extends PredictOptions {
  /** Probabilities, such as [0.05, 0.95], whose quantiles are wanted. They allow for any transform. */
  quantiles?: readonly number[];
}

export interface KrigingPrediction extends Prediction {
  /** One array for each probability that was asked for. */
  quantiles?: Float64Array[];
}

/** With `leaveOut`, the targets are the model's own sites. With `errors`, results describe measurements there. */
export function predictAt(
  setup: KrigingSetup,
  targets: TargetReader,
  options: KrigingPredictOptions,
  leaveOut: boolean,
  errors?: Float64Array | null,
): KrigingPrediction {
  checkKeys('predict', options, [...TILE_KEYS, 'variance', 'quantiles']);
  const variance = checkBoolean('variance', options.variance ?? true);
  const quantiles = checkNumbers('quantiles', options.quantiles ?? [], { above: 0, below: 1 });
  checkNumber('The number of quantiles', quantiles.length, { max: MAX_QUANTILES });

  const size = setup.neighborhood?.count ?? setup.sites.values.length;
  const solving = setup.neighborhood
    ? (size * size * size) / 3
    : variance || quantiles.length > 0 || setup.transform !== 'none'
      ? size * size
      : 0;
  const { columns, warnings } = computeInTiles(targets, options, {
    columns: (variance ? 2 : 1) + quantiles.length,
    cost: 50 * size * (setup.blockOffsets?.x.length ?? 1) + solving,
    remarks: Object.values(REMARKS),
    compute: ({ start, offsets, points, covariates }) =>
      predictByKriging(setup, {
        points,
        covariates,
        firstLeftOut: leaveOut ? start : -1,
        variance,
        quantiles,
        errors: errors?.subarray(start, start + points.x.length).map((_, i) => errors[start + (offsets?.[i] ?? i)]),
      }),
  });
  const estimate = columns.shift()!;
  return {
    estimate,
    ...(variance && { variance: columns.shift() }),
    ...(options.quantiles && { quantiles: columns }),
    warnings,
  };
}

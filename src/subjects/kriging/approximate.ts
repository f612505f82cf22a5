// Kriging to a stated error. The binary approximates each target's mean and variance, and bounds their errors. Here
// those bounds go through whatever follows, and a target that they could move too far is kriged exactly.
import { approximateKriging, findDoubtful } from '../../../bindings/approximation.js';
import type { KrigingRequest, KrigingSetup } from '../../../bindings/kriging.js';
import { summarize } from '../../../bindings/math.js';
import { pick } from '../../core/columns.js';
import type { TileResult, TileWork } from '../../core/tiles.js';

/** With fewer samples, the exact answer costs no more. */
const LEAST_SAMPLES = 80;
const LEAST_SAMPLES_IN_3D = 700;
/** For variances, the inverse and the boxes of this many take 640 MB. */
const MOST_SAMPLES = 8000;
/** Below this, polynomials stand for too few samples to save time. */
const LEAST_ERROR = 1e-7;
/** Undoing a transform enlarges errors where values are high, so the kriged values get as little as this share of the error. */
const TRANSFORMED_SHARE = 1 / 8;

type TransformedSetup = KrigingSetup & { readonly untransformed?: Float64Array };

export interface Approximator {
  readonly tiling: Pick<TileWork, 'cost' | 'most'>;
  readonly compute: (request: KrigingRequest) => TileResult;
}

/** Boxes need one system of points, and covariances that depend on the lag in space alone. */
function hasBoxes({ sites, neighborhood, variant, blockOffsets }: KrigingSetup, wantsVariance: boolean): boolean {
  const { length } = sites.values;
  const least = sites.frame.dimensions === 3 ? LEAST_SAMPLES_IN_3D : LEAST_SAMPLES;
  return (
    !neighborhood &&
    !sites.frame.time &&
    !sites.points.barriers &&
    !variant &&
    !blockOffsets &&
    length >= least &&
    !(wantsVariance && length > MOST_SAMPLES)
  );
}

/** How many standard deviations the greatest value lies above the mean. */
function topScoreOf(values: Float64Array): number {
  const { maximum, mean, variance } = summarize(values);
  return (maximum - mean) / Math.sqrt(variance);
}

/** The kriged values' share of the error. A power that hardly bends the highest values leaves them up to half. */
function krigedShareOf({ untransformed, sites, transform }: TransformedSetup): number {
  if (!untransformed) return transform === 'none' ? 1 : TRANSFORMED_SHARE;
  const slope = Math.min(topScoreOf(sites.values) / topScoreOf(untransformed), 1);
  return Math.max((slope * slope * slope) / 2, TRANSFORMED_SHARE);
}

function pickTargets(request: KrigingRequest, rows: Int32Array): KrigingRequest {
  const { x, y, z } = request.points;
  const points = { x: pick(x, rows), y: pick(y, rows), z: pick(z, rows) };
  return { ...request, points, covariates: request.covariates.map((column) => pick(column, rows)) };
}

/**
 * Null where results are to be exact, which never depends on the targets. `describe` gives a request's columns, of which
 * the first is the estimate and any second its variance. When told to be `brief`, it may leave out the others.
 */
export function approximatorFor(
  setup: TransformedSetup,
  describe: (request: KrigingRequest, brief?: boolean) => TileResult,
  { maxError = 0, wantsVariance }: { maxError?: number; wantsVariance: boolean },
): Approximator | null {
  if (maxError < LEAST_ERROR || !hasBoxes(setup, wantsVariance)) return null;
  const limit = maxError * Math.sqrt(summarize(setup.untransformed ?? setup.sites.values).variance);
  if (limit === 0) return null;
  const share = krigedShareOf(setup) * maxError;

  const compute = (request: KrigingRequest): TileResult => {
    const { means, variances, lagranges, movedMeans, movedVariances, remarks } = approximateKriging(
      setup,
      request,
      share,
      wantsVariance,
    );
    const finish = (brief: boolean, ...kriged: Float64Array[]): readonly Float64Array[] =>
      wantsVariance ? describe({ ...request, kriged: [...kriged, lagranges] }, brief).columns : [kriged[0]];
    const columns = finish(false, means, variances);
    const moved = [finish(true, movedMeans, variances), finish(true, means, movedVariances)];
    const rows = findDoubtful([columns, ...moved], remarks, limit);
    if (rows.length > 0) {
      const exact = describe(pickTargets(request, rows));
      rows.forEach((row, i) => {
        columns.forEach((column, index) => (column[row] = exact.columns[index][i]));
        remarks[row] = exact.remarks![i];
      });
    }
    return { columns, remarks };
  };
  // Large tiles seldom make a box twice.
  return { compute, tiling: { cost: 2000, most: wantsVariance ? 65_536 : 8192 } };
}

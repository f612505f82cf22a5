import { withArena, withCached, type Arena } from './arena.js';
import { withKriging, type KrigingRequest, type KrigingSetup } from './kriging.js';
import type { Pointer } from './pointer.js';
import { putPoints } from './space.js';

/** What kriging gives before any transform is undone. */
export interface Approximation {
  readonly means: Float64Array;
  readonly variances: Float64Array;
  readonly lagranges: Float64Array;
  /** Each moved by as much as it may be wrong. */
  readonly movedMeans: Float64Array;
  readonly movedVariances: Float64Array;
  readonly remarks: Int32Array;
}

type Tree = Pointer<'BoxTree'>;

/** Keys of the cache, for the two trees of a setup. */
const keys = new WeakMap<KrigingSetup, [object, object]>();

/**
 * For a global system of points. The tolerance is a `share` of the standard deviation of the kriged values. Without
 * `wantsVariance`, only the means, the moved means and the remarks are filled.
 */
export function approximateKriging(
  setup: KrigingSetup,
  { points, covariates }: KrigingRequest,
  share: number,
  wantsVariance: boolean,
): Approximation {
  const { frame, values } = setup.sites;
  const samples = values.length;
  const [estimateKey, varianceKey] = keys.get(setup) ?? keys.set(setup, [{}, {}]).get(setup)!;
  // There is room for all the boxes of a usual 2-D model. With more, they are made again as a grid is worked through.
  const loadEstimates = ({ core }: Arena): Tree => {
    const kriging = withKriging(setup, (_, loaded) => loaded.kriging);
    return core.createEstimateTree(kriging, frame.dimensions, frame.center ? 1 : 0, 500_000 + 3000 * samples);
  };
  const loadVariances = ({ core }: Arena): Tree => {
    const estimates = withCached(estimateKey, loadEstimates, (_, tree) => tree);
    return core.createVarianceTree(estimates, 500_000 + samples * Math.max(23_000, 6 * samples));
  };

  const work = (arena: Arena, tree: Tree): Approximation => {
    const count = points.x.length;
    const results = arena.doubles(5 * count);
    const remarks = arena.integers(count);
    const estimates = withCached(estimateKey, loadEstimates, (_, loaded) => loaded);
    const targets = [putPoints(arena, points), arena.putColumns(covariates)] as const;
    arena.core.approximateKriging(estimates, wantsVariance ? tree : (0 as Tree), ...targets, share, results, remarks);
    const [means, variances, lagranges, movedMeans, movedVariances] = [0, 1, 2, 3, 4].map((column) =>
      arena.getDoubles(results, wantsVariance || column % 3 === 0 ? count : 0, column * count),
    );
    return { means, variances, lagranges, movedMeans, movedVariances, remarks: arena.getIntegers(remarks, count) };
  };
  // Asking for the system first counts it as this model's, so that making room for a tree does not drop it.
  withKriging(setup, () => {});
  return wantsVariance ? withCached(varianceKey, loadVariances, work) : withCached(estimateKey, loadEstimates, work);
}

/**
 * The targets whose estimate or standard deviation may be more than `limit` from the exact one. There are three results,
 * each with an estimate and perhaps a variance: from the approximation, with its means moved, and with its variances moved.
 */
export function findDoubtful(
  results: readonly (readonly Float64Array[])[],
  remarks: Int32Array,
  limit: number,
): Int32Array {
  return withArena((arena) => {
    const [estimates, variances] = [0, 1].map((column) =>
      results[0][column] ? arena.putColumns(results.map((columns) => columns[column])) : arena.putDoubles(undefined),
    );
    const rows = arena.integers(remarks.length);
    const found = arena.core.findDoubtful(
      estimates,
      variances,
      arena.putIntegers(remarks),
      remarks.length,
      limit,
      rows,
    );
    return arena.getIntegers(rows, found);
  });
}

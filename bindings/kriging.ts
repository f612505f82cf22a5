import { withCached, type Arena } from './arena.js';
import { putSearch, type Neighborhood } from './neighborhood.js';
import { putObservations, TRANSFORMS, type Observations } from './observations.js';
import type { Pointer } from './pointer.js';
import { putPoints, type Cartesian } from './space.js';
import { putCovariance, type Fields } from './variogram.js';

export { Remark as KrigingRemark } from '../build/enums/kriging.js';

export interface KrigingSetup extends Observations {
  readonly fields: Fields;
  /** Offsets of the points that stand for a block. */
  readonly blockOffsets: Cartesian | null;
  readonly neighborhood: Neighborhood | null;
  /** Builds a variant of kriging in place of the plain one. */
  readonly variant?: (
    arena: Arena,
    observations: Pointer<'Observations'>,
    covariance: Pointer<'Covariance'>,
  ) => Pointer<'Kriging'>;
}

export interface KrigingRequest {
  readonly points: Cartesian;
  readonly covariates: readonly Float64Array[];
  /** If not negative, target i is sample firstLeftOut + i, estimated without itself. */
  readonly firstLeftOut: number;
  readonly variance: boolean;
  readonly quantiles: readonly number[];
  readonly exceedance?: readonly number[];
  /** To describe measurements at the targets, and not the truth: the variances of their errors. */
  readonly errors?: ArrayLike<number>;
  /** Means, variances and Lagrange terms from an approximation, which are then only finished, and get no remarks. */
  readonly kriged?: readonly Float64Array[];
}

interface Loaded {
  readonly kriging: Pointer<'Kriging'>;
  readonly table: Pointer<'NormalScores'>;
  readonly addedNugget: number;
}

export function withKriging<Result>(setup: KrigingSetup, work: (arena: Arena, loaded: Loaded) => Result): Result {
  const { fields, blockOffsets, neighborhood, variant } = setup;
  const load = (arena: Arena): Loaded => {
    const { observations, points, table } = putObservations(arena, setup);
    const block = blockOffsets ? putPoints(arena, blockOffsets) : (0 as Pointer<'Points'>);
    const search = neighborhood && !variant ? putSearch(arena, points, neighborhood) : (0 as Pointer<'NeighborSearch'>);
    const covariance = putCovariance(arena, fields);
    const kriging =
      variant?.(arena, observations, covariance) ??
      arena.core.createKriging(observations, covariance, block, search, neighborhood?.minimum ?? 1);
    return { kriging, table, addedNugget: neighborhood ? 0 : arena.core.solveGlobalKriging(kriging) };
  };
  return withCached(setup, load, work);
}

/** Solves a global system, and returns the nugget that had to be added to it. */
export function addedNugget(setup: KrigingSetup): number {
  return withKriging(setup, (_, loaded) => loaded.addedNugget);
}

/** The columns are the estimate, the variance if it was asked for, each quantile and each chance of exceeding. */
export function predictByKriging(
  setup: KrigingSetup,
  request: KrigingRequest,
): { columns: Float64Array[]; remarks: Int32Array } {
  const { points, covariates, firstLeftOut, variance, quantiles, exceedance = [], errors, kriged } = request;
  const asked = [...quantiles, ...exceedance];
  return withKriging(setup, (arena, { kriging, table }) => {
    const count = points.x.length;
    const results = kriged
      ? arena.putColumns([...kriged, ...asked.map(() => [])])
      : arena.doubles((3 + asked.length) * count);
    const remarks = arena.integers(count);
    const finishes = asked.length > 0 || setup.transform !== 'none' || errors !== undefined;
    if (!kriged) {
      const targets = [putPoints(arena, points), arena.putColumns(covariates)] as const;
      arena.core.predictByKriging(kriging, ...targets, firstLeftOut, variance || finishes ? 1 : 0, results, remarks);
    }
    if (finishes)
      arena.core.finishKriging(
        TRANSFORMS.indexOf(setup.transform),
        table,
        results,
        count,
        arena.putDoubles(errors),
        arena.putDoubles(quantiles),
        quantiles.length,
        arena.putDoubles(exceedance),
        exceedance.length,
      );
    const wanted = [0, ...(variance ? [1] : []), ...asked.map((_, index) => 3 + index)];
    return {
      columns: wanted.map((column) => arena.getDoubles(results, count, column * count)),
      remarks: arena.getIntegers(remarks, count),
    };
  });
}

import { withCached, type Arena } from './arena.js';
import { putSearch, type Neighborhood } from './neighborhood.js';
import { addEffects, putObservations, transformedValues, TRANSFORMS, type Observations } from './observations.js';
import type { Pointer } from './pointer.js';
import { putPoints, type Cartesian } from './space.js';
import { putSeriesSearch } from './spacetime.js';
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
  readonly effects: readonly number[];
}

/** The effects of classes are estimated from about this many samples, and from the first few of every class. */
const EFFECTS_FROM = 1000;
const OF_EACH_CLASS = 10;

/**
 * How far each class's mean lies from the first class's, by generalized least squares. A neighborhood can lack a class,
 * so local kriging takes these as known.
 */
function classEffects(setup: KrigingSetup): number[] {
  const { frame, points, values, covariates, covariateNames = [] } = setup.sites;
  const numeric = covariateNames.filter((name) => typeof name === 'string').length;
  const marks = covariates.slice(numeric);
  if (!setup.neighborhood || numeric === covariateNames.length || marks.length === 0) return [];
  const seen = new Int32Array(marks.length + 1);
  const rows = [...values.keys()].filter(
    (row) =>
      seen[1 + marks.findIndex((mark) => mark[row] > 0)]++ < OF_EACH_CLASS ||
      row % Math.ceil(values.length / EFFECTS_FROM) === 0,
  );
  const some = (column: Float64Array): Float64Array => Float64Array.from(rows, (row) => column[row]);
  const sites = {
    frame,
    points: { x: some(points.x), y: some(points.y), z: some(points.z) },
    values: some(transformedValues(setup)),
    covariates: covariates.map(some),
  };
  const errors = setup.errors && some(setup.errors);
  // One place, in the first class and then in each of the others.
  const place = (column: Float64Array): Float64Array => new Float64Array(marks.length + 1).fill(column[0]);
  const [first, ...others] = predictByKriging(
    { ...setup, sites, errors, transform: 'none', neighborhood: null, blockOffsets: null, variant: undefined },
    {
      points: { x: place(points.x), y: place(points.y), z: place(points.z) },
      covariates: covariates.map((column, index) =>
        index < numeric ? place(column) : place(column).map((_, target) => Number(target === index - numeric + 1)),
      ),
      firstLeftOut: -1,
      variance: false,
      quantiles: [],
    },
  ).columns[0];
  return others.map((estimate) => estimate - first);
}

export function withKriging<Result>(setup: KrigingSetup, work: (arena: Arena, loaded: Loaded) => Result): Result {
  const { fields, blockOffsets, neighborhood, variant } = setup;
  const load = (arena: Arena): Loaded => {
    const effects = classEffects(setup);
    const { observations, points, table } = putObservations(arena, setup, effects);
    const block = blockOffsets ? putPoints(arena, blockOffsets) : (0 as Pointer<'Points'>);
    const put = setup.sites.frame.time ? putSeriesSearch : putSearch;
    const search = neighborhood && !variant ? put(arena, points, neighborhood) : (0 as Pointer<'NeighborSearch'>);
    const covariance = putCovariance(arena, fields);
    const kriging =
      variant?.(arena, observations, covariance) ??
      arena.core.createKriging(observations, covariance, block, search, neighborhood?.minimum ?? 1);
    return { kriging, table, effects, addedNugget: neighborhood ? 0 : arena.core.solveGlobalKriging(kriging) };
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
  return withKriging(setup, (arena, { kriging, table, effects }) => {
    const count = points.x.length;
    const results = kriged
      ? arena.putColumns([...kriged, ...asked.map(() => [])])
      : arena.doubles((3 + asked.length) * count);
    const remarks = arena.integers(count);
    const finishes = asked.length > 0 || setup.transform !== 'none' || errors !== undefined;
    if (!kriged) {
      const targets = [putPoints(arena, points), arena.putColumns(covariates)] as const;
      arena.core.predictByKriging(kriging, ...targets, firstLeftOut, variance || finishes ? 1 : 0, results, remarks);
      addEffects(arena, results, 1, effects, covariates);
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

/**
 * Simple kriging of other columns of values at the setup's samples, as a function of the targets. The setup must serve
 * nothing else.
 */
export function columnKriging(
  setup: KrigingSetup,
  columns: readonly Float64Array[],
): (points: Cartesian) => { columns: Float64Array[]; remarks: Int32Array } {
  const local = setup.neighborhood ? 1 : 0;
  const weighed = columns.map((column) =>
    local
      ? column
      : withKriging(setup, (arena, { kriging }) => {
          const weights = arena.putDoubles(column);
          arena.core.toDualWeights(kriging, weights);
          return arena.getDoubles(weights, column.length);
        }),
  );
  return (points) =>
    withKriging(setup, (arena, { kriging }) => {
      const { length } = points.x;
      const [estimates, remarks] = [arena.doubles(columns.length * length), arena.putIntegers(new Int32Array(length))];
      const given = [putPoints(arena, points), arena.putColumns(weighed), columns.length] as const;
      arena.core.predictColumns(kriging, local, ...given, estimates, remarks);
      return {
        columns: arena.getColumns(estimates, columns.length, length),
        remarks: arena.getIntegers(remarks, length),
      };
    });
}

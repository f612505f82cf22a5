import { BOUNDARY_NAMES, RULE_NAMES, SHAPE_NAMES } from '../build/enums/smoothing.js';
import { withArena, withCached, type Arena } from './arena.js';
import type { Pointer } from './pointer.js';
import { putPoints, type Cartesian } from './space.js';

export const KERNELS = SHAPE_NAMES;
export const BOUNDARIES = BOUNDARY_NAMES;
export const BANDWIDTH_RULES = RULE_NAMES;

export type Kernel = (typeof KERNELS)[number];
export type Boundary = (typeof BOUNDARIES)[number];
export type BandwidthRule = (typeof BANDWIDTH_RULES)[number];

export interface WeightedEvents {
  readonly places: Float64Array;
  /** Each above zero. */
  readonly weights?: Float64Array;
}

/** NaN without two distinct events. */
export function selectBandwidth(
  { places, weights }: WeightedEvents,
  kernel: Kernel,
  rule: BandwidthRule,
): { bandwidth: number; atLimit: boolean } {
  return withArena((arena) => {
    const result = arena.core.selectBandwidth(
      arena.putDoubles(places),
      arena.putDoubles(weights),
      places.length,
      KERNELS.indexOf(kernel),
      BANDWIDTH_RULES.indexOf(rule),
    );
    const [bandwidth, atLimit] = arena.getDoubles(result, 2);
    return { bandwidth, atLimit: atLimit === 1 };
  });
}

export function smoothEvents(
  { places, weights }: WeightedEvents,
  smoother: { kernel: Kernel; boundary: Boundary; bandwidth: number; domain: readonly number[] },
  at: Float64Array,
): Float64Array {
  const { kernel, boundary, bandwidth, domain } = smoother;
  return withArena((arena) => {
    const intensities = arena.core.smoothEvents(
      arena.core.createKernel(KERNELS.indexOf(kernel), BOUNDARIES.indexOf(boundary), bandwidth, domain[0], domain[1]),
      arena.putDoubles(places),
      arena.putDoubles(weights),
      places.length,
      arena.putDoubles(at),
      at.length,
    );
    return arena.getDoubles(intensities, at.length);
  });
}

export interface LoessSetup {
  readonly points: Cartesian;
  readonly values: Float64Array;
  /** For each sample, the number of the group that it is left out with. */
  readonly groups?: Int32Array;
  /** Azimuth, dip, plunge, ratio and vertical ratio. */
  readonly metric: readonly number[];
  /** Axes from this one on count in distances, but have no terms in the polynomial. */
  readonly dimensions: number;
  readonly degree: number;
  readonly span: number;
  readonly ridge: number;
  readonly blend: boolean;
}

export function putLoess(arena: Arena, setup: LoessSetup): Pointer<'Loess'> {
  return arena.core.createLoess(
    putPoints(arena, setup.points),
    arena.putDoubles(setup.values),
    arena.putIntegers(setup.groups),
    arena.putDoubles(setup.metric),
    setup.dimensions,
    setup.degree,
    setup.span,
    setup.ridge,
    setup.blend ? 1 : 0,
  );
}

function withLoess<Result>(setup: LoessSetup, work: (arena: Arena, loess: Pointer<'Loess'>) => Result): Result {
  return withCached(setup, (arena) => putLoess(arena, setup), work);
}

/** Estimates and, unless `residualVariance` is NaN, variances and standard errors. */
export function estimateByLoess(
  setup: LoessSetup,
  targets: Cartesian,
  query: { box: readonly number[]; residualVariance: number; excluded?: Int32Array },
): { columns: Float64Array[]; remarks: Int32Array } {
  return withLoess(setup, (arena, loess) => {
    const count = targets.x.length;
    const remarks = arena.integers(count);
    const columns = arena.core.estimateByLoess(
      loess,
      putPoints(arena, targets),
      arena.putDoubles(query.box),
      arena.putIntegers(query.excluded),
      query.residualVariance,
      remarks,
    );
    return {
      columns: arena.getColumns(columns, Number.isNaN(query.residualVariance) ? 1 : 3, count),
      remarks: arena.getIntegers(remarks, count),
    };
  });
}

export interface OperatorSums {
  residualSquares: number;
  trace: number;
  equivalentParameters: number;
  delta1: number;
  delta2: number;
}

/** From `rows` of the samples. δ₂ means something only with `withDelta2`, which needs all rows. */
export function operatorSums(setup: LoessSetup, rows: number, withDelta2: boolean): OperatorSums {
  return withLoess(setup, (arena, loess) => {
    const sums = arena.getDoubles(arena.core.loessOperatorSums(loess, rows, withDelta2 ? 1 : 0), 4);
    const [direct, trace, equivalentParameters, delta2] = sums;
    const residualSquares = setup.blend ? arena.core.loessResidualSquares(loess) : direct;
    const delta1 = setup.values.length - 2 * trace + equivalentParameters;
    return { residualSquares, trace, equivalentParameters, delta1, delta2 };
  });
}

/** The mean squared error of the direct surface at `rows` of the samples, each left out with its group. */
export function leaveOutError(setup: LoessSetup, groups: Int32Array, rows: number): number {
  return withArena((arena) =>
    arena.core.loessLeaveOutError(
      putLoess(arena, { ...setup, groups, blend: false }),
      putPoints(arena, setup.points),
      arena.putDoubles(setup.values),
      arena.putIntegers(groups),
      Math.min(rows, groups.length),
    ),
  );
}

export function fisherTail(ratio: number, numerator: number, denominator: number): number {
  return withArena(({ core }) => core.fisherTail(ratio, numerator, denominator));
}

/** The ratio that F passes with this chance. */
export function fisherQuantile(chance: number, numerator: number, denominator: number): number {
  return withArena(({ core }) => core.fisherQuantile(chance, numerator, denominator));
}

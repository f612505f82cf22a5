// The steps by which `transform: 'auto'` fits its model.
import { withArena, withCached, type Arena } from './arena.js';
import type { PowerTransform } from './distribution.js';
import type { Pointer } from './pointer.js';
import { putPoints, type Cartesian } from './space.js';
import { putCriterion, type Criterion, type Search } from './variogram.js';

export { Finding } from '../build/enums/fitting.js';

/**
 * The transformed values, with the censored ones filled in, and the cost that makes their restricted misfit comparable
 * with that of another transform. A side is −1 for a value below its limit, 1 above it, and 0 if it was measured.
 */
export function transformForChoice(
  { power, shift, knee }: PowerTransform,
  values: Float64Array,
  sides: Int32Array,
  freedom: number,
): { values: Float64Array; cost: number } {
  return withArena((arena) => {
    const pointer = arena.putDoubles(values);
    const { length } = values;
    const cost = arena.core.transformForChoice(
      Math.round(3 * power),
      shift,
      knee,
      pointer,
      arena.putIntegers(sides),
      length,
      freedom,
    );
    return { values: arena.getDoubles(pointer, length), cost };
  });
}

/** The sample variogram's far points: the pairs of these values from half the cutoff up to it. */
export interface LongLags {
  readonly points: Cartesian;
  readonly residuals: Float64Array;
  readonly errors: Float64Array | null;
  readonly cutoff: number;
}

/** Like `fitFields`, by Fisher scoring of a likelihood. One criterion must always come with the same `longLags`. */
export function scoreFields(
  criterion: Criterion,
  longLags: LongLags | null,
  { start, lower, upper, dimensions, rescale, tolerance, scanning }: Search,
): { fields: Float64Array[]; misfit: number } {
  const load = (arena: Arena): [Pointer<'Criterion'>, Pointer<'LongLags'>] => [
    putCriterion(arena, criterion),
    longLags
      ? arena.core.createLongLags(
          putPoints(arena, longLags.points),
          arena.putDoubles(longLags.residuals),
          arena.putDoubles(longLags.errors ?? undefined),
          longLags.cutoff,
        )
      : (0 as Pointer<'LongLags'>),
  ];
  return withCached(criterion, load, (arena, loaded) => {
    const [fields, least, most] = [start, lower, upper].map((rows) => arena.putColumns(rows));
    const how = [rescale ? 1 : 0, tolerance, scanning ? 1 : 0] as const;
    const misfit = arena.core.scoreFields(...loaded, fields, least, most, start.length, dimensions, ...how);
    return { fields: arena.getColumns(fields, start.length, start[0].length), misfit };
  });
}

/** Of each sample, from all the others. */
export interface LeftOut {
  readonly means: Float64Array;
  readonly variances: Float64Array;
}

/** Values with errors of measurement. Those of censored samples stand in for their limits. */
export interface StandIns {
  readonly values: Float64Array;
  readonly errors: Float64Array;
}

/** Moves the censored samples' stand-ins `step` of the way to where their neighbors and their limits put them. */
export function updateCensored(
  limits: Float64Array,
  sides: Int32Array,
  { means, variances }: LeftOut,
  before: StandIns,
  step: number,
): StandIns {
  return withArena((arena) => {
    const { length } = limits;
    const [a, b, c, values, errors] = [limits, means, variances, before.values, before.errors].map((column) =>
      arena.putDoubles(column),
    );
    arena.core.updateCensored(a, arena.putIntegers(sides), b, c, values, errors, length, step);
    return { values: arena.getDoubles(values, length), errors: arena.getDoubles(errors, length) };
  });
}

/** Each sample's squared error over its variance. `values` hold the limits of censored samples. */
export function squareErrors(
  values: Float64Array,
  sides: Int32Array,
  errors: Float64Array | null,
  { means, variances }: LeftOut,
): Float64Array {
  return withArena((arena) => {
    const [a, b, c, d] = [values, errors ?? undefined, means, variances].map((column) => arena.putDoubles(column));
    arena.core.squareErrors(a, arena.putIntegers(sides), b, c, d, values.length);
    return arena.getDoubles(c, values.length);
  });
}

/** Each sample's `Finding`, and the earlier sample that it lies a hair from, or −1. There must be ten at least. */
export function screenValues(points: Cartesian, values: Float64Array): { findings: Int32Array; partners: Int32Array } {
  return withArena((arena) => {
    const { length } = values;
    const both = arena.getIntegers(
      arena.core.screenValues(putPoints(arena, points), arena.putDoubles(values)),
      2 * length,
    );
    return { findings: both.subarray(0, length), partners: both.subarray(length) };
  });
}

/** The usual distance from a place among the samples to the nearest, over the reach of a sample's `count` nearest. */
export function gapOverReach(points: Cartesian, metric: readonly number[], count: number): number {
  return withArena((arena) => arena.core.gapOverReach(putPoints(arena, points), arena.putDoubles(metric), count));
}

export function shrinkRatio(ratio: number, loss: number): number {
  return withArena(({ core }) => core.shrinkRatio(ratio, loss));
}

/** In −2 log likelihood: how much better these factors foretell the squared errors than their mean does. */
export function gainOfFactors(squaredErrors: Float64Array, factors: Float64Array): number {
  return withArena((arena) =>
    arena.core.gainOfFactors(arena.putDoubles(squaredErrors), arena.putDoubles(factors), factors.length),
  );
}

/** At each target, the logarithm of a kernel density of the samples in plan. */
export function samplingDensities(samples: Cartesian, targets: Cartesian, bandwidth: number): Float64Array {
  return withArena((arena) =>
    arena.getDoubles(
      arena.core.samplingDensities(putPoints(arena, samples), putPoints(arena, targets), bandwidth),
      targets.x.length,
    ),
  );
}

/** In standard deviations, about how far the mean rank of the values falls when the samples are declustered. */
export function preferenceOf(samples: Cartesian, values: Float64Array, bandwidth: number): number {
  return withArena((arena) => arena.core.preferenceOf(putPoints(arena, samples), arena.putDoubles(values), bandwidth));
}

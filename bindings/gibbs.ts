// Samples that leave a Gaussian field's value open within an interval, and the sampler that fills it in.
import { withArena, withCached, type Arena } from './arena.js';
import { putObservations, type Observations } from './observations.js';
import type { Pointer } from './pointer.js';
import { changed, type WeightedValues } from './simulation.js';
import { putPoints, type Cartesian } from './space.js';
import { putCovariance, type Fields } from './variogram.js';

/** For each sample, the limits of the field there. Where they are equal, its value is known. */
export interface Intervals {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

export interface GibbsSetup extends Intervals {
  /** Their values are the start, which must lie within the intervals. */
  readonly observations: Observations;
  readonly fields: Fields;
  readonly metric: readonly number[];
  /** How many of the drift's coefficients are unknown. */
  readonly terms: number;
  readonly seed: number;
  /** For each draw. */
  readonly sweeps: number;
}

/** Above the streams of the realizations themselves. */
const FIRST_STREAM = 8589934592;

/**
 * Draws the samples' values and then the drift's coefficients, from a stream; or without one gives their mean. The
 * burn-in is shared, and is kept here because the binary's cache may drop the sampler.
 */
export function gibbsSampler(setup: GibbsSetup): (stream?: number) => Float64Array {
  const { observations, fields, metric, lower, upper, terms, seed, sweeps } = setup;
  const size = lower.length + terms;
  const load = (arena: Arena): Pointer<'Gibbs'> =>
    arena.core.createGibbs(
      putObservations(arena, observations).observations,
      putCovariance(arena, fields),
      arena.putDoubles(metric),
      arena.putDoubles(lower),
      arena.putDoubles(upper),
    );
  /** The last state, and the mean of all if that is wanted. */
  const run = (from: Float64Array | undefined, stream: number, count: number, averages = false): Float64Array[] =>
    withCached(setup, load, (arena, gibbs) => {
      const start = from ?? arena.getDoubles(arena.core.startOfGibbs(gibbs), size + lower.length);
      const [state, mean] = [start, averages ? start.map(() => 0) : undefined].map((each) => arena.putDoubles(each));
      arena.core.runGibbs(gibbs, state, seed, FIRST_STREAM + stream, count, mean);
      return (averages ? [state, mean] : [state]).map((each) => arena.getDoubles(each, start.length));
    });
  let settled: Float64Array[] | undefined;
  return (stream) => {
    settled ??= run(run(undefined, -2, 4 * sweeps)[0], -1, 2 * sweeps + 40, true);
    return (stream === undefined ? settled[1] : run(settled[0], stream, sweeps)[0]).subarray(0, size);
  };
}

/** The drift with the coefficients of `gibbsSampler`, at points with these covariates. */
export function driftAt(
  observations: Observations,
  coefficients: Float64Array,
  { points, covariates }: { points: Cartesian; covariates: readonly Float64Array[] },
): Float64Array {
  return withArena((arena) =>
    changed(arena, points.x, (drifts) =>
      arena.core.driftAtPoints(
        putObservations(arena, observations).observations,
        arena.putDoubles(coefficients),
        putPoints(arena, points),
        arena.putColumns(covariates),
        drifts,
      ),
    ),
  );
}

/** These normal scores as intervals, which are wide for each spike of equal values. */
export function bracketTies({ values, weights }: WeightedValues, scores: Float64Array): Intervals {
  return withArena((arena) => {
    const [given, weighed, lower, upper] = [values, weights, scores, scores].map((each) => arena.putDoubles(each));
    arena.core.bracketTies(given, weighed, values.length, lower, upper);
    return { lower: arena.getDoubles(lower, values.length), upper: arena.getDoubles(upper, values.length) };
  });
}

/** With a stand-in, from `least` up, for each value that is a limit. */
export function spreadBelowLimits(values: Float64Array, censored: ArrayLike<number>, least: number): Float64Array {
  return withArena((arena) =>
    changed(arena, values, (copy) =>
      arena.core.spreadBelowLimits(copy, arena.putIntegers(censored), values.length, least),
    ),
  );
}

/** The mean of the values round each level. Their overall mean counts for `prior` of it. */
export function smoothByLevel(
  heights: Float64Array,
  { values, weights }: WeightedValues,
  levels: Float64Array,
  bandwidth: number,
  prior: number,
): Float64Array {
  return withArena((arena) => {
    const [a, b, c] = [heights, values, weights].map((each) => arena.putDoubles(each));
    return changed(arena, levels, (copy) =>
      arena.core.smoothByLevel(a, b, c, heights.length, copy, levels.length, bandwidth, prior),
    );
  });
}

/** At each height, the score below which the share `part` ÷ `whole` lies. Both are given at ascending levels. */
export function thresholdsAt(
  heights: Float64Array,
  levels: Float64Array,
  part: Float64Array,
  whole: Float64Array,
): Float64Array {
  return withArena((arena) => {
    const [a, b, c] = [levels, part, whole].map((each) => arena.putDoubles(each));
    return changed(arena, heights, (copy) => arena.core.thresholdsAt(copy, heights.length, a, b, c, levels.length));
  });
}

/**
 * From a class's semivariances, as shares of their sill, those of the Gaussian field that gives it within these
 * intervals. It has the share `own` of the classes that the field parts, and they the share `group` of all.
 */
export function gaussianSemivariances(
  semivariances: Float64Array,
  { lower, upper }: Intervals,
  own: number,
  group: number,
): Float64Array {
  return withArena((arena) => {
    const [a, b] = [lower, upper].map((each) => arena.putDoubles(each));
    return changed(arena, semivariances, (copy) =>
      arena.core.gaussianSemivariances(copy, semivariances.length, a, b, lower.length, own, group),
    );
  });
}

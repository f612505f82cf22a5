import { withArena, withCached, type Arena } from './arena.js';
import type { Pointer } from './pointer.js';
import { changed, type SweepMaker, type WeightedValues } from './simulation.js';
import { putCovariance, type Fields } from './variogram.js';

/** Shares of `total`, and each target's largest change. Cumulative (`ordered`) columns give one more. */
export function correctShares(
  columns: readonly Float64Array[],
  ordered: boolean,
  total = 1,
): { shares: Float64Array[]; changes: Float64Array } {
  const all = ordered ? [...columns, columns[0]] : columns;
  const count = all[0].length;
  return withArena((arena) => {
    const pointer = arena.putColumns(all);
    const changes = arena.core.correctColumns(pointer, all.length, count, ordered ? 1 : 0, total);
    return { shares: arena.getColumns(pointer, all.length, count), changes: arena.getDoubles(changes, count) };
  });
}

/** The most likely class, its probability, and sureness. */
export function likeliestClasses(probabilities: readonly Float64Array[]): Float64Array[] {
  const count = probabilities[0].length;
  return withArena((arena) =>
    arena.getColumns(
      arena.core.likeliestClasses(arena.putColumns(probabilities), probabilities.length, count),
      3,
      count,
    ),
  );
}

/** Numbers that were cut into classes. */
export interface CutValues extends WeightedValues {
  readonly codes: Float64Array;
  /** The lower bound, the thresholds and the upper bound. */
  readonly edges: readonly number[];
}

function withClasses<Result>(
  cut: CutValues,
  work: (arena: Arena, classes: Pointer<'ClassDistributions'>) => Result,
): Result {
  const load = (arena: Arena): Pointer<'ClassDistributions'> => {
    const [values, codes, weights, edges] = [cut.values, cut.codes, cut.weights, cut.edges].map((array) =>
      arena.putDoubles(array),
    );
    return arena.core.createClassDistributions(values, codes, weights, cut.values.length, edges, cut.edges.length - 1);
  };
  return withCached(cut, load, work);
}

/** The mean, the variance, each quantile, and the probability of exceeding each limit. */
export function describeClasses(
  cut: CutValues,
  probabilities: readonly Float64Array[],
  quantiles: readonly number[],
  limits: readonly number[],
): Float64Array[] {
  const count = probabilities[0].length;
  const asked = [...quantiles, ...limits];
  return withClasses(cut, (arena, classes) => {
    const columns = arena.putColumns(probabilities);
    const results = arena.core.describeClasses(
      classes,
      columns,
      count,
      arena.putDoubles(asked),
      quantiles.length,
      asked.length,
    );
    return arena.getColumns(results, 2 + asked.length, count);
  });
}

export function drawWithinClasses(cut: CutValues, codes: Float64Array, seed: number, stream: number): Float64Array {
  return withClasses(cut, (arena, classes) =>
    changed(arena, codes, (copy) => arena.core.drawWithinClasses(classes, copy, codes.length, seed, stream)),
  );
}

/** `fields` and `means` have an entry for each indicator. Neighbors in `fields` that are one object share a system. */
export const indicatorSweep =
  (fields: readonly Fields[], means: readonly number[], ordered: boolean): SweepMaker =>
  (arena, start) => {
    const { core } = arena;
    const sweep = core.createIndicatorSweep(
      ...start,
      arena.putDoubles(means),
      means.length + Number(ordered),
      ordered ? 1 : 0,
    );
    let covariance: Pointer<'Covariance'>;
    fields.forEach((own, index) => {
      if (own !== fields[index - 1]) covariance = putCovariance(arena, own);
      core.setIndicatorCovariance(sweep, index, covariance);
    });
    return sweep;
  };

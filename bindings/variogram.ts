import { Field } from '../build/enums/variogram.js';
import { withArena, withCached, type Arena } from './arena.js';
import { putObservations, type Observations } from './observations.js';
import type { Pointer } from './pointer.js';
import { putPoints, type Cartesian } from './space.js';

export { Family as FamilyCode, Field } from '../build/enums/variogram.js';

/** For each structure, a row with a number for each `Field`. */
export type Fields = readonly (readonly number[])[];

export interface Lags {
  readonly lengths: ArrayLike<number>;
  readonly azimuths: ArrayLike<number>;
  readonly dips: ArrayLike<number>;
}

export function putCovariance(arena: Arena, fields: Fields): Pointer<'Covariance'> {
  return arena.core.createCovariance(arena.putColumns(fields), fields.length);
}

export function putLags(arena: Arena, { lengths, azimuths, dips }: Lags): Pointer<'Points'> {
  return arena.core.createLags(
    arena.putDoubles(lengths),
    arena.putDoubles(azimuths),
    arena.putDoubles(dips),
    lengths.length,
  );
}

/** With `timeLag`, the z of every lag is that. */
export function semivariances(fields: Fields, lags: Lags, timeLag = 0): Float64Array {
  return withArena((arena) =>
    arena.getDoubles(
      arena.core.semivariancesAt(putCovariance(arena, fields), putLags(arena, lags), timeLag),
      lags.lengths.length,
    ),
  );
}

export interface Pairing {
  readonly points: Cartesian;
  readonly values: Float64Array;
  /** For a cross-variogram: the other variable at the same points. */
  readonly otherValues?: Float64Array;
  readonly cutoff: number;
  readonly bins: number;
  readonly robust: boolean;
  readonly direction?: {
    readonly azimuth: number;
    readonly dip: number;
    readonly tolerance: number;
    readonly bandwidth: number;
  };
}

/** `totals` (three for each bin, at first zero) with the pairs of one share of the points added. */
export function addPairSums(pairing: Pairing, from: number, to: number, totals: Float64Array): Float64Array {
  const { points, values, otherValues, cutoff, bins, robust, direction } = pairing;
  return withCached(
    pairing,
    (arena) => {
      const axis = direction
        ? putLags(arena, { lengths: [1], azimuths: [direction.azimuth], dips: [direction.dip] })
        : (0 as Pointer<'Points'>);
      const data = [
        putPoints(arena, points),
        arena.putDoubles(values),
        arena.putDoubles(otherValues ?? values),
      ] as const;
      return arena.core.createPairSums(
        ...data,
        cutoff,
        bins,
        robust ? 1 : 0,
        axis,
        direction?.tolerance ?? 90,
        direction?.bandwidth ?? Infinity,
      );
    },
    (arena, sums) => {
      const pointer = arena.putDoubles(totals);
      arena.core.addPairSums(sums, from, to, pointer);
      return arena.getDoubles(pointer, totals.length);
    },
  );
}

/** Mean lags, semivariances and counts of pairs. */
export function finishPairSums(
  { bins, robust }: Pick<Pairing, 'bins' | 'robust'>,
  totals: Float64Array,
): Float64Array[] {
  return withArena((arena) => {
    const pointer = arena.putDoubles(totals);
    arena.core.finishPairSums(pointer, bins, robust ? 1 : 0);
    return arena.getColumns(pointer, 3, bins);
  });
}

/** What a variogram is fitted to: samples, by likelihood, or a sample variogram, by least squares. */
export type Criterion =
  | {
      readonly observations: Observations;
      readonly exact: boolean;
      readonly terms: number;
      readonly metric: readonly number[];
    }
  | { readonly lags: Lags; readonly gammas: ArrayLike<number>; readonly pairs: ArrayLike<number> };

export interface Search {
  readonly start: Fields;
  readonly lower: Fields;
  readonly upper: Fields;
  readonly dimensions: number;
  /** Whether all sills are multiplied by their best common factor. */
  readonly rescale: boolean;
  readonly tolerance: number;
  readonly restarts: number;
  /** Whether the start is a mere guess, so that lengths far from it should be tried. */
  readonly scanning: boolean;
}

export function putCriterion(arena: Arena, criterion: Criterion): Pointer<'Criterion'> {
  if ('lags' in criterion) {
    return arena.core.createLeastSquares(
      putLags(arena, criterion.lags),
      arena.putDoubles(criterion.gammas),
      arena.putDoubles(criterion.pairs),
    );
  }
  const { observations } = putObservations(arena, criterion.observations);
  return arena.core.createLikelihood(
    observations,
    criterion.exact ? 1 : 0,
    criterion.terms,
    arena.putDoubles(criterion.metric),
    criterion.observations.sites.frame.time ? 1 : 0,
  );
}

export function fitFields(criterion: Criterion, search: Search): { fields: Float64Array[]; misfit: number } {
  const { start, lower, upper, dimensions, rescale, tolerance, restarts } = search;
  return withCached(
    criterion,
    (arena) => putCriterion(arena, criterion),
    (arena, loaded) => {
      const [fields, least, most] = [start, lower, upper].map((rows) => arena.putColumns(rows));
      const misfit = arena.core.fitFields(
        loaded,
        fields,
        least,
        most,
        start.length,
        dimensions,
        rescale ? 1 : 0,
        tolerance,
        restarts,
      );
      return { fields: arena.getColumns(fields, start.length, start[0].length), misfit };
    },
  );
}

/** What the Bayesian information criterion charges for one parameter. */
export function parameterCost(terms: number): number {
  return withArena(({ core }) => core.parameterCost(terms));
}

/** A structure's length as a practical range, whether its fields give a range or a scale. */
export function practicalRangeOf(row: Fields[number]): number {
  if (row[Field.LengthIsRange]) return row[Field.Length];
  return row[Field.Length] * withArena(({ core }) => core.practicalRangeOverScale(row[Field.Family], row[Field.Shape]));
}

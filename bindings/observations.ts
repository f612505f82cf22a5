import { TRANSFORM_NAMES } from '../build/enums/kriging.js';
import { withArena, type Arena } from './arena.js';
import type { Pointer } from './pointer.js';
import { putPoints, type Cartesian } from './space.js';

export const TRANSFORMS = TRANSFORM_NAMES;
export type Transform = (typeof TRANSFORMS)[number];

/** Samples, with what is assumed of them apart from the variogram. */
export interface Observations {
  readonly sites: {
    readonly frame: { readonly dimensions: number; readonly center: unknown; readonly time?: string };
    readonly points: Cartesian;
    readonly values: Float64Array;
    readonly covariates: readonly Float64Array[];
    /** One with classes has the last columns, which mark each of its classes but the first. */
    readonly covariateNames?: readonly (string | object)[];
  };
  readonly transform: Transform;
  /** Variances of measurement, in the transform's units. */
  readonly errors: Float64Array | null;
  /** In the transform's units. Null when it is unknown. */
  readonly mean: number | null;
  /** Of the polynomial drift. */
  readonly degree: number;
}

export interface PlacedObservations {
  readonly observations: Pointer<'Observations'>;
  readonly points: Pointer<'Points'>;
  readonly table: Pointer<'NormalScores'>;
}

function putTransformed(
  arena: Arena,
  given: Float64Array,
  transform: Transform,
): [Pointer<'Doubles'>, Pointer<'NormalScores'>] {
  const values = arena.putDoubles(given);
  const table =
    transform === 'normal-score'
      ? arena.core.createNormalScores(values, arena.putDoubles(undefined), given.length)
      : (0 as Pointer<'NormalScores'>);
  if (transform !== 'none') arena.core.transformValues(TRANSFORMS.indexOf(transform), table, values, given.length);
  return [values, table];
}

export function transformedValues({ sites: { values }, transform }: Observations): Float64Array {
  return withArena((arena) => arena.getDoubles(putTransformed(arena, values, transform)[0], values.length));
}

/** values += sign · each of the last covariates times its effect */
export function addEffects(
  arena: Arena,
  values: Pointer<'Doubles'>,
  sign: number,
  effects: readonly number[],
  covariates: readonly Float64Array[],
): void {
  effects.forEach((effect, index) => {
    const column = covariates.at(index - effects.length)!;
    arena.core.addColumn(values, sign * effect, arena.putDoubles(column), column.length);
  });
}

/** `effects` are the known coefficients of the last covariates, which are taken off the values and out of the drift. */
export function putObservations(
  arena: Arena,
  { sites, transform, errors, mean, degree }: Observations,
  effects: readonly number[] = [],
): PlacedObservations {
  const { core } = arena;
  const points = putPoints(arena, sites.points);
  const [values, table] = putTransformed(arena, sites.values, transform);
  addEffects(arena, values, -1, effects, sites.covariates);
  const drift = [
    arena.putColumns(sites.covariates),
    sites.covariates.length - effects.length,
    mean ?? NaN,
    degree,
    sites.frame.dimensions,
  ] as const;
  return {
    observations: core.createObservations(points, values, arena.putDoubles(errors ?? undefined), ...drift),
    points,
    table,
  };
}

/** The transformed values less their mean or least-squares drift. Null if the samples do not determine the drift. */
export function driftResiduals(setup: Observations): Float64Array | null {
  return withArena((arena) => {
    const count = setup.sites.values.length;
    const residuals = arena.doubles(count);
    return arena.core.driftResiduals(putObservations(arena, setup).observations, residuals)
      ? arena.getDoubles(residuals, count)
      : null;
  });
}

import { TRANSFORM_NAMES } from '../build/enums/kriging.js';
import { withArena, type Arena } from './arena.js';
import type { Pointer } from './pointer.js';
import { putPoints, type Cartesian } from './space.js';

export const TRANSFORMS = TRANSFORM_NAMES;
export type Transform = (typeof TRANSFORMS)[number];

/** Samples, with what is assumed of them apart from the variogram. */
export interface Observations {
  readonly sites: {
    readonly frame: { readonly dimensions: number; readonly center: unknown };
    readonly points: Cartesian;
    readonly values: Float64Array;
    readonly covariates: readonly Float64Array[];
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

export function putObservations(
  arena: Arena,
  { sites, transform, errors, mean, degree }: Observations,
): PlacedObservations {
  const { core } = arena;
  const count = sites.values.length;
  const points = putPoints(arena, sites.points);
  const values = arena.putDoubles(sites.values);
  const table =
    transform === 'normal-score'
      ? core.createNormalScores(values, arena.putDoubles(undefined), count)
      : (0 as Pointer<'NormalScores'>);
  if (transform !== 'none') core.transformValues(TRANSFORMS.indexOf(transform), table, values, count);
  const drift = [
    arena.putColumns(sites.covariates),
    sites.covariates.length,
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

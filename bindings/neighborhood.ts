import type { Arena } from './arena.js';
import type { Pointer } from './pointer.js';

export interface Neighborhood {
  readonly count: number;
  readonly minimum: number;
  readonly radius: number;
  /** 0 for no limit. */
  readonly perOctant: number;
  /** Azimuth, dip, plunge, ratio and vertical ratio. */
  readonly metric: readonly number[];
}

/** Builds the k-d tree and a search on it. */
export function putSearch(
  arena: Arena,
  points: Pointer<'Points'>,
  neighborhood: Neighborhood,
): Pointer<'NeighborSearch'> {
  const { count, radius, perOctant, metric } = neighborhood;
  return arena.core.createSearch(points, arena.putDoubles(metric), count, radius, perOctant);
}

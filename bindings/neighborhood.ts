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
  /** Each sample's hole or line, and the most neighbors that one of them may give. */
  readonly holes?: Int32Array;
  readonly perHole?: number;
  /** Whether far samples take part as the means of groups. Only kriging can do that. */
  readonly pooled?: boolean;
}

/** Builds the k-d tree and a search on it. */
export function putSearch(
  arena: Arena,
  points: Pointer<'Points'>,
  neighborhood: Neighborhood,
): Pointer<'NeighborSearch'> {
  const { count, radius, perOctant, metric, holes, perHole } = neighborhood;
  const search = arena.core.createSearch(points, arena.putDoubles(metric), count, radius, perOctant);
  if (perHole) arena.core.limitPerHole(search, arena.putIntegers(holes), perHole);
  return search;
}

import { withCached, type Arena } from './arena.js';
import type { Neighborhood } from './neighborhood.js';
import type { Pointer } from './pointer.js';
import { putPoints, type Cartesian } from './space.js';

/** Like `putSearch`, for points whose z is time. */
export function putSeriesSearch(
  arena: Arena,
  points: Pointer<'Points'>,
  { count, radius, metric }: Neighborhood,
): Pointer<'NeighborSearch'> {
  return arena.core.createSeriesSearch(points, arena.putDoubles(metric), count, radius);
}

export interface TimePairing {
  readonly points: Cartesian;
  readonly values: Float64Array;
  readonly cutoff: number;
  readonly bins: number;
  readonly timeStep: number;
  readonly timeBins: number;
  readonly robust: boolean;
}

function withSums<Result>(pairing: TimePairing, work: (arena: Arena, sums: Pointer<'TimePairSums'>) => Result): Result {
  const { points, values, cutoff, bins, timeStep, timeBins, robust } = pairing;
  const settings = [cutoff, bins, timeStep, timeBins, robust ? 1 : 0] as const;
  return withCached(
    pairing,
    (arena) => arena.core.createTimePairSums(putPoints(arena, points), arena.putDoubles(values), ...settings),
    work,
  );
}

export function countTimePairs(pairing: TimePairing): number {
  return withSums(pairing, (arena, sums) => arena.core.countTimePairs(sums));
}

/** `totals` (three for each cell, at first zero) with the pairs that start at the readings of these ranks in time. */
export function addTimePairSums(pairing: TimePairing, ranks: Int32Array, totals: Float64Array): Float64Array {
  return withSums(pairing, (arena, sums) => {
    const pointer = arena.putDoubles(totals);
    arena.core.addTimePairSums(sums, arena.putIntegers(ranks), ranks.length, pointer);
    return arena.getDoubles(pointer, totals.length);
  });
}

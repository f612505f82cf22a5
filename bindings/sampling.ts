import { withArena } from './arena.js';
import { putPoints, type Cartesian } from './space.js';

export function usualSpacing(candidates: Cartesian, dimensions: number, wanted: number): number {
  return withArena((arena) => arena.core.usualSpacing(putPoints(arena, candidates), dimensions, wanted));
}

/** The positions of up to `wanted` candidates with an uncertainty above zero, the most uncertain first. */
export function spreadApart(
  candidates: Cartesian,
  uncertainties: Float64Array,
  spacing: number,
  wanted: number,
): Int32Array {
  return withArena((arena) => {
    const taken = arena.integers(wanted);
    const count = arena.core.spreadApart(
      putPoints(arena, candidates),
      arena.putDoubles(uncertainties),
      spacing,
      wanted,
      taken,
    );
    return arena.getIntegers(taken, count);
  });
}

// Sums over the cells of an area, for each of many realizations.
import { withArena } from './arena.js';
import { putTransform, type PowerTransform } from './distribution.js';
import { putSearch, type Neighborhood } from './neighborhood.js';
import type { Pointer } from './pointer.js';
import { changed } from './simulation.js';
import { putPoints, type Cartesian } from './space.js';

/** Cells that cross into the binary at once. */
const TILE = 2048;

/** In km², at each latitude. */
export const squareDegreeSizes = (latitudes: Float64Array): Float64Array =>
  withArena((arena) => changed(arena, latitudes, (copy) => arena.core.squareDegreeSizes(copy, latitudes.length)));

/** 1 for each point that is a neighbor of some target. */
export function markNeighbors(points: Cartesian, neighborhood: Neighborhood, targets: Cartesian): Int32Array {
  return withArena((arena) => {
    const search = putSearch(arena, putPoints(arena, points), neighborhood);
    return arena.getIntegers(arena.core.markNeighbors(search, putPoints(arena, targets)), points.x.length);
  });
}

/** How a transformed value becomes a value. */
export interface ValueScale {
  readonly transform: PowerTransform;
  /** With normal scores: the values that they are of. */
  readonly ranked: Float64Array | null;
  readonly bounds: readonly [number, number];
}

/** The normal distribution of each cell's transformed value, and the cell's weight. */
export interface KrigedCells {
  readonly means: Float64Array;
  readonly variances: Float64Array;
  readonly weights: Float64Array;
}

/** Each field of errors gives two realizations. For those: the weighted sum of values, then the weight above each limit. */
export function sumRealizations(
  { transform, ranked, bounds }: ValueScale,
  { means, variances, weights }: KrigedCells,
  errors: readonly Float64Array[],
  limits: readonly number[],
): Float64Array[] {
  return withArena((arena) => {
    const [columns, rows] = [1 + limits.length, 2 * errors.length];
    const back = arena.core.createBackTransform(putTransform(arena, transform), ...bounds);
    const table = ranked
      ? arena.core.createNormalScores(arena.putDoubles(ranked), arena.putDoubles(undefined), ranked.length)
      : (0 as Pointer<'NormalScores'>);
    const [cuts, sums] = [limits, new Float64Array(columns * rows)].map((each) => arena.putDoubles(each));
    for (let start = 0; start < means.length; start += TILE) {
      const tile = (column: Float64Array): Float64Array => column.subarray(start, start + TILE);
      withArena(() => {
        const [a, b, c] = [means, variances, weights].map((column) => arena.putDoubles(tile(column)));
        const fields = [arena.putColumns(errors.map(tile)), errors.length] as const;
        arena.core.addRealizations(back, table, ...fields, a, b, c, tile(means).length, cuts, limits.length, sums);
      });
    }
    return arena.getColumns(sums, columns, rows);
  });
}

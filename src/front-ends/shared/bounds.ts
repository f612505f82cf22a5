import { isGrid } from '../../core/grid.js';
import type { Grid, Points } from '../../index.js';

export type Bounds = [least: number, most: number][];

/** For each axis, the least and greatest coordinate of points or of cells' centers. */
export function boundsOf(places: Points | Grid): Bounds {
  if (isGrid(places)) return places.first.map((first, i) => [first, first + (places.count[i] - 1) * places.step[i]]);
  return [places.x, places.y, places.z].flatMap((axis): Bounds => {
    if (!axis) return [];
    let [least, most] = [Infinity, -Infinity];
    for (let i = 0; i < axis.length; i++) {
      const coordinate = axis[i] ?? NaN;
      if (coordinate < least) least = coordinate;
      if (coordinate > most) most = coordinate;
    }
    return [[least, most]];
  });
}

/** Whether the gap between two boxes is several times the size of the larger. */
export function areFarApart(a: Bounds, b: Bounds): boolean {
  const size = Math.max(...[...a, ...b].map(([least, most]) => most - least));
  return size > 0 && a.some(([least, most], axis) => Math.max(least - b[axis][1], b[axis][0] - most) > 5 * size);
}

// The part of contouring that needs d3, which loads on demand.
import { ticks } from 'd3-array';
import { contours } from 'd3-contour';
import type { Grid } from '../core/grid.js';

export { contourLines } from './contour-lines.js';

/** The polygons in which values are at least the level. Outer rings run counterclockwise, as GeoJSON asks. */
export function contourAreas({ first, step, count }: Grid, values: Float64Array, level: number): number[][][][] {
  const { coordinates } = contours()
    .size([count[0], count[1]])
    .contour(values as unknown as number[], level);
  const place = ([x, y]: number[]): number[] => [first[0] + (x - 0.5) * step[0], first[1] + (y - 0.5) * step[1]];
  return coordinates.map((rings) => rings.map((ring) => ring.map(place).reverse()));
}

/** The least and the greatest value. Without any, the least is the greater. */
export function spanOf(values: Float64Array): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < least) least = value;
    if (value > most) most = value;
  }
  return [least, most];
}

/** About ten round levels. With `fromBelow`, the first is at or under every value, so that its area is the whole. */
export function roundLevels(values: Float64Array, fromBelow: boolean): number[] {
  const [least, most] = spanOf(values);
  if (least > most) return [];
  const levels = ticks(least, most, 10).filter((level) => level > least && level < most);
  if (!fromBelow) return levels;
  return [levels.length > 1 ? Number((2 * levels[0] - levels[1]).toPrecision(14)) : least, ...levels];
}

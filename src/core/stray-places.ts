// Places far from all the others, as a row at 0,0 or one with swapped axes is.
import { rowsWhere } from './columns.js';
import type { Points } from './samples.js';

/** At most this share of the rows can be stray. More are a second site. */
const MAX_STRAY_SHARE = 0.1;

const medianOf = (values: Float64Array): number => values.slice().sort()[values.length >> 1];

/**
 * The rows whose places, in plan, lie several times farther from the rest than the rest is wide. Rows with a missing
 * coordinate are passed over. Give each borehole once, not each of its samples.
 */
export function strayRows({ x, y, geographic }: Points & { readonly geographic?: boolean }): number[] {
  const given = y ? [x, y] : [x];
  const rows = rowsWhere(x.length, (row) => given.every((axis) => Number.isFinite(axis[row])));
  if (rows.length < 4) return [];
  const offsets = given.map((axis, index) => {
    const coordinates = Float64Array.from(rows, (row) => axis[row]!);
    const middle = medianOf(coordinates);
    const turn = geographic && index === 0 ? 360 : 0;
    return coordinates.map((value) => value - middle - (turn && turn * Math.round((value - middle) / turn)));
  });
  const distances = offsets[0].map((east, i) => Math.max(Math.abs(east), Math.abs(offsets[1]?.[i] ?? 0)));
  const ascending = distances.slice().sort();
  // A few places leave wide gaps by chance, so they need a wider one.
  const factor = rows.length < 12 ? 25 : 6;
  const most = Math.max(1, Math.floor(MAX_STRAY_SHARE * rows.length));
  for (let kept = rows.length - most; kept < rows.length; kept++) {
    const reach = ascending[kept - 1];
    if (reach > 0 && ascending[kept] > factor * reach) return Array.from(rows).filter((_, i) => distances[i] > reach);
  }
  return [];
}

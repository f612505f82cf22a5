import { contours } from 'd3-contour';
import type { Grid } from '../core/grid.js';

export type Path = [number, number][];

/** The lines at one level, in the grid's coordinates. They end where the values end. */
export function contourLines({ first, step, count }: Grid, values: Float64Array, level: number): Path[] {
  const [columns, rows] = count;
  // d3 traces areas, with cell centers at halves. It closes them along the border and round missing cells.
  const isBetweenValues = ([x, y]: number[]): boolean =>
    [Math.floor(x - 0.5), Math.ceil(x - 0.5)].every((column) =>
      [Math.floor(y - 0.5), Math.ceil(y - 0.5)].every(
        (row) => column >= 0 && column < columns && Number.isFinite(values[row * columns + column]),
      ),
    );
  // Beside a missing cell, it puts the closing vertex on the center of the last cell with a value.
  const isClosing = ([x, y]: number[]): boolean =>
    x % 1 === 0.5 && y % 1 === 0.5 && values[(y - 0.5) * columns + x - 0.5] !== level;
  const area = contours()
    .size([columns, rows])
    .contour(values as unknown as number[], level);
  return area.coordinates.flat().flatMap((ring) => {
    const lines: Path[] = [[]];
    for (const vertex of ring) {
      if (isBetweenValues(vertex) && !isClosing(vertex))
        lines.at(-1)!.push([first[0] + (vertex[0] - 0.5) * step[0], first[1] + (vertex[1] - 0.5) * step[1]]);
      else lines.push([]);
    }
    return lines.filter((line) => line.length > 1);
  });
}

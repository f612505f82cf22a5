// The layers that draw a grid.
import { ticks } from 'd3-array';
import { encode } from 'fast-png';
import { checkNumbers } from '../core/checks.js';
import { checkLength, readColumn } from '../core/columns.js';
import { AquifoldError } from '../core/errors.js';
import { countCells, type Grid } from '../core/grid.js';
import { pathThrough, type Drawing } from './canvas.js';
import { paint } from './colors.js';
import { contourLines } from '../io/contour-lines.js';
import { tag, toBase64, type Attributes } from './markup.js';
import { extentOf, formatNumber } from './ticks.js';
import type { ContoursLayer, RasterLayer, Values } from './types.js';

/** Cells beyond this many to a pixel cannot be seen, and would only make the file large. */
const CELLS_PER_PIXEL = 2;
/** A shorter contour has no room for its level. */
const LABELED_FROM_PIXELS = 90;

function countPlaneCells(name: string, grid: Grid): number {
  const cells = countCells(grid ?? {});
  if (grid.count.length === 2) return cells;
  throw new AquifoldError(
    'invalid-data',
    `${name}.grid must be 2-D, but is ${grid.count.length}-D. Cut a 3-D grid with sliceGrid, and draw a 1-D one as a line.`,
  );
}

function edgesOf({ first, step, count }: Grid, axis: number): number[] {
  return [first[axis] - step[axis] / 2, first[axis] + (count[axis] - 0.5) * step[axis]];
}

export function raster(name: string, { grid, values: given }: RasterLayer): Drawing {
  const values = checkLength(`${name}.values`, given, countPlaneCells(name, grid)) as Values;
  const [x, y] = [edgesOf(grid, 0), edgesOf(grid, 1)];
  return {
    x: [x],
    y: [y],
    fills: true,
    values,
    draw(canvas) {
      const [left, right] = x.map(canvas.x);
      const [bottom, top] = y.map(canvas.y);
      if (Number.isNaN(left + right + bottom + top)) return '';
      const [across, down] = [Math.abs(right - left), Math.abs(bottom - top)];
      const [columns, rows] = grid.count;
      const width = Math.min(columns, Math.ceil(across * CELLS_PER_PIXEL) || 1);
      const height = Math.min(rows, Math.ceil(down * CELLS_PER_PIXEL) || 1);
      const cellOf = (pixel: number, size: number, cells: number, forward: boolean): number =>
        Math.floor((((forward ? pixel : size - 1 - pixel) + 0.5) * cells) / size);
      const data = paint(
        canvas.palette,
        width,
        height,
        (column, row) =>
          values[cellOf(row, height, rows, top > bottom) * columns + cellOf(column, width, columns, right > left)],
      );
      return tag('image', {
        x: Math.min(left, right),
        y: Math.min(top, bottom),
        width: across,
        height: down,
        preserveAspectRatio: 'none',
        'image-rendering': 'optimizeSpeed',
        href: `data:image/png;base64,${toBase64(encode({ width, height, data }))}`,
      });
    },
  };
}

export function contours(name: string, layer: ContoursLayer, stroke: Attributes): Drawing {
  const { grid } = layer;
  const values = readColumn(`${name}.values`, layer.values, countPlaneCells(name, grid));
  const [low, high] = extentOf([values]) ?? [0, 0];
  const varies = high - low > 1e-11 * Math.abs(high);
  const levels = layer.levels ? checkNumbers(`${name}.levels`, layer.levels) : varies ? ticks(low, high, 8) : [];
  return {
    x: [edgesOf(grid, 0)],
    y: [edgesOf(grid, 1)],
    fills: true,
    symbol: tag('path', { d: 'M-9 0h18', ...stroke }),
    draw(canvas) {
      let [d, labels] = ['', ''];
      levels.forEach((level, index) => {
        const lines = contourLines(grid, values, level).map((line) => line.map(([x, y]) => [canvas.x(x), canvas.y(y)]));
        d += lines.map(pathThrough).join('');
        const longest = lines.reduce((a, b) => (b.length > a.length ? b : a), []);
        const length = longest
          .slice(1)
          .reduce((sum, [x, y], i) => sum + Math.hypot(x - longest[i][0], y - longest[i][1]), 0);
        if (length < LABELED_FROM_PIXELS || (layer.label && levels.length === 1)) return;
        const [x, y] = longest[Math.floor(longest.length * (0.2 + 0.6 * ((0.5 + index * 0.618) % 1)))];
        labels += canvas.label(x, y + 4, formatNumber(level, 6));
      });
      return tag('path', { d, ...stroke }) + labels;
    },
  };
}

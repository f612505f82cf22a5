// Regular grids. Nothing here uses the binary, so files and pictures can import it.
import { checkKeys, checkNumber, checkNumbers, isArrayLike, isObject } from './checks.js';
import { readColumn, type Column } from './columns.js';
import type { Covariates } from './covariates.js';
import { AquifoldError, describe, withCommas } from './errors.js';
import type { Mask } from './mask.js';
import { readSamples } from './record-samples.js';
import { isRecords, type Records } from './records.js';
import type { Samples } from './samples.js';

export const MAX_CELLS = 1_000_000_000;

/** Cells in one to three dimensions. Results run x fastest, then y, then z. */
export interface Grid {
  /** The center of the cell with the least coordinates. */
  readonly first: readonly number[];
  readonly step: readonly number[];
  readonly count: readonly number[];
  /** Cells whose center is outside get NaN. */
  readonly mask?: Mask;
  /** One value for each cell. */
  readonly covariates?: Covariates;
}

export function isGrid(targets: object): targets is Grid {
  return !('x' in targets) && ('first' in targets || 'step' in targets || 'count' in targets);
}

/** Checks a grid and returns its number of cells. */
export function countCells(grid: Grid): number {
  const count = checkNumbers('grid.count', grid.count, { whole: true, min: 1 });
  checkNumber('The number of axes in grid.count', count.length, { min: 1, max: 3 });
  checkNumbers('grid.first', grid.first, { min: -1e100, max: 1e100 }, count.length);
  checkNumbers('grid.step', grid.step, { above: 0, max: 1e90 }, count.length);
  const cells = count.reduce((product, along) => product * along);
  if (cells > MAX_CELLS) {
    throw new AquifoldError(
      'too-large',
      `A grid of ${count.map(withCommas).join(' × ')} cells is past the limit of ${withCommas(MAX_CELLS)}. Use larger cells or a smaller area.`,
    );
  }
  return cells;
}

/** The centers of cells `start` to `end`, one array for each axis. */
export function cellCenters({ first, step, count }: Grid, start: number, end: number): Float64Array[] {
  let stride = 1;
  return Array.from(count, (along, axis) => {
    const centers = new Float64Array(end - start);
    let index = Math.floor(start / stride) % along;
    for (let i = 0, left = stride - (start % stride); i < centers.length; i++) {
      centers[i] = first[axis] + index * step[axis];
      if (--left === 0) {
        left = stride;
        if (++index === along) index = 0;
      }
    }
    stride *= along;
    return centers;
  });
}

export interface GridOptions {
  /** Cells along each axis. Give this or `step`. */
  count?: readonly number[];
  /** The size of a cell: one number, or one for each axis. */
  step?: number | readonly number[];
  /** Room around the points, as a fraction of their extent on each side. Default 0. */
  margin?: number;
}

/** Least and greatest coordinate. Longitudes take the shorter way round, so the greatest may pass 180. */
function spanOf(name: string, column: Column, wraps: boolean): [number, number] {
  const coordinates = readColumn(`points.${name}`, column).filter((value) => !Number.isNaN(value));
  if (coordinates.length === 0)
    throw new AquifoldError('invalid-data', `A grid needs at least one point with a known ${name}.`);
  const span = (values: Float64Array): [number, number] => [
    values.reduce((a, b) => Math.min(a, b)),
    values.reduce((a, b) => Math.max(a, b)),
  ];
  const plain = span(coordinates);
  if (!wraps || plain[1] - plain[0] <= 180) return plain;
  const turned = span(coordinates.map((value) => (value < 0 ? value + 360 : value > 180 ? value - 360 : value)));
  return turned[1] - turned[0] < 0.75 * (plain[1] - plain[0]) ? turned : plain;
}

/** 1, 2, 2.5 or 5 times a power of ten, at most `size`. */
function roundStep(size: number): number {
  const [mantissa, exponent] = size.toExponential(6).split('e');
  return Number(`${[5, 2.5, 2, 1].find((nice) => nice <= Number(mantissa))}e${exponent}`);
}

/**
 * Cells of a round size: 150 to 300 along the longer side in 2-D. A strip gets up to 2,000, so as to have 20 across. In
 * 3-D, 40 to 80, and 20 to 40 layers.
 */
function defaultSteps(extents: readonly number[]): number[] {
  const longest = Math.max(...extents.slice(0, 2)) || extents[2] || 1;
  const width = Math.min(...extents) || longest;
  const along = extents.length === 3 ? 40 : Math.min(Math.max(150, (20 * longest) / width), 1000);
  const step = roundStep(longest / along);
  return extents.map((extent, axis) => (axis === 2 && extent > 0 ? roundStep(extent / 20) : step));
}

type Places = Omit<Samples, 'values'>;

/** The two corners of a bounding box. As in GeoJSON, a west edge beyond the east edge crosses 180°. */
function cornersOf(box: readonly number[]): Places {
  const edges = checkNumbers('A bounding box', box, {}, box.length === 6 ? 6 : 4);
  const [x, y, z] = edges.slice(0, edges.length / 2).map((low, axis) => [low, edges[edges.length / 2 + axis]]);
  if (x[0] > x[1] && x[0] <= 180 && x[1] >= -180 && y[0] >= -90 && y[1] <= 90) x[1] += 360;
  if ([x, y, z].some((ends) => ends?.[0] > ends?.[1]))
    throw new AquifoldError('invalid-option', `A bounding box is [west, south, east, north], but this is [${edges}].`);
  return { x, y, z };
}

function placesOf(given: Places | Records | readonly number[]): Places {
  if (Array.isArray(given) && typeof given[0] === 'number') return cornersOf(given);
  return isRecords(given) ? readSamples(given, { value: () => 0 }).samples : (given as Places);
}

/**
 * A grid that covers points, records, or a bounding box: [west, south, east, north]. With `count`, the outer cells'
 * centers lie on the box.
 *
 * @example
 * const grid = gridAround([5.9, 45.8, 10.5, 47.8], { step: 0.02 });
 */
export function gridAround(
  around: Omit<Samples, 'values'> | Records | readonly number[],
  options: GridOptions = {},
): Grid {
  const points = placesOf(around);
  const { count, step, margin = 0 } = checkKeys('gridAround', options, ['count', 'step', 'margin']);
  if (!isObject(points))
    throw new AquifoldError('invalid-data', `points must be an object of arrays, but is ${describe(points)}.`);
  if (count !== undefined && step !== undefined)
    throw new AquifoldError('invalid-option', 'Give count or step, not both.');
  checkNumber('margin', margin, { min: 0, max: 100 });
  const names = (['x', 'y', 'z'] as const).filter((name) => name === 'x' || points[name] !== undefined);
  const spans = names.map((name) => {
    const [least, most] = spanOf(name, points[name]!, name === 'x' && points.geographic === true);
    const room = margin * (most - least);
    const limit = name === 'y' && points.geographic ? 90 : Infinity;
    return [Math.max(least - room, -limit), Math.min(most + room, limit)];
  });
  const extents = spans.map(([least, most]) => most - least);

  let counts: number[];
  let steps = defaultSteps(extents);
  if (count !== undefined) {
    counts = checkNumbers('count', count, { whole: true, min: 1 }, names.length);
    steps = counts.map((along, axis) => extents[axis] / Math.max(along - 1, 1) || steps[axis]);
  } else {
    if (step !== undefined)
      steps = checkNumbers('step', isArrayLike(step) ? step : names.map(() => step), { above: 0 }, names.length);
    counts = steps.map((size, axis) => Math.min(Math.ceil(extents[axis] / size - 1e-9) + 1, Number.MAX_SAFE_INTEGER));
  }
  const first = spans.map(([least], axis) => {
    const overhang = (counts[axis] - 1) * steps[axis] - extents[axis];
    return Math.abs(overhang) < 1e-9 * steps[axis] ? least : least - overhang / 2;
  });
  // No cell center may lie beyond a pole.
  if (points.geographic && names.length > 1) {
    first[1] = Math.max(first[1], -90);
    while (counts[1] > 1 && counts[1] <= MAX_CELLS && first[1] + (counts[1] - 1) * steps[1] > 90) {
      if (count === undefined) counts[1]--;
      else steps[1] *= 1 - 1e-15;
    }
  }
  const grid = { first, step: steps, count: counts };
  countCells(grid);
  return grid;
}

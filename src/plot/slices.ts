import { checkChoice, checkNumber } from '../core/checks.js';
import { checkLength } from '../core/columns.js';
import { AquifoldError } from '../core/errors.js';
import { countCells, type Grid } from '../core/grid.js';
import type { Values } from './types.js';

export const AXES = ['x', 'y', 'z'] as const;

export interface Slice<Value> {
  /** The two other axes, in their order. */
  readonly grid: Grid;
  readonly values: Value[];
  /** The coordinate of the cells' centers along the axis that was cut. */
  readonly at: number;
}

/**
 * The layer of a 3-D grid's cells that is nearest to `at` along an axis. Default: the middle one.
 *
 * @example
 * const grid = { first: [0, 0, 0], step: [1, 1, 1], count: [2, 1, 2] };
 * const { values } = sliceGrid(grid, [1, 2, 3, 4], 'z', 1); // [3, 4]
 */
export function sliceGrid<Value extends Values[number]>(
  grid: Grid,
  values: ArrayLike<Value>,
  axis: 'x' | 'y' | 'z',
  at?: number,
): Slice<Value> {
  checkLength('values', values, countCells(grid));
  const { first, step, count } = grid;
  if (count.length !== 3)
    throw new AquifoldError('invalid-data', `sliceGrid needs a 3-D grid, but this is ${count.length}-D.`);
  const cut = AXES.indexOf(checkChoice('axis', axis, AXES));
  const wanted = at === undefined ? (count[cut] - 1) / 2 : (checkNumber('at', at) - first[cut]) / step[cut];
  const layer = Math.max(0, Math.min(count[cut] - 1, Math.round(wanted)));
  const others = (along: readonly number[]): number[] => Array.from(along).filter((_, index) => index !== cut);
  const strides = [1, count[0], count[0] * count[1]];
  const [across, up] = others(strides);
  const [columns, rows] = others(count);
  return {
    grid: { first: others(first), step: others(step), count: [columns, rows] },
    values: Array.from(
      { length: columns * rows },
      (_, cell) => values[layer * strides[cut] + (cell % columns) * across + Math.floor(cell / columns) * up],
    ),
    at: first[cut] + layer * step[cut],
  };
}

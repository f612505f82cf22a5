import { Moment, momentsOf } from '../../../bindings/flow.js';
import { checkKeys, checkNumber, invalidOption, isObject } from '../../core/checks.js';
import { readColumn, type Column } from '../../core/columns.js';
import { countCells, type Grid } from '../../core/grid.js';
import { stackLayers } from './domain.js';
import type { PlumeMoments } from './types.js';

/** From the binary's sums, in cell units. */
export function scaleMoments({ first, step }: Grid, sums: Float64Array): PlumeMoments {
  const [dx, dy, dz] = step;
  const [x, y, z] = [0, 1, 2].map((axis) => first[axis] + step[axis] * sums[Moment.X + axis]);
  const [xx, yy, zz, xy, xz, yz] = [dx * dx, dy * dy, dz * dz, dx * dy, dx * dz, dy * dz].map(
    (area, i) => area * sums[Moment.XX + i],
  );
  return { volume: sums[Moment.Volume] * dx * dy * dz, center: { x, y, z }, spread: { xx, yy, zz, xy, xz, yz } };
}

/**
 * Spatial moments of theta − initial on a 3-D grid. Cells with a missing value are left out, and so are those that
 * gained less than `threshold`, which keeps noise and background drainage out of the plume. `layers` has
 * the thicknesses of uneven layers, from the bottom up.
 *
 * @example
 * const { volume, center } = plumeMoments(grid, survey.estimate, baseline.estimate, { threshold: 0.01 });
 */
export function plumeMoments(
  grid: Grid,
  theta: Column,
  initial: Column,
  options: { threshold?: number; layers?: ArrayLike<number> } = {},
): PlumeMoments {
  const { threshold, layers } = checkKeys('plumeMoments', options, ['threshold', 'layers']);
  if (!isObject(grid)) throw invalidOption('grid', 'an object with first, step and count', grid);
  const count = countCells(grid);
  checkNumber('The number of axes in grid.count', grid.count.length, { min: 3 });
  const least = threshold === undefined ? -Infinity : checkNumber('threshold', threshold);
  const fields = [readColumn('theta', theta, count), readColumn('initial', initial, count)];
  if (layers === undefined)
    return scaleMoments(grid, momentsOf(grid.count, new Float64Array(grid.count[2]).fill(1), fields, least));
  const { thickness, mean } = stackLayers('layers', layers, grid.count[2], 0);
  const [[x, y, z], [dx, dy, dz]] = [grid.first, grid.step];
  const even = { ...grid, first: [x, y, z + (mean - dz) / 2], step: [dx, dy, mean] };
  return scaleMoments(even, momentsOf(grid.count, thickness, fields, least));
}

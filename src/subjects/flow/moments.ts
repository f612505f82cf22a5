import { momentsOf } from '../../../bindings/flow.js';
import { checkKeys, checkNumber, invalidOption, isObject } from '../../core/checks.js';
import { readColumn, type Column } from '../../core/columns.js';
import { countCells, type Grid } from '../../core/grid.js';

/** Of the moisture gained. Center and spread are NaN when nothing was gained on balance. */
export interface PlumeMoments {
  /** The zeroth moment: the volume of water gained. */
  volume: number;
  center: { x: number; y: number; z: number };
  /** Second moments about the center. */
  spread: { xx: number; yy: number; zz: number; xy: number; xz: number; yz: number };
}

/** From the binary's sums, in cell units. */
export function scaleMoments({ first, step }: Grid, sums: Float64Array): PlumeMoments {
  const [dx, dy, dz] = step;
  const [x, y, z] = [0, 1, 2].map((axis) => first[axis] + step[axis] * sums[1 + axis]);
  const [xx, yy, zz, xy, xz, yz] = [dx * dx, dy * dy, dz * dz, dx * dy, dx * dz, dy * dz].map(
    (area, i) => area * sums[4 + i],
  );
  return { volume: sums[0] * dx * dy * dz, center: { x, y, z }, spread: { xx, yy, zz, xy, xz, yz } };
}

/**
 * Spatial moments of theta − initial on a 3-D grid. Cells with a missing value are left out, and so are those that
 * gained less than `threshold`, which keeps noise and background drainage out of the plume.
 */
export function plumeMoments(
  grid: Grid,
  theta: Column,
  initial: Column,
  options: { threshold?: number } = {},
): PlumeMoments {
  const { threshold } = checkKeys('plumeMoments', options, ['threshold']);
  if (!isObject(grid)) throw invalidOption('grid', 'an object with first, step and count', grid);
  const count = countCells(grid);
  checkNumber('The number of axes in grid.count', grid.count.length, { min: 3 });
  const least = threshold === undefined ? -Infinity : checkNumber('threshold', threshold);
  return scaleMoments(
    grid,
    momentsOf(grid.count, readColumn('theta', theta, count), readColumn('initial', initial, count), least),
  );
}

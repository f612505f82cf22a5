import type { Cartesian } from '../../../bindings/space.js';
import { checkKeys, checkNumber, checkNumbers, isArrayLike } from '../../core/checks.js';
import { AquifoldError } from '../../core/errors.js';
import { toCartesian, type Frame } from '../../core/frame.js';
import { cellCenters } from '../../core/grid.js';

const MAX_BLOCK_POINTS = 4096;

/** A box around each target, whose mean is estimated. Each is one number, or one for each axis. */
export interface Block {
  readonly size: number | readonly number[];
  /** How many points along each axis stand for the block. Default 4. */
  readonly points?: number | readonly number[];
}

export interface CheckedBlock {
  readonly size: readonly number[];
  readonly points: readonly number[];
}

export function checkBlock(block: Block, frame: Frame): CheckedBlock {
  const { size, points = 4 } = checkKeys('block', block, ['size', 'points']);
  if (frame.center)
    throw new AquifoldError(
      'invalid-option',
      'block needs projected coordinates, but the samples are geographic. Project them first.',
    );
  const perAxis = (value: unknown): unknown => (isArrayLike(value) ? value : Array(frame.dimensions).fill(value));
  const counts = checkNumbers('block.points', perAxis(points), { whole: true, min: 1 }, frame.dimensions);
  checkNumber(
    'The number of points in a block',
    counts.reduce((a, b) => a * b),
    { max: MAX_BLOCK_POINTS },
  );
  return { size: checkNumbers('block.size', perAxis(size), { min: 0, max: 1e100 }, frame.dimensions), points: counts };
}

/** The centers of equal parts of the block, from its own center. */
export function offsetsOf({ size, points }: CheckedBlock, frame: Frame): Cartesian {
  const step = size.map((side, axis) => side / points[axis]);
  const first = size.map((side, axis) => (step[axis] - side) / 2);
  return toCartesian(
    frame,
    cellCenters(
      { first, step, count: points },
      0,
      points.reduce((a, b) => a * b),
    ),
  );
}

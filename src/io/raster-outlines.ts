// The cells of a raster as polygons that follow their edges exactly, where contours would cut the corners.
import { checkLimit } from './limits.js';
import type { Raster } from './raster.js';
import type { Source } from './source.js';

const MAX_VERTICES = 2_000_000;
/** A long straight edge gets a vertex after this many cells, so that it can bend in another coordinate system. */
const LONGEST_EDGE = 32;
/** East, north, west and south. */
const STEPS = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
];
/** Of the edge that is walked in each direction with its cell on the left, the corner at which it starts. */
const CORNERS = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

/** For each cell that is inside, the number of its patch from 1, in the order of the patches' first cells. */
function numberPatches(isInside: (cell: number) => boolean, width: number, cells: number): Int32Array {
  const patches = new Int32Array(cells);
  const waiting = new Int32Array(cells);
  let [count, size] = [0, 0];
  const reach = (cell: number): void => {
    if (patches[cell] === 0 && isInside(cell)) patches[(waiting[size++] = cell)] = count;
  };
  for (let first = 0; first < cells; first++) {
    if (patches[first] !== 0 || !isInside(first)) continue;
    count++;
    for (reach(first); size > 0;) {
      const cell = waiting[--size];
      if (cell % width > 0) reach(cell - 1);
      if (cell % width < width - 1) reach(cell + 1);
      // Beyond the first and last rows, there is no such element.
      reach(cell - width);
      reach(cell + width);
    }
  }
  return patches;
}

export function cellOutlines(source: Source, { grid, bands: [{ values }] }: Raster): number[][][][] {
  if (grid.count.length !== 2) throw source.error(`it is ${grid.count.length}-D, but a mask is 2-D.`);
  const [width, height] = grid.count;
  const isSwitch = values.includes(1) && values.every((value) => value === 0 || value === 1 || Number.isNaN(value));
  const patches = numberPatches(
    (cell) => (isSwitch ? values[cell] === 1 : !Number.isNaN(values[cell])),
    width,
    values.length,
  );
  const isInside = (x: number, y: number): boolean =>
    x >= 0 && x < width && y >= 0 && y < height && patches[x + y * width] > 0;
  const walked = new Uint8Array(values.length);
  let vertices = 0;

  /** Walks from a cell's southern edge, with the inside on the left, until it is back. */
  const ringFrom = (startX: number, startY: number): number[][] => {
    const ring: number[][] = [];
    let [x, y, direction, previous, length] = [startX, startY, 0, -1, 0];
    do {
      if (direction === 0) walked[x + y * width] = 1;
      if (direction !== previous || ++length % LONGEST_EDGE === 0)
        ring.push(
          [x, y].map((cell, axis) => grid.first[axis] + (cell + CORNERS[direction][axis] - 0.5) * grid.step[axis]),
        );
      previous = direction;
      const [[dx, dy], [rightX, rightY]] = [STEPS[direction], STEPS[(direction + 3) % 4]];
      if (!isInside(x + dx, y + dy)) direction = (direction + 1) % 4;
      else if (!isInside(x + dx + rightX, y + dy + rightY)) [x, y] = [x + dx, y + dy];
      else [x, y, direction] = [x + dx + rightX, y + dy + rightY, (direction + 3) % 4];
    } while (x !== startX || y !== startY || direction !== 0);
    checkLimit(
      source.name,
      (vertices += ring.length),
      MAX_VERTICES,
      'corners as a mask',
      'Coarsen it, or give it to --at.',
    );
    return [...ring, ring[0]];
  };

  // The first ring that is met of a patch is its outer one.
  const polygons: number[][][][] = [];
  patches.forEach((patch, cell) => {
    if (patch > 0 && !walked[cell] && !(patches[cell - width] > 0))
      (polygons[patch - 1] ??= []).push(ringFrom(cell % width, Math.floor(cell / width)));
  });
  if (polygons.length === 0) throw source.error('none of its cells has a value, so it cannot be a mask.');
  return polygons;
}

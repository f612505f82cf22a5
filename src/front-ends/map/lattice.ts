// Fills a tile from a few thousand estimates, since most of a map is smooth at the scale of a pixel.

/** The side of the first cells, in pixels. A tile's side is a multiple of it. */
export const COARSEST = 16;

export interface Picture {
  readonly size: number;
  /** 1 for each pixel that is wanted. */
  readonly covered: Uint8Array;
  /** Column and row of each sample in or beside the tile. A peak there may be narrower than any cell. */
  readonly peaks: readonly number[][];
  /** How far the middles of a cell may be from the blend of its corners. Zero is for classes, which do not blend. */
  readonly tolerance: number;
  /** The values at these pixels, or NaN. Columns and rows run one past the tile. */
  valuesAt(columns: readonly number[], rows: readonly number[]): ArrayLike<number>;
}

function cellsWithPeaks({ size, peaks }: Picture, step: number): Set<number> {
  const cells = new Set<number>();
  const cornersNear = (at: number): number[] =>
    [at - step / 8, at + step / 8].map((end) => step * Math.floor(end / step)).filter((end) => end >= 0 && end < size);
  for (const [column, row] of peaks)
    for (const top of cornersNear(row)) for (const left of cornersNear(column)) cells.add((size + 1) * top + left);
  return cells;
}

/**
 * The value of each wanted pixel, in rows of `size + 1`. A cell is halved until its middles agree with its corners, and
 * then its quarters are blended. A cell is named by the position of its top left corner.
 */
export function refine(picture: Picture): Float32Array {
  const { size, covered, tolerance } = picture;
  const side = size + 1;
  const values = new Float32Array(side * side);
  const known = new Uint8Array(side * side);

  const isWanted = (cell: number, step: number): boolean => {
    const first = cell - Math.floor(cell / side);
    for (let row = first; row < first + step * size; row += size)
      for (let pixel = row; pixel < row + step; pixel++) if (covered[pixel]) return true;
    return false;
  };
  const isSmooth = (cell: number, half: number): boolean => {
    const agrees = (middle: number, offset: number): boolean => {
      const [a, b, c] = [values[middle - offset], values[middle], values[middle + offset]];
      return tolerance > 0 && b === b ? Math.abs(a + c - 2 * b) <= 2 * tolerance : Object.is(a, b) && Object.is(b, c);
    };
    for (let line = 0; line <= 2 * half; line += half)
      if (!agrees(cell + line * side + half, half) || !agrees(cell + half * side + line, half * side)) return false;
    return true;
  };
  const blend = (cell: number, step: number): void => {
    const [a, b, c, d] = [
      values[cell],
      values[cell + step],
      values[cell + step * side],
      values[cell + step * side + step],
    ];
    for (let down = 0; down < step; down++) {
      const [left, right] = [a + ((c - a) * down) / step, b + ((d - b) * down) / step];
      for (let across = 0, pixel = cell + down * side; across < step; across++, pixel++)
        if (!known[pixel]) values[pixel] = left + ((right - left) * across) / step;
    }
  };

  let cells: number[] = [];
  for (let top = 0; top < size; top += COARSEST)
    for (let left = 0; left < size; left += COARSEST) cells.push(side * top + left);
  for (let step = COARSEST; step > 1; step /= 2) {
    const half = step / 2;
    cells = cells.filter((cell) => isWanted(cell, step));
    if (cells.length === 0) break;
    const nodes: number[] = [];
    for (const cell of cells)
      for (let row = cell; row <= cell + step * side; row += half * side)
        for (let node = row; node <= row + step; node += half) if (known[node]++ === 0) nodes.push(node);
    const found = picture.valuesAt(
      nodes.map((node) => node % side),
      nodes.map((node) => Math.floor(node / side)),
    );
    nodes.forEach((node, index) => (values[node] = found[index]));

    const pinned = cellsWithPeaks(picture, step);
    const rough: number[] = [];
    for (const cell of half > 1 ? cells : []) {
      const quarters = [cell, cell + half, cell + half * side, cell + half * side + half];
      if (pinned.has(cell) || !isSmooth(cell, half)) rough.push(...quarters);
      else for (const quarter of quarters) blend(quarter, half);
    }
    cells = rough;
  }
  return values;
}

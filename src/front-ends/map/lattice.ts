// Fills a tile from a few thousand estimates, since most of a map is smooth at the scale of a pixel.

/** The side of the first cells, in pixels. A tile's side is a multiple of it. */
const COARSEST = 32;

export interface Picture {
  readonly size: number;
  /** 1 for each pixel that is wanted. */
  readonly covered: Uint8Array;
  /** Column and row of the pixel nearest to each sample. A peak there may be narrower than any cell. */
  readonly peaks: readonly number[][];
  /** How far a value may be from the blend of those around it. Zero is for classes, which do not blend. */
  readonly tolerance: number;
  /** The values at these pixels, or NaN. Columns and rows run one past the tile. */
  valuesAt(columns: readonly number[], rows: readonly number[]): ArrayLike<number>;
}

/**
 * The value of each wanted pixel, in rows of `size + 1`. A cell is halved until its middles and its peaks agree with
 * its corners, and then its quarters are blended. A cell is named by the position of its top left corner.
 */
export function refine(picture: Picture): Float32Array {
  const { size, covered, peaks, tolerance } = picture;
  const side = size + 1;
  const values = new Float32Array(side * side);
  const known = new Uint8Array(side * side);
  const cellOf = (column: number, row: number, step: number): number =>
    side * (row - (row % step)) + column - (column % step);

  const isWanted = (cell: number, step: number): boolean => {
    const first = cell - Math.floor(cell / side);
    for (let row = first; row < first + step * size; row += size)
      for (let pixel = row; pixel < row + step; pixel++) if (covered[pixel]) return true;
    return false;
  };
  const blendAt = (cell: number, step: number, across: number, down: number): number => {
    const left = values[cell] + ((values[cell + step * side] - values[cell]) * down) / step;
    const right = values[cell + step] + ((values[cell + step * side + step] - values[cell + step]) * down) / step;
    return left + ((right - left) * across) / step;
  };
  const agrees = (cell: number, step: number, across: number, down: number): boolean => {
    const [value, corner] = [values[cell + down * side + across], values[cell]];
    if (tolerance === 0 || value !== value)
      return Object.is(value, corner) && Object.is(value, blendAt(cell, step, across, down));
    return Math.abs(value - blendAt(cell, step, across, down)) <= tolerance;
  };
  const isSmooth = (cell: number, step: number): boolean => {
    for (let down = 0; down <= step; down += step / 2)
      for (let across = 0; across <= step; across += step / 2) if (!agrees(cell, step, across, down)) return false;
    return true;
  };
  const blend = (cell: number, step: number): void => {
    for (let down = 0; down < step; down++) {
      const [left, right] = [blendAt(cell, step, 0, down), blendAt(cell, step, step, down)];
      for (let across = 0, pixel = cell + down * side; across < step; across++, pixel++)
        if (!known[pixel]) values[pixel] = left + ((right - left) * across) / step;
    }
  };

  let nodes: number[] = [];
  const ask = (node: number): void => {
    if (!known[node]) nodes.push(node);
    known[node] = 1;
  };
  for (const [column, row] of peaks) ask(side * row + column);
  let cells: number[] = [];
  for (let top = 0; top < size; top += COARSEST)
    for (let left = 0; left < size; left += COARSEST) cells.push(side * top + left);

  for (let step = COARSEST; step > 1; step /= 2, nodes = []) {
    const half = step / 2;
    cells = cells.filter((cell) => isWanted(cell, step));
    if (cells.length === 0) break;
    for (const cell of cells)
      for (let row = cell; row <= cell + step * side; row += half * side)
        for (let node = row; node <= row + step; node += half) ask(node);
    const found = picture.valuesAt(
      nodes.map((node) => node % side),
      nodes.map((node) => Math.floor(node / side)),
    );
    nodes.forEach((node, index) => (values[node] = found[index]));
    if (half === 1) break;

    // A peak that stands out may reach into the cells beside its own.
    const [open, peaked] = [new Set(cells), new Set<number>()];
    const around = (at: number): number[] => [Math.max(at - half / 2, 0), Math.min(at + half / 2, size - 1)];
    for (const [column, row] of peaks) {
      if (!open.has(cellOf(column, row, step)) || agrees(cellOf(column, row, half), half, column % half, row % half))
        continue;
      for (const down of around(row)) for (const across of around(column)) peaked.add(cellOf(across, down, step));
    }
    cells = cells.flatMap((cell) => {
      const quarters = [cell, cell + half, cell + half * side, cell + half * side + half];
      if (peaked.has(cell) || !isSmooth(cell, step)) return quarters;
      for (const quarter of quarters) blend(quarter, half);
      return [];
    });
  }
  return values;
}

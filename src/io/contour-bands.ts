// Isobands: the areas between levels, which do not overlap. This module loads on demand, with its polygon clipping.
import { Clipper, ClipType, FillRule, PolyTree64, type Paths64, type PolyPath64 } from 'clipper2-ts';
import { polygonContains, polygonHull } from 'd3-polygon';
import { cellCenters, type Grid } from '../core/grid.js';
import { ringsOf } from '../core/mask.js';
import { contourAreas } from './contour-tracing.js';
import type { Projection } from './crs.js';

type Ring = [number, number][];
type Polygons = number[][][][];

/** Values are carried so many cells past their edge, so that each band reaches the outline at which it is cut. */
const CARRIED = 3;
/** Clipping works in whole numbers. With at most so many across the map, their products are exact. */
const MOST_UNITS = 5e7;

function padded(grid: Grid, values: Float64Array): [Grid, Float64Array] {
  const [columns, rows] = grid.count;
  const count = [columns + 2 * CARRIED, rows + 2 * CARRIED];
  const wider = new Float64Array(count[0] * count[1]).fill(NaN);
  for (let row = 0; row < rows; row++)
    wider.set(values.subarray(row * columns, (row + 1) * columns), (row + CARRIED) * count[0] + CARRIED);
  return [{ first: grid.first.map((first, axis) => first - CARRIED * grid.step[axis]), step: grid.step, count }, wider];
}

/** Each empty cell that may be filled takes the mean of its nearest neighbors that have values. */
function carried({ count: [columns] }: Grid, values: Float64Array, mayFill: (cell: number) => boolean): Float64Array {
  const [sides, corners] = [
    [-1, 1, -columns, columns],
    [-columns - 1, 1 - columns, columns - 1, columns + 1],
  ];
  return values.map((value, cell) => {
    if (value === value) return value;
    for (const offsets of [sides, corners]) {
      let [sum, count] = [0, 0];
      for (const offset of offsets)
        if (Number.isFinite(values[cell + offset]) && Math.abs(((cell + offset) % columns) - (cell % columns)) <= 1)
          [sum, count] = [sum + values[cell + offset], count + 1];
      if (count > 0) return mayFill(cell) ? sum / count : NaN;
    }
    return NaN;
  });
}

/** The grid's outer edge, with a vertex at each cell so that it can bend when it is projected. */
function rimOf({ first, step, count }: Grid): Ring {
  const [x, y] = count.map((along, axis) =>
    Array.from({ length: along + 1 }, (_, i) => first[axis] + (i - 0.5) * step[axis]),
  );
  return [
    ...x.map((east) => [east, y[0]]),
    ...y.map((north) => [x.at(-1)!, north]),
    ...x.toReversed().map((east) => [east, y.at(-1)!]),
    ...y.toReversed().map((north) => [x[0], north]),
  ] as Ring;
}

/** The rings of each of the mask's polygons. The samples are not known here, so a hull is that of the cells with values. */
function maskOf(grid: Grid, values: Float64Array, wraps: boolean): Ring[][] | undefined {
  if (grid.mask === undefined) return undefined;
  if (grid.mask === 'hull') {
    const [x, y] = cellCenters(grid, 0, values.length);
    const centers: Ring = [];
    for (let start = 0; start < values.length; start += grid.count[0]) {
      const row = values.subarray(start, start + grid.count[0]);
      for (const end of [row.findIndex(Number.isFinite), row.findLastIndex(Number.isFinite)])
        if (end >= 0) centers.push([x[start + end], y[start + end]]);
    }
    return [[polygonHull(centers) ?? []]];
  }
  const middle = grid.first[0] + (grid.count[0] * grid.step[0]) / 2;
  return ringsOf(grid.mask, wraps).map((rings) => {
    const turns = wraps ? Math.round((rings[0][0][0] - middle) / 360) : 0;
    return rings.map((ring) => ring.map(([x, y]): [number, number] => [x - 360 * turns, y]));
  });
}

export interface BandPlan {
  /** Ascending. There is a band below the first and one from the last up. */
  readonly levels: readonly number[];
  readonly project: Projection;
  /** Whether the grid's own x is a longitude, and whether the projected one is. */
  readonly fromDegrees: boolean;
  readonly toDegrees: boolean;
}

/** Each band's polygons, lowest first. Outer rings run counterclockwise, as GeoJSON asks. */
export function contourBands(
  grid: Grid,
  given: Float64Array,
  { levels, project, fromDegrees, toDegrees }: BandPlan,
): Polygons[] {
  const [rim, mask] = [rimOf(grid), maskOf(grid, given, fromDegrees)];
  const isCovered = (place: [number, number]): boolean =>
    place.every(
      (at, axis) =>
        Math.abs((at - grid.first[axis]) / grid.step[axis] - (grid.count[axis] - 1) / 2) < grid.count[axis] / 2,
    ) &&
    (mask?.some((rings) => rings.filter((ring) => ring.length > 2 && polygonContains(ring, place)).length % 2 === 1) ??
      true);
  const [wider, start] = padded(grid, given);
  const isOutside = (cell: number): boolean =>
    !isCovered(cellCenters(wider, cell, cell + 1).map(([at]) => at) as [number, number]);
  let values = start;
  for (let pass = 1; pass < CARRIED; pass++) values = carried(wider, values, isOutside);
  // A cell that the mask keeps and that has no value stays a hole.
  const known = values.map((value) => Number(value === value));
  values = carried(wider, values, () => true);

  const [center] = project(grid.first.map((first, axis) => first + (grid.count[axis] * grid.step[axis]) / 2));
  const place = (vertex: number[]): number[] => {
    const [x, y] = project(vertex);
    return [toDegrees && !fromDegrees ? x - 360 * Math.round((x - center) / 360) : x, y];
  };
  const outline = rim.map(place).filter(([x]) => x === x);
  const extent = outline.reduce(
    (most, [x, y]) => Math.max(most, Math.abs(x - outline[0][0]), Math.abs(y - outline[0][1])),
    0,
  );
  const scale = Number(`1e${(MOST_UNITS / (extent || 1)).toExponential().split('e')[1]}`);
  const origin = (outline[0] ?? [0, 0]).map((at) => Math.round(at * scale));
  const whole = ([x, y]: number[]): { x: number; y: number } => ({
    x: Math.round(x * scale) - origin[0],
    y: Math.round(y * scale) - origin[1],
  });
  const pathsOf = (rings: number[][][]): Paths64 =>
    Clipper.booleanOp(
      ClipType.Union,
      rings.map((ring) =>
        ring
          .map(place)
          .filter(([x]) => x === x)
          .map(whole),
      ),
      null,
      FillRule.EvenOdd,
    );
  const common = (a: Paths64, b: Paths64): Paths64 => Clipper.intersect(a, b, FillRule.NonZero);

  let region = common(pathsOf([rim]), pathsOf(contourAreas(wider, known, 0.5).flat()));
  if (mask) region = common(region, mask.flatMap(pathsOf));
  const turns = toDegrees ? [...new Set(outline.map(([x]) => Math.round(x / 360)))] : [0];
  const pieces = turns.map((turn) => {
    if (turns.length === 1) return region;
    const [{ x: west }, { x: east }] = [-180, 180].map((edge) => whole([edge + 360 * turn, 0]));
    const [left, right, far] = [Math.max(west, -2 * MOST_UNITS), Math.min(east, 2 * MOST_UNITS), 2 * MOST_UNITS];
    return common(region, [Clipper.makePath([left, -far, right, -far, right, far, left, far])]);
  });

  function polygonsIn(node: PolyPath64, turn: number): Polygons {
    const childrenOf = (parent: PolyPath64): PolyPath64[] =>
      Array.from({ length: parent.count }, (_, i) => parent.child(i));
    const ringOf = ({ poly }: PolyPath64): number[][] =>
      [...poly!, poly![0]].map(({ x, y }) => [(x + origin[0] - 360 * turn * scale) / scale, (y + origin[1]) / scale]);
    return childrenOf(node).flatMap((outer) => [
      [outer, ...childrenOf(outer)].map(ringOf),
      ...childrenOf(outer).flatMap((hole) => polygonsIn(hole, turn)),
    ]);
  }
  const above = levels.map((level) => pathsOf(contourAreas(wider, values, level).flat()));
  return [undefined, ...above].map((lower, band) =>
    pieces.flatMap((piece, index) => {
      const tree = new PolyTree64();
      Clipper.booleanOpWithPolyTree(
        ClipType.Difference,
        lower ? common(lower, piece) : piece,
        above[band] ?? [],
        tree,
        FillRule.NonZero,
      );
      return polygonsIn(tree, turns[index]);
    }),
  );
}

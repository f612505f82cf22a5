// The grid that is laid over samples or over a mask.
import { pick, rowsWhere } from '../../core/columns.js';
import { counted } from '../../core/errors.js';
import { countCells } from '../../core/grid.js';
import { strayRows } from '../../core/stray-places.js';
import { AquifoldError, gridAround, type Grid, type Points } from '../../index.js';
import type { Polygons } from '../../io/read-mask.js';
import { axisNames } from '../../io/results.js';
import { areFarApart, boundsOf } from './bounds.js';

type Placed = Points & { readonly values?: ArrayLike<unknown>; readonly geographic?: boolean };
type Note = (text: string) => void;

/** One mistyped place would stretch the grid until the site is a single cell. */
function withoutStrays(axes: Float64Array[], geographic?: boolean, note?: Note): Float64Array[] {
  // The samples of a borehole, or of a well on many dates, count as one place.
  const [x, y] = axes;
  const order = Int32Array.from(x.keys()).sort((a, b) => x[a] - x[b] || (y ? y[a] - y[b] : 0));
  const firsts = order.filter((row, i) => i === 0 || x[row] !== x[order[i - 1]] || y?.[row] !== y?.[order[i - 1]]);
  const places = { x: pick(x, firsts), y: y && pick(y, firsts), geographic };
  const strays = new Set(strayRows(places).map((place) => `${places.x[place]}, ${places.y?.[place] ?? 0}`));
  if (strays.size === 0) return axes;
  note?.(`The grid leaves out ${counted(strays.size, 'place')} far from all the others. --extent sets its edges.`);
  const kept = rowsWhere(x.length, (row) => !strays.has(`${x[row]}, ${y?.[row] ?? 0}`));
  return axes.map((axis) => pick(axis, kept));
}

/** Over the mask's vertices if there are any, and otherwise over the samples that are complete. */
export function gridOver(
  samples: Placed,
  { grid, cell }: { grid?: number[]; cell?: number[] },
  vertices?: Points,
  note?: Note,
): Grid {
  const axes = axisNames(samples);
  const columns = [...axes.map((axis) => samples[axis]!), ...(samples.values ? [samples.values] : [])];
  const rows = rowsWhere(samples.x.length, (row) =>
    columns.every((column) => column[row] !== '' && !Number.isNaN(column[row] ?? NaN)),
  );
  if (rows.length === 0 && samples.x.length > 0)
    throw new AquifoldError('too-few-samples', 'No row has both coordinates and a value.');
  if (rows.length === 0 && !vertices)
    throw new AquifoldError('invalid-option', 'Say where to estimate, with --at, --extent or a file for --mask.');
  const complete = axes.map((axis) => Float64Array.from(rows, (row) => samples[axis]![row]!));
  const [x, y, z] = vertices ? complete : withoutStrays(complete, samples.geographic, note);
  const around = { x, y, z, ...vertices, geographic: samples.geographic };
  // A mask is covered by whole cells, not by their centers: take those between the centers of one more.
  const extra = axes.map((_, axis) => (vertices && axis < 2 ? 1 : 0));
  const { first, step, count } = gridAround(around, {
    count: grid?.map((along, axis) => along + extra[axis]),
    step: cell?.length === 1 ? cell[0] : cell,
  });
  return {
    first: first.map((center, axis) => center + (extra[axis] * step[axis]) / 2),
    step,
    count: count.map((along, axis) => Math.max(along - extra[axis], 1)),
  };
}

/** Refuses a mask that lies far from the samples. `name` is that of its file. */
export function verticesOfMask(mask: Polygons, samples: Placed, name: string): Points {
  const outer = mask.coordinates.flatMap((rings) => rings[0]);
  const vertices = { x: outer.map(([x]) => x), y: outer.map(([, y]) => y) };
  const isFar = samples.geographic
    ? vertices.y.some((latitude) => Math.abs(latitude) > 180)
    : samples.x.length > 1 && areFarApart(boundsOf(vertices), boundsOf(samples));
  if (isFar) {
    throw new AquifoldError(
      'invalid-data',
      `${name} lies far from the samples. If it is in another coordinate system, name the samples' system with --crs, and it will be converted.`,
    );
  }
  return vertices;
}

/** At most about so many cells over the same extent. Covariates belong to their cells, so a grid with any stays. */
export function coarsened(grid: Grid, cells: number): Grid {
  const factor = Math.sqrt(countCells(grid) / cells);
  if (factor <= 1 || grid.covariates) return grid;
  const count = grid.count.map((along) => Math.ceil(along / factor));
  const step = grid.step.map((size, axis) => (size * grid.count[axis]) / count[axis]);
  return { ...grid, count, step, first: grid.first.map((center, axis) => center + (step[axis] - grid.step[axis]) / 2) };
}

// Targets taken a column at a time, since all that lie under one place share most of the work.
import { placeNumbers } from '../../../bindings/space.js';
import type { Places } from '../../../bindings/stratigraphy-surfaces.js';
import { pick, rowsWhere } from '../../core/columns.js';
import { cellCenters, countCells, isGrid, type Grid } from '../../core/grid.js';
import { readTargets, type TargetReader, type Targets, type Tile } from '../../core/targets.js';
import { computeInTiles, type Remark, type TileOptions, type TileResult } from '../../core/tiles.js';
import type { Warning } from '../../core/warnings.js';
import type { Ground } from './ground.js';

/** Where a model answers. */
export interface Area {
  readonly ground: Ground;
  /** Least and greatest x and y, and how far below the last level a point may lie. */
  readonly box: readonly number[];
}

export const REMARKS: Remark[] = [
  { code: 'outside-holes', text: "lay outside the collars' bounding box, and got no answer. Ask to extrapolate." },
  { code: 'above-ground', text: 'lay above the ground, and got no answer.' },
  { code: 'below-logs', text: 'lay below the deepest log, and got no answer.' },
];

export const isOutside = ({ box }: Area, x: number, y: number): boolean =>
  x < box[0] || x > box[1] || y < box[2] || y > box[3];

function zFastest(grid: Grid): TargetReader {
  const [first, step, count] = [grid.first, grid.step, grid.count].map((axes) => [axes[2], axes[0], axes[1]]);
  return {
    count: countCells(grid),
    read(start, end) {
      const [z, x, y] = cellCenters({ first, step, count }, start, end);
      return { start, points: { x, y, z }, covariates: [], offsets: null, incomplete: [] };
    },
  };
}

/** The distinct places, the first point at each, and each point's place. A z, if given, parts places too. */
export function placesOf({
  x,
  y,
  z = new Float64Array(x.length),
}: Places & { z?: Float64Array }): Places & Record<'firsts' | 'ofPoint', Int32Array> {
  const ofPoint = placeNumbers({ x, y, z });
  let found = 0;
  const firsts = rowsWhere(x.length, (point) => ofPoint[point] === found && ++found > 0);
  return { x: pick(x, firsts), y: pick(y, firsts), firsts, ofPoint };
}

/** `compute` also gets the ground at each point: the targets' covariate `ground`, or else the area's. */
export function computeByColumn(
  area: Area,
  targets: Targets,
  options: TileOptions,
  shape: { dimensions: 2 | 3; columns: number },
  compute: (tile: Tile, ground: Float64Array) => TileResult,
): { columns: Float64Array[]; warnings: Warning[] } {
  const given = targets?.covariates?.ground !== undefined;
  const reader = readTargets(targets, { dimensions: shape.dimensions, center: null }, given ? ['ground'] : []);
  // Grids run z slowest, so each tile would visit every column again. A whole grid is therefore taken z first.
  const upright = shape.dimensions === 3 && !given && !options.slice && isGrid(targets) && !targets.mask;
  const result = computeInTiles(upright ? zFastest(targets) : reader, options, {
    columns: shape.columns,
    cost: 20_000,
    remarks: REMARKS,
    compute(tile) {
      if (given) return compute(tile, tile.covariates[0]);
      const { x, y, ofPoint } = placesOf({ ...tile.points, z: undefined });
      return compute(tile, pick(area.ground({ x, y }), ofPoint));
    },
  });
  if (!upright) return result;
  const layers = targets.count[2];
  const cellOf = (index: number): number => (index % layers) * (reader.count / layers) + Math.floor(index / layers);
  const columns = result.columns.map((column) => {
    const ordered = new Float64Array(reader.count);
    column.forEach((value, index) => (ordered[cellOf(index)] = value));
    return ordered;
  });
  return {
    columns,
    warnings: result.warnings.map((each) => ({ ...each, rows: each.rows.map(cellOf).sort((a, b) => a - b) })),
  };
}

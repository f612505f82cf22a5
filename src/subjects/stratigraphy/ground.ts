// The ground between the collars.
import type { Layers } from '../../../bindings/stratigraphy.js';
import { rasterLevels, type Places } from '../../../bindings/stratigraphy-surfaces.js';
import { invalidOption, isObject } from '../../core/checks.js';
import { checkLength, readColumn, type Column } from '../../core/columns.js';
import { counted, rounded } from '../../core/errors.js';
import { countCells, type Grid } from '../../core/grid.js';
import { readTargets, type Targets } from '../../core/targets.js';
import { computeInTiles } from '../../core/tiles.js';
import { warning, type Warning } from '../../core/warnings.js';
import { idw } from '../idw/idw.js';

export const COORDINATE = { min: -1e12, max: 1e12 };
export const isCoordinate = (value: unknown): value is number =>
  typeof value === 'number' && Math.abs(value) <= COORDINATE.max;

/** A collar this far from the raster is worth a warning, in meters and in feet alike. */
const FAR_FROM_RASTER = 3;

export interface GroundOptions {
  /** The ground's elevation on a 2-D grid, NaN where it is not known. Default: inverse distance between the collars. */
  ground?: { readonly grid: Grid; readonly values: Column };
}

export interface GroundRaster {
  readonly grid: Grid;
  readonly values: Float64Array;
}

export type Ground = (places: Targets) => Float64Array;
type Collars = Pick<Layers, 'x' | 'y' | 'ground'>;

/** A checked copy, of an option or of a saved state. */
export function readRaster(given: unknown): GroundRaster | null {
  if (given === undefined || given === null) return null;
  const { grid, values } = given as GroundRaster;
  if (!isObject(grid) || grid.count?.length !== 2)
    throw invalidOption('ground', '{ grid, values }, with a 2-D grid', given);
  const levels = readColumn('ground.values', checkLength('ground.values', values, countCells(grid)));
  const [first, step, count] = [grid.first, grid.step, grid.count].map((axes) => Array.from(axes));
  return { grid: { first, step, count }, values: levels.map((level) => (isCoordinate(level) ? level : NaN)) };
}

function levelsIn({ grid, values }: GroundRaster, places: Places): Float64Array {
  const [x, y] = [places.x, places.y].map((axis, i) => axis.map((at) => (at - grid.first[i]) / grid.step[i]));
  return rasterLevels(values, grid.count, { x, y });
}

const orElse = (
  levels: Float64Array,
  others: () => Float64Array,
  found = levels.includes(NaN) ? others() : levels,
): Float64Array => levels.map((level, i) => (Number.isNaN(level) ? found[i] : level));

/** The raster where it has a value, and elsewhere inverse distance between the collars. */
export function groundSurface({ x, y, ground }: Collars, raster?: GroundRaster | null): Ground {
  const between = idw({ x, y, values: ground }, { power: 3 });
  const fromCollars: Ground = (places) => between.predict(places).estimate;
  if (!raster) return fromCollars;
  return (places) =>
    computeInTiles(
      readTargets(places, { dimensions: 2, center: null }),
      {},
      {
        columns: 1,
        cost: 100,
        compute: ({ points: { x, y } }) => ({
          columns: [orElse(levelsIn(raster, { x, y }), () => fromCollars({ x, y }))],
        }),
      },
    ).columns[0];
}

/** A collar's own level, or else the raster's, or else that of the collars around. `holes` numbers them for warnings. */
export function groundLevelsOf(
  collars: Collars,
  raster: GroundRaster | null | undefined,
  holes: Int32Array,
  warnings: Warning[],
): Float64Array {
  const note = (code: string, test: (collar: number) => boolean, message: (count: string) => string): number => {
    const rows = holes.filter((_, collar) => test(collar));
    if (rows.length > 0) warnings.push(warning(code, message(counted(rows.length, 'hole')), rows));
    return rows.length;
  };
  let { ground } = collars;
  if (raster) {
    const levels = levelsIn(raster, collars);
    const gaps = levels.map((level, i) => Math.abs(level - ground[i]) || 0);
    const widest = rounded(
      gaps.reduce((a, b) => Math.max(a, b)),
      3,
    );
    note(
      'ground-outside',
      (i) => Number.isNaN(levels[i]),
      (count) => `The ground raster has no value at ${count}, so there the collars give the ground.`,
    );
    note(
      'ground-differs',
      (i) => gaps[i] > FAR_FROM_RASTER,
      (count) =>
        `The ground raster differs from the collars of ${count}, by up to ${widest}. The logs keep their elevations.`,
    );
    ground = orElse(ground, () => levels);
  }
  if (ground.every(Number.isNaN)) return ground.fill(0);
  note(
    'ground-interpolated',
    (i) => Number.isNaN(ground[i]),
    (count) => `Took the ground level of ${count} from the holes around.`,
  );
  return orElse(ground, () => groundSurface({ ...collars, ground })({ x: collars.x, y: collars.y }));
}

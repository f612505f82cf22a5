// What a fitted model says at many places at once.
import { answerBetweenDepths, layeredConductivity, type ColumnSetup } from '../../../bindings/stratigraphy.js';
import { checkKeys, checkNumber, invalidOption, isObject } from '../../core/checks.js';
import { AquifoldError } from '../../core/errors.js';
import { cellCenters, countCells, isGrid, type Grid } from '../../core/grid.js';
import type { Prediction, PredictOptions } from '../../core/model.js';
import { readTargets, type TargetReader, type Targets } from '../../core/targets.js';
import { computeInTiles, TILE_KEYS, type Remark, type TileOptions } from '../../core/tiles.js';
import type { Warning } from '../../core/warnings.js';
import type { IdwModel } from '../idw/idw.js';
import { LENGTH } from '../smoothing/kernel-intensity.js';
import { COORDINATE } from './drill-log.js';

/** A fitted model, ready for the binary. */
export interface Site {
  /** For probabilities alone, and for questions about interfaces. */
  readonly plain: ColumnSetup;
  readonly linked: ColumnSetup;
  readonly surface: IdwModel;
  /** Least and greatest x and y, and how far below the last level a point may lie. */
  readonly box: readonly number[];
}

export interface IntervalOptions extends TileOptions {
  /** Depths below the ground. */
  top: number;
  bottom: number;
}

/** Each is a number for each place, about the material between the two depths. */
export interface IntervalChances {
  /** The expected conductive share of it. */
  fraction: Float64Array;
  /** The chance that all of it is conductive: an unbroken window. */
  window: Float64Array;
  /** The chance that some of it is. */
  anyConductive: Float64Array;
  /** The chance that it holds an interface. */
  transition: Float64Array;
  /** The chance that the bottom is conductive, given that the top is not. */
  toConductive: Float64Array;
  /** The chance that the bottom is not conductive, given that the top is. */
  fromConductive: Float64Array;
  warnings: Warning[];
}

export interface CellOptions extends TileOptions {
  /** The hydraulic conductivity of each class, in any one unit. */
  conductivity?: { conductive: number; nonconductive: number };
}

export interface CellProperties {
  /** The expected conductive share of the part of each cell that is below the ground. */
  fraction: Float64Array;
  /** With `conductivity`: of flat layers in those shares, along them and across them. */
  horizontalConductivity?: Float64Array;
  verticalConductivity?: Float64Array;
  warnings: Warning[];
}

const REMARKS: Remark[] = [
  { code: 'outside-holes', text: "lay outside the collars' bounding box, and got no answer. Ask to extrapolate." },
  { code: 'above-ground', text: 'lay above the ground, and got no answer.' },
  { code: 'below-logs', text: 'lay below the deepest log, and got no answer.' },
];

function columnByColumn(grid: Grid): TargetReader {
  const [first, step, count] = [grid.first, grid.step, grid.count].map((axes) => [axes[2], axes[0], axes[1]]);
  return {
    count: countCells(grid),
    read(start, end) {
      const [z, x, y] = cellCenters({ first, step, count }, start, end);
      return { start, points: { x, y, z }, covariates: [], offsets: null, incomplete: [] };
    },
  };
}

/** `depthsOf` gives the top and bottom of each question from the ground levels and the targets' z. */
function answer(
  site: Site,
  targets: Targets,
  options: TileOptions,
  linked: boolean,
  depthsOf: (ground: Float64Array, z: Float64Array) => Float64Array[],
): { columns: Float64Array[]; warnings: Warning[] } {
  const given = targets?.covariates?.ground !== undefined;
  const reader = readTargets(targets, { dimensions: linked ? 2 : 3, center: null }, given ? ['ground'] : []);
  // Grids run z slowest, so each tile would fill every column again. A whole grid is therefore taken z first.
  const upright = !linked && !given && !options.slice && isGrid(targets) && !targets.mask;
  const result = computeInTiles(upright ? columnByColumn(targets) : reader, options, {
    columns: linked ? 6 : 1,
    cost: 20_000,
    remarks: REMARKS,
    compute({ points: { x, y, z }, covariates }) {
      const ground = covariates[0] ?? site.surface.predict({ x, y }).estimate;
      const [tops, bottoms] = depthsOf(ground, z);
      return answerBetweenDepths(
        linked ? site.linked : site.plain,
        { x, y, z: ground },
        { tops, bottoms, linked, box: site.box },
      );
    },
  });
  if (!upright) return result;
  const layers = targets.count[2];
  const cellOf = (index: number): number => (index % layers) * (reader.count / layers) + Math.floor(index / layers);
  const ordered = new Float64Array(reader.count);
  result.columns[0].forEach((value, index) => (ordered[cellOf(index)] = value));
  const warnings = result.warnings.map((each) => ({ ...each, rows: each.rows.map(cellOf).sort((a, b) => a - b) }));
  return { columns: [ordered], warnings };
}

/** The mean probability from `half` above each target to `half` below it. */
function meanAround(site: Site, targets: Targets, options: TileOptions, half: number): Prediction {
  const depthsOf = (ground: Float64Array, z: Float64Array): Float64Array[] =>
    [-half, half].map((offset) => ground.map((level, i) => level - z[i] + offset));
  const { columns, warnings } = answer(site, targets, options, false, depthsOf);
  return { estimate: columns[0], warnings };
}

export function predict(site: Site, targets: Targets, options: PredictOptions = {}): Prediction {
  return meanAround(site, targets, checkKeys('predict', options, [...TILE_KEYS, 'variance']), 0);
}

export function cells(site: Site, grid: Grid, options: CellOptions = {}): CellProperties {
  const { conductivity } = checkKeys('cells', options, [...TILE_KEYS, 'conductivity']);
  if (!isObject(grid) || !isGrid(grid) || countCells(grid) < 1 || grid.count.length !== 3)
    throw new AquifoldError('invalid-data', 'cells needs a 3-D grid, { first, step, count }.');
  const keys = ['conductive', 'nonconductive'] as const;
  const pair = conductivity !== undefined && checkKeys('conductivity', conductivity, keys);
  const [high, low] = pair ? keys.map((key) => checkNumber(`conductivity.${key}`, pair[key], LENGTH)) : [];
  const { estimate: fraction, warnings } = meanAround(site, grid, options, grid.step[2] / 2);
  if (!pair) return { fraction, warnings };
  const [horizontalConductivity, verticalConductivity] = layeredConductivity(fraction, high, low);
  return { fraction, horizontalConductivity, verticalConductivity, warnings };
}

export function between(site: Site, places: Targets, options: IntervalOptions): IntervalChances {
  checkKeys('between', options, [...TILE_KEYS, 'top', 'bottom']);
  const top = checkNumber('top', options.top, { ...COORDINATE, min: 0 });
  const bottom = checkNumber('bottom', options.bottom, { above: top, max: COORDINATE.max });
  if (isObject(places) && (isGrid(places) ? places.count?.length === 3 : places.z !== undefined))
    throw invalidOption('The places for between', 'points or a grid with x and y, and no z', places);
  const { columns, warnings } = answer(site, places, options, true, (ground) =>
    [top, bottom].map((depth) => ground.map(() => depth)),
  );
  const [fraction, window, anyConductive, transition, toConductive, fromConductive] = columns;
  return { fraction, window, anyConductive, transition, toConductive, fromConductive, warnings };
}

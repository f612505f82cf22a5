// What is joined to what through conductive cells that share a face, counted over realizations.
import { numberBodies } from '../../../bindings/stratigraphy-realizations.js';
import { checkKeys, checkNumber, invalidOption, isObject } from '../../core/checks.js';
import { rowsWhere } from '../../core/columns.js';
import { AquifoldError } from '../../core/errors.js';
import { isGrid, type Grid } from '../../core/grid.js';
import { PROGRESS_KEYS, progressReporter } from '../../core/progress.js';
import type { Warning } from '../../core/warnings.js';
import { checkDepths, type DepthRange } from './answers.js';
import type { Area } from './by-column.js';
import { COORDINATE } from './ground.js';
import type { LogSimulation, LogSimulationOptions } from './realizations.js';

const MAX_SCREENS = 1000;

export interface ConnectivityOptions extends LogSimulationOptions {
  /** Default 100. */
  realizations?: number;
  /** Well screens, each between two depths below the ground. */
  screens?: readonly (DepthRange & { x: number; y: number })[];
  /** The depths of an aquitard's top and bottom. */
  aquitard?: DepthRange;
}

export interface Connectivity {
  /** `screens[i][j]` is the chance that screens i and j are connected, and for i = j that the screen meets conductive material. */
  screens: number[][];
  /** With `aquitard`, for each column of the grid: the chance of a path from its top there to anywhere on its bottom. */
  path?: Float64Array;
  /** With `aquitard`: the chance of such a path from any column. */
  anyPath?: number;
  /** Of the realizations, as given or fitted. */
  range: number;
  warnings: readonly Warning[];
}

export function connectivity(
  area: Area,
  simulate: (grid: Grid, options: LogSimulationOptions) => LogSimulation,
  grid: Grid,
  options: ConnectivityOptions,
): Connectivity {
  checkKeys('connectivity', options, [...PROGRESS_KEYS, 'seed', 'range', 'realizations', 'screens', 'aquitard']);
  const { seed, range, screens = [], aquitard } = options;
  const realizations = checkNumber('realizations', options.realizations ?? 100, { whole: true, min: 1, max: 100_000 });
  if (!isObject(grid) || !isGrid(grid))
    throw invalidOption('The grid for connectivity', '{ first, step, count }', grid);
  if (!Array.isArray(screens) || screens.length > MAX_SCREENS || (screens.length === 0 && !aquitard))
    throw invalidOption('screens', 'up to 1,000 of { x, y, top, bottom }, unless there is an aquitard', screens);
  const report = progressReporter(options, realizations);
  const simulation = simulate(grid, { seed, range });
  const { first, step, count } = grid;
  const ground = area.ground({ first: first.slice(0, 2), step: step.slice(0, 2), count: count.slice(0, 2) });
  const answered = simulation.realization(0);

  /** From the bottom up, the cells whose centers lie between two depths, or else the one that holds the middle. */
  const cellsBetween = (column: number, { top, bottom }: DepthRange, level = ground[column]): Int32Array => {
    const reach = Math.max(bottom - top, step[2]) / 2;
    const layers = rowsWhere(
      count[2],
      (layer) => Math.abs(level - first[2] - layer * step[2] - (top + bottom) / 2) <= reach,
    );
    return layers.map((layer) => layer * ground.length + column).filter((cell) => !Number.isNaN(answered[cell]));
  };
  const screened = Array.from(screens, (screen, index) => {
    const name = `screens[${index}]`;
    const { x, y } = checkKeys(name, screen, ['x', 'y', 'top', 'bottom']);
    const [east, north] = [x, y].map((at, axis) =>
      Math.round((checkNumber(`${name}.${'xy'[axis]}`, at, COORDINATE) - first[axis]) / step[axis]),
    );
    const inside = east >= 0 && east < count[0] && north >= 0 && north < count[1];
    const cells = inside
      ? cellsBetween(north * count[0] + east, checkDepths(screen, `${name}.`), area.ground({ x: [x], y: [y] })[0])
      : [];
    if (cells.length > 0) return Array.from(cells);
    throw new AquifoldError(
      'invalid-data',
      `The screen at (${x}, ${y}), from ${screen.top} to ${screen.bottom} deep, lies in no cell that has a class.`,
    );
  });
  const depths = aquitard && checkDepths(checkKeys('aquitard', aquitard, ['top', 'bottom']), 'aquitard.');
  // A column whose cells stop short of the aquitard's top or bottom cannot tell.
  const slab = Array.from(depths ? ground : [], (level, column) => {
    const cells = cellsBetween(column, depths!);
    const [lowest, highest] = [cells[0], cells.at(-1)!].map(
      (cell) => level - first[2] - Math.floor(cell / ground.length) * step[2],
    );
    return highest - step[2] <= depths!.top && lowest + step[2] >= depths!.bottom ? cells : cells.subarray(0, 0);
  });
  if (depths && slab.every((cells) => cells.length === 0))
    throw new AquifoldError(
      'invalid-data',
      `Nowhere do the grid and the logs reach from ${depths.top} to ${depths.bottom} deep.`,
    );

  const joined = screened.map(() => screened.map(() => 0));
  const path = Float64Array.from(slab, (cells) => (cells.length > 0 ? 0 : NaN));
  let anyPath = 0;
  for (let index = 0; index < realizations; report(++index)) {
    const field = index > 0 ? simulation.realization(index) : answered;
    if (screened.length > 0) {
      const bodies = numberBodies(field, count);
      const met = screened.map((cells) => cells.map((cell) => bodies[cell]).filter(Boolean));
      met.forEach((own, i) =>
        met.forEach((other, j) => (joined[i][j] += Number(own.some((body) => other.includes(body))))),
      );
    }
    if (!depths) continue;
    const within = new Float64Array(field.length);
    for (const cells of slab) for (const cell of cells) within[cell] = field[cell];
    const bodies = numberBodies(within, count);
    const through = new Set(slab.map((cells) => bodies[cells[0]]).filter(Boolean));
    const open = slab.map((cells) => through.has(bodies[cells.at(-1)!]));
    open.forEach((isOpen, column) => (path[column] += Number(isOpen)));
    anyPath += Number(open.includes(true));
  }
  return {
    screens: joined.map((row) => row.map((times) => times / realizations)),
    ...(depths && { path: path.map((times) => times / realizations), anyPath: anyPath / realizations }),
    range: simulation.range,
    warnings: simulation.warnings,
  };
}

// The grid of a flow case, and places in it.
import { checkKeys, checkNumber, checkNumbers, invalidOption } from '../../core/checks.js';
import { AquifoldError, rounded, withCommas } from '../../core/errors.js';
import type { Grid } from '../../core/grid.js';
import { noEffect, warning, type Warning } from '../../core/warnings.js';
import type { FlowCase, Layers, Region } from './types.js';

export const AXES = ['x', 'y', 'z'] as const;
export const MAX_FLOW_CELLS = 4_000_000;
export const LENGTH = { min: -1e12, max: 1e12 };
const SIZE = { min: 1e-9, max: 1e9 };
export const TIME = { min: 0, max: 1e15 };

export interface Domain {
  /** With the layers' mean thickness. */
  readonly grid: Grid;
  readonly layers: Layers;
  /** Each layer's thickness over the mean. */
  readonly thickness: Float64Array;
  readonly count: number;
  /** Of the mean cell. */
  readonly cellVolume: number;
  /** The readers add to it. */
  readonly warnings: Warning[];
}

export function checkLimit(name: string, count: number, limit: number, advice: string): void {
  if (count > limit)
    throw new AquifoldError(
      'too-large',
      `There are ${withCommas(count)} ${name}, and the limit is ${withCommas(limit)}. ${advice}`,
    );
}

export function checkList<Item>(name: string, list: readonly Item[], limit: number): Item[] {
  if (!Array.isArray(list)) throw invalidOption(name, 'a list', list);
  checkLimit(`entries in ${name}`, list.length, limit, 'Use fewer.');
  return Array.from(list);
}

/** Which of the keys the object has. It must have exactly one. */
export function chosenKey<const Key extends string>(
  name: string,
  object: { readonly [key in Key]?: unknown },
  keys: readonly Key[],
): Key {
  const given = keys.filter((key) => object[key] !== undefined);
  if (given.length === 1) return given[0];
  throw new AquifoldError(
    'invalid-option',
    `${name} needs exactly one of ${keys.join(', ')}, but has ${given.join(' and ') || 'none'}.`,
  );
}

/** Layers of these thicknesses on top of `bottom`, their mean thickness, and each one's over that mean. */
export function stackLayers(
  name: string,
  given: unknown,
  count: number,
  bottom: number,
): Pick<Domain, 'layers' | 'thickness'> & { mean: number } {
  const thickness = Float64Array.from(checkNumbers(name, given, SIZE, count));
  let height = 0;
  const z = thickness.map((own) => bottom + (height += own) - own / 2);
  const mean = height / count;
  return { layers: { z, thickness }, thickness: thickness.map((own) => own / mean), mean };
}

export function readDomain(given: FlowCase['grid']): Domain {
  checkKeys('grid', given, ['cells', 'size', 'corner', 'layers']);
  const cells = checkNumbers('grid.cells', given.cells, { whole: true, min: 1 }, 3);
  const uneven = given.layers !== undefined;
  const step = checkNumbers('grid.size', given.size, SIZE, uneven && given.size?.length === 2 ? 2 : 3);
  const corner = checkNumbers('grid.corner', given.corner ?? [0, 0, 0], LENGTH, 3);
  const count = cells[0] * cells[1] * cells[2];
  checkLimit('cells', count, MAX_FLOW_CELLS, 'Use larger cells or a smaller block.');
  const warnings = uneven && step.length === 3 ? [noEffect('grid.size[2]', 'grid.layers gives the thicknesses')] : [];
  const stack = uneven ? stackLayers('grid.layers', given.layers, cells[2], corner[2]) : undefined;
  step[2] = stack?.mean ?? step[2];
  const first = corner.map((low, axis) => low + step[axis] / 2);
  const ones = new Float64Array(cells[2]).fill(1);
  return {
    grid: { first, step, count: cells },
    layers: stack?.layers ?? { z: ones.map((_, k) => first[2] + k * step[2]), thickness: ones.map(() => step[2]) },
    thickness: stack?.thickness ?? ones,
    count,
    cellVolume: step[0] * step[1] * step[2],
    warnings,
  };
}

export const layerOf = ({ grid }: Domain, cell: number): number => Math.floor(cell / (grid.count[0] * grid.count[1]));

export function centerOf(domain: Domain, cell: number): number[] {
  const { first, step, count } = domain.grid;
  return [
    first[0] + (cell % count[0]) * step[0],
    first[1] + (Math.floor(cell / count[0]) % count[1]) * step[1],
    domain.layers.z[layerOf(domain, cell)],
  ];
}

/** The coordinate of the edge before cell `index` of an axis. */
export function edgeOf({ grid, layers }: Domain, axis: number, index: number): number {
  return axis === 2 && index > 0 && index < grid.count[2]
    ? layers.z[index] - layers.thickness[index] / 2
    : grid.first[axis] + (index - 0.5) * grid.step[axis];
}

function extentOf(domain: Domain, axis: number, range = [0, domain.grid.count[axis]]): string {
  return range.map((index) => rounded(edgeOf(domain, axis, index), 10)).join(' to ');
}

/** A coordinate in cells from the first center: linear between centers, and by the outer cell's size beyond them. */
export function inCells({ grid, layers }: Domain, axis: number, coordinate: number): number {
  if (axis < 2) return (coordinate - grid.first[axis]) / grid.step[axis];
  const { z, thickness } = layers;
  let below = 0;
  for (let above = z.length; above - below > 1;) {
    const middle = (below + above) >> 1;
    if (z[middle] <= coordinate) below = middle;
    else above = middle;
  }
  const between = coordinate > z[below] && below + 1 < z.length;
  return below + (coordinate - z[below]) / (between ? z[below + 1] - z[below] : thickness[below]);
}

/** Like `inCells`, for a coordinate that must lie in the grid. */
export function placeOf(domain: Domain, name: string, coordinate: unknown, axis: number): number {
  const place = inCells(domain, axis, checkNumber(name, coordinate));
  if (!(place >= -0.500001 && place <= domain.grid.count[axis] - 0.499999))
    throw invalidOption(
      name,
      `within the grid, ${extentOf(domain, axis)}${axis === 2 ? ' (z points up)' : ''}`,
      coordinate,
    );
  return Math.abs(place - Math.round(place)) < 1e-9 ? Math.round(place) : place;
}

/** For each axis, the region's first cell and the one after its last. */
export function readRegion(domain: Domain, name: string, region: Region): number[][] {
  const { grid, warnings } = domain;
  return AXES.map((key, axis) => {
    const along = grid.count[axis];
    if (region[key] === undefined) return [0, along];
    const edges = checkNumbers(`${name}.${key}`, region[key], LENGTH, 2).map((edge) =>
      Math.min(Math.max(edge, edgeOf(domain, axis, 0)), edgeOf(domain, axis, along)),
    );
    const range = edges.map((edge) => Math.ceil(inCells(domain, axis, edge) - 1e-9) + 0);
    if (range[0] >= range[1]) {
      throw new AquifoldError(
        'invalid-option',
        `${name}.${key} holds no cell's center. Give [low, high] within ${extentOf(domain, axis)}.`,
      );
    }
    const moved = edges.some((edge, end) => Math.abs(edge - edgeOf(domain, axis, range[end])) > 1e-6 * grid.step[axis]);
    if (moved && warnings.length < 20) {
      const used = extentOf(domain, axis, range);
      warnings.push(warning('range-moved', `${name}.${key} was moved to the nearest cell edges, ${used}.`));
    }
    return range;
  });
}

/** Calls `visit` with the ends of each row of cells in a box. */
export function forEachRow(
  cells: readonly number[],
  [x, y, z]: number[][],
  visit: (start: number, end: number) => void,
): void {
  for (let k = z[0]; k < z[1]; k++) {
    for (let j = y[0]; j < y[1]; j++) {
      const row = (k * cells[1] + j) * cells[0];
      visit(row + x[0], row + x[1]);
    }
  }
}

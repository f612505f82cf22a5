// The grid of a flow case, and the soil and water that fill it.
import { soilHeads, type SoilArrays } from '../../../bindings/soil.js';
import { checkKeys, checkNumber, checkNumbers, invalidOption } from '../../core/checks.js';
import { rowsWhere } from '../../core/columns.js';
import { AquifoldError, counted, rounded, withCommas } from '../../core/errors.js';
import { cellCenters, type Grid } from '../../core/grid.js';
import { warning, type Warning } from '../../core/warnings.js';
import { at, readNumberOrEach, readSoil, SOIL_RULES, type Soil } from '../soil/parameters.js';
import type { FlowCase, Region } from './types.js';

export const AXES = ['x', 'y', 'z'] as const;
export const MAX_FLOW_CELLS = 4_000_000;
const MAX_ZONES = 1000;
export const LENGTH = { min: -1e12, max: 1e12 };
export const TIME = { min: 0, max: 1e15 };
/** A start from moisture is no drier than αh = this, unless the case says so. */
const DEFAULT_DRIEST = -1e6;

export interface Domain {
  readonly grid: Grid;
  readonly count: number;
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

export function readDomain(given: FlowCase['grid']): Domain {
  checkKeys('grid', given, ['cells', 'size', 'corner']);
  const cells = checkNumbers('grid.cells', given.cells, { whole: true, min: 1 }, 3);
  const step = checkNumbers('grid.size', given.size, { min: 1e-9, max: 1e9 }, 3);
  const corner = checkNumbers('grid.corner', given.corner ?? [0, 0, 0], LENGTH, 3);
  const count = cells[0] * cells[1] * cells[2];
  checkLimit('cells', count, MAX_FLOW_CELLS, 'Use larger cells or a smaller block.');
  const first = corner.map((low, axis) => low + step[axis] / 2);
  return { grid: { first, step, count: cells }, count, cellVolume: step[0] * step[1] * step[2], warnings: [] };
}

export function centerOf(grid: Grid, cell: number): number[] {
  return cellCenters(grid, cell, cell + 1).map(([coordinate]) => coordinate);
}

function extentOf({ first, step, count }: Grid, axis: number): string {
  return [-0.5, count[axis] - 0.5].map((cells) => rounded(first[axis] + cells * step[axis], 10)).join(' to ');
}

/** A coordinate in cell units from the first center. It must lie in the grid. */
export function placeOf(grid: Grid, name: string, coordinate: unknown, axis: number): number {
  const place = (checkNumber(name, coordinate) - grid.first[axis]) / grid.step[axis];
  if (!(place >= -0.500001 && place <= grid.count[axis] - 0.499999))
    throw invalidOption(
      name,
      `within the grid, ${extentOf(grid, axis)}${axis === 2 ? ' (z points up)' : ''}`,
      coordinate,
    );
  return Math.abs(place - Math.round(place)) < 1e-9 ? Math.round(place) : place;
}

/** For each axis, the region's first cell and the one after its last. */
export function readRegion({ grid, warnings }: Domain, name: string, region: Region): number[][] {
  return AXES.map((key, axis) => {
    const along = grid.count[axis];
    if (region[key] === undefined) return [0, along];
    const edges = checkNumbers(`${name}.${key}`, region[key], LENGTH, 2).map((edge) =>
      Math.min(Math.max((edge - grid.first[axis]) / grid.step[axis] + 0.5, 0), along),
    );
    const range = edges.map((edge) => Math.round(edge - 1e-9) + 0);
    if (range[0] >= range[1]) {
      throw new AquifoldError(
        'invalid-option',
        `${name}.${key} holds no cell's center. Give [low, high] within ${extentOf(grid, axis)}.`,
      );
    }
    if (edges.some((edge, end) => Math.abs(edge - range[end]) > 1e-6) && warnings.length < 20) {
      const used = range.map((cells) => rounded(grid.first[axis] + (cells - 0.5) * grid.step[axis], 10));
      warnings.push(
        warning('range-moved', `${name}.${key} was moved to the nearest cell edges, ${used.join(' to ')}.`),
      );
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

export function readSoilField(domain: Domain, given: FlowCase['soil']): SoilArrays {
  const { grid, count } = domain;
  if (!Array.isArray(given)) return readSoil('soil', given as Soil, count);
  const zoneOf = new Int32Array(count).fill(-1);
  const zones = checkList<Soil & Region>('soil', given, MAX_ZONES).map((zone, index) => {
    const soil = readSoil(`soil[${index}]`, zone, count, AXES);
    forEachRow(grid.count, readRegion(domain, `soil[${index}]`, zone), (start, end) => zoneOf.fill(index, start, end));
    return soil;
  });
  if (zoneOf.includes(-1)) {
    const where = centerOf(grid, zoneOf.indexOf(-1)).map((coordinate) => rounded(coordinate, 10));
    throw new AquifoldError(
      'invalid-option',
      `No soil covers the cell at ${where.join(', ')}. Start the list with one that has no x, y or z.`,
    );
  }
  if (zones.some(({ n }) => !n !== !zones[0].n))
    throw new AquifoldError(
      'invalid-option',
      'The soils mix Gardner and van Genuchten models. Give all the same model.',
    );
  const usual = Float64Array.of(0.5);
  const merged = (Object.keys(SOIL_RULES) as (keyof SoilArrays)[])
    .filter((key) => zones.some((zone) => zone[key]))
    .map((key) => [key, Float64Array.from(zoneOf, (zone, cell) => at(zones[zone][key] ?? usual, cell))]);
  return Object.fromEntries(merged);
}

export function readInitialHead(
  { grid, count, warnings }: Domain,
  soil: SoilArrays,
  given: FlowCase['initial'],
): Float64Array {
  const keys = ['head', 'theta', 'waterTable'] as const;
  checkKeys('initial', given, given?.theta === undefined ? keys : [...keys, 'minHead']);
  const key = chosenKey('initial', given, keys);
  if (key === 'waterTable') {
    const level = checkNumber('initial.waterTable', given.waterTable, LENGTH);
    return cellCenters(grid, 0, count)[2].map((z) => level - z);
  }
  const read = readNumberOrEach(`initial.${key}`, given[key], count, key === 'head' ? LENGTH : { min: 0, max: 1 });
  const values = read.length === count ? read : new Float64Array(count).fill(read[0]);
  if (key === 'head') return values;

  const minHead =
    given.minHead === undefined ? undefined : checkNumber('initial.minHead', given.minHead, { ...LENGTH, max: 0 });
  const least = (cell: number): number => minHead ?? (soil.n ? DEFAULT_DRIEST : -30) / at(soil.alpha, cell);
  const head = soilHeads(soil, values);
  const dry = rowsWhere(count, (cell) => head[cell] < least(cell));
  const wet = rowsWhere(count, (cell) => values[cell] > at(soil.thetaS, cell));
  for (const cell of dry) head[cell] = least(cell);
  if (dry.length > 0) {
    const text = `${counted(dry.length, 'cell')} had an initial moisture near or below thetaR, and started wetter, at the least head. initial.minHead sets it.`;
    warnings.push(warning('initial-too-dry', text, dry));
  }
  if (wet.length > 0)
    warnings.push(
      warning(
        'initial-too-wet',
        `${counted(wet.length, 'cell')} had an initial moisture above thetaS, and started saturated.`,
        wet,
      ),
    );
  return head;
}

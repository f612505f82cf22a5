// The soil and the water that fill a flow case's grid at the start.
import { SOIL_MODEL_NAMES, soilHeads, type SoilArrays } from '../../../bindings/soil.js';
import { checkKeys, checkNumber } from '../../core/checks.js';
import { rowsWhere } from '../../core/columns.js';
import { AquifoldError, counted, rounded } from '../../core/errors.js';
import { warning } from '../../core/warnings.js';
import { at, readNumberOrEach, readSoil, type Soil } from '../soil/parameters.js';
import {
  AXES,
  centerOf,
  checkList,
  chosenKey,
  forEachRow,
  layerOf,
  LENGTH,
  readRegion,
  type Domain,
} from './domain.js';
import type { FlowCase, Region } from './types.js';

const MAX_ZONES = 1000;
/** A start from moisture is no drier than αh = this, unless the case says so. */
const DEFAULT_DRIEST = -1e6;

/** What a zone has that leaves out an array that another zone gives, where that is not 0. */
const OMITTED: { [key in keyof SoilArrays]?: number } = { connectivity: 0.5, horizontalRatio: 1 };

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
    const where = centerOf(domain, zoneOf.indexOf(-1)).map((coordinate) => rounded(coordinate, 10));
    throw new AquifoldError(
      'invalid-option',
      `No soil covers the cell at ${where.join(', ')}. Start the list with one that has no x, y or z.`,
    );
  }
  const keys = new Set(zones.flatMap((zone) => Object.keys(zone) as (keyof SoilArrays)[]));
  const merged = [...keys]
    .filter((key) => zones.some((zone) => zone[key]))
    .map((key) => {
      const arrays = zones.map((zone) => zone[key] ?? Float64Array.of(OMITTED[key] ?? 0));
      return [key, Float64Array.from(zoneOf, (zone, cell) => at(arrays[zone], cell))];
    });
  return Object.fromEntries(merged);
}

export function readInitialHead(domain: Domain, soil: SoilArrays, given: FlowCase['initial']): Float64Array {
  const { count, layers, warnings } = domain;
  const keys = ['head', 'theta', 'waterTable'] as const;
  checkKeys('initial', given, given?.theta === undefined ? keys : [...keys, 'minHead']);
  const key = chosenKey('initial', given, keys);
  if (key === 'waterTable') {
    const level = checkNumber('initial.waterTable', given.waterTable, LENGTH);
    return new Float64Array(count).map((_, cell) => level - layers.z[layerOf(domain, cell)]);
  }
  const read = readNumberOrEach(`initial.${key}`, given[key], count, key === 'head' ? LENGTH : { min: 0, max: 1 });
  const values = read.length === count ? read : new Float64Array(count).fill(read[0]);
  if (key === 'head') return values;

  const minHead =
    given.minHead === undefined ? undefined : checkNumber('initial.minHead', given.minHead, { ...LENGTH, max: 0 });
  const exponential = (cell: number): boolean => !!soil.models && SOIL_MODEL_NAMES[at(soil.models, cell)] === 'gardner';
  const least = (cell: number): number => minHead ?? (exponential(cell) ? -30 : DEFAULT_DRIEST) / at(soil.alpha, cell);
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

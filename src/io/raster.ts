// Values on a grid, whatever format they came from.
import { checkLength, readColumn } from '../core/columns.js';
import { AquifoldError, describe } from '../core/errors.js';
import { cellCenters, countCells, isGrid, type Grid } from '../core/grid.js';
import type { Points } from '../core/samples.js';
import type { Warning } from '../core/warnings.js';
import { projection } from './crs.js';
import { namedColumn } from './find-columns.js';
import { checkLimit, MAX_BANDS, MAX_RASTER_VALUES, MAX_ROWS } from './limits.js';
import { declaredMissing } from './number-column.js';
import { axisNames, countTargets, readCoordinates } from './results.js';
import { clearSentinels } from './sentinels.js';
import type { Source } from './source.js';
import { TableBuilder, type Table } from './table.js';

export interface Raster {
  /** What messages call the file. */
  readonly name: string;
  readonly grid: Grid;
  /** Each in the grid's order, from the south-west, with NaN for no data. */
  readonly bands: readonly { readonly name: string; readonly values: Float64Array }[];
  /** Where the file names one: a code such as "EPSG:28992", or else well-known text. */
  readonly crs?: string;
  readonly geographic?: boolean;
  readonly warnings: readonly Warning[];
}

/** What a format's reader finds. */
export type RasterContent = Omit<Raster, 'name' | 'warnings'>;

/** Checks a header's grid before any memory is taken for it, and returns its number of cells. */
export function checkHeader(source: Source, grid: Grid, bands = 1): number {
  checkLimit(source.name, bands, MAX_BANDS, 'bands', 'Copy those that are needed, with gdal_translate -b for example.');
  const size = grid.count.reduce((product, along) => product * along, bands);
  checkLimit(source.name, size, MAX_RASTER_VALUES, 'values', 'Crop or coarsen it, with gdal_translate for example.');
  try {
    return countCells(grid);
  } catch {
    const [count, step, first] = [grid.count.join(' × '), grid.step.join(' × '), grid.first.join(', ')];
    throw source.error(`its header gives ${count} cells of size ${step} from (${first}), which is not a grid.`);
  }
}

/** Reverses the order of the rows, in place. */
export function flipRows(values: Float64Array, width: number): Float64Array {
  for (let low = 0, high = values.length - width; low < high; low += width, high -= width) {
    const row = values.slice(low, low + width);
    values.copyWithin(low, high, high + width);
    values.set(row, high);
  }
  return values;
}

/** Applies `missing` and the rule for sentinels. */
export function finishRaster(source: Source, content: RasterContent): Raster {
  const missing = declaredMissing(source).numbers;
  // Cells have no lines for a warning to point at.
  const quiet: Source = { ...source, warn: (code, message) => source.warn(code, message) };
  for (const { name, values } of content.bands) {
    for (let i = 0; i < values.length; i++)
      if (!Number.isFinite(values[i]) || (missing.size > 0 && missing.has(values[i]))) values[i] = NaN;
    clearSentinels(quiet, `band ${describe(name)}`, values);
  }
  return { name: source.name, ...content, warnings: source.warnings };
}

/** One row for each cell that has a value. */
export function rasterAsTable(source: Source, { grid, bands, crs, geographic }: RasterContent): Table {
  let rows = 0;
  for (let cell = 0; cell < bands[0].values.length; cell++)
    if (bands.some(({ values }) => Number.isFinite(values[cell]))) rows++;
  checkLimit(source.name, rows, MAX_ROWS, 'cells with a value', 'As samples, that is too many: crop or coarsen it.');
  const builder = new TableBuilder(source, [...axisNames(grid), ...bands.map((band) => band.name)]);
  const [width] = grid.count;
  for (let start = 0; start < bands[0].values.length; start += width) {
    const centers = cellCenters(grid, start, start + width);
    for (let i = 0; i < width; i++) {
      const values = bands.map((band) => band.values[start + i]);
      if (values.some(Number.isFinite))
        builder.add([...centers.map((axis) => axis[i]), ...values].map(String), start + i + 1);
    }
  }
  return builder.finish({ lineNoun: 'cell', crs, geographic, style: { typed: true } });
}

export interface RasterValuesOptions {
  /** By name, or by position from 1. Default: the first. */
  band?: string | number;
  /** Of the places. Where the raster names another, they are converted. */
  crs?: string;
}

/**
 * For each place, the value of the raster's cell that holds it, or NaN: a covariate for samples or targets.
 * @example
 * const elevation = await rasterValuesAt(await readRaster(bytes), samples, { crs: 'EPSG:32633' });
 */
export async function rasterValuesAt(
  raster: Raster,
  places: Grid | Points,
  { band = 1, crs }: RasterValuesOptions = {},
): Promise<Float64Array> {
  const { name, grid, bands } = raster;
  const columns = bands.map((each) => each.name);
  const byPosition = /^\d+$/.test(String(band)) ? bands[Number(band) - 1] : undefined;
  const { values } = byPosition ?? bands[columns.indexOf(namedColumn({ name, columns }, String(band)))];
  const count = countTargets(places);
  const axes = axisNames(places);
  if (axes.length < grid.count.length)
    throw new AquifoldError('invalid-data', `${name} is ${grid.count.length}-D, but the places are ${axes.length}-D.`);
  if (!isGrid(places)) for (const axis of axes) readColumn(axis, checkLength(axis, places[axis], count));
  const project = crs && raster.crs && crs !== raster.crs ? await projection(crs, raster.crs) : undefined;

  const cellAlong = (axis: number, coordinate: number): number => {
    let offset = coordinate - grid.first[axis] + grid.step[axis] / 2;
    if (axis === 0 && raster.geographic && Math.abs(offset - 180) > 180) offset -= 360 * Math.floor(offset / 360);
    const position = offset / grid.step[axis];
    // The far edge belongs to the last cell.
    return position >= 0 && position <= grid.count[axis] ? Math.min(Math.floor(position), grid.count[axis] - 1) : NaN;
  };
  const found = new Float64Array(count);
  for (let start = 0; start < count; start += 65_536) {
    const run = readCoordinates(places, start, Math.min(start + 65_536, count));
    for (let i = 0; i < run[0].length; i++) {
      const flat = project?.([run[0][i], run[1][i]]);
      let cell = 0;
      for (let axis = grid.count.length - 1; axis >= 0; axis--)
        cell = cell * grid.count[axis] + cellAlong(axis, flat?.[axis] ?? run[axis][i]);
      found[start + i] = Number.isNaN(cell) ? NaN : values[cell];
    }
  }
  return found;
}

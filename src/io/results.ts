// What the writers take: named bands on points or a grid.
import { isObject } from '../core/checks.js';
import { checkLength, type Column } from '../core/columns.js';
import { AquifoldError, describe } from '../core/errors.js';
import { cellCenters, countCells, isGrid, type Grid } from '../core/grid.js';
import type { Points } from '../core/samples.js';
import type { Warning } from '../core/warnings.js';

export interface Band {
  readonly name: string;
  /** One for each target, NaN where there is none. Left out when the results have `read`. */
  readonly values?: ArrayLike<number>;
  /** For categories: their names. Each value is then a position in this list, and a negative one is missing. */
  readonly classes?: readonly string[];
}

export interface Results {
  readonly targets: Grid | Points;
  readonly bands: readonly Band[];
  /** For results too large to hold: each band's values from target `start` up to `end`. Runs come in any order. */
  read?(start: number, end: number): readonly ArrayLike<number>[] | Promise<readonly ArrayLike<number>[]>;
  /** One for each target. Where it is NaN, no band has a value: a raster's own cells, say. */
  readonly stencil?: ArrayLike<number>;
  /** x and y are longitude and latitude. */
  readonly geographic?: boolean;
  /** The coordinate reference system: a code such as "EPSG:28992", or WKT or PROJ text. */
  readonly crs?: string;
}

export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

export interface OutputFile {
  readonly name: string;
  /** Made as they are asked for, and only once. */
  readonly chunks: Chunks;
  /** What its user needs to know, such as the numbers that stand for classes. */
  readonly notes?: readonly string[];
  /** Such as how far off its coordinates may be. */
  readonly warnings?: readonly Warning[];
}

/** Numbers in one chunk. */
const RUN_VALUES = 1 << 16;

const encoder = /* @__PURE__ */ new TextEncoder();
export const utf8 = (text: string): Uint8Array => encoder.encode(text);

export interface WriteOptions {
  /** What stands for no value. Default: NaN in GeoTIFF and NetCDF, -9999 in Esri ASCII, -999 in GSLIB, 1e30 for MODFLOW. */
  nodata?: number;
  /** Of contours. Default: about ten round numbers. */
  levels?: readonly number[];
  /** In GeoJSON, the areas between the levels in place of lines. */
  isobands?: boolean;
}

/** One format's writer. It checks at once that the results suit it, and computes nothing until chunks are asked for. */
export type Writer = (results: Results, name: string, options: WriteOptions) => OutputFile[] | Promise<OutputFile[]>;

export function axisNames(targets: Grid | Points): ('x' | 'y' | 'z')[] {
  const names = ['x', 'y', 'z'] as const;
  return isGrid(targets) ? names.slice(0, targets.count.length) : names.filter((name) => targets[name] !== undefined);
}

export function countTargets(targets: Grid | Points): number {
  return isGrid(targets) ? countCells(targets) : checkLength('targets.x', targets.x).length;
}

export function checkResults(results: Results): void {
  if (!isObject(results) || !isObject(results.targets) || !Array.isArray(results.bands) || results.bands.length === 0)
    throw new AquifoldError('invalid-data', 'Results must be { targets, bands }, with at least one band.');
  const { targets, bands } = results as Results;
  const count = countTargets(targets);
  if (!isGrid(targets)) for (const axis of axisNames(targets)) checkLength(`targets.${axis}`, targets[axis], count);
  for (const band of bands) {
    if (typeof band?.name !== 'string') throw new AquifoldError('invalid-data', 'Every band needs a name.');
    if (!results.read) checkLength(`The band ${describe(band.name)}`, band.values, count);
  }
}

function runOf(column: Column, start: number, end: number): Float64Array {
  if (column instanceof Float64Array) return column.subarray(start, end);
  const run = new Float64Array(end - start);
  for (let i = start; i < end; i++) run[i - start] = column[i] ?? NaN;
  return run;
}

/** Each band's values for a run of targets, with NaN for every missing one. */
export async function readBands(results: Results, start: number, end: number): Promise<Float64Array[]> {
  const { stencil } = results;
  const computed = await results.read?.(start, end);
  return results.bands.map(({ values, classes }, index) => {
    const run = computed ? runOf(computed[index], 0, end - start) : runOf(values!, start, end);
    if (!classes && !stencil) return run;
    return run.map((value, i) =>
      (classes && !(value in classes)) || Number.isNaN(stencil?.[start + i]) ? NaN : value,
    );
  });
}

export function readCoordinates(targets: Grid | Points, start: number, end: number): Float64Array[] {
  if (isGrid(targets)) return cellCenters(targets, start, end);
  return axisNames(targets).map((axis) => runOf(targets[axis]!, start, end));
}

/** Splits the targets into runs, each a multiple of `unit` long. */
export function runsOf({ targets, bands }: Results, unit = 1): [start: number, end: number][] {
  const count = countTargets(targets);
  const size = unit * Math.ceil(Math.max(RUN_VALUES / bands.length, 256) / unit);
  return Array.from({ length: Math.ceil(count / size) }, (_, i) => [i * size, Math.min((i + 1) * size, count)]);
}

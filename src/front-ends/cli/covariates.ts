// --covariate: a column, or a raster that is looked up at samples and targets alike.
import { existsSync } from 'node:fs';
import { parse } from 'node:path';
import { Option } from 'commander';
import { AquifoldError, type Grid, type Points } from '../../index.js';
import { conversionWarnings } from '../../io/crs.js';
import { matchColumn, namedColumn } from '../../io/find-columns.js';
import { rasterValuesAt, readRaster, type Raster, type Table } from '../../io/index.js';
import type { FileFlags } from './file-flags.js';
import { parseList } from './flags.js';
import { printWarnings } from './messages.js';
import { forOtherFiles, openWith } from './open.js';

export const COVARIATE = new Option(
  '--covariate <source>',
  'a variable known at samples and targets (for kriging, external drift): a COLUMN of both, a RASTER[:BAND], or COLUMN=RASTER[:BAND]; may be given again',
).argParser(parseList);

interface RasterBand {
  readonly raster: Raster;
  readonly band?: string;
}

/** By the covariate's name. */
export type CovariateRasters = ReadonlyMap<string, RasterBand>;

const RASTER_NAME = /\.(tiff?|asc|grd|nc|dat|out|gslib|txt|gz|zip)([:#][^\\/]*)?$/i;

/** The covariates that are columns of the table, and those that rasters give. One may be both. */
export async function readCovariates(
  flags: FileFlags & { covariate?: string[] },
  table?: Pick<Table, 'name' | 'columns'>,
): Promise<{ columns: string[]; rasters: CovariateRasters }> {
  const columns: string[] = [];
  const rasters = new Map<string, RasterBand>();
  for (const source of flags.covariate ?? []) {
    const [, given, file = source] = /^([^=]+)=(.+)$/.exec(source) ?? [];
    if (table && (table.columns.includes(source) || (given === undefined && !RASTER_NAME.test(file)))) {
      columns.push(namedColumn(table, source));
      continue;
    }
    const [, path = file, band] = (!existsSync(file) && /^(.{2,}):([^\\/]+)$/.exec(file)) || [];
    const column = table && given !== undefined ? matchColumn(table, given) : undefined;
    const name = column ?? given ?? band ?? parse(path).name;
    if (rasters.has(name))
      throw new AquifoldError('invalid-option', `Two covariates are named ${name}. Name each, as in NAME=${path}.`);
    if (column !== undefined) columns.push(column);
    rasters.set(name, { raster: await openWith(readRaster, path, forOtherFiles(flags)), band });
  }
  return { columns, rasters };
}

export async function covariatesAt(
  rasters: readonly [string, RasterBand][],
  places: Points | Grid,
  crs: string | undefined,
): Promise<Record<string, Float64Array>> {
  const columns: [string, Float64Array][] = [];
  for (const [name, { raster, band }] of rasters) {
    const values = await rasterValuesAt(raster, places, { band, crs });
    if (values.every(Number.isNaN)) {
      throw new AquifoldError(
        'invalid-data',
        `${raster.name} has no value at any of the places. Is it in another coordinate system? --crs names that of the samples.`,
      );
    }
    if (crs && raster.crs) printWarnings(await conversionWarnings(raster.crs, crs, raster.grid.first));
    columns.push([name, values]);
  }
  return Object.fromEntries(columns);
}

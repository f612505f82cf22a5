// Tables and samples from the files that flags name.
import { existsSync } from 'node:fs';
import { coordinatePairs } from '../../core/coordinate-names.js';
import { describe, counted } from '../../core/errors.js';
import { AquifoldError } from '../../index.js';
import { crsName, WGS84 } from '../../io/crs.js';
import { findColumn, matchColumn, namedColumn } from '../../io/find-columns.js';
import { readSampleFile, readTable } from '../../io/index.js';
import type { SampleFile as ReadFile, Table, TableSamples } from '../../io/index.js';
import { findDateColumn } from '../../io/lab/repeats.js';
import { conversion } from '../../io/lab/units.js';
import { covariatesAt, readCovariates, type CovariateRasters } from './covariates.js';
import type { FileFlags, SampleFlags } from './file-flags.js';
import { note } from './messages.js';
import { forOtherFiles, openWith } from './open.js';

export { titlesOf } from '../shared/picture.js';

/** Reads a table. Its warnings are printed as they arise, with their lines. */
export const openTable = (path: string, flags: FileFlags = {}): Promise<Table> => openWith(readTable, path, flags);

/** The column that the flag names, or else the first with a usual name, or else an error that names the flag. */
export function requireColumn(table: Table, flag: string, given: string | undefined, usual: readonly string[]): string {
  const column = given === undefined ? findColumn(table, usual) : namedColumn(table, given);
  if (column !== undefined) return column;
  throw new AquifoldError(
    'invalid-option',
    `${table.name} has no column named ${usual.slice(0, 3).join(' or ')}. Choose with ${flag} from: ${table.columns.slice(0, 40).join(', ')}.`,
  );
}

/** Says which column plays which part: "wells.csv: 80 rows; x = Easting, y = Northing". */
export function reportColumns(table: Table, columns: object, remark = ''): void {
  const parts = Object.entries(columns).flatMap(([part, column]) =>
    column === undefined ? [] : [`${part} = ${/^[\w.]+$/.test(column) ? column : describe(column)}`],
  );
  note(`${table.name}: ${counted(table.rowCount, 'row')}; ${parts.join(', ')}${remark}`);
}

export interface SampleFile extends Pick<ReadFile, 'table' | 'samples' | 'crs' | 'projected'> {
  /** Of the samples' covariates, those that rasters give. */
  readonly rasters: CovariateRasters;
}

/** For `reportColumns`: what became of a file's coordinates. */
export function conversionRemark(from: string | undefined, crs: string | undefined, inDegrees: boolean): string {
  if (from === undefined || crs === undefined) return '';
  return inDegrees
    ? `; longitude and latitude, projected to ${crsName(crs)}`
    : `; converted from ${crsName(from)} to ${crsName(crs)}`;
}

/** Whether the values are names of classes. */
export const hasClasses = ({ values }: TableSamples): boolean => Array.isArray(values);

/** A name that is no file's is a sheet or layer of the results' own file. */
function openLocations(path: string, flags: SampleFlags): Promise<Table> {
  const given = flags.locations!;
  const isSheet = !existsSync(given) && !/\.\w+(#.*)?$|^-$/.test(given);
  return openTable(
    isSheet ? `${path.replace(/(\.\w+)#.*/, '$1')}#${given.replace(/^#/, '')}` : given,
    forOtherFiles(flags),
  );
}

async function samplesOf(path: string, whole: Table, flags: SampleFlags, text: boolean): Promise<SampleFile> {
  const locations = flags.locations === undefined ? undefined : await openLocations(path, flags);
  const all = { name: whole.name, columns: [...new Set([...whole.columns, ...(locations?.columns ?? [])])] };
  const { columns: covariates, rasters } = await readCovariates(flags, all);
  const { x, y, z, value, geographic, crs: given, exclude, where, date, time, join } = flags;
  const categorical = text && flags.categorical;
  const options = { x, y, z, value, geographic, crs: given, exclude, where, date, time, locations, join };
  const { table, samples, crs, projected, from, notes } = await readSampleFile(whole, {
    ...options,
    covariates,
    text,
    categorical,
  });
  for (const line of notes) note(`${whole.name}: ${line}`);
  const unit = samples.unit ? `; values in ${samples.unit}` : '';
  const degrees = samples.geographic ? '; longitude and latitude, so lengths are in km' : '';
  const columns = { ...samples.columns, covariates: covariates.join(',') || undefined };
  reportColumns(table, columns, unit + conversionRemark(from, crs, projected) + degrees);
  const sampled = [...rasters].filter(([name]) => !covariates.includes(name));
  const looked =
    sampled.length > 0 && (await covariatesAt(sampled, samples, crs ?? (samples.geographic ? WGS84 : undefined)));
  return {
    table,
    samples: looked ? { ...samples, covariates: { ...samples.covariates, ...looked } } : samples,
    crs,
    rasters,
    projected,
  };
}

/** Reads the samples with their covariates, and says which columns it took. With `text`, those may hold classes. */
export async function readSamples(path: string, flags: SampleFlags, text = false): Promise<SampleFile> {
  const table = await openTable(path, flags).catch((error: unknown) => {
    if (!(error instanceof AquifoldError && error.code === 'invalid-file' && /\.ags$/i.test(path))) throw error;
    throw new AquifoldError('invalid-file', `${path} is an AGS file of drill logs, which aquifold logs reads.`);
  });
  return samplesOf(path, table, flags, text);
}

/**
 * Samples in the system of the first. Rows are chosen as theirs were, as far as the file has those columns. With `isOwn`
 * it is their own file, so that the flags for its layout and its lines hold too.
 */
export async function readAlike(
  path: string,
  flags: SampleFlags,
  first: SampleFile,
  { value, text, isOwn }: { value?: string; text: boolean; isOwn?: boolean },
): Promise<SampleFile> {
  const others: SampleFlags = isOwn ? flags : forOtherFiles(flags);
  const table = await openTable(path, others);
  const { columns, geographic } = first.samples;
  const isPlaced = flags.locations === undefined || coordinatePairs(table.columns).length > 0;
  const where = Object.entries(flags.where ?? {}).filter(([name]) => !isPlaced || matchColumn(table, name));
  const chosen = {
    ...(where.length > 0 && { where: Object.fromEntries(where) }),
    ...(flags.date && findDateColumn(table) && { date: flags.date }),
    ...(flags.time && { time: columns.time }),
    ...(!isPlaced && { locations: flags.locations, join: flags.join }),
  };
  const axes = { y: columns.y ? flags.y : false, z: columns.z ? flags.z : false } as const;
  const place = { crs: first.crs, geographic: first.crs ? flags.geographic : geographic };
  const categorical = hasClasses(first.samples);
  value ??= matchColumn(table, columns.value);
  return samplesOf(path, table, { ...others, ...chosen, ...axes, ...place, value, categorical }, text);
}

/** More samples of the same value as the first, in their unit. */
export async function readMoreSamples(path: string, flags: SampleFlags, first: SampleFile): Promise<SampleFile> {
  const file = await readAlike(path, flags, first, { value: first.samples.columns.value, text: true });
  const { table } = file;
  const [own, unit] = [file.samples.unit, first.samples.unit];
  if (!own || !unit) return file;
  const convert = conversion(own, unit);
  if (!convert) throw new AquifoldError('invalid-data', `${table.name} is in ${own}, but the samples are in ${unit}.`);
  return { ...file, samples: { ...file.samples, unit, values: (file.samples.values as Float64Array).map(convert) } };
}

// Tables and samples from the files that flags name.
import { describe, counted } from '../../core/errors.js';
import { AquifoldError, type Points } from '../../index.js';
import { isGeographic, projection, WGS84 } from '../../io/crs.js';
import { findColumn, namedColumn } from '../../io/find-columns.js';
import { readTable, selectRows, toSamples } from '../../io/index.js';
import type { Table, TableSamples } from '../../io/index.js';
import { boundsOf } from './bounds.js';
import { covariatesAt, readCovariates, type CovariateRasters } from './covariates.js';
import type { FileFlags, SampleFlags } from './file-flags.js';
import { note, printWarnings } from './messages.js';
import { openWith } from './open.js';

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

export interface SampleFile {
  readonly table: Table;
  readonly samples: TableSamples;
  readonly crs?: string;
  /** Of the samples' covariates, those that rasters give. */
  readonly rasters: CovariateRasters;
  /** Whether the file's longitudes and latitudes were projected to --crs. */
  readonly projected: boolean;
}

/** Whether --crs says that coordinates are longitude and latitude, if it says. */
export async function geographicByCrs(crs: string | undefined): Promise<boolean | undefined> {
  const geographic = crs === undefined ? undefined : await isGeographic(crs);
  if (crs !== undefined && geographic === undefined) {
    const message = `${crs} is not in Aquifold's table of coordinate systems. Output is labeled with it, unchecked.`;
    printWarnings([{ code: 'unknown-crs', message, rows: [] }]);
  }
  return geographic;
}

function notDegrees(table: Table, { x, y }: Points, row: number, problem: string): AquifoldError {
  const found = `${table.name}, ${table.lineNoun} ${table.lines[row]}: (${x[row]}, ${y?.[row]})`;
  return new AquifoldError('invalid-data', `${found} ${problem}`);
}

function checkDegrees(table: Table, points: Points): void {
  const advice = 'Are they swapped? If they are projected, add --no-geographic, and any --crs must be theirs.';
  for (let row = 0; row < table.rowCount; row++) {
    if (Math.abs(points.x[row]!) > 360 || Math.abs(points.y?.[row] ?? 0) > 90)
      throw notDegrees(table, points, row, `is not a longitude and a latitude. ${advice}`);
  }
}

/** A table's longitudes and latitudes in a projected system. */
export async function fromDegrees(
  table: Table,
  points: Points,
  crs: string,
): Promise<{ x: Float64Array; y: Float64Array }> {
  checkDegrees(table, points);
  const project = await projection(table.crs ?? WGS84, crs);
  const [x, y] = [new Float64Array(table.rowCount), new Float64Array(table.rowCount)];
  for (let row = 0; row < table.rowCount; row++) {
    const place = [points.x[row] ?? NaN, points.y?.[row] ?? NaN];
    [x[row], y[row]] = project(place);
    if (Number.isNaN(x[row]) && !place.includes(NaN)) throw notDegrees(table, points, row, `lies outside ${crs}.`);
  }
  return { x, y };
}

/** A small area far from the origin, all within the range of degrees. */
function looksLikeDegrees(samples: TableSamples): boolean {
  const [x, y] = boundsOf(samples);
  if (!y || samples.z || Math.max(-x[0], x[1]) > 180 || Math.max(-y[0], y[1]) > 90) return false;
  const size = Math.max(x[1] - x[0], y[1] - y[0]);
  return size > 0 && size < 0.2 * Math.max(Math.abs(x[0]), Math.abs(y[0]));
}

/** Whether the values are names of classes. */
export const hasClasses = ({ values }: TableSamples): boolean => Array.isArray(values);

/** Reads the samples with their covariates, and says which columns it took. With `text`, those may hold classes. */
export async function readSamples(path: string, flags: SampleFlags, text = false): Promise<SampleFile> {
  const whole = await openTable(path, flags);
  const table = selectRows(whole, { exclude: flags.exclude });
  if (flags.exclude) note(`${whole.name}: --exclude left out ${counted(whole.rowCount - table.rowCount, 'row')}.`);
  const byCrs = await geographicByCrs(flags.crs);
  const { x, y, z, value, geographic = byCrs || undefined } = flags;
  const { columns: covariates, rasters } = await readCovariates(flags, table);
  let samples = toSamples(table, {
    x,
    y,
    z,
    value,
    geographic,
    covariates,
    text,
    categorical: text && flags.categorical,
  });
  const columns = { ...samples.columns, covariates: covariates.join(',') || undefined };
  const projected = samples.geographic && byCrs === false;
  const degrees = `; longitude and latitude, ${projected ? `projected to ${flags.crs}` : 'so lengths are in km'}`;
  reportColumns(table, columns, samples.geographic ? degrees : '');
  if (projected) samples = { ...samples, ...(await fromDegrees(table, samples, flags.crs!)), geographic: false };
  else if (samples.geographic) checkDegrees(table, samples);
  if (flags.geographic === undefined && !samples.geographic && !flags.crs && looksLikeDegrees(samples)) {
    const message =
      'x and y look like degrees, but were taken as planar. Say which with --geographic or --no-geographic.';
    printWarnings([{ code: 'maybe-degrees', message, rows: [] }]);
  }
  // The file's system is that of its own geometry, not of other columns.
  const crs = flags.crs ?? (samples.columns.x === table.columns[0] ? table.crs : undefined);
  const system = crs ?? (samples.geographic ? WGS84 : undefined);
  const sampled = [...rasters].filter(([name]) => !covariates.includes(name));
  if (sampled.length > 0)
    samples = { ...samples, covariates: { ...samples.covariates, ...(await covariatesAt(sampled, samples, system)) } };
  return { table, samples, crs, rasters, projected };
}

/** For pictures: the value's and the axes' names, with the units that the file gives. */
export function titlesOf({ table, samples, projected }: SampleFile): { title?: string; axes?: string[] } {
  if (!table.hasHeader) return {};
  const { x, y = 'y', z = 'z', value } = samples.columns;
  const withUnit = (column: string): string =>
    table.units.has(column) ? `${column} (${table.units.get(column)})` : column;
  return { title: withUnit(value), axes: samples.geographic || projected ? undefined : [x, y, z].map(withUnit) };
}

// Tables and samples from the files that flags name.
import { describe, counted } from '../core/errors.js';
import { AquifoldError, type Warning } from '../index.js';
import { findColumn, namedColumn, readTable, toSamples, type Table, type TableSamples } from '../io/index.js';
import { nameOf, readBytes } from './files.js';
import type { FileFlags, SampleFlags } from './flags.js';
import { note, printWarnings } from './messages.js';

/** Reads a table. Its warnings are printed as they arise, with their lines. */
export async function openTable(path: string, flags: FileFlags = {}): Promise<Table> {
  const { missing, keepSentinels, belowLimit, decimal, separator, encoding, header, sheet } = flags;
  const options = { missing, keepSentinels, belowLimit, decimal, separator, encoding, header, sheet };
  let opened: Table | undefined = undefined;
  const onWarning = (warning: Warning): void => opened && printWarnings([warning], opened);
  opened = await readTable(await readBytes(path), { ...options, name: nameOf(path), onWarning });
  printWarnings(opened.warnings, opened);
  return opened;
}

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
}

export async function readSamples(path: string, flags: SampleFlags): Promise<SampleFile> {
  const table = await openTable(path, flags);
  const { x, y, z, value, geographic } = flags;
  const samples = toSamples(table, { x, y, z, value, geographic });
  reportColumns(table, samples.columns, samples.geographic ? '; longitude and latitude, so lengths are in km' : '');
  return { table, samples, crs: flags.crs ?? table.crs };
}

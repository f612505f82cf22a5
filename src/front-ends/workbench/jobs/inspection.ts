// Guesses at what each file is, which column is which, and which rows belong on one map.
import { AquifoldError, type Warning } from '../../../index.js';
import { readClassTable, readShapes, readTableOrRaster, selectRows, toPoints, type Table } from '../../../io/index.js';
import { columnsFor, distinctOf } from '../../../io/lab/columns.js';
import { joinLocations } from '../../../io/lab/locations.js';
import { findDateColumn } from '../../../io/lab/repeats.js';
import { chooseSampleColumns } from '../../../io/samples.js';
import { belongsWith } from '../../shared/formats.js';
import { namedClassesIn } from '../../shared/named-classes.js';
import { fileOf, readingOf } from '../files.js';
import type { Kind, Options, Role, Source, StudyFile, UserFile } from '../study.js';
import { logsOf, tableOf } from './reading.js';

const PREVIEW_ROWS = 6;
/** A column of text with more different values than this is a remark or a name, and no filter. */
const MOST_CHOICES = 200;
/** A shapefile comes with these, though no reader needs them. */
const INDEXES = /\.(shx|sbn|sbx|qix|qmd|shp\.xml)$/i;

export interface Filter {
  readonly column: string;
  /** The commonest first. */
  readonly values: readonly string[];
  /** Whether it tells analytes apart, so that a map needs one of its values. */
  readonly isNeeded: boolean;
}

export interface Inspection {
  readonly kind: Kind;
  /** Missing for AGS4, whose columns are fixed. */
  readonly table?: { columns: readonly string[]; rows: string[][]; rowCount: number };
  /** Of reading the samples' file, such as a guess at its code page or a missing .dbf. */
  readonly warnings?: readonly Warning[];
  readonly collarColumns?: readonly string[];
  /** Of the file of a secondary variable. */
  readonly secondaryColumns?: readonly string[];
  readonly guess: Options;
  readonly filters?: readonly Filter[];
  /** The column of dates. */
  readonly dates?: string;
  /** The rows for a first map. */
  readonly rows?: Pick<Source, 'where' | 'date'>;
}

/** A guess that fails is no error: the user chooses instead. */
export async function attempt<Result>(work: () => Result | Promise<Result>): Promise<Result | undefined> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof AquifoldError) return undefined;
    throw error;
  }
}

/** The study's files with these added. One that has the name of an earlier one takes its place and its role. */
export async function assignRoles(earlier: readonly StudyFile[], added: readonly UserFile[]): Promise<StudyFile[]> {
  const files = earlier.map((file) => ({ ...file, ...added.find(({ name }) => name === file.name) }));
  const fresh = added.filter(({ name }) => !earlier.some((file) => file.name === name));
  const all = [...files, ...fresh] as StudyFile[];
  const tables: { file: UserFile; table?: Table }[] = [];
  const rasters: UserFile[] = [];
  const isTaken = (role: Role): boolean => fileOf({ files }, role) !== undefined;
  const add = (file: UserFile, ...roles: Role[]): unknown =>
    files.push({ ...file, role: roles.find((role) => !isTaken(role) || role === roles.at(-1))! });
  for (const file of fresh) {
    const options = readingOf({ files: all, reading: {} }, file);
    if (INDEXES.test(file.name) || all.some(({ name }) => belongsWith(name, file.name))) add(file, 'sidecar');
    else if (all.length === 1) add(file, 'samples');
    else {
      const shapes = await attempt(() => readShapes(file.bytes, options));
      const content = shapes ? undefined : await attempt(() => readTableOrRaster(file.bytes, options));
      if (shapes?.features.every(({ geometry }) => geometry.type === 'MultiPolygon')) add(file, 'mask', 'base');
      else if (shapes) add(file, 'barriers');
      else if (content && 'grid' in content) {
        if (content.bands.length >= 3) add(file, 'base');
        else rasters.push(file);
      } else if (content?.columns.some((column) => /^azi/i.test(column))) add(file, 'survey', 'unused');
      else if ((content?.columns.length ?? 2) === 2 && (await attempt(() => readClassTable(file.bytes))))
        add(file, 'classes', 'unused');
      else tables.push({ file, table: content });
    }
  }
  // Of two tables, the locations are the shorter.
  tables.sort(
    (a, b) => (b.table?.rowCount ?? 0) - (a.table?.rowCount ?? 0) || b.file.bytes.length - a.file.bytes.length,
  );
  const known = isTaken('samples') && (await attempt(() => tableOf({ files, reading: {}, columns: {} }, 'samples')));
  for (const { file, table } of tables) {
    // A table that comes later must not break a study with which it shares no names.
    const fits = table && (!known || (await attempt(() => joinLocations(known, table))));
    add(file, 'samples', fits ? 'locations' : 'unused', 'unused');
  }
  for (const file of rasters) add(file, 'samples', 'covariate');
  return files;
}

function filtersOf(table: Table, dates?: string): Filter[] {
  const analytes = columnsFor('analyte', table.columns).slice(0, 1);
  return table.columns.flatMap((column) => {
    const isNeeded = analytes.includes(column);
    if (column === dates || (!isNeeded && table.isNumeric(column))) return [];
    const values = distinctOf(table.text(column)).filter(Boolean);
    const isUseful = values.length > 1 && (isNeeded || values.length <= Math.min(MOST_CHOICES, table.rowCount / 2));
    return isUseful ? [{ column, values, isNeeded }] : [];
  });
}

async function inspectSamples(table: Table): Promise<Pick<Inspection, 'guess' | 'filters' | 'dates' | 'rows'>> {
  const dates = findDateColumn(table);
  const filters = filtersOf(table, dates);
  const where = Object.fromEntries(
    filters.flatMap(({ column, values, isNeeded }) => (isNeeded ? [[column, values[0]]] : [])),
  );
  const chosen = selectRows(table, { where });
  const layout = await attempt(() => chooseSampleColumns(chosen, { text: true }));
  const axes = layout?.axes ?? (await attempt(() => toPoints(chosen)));
  const { x, y, z } = axes?.columns ?? {};
  // A lone column is the value even if it cannot be read. Opening it will say why.
  const others = table.columns.filter((column) => ![x, y, z].includes(column));
  const value = layout?.value ?? (others.length === 1 ? others[0] : columnsFor('result', others)[0]);
  const places = axes && Array.from(axes.x, (east, row) => `${east} ${axes.y?.[row]} ${axes.z?.[row]}`);
  const repeats = dates && places && new Set(places).size < places.length;
  const guess = { x, y, z, value, geographic: axes?.geographic };
  return { guess, filters, dates, rows: { where, date: repeats ? 'latest' : undefined } };
}

function previewOf(table: Table): Inspection['table'] {
  const texts = table.columns.map((column) => table.text(column).slice(0, PREVIEW_ROWS));
  const rows = texts[0].map((_, row) => texts.map((column) => column[row]));
  return { columns: table.columns, rows, rowCount: table.rowCount };
}

export async function inspect(
  files: Source['files'],
  reading: Options,
  kind?: Kind,
  join?: string,
): Promise<Inspection> {
  const source = { files, reading, columns: {} };
  if (/\.ags$/i.test(fileOf(source, 'samples')?.name ?? '')) return { kind: 'logs', guess: {} };
  const table = (await tableOf(source, 'samples'))!;
  const warnings = [...table.warnings];
  const locations = await tableOf(source, 'locations');
  const mayBeLogs = kind ? kind === 'logs' : columnsFor('analyte', table.columns).length === 0;
  const logs = mayBeLogs ? await attempt(() => logsOf(source)) : undefined;
  if (!logs && kind !== 'logs') {
    // Opening will say why two tables cannot be joined.
    const joined = (locations && (await attempt(() => joinLocations(table, locations, join).table))) ?? table;
    const secondaryColumns = (await tableOf(source, 'secondary'))?.columns;
    return { kind: 'samples', table: previewOf(joined), warnings, secondaryColumns, ...(await inspectSamples(joined)) };
  }
  const collarColumns = (locations ?? table).columns;
  const known = [...table.columns, ...collarColumns];
  const { hole, top, bottom, description, x, y, ground } = logs?.columns ?? {};
  const named = logs && !fileOf(source, 'classes') && namedClassesIn(logs);
  const roles = { hole, top, bottom, description, x, y, ground, ...(named && { [named]: description }) };
  const guess = Object.fromEntries(Object.entries(roles).filter(([, column]) => known.includes(column!)));
  return { kind: 'logs', table: previewOf(table), warnings, collarColumns, guess };
}

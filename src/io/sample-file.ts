// From a file to samples: which rows, where their wells are, in which unit and which coordinate system.
import { checkKeys } from '../core/checks.js';
import { AquifoldError, counted, describe, withCommas } from '../core/errors.js';
import { noEffect, type Warning } from '../core/warnings.js';
import type { Axes } from './axes.js';
import { matchColumn } from './find-columns.js';
import { chooseDates, readDateChoice, type DateChoice } from './lab/choose-dates.js';
import { columnsFor, distinctOf, folded, hasRole, mapDistinct, whereFlag } from './lab/columns.js';
import { joinLocations } from './lab/locations.js';
import { firstRowsAt } from './lab/repeats.js';
import { hasResults } from './lab/results.js';
import { placeAxes, warnOfStrays, withCrs, type Placement, type PlaceOptions } from './places.js';
import { readTable } from './read-table.js';
import type { Input } from './readers/detect.js';
import { chooseSampleColumns, SAMPLE_KEYS, toSamples, type SampleColumns, type TableSamples } from './samples.js';
import { selectRows, type RowSelection } from './select-rows.js';
import { READ_KEYS, type ReadOptions } from './source.js';
import { isTable, partsOf, type Table } from './table.js';

export interface SampleFileOptions extends ReadOptions, SampleColumns, PlaceOptions, RowSelection {
  /** Where the wells are, for results that only name them: a file, or a table. Its other columns can be used too. */
  locations?: Table | Input;
  /** The column of names that the two have, or `COLUMN=COLUMN`. Default: the two that share the most names. */
  join?: string;
  /**
   * `latest` for each location's own latest result, a date such as `2024-03-31`, `2024-03` or `2024`, or a period such
   * as `2024-01..2024-06`, which may be open at one end. `COLUMN=` in front names the column of dates.
   */
  date?: string;
}

export interface SampleFile extends Omit<Placement, 'geographic'> {
  /** For any estimator. */
  readonly samples: TableSamples;
  /** The rows that were kept, one for each sample. Its `lines` turn the `rows` of a warning into lines of the file. */
  readonly table: Table;
  readonly warnings: readonly Warning[];
  /** What was joined and chosen, for people to read. */
  readonly notes: readonly string[];
}

const OWN_KEYS = ['locations', 'join', 'date', 'where', 'exclude', 'crs'];

const only = <Options extends object>(options: Options, keys: readonly string[]): Options =>
  Object.fromEntries(Object.entries(options).filter(([key]) => keys.includes(key))) as Options;

/** In a table with a row for each analyte, its name is not that of a column. */
function refuseAnalyteAsColumn(table: Table, value: string | undefined): void {
  if (value === undefined || matchColumn(table, value) !== undefined) return;
  for (const column of columnsFor('analyte', table.columns)) {
    if (!mapDistinct(table.text(column), folded).includes(folded(String(value)))) continue;
    const advice = `Choose its rows with ${whereFlag(column, value)}; --value names the column of results`;
    throw new AquifoldError('invalid-option', `In ${table.name}, ${describe(value)} is not a column. ${advice}.`);
  }
}

/** Each location's own latest. Wells are told apart by name if they have one, since a GPS gives a new place each time. */
function chooseLatest(table: Table, choice: DateChoice, columns: SampleColumns): ReturnType<typeof chooseDates> {
  const { axes, value, isClasses, others } = chooseSampleColumns(table, columns);
  const [name] = columnsFor('location', others);
  const places = firstRowsAt([axes.x, axes.y ?? axes.x]);
  const names = name === undefined ? [] : mapDistinct(table.text(name), folded);
  // A column such as "site" may name a whole area, which shows in several places on one date.
  const dates = table.text(choice.column);
  const visits = new Map(names.map((each, row) => [`${each}\n${dates[row]}`, places[row]]));
  const byName = names.length > 0 && names.every((each, row) => visits.get(`${each}\n${dates[row]}`) === places[row]);
  const numbers = new Map(names.map((each, row) => [each, row]));
  const wells = byName ? places.map((place, row) => (names[row] ? numbers.get(names[row])! : -1 - place)) : places;
  const hasResult = isClasses ? table.text(value).map(Boolean) : hasResults(table, value);
  return chooseDates(table, choice, { groups: firstRowsAt(axes.z ? [wells, axes.z] : [wells]), hasResult });
}

/**
 * Samples from a table or a file of any format, as every command reads them. It joins results to their locations, keeps
 * the chosen rows and dates, converts units and coordinates, marks non-detects, and refuses to mix analytes.
 * @example
 * const { samples, warnings } = await readSampleFile(results, { locations: wells, where: { analyte: 'benzene' }, date: 'latest' });
 */
export async function readSampleFile(content: Table | Input, options: SampleFileOptions = {}): Promise<SampleFile> {
  checkKeys('readSampleFile', options, [...OWN_KEYS, ...SAMPLE_KEYS, ...(isTable(content) ? [] : READ_KEYS)]);
  const { locations, join, date, where, exclude } = options;
  const whole = isTable(content) ? content : await readTable(content, only(options, READ_KEYS));
  const notes: string[] = [];
  let table = selectRows(whole, { exclude });
  if (exclude) notes.push(`--exclude left out ${counted(whole.rowCount - table.rowCount, 'row')}.`);

  const shared = { ...only(options, ['missing', 'keepSentinels', 'onWarning']), name: 'The locations' };
  const places = locations === undefined || isTable(locations) ? locations : await readTable(locations, shared);
  const joined = places && joinLocations(table, places, join);
  if (joined) notes.push(`joined to ${places.name} on ${[...new Set(joined.keys)].map(describe).join(' = ')}.`);
  refuseAnalyteAsColumn(table, options.value);
  const { rowCount } = (table = joined?.table ?? table);
  table = selectRows(table, { where });
  if (where) notes.push(`--where kept ${counted(table.rowCount, 'row')} of ${withCommas(rowCount)}.`);

  const given = await withCrs(table, options);
  const columns = only(given, SAMPLE_KEYS);
  const choice = date === undefined ? undefined : readDateChoice(table, date);
  const keep = (chosen: ReturnType<typeof chooseDates>): Table => (notes.push(chosen.note), chosen.table);
  if (choice?.period) table = keep(chooseDates(table, choice));
  table = joined?.located(table) ?? table;
  if (choice && !choice.period) table = keep(chooseLatest(table, choice, columns));

  const { source } = partsOf(table);
  const { crs, projected, from, ...samples } = await placeAxes(
    table,
    toSamples(table, columns) as TableSamples & Axes,
    given,
  );
  warnOfStrays(table, samples);
  const hasLimits = source.warnings.some(({ code }) => code === 'below-limit');
  const idle: [flag: string, given: unknown, reason: string | false][] = [
    ['--join', join, !joined && 'there is no --locations'],
    ['--date-order', source.options.dateOrder, !source.used.has('dateOrder') && 'no date of it is used'],
    ['--detection-limit', source.options.detectionLimit, !hasLimits && 'it has no non-detect'],
    ['--below-limit', source.options.belowLimit, !hasLimits && 'it has no non-detect'],
  ];
  for (const [flag, set, reason] of idle)
    if (set !== undefined && reason) source.warn('no-effect', noEffect(flag, reason).message);
  const ofPlaces = (places?.warnings ?? []).map((warning) => ({ ...warning, rows: [] }));
  return { samples, table, crs, projected, from, notes, warnings: [...ofPlaces, ...source.warnings] };
}

/** What to call the value and the three axes, with their units. A column of results is called by its analyte. */
export function sampleTitles(table: Table, { columns, unit }: TableSamples): { value: string; axes: string[] } {
  const withUnit = (name: string, own = table.units.get(name)): string => (own ? `${name} (${own})` : name);
  const [analytes = []] = columnsFor('analyte', table.columns).map((column) => distinctOf(table.text(column)));
  const name = (analytes.length === 1 && hasRole('result', columns.value) && analytes[0]) || columns.value;
  const { x, y = 'y', z = 'z' } = columns;
  return {
    value: withUnit(name, unit ?? table.units.get(columns.value)),
    axes: [x, y, z].map((axis) => withUnit(axis)),
  };
}

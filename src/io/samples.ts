// A table's columns as points or samples.
import { checkKeys } from '../core/checks.js';
import { AquifoldError, describe } from '../core/errors.js';
import type { Points, Samples } from '../core/samples.js';
import { findColumn, namedColumn } from './find-columns.js';
import { isMissingText } from './number-text.js';
import { readResults } from './lab/results.js';
import { checkTable, type Table } from './table.js';

/** Columns, by name or by position from 1. Those left out are found by their usual names; `false` means none. */
export interface PointColumns {
  x?: string;
  y?: string | false;
  z?: string | false;
  /** Default: true if the format or the columns' names say so. */
  geographic?: boolean;
}

export interface SampleColumns extends PointColumns {
  value?: string;
  covariates?: readonly string[];
  /** Read a value or covariate that is mostly text as names of classes, for methods that take them. */
  text?: boolean;
  /** Read the value as names of classes, though they look like numbers. */
  categorical?: boolean;
}

/** The columns that were used. */
export interface ChosenColumns {
  x: string;
  y?: string;
  z?: string;
  value?: string;
}

export type TablePoints = Points & { readonly geographic: boolean; readonly columns: ChosenColumns };
export type TableSamples = TablePoints & Samples & { readonly columns: { value: string } };

const words = (text: string): string[] => text.split(' ');
const LONGITUDE = words('longitude lon long lng decimallongitude longdd londd declongva');
const LATITUDE = words('latitude lat decimallatitude latdd declatva');
const planar = (axis: string, others: string): string[] =>
  words(
    `# #coord #coordinate coord# coords#1 #location #loc #pos point# utm# #utm`.replaceAll('#', axis) + ` ${others}`,
  );
const X_NAMES = planar('x', 'easting eastings east utme utmeast utmeasting rechtswert ostwert');
const Y_NAMES = planar('y', 'northing northings north utmn utmnorth utmnorthing hochwert nordwert');
/** A table with one of these has coordinates of its own. */
export const EAST_NAMES = [...X_NAMES, ...LONGITUDE];
const VALUE = words('value values val v var variable');
const IDENTIFIER = /^(|.*[\s_.])(id|fid|objectid|no|nr|number|index|row|well|hole|sample|station|site|point|column1)$/i;

function needFlag(table: Table, problem: string, flags: string, columns = table.columns): AquifoldError {
  const listed = columns.slice(0, 40).join(', ') + (columns.length > 40 ? ', …' : '');
  return new AquifoldError('invalid-option', `${table.name} ${problem}. Choose with ${flags} from: ${listed}.`);
}

/** Without a header, only a table with no column to spare is clear. `extra` is how many follow the coordinates. */
function axesByPosition(table: Table, given: SampleColumns, extra: number): ChosenColumns {
  const numeric = table.columns.filter((column) => table.isNumeric(column));
  const axes = numeric.length - extra;
  if (axes < 1 || axes > (extra > 0 ? 2 : 3) + (given.z ? 1 : 0))
    throw needFlag(table, 'has no header that says which column is which', '--x 1 --y 2 and so on,');
  return { x: numeric[0], y: axes > 1 ? numeric[1] : undefined, z: axes > 2 ? numeric[2] : undefined };
}

function findAxes(table: Table, given: SampleColumns, extra: number): ChosenColumns {
  if (!table.hasHeader && given.x === undefined) return axesByPosition(table, given, extra);
  const pairs = [
    [X_NAMES, Y_NAMES],
    [LONGITUDE, LATITUDE],
    [['e'], ['n']],
  ].map((pair) => pair.map((names) => findColumn(table, names)));
  if (given.geographic) pairs.unshift(pairs[1]);
  const [x, y] =
    pairs.find((pair) => pair.every(Boolean)) ?? pairs.slice(0, -1).find((pair) => pair.some(Boolean)) ?? [];
  return { x: x!, y, z: findColumn(table, ['z']) };
}

function chooseAxes(table: Table, given: SampleColumns, extra: number): Pick<TablePoints, 'columns' | 'geographic'> {
  const found = findAxes(table, given, extra);
  const taken = [given.x, given.y, given.z, given.value, ...(given.covariates ?? [])].flatMap((name) =>
    name ? [namedColumn(table, name)] : [],
  );
  const [x, y, z] = (['x', 'y', 'z'] as const).map((axis) => {
    const name = given[axis];
    if (name !== undefined) return name === false ? undefined : namedColumn(table, name);
    return axis === 'z' && taken.includes(found.z!) ? undefined : found[axis];
  });
  if (x === undefined)
    throw needFlag(
      table,
      'has no column named x, easting or longitude',
      '--x and --y (or --gslib-grid for a GSLIB grid)',
    );
  if (y === undefined && given.y !== false && table.columns.length > 1 + extra)
    throw needFlag(table, 'has no column named y, northing or latitude', '--y (or --no-y for one dimension)');
  if (y === undefined && given.z) throw needFlag(table, 'cannot have a z without a y', '--y, for a vertical section,');
  if (x === y) throw needFlag(table, `cannot have ${describe(x)} as both x and y`, '--x and --y');
  const isOneOf = (column: string | undefined, names: string[]): boolean =>
    column !== undefined && findColumn({ columns: [column] }, names) !== undefined;
  if (given.geographic !== false && isOneOf(x, LATITUDE) && isOneOf(y, LONGITUDE))
    throw needFlag(table, 'needs longitude as x and latitude as y, not the other way round', '--x and --y');
  const byFormat = x === table.columns[0] && table.geographic === true;
  const geographic = given.geographic ?? (byFormat || (isOneOf(x, LONGITUDE) && isOneOf(y, LATITUDE)));
  // Degrees and a height share no unit, so a z beside them is just an attribute.
  const hasZ = z !== undefined && y !== undefined && (!geographic || Boolean(given.z));
  return { columns: { x, ...(y && { y }), ...(hasZ && { z }) }, geographic };
}

function readCells(table: Table, column: string, text = false): Float64Array | string[] {
  return text && !table.isNumeric(column) ? table.text(column) : table.numbers(column);
}

function readPoints(table: Table, { x, y, z }: ChosenColumns, { covariates = [], text }: SampleColumns): Points {
  const named = covariates.map((name) => [name, readCells(table, namedColumn(table, name), text)]);
  return {
    x: table.numbers(x),
    ...(y && { y: table.numbers(y) }),
    ...(z && { z: table.numbers(z) }),
    ...(named.length > 0 && { covariates: Object.fromEntries(named) }),
  };
}

const POINT_KEYS = ['x', 'y', 'z', 'geographic', 'covariates', 'text'];

/** A table's places, as targets. Name a `value` column to keep it from being taken for an axis. */
export function toPoints(table: Table, given: SampleColumns = {}): TablePoints {
  checkTable('toPoints', table);
  checkKeys('toPoints', given, [...POINT_KEYS, 'value']);
  const axes = chooseAxes(table, given, given.value === undefined ? 0 : 1);
  return { ...readPoints(table, axes.columns, given), ...axes };
}

function findValue(table: Table, axes: ChosenColumns, given: SampleColumns): string {
  const used = [...Object.values(axes), ...(given.covariates ?? []).map((name) => namedColumn(table, name))];
  const free = table.columns.filter((column) => !used.includes(column));
  const usual = findColumn({ columns: free }, VALUE);
  if (usual !== undefined) return usual;
  const numeric = free.filter((column) => table.isNumeric(column));
  const measured = numeric.filter((column) => !IDENTIFIER.test(column) && !/[a-z]I[Dd]$/.test(column));
  if (measured.length === 1) return measured[0];
  const named = free.filter((column) => !numeric.includes(column) && !IDENTIFIER.test(column));
  if (given.text && measured.length === 0 && named.length === 1) return named[0];
  // In a file of x, y and z alone, z is what was measured.
  if (measured.length === 0 && axes.z !== undefined && !given.z) return axes.z;
  if (numeric.length === 0) throw needFlag(table, 'has no column of numbers beside its coordinates', '--value');
  throw needFlag(table, 'does not say which column to estimate', '--value', numeric);
}

/** A table as samples for any estimator. `columns` tells which were used. */
export function toSamples(table: Table, given: SampleColumns = {}): TableSamples {
  checkTable('toSamples', table);
  checkKeys('toSamples', given, [...POINT_KEYS, 'value', 'categorical']);
  const { columns: axes, geographic } = chooseAxes(table, given, 1);
  const value = given.value === undefined ? findValue(table, axes, given) : namedColumn(table, given.value);
  if (value === axes.z && !given.z) delete axes.z;
  if (!table.isNumeric(value) && table.text(value).every(isMissingText))
    throw new AquifoldError(
      'too-few-samples',
      `In ${table.name}, every value of column ${describe(value)} is missing.`,
    );
  const points = readPoints(table, axes, given);
  const isClasses = given.categorical || (given.text && !table.isNumeric(value));
  const measured = isClasses ? { values: table.text(value) as never } : readResults(table, value);
  return { ...points, ...measured, geographic, columns: { ...axes, value } };
}

// Which of a table's columns are its coordinates.
import { axisOfName, coordinatePairs } from '../core/coordinate-names.js';
import { AquifoldError, describe } from '../core/errors.js';
import { holdsAngles, readCoordinate } from './angles.js';
import { findColumn, namedColumn } from './find-columns.js';
import { hasRole } from './lab/columns.js';
import { partsOf, type Table } from './table.js';

/** Columns, by name or by position from 1. Those left out are found by their usual names; `false` means none. */
export interface PointColumns {
  /** East, or longitude. */
  x?: string;
  /** North, or latitude. */
  y?: string | false;
  /** Up. A minus sign before the name, as in `-depth`, turns over a column that counts down. */
  z?: string | false;
  /** Default: true if the format, the columns' names or their degrees, minutes and seconds say so. */
  geographic?: boolean;
}

/** The columns that were used. A z that was turned over has its minus sign. */
export interface ChosenColumns {
  x: string;
  y?: string;
  z?: string;
  value?: string;
}

export interface Axes {
  readonly x: Float64Array;
  readonly y?: Float64Array;
  readonly z?: Float64Array;
  readonly geographic: boolean;
  readonly columns: ChosenColumns;
}

type Given = PointColumns & { value?: string; covariates?: readonly string[] };

export function needFlag(table: Table, problem: string, flags: string, columns = table.columns): AquifoldError {
  const listed = columns.slice(0, 40).join(', ') + (columns.length > 40 ? ', …' : '');
  return new AquifoldError('invalid-option', `${table.name} ${problem}. Choose with ${flags} from: ${listed}.`);
}

/** Whether x is the file's own geometry, which its `crs` and `geographic` are about. */
export const isGeometry = (table: Table, x: string): boolean => x === (partsOf(table).placeColumns ?? table.columns)[0];

/** The column of a z that may have a minus sign. */
export const columnOfZ = (table: Table, z: string): string => (table.columns.includes(z) ? z : z.replace(/^-/, ''));

export function spanOf(values: ArrayLike<number>): [least: number, most: number] {
  let [least, most] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    if (values[i] < least) least = values[i];
    if (values[i] > most) most = values[i];
  }
  return [least, most];
}

export function canBeDegrees(x: ArrayLike<number>, y: ArrayLike<number>): boolean {
  const [[west, east], [south, north]] = [spanOf(x), spanOf(y)];
  return west <= east && west >= -180 && east <= 360 && south >= -90 && north <= 90;
}

/** Within the range of degrees, and unlike a site's own grid, which starts near its origin or has whole numbers. */
export function looksLikeDegrees(x: Float64Array, y: Float64Array): boolean {
  if (!canBeDegrees(x, y)) return false;
  const spans = [spanOf(x), spanOf(y)];
  const size = Math.max(...spans.map(([least, most]) => most - least));
  const away = Math.max(...spans.map(([least]) => Math.abs(least)));
  const isWhole = [x, y].every((axis) => axis.every((value) => !(Math.abs(value % 1) > 0)));
  // A few samples leave a wide margin by chance.
  const margin = Math.max(0.15, Math.min(0.5, 3 / new Set(x).size));
  return (
    size > 0 &&
    away > size * (isWhole ? (spans[0][0] < -90 ? 0 : 1) : spans.some(([least]) => least < 0) ? 0.05 : margin)
  );
}

/** Without a header, only a table with no column to spare is clear. `extra` is how many follow the coordinates. */
function axesByPosition(table: Table, given: Given, extra: number): ChosenColumns {
  const numeric = table.columns.filter((column) => table.isNumeric(column));
  const axes = numeric.length - extra;
  if (axes < 1 || axes > (extra > 0 ? 2 : 3) + (given.z ? 1 : 0))
    throw needFlag(table, 'has no header that says which column is which', '--x 1 --y 2 and so on,');
  return { x: numeric[0], y: axes > 1 ? numeric[1] : undefined, z: axes > 2 ? numeric[2] : undefined };
}

function findAxes(table: Table, given: Given, extra: number): Partial<ChosenColumns> {
  if (!table.hasHeader && given.x === undefined) return axesByPosition(table, given, extra);
  const columns = partsOf(table).placeColumns ?? table.columns;
  const z = findColumn({ columns }, ['z']) ?? findColumn(table, ['z']);
  const all = coordinatePairs(columns);
  const filled = all.filter(({ x, y }) =>
    [x, y].every((column) => table.isNumeric(column) || holdsAngles(table, column)),
  );
  const pairs = filled.length > 0 ? filled : all;
  const named = (name: string | false | undefined): string | undefined => (name ? namedColumn(table, name) : undefined);
  const [givenX, givenY] = [named(given.x), named(given.y)];
  const partner = pairs.find(({ x, y }) => x === givenX || y === givenY);
  const inDegrees = given.geographic ? pairs.find(({ geographic }) => geographic) : undefined;
  const [first] = pairs;
  if (partner ?? inDegrees) return { ...(partner ?? inDegrees), z };
  if (!first) {
    const [x, y] = ['x', 'y'].map((axis) =>
      columns.find((column) => axisOfName(column)?.axis === axis && axisOfName(column)!.plain),
    );
    return { x, y, z };
  }
  // An export from a GIS often has X and Y in degrees beside columns that say what they are.
  const hasRival =
    pairs.length > 1 &&
    !first.geographic &&
    given.geographic === undefined &&
    !(table.crs && isGeometry(table, first.x));
  const valuesOf = ({ x, y }: typeof first): [Float64Array, Float64Array] => [
    readCoordinate(table, x, 'x', false).values,
    readCoordinate(table, y, 'y', false).values,
  ];
  if (!hasRival || !axisOfName(pairs[1].x)?.plain || !looksLikeDegrees(...valuesOf(first))) return { ...first, z };
  const [rival, own] = [pairs[1], valuesOf(first)[0]];
  const isBetter = rival.geographic
    ? readCoordinate(table, rival.x, 'x', true).values.every((value, row) => !(Math.abs(value - own[row]) > 0.01))
    : !canBeDegrees(...valuesOf(rival));
  return { ...(isBetter ? rival : first), z };
}

function chooseColumns(table: Table, given: Given, extra: number): ChosenColumns {
  const found = findAxes(table, given, extra);
  const isDown = typeof given.z === 'string' && given.z.startsWith('-') && !table.columns.includes(given.z);
  const names = { ...given, z: isDown ? (given.z as string).slice(1) : given.z };
  const taken = [names.x, names.y, names.z, names.value, ...(names.covariates ?? [])].flatMap((name) =>
    name ? [namedColumn(table, name)] : [],
  );
  const [x, y, z] = (['x', 'y', 'z'] as const).map((axis) => {
    const name = names[axis];
    if (name !== undefined) return name === false ? undefined : namedColumn(table, name);
    return axis === 'z' && taken.includes(found.z!) ? undefined : found[axis];
  });
  if (x === undefined) {
    const isOfWells = table.columns.some((column) => hasRole('location', column));
    const other = isOfWells ? '--locations FILE, if another file has them' : '--gslib-grid for a GSLIB grid';
    throw needFlag(table, 'has no column named x, easting or longitude', `--x and --y (or ${other})`);
  }
  if (y === undefined && given.y !== false && table.columns.length > 1 + extra)
    throw needFlag(table, 'has no column named y, northing or latitude', '--y (or --no-y for one dimension)');
  if (y === undefined && given.z) throw needFlag(table, 'cannot have a z without a y', '--y, for a vertical section,');
  if (x === y) throw needFlag(table, `cannot have ${describe(x)} as both x and y`, '--x and --y');
  return { x, ...(y && { y }), ...(y && z && { z: isDown ? `-${z}` : z }) };
}

/** `extra` is how many columns are wanted beside the coordinates. */
export function readAxes(table: Table, given: Given, extra: number): Axes {
  const { z: height, ...columns } = chooseColumns(table, given, extra);
  const [east, north] = [columns.x, columns.y].map((column) => (column === undefined ? undefined : axisOfName(column)));
  const byNames = Boolean(east?.geographic && north?.geographic);
  if (given.geographic !== false && byNames && east!.axis === 'y' && north!.axis === 'x')
    throw needFlag(table, 'needs longitude as x and latitude as y, not the other way round', '--x and --y');
  const x = readCoordinate(table, columns.x, 'x', given.geographic ?? byNames);
  const y = columns.y === undefined ? undefined : readCoordinate(table, columns.y, 'y', given.geographic ?? byNames);
  const byFormat = isGeometry(table, columns.x) && table.geographic === true;
  const geographic = given.geographic ?? (byFormat || byNames || (x.areAngles && y?.areAngles === true));
  const flat = { x: x.values, ...(y && { y: y.values }), geographic };
  // Degrees and a height share no unit, so a z beside them is just an attribute.
  if (height === undefined || (geographic && !given.z)) return { ...flat, columns };
  const column = columnOfZ(table, height);
  const z = table.numbers(column);
  return { ...flat, z: column === height ? z : z.map((depth) => 0 - depth), columns: { ...columns, z: height } };
}

/** The names in `columns` that another table has too, as the columns to read from it. */
export function sharedColumns(table: Table, { x, y, z }: Partial<ChosenColumns>): PointColumns {
  const shared = (name?: string): string | undefined =>
    name !== undefined && table.columns.includes(columnOfZ(table, name)) ? name : undefined;
  return { x: shared(x), y: shared(y), z: shared(z) };
}

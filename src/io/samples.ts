// A table's columns as points or samples.
import { checkKeys } from '../core/checks.js';
import { AquifoldError, describe } from '../core/errors.js';
import type { Points, Samples } from '../core/samples.js';
import type { TimeColumn } from '../core/times.js';
import { columnOfZ, needFlag, readAxes, type Axes, type ChosenColumns, type PointColumns } from './axes.js';
import { findColumn, namedColumn } from './find-columns.js';
import { columnsFor, hasRole } from './lab/columns.js';
import { checkRepeats, firstRowsAt, refuseMixtures } from './lab/repeats.js';
import { readResults } from './lab/results.js';
import { isMissingText, isNonDetectWord } from './number-text.js';
import { checkTable, partsOf, type Table } from './table.js';
import { readTimeColumn } from './time-column.js';

export type { ChosenColumns, PointColumns };

export interface SampleColumns extends PointColumns {
  /** What was measured. Default: a column named value, result or the like, or the only one of numbers. */
  value?: string;
  /** When each was taken, for kriging in space and time: dates, or plain numbers. There is then no z. */
  time?: string;
  /** Other variables that are known at the samples and at the targets. One that is mostly text names classes. */
  covariates?: readonly string[];
  /** Read a value that is mostly text as names of classes, for methods that take them. */
  text?: boolean;
  /** Read the value as names of classes, though they look like numbers. */
  categorical?: boolean;
}

export type TablePoints = Points & { readonly geographic: boolean; readonly columns: ChosenColumns };
export type TableSamples = TablePoints &
  Samples & {
    readonly columns: { value: string; time?: string };
    /** Of the values, where a column gives it. */
    readonly unit?: string;
  };

const VALUE = 'value values val v var variable'.split(' ');
const IDENTIFIER = /^(|.*[\s_.])(id|fid|objectid|no|nr|number|index|row|well|hole|sample|station|site|point|column1)$/i;

function readCells(table: Table, column: string, text = false): Float64Array | string[] {
  return text && !table.isNumeric(column) ? table.text(column) : table.numbers(column);
}

function readCovariates(table: Table, { covariates = [] }: SampleColumns): Pick<Points, 'covariates'> {
  const named = covariates.map((name) => [name, readCells(table, namedColumn(table, name), true)]);
  return named.length > 0 ? { covariates: Object.fromEntries(named) } : {};
}

const POINT_KEYS = ['x', 'y', 'z', 'geographic', 'covariates', 'text', 'value'];
export const SAMPLE_KEYS = [...POINT_KEYS, 'categorical', 'time'];

/**
 * A table's places, as targets. Name a `value` column to keep it from being taken for an axis.
 * @example
 * model.predict(toPoints(await readTable(bytes)));
 */
export function toPoints(table: Table, given: SampleColumns = {}): TablePoints {
  checkTable('toPoints', table);
  checkKeys('toPoints', given, POINT_KEYS);
  return { ...readAxes(table, given, given.value === undefined ? 0 : 1), ...readCovariates(table, given) };
}

function findValue(table: Table, axes: ChosenColumns, given: SampleColumns): string {
  const used = [
    axes.x,
    axes.y,
    axes.z && columnOfZ(table, axes.z),
    given.time && namedColumn(table, given.time),
    ...(given.covariates ?? []).map((name) => namedColumn(table, name)),
  ];
  const free = table.columns.filter((column) => !used.includes(column));
  const usual = findColumn({ columns: free }, VALUE) ?? columnsFor('result', free)[0];
  if (usual !== undefined) return usual;
  const numeric = free.filter((column) => table.isNumeric(column));
  const isMeasured = (column: string): boolean => !IDENTIFIER.test(column) && !/[a-z]I[Dd]$/.test(column);
  const measured = numeric.filter(isMeasured);
  if (measured.length === 1) return measured[0];
  const named = free.filter((column) => !numeric.includes(column) && !IDENTIFIER.test(column));
  if (given.text && measured.length === 0 && named.length === 1) return named[0];
  // In a file of x, y and z alone, z is what was measured.
  if (measured.length === 0 && axes.z !== undefined && !given.z) return axes.z;
  if (numeric.length === 0) throw needFlag(table, 'has no column of numbers beside its coordinates', '--value');
  throw needFlag(table, 'does not say which column to estimate', '--value', numeric);
}

interface SampleLayout {
  readonly axes: Axes;
  readonly value: string;
  readonly isClasses: boolean;
  readonly time?: { readonly column: string; readonly times: TimeColumn };
  /** The columns that are neither coordinates, nor the value, nor covariates. */
  readonly others: readonly string[];
  /** For each row, the first row at its place. Missing if no other column could tell rows apart. */
  readonly firsts?: Int32Array;
}

/** Finds the coordinates and the value, and refuses rows at one place that are of different things. */
export function chooseSampleColumns(table: Table, given: SampleColumns): SampleLayout {
  let axes = readAxes(table, given, 1);
  const value = given.value === undefined ? findValue(table, axes.columns, given) : namedColumn(table, given.value);
  const column = given.time === undefined ? undefined : namedColumn(table, given.time);
  const time = column === undefined ? undefined : { column, times: readTimeColumn(table, column) };
  if (time && given.z)
    throw new AquifoldError('invalid-option', '--time does not go with --z. Choose one layer with --where.');
  if ((time || value === axes.columns.z) && !given.z) axes = readAxes(table, { ...given, z: false }, 1);
  const { x, y, z } = axes.columns;
  const used = [
    x,
    y,
    z && columnOfZ(table, z),
    value,
    column,
    ...(given.covariates ?? []).map((name) => namedColumn(table, name)),
  ];
  const others = table.columns.filter((column) => !used.includes(column));
  const third = time ? Float64Array.from(time.times as TimeColumn, (each) => Number(each ?? NaN)) : axes.z;
  const firsts =
    others.length > 0 ? firstRowsAt([axes.x, axes.y, third].filter((axis) => axis !== undefined)) : undefined;
  if (firsts) refuseMixtures(table, others, firsts);
  const isEmpty =
    !table.isNumeric(value) && table.text(value).every((cell) => isMissingText(cell) || isNonDetectWord(cell));
  const isClasses = Boolean(given.categorical || (given.text && !table.isNumeric(value) && !isEmpty));
  return { axes, value, isClasses, time, others, firsts };
}

/**
 * A table as samples for any estimator. `columns` tells which were used. Non-detects are marked in `belowLimit`, and
 * results in several units come in the commonest. Rows at one place that are of different analytes are an error.
 * @example
 * const model = kriging(toSamples(await readTable(bytes), { value: 'head' }));
 */
export function toSamples(table: Table, given: SampleColumns = {}): TableSamples {
  checkTable('toSamples', table);
  checkKeys('toSamples', given, SAMPLE_KEYS);
  const { axes, value, isClasses, time, others, firsts } = chooseSampleColumns(table, given);
  const measured = isClasses ? undefined : readResults(table, value);
  const labels = measured ? [] : table.text(value);
  if (
    measured
      ? (measured.values as Float64Array).every(Number.isNaN) && !table.isNumeric(value)
      : labels.every(isMissingText)
  )
    throw new AquifoldError(
      'too-few-samples',
      `In ${table.name}, every value of column ${describe(value)} is missing.`,
    );
  if (firsts) checkRepeats(table, others, firsts, measured?.values as Float64Array | undefined);
  const { z } = axes.columns;
  if (z !== undefined && !z.startsWith('-') && hasRole('depth', z) && axes.z!.some((depth) => depth > 0)) {
    const advice = `--z=-${z} turns it over, so that z is the height above the ground`;
    partsOf(table).source.warn(
      'depth-as-height',
      `z counts up, so with column ${describe(z)} as z the site is upside down. ${advice}.`,
    );
  }
  const columns = { ...axes.columns, value, ...(time && { time: time.column }) };
  return {
    ...axes,
    ...(time && { time: time.times }),
    ...readCovariates(table, given),
    ...(measured ?? { values: labels as never }),
    columns,
  };
}

// Rows at one place, which estimators average. That is right for duplicates, and wrong for rows of different things.
import { rowsWhere } from '../../core/columns.js';
import { AquifoldError, counted, describe } from '../../core/errors.js';
import { parseDate } from '../dates.js';
import { isMissingText } from '../number-text.js';
import { headOf, partsOf, type Table } from '../table.js';
import { columnsFor, distinctOf, folded, hasRole, listed, mapDistinct, whereFlag, type Role } from './columns.js';

/** The most different texts that a column can have and still sort rows into kinds. */
const MAX_KINDS = 500;
const ABOUT_RESULTS: Role[] = ['unit', 'qualifier', 'detected', 'undetected', 'limitUnit', 'location', 'date'];

/** For each row, the first row with the same coordinates. One that lacks a coordinate stands alone. */
export function firstRowsAt(axes: readonly ArrayLike<number>[]): Int32Array {
  const { length } = axes[0];
  const slots = new Int32Array(4 << (32 - Math.clz32(length))).fill(-1);
  const number = new Float64Array(1);
  const halves = new Int32Array(number.buffer);
  const firsts = new Int32Array(length);
  for (let row = 0; row < length; row++) {
    let hash = 0;
    for (const axis of axes) {
      number[0] = axis[row] + 0;
      for (const half of halves) hash = Math.imul(hash ^ half ^ ((hash ^ half) >>> 15), 0x9e3779b1);
    }
    firsts[row] = row;
    if (axes.some((axis) => Number.isNaN(axis[row]))) continue;
    let slot = hash >>> Math.clz32(slots.length - 1);
    while (slots[slot] >= 0 && axes.some((axis) => axis[slots[slot]] !== axis[row])) slot = (slot + 1) % slots.length;
    if (slots[slot] < 0) slots[slot] = row;
    firsts[row] = slots[slot];
  }
  return firsts;
}

/** The rows whose text differs from the first that is given at their place. */
function differingRows(cells: readonly string[], firsts: Int32Array): number[] {
  const keys = mapDistinct(cells, folded);
  const seen: string[] = [];
  return Array.from(
    rowsWhere(keys.length, (row) => keys[row] !== '' && keys[row] !== (seen[firsts[row]] ||= keys[row])),
  );
}

function mixture(table: Table, column: string, firsts: Int32Array, row: number): AquifoldError {
  const kinds = distinctOf(table.text(column).filter(Boolean));
  return new AquifoldError(
    'invalid-data',
    `${table.name} has rows at one place that differ in column ${describe(column)} (${table.lineNoun}s ${table.lines[firsts[row]]} and ${table.lines[row]}), and cannot be averaged. It has ${listed(kinds)}. Choose, as in ${whereFlag(column, kinds[0])}.`,
  );
}

/** Refuses rows at one place that the names of the columns show to be of different things. `columns` are the unused. */
export function refuseMixtures(table: Table, columns: readonly string[], firsts: Int32Array): void {
  for (const column of [...columnsFor('analyte', columns), ...columnsFor('kind', columns)]) {
    const [row] = differingRows(table.text(column), firsts);
    if (row !== undefined) throw mixture(table, column, firsts, row);
  }
}

/** The column that says when each sample was taken, by its name or else by what it holds. */
export function findDateColumn(table: Table, columns = table.columns): string | undefined {
  const holdsDates = (column: string): boolean => {
    const cells = headOf(table, column).filter((cell) => !isMissingText(cell));
    const dates = cells.filter(
      (cell) => !Number.isNaN(parseDate(cell)) || !Number.isNaN(parseDate(cell, 'month-first')),
    );
    return 2 * dates.length > cells.length;
  };
  const dated = columns.filter((column) => /date|datum|fecha/i.test(column));
  return (
    [...columnsFor('date', columns), ...dated].find(holdsDates) ??
    columns.find((column) => !table.isNumeric(column) && holdsDates(column))
  );
}

/** Whether the values of some kind lie, with no overlap, several times above those of another. */
function separates(cells: readonly string[], values: ArrayLike<number>, rows: readonly number[]): boolean {
  const spans = new Map<string, number[]>();
  for (const row of rows) {
    const [least, most, count] = spans.get(cells[row]) ?? [Infinity, -Infinity, 0];
    if (cells[row] !== '' && !Number.isNaN(values[row]))
      spans.set(cells[row], [Math.min(least, values[row]), Math.max(most, values[row]), count + 1]);
  }
  const common = [...spans.values()].filter(([, , count]) => count >= 3);
  return common.some(([least]) => common.some(([, most]) => most > 0 && least > 1.5 * most));
}

/**
 * Says what the rows that will be averaged differ in. Time as one more of the `axes` of `firstRowsAt` makes repeats over
 * dates different places, so that they pass.
 */
export function checkRepeats(
  table: Table,
  columns: readonly string[],
  firsts: Int32Array,
  values?: ArrayLike<number>,
): void {
  const { source } = partsOf(table);
  const [analyte] = columnsFor('analyte', columns);
  const analytes = analyte === undefined ? [] : distinctOf(table.text(analyte).filter(Boolean));
  if (analytes.length > 1)
    source.warn(
      'mixed-analytes',
      `column ${describe(analyte)} has ${listed(analytes)}, which were all used. Choose, as in ${whereFlag(analyte, analytes[0])}.`,
    );
  const sizes = new Int32Array(firsts.length);
  for (const first of firsts) sizes[first]++;
  const sharing = Array.from(rowsWhere(firsts.length, (row) => sizes[firsts[row]] > 1));
  if (sharing.length === 0) return;

  const date = findDateColumn(table, columns);
  const [depth] = columnsFor('depth', columns);
  const [elevation] = columnsFor('elevation', columns);
  const advice = [
    [
      date,
      'repeated-dates',
      '--date latest, --date DATE or --date FROM..TO chooses among them, and --time kriges them through time',
    ],
    [depth, 'repeated-depths', `--z=-${depth} makes a model in 3-D, and --where chooses one depth`],
    [elevation, 'repeated-depths', `--z ${elevation} makes a model in 3-D`],
  ];
  for (const [column, code, remedy] of advice) {
    const rows = column === undefined ? [] : differingRows(table.text(column), firsts);
    const places = counted(new Set(rows.map((row) => firsts[row])).size, 'place');
    if (rows.length === 0) continue;
    source.warn(
      code!,
      `the rows of ${places} differ in column ${describe(column)}, and are averaged. ${remedy}.`,
      rows,
    );
    // A depth that changes with the date is a water level, so only the first of these is named.
    break;
  }

  // A column in another language, or with a name of its maker's own, shows what it is by what it does to the values.
  const isSorting = (column: string): boolean =>
    column !== date && !ABOUT_RESULTS.some((role) => hasRole(role, column)) && !table.isNumeric(column);
  for (const column of values ? columns.filter(isSorting) : []) {
    const cells = table.text(column);
    const rows = new Set(cells).size > MAX_KINDS ? [] : differingRows(cells, firsts);
    const isEverywhere = 2 * new Set(rows.map((row) => firsts[row])).size > sizes.filter(Boolean).length;
    if (!isEverywhere) continue;
    if (date === undefined && separates(cells, values!, sharing)) throw mixture(table, column, firsts, rows[0]);
    const kinds = distinctOf(cells.filter(Boolean));
    if (2 * kinds.length <= sharing.length && (date === undefined || separates(cells, values!, sharing)))
      source.warn(
        'rows-differ',
        `rows at one place differ in column ${describe(column)} (${listed(kinds)}), and are averaged. If they are different things, choose, as in ${whereFlag(column, kinds[0])}.`,
        rows,
      );
  }
}

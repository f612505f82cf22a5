// One table with some columns of another.
import type { ColumnNumbers } from './number-column.js';
import { partsOf, withParts, type Table } from './table.js';

export interface Attachment {
  readonly other: Table;
  /** For each row, the other table's, or −1 if it has none. */
  readonly rows: readonly number[];
  /** They follow the table's own columns, or replace those of the same name. */
  readonly columns: readonly string[];
}

/** The attached columns hold the places. Each column is still read by the rules of its own file. */
export function attachColumns(table: Table, { other, rows, columns }: Attachment): Table {
  const parts = partsOf(table);
  const isAttached = (column: string): boolean => columns.includes(column);
  // A row that nothing refers to need not hold numbers.
  const positions = new Map([...new Set(rows)].filter((row) => row >= 0).map((row, position) => [row, position]));
  const used = partsOf(other).pick([...positions.keys()]);
  const numbers = (column: string): Float64Array => {
    const values = used.numbers(column);
    return Float64Array.from(rows, (row) => values[positions.get(row)!] ?? NaN);
  };
  const read = (column: string): ColumnNumbers =>
    isAttached(column)
      ? { values: numbers(column), limits: new Map(), above: [], examples: new Map() }
      : parts.read(column);
  const joined: Table = {
    ...table,
    columns: [...new Set([...table.columns, ...columns])],
    units: new Map([...table.units, ...[...other.units].filter(([column]) => isAttached(column))]),
    geographic: other.geographic,
    crs: other.crs,
    text(column) {
      if (!isAttached(column)) return table.text(column);
      const cells = other.text(column);
      return rows.map((row) => cells[row] ?? '');
    },
    numbers: (column) => (isAttached(column) ? numbers(column) : table.numbers(column)),
    isNumeric: (column) => (isAttached(column) ? other : table).isNumeric(column),
  };
  const pick = (picked: readonly number[]): Table =>
    attachColumns(parts.pick(picked), { other, columns, rows: picked.map((row) => rows[row]) });
  const placeColumns = partsOf(other).placeColumns ?? columns;
  return withParts(joined, { source: parts.source, read, pick, placeColumns });
}

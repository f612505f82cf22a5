// Some of a table's rows.
import { checkKeys, checkNumbers } from '../core/checks.js';
import { AquifoldError } from '../core/errors.js';
import { checkTable, partsOf, type Table } from './table.js';

export interface RowSelection {
  /** Lines of the file to leave out, as `table.lines` and messages count them. One that holds no row is an error. */
  exclude?: readonly number[];
}

function withoutLines(table: Table, lines: readonly number[]): number[] {
  const excluded = new Set(checkNumbers('exclude', lines, { whole: true }));
  const unused = new Set(excluded);
  const rows: number[] = [];
  for (let row = 0; row < table.rowCount; row++) {
    if (excluded.has(table.lines[row])) unused.delete(table.lines[row]);
    else rows.push(row);
  }
  const { name, lineNoun } = table;
  const span = `Its rows are on ${lineNoun}s ${table.lines[0]} to ${table.lines[table.rowCount - 1]}.`;
  for (const line of unused)
    throw new AquifoldError('invalid-option', `--exclude names ${lineNoun} ${line}, where ${name} has no row. ${span}`);
  if (rows.length === 0) throw new AquifoldError('too-few-samples', `--exclude leaves no row of ${name}.`);
  return rows;
}

/** A table of the chosen rows, which keep their `lines` in the file. */
export function selectRows(table: Table, selection: RowSelection = {}): Table {
  checkTable('selectRows', table);
  const { exclude } = checkKeys('selectRows', selection, ['exclude']);
  return exclude ? partsOf(table).pick(withoutLines(table, exclude)) : table;
}

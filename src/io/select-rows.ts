// Some of a table's rows.
import { checkKeys, checkNumbers, invalidOption, isObject } from '../core/checks.js';
import { rowsWhere } from '../core/columns.js';
import { AquifoldError, describe } from '../core/errors.js';
import { namedColumn } from './find-columns.js';
import { distinctOf, folded, listed, mapDistinct } from './lab/columns.js';
import { plainNumber } from './number-text.js';
import { checkTable, partsOf, type Table } from './table.js';

type Wanted = string | number | readonly (string | number)[];

export interface RowSelection {
  /**
   * For some columns, the value or values that a row must have, or with `not` must not have, whatever their letter case
   * and stray spaces: `{ analyte: 'benzene', qualifier: { not: 'R' } }`.
   */
  where?: Readonly<Record<string, Wanted | { readonly not: Wanted }>>;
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

/** Numbers are compared as numbers, so that 618 finds the code 00618. */
function keyOf(text: string): string {
  const number = plainNumber(text.trim());
  return Number.isFinite(number) && text.length < 16 && !/\d[de]\d/i.test(text) ? String(number) : folded(text);
}

function matching(table: Table, name: string, condition: NonNullable<RowSelection['where']>[string]): Table {
  const column = namedColumn(table, name);
  const isNegated = isObject(condition) && 'not' in condition;
  const given = [isNegated ? condition.not : condition].flat();
  if (given.some((value) => typeof value !== 'string' && typeof value !== 'number'))
    throw invalidOption(`where.${name}`, 'a text, a number, a list of them, or { not }', condition);
  const wanted = given.map(String);
  const cells = table.text(column);
  const [keys, wantedKeys] = [mapDistinct(cells, keyOf), wanted.map(keyOf)];
  const rows = Array.from(rowsWhere(cells.length, (row) => wantedKeys.includes(keys[row]) !== isNegated));
  const absent = wanted.filter((_, index) => !keys.includes(wantedKeys[index]));
  if (absent.length === 0 && rows.length > 0) return partsOf(table).pick(rows);
  // What is nearly what was asked for comes first, since only some can be shown.
  const isNear = (text: string): boolean => absent.some((other) => folded(text).includes(folded(other).slice(0, 5)));
  const present = listed(distinctOf(cells).sort((a, b) => Number(isNear(b)) - Number(isNear(a))));
  if (rows.length === 0)
    throw new AquifoldError(
      'too-few-samples',
      `--where leaves no row of ${table.name}. Column ${describe(column)} has ${present}.`,
    );
  partsOf(table).source.warn(
    'no-match',
    `--where finds no ${listed(absent)} in column ${describe(column)}, which has ${present}.`,
  );
  return partsOf(table).pick(rows);
}

/**
 * A table of the chosen rows, which keep their `lines` in the file.
 * @example
 * toSamples(selectRows(table, { where: { analyte: 'benzene' }, exclude: [12] }));
 */
export function selectRows(table: Table, selection: RowSelection = {}): Table {
  checkTable('selectRows', table);
  const { exclude, where = {} } = checkKeys('selectRows', selection, ['exclude', 'where']);
  if (!isObject(where)) throw invalidOption('where', "an object such as { analyte: 'benzene' }", where);
  const kept = exclude ? partsOf(table).pick(withoutLines(table, exclude)) : table;
  return Object.entries(selection.where ?? {}).reduce(
    (rows, [name, condition]) => matching(rows, name, condition),
    kept,
  );
}

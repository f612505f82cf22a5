// A flow case from JSON, with the tables that it refers to. The library checks everything else.
import { dirname, isAbsolute, join } from 'node:path';
import { checkKeys, checkNumbers, invalidOption, isObject } from '../../../core/checks.js';
import { rounded, withCommas } from '../../../core/errors.js';
import { AquifoldError, type FlowCase } from '../../../index.js';
import { findColumn, namedColumn } from '../../../io/find-columns.js';
import type { Table } from '../../../io/index.js';
import { readText } from '../../../io/source.js';
import { MAX_JSON_BYTES } from '../../../io/limits.js';
import { nameOf, readBytes } from '../files.js';
import type { FileFlags } from '../file-flags.js';
import { openTable, reportColumns } from '../input.js';
import { PARAMETER_COLUMNS, THETA_COLUMNS } from '../soil/columns.js';

/** No part of a case lies deeper, so what does is left for the library to refuse. */
const MAX_DEPTH = 6;
const AXES = ['x', 'y', 'z'];

/** The parts that a whole table can stand for, with the usual names of their columns. */
const WHOLE_TABLES = new Map<string, Record<string, string[]>>([
  ['soil', PARAMETER_COLUMNS],
  [
    'observations',
    {
      hole: ['hole', 'borehole', 'well', 'id'],
      time: ['time', 't', 'day'],
      x: ['x'],
      y: ['y'],
      z: ['z'],
      theta: THETA_COLUMNS,
    },
  ],
]);

function parseJson(text: string, name: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as Error;
    const position = /position (\d+)/.exec(message);
    const line = position ? ` on line ${text.slice(0, Number(position[1])).split('\n').length}` : '';
    throw new AquifoldError(
      'invalid-file',
      `${name} is not valid JSON${line}: ${message.replace(/ in JSON at .*/, '')}. See aquifold flow --help for a small case.`,
    );
  }
}

/** The row of each cell: by the table's x, y and z as far as it has them, and otherwise in order. */
function rowsOfCells(table: Table, grid: unknown): number[] {
  if (!isObject(grid)) throw invalidOption('grid', 'an object with cells and size', grid);
  const [cells, size, corner] = ['cells', 'size', 'corner'].map((key) =>
    checkNumbers(`grid.${key}`, grid[key] ?? (key === 'corner' ? [0, 0, 0] : undefined), {}, 3),
  );
  const count = cells[0] * cells[1] * cells[2];
  if (table.rowCount !== count)
    throw new AquifoldError(
      'invalid-data',
      `${table.name} has ${withCommas(table.rowCount)} rows, but the grid has ${withCommas(count)} cells. Give one row for each.`,
    );
  const columns = AXES.map((axis, k) => (cells[k] > 1 ? findColumn(table, [axis]) : null));
  if (columns.includes(undefined)) return Array.from({ length: count }, (_, row) => row);
  const coordinates = columns.map((column) => (column ? table.numbers(column) : undefined));
  const rows = new Array<number>(count).fill(-1);
  for (let row = 0; row < count; row++) {
    const place = coordinates.map((values, k) => (values ? (values[row] - corner[k]) / size[k] - 0.5 : 0));
    const [i, j, k] = place.map(Math.round);
    const cell = (k * cells[1] + j) * cells[0] + i;
    if (
      place.some((at, axis) => !(Math.abs(at - Math.round(at)) < 0.05 && at > -0.5 && at < cells[axis] - 0.5)) ||
      rows[cell] !== -1
    ) {
      const first = corner.map((low, axis) => rounded(low + size[axis] / 2, 10)).join(', ');
      throw new AquifoldError(
        'invalid-data',
        `${table.lineNoun} ${table.lines[row]} of ${table.name} is not at the center of a cell of its own. The first center is ${first}; grid.corner moves it.`,
      );
    }
    rows[cell] = row;
  }
  return rows;
}

export interface CaseFile {
  readonly flowCase: FlowCase;
  /** Where element `position` of an array such as "soil.ks" came from, if from a table. */
  originOf(name: string, position: number): [Table, number] | undefined;
}

export async function readCase(path: string, flags: FileFlags): Promise<CaseFile> {
  const name = nameOf(path);
  const given = parseJson(readText(await readBytes(path, MAX_JSON_BYTES), { name, encoding: flags.encoding }), name);
  if (!isObject(given)) throw invalidOption(name, 'an object with grid, soil, initial and times', given);
  const tables = new Map<string, Table>();
  const origins = new Map<string, { table: Table; rows?: number[] }>();
  const orders = new Map<Table, number[]>();

  const open = async (where: string, file: unknown): Promise<Table> => {
    if (typeof file !== 'string' || !/^[^\0]+$/.test(file)) throw invalidOption(`${where}.file`, "a file's name", file);
    // Not resolved, so that a report does not show the user's folders.
    const place = isAbsolute(file) ? file : join(dirname(path), file).replace(/^-$/, './-');
    return tables.get(file) ?? tables.set(file, await openTable(place, flags)).get(file)!;
  };
  const readColumn = (where: string, table: Table, column: string): unknown => {
    const overCells = /^(soil|initial)\b/.test(where);
    const rows = overCells
      ? (orders.get(table) ?? orders.set(table, rowsOfCells(table, given.grid)).get(table))
      : undefined;
    origins.set(where, { table, rows });
    if (where === 'observations.hole') return table.text(column);
    const numbers = table.numbers(column);
    return rows ? Float64Array.from(rows, (row) => numbers[row]) : numbers;
  };

  const expand = async (value: unknown, where: string, depth: number): Promise<unknown> => {
    if (typeof value !== 'object' || value === null || depth > MAX_DEPTH) return value;
    if (Array.isArray(value)) {
      for (let i = 0; i < value.length; i++)
        if (isObject(value[i])) value[i] = await expand(value[i], `${where}[${i}]`, depth + 1);
      return value;
    }
    const { file, ...rest } = value as Record<string, unknown>;
    const usual = WHOLE_TABLES.get(where);
    if (file !== undefined && !usual) {
      const { column } = checkKeys(where, rest, ['column']);
      if (typeof column !== 'string') throw invalidOption(`${where}.column`, "a column's name", column);
      const table = await open(where, file);
      return readColumn(where, table, namedColumn(table, column));
    }
    const entries: [string, unknown][] = [];
    for (const [key, part] of Object.entries(rest))
      entries.push([key, await expand(part, where ? `${where}.${key}` : key, depth + 1)]);
    if (file !== undefined) {
      const table = await open(where, file);
      const columns = Object.entries(usual!).flatMap(([key, names]) => {
        const column = key in rest || (key === 'n' && rest.model === 'gardner') ? null : findColumn(table, names);
        if (column === undefined && key !== 'hole')
          throw new AquifoldError(
            'invalid-data',
            `${table.name} has no column named ${names[0]}. Add one, or give ${where}.${key} as { "file": …, "column": … }.`,
          );
        return column ? [[key, column]] : [];
      });
      reportColumns(table, Object.fromEntries(columns));
      for (const [key, column] of columns) entries.push([key, readColumn(`${where}.${key}`, table, column)]);
    }
    return Object.fromEntries(entries);
  };

  return {
    flowCase: (await expand(given, '', 0)) as FlowCase,
    originOf(array, position) {
      const origin = origins.get(array);
      return origin && [origin.table, origin.rows?.[position] ?? position];
    },
  };
}

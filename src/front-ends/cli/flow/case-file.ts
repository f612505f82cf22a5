// A flow case from JSON, with the tables that it refers to. The library checks everything else.
import { dirname, isAbsolute, join } from 'node:path';
import { checkKeys, checkNumber, invalidOption, isObject } from '../../../core/checks.js';
import { warning } from '../../../core/warnings.js';
import { AquifoldError, type FlowCase } from '../../../index.js';
import { namedColumn } from '../../../io/find-columns.js';
import type { Table } from '../../../io/index.js';
import { MAX_JSON_BYTES } from '../../../io/limits.js';
import { readText } from '../../../io/source.js';
import { readDomain } from '../../../subjects/flow/domain.js';
import type { FileFlags } from '../file-flags.js';
import { nameOf, readBytes } from '../files.js';
import { openTable, reportColumns } from '../input.js';
import { printWarnings } from '../messages.js';
import { findBareColumn, readTimeColumn, rowsOfCells, unitOf, usualColumns, type UsualColumns } from './tables.js';

/** No part of a case lies deeper, so what does is left for the library to refuse. */
const MAX_DEPTH = 6;

type Part = Record<string, unknown>;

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

export interface CaseFile {
  readonly flowCase: FlowCase;
  /** The case's `site`, which stands for its soil and its initial moisture. */
  readonly site: unknown;
  /** The table that a part of the case names. */
  open(where: string, file: unknown): Promise<Table>;
  /** Where element `position` of an array such as "soil.ks" came from, if from a table. */
  originOf(name: string, position: number): [Table, number] | undefined;
}

interface Origin {
  readonly table: Table;
  readonly column: string;
  readonly rows?: number[];
}

/** Tells the library the units that the names of the weather's columns give. */
function withWeatherUnits(weather: Part, origins: ReadonlyMap<string, Origin>): Part {
  const columns = Object.keys(usualColumns('weather', {})!.optional).flatMap((key) => {
    const origin = origins.get(`weather.${key}`);
    return origin ? [{ key, ...origin, unit: unitOf(origin.table, origin.column) }] : [];
  });
  if (weather.unit !== undefined || columns.length === 0) return weather;
  const common = columns.find(({ unit }) => unit)?.unit;
  for (const { table, column } of columns.filter(({ unit }) => !unit)) {
    const assumed = common ?? "the case's own length per time";
    printWarnings([
      warning(
        'unit-assumed',
        `${table.name}: ${column} names no unit, and is assumed to be in ${assumed}. weather.unit says otherwise.`,
      ),
    ]);
  }
  return common
    ? { ...weather, unit: Object.fromEntries(columns.map(({ key, unit }) => [key, unit ?? common])) }
    : weather;
}

/** The same for a schedule of rain or flux. A case that has neither dates nor units takes the numbers as they are. */
function withScheduleUnit(schedule: Part, origin: Origin | undefined, hasUnits: boolean): Part {
  const unit = origin && unitOf(origin.table, origin.column);
  if (!unit || schedule.unit !== undefined) return schedule;
  if (hasUnits || (schedule.times as unknown[] | undefined)?.[0] instanceof Date) return { ...schedule, unit };
  const text = `${origin.table.name}: ${origin.column} looks to be in ${unit}, but is taken in the case's own units. Give the case units to have it converted.`;
  printWarnings([warning('mixed-units', text)]);
  return schedule;
}

export async function readCase(path: string, flags: FileFlags): Promise<CaseFile> {
  const name = nameOf(path);
  const parsed = parseJson(readText(await readBytes(path, MAX_JSON_BYTES), { name, encoding: flags.encoding }), name);
  if (!isObject(parsed)) throw invalidOption(name, 'an object with grid, soil, initial and times', parsed);
  const { site, ...given } = parsed;
  const tables = new Map<string, Table>();
  const origins = new Map<string, Origin>();
  const orders = new Map<Table, number[]>();

  const open = async (where: string, file: unknown): Promise<Table> => {
    if (typeof file !== 'string' || !/^[^\0]+$/.test(file)) throw invalidOption(`${where}.file`, "a file's name", file);
    // Not resolved, so that a report does not show the user's folders.
    const place = isAbsolute(file) ? file : join(dirname(path), file).replace(/^-$/, './-');
    return tables.get(file) ?? tables.set(file, await openTable(place, flags)).get(file)!;
  };
  const readColumn = (where: string, table: Table, column: string): unknown => {
    const overCells = /^(soil|initial|roots\.density)\b/.test(where);
    if (overCells && !orders.has(table))
      orders.set(table, rowsOfCells(table, readDomain(given.grid as FlowCase['grid'])));
    const rows = overCells ? orders.get(table) : undefined;
    origins.set(where, { table, column, rows });
    if (where === 'observations.hole') return table.text(column);
    if (/\btimes?$/.test(where)) return readTimeColumn(table, column);
    const numbers = table.numbers(column);
    return rows ? Float64Array.from(rows, (row) => numbers[row]) : numbers;
  };
  const readWhole = (
    where: string,
    table: Table,
    { required, optional }: UsualColumns,
    beside: Part,
    suffix: string,
  ): Part => {
    const columns: Record<string, string> = {};
    for (const [key, names] of Object.entries({ ...required, ...optional })) {
      // Weather that has the parts of evapotranspiration has no use for their sum.
      if (
        key in beside ||
        (key === 'evapotranspiration' &&
          ['evaporation', 'transpiration'].some((part) => part in columns || part in beside))
      )
        continue;
      const column = findBareColumn(
        table,
        names.map((usual) => usual + suffix),
      );
      if (column !== undefined) columns[key] = column;
      else if (key in required || key === 'rain')
        throw new AquifoldError(
          'invalid-data',
          `${table.name} has no column named ${names[0]}${suffix}. Add one, ${table.columns.includes(`${names[0]}_r1`) ? 'choose a realization from 1, ' : ''}or give ${where}.${key} as a number or as { "file": …, "column": … }.`,
        );
    }
    reportColumns(table, columns);
    return Object.fromEntries(
      Object.entries(columns).map(([key, column]) => [key, readColumn(`${where}.${key}`, table, column)]),
    );
  };

  const expand = async (value: unknown, where: string, depth: number): Promise<unknown> => {
    if (typeof value !== 'object' || value === null || depth > MAX_DEPTH) return value;
    if (Array.isArray(value)) {
      for (let i = 0; i < value.length; i++)
        if (isObject(value[i])) value[i] = await expand(value[i], `${where}[${i}]`, depth + 1);
      return value;
    }
    const { file, ...rest } = value as Part;
    const chooses = where === 'soil' && file !== undefined && rest.realization !== undefined;
    const suffix = chooses ? `_r${checkNumber('soil.realization', rest.realization, { whole: true, min: 1 })}` : '';
    if (chooses) delete rest.realization;
    const usual = usualColumns(where, rest);
    if (file !== undefined && !usual) {
      const { column } = checkKeys(where, rest, ['column']);
      if (typeof column !== 'string') throw invalidOption(`${where}.column`, "a column's name", column);
      const table = await open(where, file);
      return readColumn(where, table, namedColumn(table, column));
    }
    const entries: [string, unknown][] = [];
    for (const [key, part] of Object.entries(rest))
      entries.push([key, await expand(part, where ? `${where}.${key}` : key, depth + 1)]);
    const whole = file === undefined ? {} : readWhole(where, await open(where, file), usual!, rest, suffix);
    const part = { ...Object.fromEntries(entries), ...whole };
    if (where === 'weather') return withWeatherUnits(part, origins);
    return /\.(rain|flux)$/.test(where)
      ? withScheduleUnit(part, origins.get(`${where}.values`), 'units' in given)
      : part;
  };

  // The other parts' tables are placed on the grid, whose own layers may come from a table.
  given.grid = await expand(given.grid, 'grid', 1);
  const { grid, ...others } = given;
  return {
    flowCase: { ...((await expand(others, '', 0)) as FlowCase), grid: grid as FlowCase['grid'] },
    site,
    open,
    originOf(array, position) {
      const origin = origins.get(array);
      return origin && [origin.table, origin.rows?.[position] ?? position];
    },
  };
}

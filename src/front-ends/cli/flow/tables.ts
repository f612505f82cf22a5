// The tables that a flow case refers to: their usual columns, their units and dates, and the cells that their rows are for.
import { rounded, withCommas } from '../../../core/errors.js';
import { AquifoldError } from '../../../index.js';
import { readDates } from '../../../io/dates.js';
import { findColumn } from '../../../io/find-columns.js';
import type { Table } from '../../../io/index.js';
import { AXES, centerOf, inCells, type Domain } from '../../../subjects/flow/domain.js';
import { MODEL_KEYS } from '../../../subjects/soil/parameters.js';
import { PARAMETER_COLUMNS, THETA_COLUMNS } from '../soil/columns.js';

const DATE_COLUMNS = ['date', 'datetime', 'timestamp', 'datum', 'fecha'];
const TIME_COLUMNS = ['time', 't', 'day'];

export interface UsualColumns {
  readonly required: Record<string, readonly string[]>;
  readonly optional: Record<string, readonly string[]>;
}

/** The columns of a part that a whole table can stand for. `given` is what the case says beside the file. */
export function usualColumns(part: string, given: Record<string, unknown>): UsualColumns | undefined {
  if (part === 'observations')
    return {
      required: { time: [...TIME_COLUMNS, ...DATE_COLUMNS], x: ['x'], y: ['y'], z: ['z'], theta: THETA_COLUMNS },
      optional: { hole: ['hole', 'borehole', 'well', 'id'] },
    };
  if (part === 'weather')
    return {
      required: { time: [...DATE_COLUMNS, ...TIME_COLUMNS] },
      optional: {
        rain: ['rain', 'rainfall', 'precipitation', 'precip', 'prec', 'prcp', 'ppt', 'p'],
        evaporation: ['evaporation', 'potential_evaporation', 'evap', 'pe', 'ep', 'rsoil'],
        transpiration: ['transpiration', 'potential_transpiration', 'transp', 'pt', 'tp', 'rroot'],
        evapotranspiration: ['evapotranspiration', 'pet', 'et0', 'eto', 'etp', 'etref', 'et'],
      },
    };
  if (part !== 'soil') return undefined;
  const { n, ...common } = PARAMETER_COLUMNS;
  const model = (typeof given.model === 'string' ? given.model : 'van-genuchten') as keyof typeof MODEL_KEYS;
  const own = Object.hasOwn(MODEL_KEYS, model) ? MODEL_KEYS[model] : [];
  const needed = own.filter((key) => key !== 'connectivity' && key !== 'airEntry');
  return {
    required: { ...common, ...Object.fromEntries(needed.map((key) => [key, key === 'n' ? n : [key]])) },
    optional: own.includes('connectivity') ? { connectivity: ['connectivity'] } : {},
  };
}

const UNIT =
  /(?:^|[\s_.([-]+)(mm|cm|m|in|ft)(?:ch(?:es)?)?(?:[\s_/.-]*(?:per[\s_]*)?(s|min|h|d|y)(?:ec|our|r|ay|ear)?(?:\^?-1|⁻¹)?)?[)\]]?$/i;

/** The column that has one of the usual names, with or without a unit of depth after it. */
export function findBareColumn(table: Table, names: readonly string[]): string | undefined {
  const columns = table.columns.map((column) => column.replace(UNIT, ''));
  return findColumn(table, names) ?? table.columns[columns.indexOf(findColumn({ columns }, names)!)];
}

/** 'mm/d' for "Rain (mm/day)", and 'mm' for "rain_mm". */
export function unitOf(table: Table, column: string): string | undefined {
  const [, length, time] = UNIT.exec(table.units.get(column) ?? column) ?? [];
  return length && `${length}${time ? `/${time}` : ''}`.toLowerCase();
}

/** Numbers, unless the column holds text, or is named as dates and holds such numbers as 20240331 or a spreadsheet's. */
export function readTimeColumn(table: Table, column: string): Float64Array | (Date | number)[] {
  const numbers = table.isNumeric(column) ? table.numbers(column) : undefined;
  if (numbers && (!findColumn({ columns: [column] }, DATE_COLUMNS) || numbers.some((time) => time < 1e4)))
    return numbers;
  return Array.from(readDates(table, column), (time) => (Number.isNaN(time) ? NaN : new Date(time)));
}

/** The row of each cell: by the table's x, y and z as far as it has them, and otherwise in order. */
export function rowsOfCells(table: Table, domain: Domain): number[] {
  const { count, grid } = domain;
  if (table.rowCount !== count)
    throw new AquifoldError(
      'invalid-data',
      `${table.name} has ${withCommas(table.rowCount)} rows, but the grid has ${withCommas(count)} cells. Give one row for each.`,
    );
  const columns = AXES.map((axis, k) => (grid.count[k] > 1 ? findColumn(table, [axis]) : null));
  if (columns.includes(undefined)) return Array.from({ length: count }, (_, row) => row);
  const coordinates = columns.map((column) => (column ? table.numbers(column) : undefined));
  const rows = new Array<number>(count).fill(-1);
  const isCenter = (at: number, axis: number): boolean =>
    Math.abs(at - Math.round(at)) < 0.05 && at > -0.5 && at < grid.count[axis] - 0.5;
  for (let row = 0; row < count; row++) {
    const place = coordinates.map((values, axis) => (values ? inCells(domain, axis, values[row]) : 0));
    const [i, j, k] = place.map(Math.round);
    const cell = (k * grid.count[1] + j) * grid.count[0] + i;
    if (!place.every(isCenter) || rows[cell] !== -1) {
      const first = centerOf(domain, 0).map((coordinate) => rounded(coordinate, 10));
      throw new AquifoldError(
        'invalid-data',
        `${table.lineNoun} ${table.lines[row]} of ${table.name} is not at the center of a cell of its own. The first center is ${first.join(', ')}; grid.corner moves it.`,
      );
    }
    rows[cell] = row;
  }
  return rows;
}

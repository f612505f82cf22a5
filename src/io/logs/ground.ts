// The ground level at each row of a table of collars.
import { warning, type Warning } from '../../core/warnings.js';
import { namedColumn } from '../find-columns.js';
import type { Table } from '../table.js';
import { columnsNamed, lengthsOf, unitOf, USUAL_NAMES, type LengthUnit } from './columns.js';
import type { Extents } from './extents.js';

export interface GroundOptions {
  /** The column of the ground's elevation. False takes the ground as flat. */
  ground?: string | false;
  /** The unit of that column, if it states none. Default: that of the depths. */
  groundUnit?: LengthUnit;
}

/** Levels within a hole that differ by less are the same, rounded differently. */
const ROUNDING = 0.051;

/** `holes` has the rows of each hole, if the table is also that of the intervals. */
export function readGround(
  table: Table,
  extents: Extents,
  holes: readonly number[][] | undefined,
  options: GroundOptions,
  notes: Warning[],
): { column: string; levels: Float64Array; stated: boolean } | undefined {
  if (options.ground === false) return undefined;
  const taken: unknown[] = holes ? Object.values(extents.columns) : [];
  const [column, ...rivals] =
    options.ground === undefined
      ? columnsNamed(table, USUAL_NAMES.ground).filter(
          (name) => !taken.includes(name) && (table.isNumeric(name) || !/^surface/i.test(name)),
        )
      : [namedColumn(table, options.ground)];
  if (column === undefined) return undefined;
  const texts = table.text(column);
  const others = rivals.filter(
    (rival) => table.isNumeric(rival) && table.text(rival).some((text, row) => text !== texts[row]),
  );
  if (others.length > 0) {
    const message = `${table.name}: the ground is ${column}, not ${others.join(' or ')}. Choose with --ground.`;
    notes.push(warning('rival-columns', message));
  }
  const levels = lengthsOf(table, column, extents.unit, options.groundUnit ?? extents.assumed);
  const found = { column, levels, stated: (unitOf(table, column) ?? options.groundUnit) !== undefined };
  const isSteady = (values: Float64Array): boolean =>
    holes!.filter((rows) => rows.some((row) => Math.abs(values[row] - values[rows[0]]) > ROUNDING)).length <=
    holes!.filter((rows) => rows.length > 1).length / 10;
  if (!holes || extents.elevations || isSteady(levels)) return found;

  // A level that falls down each hole belongs to the row, and the ground is that much above it.
  for (const [part, share] of Object.entries({ middle: 0.5, top: 0, bottom: 1 })) {
    const raised = levels.map((level, row) => level + (1 - share) * extents.tops[row] + share * extents.bottoms[row]);
    if (!isSteady(raised)) continue;
    const message = `${table.name}: ${column} is the elevation of each interval's ${part}, so the ground was worked out from it.`;
    notes.push(warning('ground-inferred', message));
    for (const rows of holes) {
      const level = rows.map((row) => raised[row]).find((value) => !Number.isNaN(value)) ?? NaN;
      for (const row of rows) levels[row] = Number(level.toFixed(6));
    }
    break;
  }
  return found;
}

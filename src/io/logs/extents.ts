// The tops and bottoms in a table of intervals, however it gives them.
import type { Table } from '../table.js';
import {
  chooseColumn,
  chooseUnits,
  lengthsOf,
  missingColumn,
  unitOf,
  USUAL_NAMES,
  type LengthUnit,
} from './columns.js';

export const VERTICALS = ['depth', 'elevation'] as const;

export interface ExtentOptions {
  top?: string;
  bottom?: string;
  /** Whether top and bottom are depths or elevations. Default: by their names, or by which way they run. */
  vertical?: (typeof VERTICALS)[number];
  /** The unit of the results. Columns that state another are converted. Default: that of the depths, or else m. */
  unit?: LengthUnit;
}

export interface Extents extends ReturnType<typeof chooseUnits> {
  readonly tops: Float64Array;
  readonly bottoms: Float64Array;
  readonly elevations: boolean;
  readonly columns: { top?: string; bottom?: string; thickness?: string };
  /** What had to be inferred, for a warning. */
  readonly inferred?: string;
}

function chooseExtentColumns(table: Table, options: ExtentOptions): Extents['columns'] {
  const pairs = [
    [USUAL_NAMES.top, USUAL_NAMES.bottom],
    [USUAL_NAMES.topElevation, USUAL_NAMES.bottomElevation],
  ].map(([tops, bottoms]) => ({
    top: chooseColumn(table, options.top, tops),
    bottom: chooseColumn(table, options.bottom, bottoms),
  }));
  if (options.vertical === 'elevation') pairs.reverse();
  const whole = pairs.find(({ top, bottom }) => top && bottom);
  if (whole) return whole;
  const half = pairs.find(({ top, bottom }) => top ?? bottom);
  const thickness = chooseColumn(table, undefined, USUAL_NAMES.thickness);
  if (half && (thickness || half.bottom)) return { ...half, thickness };
  throw missingColumn(table, `the intervals' ${half ? 'bottoms' : 'tops and bottoms'}`, '--top and --bottom');
}

/** `holes` has the rows of each hole. */
export function readExtents(table: Table, holes: readonly number[][], options: ExtentOptions): Extents {
  const columns = chooseExtentColumns(table, options);
  const units = chooseUnits(unitOf(table, columns.top) ?? unitOf(table, columns.bottom), options.unit);
  const stated = unitOf(table, columns.top) ?? unitOf(table, columns.bottom) ?? units.assumed;
  const read = (column?: string): Float64Array | undefined =>
    column ? lengthsOf(table, column, units.unit, stated) : undefined;
  const [tops, bottoms, thicknesses] = [columns.top, columns.bottom, columns.thickness].map(read);
  const named = chooseColumn({ ...table, columns: [columns.top ?? columns.bottom!] }, undefined, [
    ...USUAL_NAMES.topElevation,
    ...USUAL_NAMES.bottomElevation,
  ]);
  const elevations = options.vertical ? options.vertical === 'elevation' : named !== undefined;
  const down = elevations ? -1 : 1;
  const common = { ...units, columns, elevations };

  if (thicknesses) {
    const first = tops ?? bottoms!.map((bottom, row) => bottom - down * thicknesses[row]);
    return { ...common, tops: first, bottoms: bottoms ?? first.map((top, row) => top + down * thicknesses[row]) };
  }
  if (!tops) {
    if (elevations) throw missingColumn(table, "the intervals' tops", '--top');
    const above = bottoms!.map(() => NaN);
    for (const rows of holes) {
      const known = rows.filter((row) => !Number.isNaN(bottoms![row])).sort((a, b) => bottoms![a] - bottoms![b]);
      known.forEach((row, index) => (above[row] = index > 0 ? bottoms![known[index - 1]] : 0));
    }
    return {
      ...common,
      tops: above,
      bottoms: bottoms!,
      inferred: 'there are no tops, so each interval starts where the one above ends.',
    };
  }
  const count = (test: (top: number, bottom: number) => boolean): number =>
    tops.filter((top, row) => test(top, bottoms![row])).length;
  if (elevations || count((top, bottom) => top > bottom) <= count((top, bottom) => top < bottom))
    return { ...common, tops, bottoms: bottoms! };
  // Numbers that fall down the hole are depths with a minus sign if none is above zero and holes start at zero.
  if (count((top) => top > 0) === 0 && (options.vertical || 2 * count((top) => top === 0) >= holes.length)) {
    const [positiveTops, positiveBottoms] = [tops, bottoms!].map((column) => column.map((depth) => -depth));
    return {
      ...common,
      tops: positiveTops,
      bottoms: positiveBottoms,
      inferred: 'the depths are negative, and lost their sign.',
    };
  }
  if (options.vertical) return { ...common, tops, bottoms: bottoms! };
  const inferred =
    'tops are greater than bottoms, so they are taken as elevations. If they are depths, use --vertical depth.';
  return { ...common, tops, bottoms: bottoms!, elevations: true, inferred };
}

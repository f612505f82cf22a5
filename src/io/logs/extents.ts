// The tops and bottoms in a table of intervals, however it gives them.
import type { Table } from '../table.js';
import { guessMarks, intervalsFromMarks, type Marks } from './marks.js';
import {
  chooseColumn,
  chooseUnits,
  lengthsOf,
  missingColumn,
  unitOf,
  USUAL_NAMES,
  type LengthUnit,
} from './columns.js';
import type { Material } from './materials.js';

export const VERTICALS = ['depth', 'elevation'] as const;

export interface ExtentOptions {
  /** The column of the intervals' tops. */
  top?: string;
  /** The column of their bottoms. */
  bottom?: string;
  /** What a row with only one depth or elevation marks: a point, or an interval's top or bottom. Default: guessed. */
  marks?: Marks;
  /** Whether top and bottom are depths or elevations. Default: by their names, or by which way they run. */
  vertical?: (typeof VERTICALS)[number];
  /** The unit of the results. Columns that state another are converted. Default: that of the depths, or else m. */
  unit?: LengthUnit;
}

export interface Extents extends ReturnType<typeof chooseUnits> {
  readonly tops: Float64Array;
  readonly bottoms: Float64Array;
  readonly elevations: boolean;
  readonly columns: { top?: string; bottom?: string; thickness?: string; mark?: string };
  /** Whether some column or option states the unit. */
  readonly stated: boolean;
  /** What had to be inferred, for a warning. */
  readonly inferred?: string;
}

export function chooseExtentColumns(table: Table, options: ExtentOptions): Extents['columns'] {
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
  if (half) return { ...half, thickness };
  const mark = chooseColumn(table, undefined, USUAL_NAMES.depth) ?? chooseColumn(table, undefined, USUAL_NAMES.level);
  if (mark && table.isNumeric(mark)) return { mark };
  throw missingColumn(table, "the intervals' tops and bottoms", '--top and --bottom');
}

const INFERRED = {
  points: 'each row is taken as a point, which stands for the ground halfway to the next.',
  tops: 'there are no bottoms, so each interval ends where the next one starts.',
  bottoms: 'there are no tops, so each interval starts where the one above ends.',
};

/** `holes` has the rows of each hole, and `materials` what each row holds. */
export function readExtents(
  table: Table,
  holes: readonly number[][],
  materials: readonly Material[],
  options: ExtentOptions,
): Extents {
  const columns = chooseExtentColumns(table, options);
  const first = columns.top ?? columns.bottom ?? columns.mark!;
  const own = unitOf(table, first) ?? unitOf(table, columns.bottom);
  const units = chooseUnits(own, options.unit);
  const read = (column?: string): Float64Array | undefined =>
    column ? lengthsOf(table, column, units.unit, own ?? units.assumed) : undefined;
  const [tops, bottoms, thicknesses] = [columns.top, columns.bottom, columns.thickness].map(read);
  const named = chooseColumn({ ...table, columns: [first] }, undefined, [
    ...USUAL_NAMES.topElevation,
    ...USUAL_NAMES.bottomElevation,
    ...USUAL_NAMES.level,
  ]);
  const elevations = options.vertical ? options.vertical === 'elevation' : named !== undefined;
  const down = elevations ? -1 : 1;
  const common = { ...units, columns, elevations, stated: (own ?? options.unit) !== undefined };

  if (thicknesses) {
    const upper = tops ?? bottoms!.map((bottom, row) => bottom - down * thicknesses[row]);
    return { ...common, tops: upper, bottoms: bottoms ?? upper.map((top, row) => top + down * thicknesses[row]) };
  }
  if (!tops || !bottoms) {
    const given = read(first)!;
    const negative = !elevations && given.every((depth) => !(depth > 0));
    const downward = given.map((value) => (negative ? -value : down * value));
    const marks =
      options.marks ?? (tops ? 'tops' : bottoms ? 'bottoms' : guessMarks(downward, holes, materials, elevations));
    if (elevations && marks === 'bottoms') throw missingColumn(table, "the intervals' tops", '--top');
    const ends = elevations ? undefined : read(chooseColumn(table, undefined, USUAL_NAMES.totalDepth));
    const [upper, lower] = intervalsFromMarks(downward, holes, marks, elevations ? -Infinity : 0, ends).map((column) =>
      column.map((value) => down * value),
    );
    const inferred = options.marks ? undefined : `${INFERRED[marks]} If not, say what ${first} marks with --marks.`;
    return { ...common, tops: upper, bottoms: lower, inferred };
  }
  const count = (test: (top: number, bottom: number) => boolean): number =>
    tops.filter((top, row) => test(top, bottoms[row])).length;
  if (elevations || count((top, bottom) => top > bottom) <= count((top, bottom) => top < bottom))
    return { ...common, tops, bottoms };
  // Numbers that fall down the hole are depths with a minus sign if none is above zero and holes start at zero.
  if (count((top) => top > 0) === 0 && (options.vertical || 2 * count((top) => top === 0) >= holes.length)) {
    const [positiveTops, positiveBottoms] = [tops, bottoms].map((column) => column.map((depth) => -depth));
    return {
      ...common,
      tops: positiveTops,
      bottoms: positiveBottoms,
      inferred: 'the depths are negative, and lost their sign.',
    };
  }
  if (options.vertical) return { ...common, tops, bottoms };
  const inferred =
    'tops are greater than bottoms, so they are taken as elevations. If they are depths, use --vertical depth.';
  return { ...common, tops, bottoms, elevations: true, inferred };
}

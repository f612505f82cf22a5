import { checkChoice, checkKeys, invalidOption } from '../../core/checks.js';
import { AquifoldError, describe, rounded } from '../../core/errors.js';
import { strayRows } from '../../core/stray-places.js';
import { noEffect, warning, type Warning } from '../../core/warnings.js';
import type { DrillLog } from '../../subjects/stratigraphy/types.js';
import { findColumn } from '../find-columns.js';
import { checkLimit } from '../limits.js';
import { READ_KEYS, type FileContent } from '../source.js';
import type { Table } from '../table.js';
import { gatherCollars, readCollarPlaces, type Collar, type CollarPlaces, type PlaceOptions } from './collars.js';
import { chooseColumn, columnsNamed, LENGTH_UNITS, metersIn, missingColumn, unitOf, USUAL_NAMES } from './columns.js';
import type { LengthUnit } from './columns.js';
import { chooseExtentColumns, readExtents, VERTICALS, type ExtentOptions, type Extents } from './extents.js';
import { readGround, type GroundOptions } from './ground.js';
import { MARKS } from './marks.js';
import { readMaterials, type MaterialOptions } from './materials.js';
import { openTables, type TableOptions, type Tables } from './open-tables.js';
import { reportInto, summarizeProblems, type LogProblem, type Report } from './problems.js';
import { resolveIntervals, type DescribedInterval } from './resolve.js';
import { offsetAt, pathThrough, readStations, type Station } from './survey.js';
import { classingWarnings, tally, type Tally } from './tally.js';

const MAX_INTERVALS = 2_000_000;

/** Columns are named, or given by position from 1. Those left out are found by their usual names. */
export interface ReadLogsOptions extends TableOptions, MaterialOptions, ExtentOptions, PlaceOptions, GroundOptions {
  /** The column of the holes' names. Without one, rows at the same x and y are one hole. */
  hole?: string;
}

const OWN_KEYS =
  `collars collarsName collarsSheet collarsSidecars survey surveyName surveySheet hole top bottom marks description facies
  units x y crs ground groundUnit geographic vertical unit interpretation classTable`.split(/\s+/);
const CHOICES = { unit: LENGTH_UNITS, groundUnit: LENGTH_UNITS, vertical: VERTICALS, marks: MARKS };

export interface DescribedLog extends DrillLog {
  readonly id: string;
  readonly ground: number | null;
  /** From the top down. */
  readonly intervals: readonly DescribedInterval[];
}

export interface DrillLogs extends Tally {
  /** What `stratigraphy` takes. */
  readonly holes: readonly DescribedLog[];
  /** The unit of depths and ground levels. */
  readonly unit: LengthUnit;
  /** The unit of x and y, where the file says. They are never converted. */
  readonly horizontalUnit?: string;
  /** The coordinate system of x and y, where it is known. */
  readonly crs?: string;
  /** The columns that were used. */
  readonly columns: Readonly<Record<string, string | undefined>>;
  /** Every fault in the logs, by hole and line. `warnings` sums them up. */
  readonly problems: readonly LogProblem[];
  readonly warnings: readonly Warning[];
}

/** A blank name continues the row above, as under a merged cell of a spreadsheet. */
function continueNames(table: Table, names: string[], report: Report): string[] {
  for (let row = 0; row < names.length; row++) {
    if (names[row] !== '') continue;
    if (row === 0)
      throw new AquifoldError(
        'invalid-file',
        `${table.name}, ${table.lineNoun} ${table.lines[0]}: the first row names no hole.`,
      );
    names[row] = names[row - 1];
    report('no-hole-name', names[row], { table, row });
  }
  return names;
}

/** Numbers the places from 1, if the rows stand in columns above one another. */
function namesByPlace(table: Table, { x, y }: CollarPlaces): string[] {
  const numbers = new Map<string, string>();
  const names = Array.from(x, (east, row) => {
    const key = `${east} ${y[row]}`;
    return numbers.get(key) ?? numbers.set(key, String(numbers.size + 1)).get(key)!;
  });
  if (2 * numbers.size > names.length) throw missingColumn(table, "the holes' names", '--hole');
  return names;
}

/** With collars in a second table, a column that both have is the one that joins them. */
function holeColumn({ intervals, collars }: Tables, given: string | undefined): string | undefined {
  if (given !== undefined) return chooseColumn(intervals, given, []);
  const usual = columnsNamed(intervals, USUAL_NAMES.hole);
  return usual.find((column) => findColumn(collars, [column])) ?? usual[0];
}

/** The names in another table, under the heading that the intervals use or a usual one. */
function namesIn(other: Table, hole: string | undefined, table: Table): string[] {
  const column = findColumn(other, [hole ?? 'hole', ...USUAL_NAMES.hole]);
  if (column !== undefined) return other.text(column);
  throw new AquifoldError(
    'invalid-file',
    `${other.name} has no column for the holes' names. Head it ${describe(hole)}, as in ${table.name}.`,
  );
}

/** A hole's tops and bottoms as depths. Elevations without a ground level count from the highest of them. */
function depthsOf(
  { tops, bottoms, elevations }: Extents,
  rows: number[],
  collar: Collar,
): { ground: number; depths: number[][] } {
  if (!elevations) return { ground: collar.ground, depths: rows.map((row) => [tops[row], bottoms[row]]) };
  const highest = rows.reduce((most, row) => (tops[row] > most ? tops[row] : most), -Infinity);
  const ground = Number.isNaN(collar.ground) && highest > -Infinity ? highest : collar.ground;
  return { ground, depths: rows.map((row) => [ground - tops[row], ground - bottoms[row]]) };
}

/** Turns lengths along the hole into vertical depths, and adds its path. `scale` takes depths to the unit of x and y. */
function incline(
  hole: DescribedLog,
  stations: Station[],
  extents: Extents,
  scale: number,
  report: Report,
): DescribedLog {
  if (stations.every(({ direction }) => direction[2] === 1)) return hole;
  const end = hole.intervals.at(-1)!.bottom;
  const tidy = (length: number): number => Math.round(length * 1e6) / 1e6;
  // Elevations are vertical already, and the hole is longer than they are deep.
  const points = pathThrough(stations, extents.elevations ? 100 * end : end);
  if (points.at(-1)!.along < end) report('rising-hole', hole.id, stations[0]);
  const depthAt = (along: number): number => (extents.elevations ? along : tidy(offsetAt(points, along)[2]));
  const intervals = hole.intervals
    .map((interval) => ({ ...interval, top: depthAt(interval.top), bottom: depthAt(interval.bottom) }))
    .filter(({ top, bottom }) => bottom > top);
  const path = points
    .map(({ offset }) => ({
      x: tidy(hole.x + scale * offset[0]),
      y: tidy(hole.y + scale * offset[1]),
      depth: tidy(offset[2]),
    }))
    .filter(({ depth }, index, all) => index === 0 || depth > all[index - 1].depth);
  return { ...hole, intervals, path };
}

/** What shows only once all the holes are known. */
function checkSite(
  holes: readonly DescribedLog[],
  collars: Map<string, Collar>,
  table: Table,
  hasGround: boolean,
  report: Report,
): void {
  const depthOf = (hole: DescribedLog): number => hole.intervals.at(-1)!.bottom;
  const deepest = holes.reduce((most, hole) => Math.max(most, depthOf(hole)), 0);
  const places = new Map<string, string>();
  for (const hole of holes) {
    const collar = collars.get(hole.id)!;
    const twin = places.get(`${hole.x} ${hole.y}`);
    if (twin === undefined) places.set(`${hole.x} ${hole.y}`, hole.id);
    else report('shared-place', hole.id, collar, `with ${twin}`);
    if (hole.ground === null && hasGround) report('no-ground-level', hole.id, collar);
    const end = { table: { name: table.name, lines: [hole.intervals.at(-1)!.line] }, row: 0 };
    if (depthOf(hole) < deepest / 2) report('short-hole', hole.id, end, `ends at ${rounded(depthOf(hole), 7)}`);
  }
  for (const row of strayRows({ x: holes.map(({ x }) => x), y: holes.map(({ y }) => y) })) {
    const { id, x, y } = holes[row];
    report('stray-collar', id, collars.get(id)!, `at (${x}, ${y})`);
  }
}

/**
 * Reads drill logs from a table or an AGS file: classed, put in order, and with every fault reported. The table may
 * hold intervals, points, formation tops or coarse fractions.
 *
 * @example
 * const { holes, warnings } = await readLogs(intervalsCsv, { collars: collarsCsv });
 * const model = stratigraphy(holes);
 */
export async function readLogs(content: FileContent, options: ReadLogsOptions = {}): Promise<DrillLogs> {
  checkKeys('readLogs', options, [...READ_KEYS, ...OWN_KEYS]);
  for (const [key, choices] of Object.entries(CHOICES)) checkChoice(key, options[key as 'unit'] ?? choices[0], choices);
  if (options.onWarning !== undefined && typeof options.onWarning !== 'function')
    throw invalidOption('onWarning', 'a function', options.onWarning);
  const tables = await openTables(content, options);
  const { intervals: table, collars: collarTable, survey, axes } = tables;
  checkLimit(table.name, table.rowCount, MAX_INTERVALS, 'intervals', 'Split it.');
  const problems: LogProblem[] = [];
  const notes: Warning[] = [];
  const report = reportInto(problems);
  const together = table === collarTable;

  const hole = holeColumn(tables, options.hole);
  if (hole === undefined && !together) throw missingColumn(table, "the holes' names", '--hole');
  const { mark } = chooseExtentColumns(table, options);
  const { materials, columns: materialColumns } = readMaterials(table, options, notes);
  const { x = axes?.x, y = axes?.y, geographic = x === axes?.x ? axes?.geographic : undefined, crs } = options;
  const places = await readCollarPlaces(collarTable, { x, y, geographic, crs }, notes).catch((error) => {
    if (!together || error.code !== 'invalid-option') throw error;
    throw new AquifoldError(error.code, `${error.message} If the collars are in another file, give it with --collars.`);
  });
  // A table of points may number its rows, under a name such as id.
  const given = hole === undefined ? undefined : table.text(hole);
  const named = given && !(mark && together && options.hole === undefined && new Set(given).size === given.length);
  const names = named ? continueNames(table, given, report) : namesByPlace(table, places);
  const rowsOf = new Map<string, number[]>();
  names.forEach((name, row) => (rowsOf.get(name) ?? rowsOf.set(name, []).get(name)!).push(row));
  const extents = readExtents(table, [...rowsOf.values()], materials, options);

  const ground = readGround(collarTable, extents, together ? [...rowsOf.values()] : undefined, options, notes);
  const collarNames = together ? names : namesIn(collarTable, hole, table);
  const collars = gatherCollars(collarTable, collarNames, { ...places, ground: ground?.levels }, together, report);
  // Beside intervals, a dip without an azimuth is as likely that of the beds.
  const oriented = !together || findColumn(table, USUAL_NAMES.azimuth) !== undefined;
  const stations = readStations(collarTable, oriented ? collarNames : [], undefined, { report, notes });
  const surveyed = survey && readStations(survey, namesIn(survey, hole, table), extents, { report, notes });
  const horizontalUnit = places.converted ? 'm' : unitOf(collarTable, places.columns.x);
  const scale = metersIn(extents.unit) / metersIn(horizontalUnit ?? extents.assumed);

  const holes: DescribedLog[] = [];
  for (const [id, rows] of rowsOf) {
    const collar = collars.get(id);
    if (!collar) {
      report('no-collar', id, { table, row: rows[0] });
      continue;
    }
    const { ground: level, depths } = depthsOf(extents, rows, collar);
    const logged = depths.map(([top, bottom], i) => ({
      material: materials[rows[i]],
      top,
      bottom,
      table,
      row: rows[i],
    }));
    const intervals = resolveIntervals(id, logged, report);
    if (intervals.length === 0) continue;
    const [top, below] = [stations, surveyed].map((source) => source?.get(id) ?? []);
    if (options.survey !== undefined && top.length + below.length === 0) report('no-survey', id, collar);
    const upright = { id, x: collar.x, y: collar.y, ground: Number.isNaN(level) ? null : level, intervals };
    const log = incline(upright, below[0]?.along === 0 ? below : [...top, ...below], extents, scale, report);
    if (log.intervals.length > 0) holes.push(log);
  }
  const logged = new Set(holes.map(({ id }) => id));
  for (const [id, collar] of collars) if (!logged.has(id)) report('no-intervals', id, collar);
  checkSite(holes, collars, table, ground !== undefined, report);

  if (options.interpretation === 'b' && !materials.some(({ soil }) => /^[A-Z]/.test(soil))) {
    const message = `${table.name} has no USCS symbols, so the interpretation changes nothing. Class words such as "clayey sand" in a table of your own.`;
    notes.push(warning('no-symbols', message));
  }
  if (options.marks && extents.columns.top && (extents.columns.bottom ?? extents.columns.thickness))
    notes.push(noEffect('marks', `${table.name} gives both ends of each interval`));
  if (options.groundUnit && (!ground || unitOf(collarTable, ground.column)))
    notes.push(noEffect('groundUnit', 'there is no column of ground levels that lacks a unit'));
  if (extents.inferred) notes.push(warning('depths-inferred', `${table.name}: ${extents.inferred}`));
  const unstated = [
    extents.stated ? [] : 'the depths',
    !ground || ground.stated || options.unit ? [] : 'the ground',
  ].flat();
  if (unstated.length > 0 && !tables.metric) {
    const flags = extents.stated
      ? '--ground-unit'
      : ground && !ground.stated
        ? '--unit, and --ground-unit if they differ'
        : '--unit';
    const message = `${table.name} states no unit for ${unstated.join(' or ')}, so ${extents.unit} is assumed. Say which with ${flags}.`;
    notes.push(warning('unit-assumed', message));
  }
  const tallies = tally(holes);
  const warnings = [
    ...new Set([table, collarTable, survey].flatMap((each) => each?.warnings ?? [])),
    ...notes,
    ...classingWarnings(tallies, extents.unit),
    ...summarizeProblems(problems, rowsOf.size),
  ];
  if (holes.length === 0)
    throw new AquifoldError(
      'invalid-file',
      `No hole has both a collar and a log. ${warnings.map(({ message }) => message).join(' ')}`,
    );
  warnings.forEach((each) => options.onWarning?.(each));
  return {
    holes,
    unit: extents.unit,
    horizontalUnit,
    crs: places.crs ?? (places.columns.x === axes?.x ? tables.crs : undefined),
    columns: {
      hole: named ? hole : undefined,
      ...extents.columns,
      ...materialColumns,
      ...places.columns,
      ground: ground?.column,
    },
    ...tallies,
    problems,
    warnings,
  };
}

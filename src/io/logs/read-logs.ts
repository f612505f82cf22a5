import { checkChoice, checkKeys, invalidOption } from '../../core/checks.js';
import { AquifoldError, describe, rounded } from '../../core/errors.js';
import { warning, type Warning } from '../../core/warnings.js';
import type { DrillLog } from '../../subjects/stratigraphy/drill-log.js';
import { checkLimit } from '../limits.js';
import { readTable } from '../read-table.js';
import { openSource, READ_KEYS, startsWith, textOf, type FileContent, type ReadOptions } from '../source.js';
import type { Table } from '../table.js';
import { gridOf, isAgs, readAgs } from './ags.js';
import { soilClassifier, type Classing, type ClassOptions } from './classify.js';
import { gatherCollars, readPlaces, type Collar } from './collars.js';
import {
  chooseColumn,
  LENGTH_UNITS,
  lengthsOf,
  missingColumn,
  unitOf,
  USUAL_NAMES,
  type LengthUnit,
} from './columns.js';
import { readExtents, VERTICALS, type ExtentOptions, type Extents } from './extents.js';
import { reportInto, summarizeProblems, type LogProblem, type Report } from './problems.js';
import { resolveIntervals, type DescribedInterval } from './resolve.js';

const MAX_INTERVALS = 2_000_000;

/** Columns are named, or given by position from 1. Those left out are found by their usual names. */
export interface ReadLogsOptions extends ReadOptions, ClassOptions, ExtentOptions {
  /** A second table, with a row for each hole. */
  collars?: FileContent;
  /** What messages call it. */
  collarsName?: string;
  /** Its sheet, if it is a workbook. */
  collarsSheet?: string | number;
  hole?: string;
  description?: string;
  x?: string;
  y?: string;
  /** The column of the ground's elevation. False takes the ground as flat. */
  ground?: string | false;
  /** Whether x and y are longitude and latitude. Default: by their names. */
  geographic?: boolean;
}

const OWN_KEYS =
  'collars collarsName collarsSheet hole top bottom description x y ground geographic vertical unit interpretation classTable';

export interface DescribedLog extends DrillLog {
  readonly id: string;
  readonly ground: number | null;
  /** From the top down. */
  readonly intervals: readonly DescribedInterval[];
}

export interface DescriptionTally extends Classing {
  readonly description: string;
  readonly intervals: number;
  readonly thickness: number;
}

export interface DrillLogs {
  /** What `stratigraphy` takes. */
  readonly holes: readonly DescribedLog[];
  /** Of depths and ground levels. */
  readonly unit: LengthUnit;
  /** Of x and y, where the file says. They are never converted. */
  readonly horizontalUnit?: string;
  readonly crs?: string;
  /** The columns that were used. */
  readonly columns: Readonly<Record<string, string | undefined>>;
  /** How each distinct description was classed, the thickest first. */
  readonly descriptions: readonly DescriptionTally[];
  /** Summed over the holes. */
  readonly thickness: { conductive: number; nonconductive: number; unclassed: number; gaps: number };
  /** Every fault in the logs, by hole and line. `warnings` sums them up. */
  readonly problems: readonly LogProblem[];
  readonly warnings: readonly Warning[];
}

interface Tables {
  readonly intervals: Table;
  readonly collars: Table;
  /** AGS4's HORN group. */
  readonly orientations?: Table;
  readonly axes?: { x: string; y: string };
  readonly crs?: string;
}

async function openTables(content: FileContent, options: ReadLogsOptions): Promise<Tables> {
  const reading: ReadOptions = Object.fromEntries(Object.entries(options).filter(([key]) => READ_KEYS.includes(key)));
  const quiet = { ...reading, onWarning: undefined };
  const second =
    options.collars === undefined
      ? undefined
      : await readTable(options.collars, {
          ...quiet,
          header: undefined,
          separator: undefined,
          sheet: options.collarsSheet,
          name: options.collarsName ?? 'The collars',
        });
  const source = openSource(content, quiet);
  const text = startsWith(source, 'PK\x03\x04') ? '' : textOf(source);
  if (!isAgs(text)) {
    const intervals = await readTable(content, quiet);
    return { intervals, collars: second ?? intervals };
  }
  const groups = readAgs(source, text, ['LOCA', 'GEOL', 'HORN']);
  const [intervals, collars] = [groups.get('GEOL'), second ?? groups.get('LOCA')];
  if (!intervals) throw source.error('it has no GEOL group with data, so it holds no logs.');
  if (!collars) throw source.error('it has no LOCA group with data. Give the places of the holes with --collars.');
  const axes = [
    { x: 'LOCA_NATE', y: 'LOCA_NATN' },
    { x: 'LOCA_LOCX', y: 'LOCA_LOCY' },
  ].find((pair) =>
    Object.values(pair).every((column) => collars.columns.includes(column) && collars.isNumeric(column)),
  );
  return {
    intervals,
    collars,
    orientations: groups.get('HORN'),
    axes,
    crs: axes?.x === 'LOCA_NATE' ? gridOf(collars) : undefined,
  };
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

/** For each row, its text and class. Where there is a column of symbols, descriptions only fill its gaps. */
function readMaterials(
  table: Table,
  options: ReadLogsOptions,
): { materials: (Classing & { description: string })[]; column: string } {
  const usual = options.description === undefined ? [USUAL_NAMES.symbol, USUAL_NAMES.description] : [[]];
  const columns = usual.flatMap((names) => chooseColumn(table, options.description, names) ?? []);
  if (columns.length === 0) throw missingColumn(table, 'the material', '--description');
  const texts = columns.map((column) => table.text(column).map((text) => text.replace(/\s+/g, ' ')));
  const { interpretation, classTable = {} } = options;
  let classify = soilClassifier({ interpretation, classTable });
  if (texts[0].every((text) => /^[01]?$/.test(text)))
    classify = soilClassifier({ interpretation, classTable: { 0: 'nonconductive', 1: 'conductive', ...classTable } });
  const known = new Map<string, Classing & { description: string }>();
  const classed = (description: string): Classing & { description: string } =>
    known.get(description) ?? known.set(description, { description, ...classify(description) }).get(description)!;
  const materials = texts[0].map((_, row) => {
    const choices = texts.map((column) => classed(column[row]));
    return choices.find(({ soil }) => soil) ?? choices.find(({ description }) => description) ?? choices[0];
  });
  return { materials, column: columns.join(' or else ') };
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

function tally(holes: readonly DescribedLog[]): Pick<DrillLogs, 'descriptions' | 'thickness'> {
  const thickness = { conductive: 0, nonconductive: 0, unclassed: 0, gaps: 0 };
  const tallies = new Map<string, DescriptionTally>();
  const tidy = (length: number): number => Number(length.toFixed(6));
  for (const { intervals } of holes) {
    intervals.forEach(({ top, bottom, description, soil, conductive }, index) => {
      const kind = conductive === null ? 'unclassed' : conductive ? 'conductive' : 'nonconductive';
      thickness[kind] = tidy(thickness[kind] + bottom - top);
      thickness.gaps = tidy(thickness.gaps + top - (intervals[index - 1]?.bottom ?? 0));
      const key = `${kind} ${description}`;
      const sum = tallies.get(key) ?? { description, soil, conductive, intervals: 0, thickness: 0 };
      tallies.set(key, { ...sum, intervals: sum.intervals + 1, thickness: tidy(sum.thickness + bottom - top) });
    });
  }
  return { descriptions: [...tallies.values()].sort((a, b) => b.thickness - a.thickness), thickness };
}

/** What shows only once all the holes are known. */
function checkSite(
  holes: readonly DescribedLog[],
  collars: Map<string, Collar>,
  tables: Tables,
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
    const end = { table: { name: tables.intervals.name, lines: [hole.intervals.at(-1)!.line] }, row: 0 };
    if (depthOf(hole) < deepest / 2) report('short-hole', hole.id, end, `ends at ${rounded(depthOf(hole), 7)}`);
  }
  const table = tables.orientations;
  if (!table || !['LOCA_ID', 'HORN_INCL'].every((column) => table.columns.includes(column))) return;
  const names = table.text('LOCA_ID');
  table.text('HORN_INCL').forEach((text, row) => {
    if (Math.abs(parseFloat(text)) < 85)
      report('inclined-hole', names[row], { table, row }, `${text}° from horizontal`);
  });
}

/** Drill logs from a table of intervals or an AGS4 file: classed, put in order, and with every fault reported. */
export async function readLogs(content: FileContent, options: ReadLogsOptions = {}): Promise<DrillLogs> {
  checkKeys('readLogs', options, [...READ_KEYS, ...OWN_KEYS.split(' ')]);
  if (options.unit !== undefined) checkChoice('unit', options.unit, LENGTH_UNITS);
  if (options.vertical !== undefined) checkChoice('vertical', options.vertical, VERTICALS);
  if (options.onWarning !== undefined && typeof options.onWarning !== 'function')
    throw invalidOption('onWarning', 'a function', options.onWarning);
  const tables = await openTables(content, options);
  const { intervals: table, collars: collarTable } = tables;
  checkLimit(table.name, table.rowCount, MAX_INTERVALS, 'intervals', 'Split it.');
  const problems: LogProblem[] = [];
  const report = reportInto(problems);
  const together = table === collarTable;

  const hole = chooseColumn(table, options.hole, USUAL_NAMES.hole);
  if (hole === undefined) throw missingColumn(table, "the holes' names", '--hole');
  const names = continueNames(table, table.text(hole), report);
  const rowsOf = new Map<string, number[]>();
  names.forEach((name, row) => (rowsOf.get(name) ?? rowsOf.set(name, []).get(name)!).push(row));
  const extents = readExtents(table, [...rowsOf.values()], options);
  const { materials, column: description } = readMaterials(table, options);

  const { x = tables.axes?.x, y = tables.axes?.y, geographic } = options;
  const places = await readPlaces(collarTable, { x, y, geographic }).catch((error) => {
    if (!together || error.code !== 'invalid-option') throw error;
    throw new AquifoldError(error.code, `${error.message} If the collars are in another file, give it with --collars.`);
  });
  const collarHole = chooseColumn(collarTable, undefined, [hole, ...USUAL_NAMES.hole]);
  if (collarHole === undefined)
    throw new AquifoldError(
      'invalid-file',
      `${collarTable.name} has no column for the holes' names. Head it ${describe(hole)}, as in ${table.name}.`,
    );
  const ground = options.ground === false ? undefined : chooseColumn(collarTable, options.ground, USUAL_NAMES.ground);
  const levels = ground === undefined ? undefined : lengthsOf(collarTable, ground, extents.unit, extents.assumed);
  const collars = gatherCollars(
    collarTable,
    together ? names : collarTable.text(collarHole),
    { ...places, ground: levels },
    together,
    report,
  );

  const holes: DescribedLog[] = [];
  for (const [id, rows] of rowsOf) {
    const collar = collars.get(id);
    if (!collar) {
      report('no-collar', id, { table, row: rows[0] });
      continue;
    }
    const { ground: level, depths } = depthsOf(extents, rows, collar);
    const given = rows.map((row, index) => ({
      ...materials[row],
      top: depths[index][0],
      bottom: depths[index][1],
      table,
      row,
    }));
    const intervals = resolveIntervals(id, given, report);
    if (intervals.length > 0)
      holes.push({ id, x: collar.x, y: collar.y, ground: Number.isNaN(level) ? null : level, intervals });
  }
  const logged = new Set(holes.map(({ id }) => id));
  for (const [id, collar] of collars) if (!logged.has(id)) report('no-intervals', id, collar);
  checkSite(holes, collars, tables, ground !== undefined, report);

  const notes = [
    options.interpretation === 'b' &&
      !materials.some(({ soil }) => /^[A-Z]/.test(soil)) &&
      warning(
        'no-symbols',
        `${table.name} has no USCS symbols, so the interpretation changes nothing. Class words such as "clayey sand" in a table of your own.`,
      ),
    extents.inferred && warning('depths-inferred', `${table.name}: ${extents.inferred}`),
    places.crs &&
      warning('collars-projected', `${collarTable.name}: longitude and latitude became UTM meters, ${places.crs}.`),
  ];
  const warnings = [
    ...new Set([...table.warnings, ...collarTable.warnings]),
    ...notes.flatMap((note) => note || []),
    ...summarizeProblems(problems),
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
    horizontalUnit: places.crs ? 'm' : unitOf(collarTable, places.columns.x),
    crs: places.crs ?? collarTable.crs ?? (places.columns.x === tables.axes?.x ? tables.crs : undefined),
    columns: { hole, ...extents.columns, description, ...places.columns, ground },
    ...tally(holes),
    problems,
    warnings,
  };
}

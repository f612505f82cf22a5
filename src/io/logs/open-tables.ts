// The tables behind drill logs: intervals, collars and a survey, from files of their own or from one AGS file.
import { readTable } from '../read-table.js';
import { openSource, READ_KEYS, startsWith, textOf, type FileContent, type ReadOptions } from '../source.js';
import type { Table } from '../table.js';
import { gridOf, isAgs, isAgs3, readAgs } from './ags.js';
import type { PlaceOptions } from './collars.js';

export interface TableOptions extends ReadOptions {
  /** A second table, with a row for each hole. */
  collars?: FileContent;
  /** What messages call it. */
  collarsName?: string;
  /** Its sheet, if it is a workbook. */
  collarsSheet?: string | number;
  /** The files that go with it, if it is a shapefile. */
  collarsSidecars?: ReadOptions['sidecars'];
  /** A table of the holes' dips and azimuths, at lengths along them. */
  survey?: FileContent;
  /** What messages call it. */
  surveyName?: string;
  /** Its sheet, if it is a workbook. */
  surveySheet?: string | number;
}

export interface Tables {
  readonly intervals: Table;
  readonly collars: Table;
  readonly survey?: Table;
  readonly axes?: PlaceOptions;
  readonly crs?: string;
  /** Whether the format fixes the unit of what states none. */
  readonly metric?: boolean;
}

export async function openTables(content: FileContent, options: TableOptions): Promise<Tables> {
  const reading: ReadOptions = Object.fromEntries(Object.entries(options).filter(([key]) => READ_KEYS.includes(key)));
  const quiet = { ...reading, onWarning: undefined };
  const other = async (
    given: FileContent | undefined,
    name: string,
    sheet?: string | number,
    sidecars?: ReadOptions['sidecars'],
  ): Promise<Table | undefined> =>
    given === undefined
      ? undefined
      : readTable(given, { ...quiet, header: undefined, separator: undefined, sheet, name, sidecars });
  const second = await other(
    options.collars,
    options.collarsName ?? 'The collars',
    options.collarsSheet,
    options.collarsSidecars,
  );
  const survey = await other(options.survey, options.surveyName ?? 'The survey', options.surveySheet);
  const source = openSource(content, quiet);
  const text = startsWith(source, 'PK\x03\x04') ? '' : textOf(source);
  if (!isAgs(text)) {
    const intervals = await readTable(content, quiet);
    return { intervals, collars: second ?? intervals, survey };
  }
  const [version, group] = isAgs3(text) ? ['AGS3', 'HOLE'] : ['AGS4', 'LOCA'];
  const groups = readAgs(source, text, [group, 'GEOL', 'HORN']);
  const [intervals, collars] = [groups.get('GEOL'), second ?? groups.get(group)];
  if (!intervals) throw source.error(`this ${version} file has no GEOL group with data, so it holds no logs.`);
  if (!collars) throw source.error(`it has no ${group} group with data. Give the places of the holes with --collars.`);
  const isFilled = (column: string): boolean => collars.text(column).some((text) => /[1-9]/.test(text));
  const pairs = ['NATE NATN', 'LOCX LOCY', 'LON LAT'].map((pair) => pair.split(' ').map((name) => `${group}_${name}`));
  const found = pairs.findIndex(
    (pair) => pair.every((column) => collars.columns.includes(column)) && pair.some(isFilled),
  );
  const orientations = groups.get('HORN');
  return {
    intervals,
    collars,
    survey: survey ?? (orientations?.columns.includes('HORN_INCL') ? orientations : undefined),
    axes: found < 0 ? undefined : { x: pairs[found][0], y: pairs[found][1], geographic: found === 2 },
    crs: found === 0 ? gridOf(collars) : undefined,
    metric: true,
  };
}

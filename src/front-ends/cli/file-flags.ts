// The flags about files: how they are read, which are the samples and the targets, and what is written.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { countCells } from '../../core/grid.js';
import { checkCrs } from '../../io/crs.js';
import type { ReadOptions, RowSelection } from '../../io/index.js';
import { plainNumber } from '../../io/number-text.js';
import { BELOW_LIMIT_RULES, DATE_ORDERS, DECIMAL_MARKS } from '../../io/source.js';
import { readShortText } from './files.js';
import { collect, parseList, parseNumber, parseNumbers } from './flags.js';

/** A grid that is too large is refused here, before any file is read. */
function parseCounts(text: string): number[] {
  const count = parseNumbers(text);
  if (count.length > 3 || !count.every((along) => Number.isInteger(along) && along > 0))
    throw new InvalidArgumentError('Expected one to three whole numbers above zero, such as 200x150.');
  const safe = count.map((along) => Math.min(along, Number.MAX_SAFE_INTEGER));
  countCells({ count: safe, first: safe, step: safe });
  return count;
}

const parseLimit = (text: string): number | string => (Number.isNaN(plainNumber(text)) ? text : plainNumber(text));

/** A .prj stands for its text. */
export function parseCrs(text: string): string {
  return checkCrs(/\.(prj|wkt)$/i.test(text) ? readShortText(text) : text);
}

type Where = NonNullable<RowSelection['where']>;

/** "analyte=Benzene" or "qualifier!=R". A column that is named again may have any of its values. */
function parseWhere(text: string, earlier: Where = {}): Where {
  const [, column, not, value] = /^\s*(.+?)\s*(!?)==?(.*)$/s.exec(text) ?? [];
  if (column === undefined) throw new InvalidArgumentError('Expected COLUMN=VALUE or COLUMN!=VALUE.');
  const key = Object.keys(earlier).find((other) => other.toLowerCase() === column.toLowerCase());
  const known = (key === undefined ? (not ? { not: [] } : []) : earlier[key]) as string[] | { not: string[] };
  if (Array.isArray(known) === Boolean(not)) throw new InvalidArgumentError('Give a column = or !=, but not both.');
  return { ...earlier, [key ?? column]: Array.isArray(known) ? [...known, value] : { not: [...known.not, value] } };
}

export type FileFlags = Omit<ReadOptions, 'name' | 'sidecars' | 'onWarning'>;

/** For `openTable`. */
export function addFileFlags(command: Command): Command {
  return command
    .optionsGroup('Reading files:')
    .option('--missing <codes>', 'more texts or numbers that mean missing, such as --missing=-1,dry', parseList)
    .option('--keep-sentinels', 'take -999, -9999 and the like as values, not as missing')
    .addOption(new Option('--below-limit <rule>', 'what <0.5 becomes (default: censor)').choices(BELOW_LIMIT_RULES))
    .option(
      '--detection-limit <limit>',
      'the limit of non-detects that state none, such as ND: a number or a column',
      parseLimit,
    )
    .addOption(new Option('--decimal <mark>', 'the decimal mark').choices(DECIMAL_MARKS))
    .addOption(new Option('--date-order <order>', 'how to read 01/02/2024').choices(DATE_ORDERS))
    .option('--separator <mark>', 'what is between cells: a character, tab or space')
    .option('--encoding <name>', 'the code page, such as windows-1251')
    .option('--header <line>', 'the line with the column names, or 0 for none', parseNumber)
    .option(
      '--sheet <name>',
      'a sheet, layer, variable or zipped file, by name or position; or add #NAME to any file name',
    )
    .option('--gslib-grid <grid>', 'the grid of a GSLIB file: 50x50, or nx,xmn,xsiz,ny,ymn,ysiz', parseNumbers);
}

const MAX_EXCLUDED = 10_000_000;

/** "12,40-42". A flag that is given again adds to its list. */
function parseLines(text: string, earlier: number[] = []): number[] {
  const lines = [...earlier];
  for (const part of text.split(',')) {
    const [, first, last = first] =
      /^\s*(\d+)\s*(?:[-–]\s*(\d+)\s*)?$/.exec(part)?.map((end) => end && Number(end)) ?? [];
    if (!first || !last || last < first || lines.length + last - first > MAX_EXCLUDED)
      throw new InvalidArgumentError('Expected lines of the file, such as 12,40-42.');
    for (let line = first; line <= last; line++) lines.push(line);
  }
  return lines;
}

export interface SampleFlags extends FileFlags {
  exclude?: number[];
  where?: Where;
  date?: string;
  time?: string;
  locations?: string;
  join?: string;
  value?: string;
  categorical?: boolean;
  x?: string;
  y?: string | false;
  z?: string | false;
  geographic?: boolean;
  crs?: string;
  covariate?: string[];
}

/** For `readSamples`. Add `addFileFlags` too, last, so that help shows the rarer flags last. */
export function addSampleFlags(command: Command): Command {
  return command
    .argument('<samples>', 'a table, workbook, GIS file or raster, or - for standard input')
    .optionsGroup('Samples:')
    .option('--value <column>', 'the measured variable; this and every <column> is a name, or a position from 1')
    .option('--x <column>', 'east (default: x, easting, longitude, …)')
    .option('--y <column>', 'north (default: y, northing, latitude, …)')
    .option('--z <column>', 'up, for 3-D (default: a column named z); --z=-depth turns over a column that counts down')
    .option(
      '--where <column=value>',
      'only the rows with this value, or with != without it; may be given again',
      parseWhere,
    )
    .option('--date <when>', "latest (each location's own), a DATE such as 2024-03-31 or 2024, or FROM..TO")
    .option('--time <column>', 'krige all dates together; in estimate, --date then says when to estimate')
    .option('--locations <file>', 'the file or sheet that says where the wells are, if the results only name them')
    .option('--join <column[=column]>', "the wells' names in the results and in --locations (default: found)")
    .option('--exclude <lines>', 'leave out these lines of the file, as warnings name them: 12,40-42', parseLines)
    .option('--no-y', 'work in one dimension')
    .option('--no-z', 'work in two dimensions, though a column is named z')
    .option('--geographic', 'x and y are longitude and latitude; lengths are then in km')
    .option('--no-geographic', 'x and y are planar, whatever their names')
    .option(
      '--crs <code>',
      'their coordinate system: EPSG:28992, WKT, PROJ text or a .prj; degrees and other systems are converted to it',
      parseCrs,
    );
}

export interface TargetFlags extends FileFlags {
  at?: string;
  grid?: number[];
  cell?: number[];
  extent?: number[];
  mask?: string;
}

/** For `readTargets`. */
export function addTargetFlags(command: Command): Command {
  const cells = (flags: string, description: string): Option => new Option(flags, description).argParser(parseNumbers);
  return command
    .optionsGroup('Targets (default: a grid over the samples):')
    .option('--at <file>', 'the points of a table, the cells of a raster, or one place as X,Y')
    .addOption(
      cells('--grid <counts>', 'cells along each axis, such as 200x150')
        .argParser(parseCounts)
        .conflicts(['at', 'cell']),
    )
    .addOption(cells('--cell <size>', 'the size of a cell, such as 25 or 25x25x1').conflicts('at'))
    .addOption(
      cells('--extent <edges>', "the grid's outer edges: xmin,ymin,xmax,ymax (or six, with z)").conflicts('at'),
    )
    .option('--mask <file>', "polygons, a raster, or hull for the samples' convex hull; targets outside get no value");
}

export interface OutputFlags {
  output?: string[];
  crs?: string;
  nodata?: number;
  levels?: number[];
  isobands?: boolean;
}

/** For `checkOutput` and `writeResults`. */
export function addOutputFlags(command: Command): Command {
  const formats = '.csv .tsv .png .svg .html .tif .nc .asc .gslib .vtk .geojson .mf6';
  return command
    .optionsGroup('Output (default: CSV on standard output):')
    .option('-o, --output <file>', `the extension picks the format: ${formats}; may be given again`, collect)
    .option('--levels <values>', 'contours in .geojson and on maps, such as 10,20,50', parseNumbers)
    .option('--isobands', 'in .geojson, the areas between the levels in place of lines')
    .option('--nodata <number>', 'what stands for no value in .tif, .nc, .asc, .gslib and .mf6', parseNumber);
}

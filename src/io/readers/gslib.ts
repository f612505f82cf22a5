// GSLIB (Geo-EAS) files: a title, the number of columns, a name on each line, then the rows.
import { axisOfName } from '../../core/coordinate-names.js';
import { counted } from '../../core/errors.js';
import { cellCenters, type Grid } from '../../core/grid.js';
import { eachLine, splitAtSpaces } from '../delimited.js';
import { MAX_COLUMNS } from '../limits.js';
import { isMissingText, looksLikeNumber, plainNumber } from '../number-text.js';
import { checkHeader, type RasterContent } from '../raster.js';
import { axisNames } from '../results.js';
import type { Source } from '../source.js';
import { TableBuilder, type Table, type TableFacts } from '../table.js';

export interface GslibHeader {
  readonly names: readonly string[];
  readonly grid?: Grid;
  /** Where the title says "-999 for missing", as ours do. */
  readonly nodata?: string;
  /** Where the rows start. */
  readonly offset: number;
}

/** GSLIB always has three axes. A single layer is a map. */
function gridOf(count: number[], first = count.map(() => 0.5), step = count.map(() => 1)): Grid {
  const axes = count[2] === 1 ? 2 : 3;
  return { count: count.slice(0, axes), first: first.slice(0, axes), step: step.slice(0, axes) };
}

/** Newer programs add "nx ny nz xmn ymn zmn xsiz ysiz zsiz" to the second line; SGeMS adds "(nx x ny x nz)" to the title. */
function declaredGrid(title: string, numbers: number[]): Grid | undefined {
  if (numbers.length >= 9) return gridOf(numbers.slice(0, 3), numbers.slice(3, 6), numbers.slice(6, 9));
  const counts = numbers.length >= 3 ? numbers.slice(0, 3) : /\((\d+)x(\d+)x(\d+)\)/.exec(title)?.slice(1).map(Number);
  return counts && gridOf(counts);
}

/** Undefined if the text is not of this format. */
export function gslibHeader(text: string): GslibHeader | undefined {
  const [title, second = ''] = text.split('\n', 2);
  // A number in quotes is a table's cell.
  if (/^\s*["']/.test(second)) return undefined;
  const words = splitAtSpaces(second).map(plainNumber);
  const [count, ...rest] = words.slice(0, words.concat(NaN).findIndex(Number.isNaN));
  if (!Number.isInteger(count) || count < 1 || count > MAX_COLUMNS) return undefined;
  const lines = text.split('\n', count + 2);
  const names = lines.slice(2).map((name) => name.trim());
  const offset = lines.reduce((sum, line) => sum + line.length + 1, 0);
  // A table can also have a whole number first on its second line. Its next lines are then rows, not names.
  const parts = names.filter((name) => name !== '').map((name) => name.split(/[\s,;]+/));
  const isNumbers = (line: string[]): boolean => line.every((word) => looksLikeNumber(word) || isMissingText(word));
  const isRow = (line: string[]): boolean => line.length > 1 && looksLikeNumber(line[0]);
  if (names.length < count || parts.every(isNumbers) || (words.length > 1 && parts.every(isRow))) return undefined;
  if (parts.some((line) => line.filter(looksLikeNumber).length > Math.max(1, line.length / 2))) return undefined;
  return { names, grid: declaredGrid(title, rest), nodata: /(?:^|\s)(\S+) for missing/.exec(title)?.[1], offset };
}

function eachRow(
  source: Source,
  text: string,
  header: GslibHeader,
  visit: (cells: string[], line: number) => void,
): void {
  const { length } = header.names;
  const visitLine = (content: string, line: number): void => {
    if (!/\S/.test(content)) return;
    let cells = splitAtSpaces(content);
    // Fortran also takes commas between numbers.
    if (cells.length < length || /,\s/.test(content)) cells = content.trim().split(/\s*,\s*|\s+/, length + 1);
    if (cells.length !== length) {
      const found = `${counted(cells.length, 'value')}, but the header names ${counted(length, 'column')}`;
      throw source.error(`it has ${found}.`, `line ${line}`);
    }
    visit(cells, line);
  };
  eachLine(text, visitLine, header.offset, length + 3);
}

/** The grid that the rows fill, for a file that has no coordinates of its own. */
export function gslibGrid(source: Source, { names, grid }: GslibHeader): Grid | undefined {
  const isEast = (name: string): boolean => axisOfName(name)?.axis === 'x' && axisOfName(name)!.plain;
  if (names.some(isEast)) return undefined;
  const given = source.use('gslibGrid');
  if (!given) return grid;
  if (given.length <= 3) return gridOf([...given]);
  const [count, first, step] = [0, 1, 2].map((part) => given.filter((_, i) => i % 3 === part));
  return gridOf(count, first, step);
}

function startTable(source: Source, { nodata }: GslibHeader, names: readonly string[]): TableBuilder {
  const missing = [...(source.options.missing ?? []), ...(nodata ? [nodata] : [])];
  return new TableBuilder({ ...source, options: { ...source.options, missing } }, names);
}

const factsOf = ({ nodata }: GslibHeader): TableFacts => ({ style: { typed: true, smallCodes: !nodata } });

function readRows(source: Source, text: string, header: GslibHeader): Table {
  const builder = startTable(source, header, header.names);
  eachRow(source, text, header, (cells, line) => builder.add(cells, line));
  return builder.finish(factsOf(header));
}

function notFilled(source: Source, rows: number, grid: Grid): Error {
  return source.error(
    `its ${counted(rows, 'row')} do not match a grid of ${grid.count.join(' × ')} cells. Give the right one with --gslib-grid.`,
  );
}

/** With a grid, the table starts with the cells' coordinates. */
export function readGslibTable(source: Source, text: string, header: GslibHeader): Table {
  const grid = gslibGrid(source, header);
  if (!grid) return readRows(source, text, header);
  const cells = checkHeader(source, grid);
  const builder = startTable(source, header, [...axisNames(grid), ...header.names]);
  let row = 0;
  eachRow(source, text, header, (values, line) => {
    builder.add([...cellCenters(grid, row, ++row).map((center) => String(center[0])), ...values], line);
  });
  if (row !== cells) throw notFilled(source, row, grid);
  return builder.finish(factsOf(header));
}

/** Realizations follow each other in the file, and become bands. */
export function readGslibGrid(source: Source, text: string, header: GslibHeader, grid: Grid): RasterContent {
  const cells = checkHeader(source, grid, header.names.length);
  const table = readRows(source, text, header);
  const repeats = table.rowCount / cells;
  if (!Number.isInteger(repeats) || repeats > MAX_COLUMNS) throw notFilled(source, table.rowCount, grid);
  if (repeats > 1) source.warn('rows-as-bands', `its rows fill the grid ${repeats} times, and each time is a band.`);
  const bands = table.columns.flatMap((name) => {
    const values = table.numbers(name);
    return Array.from({ length: repeats }, (_, k) => ({
      name: repeats > 1 ? `${name}_${k + 1}` : name,
      values: values.subarray(k * cells, (k + 1) * cells),
    }));
  });
  return { grid, bands };
}

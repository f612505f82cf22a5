// CSV, TSV and columns between spaces.
import Papa from 'papaparse';
import { fixedWidths } from './fixed-width.js';
import { commonest, Layout } from './layout.js';
import { checkLimit, MAX_COLUMNS } from './limits.js';
import { looksLikeNumber } from './number-text.js';
import type { Source } from './source.js';
import type { Table } from './table.js';

/** How much each is favored: spaces and commas also occur inside cells, where tabs and semicolons seldom do. */
const SEPARATORS = { '\t': 0.3, ';': 0.3, '|': 0.2, ',': 0, ' ': -0.3 };
const SAMPLE_CHARACTERS = 200_000;
const CHUNK_CHARACTERS = 1 << 18;
const MAX_ROW_CHARACTERS = 4_000_000;

/** Calls `visit` with each line from the offset on, and its number counted from `line`. */
export function eachLine(text: string, visit: (content: string, line: number) => void, offset = 0, line = 1): void {
  for (let start = offset; start < text.length; line++) {
    let end = text.indexOf('\n', start);
    if (end < 0) end = text.length;
    visit(text.slice(start, end), line);
    start = end + 1;
  }
}

export function splitAtSpaces(line: string): string[] {
  if (!line.includes('"')) return line.trim().split(/[ \t]+/, MAX_COLUMNS + 1);
  return (line.match(/"[^"]*"|[^ \t]+/g) ?? []).map((cell) => cell.replace(/^"(.*)"$/, '$1'));
}

/** The separator that gives the most even rows and the most numbers. */
function guessSeparator(text: string): string {
  const all = text.slice(0, SAMPLE_CHARACTERS).split('\n');
  const filled = all.filter((line) => /\S/.test(line));
  const uncommented = filled.filter((line) => !line.startsWith('#'));
  const lines = (uncommented.length > 0 ? uncommented : filled).slice(0, 400).slice(-60);
  let [best, bestScore] = [',', -Infinity];
  for (const [separator, favor] of Object.entries(SEPARATORS)) {
    const rows =
      separator === ' '
        ? lines.map(splitAtSpaces)
        : Papa.parse<string[]>(lines.join('\n'), { delimiter: separator, newline: '\n' }).data;
    const width = commonest(rows.map((row) => row.length));
    if (width < 2) continue;
    const even = rows.filter((row) => row.length === width);
    const cells = even.flatMap((row) => row.slice(0, 50).map((cell) => cell.trim())).filter((cell) => cell !== '');
    const score = favor + even.length / lines.length + cells.filter(looksLikeNumber).length / (cells.length || 1);
    if (score > bestScore) [best, bestScore] = [separator, score];
  }
  return best;
}

function readSeparated(source: Source, text: string, separator: string, layout: Layout): void {
  const hasQuotes = text.includes('"');
  // Papa takes a quote for one only straight after the separator.
  const tidy = hasQuotes ? text.replace(new RegExp(`(\\${separator}) +"(?!")`, 'g'), '$1"') : text;
  let line = 1;
  let chunksWithoutRow = 0;
  const unclosed = (): Error =>
    source.error(
      'a quote (") opens a cell here but does not close it. Inside quoted text, write a quote twice.',
      `line ${line}`,
    );
  const chunk = ({ data, errors }: Papa.ParseResult<string[]>): void => {
    chunksWithoutRow = data.length > 0 ? 0 : chunksWithoutRow + 1;
    if (chunksWithoutRow * CHUNK_CHARACTERS > MAX_ROW_CHARACTERS)
      throw hasQuotes ? unclosed() : source.error('the line does not end. This is not a table.', `line ${line}`);
    const broken = errors.find((error) => error.type === 'Quotes')?.row;
    data.forEach((cells, index) => {
      if (index === broken) throw unclosed();
      checkLimit(source.name, cells.length, MAX_COLUMNS, 'columns', 'Leave out those that are not needed.');
      layout.add(cells, line++);
      if (hasQuotes) for (const cell of cells) if (cell.includes('\n')) line += cell.split('\n').length - 1;
    });
  };
  // Papa's types offer chunks only for files, though it takes text as well.
  const config = { delimiter: separator, newline: '\n', chunkSize: CHUNK_CHARACTERS, chunk };
  Papa.parse(tidy, config as Papa.ParseConfig);
}

/** R's write.table starts each row with its name in quotes, and gives that column no heading. */
function withRowNamesHeading(text: string, separator: string): string {
  const lines = text.slice(0, SAMPLE_CHARACTERS).split('\n', 2);
  // Between commas, a cell too many is more likely a decimal comma.
  if (separator === ',' || lines.length < 2) return text;
  if (!lines.every((line) => line.startsWith('"')) || !lines[0].endsWith('"')) return text;
  const [names, first = []] = Papa.parse<string[]>(lines.join('\n'), { delimiter: separator, newline: '\n' }).data;
  // A file that quotes its numbers too is not R's, and its extra cell may be any.
  const hasBareNumber = lines[1].split(separator).some(looksLikeNumber);
  return hasBareNumber && first.length === names.length + 1 && first.at(-1) !== '' ? `""${separator}${text}` : text;
}

/** Between spaces, "X (m) Y (m)" is two names. A row of units alone, and a row of data, stay as they are. */
function withUnitsJoined(cells: string[]): string[] {
  const isUnit = (cell = ''): boolean => /^[([].*[)\]]$/.test(cell);
  if (cells.some((cell, i) => looksLikeNumber(cell) || (isUnit(cell) && !/^#?\p{L}/u.test(cells[i - 1] ?? ''))))
    return cells;
  return cells.flatMap((cell, i) => (isUnit(cell) ? [] : isUnit(cells[i + 1]) ? `${cell} ${cells[i + 1]}` : cell));
}

function readFixedWidth(source: Source, text: string, split: (content: string, line: number) => string[]): Table {
  const layout = new Layout(source, {});
  eachLine(text, (content, line) => layout.add(split(content, line), line));
  return layout.finish();
}

export function readDelimited(source: Source, whole: string): Table {
  // Excel reads the separator from a first line of this form.
  const declared = /^"?sep=([^\w\n"])"?[,;\t ]*\n/i.exec(whole);
  const body = declared ? whole.slice(declared[0].length - 1) : whole;
  const given = source.use('separator')?.replace('tab', '\t').replace('space', ' ');
  const separator = given ?? declared?.[1] ?? guessSeparator(body);
  const text = withRowNamesHeading(body, separator);
  const layout = new Layout(source, { separator });
  const fixed = separator === ' ' ? fixedWidths(text) : undefined;
  if (fixed) return readFixedWidth(source, text, fixed);
  if (separator === ' ') {
    eachLine(text, (content, line) => {
      // A header may be a comment, and its mark must not count as a column.
      const cells = splitAtSpaces(content.replace(/^\s*#\s*/, '#'));
      layout.add(/[([]/.test(content) ? withUnitsJoined(cells) : cells, line);
    });
  } else {
    readSeparated(source, text, separator, layout);
  }
  return layout.finish();
}

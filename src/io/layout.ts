// Finds the table among the rows of a text file or a sheet: titles, the header, units, data, and totals.
import { counted, describe } from '../core/errors.js';
import type { NumberStyle } from './number-column.js';
import { isMissingText, isNonDetectWord, looksLikeNumber } from './number-text.js';
import type { Source } from './source.js';
import { TableBuilder, type Table } from './table.js';

interface Row {
  readonly cells: readonly string[];
  readonly line: number;
}

/** The header must lie within this many rows of the start, and totals and notes within FOOT_ROWS of the end. */
const HEAD_ROWS = 300;
const FOOT_ROWS = 20;
const UNIT =
  /^[([].*[)\]]$|^[^/]{1,6}\/[^/]{1,8}$|^(-|%|°.?|[kcm]?m|ft|feet|met(er|re)s?|deg(rees)?|pp[mbt]|m ?[ab]\w\w|units?|text)$/i;
const TOTAL = /^((grand |sub-?)?totals?|totaal|totale|(zwischen)?summe|gesamt) ?:?$/i;
/** These may also name a site, so they count only below the table. */
const SUMMARY = /^(sum|mean|average|avg|mittelwert|moyenne|median|min(imum)?|max(imum)?|count|std?\.? ?dev\.?) ?:?$/i;

/** A number, or a place written in degrees and minutes or as well-known text. */
const isQuantity = (cell: string): boolean =>
  looksLikeNumber(cell) || /^(-?\d+\s*[°º]\s*\d|(SRID=\d+;)?POINT[ ZM]*\(\s*[-\d])/i.test(cell);
const isBlank = (cell: string): boolean => isMissingText(cell) || isNonDetectWord(cell);
const isWord = (cell: string): boolean => !isBlank(cell) && !isQuantity(cell);
const filled = ({ cells }: Row): string[] => cells.map((cell) => cell.trim()).filter((cell) => cell !== '');
const widthOf = ({ cells }: Row): number => cells.findLastIndex((cell) => cell.trim() !== '') + 1;

/** The most frequent number; of two as frequent, the greater. */
export function commonest(numbers: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}

/** The columns that hold mostly numbers, judged by the later rows, which are surely data. */
function numericColumns(rows: readonly Row[]): number[] {
  const votes: number[] = [];
  for (const { cells } of rows.slice(rows.length >> 1)) {
    cells.forEach((cell, i) => (votes[i] = (votes[i] ?? 0) + (isBlank(cell) ? 0 : isWord(cell) ? -1 : 1.01)));
  }
  return votes.flatMap((vote, column) => (vote > 0 ? [column] : []));
}

function isUnitsRow(row: Row): boolean {
  const cells = filled(row);
  return 2 * cells.filter((cell) => UNIT.test(cell)).length > cells.length;
}

/** Positions among the rows of the header (−1 if there is none) and of the first row of data. */
function findHeader(rows: readonly Row[], given: number | undefined): { header: number; start: number } {
  const numeric = numericColumns(rows);
  const count = ({ cells }: Row, test: (cell: string) => boolean): number =>
    numeric.filter((column) => test(cells[column] ?? '')).length;
  const width = commonest(rows.slice(rows.length >> 1).map((row) => filled(row).length));
  const isWide = (row: Row): boolean => 2 * filled(row).length > width;
  const isHeading = (row: Row): boolean => count(row, isWord) > 1 || !row.cells.some(isQuantity);
  const isData = (row: Row): boolean =>
    isWide(row) && !isHeading(row) && count(row, isQuantity) >= Math.min(2, numeric.length - count(row, isWord));
  const firstData = numeric.length > 0 ? rows.findIndex(isData) : -1;

  let header = -1;
  if (given !== undefined) {
    header = rows.findIndex((row) => row.line === given);
  } else if (firstData < 0) {
    header = rows.findIndex(isWide);
  } else {
    // Names differ from each other, where a row of groups or units has gaps and repeats.
    let best = 0;
    rows.slice(0, firstData).forEach((row, index) => {
      const names = new Set(filled(row)).size;
      if (!isWide(row) || !isHeading(row) || names < best || (header >= 0 && isUnitsRow(row))) return;
      if (count(row, isWord) > 0) [header, best] = [index, names];
    });
  }
  if (header < 0) return { header, start: given === 0 ? 0 : Math.max(firstData, 0) };
  let start = header + 1;
  const isBelowHeader = (row: Row): boolean =>
    (isUnitsRow(row) && count(row, isQuantity) < 2) ||
    (!row.cells.some(isQuantity) && (count(row, isWord) > 0 || filled(row).every((cell) => /^[-=:]+$/.test(cell))));
  while (start < firstData && isBelowHeader(rows[start])) start++;
  return { header, start };
}

/** Takes a file's rows one at a time, and makes a table of those that are data. */
export class Layout {
  private held: Row[] = [];
  private builder?: TableBuilder;
  private names: string[] = [];
  private units: readonly string[] = [];
  private hasHeader = false;
  private rowCount = 0;
  private readonly short: number[] = [];
  private readonly totals: number[] = [];

  constructor(
    private readonly source: Source,
    private readonly style: NumberStyle,
    private readonly lineNoun: 'line' | 'row' = 'line',
  ) {}

  add(cells: readonly string[], line: number): void {
    if (cells.every((cell) => cell.trim() === '')) return;
    // The comments at the top may outnumber the rows that are held, and only the last of them can be the header.
    const isComment = (row: readonly string[]): boolean => /^#(\s|$)/.test(row[0]);
    if (!this.builder && this.held.length === HEAD_ROWS / 2 && this.held.every((row) => isComment(row.cells)))
      this.held = this.held.filter((row, index) => index > HEAD_ROWS / 4 || row.line === this.source.options.header);
    if (this.held.push({ cells, line }) < HEAD_ROWS + FOOT_ROWS) return;
    if (!this.builder) this.begin();
    for (const row of this.held.splice(0, this.held.length - FOOT_ROWS)) this.addData(row);
  }

  private begin(): void {
    const { source, lineNoun } = this;
    const given = source.use('header');
    const rows = this.held.map(({ cells, line }) => ({ cells: cells.map((cell) => cell.trim()), line }));
    const { header, start } = findHeader(rows, given);
    if (given && header < 0)
      throw source.error(`--header names ${lineNoun} ${given}, which is empty or not among the first ${HEAD_ROWS}.`);
    this.hasHeader = header >= 0;
    this.held = rows.slice(start);
    // The USGS's files give each column's width and type, as in "5s 10d", below the names.
    const isFormats = (row?: Row): boolean => Boolean(row?.cells.every((cell) => /^\d+[sdn]$/.test(cell)));
    if (isFormats(this.held[0])) this.held.shift();
    const width = commonest(this.held.map((row) => (this.hasHeader ? row.cells.length : widthOf(row))));
    this.names = this.hasHeader ? [...rows[header].cells] : new Array<string>(width).fill('');
    // A separator at the end of each row makes no column.
    while (this.names.at(-1) === '' && this.held.every((row) => widthOf(row) < this.names.length)) this.names.pop();
    if (this.hasHeader) this.names[0] = this.names[0].replace(/^#\s*(?=\S)/, '');
    if (this.hasHeader && start > header + 1 && !isFormats(rows[header + 1]))
      this.units = rows[header + 1].cells.map((unit) => unit.replace(/^[([](.*)[)\]]$/, '$1').replace(/^[-=:]+$/, ''));
    const skipped = rows
      .slice(0, start)
      .filter((row, index) => index !== header && !row.cells[0].startsWith('#') && !isFormats(row));
    if (skipped.length > 0 && given === undefined) {
      const found = this.hasHeader ? `the column names are on ${lineNoun} ${rows[header].line}` : 'there is no header';
      const first = rows[start] ? `, and the data start on ${lineNoun} ${rows[start].line}` : '';
      source.warn('rows-skipped', `${found}${first}. If that is wrong, give the names' ${lineNoun} with --header.`);
    }
    this.builder = new TableBuilder(source, this.names);
  }

  private addData(row: Row): void {
    const { cells, line } = row;
    const { names, style } = this;
    const spaced = style.separator === ' ';
    // "#12" may be a well's name, so it takes more than the mark to make a comment.
    if (cells[0].startsWith('#') && (spaced || /^#\s\D/.test(cells[0]) || !cells.some(isQuantity))) return;
    // Files that were joined repeat their header.
    if (this.hasHeader && cells[0] === names[0] && names.every((name, i) => name === cells[i]?.trim())) return;
    if (cells.length < names.length ? spaced : cells.length > names.length && widthOf(row) > names.length) {
      const cause = spaced
        ? 'With spaces as separators, put text that has spaces in quotes, and write NA for a missing value.'
        : `Put text that holds ${describe(style.separator)} in quotes${style.separator === ',' ? ', and numbers with a decimal comma too' : ''}, or give every column a name.`;
      throw this.source.error(
        `it has ${counted(widthOf(row), 'cell')}, but the table has ${counted(names.length, 'column')}. ${cause} --separator and --header correct a wrong guess of the layout.`,
        `${this.lineNoun} ${line}`,
      );
    }
    if (TOTAL.test(cells[0].trim())) this.totals.push(this.rowCount);
    if (cells.length < names.length) this.short.push(this.rowCount);
    this.rowCount++;
    this.builder!.add(cells, line);
  }

  /** Drops rows at the end that are a total or a note. */
  private dropFoot(): void {
    const isFoot = (row: Row): boolean => {
      const cells = filled(row);
      const isNote = cells.length === 1 && this.names.length > 2 && isWord(cells[0]) && /\s/.test(cells[0]);
      const isSpacedNote = this.style.separator === ' ' && cells.length !== this.names.length && cells.every(isWord);
      return TOTAL.test(cells[0]) || SUMMARY.test(cells[0]) || isNote || isSpacedNote;
    };
    const foot = this.held.splice(this.held.findLastIndex((row) => !isFoot(row)) + 1);
    if (foot.length === 0) return;
    const found = `${counted(foot.length, 'row')} from ${this.lineNoun} ${foot[0].line} (${describe(filled(foot[0])[0])})`;
    this.source.warn('rows-skipped', `left out ${found}, as a total or note below the table.`);
  }

  finish(): Table {
    if (this.held.length === 0) throw this.source.error('it is empty.');
    if (!this.builder) this.begin();
    this.dropFoot();
    for (const row of this.held) this.addData(row);
    const { hasHeader, units, style, lineNoun, short, totals } = this;
    if (short.length > 0) {
      const found = `${counted(short.length, 'row')} ended early`;
      this.source.warn('short-rows', `${found}. The cells that are lacking count as missing.`, short);
    }
    // "Total" may also be a kind of sample, as against "Dissolved", so these rows stay.
    if (totals.length > 0) {
      const found = `${counted(totals.length, 'row')} inside the table may be a total, and counted as data`;
      this.source.warn('totals-kept', `${found}. Delete any that is a sum of other rows.`, totals);
    }
    return this.builder!.finish({ hasHeader, units, style, lineNoun });
  }
}

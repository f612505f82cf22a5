// The sheets of a workbook, in any of its formats, as a table.
import { describe } from '../../core/errors.js';
import { Layout } from '../layout.js';
import { checkLimit, MAX_WORKBOOK_CELLS } from '../limits.js';
import { looksLikeNumber, markNeeded } from '../number-text.js';
import type { Source } from '../source.js';
import { cellText, type Table } from '../table.js';
import { choosePart } from './parts.js';

export interface Sheet {
  readonly name: string;
  readonly hidden: boolean;
  /** Its rows in order, each with its number. They are read only as they are asked for. */
  rows(): Iterable<readonly [cells: readonly unknown[], row: number]>;
}

const ROWS_TO_JUDGE = 1000;

function firstRows(sheet: Sheet): (readonly unknown[])[] {
  const rows = [];
  for (const [cells] of sheet.rows()) if (rows.push(cells) === ROWS_TO_JUDGE) break;
  return rows;
}

/** Of numbers that were typed as text. A workbook's real numbers have no marks. */
function hasDecimalCommas({ options }: Source, sheet: Sheet): boolean {
  if (options.decimal) return options.decimal === 'comma';
  const texts = firstRows(sheet).flatMap((row) => row.filter((cell) => typeof cell === 'string'));
  const marks = new Set(texts.map(markNeeded));
  return marks.has('comma') && !marks.has('point');
}

function withoutThousandsPoints(source: Source): (cell: unknown) => string {
  let told = source.options.decimal !== undefined;
  return (cell) => {
    if (typeof cell !== 'string' || !cell.includes('.') || cell.includes(',')) return cellText(cell);
    if (!['unclear', 'comma'].includes(markNeeded(cell))) return cellText(cell);
    const whole = cell.replaceAll('.', '');
    const reason = 'because other text has a decimal comma. --decimal comma confirms this.';
    if (!told) source.warn('thousands-assumed', `the text ${describe(cell)} was read as ${whole}, ${reason}`);
    told = true;
    return whole;
  };
}

export function checkWorkbookCells(source: Source, cells: number): void {
  const advice = 'Delete stray cells far from the table, or save the sheet as CSV.';
  checkLimit(source.name, cells, MAX_WORKBOOK_CELLS, 'cells up to its last filled ones', advice);
}

export function readWorkbook(source: Source, sheets: readonly Sheet[]): Table {
  const hasNumbers = (sheet: Sheet): boolean =>
    firstRows(sheet).some((row) => row.filter((cell) => looksLikeNumber(cellText(cell))).length > 1);
  const isShown = (sheet: Sheet): boolean => !sheet.hidden && firstRows(sheet).length > 0;
  const sheet = choosePart(source, 'sheet', sheets, hasNumbers, isShown);
  const layout = new Layout(source, { typed: true }, 'row');
  const asText = hasDecimalCommas(source, sheet) ? withoutThousandsPoints(source) : cellText;
  // A sheet leaves out the empty cells at the end of a row.
  const width = Math.max(0, ...firstRows(sheet).map((cells) => cells.length));
  for (const [cells, row] of sheet.rows()) {
    checkWorkbookCells(source, row * width);
    const texts = [];
    // Farther down, a cell beyond the table is a note beside it, in no column that could be named.
    for (let column = 0; column < width; column++) texts.push(asText(cells[column]));
    layout.add(texts, row);
  }
  return layout.finish();
}

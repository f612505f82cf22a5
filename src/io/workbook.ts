// Excel's .xlsx.
import { unzipSync } from 'fflate/browser';
import readSheets, { type Sheet } from 'read-excel-file/universal';
import { suggest } from '../core/checks.js';
import { AquifoldError, describe } from '../core/errors.js';
import { Layout } from './layout.js';
import { checkLimit, MAX_UNZIPPED_BYTES, MAX_WORKBOOK_CELLS } from './limits.js';
import { looksLikeNumber, markNeeded } from './number-text.js';
import type { Source } from './source.js';
import type { Table } from './table.js';

function cellText(cell: unknown): string {
  if (!(cell instanceof Date)) return String(cell ?? '').replaceAll('\0', '');
  return Number.isNaN(cell.getTime()) ? '#DATE' : cell.toISOString().replace(/(T00:00:00)?\.000Z$/, '');
}

/** The reader holds every cell up to the farthest that is filled, so one stray cell can ask for billions. */
function spannedCells(xml: string): number {
  let [rows, columns] = [0, 0];
  for (const [, letters, digits] of xml.matchAll(/ r="([A-Z]{1,9})(\d+)"[^<>/]{0,200}>/g)) {
    rows = Math.max(rows, Number(digits));
    columns = Math.max(
      columns,
      [...letters].reduce((number, letter) => 26 * number + letter.charCodeAt(0) - 64, 0),
    );
  }
  return rows * columns;
}

async function openSheets(source: Source): Promise<Sheet[]> {
  try {
    let unzipped = 0;
    const parts: string[] = [];
    const list = ({ name, originalSize }: { name: string; originalSize: number }): boolean => {
      parts.push(name);
      if (name.endsWith('.xml')) unzipped += originalSize;
      return false;
    };
    unzipSync(source.bytes, { filter: list });
    if (!parts.some((name) => /^xl\/.*\.xml$/.test(name)))
      throw source.error('this is a zip archive, but not an .xlsx workbook. Unpack it, or save it as .xlsx or CSV.');
    checkLimit(source.name, unzipped, MAX_UNZIPPED_BYTES, 'bytes once unpacked', 'Save the sheet as CSV.');
    const sheets = unzipSync(source.bytes, { filter: ({ name }) => /^xl\/worksheets\/[^/]*\.xml$/.test(name) });
    const cells = Object.values(sheets).reduce((sum, xml) => sum + spannedCells(new TextDecoder().decode(xml)), 0);
    const advice = 'Delete stray cells far from the table, or save the sheet as CSV.';
    checkLimit(source.name, cells, MAX_WORKBOOK_CELLS, 'cells up to its last filled ones', advice);
    return await readSheets(new Uint8Array(source.bytes).buffer);
  } catch (error) {
    if (error instanceof AquifoldError) throw error;
    throw source.error(`this workbook cannot be read (${(error as Error).message}). Save it again, or as CSV.`);
  }
}

function chooseSheet(source: Source, sheets: readonly Sheet[]): Sheet {
  const names = sheets.map(({ sheet }) => sheet);
  if (source.options.sheet !== undefined) {
    const given = String(source.options.sheet);
    const chosen =
      sheets.find(({ sheet }) => sheet.trim().toLowerCase() === given.trim().toLowerCase()) ??
      sheets[Number(given) - 1];
    if (chosen) return chosen;
    throw new AquifoldError(
      'invalid-option',
      `${source.name} has no sheet ${describe(given)}. ${suggest(given, names)}`,
    );
  }
  const filled = sheets.filter(({ data }) => data.length > 0);
  if (filled.length === 0) throw source.error('it is empty.');
  const hasNumbers = ({ data }: Sheet): boolean =>
    data.slice(0, 300).some((row) => row.filter((cell) => looksLikeNumber(cellText(cell))).length > 1);
  const chosen = filled.find(hasNumbers) ?? filled[0];
  if (filled.length > 1)
    source.warn('sheet-chosen', `read the sheet ${describe(chosen.sheet)}. --sheet chooses from: ${names.join(', ')}.`);
  return chosen;
}

/** Of numbers that were typed as text. A workbook's real numbers have no marks. */
function hasDecimalCommas({ options }: Source, data: Sheet['data']): boolean {
  if (options.decimal) return options.decimal === 'comma';
  const texts = data.slice(0, 1000).flatMap((row) => row.filter((cell) => typeof cell === 'string'));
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

export async function readWorkbook(source: Source): Promise<Table> {
  const { data } = chooseSheet(source, await openSheets(source));
  const layout = new Layout(source, { typed: true }, 'row');
  const asText = hasDecimalCommas(source, data) ? withoutThousandsPoints(source) : cellText;
  data.forEach((row, index) => layout.add(row.map(asText), index + 1));
  return layout.finish();
}

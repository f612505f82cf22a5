// Excel's .xls and .xlsb, and OpenDocument's .ods.
import { zipSync } from 'fflate/browser';
import { utf8 } from '../results.js';
import { parsing, type Source } from '../source.js';
import type { Table } from '../table.js';
import { readWorkbook, type Sheet } from './workbook.js';

const SECTOR_BYTES = 512;

type Part = readonly [path: string, bytes: Uint8Array];

/** The library passes over a cell that has a value and no text to show, as GDAL's have, so each gets an empty one. */
function withCellTexts([path, bytes]: Part): Part {
  if (path !== 'content.xml') return [path, bytes];
  const cells = /(<table:table-cell [^<>]*office:value-type[^<>]*)\/>/g;
  return [path, utf8(new TextDecoder().decode(bytes).replace(cells, '$1><text:p></text:p></table:table-cell>'))];
}

/** `parts` are the files of one that is a zip. */
export function readOtherWorkbook(source: Source, parts?: readonly Part[]): Promise<Table> {
  return parsing(source, 'workbook', async () => {
    // The library would take what is left for text.
    if (source.bytes.length < SECTOR_BYTES) throw source.error('this workbook is cut short. Fetch or save it again.');
    const { read } = await import('./sheetjs.js');
    let book;
    try {
      book = read(parts ? zipSync(Object.fromEntries(parts.map(withCellTexts)), { level: 0 }) : source.bytes, {
        dense: true,
        cellDates: true,
        UTC: true,
        cellFormula: false,
        cellHTML: false,
        cellText: false,
      });
    } catch (error) {
      if (!/password|encrypt/i.test(String(error))) throw error;
      throw source.error('this workbook has a password. Save a copy without one.');
    }
    const sheets = book.SheetNames.map((name, index): Sheet => ({
      name,
      hidden: Boolean(book.Workbook?.Sheets?.[index]?.Hidden),
      *rows() {
        const rows = book.Sheets[name]['!data'] ?? [];
        for (let row = 0; row < rows.length; row++)
          if (rows[row]?.length) yield [rows[row].map((cell) => (cell?.t === 'e' ? '' : cell?.v)), row + 1];
      },
    }));
    return readWorkbook(source, sheets);
  });
}

// Excel's .xls and .xlsb, and OpenDocument's .ods.
import { parsing, type Source } from '../source.js';
import type { Table } from '../table.js';
import { readWorkbook, type Sheet } from './workbook.js';

const SECTOR_BYTES = 512;

export function readOtherWorkbook(source: Source): Promise<Table> {
  return parsing(source, 'workbook', async () => {
    // The library would take what is left for text.
    if (source.bytes.length < SECTOR_BYTES) throw source.error('this workbook is cut short. Fetch or save it again.');
    const { read } = await import('./sheetjs.js');
    let book;
    try {
      book = read(source.bytes, {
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

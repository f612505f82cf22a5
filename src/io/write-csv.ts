import Papa from 'papaparse';
import { axisNames, readBands, readCoordinates, runsOf, utf8, type Results } from './results.js';

export type CsvColumns = Readonly<Record<string, ArrayLike<number | string | null | undefined>>>;

/** A spreadsheet would run text that starts so, unless it is just a number. */
const FORMULA = /^(?![+-]?\d+(\.\d+)?$)[=+\-@\t\r]/;

const textCell = (text: string, delimiter = ','): string =>
  Papa.unparse([[text]], { escapeFormulae: FORMULA, delimiter });
const numberCell = (value: number): string => (Number.isNaN(value) ? '' : String(value));

/**
 * Columns as CSV. Numbers read back to the same bits, NaN is an empty cell, and text never becomes a formula.
 * @example
 * const text = formatCsv({ x, y, estimate });
 */
export function formatCsv(columns: CsvColumns): string {
  const lists = Object.values(columns);
  const lines = [
    Object.keys(columns)
      .map((name) => textCell(name))
      .join(','),
  ];
  for (let row = 0; row < (lists[0]?.length ?? 0); row++) {
    const cells = lists.map((list) => list[row] ?? NaN);
    lines.push(cells.map((cell) => (typeof cell === 'number' ? numberCell(cell) : textCell(cell))).join(','));
  }
  return `${lines.join('\n')}\n`;
}

/** The coordinates, then the bands: one row for each target, in their order. */
export async function* csvChunks(results: Results, separator = ','): AsyncGenerator<Uint8Array> {
  const { targets, bands } = results;
  const axes = axisNames(targets);
  const cell = (text: string): string => textCell(text, separator);
  yield utf8(`${[...axes, ...bands.map((band) => band.name)].map(cell).join(separator)}\n`);
  const labels = [...axes.map(() => undefined), ...bands.map((band) => band.classes?.map(cell))];
  for (const [start, end] of runsOf(results)) {
    const columns = [...readCoordinates(targets, start, end), ...(await readBands(results, start, end))];
    let text = '';
    for (let row = 0; row < end - start; row++) {
      for (let i = 0; i < columns.length; i++) {
        const value = columns[i][row];
        if (i > 0) text += separator;
        text += labels[i]?.[value] ?? numberCell(value);
      }
      text += '\n';
    }
    yield utf8(text);
  }
}

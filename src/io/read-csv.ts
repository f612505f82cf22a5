// Tables of text alone. This module imports no other format's reader, so that a bundle can do without them.
import { noEffect } from '../core/warnings.js';
import { readDelimited } from './delimited.js';
import { joinSideBySide } from './lab/locations.js';
import {
  CELL_OPTIONS,
  FORMAT_OPTIONS,
  loadSource,
  textOf,
  type FileContent,
  type FileLike,
  type ReadOptions,
  type Source,
} from './source.js';
import type { Table } from './table.js';

export const flagOf = (option: string): string =>
  `--${option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;

/** Names each option that the file's format had no use for. The cells of a table are read later. */
export function warnOfUnused(source: Source, format: string, isTable = true): void {
  const later: readonly string[] = isTable ? CELL_OPTIONS : [];
  for (const option of FORMAT_OPTIONS) {
    if (source.options[option] === undefined || source.used.has(option) || later.includes(option)) continue;
    const reason = option === 'gslibGrid' && format === 'a GSLIB file' ? 'has its own coordinates' : `is ${format}`;
    source.warn('no-effect', noEffect(flagOf(option), `it ${reason}`).message);
  }
}

/**
 * Reads CSV, TSV and other tables of text as `readTable` does. It brings none of the other formats into a bundle.
 * @example
 * const samples = toSamples(await readCsv(await fetch('/wells.csv')), { value: 'head' });
 */
export async function readCsv(content: FileContent | FileLike, options: ReadOptions = {}): Promise<Table> {
  const source = await loadSource(content, options);
  const text = textOf(source);
  if (/^\s*(\{\s*"|\[\s*\{|<[?!a-z])/i.test(text)) throw source.error('this is JSON or XML, not CSV. Use readTable.');
  const table = readDelimited(source, text);
  warnOfUnused(source, 'a table of text');
  return joinSideBySide(table);
}

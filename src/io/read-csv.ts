// Tables of text alone. This module imports no other format's reader, so that a bundle can do without them.
import { noEffect } from '../core/warnings.js';
import { readDelimited } from './delimited.js';
import { joinSideBySide } from './lab/locations.js';
import {
  addWarning,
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

/** Names each option that the file's format had no use for. */
export function warnOfUnused(source: Source, format: string): void {
  for (const option of source.unused) {
    const reason = option === 'gslibGrid' && format === 'a GSLIB file' ? 'has its own coordinates' : `is ${format}`;
    addWarning(source, noEffect(flagOf(option), `${source.name.replace(/^The /, 'the ')} ${reason}`));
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

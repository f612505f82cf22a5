import { readDelimited } from './delimited.js';
import { openSource, textOf, type FileContent, type ReadOptions } from './source.js';
import type { Table } from './table.js';

/** Reads a table. The format is told from the content, not from the name. */
export async function readTable(content: FileContent, options: ReadOptions = {}): Promise<Table> {
  const source = openSource(content, options);
  return readDelimited(source, textOf(source));
}

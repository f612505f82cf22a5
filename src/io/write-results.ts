import { AquifoldError, describe } from '../core/errors.js';
import { checkResults, type OutputFile, type Results } from './results.js';
import { csvChunks } from './write-csv.js';

/** The files that hold the results, in the format that the name's extension picks. */
export async function encodeResults(results: Results, name: string): Promise<OutputFile[]> {
  checkResults(results);
  if (!/\.csv$/i.test(name)) throw new AquifoldError('invalid-option', `${describe(name)} must end in .csv.`);
  return [{ name, chunks: csvChunks(results) }];
}

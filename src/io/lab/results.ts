// A column of results as the values of samples.
import type { Samples } from '../../core/samples.js';
import { warnOfLimits } from '../number-column.js';
import { partsOf, type Table } from '../table.js';

export function readResults(table: Table, column: string): Pick<Samples, 'values' | 'belowLimit'> {
  const { source, read } = partsOf(table);
  const numbers = read(column);
  if (numbers.limits.size === 0 || (source.options.belowLimit ?? 'censor') !== 'censor')
    return { values: table.numbers(column) };
  warnOfLimits(source, column, numbers, true);
  const [values, belowLimit] = [numbers.values.slice(), new Uint8Array(table.rowCount)];
  for (const [row, limit] of numbers.limits) [values[row], belowLimit[row]] = [limit, 1];
  return { values, belowLimit };
}

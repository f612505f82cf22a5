// The places and the values of a secondary variable.
import { AquifoldError } from '../../index.js';
import { readAxes, sharedColumns, type Axes } from '../../io/axes.js';
import type { SampleFile, Table } from '../../io/index.js';
import { columnsFor, folded, hasRole, mapDistinct } from '../../io/lab/columns.js';
import { checkRepeats, firstRowsAt, refuseMixtures } from '../../io/lab/repeats.js';
import { readResults, type Measurements } from '../../io/lab/results.js';
import { inDegreesLike, intoFrame } from '../../io/places.js';

/** In a table with a row for each analyte, its qualifiers and units are about the column of results alone. */
export const holdsResults = ({ columns }: Table, column: string): boolean =>
  hasRole('result', column) ||
  columnsFor('analyte', columns).length === 0 ||
  columnsFor('result', columns).length === 0;

/** In a table with a row for each analyte, the column that has this name among its analytes. */
export function analyteColumnOf(table: Table, name: string): string | undefined {
  if (table.columns.includes(name)) return undefined;
  return columnsFor('analyte', table.columns).find((column) =>
    mapDistinct(table.text(column), folded).includes(folded(name)),
  );
}

/** No method takes a secondary's non-detect as such, so it is half its limit. */
export const withLimitsHalved = ({ values, belowLimit }: Measurements): Float64Array =>
  Float64Array.from(values as Float64Array, (value, row) => (belowLimit?.[row] ? value / 2 : value));

/** A column of numbers, with its qualifiers, limits and units read as those of the samples' values are. */
export const secondaryValues = (table: Table, column: string): Float64Array =>
  holdsResults(table, column) ? withLimitsHalved(readResults(table, column)) : table.numbers(column);

/** In the samples' own frame. `value` is one of the table's variables, and so no coordinate. */
export async function secondaryPlaces(
  table: Table,
  value: string,
  { samples, crs, projected }: Pick<SampleFile, 'samples' | 'crs' | 'projected'>,
): Promise<Axes & { readonly from?: string; readonly inDegrees: boolean }> {
  // The samples' own columns, where this file has them too.
  const { x, y, z } = sharedColumns(table, samples.columns);
  const axes = { x, y: samples.y ? y : false, z: samples.z ? z : false } as const;
  const read = readAxes(table, { ...axes, value, geographic: inDegreesLike(table, samples) }, 1);
  const points = await intoFrame(table, read, { crs, projected, geographic: samples.geographic });
  if (points.geographic !== samples.geographic || (samples.z && !points.z))
    throw new AquifoldError('invalid-data', `${table.name} must have the same kind of coordinates as the samples.`);
  if (table.lineNoun !== 'cell') {
    const firsts = firstRowsAt([read.x, read.y, read.z].filter((axis) => axis !== undefined));
    const others = table.columns.filter((column) => ![value, ...Object.values(read.columns)].includes(column));
    // A table of results may repeat a fact about each well, such as its elevation, for every analyte.
    if (holdsResults(table, value)) {
      refuseMixtures(table, others, firsts);
      checkRepeats(table, others, firsts);
    }
  }
  return { ...points, inDegrees: read.geographic && !points.geographic };
}

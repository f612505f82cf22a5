// The places of a secondary variable.
import { AquifoldError } from '../../index.js';
import { readAxes, sharedColumns, type Axes } from '../../io/axes.js';
import type { SampleFile, Table } from '../../io/index.js';
import { inDegreesLike, intoFrame } from '../../io/places.js';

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
  return { ...points, inDegrees: read.geographic && !points.geographic };
}

// Parquet, and GeoParquet's geometry.
import { compressors } from 'hyparquet-compressors';
import { parquetMetadata, parquetReadObjects, parquetSchema } from 'hyparquet/src/index.js';
import { WGS84 } from '../crs.js';
import { checkLimit, MAX_ROWS, MAX_WORKBOOK_CELLS } from '../limits.js';
import { parsing, type Source } from '../source.js';
import type { Table } from '../table.js';
import { layerOf, recordsAsTable, type Layer } from './layers.js';
import { crsOfText } from './sidecars.js';

interface GeoMetadata {
  readonly primary_column: string;
  readonly columns: Record<
    string,
    { encoding: string; crs?: null | string | { id?: { authority: string; code: unknown } } }
  >;
}

export function readParquet(source: Source): Promise<Layer | Table> {
  return parsing(source, 'Parquet file', async () => {
    const file = new Uint8Array(source.bytes).buffer;
    const metadata = parquetMetadata(file);
    const fields = parquetSchema(metadata).children.map(({ element }) => element);
    const count = Number(metadata.num_rows);
    checkLimit(source.name, count, MAX_ROWS, 'rows', 'Split it.');
    checkLimit(
      source.name,
      count * fields.length,
      MAX_WORKBOOK_CELLS,
      'cells',
      'Leave out columns that are not needed.',
    );
    const rows = await parquetReadObjects({ file, metadata, compressors });
    // The library multiplies a decimal by a power of 0.1, which leaves 12.3 as 12.300000000000001.
    for (const { name } of fields.filter((field) => field.converted_type === 'DECIMAL'))
      for (const row of rows) if (typeof row[name] === 'number') row[name] = Number(row[name].toPrecision(15));

    const text = metadata.key_value_metadata?.find(({ key }) => key === 'geo')?.value;
    const geo = text ? (JSON.parse(text) as GeoMetadata) : undefined;
    const native = fields.find(({ logical_type }) => /^GEO/.test(logical_type?.type ?? ''));
    const column = geo?.primary_column ?? native?.name;
    if (column === undefined) return recordsAsTable(source, rows);
    const own = (native?.logical_type as { crs?: string } | undefined)?.crs;
    const { encoding = 'WKB', crs = own ?? WGS84 } = geo?.columns[column] ?? {};
    if (encoding !== 'WKB' && encoding !== 'point')
      throw source.error(`its geometry is stored as ${encoding}. Save it with WKB.`);
    const named = typeof crs === 'string' ? crs : crs && (crs.id ? `${crs.id.authority}:${crs.id.code}` : 'PROJJSON');
    const features = rows.map(({ [column]: stored, ...properties }) => ({
      geometry:
        encoding === 'point' && stored ? { type: 'Point', coordinates: [stored.x, stored.y, stored.z] } : stored,
      properties,
    }));
    return layerOf(source, features, await crsOfText(source, named ?? undefined, 'it'));
  });
}

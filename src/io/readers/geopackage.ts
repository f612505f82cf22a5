// The features or the plain tables of a GeoPackage.
import { wkbToGeojson } from 'hyparquet/src/wkb.js';
import { checkLimit, MAX_ROWS } from '../limits.js';
import { parsing, sidecarOf, type Source } from '../source.js';
import type { Table } from '../table.js';
import type { Purpose } from './content.js';
import { layerOf, recordsAsTable, type Layer } from './layers.js';
import { choosePart } from './parts.js';
import { crsOfText } from './sidecars.js';

type Row = Record<string, unknown>;

/** In a geometry's header, by the kind of its envelope. */
const ENVELOPE_BYTES = [0, 32, 48, 48, 64];
const EMPTY = 0x10;
const POINT_WITH_MEASURE = 2001;

const quoted = (name: unknown): string => `"${String(name).replaceAll('"', '""')}"`;

function geometryOf(blob: unknown): unknown {
  if (!(blob instanceof Uint8Array) || blob[3] & EMPTY) return undefined;
  const view = new DataView(blob.buffer, blob.byteOffset, blob.length);
  const offset = 8 + ENVELOPE_BYTES[(blob[3] >> 1) & 7];
  const geometry = wkbToGeojson({ view, offset });
  // A third coordinate may be a measure along a line, which is no height.
  const isMeasured = view.getUint32(offset + 1, blob[offset] === 1) === POINT_WITH_MEASURE;
  return isMeasured && geometry.type === 'Point'
    ? { ...geometry, coordinates: geometry.coordinates.slice(0, 2) }
    : geometry;
}

async function readLayer(source: Source, purpose: Purpose, query: (sql: string) => Row[]): Promise<Layer | Table> {
  const tables = query("select name from sqlite_master where type = 'table'").map(({ name }) => name);
  if (!tables.includes('gpkg_contents'))
    throw source.error('this is an SQLite database, but not a GeoPackage. Convert it, with ogr2ogr for example.');
  const shapes = tables.includes('gpkg_geometry_columns') ? query('select * from gpkg_geometry_columns') : [];
  const layers = query(
    "select table_name from gpkg_contents where data_type in ('features', 'attributes') and table_name != 'layer_styles'",
  ).map(({ table_name }) => ({
    name: String(table_name),
    shape: shapes.find((each) => each.table_name === table_name),
  }));
  if (layers.length === 0)
    throw source.error('this GeoPackage holds only rasters or tiles. Convert it to GeoTIFF, with gdal_translate.');
  const wanted = purpose === 'mask' ? /POLYGON|GEOMETRY/i : /POINT|GEOMETRY/i;
  const { name, shape } = choosePart(source, 'layer', layers, (layer) =>
    wanted.test(String(layer.shape?.geometry_type_name)),
  );
  const rows = query(`select * from ${quoted(name)}`);
  if (!shape) return recordsAsTable(source, rows);

  const [system] = query(`select * from gpkg_spatial_ref_sys where srs_id = ${Number(shape.srs_id)} and srs_id > 0`);
  const definition = [system?.definition, system?.definition_12_063].find((text) => text && text !== 'undefined');
  const code = /^epsg$/i.test(String(system?.organization)) ? `EPSG:${system.organization_coordsys_id}` : undefined;
  const crs = await crsOfText(source, (definition as string | undefined) ?? code, 'it');
  const column = Object.keys(rows[0] ?? {}).find(
    (key) => key.toLowerCase() === String(shape.column_name).toLowerCase(),
  );
  const features = rows.map(({ [column!]: blob, ...properties }) => ({ geometry: geometryOf(blob), properties }));
  return layerOf(source, features, crs);
}

export function readGeoPackage(source: Source, purpose: Purpose): Promise<Layer | Table> {
  return parsing(source, 'GeoPackage', async () => {
    if ((await sidecarOf(source, '-wal'))?.length)
      source.warn('unsaved-edits', 'a GIS has it open, and the latest edits may be missing. Close it there first.');
    // These two bytes ask for a journal on disk, which a database in memory cannot have.
    const bytes = new Uint8Array(source.bytes).fill(1, 18, 20);
    const database = await (await import('./sqlite.js')).openDatabase(bytes);
    const query = (sql: string): Row[] => {
      const [statement, rows] = [database.prepare(sql), [] as Row[]];
      while (statement.step())
        checkLimit(source.name, rows.push(statement.getAsObject()), MAX_ROWS, 'rows', 'Split it.');
      statement.free();
      return rows;
    };
    try {
      return await readLayer(source, purpose, query);
    } finally {
      database.close();
    }
  });
}

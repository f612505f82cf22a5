// Tells a file's format from its content, and hands it to that format's reader.
import { readDelimited } from './delimited.js';
import { geoJsonTable, isJson, isParsed, parseJson, type GeoJson } from './geojson.js';
import { isTiff, readGeoTiff } from './geotiff.js';
import { gslibGrid, gslibHeader, readGslibGrid, readGslibTable } from './gslib.js';
import { finishRaster, rasterAsTable, type Raster, type RasterContent } from './raster.js';
import { openSource, startsWith, textOf, type FileContent, type ReadOptions, type Source } from './source.js';
import type { Table } from './table.js';
import { isEsriGrid, isSurferGrid, readEsriGrid, readSurferGrid } from './text-grids.js';

/** With `asTable`, a raster comes as the table of its cells. */
async function read(source: Source, asTable: boolean): Promise<Table | Raster> {
  const raster = (content: RasterContent): Table | Raster =>
    asTable ? rasterAsTable(source, content) : finishRaster(source, content);
  if (startsWith(source, 'PK\x03\x04')) return (await import('./workbook.js')).readWorkbook(source);
  if (isTiff(source)) return raster(await readGeoTiff(source));
  const text = textOf(source);
  if (isJson(text)) return geoJsonTable(source, parseJson(source, text));
  if (isEsriGrid(text)) return raster(readEsriGrid(source, text));
  if (isSurferGrid(text)) return raster(readSurferGrid(source, text));
  if (/^\s*<(\?xml|!doctype|html|table|kml)/i.test(text))
    throw source.error('this is XML or a web page. Save the table as CSV, .xlsx or GeoJSON.');
  const header = source.options.separator === undefined ? gslibHeader(text) : undefined;
  if (!header) return readDelimited(source, text);
  const grid = asTable ? undefined : gslibGrid(source, header);
  if (!grid) return readGslibTable(source, text, header);
  return { name: source.name, ...readGslibGrid(source, text, header, grid), warnings: source.warnings };
}

/** Reads CSV and its kin, .xlsx, GeoJSON points or GSLIB, or the cells of a raster. */
export async function readTable(content: FileContent | GeoJson, options: ReadOptions = {}): Promise<Table> {
  if (isParsed(content)) return geoJsonTable(openSource('', options), content);
  return (await read(openSource(content, options), true)) as Table;
}

/** Reads any format: a raster if the file is one, and otherwise a table. */
export async function readTableOrRaster(content: FileContent, options: ReadOptions = {}): Promise<Table | Raster> {
  return read(openSource(content, options), false);
}

/** Reads a GeoTIFF, or an Esri ASCII, Surfer ASCII or GSLIB grid. */
export async function readRaster(content: FileContent, options: ReadOptions = {}): Promise<Raster> {
  const source = openSource(content, options);
  const found = await read(source, false);
  if ('grid' in found) return found;
  throw source.error(
    'this is a table, where a GeoTIFF, Esri ASCII, Surfer ASCII or GSLIB grid is needed. For a GSLIB file that does not give its grid, add --gslib-grid.',
  );
}

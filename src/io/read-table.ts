// Any file as a table or a raster.
import { joinSideBySide } from './lab/locations.js';
import { finishRaster, rasterAsTable, type Raster } from './raster.js';
import type { Content } from './readers/content.js';
import { readContent, type Input } from './readers/detect.js';
import { layerAsTable, withWktPoints } from './readers/layers.js';
import type { ReadOptions, Source } from './source.js';
import type { Table } from './table.js';

async function asTable(source: Source, content: Content): Promise<Table> {
  if ('shapes' in content) return layerAsTable(source, content);
  if ('grid' in content) return rasterAsTable(source, content);
  return withWktPoints(joinSideBySide(content));
}

/**
 * Reads a table, the points of a GIS file, or the cells of a raster. The format is told from the content, which may be
 * bytes, text, a File, a Blob, a Response, parsed GeoJSON or an array of records.
 * @example
 * const table = await readTable(await fetch('/wells.gpkg'));
 */
export async function readTable(content: Input, options: ReadOptions = {}): Promise<Table> {
  return asTable(...(await readContent(content, options, 'table')));
}

/**
 * Reads any format: a raster if the file is one, and otherwise a table.
 * @example
 * const file = await readTableOrRaster(bytes);
 * const targets = 'grid' in file ? file.grid : toPoints(file);
 */
export async function readTableOrRaster(content: Input, options: ReadOptions = {}): Promise<Table | Raster> {
  const [source, found] = await readContent(content, options, 'any');
  return 'grid' in found ? finishRaster(source, found) : asTable(source, found);
}

/**
 * Reads a GeoTIFF, or a NetCDF, Esri ASCII, Surfer ASCII or GSLIB grid.
 * @example
 * const { grid, bands, crs } = await readRaster(bytes, { sidecars: { '.prj': prj } });
 */
export async function readRaster(content: Input, options: ReadOptions = {}): Promise<Raster> {
  const [source, found] = await readContent(content, options, 'any');
  if ('grid' in found) return finishRaster(source, found);
  throw source.error(
    'this is a table, where a GeoTIFF, NetCDF, Esri ASCII, Surfer ASCII or GSLIB grid is needed. For a GSLIB file that does not give its grid, add --gslib-grid.',
  );
}

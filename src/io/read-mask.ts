// The polygons of a GIS file, or the cells of a raster, as a mask.
import { counted } from '../core/errors.js';
import { finishRaster } from './raster.js';
import { cellOutlines } from './raster-outlines.js';
import { converterOf, partsOfShape } from './read-shapes.js';
import { readContent, type Input } from './readers/detect.js';
import { crsOfLayer, isArea, wktLayer, type Layer } from './readers/layers.js';
import type { ReadOptions, Source } from './source.js';

export interface MaskOptions extends ReadOptions {
  /** Of the targets. Polygons in another system, or in GeoJSON's own longitude and latitude, are converted to it. */
  crs?: string;
}

export interface Polygons {
  readonly type: 'MultiPolygon';
  readonly coordinates: number[][][][];
}

function polygonsOf(source: Source, { shapes }: Layer): number[][][][] {
  const areas = shapes.filter(isArea);
  if (areas.length === 0) throw source.error('it has no Polygon or MultiPolygon, so it cannot be a mask.');
  if (areas.length < shapes.length)
    source.warn('shapes-skipped', `left out ${counted(shapes.length - areas.length, 'shape')} with no area.`);
  return areas.flatMap((shape) => partsOfShape(source, shape));
}

/**
 * The `mask` of targets: every polygon of a GIS file or of a column of WKT, or the cells of a raster that have a value.
 * In a raster of zeros and ones, only the ones are inside.
 * @example
 * const mask = await readMask(bytes, { crs: 'EPSG:32633' });
 * model.predict({ ...grid, mask });
 */
export async function readMask(content: Input, { crs, ...options }: MaskOptions = {}): Promise<Polygons> {
  const [source, found] = await readContent(content, options, 'mask');
  let polygons: number[][][][];
  let own: string | undefined;
  if ('grid' in found) {
    [polygons, own] = [cellOutlines(source, finishRaster(source, found)), found.crs];
  } else {
    const layer = 'shapes' in found ? found : await wktLayer(found);
    if (!layer) throw source.error('this is a table with no column of WKT polygons, so it cannot be a mask.');
    polygons = polygonsOf(source, layer);
    own = (
      await crsOfLayer(
        layer,
        polygons.flatMap((rings) => rings[0]),
      )
    ).crs;
  }
  const project = await converterOf(source, own, crs, polygons[0]?.[0][0]);
  return { type: 'MultiPolygon', coordinates: polygons.map((rings) => rings.map((ring) => ring.map(project))) };
}

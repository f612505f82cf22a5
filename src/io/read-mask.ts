// The polygons of a GIS file, or the cells of a raster, as a mask.
import { counted } from '../core/errors.js';
import { conversionWarnings, crsName, givenCrs, projection } from './crs.js';
import { finishRaster } from './raster.js';
import { cellOutlines } from './raster-outlines.js';
import { readContent, type Input } from './readers/detect.js';
import { coordinate, crsOfLayer, isArea, wktLayer, type Layer } from './readers/layers.js';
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
  return areas.flatMap(({ type, coordinates, feature }) => {
    const list = (value: unknown, least: number): unknown[] => {
      if (Array.isArray(value) && value.length >= least) return value;
      throw source.error('a polygon must be rings of at least three [x, y] vertices.', `feature ${feature}`);
    };
    const vertex = (position: unknown): number[] =>
      list(list(position, 2).slice(0, 2).map(coordinate).filter(Number.isFinite), 2) as number[];
    return list(type === 'Polygon' ? [coordinates] : coordinates, 0).map((rings) =>
      list(rings, 1).map((ring) => list(ring, 3).map(vertex)),
    );
  });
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
  if (crs === undefined || own === undefined || polygons.length === 0)
    return { type: 'MultiPolygon', coordinates: polygons };
  const wanted = await givenCrs(crs);
  const project = await projection(own, wanted);
  const coordinates = polygons.map((rings) => rings.map((ring) => ring.map(project)));
  if (coordinates.some((rings) => rings.some((ring) => ring.some(([x]) => Number.isNaN(x)))))
    throw source.error(`part of it lies where ${crsName(wanted)} has no coordinates. Clip it to the site.`);
  for (const { code, message } of await conversionWarnings(own, wanted, polygons[0][0][0])) source.warn(code, message);
  return { type: 'MultiPolygon', coordinates };
}

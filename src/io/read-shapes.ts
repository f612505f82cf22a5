// The lines and polygons of a GIS file, with their attributes.
import { counted } from '../core/errors.js';
import { conversionWarnings, crsName, givenCrs, projection } from './crs.js';
import { readContent, type Input } from './readers/detect.js';
import { coordinate, crsOfLayer, isArea, WKT, wktLayer, type Shape } from './readers/layers.js';
import type { ReadOptions, Source } from './source.js';

/** GeoJSON, with a feature for each geometry of the file. */
export interface Shapes {
  readonly type: 'FeatureCollection';
  readonly features: {
    readonly type: 'Feature';
    readonly properties: Readonly<Record<string, unknown>>;
    readonly geometry:
      | { readonly type: 'MultiLineString'; readonly coordinates: number[][][] }
      | { readonly type: 'MultiPolygon'; readonly coordinates: number[][][][] };
  }[];
}

const isLine = ({ type }: Shape): boolean => type === 'LineString' || type === 'MultiLineString';

/** The rings of each of a shape's polygons; or its lines, as one part. */
export function partsOfShape(source: Source, shape: Shape): number[][][][] {
  const { type, coordinates, feature } = shape;
  const [expected, vertices] = isLine(shape)
    ? ['a line must be at least two', 2]
    : ['a polygon must be rings of at least three', 3];
  const list = (value: unknown, least: number): unknown[] => {
    if (Array.isArray(value) && value.length >= least) return value;
    throw source.error(`${expected} [x, y] vertices.`, `feature ${feature}`);
  };
  const vertex = (position: unknown): number[] =>
    list(list(position, 2).slice(0, 2).map(coordinate).filter(Number.isFinite), 2) as number[];
  const parts = type === 'MultiPolygon' ? coordinates : type === 'LineString' ? [[coordinates]] : [coordinates];
  return list(parts, 0).map((rings) => list(rings, 1).map((ring) => list(ring, vertices).map(vertex)));
}

/** From the file's own system to the one that is wanted, if both are known. `place` is one of the file's vertices. */
export async function converterOf(
  source: Source,
  own: string | undefined,
  crs: string | undefined,
  place: readonly number[] | undefined,
): Promise<(vertex: number[]) => number[]> {
  if (crs === undefined || own === undefined || !place) return (vertex) => vertex;
  const wanted = await givenCrs(crs);
  const project = await projection(own, wanted);
  for (const { code, message } of await conversionWarnings(own, wanted, place)) source.warn(code, message);
  return (vertex) => {
    const moved = project(vertex);
    if (!Number.isNaN(moved[0])) return moved;
    throw source.error(`part of it lies where ${crsName(wanted)} has no coordinates. Clip it to the site.`);
  };
}

/**
 * The lines and polygons of a GIS file or of a column of WKT, for `barriers` or for `areaStatistics`. With `crs`, those
 * in another system are converted to it.
 * @example
 * const barriers = await readShapes(bytes, { crs: 'EPSG:32633' });
 * const model = kriging(samples, { barriers });
 */
export async function readShapes(
  content: Input,
  { crs, ...options }: ReadOptions & { crs?: string } = {},
): Promise<Shapes> {
  const [source, found] = await readContent(content, options, 'mask');
  const layer = 'grid' in found ? undefined : 'shapes' in found ? found : await wktLayer(found);
  const shapes = layer?.shapes.filter((shape) => isArea(shape) || isLine(shape)) ?? [];
  if (!layer || shapes.length === 0)
    throw source.error('it has no lines or polygons. Give a GIS file that has some, or a table with a column of WKT.');
  if (shapes.length < layer.shapes.length)
    source.warn(
      'shapes-skipped',
      `left out ${counted(layer.shapes.length - shapes.length, 'shape')} with no line or area.`,
    );
  const parts = shapes.map((shape) => partsOfShape(source, shape));
  const vertices = parts.flat(3);
  const project = await converterOf(source, (await crsOfLayer(layer, vertices)).crs, crs, vertices[0]);
  const table = 'shapes' in found || 'grid' in found ? undefined : found;
  const columns = table?.columns
    .map((name) => [name, table.text(name)] as const)
    .filter(([, cells]) => !cells.some((cell) => WKT.test(cell)));
  const features = shapes.map((shape, index): Shapes['features'][number] => {
    const coordinates = parts[index].map((rings) => rings.map((ring) => ring.map(project)));
    return {
      type: 'Feature',
      properties: columns
        ? Object.fromEntries(columns.map(([name, cells]) => [name, cells[shape.feature - 1]]))
        : shape.properties,
      geometry: isLine(shape)
        ? { type: 'MultiLineString', coordinates: coordinates[0] }
        : { type: 'MultiPolygon', coordinates },
    };
  });
  return { type: 'FeatureCollection', features };
}

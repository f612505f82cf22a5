// GeoJSON points as a table, and polygons as a mask.
import { isObject } from '../core/checks.js';
import { counted, describe } from '../core/errors.js';
import { epsgCode, isGeographic, projection, WGS84, type Projection } from './crs.js';
import { checkLimit, MAX_COLUMNS, MAX_JSON_BYTES, MAX_JSON_NESTING } from './limits.js';
import { plainNumber } from './number-text.js';
import { openSource, textOf, type FileContent, type ReadOptions, type Source } from './source.js';
import { TableBuilder, type Table } from './table.js';

/** GeoJSON that is already parsed. */
export interface GeoJson {
  readonly type: string;
}

type Json = Record<string, unknown>;

interface Shape {
  readonly type: unknown;
  readonly coordinates: unknown;
  readonly properties: Json;
  /** Its feature's position, from 1. */
  readonly feature: number;
}

export const isJson = (text: string): boolean => /^\s*(\/\/.*\n\s*)?(\{\s*["}/]|\[\s*\{)/.test(text);

export const isParsed = (content: FileContent | GeoJson): content is GeoJson => isObject(content) && 'type' in content;

function checkNesting(source: Source, text: string): void {
  let [depth, quoted] = [0, false];
  for (let i = 0; i < text.length && depth <= MAX_JSON_NESTING; i++) {
    const character = text[i];
    if (character === '"') quoted = !quoted;
    else if (quoted) i += character === '\\' ? 1 : 0;
    else if (character === '[' || character === '{') depth++;
    else if (character === ']' || character === '}') depth--;
  }
  checkLimit(source.name, depth, MAX_JSON_NESTING, 'levels of nesting', 'GeoJSON needs about ten.');
}

export function parseJson(source: Source, text: string): unknown {
  if (!isJson(text)) throw source.error('this is not GeoJSON. Convert it, with ogr2ogr or QGIS for example.');
  checkLimit(source.name, text.length, MAX_JSON_BYTES, 'characters of JSON', 'Convert it to CSV, or simplify it.');
  checkNesting(source, text);
  try {
    // Python writes a missing number as a bare NaN. Text in quotes is matched too, so that it stays as it is.
    const hasNaN = text.includes('NaN');
    return JSON.parse(
      hasNaN ? text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|NaN/g, (found) => (found === 'NaN' ? 'null' : found)) : text,
    );
  } catch (error) {
    const { message } = error as Error;
    const position = /position (\d+)/.exec(message)?.[1];
    const line = position && `line ${text.slice(0, Number(position)).split('\n').length}`;
    throw source.error(`this is not valid JSON (${message.replace(/\s+/g, ' ')}).`, line);
  }
}

function shapesOf(source: Source, json: unknown): Shape[] {
  const features = Array.isArray(json) ? json : isObject(json) && 'features' in json ? json.features : [json];
  if (!Array.isArray(features)) throw source.error(`its features are ${describe(features)}, not a list.`);
  return features.flatMap((item, index) => {
    const place = `feature ${index + 1}`;
    if (!isObject(item) || !('geometry' in item || 'coordinates' in item || 'geometries' in item))
      throw source.error('it has no geometry, so this JSON is not GeoJSON.', place);
    const properties = isObject(item.properties) ? item.properties : {};
    const parts = (geometry: unknown, depth: number): Shape[] => {
      checkLimit(source.name, depth, MAX_JSON_NESTING, 'levels of nesting', 'GeoJSON needs about ten.');
      const { type, coordinates, geometries } = isObject(geometry) ? geometry : ({} as Json);
      if (Array.isArray(geometries)) return geometries.flatMap((part) => parts(part, depth + 1));
      return [{ type, coordinates, properties, feature: index + 1 }];
    };
    return parts('geometry' in item ? item.geometry : item, 0);
  });
}

/** The `crs` member is from before RFC 7946, but GDAL and QGIS still write it. */
function namedCrs(json: unknown): string | undefined {
  const { name, code } = (json as { crs?: { properties?: Json } } | null)?.crs?.properties ?? {};
  const found = epsgCode(name ?? code);
  return found === undefined ? undefined : `EPSG:${found}`;
}

const coordinate = (value: unknown): number =>
  typeof value === 'number' ? value : typeof value === 'string' ? plainNumber(value.trim()) : NaN;

const inDegrees = ([x, y]: readonly number[]): boolean => !(Math.abs(x) > 360 || Math.abs(y) > 90);

function propertyText(value: unknown): string {
  if (value === null || value === undefined) return '';
  return typeof value === 'object' ? JSON.stringify(value) : String(value).replaceAll('\0', '');
}

export async function geoJsonTable(source: Source, json: unknown): Promise<Table> {
  const points = shapesOf(source, json).flatMap(({ type, coordinates, ...rest }) => {
    const positions = type === 'MultiPoint' ? coordinates : [coordinates ?? []];
    const isPoint = type === undefined || type === 'Point' || type === 'MultiPoint';
    if (!isPoint || !Array.isArray(positions) || !positions.every(Array.isArray)) {
      const found = isPoint ? 'its coordinates are not [x, y]' : `it is a ${describe(type)}`;
      throw source.error(`${found}, where points are needed. Polygons go with --mask.`, `feature ${rest.feature}`);
    }
    return positions.map((position) => ({ position: position as unknown[], ...rest }));
  });
  const keys = new Set<string>();
  for (const { properties } of points) {
    for (const key in properties) keys.add(key);
    checkLimit(source.name, keys.size, MAX_COLUMNS, 'properties', 'Leave out those that are not needed.');
  }
  const axes = ['x', 'y', 'z'].slice(0, points.some(({ position }) => Boolean(position[2])) ? 3 : 2);
  const names = [...keys].map((key) => (axes.includes(key.toLowerCase()) ? `properties.${key}` : key));
  const builder = new TableBuilder(source, [...axes, ...names]);
  for (const { position, properties, feature } of points) {
    const values = [...keys].map((key) => (Object.hasOwn(properties, key) ? properties[key] : undefined));
    builder.add([...axes.map((_, axis) => position[axis]), ...values].map(propertyText), feature);
  }

  const named = namedCrs(json);
  const degrees = points.every(({ position }) => inDegrees(position.map(coordinate)));
  const geographic = degrees && (named === undefined || named === WGS84 || (await isGeographic(named)) !== false);
  const crs = geographic ? (named ?? WGS84) : named === WGS84 ? undefined : named;
  return builder.finish({ lineNoun: 'feature', geographic, crs, style: { typed: true } });
}

export interface MaskOptions extends ReadOptions {
  /** Of the targets. Polygons in another system, or in GeoJSON's own longitude and latitude, are converted to it. */
  crs?: string;
}

export interface Polygons {
  readonly type: 'MultiPolygon';
  readonly coordinates: number[][][][];
}

/** Every polygon of a GeoJSON file, as the `mask` of targets. */
export async function readMask(
  content: FileContent | GeoJson,
  { crs, ...options }: MaskOptions = {},
): Promise<Polygons> {
  const source = openSource(isParsed(content) ? '' : content, options);
  const json = isParsed(content) ? content : parseJson(source, textOf(source));
  const shapes = shapesOf(source, json);
  const areas = shapes.filter(({ type }) => type === 'Polygon' || type === 'MultiPolygon');
  if (areas.length === 0) throw source.error('it has no Polygon or MultiPolygon, so it cannot be a mask.');
  if (areas.length < shapes.length)
    source.warn('shapes-skipped', `left out ${counted(shapes.length - areas.length, 'shape')} with no area.`);

  const polygons = areas.flatMap(({ type, coordinates, feature }) => {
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
  const own = namedCrs(json) ?? (polygons.every((rings) => rings[0].every(inDegrees)) ? WGS84 : undefined);
  const project: Projection | undefined = crs && own ? await projection(own, crs) : undefined;
  const coordinates = project ? polygons.map((rings) => rings.map((ring) => ring.map(project))) : polygons;
  return { type: 'MultiPolygon', coordinates };
}

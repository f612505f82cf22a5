// GeoJSON, and JSON that is a list of records.
import { isObject } from '../../core/checks.js';
import { describe } from '../../core/errors.js';
import { identifyCrs } from '../crs.js';
import { checkLimit, MAX_JSON_BYTES, MAX_JSON_NESTING } from '../limits.js';
import type { Source } from '../source.js';
import type { Table } from '../table.js';
import { layerOf, recordsAsTable, type Layer } from './layers.js';

/** GeoJSON that is already parsed. */
export interface GeoJson {
  readonly type: string;
}

export const isJson = (text: string): boolean => /^\s*(\/\/.*\n\s*)?(\{\s*["}/]|\[\s*\{)/.test(text);

/** A Blob and a Response have a type too. */
export const isParsed = (content: unknown): boolean =>
  Array.isArray(content) || (isObject(content) && 'type' in content && !('arrayBuffer' in content));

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

const hasGeometry = (item: unknown): boolean =>
  isObject(item) && ('geometry' in item || 'coordinates' in item || 'geometries' in item);

export async function readJson(source: Source, json: unknown): Promise<Layer | Table> {
  if (Array.isArray(json) && json.every(isObject) && !hasGeometry(json[0])) return recordsAsTable(source, json);
  if (isObject(json) && json.type === 'Topology') throw source.error('this is TopoJSON. Convert it to GeoJSON.');
  if (isObject(json) && 'spatialReference' in json && json.type !== 'FeatureCollection')
    throw source.error("this is Esri's JSON. Ask the server for f=geojson, or convert it with ogr2ogr.");
  const items = Array.isArray(json) ? json : isObject(json) && 'features' in json ? json.features : [json];
  if (!Array.isArray(items)) throw source.error(`its features are ${describe(items)}, not a list.`);
  const features = items.map((item, index) => {
    if (!hasGeometry(item))
      throw source.error('it has no geometry, so this JSON is not GeoJSON.', `feature ${index + 1}`);
    if (!('geometry' in item)) return { geometry: item, properties: item.properties };
    return item;
  });
  // The `crs` member is from before RFC 7946, but GDAL and QGIS still write it.
  const { name, code } = (json as { crs?: { properties?: Record<string, unknown> } }).crs?.properties ?? {};
  const crs = await identifyCrs(name ?? code);
  if ((name ?? code) && !crs)
    source.warn('unknown-crs', `its coordinate system, ${describe(name ?? code)}, is not known.`);
  return { ...layerOf(source, features, crs), degreesByDefault: true };
}

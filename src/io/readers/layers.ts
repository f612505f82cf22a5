// Features with geometry, whatever format they came from, and their points as a table.
import { isObject } from '../../core/checks.js';
import { axisOfName, coordinatePairs } from '../../core/coordinate-names.js';
import { describe } from '../../core/errors.js';
import { attachColumns } from '../attach-columns.js';
import { identifyCrs, isGeographic, WGS84 } from '../crs.js';
import { checkLimit, MAX_COLUMNS, MAX_JSON_NESTING } from '../limits.js';
import { plainNumber } from '../number-text.js';
import type { Source } from '../source.js';
import { cellText, headOf, partsOf, TableBuilder, type Table } from '../table.js';
import { crsOfSidecar } from './sidecars.js';

type Properties = Readonly<Record<string, unknown>>;

export interface Feature {
  /** As in GeoJSON. */
  readonly geometry?: unknown;
  readonly properties?: unknown;
}

export interface Shape {
  readonly type: unknown;
  readonly coordinates: unknown;
  readonly properties: Properties;
  /** Its feature's position, from 1. */
  readonly feature: number;
}

export interface Layer {
  readonly shapes: readonly Shape[];
  readonly crs?: string;
  /** Whether the format takes coordinates for longitude and latitude unless it says otherwise. */
  readonly degreesByDefault?: boolean;
}

export const WKT =
  /^(?:SRID=(\d+);)?\s*(?:MULTI)?(?:POINT|POLYGON|LINESTRING|GEOMETRYCOLLECTION)\s*(?:Z?M?\s*\(|EMPTY)/i;

export const isArea = ({ type }: Shape): boolean => type === 'Polygon' || type === 'MultiPolygon';

export const coordinate = (value: unknown): number =>
  typeof value === 'number' ? value : typeof value === 'string' ? plainNumber(value.trim()) : NaN;

/** A feature that is undefined is left out, and the others keep their numbers. */
export function layerOf(source: Source, features: readonly (Feature | undefined)[], crs?: string): Layer {
  const shapes = features.flatMap((item, index) => {
    const properties = isObject(item?.properties) ? item.properties : {};
    const parts = (geometry: unknown, depth: number): Shape[] => {
      checkLimit(source.name, depth, MAX_JSON_NESTING, 'levels of nesting', 'GeoJSON needs about ten.');
      const { type, coordinates, geometries } = isObject(geometry) ? geometry : ({} as Properties);
      if (Array.isArray(geometries)) return geometries.flatMap((part) => parts(part, depth + 1));
      return [{ type, coordinates, properties, feature: index + 1 }];
    };
    return item ? parts(item.geometry, 0) : [];
  });
  return { shapes, crs };
}

/** Many programs write projected coordinates into GeoJSON, so what it says of degrees counts only if they can be. */
export async function crsOfLayer(
  { crs, degreesByDefault }: Layer,
  positions: readonly (readonly number[])[],
): Promise<{ crs?: string; geographic?: boolean }> {
  if (!degreesByDefault) return { crs, geographic: crs === undefined ? undefined : await isGeographic(crs) };
  const degrees = positions.every(([x, y]) => !(Math.abs(x) > 360 || Math.abs(y) > 90));
  const geographic = degrees && (crs === undefined || (await isGeographic(crs)) !== false);
  return { crs: geographic ? (crs ?? WGS84) : crs === WGS84 ? undefined : crs, geographic };
}

function keysOf(source: Source, records: readonly Properties[]): string[] {
  const keys = new Set<string>();
  for (const record of records) {
    for (const key in record) keys.add(key);
    checkLimit(source.name, keys.size, MAX_COLUMNS, 'properties', 'Leave out those that are not needed.');
  }
  return [...keys];
}

const cellsOf = (record: Properties, keys: readonly string[]): string[] =>
  keys.map((key) => (Object.hasOwn(record, key) ? cellText(record[key]) : ''));

/** A record that is undefined is left out, and the others keep their numbers. */
export function recordsAsTable(source: Source, records: readonly (Properties | undefined)[]): Table {
  const keys = keysOf(source, records as Properties[]);
  const builder = new TableBuilder(source, keys);
  records.forEach((record, index) => record && builder.add(cellsOf(record, keys), index + 1));
  return builder.finish({ lineNoun: 'row', style: { typed: true } });
}

export async function layerAsTable(source: Source, layer: Layer): Promise<Table> {
  const points = layer.shapes.flatMap(({ type, coordinates, properties, feature }) => {
    const positions = type === 'MultiPoint' ? coordinates : [coordinates ?? []];
    const isPoint = type === undefined || type === 'Point' || type === 'MultiPoint';
    if (!isPoint || !Array.isArray(positions) || !positions.every(Array.isArray)) {
      const found = isPoint ? 'its coordinates are not [x, y]' : `it is a ${describe(type)}`;
      throw source.error(`${found}, where points are needed. Polygons go with --mask.`, `feature ${feature}`);
    }
    return positions.map((position) => ({ position: position as unknown[], properties, feature }));
  });
  const keys = keysOf(
    source,
    points.map(({ properties }) => properties),
  );
  const axes = ['x', 'y', 'z'].slice(0, points.some(({ position }) => Boolean(position[2])) ? 3 : 2);
  const names = keys.map((key) => (axes.includes(key.toLowerCase()) ? `properties.${key}` : key));
  const builder = new TableBuilder(source, [...axes, ...names]);
  for (const { position, properties, feature } of points)
    builder.add([...axes.map((_, axis) => cellText(position[axis])), ...cellsOf(properties, keys)], feature);
  const system = await crsOfLayer(
    layer,
    points.map(({ position }) => position.map(coordinate)),
  );
  return builder.finish({ lineNoun: 'feature', ...system, style: { typed: true } });
}

/** The shapes of a table's column of well-known text, if it has one. A shape's feature is its row, from 1. */
export async function wktLayer(table: Table): Promise<Layer | undefined> {
  const { source } = partsOf(table);
  const firstOf = (name: string): string | undefined => headOf(table, name).find((cell) => WKT.test(cell));
  const column = table.columns.find(firstOf);
  if (column === undefined) return undefined;
  const { wktToGeoJSON } = await import('betterknown');
  const cells = table.text(column);
  const code = WKT.exec(firstOf(column)!)![1];
  const features = cells.map((cell, row) => {
    try {
      if (cell === '') return {};
      if (WKT.exec(cell)?.[1] !== code || !WKT.test(cell)) throw new Error();
      return {
        geometry: wktToGeoJSON(
          cell
            .replace(/^SRID=\d+;/i, '')
            .replace(/\s+/g, ' ')
            .trim()
            .toUpperCase(),
        ),
      };
    } catch {
      const place = `${table.lineNoun} ${table.lines[row]}, column ${describe(column)}`;
      throw source.error(`${describe(cell)} is not WKT like the others in its column, such as POINT (10 20).`, place);
    }
  });
  return layerOf(source, features, (await identifyCrs(code)) ?? (await crsOfSidecar(source)));
}

/** A table without coordinates gets them from a column of points in well-known text. */
export async function withWktPoints(table: Table): Promise<Table> {
  const layer = coordinatePairs(table.columns).some(({ x }) => axisOfName(x)?.plain)
    ? undefined
    : await wktLayer(table);
  if (!layer || layer.shapes.some(({ type }) => type !== undefined && !String(type).endsWith('Point'))) return table;
  const other = await layerAsTable(partsOf(table).source, layer);
  const rows = Array.from(other.lines, (feature) => feature - 1);
  const repeated = rows.length === table.rowCount ? table : partsOf(table).pick(rows);
  return attachColumns(repeated, { other, rows: [...rows.keys()], columns: other.columns });
}

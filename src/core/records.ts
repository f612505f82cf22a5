// Records and GeoJSON as columns. Nothing here uses the binary, so a page can read its data without loading that.
import { isArrayLike, isObject, suggest } from './checks.js';
import { coordinatePairs, type CoordinatePair } from './coordinate-names.js';
import { AquifoldError, describe } from './errors.js';

/** GeoJSON points: a collection of features, one feature, a Point or a MultiPoint. It is checked when it is used. */
export interface GeoJsonPoints<Feature = object> {
  readonly type: string;
  readonly features?: readonly Feature[];
  readonly geometry?: unknown;
  readonly properties?: unknown;
  readonly coordinates?: unknown;
}

/** An array of objects, of GeoJSON features or of [x, y] positions; or GeoJSON points. */
export type Records<Row = object> = readonly Row[] | GeoJsonPoints<Row>;

/** A record's property by its name, an array's element by its position, or a function of the record. */
export type Accessor<Row = never> = string | number | ((record: Row, index: number) => unknown);

export interface Rows {
  /** The names of the properties, or the positions, that the records have. */
  readonly names: readonly string[];
  /** Of GeoJSON and of arrays: each record's coordinates. */
  readonly positions?: readonly (ArrayLike<unknown> | undefined)[];
  readonly isGeoJson: boolean;
  /** `option` is what a message calls the accessor. */
  column(option: string, accessor: Accessor): unknown[];
}

type Item = Record<string, unknown> | null | undefined;

/** Names are collected from so many records, spread over all. */
const RECORDS_NAMED = 200;
const NAMES_SEARCHED = 500;
const DECIMAL = /^\s*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i;

const isGeometry = (item: Item): boolean => typeof item?.type === 'string' && 'coordinates' in item;
const isFeature = (item: Item): boolean => item?.type === 'Feature';

export function isRecords(data: unknown): data is Records {
  return Array.isArray(data) || (isObject(data) && typeof data.type === 'string' && !('x' in data || 'count' in data));
}

/** Text that is a number, as feeds and CSV parsers often give, becomes one. Blank text is missing. */
export function asNumber(cell: unknown): unknown {
  if (typeof cell !== 'string') return cell;
  return DECIMAL.test(cell) ? Number(cell) : cell.trim() || null;
}

export function readRecords(owner: string, data: Records): Rows {
  const given = data as Item & GeoJsonPoints;
  const isMultiPoint = given.type === 'MultiPoint';
  const items = (Array.isArray(data) ? data : isMultiPoint ? given.coordinates : (given.features ?? [data])) as Item[];
  const refusal = (row: number, found: string, expected: string): AquifoldError =>
    new AquifoldError('invalid-data', `Row ${row} of the ${owner} is ${found}. Expected ${expected}.`);
  if (!Array.isArray(items)) throw new AquifoldError('invalid-data', `The GeoJSON of the ${owner} has no points.`);
  const odd = items.findIndex((item) => typeof (item ?? {}) !== 'object');
  if (odd >= 0) throw refusal(odd, describe(items[odd]), 'an object, a feature or [x, y]');

  const first = items.find(Boolean);
  const isGeoJson = !Array.isArray(data) || isFeature(first) || isGeometry(first);
  const fields = Array.from(
    items,
    (item) => (isFeature(item) ? item!.properties : isGeometry(item) ? {} : item) as Item,
  );
  const positionOf = (item: Item, row: number): ArrayLike<unknown> | undefined => {
    const place = (isFeature(item) ? item!.geometry : item) as Item;
    if (!place || isArrayLike(place)) return place ?? undefined;
    if (place.type === 'Point' && isArrayLike(place.coordinates)) return place.coordinates;
    throw refusal(row, `of the type ${describe(place.type)}`, 'a Point');
  };
  const names = new Set<string>();
  for (let row = 0; row < fields.length; row += Math.ceil(fields.length / RECORDS_NAMED))
    for (const name of Object.keys(fields[row] ?? {})) names.add(name);
  return {
    names: [...names],
    positions: isGeoJson || isArrayLike(first) ? Array.from(items, positionOf) : undefined,
    isGeoJson,
    column(option, accessor) {
      if (typeof accessor === 'function') return Array.from(items, (item, row) => item && accessor(item as never, row));
      if (items.length === 0 || fields.some((field) => field?.[accessor] !== undefined))
        return fields.map((field) => field?.[accessor]);
      const advice = suggest(String(accessor), [...names].slice(0, 40));
      throw new AquifoldError('invalid-data', `The ${owner} have no ${describe(accessor)} for ${option}. ${advice}`);
    },
  };
}

let latest: [key: string, pairs: CoordinatePair[]] | undefined;

/** The names that hold x and y, of the wanted kind if there is a choice. A pointer asks for the same ones over and over. */
export function findCoordinates(names: readonly string[], geographic?: boolean): CoordinatePair | undefined {
  names = names.slice(0, NAMES_SEARCHED);
  const key = JSON.stringify(names);
  if (latest?.[0] !== key) latest = [key, coordinatePairs(names)];
  return latest[1].find((pair) => pair.geographic === geographic) ?? latest[1][0];
}

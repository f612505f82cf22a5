// Where the holes are.
import { coordinatePairs } from '../../core/coordinate-names.js';
import { AquifoldError } from '../../core/errors.js';
import { warning, type Warning } from '../../core/warnings.js';
import { crsName, projection, WGS84 } from '../crs.js';
import { readPlaces } from '../places.js';
import type { Table } from '../table.js';
import { lineOf, type Origin, type Report } from './problems.js';

export interface Collar extends Origin {
  readonly x: number;
  readonly y: number;
  /** NaN if there is none. */
  readonly ground: number;
}

export interface PlaceOptions {
  /** The column of the collars' eastings or longitudes. */
  x?: string;
  /** The column of their northings or latitudes. */
  y?: string;
  /** Whether x and y are longitude and latitude. Default: by their names. */
  geographic?: boolean;
  /** The collars' coordinate system. Longitude and latitude are projected to it; by default, to their UTM zone. */
  crs?: string;
}

export interface CollarPlaces {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly columns: { x: string; y: string };
  readonly crs?: string;
  /** Whether they are no longer in the file's own system. */
  readonly converted: boolean;
}

/** That of the median collar. */
function utmZoneOf(x: Float64Array, y: Float64Array): string | undefined {
  const known = [...x.keys()].filter((row) => !Number.isNaN(x[row] + y[row])).sort((a, b) => x[a] - x[b]);
  const middle = known[known.length >> 1];
  if (known.some((row) => Math.abs(((x[row] - x[middle] + 900) % 360) - 180) > 20))
    throw new AquifoldError(
      'invalid-data',
      'The collars span over 20° of longitude. Is one misplaced? Else project them with --crs.',
    );
  return known.length > 0
    ? `EPSG:${(y[middle] < 0 ? 32701 : 32601) + (Math.floor((x[middle] + 540) / 6) % 60)}`
    : undefined;
}

/** With the checks that samples get. Longitude and latitude are projected, since depths are lengths. */
export async function readCollarPlaces(table: Table, options: PlaceOptions, notes: Warning[]): Promise<CollarPlaces> {
  const places = await readPlaces(table, { ...options, z: false });
  const { x: east, y: north } = places.columns;
  if (!places.y || north === undefined)
    throw new AquifoldError('invalid-option', `${table.name} has no column for y. Choose with --y.`);
  const rival = coordinatePairs(table.columns).find(
    (pair) => !pair.geographic && pair.x !== east && table.isNumeric(pair.x),
  );
  if (rival && options.x === undefined && options.y === undefined) {
    const message = `${table.name}: the collars are at ${east} and ${north}, not at ${rival.x} and ${rival.y}. Choose with --x and --y.`;
    notes.push(warning('rival-columns', message));
  }
  const zone = places.geographic ? utmZoneOf(places.x, places.y) : undefined;
  const crs = zone ?? places.crs;
  if (!zone && !places.from) return { x: places.x, y: places.y, columns: { x: east, y: north }, crs, converted: false };
  const [x, y] = [places.x.slice(), places.y.slice()];
  const forward = zone && (await projection(places.crs ?? WGS84, zone));
  for (let row = 0; row < x.length; row++) {
    // To the millimeter, which also hides the last bits, where engines' sines differ.
    const place = forward ? forward([x[row], y[row]]) : [x[row], y[row]];
    [x[row], y[row]] = place.map((length) => Math.round(length * 1000) / 1000);
  }
  const from = zone || places.projected ? 'longitude and latitude' : crsName(places.from!);
  notes.push(
    warning('collars-projected', `${table.name}: ${from} became ${zone ? 'UTM meters, ' : ''}${crsName(crs!)}.`),
  );
  return { x, y, columns: { x: east, y: north }, crs, converted: true };
}

/**
 * Each hole's first row that has x and y, with the first ground level. In a table of intervals the collar is repeated
 * in every row, so there only a different one is reported.
 */
export function gatherCollars(
  table: Table,
  names: readonly string[],
  { x, y, ground }: Pick<CollarPlaces, 'x' | 'y'> & { ground?: Float64Array },
  repeats: boolean,
  report: Report,
): Map<string, Collar> {
  const collars = new Map<string, Collar>();
  const reported = new Set<string>();
  names.forEach((hole, row) => {
    const collar = { x: x[row], y: y[row], ground: ground?.[row] ?? NaN, table, row };
    if (hole === '' || Number.isNaN(collar.x + collar.y)) return;
    const first = collars.get(hole);
    if (!first) return void collars.set(hole, collar);
    if (Number.isNaN(first.ground)) collars.set(hole, { ...first, ground: collar.ground });
    const differs = first.x !== collar.x || first.y !== collar.y || Math.abs(first.ground - collar.ground) > 0;
    const key = `${collar.x} ${collar.y} ${collar.ground} ${hole}`;
    if (repeats && (!differs || reported.has(key))) return;
    reported.add(key);
    report('duplicate-collar', hole, collar, `${differs ? 'differs from' : 'the same as'} line ${lineOf(first)}`);
  });
  return collars;
}

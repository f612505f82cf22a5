// Coordinate reference systems. Each is a text: "EPSG:28992", well-known text, or PROJ text.
import { invalidOption } from '../core/checks.js';
import { AquifoldError, describe, rounded } from '../core/errors.js';
import { warning, type Warning } from '../core/warnings.js';
import type { GeoKeys } from './crs/geo-keys.js';
import type { System } from './crs/system.js';

export const WGS84 = 'EPSG:4326';

const MAX_CRS_CHARACTERS = 20_000;
/** A conversion that may be farther off than this many meters gets a warning. */
const TOLERATED_ERROR = 10;
/** Systems are often used somewhat past their area, as one UTM zone is for a whole country. */
const TOLERATED_DEGREES = 10;

const definitions = (): Promise<typeof import('./crs/definitions.js')> => import('./crs/definitions.js');

/** The code in "EPSG:28992", "28992", or an OGC name such as "urn:ogc:def:crs:EPSG::28992". */
export function epsgCode(crs: unknown): number | undefined {
  const text = String(crs).trim().slice(0, 200);
  if (/^(wgs ?84|[^[]*\bCRS:?84)$/i.test(text)) return 4326;
  const digits = /^(?:(?:.*[:/=])?EPSG(?::[\d.]*:|\/0\/|:))?(\d{4,5})$/i.exec(text)?.[1];
  return Number(digits) >= 1024 && Number(digits) < 32767 ? Number(digits) : undefined;
}

/** The system's text in its usual form, or undefined if it is none. */
function tidyCrs(crs: unknown): string | undefined {
  const code = epsgCode(crs);
  if (code !== undefined) return `EPSG:${code}`;
  if (typeof crs !== 'string' || crs.length > MAX_CRS_CHARACTERS) return undefined;
  const text = crs.trim().replace(/\s+/g, ' ');
  return /^\+\w.*\b(proj|init)=|^\+(proj|init)=|^[A-Z_]+(CS|CRS) ?[[(]/i.test(text) ? text : undefined;
}

export function checkCrs(crs: unknown): string {
  const text = tidyCrs(crs);
  if (text === undefined) throw invalidOption('crs', 'an EPSG code such as EPSG:28992, or WKT or PROJ text', crs);
  return text;
}

/** What messages call a system. */
export function crsName(crs: string): string {
  if (crs.startsWith('EPSG:')) return crs;
  const [, name] = /"([^"]*)"/.exec(crs) ?? [];
  if (crs.startsWith('+') || !/^(unknown|unnamed|)$/i.test(name ?? '')) return describe(name ?? crs);
  const [, method] = /(?:PROJECTION|METHOD)\["([^"]*)"/.exec(crs) ?? [];
  return `a ${method ? `${method.replaceAll('_', ' ')} ` : ''}system with no EPSG code`;
}

async function systemOf(crs: string): Promise<System | undefined> {
  return (await definitions()).systemOf(checkCrs(crs));
}

/** What a file says of its system: the EPSG code if one fits, else the text, and undefined if it is not understood. */
export async function identifyCrs(given: unknown): Promise<string | undefined> {
  const text = tidyCrs(given);
  if (text === undefined || text.startsWith('EPSG:')) return text;
  const system = await systemOf(text);
  const code = system && (await definitions()).codeOf(system);
  return code ? `EPSG:${code}` : system && text;
}

/** A GeoTIFF's system. Its `code` counts unless the keys give it another unit. */
export async function crsOfGeoKeys(keys: GeoKeys, geographic: boolean, code?: number): Promise<string | undefined> {
  const named = code === undefined ? undefined : `EPSG:${code}`;
  if (named && (geographic || keys.ProjLinearUnitsGeoKey === undefined)) return named;
  const { formatWkt, systemOfGeoKeys } = await definitions();
  const system = systemOfGeoKeys(keys, geographic);
  return system && !system.code ? identifyCrs(formatWkt(system)) : named;
}

/** The system that a user gave, as `identifyCrs` has it. One that cannot be that of a map is an error. */
export async function givenCrs(crs: unknown): Promise<string> {
  const found = await identifyCrs(checkCrs(crs));
  if (found === WGS84) return found;
  if (found === undefined || (await definitions()).lacksMap(epsgCode(found) ?? 0))
    throw invalidOption('crs', 'a projected or geographic system, whole and valid', crs);
  return found;
}

/** Whether the system's coordinates are longitude and latitude in degrees. Undefined for a code that is not in the table. */
export async function isGeographic(crs: string): Promise<boolean | undefined> {
  if (crs === WGS84) return true;
  const system = await systemOf(crs);
  return system && system.geographic && system.unit === 1;
}

export async function canConvert(crs: string): Promise<boolean> {
  if (crs === WGS84) return true;
  const system = await systemOf(crs);
  return system !== undefined && (await definitions()).projector(system) !== undefined;
}

/** How a file names a system. For a code that is not in the table, only that is known. */
export interface CrsLabel {
  /** Of its horizontal part. */
  readonly code?: number;
  readonly wkt?: string;
  readonly geographic?: boolean;
  /** In meters, if it is projected. */
  readonly unit?: number;
}

export async function labelOf(crs: string): Promise<CrsLabel> {
  const system = await systemOf(crs);
  if (!system) return { code: epsgCode(crs) };
  const { code, geographic, unit } = system;
  const isOwnText = /^(PROJCS|GEOGCS)/.test(crs) || (!system.parameters && !code);
  const wkt = isOwnText ? crs : system.parameters && (await definitions()).formatWkt(system);
  return { code, wkt, geographic, unit };
}

export type Projection = (position: readonly number[]) => [number, number];

/** Takes [x, y] from one system to another. A place that the other cannot show becomes NaN. */
export async function projection(from: string, to: string): Promise<Projection> {
  if (checkCrs(from) === checkCrs(to)) return ([x, y]) => [x, y];
  for (const crs of [from, to]) {
    if (await canConvert(crs)) continue;
    throw new AquifoldError(
      'unsupported',
      `Aquifold cannot convert coordinates of ${crsName(checkCrs(crs))}. Bring all files into one system first, with ogr2ogr or gdalwarp.`,
    );
  }
  return (await definitions()).converter((await systemOf(from))!, (await systemOf(to))!) as Projection;
}

/** Whether two systems put a place, given in the first, within `distance` of each other in its own units. */
export async function agreeAt(
  first: string,
  second: string,
  place: readonly number[],
  distance: number,
): Promise<boolean> {
  if (first === second) return true;
  if (!(await canConvert(first)) || !(await canConvert(second))) return false;
  return (await projection(first, second))(place).every((value, axis) => Math.abs(value - place[axis]) <= distance);
}

/** Says how far off a conversion may be near this place, given in the first system, if that is far. */
export async function conversionWarnings(from: string, to: string, place: readonly number[]): Promise<Warning[]> {
  if (from === to) return [];
  const { isSameDatum, projector, shiftError } = await definitions();
  const [source, target] = [(await systemOf(from))!, (await systemOf(to))!];
  if (isSameDatum(source.datum, target.datum)) return [];
  const degrees = projector(source)!.inverse(place);
  const [first, second] = [source, target].map(({ datum }) => shiftError(datum, degrees));
  if (first + second <= TOLERATED_ERROR) return [];
  const { name } = (first > second ? source : target).datum.base;
  const size = first + second < 500 ? `about ${rounded(first + second, 2)} m` : 'some hundred meters';
  const cause = Number.isFinite(first + second) ? 'is known only roughly here' : 'is not known';
  const message = `Places converted from ${crsName(from)} to ${crsName(to)} may be ${size} off, because the shift of the datum ${describe(name)} ${cause}.`;
  return [warning('datum-shift', message)];
}

/**
 * Whether a place lies near the area that its system is meant for. With `inDegrees`, the place is a longitude and a
 * latitude. Undefined if the area is not known.
 */
export async function isWithinArea(
  crs: string,
  place: readonly number[],
  inDegrees = false,
): Promise<boolean | undefined> {
  if (crs === WGS84) return true;
  const { degreesOutside, projector } = await definitions();
  const system = await systemOf(crs);
  const degrees = inDegrees ? place : system && projector(system)?.inverse(place);
  return system?.area && degrees && degreesOutside(system.area, degrees) <= TOLERATED_DEGREES;
}

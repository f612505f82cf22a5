// A coordinate system, however it was given, and those of the EPSG table.
import { COMPOUNDS, DATUMS, PROJECTIONS, SYSTEMS } from './epsg-table.js';

/** West, south, east and north, in degrees. East is over 180 for an area that crosses that meridian. */
export type Area = readonly number[];

/** A Helmert transformation to WGS 84. */
export interface Shift {
  readonly area: Area;
  /** In meters. */
  readonly accuracy: number;
  /** As PROJ's +towgs84. */
  readonly parameters: readonly number[];
}

export interface Datum {
  readonly code?: number;
  readonly name: string;
  /** The code and name of the system of its longitudes and latitudes. */
  readonly base: { readonly code?: number; readonly name: string };
  readonly ellipsoid: string;
  readonly radius: number;
  /** Zero for a sphere. */
  readonly inverseFlattening: number;
  /** The prime meridian, in degrees east of Greenwich. */
  readonly meridian: number;
  /** The best first. */
  readonly shifts: readonly Shift[];
}

/** PROJ's parameters of the projection alone, in degrees and meters. A flag's value is `true`. */
export type Parameters = Record<string, string | number | true>;

export interface System {
  readonly code?: number;
  readonly name: string;
  readonly datum: Datum;
  readonly geographic: boolean;
  /** Missing for a method that is not known here. */
  readonly parameters?: Parameters;
  /** In meters, or in degrees if geographic. */
  readonly unit: number;
  /** Where it is meant to be used. */
  readonly area?: Area;
  readonly deprecated?: boolean;
}

export const WORLD: Area = [-180, -90, 180, 90];
export const LONGITUDE_LATITUDE: Parameters = { proj: 'longlat' };

/** Only the letters and digits, in lower case. */
export const bareName = (name: unknown): string =>
  String(name)
    .toLowerCase()
    .replace(/[^a-z\d+]/g, '');

export function parseParameters(text: string): Parameters {
  return Object.fromEntries(
    Array.from(text.matchAll(/(?:^|\s)\+?(\w+)(?:=(\S+))?/g), ([, key, value]) => [
      key,
      value === undefined ? true : Number.isNaN(Number(value)) ? value : Number(value),
    ]),
  );
}

export const formatParameters = (parameters: Parameters): string =>
  Object.entries(parameters)
    .map(([key, value]) => (value === true ? `+${key}` : `+${key}=${value}`))
    .join(' ');

const numbersOf = (text: string): number[] => text.split(' ').map(Number);
const indexes = new Map<string, Map<string, string[]>>();

/** The fields of each line, by its code. */
function indexOf(table: string): Map<string, string[]> {
  if (!indexes.has(table)) {
    const lines = table.split('\n').map((line) => line.split('|'));
    indexes.set(table, new Map(lines.map((fields) => [fields[0], fields])));
  }
  return indexes.get(table)!;
}

const linesOf = (table: string): string[][] => [...indexOf(table).values()];
const lineOf = (table: string, code: unknown): string[] | undefined => indexOf(table).get(String(code));

function datumOf([code, base, baseName, ellipsoid, radius, flattening, meridian, names, shifts]: string[]): Datum {
  return {
    code: Number(code),
    name: names.split(';')[0],
    base: { code: Number(base), name: baseName },
    ellipsoid,
    radius: Number(radius),
    inverseFlattening: Number(flattening),
    meridian: Number(meridian),
    shifts: (shifts ? shifts.split(';') : [])
      .map(numbersOf)
      .map((numbers) => ({ area: numbers.slice(0, 4), accuracy: numbers[4], parameters: numbers.slice(5) })),
  };
}

export function datumByCode(code: unknown): Datum | undefined {
  const line = lineOf(DATUMS, code);
  return line && datumOf(line);
}

/** By EPSG's or Esri's name for it, or else by the name of its geographic system. Some differ only in their meridian. */
export function datumByName(name: string, baseName: string, meridian: number): Datum | undefined {
  const plain = (text: string): string =>
    bareName(text.replace(/^(D|GCS)_|[ _]ensemble$|[ _]\(?(Paris|Ferro|Rome|Lisbon|Jakarta|Oslo)\)?$/gi, ''));
  const lines = linesOf(DATUMS);
  const [wanted, wantedBase] = [plain(name), plain(baseName)];
  const named = lines.filter((line) => line[7].split(';').some((each) => plain(each) === wanted));
  const found = (named.length > 0 ? named : lines.filter((line) => plain(line[2]) === wantedBase)).map(datumOf);
  // A deprecated datum shares its name with the one that replaced it, and has no shifts.
  found.sort((a, b) => b.shifts.length - a.shifts.length);
  return found.find((datum) => Math.abs(datum.meridian - meridian) < 1e-5) ?? (found[0] && { ...found[0], meridian });
}

export function projectionByCode(code: unknown): Parameters | undefined {
  const text = lineOf(PROJECTIONS, code)?.[1];
  return text ? parseParameters(text) : undefined;
}

function systemOf([code, name, datum, projection, unit, area, old]: string[], known = datumByCode(datum)!): System {
  return {
    code: Number(code),
    name,
    datum: known,
    geographic: projection === '',
    parameters: projection === '' ? LONGITUDE_LATITUDE : projectionByCode(projection),
    unit: Number(unit || 1),
    area: numbersOf(area),
    deprecated: old !== '',
  };
}

/** Whether the code is that of heights alone, or of axes through the Earth's center. */
export const lacksMap = (code: number): boolean => lineOf(COMPOUNDS, code)?.[1] === '0';

/** For a system with heights, its horizontal part. */
export function systemByCode(code: unknown): System | undefined {
  const line = lineOf(SYSTEMS, lineOf(COMPOUNDS, code)?.[1] ?? code);
  return line && systemOf(line);
}

export function systemsOn(datum: Datum): System[] {
  const own = datumByCode(datum.code);
  return linesOf(SYSTEMS).flatMap((line) => (Number(line[2]) === datum.code ? systemOf(line, own) : []));
}

/** How many degrees a place lies outside an area. */
export function degreesOutside([west, south, east, north]: Area, [longitude, latitude]: readonly number[]): number {
  const fromMiddle = longitude - (west + east) / 2;
  const across = Math.abs(fromMiddle - 360 * Math.round(fromMiddle / 360)) - (east - west) / 2;
  return Math.max(across, south - latitude, latitude - north, 0);
}

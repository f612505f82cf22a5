// The system that a code or a text stands for. This module brings the EPSG table and proj4js, so it loads on demand.
import proj4 from 'proj4';
import { projector } from './convert.js';
import { datumByCode, LONGITUDE_LATITUDE, parseParameters, systemByCode, systemsOn, type System } from './system.js';
import { customDatum, readWkt } from './wkt.js';

export { converter, isSameDatum, projector, shiftError } from './convert.js';
export { degreesOutside, lacksMap } from './system.js';
export { formatWkt } from './wkt.js';
export { systemOfGeoKeys } from './geo-keys.js';

/** The datums that PROJ text can name, with their codes. */
const DATUM_CODES: Record<string, number> = {
  wgs84: 6326,
  nad83: 6269,
  nad27: 6267,
  ggrs87: 6121,
  potsdam: 6314,
  carthage: 6223,
  hermannskogel: 6312,
  ire65: 6299,
  nzgd49: 6272,
  osgb36: 6277,
};
const WGS84_FLATTENING = 298.257223563;

function readProjText(text: string): System | undefined {
  const all = parseParameters(text);
  const { datum: datumName, ellps, a, b, rf, f, R, pm, units, to_meter, towgs84, nadgrids, ...rest } = all;
  const { no_defs, wktext, type, vunits, geoidgrids, init, ...parameters } = rest;
  if (init) return systemByCode(/^epsg:(\d+)$/i.exec(String(init))?.[1]);
  const frame = Object.entries({ ellps, a: a ?? R, b: b ?? R, rf: f ? 1 / Number(f) : rf, pm, units, to_meter });
  const given = frame.flatMap(([key, value]) => (value === undefined ? [] : [`+${key}=${value}`]));
  const parsed = new proj4.Proj(`+proj=longlat ${given.join(' ')}`) as unknown as Record<string, number | undefined>;
  const radius = parsed.a!;
  const inverseFlattening = parsed.sphere
    ? 0
    : b === undefined
      ? parsed.rf || radius / (radius - parsed.b!)
      : radius / (radius - Number(b));
  const unit = parsed.to_meter ?? (units === undefined || units === 'm' ? 1 : NaN);
  const meridian = ((parsed.from_greenwich ?? 0) * 180) / Math.PI;
  const isWgs84 = radius === 6378137 && Math.abs(inverseFlattening - WGS84_FLATTENING) < 1e-7;
  // proj4js takes an ellipsoid that it does not know for WGS 84's.
  if (Number.isNaN(unit + meridian) || (isWgs84 && ellps && !/^wgs84$/i.test(String(ellps)))) return undefined;
  const isWeb = parameters.proj === 'merc' && radius === 6378137 && inverseFlattening === 0;
  const shift = towgs84 === undefined ? undefined : String(towgs84).split(',').map(Number);
  const code = datumName ? DATUM_CODES[String(datumName).toLowerCase()] : isWeb || (isWgs84 && !shift) ? 6326 : 0;
  if (code === undefined || typeof parameters.proj !== 'string' || shift?.some(Number.isNaN)) return undefined;
  const facts = { name: 'unknown', ellipsoid: String(ellps ?? 'unknown'), radius, inverseFlattening, meridian };
  const datum = code ? { ...datumByCode(code)!, meridian } : customDatum(facts, shift);
  if (/^l(ong?lat|atlong?)$/.test(parameters.proj))
    return { name: 'unknown', datum, geographic: true, parameters: LONGITUDE_LATITUDE, unit: 1 };
  if (isWeb) parameters.proj = 'webmerc';
  return { name: 'unknown', datum, geographic: false, parameters, unit };
}

/** One run asks about the same few texts many times. */
const readTexts = new Map<string, System | undefined>();
const MAX_READ_TEXTS = 20;

/** `crs` is "EPSG:28992", well-known text or PROJ text. */
export function systemOf(crs: string): System | undefined {
  if (crs.startsWith('EPSG:')) return systemByCode(crs.slice(5));
  if (!readTexts.has(crs)) {
    if (readTexts.size >= MAX_READ_TEXTS) readTexts.clear();
    readTexts.set(crs, crs.startsWith('+') ? readProjText(crs) : readWkt(crs, readProjText));
  }
  return readTexts.get(crs);
}

const wordsOf = (name: string): string[] => [...new Set(name.toLowerCase().match(/[a-z]+|\d+/g))];

/** The code of a system of the table that puts places where this one does. Of several, the one with the likest name. */
export function codeOf(system: System): number | undefined {
  const own = projector(system);
  if (system.code !== undefined || system.datum.code === undefined || !own) return system.code;
  const isSame = (other: System): boolean => {
    if (other.geographic !== system.geographic || Math.abs(other.unit / system.unit - 1) > 1e-9) return false;
    const [west, south, east, north] = other.area!;
    const forward = projector(other)?.forward;
    return [0.2, 0.5, 0.9].every((share) => {
      const place = [west + share * (east - west), south + share * (north - south)];
      const [here, there] = [own.forward(place), forward?.(place) ?? []];
      return Math.abs(here[0] - there[0]) + Math.abs(here[1] - there[1]) < (system.geographic ? 1e-7 : 0.01);
    });
  };
  const words = wordsOf(system.name);
  const rank = ({ name, deprecated, code }: System): number =>
    (deprecated ? 100 : 0) +
    (code === system.datum.base.code ? -50 : 0) +
    wordsOf(name).reduce((sum, word) => sum + (words.includes(word) ? -1 : 1), 0);
  return systemsOn(system.datum)
    .filter(isSame)
    .sort((a, b) => rank(a) - rank(b))[0]?.code;
}

// A GeoTIFF's own description of a system that has no EPSG code.
import { datumByCode, LONGITUDE_LATITUDE, projectionByCode, systemByCode } from './system.js';
import type { Datum, Parameters, System } from './system.js';
import { customDatum, methodParameters } from './wkt.js';

export type GeoKeys = Partial<Record<string, unknown>>;

/** By ProjCoordTransGeoKey. */
const METHODS: Record<number, string> = {
  1: 'Transverse_Mercator',
  3: 'Hotine_Oblique_Mercator',
  7: 'Mercator',
  8: 'Lambert_Conformal_Conic_2SP',
  9: 'Lambert_Conformal_Conic_1SP',
  10: 'Lambert_Azimuthal_Equal_Area',
  11: 'Albers_Conic_Equal_Area',
  12: 'Azimuthal_Equidistant',
  13: 'Equidistant_Conic',
  14: 'Stereographic',
  15: 'Polar_Stereographic',
  16: 'Oblique_Stereographic',
  17: 'Equirectangular',
  18: 'Cassini_Soldner',
  22: 'Polyconic',
  24: 'Sinusoidal',
  26: 'New_Zealand_Map_Grid',
  27: 'Transverse_Mercator_South_Orientated',
  28: 'Cylindrical_Equal_Area',
  9815: 'Hotine_Oblique_Mercator_Azimuth_Center',
};
/** For each of PROJ's parameters, the keys that may hold it. */
const KEYS = {
  lat_0: ['NatOriginLat', 'FalseOriginLat', 'CenterLat'],
  lon_0: ['StraightVertPoleLong', 'NatOriginLong', 'FalseOriginLong', 'CenterLong'],
  lat_1: ['StdParallel1'],
  lat_2: ['StdParallel2'],
  alpha: ['AzimuthAngle'],
  gamma: ['RectifiedGridAngle'],
  k: ['ScaleAtNatOrigin', 'ScaleAtCenter'],
  x_0: ['FalseEasting', 'FalseOriginEasting', 'CenterEasting'],
  y_0: ['FalseNorthing', 'FalseOriginNorthing', 'CenterNorthing'],
};
/** In meters, by EPSG's code. */
const UNITS: Record<number, number> = { 9001: 1, 9002: 0.3048, 9003: 1200 / 3937, 9036: 1000 };
const ELLIPSOIDS: Record<number, number[]> = { 7019: [6378137, 298.257222101], 7030: [6378137, 298.257223563] };

function readDatum(keys: GeoKeys): Datum | undefined {
  const known = systemByCode(keys.GeographicTypeGeoKey)?.datum ?? datumByCode(keys.GeogGeodeticDatumGeoKey);
  if (known) return known;
  const [usualRadius, usualFlattening] = ELLIPSOIDS[Number(keys.GeogEllipsoidGeoKey)] ?? [];
  const radius = Number(keys.GeogSemiMajorAxisGeoKey ?? usualRadius);
  const ofAxes = radius / (radius - Number(keys.GeogSemiMinorAxisGeoKey));
  const inverseFlattening = Number(
    keys.GeogInvFlatteningGeoKey ?? (Number.isFinite(ofAxes) ? ofAxes : (usualFlattening ?? 0)),
  );
  const facts = { name: 'unknown', ellipsoid: 'unknown', radius, inverseFlattening };
  const shift = keys.GeogTOWGS84GeoKey ? Array.from(keys.GeogTOWGS84GeoKey as ArrayLike<number>) : undefined;
  return radius > 0
    ? customDatum({ ...facts, meridian: Number(keys.GeogPrimeMeridianLongGeoKey ?? 0) }, shift)
    : undefined;
}

/** Undefined if the keys do not say enough, or name a method that is not known here. */
export function systemOfGeoKeys(keys: GeoKeys, geographic: boolean): System | undefined {
  const unit = UNITS[Number(keys.ProjLinearUnitsGeoKey ?? 9001)] ?? Number(keys.ProjLinearUnitSizeGeoKey);
  const named = geographic ? undefined : systemByCode(keys.ProjectedCSTypeGeoKey);
  if (named) return Math.abs(unit / named.unit - 1) > 1e-9 ? { ...named, code: undefined, unit } : named;
  const datum = readDatum(keys);
  if (!datum) return undefined;
  const name = String(keys.GTCitationGeoKey ?? keys.PCSCitationGeoKey ?? 'unknown').replace(/^PCS Name = |\|.*/gs, '');
  if (geographic) return { name, datum, geographic, parameters: LONGITUDE_LATITUDE, unit: 1 };
  const given: Parameters = {};
  for (const [key, names] of Object.entries(KEYS)) {
    const value = names.map((each) => keys[`Proj${each}GeoKey`]).find((each) => each !== undefined);
    if (value !== undefined) given[key] = Number(value) * (/^[xy]_0$/.test(key) ? unit : 1);
  }
  const method = METHODS[Number(keys.ProjCoordTransGeoKey)];
  const parameters = method ? methodParameters(method, given) : projectionByCode(keys.ProjectionGeoKey);
  return parameters && unit > 0 ? { name, datum, geographic, parameters, unit } : undefined;
}

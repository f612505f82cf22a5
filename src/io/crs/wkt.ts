// Coordinate systems in well-known text: GDAL's, Esri's and the second version. proj4js reads these too, but it takes
// some of their methods for others and knows few datums, so it is given only PROJ's parameters.
import { bareName, datumByName, formatParameters, LONGITUDE_LATITUDE, systemByCode, WORLD } from './system.js';
import type { Datum, Parameters, System } from './system.js';

type Node = [keyword: string, ...children: (string | number | Node)[]];

const DEGREE = Math.PI / 180;

/** For each of PROJ's parameters: its usual name in the first version, and what its other names match. */
const PARAMETERS: Record<string, [string, RegExp]> = {
  lat_0: ['latitude_of_origin', /^(latitudeof(center|(natural|false)?origin|projectioncentre)|centralparallel)$/],
  lon_0: ['central_meridian', /^(centralmeridian|longitudeof(center|(natural|false)?origin|projectioncentre))$/],
  lat_1: ['standard_parallel_1', /^(standardparallel1|latitudeof(1st)?standardparallel)$/],
  lat_2: ['standard_parallel_2', /^(standardparallel2|latitudeof2ndstandardparallel)$/],
  alpha: ['azimuth', /^(azimuth|colatitudeofconeaxis)/],
  gamma: ['rectified_grid_angle', /^(rectifiedgridangle|anglefromrectified|xyplanerotation)/],
  k: ['scale_factor', /^scalefactor/],
  x_0: ['false_easting', /^(falseeasting|eastingat)/],
  y_0: ['false_northing', /^(falsenorthing|northingat)/],
  h_0: ['height', /^(height|projectionplaneoriginheight)$/],
  // These three only restate their method.
  fixed: ['', /pseudostandardparallel|^auxiliaryspheretype$|^[xy]scale$/],
};

const trueScale = ({ lat_1, ...rest }: Parameters): Parameters => ({ ...rest, ...(lat_1 && { lat_ts: lat_1 }) });

function polar({ lat_0, lat_1, ...rest }: Parameters): Parameters {
  const latitude = Number(lat_1 ?? lat_0);
  return { ...rest, lat_0: latitude < 0 ? -90 : 90, ...(Math.abs(latitude) < 90 && { lat_ts: latitude }) };
}

function oblique({ lon_0, ...rest }: Parameters): Parameters {
  const { alpha, gamma = alpha, ...others } = rest;
  if (alpha === 90 && gamma === 90 && !rest.no_uoff) return { ...others, lon_0, proj: 'somerc' };
  return { ...rest, gamma, lonc: lon_0 };
}

/** The first version's name, what the other names match, PROJ's text, and any change to the parameters. */
const METHODS: [string, RegExp, Parameters, ((given: Parameters) => Parameters)?][] = [
  ['Transverse_Mercator_South_Orientated', /southorientated$/, { proj: 'tmerc', axis: 'wsu' }],
  [
    'Transverse_Mercator',
    /^(transversemercator(complex)?|gausskruger)$/,
    { proj: 'tmerc' },
    // Esri turns the axes round with a negative scale.
    (given) => (Number(given.k) < 0 ? { ...given, k: -given.k, axis: 'wsu' } : given),
  ],
  [
    'Lambert_Conformal_Conic_2SP',
    /^lambert(conformalconic|conicconformal)([12]sp)?$/,
    { proj: 'lcc' },
    (given) => ({ lat_1: given.lat_0, ...given }),
  ],
  ['Albers_Conic_Equal_Area', /^albers/, { proj: 'aea' }],
  ['Lambert_Azimuthal_Equal_Area', /^lambertazimuthalequalarea$/, { proj: 'laea' }],
  ['Azimuthal_Equidistant', /azimuthalequidistant$/, { proj: 'aeqd' }],
  ['Equidistant_Conic', /^equidistantconic$/, { proj: 'eqdc' }],
  ['Polar_Stereographic', /^polarstereographic(variant[ab])?$|^stereographic.*pole$/, { proj: 'stere' }, polar],
  ['Stereographic', /^stereographic$/, { proj: 'stere' }],
  ['Oblique_Stereographic', /^(oblique|double)stereographic$/, { proj: 'sterea' }],
  ['', /pseudomercator$|^mercatorauxiliarysphere$/, { proj: 'webmerc' }],
  ['Mercator_1SP', /^mercator([12]sp|variant[ab])?$/, { proj: 'merc' }, trueScale],
  [
    'Hotine_Oblique_Mercator',
    /^hotineobliquemercator(varianta|azimuthnaturalorigin)?$|^rectifiedskeworthomorphicnaturalorigin$/,
    { proj: 'omerc', no_uoff: true },
    oblique,
  ],
  [
    'Hotine_Oblique_Mercator_Azimuth_Center',
    /^(hotine)?obliquemercator(variantb|azimuthcenter)?$|^rectifiedskeworthomorphiccenter$/,
    { proj: 'omerc' },
    oblique,
  ],
  ['Cassini_Soldner', /^cassini(soldner)?$/, { proj: 'cass' }],
  ['Polyconic', /^(american)?polyconic$/, { proj: 'poly' }],
  ['Equirectangular', /^(equirectangular|equidistantcylindrical|platecarree)$/, { proj: 'eqc' }, trueScale],
  ['Cylindrical_Equal_Area', /^((lambert)?cylindricalequalarea|behrmann)$/, { proj: 'cea' }, trueScale],
  ['Krovak', /^krovak(northorientated)?$/, { proj: 'krovak' }, ({ gamma, ...rest }) => rest],
  ['New_Zealand_Map_Grid', /^newzealandmapgrid$/, { proj: 'nzmg' }],
  ['Sinusoidal', /^sinusoidal$/, { proj: 'sinu' }],
  ['Mollweide', /^mollweide$/, { proj: 'moll' }],
  ['', /^equalearth$/, { proj: 'eqearth' }],
  ['', /^(colombiaurban|igacplanocartesiano)$/, { proj: 'col_urban' }],
];

/** PROJ's parameters, from a method's name and the parameters that go with it. */
export function methodParameters(method: string, given: Parameters): Parameters | undefined {
  const [, , own, change = (same: Parameters) => same] =
    METHODS.find(([, names]) => names.test(bareName(method))) ?? [];
  return own && change({ ...own, ...given });
}

/** The text is JSON once its brackets are moved and its words quoted. */
function parse(text: string): Node | undefined {
  const json = text.replace(/"((?:[^"]|"")*)"|([a-z]\w*)\s*[[(]|[\])]|[^\s,"[\]()]+/gi, (token, quoted, keyword) => {
    if (quoted !== undefined) return JSON.stringify(quoted.replaceAll('""', '"'));
    if (keyword) return `["${keyword.toUpperCase()}",`;
    return /^[\])]$/.test(token) ? ']' : JSON.stringify(Number.isFinite(Number(token)) ? Number(token) : token);
  });
  try {
    // Esri lists a vertical system after the horizontal one.
    return JSON.parse(`[${json}]`)[0];
  } catch {
    return undefined;
  }
}

const childrenOf = (node: Node | undefined, keywords: RegExp): Node[] =>
  (node ?? []).filter((child) => Array.isArray(child) && keywords.test(child[0])) as Node[];
const childOf = (node: Node | undefined, keywords: RegExp): Node | undefined => childrenOf(node, keywords)[0];

/** The first with such a keyword, at any depth. */
function find(node: Node, keywords: RegExp): Node | undefined {
  if (keywords.test(node[0])) return node;
  for (const child of childrenOf(node, /./)) {
    const found = find(child, keywords);
    if (found) return found;
  }
  return undefined;
}

const codeOf = (node: Node): unknown => childrenOf(node, /^(AUTHORITY|ID)$/).find((id) => id[1] === 'EPSG')?.[2];

/** In meters or radians. */
function unitOf(node: Node | undefined): number | undefined {
  const unit = childOf(node, /UNIT$/) ?? childOf(childOf(node, /^AXIS$/), /UNIT$/);
  return unit && Number(unit[2]);
}

/** Units are written with few digits, which must not turn 90° into 89.999…°. */
const inDegrees = (radians: number): number => Number((radians / DEGREE).toPrecision(12));

/** What a datum of no known name is taken for. Those on a sphere or on GRS 80 lie within a few meters of WGS 84. */
export function customDatum(facts: Omit<Datum, 'shifts' | 'base'>, shift?: readonly number[]): Datum {
  const isModern = Math.abs(facts.radius - 6378137) < 0.01 || facts.inverseFlattening === 0;
  const parameters = shift ?? (isModern ? [0, 0, 0] : undefined);
  return { ...facts, base: { name: facts.name }, shifts: parameters ? [{ area: WORLD, accuracy: 0, parameters }] : [] };
}

function readDatum(base: Node): Datum | undefined {
  const [datum, ellipsoid] = [childOf(base, /DATUM$|^ENSEMBLE$/), find(base, /^(SPHEROID|ELLIPSOID)$/)];
  if (!datum || !ellipsoid) return undefined;
  const prime = childOf(base, /^PRIMEM/);
  const meridian = inDegrees(Number(prime?.[2] ?? 0) * (unitOf(prime) ?? DEGREE));
  const [name, radius] = [String(datum[1]), Number(ellipsoid[2]) * (unitOf(ellipsoid) ?? 1)];
  const known = systemByCode(codeOf(base))?.datum ?? datumByName(name, String(base[1]), meridian);
  if (known && Math.abs(known.radius - radius) < 1) return known;
  const facts = { name, ellipsoid: String(ellipsoid[1]), radius, inverseFlattening: Number(ellipsoid[3]), meridian };
  return customDatum(
    facts,
    childOf(datum, /^TOWGS84$/)
      ?.slice(1)
      .map(Number),
  );
}

function readProjection(node: Node, base: Node): Parameters | undefined {
  const holder = childOf(node, /^CONVERSION$/) ?? node;
  const method = String(childOf(holder, /^(PROJECTION|METHOD)$/)?.[1]);
  const given: Parameters = {};
  for (const parameter of childrenOf(holder, /^PARAMETER$/)) {
    const key = Object.keys(PARAMETERS).find((each) => PARAMETERS[each][1].test(bareName(parameter[1])));
    const [value, unit] = [Number(parameter[2]), unitOf(parameter)];
    if (key === undefined) return undefined;
    if (/^[xyh]_0$/.test(key)) given[key] = value * (unit ?? unitOf(node) ?? 1);
    else if (key !== 'fixed') given[key] = key === 'k' ? value : inDegrees(value * (unit ?? unitOf(base) ?? DEGREE));
  }
  const startsSouth = /^south$/i.test(String(childOf(node, /^AXIS$/)?.[2])) || given.gamma === 0;
  return methodParameters(method, /^krovak/i.test(method) && startsSouth ? { ...given, axis: 'swu' } : given);
}

/** `readProj` is for a text that defers to PROJ's. Undefined if it is damaged, or has no place on the Earth. */
export function readWkt(text: string, readProj: (text: string) => System | undefined): System | undefined {
  const root = parse(text);
  if (!Array.isArray(root)) return undefined;
  const projected = find(root, /^PROJ(CS|CRS|ECTEDCRS)$/);
  const base = find(projected ?? root, /^(GEOGCS|(BASE)?GEO[GD]\w*CRS)$/);
  const node = projected ?? base;
  const known = node && systemByCode(codeOf(node));
  if (known || !node || !base) return known;
  const extension = childOf(node, /^EXTENSION$/);
  const datum = readDatum(base);
  if (!datum) return undefined;
  const name = String(node[1]);
  const deferred = extension?.[1] === 'PROJ4' ? readProj(String(extension[2])) : undefined;
  if (deferred) return { ...deferred, name, datum: datum.code ? datum : deferred.datum };
  if (projected)
    return { name, datum, geographic: false, parameters: readProjection(node, base), unit: unitOf(node) ?? 1 };
  return { name, datum, geographic: true, parameters: LONGITUDE_LATITUDE, unit: inDegrees(unitOf(node) ?? DEGREE) };
}

/** The method's name and its parameters, as the first version has them. */
function writtenMethod({ proj, axis, no_uoff, ...given }: Parameters): [string, Parameters] | undefined {
  if (proj === 'utm') {
    const origin = { lat_0: 0, lon_0: 6 * Number(given.zone) - 183, k: 0.9996 };
    return ['Transverse_Mercator', { ...origin, x_0: 500_000, y_0: given.south ? 10_000_000 : 0 }];
  }
  if (proj === 'somerc') return writtenMethod({ ...given, proj: 'omerc', alpha: 90, gamma: 90 });
  const { lat_ts, lonc, k_0, ...rest } = given;
  const numbers: Parameters = { ...rest, ...(lonc !== undefined && { lon_0: lonc }), ...(k_0 && { k: k_0 }) };
  if (Object.keys(numbers).some((key) => !(key in PARAMETERS))) return undefined;
  if (proj === 'stere' && !axis)
    return Math.abs(Number(given.lat_0)) === 90
      ? ['Polar_Stereographic', { ...numbers, lat_0: lat_ts ?? given.lat_0 }]
      : ['Stereographic', numbers];
  if (proj === 'lcc' && !axis && numbers.lat_2 === undefined && numbers.lat_1 === numbers.lat_0) {
    const { lat_1, ...others } = numbers;
    return ['Lambert_Conformal_Conic_1SP', others];
  }
  const [name] = METHODS.find(([, , own]) => own.proj === proj && own.axis === axis && own.no_uoff === no_uoff) ?? [];
  if (!name || (proj === 'lcc' && (numbers.k ?? 1) !== 1)) return undefined;
  return lat_ts === undefined ? [name, numbers] : [name.replace('1SP', '2SP'), { ...numbers, lat_1: lat_ts }];
}

/** In the first version, which every GIS reads. A method that it lacks goes in as PROJ text, which GDAL reads. */
export function formatWkt({ code, name, datum, geographic, parameters = {}, unit }: System): string {
  const quoted = (text: string): string => `"${text.replace(/["|]/g, ' ')}"`;
  const authority = (own?: number): string => (own ? `,AUTHORITY["EPSG","${own}"]` : '');
  const { radius, inverseFlattening, meridian } = datum;
  const shift = datum.code === undefined && datum.shifts[0]?.parameters.some(Boolean) && datum.shifts[0].parameters;
  // The system of a datum with another meridian may be in grads.
  const base = geographic ? { code, name } : meridian === 0 ? datum.base : { name: datum.base.name };
  const geographicText = [
    `GEOGCS[${quoted(base.name)},DATUM[${quoted(datum.name.replace(/ ensemble$/, ''))}`,
    `SPHEROID[${quoted(datum.ellipsoid)},${radius},${inverseFlattening}]${shift ? `,TOWGS84[${shift}]` : ''}${authority(datum.code)}]`,
    `PRIMEM["${meridian === 0 ? 'Greenwich' : 'unnamed'}",${meridian}]`,
    `UNIT[${geographic && unit !== 1 ? `"unknown",${unit * DEGREE}` : '"degree",0.0174532925199433'}]${authority(base.code)}]`,
  ].join(',');
  if (geographic) return geographicText;
  const [method, numbers] = writtenMethod(parameters) ?? ['custom_proj4', {}];
  const isCentered = /Albers|Azimuthal|Equidistant_Conic|Hotine|Krovak|Sinusoidal/.test(method);
  const centered: Record<string, string> = { lat_0: 'latitude_of_center', lon_0: 'longitude_of_center' };
  const listed = Object.entries(numbers).map(([key, value]) => {
    const number = /^[xy]_0$/.test(key) ? Number((Number(value) / unit).toPrecision(15)) : value;
    return `PARAMETER["${(isCentered && centered[key]) || PARAMETERS[key][0]}",${number}],`;
  });
  const shape = inverseFlattening ? `+a=${radius} +rf=${inverseFlattening}` : `+R=${radius}`;
  const whole = `${formatParameters(parameters)} ${shape} +pm=${meridian} +to_meter=${unit}${shift ? ` +towgs84=${shift}` : ''}`;
  if (method === 'Krovak') listed.push('PARAMETER["pseudo_standard_parallel_1",78.5],');
  const extension = method === 'custom_proj4' ? `,EXTENSION["PROJ4","${whole}"]` : '';
  const axes = parameters.axis === 'wsu' && !extension ? ',AXIS["Y",WEST],AXIS["X",SOUTH]' : '';
  const unitName =
    unit === 1
      ? 'metre'
      : unit === 0.3048
        ? 'foot'
        : Math.abs(unit - 1200 / 3937) < 1e-12
          ? 'US survey foot'
          : 'unknown';
  return `PROJCS[${quoted(name)},${geographicText},PROJECTION["${method}"],${listed.join('')}UNIT["${unitName}",${unit}]${axes}${extension}${authority(code)}]`;
}

// From one system to another. proj4js does each projection and each shift of datum, and this chooses them.
import proj4 from 'proj4';
import { degreesOutside, formatParameters, type Datum, type Shift, type System } from './system.js';

export type Position = readonly number[];
export type Step = (position: Position) => Position;
/** To and from longitude and latitude. */
interface BothWays {
  inverse: Step;
  forward: Step;
}

const METERS_PER_DEGREE_OUTSIDE = 10;
const NOWHERE = [NaN, NaN];
/** proj4js would pass over these, or lacks them, and give a wrong place. */
const UNSUPPORTED = ['guam', 'hyperbolic', 'czech', 'geoc', 'lon_wrap', 'o_proj'];

const shapeOf = ({ radius, inverseFlattening }: Datum): string =>
  inverseFlattening ? `+a=${radius} +rf=${inverseFlattening}` : `+a=${radius} +b=${radius}`;

/** A place that has no image becomes NaN, in whichever way proj4js says so. */
function guarded(step: (position: number[]) => number[]): Step {
  return ([x, y]) => {
    try {
      const found = Number.isFinite(x + y) ? step([x, y]) : NOWHERE;
      return Number.isFinite(found[0]) && Number.isFinite(found[1]) ? found : NOWHERE;
    } catch {
      return NOWHERE;
    }
  };
}

/** Between a system's own coordinates and degrees from Greenwich on its datum. Undefined if that cannot be done. */
export function projector({ parameters, datum, geographic, unit }: System): BothWays | undefined {
  if (!parameters || UNSUPPORTED.some((key) => key in parameters)) return undefined;
  const { meridian } = datum;
  if (geographic) {
    const inverse = ([x, y]: Position): Position =>
      Math.abs(y * unit) <= 90 ? [x * unit + meridian, y * unit] : NOWHERE;
    return { inverse, forward: ([x, y]) => [(x - meridian) / unit, y / unit] };
  }
  const { axis = 'enu', ...own } = parameters;
  // These two take the ellipsoid's degrees for a sphere's, the second as GDAL and ArcGIS have it.
  const isWeb = own.proj === 'webmerc';
  const shape = shapeOf(isWeb || own.proj === 'eqc' ? { ...datum, inverseFlattening: 0 } : datum);
  const text = `${formatParameters(isWeb ? { ...own, proj: 'merc' } : own)} ${shape} +pm=${meridian} +to_meter=${unit}`;
  const order = 'ns'.includes(String(axis)[0]) ? [1, 0] : [0, 1];
  const signs = [0, 1].map((index) => ('ws'.includes(String(axis)[index]) ? -1 : 1));
  try {
    const converter = proj4(`+proj=longlat ${shape}`, text);
    const forward = guarded((position) => {
      const place = converter.forward(position);
      return order.map((from, index) => signs[index] * place[from]);
    });
    const inverse = guarded((position) => {
      const place = converter.inverse(order.map((from) => signs[from] * position[from]));
      return Math.abs(place[1]) <= 90 ? place : NOWHERE;
    });
    return { forward, inverse };
  } catch {
    return undefined;
  }
}

/** As PROJ does, the best of those that are meant for this place. Outside them all, the nearest. */
function shiftAt({ shifts }: Datum, place: Position): Shift | undefined {
  let [best, least] = [shifts[0], Infinity];
  for (let i = 0; i < shifts.length && least > 0; i++) {
    const distance = degreesOutside(shifts[i].area, place);
    if (distance < least) [best, least] = [shifts[i], distance];
  }
  return best;
}

/** How many meters the datum's shift may be off at a place. Beyond its area, that grows at a rate typical of old surveys. */
export function shiftError(datum: Datum, place: Position): number {
  const shift = shiftAt(datum, place);
  if (!shift) return Infinity;
  const outside = shift.parameters.some(Boolean) ? degreesOutside(shift.area, place) : 0;
  return shift.accuracy + METERS_PER_DEGREE_OUTSIDE * outside;
}

/** Forward is from the datum to WGS 84. */
function shifter(datum: Datum, direction: keyof BothWays): Step {
  const steps = new Map<Shift | undefined, Step>();
  const isModern = Math.abs(datum.radius - 6378137) < 0.01 || datum.inverseFlattening === 0;
  const stepOf = (shift?: Shift): Step => {
    if (!shift || (isModern && !shift.parameters.some(Boolean))) return (same) => same;
    const converter = proj4(`+proj=longlat ${shapeOf(datum)} +towgs84=${shift.parameters}`, 'WGS84');
    return guarded((position) => converter[direction](position));
  };
  return (place) => {
    const shift = shiftAt(datum, place);
    if (!steps.has(shift)) steps.set(shift, stepOf(shift));
    return steps.get(shift)!(place);
  };
}

export function isSameDatum(a: Datum, b: Datum): boolean {
  const key = (datum: Datum): unknown => datum.code ?? `${shapeOf(datum)} ${datum.shifts[0]?.parameters}`;
  return key(a) === key(b);
}

/**
 * To about a tenth of a millimeter. proj4js uses the engine's sines, whose last bits differ between Node and browsers,
 * and would otherwise show in every result.
 */
function roundedIn({ geographic, unit }: System): Step {
  const scale = geographic ? 1e9 : unit > 1 ? 1e7 : 1e4;
  return (position) => position.map((coordinate) => Math.round(coordinate * scale) / scale);
}

/** Both systems must have a `projector`. */
export function converter(from: System, to: System): Step {
  const [{ inverse }, { forward }] = [projector(from)!, projector(to)!];
  const rounded = roundedIn(to);
  if (isSameDatum(from.datum, to.datum)) return (position) => rounded(forward(inverse(position)));
  const [there, back] = [shifter(from.datum, 'forward'), shifter(to.datum, 'inverse')];
  return (position) => rounded(forward(back(there(inverse(position)))));
}

// Coordinate reference systems, by EPSG code.
import { invalidOption } from '../core/checks.js';
import { AquifoldError } from '../core/errors.js';

export const WGS84 = 'EPSG:4326';

/** The code in "EPSG:28992", "28992", or an OGC name such as "urn:ogc:def:crs:EPSG::28992". */
export function epsgCode(crs: unknown): number | undefined {
  if (/^(wgs ?84|.*\bCRS:?84)$/i.test(String(crs))) return 4326;
  const digits = /^(?:(?:.*[:/])?EPSG(?::[\d.]*:|\/0\/|:))?(\d{4,5})$/i.exec(String(crs).trim().slice(0, 200))?.[1];
  return Number(digits) >= 1024 && Number(digits) < 32767 ? Number(digits) : undefined;
}

export function checkCrs(crs: unknown): string {
  const code = epsgCode(crs);
  if (code === undefined) throw invalidOption('crs', 'an EPSG code, such as EPSG:28992', crs);
  return `EPSG:${code}`;
}

async function definitionOf(crs: string): Promise<string | undefined> {
  const { default: definitions } = await import('proj4-list');
  return definitions[checkCrs(crs)]?.[1] || undefined;
}

/** Whether the system's coordinates are longitude and latitude. Undefined for a code that is not in the table. */
export async function isGeographic(crs: string): Promise<boolean | undefined> {
  return (await definitionOf(crs))?.includes('+proj=longlat');
}

export type Projection = (position: readonly number[]) => [number, number];

/** Takes [x, y] from one system to another. A place that the other cannot show becomes NaN. */
export async function projection(from: string, to: string): Promise<Projection> {
  if (checkCrs(from) === checkCrs(to)) return ([x, y]) => [x, y];
  const unknown = (crs: string, cause?: unknown): Error =>
    new AquifoldError(
      'unsupported',
      `Aquifold cannot convert coordinates of ${crs}. Bring all files into one system first, with ogr2ogr or gdalwarp.`,
      { cause },
    );
  const [source, target] = await Promise.all([from, to].map(definitionOf));
  if (!source || !target) throw unknown(source ? to : from);
  const { default: proj4 } = await import('proj4');
  try {
    const converter = proj4(source, target);
    return ([x, y]) => {
      const [east, north] = Number.isFinite(x + y) ? converter.forward([x, y]) : [NaN, NaN];
      return Number.isFinite(east + north) ? [east, north] : [NaN, NaN];
    };
  } catch (cause) {
    throw unknown(`${from} to ${to}`, cause);
  }
}

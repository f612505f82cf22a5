// The lines in barriers as users give them. Nothing here uses the binary, so pictures can import it.
import { isObject } from './checks.js';
import { AquifoldError, describe } from './errors.js';

export type Line = (readonly number[])[];

export const invalidBarriers = (cause: string): AquifoldError =>
  new AquifoldError('invalid-data', `The barriers ${cause}.`);

/** A polygon's rings come out closed. */
export function linesOf(given: unknown, closed = false, depth = 0): Line[] {
  const { type, features, geometries, geometry, coordinates } = isObject(given)
    ? given
    : ({} as Record<string, unknown>);
  const parts =
    features ?? geometries ?? (geometry ? [geometry] : /Line|Polygon/.test(`${type}`) ? coordinates : given);
  if (Array.isArray(parts) && depth < 12) {
    closed ||= /Polygon/.test(`${type}`);
    if (typeof parts[0]?.[0] !== 'number') return parts.flatMap((part) => linesOf(part, closed, depth + 1));
    if (
      parts.length > 1 &&
      Array.from(parts).every((vertex) =>
        [0, 1].every((axis) => Number.isFinite(vertex?.[axis]) && Math.abs(vertex[axis]) < 1e20),
      )
    )
      return [closed ? [...parts, parts[0]] : parts];
  }
  throw invalidBarriers(
    `have ${describe(type ?? given)}. Expected lines of [x, y] vertices, or GeoJSON lines and polygons`,
  );
}

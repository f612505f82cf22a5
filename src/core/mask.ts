import type { Edges } from '../../bindings/space.js';
import { isObject } from './checks.js';
import { AquifoldError, describe, withCommas } from './errors.js';

const MAX_MASK_VERTICES = 5_000_000;

type Ring = readonly (readonly number[])[];

/** A geometry, a feature or a collection of either. It is checked when it is used. */
interface GeoJson {
  readonly type: string;
  readonly coordinates?: unknown;
  readonly geometry?: unknown;
  readonly properties?: unknown;
  readonly geometries?: unknown;
  readonly features?: unknown;
}

/**
 * One ring of [x, y] vertices; an outer ring followed by its holes; several such polygons; GeoJSON with polygons; or
 * `'hull'`, the convex hull of the model's samples in plan.
 */
export type Mask = Ring | readonly Ring[] | readonly (readonly Ring[])[] | GeoJson | 'hull';

function invalidMask(found: string): AquifoldError {
  return new AquifoldError(
    'invalid-data',
    `The mask has ${found}. Expected rings of at least three [x, y] vertices, or GeoJSON polygons.`,
  );
}

function polygonsOf(mask: unknown, depth: number): unknown[] {
  if (Array.isArray(mask)) {
    if (typeof mask[0]?.[0] === 'number') return [[mask]];
    return typeof mask[0]?.[0]?.[0] === 'number' ? [mask] : mask;
  }
  if (mask === 'hull') throw new AquifoldError('invalid-option', "The mask 'hull' needs samples. Give polygons.");
  if (!isObject(mask) || depth > 8) throw invalidMask(describe(mask));
  const parts = mask.type === 'Feature' ? [mask.geometry] : (mask.features ?? mask.geometries);
  if (Array.isArray(parts)) return parts.flatMap((part) => polygonsOf(part, depth + 1));
  if (mask.type !== 'Polygon' && mask.type !== 'MultiPolygon') throw invalidMask(`the type ${describe(mask.type)}`);
  return polygonsOf(mask.coordinates, depth + 1);
}

/** The checked rings of each polygon. With `wraps`, x is a longitude, and an edge takes the short way round. */
export function ringsOf(mask: Mask, wraps: boolean): [number, number][][][] {
  let count = 0;
  const polygons = polygonsOf(mask, 0).map((rings) => {
    if (!Array.isArray(rings)) throw invalidMask(`${describe(rings)} for a polygon`);
    let anchor: number | undefined;
    return Array.from(rings, (ring) => {
      if (!Array.isArray(ring) || ring.length < 3) throw invalidMask(`${describe(ring)} for a ring`);
      if ((count += ring.length) > MAX_MASK_VERTICES) {
        throw new AquifoldError(
          'too-large',
          `A mask can have at most ${withCommas(MAX_MASK_VERTICES)} vertices. Simplify it.`,
        );
      }
      let previous = anchor;
      let turns = 0;
      const vertices = Array.from(ring, (vertex: number[] | undefined): [number, number] => {
        if (!Number.isFinite(vertex?.[0]) || !Number.isFinite(vertex?.[1]))
          throw invalidMask(`${describe(vertex)} for a vertex`);
        const jump = vertex![0] - (previous ?? vertex![0]);
        // An edge of exactly 360° is how a band round the whole globe is written.
        if (wraps && Math.abs(jump) > 180 && Math.abs(jump) !== 360) turns += Math.round(jump / 360);
        previous = vertex![0];
        return [previous - 360 * turns, vertex![1]];
      });
      anchor ??= vertices[0][0];
      return vertices;
    });
  });
  if (count === 0) throw invalidMask('no polygon');
  return polygons.filter((rings) => rings.length > 0);
}

export function edgesOf(mask: Mask, wraps: boolean): Edges {
  const ends: number[] = [];
  const polygons: number[] = [];
  ringsOf(mask, wraps).forEach((rings, polygon) => {
    for (const vertices of rings) {
      vertices.forEach((vertex, index) => {
        ends.push(...vertex, ...vertices[(index + 1) % vertices.length]);
        polygons.push(polygon);
      });
    }
  });
  return { ends: Float64Array.from(ends), polygons: Int32Array.from(polygons) };
}

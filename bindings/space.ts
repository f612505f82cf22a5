import { Corner } from '../build/enums/space.js';
import { withArena, type Arena } from './arena.js';
import type { Pointer } from './pointer.js';

/** Lines in plan that nothing passes through, and the shortest ways round them. See assembly/space/barriers.ts. */
export interface Barriers {
  /** Each edge is x and y of its two ends: as the user gave them, and in the points' space with any continuations. */
  readonly given: Float64Array;
  readonly edges: Float64Array;
  readonly corners: Float64Array;
  readonly landmarks: Float64Array;
  readonly paths: Float64Array;
  readonly hair: number;
  /** How many hold samples. */
  readonly compartments: number;
  /** Whether they stand between any two samples. */
  readonly parting: boolean;
}

export const CORNER_SIZE = Corner.Count;

/** Cartesian points as the binary takes them: three axes, with zeros for those that the data lack. */
export interface Cartesian {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
  readonly barriers?: Barriers;
}

/** Each edge is x and y of its two ends. Edges of one polygon stand together. */
export interface Edges {
  readonly ends: Float64Array;
  readonly polygons: Int32Array;
}

export function putPoints(arena: Arena, { x, y, z, barriers }: Cartesian): Pointer<'Points'> {
  const points = arena.core.createPoints(arena.putDoubles(x), arena.putDoubles(y), arena.putDoubles(z), x.length);
  if (!barriers) return points;
  const rows = (numbers: Float64Array, width: number): [Pointer<'Doubles'>, number] => [
    arena.putDoubles(numbers),
    numbers.length / width,
  ];
  const { edges, corners, landmarks, paths, hair, compartments } = barriers;
  const ways = [
    ...rows(edges, 4),
    ...rows(corners, CORNER_SIZE),
    ...rows(landmarks, 2),
    arena.putDoubles(paths),
  ] as const;
  // The detours of the points themselves are remembered, and those of some thousand targets.
  arena.core.setBarriers(
    points,
    arena.core.createBarriers(...ways, hair, compartments, Math.min(x.length + 4096, 1 << 20)),
  );
  return points;
}

/** For each point, the number of its place among the distinct places, in order of first appearance. */
export function placeNumbers(points: Cartesian): Int32Array {
  return withArena((arena) => arena.getIntegers(arena.core.placeNumbers(putPoints(arena, points)), points.x.length));
}

export function averageByGroup(values: Float64Array, groups: Int32Array, groupCount: number): Float64Array {
  return withArena((arena) => {
    const means = arena.core.averageByGroup(
      arena.putDoubles(values),
      arena.putIntegers(groups),
      values.length,
      groupCount,
    );
    return arena.getDoubles(means, groupCount);
  });
}

export function sphereCenter(longitudes: Float64Array, latitudes: Float64Array): [number, number] {
  return withArena((arena) => {
    const center = arena.core.sphereCenter(
      arena.putDoubles(longitudes),
      arena.putDoubles(latitudes),
      longitudes.length,
    );
    const [longitude, latitude] = arena.getDoubles(center, 2);
    return [longitude, latitude];
  });
}

/** Longitudes (x) and latitudes (y) as km east, north and up from a center; or with `flat`, on an equal-area plane. */
export function embedOnSphere(points: Cartesian, center: readonly [number, number], flat = false): Cartesian {
  return withArena((arena) => {
    const count = points.x.length;
    const axes = [arena.putDoubles(points.x), arena.putDoubles(points.y), arena.doubles(count)] as const;
    arena.core.embedOnSphere(arena.core.createPoints(...axes, count), ...center, flat ? 1 : 0);
    const [x, y, z] = axes.map((axis) => arena.getDoubles(axis, count));
    return { x, y, z };
  });
}

/** 1 for each place inside the polygons. With `wraps`, x is a longitude. */
export function insideMask(edges: Edges, x: Float64Array, y: Float64Array, wraps: boolean): Int32Array {
  // Edges are made anew at each call, so caching them would only push models out.
  return withArena((arena) => {
    const { ends, polygons } = edges;
    const mask = arena.core.createMask(arena.putDoubles(ends), arena.putIntegers(polygons), polygons.length);
    const inside = arena.core.insideMask(mask, arena.putDoubles(x), arena.putDoubles(y), x.length, wraps ? 1 : 0);
    return arena.getIntegers(inside, x.length);
  });
}

/** For each target, the position of the nearest of the points. */
export function nearestRows(points: Cartesian, targets: Cartesian): Int32Array {
  return withArena((arena) =>
    arena.getIntegers(arena.core.nearestRows(putPoints(arena, points), putPoints(arena, targets)), targets.x.length),
  );
}

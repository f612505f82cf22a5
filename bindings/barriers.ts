import { Corner } from '../build/enums/space.js';
import { withArena } from './arena.js';
import { putPoints, type Barriers, type Cartesian } from './space.js';

/** Each compartment that holds a sample needs one. */
export const MAX_LANDMARKS = 256;

/**
 * Finds the ways round these edges. No way leads round the far end of those that `given` lacks. Null if the samples lie
 * in too many compartments.
 */
export function findWays(samples: Cartesian, walls: Pick<Barriers, 'given' | 'edges' | 'hair'>): Barriers | null {
  return withArena((arena) => {
    const { given, edges, hair } = walls;
    const [ends, count] = [arena.putDoubles(edges), edges.length / 4];
    const corners = arena.doubles(4 * count * Corner.Count);
    const cornerCount = arena.core.findCorners(ends, count, given.length / 4, hair, corners);
    const [landmarks, paths] = [2, cornerCount].map((each) => arena.doubles(each * MAX_LANDMARKS));
    const barriers = arena.core.createBarriers(
      ends,
      count,
      corners,
      cornerCount,
      landmarks,
      MAX_LANDMARKS,
      paths,
      hair,
      1,
      1,
    );
    const found = arena.core.findLandmarks(putPoints(arena, samples), barriers, corners, cornerCount, landmarks, paths);
    const [landmarkCount, compartments, parting] = arena.getIntegers(found, 3);
    if (landmarkCount === 0) return null;
    return {
      ...walls,
      corners: arena.getDoubles(corners, cornerCount * Corner.Count),
      landmarks: arena.getDoubles(landmarks, 2 * landmarkCount),
      paths: arena.getDoubles(paths, landmarkCount * cornerCount),
      compartments,
      parting: parting > 0,
    };
  });
}

/** A number for each point's compartment, or −1 if that holds no sample. */
export function compartmentsOf(points: Cartesian & { barriers: Barriers }): Int32Array {
  return withArena((arena) => arena.getIntegers(arena.core.compartmentsOf(putPoints(arena, points)), points.x.length));
}

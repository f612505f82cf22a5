import { Doubles, Integers } from '../memory/arrays';
import { Barriers } from './barriers';
import { numberPlaces } from './duplicates';
import { KdTree } from './kd-tree';
import { Mask } from './mask';
import { Metric, RADIANS_PER_DEGREE } from './metric';
import { NeighborSearch } from './neighbor-search';
import { Points } from './points';
import { flatten, toLocalKilometers } from './sphere';

export function createPoints(x: Doubles, y: Doubles, z: Doubles, count: i32): Points {
  return new Points(x, y, z, count);
}

export function createBarriers(
  edges: Doubles,
  edgeCount: i32,
  corners: Doubles,
  cornerCount: i32,
  landmarks: Doubles,
  landmarkCount: i32,
  paths: Doubles,
  hair: f64,
  compartments: i32,
  capacity: i32,
): Barriers {
  return new Barriers(
    edges,
    edgeCount,
    corners,
    cornerCount,
    landmarks,
    landmarkCount,
    paths,
    hair,
    compartments,
    capacity,
  );
}

export function setBarriers(points: Points, barriers: Barriers): void {
  points.barriers = barriers;
}

export function createSearch(
  points: Points,
  anisotropy: Doubles,
  count: i32,
  radius: f64,
  perOctant: i32,
): NeighborSearch {
  return new NeighborSearch(new KdTree(points, Metric.from(anisotropy)), count, radius, perOctant);
}

export function limitPerHole(search: NeighborSearch, holes: Integers, perHole: i32): void {
  search.holes = holes;
  search.perHole = perHole;
  search.byDistanceAlone = false;
}

export function placeNumbers(points: Points): Integers {
  return numberPlaces(points);
}

export function averageByGroup(values: Doubles, groups: Integers, count: i32, groupCount: i32): Doubles {
  const means = Doubles.zeros(groupCount);
  const sizes = Integers.zeros(groupCount);
  for (let i = 0; i < count; i++) {
    const group = groups[i];
    sizes[group] += 1;
    means[group] += (values[i] - means[group]) / sizes[group];
  }
  return means;
}

/** Longitude and latitude of the mean direction from the Earth's center. */
export function sphereCenter(longitudes: Doubles, latitudes: Doubles, count: i32): Doubles {
  let x = 0.0,
    y = 0.0,
    z = 0.0;
  for (let i = 0; i < count; i++) {
    const fromAxis = Math.cos(latitudes[i] * RADIANS_PER_DEGREE);
    x += fromAxis * Math.cos(longitudes[i] * RADIANS_PER_DEGREE);
    y += fromAxis * Math.sin(longitudes[i] * RADIANS_PER_DEGREE);
    z += Math.sin(latitudes[i] * RADIANS_PER_DEGREE);
  }
  const center = Doubles.uninitialized(2);
  center[0] = Math.atan2(y, x) / RADIANS_PER_DEGREE;
  center[1] = Math.atan2(z, sqrt(x * x + y * y)) / RADIANS_PER_DEGREE;
  return center;
}

export function embedOnSphere(points: Points, centerLongitude: f64, centerLatitude: f64, flat: bool): void {
  toLocalKilometers(points, centerLongitude, centerLatitude);
  if (flat) flatten(points);
}

export function createMask(edges: Doubles, polygonOfEdge: Integers, edgeCount: i32): Mask {
  return new Mask(edges, polygonOfEdge, edgeCount);
}

/** 1 for each place in the mask. With `wraps`, x is a longitude and also counts 360° to either side. */
export function insideMask(mask: Mask, x: Doubles, y: Doubles, count: i32, wraps: bool): Integers {
  const inside = Integers.uninitialized(count);
  for (let i = 0; i < count; i++) {
    inside[i] = i32(
      mask.contains(x[i], y[i]) || (wraps && (mask.contains(x[i] - 360, y[i]) || mask.contains(x[i] + 360, y[i]))),
    );
  }
  return inside;
}

/** For each target, the index of the nearest point. */
export function nearestRows(points: Points, targets: Points): Integers {
  const search = new NeighborSearch(new KdTree(points, Metric.euclidean()), 1, Infinity, 0);
  const rows = Integers.uninitialized(targets.count);
  for (let i = 0; i < targets.count; i++) {
    search.find(targets.x[i], targets.y[i], targets.z[i]);
    rows[i] = search.indices[0];
  }
  return rows;
}

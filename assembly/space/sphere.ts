// Longitude and latitude become Cartesian km, so distances are chords, under which every 3-D variogram stays valid.
import { RADIANS_PER_DEGREE } from './metric';
import { Points } from './points';

/** The mean radius of the WGS 84 ellipsoid, in km. */
export const EARTH_RADIUS: f64 = 6371.0088;

/** Into [−180, 180), so that one meridian has one value. */
function wrapped(longitude: f64): f64 {
  return longitude - 360 * floor((longitude + 180) / 360);
}

/** Turns longitudes (x) and latitudes (y), in place, into km east, north and up from a center on the surface. */
export function toLocalKilometers(points: Points, centerLongitude: f64, centerLatitude: f64): void {
  const centerSine = Math.sin(centerLatitude * RADIANS_PER_DEGREE);
  const centerCosine = Math.cos(centerLatitude * RADIANS_PER_DEGREE);
  for (let i = 0; i < points.count; i++) {
    const longitude = (wrapped(points.x[i]) - centerLongitude) * RADIANS_PER_DEGREE;
    const latitude = points.y[i] * RADIANS_PER_DEGREE;
    const fromAxis = abs(points.y[i]) == 90 ? 0 : EARTH_RADIUS * Math.cos(latitude);
    const alongAxis = EARTH_RADIUS * Math.sin(latitude);
    const outward = fromAxis * Math.cos(longitude);
    const north = alongAxis * centerCosine - outward * centerSine;
    const up = alongAxis * centerSine + outward * centerCosine - EARTH_RADIUS;
    points.set(i, fromAxis * Math.sin(longitude), north, up);
  }
}

/** From `toLocalKilometers` onto Lambert's equal-area plane, which keeps each bearing and chord from the center. */
export function flatten(points: Points): void {
  for (let i = 0; i < points.count; i++) {
    const stretch = 1 / sqrt(max(1 + points.z[i] / (2 * EARTH_RADIUS), 1e-15));
    points.set(i, stretch * points.x[i], stretch * points.y[i], 0);
  }
}

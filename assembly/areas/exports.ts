import { BackTransform } from '../distribution/back-transform';
import { NormalScores } from '../kriging/transforms';
import { Doubles, Integers } from '../memory/arrays';
import { RADIANS_PER_DEGREE } from '../space/metric';
import { NeighborSearch } from '../space/neighbor-search';
import { Points } from '../space/points';

/** Of the WGS 84 ellipsoid: the equator's radius in km, and the squared eccentricity. */
const EQUATOR: f64 = 6378.137;
const FLATNESS: f64 = 0.00669437999014;

/** Turns latitudes, in place, into the km² of a square degree there. */
export function squareDegreeSizes(latitudes: Doubles, count: i32): void {
  for (let i = 0; i < count; i++) {
    const cosine = Math.cos(latitudes[i] * RADIANS_PER_DEGREE);
    const side = (EQUATOR * RADIANS_PER_DEGREE) / (1 - FLATNESS * (1 - cosine * cosine));
    latitudes[i] = side * side * (1 - FLATNESS) * cosine;
  }
}

/** 1 for each of the search's points that is a neighbor of some target. */
export function markNeighbors(search: NeighborSearch, targets: Points): Integers {
  const marks = Integers.zeros(search.tree.points.count);
  for (let i = 0; i < targets.count; i++)
    for (let k = search.find(targets.x[i], targets.y[i], targets.z[i]) - 1; k >= 0; k--) marks[search.indices[k]] = 1;
  return marks;
}

/**
 * Adds `count` cells to weighted sums over realizations. `errors` has a column for each of `fields` simulated errors of
 * kriging. At each cell they are scaled to its own variance, and each gives two realizations: the mean plus it and less
 * it. `sums` has a column for the values and one for each limit, with a row for each realization. `table` may be null.
 */
export function addRealizations(
  back: BackTransform,
  table: NormalScores,
  errors: Doubles,
  fields: i32,
  means: Doubles,
  variances: Doubles,
  weights: Doubles,
  count: i32,
  limits: Doubles,
  limitCount: i32,
  sums: Doubles,
): void {
  const rows = 2 * fields;
  for (let cell = 0; cell < count; cell++) {
    let squares = 0.0;
    for (let k = 0; k < fields; k++) squares += errors[k * count + cell] * errors[k * count + cell];
    const scale = squares > 0 ? sqrt((variances[cell] * fields) / squares) : 0;
    for (let row = 0; row < rows; row++) {
      const latent = means[cell] + (row & 1 ? -scale : scale) * errors[(row >> 1) * count + cell];
      const value = back.valueOf(changetype<usize>(table) != 0 ? table.valueOf(latent) : latent);
      sums[row] += weights[cell] * value;
      for (let k = 0; k < limitCount; k++) sums[(k + 1) * rows + row] += weights[cell] * f64(value > limits[k]);
    }
  }
}

import { Cholesky } from '../linalg/cholesky';
import { dot } from '../linalg/vectors';
import { normalDensity, normalProbability } from '../math/special';
import { Doubles, Integers } from '../memory/arrays';
import { KdTree } from '../space/kd-tree';
import { Metric } from '../space/metric';
import { NeighborSearch } from '../space/neighbor-search';
import { Points } from '../space/points';
import { Covariance } from '../variogram/covariance';

/** The variance of the surface's mean, as a share of its sill. It lets the mean follow the neighbors. */
const MEAN_VARIANCE: f64 = 1;
const JITTER: f64 = 1e-11;

function searchAmong(places: Points, first: i32, end: i32, neighbors: i32): NeighborSearch | null {
  if (first == end) return null;
  const some = new Points(places.x.from(first), places.y.from(first), places.z.from(first), end - first);
  return new NeighborSearch(new KdTree(some, Metric.euclidean()), neighbors, Infinity, 0);
}

/**
 * The base of a layer: `conformity` times the elevation of its top, plus a Gaussian field. The first places are
 * contacts. At the others the base is only known to lie above or below a level, and expectation propagation (Minka
 * 2001) replaces each such bound by a value with an error, so that kriging can take it.
 */
@final
export class Surface {
  /** After `krige`. */
  estimate: f64 = 0;
  variance: f64 = 0;

  /** Contacts and bounds are searched apart, so that many shallow holes do not hide the few deep ones. */
  private readonly contactSearch: NeighborSearch | null;
  private readonly boundSearch: NeighborSearch | null;
  private readonly found: Integers;
  /** The neighbors whose system is factored, ascending. */
  private readonly factored: Integers;
  private factoredCount: i32 = -1;
  private readonly near: Points;
  private readonly matrix: Cholesky;
  private readonly whitened: Doubles;
  private readonly row: Doubles;

  /** `values` are less the mean. `errors` are their variances, as shares of `sill`. `correlation` has a sill of 1. */
  constructor(
    private places: Points,
    private contacts: i32,
    private values: Doubles,
    private errors: Doubles,
    private correlation: Covariance,
    public conformity: f64,
    private mean: f64,
    public sill: f64,
    neighbors: i32,
  ) {
    const capacity = 2 * neighbors;
    this.contactSearch = searchAmong(places, 0, contacts, neighbors);
    this.boundSearch = searchAmong(places, contacts, places.count, (2 * neighbors) / 3);
    this.found = Integers.uninitialized(capacity);
    this.factored = Integers.uninitialized(capacity);
    this.near = Points.zeros(capacity);
    this.matrix = new Cholesky(capacity);
    this.whitened = Doubles.uninitialized(capacity);
    this.row = Doubles.uninitialized(capacity);
  }

  /** `top` is the elevation of the layer's top there. Place `excluded` is left out; −1 for none. */
  krige(x: f64, y: f64, top: f64, excluded: i32): void {
    const near = this.near,
      row = this.row,
      found = this.found;
    let count = this.addNeighbors(this.contactSearch, 0, x, y, excluded, 0);
    count = this.addNeighbors(this.boundSearch, this.contacts, x, y, excluded, count);
    if (
      count != this.factoredCount ||
      memory.compare(changetype<usize>(found), changetype<usize>(this.factored), 4 * count)
    ) {
      near.gather(this.places, found, count);
      this.matrix.size = count;
      let jitter = JITTER;
      do {
        for (let i = 0; i < count; i++) {
          this.covariances(near.x[i], near.y[i], i + 1);
          row[i] += this.errors[found[i]] + jitter;
          this.matrix.setRow(i, row);
          this.whitened[i] = this.values[found[i]];
        }
        jitter *= 100;
      } while (!this.matrix.factor(0) && jitter < 1);
      this.matrix.forward(this.whitened);
      this.factored.copy(found, count);
      this.factoredCount = count;
    }
    this.covariances(x, y, count);
    this.matrix.forward(row);
    this.estimate = this.conformity * top + this.mean + dot(row, this.whitened, count);
    this.variance = this.sill * max(1 + MEAN_VARIANCE - dot(row, row, count) - 2 * JITTER, 0);
  }

  /**
   * Sets the values and errors of the bounds, and the sill. `sides` has 1 where the base lies above its bound and −1
   * where below. The sill counts `priorSill` as one more contact. Returns, of each place from the others, the
   * negative log-likelihood and the contacts' root mean squared error.
   */
  fit(sides: Doubles, priorSill: f64, leastVariance: f64, sweeps: i32): Doubles {
    const count = this.places.count;
    const bounds = this.values.clone(count);
    const scores = Doubles.uninitialized(2);
    for (let sweep = 1; sweep <= sweeps; sweep++) {
      let excess = priorSill / this.sill - 1;
      let information = 1.0;
      scores.fill(0, 2);
      for (let i = 0; i < count; i++) {
        this.factoredCount = -1;
        this.krige(this.places.x[i], this.places.y[i], 0, i);
        const expected = this.estimate - this.mean;
        const miss = expected - bounds[i];
        if (i < this.contacts) {
          // Two holes side by side that disagree must not set the sill of the whole site.
          const variance = max(this.variance, leastVariance * this.sill);
          scores[0] += ((miss * miss) / variance + Math.log(variance)) / 2;
          scores[1] += (miss * miss) / this.contacts;
          excess += (miss * miss) / variance - 1;
          information++;
          continue;
        }
        // The mean and variance of a normal distribution that is cut off at the bound.
        const deviation = sqrt(max(this.variance, 1e-9 * this.sill));
        const margin = max((sides[i] * miss) / deviation, -30);
        const chance = normalProbability(margin);
        const shift = normalDensity(margin) / chance;
        const narrowing = max(shift * (shift + margin), 1e-9);
        this.values[i] = bounds[i] + sides[i] * deviation * (margin + 1 / (shift + margin));
        this.errors[i] = (deviation * deviation * (1 - narrowing)) / (narrowing * this.sill);
        scores[0] -= Math.log(chance);
        excess -= max(margin, -5) * min(shift, 5);
        information += narrowing;
      }
      // The last sweeps settle the bounds under a sill that no longer moves.
      if (sweep + 2 <= sweeps) this.sill *= max(1 + excess / information, 0.05);
    }
    this.factoredCount = -1;
    scores[1] = sqrt(scores[1]);
    return scores;
  }

  private covariances(x: f64, y: f64, count: i32): void {
    this.correlation.between(x, y, 0, this.near, count, this.row);
    for (let i = 0; i < count; i++) this.row[i] += MEAN_VARIANCE;
  }

  /** Keeps `found` ascending, so that places with the same neighbors share one factor. */
  private addNeighbors(search: NeighborSearch | null, first: i32, x: f64, y: f64, excluded: i32, count: i32): i32 {
    if (!search) return count;
    const found = this.found;
    search.excluded = excluded - first;
    // At most sites every hole is a neighbor, and needs no search.
    const all = excluded < 0 && search.maxCount == search.tree.points.count;
    for (let i = 0, more = all ? search.maxCount : search.find(x, y, 0); i < more; i++) {
      const index = first + (all ? i : search.indices[i]);
      let free = count++;
      for (; free > 0 && found[free - 1] > index; free--) found[free] = found[free - 1];
      found[free] = index;
    }
    return count;
  }
}

/**
 * Four columns: the base under each top, its standard deviation, and the same for the thickness. Where the surface
 * would rise above the top, the layer has pinched out.
 */
export function stackUnder(surface: Surface, tops: Points, topDeviations: Doubles): Doubles {
  const count = tops.count;
  const columns = Doubles.uninitialized(4 * count);
  const apart = 1 - surface.conformity;
  for (let i = 0; i < count; i++) {
    const top = tops.z[i];
    surface.krige(tops.x[i], tops.y[i], top, -1);
    const topVariance = topDeviations[i] * topDeviations[i];
    // The moments of max(0, t), for a normal thickness t that may be negative.
    const deviation = sqrt(surface.variance + apart * apart * topVariance);
    const score = max(-9.0, min((top - surface.estimate) / max(deviation, 1e-100), 9));
    const present = normalProbability(score);
    const mean = score * present + normalDensity(score);
    const variance = deviation * deviation * max(present + mean * (score - mean), 0);
    columns[i] = min(surface.estimate, top);
    columns[count + i] = sqrt(max(topVariance * (1 - 2 * present * apart) + variance, 0));
    columns[2 * count + i] = top - columns[i];
    columns[3 * count + i] = sqrt(variance);
  }
  return columns;
}

/** A column for each layer: the chance that it holds each level. `bases` and `deviations` lack the last layer's. */
export function chancesOfLayers(
  levels: Doubles,
  count: i32,
  bases: Doubles,
  deviations: Doubles,
  layers: i32,
): Doubles {
  const chances = Doubles.uninitialized(<i64>layers * count);
  for (let i = 0; i < count; i++) {
    let deeper = 1.0;
    for (let layer = 0, at = i; layer < layers; layer++, at += count) {
      const below = layer + 1 < layers ? normalProbability((bases[at] - levels[i]) / max(deviations[at], 1e-100)) : 0;
      chances[at] = max(deeper - below, 0);
      deeper = min(deeper, below);
    }
  }
  return chances;
}

/** Bilinear between the centers of a raster's cells, among those with a value. NaN outside its edges. */
export function interpolateRaster(values: Doubles, width: i32, height: i32, positions: Points): Doubles {
  const levels = Doubles.uninitialized(positions.count);
  for (let i = 0; i < positions.count; i++) {
    const x = positions.x[i],
      y = positions.y[i];
    let sum = 0.0;
    let total = 0.0;
    for (let corner = 0; corner < 4 && min(x, y) >= -0.5 && x <= width - 0.5 && y <= height - 0.5; corner++) {
      const column = floor(x) + (corner & 1),
        row = floor(y) + (corner >> 1);
      const value = min(column, row) >= 0 && column < width && row < height ? values[<i32>(row * width + column)] : NaN;
      if (isNaN(value)) continue;
      const weight = (1 - abs(x - column)) * (1 - abs(y - row));
      sum += weight * value;
      total += weight;
    }
    levels[i] = sum / total;
  }
  return levels;
}

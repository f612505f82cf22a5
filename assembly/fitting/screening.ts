// Samples that look mistyped, by their neighbors alone: no variogram is trusted, since they would have spoiled it.
import { sortedOrder } from '../math/sort';
import { minimum } from '../math/statistics';
import { Doubles, Integers } from '../memory/arrays';
import { KdTree } from '../space/kd-tree';
import { Metric } from '../space/metric';
import { NeighborSearch } from '../space/neighbor-search';
import { Points } from '../space/points';

export const enum Finding {
  None,
  /** Its neighbors make its value incredible. */
  Incredible,
  /** It lies a hair from an earlier sample, and has another value. */
  Close,
  /** It lies a hair from an earlier sample, and has about its value. */
  Relisted,
}

const NEIGHBORS = 8;
/** A hair is this share of the distance to the fourth neighbor. */
const HAIR: f64 = 0.005;
/** In multiples of the miss that one sample in ten exceeds. For normal errors it is ten standard deviations. */
const INCREDIBLE_MISS: f64 = 6;
/** In multiples of the spread among the neighbors, less their highest and their lowest. */
const INCREDIBLE_SPREAD: f64 = 4;
/** Shares of a miss. A neighbor that goes less far is chance, and one that goes farther may have the same slip. */
const LEAST_LEAD: f64 = 0.1;
const MOST_LEAD: f64 = 0.8;

export function quantileOf(values: Doubles, count: i32, share: f64): f64 {
  return values[sortedOrder(values, count)[<i32>(share * (count - 1))]];
}

/** It needs more samples than NEIGHBORS. */
@final
export class Screening {
  /** Each sample's `Finding`, then the sample that it lies a hair from, or −1. */
  readonly findings: Integers;
  /** For each sample: the second lowest, the median and the second highest of its neighbors' values. */
  private readonly around: Doubles;
  private readonly misses: Doubles;

  constructor(
    points: Points,
    private values: Doubles,
  ) {
    const count = points.count;
    this.findings = Integers.zeros(2 * <i64>count);
    this.around = Doubles.uninitialized(3 * <i64>count);
    this.misses = Doubles.uninitialized(count);
    this.survey(points);

    const findings = this.findings;
    this.acquit(count, NaN);
    const usualMiss = quantileOf(this.misses, count, 0.5);
    // A hot spot in skewed data is far from its neighbors, but not in logarithms.
    const least = minimum(values, count);
    if (least >= 0) this.acquit(count, least > 0 ? 0 : usualMiss);
    for (let i = 0; i < count; i++) {
      const partner = findings[count + i];
      if (partner >= 0 && findings[i] == Finding.None)
        findings[i] = abs(values[i] - values[partner]) <= 0.05 * usualMiss ? Finding.Relisted : Finding.Close;
    }
  }

  private survey(points: Points): void {
    const search = new NeighborSearch(new KdTree(points, Metric.euclidean()), NEIGHBORS, Infinity, 0);
    const sorted = Doubles.uninitialized(NEIGHBORS);
    const barriers = points.barriers;
    for (let position = 0; position < points.count; position++) {
      // In the tree's order, the parts of it that are needed stay in the cache.
      const i = search.tree.indices[position];
      search.excluded = i;
      search.find(points.x[i], points.y[i], points.z[i]);
      let inSight = NEIGHBORS;
      for (let k = 0; k < NEIGHBORS; k++) {
        const neighbor = search.indices[k];
        const hidden =
          barriers != null && barriers.blocks(points.x[i], points.y[i], points.x[neighbor], points.y[neighbor]);
        inSight -= i32(hidden);
        // What lies behind a barrier cannot speak against a sample.
        const value = this.values[hidden ? i : neighbor];
        let free = k;
        for (; free > 0 && sorted[free - 1] > value; free--) sorted[free] = sorted[free - 1];
        sorted[free] = value;
      }
      const median = (sorted[NEIGHBORS / 2 - 1] + sorted[NEIGHBORS / 2]) / 2;
      this.around[3 * i] = sorted[1];
      this.around[3 * i + 1] = median;
      this.around[3 * i + 2] = sorted[NEIGHBORS - 2];
      const nearest = search.indices[0];
      // Toward a true peak or a steep corner, one of two neighbors goes part of the other's way. A slip stands alone.
      const likest = sorted[this.values[i] > median ? NEIGHBORS - 1 : 0];
      const ratio = (likest - median) / (this.values[i] - median);
      const lead = min(ratio, 1 / ratio);
      const isNear = likest == this.values[nearest] || likest == this.values[search.indices[1]];
      this.findings[i] = isNear && lead > LEAST_LEAD && lead < MOST_LEAD ? Finding.None : Finding.Incredible;
      const squared = search.squaredDistances[0];
      // Two screens of one well lie above each other on purpose.
      const rise = points.z[i] - points.z[nearest];
      const close =
        nearest < i &&
        inSight >= 4 &&
        squared <= HAIR * HAIR * search.squaredDistances[3] &&
        2 * rise * rise <= squared;
      this.findings[points.count + i] = close ? nearest : -1;
    }
  }

  /** Clears the samples that are credible as they are, or with a `shift` as the logarithms of value + shift. */
  private acquit(count: i32, shift: f64): void {
    const around = this.around,
      misses = this.misses;
    for (let i = 0; i < count; i++) misses[i] = distance(this.values[i], around[3 * i + 1], shift);
    const large = quantileOf(misses, count, 0.9);
    for (let i = 0; i < count; i++) {
      const spread = distance(around[3 * i], around[3 * i + 2], shift);
      if (!(large > 0 && misses[i] > INCREDIBLE_MISS * large && misses[i] > INCREDIBLE_SPREAD * spread))
        this.findings[i] = Finding.None;
    }
  }
}

function distance(a: f64, b: f64, shift: f64): f64 {
  return abs(isNaN(shift) ? a - b : Math.log((a + shift) / (b + shift)));
}

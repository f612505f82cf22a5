import { PivotedLU } from '../linalg/lu';
import { dot } from '../linalg/vectors';
import { decayPair } from '../math/exponential';
import { minus, squaredLength, times } from '../math/simd';
import { Doubles, Integers } from '../memory/arrays';
import { arenaMark, arenaRelease } from '../memory/runtime';
import { NeighborSearch } from '../space/neighbor-search';
import { Points } from '../space/points';

/** If the weights' norm were this many times the values', round-off would show at the samples. */
const MOST_GROWTH = 1e8;
const FIRST_RIDGE = 1e-7;

/** Hidden units at samples, and the output weights under which the network passes through them all. */
@final
export class RbfNetwork {
  /** For each unit, −1/σ of exp(−h/σ), or −1/2σ² of the Gaussian. */
  readonly rates: Doubles;
  readonly weights: Doubles;
  /** The ridge that `train` had to add to the diagonal to make the system stable. */
  ridge: f64 = 0;
  private readonly responses: Doubles;

  constructor(
    public centers: Points,
    private gaussian: bool,
  ) {
    this.rates = Doubles.zeros(centers.count);
    this.weights = Doubles.zeros(centers.count);
    this.responses = Doubles.zeros(centers.count);
  }

  setWidths(widths: Doubles): RbfNetwork {
    for (let j = 0; j < this.centers.count; j++)
      this.rates[j] = this.gaussian ? -0.5 / (widths[j] * widths[j]) : -1 / widths[j];
    return this;
  }

  private respond(places: Points, index: i32): Doubles {
    const centers = this.centers;
    const x = places.x.splat(index),
      y = places.y.splat(index),
      z = places.z.splat(index);
    for (let j = 0; j < centers.count; j += 2) {
      const squared = squaredLength(
        minus(centers.x.pair(j), x),
        minus(centers.y.pair(j), y),
        minus(centers.z.pair(j), z),
      );
      this.responses.setPair(j, decayPair(times(this.rates.pair(j), this.gaussian ? squared : f64x2.sqrt(squared))));
    }
    return this.responses;
  }

  /** Replaces the sample values in `weights` by output weights. Widths differ by unit, so the matrix is not symmetric. */
  train(): PivotedLU {
    const count = this.centers.count;
    const matrix = new PivotedLU(count);
    const values = this.weights.clone(count);
    const longest = MOST_GROWTH * sqrt(dot(values, values, count));
    // This ends at the latest when the diagonal outweighs the rest.
    this.ridge = 0;
    while (true) {
      for (let i = 0; i < count; i++) {
        matrix.row(i).copy(this.respond(this.centers, i), count);
        matrix.row(i)[i] += this.ridge;
      }
      this.weights.copy(values, count);
      const solved = matrix.factor(0);
      if (solved) matrix.solve(this.weights);
      if ((solved && sqrt(dot(this.weights, this.weights, count)) <= longest) || this.ridge > count) return matrix;
      this.ridge = max(FIRST_RIDGE, 100 * this.ridge);
    }
  }

  output(places: Points, index: i32): f64 {
    return dot(this.respond(places, index), this.weights, this.centers.count);
  }

  /** A small network like this one, to be filled with some of its units. */
  emptyCopy(capacity: i32): RbfNetwork {
    return new RbfNetwork(Points.zeros(capacity), this.gaussian);
  }
}

/** For each target, a network of only its neighbors. `whole.weights` are the values. */
export function estimateLocally(
  whole: RbfNetwork,
  search: NeighborSearch,
  minNeighbors: i32,
  targets: Points,
  mapped: Points,
  firstExcluded: i32,
  remarks: Integers,
): Doubles {
  const estimates = Doubles.uninitialized(targets.count);
  const local = whole.emptyCopy(search.maxCount);
  const members = Integers.uninitialized(search.maxCount).fill(-1, search.maxCount);
  const mark = arenaMark();
  for (let i = 0; i < targets.count; i++) {
    search.excluded = firstExcluded < 0 ? -1 : firstExcluded + i;
    const count = search.find(targets.x[i], targets.y[i], targets.z[i]);
    estimates[i] = NaN;
    remarks[i] = 1;
    if (count < minNeighbors) continue;
    // In a fixed order, the same neighbors give the same network, and the last one can often be kept.
    const found = search.indices;
    for (let k = 1; k < count; k++) for (let j = k; j > 0 && found[j - 1] > found[j]; j--) found.swap(j - 1, j);
    let same = count == local.centers.count;
    for (let k = 0; k < count && same; k++) same = members[k] == found[k];
    if (!same) {
      members.copy(found, count);
      local.centers.count = count;
      for (let k = 0; k < count; k++) {
        local.centers.copyPoint(k, whole.centers, found[k]);
        local.rates[k] = whole.rates[found[k]];
        local.weights[k] = whole.weights[found[k]];
      }
      local.train();
      arenaRelease(mark);
    }
    estimates[i] = local.output(mapped, i);
    remarks[i] = local.ridge > 0 ? 2 : 0;
  }
  return estimates;
}

/** Leave-one-out estimates, by Rippa's formula. With `centered`, each is about the mean of the other samples. */
export function leaveEachOut(network: RbfNetwork, centered: bool): Doubles {
  const count = network.centers.count;
  const values = network.weights.clone(count);
  const matrix = network.train();
  const ofOnes = Doubles.uninitialized(count).fill(1, count);
  const column = Doubles.uninitialized(count);
  matrix.solve(ofOnes);
  for (let i = 0; i < count; i++) {
    column.fill(0, count)[i] = 1;
    matrix.solve(column);
    const othersMean = centered ? -values[i] / (count - 1) : 0;
    values[i] -= (network.weights[i] - othersMean * ofOnes[i]) / column[i];
  }
  return values;
}

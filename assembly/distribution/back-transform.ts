// From the normal distribution that kriging gives a transformed value, to what users want to know of the value itself.
import { low, minus, plus, sumOfLanes, times, timesPlus } from '../math/simd';
import { normalDensity, normalProbability } from '../math/special';
import { Doubles } from '../memory/arrays';
import { PowerTransform } from './power-transform';

// The midpoint rule over five standard deviations to each side.
const NODES = 40;
const NODE_STEP: f64 = 0.25;

/** A value whose transform is normal, kept within bounds. What would lie beyond one lies on it. */
@final
export class BackTransform {
  /** After `integrate`. */
  mean: f64 = 0;
  variance: f64 = 0;
  private readonly nodes: Doubles = Doubles.uninitialized(NODES);
  private readonly weights: Doubles = Doubles.uninitialized(NODES);

  constructor(
    readonly transform: PowerTransform,
    private least: f64,
    private most: f64,
  ) {
    const nodes = this.nodes,
      weights = this.weights;
    let total = 0.0,
      squares = 0.0;
    for (let k = 0; k < NODES; k++) {
      nodes[k] = (k - (NODES - 1) / 2.0) * NODE_STEP;
      total += weights[k] = normalDensity(nodes[k]);
      squares += weights[k] * nodes[k] * nodes[k];
    }
    // With a mean of 0 and a variance of 1 exactly, the rule is exact for values that are not transformed.
    for (let k = 0; k < NODES; k++) {
      weights[k] /= total;
      nodes[k] *= sqrt(total / squares);
    }
  }


  @inline private valuesOf(transformed: v128): v128 {
    return f64x2.pmin(
      f64x2.pmax(this.transform.backPair(transformed), f64x2.splat(this.least)),
      f64x2.splat(this.most),
    );
  }

  valueOf(transformed: f64): f64 {
    return low(this.valuesOf(f64x2.splat(transformed)));
  }

  integrate(center: f64, deviation: f64): void {
    const median = f64x2.splat(this.valueOf(center));
    let first = f64x2.splat(0);
    let second = first;
    for (let k = 0; k < NODES; k += 2) {
      const difference = minus(
        this.valuesOf(timesPlus(this.nodes.pair(k), f64x2.splat(deviation), f64x2.splat(center))),
        median,
      );
      const weighted = times(this.weights.pair(k), difference);
      first = plus(first, weighted);
      second = timesPlus(weighted, difference, second);
    }
    const shift = sumOfLanes(first);
    this.mean = min(max(low(median) + shift, this.least), this.most);
    this.variance = max(sumOfLanes(second) - shift * shift, 0);
  }

  /** The probability of a value above the limit, which is `transformed` after the transform. */
  exceedance(center: f64, deviation: f64, limit: f64, transformed: f64): f64 {
    if (isNaN(center)) return center;
    if (limit < this.least || limit >= this.most) return f64(limit < this.least);
    return deviation > 0 ? normalProbability((center - transformed) / deviation) : f64(center > transformed);
  }
}

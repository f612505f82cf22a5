import { plus } from '../math/simd';
import { Doubles } from '../memory/arrays';
import { Sweep } from '../simulation/sweep';
import { Walk } from '../simulation/walk';
import { Covariance } from '../variogram/covariance';
import { correctOrder, drawShare } from './probabilities';

/** Sequential indicator simulation. The field holds the numbers of classes. */
@final
export class IndicatorSweep extends Sweep {
  /** Each indicator's covariance. Consecutive indicators with the same object share one kriging system. */
  readonly covariances: StaticArray<Covariance>;
  private readonly weights: Doubles;
  /** For each indicator, a row with a number for each realization. */
  private readonly estimates: Doubles;
  private readonly probabilities: Doubles;
  private readonly scratch: Doubles;

  /** With `ordered`, indicator k marks classes up to k, and the last class has none. `means` are the indicators'. */
  constructor(
    walk: Walk,
    codes: Doubles,
    seed: f64,
    first: i32,
    count: i32,
    private means: Doubles,
    private classCount: i32,
    private ordered: bool,
  ) {
    super(walk, codes, seed, first, count);
    this.covariances = new StaticArray<Covariance>(classCount - i32(ordered));
    this.weights = Doubles.uninitialized(walk.capacity);
    this.estimates = Doubles.uninitialized(classCount * (count + 1));
    this.probabilities = Doubles.uninitialized(classCount);
    this.scratch = Doubles.uninitialized(classCount);
  }

  /** Simple kriging of one indicator, for every realization. `weights` must already be solved for it. */
  private krige(indicator: i32, estimates: Doubles): void {
    const walk = this.walk,
      weights = this.weights,
      stride = this.stride;
    const neighbors = walk.neighbors,
      count = walk.count;
    const first = f64x2.splat(this.ordered ? 0 : indicator),
      last = f64x2.splat(indicator);
    let rest = 1.0;
    for (let i = 0; i < count; i++) rest -= weights[i];
    estimates.fill(rest * this.means[indicator], stride);
    for (let i = 0; i < count; i++) {
      const codes = this.field.from(neighbors[i] * stride);
      const weight = weights.splat(i);
      for (let k = 0; k < stride; k += 2) {
        const marked = v128.and(f64x2.ge(codes.pair(k), first), f64x2.le(codes.pair(k), last));
        estimates.setPair(k, plus(estimates.pair(k), v128.and(marked, weight)));
      }
    }
  }

  protected draw(row: Doubles): void {
    const covariances = this.covariances,
      probabilities = this.probabilities,
      estimates = this.estimates;
    const stride = this.stride,
      indicators = covariances.length,
      last = this.classCount - 1;
    for (let k = 0; k < indicators; k++) {
      if (k == 0 || covariances[k] != covariances[k - 1])
        this.walk.weigh(covariances[k], covariances[k].nugget, this.weights);
      this.krige(k, estimates.from(k * stride));
    }
    for (let realization = 0; realization < this.count; realization++) {
      for (let k = 0; k < indicators; k++) probabilities[k] = estimates[k * stride + realization];
      if (this.ordered) correctOrder(probabilities, last + 1, this.scratch);
      row[realization] = drawShare(probabilities, last + 1, unchecked(this.randoms[realization]).uniform());
    }
  }
}

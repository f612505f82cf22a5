import { Doubles } from '../memory/arrays';
import { Sweep } from '../simulation/sweep';
import { Walk } from '../simulation/walk';
import { Covariance } from '../variogram/covariance';
import { closeShares, correctOrder } from './probabilities';

/** Sequential indicator simulation. The field holds the numbers of classes. */
@final
export class IndicatorSweep extends Sweep {
  /** One for each indicator. Where one is the same object as the last, they share a system. */
  readonly covariances: StaticArray<Covariance>;
  /** For each indicator, its weights; and what its mean adds to its estimate. */
  private readonly weights: Doubles;
  private readonly priors: Doubles;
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
    this.weights = Doubles.uninitialized(classCount * walk.capacity);
    this.priors = Doubles.zeros(classCount);
    this.probabilities = Doubles.uninitialized(classCount);
    this.scratch = Doubles.uninitialized(classCount);
  }

  private weighAll(): void {
    const walk = this.walk,
      covariances = this.covariances;
    for (let k = 0; k < covariances.length; k++) {
      const weights = this.weights.from(k * walk.capacity);
      if (k > 0 && covariances[k] == covariances[k - 1]) weights.copy(weights.from(-walk.capacity), walk.count);
      else walk.weigh(covariances[k], weights);
      let rest = 1.0;
      for (let i = 0; i < walk.count; i++) rest -= weights[i];
      this.priors[k] = rest * this.means[k];
    }
  }

  protected draw(row: Doubles): void {
    const walk = this.walk,
      probabilities = this.probabilities,
      weights = this.weights;
    const capacity = walk.capacity,
      neighbors = walk.neighbors,
      stride = this.stride,
      last = this.classCount - 1;
    this.weighAll();
    for (let realization = 0; realization < this.count; realization++) {
      const field = this.field.from(realization);
      for (let k = 0; k <= last; k++) probabilities[k] = this.priors[k];
      for (let i = 0, count = walk.count; i < count; i++) {
        const code = <i32>field[neighbors[i] * stride];
        if (!this.ordered) probabilities[code] += weights[code * capacity + i];
        else for (let k = code; k < last; k++) probabilities[k] += weights[k * capacity + i];
      }
      if (this.ordered) correctOrder(probabilities, last + 1, this.scratch);
      else closeShares(probabilities, last + 1, 1);
      let code = 0;
      for (let left = this.randoms[realization].uniform(); code < last && left >= probabilities[code]; code++)
        left -= probabilities[code];
      row[realization] = code;
    }
  }
}
